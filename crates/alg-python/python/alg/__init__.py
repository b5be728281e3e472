"""Exact polynomial algebra: gcds, factoring, matrices, Groebner bases and solving.

Every command of `alg` is a function here. `PolyRing`, `Matrix` and `Ideal` give values with
operators, and `alg.sympy` makes SymPy's own functions fast.

>>> alg.factor("x^4 - 1")
(x - 1)*(x + 1)*(x^2 + 1)
"""

import importlib
from types import ModuleType

from alg import _native, _operations, _stored  # noqa: F401
from alg._answer import Answer, Basis, Factorization, Plot, Roots, Solutions, Steps
from alg._black_box import Reconstruction, reconstruct
from alg._call import call
from alg._errors import (
    DivisionByZero,
    Error,
    InputError,
    InternalError,
    LimitError,
    Note,
    OutOfMemory,
    TextError,
    Timeout,
    Unproven,
    UsageError,
)
from alg._formula import Formula
from alg._ideal import Ideal
from alg._limits import limits
from alg._matrix import Matrix
from alg._operations import *  # noqa: F403
from alg._operations import eval as eval
from alg._options import Entry, Expression, Operand, Scalar, Variable, Variables
from alg._poly import Poly, RationalFunction
from alg._poly_ring import PolyRing
from alg._progress import Progress
from alg._ring import GF, QQ, ZZ, FractionField, NumberField, Ring, Zmod

__version__ = _native.VERSION
#: The version of GMP that the package was built with.
gmp_version = _native.GMP_VERSION

__all__ = [
    "GF",
    "QQ",
    "ZZ",
    "Answer",
    "Basis",
    "DivisionByZero",
    "Entry",
    "Error",
    "Expression",
    "Factorization",
    "Formula",
    "FractionField",
    "Ideal",
    "InputError",
    "InternalError",
    "LimitError",
    "Matrix",
    "Note",
    "NumberField",
    "Operand",
    "OutOfMemory",
    "Plot",
    "Poly",
    "PolyRing",
    "Progress",
    "RationalFunction",
    "Reconstruction",
    "Ring",
    "Roots",
    "Scalar",
    "Solutions",
    "Steps",
    "TextError",
    "Timeout",
    "Unproven",
    "UsageError",
    "Variable",
    "Variables",
    "Zmod",
    "call",
    "limits",
    "reconstruct",
]
__all__ += _operations.__all__

# Tracebacks, help and pickles name the package, not the module that defines a class.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = "alg"


def _submodule(name: str) -> ModuleType:
    if name != "sympy":
        raise AttributeError(f"module 'alg' has no attribute {name!r}")
    return importlib.import_module("alg.sympy")


# SymPy is imported only on demand. Type checkers must not take every name for a module.
globals()["__getattr__"] = _submodule
