//! The innermost product: four rows by eight columns of signed half words.

use super::Block;
use crate::kernels::simd::Simd;

/// A tile has this many rows, and twice as many columns as a vector has lanes.
pub(super) const TILE_ROWS: usize = 4;
pub(super) const TILE_COLUMNS: usize = 8;

/// For each row, the sums of the even columns and those of the odd ones.
pub(super) type Tile<S> = [[<S as Simd>::Words; 2]; TILE_ROWS];

/// Strips of rows. The N pieces of an entry go to neighbouring rows.
pub(super) fn pack_rows<const N: usize>(
    a: Block<u64>,
    pieces: impl Fn(u64) -> [u32; N],
) -> Vec<[u32; TILE_ROWS]> {
    let mut packed = vec![[0; TILE_ROWS]; (N * a.rows).div_ceil(TILE_ROWS) * a.columns];
    for i in 0..a.rows {
        for (out, &entry) in packed[N * i / TILE_ROWS * a.columns..].iter_mut().zip(a.row(i)) {
            out[N * i % TILE_ROWS..][..N].copy_from_slice(&pieces(entry));
        }
    }
    packed
}

/// Strips of columns. A lane holds two neighbouring ones.
pub(super) fn pack_columns(b: Block<u64>, piece: impl Fn(u64) -> u32) -> Vec<[u32; TILE_COLUMNS]> {
    let mut packed = vec![[0; TILE_COLUMNS]; b.columns.div_ceil(TILE_COLUMNS) * b.rows];
    let mut pieces = vec![[0; TILE_COLUMNS]; b.columns.div_ceil(TILE_COLUMNS)];
    for k in 0..b.rows {
        pieces
            .as_flattened_mut()
            .iter_mut()
            .zip(b.row(k))
            .for_each(|(out, &entry)| *out = piece(entry));
        packed.chunks_exact_mut(b.rows).zip(&pieces).for_each(|(strip, pieces)| strip[k] = *pieces);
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
        let right = s.words([lane(0), lane(1), lane(2), lane(3)]);
        let right = [right, s.high(right)];
        for (sums, &left) in sums.iter_mut().zip(left) {
            let left = s.splat_low(left);
            sums[0] = s.add_words(sums[0], s.mul_low_signed(left, right[0]));
            sums[1] = s.add_words(sums[1], s.mul_low_signed(left, right[1]));
        }
    }
}
