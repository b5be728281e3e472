"""What takes the place of SymPy's innermost algorithms.

These are the functions that SymPy reaches after it has cleared denominators and contents, and
before it sorts and normalises, so that most of its conventions are still kept by its own code.
Others expand and build expressions, which would otherwise take most of the time.
Each returns what the original would, or raises `Declined`.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import sympy
from sympy.core.parameters import global_parameters
from sympy.external.gmpy import GROUND_TYPES
from sympy.polys import densebasic, euclidtools, polyconfig, polyutils

from alg._numbers import Number
from alg._poly import Poly
from alg._trees import Expr, Monomial, assembled_sum
from alg.sympy import _algebra, _direct, _signs
from alg.sympy._algebra import ORDERS, Declined, numbered
from alg.sympy._domains import Domain, Element, coefficients
from alg.sympy._problem import are_plain

# SymPy's nested lists of coefficients, and its `PolyElement`.
Dense: TypeAlias = list[Any]
Sparse: TypeAlias = Any
Factors: TypeAlias = tuple[Element, list[tuple[Dense, int]]]

# SymPy is as fast on a polynomial in one variable with at most so many coefficients.
_SHORT = 2
# And at building a sum of fewer terms. Both are estimates.
_FEW_TERMS = 4
_HINTS = {"deep", "modulus", "power_base", "power_exp", "mul", "log", "multinomial", "basic"}
_COMPOUNDS = (sympy.Add, sympy.Mul, sympy.Pow)


class _DenseRing:
    """Polynomials in `level + 1` variables."""

    def __init__(self, level: int, domain: Domain) -> None:
        self._level = level
        self._coefficients = coefficients(domain)
        self._ring = numbered(self._coefficients.base, level + 1)

    def read(self, f: Dense) -> Poly:
        if densebasic.dmp_ground_p(f, None, self._level):
            raise Declined
        return self._coefficients.read(densebasic.dmp_to_dict(f, self._level), self._ring)

    def write(self, f: Poly) -> Dense:
        terms = self._coefficients.write(f)
        return list(densebasic.dmp_from_dict(terms, self._level, self._coefficients.domain))

    def write_constant(self, f: Poly) -> Element:
        return next(iter(self._coefficients.write(f).values()), self._coefficients.domain.zero)


def dmp_zz_heu_gcd(f: Dense, g: Dense, u: int, K: Domain) -> tuple[Dense, ...]:
    if min(len(f), len(g)) <= 1 or (not u and max(len(f), len(g)) <= _SHORT) or not K.is_ZZ:
        raise Declined
    ring = _DenseRing(u, K)
    return tuple(map(ring.write, _signs.cofactors(ring.read(f), ring.read(g), is_dense=True)))


def dup_zz_heu_gcd(f: Dense, g: Dense, K: Domain) -> tuple[Dense, ...]:
    return dmp_zz_heu_gcd(f, g, 0, K)


def dmp_ff_prs_gcd(f: Dense, g: Dense, u: int, K: Domain) -> tuple[Dense, ...]:
    if min(len(f), len(g)) <= 1 or (not u and min(len(f), len(g)) <= _SHORT) or not K.is_Field:
        raise Declined
    ring = _DenseRing(u, K)
    return tuple(map(ring.write, ring.read(f).cofactors(ring.read(g))))


def dup_ff_prs_gcd(f: Dense, g: Dense, K: Domain) -> tuple[Dense, ...]:
    return dmp_ff_prs_gcd(f, g, 0, K)


def heugcd(f: Sparse, g: Sparse) -> tuple[Sparse, ...]:
    if not f or not g or f.ring != g.ring or str(f.ring.order) not in ORDERS:
        raise Declined
    numbers = coefficients(f.ring.domain)
    ring = numbered(numbers.base, f.ring.ngens, str(f.ring.order))
    found = _signs.cofactors(numbers.read(f, ring), numbers.read(g, ring), is_dense=False)
    return tuple(f.new(numbers.write(part)) for part in found)


def dmp_factor(f: Dense, u: int, K: Domain) -> Factors:
    if not u and len(f) <= _SHORT:
        raise Declined
    ring = _DenseRing(u, K)
    unit, powers = _algebra.decompose("factor", ring.read(f))
    factors = [(ring.write(g), k) for g, k in powers]
    return ring.write_constant(unit), polyutils._sort_factors(factors)


def dup_factor(f: Dense, K: Domain) -> Factors:
    return dmp_factor(f, 0, K)


def dup_zz_factor(f: Dense, K: Domain) -> Factors:
    if GROUND_TYPES == "flint":
        raise Declined
    return dmp_factor(f, 0, K)


def dmp_resultant(f: Dense, g: Dense, u: int, K: Domain, includePRS: bool = False) -> Element:
    """It has one variable less, and so is an element of K if u is 0."""
    is_short = not u and max(len(f), len(g)) <= _SHORT
    if includePRS or is_short or polyconfig.query("USE_COLLINS_RESULTANT"):
        raise Declined
    if K.is_PolynomialRing:
        above, level = densebasic.dmp_inject(f, u, K)
        below, _ = densebasic.dmp_inject(g, u, K)
        flat = euclidtools.dmp_resultant(above, below, level, K.dom)
        if u:
            return densebasic.dmp_eject(flat, level - 1, K)
        return K.ring.from_dict(densebasic.dmp_to_dict(flat, level - 1))
    ring = _DenseRing(u, K)
    found = _algebra.resultant(ring.read(f), ring.read(g))
    return ring.write(found)[0] if u else ring.write_constant(found)


def dup_resultant(f: Dense, g: Dense, K: Domain, includePRS: bool = False) -> Element:
    return dmp_resultant(f, g, 0, K, includePRS)


def basis(generators: Sequence[Sparse], ring: Any) -> list[Sparse]:
    is_known = str(ring.order) in ORDERS and ring.ngens and ring.domain.is_Field
    if len(generators) < 2 or not all(generators) or not is_known:
        raise Declined
    numbers = coefficients(ring.domain)
    ours = numbered(numbers.base, ring.ngens, str(ring.order))
    found = _algebra.basis([numbers.read(f, ours) for f in generators])
    members = [ring.dtype(numbers.write(f)) for f in found]
    return sorted(members, key=lambda f: ring.order(f.LM), reverse=True)


def expand(self: Expr, *flags: object, **hints: object) -> Expr:
    """Of SymPy's hints, only `mul` and `multinomial` act on a polynomial in inert generators."""
    is_plain = not flags and hints.keys() <= _HINTS and hints.get("deep", True)
    is_plain = is_plain and hints.get("modulus") is None and type(self) in _COMPOUNDS
    if not is_plain or not hints.get("mul", True) or not hints.get("multinomial", True):
        raise Declined
    return _direct.expand(self)


