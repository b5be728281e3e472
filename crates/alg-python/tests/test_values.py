"""Rings, polynomials, fractions, matrices and ideals, against identities over every ring."""

import random
from fractions import Fraction

import numpy as np
import pytest

import alg

DOMAINS = [
    alg.ZZ,
    alg.QQ,
    alg.GF(2),
    alg.GF(2**64 - 59),
    alg.GF(2**89 - 1),
    alg.GF(3, 2),
    alg.NumberField("a^2 - 2"),
    alg.NumberField("a^2 - 2", "b^2 - a"),
    alg.FractionField(alg.QQ, "t"),
    alg.FractionField(alg.GF(5), "s, t"),
]
RINGS = [*DOMAINS, alg.Zmod(12), alg.Zmod(2**70)]
R = alg.PolyRing(alg.QQ, "x, y")
x, y = R.gens


def polynomials(base, count, terms=3):
    draw = random.Random(str(base))
    ring = alg.PolyRing(base, "x, y")

    def coefficient():
        size = draw.choice([1, 2, 2**31, 2**63, 2**64]) + draw.randint(-1, 1)
        return draw.choice([-1, 1]) * size + sum(draw.randint(0, 2) * c for c in base.gens)

    def polynomial():
        exponents = [(draw.randint(0, 2), draw.randint(0, 1)) for _ in range(terms)]
        return ring.from_terms([(e, coefficient()) for e in exponents]) + ring.gens[0] ** 3

    return [polynomial() for _ in range(count)]


@pytest.mark.parametrize("base", RINGS, ids=str)
def test_the_laws_of_a_ring(base):
    f, g, h = polynomials(base, 3)
    assert (f + g) * h == f * h + g * h != f * h
    assert (f - g) ** 2 == f**2 - 2 * f * g + g**2
    assert f - f == 0 == 1 - f**0 and not f + -f
    assert f.ring(str(f)) == f == f.ring.from_terms(f.terms())
    assert hash(f * g) == hash(g * f) != hash(f)
    assert (f * g)(2, 3) == f(2, 3) * g(2, 3)
    assert (f * g).derivative("y") == f.derivative("y") * g + f * g.derivative("y")
    quotient, remainder = divmod(f * g + h, g)
    assert quotient * g + remainder == f * g + h and remainder.degree("x") < 3


@pytest.mark.parametrize("base", DOMAINS, ids=str)
def test_fractions_gcds_and_factors(base):
    f, g, h = polynomials(base, 3, terms=2)
    assert (f * h) / (g * h) == f / g
    assert f / g + g / h == (f * h + g * g) / (g * h)
    assert (f / g) ** -2 * f * f == g * g
    assert hash(f * g / g) == hash(f) and hash(f / g) == hash(-f / -g)
    assert f.ring.fraction(str(f / g)) == f / g
    common, left, _ = (f * h).cofactors(g * h)
    assert common * left == f * h and common % h == 0
    assert (f * g).factor().expand() == f * g
    assert alg.gcd(f * h, g * h) == common


# Beyond a word, a prime field has no rational functions for the inverse.
@pytest.mark.parametrize("base", [b for b in DOMAINS if b.characteristic < 2**64], ids=str)
def test_matrices(base):
    f, g, h = polynomials(base, 3, terms=1)
    c = f.coefficients()[-1]
    for a in (alg.Matrix([[f, g], [1, h]]), alg.Matrix([[c, 1], [c - 1, 1]], base)):
        one = alg.Matrix.identity(2, base)
        assert a @ a.inverse() == one == a**-2 * a**2
        assert a.inverse()[1, 1] * a.det() == a[0, 0]
        assert (a * a).det() == a.det() ** 2 == (a[0, 0] * a[1, 1] - a[0, 1] * a[1, 0]) ** 2
        assert a + a == 2 * a == a - -a and a @ a.T == (a @ a.T).T
        assert a.rank() == 2 and a.rref() == one and hash(a.T.T) == hash(a)


