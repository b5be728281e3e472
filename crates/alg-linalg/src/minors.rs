//! Laplace's expansion, with each minor computed once: n 2^(n-1) products and no division.

use alg_rings::Ring;

use crate::Matrix;

/// The determinant of a small square matrix.
pub(crate) fn determinant<R: Ring>(a: &Matrix<R>) -> R::Element {
    let (ring, n) = (a.ring(), a.row_count());
    // For each set of k columns, its minor with the first k rows.
    let mut minors = Vec::with_capacity(1 << n);
    minors.push(ring.one());
    for columns in 1..1usize << n {
        let row = a.row(columns.count_ones() as usize - 1);
        let half = |skipped: usize| {
            let members = (0..n).rev().filter(|j| columns >> j & 1 == 1).skip(skipped).step_by(2);
            ring.sum_of_products(members.map(|j| (&row[j], &minors[columns ^ 1 << j])))
        };
        minors.push(ring.sub(&half(0), &half(1)));
    }
    minors.pop().expect("the empty minor is there")
}