def expr_from_dict(rep: Mapping[Monomial, Expr], *gens: Expr) -> Expr:
    if len(rep) < _FEW_TERMS or not are_plain(gens) or not global_parameters.evaluate:
        raise Declined
    numbers: list[Number] = []
    for monomial, c in rep.items():
        is_plain = len(monomial) == len(gens) and set(map(type, monomial)) == {int}
        if not is_plain or min(monomial) < 0 or not isinstance(c, sympy.Rational) or not c.p:
            raise Declined
        numbers.append(c.p if c.q == 1 else Fraction(c.p, c.q))
    return assembled_sum(list(rep), numbers, gens)


def from_sympy(self: Domain, a: Expr) -> Element:
    """SymPy finds that a power of a variable is no algebraic number from its minimal polynomial."""
    base = a.base if isinstance(a, sympy.Pow) and a.exp.is_Integer and a.exp.p > 0 else a
    if type(base) is not sympy.Symbol or not self.dom.is_QQ or not self.ext.as_expr().is_number:
        raise Declined
    raise sympy.CoercionFailed(f"{a} is not a valid algebraic number in {self}")


class Hook(NamedTuple):
    """A function of SymPy, the modules or classes whose name for it we rebind, and our own."""

    name: str
    parameters: str
    owners: tuple[str, ...]
    replacement: Callable[..., object]


_GCDS = ("polys.euclidtools",)
_FACTORS = ("polys.factortools",)
_BASES = ("polys.groebnertools",)
_RESULTANTS = ("polys.euclidtools", "polys.compatibility")

HOOKS = (
    Hook("dup_zz_heu_gcd", "f g K", _GCDS, dup_zz_heu_gcd),
    Hook("dmp_zz_heu_gcd", "f g u K", _GCDS, dmp_zz_heu_gcd),
    Hook("dup_ff_prs_gcd", "f g K", _GCDS, dup_ff_prs_gcd),
    Hook("dmp_ff_prs_gcd", "f g u K", _GCDS, dmp_ff_prs_gcd),
    Hook("heugcd", "f g", ("polys.rings",), heugcd),
    Hook("dup_zz_factor", "f K", _FACTORS, dup_zz_factor),
    Hook("dmp_zz_factor", "f u K", _FACTORS, dmp_factor),
    Hook("dup_gf_factor", "f K", _FACTORS, dup_factor),
    Hook("dup_ext_factor", "f K", _FACTORS, dup_factor),
    Hook("dmp_ext_factor", "f u K", _FACTORS, dmp_factor),
    Hook("dup_resultant", "f g K includePRS", _RESULTANTS, dup_resultant),
    Hook(
        "dmp_resultant",
        "f g u K includePRS",
        (*_RESULTANTS, "polys.polyclasses", "polys.sqfreetools"),
        dmp_resultant,
    ),
    Hook("_buchberger", "f ring", _BASES, basis),
    Hook("_f5b", "F ring", _BASES, basis),
    Hook("from_sympy", "self a", ("polys.domains.algebraicfield:AlgebraicField",), from_sympy),
    Hook("expr_from_dict", "rep gens", ("polys.rings",), expr_from_dict),
    Hook("basic_from_dict", "rep gens", ("polys.polytools",), expr_from_dict),
    Hook(
        "expand",
        "self deep modulus power_base power_exp mul log multinomial basic hints",
        ("core.expr:Expr",),
        sympy.cacheit(expand),
    ),
)
