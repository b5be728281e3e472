"""Rings of coefficients."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple, SupportsIndex

import alg
from alg import _native
from alg._errors import InputError, UsageError
from alg._numbers import decimal, integer


class Parts(NamedTuple):
    """What a ring is made from, as text."""

    ground: str
    parameters: tuple[str, ...] = ()
    moduli: tuple[str, ...] = ()
    roots: tuple[str, ...] = ()


class Ring:
    """The coefficients: `ZZ`, `QQ`, or from `GF`, `Zmod`, `NumberField` or `FractionField`.

    Calling it gives an element: an int or a Fraction over Z and Q, and else a constant `Poly`.

    >>> alg.GF(7)(3) ** -1
    5
    """

    __slots__ = ("_characteristic", "_constants", "_name", "_native", "_parts")

    def __init__(self, native: _native.Ring) -> None:
        if not isinstance(native, _native.Ring):
            raise UsageError("a ring is alg.ZZ or alg.QQ, or comes from alg.GF and the like")
        ground, parameters, moduli, roots = native.parts()
        self._native = native
        self._name = native.name
        self._characteristic = native.characteristic
        self._constants = tuple(native.constants)
        self._parts = Parts(ground, tuple(parameters), tuple(moduli), tuple(roots))

    @property
    def characteristic(self) -> int:
        """The least n > 0 that is zero in it, or 0 if there is none."""
        return self._characteristic

    @property
    def is_field(self) -> bool:
        """Whether every element but 0 has an inverse."""
        return not self._name.startswith("Z")

    @property
    def names(self) -> tuple[str, ...]:
        """The names of its parameters, and then of its adjoined roots."""
        return self._constants

    @property
    def gens(self) -> tuple[alg.Poly, ...]:
        """The elements that have those names."""
        return tuple(map(alg.PolyRing(self, ()), self._constants))

    def __call__(self, value: alg.Expression) -> alg.Scalar:
        return alg.PolyRing(self, ())(value)._as_scalar()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ring) and self._name == other._name

    def __hash__(self) -> int:
        return hash(self._name)

    def __repr__(self) -> str:
        return self._name


ZZ = Ring(_native.Ring.integers())
QQ = Ring(_native.Ring.rationals())


def wrapped(native: _native.Ring) -> Ring:
    """Z and Q are always the same objects."""
    return {"Z": ZZ, "Q": QQ}.get(native.name) or Ring(native)


@lru_cache(maxsize=256)
def built(parts: Parts) -> Ring:
    return wrapped(_native.Ring(*parts))


def as_ring(ring: Ring | str) -> Ring:
    if isinstance(ring, str):
        return built(Parts(ring))
    if not isinstance(ring, Ring):
        raise UsageError(f"expected a ring such as alg.QQ or 'GF(7)', not {type(ring).__name__}")
    return ring


def name_of(variable: object) -> str:
    """That of a text, a variable or a SymPy symbol."""
    return variable.strip() if isinstance(variable, str) else str(variable)


def listed(variables: object) -> list[object]:
    """The variables of `"x, y"`, of `[x, y]` or of `x`."""
    if isinstance(variables, str):
        return list(re.findall(r"[^\s,]+", variables))
    return list(variables) if isinstance(variables, Iterable) else [variables]


def GF(p: SupportsIndex, k: SupportsIndex = 1, modulus: alg.Expression | None = None) -> Ring:
    """The field of p^k elements. Its generator is `a`, unless a modulus names another.

    >>> (a,) = alg.GF(2, 3, "a^3 + a + 1").gens
    >>> a**3
    a + 1
    """
    size = decimal(integer(p, "the size of a field"))
    degree = integer(k, "the degree of a field")
    if degree < 1:
        raise InputError("the degree of a field is at least 1")
    name = f"GF({size})" if degree == 1 else f"GF({size}^{decimal(degree)})"
    return built(Parts(name, moduli=() if modulus is None else (str(modulus),)))


def Zmod(n: SupportsIndex) -> Ring:
    """The integers modulo n.

    >>> alg.Zmod(12)(5) * 5
    1
    """
    modulus = integer(n, "a modulus")
    if modulus < 2:
        raise InputError("a modulus is at least 2")
    return built(Parts(f"Z/{decimal(modulus)}"))


def NumberField(*moduli: alg.Expression, base: Ring | str = QQ) -> Ring:
    """The field with a root of each irreducible polynomial in turn, named as its new variable.

    >>> a, b = alg.NumberField("a^2 - 2", "b^2 - a").gens
    >>> b**4
    2
    """
    parts = as_ring(base)._parts
    return built(parts._replace(moduli=parts.moduli + tuple(map(str, moduli))))


def FractionField(base: Ring | str | alg.PolyRing, names: alg.Variables = ()) -> Ring:
    """The rational functions of some parameters, or of the variables of a polynomial ring.

    >>> (t,) = alg.FractionField(alg.QQ, "t").gens
    >>> (t**2 - 1) / (t + 1)
    t - 1
    """
    parameters = tuple(map(name_of, listed(names)))
    if isinstance(base, alg.PolyRing):
        parameters = base.names + parameters
        base = base.base
    parts = (QQ if as_ring(base) is ZZ else as_ring(base))._parts
    return built(parts._replace(parameters=parts.parameters + parameters))


def _union(first: tuple[str, ...], second: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(first + second))


def _holds(large: Parts, small: Parts) -> bool:
    return (
        large.moduli[: len(small.moduli)] == small.moduli
        and set(small.parameters) <= set(large.parameters)
        and set(small.roots) <= set(large.roots)
    )


def common_base(first: Ring, second: Ring) -> Ring:
    """The least ring that both lie in, or into which Z maps."""
    if second is ZZ or first == second:
        return first
    if first is ZZ:
        return second
    one = first._parts
    other = second._parts
    if one.ground == other.ground:
        if _holds(one, other):
            return first
        if _holds(other, one):
            return second
        if not one.moduli and not other.moduli:
            parameters = _union(one.parameters, other.parameters)
            return built(Parts(one.ground, parameters, (), _union(one.roots, other.roots)))
    raise InputError(
        f"the operands lie over different rings, {first} and {second}; "
        f"convert one by calling the ring of the other"
    )
