"""Polynomials and rational functions, with their operators.

Operands of different rings meet in the least ring that has both, where variables go by name.
"""

from __future__ import annotations

import re
import sys
from collections.abc import Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal, SupportsIndex, TypeAlias, overload

import alg
from alg import _display, _native, _trees
from alg._errors import DivisionByZero, InputError, UsageError
from alg._numbers import Number, exact, integer
from alg._poly_ring import PolyRing, common_ring, interned
from alg._ring import QQ, ZZ, name_of
from alg._trees import Expr, Monomial

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from alg._options import Options

_Value = _native.Value
_ADD = _native.Operator.ADD
_SUBTRACT = _native.Operator.SUBTRACT
_MULTIPLY = _native.Operator.MULTIPLY
_DIVIDE = _native.Operator.DIVIDE
_ALL = sys.maxsize
_NUMBER = re.compile(r"-?\d+(/\d+)?")

Term: TypeAlias = "Poly | SupportsIndex | Fraction"


class _Expression:
    """What polynomials and rational functions share."""

    __slots__ = ("_ring",)
    _ring: PolyRing
    # NumPy's numbers leave operators to us.
    __array_priority__ = 100

    @property
    def ring(self) -> PolyRing:
        """The ring of polynomials."""
        return self._ring

    def subs(self, values: Mapping[alg.Variable, alg.Expression]) -> alg.Entry:
        """The value with numbers, polynomials or fractions put for some variables."""
        value = alg.eval(self, at=values) if values else self
        assert isinstance(value, Poly | RationalFunction | int | Fraction)
        return value._as_scalar() if isinstance(value, Poly) else value

    def __call__(self, *values: alg.Expression, **named: alg.Expression) -> alg.Entry:
        if values and (named or len(values) != len(self._ring._names)):
            raise UsageError(f"give a value for each variable of {self._ring}, or name some")
        return self.subs(dict(zip(self._ring._names, values, strict=True)) if values else named)  # type: ignore[arg-type]

    def factor(self, **options: Unpack[Options]) -> alg.Factorization:
        """The irreducible factors, as `alg.factor` gives them."""
        return alg.factor(self, **options)


