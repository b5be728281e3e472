"""Runs SymPy's installed tests under `accelerated()`: `cargo xtask python sympy`.

A test that fails is run again without alg, and counts against us if it then passes. Arguments name
other tests, as paths within SymPy. This file is also the plugin that pytest loads.
"""

from __future__ import annotations

import importlib.util
import json
import os
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any

SUITES = (
    "polys",
    "simplify",
    "solvers/tests/test_polysys.py",
    "solvers/tests/test_solvers.py",
)
# The file for the report, and whether the run is accelerated.
REPORT = "ALG_SUITE_REPORT"
ACCELERATED = "ALG_SUITE_ACCELERATED"

outcomes: dict[str, str] = {}


def pytest_configure(config: Any) -> None:
    if os.environ[ACCELERATED]:
        from alg.sympy import accelerated

        accelerated().__enter__()


def pytest_collectreport(report: Any) -> None:
    if report.failed:
        outcomes[report.nodeid] = "failed"


def pytest_runtest_logreport(report: Any) -> None:
    if report.when == "call" or not report.passed:
        outcomes[report.nodeid] = report.outcome


def pytest_unconfigure(config: Any) -> None:
    from sympy.external.gmpy import GROUND_TYPES

    from alg.sympy._accelerated import answered

    report = {"outcomes": outcomes, "answered": answered, "ground": GROUND_TYPES}
    Path(os.environ[REPORT]).write_text(json.dumps(report))


def run(tests: list[str], ground: str, is_accelerated: bool) -> Any:
    spec = importlib.util.find_spec("sympy")
    assert spec is not None and spec.origin is not None
    paths = [str(Path(__file__).resolve().parent), os.environ.get("PYTHONPATH", "")]
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "report.json")
        settings = Path(folder, "pytest.ini")
        settings.write_text("[pytest]\nmarkers =\n slow\n tooslow\n nocache_fail\n")
        environment = {
            **os.environ,
            "PYTHONPATH": os.pathsep.join(filter(None, paths)),
            "PYTHONHASHSEED": "0",
            "SYMPY_GROUND_TYPES": ground,
            REPORT: str(report),
            ACCELERATED: "1" * is_accelerated,
        }
        options = ["-q", "--tb=short", "-p", "sympy_suite", "-p", "no:cacheprovider", "--rootdir=."]
        selection = ["-c", str(settings), "-m", "not slow and not tooslow", "--timeout=600"]
        command = [sys.executable, "-m", "pytest", *options, *selection, *tests]
        subprocess.run(command, cwd=Path(spec.origin).parent, env=environment, check=False)
        return json.loads(report.read_text())


def judge(tests: list[str], ground: str) -> bool:
    report = run(tests, ground, is_accelerated=True)
    failed = [test for test, outcome in report["outcomes"].items() if outcome == "failed"]
    plain = run(failed, ground, is_accelerated=False)["outcomes"] if failed else {}
    ours = [test for test in failed if plain.get(test) != "failed"]
    print(f"\nground types {report['ground']}: {dict(Counter(report['outcomes'].values()))}")
    print(f"calls that alg answered: {sum(report['answered'].values())} {report['answered']}")
    print(f"failures that are ours: {ours}", flush=True)
    return bool(report["ground"] == ground and report["answered"] and not ours)


if __name__ == "__main__":
    verdicts = [judge(sys.argv[1:] or list(SUITES), ground) for ground in ("python", "flint")]
    sys.exit(0 if all(verdicts) else 1)
