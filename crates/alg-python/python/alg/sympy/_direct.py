"""SymPy's functions on sums and products over Z and Q, with none of its own arithmetic.

Expanding an expression and building one take SymPy far longer than alg takes for the algebra, so
hooks alone would gain little. Each function here gives the very tree that SymPy gives, or raises
`Declined` where that depends on more than the value of the input.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from operator import mul
from typing import Any

import sympy
from sympy.core.mul import _keep_coeff
from sympy.polys.densebasic import dmp_from_dict

import alg
from alg import _trees
from alg._poly import Poly, RationalFunction
from alg._trees import Expr
from alg.sympy import _algebra, _signs
from alg.sympy._algebra import Declined
from alg.sympy._problem import Problem, over_integers

Powers = list[tuple[Poly, int]]


def _in_all(expressions: Sequence[Expr], gens: Sequence[Expr]) -> Problem:
    """With fewer generators, SymPy would take the others for coefficients."""
    problem = Problem(expressions, gens)
    if gens and len(problem.gens) > len(gens):
        raise Declined
    return problem


def _is_expanded(problem: Problem) -> bool:
    return not any(others for _, _, others in problem.forest.sums[0])


def expand(e: Expr) -> Expr:
    problem = Problem([e])
    if _is_expanded(problem):
        return e
    return problem.expression(problem.polynomials()[0])


def cancel(f: Expr, *gens: Expr) -> Expr:
    problem = _in_all([f], gens)
    quotient = over_integers(problem.values()[0])
    return problem.expression(quotient.numerator) / problem.expression(quotient.denominator)


def _decompose(name: str, f: Poly | RationalFunction) -> tuple[Fraction, Powers]:
    """The content and primitive factors. Those of the denominator have negative powers."""
    if not f:
        raise Declined
    quotient = over_integers(f)
    content = Fraction(1)
    powers: Powers = []
    for side, sign in ((quotient.numerator, 1), (quotient.denominator, -1)):
        unit, factors = _algebra.decompose(name, side) if side.degree() > 0 else (side, [])
        content *= Fraction(int(unit)) ** sign
        powers += [(factor, sign * k) for factor, k in factors]
    return content, powers


def _product(problem: Problem, content: Fraction, powers: Powers) -> Expr:
    factors = [problem.expression(factor) ** k for factor, k in powers]
    return _keep_coeff(_trees.number(content), sympy.Mul(*factors))


def factor(f: Expr, *gens: Expr) -> Expr:
    problem = _in_all([f], gens)
    terms = problem.forest.sums[0]
    pieces = [(terms, 1)]
    if len(terms) == 1:
        coefficient, monomial, others = terms[0]
        pieces = [([(coefficient, monomial, [])], 1), *others]
    content = Fraction(1)
    powers: dict[Poly, int] = defaultdict(int)
    for piece, exponent in pieces:
        unit, factors = _decompose("factor", problem.value(piece))
        content *= unit**exponent
        for g, k in factors:
            powers[g] += k * exponent
    kept = [(g, k) for g, k in powers.items() if k]
    # SymPy multiplies a lone sum by a number that it finds only on expanding.
    if [k for _, k in kept] == [1] and content != 1 and not _is_expanded(problem):
        raise Declined
    return _product(problem, content, kept)


def _dense(f: Poly, used: Sequence[int]) -> list[Any]:
    terms = {tuple(m[i] for i in used): c for m, c in zip(f.monomials(), f._numbers(), strict=True)}
    return list(dmp_from_dict(terms, len(used) - 1, sympy.ZZ))


def _polynomial_factors(name: str, f: Expr, gens: Sequence[Expr]) -> tuple[Problem, Expr, Powers]:
    problem = _in_all([f], gens)
    if not f.is_Add or not _is_expanded(problem):
        raise Declined
    content, powers = _decompose(name, problem.polynomials()[0])
    return problem, _trees.number(content), powers


def factor_list(f: Expr, *gens: Expr) -> tuple[Expr, list[tuple[Expr, int]]]:
    """SymPy takes the common monomial out first, and sorts by the generators of each part."""
    problem, content, powers = _polynomial_factors("factor", f, gens)
    places = range(len(problem.gens))
    sums = [g for g, _ in powers if g.term_count() > 1]
    in_sums = [i for i in places if any(g.degrees()[i] for g in sums)]

    def key(power: tuple[Poly, int]) -> tuple[object, ...]:
        g, k = power
        used = in_sums if g.term_count() > 1 else [g.degrees().index(1)]
        dense = _dense(g, places if gens else used)
        return len(dense), len(gens or used), k, dense

    # Variables with the same key stay in the order of a product.
    variables = {problem.expression(g) ** k: (g, k) for g, k in powers if g.term_count() == 1}
    monomial = sympy.Mul.make_args(sympy.Mul(*variables)) if variables else ()
    ordered = [variables[v] for v in monomial] + [p for p in powers if p[0].term_count() > 1]
    return content, [(problem.expression(g), k) for g, k in sorted(ordered, key=key)]


def sqf_list(f: Expr, *gens: Expr) -> tuple[Expr, list[tuple[Expr, int]]]:
    problem, content, powers = _polynomial_factors("squarefree", f, gens)
    parts = {k: reduce(mul, (g for g, own in powers if own == k)) for _, k in powers}
    return content, [(problem.expression(parts[k]), k) for k in sorted(parts)]


def _pair(f: Expr, g: Expr, gens: Sequence[Expr]) -> tuple[Problem, Poly, Poly, bool]:
    """Two polynomials over Z, and whether the operands were. Every generator occurs in one."""
    problem = _in_all([f, g], gens)
    a, b = map(over_integers, problem.polynomials())
    degrees = zip(a.numerator.degrees(), b.numerator.degrees(), strict=True)
    if not a or not b or (not gens and (0, 0) in degrees):
        raise Declined
    return problem, a.numerator, b.numerator, a.denominator == 1 and b.denominator == 1


def _monic(f: Poly) -> Poly:
    return f * Fraction(1, f._numbers(1)[0])


def gcd(f: Expr, g: Expr = None, *gens: Expr) -> Expr:
    problem, a, b, is_integral = _pair(f, g, gens)
    if not is_integral:
        return problem.expression(_monic(a.gcd(b)))
    return problem.expression(_signs.cofactors(a, b, is_dense=True)[0])


def lcm(f: Expr, g: Expr = None, *gens: Expr) -> Expr:
    problem, a, b, is_integral = _pair(f, g, gens)
    if not is_integral:
        return problem.expression(_monic(a * a.cofactors(b)[2]))
    contents = [math.gcd(*map(int, p._numbers())) for p in (a, b)]
    a, b = (p.exact_quotient(c) for p, c in zip((a, b), contents, strict=True))
    found = a * _signs.cofactors(a, b, is_dense=True)[2] * math.lcm(*contents)
    is_turned = len(problem.gens) == 1 and _algebra.leads_negative(found)
    return problem.expression(-found if is_turned else found)


def _in_main_variable(expressions: Sequence[Expr], gens: Sequence[Expr]) -> Problem:
    problem = Problem(expressions, gens)
    has_coefficients = 0 < len(gens) < len(problem.gens)
    if has_coefficients and (len(gens) > 1 or not all(gen.is_Symbol for gen in problem.gens)):
        raise Declined
    return problem


def resultant(f: Expr, g: Expr, *gens: Expr) -> Expr:
    problem = _in_main_variable([f, g], gens)
    if sympy.polys.polyconfig.query("USE_COLLINS_RESULTANT"):
        raise Declined
    return problem.expression(_algebra.resultant(*problem.polynomials()))


def discriminant(f: Expr, *gens: Expr) -> Expr:
    problem = _in_main_variable([f], gens)
    operands = problem.polynomials()
    if operands[0].degrees()[0] <= 0:
        raise Declined
    return problem.expression(_algebra.eliminant("discriminant", operands))


def _block_determinant(rows: list[list[Expr]]) -> Expr:
    if len(rows) == 1:
        return rows[0][0]
    entries = [entry for row in rows for entry in row]
    if all(entry.is_Rational for entry in entries):
        return _trees.number(alg.QQ(alg.det(rows)))  # type: ignore[arg-type]
    problem = Problem(entries)
    values = iter(problem.polynomials())
    return problem.expression(_algebra.determinant([[next(values) for _ in row] for row in rows]))


def det(matexpr: Expr) -> Expr:
    """From order 4 on, SymPy gives the product of the determinants of the diagonal blocks."""
    is_plain = isinstance(matexpr, sympy.MatrixBase) and matexpr.is_square and matexpr.rows > 1
    if not is_plain or sympy.matrices.utilities._dotprodsimp_state.state is False:
        raise Declined
    rows = matexpr.tolist()
    if len(rows) < 4:
        return _block_determinant(rows)
    blocks = matexpr.strongly_connected_components()
    return sympy.Mul(*(_block_determinant([[rows[i][j] for j in b] for i in b]) for b in blocks))


def apart(f: Expr, x: Expr = None) -> Expr:
    """The polynomial part is left to SymPy, since its form depends on SymPy's domain."""
    problem = Problem([f])
    if not all(gen.is_Symbol for gen in problem.gens) or not problem.forest.has_quotients:
        raise Declined
    if x not in problem.gens and (x is not None or len(problem.gens) > 1):
        raise Declined
    x = x or problem.gens[0]
    (above, below), _ = sympy.parallel_poly_from_expr(f.as_numer_denom(), x, extension=True)
    scale, above, below = above.cancel(below)
    whole, above = above.div(below, auto=True)
    if below.degree() <= 1:
        raise Declined
    proper = Problem([above.as_expr() / below.as_expr()], problem.gens)
    found = alg.apart(proper.values()[0], var=proper.ring.names[problem.gens.index(x)])
    ring = proper.ring._over(alg.QQ)
    terms = (ring.fraction(top) / ring.fraction(base) ** k for top, base, k in found.terms)
    factored = [_product(proper, *_decompose("factor", term)) for term in terms]
    return scale * (whole.as_expr() + sympy.Add(*factored))
