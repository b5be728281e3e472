"""The operations. Written by `cargo xtask python generate`; do not edit."""

# ruff: noqa: E501, RUF022
# fmt: off
from __future__ import annotations

from collections.abc import Iterable
from types import EllipsisType
from typing import TYPE_CHECKING, Any, Literal, overload

from alg._answer import Answer, Basis, Factorization, Roots, Solutions
from alg._call import operate
from alg._matrix import Matrix
from alg._options import Entry, Expression, Limits, Operand, Options, Values, Variable, Variables
from alg._poly_ring import PolyRing
from alg._ring import Ring

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = [
    "expand", "derivative", "lead", "horner", "vieta", "cyclotomic", "interpolate", "divide",
    "pseudo_divide", "bounds", "content", "gcd", "lcm", "xgcd", "coprime", "resultant",
    "discriminant", "sylvester", "cancel", "apart", "crt", "det", "rank", "charpoly", "rref",
    "inverse", "kernel", "eigenvalues", "eigenvectors", "linsolve", "smith", "squarefree",
    "factor", "berlekamp", "hensel", "irreducible", "roots", "minpoly", "galois", "groebner",
    "is_groebner", "s_polynomial", "reduce", "member", "radical_member", "ideal_equal",
    "subideal", "eliminate", "intersect", "quotient", "saturate", "radical", "decompose",
    "dimension", "hilbert", "solve",
]


