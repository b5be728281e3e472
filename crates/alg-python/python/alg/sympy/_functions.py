"""The functions of `alg.sympy`: the direct way where it applies, and else SymPy's with hooks."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import sympy

from alg._trees import Expr
from alg.sympy import _direct
from alg.sympy._accelerated import accelerated, is_recognised
from alg.sympy._algebra import is_left_to_sympy

# An input with at most so many nodes, each exponent and each digit counted as one, is tiny. SymPy
# is then about as fast, and to rebind its functions would cost more (`python bench --suite tiny`).
_TINY_NODES = 32


def _is_tiny(arguments: Sequence[Any]) -> bool:
    room = _TINY_NODES
    waiting = list(arguments)
    while waiting and room >= 0:
        part = waiting.pop()
        room -= 1
        if isinstance(part, sympy.Rational):
            room -= (part.p * part.q).bit_length() // 4
        elif isinstance(part, sympy.Pow) and part.exp.is_Integer:
            # A power of a sum grows with the number of its terms too.
            room -= abs(part.exp.p) * max(1, len(part.base.args))
            waiting.append(part.base)
        elif isinstance(part, sympy.Expr):
            waiting += part.args[:_TINY_NODES]
        elif isinstance(part, list | tuple):
            waiting += part[:_TINY_NODES]
        elif isinstance(part, sympy.Matrix) and len(part) < _TINY_NODES:
            waiting += part.flat()
        elif part is not None and not isinstance(part, int):
            return False
    return room >= 0


def _run(
    original: Callable[..., Any],
    direct: Callable[..., Any] | None,
    *arguments: Any,
    **options: Any,
) -> Any:
    if ("extension" not in options and _is_tiny(arguments)) or not is_recognised():
        return original(*arguments, **options)
    if direct is not None and not options:
        try:
            return direct(*arguments)
        except Exception as error:
            if not is_left_to_sympy(error):
                raise
    with accelerated():
        return original(*arguments, **options)


def _named(**flags: object) -> dict[str, object]:
    return {name: value for name, value in flags.items() if value}


def factor(f: Expr, *gens: Expr, deep: bool = False, **args: Any) -> Expr:
    """As `sympy.factor`.

    >>> alg.sympy.factor(sympy.sin(x) ** 2 - 4 * y**2)
    -(2*y - sin(x))*(2*y + sin(x))
    """
    return _run(sympy.factor, _direct.factor, f, *gens, **_named(deep=deep), **args)


def factor_list(f: Expr, *gens: Expr, **args: Any) -> Any:
    """As `sympy.factor_list`.

    >>> alg.sympy.factor_list(2 * x**3 - 2 * x)
    (2, [(x - 1, 1), (x, 1), (x + 1, 1)])
    """
    return _run(sympy.factor_list, _direct.factor_list, f, *gens, **args)


def sqf_list(f: Expr, *gens: Expr, **args: Any) -> Any:
    """As `sympy.sqf_list`.

    >>> alg.sympy.sqf_list(2 * x**3 + 4 * x**2 + 2 * x)
    (2, [(x, 1), (x + 1, 2)])
    """
    return _run(sympy.sqf_list, _direct.sqf_list, f, *gens, **args)


def gcd(f: Expr, g: Expr = None, *gens: Expr, **args: Any) -> Expr:
    """As `sympy.gcd`.

    >>> alg.sympy.gcd(x**2 - y**2, x**3 - y**3)
    x - y
    """
    return _run(sympy.gcd, _direct.gcd, f, g, *gens, **args)


def lcm(f: Expr, g: Expr = None, *gens: Expr, **args: Any) -> Expr:
    """As `sympy.lcm`.

    >>> alg.sympy.lcm(x**2 - 1, x**2 + x)
    x**3 - x
    """
    return _run(sympy.lcm, _direct.lcm, f, g, *gens, **args)


def cancel(f: Expr, *gens: Expr, _signsimp: bool = True, **args: Any) -> Expr:
    """As `sympy.cancel`.

    >>> alg.sympy.cancel(1 / x + 1 / y)
    (x + y)/(x*y)
    """
    flags = {} if _signsimp else {"_signsimp": False}
    return _run(sympy.cancel, _direct.cancel, f, *gens, **flags, **args)


_apart = accelerated()(_direct.apart)


def apart(f: Expr, x: Expr = None, full: bool = False, **options: Any) -> Expr:
    """As `sympy.apart`.

    >>> alg.sympy.apart(y / (x**2 + x), x)
    -y/(x + 1) + y/x
    """
    return _run(sympy.apart, _apart, f, x, **_named(full=full), **options)


def resultant(f: Expr, g: Expr, *gens: Expr, includePRS: bool = False, **args: Any) -> Expr:
    """As `sympy.resultant`.

    >>> alg.sympy.resultant(x**2 + y**2 - 1, x - y, x)
    2*y**2 - 1
    """
    flags = _named(includePRS=includePRS)
    return _run(sympy.resultant, _direct.resultant, f, g, *gens, **flags, **args)


def discriminant(f: Expr, *gens: Expr, **args: Any) -> Expr:
    """As `sympy.discriminant`.

    >>> alg.sympy.discriminant(x**3 + y * x + 1, x)
    -4*y**3 - 27
    """
    return _run(sympy.discriminant, _direct.discriminant, f, *gens, **args)


def expand(
    e: Expr,
    deep: bool = True,
    modulus: int | None = None,
    power_base: bool = True,
    power_exp: bool = True,
    mul: bool = True,
    log: bool = True,
    multinomial: bool = True,
    basic: bool = True,
    **hints: Any,
) -> Expr:
    """As `sympy.expand`.

    >>> alg.sympy.expand((x + y) ** 2)
    x**2 + 2*x*y + y**2
    """
    flags = (power_base, power_exp, mul, log, multinomial, basic)
    is_plain = deep and modulus is None and all(flags) and not hints
    if is_plain and isinstance(e, sympy.Expr) and not e.is_Atom:
        return _expand(e)
    return sympy.expand(e, deep, modulus, *flags, **hints)


@sympy.cacheit  # type: ignore[untyped-decorator]
def _expand(e: Expr) -> Expr:
    """SymPy keeps its expansions too."""
    return _run(sympy.expand, _direct.expand, e)


def groebner(F: Any, *gens: Expr, **args: Any) -> Any:
    """As `sympy.groebner`. Over Q the basis is checked modulo fresh primes, not proved.

    >>> alg.sympy.groebner([x * y - 1, y**2 - 1], x, y).exprs
    [x - y, y**2 - 1]
    """
    return _run(sympy.groebner, None, F, *gens, **args)


def det(matexpr: Expr) -> Expr:
    """As `sympy.det`.

    >>> alg.sympy.det(sympy.Matrix([[x, 1], [1, y]]))
    x*y - 1
    """
    return _run(sympy.det, _direct.det, matexpr)
