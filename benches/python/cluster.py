"""What stays serial when images go to workers: `cargo xtask python cluster`.

Each problem runs in this process at one thread, then with a checkpoint, and then on pools of
one and of two processes. All that this process does beside a pool counts as serial.
"""

from __future__ import annotations

import argparse
import multiprocessing
import random
import re
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import Future, ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import alg

PAGE = Path(__file__).parents[2] / "docs/cluster.md"
CORES = (16, 128, 1024)

Work = Callable[..., object]


def determinant(order: int, bits: int) -> Work:
    dice = random.Random(1)
    a = alg.Matrix([[dice.getrandbits(bits) for _ in range(order)] for _ in range(order)])
    return lambda **where: alg.det(a, **where)


def cyclic(n: int, bits: int) -> list[str]:
    """The cyclic roots, with random right sides of so many bits in place of 0 and 1."""
    dice = random.Random(1)

    def left(degree: int) -> str:
        terms = ("*".join(f"x{(i + j) % n}" for j in range(degree)) for i in range(n))
        return " + ".join(terms) if degree < n else next(terms)

    right = [dice.getrandbits(bits) if bits else int(degree == n) for degree in range(1, n + 1)]
    return [f"{left(degree)} - {right[degree - 1]}" for degree in range(1, n + 1)]


def basis(system: list[str]) -> Work:
    return lambda **where: list(alg.groebner(system, **where))


def eliminant(system: list[str]) -> Work:
    dropped = [f"x{i}" for i in range(len(system) - 1)]
    return lambda **where: list(alg.eliminate(system, drop=dropped, **where))


PROBLEMS: dict[str, Callable[[], Work]] = {
    "determinant": lambda: determinant(160, 2048),
    "long basis": lambda: eliminant(cyclic(6, 2000)),
    "long answer": lambda: basis(cyclic(6, 150)),
    "few primes": lambda: basis(cyclic(8, 0)),
}


class Pool(ProcessPoolExecutor):
    """Notes when the first job comes, and the size of the largest problem."""

    def __init__(self, workers: int) -> None:
        super().__init__(workers, multiprocessing.get_context("spawn"))
        # Every worker starts and imports the package before the clock does.
        list(self.map(wake, range(workers)))
        self.first_job = 0.0
        self.problem_bytes = 0

    def submit(self, function: Callable[..., Any], /, *arguments: Any, **_: Any) -> Future[Any]:
        if function.__module__.startswith("alg"):
            self.first_job = self.first_job or time.process_time()
            self.problem_bytes = max(self.problem_bytes, len(arguments[3] or b""))
        return super().submit(function, *arguments)


def wake(_: int) -> None:
    time.sleep(0.5)


@dataclass(frozen=True)
class Run:
    answer: object
    seconds: float
    #: The processor's clock for this process, at the start and at the end.
    start: float
    end: float


def run(work: Work, **where: object) -> Run:
    clock = time.perf_counter()
    start = time.process_time()
    answer = work(threads=1, progress=False, **where)
    return Run(answer, time.perf_counter() - clock, start, time.process_time())


def kept_images(folder: Path) -> tuple[int, int]:
    """The results that jobs have left for the largest problem, and their bytes."""
    problems = [list(problem.glob("*.record")) for problem in folder.iterdir()]
    records = max(problems, key=lambda paths: sum(path.stat().st_size for path in paths))
    # The number of results follows a header of 44 bytes.
    counts = (int.from_bytes(path.read_bytes()[44:48], "little") for path in records)
    return sum(counts), sum(path.stat().st_size for path in records)


def size(count: float) -> str:
    for unit, factor in [("MB", 1e6), ("kB", 1e3)]:
        if count >= factor:
            return f"{count / factor:.3g} {unit}"
    return f"{count:.0f} B"


def measure(name: str, work: Work) -> tuple[str, str]:
    """A row of each table."""
    alone = run(work)
    with tempfile.TemporaryDirectory() as folder:
        kept = run(work, checkpoint=folder)
        results, result_bytes = kept_images(Path(folder))
    with Pool(1) as pool:
        one = run(work, executor=pool)
    with Pool(2) as second_pool:
        two = run(work, executor=second_pool)
    if not alone.answer == kept.answer == one.answer == two.answer:
        raise SystemExit(f"{name}: the answers differ")

    serial = one.end - one.start
    times = [f"{each.seconds:.1f} s" for each in (alone, kept, one, two)]
    shares = [f"{part / alone.seconds:.1%}" for part in (serial, pool.first_job - one.start)]
    measured = [*times, f"{one.seconds / two.seconds:.2f}", *shares]
    sizes = [size(pool.problem_bytes), str(results), size(result_bytes / results)]
    speed_ups = [alone.seconds / (serial + one.seconds / min(n, results)) for n in CORES]
    return row([name, *measured]), row([name, *sizes, *(f"{s:.0f}" for s in speed_ups)])


def row(cells: list[str]) -> str:
    return f"| {' | '.join(cells)} |"


def table(headings: list[str], rows: list[str]) -> str:
    return "\n".join([row(["problem", *headings]), row(["---"] + ["--:"] * len(headings)), *rows])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=list(PROBLEMS))
    parser.add_argument("--write", action="store_true", help=f"put the tables into {PAGE.name}")
    options = parser.parse_args()
    rows = [measure(name, PROBLEMS[name]()) for name in options.names]
    times = ["alone", "with a checkpoint", "1 worker", "2 workers", "gain"]
    cores = [f"{n} cores" for n in CORES]
    tables = {
        "measured": table([*times, "serial", "of which learning"], [first for first, _ in rows]),
        "projected": table(["its size", "results", "each", *cores], [second for _, second in rows]),
    }
    page = PAGE.read_text(encoding="utf-8")
    for mark, text in tables.items():
        print(text, end="\n\n")
        page = re.sub(f"(?s)(?<=<!-- {mark} -->\n).*?(?=<!-- /{mark} -->)", text + "\n", page)
    if options.write:
        PAGE.write_text(page, encoding="utf-8")


if __name__ == "__main__":
    main()
