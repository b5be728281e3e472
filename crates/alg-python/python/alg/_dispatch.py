"""Jobs on a `concurrent.futures.Executor`.

An executor cannot be told which worker to use. So a problem goes with its first jobs, one for each
worker, and after that only when a worker says that it is missing. That worker is idle, and so is
the likeliest to get the job again. One thread makes all calls of the executor, and has all state.
"""

from __future__ import annotations

import queue
import threading
import time
import uuid
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import alg
from alg import _native
from alg._worker import Reply, serve

# Seconds between two looks for jobs that are no longer wanted.
_POLL = 0.05


def _announced_workers(executor: Any) -> int:
    """`Executor` has no word for this. What is not announced is learnt from the replies."""
    if client := getattr(executor, "_client", None):
        return max(1, sum(client.nthreads().values()))
    return int(getattr(executor, "num_workers", 0) or getattr(executor, "_max_workers", 0) or 1)


@dataclass
class _Problem:
    #: The jobs that will take it along unasked.
    first_sendings: int
    #: The jobs in flight that have it.
    carriers: int = 0
    #: The processes that have said that they lack it.
    lacking: set[str] = field(default_factory=set)
    #: The jobs that those have sent back. They would only be sent back again.
    parked: deque[_native.Job] = field(default_factory=deque)


@dataclass(frozen=True)
class _Flight:
    job: _native.Job
    problem: _Problem
    is_carrier: bool


class _Dispatcher:
    def __init__(self, executor: Executor) -> None:
        self._executor = executor
        self._events: queue.SimpleQueue[_native.Job | Future[Reply] | None] = queue.SimpleQueue()
        self._flights: dict[Future[Reply], _Flight] = {}
        self._problems: dict[str, _Problem] = {}
        self._announced = _announced_workers(executor)
        self._seen: set[tuple[str, int]] = set()
        self.engine = _native.Engine(self._events.put)
        self.engine.set_workers(self._announced)

    def stop(self) -> None:
        self._events.put(None)

    def run(self) -> None:
        next_sweep = 0.0
        while True:
            try:
                event = self._events.get(timeout=_POLL)
            except queue.Empty:
                pass
            else:
                if event is None:
                    break
                if isinstance(event, _native.Job):
                    self._begin(event)
                else:
                    self._end(event)
            if time.monotonic() >= next_sweep:
                self._sweep()
                next_sweep = time.monotonic() + _POLL
        for future in self._flights:
            future.cancel()

    def _sweep(self) -> None:
        for future, flight in self._flights.items():
            if not flight.job.is_wanted:
                future.cancel()

    def _begin(self, job: _native.Job) -> None:
        workers = max(self._announced, len(self._seen))
        problem = self._problems.setdefault(job.problem_id, _Problem(workers))
        is_carrier = problem.first_sendings > 0
        if is_carrier:
            problem.first_sendings -= 1
        self._send(_Flight(job, problem, is_carrier))

    def _send(self, flight: _Flight) -> None:
        job = flight.job
        if not job.is_wanted:
            return
        problem = job.problem() if flight.is_carrier else None
        arguments = alg.__version__, uuid.uuid4().hex, job.problem_id, problem, job.task()
        try:
            future = self._executor.submit(serve, *arguments)
            future.add_done_callback(self._events.put)
        except Exception as error:
            job.refuse(f"the executor takes no more jobs: {_described(error)}")
            return
        if flight.is_carrier:
            flight.problem.carriers += 1
        self._flights[future] = flight

    def _end(self, future: Future[Reply]) -> None:
        flight = self._flights.pop(future)
        if flight.is_carrier:
            flight.problem.carriers -= 1
        try:
            reply = future.result()
        # A worker may end by any exception, such as SystemExit, and none is this thread's own.
        except BaseException as error:
            flight.job.lose(_described(error))
        else:
            self._take(flight, reply)
        self._release(flight.problem)

    def _take(self, flight: _Flight, reply: object) -> None:
        match reply:
            case str(process), int(thread), "finished", bytes(result):
                self._meet(process, thread)
                flight.problem.lacking.discard(process)
                flight.job.finish(result)
            case str(process), int(thread), "missing", None if not flight.is_carrier:
                self._meet(process, thread)
                flight.problem.lacking.add(process)
                flight.problem.parked.append(flight.job)
            case str(process), _, "refused", str(reason):
                flight.job.refuse(f"{process}: {reason}")
            case _:
                flight.job.lose("the executor has returned what no worker of alg does")

    def _meet(self, process: str, thread: int) -> None:
        self._seen.add((process, thread))
        # The jobs for one more find workers that have not replied yet.
        self.engine.set_workers(max(self._announced, len(self._seen) + 1))

    def _release(self, problem: _Problem) -> None:
        while problem.parked and not 0 < len(problem.lacking) <= problem.carriers:
            self._send(_Flight(problem.parked.popleft(), problem, bool(problem.lacking)))


def _described(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}".removesuffix(": ")


@contextmanager
def dispatching(executor: Executor) -> Iterator[_native.Engine]:
    """An engine on an executor. At the end, the jobs that have not begun are cancelled."""
    dispatcher = _Dispatcher(executor)
    thread = threading.Thread(target=dispatcher.run, name="alg-dispatcher", daemon=True)
    thread.start()
    try:
        yield dispatcher.engine
    finally:
        dispatcher.stop()
        thread.join()
