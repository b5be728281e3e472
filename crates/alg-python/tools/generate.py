"""Writes `alg/_operations.py` from the table of operations: `cargo xtask python generate`."""

from __future__ import annotations

import re
import shlex
import textwrap
import warnings
from pathlib import Path

import alg
from alg import _native
from alg._errors import with_keywords
from alg._results import kind_of

TARGET = Path(__file__).parents[1] / "python/alg/_operations.py"
HEAD = '''"""The operations. Written by `cargo xtask python generate`; do not edit."""

# ruff: noqa: E501, RUF022
# fmt: off
from __future__ import annotations

from collections.abc import Iterable
from types import EllipsisType
from typing import TYPE_CHECKING, Any, Literal, overload

from alg._answer import Answer, Basis, Factorization, Roots, Solutions
from alg._call import operate
from alg._matrix import Matrix
from alg._options import Entry, Expression, Limits, Operand, Options, Values, Variable, Variables
from alg._poly_ring import PolyRing
from alg._ring import Ring

if TYPE_CHECKING:
    from typing_extensions import Unpack
'''
GENERAL = ("ring", "extend", "params", "vars", "order", "primes", "certify", "timeout")
TYPES = {
    "ring": "Ring | PolyRing | str",
    "extend": "Expression | Iterable[Expression]",
    "params": "Variables",
    "vars": "Variables",
    "drop": "Variables",
    "var": "Variable",
    "primes": "Iterable[int]",
    "at": "Values",
    "value": "Expression",
    "digits": "int",
}
# The type of a lone result, where it is no `Entry`.
RESULTS = {
    "bool": "coprime irreducible is-groebner member radical-member ideal-equal subideal",
    "int": "rank",
    "list[Entry]": "vieta smith",
    "Matrix": "sylvester rref inverse kernel eigenvectors berlekamp",
}
# These have `result` among their keys, but never alone.
NEVER_PLAIN = ("crt", "linsolve")
# The operands of the usages that do not list theirs one by one.
OPERANDS = {
    "F G...": ["f", "*others"],
    "F G1 G2...": ["f", "*others"],
    "G...": ["*generators"],
    "X1 Y1 X2 Y2...": ["*pairs"],
    "R1 M1 R2 M2...": ["*pairs"],
    "F [G] | A": ["f", "g?"],
    "F G | E": ["f", "g?"],
}


def function_name(row: _native.Operation) -> str:
    return row.name.replace("-", "_")


def operands(row: _native.Operation) -> list[str]:
    """A text or a list may hold several operands, so only the first is required."""
    first, *others = row.usage.lower().split()
    return OPERANDS.get(row.usage) or [first, *(f"{name}?" for name in others)]


def positional(row: _native.Operation) -> list[str]:
    names = operands(row)
    fixed = [
        f"{name[:-1]}: Operand | EllipsisType = ..." if name.endswith("?") else f"{name}: Operand"
        for name in names
        if not name.startswith("*")
    ]
    rest = f"{names[-1]}: Operand" if names[-1].startswith("*") else "*"
    return [*fixed, "/", rest] if fixed else [rest]


def keywords(row: _native.Operation) -> dict[str, str]:
    """The declaration of each keyword, by its name."""
    found = {}
    for setting in sorted(row.settings, key=lambda setting: setting.name in GENERAL):
        name = setting.name.replace("-", "_")
        choices = ", ".join(f'"{choice}"' for choice in setting.choices)
        kind = f"Literal[{choices}]" if choices else TYPES.get(name, "str")
        if setting.is_switch:
            found[name] = f"{name}: bool = False"
        else:
            found[name] = f"{name}: {kind}" + ("" if setting.is_required else " | None = None")
    if row.draws:
        found["plot"] = "plot: bool = False"
    return {**found, "steps": "steps: bool = False", "timeout": "timeout: float | None = None"}


def plain_type(row: _native.Operation) -> str | None:
    if row.keys[0] != "result" or row.name in NEVER_PLAIN:
        return None
    return next((kind for kind, names in RESULTS.items() if row.name in names.split()), "Entry")


