"""From a native answer to Python's values."""

from __future__ import annotations

import re
from typing import Any

import alg
from alg import _native
from alg._answer import Answer, Basis, Factorization, Plot, Roots, Solutions
from alg._errors import with_keywords
from alg._formula import Formula
from alg._matrix import Matrix
from alg._native import Kind
from alg._poly import Poly
from alg._poly_ring import PolyRing, interned
from alg._ring import QQ, ZZ, Ring, built, wrapped

# The fields whose members are tuples.
_OF_TUPLES = ("factors", "roots", "terms", "solutions", "equations", "kernel_entries")


def kind_of(keys: list[str]) -> type[Answer]:
    """The class of the answers that have these keys."""
    if "factors" in keys:
        return Factorization
    if "roots" in keys:
        return Roots
    return Basis if keys == ["basis"] else Answer


class Reader:
    """Reads one answer. `home` has the variables of the operands, and `kept` their parameters."""

    def __init__(
        self, native: _native.Answer, home: PolyRing, kept: tuple[str, ...], is_numeric: bool
    ) -> None:
        self._native = native
        self._home = home
        self._is_numeric = is_numeric
        self._ring = wrapped(native.ring)
        self._is_rounded = str(self._ring) in ("R", "C")
        self._base = QQ if self._is_rounded else self._ring
        self._variables = tuple(native.variables)
        # An operation may have made parameters of variables. They become variables again.
        parts = self._base._parts
        self._borrowed = tuple(name for name in parts.parameters if name not in kept)
        in_moduli = re.findall(r"\w+", " ".join(parts.moduli))
        if self._borrowed and set(self._borrowed).isdisjoint(in_moduli):
            self._base = built(parts._replace(parameters=kept))
        else:
            self._borrowed = ()

    def answer(self, name: str, has_steps: bool) -> Answer:
        native = self._native
        fields = {key: self._field(key, value) for key, value in native.fields()}
        kind = Solutions if name == "solve" else kind_of(list(fields))
        notes = [with_keywords(note) for note in native.notes]
        plot = None if native.picture is None else Plot(native.picture)
        return kind(
            fields,
            self._ring,
            self._variables,
            native.proven,
            notes,
            native.seconds,
            native,
            has_steps,
            plot,
        )

    def _field(self, key: str, value: _native.Value) -> Any:
        found = self._value(value, is_factor=key == "factors")
        if key == "unit" and isinstance(found, Poly):
            return found._as_scalar()
        return [tuple(member) for member in found] if key in _OF_TUPLES else found

    def _value(self, value: _native.Value, is_factor: bool = False) -> Any:
        kind = value.kind
        if kind == Kind.LIST:
            return [self._value(member, is_factor) for member in value.members()]
        if kind == Kind.MATRIX:
            return self._matrix(value.members())
        if kind == Kind.COUNT:
            return value.number()
        if kind == Kind.TRUTH:
            return value.truth()
        if kind == Kind.WORD:
            return value.text()[0]
        if kind == Kind.NOTHING:
            return None
        if kind == Kind.NUMBER or (is_factor and self._is_rounded):
            return Formula(value.text()[0])
        entry = self._entry(value)
        is_scalar = kind == Kind.ELEMENT or self._is_numeric
        return entry._as_scalar() if is_scalar and isinstance(entry, Poly) else entry

    def _entry(self, value: _native.Value) -> alg.Entry:
        base = self._base
        is_integral = value.is_over_integers
        if value.kind == Kind.ELEMENT and (is_integral or base is ZZ or base is QQ):
            number = value.number()
            if number is not None:
                return number
        if self._borrowed or value.kind == Kind.FRACTION:
            return self._quotient(value)
        if value.kind == Kind.ELEMENT:
            return interned(QQ if base is ZZ else base, (), None, ())._read(value)
        own = value.sparse_ring()
        if own is None:
            return self._polynomials(base, self._names(value))._read(value)
        # A Hilbert series is over Z whatever the ring, which need not hold it.
        base = ZZ if is_integral and base is not QQ else base
        return self._polynomials(base, tuple(own[0]), own[1])._read(value)

    def _quotient(self, value: _native.Value) -> alg.Entry:
        ring = self._polynomials(self._base, self._names(value))
        return ring._read_fraction(value)._simplest()

    def _names(self, value: _native.Value) -> tuple[str, ...]:
        """A new variable, as that of a characteristic polynomial, is the greatest."""
        usual = self._variables + self._borrowed
        if set(usual) == set(self._home.names):
            usual = self._home.names
        new = (n for n in value.names() if n not in usual and n not in self._base.names)
        return tuple(name for name in new if not name.startswith("sqrt(")) + usual

    def _polynomials(self, base: Ring, names: tuple[str, ...], order: str = "") -> PolyRing:
        home = self._home
        if order:
            named = None if order == "lex" and home._named_order != "lex" else order
        else:
            named = home._named_order if names == home.names else None
        symbols = tuple(symbol for symbol in home._symbols if str(symbol) in names)
        return interned(base, names, named, symbols)

    def _matrix(self, rows: list[_native.Value]) -> Matrix:
        numbers = [row.numbers() for row in rows]
        if all(row is not None for row in numbers):
            return Matrix._of(interned(self._base, (), None, ()), filter(None, numbers))
        return Matrix([self._value(row) for row in rows])
