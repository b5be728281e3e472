"""Rational functions from their values modulo primes."""

from __future__ import annotations

import importlib
import pickle
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

from alg import _limits, _native
from alg._errors import InputError, UsageError
from alg._numbers import exact
from alg._options import Limits, Variables
from alg._poly import Poly, RationalFunction
from alg._poly_ring import PolyRing
from alg._ring import ZZ

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True)
class Reconstruction:
    """The functions of a black box, with the number of its calls and of the primes."""

    functions: tuple[RationalFunction, ...]
    probes: int
    primes: int

    @property
    def proven(self) -> bool:
        """Always False: the functions agree at further points, but no values prove a function."""
        return False


def _residue(value: Any, prime: int) -> int:
    number = int(value) if isinstance(value, Poly) else exact(value)
    if number is None:
        raise UsageError(f"a black box gives integers or fractions, not {type(value).__name__}")
    return number.numerator * pow(number.denominator, -1, prime) % prime


def _probe(
    function: Callable[[tuple[int, ...], int], object], point: list[int], prime: int
) -> list[int] | None:
    try:
        values = function(tuple(point), prime)
        if values is None:
            return None
        return [_residue(v, prime) for v in (values if isinstance(values, Iterable) else [values])]
    except ZeroDivisionError:
        return None
    except ValueError as error:
        # This is how `pow(0, -1, p)` fails.
        if "not invertible" in str(error):
            return None
        raise


def _description(probe: Callable[[list[int], int], list[int] | None]) -> bytes | None:
    """What workers make the probe from, if there are any."""
    if not _native.Limits.current().has_engine:
        return None
    dumps: Callable[[object], bytes] = pickle.dumps
    with suppress(ImportError):
        dumps = importlib.import_module("cloudpickle").dumps
    try:
        return dumps(probe)
    except (pickle.PicklingError, AttributeError, TypeError) as error:
        raise UsageError(
            f"the function cannot be sent to workers ({error}); "
            f"define it at the top of a module, or install cloudpickle"
        ) from error


def reconstruct(
    function: Callable[[tuple[int, ...], int], object],
    variables: PolyRing | Variables,
    *,
    seed: int = 0,
    max_degree: int = 10_000,
    timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Reconstruction:
    """Find rational functions that can only be evaluated, modulo primes of a word.

    `function(point, p)` gives the value at a point modulo p, or a list of values: integers or
    fractions. At a pole it returns None or divides by zero. Any other exception ends the work and
    is raised here. It is called on one other thread, and pickled for the workers of `executor=`.
    The functions are over Q, or over GF(p) if `variables` is such a ring.

    >>> found = alg.reconstruct(lambda v, p: v[0] * pow(3 * (v[0] + v[1]), -1, p), "s, t")
    >>> found.functions
    (s/(3*s + 3*t),)
    """
    ring = variables if isinstance(variables, PolyRing) else PolyRing(ZZ, variables)
    base = ring.base
    if base.names or base.characteristic >= 2**64 or not (base.is_field or base is ZZ):
        raise InputError(f"a black box is over Z, Q, or GF(p) with p below 2^64, not over {base}")
    keywords: dict[str, Any] = {**limits}
    probe = partial(_probe, function)
    with _limits.limits(timeout=timeout, **keywords):
        sides, probes, primes = _native.reconstruct(
            probe,
            ring.names,
            base.characteristic or None,
            _limits.count("seed", seed, 0, 2**64 - 1) or 0,
            _limits.count("max_degree", max_degree) or 0,
            _description(probe),
        )
        functions = tuple(RationalFunction(ring._read(a), ring._read(b)) for a, b in sides)
    return Reconstruction(functions, probes, primes)