class Poly(_Expression):
    """A polynomial, which is immutable. Get one from a `PolyRing` or from an operation.

    `/` gives a `RationalFunction` unless the divisor is a unit. `//` and `%` divide with remainder.

    >>> x, y = alg.PolyRing(alg.QQ, "x, y").gens
    >>> f = (x + y) ** 2 - 1
    >>> f, f(1, 2), f(y=x)
    (x^2 + 2*x*y + y^2 - 1, 8, 4*x^2 - 1)
    """

    __slots__ = ("_value",)

    def __init__(self, ring: PolyRing, value: _native.Value | None = None) -> None:
        if type(value) is not _Value:
            raise UsageError("a Poly comes from a ring, as in alg.PolyRing(alg.QQ, 'x')('x + 1')")
        self._ring = ring
        self._value: _native.Value = value

    @property
    def proven(self) -> bool:
        """False if it rests on random choices that were checked but not proved."""
        return self._value.proven

    def term_count(self) -> int:
        """The number of terms."""
        return self._ring._native.term_count(self._value)

    def monomials(self) -> list[Monomial]:
        """The exponents of the terms, from the leading one down."""
        return self._ring._native.monomials(self._value, _ALL)

    def coefficients(self) -> list[alg.Scalar]:
        """The coefficients, from the leading one down."""
        return self._coefficients(_ALL)

    def terms(self) -> list[tuple[Monomial, alg.Scalar]]:
        """The exponents and the coefficient of each term, from the leading one down."""
        return list(zip(self.monomials(), self.coefficients(), strict=True))

    def leading_coefficient(self) -> alg.Scalar:
        """That of the leading term, or 0."""
        return self._coefficients(1)[0] if self else self._ring._base(0)

    def degrees(self) -> tuple[int, ...]:
        """The degree in each variable. Those of 0 are -1."""
        degrees, total = self._ring._native.degrees(self._value)
        return (-1,) * len(degrees) if total is None else tuple(degrees)

    def degree(self, variable: alg.Variable | None = None) -> int:
        """The degree in a variable, or else the total degree. That of 0 is -1."""
        if variable is None:
            total = self._ring._native.degrees(self._value)[1]
            return -1 if total is None else total
        if name_of(variable) not in self._ring._names:
            raise InputError(f"{variable} is not a variable of {self._ring}")
        return self.degrees()[self._ring._names.index(name_of(variable))]

    def derivative(self, variable: alg.Variable | None = None) -> Poly:
        """The derivative by a variable, by default the greatest that occurs."""
        return self._ring(alg.derivative(self, var=variable))

    def gcd(self, other: Term) -> Poly:
        """The greatest common divisor."""
        return self.cofactors(other)[0]

    def cofactors(self, other: Term) -> tuple[Poly, Poly, Poly]:
        """The gcd, and the quotients of both by it."""
        f, g = self._with(other)
        ring = f._ring
        gcd, left, right = ring._native.cofactors(f._value, g._value)
        return Poly(ring, gcd), Poly(ring, left), Poly(ring, right)

    def exact_quotient(self, divisor: Term) -> Poly:
        """The quotient by a divisor that leaves no remainder."""
        f, g = self._with(divisor)
        return Poly(f._ring, f._ring._native.combine(_DIVIDE, f._value, g._value))

    def _coefficients(self, most: int) -> list[alg.Scalar]:
        base = self._ring._base
        if base is ZZ or base is QQ:
            return list(self._numbers(most))
        constants = interned(base, (), None, ())
        return [constants._read(c) for c in self._ring._native.coefficients(self._value, most)]

    def _numbers(self, most: int = _ALL) -> list[Number]:
        """The coefficients over Z, Q or residues."""
        numbers = self._ring._native.numbers(self._value, most)
        assert numbers is not None
        return numbers

    def _number(self) -> Number | None:
        """The number that it is written as, if any."""
        if self.degree() > 0:
            return None
        if not self._ring._base.names:
            return self._numbers()[0] if self else 0
        return interned(QQ, (), None, ())(self)._number() if _NUMBER.fullmatch(str(self)) else None

    def _as_scalar(self) -> alg.Scalar:
        """A constant as an element of the base."""
        if self.degree() > 0:
            return self
        base = self._ring._base
        if base is ZZ or base is QQ:
            return self._numbers()[0] if self else 0
        return interned(base, (), None, ())(self)

    def _used_names(self) -> set[str]:
        return {name for name, n in zip(self._ring._names, self.degrees(), strict=True) if n > 0}

    def _beside(self, other: object) -> tuple[Poly, Poly] | None:
        """Both in one ring, if the other is a polynomial or a number."""
        ring = self._ring
        if isinstance(other, Poly):
            ring = common_ring(ring, other._ring)
            return ring(self), ring(other)
        number = exact(other)
        if number is None:
            return None
        if ring._base is ZZ and isinstance(number, Fraction):
            ring = ring._over(QQ)
        return ring(self), ring._constant(number)

    def _with(self, other: object) -> tuple[Poly, Poly]:
        pair = self._beside(other)
        if pair is None:
            raise UsageError(f"expected a polynomial or a number, not {type(other).__name__}")
        return pair

    def _mixed(self, operator: _native.Operator, other: object, is_reflected: bool = False) -> Poly:
        pair = self._beside(other)
        if pair is None:
            return NotImplemented  # type: ignore[no-any-return]
        f, g = reversed(pair) if is_reflected else pair
        return Poly(f._ring, f._ring._native.combine(operator, f._value, g._value))

    def __add__(self, other: Term) -> Poly:
        ring = self._ring
        if type(other) is Poly and other._ring is ring:
            return Poly(ring, ring._native.combine(_ADD, self._value, other._value))
        return self._mixed(_ADD, other)

    def __sub__(self, other: Term) -> Poly:
        ring = self._ring
        if type(other) is Poly and other._ring is ring:
            return Poly(ring, ring._native.combine(_SUBTRACT, self._value, other._value))
        return self._mixed(_SUBTRACT, other)

    def __mul__(self, other: Term) -> Poly:
        ring = self._ring
        if type(other) is Poly and other._ring is ring:
            return Poly(ring, ring._native.combine(_MULTIPLY, self._value, other._value))
        return self._mixed(_MULTIPLY, other)

    def __radd__(self, other: Number) -> Poly:
        return self._mixed(_ADD, other)

    def __rsub__(self, other: Number) -> Poly:
        return self._mixed(_SUBTRACT, other, is_reflected=True)

    def __rmul__(self, other: Number) -> Poly:
        return self._mixed(_MULTIPLY, other)

    def __neg__(self) -> Poly:
        return self._ring._constant(0) - self

    def __pos__(self) -> Poly:
        return self

    def __truediv__(self, other: Term) -> Poly | RationalFunction:
        pair = self._beside(other)
        return NotImplemented if pair is None else _quotient(*pair)

    def __rtruediv__(self, other: Number) -> Poly | RationalFunction:
        pair = self._beside(other)
        return NotImplemented if pair is None else _quotient(pair[1], pair[0])

    def __divmod__(self, other: Term) -> tuple[Poly, Poly]:
        f, g = self._with(other)
        if not g:
            raise DivisionByZero
        division = alg.divide(f, g, ring=f._ring)
        return f._ring(division.quotients[0]), f._ring(division.remainder)

    def __floordiv__(self, other: Term) -> Poly:
        return divmod(self, other)[0]

    def __mod__(self, other: Term) -> Poly:
        return divmod(self, other)[1]

    @overload
    def __pow__(self, exponent: Literal[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]) -> Poly: ...
    @overload
    def __pow__(self, exponent: SupportsIndex) -> Any: ...
    def __pow__(self, exponent: SupportsIndex) -> Poly | RationalFunction:
        n = integer(exponent, "an exponent")
        power = Poly(self._ring, self._ring._native.power(self._value, abs(n)))
        return power if n >= 0 else 1 / power

    def __xor__(self, other: object) -> Poly:
        raise UsageError("in Python a power is written with **, not with ^")

    def __bool__(self) -> bool:
        return self.term_count() > 0

    def __int__(self) -> int:
        number = self._number()
        if not isinstance(number, int):
            raise InputError(f"{self!r} is not an integer")
        return number

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Poly) and not _are_comparable(self, other):
            return False
        try:
            pair = self._beside(other)
        except InputError:
            return False
        except UsageError:
            return NotImplemented
        if pair is None:
            return NotImplemented
        return pair[0]._ring._native.are_equal(pair[0]._value, pair[1]._value)

    def __hash__(self) -> int:
        number = self._number()
        return self._ring._native.hash(self._value) if number is None else hash(number)

    def __str__(self) -> str:
        return self._value.text()[0]

    def __repr__(self) -> str:
        return _display.text(self._value)

    def _latex_within(self, most: int) -> str:
        return _display.latex(self._value, most)

    def _repr_latex_(self) -> str:
        latex = self._latex_within(_display.LONGEST)
        count = rf" \quad ({self.term_count()} \text{{ terms}})" if latex.endswith("dots") else ""
        return f"${latex}{count}$"

    def _sympy_(self) -> Expr:
        import sympy

        ring = self._ring
        known = {str(symbol): symbol for symbol in ring._symbols}
        gens = [known[name] if name in known else sympy.Symbol(name) for name in ring._names]
        if ring._base.names:
            values = [alg.Formula(str(c))._sympy_() for c in self.coefficients()]
        elif _trees.is_known_release() and all(map(_trees.is_inert, gens)):
            return _trees.assembled_sum(self.monomials(), self._numbers(), gens)
        else:
            values = [_trees.number(c) for c in self._numbers()]
        return _trees.evaluated_sum(list(zip(self.monomials(), values, strict=True)), gens)


