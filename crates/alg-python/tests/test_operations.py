"""The functions of the table: their operands, options and answers, and the command."""

import inspect
import json
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import alg
from alg import _native

ROOT = Path(__file__).parents[3]
sys.path.insert(0, str(Path(__file__).parents[1] / "tools"))
import generate  # noqa: E402

R = alg.PolyRing(alg.QQ, "x, y")
x, y = R.gens


def command(*arguments, text=""):
    words = [sys.executable, "-m", "alg", *arguments]
    return subprocess.run(words, input=text, capture_output=True, text=True, check=False)


def test_the_functions_are_those_of_the_table():
    assert generate.TARGET.read_text() == generate.module(), "run `cargo xtask python generate`"
    for row in _native.operations():
        function = getattr(alg, row.name.replace("-", "_"))
        assert {"ring", "steps", "timeout"} <= inspect.signature(function).parameters.keys()
        assert ">>> alg." in function.__doc__


@pytest.mark.parametrize("row", _native.operations(), ids=lambda row: row.name)
def test_a_plain_result_has_its_declared_type(row):
    values, options = generate.arguments(row)
    options.pop("certificate", None)
    function = getattr(alg, generate.function_name(row))
    kinds = {
        None: alg.Answer,
        "bool": bool,
        "int": int,
        "list[Entry]": list,
        "Matrix": alg.Matrix,
        "Entry": alg.Entry,
    }
    assert isinstance(function(*values, **options), kinds[generate.plain_type(row)])
    assert "<math>" in function(*values, **options, steps=True)._repr_html_()


def holds(value, written):
    """Whether our value is what the command's JSON has."""
    if isinstance(written, list):
        return len(value) == len(written) and all(map(holds, value, written))
    if isinstance(written, str) and isinstance(value, alg.Poly | alg.RationalFunction):
        is_polynomial = isinstance(value, alg.Poly)
        return value == (value.ring(written) if is_polynomial else value.ring.fraction(written))
    return str(value) == str(written)


@pytest.mark.parametrize("path", sorted(ROOT.glob("tests/cases/*.jsonl")), ids=lambda p: p.stem)
def test_the_values_of_the_acceptance_cases_are_read_whole(path):
    count = 0
    for case in map(json.loads, path.read_text().splitlines()):
        options = {key: case.get(key) for key in ("ring", "vars", "order", "extend")}
        options.update(case.get("options", {}))
        try:
            answer = alg.call(case["command"], *case["operands"], **options)
        except (alg.InputError, alg.LimitError):
            assert "error" in case["expect"], case
            continue
        written = json.loads(answer.render("json"))
        assert all(holds(value, written[key]) for key, value in answer.fields.items()), case
        count += 1
    assert count > 0


def test_operands_of_every_kind(tmp_path):
    assert alg.gcd(np.int32(12), 18, Fraction(30)) == 6
    assert alg.gcd([x**2 - 1, "x^2 + x"]) == alg.gcd(iter([x + 1])) == x + 1
    assert alg.gcd(x**2 - 1, "x*z + z") == x + 1
    assert alg.det(np.arange(4).reshape(2, 2)) == alg.det(((0, 1), ("2", Fraction(3)))) == -2
    assert alg.interpolate([(0, 1), (1, 3)]) == 2 * x + 1
    assert alg.expand(alg.factor(x**2 - 1)) == x**2 - 1
    assert alg.member(x - y, alg.groebner(x * y - 1, y**2 - 1)) is True
    assert alg.eval(x * y, at={x: Fraction(1, 2), "y": 1 / x}) == 1 / (2 * x)
    assert [f.factors[0][0] for f in alg.factor("x^2\ny^3")] == [x, y]
    (tmp_path / "system.ms").write_text("x, y\n7\nx^2 - 1,\ny - 8*x\n")
    assert alg.groebner(tmp_path / "system.ms").ring == alg.GF(7)
    assert alg.groebner(tmp_path / "system.ms", ring=alg.GF(5)).ring == alg.GF(5)
    assert alg.groebner(tmp_path / "system.ms", extend="a^2 + 1").ring == alg.GF(7, 2, "a^2 + 1")


def test_values_bring_their_ring_and_options_replace_it():
    v, u = alg.PolyRing(alg.GF(5), "y, x", "lex").gens
    assert alg.factor(u**2 + 1).factors == [(u + 2, 1), (u + 3, 1)]
    assert alg.groebner(v - u**2, "x*y - 1")[1] == v - u**2
    assert alg.groebner(v - u**2, u * v - 1, vars=[u, v])[1] == u - v**2
    assert alg.factor(u**2 + 1, ring=alg.ZZ).factors[0][0] == x**2 + 1
    assert len(alg.factor(u**2 + 2, extend="a^2 + 2").factors) == 2
    assert alg.gcd(2 * x, 4 * x) == x and alg.gcd("2x", "4x") == 2 * x
    assert alg.roots(x * y - 1, params=y)[0][0] == alg.FractionField(alg.QQ, "y")("1/y")
    assert alg.hilbert(u**9).numerator == alg.expand("1 - t^9")
    assert alg.apart(1 / (x * (x + y))).terms == [(1 / y, x, 1), (-1 / y, x + y, 1)]
    assert alg.gcd("x^2 - 1", "x - 1", method="small-primes", primes=[7, 11]) == x - 1
    assert alg.dimension(x).dimension == 1 and alg.dimension("x").dimension == 0


