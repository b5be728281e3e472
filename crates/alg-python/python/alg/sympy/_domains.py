"""SymPy's domains as our rings, and the way of polynomials between them as dictionaries."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeAlias

from alg._numbers import Number
from alg._poly import Poly
from alg._poly_ring import PolyRing
from alg._ring import QQ, ZZ, FractionField, NumberField, Ring, Zmod
from alg._trees import Monomial
from alg.sympy._algebra import Declined, numbered

# One of SymPy's domains, and an element of it.
Domain: TypeAlias = Any
Element: TypeAlias = Any
Terms: TypeAlias = Mapping[Monomial, Element]


def _rational(c: Element) -> Number:
    below = int(c.denominator)
    return int(c.numerator) if below == 1 else Fraction(int(c.numerator), below)


def _polynomial(ring: PolyRing, terms: Mapping[Monomial, Number]) -> Poly:
    return ring._of_terms([e for monomial in terms for e in monomial], list(terms.values()))


class Coefficients:
    """Z, Q or GF(p)."""

    def __init__(self, domain: Domain, base: Ring) -> None:
        self.domain = domain
        self.base = base

    def read(self, terms: Terms, ring: PolyRing) -> Poly:
        number = _rational if self.base is QQ else int
        return _polynomial(ring, {monomial: number(c) for monomial, c in terms.items()})

    def write(self, f: Poly) -> dict[Monomial, Element]:
        new = self.domain.dtype
        if self.base is QQ:
            elements = [new(c.numerator, c.denominator) for c in f._numbers()]
        else:
            elements = list(map(new, f._numbers()))
        return dict(zip(f.monomials(), elements, strict=True))


class _Extension(Coefficients):
    """A field whose generators are, on the way, the last variables of a ring over Q."""

    def __init__(self, domain: Domain, base: Ring) -> None:
        super().__init__(domain, base)
        self._ground = Coefficients(domain.dom, ZZ if domain.dom.is_ZZ else QQ)

    def _flat_ring(self, ring: PolyRing) -> PolyRing:
        return numbered(self._ground.base, len(ring.names), "lex", self.base.names)

    def _grouped(self, flat: Poly) -> dict[Monomial, dict[Monomial, Element]]:
        count = len(flat.ring.names) - len(self.base.names)
        groups: dict[Monomial, dict[Monomial, Element]] = defaultdict(dict)
        for monomial, c in self._ground.write(flat).items():
            groups[monomial[:count]][monomial[count:]] = c
        return groups


class _Algebraic(_Extension):
    def read(self, terms: Terms, ring: PolyRing) -> Poly:
        flat = {
            (*monomial, power): c
            for monomial, element in terms.items()
            for power, c in enumerate(reversed(element.to_list()))
        }
        return ring(self._ground.read(flat, self._flat_ring(ring)))

    def write(self, f: Poly) -> dict[Monomial, Element]:
        zero = self.domain.dom.zero
        return {
            monomial: self.domain.new([c.get((i,), zero) for i in range(max(c)[0], -1, -1)])
            for monomial, c in self._grouped(self._flat_ring(f.ring)(f)).items()
        }


class _Functions(_Extension):
    def read(self, terms: Terms, ring: PolyRing) -> Poly:
        by_denominator: dict[Element, dict[Monomial, Element]] = defaultdict(dict)
        for monomial, element in terms.items():
            by_denominator[element.denom].update(
                (monomial + m, c) for m, c in element.numer.items()
            )
        flat_ring = self._flat_ring(ring)
        one = (0,) * len(ring.names)
        f = ring(0)
        for below, above in by_denominator.items():
            divisor = self._ground.read({one + m: c for m, c in below.items()}, flat_ring)
            f += ring(self._ground.read(above, flat_ring)).exact_quotient(ring(divisor))
        return f

    def write(self, f: Poly) -> dict[Monomial, Element]:
        field = self.domain.field
        quotient = self._flat_ring(f.ring)._read_fraction(f._value)
        (below,) = map(field.ring.from_dict, self._grouped(quotient.denominator).values())
        groups = self._grouped(quotient.numerator).items()
        return {monomial: field.new(field.ring.from_dict(c), below) for monomial, c in groups}


@lru_cache(maxsize=64)
def _number_field(modulus: tuple[Number, ...]) -> Ring:
    powers: dict[Monomial, Number] = {(i,): c for i, c in enumerate(reversed(modulus))}
    return NumberField(_polynomial(PolyRing(QQ, "a"), powers))


def coefficients(domain: Domain) -> Coefficients:
    """Domains are not kept, since equal ones may have elements that do not mix."""
    if domain.is_ZZ or domain.is_QQ:
        return Coefficients(domain, ZZ if domain.is_ZZ else QQ)
    if domain.is_FiniteField and (base := Zmod(int(domain.mod))).is_field:
        return Coefficients(domain, base)
    if domain.is_AlgebraicField and domain.dom.is_QQ:
        return _Algebraic(domain, _number_field(tuple(map(_rational, domain.mod.to_list()))))
    if domain.is_FractionField and (domain.dom.is_ZZ or domain.dom.is_QQ) and domain.gens:
        return _Functions(domain, FractionField(QQ, [f"t{i}" for i in range(len(domain.gens))]))
    raise Declined
