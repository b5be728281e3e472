//! What the reduced row echelon form over a field gives: kernels, solutions and inverses.

use alg_rings::{Control, Error, Field, Result, Ring};

use crate::blocked::complement;
use crate::{Echelon, Matrix, MatrixRing, gauss_jordan};

/// All solutions of Ax = b: one of them plus any combination of the rows of the kernel.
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
pub struct Solutions<R: Ring> {
    /// One solution, if there is any. Over a field its free unknowns are 0.
    pub particular: Option<Vec<R::Element>>,
    /// A basis of the solutions of Ax = 0, in echelon form.
    pub kernel: Matrix<R>,
}

impl<R: Ring> Matrix<R> {
    /// `b` as a column that fits beside the matrix.
    pub(crate) fn right_side(&self, b: &[R::Element]) -> Result<Self> {
        if b.len() != self.row_count() {
            return Err(Error::invalid(format!(
                "the matrix has {} rows, but the right side has {}",
                self.row_count(),
                b.len()
            )));
        }
        Matrix::new(self.ring().clone(), b.len(), 1, b.to_vec())
    }
}

impl<K: Field + MatrixRing> Matrix<K> {
    /// The reduced row echelon form.
    pub fn rref(&self, control: &Control) -> Result<Echelon<K>> {
        if control.is_observed() {
            gauss_jordan(self, control)
        } else {
            control.run(|| K::scaled_echelon(self, control))
        }
    }

    /// A basis of the v with Av = 0, as the rows of a matrix in reduced row echelon form.
    pub fn kernel(&self, control: &Control) -> Result<Self> {
        kernel_of(&self.rref(control)?, self.column_count(), control)
    }

    /// The solutions of Ax = b.
    pub fn solve(&self, b: &[K::Element], control: &Control) -> Result<Solutions<K>> {
        let (n, mut echelon) =
            (self.column_count(), self.beside(&self.right_side(b)?).rref(control)?);
        let particular = echelon.pivots.pop_if(|last| *last == n).is_none().then(|| {
            let mut x = vec![self.ring().zero(); n];
            echelon
                .pivots
                .iter()
                .zip(echelon.matrix.rows())
                .for_each(|(&j, row)| x[j] = row[n].clone());
            x
        });
        Ok(Solutions { particular, kernel: kernel_of(&echelon, n, control)? })
    }

    /// The inverse, or [`Error::Singular`].
    pub fn inverse(&self, control: &Control) -> Result<Self> {
        let n = self.order()?;
        let Echelon { matrix, pivots } =
            self.beside(&Matrix::identity(self.ring().clone(), n)).rref(control)?;
        if pivots.last().is_some_and(|&last| last >= n) {
            return Err(Error::Singular);
        }
        Ok(Matrix::from_fn(self.ring().clone(), n, n, |i, j| matrix[(i, n + j)].clone()))
    }

    /// A basis of the v with Av = value * v, as rows; empty if that is no eigenvalue.
    pub fn eigenvectors(&self, value: &K::Element, control: &Control) -> Result<Self> {
        control.run(|| {
            let mut shifted = self.clone();
            (0..self.order()?)
                .for_each(|i| self.ring().sub_assign(&mut shifted.row_mut(i)[i], value));
            shifted.show(control);
            shifted.kernel(control)
        })
    }
}

/// The kernel of the first n columns of a reduced form.
fn kernel_of<K: Field + MatrixRing>(
    Echelon { matrix, pivots }: &Echelon<K>,
    n: usize,
    control: &Control,
) -> Result<Matrix<K>> {
    let (field, free) = (matrix.ring(), complement(pivots, n));
    field.check_room(free.len() as f64 * n as f64, control)?;
    let entry = |i: usize, j| match pivots.binary_search(&j) {
        Ok(row) => field.neg(&matrix[(row, free[i])]),
        Err(_) if j == free[i] => field.one(),
        Err(_) => field.zero(),
    };
    Ok(Matrix::from_fn(field.clone(), free.len(), n, entry).rref(&control.quiet())?.matrix)
}
