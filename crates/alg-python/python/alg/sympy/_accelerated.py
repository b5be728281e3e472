"""Putting the hooks into SymPy, and taking them out again."""

from __future__ import annotations

import functools
import inspect
import os
import pkgutil
import threading
from collections import Counter
from collections.abc import Callable
from contextlib import ContextDecorator
from typing import NamedTuple

import sympy

from alg._errors import Error
from alg._trees import KNOWN_RELEASES, is_known_release
from alg.sympy._algebra import is_left_to_sympy
from alg.sympy._hooks import HOOKS, Hook


class UnknownSymPy(Error, RuntimeError):
    """The installed SymPy is not built as `accelerated` expects."""


class _Binding(NamedTuple):
    owner: object
    name: str
    original: Callable[..., object]
    hooked: Callable[..., object]


class _State:
    def __init__(self) -> None:
        self.lock = threading.RLock()
        # The blocks that are open, on all threads.
        self.depth = 0


_state = _State()
# The calls that each hook has answered.
answered: Counter[str] = Counter()

if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=lambda: setattr(_state, "lock", threading.RLock()))


def _hooked(hook: Hook, original: Callable[..., object]) -> Callable[..., object]:
    # Our parameters need not have SymPy's names, but for the options.
    positional = {"f", "F", "g", "u", "K", "ring", "rep"}

    @functools.wraps(original)
    def hooked(*arguments: object, **keywords: object) -> object:
        # A module that was imported within a block keeps this function for ever.
        if _state.depth and keywords.keys().isdisjoint(positional):
            try:
                found = hook.replacement(*arguments, **keywords)
            except Exception as error:
                if not is_left_to_sympy(error):
                    raise
            else:
                answered[hook.name] += 1
                return found
        return original(*arguments, **keywords)

    return hooked


def _binding(hook: Hook, place: str) -> _Binding:
    owner = pkgutil.resolve_name(f"sympy.{place}")
    original = getattr(owner, hook.name, None)
    is_known = callable(original) and [*inspect.signature(original).parameters] == (
        hook.parameters.split()
    )
    if original is None or not is_known:
        raise UnknownSymPy(f"sympy.{place}.{hook.name} is not the function that alg knows")
    return _Binding(owner, hook.name, original, _hooked(hook, original))


@functools.cache
def _bindings() -> list[_Binding]:
    if not is_known_release():
        raise UnknownSymPy(
            f"alg knows the internals of SymPy {', '.join(KNOWN_RELEASES)}, "
            f"but this is {sympy.__version__}"
        )
    return [_binding(hook, place) for hook in HOOKS for place in hook.owners]


def is_recognised() -> bool:
    try:
        return bool(_bindings())
    except UnknownSymPy:
        return False


class accelerated(ContextDecorator):
    """Within this block, or a function that it decorates, SymPy's own algorithms run on alg.

    These are expansion, gcds, factoring, resultants and Groebner bases, so `cancel`, `simplify`,
    `solve` and `integrate` gain too. It holds for all threads, and nests. It raises `UnknownSymPy`,
    and changes nothing, with a release of SymPy whose internals alg does not know.

    >>> import sympy
    >>> from sympy.abc import x, y
    >>> with alg.sympy.accelerated():
    ...     sympy.simplify((x**2 - y**2) / (x - y))
    x + y
    """

    def __enter__(self) -> None:
        bindings = _bindings()
        with _state.lock:
            if _state.depth == 0:
                for owner, name, _, hooked in bindings:
                    setattr(owner, name, hooked)
            _state.depth += 1

    def __exit__(self, *_: object) -> None:
        with _state.lock:
            _state.depth -= 1
            if _state.depth == 0:
                for owner, name, original, _hook in _bindings():
                    setattr(owner, name, original)
