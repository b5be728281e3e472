//! Echelon forms, and what all eliminations share.

use alg_rings::steps::{RowOperation, Step};
use alg_rings::{Control, Ring};

use crate::Matrix;

/// A row echelon form.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(bound(
        serialize = "R: serde::Serialize, R::Element: serde::Serialize",
        deserialize = "R: serde::Deserialize<'de>, R::Element: serde::Deserialize<'de>"
    ))
)]
#[non_exhaustive]
pub struct Echelon<R: Ring> {
    /// The form, with its zero rows.
    pub matrix: Matrix<R>,
    /// The column of the first entry of each row that is not zero.
    pub pivots: Vec<usize>,
}

/// The sign of the swaps of rows so far.
#[derive(Clone, Copy)]
pub(crate) enum Sign {
    Plus,
    Minus,
}

impl Sign {
    pub(crate) fn flip(&mut self) {
        *self = match self {
            Sign::Plus => Sign::Minus,
            Sign::Minus => Sign::Plus,
        };
    }

    pub(crate) fn times<R: Ring>(self, ring: &R, a: R::Element) -> R::Element {
        match self {
            Sign::Plus => a,
            Sign::Minus => ring.neg(&a),
        }
    }
}

impl<R: Ring> Matrix<R> {
    /// The first row from `top` on that is not zero in `column`.
    pub(crate) fn find_pivot(&self, top: usize, column: usize) -> Option<usize> {
        (top..self.row_count()).find(|&i| !self.ring().is_zero(&self[(i, column)]))
    }

    /// Swaps two different rows, as a step of the working.
    pub(crate) fn swap_and_report(&mut self, i: usize, j: usize, control: &Control) {
        self.swap_rows(i, j);
        control.step(|| Step::Row(RowOperation::Swap(i, j)));
    }
}

/// The columns below `count` that are not among the pivots, which ascend.
pub(crate) fn free_columns(pivots: &[usize], count: usize) -> Vec<usize> {
    (0..count).filter(|j| pivots.binary_search(j).is_err()).collect()
}

impl<R: Ring> Echelon<R> {
    #[doc(hidden)]
    pub fn new(matrix: Matrix<R>, pivots: Vec<usize>) -> Self {
        Echelon { matrix, pivots }
    }

    /// The multiple of a reduced form that has `pivot` in the columns `pivots`, and the rows of
    /// `free_part` in the others. `matrix` gives its shape and its memory.
    pub(crate) fn assemble<'a>(
        mut matrix: Matrix<R>,
        pivots: Vec<usize>,
        pivot: &R::Element,
        free_part: impl Iterator<Item = &'a [R::Element]>,
    ) -> Self {
        let free = free_columns(&pivots, matrix.column_count());
        let zero = matrix.ring().zero();
        matrix.entries.fill(zero);
        for (i, values) in free_part.enumerate() {
            let row = matrix.row_mut(i);
            row[pivots[i]] = pivot.clone();
            for (&j, value) in free.iter().zip(values) {
                row[j] = value.clone();
            }
        }
        Echelon { matrix, pivots }
    }
}
