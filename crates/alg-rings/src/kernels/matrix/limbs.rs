//! Matrix products with entries of w words. Each limb of the entries forms a matrix of its own,
//! so that an entry of the product is w^2 long dot products of words, and no carry travels
//! until the end.

use super::{Block, for_each_band};
use crate::Residue;
use crate::kernels::{limbs, vector};

/// For each vector, its least limbs, then the next, and so on.
fn planes<'a>(
    width: usize,
    depth: usize,
    count: usize,
    entry: impl Fn(usize, usize) -> &'a Residue,
) -> Vec<u64> {
    let mut planes = vec![0; count * width * depth];
    for (i, vector) in planes.chunks_exact_mut(width * depth).enumerate() {
        for k in 0..depth {
            entry(i, k)
                .0
                .iter()
                .enumerate()
                .for_each(|(limb, &word)| vector[limb * depth + k] = word);
        }
    }
    planes
}

/// Calls `add` with each entry of c and the limbs of that entry of ab.
pub(crate) fn add_product(
    width: usize,
    c: &mut [Residue],
    stride: usize,
    a: Block<Residue>,
    b: Block<Residue>,
    add: impl Fn(&mut Residue, &mut [u64]) + Sync,
) {
    let depth = a.columns;
    if depth * b.columns == 0 {
        return;
    }
    let columns = planes(width, depth, b.columns, |j, k| &b.row(k)[j]);
    for_each_band(c, stride, a.rows, a.rows * columns.len() * width, |rows, c| {
        let band = planes(width, depth, rows.len(), |i, k| &a.row(rows.start + i)[k]);
        let mut sum = vec![0; 2 * width + 1];
        for (j, column) in columns.chunks_exact(width * depth).enumerate() {
            for (i, row) in band.chunks_exact(width * depth).enumerate() {
                sum.fill(0);
                for (s, x) in row.chunks_exact(depth).enumerate() {
                    for (t, y) in column.chunks_exact(depth).enumerate() {
                        let part = vector::dot_words(x, y);
                        limbs::add(
                            &mut sum[s + t..],
                            &[part.low as u64, (part.low >> 64) as u64, part.high],
                        );
                    }
                }
                add(&mut c[i * stride + j], &mut sum);
            }
        }
    });
}
