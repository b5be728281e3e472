"""The sign that SymPy gives to a gcd over Z.

Its heuristic gcd (Char, Geddes and Gonnet 1989) puts a large integer for the first variable, and
reads a polynomial back from the digits of the gcd of the values. If that fails it reads a cofactor
back, and divides. What it reads is made to lead with a positive coefficient, so the gcd then has
the sign of an operand. Which of these happens follows from the sizes of the true gcd and
cofactors, so it costs one more gcd of smaller polynomials, and only if an operand is negative.
"""

from __future__ import annotations

import math
from collections import defaultdict

from alg._poly import Poly
from alg._trees import Monomial
from alg.sympy._algebra import Declined, leads_negative

# The points that SymPy tries, and the ratio between them apart from a fourth root.
_POINTS = 6
_GROWTH = (73794, 27011)


def _norm(f: Poly) -> int:
    return max(abs(c.numerator) for c in f._numbers())


def _first_point(f: Poly, g: Poly, content: int) -> int:
    bound = 2 * (min(_norm(f), _norm(g)) // content) + 29
    beyond_roots = 2 * min(_norm(p) // abs(int(p._numbers(1)[0])) for p in (f, g)) + 4
    return max(min(bound, 99 * math.isqrt(bound)), beyond_roots)


def _at(f: Poly, point: int, step: int) -> Poly:
    """f with the point for the power `step` of its first variable."""
    terms: dict[Monomial, int] = defaultdict(int)
    for (power, *others), c in zip(f.monomials(), f._numbers(), strict=True):
        terms[(0, *others)] += int(c) * point ** (power // step)
    return f.ring.from_terms(terms)


def _is_negated(f: Poly, g: Poly, found: tuple[Poly, Poly, Poly]) -> bool:
    gcd, *cofactors = found
    content = math.gcd(*map(int, gcd._numbers()))
    step = math.gcd(*(monomial[0] for p in (f, g) for monomial in p.monomials())) or 1
    point = _first_point(f, g, content)
    for _ in range(_POINTS):
        left, right = (_at(cofactor, point, step) for cofactor in cofactors)
        stray = left.gcd(right)._number() if left and right else None
        if stray is not None and 2 * stray * (_norm(gcd) // content) <= point:
            return False
        for operand, cofactor in zip((f, g), cofactors, strict=True):
            if stray == 1 and 2 * _norm(cofactor) <= point:
                return leads_negative(operand)
        point = _GROWTH[0] * point * math.isqrt(math.isqrt(point)) // _GROWTH[1]
    return False


def cofactors(f: Poly, g: Poly, *, is_dense: bool) -> tuple[Poly, Poly, Poly]:
    """The gcd of two polynomials over Z that are not 0, and its cofactors, with SymPy's signs.

    SymPy's dense polynomials differ from its sparse ones: in one variable their gcd is positive,
    and an operand that lacks the first variable takes another way.
    """
    is_plain = not (leads_negative(f) or leads_negative(g))
    if is_plain or (is_dense and len(f.ring.names) == 1):
        return f.cofactors(g)
    if is_dense and 0 in (f.degrees()[0], g.degrees()[0]):
        raise Declined
    gcd, left, right = f.cofactors(g)
    return (-gcd, -left, -right) if _is_negated(f, g, (gcd, left, right)) else (gcd, left, right)