def _are_comparable(f: Poly | RationalFunction, g: Poly | RationalFunction) -> bool:
    """Equal values must be written alike, since they are hashed as they are written."""
    one = f._ring._base
    other = g._ring._base
    if one is other:
        return True
    clashes = f._used_names() & set(other.names) or g._used_names() & set(one.names)
    return one.characteristic == other.characteristic and not clashes


def _quotient(f: Poly, g: Poly) -> Poly | RationalFunction:
    if g.degree() <= 0 and (g._ring._base is not ZZ or g._number() in (1, -1)):
        return f.exact_quotient(g)
    return RationalFunction(f, g)


class RationalFunction(_Expression):
    """A quotient of polynomials in lowest terms, which is immutable.

    >>> (x,) = alg.PolyRing(alg.QQ, "x").gens
    >>> f = 1 / x + 1 / (x + 1)
    >>> f, f.denominator
    ((2*x + 1)/(x^2 + x), x^2 + x)
    """

    __slots__ = ("_denominator", "_numerator")

    def __init__(self, numerator: Poly, denominator: Term = 1) -> None:
        if not isinstance(numerator, Poly):
            raise UsageError(f"a numerator is a Poly, not {type(numerator).__name__}")
        f, g = numerator._with(denominator)
        ring = f._ring
        one = ring._constant(1)._value
        above, below = ring._native.combine_fractions(_DIVIDE, (f._value, one, g._value, one))
        self._ring = ring
        self._numerator = Poly(ring, above)
        self._denominator = Poly(ring, below)

    @staticmethod
    def _coprime(numerator: Poly, denominator: Poly) -> RationalFunction:
        f = object.__new__(RationalFunction)
        f._ring = numerator._ring
        f._numerator = numerator
        f._denominator = denominator
        return f

    @property
    def numerator(self) -> Poly:
        """It has no factor in common with the denominator."""
        return self._numerator

    @property
    def denominator(self) -> Poly:
        """Its leading coefficient is positive over Z, and 1 over a field."""
        return self._denominator

    @property
    def proven(self) -> bool:
        """False if it rests on random choices that were checked but not proved."""
        return self._numerator.proven and self._denominator.proven

    def derivative(self, variable: alg.Variable | None = None) -> RationalFunction:
        """The derivative by a variable, by default the greatest that occurs."""
        return self._ring.fraction(alg.derivative(self, var=variable))

    def apart(self, variable: alg.Variable | None = None) -> alg.Answer:
        """The partial fractions, as `alg.apart` gives them."""
        return alg.apart(self, var=variable)

    def _simplest(self) -> Poly | RationalFunction:
        return self._numerator if self._denominator._number() == 1 else self

    def _used_names(self) -> set[str]:
        return self._numerator._used_names() | self._denominator._used_names()

    def _beside(self, other: object) -> tuple[RationalFunction, RationalFunction] | None:
        ring = self._ring
        if isinstance(other, Poly | RationalFunction):
            ring = common_ring(ring, other._ring)
            return ring.fraction(self), ring.fraction(other)
        number = exact(other)
        return None if number is None else (self, ring.fraction(number))

    def _mixed(
        self, operator: _native.Operator, other: object, is_reflected: bool = False
    ) -> RationalFunction:
        pair = self._beside(other)
        if pair is None:
            return NotImplemented  # type: ignore[no-any-return]
        f, g = reversed(pair) if is_reflected else pair
        ring = f._ring
        parts = (f._numerator, f._denominator, g._numerator, g._denominator)
        above, below = ring._native.combine_fractions(operator, [part._value for part in parts])
        return self._coprime(Poly(ring, above), Poly(ring, below))

    def __add__(self, other: Term | RationalFunction) -> RationalFunction:
        return self._mixed(_ADD, other)

    def __sub__(self, other: Term | RationalFunction) -> RationalFunction:
        return self._mixed(_SUBTRACT, other)

    def __mul__(self, other: Term | RationalFunction) -> RationalFunction:
        return self._mixed(_MULTIPLY, other)

    def __truediv__(self, other: Term | RationalFunction) -> RationalFunction:
        return self._mixed(_DIVIDE, other)

    def __radd__(self, other: Poly | Number) -> RationalFunction:
        return self._mixed(_ADD, other, is_reflected=True)

    def __rsub__(self, other: Poly | Number) -> RationalFunction:
        return self._mixed(_SUBTRACT, other, is_reflected=True)

    def __rmul__(self, other: Poly | Number) -> RationalFunction:
        return self._mixed(_MULTIPLY, other, is_reflected=True)

    def __rtruediv__(self, other: Poly | Number) -> RationalFunction:
        return self._mixed(_DIVIDE, other, is_reflected=True)

    def __neg__(self) -> RationalFunction:
        return self._coprime(-self._numerator, self._denominator)

    def __pos__(self) -> RationalFunction:
        return self

    def __pow__(self, exponent: SupportsIndex) -> RationalFunction:
        n = integer(exponent, "an exponent")
        f = self if n >= 0 else 1 / self
        ring = self._ring
        return self._coprime(ring(f._numerator ** abs(n)), ring(f._denominator ** abs(n)))

    def __bool__(self) -> bool:
        return bool(self._numerator)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Poly | RationalFunction) and not _are_comparable(self, other):
            return False
        try:
            pair = self._beside(other)
        except InputError:
            return False
        except UsageError:
            return NotImplemented
        if pair is None:
            return NotImplemented
        f, g = pair
        return f._numerator == g._numerator and f._denominator == g._denominator

    def __hash__(self) -> int:
        # Lowest terms depend on the ring, so all rings hash in the same one.
        base = QQ if self._ring._base is ZZ else self._ring._base
        f = interned(base, tuple(sorted(self._used_names())), None, ()).fraction(self)._simplest()
        return hash(f if isinstance(f, Poly) else (f._numerator, f._denominator))

    def _written(self, above: str, below: str) -> str:
        if below == "1":
            return above
        if not re.fullmatch(r"-?[\w^*]+", above):
            above = f"({above})"
        return f"{above}/{below}" if re.fullmatch(r"[\w^]+", below) else f"{above}/({below})"

    def __str__(self) -> str:
        return self._written(str(self._numerator), str(self._denominator))

    def __repr__(self) -> str:
        return self._written(repr(self._numerator), repr(self._denominator))

    def _latex_within(self, most: int) -> str:
        above = self._numerator._latex_within(most // 2)
        below = self._denominator._latex_within(most // 2)
        return above if below == "1" else rf"\frac{{{above}}}{{{below}}}"

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._latex_within(_display.LONGEST)}$"

    def _sympy_(self) -> Expr:
        return self._numerator._sympy_() / self._denominator._sympy_()
