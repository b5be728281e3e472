"""The values of SymPy's expressions in our rings."""

from __future__ import annotations

import re
from collections.abc import Sequence

import alg
from alg._errors import InputError, inexact
from alg._numbers import Number, decimal
from alg._ring import GF, QQ, ZZ, Parts, Ring, built, common_base
from alg._trees import Expr, Forest, Sum, Term


class Evaluator:
    """Evaluates the sums of a forest. A leaf is the number of a variable, or a constant."""

    def __init__(self, ring: alg.PolyRing, leaves: Sequence[int | alg.Poly]) -> None:
        self._ring = ring
        self._places = [leaf if isinstance(leaf, int) else -1 for leaf in leaves]
        self._constants = {i: leaf for i, leaf in enumerate(leaves) if not isinstance(leaf, int)}
        self._known: dict[int, alg.Poly | alg.RationalFunction] = {}

    def __call__(self, terms: Sum) -> alg.Poly | alg.RationalFunction:
        if id(terms) not in self._known:
            plain = [term for term in terms if self._is_plain(term)]
            parts = [self._product(term) for term in terms if not self._is_plain(term)]
            if plain:
                parts.append(self._monomials(plain))
            while len(parts) > 1:
                pairs = zip(parts[::2], parts[1::2], strict=False)
                parts = [a + b for a, b in pairs] + parts[len(parts) // 2 * 2 :]
            self._known[id(terms)] = parts[0]
        return self._known[id(terms)]

    def _is_plain(self, term: Term) -> bool:
        _, powers, others = term
        if self._constants and any(leaf in self._constants for leaf, _ in powers):
            return False
        return not others

    def _monomials(self, terms: Sum) -> alg.Poly:
        width = len(self._ring.names)
        places = self._places
        exponents = [0] * (width * len(terms))
        coefficients: list[Number] = []
        start = 0
        for coefficient, powers, _ in terms:
            coefficients.append(coefficient)
            for leaf, exponent in powers:
                exponents[start + places[leaf]] += exponent
            start += width
        return self._ring._of_terms(exponents, coefficients)

    def _product(self, term: Term) -> alg.Poly | alg.RationalFunction:
        coefficient, powers, others = term
        variables = [power for power in powers if power[0] not in self._constants]
        product: alg.Poly | alg.RationalFunction = self._monomials([(coefficient, variables, [])])
        for leaf, exponent in powers:
            if leaf in self._constants:
                product = product * self._constants[leaf] ** exponent
        for base, exponent in others:
            product = product * (self(base) if exponent == 1 else self(base) ** exponent)
        return product


def _expression(value: Expr) -> Expr:
    if value.is_Equality:
        return value.lhs - value.rhs
    return value.as_expr() if value.is_Poly else value


def _root_name(leaf: Expr) -> str | None:
    import sympy

    if leaf is sympy.I:
        return "I"
    if leaf.is_Pow and leaf.base.is_Integer and leaf.exp is sympy.S.Half:
        return f"sqrt({decimal(leaf.base.p)})"
    return None


def _name(leaf: Expr) -> str:
    if leaf.is_Float:
        raise inexact(leaf)
    name = str(leaf) if leaf.is_Symbol and leaf.is_commutative else _root_name(leaf)
    if name is None:
        raise InputError(f"{leaf} is no variable and no square root; alg.sympy takes any generator")
    return name


def _names(forest: Forest) -> list[str]:
    names = [_name(leaf) for leaf in forest.leaves]
    if len(set(names)) < len(names):
        twice = max(names, key=names.count)
        raise InputError(f"two different symbols are named {twice}; alg.sympy keeps them apart")
    return names


def _evaluate(forest: Forest, ring: alg.PolyRing) -> list[alg.Poly | alg.RationalFunction]:
    leaves: list[int | alg.Poly] = []
    for name in _names(forest):
        if name in ring.names:
            leaves.append(ring.names.index(name))
        elif name in ring.base.names or name.startswith("sqrt("):
            leaves.append(ring(name))
        else:
            raise InputError(f"{name} is not a variable of {ring}")
    return list(map(Evaluator(ring, leaves), forest.sums))


def value_in(ring: alg.PolyRing, value: Expr) -> alg.Poly | alg.RationalFunction:
    """Symbols are matched by their names."""
    expressions = [_expression(value)]
    forest = Forest(expressions)
    if ring.base is ZZ and forest.has_fractions:
        ring = ring._over(QQ)
    return _evaluate(forest, ring)[0]


def _natural_key(symbol: Expr) -> list[tuple[int, str]]:
    runs = re.findall(r"\d+|\D+", str(symbol))
    return [(len(run) if run.isdigit() else 0, run) for run in runs]


def _base(forest: Forest, polys: Sequence[Expr]) -> Ring:
    roots = tuple(sorted(name for name in map(_root_name, forest.leaves) if name))
    moduli = {int(poly.domain.mod) for poly in polys if poly.domain.is_FiniteField}
    base = built(Parts("Q", roots=roots)) if roots else QQ if forest.has_fractions else ZZ
    for modulus in moduli:
        base = common_base(base, GF(modulus))
    return base


def values_of(values: Sequence[Expr]) -> list[alg.Poly | alg.RationalFunction]:
    """The values in one ring. The generators of a `Poly` lead, and other symbols go by name."""
    expressions = [_expression(value) for value in values]
    forest = Forest(expressions)
    _names(forest)
    polys = [value for value in values if value.is_Poly]
    gens = [gen for poly in polys for gen in poly.gens if gen.is_Symbol]
    others = sorted((leaf for leaf in forest.leaves if leaf.is_Symbol), key=_natural_key)
    return _evaluate(forest, alg.PolyRing(_base(forest, polys), list(dict.fromkeys(gens + others))))
