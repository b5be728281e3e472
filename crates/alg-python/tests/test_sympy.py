"""`alg.sympy` against SymPy itself, tree for tree, on seeded inputs skewed to the edges."""

import inspect
import os
import random
import threading

import pytest
import sympy
from sympy import QQ, ZZ, I, Rational, Symbol, cos, exp, sin, sqrt
from sympy.abc import t, x, y, z
from sympy.polys import euclidtools, factortools

import alg
import alg.sympy as ours
from alg.sympy import _accelerated, _direct, _functions
from alg.sympy._algebra import Declined

FACTOR = int(os.environ.get("ALG_TEST_FACTOR", "1"))
SEED = os.environ.get("ALG_TEST_SEED", "1")
GENS = [
    [x],
    [x, y],
    [x, y],
    [x, y, z],
    [Symbol("x10"), Symbol("x2"), Symbol("a")],
    [Symbol("p", positive=True), Symbol("n", integer=True), Symbol("w", negative=True)],
    [Symbol("a b"), Symbol("\\alpha_{1}"), Symbol("I"), sympy.Dummy("x")],
    [sin(x), cos(x), x],
    [sympy.Function("f")(x), y],
    [exp(x), sqrt(y), x],
]


class Draw(random.Random):
    def __init__(self, key):
        super().__init__(repr((SEED, key)))
        self.gens = self.choice(GENS)
        self.has_fractions = self.random() < 0.25

    def number(self, size=6):
        n = self.choice([-1, 1]) * self.randint(1, size)
        return Rational(n, self.randint(1, 4) if self.has_fractions else 1)

    def poly(self, terms=3, degree=2):
        size = self.choice([2, 2, 6, 6, 10**9])
        monomials = (
            sympy.Mul(*(g ** self.choice([0, *range(degree + 1)]) for g in self.gens))
            for _ in range(self.randint(1, terms))
        )
        return sympy.Add(*(self.number(size) * m for m in monomials))

    def shaped(self, e):
        return sympy.expand(e) if self.random() < 0.7 else e

    def product(self):
        powers = (self.poly(degree=1) ** self.choice([1, 1, 2]) for _ in range(self.randint(1, 3)))
        return self.shaped(self.number() * sympy.Mul(*powers))

    def pair(self):
        common = self.poly()
        return [self.shaped(common * self.poly()) for _ in range(2)]

    def quotient(self):
        common = self.poly(2, 1) or 1
        parts = (self.poly(2, 1) / self.shaped(common * self.poly(2, 1) or 1) for _ in range(2))
        return sympy.Add(*parts)

    def order(self):
        """No generators, all in some order, or only one."""
        return self.choice([[], [], self.sample(self.gens, len(self.gens)), self.gens[-1:]])

    def matrix(self):
        n = self.choice([1, 2, 3, 4])
        self.gens = self.gens[: self.choice([0, 1, 2])]
        return sympy.Matrix(n, n, lambda *_: self.poly(2, 1) if self.random() < 0.7 else 0)

    def proper(self):
        self.gens = self.choice([[x], [x], [x, y]])
        below = self.poly(2, 1) ** self.randint(1, 2) * self.poly(2)
        return [self.poly(3, 3) / self.shaped(below or 1), x]

    def system(self):
        self.gens = self.gens[:2]
        return [[self.poly() for _ in range(2)], *self.order()]


ARGUMENTS = {
    "factor": lambda d: [d.product() if d.random() < 0.7 else d.quotient(), *d.order()],
    "factor_list": lambda d: [d.product(), *d.order()],
    "sqf_list": lambda d: [d.product(), *d.order()],
    "gcd": lambda d: [*d.pair(), *d.order()],
    "lcm": lambda d: [*d.pair(), *d.order()],
    "cancel": lambda d: [d.quotient(), *d.order()],
    "apart": Draw.proper,
    "resultant": lambda d: [d.poly(3, 3), d.poly(3, 3), *d.order()],
    "discriminant": lambda d: [d.poly(4, 3), *d.order()],
    "expand": lambda d: [d.poly() * d.poly() ** 2 + d.poly()],
    "groebner": Draw.system,
    "det": lambda d: [d.matrix()],
}


@pytest.fixture(autouse=True)
def nothing_is_tiny(monkeypatch):
    """Small inputs are left to SymPy, and would test nothing."""
    monkeypatch.setattr(_functions, "_TINY_NODES", -1)


def outcome(function, *arguments, **options):
    try:
        return function(*arguments, **options)
    except Exception as error:
        return type(error)


def agrees(name, *arguments, **options):
    expected = outcome(getattr(sympy, name), *arguments, **options)
    found = outcome(getattr(ours, name), *arguments, **options)
    assert found == expected, (name, arguments, options)
    assert type(found) is type(expected)


