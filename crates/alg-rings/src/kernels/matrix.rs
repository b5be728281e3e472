//! Matrix products modulo a word, in mnk multiplications with reductions delayed.
//!
//! Below 2^32 the factors are packed into strips, and a tile of the result stays in vector
//! registers for a whole run of signed products. Wider moduli use scalar dot products against a
//! transposed copy. Bands of rows go to separate threads.

use super::modulus::Modulus;
use super::simd::{FLOAT_MODULUS_BITS, Kernels, Simd, centered};
use super::vector;
use crate::kernels::parallel;
use crate::vectorize;

/// A tile has this many rows, and twice as many columns as a vector has lanes.
const TILE_ROWS: usize = 4;
const TILE_COLUMNS: usize = 8;
/// The inner dimension is cut so that a strip stays in the first cache.
const DEPTH: usize = 256;
/// Rows of the left factor that stay in the second cache together.
const BAND: usize = 64;
/// Multiplications from which threads pay (an estimate).
const PARALLEL_WORK: usize = 1 << 20;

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
    let cost = a.rows * a.columns * b.columns;
    if cost == 0 {
        return;
    }
    if m.bits() > 32 {
        return add_wide_product(m, c, stride, a, b);
    }
    for start in (0..a.columns).step_by(DEPTH) {
        let depth = DEPTH.min(a.columns - start);
        let strips =
            pack_columns(m, Block { entries: &b.entries[start * b.stride..], rows: depth, ..b });
        for_each_band(c, stride, a.rows, cost, |rows, c| {
            let entries = &a.entries[rows.start * a.stride + start..];
            let band = pack_rows(m, Block { entries, rows: rows.len(), columns: depth, ..a });
            vectorize!(kernels, |simd| {
                let tiler = Tiler::new(simd, m);
                for (strip, j) in strips.chunks_exact(depth).zip((0..).step_by(TILE_COLUMNS)) {
                    for (left, i) in band.chunks_exact(depth).zip((0..).step_by(TILE_ROWS)) {
                        let (height, width) = (rows.len() - i, b.columns - j);
                        let sums = tiler.multiply(left, strip);
                        for (row, sums) in sums.into_iter().enumerate().take(height) {
                            tiler.add_to(
                                &mut c[(i + row) * stride + j..][..width.min(TILE_COLUMNS)],
                                sums,
                            );
                        }
                    }
                }
            });
        });
    }
}

/// The low half of the residue nearest to zero.
#[inline(always)]
fn signed(m: Modulus, a: u64) -> u32 {
    (if a > m.get() / 2 { a.wrapping_sub(m.get()) } else { a }) as u32
}

fn pack_rows(m: Modulus, a: Block<u64>) -> Vec<[u32; TILE_ROWS]> {
    let mut packed = vec![[0; TILE_ROWS]; a.rows.div_ceil(TILE_ROWS) * a.columns];
    for i in 0..a.rows {
        for (out, &entry) in packed[i / TILE_ROWS * a.columns..].iter_mut().zip(a.row(i)) {
            out[i % TILE_ROWS] = signed(m, entry);
        }
    }
    packed
}

/// Column j of a strip takes the low half of lane j, and column j + 4 its high half.
fn pack_columns(m: Modulus, b: Block<u64>) -> Vec<[u64; 4]> {
    let mut packed = vec![[0; 4]; b.columns.div_ceil(TILE_COLUMNS) * b.rows];
    for k in 0..b.rows {
        for (strip, entries) in b.row(k).chunks(TILE_COLUMNS).enumerate() {
            let at = |j: usize| entries.get(j).map_or(0, |&entry| u64::from(signed(m, entry)));
            packed[strip * b.rows + k] = std::array::from_fn(|j| at(j) | at(j + 4) << 32);
        }
    }
    packed
}

/// Sums signed products on top of a bias, a multiple of p near 2^63, which keeps them positive.
struct Tiler<S: Simd> {
    simd: S,
    modulus: Modulus,
    /// Products that may be added between two folds.
    run: usize,
    bias: u64,
    /// 2^32 mod p, nearest to zero.
    radix: u64,
}

impl<S: Simd> Tiler<S> {
    #[inline(always)]
    fn new(simd: S, modulus: Modulus) -> Self {
        let (p, middle) = (modulus.get(), 1u64 << 63);
        // A fold leaves a sum within 2^31 p/2 + 2^34 of 2^63.
        let room = middle - (p << 30) - (1 << 34);
        let run = (room / (p / 2).pow(2)).clamp(1, DEPTH as u64) as usize;
        let radix = centered(modulus.reduce(1 << 32), p) as i64 as u64;
        Tiler { simd, modulus, run, bias: middle - modulus.reduce(middle), radix }
    }

