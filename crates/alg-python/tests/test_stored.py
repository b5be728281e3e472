"""Pickles: of today, and of each released format."""

import copy
import pickle
from fractions import Fraction
from pathlib import Path

import pytest

import alg
from alg import _stored

FIXTURES = Path(__file__).parent / "fixtures"


def values():
    """What `fixtures/format-1.pickle` holds. A later format adds a list of its own."""
    x, y = alg.PolyRing(alg.QQ, "x, y", "grevlex").gens
    bases = [
        alg.ZZ,
        alg.Zmod(12),
        alg.GF(7),
        alg.GF(2**89 - 1),
        alg.GF(3, 2),
        alg.NumberField("a^2 - 2", "b^2 - a"),
        alg.FractionField(alg.GF(5), "s, t"),
        alg.factor("x^2 + sqrt(2)*sqrt(3)*x").ring,
    ]
    ideal = alg.Ideal([x * y - 1, y**2 - 1])
    black_box = alg.reconstruct(lambda v, p: Fraction(1, v[0]), "x")
    return [
        *bases,
        *(alg.PolyRing(base, "x")("(x - 5)^2") * sum(base.gens, 1) for base in bases),
        x.ring,
        Fraction(-(3**200), 2**64) * x + y**2,
        x / (y + 1),
        alg.Matrix([[Fraction(1, 2), 3]]),
        alg.Matrix([[1, 9]], alg.GF(7)),
        alg.Matrix([[x, 1 / y]]),
        ideal,
        ideal.basis(),
        alg.xgcd(240, 46, steps=True),
        alg.factor(x**2 - y**2),
        alg.roots("x^2 + 1", ring="C", plot=True),
        alg.solve(x**2 - 2, y, radicals=True),
        black_box.functions[0],
    ]


def assert_whole(restored, expected):
    assert len(restored) == len(expected)
    for value, original in zip(restored, expected, strict=True):
        assert type(value) is type(original) and value == original and str(value) == str(original)
        for name in ("ring", "proven", "variables"):
            assert getattr(value, name, None) == getattr(original, name, None)
        if isinstance(value, alg.Answer):
            assert bool(value.steps) == bool(original.steps)
            assert bool(value.plot) == bool(original.plot) and "<math>" in value._repr_html_()


@pytest.mark.parametrize("protocol", [2, pickle.HIGHEST_PROTOCOL])
def test_values_come_back_whole(protocol):
    once = pickle.loads(pickle.dumps(values(), protocol))
    assert_whole(pickle.loads(pickle.dumps(once, protocol)), values())
    assert_whole(copy.deepcopy(once), once)


def test_the_first_format_opens():
    assert_whole(pickle.loads((FIXTURES / "format-1.pickle").read_bytes()), values())


def test_a_later_format_is_refused():
    with pytest.raises(alg.InputError, match="later release"):
        _stored.restore(_stored.VERSION + 1, "ring", "Q")


def test_errors_cross_between_processes():
    for action in (lambda: alg.factor("x +"), lambda: alg.factor("x", timeout=0)):
        with pytest.raises(alg.Error) as raised:
            action()
        restored = pickle.loads(pickle.dumps(raised.value))
        assert (type(restored), str(restored)) == (raised.type, str(raised.value))
