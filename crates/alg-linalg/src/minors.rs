//! Laplace's expansion, with each minor computed once: n 2^(n-1) products and no division.

use alg_rings::Ring;

use crate::Matrix;

/// The determinant of a small square matrix.
pub(crate) fn determinant<R: Ring>(a: &Matrix<R>) -> R::Element {
    let ring = a.ring();
    let n = a.row_count();
    // For each set of k columns, as bits, its minor with the first k rows.
    let mut minors = Vec::with_capacity(1 << n);
    minors.push(ring.one());
    for columns in 1..1usize << n {
        let row = a.row(columns.count_ones() as usize - 1);
        // Along the last row the signs alternate, starting with plus on the right.
        let every_other_term = |skipped: usize| {
            let members = (0..n).rev().filter(|j| columns >> j & 1 == 1).skip(skipped).step_by(2);
            ring.sum_of_products(members.map(|j| (&row[j], &minors[columns ^ 1 << j])))
        };
        let added = every_other_term(0);
        let subtracted = every_other_term(1);
        minors.push(ring.sub(&added, &subtracted));
    }
    minors.pop().expect("the empty minor is there")
}
