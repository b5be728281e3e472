"""Rings of polynomials."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

import alg
from alg import _native
from alg._errors import InputError, LimitError, UsageError
from alg._from_sympy import value_in
from alg._native import Value
from alg._numbers import Number, exact, integer
from alg._ring import Ring, as_ring, common_base, listed, name_of
from alg._trees import Expr, is_sympy

# The orders that suit any number of variables.
_PLAIN_ORDERS = ("lex", "grlex", "grevlex")


class PolyRing:
    """The polynomials over `base` in some variables, greatest first.

    The variables are a text, or a list of names or of SymPy's symbols. With no `order`, terms are
    kept in lex, and an operation on ideals takes its own default, grevlex.

    Calling the ring converts a text, a number, another polynomial or a SymPy expression.

    >>> R = alg.PolyRing(alg.QQ, "x, y")
    >>> x, y = R.gens
    >>> R("(x + y)^2") == (x + y) ** 2
    True
    """

    __slots__ = ("_base", "_gens", "_named_order", "_names", "_native", "_order", "_symbols")
    _base: Ring
    _gens: tuple[alg.Poly, ...] | None
    _named_order: str | None
    _names: tuple[str, ...]
    _native: _native.PolyRing
    _order: str
    # SymPy's symbols among the variables, which values get back with their assumptions.
    _symbols: tuple[Expr, ...]

    def __new__(
        cls, base: Ring | str, variables: alg.Variables, order: str | None = None
    ) -> PolyRing:
        members = listed(variables)
        symbols = tuple(member for member in members if is_sympy(member))
        if order is not None and not isinstance(order, str):
            raise UsageError("an order is a text, such as 'grevlex' or 'block(1, 2)'")
        return interned(as_ring(base), tuple(map(name_of, members)), order, symbols)

    @property
    def base(self) -> Ring:
        """The ring of the coefficients."""
        return self._base

    @property
    def names(self) -> tuple[str, ...]:
        """The names of the variables, greatest first."""
        return self._names

    @property
    def order(self) -> str:
        """The order of the terms."""
        return self._order

    @property
    def gens(self) -> tuple[alg.Poly, ...]:
        """The variables."""
        if self._gens is None:
            places = range(len(self._names))
            self._gens = tuple(self._of_terms([int(i == j) for j in places], [1]) for i in places)
        return self._gens

    def __call__(self, value: alg.Expression) -> alg.Poly:
        if isinstance(value, alg.Poly):
            return value if value._ring is self else self._read(value._value)
        if isinstance(value, str):
            return self._read(Value.of_text(value))
        if isinstance(value, alg.RationalFunction):
            return self(value.numerator).exact_quotient(self(value.denominator))
        if is_sympy(value):
            return self(value_in(self, value))
        number = exact(value)
        if number is None:
            raise UsageError(f"a {type(value).__name__} is no polynomial")
        return self._constant(number)

    def fraction(self, value: alg.Expression) -> alg.RationalFunction:
        """As calling the ring, for a rational function.

        >>> alg.PolyRing(alg.ZZ, "x").fraction("1/x + 1/2")
        (x + 2)/(2*x)
        """
        if isinstance(value, str):
            return self._read_fraction(Value.of_text(value))
        if is_sympy(value):
            return self.fraction(value_in(self, value))
        if isinstance(value, alg.RationalFunction):
            if value.ring is self:
                return value
            return alg.RationalFunction(self(value.numerator), self(value.denominator))
        if isinstance(value, alg.Poly):
            if value.ring.base == self._base or self._base.is_field:
                return alg.RationalFunction._coprime(self(value), self._constant(1))
            return self._read_fraction(value._value)
        number = exact(value)
        if number is None:
            raise UsageError(f"a {type(value).__name__} is no rational function")
        return alg.RationalFunction(self(number.numerator), self(number.denominator))

    def from_terms(
        self,
        terms: Mapping[tuple[int, ...], alg.Expression]
        | Iterable[tuple[Sequence[int], alg.Expression]],
    ) -> alg.Poly:
        """The sum of terms, each given by its exponents and its coefficient.

        >>> alg.PolyRing(alg.ZZ, "x, y").from_terms({(2, 0): 3, (0, 1): -1})
        3*x^2 - y
        """
        exponents: list[int] = []
        numbers: list[Number] = []
        others = self._constant(0)
        for monomial, coefficient in terms.items() if isinstance(terms, Mapping) else terms:
            powers = [e if type(e) is int else integer(e, "an exponent") for e in monomial]
            if len(powers) != len(self._names) or min(powers, default=0) < 0:
                raise InputError(f"a term of {self} has {len(self._names)} exponents, none below 0")
            number = exact(coefficient)
            if number is None:
                others += self(coefficient) * self._of_terms(powers, [1])
            else:
                exponents += powers
                numbers.append(number)
        return self._of_terms(exponents, numbers) + others

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PolyRing) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        order = "" if self._order == "lex" else f" in {self._order}"
        return f"{self._base}[{', '.join(self._names)}]{order}"

    def _key(self) -> tuple[Ring, tuple[str, ...], str]:
        return self._base, self._names, self._order

    def _over(self, base: Ring) -> PolyRing:
        return interned(base, self._names, self._named_order, self._symbols)

    def _constant(self, number: Number) -> alg.Poly:
        return self._of_terms([0] * len(self._names), [number])

    def _of_terms(self, exponents: Sequence[int], coefficients: Sequence[Number]) -> alg.Poly:
        try:
            return alg.Poly(self, self._native.of_terms(exponents, coefficients))
        except OverflowError:
            raise LimitError("a degree would exceed the limit of 2^48") from None

    def _read(self, value: Value) -> alg.Poly:
        return alg.Poly(self, self._native.read(value))

    def _read_fraction(self, value: Value) -> alg.RationalFunction:
        above, below = self._native.read_fraction(value)
        return alg.RationalFunction._coprime(alg.Poly(self, above), alg.Poly(self, below))


@lru_cache(maxsize=1024)
def interned(
    base: Ring, names: tuple[str, ...], order: str | None, symbols: tuple[Expr, ...]
) -> PolyRing:
    """Equal rings are mostly the same object, which an operator can test at once."""
    ring = object.__new__(PolyRing)
    ring._native = _native.PolyRing(base._native, names, order or "lex")
    ring._base = base
    ring._names = names
    ring._order = ring._native.order
    ring._named_order = order and ring._order
    ring._symbols = symbols
    ring._gens = None
    return ring


def joined(first: PolyRing, second: PolyRing, base: Ring) -> PolyRing:
    """The ring over `base` with the variables of both, in the manner of one that has them all."""
    if set(first._names) < set(second._names):
        first, second = second, first
    names = tuple(n for n in dict.fromkeys(first._names + second._names) if n not in base.names)
    orders = (
        ring._named_order
        for ring in (first, second)
        if ring._named_order and (ring._names == names or ring._named_order in _PLAIN_ORDERS)
    )
    symbols = {str(symbol): symbol for symbol in second._symbols + first._symbols}
    kept = tuple(symbols[name] for name in names if name in symbols)
    return interned(base, names, next(orders, None), kept)


def common_ring(first: PolyRing, second: PolyRing) -> PolyRing:
    if first is second:
        return first
    return joined(first, second, common_base(first._base, second._base))
