"""The examples of the docstrings and the manual, the notebook, and the stubs."""

import doctest
import importlib
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
import sympy
from nbclient import NotebookClient
from sympy.abc import x, y

import alg

ROOT = Path(__file__).parents[3]


def run_examples(texts, names):
    runner = doctest.DocTestRunner()
    for text in texts:
        runner.run(doctest.DocTestParser().get_doctest(text, dict(names), "example", None, None))
    return runner.summarize()


def docstrings():
    for module in pkgutil.walk_packages(alg.__path__, "alg."):
        if module.name != "alg._native":
            source = Path(importlib.import_module(module.name).__file__).read_text()
            yield from re.findall(r'"""(.*?)"""', source, re.DOTALL)
    yield alg.__doc__


def test_the_docstrings():
    failed, attempted = run_examples(docstrings(), {"alg": alg, "sympy": sympy, "x": x, "y": y})
    assert failed == 0 and attempted > 100


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/cluster.md"])
def test_the_manual(page):
    blocks = re.findall(r"```pycon\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    failed, attempted = run_examples(["\n".join(blocks)], {})
    assert failed == 0 and attempted > 2


def test_the_notebook_runs_in_a_kernel(tmp_path):
    notebook = nbformat.read(ROOT / "docs/tutorial.ipynb", as_version=4)
    NotebookClient(notebook, timeout=120, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    shown = [output["data"] for output in outputs if "data" in output]
    assert any(r"\begin{pmatrix}" in data.get("text/latex", "") for data in shown)
    assert any("<table" in data.get("text/html", "") for data in shown)
    assert any("image/svg+xml" in data for data in shown)
    # The line of progress, which is wiped at the end.
    assert {"text/plain": ""} in shown
    assert not any(output.get("name") == "stderr" for output in outputs)


def test_the_stubs_are_those_of_the_module():
    command = [sys.executable, "-m", "mypy.stubtest", "alg._native"]
    settings = ["--mypy-config-file", "pyproject.toml"]
    ran = subprocess.run(command + settings, cwd=ROOT, capture_output=True, text=True, check=False)
    assert ran.returncode == 0, ran.stdout