@pytest.mark.parametrize("name", ARGUMENTS)
def test_each_function_gives_sympys_tree(name):
    direct = 0
    count = 25 * FACTOR
    for i in range(count):
        arguments = ARGUMENTS[name](Draw((name, i)))
        agrees(name, *arguments)
        try:
            direct += name == "groebner" or getattr(_direct, name)(*arguments) is not None
        except (Declined, alg.InputError):
            continue
    assert direct > count / 5


OPTIONS = [
    {"modulus": 7},
    {"modulus": 2},
    {"modulus": 2**89 - 1},
    {"extension": sqrt(2)},
    {"gaussian": True},
    {"domain": "QQ"},
    {"domain": "ZZ[t]"},
    {"domain": "QQ(t)"},
    {"domain": "RR"},
]


@pytest.mark.parametrize("options", OPTIONS, ids=str)
def test_options_give_sympys_tree(options):
    constant = sqrt(2) if "extension" in options else I if "gaussian" in options else 3
    constant = t if "t" in options.get("domain", "") else constant
    for i in range(2 * FACTOR):
        draw = Draw((str(options), i))
        draw.gens = [x, y][: 1 + i % 2]
        draw.has_fractions = False
        common = x**2 + constant * draw.gens[-1] + 1
        f, g = (sympy.expand(common * draw.poly(2, 1)) for _ in range(2))
        for name in ("factor", "factor_list", "sqf_list", "discriminant"):
            agrees(name, f, *draw.gens, **options)
        for name in ("gcd", "lcm"):
            agrees(name, f, g, *draw.gens, **options)
        agrees("resultant", f, g + 1, *draw.gens, **options)
        agrees("cancel", f / (g or 1), *draw.gens, **options)
        agrees("groebner", [f, g], *draw.gens, order="grevlex", **options)


def test_the_sign_of_a_gcd_is_that_of_sympys_heuristic():
    signs = set()
    for order in ("lex", "grevlex"):
        ring, u, v = sympy.ring("x, y", ZZ, order)
        for i in range(20 * FACTOR):
            draw = Draw(("signs", i))
            size = 10 ** draw.randint(1, 12)
            common = draw.randint(1, size) * u**2 - draw.randint(1, size) * v**3 + 1
            f, g = (common * (draw.randint(-3, 3) * u + v + draw.randint(-3, 3)) for _ in "fg")
            expected = f.cofactors(g), ring.dmp_inner_gcd(f, g)
            with ours.accelerated():
                assert (f.cofactors(g), ring.dmp_inner_gcd(f, g)) == expected
            agrees("gcd", f.as_expr(), g.as_expr())
            agrees("lcm", f.as_expr(), g.as_expr())
            signs.add(expected[0][0].LC > 0)
    assert signs == {True, False}


@pytest.mark.parametrize(
    "e",
    [
        0,
        6,
        Rational(1, 2),
        x,
        "x**2 - 1",
        1.5 * x**2 - 1.5,
        x**2 + I * x,
        2 * x + 2,
        (x + 1) ** 2 - x**2 - 2 * x,
        (x + 1) * ((y + 1) ** 2 - y**2 - 2 * y + 1),
        (x + y) ** 2 - x**2 - 2 * x * y - 1,
        x * y * z * t * (x + 1),
        sympy.expand(x * y * z**2 * t**2 * (x + 1) * (y + 1)),
        1 / (x**2 - 1) + sympy.pi,
        x ** Rational(1, 2) * (x + 1),
        sympy.Poly(x**2 - 1),
        sympy.Eq(x**2, 1),
        sympy.Abs(Symbol("r", real=True)) ** 3 + Symbol("r", real=True) ** 2,
        Symbol("A", commutative=False) * x + x,
        Symbol("x", positive=True) ** 2 - 1 + Symbol("o", zero=True),
        sympy.Mul(2, x + 1, evaluate=False),
    ],
    ids=str,
)
def test_odd_inputs(e):
    for name in ("factor", "factor_list", "sqf_list", "cancel", "expand", "discriminant"):
        agrees(name, e)
    if not isinstance(e, sympy.Eq | str):
        agrees("gcd", e, x**2 - 1)
        agrees("resultant", e, x**2 - y)


def test_only_tiny_inputs_are_left_to_sympy(monkeypatch):
    monkeypatch.undo()
    assert _functions._is_tiny([x**2 - 1, x + 1]) and _functions._is_tiny([sympy.eye(2)])
    for e in (x**105 - 1, (x + y + z) ** 12, x**2 - 10**60, sympy.eye(6), sympy.Poly(x)):
        assert not _functions._is_tiny([e])


