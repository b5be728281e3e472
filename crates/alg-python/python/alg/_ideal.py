"""Ideals of polynomial rings."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, SupportsIndex

import alg
from alg import _display
from alg._errors import InputError, UsageError
from alg._matrix import Matrix
from alg._numbers import integer
from alg._poly import Poly
from alg._poly_ring import PolyRing, common_ring
from alg._ring import QQ, ZZ

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from alg._options import Options

# The generators that are shown, and the characters of each.
_SHOWN = 10
_LENGTH = 300


class Ideal:
    """The ideal of some polynomials, which is immutable and keeps its basis once that is found.

    Generators over Z give the ideal over Q, unless `ring` is one over Z. `in`, `==` and `<=` are
    those of sets, `&` intersects, and `+`, `*` and `**` are those of ideals. `certify` has the
    basis proved.

    >>> x, y = alg.PolyRing(alg.QQ, "x, y").gens
    >>> ideal = alg.Ideal([x * y - 1, y**2 - 1])
    >>> x - y in ideal, ideal.reduce(x**3), ideal.dimension()
    (True, y, 0)
    """

    __slots__ = ("_basis", "_certify", "_gens", "_ring")

    def __init__(
        self,
        generators: Iterable[alg.Expression],
        ring: PolyRing | None = None,
        *,
        certify: bool = False,
    ) -> None:
        if isinstance(generators, str) or not isinstance(generators, Iterable):
            raise UsageError("an Ideal takes a list of generators")
        if ring is not None and not isinstance(ring, PolyRing):
            raise UsageError("the ring of an Ideal is a PolyRing")
        members = list(generators)
        if ring is None:
            row = Matrix([members])
            ring = row._ring._over(QQ) if row._ring.base is ZZ else row._ring
            members = list(row[0])
        self._ring: PolyRing = ring
        self._gens = tuple(map(self._ring, members))
        self._certify = certify
        self._basis: alg.Basis | None = None

    @property
    def ring(self) -> PolyRing:
        """The ring of polynomials."""
        return self._ring

    @property
    def gens(self) -> tuple[Poly, ...]:
        """The generators, as they were given."""
        return self._gens

    @property
    def proven(self) -> bool:
        """Whether its basis is proved, and with it the answers that rest on that alone."""
        return self.basis().proven

    def basis(self, *, timeout: float | None = None) -> alg.Basis:
        """The reduced Groebner basis, in the order that the ring names or else in grevlex."""
        if self._basis is None:
            gens = self._gens or [0]
            self._basis = alg.groebner(
                gens, ring=self._ring, certify=self._certify, timeout=timeout
            )
        return self._basis

    def _ask(self, name: str, *before: alg.Operand) -> alg.Answer:
        return alg.call(name, *before, self._members(), ring=self._ring)

    def _members(self) -> list[Poly]:
        return list(self.basis()) or [self._ring(0)]

    def reduce(self, f: alg.Expression) -> Poly:
        """The normal form of f."""
        return self._ring(self._ask("reduce", self._ring(f)).result)

    def radical_contains(self, f: alg.Expression) -> bool:
        """Whether a power of f lies in it."""
        return bool(self._ask("radical_member", self._ring(f)))

    def dimension(self) -> int:
        """The dimension of its zeros, or -1 if there are none."""
        return int(self._ask("dimension").dimension)

    def degree(self) -> int:
        """Its degree: the number of its zeros with their multiplicities, if they are finite."""
        return int(self._ask("dimension").degree)

    def solve(self, **options: Unpack[Options]) -> alg.Solutions:
        """Its zeros, as `alg.solve` gives them."""
        return alg.solve(self, **options)

    def radical(self) -> Ideal:
        """The f of which a power lies in it."""
        return self._beside(self, alg.radical(self, certify=self._certify))

    def minimal_primes(self) -> list[Ideal]:
        """The ideals of the irreducible components of its zeros."""
        found = alg.decompose(self, certify=self._certify)
        return [self._beside(self, prime) for prime in found.components]

    def primary_decomposition(self) -> list[tuple[Ideal, Ideal]]:
        """Primary ideals whose intersection it is, each with its prime."""
        found = alg.decompose(self, primary=True, certify=self._certify)
        pairs = zip(found.components, found.primes, strict=True)
        return [(self._beside(self, q), self._beside(self, p)) for q, p in pairs]

    def eliminate(self, variables: alg.Variables) -> Ideal:
        """Its members that are free of some variables, in the ring of the others."""
        basis = alg.eliminate(self, drop=variables, certify=self._certify)
        return Ideal(basis, PolyRing(self._ring.base, basis.variables), certify=self._certify)

    def quotient(self, other: Ideal) -> Ideal:
        """The f whose products with all of `other` lie in it."""
        return self._combined("quotient", other)

    def saturate(self, other: Ideal) -> Ideal:
        """The f whose products with all of a power of `other` lie in it."""
        return self._combined("saturate", other)

    def _combined(self, name: str, other: Ideal) -> Ideal:
        ring = common_ring(self._ring, other._ring)
        answer = alg.call(name, self, other, ring=ring, certify=self._certify)
        return Ideal(answer.basis, ring, certify=self._certify)

    def _beside(self, other: Ideal, generators: Iterable[Poly]) -> Ideal:
        return Ideal(generators, common_ring(self._ring, other._ring), certify=self._certify)

    def __contains__(self, f: alg.Expression) -> bool:
        return not self.reduce(f)

    def __and__(self, other: Ideal) -> Ideal:
        return self._combined("intersect", other) if isinstance(other, Ideal) else NotImplemented

    def __add__(self, other: Ideal) -> Ideal:
        if not isinstance(other, Ideal):
            return NotImplemented
        return self._beside(other, self._gens + other._gens)

    def __mul__(self, other: Ideal) -> Ideal:
        if not isinstance(other, Ideal):
            return NotImplemented
        return self._beside(other, dict.fromkeys(f * g for f in self._gens for g in other._gens))

    def __pow__(self, exponent: SupportsIndex) -> Ideal:
        n = integer(exponent, "an exponent")
        if n < 0:
            raise InputError("an ideal has no negative powers")
        power = self._beside(self, [self._ring(1)])
        for bit in bin(n)[2:]:
            power = power * power * self if bit == "1" else power * power
        return power

    def __le__(self, other: Ideal) -> bool:
        if not isinstance(other, Ideal):
            return NotImplemented
        ring = common_ring(other._ring, self._ring)
        larger = other if ring == other._ring else Ideal(other._gens, ring, certify=other._certify)
        return all(f in larger for f in self._gens)

    def __lt__(self, other: Ideal) -> bool:
        return self <= other and not other <= self

    def _home(self) -> tuple[alg.Ring, frozenset[str]]:
        return self._ring.base, frozenset(self._ring.names)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Ideal):
            return NotImplemented
        return self._home() == other._home() and self <= other and other <= self

    def __hash__(self) -> int:
        size = (self.dimension(), self.degree()) if self._ring.base.is_field else ()
        return hash((self._home(), size))

    def __str__(self) -> str:
        return f"Ideal([{', '.join(map(str, self._gens))}])"

    def __repr__(self) -> str:
        shown = [_display.text(f._value, _LENGTH) for f in self._gens[:_SHOWN]]
        return f"Ideal([{', '.join(shown + ['...'] * (len(self._gens) > _SHOWN))}])"

    def _repr_latex_(self) -> str:
        shown = [f._latex_within(_LENGTH) for f in self._gens[:_SHOWN]]
        members = r",\ ".join(shown + [r"\dots"] * (len(self._gens) > _SHOWN))
        return rf"$\langle {members} \rangle$"
