"""A call of an operation of the table: its ring, its variables and its options."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping, Sequence
from contextlib import nullcontext
from functools import reduce
from typing import Any

from alg import _limits, _native
from alg._answer import Answer
from alg._errors import Note, TextError, Unproven, UsageError
from alg._numbers import decimal, integer
from alg._operands import Operands
from alg._options import Limits, Operand
from alg._poly import Poly, RationalFunction
from alg._poly_ring import PolyRing, interned, joined
from alg._results import Reader
from alg._ring import QQ, ZZ, Parts, Ring, as_ring, built, common_base, listed, name_of

_DEFAULT_STEPS = 500
_LIMITS = {"timeout", *Limits.__annotations__} - {"max_steps"}
_NAMES = ("vars", "var", "drop")
_SWITCHES = {s.name for row in _native.operations() for s in row.settings if s.is_switch}


class _Call:
    def __init__(self, name: str, operands: Sequence[object], options: dict[str, Any]) -> None:
        self._name = name
        self._options = options
        most_steps = _limits.count("max_steps", options.pop("max_steps", _DEFAULT_STEPS))
        self._steps = most_steps if options.pop("steps", False) else None
        self._plot = bool(options.pop("plot", False))
        self._operands = self._read(operands)
        self._settings: dict[str, str] = {}
        self._parameters = tuple(map(name_of, listed(options.pop("params", []))))
        self._home, self._base = self._choose_ring()

    def _read(self, operands: Sequence[object]) -> Operands:
        """The values of `at` and `value` have a say in the ring too. They go on as text."""
        at = self._options.get("at", {})
        given = dict(at) if isinstance(at, Mapping) else {}
        value = [self._options["value"]] if "value" in self._options else []
        found = Operands([*operands, *given.values(), *value])
        texts = [each.text()[0] for each in found.values[len(operands) :]]
        del found.values[len(operands) :]
        if value:
            self._options["value"] = texts.pop()
        if given:
            pairs = zip(given, texts, strict=True)
            self._options["at"] = ", ".join(f"{name_of(name)} = ({text})" for name, text in pairs)
        elif "at" in self._options:
            found.has_text = True
        return found

    def _choose_ring(self) -> tuple[PolyRing, Ring | None]:
        """The ring of the operands' variables, and the base unless the operation chooses it."""
        rings = list(self._operands.rings.values())
        named = self._options.pop("ring", None)
        if isinstance(named, PolyRing):
            rings = [named]
            named = named.base
        if named is None:
            inherited = reduce(common_base, (ring.base for ring in rings), ZZ)
            is_free = inherited is ZZ and not self._operands.has_ideal_over_integers
            named = None if is_free else inherited
        elif isinstance(named, Ring) and not named.names and self._operands.has_text:
            # Text may declare a ring, which only the setting overrides.
            self._settings["ring"] = str(named)
        base = self._base_from(named, is_needed=bool(rings))
        over = base if base and str(base) not in ("R", "C") else ZZ
        home = reduce(lambda a, b: joined(a, b, over), rings, interned(over, (), None, ()))
        return home, base

    def _base_from(self, named: Ring | str | None, is_needed: bool) -> Ring | None:
        """With `extend` and `params`. If it is not needed here, these go on as the command's do."""
        extend = self._options.pop("extend", [])
        is_list = isinstance(extend, Iterable) and not isinstance(extend, str)
        moduli = tuple(map(str, extend if is_list else [extend]))
        parameters = self._parameters
        if not is_needed and (named is None or isinstance(named, str)):
            written = {"ring": named, "extend": ", ".join(moduli), "params": ", ".join(parameters)}
            self._settings.update({name: text for name, text in written.items() if text})
            return None
        if not moduli and not parameters:
            return None if named is None else as_ring(named)
        self._settings.pop("ring", None)
        parts = Parts(named) if isinstance(named, str) else as_ring(named or QQ)._parts
        parameters = parts.parameters + tuple(p for p in parameters if p not in parts.parameters)
        return built(parts._replace(parameters=parameters, moduli=parts.moduli + moduli))

    def _written_options(self) -> dict[str, str]:
        settings = dict(self._settings)
        for keyword, value in self._options.items():
            name = keyword.replace("_", "-")
            if name in _SWITCHES:
                settings[name] = ""
            elif isinstance(value, str):
                settings[name] = value
            elif name in _NAMES:
                settings[name] = ", ".join(map(name_of, listed(value)))
            elif name == "primes":
                settings[name] = ",".join(decimal(integer(p, "a prime")) for p in listed(value))  # type: ignore[arg-type]
            else:
                settings[name] = str(value)
        if self._home._named_order:
            settings.setdefault("order", self._home._named_order)
        return settings

    def _run(self, settings: dict[str, str]) -> _native.Answer:
        base = self._base._native if self._base else None
        options = list(settings.items())
        values = self._operands.values
        return _native.call(self._name, values, options, base, self._steps, self._plot)

    def _native_answer(self) -> _native.Answer:
        settings = self._written_options()
        if "vars" in settings or not self._home.names:
            return self._run(settings)
        try:
            return self._run({**settings, "vars": ", ".join(self._home.names)})
        except TextError:
            if not self._operands.has_text:
                raise
        # A text has names that the polynomials beside it lack.
        return self._run(settings)

    def answers(self) -> list[Answer] | Answer:
        """A table of problems has a list of answers."""
        native = self._native_answer()
        home = self._home
        if self._options.get("order") == "lex":
            home = interned(home.base, home.names, "lex", home._symbols)
        is_numeric = not (home.names or self._operands.has_letters or "vars" in self._options)
        kept = self._base._parts.parameters if self._base else self._parameters
        answers = [
            Reader(line, home, kept, is_numeric).answer(self._name, self._steps is not None)
            for line in native.lines() or [native]
        ]
        return answers if native.lines() else answers[0]


def _answers(
    name: str, operands: Sequence[object], keywords: Mapping[str, Any]
) -> list[Answer] | Answer:
    limits = {k: v for k, v in keywords.items() if k in _LIMITS and v is not None}
    options = {
        k: v for k, v in keywords.items() if k not in _LIMITS and v is not None and v is not False
    }
    with _limits.limits(**limits) if limits else nullcontext():
        return _Call(name, operands, options).answers()


def call(name: str, /, *operands: Operand, **options: Any) -> Answer:
    """Run an operation by its name, for an `Answer` even where its function gives a plain value.

    >>> answer = alg.call("rank", [[1, 2], [2, 4]])
    >>> answer.result, answer.proven, answer.ring
    (1, True, Z)
    """
    answer = _answers(name, operands, options)
    if isinstance(answer, list):
        raise UsageError(f"alg.call takes one problem; alg.{name} takes a table of them")
    return answer


def _plain(answer: Answer) -> Any:
    if list(answer.fields) != ["result"] or answer.steps is not None:
        return answer
    for note in answer.notes:
        warnings.warn(note, Note, stacklevel=4)
    if not answer.proven and not isinstance(answer.result, Poly | RationalFunction):
        message = "this rests on random choices and is not proved; certify=True proves it"
        warnings.warn(message, Unproven, stacklevel=4)
    return answer.result


def operate(name: str, operands: Sequence[object], /, **options: Any) -> Any:
    """What the function of an operation returns: a lone result as it is, or else an answer."""
    answers = _answers(name, [operand for operand in operands if operand is not ...], options)
    return list(map(_plain, answers)) if isinstance(answers, list) else _plain(answers)
