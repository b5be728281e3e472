//! The innermost product: four rows by eight columns of signed half words.

use super::block::Block;
use crate::kernels::simd::Simd;

/// A tile has this many rows, and twice as many columns as a vector has lanes.
pub(super) const TILE_ROWS: usize = 4;
pub(super) const TILE_COLUMNS: usize = 8;
/// The inner dimension is cut so that a strip stays in the first cache.
pub(super) const DEPTH: usize = 256;

/// For each row, the sums of the even columns and those of the odd ones.
pub(super) type Tile<S> = [[<S as Simd>::Words; 2]; TILE_ROWS];

/// Strips of rows. The N pieces of an entry go to neighbouring rows.
pub(super) fn pack_rows<const N: usize>(
    a: Block<u64>,
    pieces: impl Fn(u64) -> [u32; N],
) -> Vec<[u32; TILE_ROWS]> {
    let mut packed = vec![[0; TILE_ROWS]; (N * a.rows).div_ceil(TILE_ROWS) * a.columns];
    for i in 0..a.rows {
        let strip = &mut packed[N * i / TILE_ROWS * a.columns..];
        let place = N * i % TILE_ROWS;
        for (out, &entry) in strip.iter_mut().zip(a.row(i)) {
            out[place..][..N].copy_from_slice(&pieces(entry));
        }
    }
    packed
}

/// Strips of columns. A lane holds two neighbouring ones.
pub(super) fn pack_columns(b: Block<u64>, piece: impl Fn(u64) -> u32) -> Vec<[u32; TILE_COLUMNS]> {
    let strips = b.columns.div_ceil(TILE_COLUMNS);
    let mut packed = vec![[0; TILE_COLUMNS]; strips * b.rows];
    let mut row = vec![[0; TILE_COLUMNS]; strips];
    for k in 0..b.rows {
        for (out, &entry) in row.as_flattened_mut().iter_mut().zip(b.row(k)) {
            *out = piece(entry);
        }
        for (strip, pieces) in packed.chunks_exact_mut(b.rows).zip(&row) {
            strip[k] = *pieces;
        }
    }
    packed
}

/// Adds the product of two strips, modulo 2^64.
#[inline(always)]
pub(super) fn accumulate<S: Simd>(
    s: S,
    sums: &mut Tile<S>,
    left: &[[u32; TILE_ROWS]],
    right: &[[u32; TILE_COLUMNS]],
) {
    for (left, &right) in left.iter().zip(right) {
        let lane = |j: usize| u64::from(right[2 * j]) | u64::from(right[2 * j + 1]) << 32;
        let even = s.words([lane(0), lane(1), lane(2), lane(3)]);
        let odd = s.high(even);
        for (sums, &left) in sums.iter_mut().zip(left) {
            let left = s.splat_low(left);
            sums[0] = s.add_words(sums[0], s.mul_low_signed(left, even));
            sums[1] = s.add_words(sums[1], s.mul_low_signed(left, odd));
        }
    }
}