@pytest.mark.parametrize("base", RINGS, ids=str)
def test_short_products_in_one_variable_are_those_in_two(base):
    draw = random.Random(str(base))
    one, two = alg.PolyRing(base, "x"), alg.PolyRing(base, "x, y")
    for length in (3, 4, 5, 31, 32, 40):
        for size in (3, 2**63 - 1):
            f, g = (
                one.from_terms({(i,): draw.randint(-size, size) for i in range(length)})
                for _ in range(2)
            )
            assert f * g == two(f) * two(g)


def test_a_matrix_keeps_its_ring():
    a = alg.Matrix(np.array([[8, 2], [3, 4]]), alg.GF(7))
    assert a.ring == alg.GF(7) and a[0, 0] == 1 and a[0, 0] * 7 == 0 and a.det() == -2
    assert (a / 2)[0] == (4, 1) and a[1:, :] == alg.Matrix([[3, 4]], "GF(7)")
    assert a != alg.Matrix([[1, 2], [3, 4]])
    assert alg.Matrix([["x", 1], [Fraction(1, 2), "1/y"]]).det() == x / y - Fraction(1, 2)
    assert alg.Matrix([[1, 2], [2, 4]]).solve([1, 2]).kernel.shape == (1, 2)
    assert alg.Matrix([[x, 1], [1, y]]).inverse().ring == R
    assert alg.Matrix([]).det() == 1 and alg.Matrix([[], []]).rank() == 0


def test_rings_meet_by_the_names_of_their_variables():
    z, w = alg.PolyRing(alg.ZZ, "z, x", "grevlex").gens
    assert w == x and hash(w) == hash(x) and (w + y).ring.base == alg.QQ
    assert (z * y).ring.names == ("z", "x", "y")
    assert w + Fraction(1, 2) == x + Fraction(1, 2)
    assert isinstance(w / 2, alg.RationalFunction) and w / 2 == x / 2
    assert hash(w / 2) == hash(x / 2) and hash(1 / (2 * w + 1)) == hash(1 / (2 * x + 1))
    assert R(3) == 3 and hash(R("1/2")) == hash(Fraction(1, 2)) and int(R(3)) == 3
    assert x != "x" and x != 1.0 and x != alg.PolyRing(alg.GF(7), "x").gens[0]
    (t,) = alg.FractionField(alg.QQ, "t").gens
    assert (t * alg.expand("t*x")).ring.names == ("x",) and t != alg.expand("t")
    assert np.int64(2) * x + np.uint8(1) == 2 * x + 1


def test_long_integers_cross_whole():
    n = 3**50_000
    for c in (n, -n, 2**63, -(2**63), 2**63 - 1, -(2**63) - 1, 2**64, Fraction(n, 2**64)):
        assert (c * x).coefficients() == [c]
    assert alg.gcd(6 * n, 4 * n) == 2 * n
    assert alg.det([[n, 1], [1, n]]) == n * n - 1
    assert (x + 1)(n, 0) == n + 1
    assert alg.Zmod(n + 1)(n) == -1


def test_ideals():
    circle = alg.Ideal([x**2 + y**2 - 5, x * y - 2])
    assert (circle.dimension(), circle.degree(), circle.proven) == (0, 4, True)
    assert {"x": 1, "y": 2} in circle.solve()
    assert x not in circle and "x^4 - 5x^2 + 4" in circle
    assert circle.eliminate(x) == alg.Ideal(["y^4 - 5y^2 + 4"])
    lex = alg.Ideal(circle.gens, alg.PolyRing(alg.QQ, "y, x", "lex"))
    assert lex == circle and hash(lex) == hash(circle) and lex.basis()[0] == x**4 - 5 * x**2 + 4
    a, b = alg.Ideal([x]), alg.Ideal([y])
    assert a & b == a * b < a < a + b and a**2 <= a and a + b >= b and a != b
    assert (a**2 * b).quotient(a) == a * b and (a**2 * b).saturate(a) == b
    assert (a**3).radical_contains(x) and not a.radical_contains(y)
    zero = alg.Ideal([], R)
    assert 0 in zero and x not in zero and zero.dimension() == 2 and zero + a == a


def test_components():
    a, b = alg.Ideal([x]), alg.Ideal([x, y])
    ideal = a * b
    assert ideal.radical() == a and ideal.minimal_primes() == [a]
    (first, p), (second, q) = ideal.primary_decomposition()
    assert first & second == ideal and {p, q} == {a, b}


