"""The exact numbers of Python and of its libraries."""

from __future__ import annotations

import numbers
import operator
from fractions import Fraction
from typing import SupportsIndex, TypeAlias

from alg import _native
from alg._errors import UsageError, inexact

Number: TypeAlias = int | Fraction


def exact(value: object) -> Number | None:
    """The value as an int or a Fraction, or None if it is no number. A float is refused."""
    if type(value) is int:
        return value
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Rational):
        if value.denominator == 1:
            return int(value.numerator)
        if isinstance(value, Fraction):
            return value
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, numbers.Number):
        raise inexact(value)
    if hasattr(type(value), "__index__") and not hasattr(value, "__len__"):
        return operator.index(value)  # type: ignore[arg-type]
    return None


def integer(value: SupportsIndex, role: str) -> int:
    number = exact(value)
    if not isinstance(number, int):
        raise UsageError(f"{role} must be an integer")
    return number


def decimal(number: Number) -> str:
    """As `str`, which refuses a long integer."""
    return _native.Value.of_number(number).text()[0]
