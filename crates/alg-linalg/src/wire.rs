//! The form in which a matrix travels to workers.

use alg_rings::wire::Wire;
use alg_rings::{Ring, wire_form};

use crate::Matrix;

wire_form!(
    [R: Ring<Element: Wire> + Wire] Matrix<R>,
    |a| (a.ring(), a.row_count(), a.column_count(), a.entries()),
    |(ring, rows, columns, entries)| Matrix::new(ring, rows, columns, entries),
);
