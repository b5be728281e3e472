"""Living in a process that is not ours: signals, time, threads, forks, memory and panics."""

import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import alg
from alg import _native

# Each would take minutes. The second is a single gcd in GMP, which nothing can interrupt.
LONG = {
    "charged": "alg.factor('x^200000 + x + 1', ring='GF(2^61 - 1)'{})",
    "in GMP": "alg.gcd((1 << 2**26) // 1000003, '3^(2^25) + 1'{})",
}
# Far more than the fraction of a second that stopping takes, since the machine may be busy.
PATIENCE = 5


@pytest.mark.parametrize("work", LONG.values(), ids=LONG)
def test_a_timeout_and_an_interrupt_stop_the_work(script, work):
    printed = script(f"""
        import os, signal, threading, time
        signal.signal(signal.SIGINT, signal.default_int_handler)
        start = time.monotonic()
        try:
            {work.format(", timeout=0.5")}
        except TimeoutError as error:
            print(isinstance(error, alg.Error), time.monotonic() - start < {PATIENCE})
        threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
        start = time.monotonic()
        try:
            {work.format("")}
        except KeyboardInterrupt:
            print(time.monotonic() - start < {PATIENCE}, alg.factor("x^2 - 1"))
    """)
    assert printed == "True True\nTrue (x - 1)*(x + 1)"


def long_work(**limits):
    with pytest.raises(alg.Timeout):
        alg.factor("x^200000 + x + 1", ring="GF(2^61 - 1)", **limits)


def test_other_threads_run_meanwhile():
    worker = threading.Thread(target=long_work, kwargs={"timeout": 1})
    worker.start()
    turns = 0
    while worker.is_alive():
        assert alg.gcd("x^2 - 1", "x + 1") == alg.expand("x + 1")
        time.sleep(0.001)
        turns += 1
    assert turns > 10


def test_threads_share_values():
    x, y = alg.PolyRing(alg.ZZ, "x, y").gens
    f = (x + y + 1) ** 20

    def work(k):
        return (f * (x + k) ** 9).gcd(f * (y - k) ** 9)

    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(work, range(24))) == [f] * 24


def test_limits_belong_to_their_block_and_their_thread():
    (x,) = alg.PolyRing(alg.ZZ, "x").gens
    with alg.limits(max_terms=10):
        with pytest.raises(alg.LimitError, match="10 terms"):
            (x + 1) ** 20
        with ThreadPoolExecutor(1) as pool:
            assert pool.submit(lambda: (x + 1) ** 20).result().term_count() == 21
    assert ((x + 1) ** 20).term_count() == 21
    with alg.limits(timeout=0), pytest.raises(alg.Timeout):
        alg.expand("x", timeout=100)


@pytest.mark.skipif(sys.platform == "win32", reason="there is no fork")
def test_work_goes_on_after_a_fork(script):
    printed = script("""
        import multiprocessing

        def work(k):
            x, y, z = alg.PolyRing(alg.ZZ, "x, y, z").gens
            f = (x + y + z + k) ** 20
            return alg.gcd(f * (f + x), f * (f + y), threads=2) == f and alg.factor(x * x - 1)

        print(work(1))
        with multiprocessing.get_context("fork").Pool(2) as pool:
            print(pool.map_async(work, [2, 3]).get(100))
    """)
    assert printed == "(x - 1)*(x + 1)\n[(x - 1)*(x + 1), (x - 1)*(x + 1)]"


@pytest.mark.skipif(sys.platform != "linux", reason="the limit on memory is Linux's")
def test_a_lack_of_memory_is_an_exception(script):
    printed = script("""
        import resource
        for work in (
            lambda: alg.cyclotomic(1000000007, ring="GF(7)", max_terms=10**10, threads=1),
            lambda: alg.expand("2^(2^34)", max_bits=10**11, threads=1),
            lambda: alg.factor("x^200000 + x + 1", ring="GF(7)", max_memory=1000, threads=1),
        ):
            used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
            resource.setrlimit(resource.RLIMIT_AS, (used + (150 << 20), resource.RLIM_INFINITY))
            try:
                work()
            except MemoryError as error:
                print(type(error).__name__)
        resource.setrlimit(resource.RLIMIT_AS, (resource.RLIM_INFINITY,) * 2)
        print(alg.factor("x^2 - 1"))
    """)
    assert printed == "OutOfMemory\n" * 3 + "(x - 1)*(x + 1)"


def test_a_panic_is_an_exception():
    with pytest.raises(alg.InternalError, match="on purpose"):
        _native.panic("on purpose")
    assert alg.gcd(4, 6) == 2


def test_progress_is_reported_and_may_end_the_work():
    reports = []
    long_work(timeout=1.2, progress=reports.append)
    assert reports[0].seconds > 0.5 and not reports[0].is_over and reports[-1].is_over
    with pytest.raises(ZeroDivisionError):
        long_work(progress=lambda _: 1 / 0)


def test_the_package_needs_no_other(script):
    assert script("import sys; print({'sympy', 'numpy', 'IPython'} & set(sys.modules))") == "set()"
