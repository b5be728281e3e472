//! Matrix products modulo more than 32 bits. With two pieces on the left and two or three on the
//! right, the sums of a tile are exact. Thin blocks, and processors with no vectors, use scalar
//! dot products.

use super::tile::{TILE_COLUMNS, TILE_ROWS, accumulate, pack_columns, pack_rows};
use super::{BAND, Block, DEPTH, for_each_band};
use crate::kernels::modulus::{Modulus, WideSum};
use crate::kernels::simd::{FLOAT_MODULUS_BITS, Kernels, Simd};
use crate::kernels::vector;
use crate::vectorize;

/// From this size in each direction, pieces beat dot products (`kernels` benchmark, `matrix`).
const PIECES_ORDER: usize = 48;
/// So many bits of two signed pieces together leave room for [`DEPTH`] products in a word.
const PRODUCT_BITS: u32 = 64 - DEPTH.ilog2();

pub(super) fn tiles_pay(kernels: Kernels, a: Block<u64>, b: Block<u64>) -> bool {
    !matches!(kernels, Kernels::Portable) && a.rows.min(a.columns).min(b.columns) >= PIECES_ORDER
}

/// Digit k, between -2^(bits-1) and 2^(bits-1), of a representative near zero. `count` digits of
/// `bits` bits must cover the modulus.
#[inline(always)]
fn piece(m: Modulus, a: u64, bits: u32, count: u32, k: u32) -> u32 {
    // With a half added to every digit they are all natural.
    let (half, all) = (1u128 << (bits - 1), 1u128 << (bits * count));
    let raised = u128::from(a) + (0..count).fold(0, |sum, _| sum << bits | half);
    let raised = raised - u128::from(std::hint::select_unpredictable(raised < all, 0, m.get()));
    ((raised >> (bits * k)) & (2 * half - 1)).wrapping_sub(half) as u32
}

/// c += ab, of depth at most [`DEPTH`].
pub(super) fn add_by_pieces(
    kernels: Kernels,
    m: Modulus,
    c: &mut [u64],
    stride: usize,
    a: Block<u64>,
    b: Block<u64>,
) {
    match m.bits() <= PRODUCT_BITS {
        true => add_in::<2, { PRODUCT_BITS / 2 }>(kernels, m, c, stride, a, b),
        false => add_in::<3, 32>(kernels, m, c, stride, a, b),
    }
}

/// The left factor has two pieces of `LEFT` bits, and the right one N.
fn add_in<const N: usize, const LEFT: u32>(
    kernels: Kernels,
    m: Modulus,
    c: &mut [u64],
    stride: usize,
    a: Block<u64>,
    b: Block<u64>,
) {
    let (depth, right) = (a.columns, PRODUCT_BITS - LEFT);
    let strips: [_; N] = std::array::from_fn(|k| {
        pack_columns(b, |entry| piece(m, entry, right, N as u32, k as u32))
    });
    let weights: [[i64; 2]; N] = std::array::from_fn(|k| {
        [0, LEFT].map(|bits| m.signed(m.reduce_wide(1 << (bits + k as u32 * right))))
    });
    for_each_band(c, stride, a.rows, 2 * N * a.rows * depth * b.columns, |rows, c| {
        let own = a.part(rows.start, 0, rows.len(), depth);
        let band = pack_rows(own, |entry| [0, 1].map(|k| piece(m, entry, LEFT, 2, k)));
        for (strip, j) in (0..b.columns).step_by(TILE_COLUMNS).enumerate() {
            for (left, i) in band.chunks_exact(depth).zip((0..).step_by(TILE_ROWS / 2)) {
                let tiles = strips
                    .each_ref()
                    .map(|strips| exact_tile(kernels, left, &strips[strip * depth..]));
                for row in 0..(TILE_ROWS / 2).min(rows.len() - i) {
                    let entries =
                        &mut c[(i + row) * stride + j..][..TILE_COLUMNS.min(b.columns - j)];
                    for (column, entry) in entries.iter_mut().enumerate() {
                        let mut sum = WideSum { low: (*entry).into(), high: 0 };
                        for (tile, [low, high]) in tiles.iter().zip(weights) {
                            sum.add_signed_product(tile[2 * row][column], low);
                            sum.add_signed_product(tile[2 * row + 1][column], high);
                        }
                        *entry = m.reduce_signed_sum(sum);
                    }
                }
            }
        }
    });
}

fn exact_tile(
    kernels: Kernels,
    left: &[[u32; TILE_ROWS]],
    right: &[[u32; TILE_COLUMNS]],
) -> [[i64; TILE_COLUMNS]; TILE_ROWS] {
    vectorize!(kernels, |s| {
        let (mut sums, mut lanes) = ([[s.words([0; 4]); 2]; TILE_ROWS], [[0; 4]; 2 * TILE_ROWS]);
        accumulate(s, &mut sums, left, right);
        for (lanes, sums) in lanes.as_chunks_mut().0.iter_mut().zip(sums) {
            let [left, right] = s.zip_words(sums);
            *lanes = [s.word_lanes(left), s.word_lanes(right)];
        }
        bytemuck::cast(lanes)
    })
}

pub(super) fn add_by_dot_products(
    m: Modulus,
    c: &mut [u64],
    stride: usize,
    a: Block<u64>,
    b: Block<u64>,
) {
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
