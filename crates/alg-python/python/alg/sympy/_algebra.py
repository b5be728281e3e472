"""The operations that the bridge needs, on polynomials in numbered variables.

They call the table directly: the ring is known, and the cost of a small call matters.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from alg import _native
from alg._errors import InputError, LimitError, OutOfMemory, Timeout
from alg._poly import Poly
from alg._poly_ring import PolyRing
from alg._ring import Ring

ORDERS = ("lex", "grlex", "grevlex")


class Declined(Exception):
    """The call is left to SymPy."""


def is_left_to_sympy(error: Exception) -> bool:
    """SymPy has its own way with bad input and no limits on size. The user's limits hold."""
    if isinstance(error, Timeout | OutOfMemory):
        return False
    return isinstance(error, Declined | InputError | LimitError | RecursionError)


@lru_cache(maxsize=256)
def numbered(base: Ring, count: int, order: str = "lex", more: tuple[str, ...] = ()) -> PolyRing:
    return PolyRing(base, [*(f"x{i}" for i in range(count)), *more], order)


def _fields(
    name: str, ring: PolyRing, operands: Sequence[_native.Value], *options: tuple[str, str]
) -> dict[str, _native.Value]:
    settings = [("vars", ",".join(ring.names)), ("order", ring.order), *options]
    return dict(_native.call(name, operands, settings, ring.base._native).fields())


def decompose(name: str, f: Poly) -> tuple[Poly, list[tuple[Poly, int]]]:
    """The unit and the powers of `factor` or `squarefree`."""
    ring = f.ring
    found = _fields(name, ring, [f._value])
    pairs = (pair.members() for pair in found["factors"].members())
    return ring._read(found["unit"]), [(ring._read(g), int(k.number() or 0)) for g, k in pairs]


def eliminant(name: str, operands: Sequence[Poly], variable: int = 0) -> Poly:
    """The `resultant` or the `discriminant`."""
    ring = operands[0].ring
    values = [f._value for f in operands]
    return ring._read(_fields(name, ring, values, ("var", ring.names[variable]))["result"])


def resultant(f: Poly, g: Poly) -> Poly:
    """By the first variable. SymPy puts the higher degree first, with no change of sign."""
    degrees = [f.degrees()[0], g.degrees()[0]]
    if min(degrees) <= 0:
        raise Declined
    return eliminant("resultant", [g, f] if degrees[0] < degrees[1] else [f, g])


def basis(generators: Sequence[Poly]) -> list[Poly]:
    ring = generators[0].ring
    found = _fields("groebner", ring, [f._value for f in generators])
    return [ring._read(f) for f in found["basis"].members()]


def determinant(rows: Sequence[Sequence[Poly]]) -> Poly:
    ring = rows[0][0].ring
    matrix = _native.Value.of_list([_native.Value.of_list([f._value for f in r]) for r in rows])
    return ring._read(_fields("det", ring, [matrix])["result"])


def leads_negative(f: Poly) -> bool:
    return f._numbers(1)[0] < 0
