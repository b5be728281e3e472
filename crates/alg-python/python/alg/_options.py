"""The types of operands, results and options."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from os import PathLike
from typing import TYPE_CHECKING, Any, Protocol, SupportsIndex, TypeAlias, TypedDict

from alg._poly import Poly, RationalFunction, _Expression
from alg._poly_ring import PolyRing
from alg._progress import Progress
from alg._ring import Ring

if TYPE_CHECKING:
    from concurrent.futures import Executor


class Symbolic(Protocol):
    """A SymPy expression or matrix."""

    @property
    def free_symbols(self) -> Any: ...


class Generated(Protocol):
    """An `Ideal`."""

    @property
    def gens(self) -> tuple[Poly, ...]: ...


#: An element of a ring of coefficients.
Scalar: TypeAlias = int | Fraction | Poly
#: An exact value.
Entry: TypeAlias = int | Fraction | Poly | RationalFunction
#: What stands for one such value.
Expression: TypeAlias = str | SupportsIndex | Fraction | _Expression | Symbolic
#: What an operation takes. A path is that of a file in any format that the command reads.
Operand: TypeAlias = Expression | PathLike[str] | Generated | Iterable["Operand"]
Variable: TypeAlias = str | Poly | Symbolic
Variables: TypeAlias = Variable | Iterable[Variable]
Values: TypeAlias = str | Mapping[Any, Expression]


class Limits(TypedDict, total=False):
    """The keywords of `alg.limits` but `timeout`, and the most steps of a working."""

    max_terms: int
    max_bits: int
    max_search: int
    max_variables: int
    max_memory: int
    max_steps: int
    threads: int
    progress: bool | Callable[[Progress], object]
    executor: Executor | None
    checkpoint: str | PathLike[str] | None


class Options(Limits, total=False):
    """The keywords that every operation takes, but for `method` and `steps`."""

    ring: Ring | PolyRing | str | None
    extend: Expression | Iterable[Expression] | None
    params: Variables | None
    vars: Variables | None
    order: str | None
    primes: Iterable[int] | None
    certify: bool
    timeout: float | None
