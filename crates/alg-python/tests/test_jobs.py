"""Executors and checkpoints: on threads that can be watched, and on Dask and MPI."""

import logging
import os
import random
import signal
import subprocess
import sys
import threading
import warnings
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from pathlib import Path

import distributed
import pytest

import alg
from alg import _worker

SYSTEM = [
    "(x + 2*y + 3*z + 1)^3 + 7^40*x^2",
    "(5*x - y + z - 2)^3 + y^2 + 3^50",
    "(x - 7*z + 3)^3 + 11^30*y",
]


def matrix(order, bits=2000):
    dice = random.Random(order)
    return [[dice.getrandbits(bits) for _ in range(order)] for _ in range(order)]


def quotient(point, p):
    s, t = point
    return (s**3 + 10**30 * t) * pow(s + t**2 + 5, -1, p)


class Watched(Executor):
    """Keeps the arguments of each job, and lets `meddle` change the call."""

    def __init__(self, inner, meddle=None):
        self.inner = inner
        self.meddle = meddle
        self.calls = []

    def submit(self, function, /, *arguments):
        self.calls.append(arguments)
        if self.meddle:
            return self.inner.submit(self.meddle, len(self.calls), function, *arguments)
        return self.inner.submit(function, *arguments)

    def sendings(self):
        return sum(problem is not None for _, _, _, problem, _ in self.calls)


@pytest.fixture
def threads():
    _worker._problems.clear()
    with ThreadPoolExecutor(3) as pool:
        yield pool


def test_every_way_in_takes_an_executor(threads):
    a = alg.Matrix(matrix(12))
    for compute in [
        lambda **where: alg.det(a, **where),
        lambda **where: list(alg.groebner(SYSTEM, **where)),
        lambda **where: str(alg.solve(SYSTEM, ring="R", digits=5, **where)),
        lambda **where: alg.reconstruct(quotient, "s, t", **where),
    ]:
        watched = Watched(threads)
        assert compute(executor=watched) == compute()
        assert watched.calls
    watched = Watched(threads)
    with alg.limits(executor=watched):
        determinant = a.det()
    assert watched.calls and determinant == a.det()


def test_a_problem_is_sent_again_only_to_a_worker_that_lacks_it(threads):
    def forgetful(number, function, *arguments):
        if number == 4:
            _worker._problems.clear()
        return function(*arguments)

    a = matrix(20)
    expected = alg.det(a)
    for meddle, sendings in [(None, 1), (forgetful, 2)]:
        with ThreadPoolExecutor(1) as pool:
            watched = Watched(pool, meddle)
            assert alg.det(a, executor=watched) == expected
        assert len(watched.calls) > 4 and watched.sendings() == sendings


def test_a_job_that_fails_or_is_altered_is_done_again(threads):
    def fails(number, function, *arguments):
        if number == 2:
            raise OSError("the node is gone")
        return function(*arguments)

    def alters(number, function, *arguments):
        *head, result = function(*arguments)
        return (*head, b"?" + result[1:] if number == 1 else result)

    def garbles(number, function, *arguments):
        return 42 if number == 2 else function(*arguments)

    a = matrix(12)
    for meddle, reason in [
        (fails, "the node is gone"),
        (alters, "damaged"),
        (garbles, "no worker"),
    ]:
        with pytest.warns(alg.Note, match=reason):
            assert alg.det(a, executor=Watched(threads, meddle)) == alg.det(a)


def test_a_worker_of_another_version_is_refused_by_name(threads):
    def newer(_, function, version, *arguments):
        return function("99.1.0", *arguments)

    with pytest.raises(alg.LimitError, match=f"{os.getpid()}: .* {alg.__version__}, .* 99.1.0"):
        alg.det(matrix(12), executor=Watched(threads, newer))


def test_jobs_that_are_not_needed_are_cancelled():
    class Stalling(Executor):
        _max_workers = 4

        def __init__(self):
            self.futures = []

        def submit(self, function, /, *arguments):
            self.futures.append(Future())
            if len(self.futures) == 1:
                self.futures[0].set_result(function(*arguments))
            return self.futures[-1]

    executor = Stalling()
    # One prime shows that they are coprime.
    assert (
        alg.gcd("x^300 + 10^40*x + 1", "x^299 + 3", method="small-primes", executor=executor) == 1
    )
    assert len(executor.futures) > 1 and all(each.cancelled() for each in executor.futures[1:])

    executor = Stalling()
    with pytest.raises(alg.Timeout):
        alg.det(matrix(12), executor=executor, timeout=0.3)
    assert len(executor.futures) > 1 and all(each.cancelled() for each in executor.futures[1:])
    assert "alg-dispatcher" not in [thread.name for thread in threading.enumerate()]


