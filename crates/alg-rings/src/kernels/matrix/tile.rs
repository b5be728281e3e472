//! The innermost product: four rows by eight columns of signed half words.

use super::Block;
use crate::kernels::simd::Simd;

/// A tile has this many rows, and twice as many columns as a vector has lanes.
pub(super) const TILE_ROWS: usize = 4;
pub(super) const TILE_COLUMNS: usize = 8;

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

/// Strips of columns. Column j takes the low half of lane j, and column j + 4 its high half.
pub(super) fn pack_columns(b: Block<u64>, piece: impl Fn(u64) -> u32) -> Vec<[u64; 4]> {
    let mut packed = vec![[0; 4]; b.columns.div_ceil(TILE_COLUMNS) * b.rows];
    let lanes = |entries: &[u64; TILE_COLUMNS]| {
        [0, 1, 2, 3].map(|j| u64::from(piece(entries[j])) | u64::from(piece(entries[j + 4])) << 32)
    };
    for k in 0..b.rows {
        let ((whole, rest), mut last) = (b.row(k).as_chunks(), [0; TILE_COLUMNS]);
        last[..rest.len()].copy_from_slice(rest);
        for (strip, entries) in packed.chunks_exact_mut(b.rows).zip(whole.iter().chain([&last])) {
            strip[k] = lanes(entries);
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
    right: &[[u64; 4]],
) {
    for (left, &right) in left.iter().zip(right) {
        let right = [s.words(right), s.high(s.words(right))];
        for (sums, &left) in sums.iter_mut().zip(left) {
            let left = s.splat_low(left);
            sums[0] = s.add_words(sums[0], s.mul_low_signed(left, right[0]));
            sums[1] = s.add_words(sums[1], s.mul_low_signed(left, right[1]));
        }
    }
}
