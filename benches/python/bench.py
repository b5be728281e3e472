"""Times the package beside SymPy and python-flint: `cargo xtask python bench`.

Times are the processor's, for all threads. The sides take turns, and each one's best round counts.
Every answer is compared with the peer's.
"""

from __future__ import annotations

import argparse
import re
import signal
import statistics
import time
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import sympy
from problems import BESIDE_FLINT, LARGE, TINY, Call, Draw

import alg
import alg.sympy

PAGE = Path(__file__).parents[2] / "docs/benchmarks.md"
# A shorter call is repeated for about so many seconds.
BATCH = 0.02
# SymPy must need so many seconds for a row to count in the mean.
LONG = 0.5

Work = Callable[[], Any]


class Impatient(BaseException):
    """The patience is over. SymPy catches any `Exception` here and there."""


class Timing(NamedTuple):
    seconds: float
    value: Any = None
    is_finished: bool = True


def give_up_after(seconds: float) -> None:
    """A timer on the processor's clock would coarsen that clock to milliseconds."""
    end = time.process_time() + seconds

    def look(*_: object) -> None:
        if time.process_time() > end:
            raise Impatient

    signal.signal(signal.SIGALRM, look)
    signal.setitimer(signal.ITIMER_REAL, 0.1, 0.1)


def measure(work: Work, patience: float, is_cold: bool) -> Timing:
    """A cold call finds SymPy's cache empty."""
    give_up_after(patience)
    total = 0.0
    calls = 0
    try:
        while total < BATCH:
            batch = 1 if is_cold else max(1, calls)
            if is_cold:
                sympy.core.cache.clear_cache()
            start = time.process_time()
            for _ in range(batch):
                value = work()
            total += time.process_time() - start
            calls += batch
    except Impatient:
        return Timing(patience, is_finished=False)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
    return Timing(total / calls, value)


def race(sides: Sequence[Work], options: argparse.Namespace, is_cold: bool) -> list[Timing]:
    """A side that takes over two seconds runs once."""
    best = [measure(work, options.patience, is_cold) for work in sides]
    for _ in range(options.rounds - 1):
        for i, work in enumerate(sides):
            if best[i].seconds < 2:
                again = measure(work, options.patience, is_cold)
                best[i] = min(best[i], again, key=lambda timing: timing.seconds)
    return best


def shown(timing: Timing) -> str:
    seconds = float(f"{timing.seconds:.3g}")
    scale, unit = (1, "s") if seconds >= 1 else (1e3, "ms") if seconds >= 1e-3 else (1e6, "µs")
    return f"{'' if timing.is_finished else '> '}{seconds * scale:.3g} {unit}"


def figure(ratio: float) -> str:
    text = f"{ratio:.2f}" if ratio >= 0.1 else f"{ratio:.4f}"
    return f"**{text}**" if float(text) > 1 else text


def ratio_of(ours: Timing, theirs: Timing) -> str:
    if not ours.is_finished:
        return ""
    return ("" if theirs.is_finished else "< ") + figure(ours.seconds / theirs.seconds)


class Table:
    def __init__(self, *titles: str) -> None:
        self.lines: list[str] = []
        self.add(*titles)
        self.add("---", *["--:"] * (len(titles) - 1))

    def add(self, *cells: str) -> None:
        self.lines.append(f"| {' | '.join(cells)} |".replace("  ", " "))
        print(self.lines[-1], flush=True)


def sympy_sides(problem: Call) -> list[Work]:
    """SymPy's, ours, and SymPy's under `accelerated`."""
    theirs, ours = (
        partial(getattr(module, problem.function), *problem.arguments, **problem.options)
        for module in (sympy, alg.sympy)
    )
    return [theirs, ours, alg.sympy.accelerated()(theirs)]


def check(name: str, timings: Sequence[Timing]) -> None:
    first, *others = (timing.value for timing in timings if timing.is_finished)
    assert all(value == first for value in others), f"the answers to {name} differ"


def is_chosen(name: str, options: argparse.Namespace) -> bool:
    return not options.rows or name in options.rows


def large(options: argparse.Namespace) -> Table:
    table = Table("workload", "SymPy", "`alg.sympy`", "ratio", "`accelerated()`", "ratio")
    ratios = []
    for name, make in LARGE.items():
        if is_chosen(name, options):
            timings = race(sympy_sides(make(Draw(f"{name} {options.seed}"))), options, is_cold=True)
            check(name, timings)
            theirs, ours, hooked = timings
            cells = [shown(ours), ratio_of(ours, theirs), shown(hooked), ratio_of(hooked, theirs)]
            table.add(name, shown(theirs), *cells)
            if theirs.seconds > LONG:
                ratios.append((ours.seconds / theirs.seconds, hooked.seconds / theirs.seconds))
    summaries: dict[str, Callable[[Sequence[float]], float]] = {
        "geometric mean": statistics.geometric_mean,
        "arithmetic mean": statistics.fmean,
        "worst": max,
    }
    for title, summary in summaries.items() if ratios else ():
        direct, through_hooks = (figure(summary(column)) for column in zip(*ratios, strict=True))
        table.add(title, "", "", direct, "", through_hooks)
    return table


def tiny(options: argparse.Namespace) -> Table:
    table = Table("call", "SymPy", "ratio", "SymPy, cache warm", "ratio")
    for name, problem in TINY.items():
        if is_chosen(name, options):
            cells = []
            for is_cold in (True, False):
                theirs, ours = race(sympy_sides(problem)[:2], options, is_cold)
                check(name, [theirs, ours])
                cells += [shown(theirs), ratio_of(ours, theirs)]
            table.add(name, *cells)
    return table


def beside_flint(options: argparse.Namespace) -> Table:
    table = Table("workload", "alg", "python-flint", "ratio")
    for name, make in BESIDE_FLINT.items():
        if is_chosen(name, options):
            *sides, agree = make(Draw(f"{name} {options.seed}"))
            with alg.limits(threads=1):
                ours, theirs = race(sides, options, is_cold=False)
            assert agree(ours.value, theirs.value), f"the answers to {name} differ"
            table.add(name, shown(ours), shown(theirs), ratio_of(ours, theirs))
    return table


SUITES = {"sympy": large, "tiny": tiny, "flint": beside_flint}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", help="only the rows of these names")
    parser.add_argument("--suite", choices=SUITES, action="append")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--patience", type=float, default=20, help="seconds for one call")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--write", action="store_true", help="put the tables in the manual")
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    for name in options.suite or SUITES:
        with alg.limits(progress=False):
            text = "\n".join(SUITES[name](options).lines)
        print()
        if options.write:
            place = rf"(?s)(<!-- python-{name} -->\n).*?(<!-- /python-{name} -->)"
            PAGE.write_text(re.sub(place, rf"\g<1>{text}\n\2", PAGE.read_text()))


if __name__ == "__main__":
    main()
