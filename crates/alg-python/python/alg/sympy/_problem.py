"""SymPy's expressions as fractions over Z or Q, in the generators that it chooses."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from math import lcm

import sympy
from sympy.polys.polyutils import _sort_gens

from alg import _trees
from alg._from_sympy import Evaluator
from alg._poly import Poly, RationalFunction
from alg._ring import QQ, ZZ
from alg._trees import Expr, Forest
from alg.sympy._algebra import Declined, numbered


@lru_cache(maxsize=256)
def _sorted(leaves: frozenset[Expr]) -> tuple[Expr, ...] | None:
    """Those with one name have no certain order."""
    if not all(map(_trees.is_inert, leaves)) or len(set(map(str, leaves))) < len(leaves):
        return None
    return tuple(_sort_gens(leaves))


def are_plain(gens: Sequence[Expr]) -> bool:
    """Whether they are inert and distinct."""
    is_of_sympy = all(isinstance(gen, sympy.Expr) for gen in gens)
    return is_of_sympy and len(_sorted(frozenset(gens)) or ()) == len(gens) > 0


class Problem:
    """Some expressions. The generators in `first` lead, and the others follow in SymPy's order."""

    def __init__(self, expressions: Sequence[Expr], first: Sequence[Expr] = ()) -> None:
        is_plain = all(
            isinstance(e, sympy.Expr) and not e.is_Matrix for e in (*expressions, *first)
        )
        if not is_plain or not sympy.core.parameters.global_parameters.evaluate:
            raise Declined
        self._expressions = expressions
        self.forest = Forest(expressions)
        ordered = _sorted(frozenset((*self.forest.leaves, *first)))
        if not ordered or len(set(first)) < len(first):
            raise Declined
        self.gens = (*first, *(gen for gen in ordered if gen not in first))
        self.ring = numbered(QQ if self.forest.has_fractions else ZZ, len(self.gens))
        places = {gen: i for i, gen in enumerate(self.gens)}
        self.value = Evaluator(self.ring, [places[leaf] for leaf in self.forest.leaves])

    def values(self) -> list[Poly | RationalFunction]:
        return list(map(self.value, self.forest.sums))

    def polynomials(self) -> list[Poly]:
        if self.forest.has_quotients:
            raise Declined
        return [self.ring(f) for f in self.values()]

    def expression(self, f: Poly) -> Expr:
        return _trees.assembled_sum(f.monomials(), f._numbers(), self.gens)


def over_integers(f: Poly | RationalFunction) -> RationalFunction:
    """In lowest terms over Z, where the denominator leads with a positive coefficient."""
    ring = f.ring._over(ZZ)
    if isinstance(f, RationalFunction):
        if f.ring.base is ZZ:
            return f
        return over_integers(f.numerator) / over_integers(f.denominator)
    if f.ring.base is ZZ:
        return ring.fraction(f)
    below = lcm(*(c.denominator for c in f._numbers()))
    return RationalFunction._coprime(ring(f * below), ring(below))
