"""The line that shows how far a long computation has come."""

import sys
import threading
from typing import Any, NamedTuple


class Progress(NamedTuple):
    """A report on a long computation. The last one has `is_over`."""

    seconds: float
    stage: str
    is_over: bool


class _Shown(threading.local):
    """What this thread has on the screen."""

    output: Any = None
    width = 0


_shown = _Shown()


def show(seconds: float, stage: str, is_over: bool) -> None:
    """Write to a notebook or a terminal, and nowhere else."""
    line = "" if is_over else f"{seconds:.1f} s: {stage}"
    if _is_in_notebook():
        _show_in_notebook(line)
    elif sys.stderr is not None and sys.stderr.isatty():
        print(f"\r{line:<{_shown.width}}\r", end="", file=sys.stderr, flush=True)
        _shown.width = len(line)


def _is_in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


def _show_in_notebook(line: str) -> None:
    from IPython.display import display

    bundle = {"text/plain": line}
    if _shown.output is None:
        _shown.output = display(bundle, raw=True, display_id=True)
    else:
        _shown.output.update(bundle, raw=True)
    if not line:
        _shown.output = None
