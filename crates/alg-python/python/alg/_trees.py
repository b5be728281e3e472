"""SymPy's expressions, read term by term and written term by term, in linear time.

Nothing here imports SymPy before it is given one of SymPy's values or asked for one.
"""

from __future__ import annotations

import sys
from collections.abc import Sequence
from fractions import Fraction
from functools import cache, cmp_to_key
from typing import Any, TypeAlias

from alg._numbers import Number

# A value of SymPy, which has no types.
Expr: TypeAlias = Any
Monomial: TypeAlias = tuple[int, ...]
# The number of a leaf, and its exponent.
Power: TypeAlias = tuple[int, int]
# A coefficient, powers of leaves, and powers of other sums.
Term: TypeAlias = tuple[Number, list[Power], list[tuple["Sum", int]]]
Sum: TypeAlias = list[Term]

# The releases whose internals we know: how they order arguments, and which functions do the work.
KNOWN_RELEASES = ("1.14",)


def is_sympy(value: object) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic)


def is_known_release() -> bool:
    import sympy

    return sympy.__version__.rpartition(".")[0] in KNOWN_RELEASES


class Forest:
    """Some expressions as sums of products. A leaf is whatever is no sum, product or power."""

    def __init__(self, expressions: Sequence[Expr]) -> None:
        self.leaves: dict[Expr, int] = {}
        self.has_fractions = False
        self.has_quotients = False
        # These go by identity, since SymPy hashes in Python and shares most equal parts.
        self._powers: dict[int, Power] = {}
        self._sums: dict[int, Sum] = {}
        self.sums = [self._sum(expression) for expression in expressions]

    def _sum(self, expression: Expr) -> Sum:
        known = self._sums.get(id(expression))
        if known is None:
            terms = expression.args if expression.is_Add else (expression,)
            known = self._sums[id(expression)] = [self._term(term) for term in terms]
        return known

    def _term(self, term: Expr) -> Term:
        coefficient: Number = 1
        powers = []
        others = []
        for factor in term.args if term.is_Mul else (term,):
            power = self._powers.get(id(factor))
            if power is not None:
                powers.append(power)
            elif factor.is_Integer:
                coefficient *= factor.p
            elif factor.is_Rational:
                coefficient *= Fraction(factor.p, factor.q)
                self.has_fractions = True
            else:
                base, exponent = _as_power(factor)
                if exponent > 0 and _is_leaf(base):
                    power = (self.leaves.setdefault(base, len(self.leaves)), exponent)
                    self._powers[id(factor)] = power
                    powers.append(power)
                else:
                    self.has_quotients |= exponent < 0
                    others.append((self._sum(base), exponent))
        return coefficient, powers, others


def _is_power(expression: Expr) -> bool:
    return bool(expression.is_Pow and expression.exp.is_Integer)


def _as_power(factor: Expr) -> tuple[Expr, int]:
    return (factor.base, factor.exp.p) if _is_power(factor) else (factor, 1)


def _is_leaf(base: Expr) -> bool:
    return not (base.is_Add or base.is_Mul or base.is_Rational or _is_power(base))


def is_inert(leaf: Expr) -> bool:
    """Whether SymPy treats it as a plain variable, whose powers and products it never rewrites."""
    import sympy

    if type(leaf) not in (sympy.Symbol, sympy.Dummy):
        kinds = (sympy.sin, sympy.cos, sympy.tan, sympy.sinh, sympy.cosh, sympy.tanh, sympy.log)
        is_function = type(leaf) in kinds or isinstance(leaf, sympy.core.function.AppliedUndef)
        if not is_function or not all(part.is_Symbol and is_inert(part) for part in leaf.args):
            return False
    return bool(leaf.is_commutative) and not (
        leaf.is_zero or leaf.is_infinite or leaf.is_irrational or leaf.is_number
    )


def number(value: Number) -> Expr:
    import sympy

    if type(value) is int:
        return sympy.Integer(value)
    return sympy.Rational(value.numerator, value.denominator)


def evaluated_sum(terms: Sequence[tuple[Monomial, Expr]], gens: Sequence[Expr]) -> Expr:
    """The sum as SymPy's constructors make it."""
    import sympy

    products = [sympy.Mul(c, *map(sympy.Pow, gens, monomial)) for monomial, c in terms]
    return sympy.Add(*products)


def _number_key(value: Number) -> tuple[int, ...]:
    """SymPy orders by class first, and 1/2 and -1 have their own."""
    if type(value) is int:
        return (1,) if value == -1 else (2, value)
    if value.numerator == 1 and value.denominator == 2:
        return (0,)
    return (3, value.numerator, value.denominator)


@cache
def _a_product() -> Expr:
    import sympy

    return 2 * sympy.Symbol("x")


def _ranked_powers(
    monomials: Sequence[Monomial], gens: Sequence[Expr]
) -> tuple[list[Expr], list[dict[int, int]]]:
    """The powers that occur, in SymPy's order, and for each generator their places by exponent."""
    import sympy

    powers = [
        (gen if exponent == 1 else sympy.Pow(gen, exponent), i, exponent)
        for i, (gen, column) in enumerate(zip(gens, zip(*monomials, strict=True), strict=False))
        for exponent in sorted(set(column))
        if exponent
    ]
    key = cmp_to_key(sympy.Basic.compare)
    powers.sort(key=lambda power: key(power[0]))
    ranks: list[dict[int, int]] = [{} for _ in gens]
    for rank, (_, i, exponent) in enumerate(powers):
        ranks[i][exponent] = rank
    return [power for power, _, _ in powers], ranks


def assembled_sum(
    monomials: Sequence[Monomial], coefficients: Sequence[Number], gens: Sequence[Expr]
) -> Expr:
    """As `evaluated_sum`, for inert generators and a known release, and many times faster.

    The terms are distinct and simplified already. All that SymPy's constructors would do is sort
    them, by comparing trees; here they are sorted by keys that give the same order.
    """
    import sympy

    powers, ranks = _ranked_powers(monomials, gens)
    product = sympy.Mul._from_args
    keyed: list[tuple[tuple[object, ...], Expr]] = []
    for monomial, c in zip(monomials, coefficients, strict=True):
        places = sorted([rank[e] for rank, e in zip(ranks, monomial, strict=True) if e])
        factors = [powers[place] for place in places]
        if not places:
            keyed.append(((-2,), number(c)))
        elif c != 1:
            key = (0, len(places) + 1, _number_key(c), places)
            keyed.append((key, product([number(c), *factors], True)))
        elif len(places) > 1:
            keyed.append(((0, len(places), (4,), places), product(factors, True)))
        else:
            keyed.append(((factors[0].compare(_a_product()), places), factors[0]))
    keyed.sort(key=lambda term: term[0])
    return sympy.Add._from_args([term for _, term in keyed], True)