def test_what_cannot_serve_is_refused(threads, tmp_path):
    with pytest.raises(alg.UsageError, match="executor="):
        alg.det(matrix(12), executor=4)
    with pytest.raises(alg.UsageError, match="checkpoint="):
        alg.det(matrix(12), checkpoint=True)
    (tmp_path / "file").touch()
    for folder in [tmp_path / "file", ""]:
        with pytest.raises(alg.InputError, match="cannot keep a checkpoint"):
            alg.det(matrix(12), checkpoint=folder)
    with pytest.raises(alg.UsageError, match="cannot be sent to workers"):
        lock = threading.Lock()
        alg.reconstruct(lambda point, p: lock and 1, "s", executor=threads)
    threads.shutdown()
    with pytest.raises(alg.LimitError, match="takes no more jobs"):
        alg.det(matrix(12), executor=threads)


def test_the_exception_of_a_black_box_in_a_worker_is_raised_here(threads):
    with pytest.raises(KeyError, match="no such table"):
        alg.reconstruct(lambda point, p: {}["no such table"], "s", executor=threads)


def test_a_checkpoint_knows_a_black_box_by_its_values(tmp_path, caplog):
    calls = []

    def reconstruct(shift):
        def function(point, p):
            calls.append(point)
            return quotient(point, p) + shift

        calls.clear()
        return alg.reconstruct(function, "s, t", checkpoint=tmp_path).functions[0]

    first = reconstruct(0)
    all_calls = len(calls)
    with caplog.at_level(logging.INFO, "alg"):
        assert reconstruct(0) == first
    assert len(calls) < all_calls / 4 and "resuming with" in caplog.text
    assert reconstruct(1) == first + 1


def test_a_torn_record_is_done_again_with_a_note(tmp_path, threads):
    expected = alg.det(matrix(12), checkpoint=tmp_path, executor=threads)
    record = next(tmp_path.glob("*/*.record"))
    record.write_bytes(record.read_bytes()[:-1])
    with pytest.warns(alg.Note, match="is damaged"):
        assert alg.det(matrix(12), checkpoint=tmp_path) == expected


def dying_once(marker):
    """A way to run jobs, by which the worker of the fourth is killed."""

    def run(number, function, *arguments):
        if number == 4 and not os.path.exists(marker):
            Path(marker).touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return function(*arguments)

    return run


@pytest.mark.parametrize("retries", [0, 3])
def test_a_dask_cluster_with_a_worker_killed_in_mid_run(tmp_path, retries):
    """With no retries of Dask's own, the job comes back to us."""
    a = matrix(20)
    cluster = distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        local_directory=tmp_path,
        scheduler_kwargs={"allowed_failures": retries, "dashboard_address": "127.0.0.1:0"},
        silence_logs=logging.CRITICAL,
    )
    with cluster, distributed.Client(cluster) as client:
        watched = Watched(client.get_executor(), dying_once(str(tmp_path / "killed")))
        with warnings.catch_warnings(record=True) as notes:
            warnings.simplefilter("always", alg.Note)
            assert alg.det(a, executor=watched, checkpoint=tmp_path / "run") == alg.det(a)
        assert (tmp_path / "killed").exists()
        assert any("KilledWorker" in str(note.message) for note in notes) == (retries == 0)
        assert list(alg.groebner(SYSTEM, executor=client.get_executor())) == list(
            alg.groebner(SYSTEM)
        )
        with pytest.raises(alg.UsageError, match="get_executor"):
            alg.det(a, executor=client)


def test_a_pool_of_processes_gets_a_problem_once_for_each(script):
    assert (
        script("""
        import multiprocessing, random
        from concurrent.futures import ProcessPoolExecutor

        class Counting(ProcessPoolExecutor):
            jobs = sendings = 0

            def submit(self, function, *arguments):
                self.jobs += 1
                self.sendings += arguments[3] is not None
                return super().submit(function, *arguments)

        a = [[random.Random(20 * i + j).getrandbits(2000) for j in range(20)] for i in range(20)]
        with Counting(2, multiprocessing.get_context("spawn")) as pool:
            print(alg.det(a, executor=pool) == alg.det(a), pool.sendings < pool.jobs / 2)
    """)
        == "True True"
    )


def test_the_script_of_the_manual_under_mpiexec(tmp_path):
    page = (Path(__file__).parents[3] / "docs/cluster.md").read_text()
    (tmp_path / "basis.py").write_text(page.split("```python\n# basis.py\n")[1].split("```")[0])
    (tmp_path / "system.ms").write_text(",\n".join(SYSTEM))
    mpiexec = [str(Path(sys.executable).with_name("mpiexec")), "-n", "3", "-hosts", "127.0.0.1"]
    command = [*mpiexec, "-launcher", "fork", sys.executable, "-m", "mpi4py.futures", "basis.py"]
    # All ranks are on this machine, and use its memory alone.
    environment = {**os.environ, "UCX_TLS": "self,sm", "FI_PROVIDER": "shm"}
    ran = subprocess.run(
        command,
        cwd=tmp_path,
        env=environment,
        capture_output=True,
        text=True,
        timeout=120,
        check=False,
    )
    assert ran.returncode == 0, ran.stderr
    assert (tmp_path / "basis.txt").read_text() == f"{alg.groebner(SYSTEM)}\n"
    assert list(tmp_path.glob("run-1/basis-*/*.record"))
