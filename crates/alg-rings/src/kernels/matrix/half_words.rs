//! Matrix products modulo at most 32 bits. The sums of a tile are folded before they overflow.

use super::bands::for_each_band;
use super::block::Block;
use super::tile::{DEPTH, TILE_COLUMNS, TILE_ROWS, Tile, accumulate, pack_columns, pack_rows};
use crate::kernels::modulus::Modulus;
use crate::kernels::simd::{Kernels, Simd, centered};

/// The middle of the range of a word, around which the sums move.
const MIDDLE: u64 = 1 << 63;

/// c += ab, of depth at most [`DEPTH`].
pub(super) fn add_product(
    kernels: Kernels,
    m: Modulus,
    c: &mut [u64],
    stride: usize,
    a: Block<u64>,
    b: Block<u64>,
) {
    let depth = a.columns;
    let strips = pack_columns(b, |entry| signed(m, entry));
    for_each_band(c, stride, a.rows, a.rows * depth * b.columns, |rows, c| {
        let band = pack_rows(a.part(rows.start, 0, rows.len(), depth), |entry| [signed(m, entry)]);
        vectorize!(kernels, |simd| {
            let tiler = Tiler::new(simd, m);
            for (strip, j) in strips.chunks_exact(depth).zip((0..).step_by(TILE_COLUMNS)) {
                for (left, i) in band.chunks_exact(depth).zip((0..).step_by(TILE_ROWS)) {
                    let height = rows.len() - i;
                    let width = TILE_COLUMNS.min(b.columns - j);
                    let sums = tiler.multiply(left, strip);
                    for (row, sums) in sums.into_iter().enumerate().take(height) {
                        tiler.add_to(&mut c[(i + row) * stride + j..][..width], sums);
                    }
                }
            }
        });
    });
}

/// The residue nearest to zero. Half words let the compiler use vectors.
#[inline(always)]
fn signed(m: Modulus, a: u64) -> u32 {
    let a = a as u32;
    let p = m.get() as u32;
    a.wrapping_sub(std::hint::select_unpredictable(a > p / 2, p, 0))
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
        let p = modulus.get();
        // A fold leaves a sum within 2^31 p/2 + 2^34 of 2^63.
        let room = MIDDLE - (p << 30) - (1 << 34);
        let run = (room / (p / 2).pow(2)).clamp(1, DEPTH as u64) as usize;
        let radix = centered(modulus.reduce(1 << 32), p) as i64 as u64;
        Tiler { simd, modulus, run, bias: MIDDLE - modulus.reduce(MIDDLE), radix }
    }

    #[inline(always)]
    fn multiply(&self, left: &[[u32; TILE_ROWS]], right: &[[u32; TILE_COLUMNS]]) -> Tile<S> {
        let s = self.simd;
        let mut sums = [[s.words([self.bias; 4]); 2]; TILE_ROWS];
        let runs = left.chunks(self.run).zip(right.chunks(self.run));
        for (index, (left, right)) in runs.enumerate() {
            if index > 0 {
                for sum in sums.as_flattened_mut() {
                    *sum = self.fold(*sum);
                }
            }
            accumulate(s, &mut sums, left, right);
        }
        sums
    }

    /// Writes the sum as 2^63 + 2^32 high + low, and replaces 2^32 by its residue.
    #[inline(always)]
    fn fold(&self, sum: S::Words) -> S::Words {
        let s = self.simd;
        let middle = s.words([MIDDLE; 4]);
        let high = s.mul_low_signed(s.high(s.add_words(sum, middle)), s.words([self.radix; 4]));
        s.add_words(s.add_words(high, s.low(sum)), middle)
    }

    /// Adds one row of a tile to c, which may be narrower.
    #[inline(always)]
    fn add_to(&self, c: &mut [u64], sums: [S::Words; 2]) {
        let s = self.simd;
        let p = s.modulus(self.modulus.get());
        let radix = s.splat(self.radix as i64 as f64);
        let mut padded = [0; TILE_COLUMNS];
        let is_whole = c.len() == TILE_COLUMNS;
        if !is_whole {
            padded[..c.len()].copy_from_slice(c);
        }
        let row = if is_whole { &mut c[..TILE_COLUMNS] } else { &mut padded[..] };
        for (c, sum) in row.as_chunks_mut().0.iter_mut().zip(s.zip_words(sums)) {
            let high = s.mul_mod(s.to_floats(s.high(sum)), radix, p);
            let low = s.to_floats(s.add_words(s.low(sum), s.words(*c)));
            *c = s.word_lanes(s.canonical(s.add(high, low), p));
        }
        if !is_whole {
            c.copy_from_slice(&padded[..c.len()]);
        }
    }
}
