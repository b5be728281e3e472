"""The seeded inputs of `bench.py`."""

from __future__ import annotations

import random
from collections.abc import Callable
from typing import Any, NamedTuple

import flint
import sympy

import alg
import alg.sympy

Terms = dict[tuple[int, ...], int]
X = sympy.symbols("x0:8")
PRIME = 2**61 - 1


class Call(NamedTuple):
    """A call of one of SymPy's functions."""

    function: str
    arguments: tuple[Any, ...]
    options: dict[str, Any]


def call(function: str, *arguments: Any, **options: Any) -> Call:
    return Call(function, arguments, options)


class Draw(random.Random):
    def terms(self, variables: int, count: int, degree: int, size: int = 99) -> Terms:
        found = {(0,) * variables: self.randint(1, size)}
        while len(found) < count:
            monomial = tuple(self.randint(0, degree) for _ in range(variables))
            found[monomial] = self.choice([-1, 1]) * self.randint(1, size)
        return found

    def poly(self, variables: int, count: int, degree: int) -> Any:
        ring = alg.PolyRing(alg.ZZ, X[:variables])
        return sympy.sympify(ring.from_terms(self.terms(variables, count, degree)))

    def product(self, factors: int, *shape: int) -> Any:
        return alg.sympy.expand(sympy.Mul(*(self.poly(*shape) for _ in range(factors))))

    def pair(self, *shape: int) -> list[Any]:
        common = self.poly(*shape)
        return [alg.sympy.expand(common * self.poly(*shape)) for _ in range(2)]

    def fractions(self, count: int, *shape: int) -> Any:
        return sympy.Add(*(self.poly(*shape) / self.poly(*shape) for _ in range(count)))

    def powers(self, *shape: int) -> Any:
        return alg.sympy.expand(self.poly(*shape) ** 2 * self.poly(*shape))


def katsura(n: int) -> list[Any]:
    def u(i: int) -> Any:
        return X[abs(i)] if abs(i) <= n else 0

    sums = [sum(u(j) * u(i - j) for j in range(-n, n + 1)) - u(i) for i in range(n)]
    return [*sums, sum(map(u, range(-n, n + 1))) - 1]


def cyclic(n: int) -> list[Any]:
    runs = [sum(sympy.prod((X[:n] * 2)[i : i + k]) for i in range(n)) for k in range(1, n)]
    return [*runs, sympy.prod(X[:n]) - 1]


def with_sine(e: Any) -> Any:
    return e.xreplace({X[1]: sympy.sin(X[0])})


LARGE: dict[str, Callable[[Draw], Call]] = {
    "expand": lambda d: call("expand", d.poly(4, 7, 2) ** 6 * d.poly(4, 5, 2)),
    "gcd-4": lambda d: call("gcd", *d.pair(4, 40, 6)),
    "gcd-7": lambda d: call("gcd", *d.pair(7, 15, 3)),
    "gcd-mod-p": lambda d: call("gcd", *d.pair(3, 6, 3), modulus=32003),
    "gcd-sine": lambda d: call("gcd", *map(with_sine, d.pair(5, 25, 5))),
    "lcm": lambda d: call("lcm", *d.pair(5, 12, 4)),
    "cancel-sum": lambda d: call("cancel", d.fractions(5, 3, 5, 2)),
    "factor-3": lambda d: call("factor", d.product(3, 3, 8, 4)),
    "factor-6": lambda d: call("factor", d.product(2, 6, 10, 2)),
    "factor-list": lambda d: call("factor_list", d.product(3, 4, 6, 2)),
    "factor-sqrt2": lambda d: call("factor", d.product(2, 2, 6, 3), extension=sympy.sqrt(2)),
    "sqf-list": lambda d: call("sqf_list", d.powers(5, 10, 3)),
    "apart": lambda d: call("apart", d.poly(1, 6, 9) / d.powers(1, 6, 8) / d.product(3, 1, 3, 4)),
    "apart-parameters": lambda d: call("apart", 1 / d.product(2, 3, 4, 2), X[0]),
    "resultant": lambda d: call("resultant", d.poly(3, 12, 5), d.poly(3, 12, 5), X[0]),
    "discriminant": lambda d: call("discriminant", d.poly(4, 10, 5), X[0]),
    "det": lambda d: call("det", sympy.Matrix(4, 4, lambda *_: d.poly(3, 2, 1))),
    "det-integers": lambda d: call("det", sympy.Matrix(60, 60, lambda *_: d.randint(-99, 99))),
    "groebner-katsura": lambda d: call("groebner", katsura(6), *X[:7], order="grevlex"),
    "groebner-lex": lambda d: call("groebner", cyclic(5), *X[:5]),
    "groebner-mod-p": lambda d: call(
        "groebner", katsura(5), *X[:6], order="grevlex", modulus=32003
    ),
}

