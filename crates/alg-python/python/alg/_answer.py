"""What an operation gives back, where that is more than one plain value."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from types import MappingProxyType
from typing import Any, Literal, Protocol, TypeAlias, TypeVar, overload

import alg
from alg import _display
from alg._errors import InputError, UsageError
from alg._formula import Formula
from alg._poly import Poly
from alg._ring import Ring
from alg._trees import Expr

Format: TypeAlias = Literal["text", "json", "latex", "latex-document", "html", "msolve"]
T = TypeVar("T")

_DOUBT = "this answer rests on random choices and is not proved; certify=True proves it"
# The characters of a working that are typeset.
_LONGEST_WORKING = 100_000


class Writer(Protocol):
    """What writes an answer: the native one, or the texts that a pickle has kept."""

    def render(self, format: str) -> str: ...
    def conclusion(self, format: str, most: int | None = None) -> tuple[str, bool]: ...
    def working(self, format: str) -> str | None: ...


@dataclass(frozen=True)
class Plot:
    """A picture, which a notebook shows."""

    svg: str

    def save(self, path: str | Path) -> None:
        """Write it to a file of SVG."""
        Path(path).write_text(self.svg, encoding="utf-8")

    def __repr__(self) -> str:
        return "<a picture in SVG>"

    def _repr_svg_(self) -> str:
        return self.svg


class Steps(Sequence[Mapping[str, Any]]):
    """The working. It prints as a textbook has it, and each step is a dictionary of texts."""

    def __init__(self, writer: Writer) -> None:
        self._writer = writer

    @cached_property
    def _steps(self) -> list[dict[str, Any]]:
        return list(json.loads(self._writer.render("json"), parse_int=_count)["steps"])

    @overload
    def __getitem__(self, index: int) -> Mapping[str, Any]: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Mapping[str, Any]]: ...
    def __getitem__(self, index: int | slice) -> Mapping[str, Any] | Sequence[Mapping[str, Any]]:
        return self._steps[index]

    def __len__(self) -> int:
        return len(self._steps)

    def __str__(self) -> str:
        return (self._writer.working("text") or "").rstrip("\n")

    def __repr__(self) -> str:
        whole = str(self)
        return whole if len(whole) <= _LONGEST_WORKING else whole[:_LONGEST_WORKING] + " ..."

    def _html(self) -> str:
        if len(str(self)) > _LONGEST_WORKING:
            return _display.verbatim(repr(self))
        return self._writer.working("html") or ""

    def _repr_html_(self) -> str:
        return _display.block(self._html())


def _count(digits: str) -> alg.Scalar:
    return alg.ZZ(digits)


class Answer:
    """Named values, each an attribute, with the ring that they lie over and how they were found.

    The names are the keys of the command's JSON. Unpacking gives the values in their order.

    >>> answer = alg.xgcd(240, 46)
    >>> answer.gcd, answer.cofactors, answer.proven
    (2, [-9, 47], True)
    >>> gcd, (u, v) = answer
    """

    def __init__(
        self,
        fields: dict[str, Any],
        ring: Ring,
        variables: Sequence[str],
        proven: bool,
        notes: Sequence[str],
        seconds: float,
        writer: Writer,
        has_steps: bool,
        plot: Plot | None,
    ) -> None:
        self._fields = fields
        self._writer = writer
        #: The ring of the coefficients.
        self.ring = ring
        #: The names of the variables, greatest first.
        self.variables = tuple(variables)
        #: Whether the computation and all its operands are proved.
        self.proven = proven
        #: The choices that were made in reading, and hints.
        self.notes = tuple(notes)
        #: The time of the computation, without that of reading.
        self.seconds = seconds
        #: The working, with `steps=True`.
        self.steps = Steps(writer) if has_steps else None
        #: The picture, with `plot=True`.
        self.plot = plot

    @property
    def fields(self) -> Mapping[str, Any]:
        """The values by their names."""
        return MappingProxyType(self._fields)

    def render(self, format: Format = "text") -> str:
        """The whole answer with its working, as the command's `--format` writes it."""
        return self._writer.render(format)

    def __getattr__(self, name: str) -> Any:
        fields = self.__dict__.get("_fields", {})
        if name not in fields:
            raise AttributeError(f"this answer has no {name!r}; it has {', '.join(fields)}")
        return fields[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._fields]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._fields.values())

    def __bool__(self) -> bool:
        """That of the result, so that a question may be asked with its working."""
        return bool(self._fields.get("result", True))

    def __eq__(self, other: object) -> bool:
        return self._fields == other._fields if isinstance(other, Answer) else NotImplemented

    def __hash__(self) -> int:
        return hash(_frozen(list(self._fields.values())))

    def __str__(self) -> str:
        return self._writer.conclusion("text")[0].rstrip("\n")

    def __repr__(self) -> str:
        start, is_whole = self._writer.conclusion("text", _display.LONGEST)
        conclusion = start.rstrip("\n") if is_whole else f"{start} ..."
        return conclusion if self.steps is None else f"{self.steps!r}\n\n{conclusion}"

    def _repr_html_(self) -> str:
        start, is_whole = self._writer.conclusion("text", _display.LONGEST)
        parts = [] if self.steps is None else [self.steps._html(), "<hr>"]
        if is_whole:
            parts.append(self._writer.conclusion("html")[0])
        else:
            parts.append(_display.verbatim(f"{start} ..."))
        parts += map(_display.note, self.notes + (() if self.proven else (_DOUBT,)))
        return _display.block("".join(parts) + (self.plot.svg if self.plot else ""))