def test_an_ideal_is_over_z_only_if_that_is_named():
    ring = alg.PolyRing(alg.ZZ, "x")
    ideal = alg.Ideal(["2x", "x^2"], ring)
    assert "x" in alg.Ideal(ideal.gens) and "x" not in ideal and "x^2 + 4x" in ideal
    assert not alg.member("x", ideal) and not alg.member("x", ideal.basis())
    assert ideal.quotient(alg.Ideal([2], ring)) == alg.Ideal(["x"], ring) != ideal
    assert hash(ideal + ideal) == hash(ideal)
    assert 2 in alg.Ideal([4, 6], alg.PolyRing(alg.Zmod(12), "x"))


@pytest.mark.parametrize(
    ("action", "kind", "cause"),
    [
        (lambda: x + 0.5, TypeError, "not exact"),
        (lambda: np.float32(2) * x, TypeError, "not exact"),
        (lambda: x**0.5, TypeError, "not exact"),
        (lambda: x ^ 2, TypeError, r"\*\*"),
        (lambda: x / 0, ZeroDivisionError, "zero"),
        (lambda: 1 / (x - x), ZeroDivisionError, "zero"),
        (lambda: (1 / x) / 0, ZeroDivisionError, "zero"),
        (lambda: x % 0, ZeroDivisionError, "zero"),
        (lambda: (1 / x)(0, 1), ValueError, "zero"),
        (lambda: R(1 / x), ValueError, "quotient"),
        (lambda: x + alg.GF(7)(1), ValueError, "different rings"),
        (lambda: alg.GF(7)(Fraction(1, 7)), ValueError, "1/7"),
        (lambda: 1 / alg.PolyRing(alg.Zmod(6), "x").gens[0], ValueError, "zero divisors"),
        (lambda: alg.GF(6), ValueError, "not a prime"),
        (lambda: alg.NumberField("a^2 - 1"), ValueError, "reducible"),
        (lambda: alg.PolyRing(alg.QQ, "x, x"), ValueError, "twice"),
        (lambda: alg.PolyRing(alg.QQ, ["x y"]), ValueError, "not a name"),
        (lambda: alg.PolyRing("R", "x"), ValueError, "roots"),
        (lambda: R.from_terms({(1,): 1}), ValueError, "2 exponents"),
        (lambda: R.from_terms({(2**64, 0): 1}), alg.LimitError, "degree"),
        (lambda: x ** (2**70), alg.LimitError, "degree"),
        (lambda: (x + 1) ** (2**40), alg.LimitError, "limit"),
        (lambda: R(2) ** (2**40), alg.LimitError, "max_bits="),
        (lambda: alg.Matrix([[1, 2], [3]]), ValueError, "row 2"),
        (lambda: alg.Matrix([[1, 2]]) @ alg.Matrix([[1, 2]]), ValueError, "shapes"),
        (lambda: alg.Matrix([[0]]).inverse(), ValueError, "singular"),
        (lambda: alg.Matrix(np.eye(2)), TypeError, "not exact"),
        (lambda: alg.Ideal([1 / x]), ValueError, "quotient"),
    ],
)
def test_refusals(action, kind, cause):
    with pytest.raises(kind, match=cause) as raised:
        action()
    assert isinstance(raised.value, alg.Error)


def test_long_values_are_cut_short():
    f = (x + y + 1) ** 60
    assert R(str(f)) == f and f._repr_latex_().endswith(r"\cdots \quad (1891 \text{ terms})$")
    large = alg.Matrix([[f] * 30] * 30)
    for value in (f, 1 / f, R(7**9000), large, alg.Ideal([f] * 50)):
        assert "..." in repr(value) and len(repr(value)) < 40_000
        assert "dots" in value._repr_latex_() and len(value._repr_latex_()) < 50_000
    answer = alg.content(f)
    assert repr(answer).endswith("...") and len(answer._repr_html_()) < 5000 < len(str(answer))
    assert (x**2 / (y + 1))._repr_latex_() == r"$\displaystyle \frac{x^{2}}{y + 1}$"