def test_answers():
    answer = alg.xgcd(240, 46, steps=True)
    assert list(answer) == [2, [-9, 47]] and answer == alg.xgcd(240, 46)
    assert answer.steps[2]["remainder"] == "10" and "<table" in answer.steps._repr_html_()
    assert answer.render() == command("xgcd", "240", "46", "--steps").stdout
    assert len(alg.xgcd(240, 46, steps=True, max_steps=2).steps) == 2
    assert not alg.irreducible(x**2, steps=True) and not alg.solve(x, x - 1)
    assert alg.solve(x - y).free == [y]
    assert "<svg" in alg.solve(x**2 + y**2 - 5, x * y - 2, plot=True)._repr_html_()
    for root, _ in alg.roots(x**3 - 3 * x + 1, radicals=True):
        assert abs(float(root) ** 3 - 3 * float(root) + 1) < 1e-12
    for radicals in (False, True):
        for root, _ in alg.roots(x**5 + Fraction(2, 10**30), ring="C", radicals=radicals):
            assert abs(complex(root) ** 5 / 2e-30 + 1) < 1e-12
    with pytest.raises(AttributeError, match="gcd, cofactors"):
        _ = answer.lcm


def test_notes_and_doubt_are_not_lost():
    with pytest.warns(alg.Note, match="one variable.*vars="):
        alg.expand("xy + 1")
    assert "one variable" in alg.factor("xy + 1").notes[0]
    f = alg.reconstruct(lambda v, p: v[0] ** 2 - 1, R).functions[0].numerator
    assert not any(value.proven for value in (f, -f, f + x, x / f, f.factor(), alg.Ideal([f])))
    assert "not proved" in f.factor()._repr_html_()
    with pytest.warns(alg.Unproven):
        assert alg.irreducible(f) is False


def test_a_bad_text_shows_its_place():
    with pytest.raises(ValueError, match="operand 2, column 7") as raised:
        alg.gcd("x", "α^2 + * 1")  # noqa: RUF001
    assert str(raised.value).endswith("2 + * 1\n          ^")
    assert raised.value.line[raised.value.start] == "*"


LOOP = []
LOOP.append(LOOP)


@pytest.mark.parametrize(
    ("action", "cause"),
    [
        (lambda: alg.factor(0.5), "not exact"),
        (lambda: alg.det(np.eye(2)), "not exact"),
        (lambda: alg.factor(None), "NoneType is no operand"),
        (lambda: alg.factor(b"x"), "bytes is no operand"),
        (lambda: alg.gcd(LOOP), "nested too deeply"),
        (lambda: alg.factor(Path("absent.txt")), "cannot read absent.txt"),
        (lambda: alg.factor("\ud800"), "Unicode"),
        (lambda: alg.factor("x", colour=1), "no option `colour`"),
        (lambda: alg.factor("x", var="x"), "does not take var="),
        (lambda: alg.factor("x", method="f4"), "no method f4"),
        (lambda: alg.factor("x", ring=7), "expected a ring"),
        (lambda: alg.factor("x", timeout=-1), "timeout="),
        (lambda: alg.factor("x", threads=0), "threads="),
        (lambda: alg.gcd(x, y, max_variables=1), "max_variables="),
        (lambda: alg.xgcd(1), "takes F G, but got 1 operand$"),
        (lambda: alg.det([[1, 2], [3]]), "row"),
        (lambda: list(alg.solve(x - y)), "dimension 1"),
        (lambda: alg.call("nothing"), "no command"),
    ],
)
def test_refusals(action, cause):
    with pytest.raises(alg.Error) as raised:
        action()
    assert re.search(cause, str(raised.value))


def test_the_command():
    assert command("factor", "x^2 - 1", "--threads=2").stdout == "(x - 1)*(x + 1)\n"
    assert command(text="f = x^2 - 1\ngcd(f, x + 1)\n").stdout.endswith("x + 1\n")
    assert command("factor", "x +").returncode == 1
    assert command("expand", "2^(2^40)").returncode == 3


def test_a_black_box():
    def probe(point, p):
        s, t = point
        return [Fraction(s**3 - 7**40 * t, 3 * s + t), None if s == t else pow(s - t, -1, p)]

    found = alg.reconstruct(probe, R)
    assert found.functions == ((x**3 - 7**40 * y) / (3 * x + y), 1 / (x - y))
    assert found.primes > 1 and found.probes > 10 and not found.proven
    ring = alg.PolyRing(alg.GF(2**31 - 1), "x, y")
    assert alg.reconstruct(probe, ring).functions[1] == 1 / ring("x - y")
    nested = alg.reconstruct(lambda v, p: alg.det([v, [1, 2]], ring=alg.GF(p)), R)
    assert nested.functions == (2 * x - y,)
    with pytest.raises(KeyError):
        alg.reconstruct(lambda v, p: {}[p], R)
    with pytest.raises(alg.UsageError, match="not exact"):
        alg.reconstruct(lambda v, p: v[0] / 2, R)
    with pytest.raises(alg.LimitError):
        alg.reconstruct(lambda v, p: pow(3, v[0], p), "x", max_degree=20)