def _frozen(value: object) -> object:
    return tuple(map(_frozen, value)) if isinstance(value, list | tuple) else value


class Factorization(Answer):
    """A `unit` times powers of `factors`. Those of a denominator have negative multiplicities.

    >>> found = alg.factor("2x^2 - 2")
    >>> found.unit, found.factors
    (2, [(x - 1, 1), (x + 1, 1)])
    """

    @property
    def unit(self) -> alg.Scalar:
        """The constant in front. Over Z it has the content."""
        unit: alg.Scalar = self._fields["unit"]
        return unit

    @property
    def factors(self) -> list[tuple[Poly, int]]:
        """Each factor with its multiplicity. Over R and C a factor is a `Formula`."""
        return list(self._fields["factors"])

    def expand(self) -> alg.Entry:
        """The product."""
        product: Any = self.unit
        for factor, multiplicity in self.factors:
            if isinstance(factor, Formula):
                raise UsageError("factors with rounded coefficients have no exact product")
            product = product * factor**multiplicity
        result: alg.Entry = product
        return result

    def _sympy_(self) -> Expr:
        import sympy

        powers = [sympy.sympify(factor) ** k for factor, k in self.factors]
        return sympy.core.mul._keep_coeff(sympy.sympify(self.unit), sympy.Mul(*powers))


class _Listing(Answer, Sequence[T]):
    """An answer that is above all a list."""

    def _members(self) -> Sequence[T]:
        raise NotImplementedError

    @overload
    def __getitem__(self, index: int) -> T: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[T]: ...
    def __getitem__(self, index: int | slice) -> T | Sequence[T]:
        return self._members()[index]

    def __len__(self) -> int:
        return len(self._members())

    def __iter__(self) -> Iterator[T]:
        return iter(self._members())

    def __bool__(self) -> bool:
        return len(self) > 0

    def __eq__(self, other: object) -> bool:
        return list(self) == other if isinstance(other, list) else super().__eq__(other)

    __hash__ = Answer.__hash__


class Basis(_Listing[Poly]):
    """The polynomials of a Groebner basis, as a sequence.

    >>> list(alg.groebner(["x*y - 1", "y^2 - 1"], order="lex"))
    [y^2 - 1, x - y]
    """

    def _members(self) -> Sequence[Poly]:
        basis: list[Poly] = self._fields["basis"]
        return basis


class Roots(_Listing[tuple["alg.Entry | Formula", int]]):
    """Roots with their multiplicities, as a sequence.

    >>> dict(alg.roots("x^3 - x^2"))
    {0: 2, 1: 1}
    """

    def _members(self) -> Sequence[tuple[alg.Entry | Formula, int]]:
        roots: list[tuple[alg.Entry | Formula, int]] = self._fields["roots"]
        return roots


class Solutions(_Listing[dict[str, "alg.Entry | Formula"]]):
    """The points of a system, as a sequence of dictionaries.

    If there are too many to list, it has only `dimension`, `free` and perhaps `equations`.

    >>> list(alg.solve("x^2 = 1", "y = 2x"))
    [{'x': -1, 'y': -2}, {'x': 1, 'y': 2}]
    """

    @cached_property
    def _points(self) -> list[dict[str, alg.Entry | Formula]]:
        return [dict(zip(self.variables, point, strict=True)) for point in self.solutions]

    def _members(self) -> Sequence[dict[str, alg.Entry | Formula]]:
        if "solutions" not in self._fields:
            raise InputError(
                f"the solutions have dimension {self.dimension}, and cannot be listed; see `free`"
            )
        return self._points

    def __bool__(self) -> bool:
        return "solutions" not in self._fields or len(self) > 0
