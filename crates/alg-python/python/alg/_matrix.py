"""Matrices of numbers, polynomials or rational functions."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import reduce
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeAlias, overload

import alg
from alg import _display, _native
from alg._errors import DivisionByZero, InputError, UsageError
from alg._from_sympy import values_of
from alg._numbers import exact, integer
from alg._poly import Poly, RationalFunction
from alg._poly_ring import PolyRing, common_ring, interned
from alg._ring import QQ, ZZ, Ring
from alg._trees import Expr, is_sympy

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from alg._options import Options

Rows: TypeAlias = tuple[tuple["alg.Entry", ...], ...]

# The rows and columns that are shown, and the characters of an entry.
_SHOWN = 12
_ENTRY_LENGTH = 200


class Matrix:
    """A matrix, which is immutable. `*` and `@` both multiply.

    Its rows are lists, or those of a NumPy array or a SymPy matrix. Without a `ring`, it lies over
    the least one that holds its entries.

    >>> x, y = alg.PolyRing(alg.QQ, "x, y").gens
    >>> A = alg.Matrix([[x, 1], [1, y]])
    >>> A.det(), A.inverse()[0, 0]
    (x*y - 1, y/(x*y - 1))
    """

    # Over Z, Q and residues, the entries are kept as Python's numbers.
    __slots__ = ("_operand", "_ring", "_rows")
    __array_priority__ = 100

    def __init__(
        self, rows: Iterable[Iterable[alg.Expression]], ring: Ring | PolyRing | str | None = None
    ) -> None:
        given = _rectangle(rows)
        if ring is None:
            given = _with_values(given)
            ring = _least_ring(given)
        self._ring: PolyRing = ring if isinstance(ring, PolyRing) else PolyRing(ring, ())
        self._rows: Rows = tuple(_stored_row(self._ring, row) for row in given)
        self._operand: _native.Value | None = None

    @staticmethod
    def _of(ring: PolyRing, rows: Iterable[Iterable[alg.Entry]]) -> Matrix:
        """From entries that are as it keeps them."""
        matrix = object.__new__(Matrix)
        matrix._ring = ring
        matrix._rows = tuple(map(tuple, rows))
        matrix._operand = None
        return matrix

    @staticmethod
    def identity(n: int, ring: Ring | PolyRing | str = ZZ) -> Matrix:
        """The identity matrix of order n."""
        return Matrix([[int(i == j) for j in range(n)] for i in range(n)], ring)

    @property
    def ring(self) -> Ring | PolyRing:
        """The ring of the entries, or of their numerators and denominators."""
        return self._ring if self._ring.names else self._ring.base

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return len(self._rows), len(self._rows[0]) if self._rows else 0

    @property
    def T(self) -> Matrix:
        """The transpose."""
        return Matrix._of(self._ring, zip(*self._rows, strict=True))

    def tolist(self) -> list[list[alg.Entry]]:
        """The rows."""
        return [list(row) for row in self]

    def det(self, **options: Unpack[Options]) -> alg.Entry:
        """The determinant, as `alg.det` gives it."""
        return alg.det(self, **options) if self._rows else self._ring.base(1)

    def rank(self, **options: Unpack[Options]) -> int:
        """The rank, as `alg.rank` gives it."""
        return alg.rank(self, **options) if all(self.shape) else 0

    def charpoly(self, var: alg.Variable | None = None, **options: Unpack[Options]) -> alg.Entry:
        """The characteristic polynomial, as `alg.charpoly` gives it."""
        return alg.charpoly(self, var=var, **options)

    def inverse(self, **options: Unpack[Options]) -> Matrix:
        """The inverse, as `alg.inverse` gives it."""
        return alg.inverse(self, **options)

    def rref(self, **options: Unpack[Options]) -> Matrix:
        """The reduced row echelon form, as `alg.rref` gives it."""
        return alg.rref(self, **options)

    def kernel(self, **options: Unpack[Options]) -> Matrix:
        """A basis of the kernel in its rows, as `alg.kernel` gives it."""
        return alg.kernel(self, **options)

    def solve(self, right_side: Sequence[alg.Expression], **options: Unpack[Options]) -> alg.Answer:
        """The solutions of Ax = b, as `alg.linsolve` gives them."""
        return alg.linsolve(self, right_side, **options)

    def eigenvalues(self, **options: Unpack[Options]) -> alg.Roots:
        """The eigenvalues, as `alg.eigenvalues` gives them."""
        return alg.eigenvalues(self, **options)

    def _entry(self, kept: alg.Entry) -> alg.Entry:
        if isinstance(kept, int) and self._ring.base.characteristic:
            return self._ring._constant(kept)
        return kept

    @overload
    def __getitem__(self, place: int) -> tuple[alg.Entry, ...]: ...
    @overload
    def __getitem__(self, place: tuple[int, int]) -> alg.Entry: ...
    @overload
    def __getitem__(self, place: tuple[slice, slice]) -> Matrix: ...
    def __getitem__(self, place: Any) -> tuple[alg.Entry, ...] | alg.Entry | Matrix:
        if not isinstance(place, tuple):
            if isinstance(place, slice):
                return self[place, :]
            return tuple(map(self._entry, self._rows[place]))
        i, j = place
        if not isinstance(i, slice) and not isinstance(j, slice):
            return self._entry(self._rows[i][j])
        rows = self._rows[i] if isinstance(i, slice) else [self._rows[i]]
        return Matrix._of(self._ring, (r[j] if isinstance(j, slice) else [r[j]] for r in rows))

    def __len__(self) -> int:
        return len(self._rows)

    def __iter__(self) -> Iterator[tuple[alg.Entry, ...]]:
        return (self[i] for i in range(len(self._rows)))

    def _value(self) -> _native.Value:
        if self._operand is None:
            rows = (_native.Value.of_list(list(map(value_of, row))) for row in self._rows)
            integers = _native.Value.of_integer_rows(self._rows)
            self._operand = integers or _native.Value.of_list(list(rows))
        return self._operand

    def _beside(self, other: Matrix) -> tuple[Matrix, Matrix]:
        ring = common_ring(self._ring, other._ring)
        a, b = (m if m._ring is ring else Matrix(m._rows, ring) for m in (self, other))
        return a, b

    def _entrywise(self, combine: Callable[[Any, Any], alg.Entry], other: Matrix) -> Matrix:
        if not isinstance(other, Matrix):
            return NotImplemented
        if self.shape != other.shape:
            raise InputError(f"the shapes {self.shape} and {other.shape} differ")
        a, b = self._beside(other)
        pairs = zip(a._rows, b._rows, strict=True)
        return Matrix([map(combine, left, right) for left, right in pairs], a._ring)

    def __add__(self, other: Matrix) -> Matrix:
        return self._entrywise(operator.add, other)

    def __sub__(self, other: Matrix) -> Matrix:
        return self._entrywise(operator.sub, other)

    def __neg__(self) -> Matrix:
        return self * -1

    def __matmul__(self, other: Matrix) -> Matrix:
        if not isinstance(other, Matrix):
            return NotImplemented
        if self.shape[1] != other.shape[0]:
            raise InputError(f"the shapes {self.shape} and {other.shape} give no product")
        a, b = self._beside(other)
        ring = a._ring
        has_quotients = bool(ring.names) and any(
            isinstance(entry, RationalFunction) for row in a._rows + b._rows for entry in row
        )
        if has_quotients or not all(a.shape + b.shape):
            columns = b.T._rows
            return Matrix([[sum(map(operator.mul, r, c)) for c in columns] for r in a._rows], ring)
        rows = ring._native.matrix_product(a._value(), b._value()).members()
        return Matrix._of(ring, (row.numbers() or map(ring._read, row.members()) for row in rows))

    def __mul__(self, other: Matrix | alg.Entry) -> Matrix:
        if isinstance(other, Matrix):
            return self @ other
        factor: Any = other if isinstance(other, Poly | RationalFunction) else exact(other)
        if factor is None:
            return NotImplemented
        is_residue = isinstance(factor, Fraction) and self._ring.base.characteristic
        ring = self._ring if is_residue else common_ring(self._ring, _least_ring([[factor]]))
        return Matrix([[factor * entry for entry in row] for row in self._rows], ring)

    def __rmul__(self, other: alg.Entry) -> Matrix:
        return self * other

    def __truediv__(self, other: alg.Entry) -> Matrix:
        if isinstance(other, Poly | RationalFunction):
            return self * (1 / other)
        number = exact(other)
        if number == 0:
            raise DivisionByZero
        return NotImplemented if number is None else self * Fraction(1, number)

    def __pow__(self, exponent: SupportsIndex) -> Matrix:
        n = integer(exponent, "an exponent")
        if self.shape[0] != self.shape[1]:
            raise InputError(f"a matrix of the shape {self.shape} has no powers")
        base = self if n >= 0 else self.inverse()
        power = Matrix.identity(len(self), base._ring)
        for bit in bin(abs(n))[2:]:
            power = power @ power @ base if bit == "1" else power @ power
        return power

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Matrix):
            return NotImplemented
        is_alike = self._ring.base.characteristic == other._ring.base.characteristic
        return is_alike and self._rows == other._rows

    def __hash__(self) -> int:
        return hash(self._rows)

    def __str__(self) -> str:
        rows = (", ".join(_text(entry) for entry in row) for row in self._rows)
        return "[" + ", ".join(f"[{row}]" for row in rows) + "]"

    def _cells(self, write: Callable[[alg.Entry], str], dots: str) -> list[list[str]]:
        height, width = self.shape
        more = [dots] * (width > _SHOWN)
        cells = [[*map(write, row[:_SHOWN]), *more] for row in self._rows[:_SHOWN]]
        return [*cells, [dots] * len(cells[0])] if height > _SHOWN else cells

    def __repr__(self) -> str:
        cells = self._cells(lambda entry: _text(entry, _ENTRY_LENGTH), "...")
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        rows = (", ".join(map(str.rjust, row, widths)) for row in cells)
        return "[" + ",\n ".join(f"[{row}]" for row in rows) + "]"

    def _repr_latex_(self) -> str:
        cells = self._cells(_latex, r"\cdots")
        body = r" \\ ".join(" & ".join(row) for row in cells)
        height, width = self.shape
        size = rf"_{{{height} \times {width}}}" if max(self.shape) > _SHOWN else ""
        return rf"$\begin{{pmatrix}} {body} \end{{pmatrix}}{size}$"

    def _sympy_(self) -> Expr:
        import sympy

        return sympy.ImmutableMatrix([[sympy.sympify(e) for e in row] for row in self._rows])


def value_of(entry: alg.Entry) -> _native.Value:
    if isinstance(entry, RationalFunction):
        entry = entry._simplest()
    if isinstance(entry, RationalFunction):
        return _native.Value.of_fraction(entry.numerator._value, entry.denominator._value)
    return entry._value if isinstance(entry, Poly) else _native.Value.of_number(entry)


def _text(entry: alg.Entry, most: int | None = None) -> str:
    if isinstance(entry, RationalFunction):
        return entry._written(_text(entry.numerator, most), _text(entry.denominator, most))
    return _display.text(value_of(entry), most) if most else value_of(entry).text()[0]


def _latex(entry: alg.Entry) -> str:
    if isinstance(entry, RationalFunction):
        return entry._latex_within(_ENTRY_LENGTH)
    return _display.latex(value_of(entry), _ENTRY_LENGTH)


def _rectangle(rows: Any) -> list[list[Any]]:
    rows = rows.tolist() if hasattr(rows, "tolist") else rows
    if isinstance(rows, str) or not isinstance(rows, Iterable):
        raise UsageError("a Matrix takes a list of rows; functions such as alg.det take a text too")
    found: list[list[Any]] = []
    for row in rows:
        if isinstance(row, str) or not isinstance(row, Iterable):
            raise UsageError(f"row {len(found) + 1} is no list")
        found.append(list(row))
        if len(found[-1]) != len(found[0]):
            raise InputError(f"row {len(found)} has {len(found[-1])} entries, not {len(found[0])}")
    return found


def _is_of_integers(row: Iterable[object]) -> bool:
    return set(map(type, row)) <= {int}


def _with_values(rows: list[list[Any]]) -> list[list[Any]]:
    """The rows with our own values for texts, SymPy's expressions and other people's numbers."""
    if all(map(_is_of_integers, rows)):
        return rows
    expressions = [entry for row in rows for entry in row if is_sympy(entry)]
    values = iter(values_of(expressions) if expressions else [])

    def value(entry: Any) -> alg.Entry:
        if isinstance(entry, Poly | RationalFunction):
            return entry
        if isinstance(entry, str):
            return alg.expand(entry)
        found = next(values) if is_sympy(entry) else exact(entry)
        if found is None:
            raise UsageError(f"a {type(entry).__name__} is no entry of a matrix")
        return found

    return [[value(entry) for entry in row] for row in rows]


def _least_ring(rows: Sequence[Sequence[alg.Entry]]) -> PolyRing:
    others = [entry for row in rows if not _is_of_integers(row) for entry in row]
    rings = {id(e.ring): e.ring for e in others if isinstance(e, Poly | RationalFunction)}
    ring = reduce(common_ring, rings.values(), interned(ZZ, (), None, ()))
    has_fractions = any(isinstance(entry, Fraction) for entry in others)
    return ring._over(QQ) if has_fractions and ring.base is ZZ else ring


def _stored_row(ring: PolyRing, row: list[Any]) -> tuple[alg.Entry, ...]:
    base = ring.base
    if not ring.names and not base.names and _is_of_integers(row):
        modulus = base.characteristic
        return tuple(n % modulus for n in row) if modulus else tuple(row)
    return tuple(_stored(ring, entry) for entry in row)


def _stored(ring: PolyRing, entry: alg.Expression) -> alg.Entry:
    if ring.base is QQ and not ring.names and isinstance(entry, int | Fraction):
        return entry.numerator if entry.denominator == 1 else entry
    may_be_quotient = isinstance(entry, RationalFunction | str) or is_sympy(entry)
    if ring.names and may_be_quotient and (ring.base.is_field or ring.base is ZZ):
        return ring.fraction(entry)._simplest()
    f = ring(entry)
    number = None if ring.names or ring.base.names else f._number()
    return f if number is None else number