def test_hooked_expansion_gives_sympys_tree():
    hints = [{}, {"mul": False}, {"multinomial": False}, {"deep": False}, {"log": False}]
    for i in range(20 * FACTOR):
        draw = Draw(("hints", i))
        e = draw.poly() * (draw.poly() * draw.poly() + 1) ** 2 + draw.poly()
        for options in [*hints, {"modulus": 3}, {"numer": True}]:
            expected = outcome(e.expand, **options)
            with ours.accelerated():
                assert outcome(e.expand, **options) == expected


def test_the_signatures_are_sympys():
    def shape(function):
        return [
            (p.name, p.kind, p.default) for p in inspect.signature(function).parameters.values()
        ]

    for name in ARGUMENTS:
        assert shape(getattr(ours, name)) == shape(getattr(sympy, name)), name


def test_accelerated_takes_the_work_and_undoes_itself():
    before = factortools.dmp_zz_factor, euclidtools.dmp_zz_heu_gcd
    big = sympy.expand((x + y + 1) ** 2 * (x - y)) / sympy.expand((x + y + 1) * (x + 2))
    problems = [
        lambda: sympy.simplify(big),
        lambda: sympy.solve([x**2 + y**2 - 5, x * y - 2], [x, y]),
        lambda: sympy.integrate(1 / (x**3 - x), x),
        lambda: sympy.factor(x**4 - y**4),
    ]
    for problem in problems:
        expected = problem()
        sympy.core.cache.clear_cache()
        _accelerated.answered.clear()
        with ours.accelerated():
            assert problem() == expected
        assert _accelerated.answered
    with pytest.raises(KeyError), ours.accelerated():
        with ours.accelerated():
            pass
        assert factortools.dmp_zz_factor is not before[0]
        raise KeyError
    assert (factortools.dmp_zz_factor, euclidtools.dmp_zz_heu_gcd) == before


def test_blocks_on_several_threads_overlap():
    before = factortools.dmp_zz_factor
    found = []
    threads = [
        threading.Thread(target=lambda k=k: found.append(ours.factor(x**k - y**k, domain=QQ)))
        for k in range(2, 10)
    ]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert set(found) == {sympy.factor(x**k - y**k) for k in range(2, 10)}
    assert factortools.dmp_zz_factor is before


@pytest.mark.parametrize(
    "change", [(sympy, "__version__", "2.0.0"), (factortools, "dmp_zz_factor", lambda f: f)]
)
def test_an_unknown_sympy_is_refused_and_left_alone(monkeypatch, change):
    before = euclidtools.dmp_zz_heu_gcd
    monkeypatch.setattr(*change)
    _accelerated._bindings.cache_clear()
    with pytest.raises(ours.UnknownSymPy), ours.accelerated():
        pass
    assert euclidtools.dmp_zz_heu_gcd is before
    assert ours.gcd(x**2 - 1, x + 1) == x + 1


def test_a_timeout_reaches_through_sympy():
    with pytest.raises(alg.Timeout), alg.limits(timeout=0):
        ours.factor(x**4 - y**4, domain=QQ)


def test_single_values_cross_with_their_symbols():
    p = Symbol("p", positive=True)
    ring = alg.PolyRing(alg.QQ, [p, y])
    for i in range(20):
        draw = Draw(("values", i))
        draw.gens = [p, y]
        e = draw.poly(8, 4) * 7**6000
        assert sympy.sympify(ring(e)) == e
    assert sympy.sympify(ring.fraction(1 / p + y)) == (p * y + 1) / p
    assert sympy.sympify(alg.factor(2 * p**2 - 2)) == sympy.factor(2 * p**2 - 2)
    assert sympy.sympify(alg.expand((x + sqrt(2) * I) ** 2)) == x**2 + 2 * sqrt(2) * I * x - 2
    assert sympy.sympify(alg.inverse(sympy.Matrix([[p]]))) == sympy.Matrix([[1 / p]])
    assert {sympy.sympify(r) for r, _ in alg.roots(x**2 - 2, radicals=True)} == {-sqrt(2), sqrt(2)}
    assert alg.factor(sympy.Poly(x**2 + 1, modulus=2)).factors[0][1] == 2
    assert list(alg.solve(sympy.Eq(x, 2))) == [{"x": 2}]
    for bad, cause in [(sin(x), "alg.sympy"), (x / 2.0, "not exact"), (p + Symbol("p"), "named p")]:
        with pytest.raises(alg.Error, match=cause):
            alg.factor(bad)
    with pytest.raises(alg.InputError, match="z is not a variable"):
        ring(z)
