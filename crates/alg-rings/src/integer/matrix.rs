//! Matrix products with entries of w words. Each limb of the entries forms a matrix of its own,
//! so that an entry of the product is w^2 long dot products of words, and no carry travels
//! until the end.

use crate::kernels::matrix::{Block, for_each_band};
use crate::kernels::{limbs, vector};

/// For each of `count` vectors of `depth` entries, its least limbs, then the next, and so on.
fn planes<'a>(
    width: usize,
    depth: usize,
    count: usize,
    entry: impl Fn(usize, usize) -> &'a [u64],
) -> Vec<u64> {
    let mut planes = vec![0; count * width * depth];
    for (i, vector) in planes.chunks_exact_mut(width * depth).enumerate() {
        for k in 0..depth {
            for (plane, &limb) in entry(i, k).iter().enumerate() {
                vector[plane * depth + k] = limb;
            }
        }
    }
    planes
}

/// Writes the dot product of two vectors that are laid out in [`planes`].
#[inline]
fn dot_planes(sum: &mut [u64], row: &[u64], column: &[u64], depth: usize) {
    sum.fill(0);
    for (s, x) in row.chunks_exact(depth).enumerate() {
        for (t, y) in column.chunks_exact(depth).enumerate() {
            limbs::add(&mut sum[s + t..], &vector::dot_words(x, y).limbs());
        }
    }
}

/// Calls `add` with each entry of c and the limbs of that entry of ab. `limbs_of` reads an entry as
/// a natural number of at most `width` limbs.
pub(crate) fn add_product<E: Send + Sync>(
    width: usize,
    c: &mut [E],
    stride: usize,
    a: Block<E>,
    b: Block<E>,
    limbs_of: impl Fn(&E) -> &[u64] + Sync,
    add: impl Fn(&mut E, &mut [u64]) + Sync,
) {
    let depth = a.columns;
    if depth * b.columns == 0 {
        return;
    }
    let columns = planes(width, depth, b.columns, |j, k| limbs_of(&b.row(k)[j]));
    for_each_band(c, stride, a.rows, a.rows * columns.len() * width, |rows, c| {
        let band = planes(width, depth, rows.len(), |i, k| limbs_of(&a.row(rows.start + i)[k]));
        let mut sum = vec![0; 2 * width + 1];
        for (j, column) in columns.chunks_exact(width * depth).enumerate() {
            for (i, row) in band.chunks_exact(width * depth).enumerate() {
                dot_planes(&mut sum, row, column, depth);
                add(&mut c[i * stride + j], &mut sum);
            }
        }
    });
}
