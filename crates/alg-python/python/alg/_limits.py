"""Limits on time, size and threads, and the place of jobs, which hold for a block of code."""

from __future__ import annotations

import numbers
import os
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from alg import _native, _progress
from alg._errors import UsageError
from alg._progress import Progress

if TYPE_CHECKING:
    from concurrent.futures import Executor

# The share of the machine's memory at which work is given up, before the system ends the process.
_MEMORY_SHARE = 0.9
_MOST_THREADS = 1024
_MOST = 2**63


def _machine_memory() -> int | None:
    sizes = []
    with suppress(AttributeError, OSError, ValueError):
        sizes.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    with suppress(OSError, ValueError):
        sizes.append(int(Path("/sys/fs/cgroup/memory.max").read_text()))
    return int(_MEMORY_SHARE * min(sizes)) if sizes else None


_native.Limits.start(_machine_memory(), _progress.show)


def count(name: str, value: int | None, least: int = 0, most: int = _MOST) -> int | None:
    """The value of an option that counts something."""
    if value is None:
        return None
    if not isinstance(value, numbers.Integral) or not least <= int(value) <= most:
        raise UsageError(f"{name}= takes an integer from {least} to {most}")
    return int(value)


def _seconds(timeout: float | None) -> float | None:
    if timeout is not None and not (isinstance(timeout, numbers.Real) and float(timeout) >= 0):
        raise UsageError("timeout= takes a number of seconds, not below 0")
    return timeout


def _listener(
    progress: bool | Callable[[Progress], object] | None,
) -> Callable[[float, str, bool], object] | None:
    if callable(progress):
        return lambda *report: progress(Progress(*report))
    if progress is None:
        return None
    return _progress.show if progress else lambda *_: None


def _folder(checkpoint: str | os.PathLike[str] | None) -> str | None:
    if checkpoint is None:
        return None
    if not isinstance(checkpoint, str | os.PathLike):
        raise UsageError("checkpoint= takes the path of a folder")
    return os.fsdecode(checkpoint)


def _engine(executor: Executor | None) -> AbstractContextManager[_native.Engine | None]:
    if executor is None:
        return nullcontext()
    if not callable(getattr(executor, "submit", None)) or hasattr(executor, "get_executor"):
        raise UsageError(
            "executor= takes a concurrent.futures.Executor; that of Dask is client.get_executor()"
        )
    # Few programs get here, and the others are spared its imports.
    from alg._dispatch import dispatching

    return dispatching(executor)


@contextmanager
def limits(
    *,
    timeout: float | None = None,
    max_terms: int | None = None,
    max_bits: int | None = None,
    max_search: int | None = None,
    max_variables: int | None = None,
    max_memory: int | None = None,
    threads: int | None = None,
    progress: bool | Callable[[Progress], object] | None = None,
    executor: Executor | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
) -> Iterator[None]:
    """Set limits for all that alg computes in a block, operators included.

    `timeout` is in seconds for the whole block, and `max_memory` in bytes for the whole process.
    `progress` is False for silence, or a function that takes a `Progress`. Modular methods send
    their images to `executor` as jobs, and keep them in the folder `checkpoint`.

    >>> x, y = alg.PolyRing(alg.ZZ, "x, y").gens
    >>> with alg.limits(max_terms=100):
    ...     (x + y + 1) ** 50
    Traceback (most recent call last):
    alg.LimitError: the result would exceed the limit of 100 terms (see max_terms=)
    """
    with _engine(executor) as engine:
        changed = _native.Limits.current().changed(
            timeout=_seconds(timeout),
            terms=count("max_terms", max_terms),
            bits=count("max_bits", max_bits),
            search=count("max_search", max_search),
            variables=count("max_variables", max_variables),
            memory=count("max_memory", max_memory),
            threads=count("threads", threads, 1, _MOST_THREADS),
            progress=_listener(progress),
            engine=engine,
            checkpoint=_folder(checkpoint),
        )
        token = _native.LIMITS.set(changed)
        try:
            yield
        finally:
            _native.LIMITS.reset(token)
