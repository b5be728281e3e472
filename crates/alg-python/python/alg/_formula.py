"""Real and complex numbers, as decimals or in radicals."""

from __future__ import annotations

import re
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from alg import _display, _native
from alg._errors import InputError
from alg._trees import Expr

_TOKEN = re.compile(r"\d+(?:\.\d*)?(?:[eE][-+]?\d+)?|\w+|\S")


class Formula:
    """A root that lies in none of our rings, or a factor with such coefficients.

    `str` has all its digits. `float` and `complex` round it, and `sympy.sympify` keeps it whole.

    >>> (root, _), _ = alg.roots("x^2 - 2", ring="R", digits=30)
    >>> root, float(root)
    (-1.41421356237309504880168872421, -1.4142135623730951)
    """

    __slots__ = ("_text",)

    def __init__(self, text: str) -> None:
        self._text = text

    def __complex__(self) -> complex:
        def name(word: str) -> complex:
            if word != "I":
                raise InputError(f"{self!r} is no number")
            return 1j

        return complex(_Parser(self._text, Fraction, name).sum())

    def __float__(self) -> float:
        value = complex(self)
        # Real roots in radicals may pass through complex numbers, whose rounding leaves a trace.
        if abs(value.imag) > ("(" in self._text) * 1e-9 * abs(value):
            raise InputError(f"{self!r} is not real")
        return value.real

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Formula) and self._text == other._text

    def __hash__(self) -> int:
        return hash(self._text)

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return _display.text(_native.Value.of_text(self._text))

    def _repr_latex_(self) -> str:
        return f"${_display.latex(_native.Value.of_text(self._text))}$"

    def _sympy_(self) -> Expr:
        import sympy

        def number(digits: str) -> Expr:
            if digits.isdigit():
                return sympy.Integer(_integer(digits))
            return sympy.Float(digits, max(15, len(digits)))

        def name(word: str) -> Expr:
            return sympy.I if word == "I" else sympy.Symbol(word)

        return _Parser(self._text, number, name).sum()


def _integer(digits: str) -> int:
    """As `int`, which refuses a long text."""
    ring = _native.PolyRing(_native.Ring.integers(), [], "lex")
    numbers = ring.numbers(ring.read(_native.Value.of_text(digits)), 1)
    return int(numbers[0]) if numbers else 0


class _Parser:
    """Evaluates what alg prints, with the operators of the values that two functions make."""

    def __init__(self, text: str, number: Callable[[str], Any], name: Callable[[str], Any]) -> None:
        self._tokens = ["", *reversed(_TOKEN.findall(text))]
        self._number = number
        self._name = name

    def _takes(self, token: str) -> bool:
        is_next = self._tokens[-1] == token
        if is_next:
            self._tokens.pop()
        return is_next

    def sum(self) -> Any:
        value = self._product()
        while self._tokens[-1] in ("+", "-"):
            self._takes("+")
            value += self._product()
        return value

    def _product(self) -> Any:
        if self._takes("-"):
            return -self._product()
        value = self._power()
        while self._tokens[-1] in ("*", "/"):
            is_product = self._tokens.pop() == "*"
            value = value * self._power() if is_product else value / self._power()
        return value

    def _power(self) -> Any:
        value = self._atom()
        return value ** self._atom() if self._takes("^") else value

    def _atom(self) -> Any:
        token = self._tokens.pop() if len(self._tokens) > 1 else ""
        if token == "(":
            value = self.sum()
            self._takes(")")
            return value
        if token == "sqrt" and self._tokens[-1] == "(":
            return self._atom() ** (self._number("1") / self._number("2"))
        if not token:
            raise InputError("a formula ends too soon")
        return self._number(token) if token[0].isdigit() else self._name(token)
