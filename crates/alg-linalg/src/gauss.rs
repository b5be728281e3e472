//! Gauss's elimination over a field as textbooks give it, in O(n^3), with each step reported.

use std::ops::Range;

use alg_poly::dense;
use alg_rings::steps::{RowOperation, Step, Value};
use alg_rings::{Control, Field, Result, budget};

use crate::{Echelon, Matrix};

/// The determinant: eliminate to triangular form, and multiply the diagonal.
pub fn det_gauss<K: Field>(a: &Matrix<K>, control: &Control) -> Result<K::Element> {
    control.run(|| {
        let field = a.ring();
        let n = a.order()?;
        let mut matrix = a.clone();
        let mut determinant = field.one();
        for k in 0..n {
            let Some(found) = matrix.find_pivot(k, k) else { return Ok(field.zero()) };
            if found != k {
                matrix.swap_and_report(k, found, control);
                determinant = field.neg(&determinant);
            }
            determinant = field.mul(&determinant, &matrix[(k, k)]);
            if k + 1 < n {
                clear_column(&mut matrix, k, k, k + 1..n, control)?;
            }
        }
        Ok(determinant)
    })
}

/// The reduced row echelon form.
pub fn gauss_jordan<K: Field>(a: &Matrix<K>, control: &Control) -> Result<Echelon<K>> {
    control.run(|| {
        let field = a.ring();
        let mut matrix = a.clone();
        let mut pivots = Vec::new();
        for column in 0..a.column_count() {
            let row = pivots.len();
            let Some(found) = matrix.find_pivot(row, column) else { continue };
            if found != row {
                matrix.swap_and_report(row, found, control);
            }
            let inverse = field.inverse(&matrix[(row, column)])?;
            if !field.is_one(&inverse) {
                field.scale(matrix.row_mut(row), &inverse);
                control.step(|| Step::Row(RowOperation::Scale(row, Value::new(field, &inverse))));
            }
            clear_column(&mut matrix, row, column, 0..a.row_count(), control)?;
            pivots.push(column);
        }
        Ok(Echelon { matrix, pivots })
    })
}

/// Clears `column` in the rows `targets` with multiples of `row`.
fn clear_column<K: Field>(
    a: &mut Matrix<K>,
    row: usize,
    column: usize,
    targets: Range<usize>,
    control: &Control,
) -> Result<()> {
    let field = a.ring().clone();
    let inverse = field.inverse(&a[(row, column)])?;
    let mut held = 0;
    for i in targets.filter(|&i| i != row) {
        control.check()?;
        let factor = field.mul(&a[(i, column)], &inverse);
        if !field.is_zero(&factor) {
            let [target, pivot_row] = a.two_rows(i, row);
            field.add_scaled(&mut target[column..], &pivot_row[column..], &field.neg(&factor));
            held += dense::footprint(&field, target);
            budget::hold(held);
            control.step(|| Step::Row(RowOperation::Subtract(i, Value::new(&field, &factor), row)));
        }
    }
    a.show(control);
    Ok(())
}