    #[inline(always)]
    fn multiply(
        &self,
        left: &[[u32; TILE_ROWS]],
        right: &[[u64; 4]],
    ) -> [[S::Words; 2]; TILE_ROWS] {
        let s = self.simd;
        let mut sums = [[s.words([self.bias; 4]); 2]; TILE_ROWS];
        for (index, (left, right)) in left.chunks(self.run).zip(right.chunks(self.run)).enumerate()
        {
            if index > 0 {
                for sum in sums.as_flattened_mut() {
                    *sum = self.fold(*sum);
                }
            }
            for (left, &right) in left.iter().zip(right) {
                let right = [s.words(right), s.high(s.words(right))];
                for (sums, &left) in sums.iter_mut().zip(left) {
                    let left = s.splat_low(left);
                    sums[0] = s.add_words(sums[0], s.mul_low_signed(left, right[0]));
                    sums[1] = s.add_words(sums[1], s.mul_low_signed(left, right[1]));
                }
            }
        }
        sums
    }

    /// Writes the sum as 2^63 + 2^32 high + low, and replaces 2^32 by its residue.
    #[inline(always)]
    fn fold(&self, sum: S::Words) -> S::Words {
        let (s, middle) = (self.simd, self.simd.words([1 << 63; 4]));
        let high = s.mul_low_signed(s.high(s.add_words(sum, middle)), s.words([self.radix; 4]));
        s.add_words(s.add_words(high, s.low(sum)), middle)
    }

    #[inline(always)]
    fn add_to(&self, c: &mut [u64], sums: [S::Words; 2]) {
        let (s, mut padded) = (self.simd, [0; TILE_COLUMNS]);
        let (p, radix) = (s.modulus(self.modulus.get()), s.splat(self.radix as i64 as f64));
        let whole = c.len() == TILE_COLUMNS;
        if !whole {
            padded[..c.len()].copy_from_slice(c);
        }
        let row = if whole { &mut c[..TILE_COLUMNS] } else { &mut padded[..] };
        for (c, sum) in row.as_chunks_mut().0.iter_mut().zip(sums) {
            let high = s.mul_mod(s.to_floats(s.high(sum)), radix, p);
            let low = s.to_floats(s.add_words(s.low(sum), s.words(*c)));
            *c = s.word_lanes(s.canonical(s.add(high, low), p));
        }
        if !whole {
            c.copy_from_slice(&padded[..c.len()]);
        }
    }
}

fn add_wide_product(m: Modulus, c: &mut [u64], stride: usize, a: Block<u64>, b: Block<u64>) {
    /// Up to this depth, adding multiples of rows in vectors beats scalar dot products.
    const SHALLOW: usize = 16;
    let cost = a.rows * a.columns * b.columns;
    if a.columns <= SHALLOW && m.bits() <= FLOAT_MODULUS_BITS {
        for i in 0..a.rows {
            for (k, &factor) in a.row(i).iter().enumerate() {
                vector::add_combination(m, &mut c[i * stride..][..b.columns], [b.row(k)], [factor]);
            }
        }
        return;
    }
    // Products that fit two words together.
    let run = 1usize << (128 - 2 * m.bits()).min(20);
    for first in (0..b.columns).step_by(BAND) {
        let strip =
            Block { entries: &b.entries[first..], columns: BAND.min(b.columns - first), ..b };
        let columns = strip.transposed();
        for_each_band(c, stride, a.rows, cost / b.columns * strip.columns, |rows, c| {
            for (j, column) in columns.chunks_exact(a.columns).enumerate() {
                for (i, row) in rows.clone().map(|i| a.row(i)).enumerate() {
                    let entry = &mut c[i * stride + first + j];
                    if run < 64 {
                        *entry = m.add(*entry, vector::dot(m, row, column));
                        continue;
                    }
                    for (row, column) in row.chunks(run).zip(column.chunks(run)) {
                        *entry = m.add(*entry, m.reduce_wide(short_dot(row, column)));
                    }
                }
            }
        });
    }
}

/// A dot product that is known to fit two words.
#[inline(always)]
fn short_dot(a: &[u64], b: &[u64]) -> u128 {
    let product = |a: u64, b: u64| u128::from(a) * u128::from(b);
    let ((a_quads, a_rest), (b_quads, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let (mut even, mut odd) = (0, 0);
    for (a, b) in a_quads.iter().zip(b_quads) {
        even += product(a[0], b[0]) + product(a[2], b[2]);
        odd += product(a[1], b[1]) + product(a[3], b[3]);
    }
    even + odd + a_rest.iter().zip(b_rest).map(|(&a, &b)| product(a, b)).sum::<u128>()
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
            rows in prop_oneof![0..10usize, 60..70usize],
            depth in prop_oneof![0..40usize, 250..300usize],
            columns in prop_oneof![1..20usize, 60..70usize],
            seed: u64,
        ) {
            let m = Modulus::new(p);
            let (a, b) = (residues(p, rows * depth, seed), residues(p, depth * columns, seed ^ 8));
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
