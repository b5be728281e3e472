//! Matrix products modulo a word, in mnk multiplications with reductions delayed.
//!
//! The factors are packed into strips of half words, and a tile of the result stays in vector
//! registers for a whole run of signed products. Wider residues are cut into such pieces. Bands
//! of rows go to separate threads.

mod half_words;
pub(crate) mod limbs;
mod tile;
mod words;

use self::tile::TILE_ROWS;
use super::modulus::Modulus;
use super::parallel;
use super::simd::Kernels;

/// Columns of the right factor that are packed together, which bounds the memory.
const PANEL: usize = 1024;
/// The inner dimension is cut so that a strip stays in the first cache.
const DEPTH: usize = 256;
/// Rows of the left factor that stay in the second cache together.
const BAND: usize = 64;
/// Multiplications from which threads pay (`kernels` benchmark, `matrix`).
const PARALLEL_WORK: usize = 1 << 18;

/// A rectangle within a row-major array.
#[derive(Debug)]
pub struct Block<'a, E> {
    pub entries: &'a [E],
    pub rows: usize,
    pub columns: usize,
    pub stride: usize,
}

impl<E> Clone for Block<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Block<'_, E> {}

impl<'a, E> Block<'a, E> {
    /// A whole array.
    pub fn new(entries: &'a [E], rows: usize, columns: usize) -> Self {
        Block { entries, rows, columns, stride: columns }
    }

    #[inline(always)]
    pub fn row(&self, i: usize) -> &'a [E] {
        &self.entries[i * self.stride..][..self.columns]
    }

    /// The block of this size from row i and column j.
    pub fn part(&self, i: usize, j: usize, rows: usize, columns: usize) -> Self {
        Block { entries: &self.entries[i * self.stride + j..], rows, columns, stride: self.stride }
    }

    pub fn transposed(&self) -> Vec<E>
    where
        E: Clone,
    {
        let column =
            |j: usize| (0..self.rows).map(move |i| self.entries[i * self.stride + j].clone());
        let mut out = Vec::with_capacity(self.rows * self.columns);
        (0..self.columns).for_each(|j| out.extend(column(j)));
        out
    }
}

/// Calls `work(first row, rows of c)` for bands of `rows` rows, on threads if `cost` is large.
pub fn for_each_band<E: Send>(
    c: &mut [E],
    stride: usize,
    rows: usize,
    cost: usize,
    work: impl Fn(std::ops::Range<usize>, &mut [E]) + Sync,
) {
    let threads = if cost >= PARALLEL_WORK { parallel::threads() } else { 1 };
    let height = rows.div_ceil(threads).next_multiple_of(TILE_ROWS).clamp(TILE_ROWS, BAND);
    let count = rows.div_ceil(height);
    let band = |(i, c): (usize, &mut [E])| work(i * height..rows.min((i + 1) * height), c);
    parallel::map(threads > 1, c.chunks_mut(height * stride).take(count).enumerate(), band);
}

/// c += ab, where the rows of c are `stride` apart.
pub fn add_product(m: Modulus, c: &mut [u64], stride: usize, a: Block<u64>, b: Block<u64>) {
    add_product_on(Kernels::detect(), m, c, stride, a, b);
}

fn add_product_on(
    kernels: Kernels,
    m: Modulus,
    c: &mut [u64],
    stride: usize,
    a: Block<u64>,
    b: Block<u64>,
) {
    let is_tiled = m.bits() <= 32 || words::tiles_pay(kernels, a, b);
    if a.rows * a.columns * b.columns == 0 {
        return;
    } else if !is_tiled {
        return words::add_by_dot_products(m, c, stride, a, b);
    }
    for first in (0..b.columns).step_by(PANEL) {
        for start in (0..a.columns).step_by(DEPTH) {
            let (depth, width) = (DEPTH.min(a.columns - start), PANEL.min(b.columns - first));
            let (a, b) = (a.part(0, start, a.rows, depth), b.part(start, first, depth, width));
            let add = if m.bits() <= 32 { half_words::add_product } else { words::add_by_pieces };
            add(kernels, m, &mut c[first..], stride, a, b);
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{config, residues, word_prime};

    proptest! {
        #![proptest_config(config(300))]

        #[test]
        fn both_kernels_agree_with_the_definition(
            p in word_prime(),
            rows in prop_oneof![0..10usize, 45..70usize],
            depth in prop_oneof![0..40usize, 250..300usize],
            columns in prop_oneof![20 => 1..20usize, 20 => 60..70usize, 1 => 1020..1040usize],
            largest: bool,
            seed: u64,
        ) {
            let m = Modulus::new(p);
            let draw = |len, seed| if largest { vec![p / 2 + seed % 2; len] } else { residues(p, len, seed) };
            let (a, b) = (draw(rows * depth, seed), draw(depth * columns, seed >> 1));
            let start = residues(p, rows * (columns + 1), !seed);
            let mut expected = start.clone();
            for (i, j) in (0..rows).flat_map(|i| (0..columns).map(move |j| (i, j))) {
                let entry = &mut expected[i * (columns + 1) + j];
                *entry = (0..depth).fold(*entry, |sum, k| m.add(sum, m.mul(a[i * depth + k], b[k * columns + j])));
            }
            for kernels in [Kernels::detect(), Kernels::Portable] {
                let mut c = start.clone();
                let (a, b) = (Block::new(&a, rows, depth), Block::new(&b, depth, columns));
                add_product_on(kernels, m, &mut c, columns + 1, a, b);
                prop_assert_eq!(&c, &expected);
            }
        }
    }
}
