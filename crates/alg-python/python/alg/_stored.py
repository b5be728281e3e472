"""Pickles. Each is a call of `restore` with the version of its format, a kind and plain data.

This module, `restore` and every version that was released must stay. A new format takes a new
version, and `tests/fixtures` keeps a pickle of each.
"""

from __future__ import annotations

import copyreg
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from alg import _display
from alg._answer import Answer, Basis, Factorization, Plot, Roots, Solutions, Steps, Writer
from alg._black_box import Reconstruction
from alg._errors import InputError, UsageError
from alg._formula import Formula
from alg._ideal import Ideal
from alg._matrix import Matrix
from alg._poly import Poly, RationalFunction
from alg._poly_ring import PolyRing, interned
from alg._ring import Parts, Ring, built

VERSION = 1


def _ring_data(ring: Ring) -> tuple[Any, ...]:
    return tuple(ring._parts)


def _ring(*parts: Any) -> Ring:
    return built(Parts(*parts))


def _poly_ring_data(ring: PolyRing) -> tuple[Any, ...]:
    return ring.base, ring.names, ring._named_order, ring._symbols


def _poly_data(f: Poly) -> tuple[Any, ...]:
    """Terms, or else the text where coefficients are no numbers."""
    if f.ring.base.names:
        return f.ring, f.proven, str(f)
    numbers = f._numbers()
    exponents = [e for monomial in f.monomials() for e in monomial]
    is_integral = all(type(c) is int for c in numbers)
    denominators = None if is_integral else [c.denominator for c in numbers]
    return f.ring, f.proven, (exponents, [c.numerator for c in numbers], denominators)


def _poly(ring: PolyRing, proven: bool, terms: Any) -> Poly:
    if isinstance(terms, str):
        f = ring(terms)
    else:
        exponents, above, below = terms
        f = ring._of_terms(exponents, list(map(Fraction, above, below)) if below else above)
    return f if proven else Poly(ring, f._value.unproven())


def _matrix_data(matrix: Matrix) -> tuple[Any, ...]:
    """A `Fraction` is a pair, since old Pythons pickle it as text."""
    rows = [
        [(e.numerator, e.denominator) if isinstance(e, Fraction) else e for e in row]
        for row in matrix._rows
    ]
    return matrix._ring, rows


def _matrix(ring: PolyRing, rows: list[list[Any]]) -> Matrix:
    return Matrix([[Fraction(*e) if type(e) is tuple else e for e in row] for row in rows], ring)


def _ideal(ring: PolyRing, gens: tuple[Poly, ...], certify: bool, basis: Basis | None) -> Ideal:
    ideal = Ideal(gens, ring, certify=certify)
    ideal._basis = basis
    return ideal


@dataclass(frozen=True)
class _Texts:
    """Writes an answer from the texts that were kept of it."""

    conclusions: dict[str, str]
    workings: dict[str, str | None]
    wholes: dict[str, str]

    def render(self, format: str) -> str:
        if format == "text" and format not in self.wholes:
            return self.conclusions[format]
        if format not in self.wholes:
            raise UsageError(f"this answer was pickled, and has no form in {format}")
        return self.wholes[format]

    def conclusion(self, format: str, most: int | None = None) -> tuple[str, bool]:
        text = self.conclusions[format]
        return text[:most], most is None or len(text) <= most

    def working(self, format: str) -> str | None:
        return self.workings[format]


def _texts_data(writer: Writer, has_steps: bool) -> tuple[Any, ...]:
    conclusions = {"text": writer.conclusion("text")[0]}
    if len(conclusions["text"]) <= _display.LONGEST:
        conclusions["html"] = writer.conclusion("html")[0]
    if not has_steps:
        return conclusions, {}, {}
    workings = {format: writer.working(format) for format in ("text", "html")}
    return conclusions, workings, {format: writer.render(format) for format in ("text", "json")}


def _answer_data(answer: Answer) -> tuple[Any, ...]:
    has_steps = answer.steps is not None
    about = (answer.ring, answer.variables, answer.proven, answer.notes, answer.seconds)
    return answer._fields, about, _texts_data(answer._writer, has_steps), has_steps, answer.plot


def _answer(kind: type[Answer]) -> Callable[..., Answer]:
    def restored(fields: Any, about: Any, texts: Any, has_steps: bool, plot: Plot | None) -> Answer:
        ring, variables, proven, notes, seconds = about
        writer = _Texts(*texts)
        return kind(fields, ring, variables, proven, notes, seconds, writer, has_steps, plot)

    return restored


# For each kind: its class, the data of a value, and the value of the data.
_KINDS: dict[str, tuple[type, Callable[[Any], tuple[Any, ...]], Callable[..., object]]] = {
    "ring": (Ring, _ring_data, _ring),
    "polynomial ring": (PolyRing, _poly_ring_data, interned),
    "polynomial": (Poly, _poly_data, _poly),
    "fraction": (
        RationalFunction,
        lambda f: (f.numerator, f.denominator),
        RationalFunction._coprime,
    ),
    "matrix": (Matrix, _matrix_data, _matrix),
    "ideal": (Ideal, lambda i: (i.ring, i.gens, i._certify, i._basis), _ideal),
    "formula": (Formula, lambda formula: (str(formula),), Formula),
    "plot": (Plot, lambda plot: (plot.svg,), Plot),
    "steps": (Steps, lambda s: _texts_data(s._writer, True), lambda *texts: Steps(_Texts(*texts))),
    "reconstruction": (Reconstruction, lambda r: (r.functions, r.probes, r.primes), Reconstruction),
    "answer": (Answer, _answer_data, _answer(Answer)),
    "factorization": (Factorization, _answer_data, _answer(Factorization)),
    "basis": (Basis, _answer_data, _answer(Basis)),
    "roots": (Roots, _answer_data, _answer(Roots)),
    "solutions": (Solutions, _answer_data, _answer(Solutions)),
}


def restore(version: int, kind: str, *data: Any) -> object:
    if version != VERSION or kind not in _KINDS:
        raise InputError(
            f"this pickle holds a {kind} in format {version}, from a later release of alg"
        )
    return _KINDS[kind][2](*data)


def _register(kind: str) -> None:
    cls, data, _ = _KINDS[kind]
    copyreg.pickle(cls, lambda value: (restore, (VERSION, kind, *data(value))))


for _kind in _KINDS:
    _register(_kind)