@overload
def expand(
    f: Operand, /, *, method: Literal["auto"] | None = None, steps: Literal[False] = False,
    **options: Unpack[Options],
) -> Entry: ...
@overload
def expand(
    f: Operand, /, *, method: Literal["auto"] | None = None, steps: Literal[True],
    **options: Unpack[Options],
) -> Answer: ...
@overload
def expand(
    f: Operand, /, *, method: Literal["auto"] | None = None, steps: bool = False,
    **options: Unpack[Options],
) -> Entry | Answer: ...
def expand(
    f: Operand, /, *, method: Literal["auto"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Any:
    """Multiply out.

    The operands are F. With `steps=True` it gives an `Answer`: `result`.

    >>> alg.expand("(x + y)^3")
    x^3 + 3*x^2*y + 3*x*y^2 + y^3
    """
    answer: Any = operate(
        "expand", [f], method=method, ring=ring, extend=extend, params=params, vars=vars,
        order=order, primes=primes, certify=certify, steps=steps, timeout=timeout, **limits,
    )
    return answer


@overload
def derivative(
    f: Operand, /, *, method: Literal["auto"] | None = None, var: Variable | None = None,
    steps: Literal[False] = False, **options: Unpack[Options],
) -> Entry: ...
@overload
def derivative(
    f: Operand, /, *, method: Literal["auto"] | None = None, var: Variable | None = None,
    steps: Literal[True], **options: Unpack[Options],
) -> Answer: ...
@overload
def derivative(
    f: Operand, /, *, method: Literal["auto"] | None = None, var: Variable | None = None,
    steps: bool = False, **options: Unpack[Options],
) -> Entry | Answer: ...
def derivative(
    f: Operand, /, *, method: Literal["auto"] | None = None, var: Variable | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Any:
    """Differentiate.

    The operands are F. With `steps=True` it gives an `Answer`: `result`.

    var: The main variable

    >>> alg.derivative("x^2*y^3", var="y")
    3*x^2*y^2
    """
    answer: Any = operate(
        "derivative", [f], method=method, var=var, ring=ring, extend=extend, params=params,
        vars=vars, order=order, primes=primes, certify=certify, steps=steps, timeout=timeout,
        **limits,
    )
    return answer


def lead(
    f: Operand, /, *, method: Literal["auto"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Answer:
    """The leading term.

    The operands are F. It gives `coefficient`, `monomial`, `multidegree`, `total_degree`.

    >>> alg.lead("x*y^2 + x^2", order="grlex")
    coefficient: 1
    monomial: x*y^2
    multidegree: [1, 2]
    total degree: 3
    """
    answer: Answer = operate(
        "lead", [f], method=method, ring=ring, extend=extend, params=params, vars=vars,
        order=order, primes=primes, certify=certify, steps=steps, timeout=timeout, **limits,
    )
    return answer


@overload
def eval(
    f: Operand, /, *, method: Literal["auto"] | None = None, at: Values,
    steps: Literal[False] = False, **options: Unpack[Options],
) -> Entry: ...
@overload
def eval(
    f: Operand, /, *, method: Literal["auto"] | None = None, at: Values, steps: Literal[True],
    **options: Unpack[Options],
) -> Answer: ...
@overload
def eval(
    f: Operand, /, *, method: Literal["auto"] | None = None, at: Values, steps: bool = False,
    **options: Unpack[Options],
) -> Entry | Answer: ...
def eval(
    f: Operand, /, *, method: Literal["auto"] | None = None, at: Values,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Any:
    """Put values, or polynomials, for variables.

    The operands are F. With `steps=True` it gives an `Answer`: `result`.

    at: the values

    >>> alg.eval("x^2 + y", at="x=2,y=1/3")
    13/3
    """
    answer: Any = operate(
        "eval", [f], method=method, at=at, ring=ring, extend=extend, params=params, vars=vars,
        order=order, primes=primes, certify=certify, steps=steps, timeout=timeout, **limits,
    )
    return answer


def horner(
    f: Operand, a: Operand | EllipsisType = ..., /, *, method: Literal["auto"] | None = None,
    var: Variable | None = None, ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Answer:
    """Horner's scheme at the point A.

    The operands are F A. It gives `value`, `quotient`, `taylor`.

    var: The main variable

    >>> alg.horner("x^3 + 6", -2)
    value: -2
    quotient: x^2 - 2*x + 4
    taylor: [-2, 12, -6, 1]
    """
    answer: Answer = operate(
        "horner", [f, a], method=method, var=var, ring=ring, extend=extend, params=params,
        vars=vars, order=order, primes=primes, certify=certify, steps=steps, timeout=timeout,
        **limits,
    )
    return answer


@overload
def vieta(
    f: Operand, /, *, method: Literal["auto"] | None = None, var: Variable | None = None,
    steps: Literal[False] = False, **options: Unpack[Options],
) -> list[Entry]: ...
@overload
def vieta(
    f: Operand, /, *, method: Literal["auto"] | None = None, var: Variable | None = None,
    steps: Literal[True], **options: Unpack[Options],
) -> Answer: ...
@overload
def vieta(
    f: Operand, /, *, method: Literal["auto"] | None = None, var: Variable | None = None,
    steps: bool = False, **options: Unpack[Options],
) -> list[Entry] | Answer: ...
def vieta(
    f: Operand, /, *, method: Literal["auto"] | None = None, var: Variable | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Any:
    """The elementary symmetric functions of the roots.

    The operands are F. With `steps=True` it gives an `Answer`: `result`.

    var: The main variable

    >>> alg.vieta("x^2 - 5x + 6")
    [5, 6]
    """
    answer: Any = operate(
        "vieta", [f], method=method, var=var, ring=ring, extend=extend, params=params, vars=vars,
        order=order, primes=primes, certify=certify, steps=steps, timeout=timeout, **limits,
    )
    return answer


@overload
def cyclotomic(
    n: Operand, /, *, method: Literal["auto"] | None = None, steps: Literal[False] = False,
    **options: Unpack[Options],
) -> Entry: ...
@overload
def cyclotomic(
    n: Operand, /, *, method: Literal["auto"] | None = None, steps: Literal[True],
    **options: Unpack[Options],
) -> Answer: ...
@overload
def cyclotomic(
    n: Operand, /, *, method: Literal["auto"] | None = None, steps: bool = False,
    **options: Unpack[Options],
) -> Entry | Answer: ...
def cyclotomic(
    n: Operand, /, *, method: Literal["auto"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Any:
    """The Nth cyclotomic polynomial.

    The operands are N. With `steps=True` it gives an `Answer`: `result`.

    >>> alg.cyclotomic(12)
    x^4 - x^2 + 1
    """
    answer: Any = operate(
        "cyclotomic", [n], method=method, ring=ring, extend=extend, params=params, vars=vars,
        order=order, primes=primes, certify=certify, steps=steps, timeout=timeout, **limits,
    )
    return answer


@overload
def interpolate(
    *pairs: Operand, method: Literal["auto"] | None = None, steps: Literal[False] = False,
    **options: Unpack[Options],
) -> Entry: ...
@overload
def interpolate(
    *pairs: Operand, method: Literal["auto"] | None = None, steps: Literal[True],
    **options: Unpack[Options],
) -> Answer: ...
@overload
def interpolate(
    *pairs: Operand, method: Literal["auto"] | None = None, steps: bool = False,
    **options: Unpack[Options],
) -> Entry | Answer: ...
def interpolate(
    *pairs: Operand, method: Literal["auto"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Any:
    """The polynomial of least degree through points.

    The operands are X1 Y1 X2 Y2.... With `steps=True` it gives an `Answer`: `result`.

    >>> alg.interpolate(0, 1, 1, 3, 2, 7)
    x^2 + x + 1
    """
    answer: Any = operate(
        "interpolate", [*pairs], method=method, ring=ring, extend=extend, params=params,
        vars=vars, order=order, primes=primes, certify=certify, steps=steps, timeout=timeout,
        **limits,
    )
    return answer


def divide(
    f: Operand, /, *others: Operand, method: Literal["auto"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Answer:
    """Divide by a list, always by the first that fits.

    The operands are F G1 G2.... It gives `quotients`, `remainder`.

    >>> alg.divide("x*y^2 + 1", "x*y + 1", "y + 1")
    quotients: [y, -1]
    remainder: 2
    """
    answer: Answer = operate(
        "divide", [f, *others], method=method, ring=ring, extend=extend, params=params, vars=vars,
        order=order, primes=primes, certify=certify, steps=steps, timeout=timeout, **limits,
    )
    return answer


def pseudo_divide(
    f: Operand, g: Operand | EllipsisType = ..., /, *, method: Literal["auto"] | None = None,
    var: Variable | None = None, ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Answer:
    """Divide without fractions.

    The operands are F G. It gives `multiplier`, `quotient`, `remainder`.

    var: The main variable

    >>> alg.pseudo_divide("x^3 + 1", "2x + 1")
    multiplier: 8
    quotient: 4*x^2 - 2*x + 1
    remainder: 7
    """
    answer: Answer = operate(
        "pseudo-divide", [f, g], method=method, var=var, ring=ring, extend=extend, params=params,
        vars=vars, order=order, primes=primes, certify=certify, steps=steps, timeout=timeout,
        **limits,
    )
    return answer


def bounds(
    f: Operand, g: Operand | EllipsisType = ..., /, *, method: Literal["auto"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Answer:
    """The bounds of the modular methods.

    The operands are F [G] | A. It gives `landau_mignotte`, `common_divisor`, `resultant`,
    `primorial`, `hadamard`.

    >>> alg.bounds("x^4 + x^3 + x + 1")
    landau mignotte: [16]
    """
    answer: Answer = operate(
        "bounds", [f, g], method=method, ring=ring, extend=extend, params=params, vars=vars,
        order=order, primes=primes, certify=certify, steps=steps, timeout=timeout, **limits,
    )
    return answer


def content(
    f: Operand, /, *, method: Literal["auto"] | None = None, var: Variable | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Answer:
    """The content and the primitive part.

    The operands are F. It gives `content`, `primitive`.

    var: The main variable

    >>> alg.content("6x^2 - 4")
    content: 2
    primitive: 3*x^2 - 2
    """
    answer: Answer = operate(
        "content", [f], method=method, var=var, ring=ring, extend=extend, params=params,
        vars=vars, order=order, primes=primes, certify=certify, steps=steps, timeout=timeout,
        **limits,
    )
    return answer


@overload
def gcd(
    f: Operand, /, *others: Operand,
    method: Literal["auto", "euclid", "primitive", "subresultant", "big-prime", "small-primes", "least-degree", "known-degree"] | None = None,
    steps: Literal[False] = False, **options: Unpack[Options],
) -> Entry: ...
@overload
def gcd(
    f: Operand, /, *others: Operand,
    method: Literal["auto", "euclid", "primitive", "subresultant", "big-prime", "small-primes", "least-degree", "known-degree"] | None = None,
    steps: Literal[True], **options: Unpack[Options],
) -> Answer: ...
@overload
def gcd(
    f: Operand, /, *others: Operand,
    method: Literal["auto", "euclid", "primitive", "subresultant", "big-prime", "small-primes", "least-degree", "known-degree"] | None = None,
    steps: bool = False, **options: Unpack[Options],
) -> Entry | Answer: ...
def gcd(
    f: Operand, /, *others: Operand,
    method: Literal["auto", "euclid", "primitive", "subresultant", "big-prime", "small-primes", "least-degree", "known-degree"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Any:
    """The greatest common divisor.

    The operands are F G.... With `steps=True` it gives an `Answer`: `result`.

    >>> alg.gcd("x^6 - 1", "x^4 - 1")
    x^2 - 1
    """
    answer: Any = operate(
        "gcd", [f, *others], method=method, ring=ring, extend=extend, params=params, vars=vars,
        order=order, primes=primes, certify=certify, steps=steps, timeout=timeout, **limits,
    )
    return answer


@overload
def lcm(
    f: Operand, /, *others: Operand,
    method: Literal["auto", "euclid", "primitive", "subresultant", "big-prime", "small-primes", "least-degree", "known-degree"] | None = None,
    steps: Literal[False] = False, **options: Unpack[Options],
) -> Entry: ...
@overload
def lcm(
    f: Operand, /, *others: Operand,
    method: Literal["auto", "euclid", "primitive", "subresultant", "big-prime", "small-primes", "least-degree", "known-degree"] | None = None,
    steps: Literal[True], **options: Unpack[Options],
) -> Answer: ...
@overload
def lcm(
    f: Operand, /, *others: Operand,
    method: Literal["auto", "euclid", "primitive", "subresultant", "big-prime", "small-primes", "least-degree", "known-degree"] | None = None,
    steps: bool = False, **options: Unpack[Options],
) -> Entry | Answer: ...
def lcm(
    f: Operand, /, *others: Operand,
    method: Literal["auto", "euclid", "primitive", "subresultant", "big-prime", "small-primes", "least-degree", "known-degree"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Any:
    """The least common multiple.

    The operands are F G.... With `steps=True` it gives an `Answer`: `result`.

    >>> alg.lcm("x^2 - 1", "x^2 + x")
    x^3 - x
    """
    answer: Any = operate(
        "lcm", [f, *others], method=method, ring=ring, extend=extend, params=params, vars=vars,
        order=order, primes=primes, certify=certify, steps=steps, timeout=timeout, **limits,
    )
    return answer


def xgcd(
    f: Operand, g: Operand | EllipsisType = ..., /, *, method: Literal["auto"] | None = None,
    var: Variable | None = None, ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Answer:
    """The gcd with Bezout's cofactors.

    The operands are F G. It gives `gcd`, `cofactors`.

    var: The main variable

    >>> alg.xgcd(240, 46)
    gcd: 2
    cofactors: [-9, 47]
    """
    answer: Answer = operate(
        "xgcd", [f, g], method=method, var=var, ring=ring, extend=extend, params=params,
        vars=vars, order=order, primes=primes, certify=certify, steps=steps, timeout=timeout,
        **limits,
    )
    return answer


@overload
def coprime(
    f: Operand, g: Operand | EllipsisType = ..., /, *,
    method: Literal["auto", "modular", "euclid", "primitive", "subresultant", "big-prime", "small-primes"] | None = None,
    steps: Literal[False] = False, **options: Unpack[Options],
) -> bool: ...
@overload
def coprime(
    f: Operand, g: Operand | EllipsisType = ..., /, *,
    method: Literal["auto", "modular", "euclid", "primitive", "subresultant", "big-prime", "small-primes"] | None = None,
    steps: Literal[True], **options: Unpack[Options],
) -> Answer: ...
@overload
def coprime(
    f: Operand, g: Operand | EllipsisType = ..., /, *,
    method: Literal["auto", "modular", "euclid", "primitive", "subresultant", "big-prime", "small-primes"] | None = None,
    steps: bool = False, **options: Unpack[Options],
) -> bool | Answer: ...
def coprime(
    f: Operand, g: Operand | EllipsisType = ..., /, *,
    method: Literal["auto", "modular", "euclid", "primitive", "subresultant", "big-prime", "small-primes"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Any:
    """Whether the gcd is a unit.

    The operands are F G. With `steps=True` it gives an `Answer`: `result`.

    >>> alg.coprime("x^2 + 1", "x^2 - 1", method="modular")
    True
    """
    answer: Any = operate(
        "coprime", [f, g], method=method, ring=ring, extend=extend, params=params, vars=vars,
        order=order, primes=primes, certify=certify, steps=steps, timeout=timeout, **limits,
    )
    return answer


@overload
def resultant(
    f: Operand, g: Operand | EllipsisType = ..., /, *,
    method: Literal["auto", "sylvester", "subresultant", "small-primes"] | None = None,
    var: Variable | None = None, steps: Literal[False] = False, **options: Unpack[Options],
) -> Entry: ...
@overload
def resultant(
    f: Operand, g: Operand | EllipsisType = ..., /, *,
    method: Literal["auto", "sylvester", "subresultant", "small-primes"] | None = None,
    var: Variable | None = None, steps: Literal[True], **options: Unpack[Options],
) -> Answer: ...
@overload
def resultant(
    f: Operand, g: Operand | EllipsisType = ..., /, *,
    method: Literal["auto", "sylvester", "subresultant", "small-primes"] | None = None,
    var: Variable | None = None, steps: bool = False, **options: Unpack[Options],
) -> Entry | Answer: ...
def resultant(
    f: Operand, g: Operand | EllipsisType = ..., /, *,
    method: Literal["auto", "sylvester", "subresultant", "small-primes"] | None = None,
    var: Variable | None = None, ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Any:
    """The resultant.

    The operands are F G. With `steps=True` it gives an `Answer`: `result`.

    var: The main variable

    >>> alg.resultant("x^2 + y^2 - 1", "x - y", var="x")
    2*y^2 - 1
    """
    answer: Any = operate(
        "resultant", [f, g], method=method, var=var, ring=ring, extend=extend, params=params,
        vars=vars, order=order, primes=primes, certify=certify, steps=steps, timeout=timeout,
        **limits,
    )
    return answer


@overload
def discriminant(
    f: Operand, /, *,
    method: Literal["auto", "sylvester", "subresultant", "small-primes"] | None = None,
    var: Variable | None = None, steps: Literal[False] = False, **options: Unpack[Options],
) -> Entry: ...
@overload
def discriminant(
    f: Operand, /, *,
    method: Literal["auto", "sylvester", "subresultant", "small-primes"] | None = None,
    var: Variable | None = None, steps: Literal[True], **options: Unpack[Options],
) -> Answer: ...
@overload
def discriminant(
    f: Operand, /, *,
    method: Literal["auto", "sylvester", "subresultant", "small-primes"] | None = None,
    var: Variable | None = None, steps: bool = False, **options: Unpack[Options],
) -> Entry | Answer: ...
def discriminant(
    f: Operand, /, *,
    method: Literal["auto", "sylvester", "subresultant", "small-primes"] | None = None,
    var: Variable | None = None, ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Any:
    """The discriminant.

    The operands are F. With `steps=True` it gives an `Answer`: `result`.

    var: The main variable

    >>> alg.discriminant("x^3 + p*x + q", var="x")
    -4*p^3 - 27*q^2
    """
    answer: Any = operate(
        "discriminant", [f], method=method, var=var, ring=ring, extend=extend, params=params,
        vars=vars, order=order, primes=primes, certify=certify, steps=steps, timeout=timeout,
        **limits,
    )
    return answer


@overload
def sylvester(
    f: Operand, g: Operand | EllipsisType = ..., /, *, method: Literal["auto"] | None = None,
    var: Variable | None = None, steps: Literal[False] = False, **options: Unpack[Options],
) -> Matrix: ...
@overload
def sylvester(
    f: Operand, g: Operand | EllipsisType = ..., /, *, method: Literal["auto"] | None = None,
    var: Variable | None = None, steps: Literal[True], **options: Unpack[Options],
) -> Answer: ...
@overload
def sylvester(
    f: Operand, g: Operand | EllipsisType = ..., /, *, method: Literal["auto"] | None = None,
    var: Variable | None = None, steps: bool = False, **options: Unpack[Options],
) -> Matrix | Answer: ...
def sylvester(
    f: Operand, g: Operand | EllipsisType = ..., /, *, method: Literal["auto"] | None = None,
    var: Variable | None = None, ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Any:
    """The Sylvester matrix.

    The operands are F G. With `steps=True` it gives an `Answer`: `result`.

    var: The main variable

    >>> alg.sylvester("x^2 - 1", "x^3 - 4x")
    [[1, 0, -1,  0,  0],
     [0, 1,  0, -1,  0],
     [0, 0,  1,  0, -1],
     [1, 0, -4,  0,  0],
     [0, 1,  0, -4,  0]]
    """
    answer: Any = operate(
        "sylvester", [f, g], method=method, var=var, ring=ring, extend=extend, params=params,
        vars=vars, order=order, primes=primes, certify=certify, steps=steps, timeout=timeout,
        **limits,
    )
    return answer


def cancel(
    f: Operand, g: Operand | EllipsisType = ..., /, *, method: Literal["auto"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Answer:
    """F/G, or the fraction E, in lowest terms.

    The operands are F G | E. It gives `numerator`, `denominator`.

    >>> alg.cancel("x^2 - 1", "x^2 + x")
    numerator: x - 1
    denominator: x
    """
    answer: Answer = operate(
        "cancel", [f, g], method=method, ring=ring, extend=extend, params=params, vars=vars,
        order=order, primes=primes, certify=certify, steps=steps, timeout=timeout, **limits,
    )
    return answer


def apart(
    e: Operand, /, *, method: Literal["auto"] | None = None, var: Variable | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Answer:
    """Partial fractions.

    The operands are E. It gives `polynomial`, `terms`.

    var: The main variable

    >>> alg.apart("(x^3 + 2)/(x^3 + x^2)")
    1 - 2/x + 2/x^2 + 1/(x + 1)
    """
    answer: Answer = operate(
        "apart", [e], method=method, var=var, ring=ring, extend=extend, params=params, vars=vars,
        order=order, primes=primes, certify=certify, steps=steps, timeout=timeout, **limits,
    )
    return answer


def crt(
    *pairs: Operand, method: Literal["auto"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Answer:
    """The Chinese remainder theorem.

    The operands are R1 M1 R2 M2.... It gives `result`, `modulus`.

    >>> alg.crt(2, 3, 3, 5, 2, 7)
    result: 23
    modulus: 105
    """
    answer: Answer = operate(
        "crt", [*pairs], method=method, ring=ring, extend=extend, params=params, vars=vars,
        order=order, primes=primes, certify=certify, steps=steps, timeout=timeout, **limits,
    )
    return answer


@overload
def det(
    a: Operand, /, *,
    method: Literal["auto", "gauss", "bareiss", "big-prime", "small-primes"] | None = None,
    steps: Literal[False] = False, **options: Unpack[Options],
) -> Entry: ...
@overload
def det(
    a: Operand, /, *,
    method: Literal["auto", "gauss", "bareiss", "big-prime", "small-primes"] | None = None,
    steps: Literal[True], **options: Unpack[Options],
) -> Answer: ...
@overload
def det(
    a: Operand, /, *,
    method: Literal["auto", "gauss", "bareiss", "big-prime", "small-primes"] | None = None,
    steps: bool = False, **options: Unpack[Options],
) -> Entry | Answer: ...
def det(
    a: Operand, /, *,
    method: Literal["auto", "gauss", "bareiss", "big-prime", "small-primes"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Any:
    """The determinant.

    The operands are A. With `steps=True` it gives an `Answer`: `result`.

    >>> alg.det("[[1, 2], [3, 4]]")
    -2
    """
    answer: Any = operate(
        "det", [a], method=method, ring=ring, extend=extend, params=params, vars=vars,
        order=order, primes=primes, certify=certify, steps=steps, timeout=timeout, **limits,
    )
    return answer


@overload
def rank(
    a: Operand, /, *,
    method: Literal["auto", "gauss", "bareiss", "big-prime", "small-primes"] | None = None,
    steps: Literal[False] = False, **options: Unpack[Options],
) -> int: ...
@overload
def rank(
    a: Operand, /, *,
    method: Literal["auto", "gauss", "bareiss", "big-prime", "small-primes"] | None = None,
    steps: Literal[True], **options: Unpack[Options],
) -> Answer: ...
@overload
def rank(
    a: Operand, /, *,
    method: Literal["auto", "gauss", "bareiss", "big-prime", "small-primes"] | None = None,
    steps: bool = False, **options: Unpack[Options],
) -> int | Answer: ...
def rank(
    a: Operand, /, *,
    method: Literal["auto", "gauss", "bareiss", "big-prime", "small-primes"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Any:
    """The rank.

    The operands are A. With `steps=True` it gives an `Answer`: `result`.

    >>> alg.rank("[[1, 2], [2, 4]]")
    1
    """
    answer: Any = operate(
        "rank", [a], method=method, ring=ring, extend=extend, params=params, vars=vars,
        order=order, primes=primes, certify=certify, steps=steps, timeout=timeout, **limits,
    )
    return answer


@overload
def charpoly(
    a: Operand, /, *,
    method: Literal["auto", "gauss", "bareiss", "big-prime", "small-primes"] | None = None,
    var: Variable | None = None, steps: Literal[False] = False, **options: Unpack[Options],
) -> Entry: ...
@overload
def charpoly(
    a: Operand, /, *,
    method: Literal["auto", "gauss", "bareiss", "big-prime", "small-primes"] | None = None,
    var: Variable | None = None, steps: Literal[True], **options: Unpack[Options],
) -> Answer: ...
@overload
def charpoly(
    a: Operand, /, *,
    method: Literal["auto", "gauss", "bareiss", "big-prime", "small-primes"] | None = None,
    var: Variable | None = None, steps: bool = False, **options: Unpack[Options],
) -> Entry | Answer: ...
def charpoly(
    a: Operand, /, *,
    method: Literal["auto", "gauss", "bareiss", "big-prime", "small-primes"] | None = None,
    var: Variable | None = None, ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Any:
    """The characteristic polynomial.

    The operands are A. With `steps=True` it gives an `Answer`: `result`.

    var: The main variable

    >>> alg.charpoly("[[1, 2], [3, 4]]")
    x^2 - 5*x - 2
    """
    answer: Any = operate(
        "charpoly", [a], method=method, var=var, ring=ring, extend=extend, params=params,
        vars=vars, order=order, primes=primes, certify=certify, steps=steps, timeout=timeout,
        **limits,
    )
    return answer


@overload
def rref(
    a: Operand, /, *, method: Literal["auto"] | None = None, steps: Literal[False] = False,
    **options: Unpack[Options],
) -> Matrix: ...
@overload
def rref(
    a: Operand, /, *, method: Literal["auto"] | None = None, steps: Literal[True],
    **options: Unpack[Options],
) -> Answer: ...
@overload
def rref(
    a: Operand, /, *, method: Literal["auto"] | None = None, steps: bool = False,
    **options: Unpack[Options],
) -> Matrix | Answer: ...
def rref(
    a: Operand, /, *, method: Literal["auto"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Any:
    """The reduced row echelon form; over Z, Hermite's.

    The operands are A. With `steps=True` it gives an `Answer`: `result`.

    >>> alg.rref("[[1, 2, 3], [4, 5, 6]]")
    [[1, 0, -1],
     [0, 1,  2]]
    """
    answer: Any = operate(
        "rref", [a], method=method, ring=ring, extend=extend, params=params, vars=vars,
        order=order, primes=primes, certify=certify, steps=steps, timeout=timeout, **limits,
    )
    return answer


@overload
def inverse(
    a: Operand, /, *, method: Literal["auto"] | None = None, steps: Literal[False] = False,
    **options: Unpack[Options],
) -> Matrix: ...
@overload
def inverse(
    a: Operand, /, *, method: Literal["auto"] | None = None, steps: Literal[True],
    **options: Unpack[Options],
) -> Answer: ...
@overload
def inverse(
    a: Operand, /, *, method: Literal["auto"] | None = None, steps: bool = False,
    **options: Unpack[Options],
) -> Matrix | Answer: ...
def inverse(
    a: Operand, /, *, method: Literal["auto"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Any:
    """The inverse.

    The operands are A. With `steps=True` it gives an `Answer`: `result`.

    >>> alg.inverse("[[1, 2], [3, 4]]")
    [[ -2,    1],
     [3/2, -1/2]]
    """
    answer: Any = operate(
        "inverse", [a], method=method, ring=ring, extend=extend, params=params, vars=vars,
        order=order, primes=primes, certify=certify, steps=steps, timeout=timeout, **limits,
    )
    return answer


@overload
def kernel(
    a: Operand, /, *, method: Literal["auto"] | None = None, steps: Literal[False] = False,
    **options: Unpack[Options],
) -> Matrix: ...
@overload
def kernel(
    a: Operand, /, *, method: Literal["auto"] | None = None, steps: Literal[True],
    **options: Unpack[Options],
) -> Answer: ...
@overload
def kernel(
    a: Operand, /, *, method: Literal["auto"] | None = None, steps: bool = False,
    **options: Unpack[Options],
) -> Matrix | Answer: ...
def kernel(
    a: Operand, /, *, method: Literal["auto"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Any:
    """A basis of the v with Av = 0.

    The operands are A. With `steps=True` it gives an `Answer`: `result`, `nullity`,
    `kernel_entries`.

    >>> alg.kernel("[[1, 2], [2, 4]]")
    [[1, -1/2]]
    """
    answer: Any = operate(
        "kernel", [a], method=method, ring=ring, extend=extend, params=params, vars=vars,
        order=order, primes=primes, certify=certify, steps=steps, timeout=timeout, **limits,
    )
    return answer


def eigenvalues(
    a: Operand, /, *,
    method: Literal["auto", "gauss", "bareiss", "big-prime", "small-primes"] | None = None,
    digits: int | None = None, radicals: bool = False, ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Roots:
    """The roots of the characteristic polynomial.

    The operands are A. It gives `roots`, `exact`.

    digits: Significant digits over R and C [default: 20]
    radicals: in radicals, to degree 4 and for binomials

    >>> alg.eigenvalues("[[2, 1], [1, 2]]")
    1
    3
    """
    answer: Roots = operate(
        "eigenvalues", [a], method=method, digits=digits, radicals=radicals, ring=ring,
        extend=extend, params=params, vars=vars, order=order, primes=primes, certify=certify,
        steps=steps, timeout=timeout, **limits,
    )
    return answer


@overload
def eigenvectors(
    a: Operand, /, *, method: Literal["auto"] | None = None, value: Expression,
    steps: Literal[False] = False, **options: Unpack[Options],
) -> Matrix: ...
@overload
def eigenvectors(
    a: Operand, /, *, method: Literal["auto"] | None = None, value: Expression,
    steps: Literal[True], **options: Unpack[Options],
) -> Answer: ...
@overload
def eigenvectors(
    a: Operand, /, *, method: Literal["auto"] | None = None, value: Expression,
    steps: bool = False, **options: Unpack[Options],
) -> Matrix | Answer: ...
def eigenvectors(
    a: Operand, /, *, method: Literal["auto"] | None = None, value: Expression,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Any:
    """A basis of the v with Av = tv.

    The operands are A. With `steps=True` it gives an `Answer`: `result`.

    value: the eigenvalue

    >>> alg.eigenvectors("[[2, 1], [1, 2]]", value=3)
    [[1, 1]]
    """
    answer: Any = operate(
        "eigenvectors", [a], method=method, value=value, ring=ring, extend=extend, params=params,
        vars=vars, order=order, primes=primes, certify=certify, steps=steps, timeout=timeout,
        **limits,
    )
    return answer


def linsolve(
    a: Operand, b: Operand | EllipsisType = ..., /, *, method: Literal["auto"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Answer:
    """The solutions of Ax = B.

    The operands are A B. It gives `result`, `kernel`, `nullity`, `kernel_entries`.

    >>> alg.linsolve("[[1, 2], [3, 4]]", "[1, 2]")
    result: [0, 1/2]
    kernel: []
    """
    answer: Answer = operate(
        "linsolve", [a, b], method=method, ring=ring, extend=extend, params=params, vars=vars,
        order=order, primes=primes, certify=certify, steps=steps, timeout=timeout, **limits,
    )
    return answer


@overload
def smith(
    a: Operand, /, *, method: Literal["auto"] | None = None, certificate: Literal[False] = False,
    steps: Literal[False] = False, **options: Unpack[Options],
) -> list[Entry]: ...
@overload
def smith(
    a: Operand, /, *, method: Literal["auto"] | None = None, certificate: Literal[True],
    steps: bool = False, **options: Unpack[Options],
) -> Answer: ...
@overload
def smith(
    a: Operand, /, *, method: Literal["auto"] | None = None, certificate: bool = False,
    steps: Literal[True], **options: Unpack[Options],
) -> Answer: ...
@overload
def smith(
    a: Operand, /, *, method: Literal["auto"] | None = None, certificate: bool = False,
    steps: bool = False, **options: Unpack[Options],
) -> list[Entry] | Answer: ...
def smith(
    a: Operand, /, *, method: Literal["auto"] | None = None, certificate: bool = False,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Any:
    """Smith's normal form, over Z or K[x].

    The operands are A. With `steps=True` it gives an `Answer`: `result`, `left`, `right`.

    certificate: give the cofactors; smith: the two matrices

    >>> alg.smith("[[2, 4], [6, 8]]", certificate=True)
    result: [2, 4]
    left:
    [[-2,  1],
     [ 3, -1]]
    right:
    [[1, 0],
     [0, 1]]
    """
    answer: Any = operate(
        "smith", [a], method=method, certificate=certificate, ring=ring, extend=extend,
        params=params, vars=vars, order=order, primes=primes, certify=certify, steps=steps,
        timeout=timeout, **limits,
    )
    return answer


def squarefree(
    f: Operand, /, *, method: Literal["auto"] | None = None, factor_content: bool = False,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Factorization:
    """The square-free decomposition.

    The operands are F. It gives `unit`, `factors`.

    factor_content: split an integer content into primes

    >>> alg.squarefree("x^3 + 2x^2 + x")
    x*(x + 1)^2
    """
    answer: Factorization = operate(
        "squarefree", [f], method=method, factor_content=factor_content, ring=ring, extend=extend,
        params=params, vars=vars, order=order, primes=primes, certify=certify, steps=steps,
        timeout=timeout, **limits,
    )
    return answer


def factor(
    f: Operand, /, *,
    method: Literal["auto", "berlekamp", "cantor-zassenhaus", "zassenhaus", "van-hoeij", "search"] | None = None,
    digits: int | None = None, factor_content: bool = False,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Factorization:
    """The irreducible factors.

    The operands are F. It gives `unit`, `factors`.

    digits: Significant digits over R and C [default: 20]
    factor_content: split an integer content into primes

    >>> alg.factor("x^4 - 1")
    (x - 1)*(x + 1)*(x^2 + 1)
    """
    answer: Factorization = operate(
        "factor", [f], method=method, digits=digits, factor_content=factor_content, ring=ring,
        extend=extend, params=params, vars=vars, order=order, primes=primes, certify=certify,
        steps=steps, timeout=timeout, **limits,
    )
    return answer


@overload
def berlekamp(
    f: Operand, /, *, method: Literal["auto"] | None = None, steps: Literal[False] = False,
    **options: Unpack[Options],
) -> Matrix: ...
@overload
def berlekamp(
    f: Operand, /, *, method: Literal["auto"] | None = None, steps: Literal[True],
    **options: Unpack[Options],
) -> Answer: ...
@overload
def berlekamp(
    f: Operand, /, *, method: Literal["auto"] | None = None, steps: bool = False,
    **options: Unpack[Options],
) -> Matrix | Answer: ...
def berlekamp(
    f: Operand, /, *, method: Literal["auto"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Any:
    """The Berlekamp matrix.

    The operands are F. With `steps=True` it gives an `Answer`: `result`.

    >>> alg.berlekamp("x^3 + x + 1", ring="GF(2)")
    [[1, 0, 0],
     [0, 0, 1],
     [0, 1, 1]]
    """
    answer: Any = operate(
        "berlekamp", [f], method=method, ring=ring, extend=extend, params=params, vars=vars,
        order=order, primes=primes, certify=certify, steps=steps, timeout=timeout, **limits,
    )
    return answer


def hensel(
    f: Operand, /, *others: Operand, method: Literal["auto"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Answer:
    """Lift factors modulo p to a power of p.

    The operands are F G1 G2.... It gives `lifts`.

    >>> alg.hensel("x^2 + 1", "x - 2", "x + 2", ring="Z/125")
    lifts: [x + 68, x + 57]
    """
    answer: Answer = operate(
        "hensel", [f, *others], method=method, ring=ring, extend=extend, params=params, vars=vars,
        order=order, primes=primes, certify=certify, steps=steps, timeout=timeout, **limits,
    )
    return answer


@overload
def irreducible(
    f: Operand, /, *,
    method: Literal["auto", "berlekamp", "cantor-zassenhaus", "zassenhaus", "van-hoeij", "search"] | None = None,
    steps: Literal[False] = False, **options: Unpack[Options],
) -> bool: ...
@overload
def irreducible(
    f: Operand, /, *,
    method: Literal["auto", "berlekamp", "cantor-zassenhaus", "zassenhaus", "van-hoeij", "search"] | None = None,
    steps: Literal[True], **options: Unpack[Options],
) -> Answer: ...
@overload
def irreducible(
    f: Operand, /, *,
    method: Literal["auto", "berlekamp", "cantor-zassenhaus", "zassenhaus", "van-hoeij", "search"] | None = None,
    steps: bool = False, **options: Unpack[Options],
) -> bool | Answer: ...
def irreducible(
    f: Operand, /, *,
    method: Literal["auto", "berlekamp", "cantor-zassenhaus", "zassenhaus", "van-hoeij", "search"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Any:
    """Whether it has no proper factor.

    The operands are F. With `steps=True` it gives an `Answer`: `result`.

    >>> alg.irreducible("x^5 - 4x + 2")
    True
    """
    answer: Any = operate(
        "irreducible", [f], method=method, ring=ring, extend=extend, params=params, vars=vars,
        order=order, primes=primes, certify=certify, steps=steps, timeout=timeout, **limits,
    )
    return answer


def roots(
    f: Operand, /, *, method: Literal["auto", "search"] | None = None, digits: int | None = None,
    radicals: bool = False, ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, plot: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Roots:
    """The roots in the ring.

    The operands are F. It gives `roots`, `exact`.

    digits: Significant digits over R and C [default: 20]
    radicals: in radicals, to degree 4 and for binomials

    >>> alg.roots("x^3 - 2", ring="C", digits=10)
    -0.6299605249-1.091123636*I
    -0.6299605249+1.091123636*I
    1.25992105
    """
    answer: Roots = operate(
        "roots", [f], method=method, digits=digits, radicals=radicals, ring=ring, extend=extend,
        params=params, vars=vars, order=order, primes=primes, certify=certify, plot=plot,
        steps=steps, timeout=timeout, **limits,
    )
    return answer


@overload
def minpoly(
    e: Operand, /, *, method: Literal["auto"] | None = None, steps: Literal[False] = False,
    **options: Unpack[Options],
) -> Entry: ...
@overload
def minpoly(
    e: Operand, /, *, method: Literal["auto"] | None = None, steps: Literal[True],
    **options: Unpack[Options],
) -> Answer: ...
@overload
def minpoly(
    e: Operand, /, *, method: Literal["auto"] | None = None, steps: bool = False,
    **options: Unpack[Options],
) -> Entry | Answer: ...
def minpoly(
    e: Operand, /, *, method: Literal["auto"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Any:
    """The minimal polynomial of an element of an extension.

    The operands are E. With `steps=True` it gives an `Answer`: `result`.

    >>> alg.minpoly("a + 1", extend="a^2 - 2")
    x^2 - 2*x - 1
    """
    answer: Any = operate(
        "minpoly", [e], method=method, ring=ring, extend=extend, params=params, vars=vars,
        order=order, primes=primes, certify=certify, steps=steps, timeout=timeout, **limits,
    )
    return answer


def galois(
    f: Operand, /, *, method: Literal["auto"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Answer:
    """The Galois group.

    The operands are F. It gives `order`, `name`, `solvable`, `transitive`.

    >>> alg.galois("x^5 - 4x + 2")
    order: 120
    name: S5
    solvable: false
    transitive: 5T5
    """
    answer: Answer = operate(
        "galois", [f], method=method, ring=ring, extend=extend, params=params, vars=vars,
        order=order, primes=primes, certify=certify, steps=steps, timeout=timeout, **limits,
    )
    return answer


def groebner(
    *generators: Operand, method: Literal["auto", "buchberger", "f4"] | None = None,
    basis: Literal["raw", "minimal", "reduced"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Basis:
    """The reduced Groebner basis.

    The operands are G.... It gives `basis`.

    basis: stop Buchberger's algorithm earlier

    >>> alg.groebner("x^2 + y^2 - 1", "x - y", order="lex")
    y^2 - 1/2
    x - y
    """
    answer: Basis = operate(
        "groebner", [*generators], method=method, basis=basis, ring=ring, extend=extend,
        params=params, vars=vars, order=order, primes=primes, certify=certify, steps=steps,
        timeout=timeout, **limits,
    )
    return answer


@overload
def is_groebner(
    *generators: Operand, method: Literal["auto"] | None = None, steps: Literal[False] = False,
    **options: Unpack[Options],
) -> bool: ...
@overload
def is_groebner(
    *generators: Operand, method: Literal["auto"] | None = None, steps: Literal[True],
    **options: Unpack[Options],
) -> Answer: ...
@overload
def is_groebner(
    *generators: Operand, method: Literal["auto"] | None = None, steps: bool = False,
    **options: Unpack[Options],
) -> bool | Answer: ...
def is_groebner(
    *generators: Operand, method: Literal["auto"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Any:
    """Buchberger's criterion.

    The operands are G.... With `steps=True` it gives an `Answer`: `result`.

    >>> alg.is_groebner("x*y - 1", "y^2 - 1")
    False
    """
    answer: Any = operate(
        "is-groebner", [*generators], method=method, ring=ring, extend=extend, params=params,
        vars=vars, order=order, primes=primes, certify=certify, steps=steps, timeout=timeout,
        **limits,
    )
    return answer


@overload
def s_polynomial(
    f: Operand, g: Operand | EllipsisType = ..., /, *, method: Literal["auto"] | None = None,
    steps: Literal[False] = False, **options: Unpack[Options],
) -> Entry: ...
@overload
def s_polynomial(
    f: Operand, g: Operand | EllipsisType = ..., /, *, method: Literal["auto"] | None = None,
    steps: Literal[True], **options: Unpack[Options],
) -> Answer: ...
@overload
def s_polynomial(
    f: Operand, g: Operand | EllipsisType = ..., /, *, method: Literal["auto"] | None = None,
    steps: bool = False, **options: Unpack[Options],
) -> Entry | Answer: ...
def s_polynomial(
    f: Operand, g: Operand | EllipsisType = ..., /, *, method: Literal["auto"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Any:
    """The S-polynomial.

    The operands are F G. With `steps=True` it gives an `Answer`: `result`.

    >>> alg.s_polynomial("x*y - 1", "y^2 - 1")
    x - y
    """
    answer: Any = operate(
        "s-polynomial", [f, g], method=method, ring=ring, extend=extend, params=params, vars=vars,
        order=order, primes=primes, certify=certify, steps=steps, timeout=timeout, **limits,
    )
    return answer


@overload
def reduce(
    f: Operand, /, *others: Operand, method: Literal["auto", "buchberger", "f4"] | None = None,
    steps: Literal[False] = False, **options: Unpack[Options],
) -> Entry: ...
@overload
def reduce(
    f: Operand, /, *others: Operand, method: Literal["auto", "buchberger", "f4"] | None = None,
    steps: Literal[True], **options: Unpack[Options],
) -> Answer: ...
@overload
def reduce(
    f: Operand, /, *others: Operand, method: Literal["auto", "buchberger", "f4"] | None = None,
    steps: bool = False, **options: Unpack[Options],
) -> Entry | Answer: ...
def reduce(
    f: Operand, /, *others: Operand, method: Literal["auto", "buchberger", "f4"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Any:
    """The normal form of F modulo the ideal.

    The operands are F G.... With `steps=True` it gives an `Answer`: `result`.

    >>> alg.reduce("x^3", "x*y - 1", "y^2 - 1")
    y
    """
    answer: Any = operate(
        "reduce", [f, *others], method=method, ring=ring, extend=extend, params=params, vars=vars,
        order=order, primes=primes, certify=certify, steps=steps, timeout=timeout, **limits,
    )
    return answer


@overload
def member(
    f: Operand, /, *others: Operand, method: Literal["auto", "buchberger", "f4"] | None = None,
    certificate: Literal[False] = False, steps: Literal[False] = False,
    **options: Unpack[Options],
) -> bool: ...
@overload
def member(
    f: Operand, /, *others: Operand, method: Literal["auto", "buchberger", "f4"] | None = None,
    certificate: Literal[True], steps: bool = False, **options: Unpack[Options],
) -> Answer: ...
@overload
def member(
    f: Operand, /, *others: Operand, method: Literal["auto", "buchberger", "f4"] | None = None,
    certificate: bool = False, steps: Literal[True], **options: Unpack[Options],
) -> Answer: ...
@overload
def member(
    f: Operand, /, *others: Operand, method: Literal["auto", "buchberger", "f4"] | None = None,
    certificate: bool = False, steps: bool = False, **options: Unpack[Options],
) -> bool | Answer: ...
def member(
    f: Operand, /, *others: Operand, method: Literal["auto", "buchberger", "f4"] | None = None,
    certificate: bool = False, ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Any:
    """Whether F lies in the ideal.

    The operands are F G.... With `steps=True` it gives an `Answer`: `result`, `cofactors`.

    certificate: give the cofactors; smith: the two matrices

    >>> alg.member("x - y", "x*y - 1", "y^2 - 1", certificate=True)
    result: true
    cofactors: [y, -x]
    """
    answer: Any = operate(
        "member", [f, *others], method=method, certificate=certificate, ring=ring, extend=extend,
        params=params, vars=vars, order=order, primes=primes, certify=certify, steps=steps,
        timeout=timeout, **limits,
    )
    return answer


@overload
def radical_member(
    f: Operand, /, *others: Operand, method: Literal["auto", "buchberger", "f4"] | None = None,
    steps: Literal[False] = False, **options: Unpack[Options],
) -> bool: ...
@overload
def radical_member(
    f: Operand, /, *others: Operand, method: Literal["auto", "buchberger", "f4"] | None = None,
    steps: Literal[True], **options: Unpack[Options],
) -> Answer: ...
@overload
def radical_member(
    f: Operand, /, *others: Operand, method: Literal["auto", "buchberger", "f4"] | None = None,
    steps: bool = False, **options: Unpack[Options],
) -> bool | Answer: ...
def radical_member(
    f: Operand, /, *others: Operand, method: Literal["auto", "buchberger", "f4"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Any:
    """Whether a power of F lies in the ideal.

    The operands are F G.... With `steps=True` it gives an `Answer`: `result`.

    >>> alg.radical_member("x + y", "x^2", "y^3")
    True
    """
    answer: Any = operate(
        "radical-member", [f, *others], method=method, ring=ring, extend=extend, params=params,
        vars=vars, order=order, primes=primes, certify=certify, steps=steps, timeout=timeout,
        **limits,
    )
    return answer


@overload
def ideal_equal(
    i: Operand, j: Operand | EllipsisType = ..., /, *,
    method: Literal["auto", "buchberger", "f4"] | None = None, steps: Literal[False] = False,
    **options: Unpack[Options],
) -> bool: ...
@overload
def ideal_equal(
    i: Operand, j: Operand | EllipsisType = ..., /, *,
    method: Literal["auto", "buchberger", "f4"] | None = None, steps: Literal[True],
    **options: Unpack[Options],
) -> Answer: ...
@overload
def ideal_equal(
    i: Operand, j: Operand | EllipsisType = ..., /, *,
    method: Literal["auto", "buchberger", "f4"] | None = None, steps: bool = False,
    **options: Unpack[Options],
) -> bool | Answer: ...
def ideal_equal(
    i: Operand, j: Operand | EllipsisType = ..., /, *,
    method: Literal["auto", "buchberger", "f4"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Any:
    """Whether two ideals are equal.

    The operands are I J. With `steps=True` it gives an `Answer`: `result`.

    >>> alg.ideal_equal("x + y, x - y", "x, y")
    True
    """
    answer: Any = operate(
        "ideal-equal", [i, j], method=method, ring=ring, extend=extend, params=params, vars=vars,
        order=order, primes=primes, certify=certify, steps=steps, timeout=timeout, **limits,
    )
    return answer


@overload
def subideal(
    i: Operand, j: Operand | EllipsisType = ..., /, *,
    method: Literal["auto", "buchberger", "f4"] | None = None, steps: Literal[False] = False,
    **options: Unpack[Options],
) -> bool: ...
@overload
def subideal(
    i: Operand, j: Operand | EllipsisType = ..., /, *,
    method: Literal["auto", "buchberger", "f4"] | None = None, steps: Literal[True],
    **options: Unpack[Options],
) -> Answer: ...
@overload
def subideal(
    i: Operand, j: Operand | EllipsisType = ..., /, *,
    method: Literal["auto", "buchberger", "f4"] | None = None, steps: bool = False,
    **options: Unpack[Options],
) -> bool | Answer: ...
def subideal(
    i: Operand, j: Operand | EllipsisType = ..., /, *,
    method: Literal["auto", "buchberger", "f4"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Any:
    """Whether I lies in J.

    The operands are I J. With `steps=True` it gives an `Answer`: `result`.

    >>> alg.subideal("x^2, x*y", "x")
    True
    """
    answer: Any = operate(
        "subideal", [i, j], method=method, ring=ring, extend=extend, params=params, vars=vars,
        order=order, primes=primes, certify=certify, steps=steps, timeout=timeout, **limits,
    )
    return answer


def eliminate(
    *generators: Operand, method: Literal["auto", "buchberger", "f4"] | None = None,
    drop: Variables, ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Basis:
    """The members free of some variables.

    The operands are G.... It gives `basis`.

    drop: the variables that go

    >>> alg.eliminate("x - t^2", "y - t^3", drop="t")
    x^3 - y^2
    """
    answer: Basis = operate(
        "eliminate", [*generators], method=method, drop=drop, ring=ring, extend=extend,
        params=params, vars=vars, order=order, primes=primes, certify=certify, steps=steps,
        timeout=timeout, **limits,
    )
    return answer


def intersect(
    i: Operand, j: Operand | EllipsisType = ..., /, *,
    method: Literal["auto", "buchberger", "f4"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Basis:
    """The intersection of two ideals.

    The operands are I J. It gives `basis`.

    >>> alg.intersect("x, y", "x - 1, y")
    y
    x^2 - x
    """
    answer: Basis = operate(
        "intersect", [i, j], method=method, ring=ring, extend=extend, params=params, vars=vars,
        order=order, primes=primes, certify=certify, steps=steps, timeout=timeout, **limits,
    )
    return answer


def quotient(
    i: Operand, j: Operand | EllipsisType = ..., /, *,
    method: Literal["auto", "buchberger", "f4"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Basis:
    """The quotient I : J.

    The operands are I J. It gives `basis`.

    >>> alg.quotient("x^2, x*y", "x")
    y
    x
    """
    answer: Basis = operate(
        "quotient", [i, j], method=method, ring=ring, extend=extend, params=params, vars=vars,
        order=order, primes=primes, certify=certify, steps=steps, timeout=timeout, **limits,
    )
    return answer


def saturate(
    i: Operand, j: Operand | EllipsisType = ..., /, *,
    method: Literal["auto", "buchberger", "f4"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Basis:
    """The saturation of I by J.

    The operands are I J. It gives `basis`.

    >>> alg.saturate("x^2*y, x*y^2", "x")
    y
    """
    answer: Basis = operate(
        "saturate", [i, j], method=method, ring=ring, extend=extend, params=params, vars=vars,
        order=order, primes=primes, certify=certify, steps=steps, timeout=timeout, **limits,
    )
    return answer


def radical(
    *generators: Operand, method: Literal["auto", "buchberger", "f4"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Basis:
    """The radical of an ideal.

    The operands are G.... It gives `basis`.

    >>> alg.radical("x^2*y", "x*y^3")
    x*y
    """
    answer: Basis = operate(
        "radical", [*generators], method=method, ring=ring, extend=extend, params=params,
        vars=vars, order=order, primes=primes, certify=certify, steps=steps, timeout=timeout,
        **limits,
    )
    return answer


def decompose(
    *generators: Operand, method: Literal["auto", "buchberger", "f4"] | None = None,
    primary: bool = False, ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Answer:
    """The minimal primes, or primary components.

    The operands are G.... It gives `components`, `primes`.

    primary: primary components, with their primes

    >>> alg.decompose("x^2", "x*y", primary=True)
    [x]
    [y, x^2]  (prime [y, x])
    """
    answer: Answer = operate(
        "decompose", [*generators], method=method, primary=primary, ring=ring, extend=extend,
        params=params, vars=vars, order=order, primes=primes, certify=certify, steps=steps,
        timeout=timeout, **limits,
    )
    return answer


def dimension(
    *generators: Operand, method: Literal["auto", "buchberger", "f4"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Answer:
    """The dimension and the degree.

    The operands are G.... It gives `dimension`, `degree`.

    >>> alg.dimension("x^2 + y^2 - 1")
    dimension: 1
    degree: 2
    """
    answer: Answer = operate(
        "dimension", [*generators], method=method, ring=ring, extend=extend, params=params,
        vars=vars, order=order, primes=primes, certify=certify, steps=steps, timeout=timeout,
        **limits,
    )
    return answer


def hilbert(
    *generators: Operand, method: Literal["auto", "buchberger", "f4"] | None = None,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Answer:
    """The Hilbert series.

    The operands are G.... It gives `numerator`, `power`.

    >>> alg.hilbert("x^2", "x*y")
    numerator: t^3 - 2*t^2 + 1
    power: 2
    """
    answer: Answer = operate(
        "hilbert", [*generators], method=method, ring=ring, extend=extend, params=params,
        vars=vars, order=order, primes=primes, certify=certify, steps=steps, timeout=timeout,
        **limits,
    )
    return answer


def solve(
    *generators: Operand, method: Literal["auto", "buchberger", "f4"] | None = None,
    digits: int | None = None, radicals: bool = False, complete: bool = False,
    multiplicities: bool = False, parametrisation: bool = False,
    ring: Ring | PolyRing | str | None = None,
    extend: Expression | Iterable[Expression] | None = None, params: Variables | None = None,
    vars: Variables | None = None, order: str | None = None, primes: Iterable[int] | None = None,
    certify: bool = False, plot: bool = False, steps: bool = False, timeout: float | None = None,
    **limits: Unpack[Limits],
) -> Solutions:
    """The solutions of a system.

    The operands are G.... It gives `dimension`, `free`, `solutions`, `equations`, `components`,
    `nonzero`, `real`, `point`, `multiplicities`, `parameter`, `form`, `eliminant`, `denominator`,
    `numerators`.

    digits: Significant digits over R and C [default: 20]
    radicals: in radicals, to degree 4 and for binomials
    complete: find the components and a real point, whatever it costs
    multiplicities: how many times each solution counts
    parametrisation: all solutions exactly, by the roots of one polynomial

    >>> alg.solve("x^2 + y^2 = 1", "y = x^2", ring="R", digits=10)
    x = -0.7861513778, y = 0.6180339887
    x = 0.7861513778, y = 0.6180339887
    """
    answer: Solutions = operate(
        "solve", [*generators], method=method, digits=digits, radicals=radicals,
        complete=complete, multiplicities=multiplicities, parametrisation=parametrisation,
        ring=ring, extend=extend, params=params, vars=vars, order=order, primes=primes,
        certify=certify, plot=plot, steps=steps, timeout=timeout, **limits,
    )
    return answer
