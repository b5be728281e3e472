"""From Python's values to the operands of a call."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

from alg import _native
from alg._answer import Answer, Basis, Factorization
from alg._errors import InputError, UsageError
from alg._from_sympy import values_of
from alg._ideal import Ideal
from alg._matrix import Matrix, value_of
from alg._numbers import exact
from alg._poly import Poly, RationalFunction
from alg._poly_ring import PolyRing
from alg._ring import ZZ
from alg._trees import Expr, is_sympy

# A list of matrices is as deep as operands get, and a list that holds itself never ends.
_DEEPEST = 4


@dataclass
class _Later:
    """The number of a SymPy expression. All are converted together, into one ring."""

    number: int


_Tree: TypeAlias = "_native.Value | _Later | list[_Tree]"


class Operands:
    """The native values of some operands, and what they say of the ring."""

    def __init__(self, operands: Sequence[object]) -> None:
        self.rings: dict[int, PolyRing] = {}
        self.has_text = False
        self.has_letters = False
        # Z is otherwise left to the operation, which may take Q.
        self.has_ideal_over_integers = False
        self._expressions: list[Expr] = []
        trees = [self._tree(operand, 0) for operand in operands]
        converted = values_of(self._expressions) if self._expressions else []
        self._converted = [self._own(value) for value in converted]
        self.values = [self._value(tree) for tree in trees]

    def _own(self, value: Poly | RationalFunction | Matrix) -> _native.Value:
        self.rings[id(value._ring)] = value._ring
        return value._value() if isinstance(value, Matrix) else value_of(value)

    def _tree(self, operand: Any, depth: int) -> _Tree:
        if isinstance(operand, Poly | RationalFunction | Matrix):
            return self._own(operand)
        if isinstance(operand, str):
            self.has_text = True
            self.has_letters |= any(map(str.isalpha, operand))
            return _native.Value.of_text(operand)
        if isinstance(operand, os.PathLike):
            self.has_text = self.has_letters = True
            return _read(Path(operand))
        if isinstance(operand, Ideal | Basis):
            base = operand.ring.base if isinstance(operand, Ideal) else operand.ring
            self.has_ideal_over_integers |= base is ZZ
        if isinstance(operand, Ideal):
            return self._tree(operand.gens or [operand.ring(0)], depth)
        if isinstance(operand, Answer):
            return self._tree(_value_of_answer(operand), depth)
        number = exact(operand)
        if number is not None:
            return _native.Value.of_number(number)
        if is_sympy(operand) and not hasattr(operand, "tolist") and not hasattr(operand, "__len__"):
            self._expressions.append(operand)
            return _Later(len(self._expressions) - 1)
        return self._list(operand, depth)

    def _list(self, operand: Any, depth: int) -> _Tree:
        if depth == _DEEPEST:
            raise UsageError("the lists of an operand are nested too deeply")
        if hasattr(operand, "tolist"):
            return self._tree(operand.tolist(), depth + 1)
        if not isinstance(operand, Iterable) or isinstance(operand, bytes | bytearray | Mapping):
            raise UsageError(f"a {type(operand).__name__} is no operand")
        members = list(operand)
        if all(isinstance(member, list | tuple) for member in members):
            matrix = _native.Value.of_integer_rows(members)
            if matrix is not None:
                return matrix
        return [self._tree(member, depth + 1) for member in members]

    def _value(self, tree: _Tree) -> _native.Value:
        if isinstance(tree, list):
            return _native.Value.of_list([self._value(member) for member in tree])
        return self._converted[tree.number] if isinstance(tree, _Later) else tree


def _read(path: Path) -> _native.Value:
    try:
        return _native.Value.of_file(str(path), path.read_bytes())
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error


def _value_of_answer(answer: Answer) -> object:
    if isinstance(answer, Basis):
        return list(answer) or [0]
    if isinstance(answer, Factorization):
        return answer.expand()
    if "result" not in answer.fields:
        raise UsageError(f"name a part of the answer: {', '.join(answer.fields)}")
    return answer.result
