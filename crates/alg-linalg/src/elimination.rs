//! Elimination as textbooks give it, in O(n^3) ring operations: Gauss's over a field, and
//! Bareiss's (1968) over a domain, whose entries are all minors and so stay small.

use alg_poly::dense;
use alg_rings::steps::{RowOperation, Step, Value};
use alg_rings::{Control, Domain, Field, Result, Ring, budget};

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

/// Moves up to `row` the first row from there that is not zero in `column`. Tells whether it
/// swapped, or `None` if there is no such row.
fn raise_pivot<R: Ring>(
    a: &mut Matrix<R>,
    row: usize,
    column: usize,
    control: &Control,
) -> Option<bool> {
    let found = (row..a.row_count()).find(|&i| !a.ring().is_zero(&a[(i, column)]))?;
    if found != row {
        a.swap_rows(row, found);
        control.step(|| Step::Row(RowOperation::Swap(row, found)));
    }
    Some(found != row)
}

/// Clears `column` in the rows `targets` with multiples of `row`.
fn clear_column<K: Field>(
    a: &mut Matrix<K>,
    row: usize,
    column: usize,
    targets: std::ops::Range<usize>,
    control: &Control,
) -> Result<()> {
    let field = a.ring().clone();
    let inverse = field.inverse(&a[(row, column)])?;
    let mut held = 0;
    for i in targets.filter(|&i| i != row) {
        control.check()?;
        let factor = field.mul(&a[(i, column)], &inverse);
        if !field.is_zero(&factor) {
            let [target, pivot] = a.two_rows(i, row);
            field.add_scaled(&mut target[column..], &pivot[column..], &field.neg(&factor));
            held += dense::footprint(&field, target);
            budget::hold(held);
            control.step(|| Step::Row(RowOperation::Subtract(i, Value::new(&field, &factor), row)));
        }
    }
    a.show(control);
    Ok(())
}

/// The determinant: eliminate to triangular form, and multiply the diagonal.
pub fn det_gauss<K: Field>(a: &Matrix<K>, control: &Control) -> Result<K::Element> {
    control.run(|| {
        let (field, n, mut a) = (a.ring(), a.order()?, a.clone());
        let mut determinant = field.one();
        for k in 0..n {
            let Some(swapped) = raise_pivot(&mut a, k, k, control) else { return Ok(field.zero()) };
            determinant =
                field.mul(&if swapped { field.neg(&determinant) } else { determinant }, &a[(k, k)]);
            if k + 1 < n {
                clear_column(&mut a, k, k, k + 1..n, control)?;
            }
        }
        Ok(determinant)
    })
}

/// The reduced row echelon form.
pub fn gauss_jordan<K: Field>(a: &Matrix<K>, control: &Control) -> Result<Echelon<K>> {
    control.run(|| {
        let (field, rows, mut matrix, mut pivots) =
            (a.ring(), a.row_count(), a.clone(), Vec::new());
        for column in 0..a.column_count() {
            let row = pivots.len();
            if raise_pivot(&mut matrix, row, column, control).is_some() {
                let inverse = field.inverse(&matrix[(row, column)])?;
                if !field.is_one(&inverse) {
                    field.scale(matrix.row_mut(row), &inverse);
                    control
                        .step(|| Step::Row(RowOperation::Scale(row, Value::new(field, &inverse))));
                }
                clear_column(&mut matrix, row, column, 0..rows, control)?;
                pivots.push(column);
            }
        }
        Ok(Echelon { matrix, pivots })
    })
}

/// Which rows a pivot clears.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sweep {
    Below,
    All,
}

/// Fraction-free elimination: each row becomes (pivot * row - entry * pivot row) / last pivot.
/// After a sweep of all rows, the result is the reduced form times its last pivot. Also tells
/// whether the number of swaps was odd.
pub(crate) fn bareiss<R: Domain>(
    a: &Matrix<R>,
    sweep: Sweep,
    control: &Control,
) -> Result<(Echelon<R>, bool)> {
    control.run(|| {
        let (ring, mut matrix, mut pivots) = (a.ring(), a.clone(), Vec::new());
        let (mut previous, mut odd) = (ring.one(), false);
        for column in 0..a.column_count() {
            let row = pivots.len();
            let Some(swapped) = raise_pivot(&mut matrix, row, column, control) else { continue };
            let targets = (if sweep == Sweep::All { 0 } else { row + 1 }..a.row_count())
                .filter(|&i| i != row);
            let mut held = 0;
            for i in targets.clone() {
                let [target, pivot] = matrix.two_rows(i, row);
                let factor = target[column].clone();
                for (entry, above) in
                    target.iter_mut().zip(&*pivot).skip(if i > row { column } else { 0 })
                {
                    control.check()?;
                    let minor = ring.sub(
                        &ring.checked_mul(entry, &pivot[column], control)?,
                        &ring.checked_mul(&factor, above, control)?,
                    );
                    *entry = ring.divide_exact(&minor, &previous);
                    held += ring.footprint(entry);
                    budget::hold(held);
                }
            }
            if targets.count() > 0 {
                matrix.show(control);
            }
            (previous, odd) = (matrix[(row, column)].clone(), odd != swapped);
            pivots.push(column);
        }
        Ok((Echelon { matrix, pivots }, odd))
    })
}

/// The determinant over any domain, with no fractions: the last pivot of Bareiss's elimination.
pub fn det_bareiss<R: Domain>(a: &Matrix<R>, control: &Control) -> Result<R::Element> {
    let (ring, _) = (a.ring(), a.order()?);
    let (echelon, odd) = bareiss(a, Sweep::Below, control)?;
    let last = echelon.matrix.entries.last().cloned().unwrap_or_else(|| ring.one());
    Ok(if odd { ring.neg(&last) } else { last })
}