_x, _y = X[:2]
TINY = {
    "expand": call("expand", (_x + 1) ** 2),
    "gcd": call("gcd", _x**2 - 1, _x + 1),
    "gcd-2": call("gcd", _x**2 - _y**2, _y - _x),
    "gcd-numbers": call("gcd", 4, 6),
    "gcd-mod-p": call("gcd", _x**2 - _y**2, _x + _y, modulus=7),
    "lcm": call("lcm", _x**2 - 1, _x + 1),
    "cancel": call("cancel", (_x**2 - 1) / (_x + 1)),
    "factor": call("factor", _x**2 - 1),
    "factor-symbol": call("factor", _x),
    "factor-2": call("factor", _x**2 - _y**2),
    "factor-exp": call("factor", sympy.exp(2 * _x) - 1),
    "factor-mod-p": call("factor", _x**2 + 1, modulus=5),
    "factor-list": call("factor_list", _x**2 - 1),
    "sqf-list": call("sqf_list", _x**2 + 2 * _x + 1),
    "apart": call("apart", 1 / (_x**2 - 1)),
    "resultant": call("resultant", _x**2 - _y, _x - 1, _x),
    "discriminant": call("discriminant", _x**2 + _x + 1),
    "det": call("det", sympy.Matrix([[_x, 1], [1, _y]])),
    "det-integers": call("det", sympy.Matrix([[1, 2], [3, 4]])),
    "groebner": call("groebner", [_x * _y - 1, _y**2 - 1], _x, _y),
}

# Our work and python-flint's on the same values, and whether two results agree.
Race = tuple[Callable[[], Any], Callable[[], Any], Callable[[Any, Any], bool]]


def both(terms: Terms, modulus: int = 0) -> tuple[alg.Poly, Any]:
    names = tuple(map(str, X[: len(next(iter(terms)))]))
    ours = alg.PolyRing(alg.GF(modulus) if modulus else alg.ZZ, names).from_terms(terms)
    if len(names) == 1:
        dense = [terms.get((i,), 0) for i in range(max(terms)[0] + 1)]
        return ours, flint.nmod_poly(dense, modulus) if modulus else flint.fmpz_poly(dense)
    return ours, flint.fmpz_mpoly_ctx.get(names, "lex").from_dict(terms)


def is_same(ours: alg.Poly, theirs: Any) -> bool:
    point = range(2, 2 + len(ours.ring.names))
    return bool(ours(*point) == int(theirs(*point)))


def product(draw: Draw, *shape: int, modulus: int = 0) -> Race:
    (a, c), (b, d) = (both(draw.terms(*shape), modulus) for _ in range(2))
    return lambda: a * b, lambda: c * d, is_same


def gcd(draw: Draw, *shape: int, modulus: int = 0) -> Race:
    ours, theirs = zip(*(both(draw.terms(*shape), modulus) for _ in range(3)), strict=True)
    a, b, c, d = (f[0] * f[i] for f in (ours, theirs) for i in (1, 2))
    return lambda: a.gcd(b), lambda: c.gcd(d), is_same


def factor(draw: Draw, *shape: int, modulus: int = 0) -> Race:
    ours, theirs = zip(*(both(draw.terms(*shape), modulus) for _ in range(3)), strict=True)
    f, g = (p[0] * p[1] * p[2] for p in (ours, theirs))
    return f.factor, g.factor, lambda found, other: len(found.factors) == len(other[1])


def det(draw: Draw, order: int) -> Race:
    rows = [[draw.randint(-999, 999) for _ in range(order)] for _ in range(order)]
    return alg.Matrix(rows).det, flint.fmpz_mat(rows).det, lambda a, b: bool(a == int(b))


BESIDE_FLINT: dict[str, Callable[[Draw], Race]] = {
    "small-mul-mv-z": lambda d: product(d, 3, 10, 4),
    "small-mul-z": lambda d: product(d, 1, 11, 10),
    "binomials": lambda d: product(d, 2, 2, 1),
    "mul-sparse": lambda d: product(d, 5, 2000, 12),
    "mul-gf": lambda d: product(d, 1, 200_000, 300_000, PRIME - 1, modulus=PRIME),
    "gcd-gf": lambda d: gcd(d, 1, 20_000, 30_000, PRIME - 1, modulus=PRIME),
    "gcd-z": lambda d: gcd(d, 1, 3000, 4000, 2**500),
    "gcd-mv": lambda d: gcd(d, 7, 300, 15),
    "factor-gf": lambda d: factor(d, 1, 400, 500, PRIME - 1, modulus=PRIME),
    "factor-z": lambda d: factor(d, 1, 250, 300),
    "factor-mv": lambda d: factor(d, 5, 40, 6),
    "det-z": lambda d: det(d, 400),
}
