"""What runs in the workers of an executor.

Other versions of alg call `serve` too, so its name, its first argument and its refusal must stay.
"""

from __future__ import annotations

import os
import pickle
import socket
import threading
from collections import OrderedDict
from typing import Literal, TypeAlias

import alg
from alg import _native
from alg._errors import Error

#: The process, the thread, and the result, or that the problem is missing, or why it is refused.
Reply: TypeAlias = (
    tuple[str, int, Literal["finished"], bytes]
    | tuple[str, int, Literal["missing"], None]
    | tuple[str, int, Literal["refused"], str]
)

# A basis has three problems at a time: its images, its fractions and its checks.
_MOST_PROBLEMS = 4

_problems: OrderedDict[str, _native.Worker] = OrderedDict()
_lock = threading.Lock()


def _loaded(problem_id: str, problem: bytes | None) -> _native.Worker | None:
    """The threads of a process share a problem, and wait while one of them reads it."""
    with _lock:
        if problem_id not in _problems:
            if problem is None:
                return None
            _problems[problem_id] = _native.Worker(problem, pickle.loads)
        _problems.move_to_end(problem_id)
        if len(_problems) > _MOST_PROBLEMS:
            _problems.popitem(last=False)
        return _problems[problem_id]


def serve(version: str, _serial: str, problem_id: str, problem: bytes | None, task: bytes) -> Reply:
    """Run a task. The serial keeps an executor from taking a retry for a call that it has made."""
    process = f"{socket.gethostname()}:{os.getpid()}"
    thread = threading.get_ident()
    if version != alg.__version__:
        reason = f"the worker has alg {alg.__version__}, and the job is from alg {version}"
        return process, thread, "refused", reason
    try:
        worker = _loaded(problem_id, problem)
    except Error as error:
        return process, thread, "refused", str(error)
    if worker is None:
        return process, thread, "missing", None
    with alg.limits(progress=False):
        return process, thread, "finished", worker.run(task)