def filled(opening: str, parts: list[str], closing: str, indent: str) -> str:
    lines = [opening]
    for part in parts:
        if lines[-1] is opening or len(lines[-1]) + len(part) > 96:
            lines.append(indent + "    " + part + ",")
        else:
            lines[-1] += f" {part},"
    return "\n".join([*lines, indent + closing])


def overloads(row: _native.Operation, plain: str) -> list[str]:
    """A plain value without working or certificate, and an answer with one."""
    own = {k: v for k, v in keywords(row).items() if k not in GENERAL}
    flags = [name for name in ("certificate", "steps") if name in own]
    variants: list[tuple[dict[str, str], str]]
    variants = [({flag: f"{flag}: Literal[False] = False" for flag in flags}, plain)]
    variants += [({flag: f"{flag}: Literal[True]"}, "Answer") for flag in flags]
    variants.append(({}, f"{plain} | Answer"))
    return [
        "@overload\n"
        + filled(
            f"def {function_name(row)}(",
            [*positional(row), *{**own, **changed}.values(), "**options: Unpack[Options]"],
            f") -> {returned}: ...",
            "",
        )
        for changed, returned in variants
    ]


def arguments(row: _native.Operation) -> tuple[list[object], dict[str, object]]:
    """The operands and keywords of the command's example."""
    switches = {setting.name for setting in row.settings if setting.is_switch}
    words = shlex.split(row.example)
    values: list[object] = []
    options: dict[str, object] = {}
    while words:
        word = words.pop(0)
        if not word.startswith("--"):
            values.append(literal(word))
        elif word != "--steps":
            options[word[2:].replace("-", "_")] = word[2:] in switches or literal(words.pop(0))
    return values, options


def example(row: _native.Operation) -> str:
    """The command's example as a call, with what it shows."""
    values, options = arguments(row)
    written = [*map(repr, values), *(f"{key}={value!r}" for key, value in options.items())]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        shown = repr(alg._call.operate(row.name, values, **options))
    shown = re.sub(r"(?m)^$", "<BLANKLINE>", shown)
    return f">>> alg.{function_name(row)}({', '.join(written)})\n{shown}".replace("'", '"')


def literal(word: str) -> object:
    return int(word) if re.fullmatch(r"-?\d+", word) else word


def docstring(row: _native.Operation) -> str:
    plain = plain_type(row)
    keys = ", ".join(f"`{key}`" for key in row.keys)
    gives = f"With `steps=True` it gives an `Answer`: {keys}." if plain else f"It gives {keys}."
    own = [
        f"{setting.name.replace('-', '_')}: {re.sub(r'^[a-z, ]+: ', '', setting.about)}"
        for setting in row.settings
        if setting.name not in (*GENERAL, "method")
    ]
    paragraphs = [
        f"{with_keywords(row.about)}.",
        textwrap.fill(f"The operands are {row.usage}. {gives}", 96),
        "\n".join(own),
        example(row),
    ]
    return textwrap.indent('"""' + "\n\n".join(filter(None, paragraphs)) + '\n"""', "    ")


def function(row: _native.Operation) -> str:
    plain = plain_type(row)
    answer = "Solutions" if row.name == "solve" else kind_of(row.keys).__name__
    declared = keywords(row)
    parameters = [*positional(row), *declared.values(), "**limits: Unpack[Limits]"]
    head = filled(
        f"def {function_name(row)}(", parameters, f") -> {'Any' if plain else answer}:", ""
    )
    given = ", ".join(name.rstrip("?") for name in operands(row))
    passed = [f'"{row.name}"', f"[{given}]", *(f"{k}={k}" for k in declared), "**limits"]
    call = filled(f"    answer: {'Any' if plain else answer} = operate(", passed, ")", "    ")
    before = overloads(row, plain) if plain else []
    return "\n".join([*before, head, docstring(row), call, "    return answer"])


def module() -> str:
    rows = _native.operations()
    # A star import must not hide Python's own `eval`.
    names = [f'"{function_name(row)}"' for row in rows if row.name != "eval"]
    listing = filled("__all__ = [", names, "]", "")
    return "\n\n\n".join([f"{HEAD}\n{listing}", *map(function, rows)]) + "\n"


if __name__ == "__main__":
    TARGET.write_text(module(), encoding="utf-8")
