"""SymPy's own functions, with its signatures and its results, computed by alg.

Each function takes sums and products over Z and Q straight to alg. Any other call is SymPy's,
under `accelerated`.

>>> from sympy.abc import x, y
>>> from alg.sympy import factor
>>> factor(x**2 - y**2)
(x - y)*(x + y)
"""

from alg.sympy._accelerated import UnknownSymPy, accelerated
from alg.sympy._functions import (
    apart,
    cancel,
    det,
    discriminant,
    expand,
    factor,
    factor_list,
    gcd,
    groebner,
    lcm,
    resultant,
    sqf_list,
)

__all__ = [
    "UnknownSymPy",
    "accelerated",
    "apart",
    "cancel",
    "det",
    "discriminant",
    "expand",
    "factor",
    "factor_list",
    "gcd",
    "groebner",
    "lcm",
    "resultant",
    "sqf_list",
]
