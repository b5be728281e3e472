//! Matrix products modulo more than 32 bits. With two pieces on the left and two or three on the
//! right, the sums of a tile are exact. Thin blocks, and processors with no vectors, use scalar
//! dot products.

use super::bands::{BAND, for_each_band};
use super::block::Block;
use super::tile::{DEPTH, TILE_COLUMNS, TILE_ROWS, accumulate, pack_columns, pack_rows};
use crate::kernels::modulus::{Modulus, WideSum};
use crate::kernels::simd::{FLOAT_MODULUS_BITS, Kernels, Simd};
use crate::kernels::vector;

/// From this size in each direction, pieces beat dot products (`kernels` benchmark, `matrix`).
const PIECES_ORDER: usize = 48;
/// So many bits of two signed pieces together leave room for [`DEPTH`] products in a word.
const PRODUCT_BITS: u32 = 64 - DEPTH.ilog2();

/// Up to this depth, adding multiples of rows in vectors beats scalar dot products.
const SHALLOW: usize = 16;
/// Shorter runs of products that fit two words do not repay their reductions.
const SHORTEST_RUN: usize = 64;

/// The sums of a tile, in the order of its rows and columns.
type ExactTile = [[i64; TILE_COLUMNS]; TILE_ROWS];

pub(super) fn tiles_pay(kernels: Kernels, a: Block<u64>, b: Block<u64>) -> bool {
    !kernels.is_portable() && a.rows.min(a.columns).min(b.columns) >= PIECES_ORDER
}

/// Digit k, between -2^(bits-1) and 2^(bits-1), of a representative near zero. `count` digits of
/// `bits` bits must cover the modulus.
#[inline(always)]
fn piece(m: Modulus, a: u64, bits: u32, count: u32, k: u32) -> u32 {
    // With a half added to every digit they are all natural.
    let half = 1u128 << (bits - 1);
    let all = 1u128 << (bits * count);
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
    if m.bits() <= PRODUCT_BITS {
        add_in::<2, { PRODUCT_BITS / 2 }>(kernels, m, c, stride, a, b);
    } else {
        add_in::<3, 32>(kernels, m, c, stride, a, b);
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
    let depth = a.columns;
    let right_bits = PRODUCT_BITS - LEFT;
    let strips: [_; N] = std::array::from_fn(|k| {
        pack_columns(b, |entry| piece(m, entry, right_bits, N as u32, k as u32))
    });
    // The power of two by which a product of pieces counts.
    let weights: [[i64; 2]; N] = std::array::from_fn(|k| {
        [0, LEFT].map(|bits| m.signed(m.reduce_wide(1 << (bits + k as u32 * right_bits))))
    });
    for_each_band(c, stride, a.rows, 2 * N * a.rows * depth * b.columns, |rows, c| {
        let own = a.part(rows.start, 0, rows.len(), depth);
        let band = pack_rows(own, |entry| [0, 1].map(|k| piece(m, entry, LEFT, 2, k)));
        for (strip, j) in (0..b.columns).step_by(TILE_COLUMNS).enumerate() {
            let width = TILE_COLUMNS.min(b.columns - j);
            for (left, i) in band.chunks_exact(depth).zip((0..).step_by(TILE_ROWS / 2)) {
                let tile = |strips: &Vec<_>| exact_tile(kernels, left, &strips[strip * depth..]);
                let tiles = strips.each_ref().map(tile);
                for row in 0..(TILE_ROWS / 2).min(rows.len() - i) {
                    let entries = &mut c[(i + row) * stride + j..][..width];
                    add_weighted(m, entries, &tiles, row, weights);
                }
            }
        }
    });
}

/// Adds to `entries` the row of the product whose pieces are two neighbouring rows of each tile.
#[inline(always)]
fn add_weighted<const N: usize>(
    m: Modulus,
    entries: &mut [u64],
    tiles: &[ExactTile; N],
    row: usize,
    weights: [[i64; 2]; N],
) {
    for (column, entry) in entries.iter_mut().enumerate() {
        let mut sum = WideSum { low: (*entry).into(), high: 0 };
        for (tile, [low, high]) in tiles.iter().zip(weights) {
            sum.add_signed_product(tile[2 * row][column], low);
            sum.add_signed_product(tile[2 * row + 1][column], high);
        }
        *entry = m.reduce_signed_sum(sum);
    }
}

fn exact_tile(
    kernels: Kernels,
    left: &[[u32; TILE_ROWS]],
    right: &[[u32; TILE_COLUMNS]],
) -> ExactTile {
    vectorize!(kernels, |s| {
        let mut sums = [[s.words([0; 4]); 2]; TILE_ROWS];
        accumulate(s, &mut sums, left, right);
        let mut lanes = [[0; 4]; 2 * TILE_ROWS];
        for (lanes, sums) in lanes.as_chunks_mut().0.iter_mut().zip(sums) {
            let [left, right] = s.zip_words(sums);
            *lanes = [s.word_lanes(left), s.word_lanes(right)];
        }
        bytemuck::cast(lanes)
    })
}

/// c += ab, where tiles do not pay.
pub(super) fn add_untiled(m: Modulus, c: &mut [u64], stride: usize, a: Block<u64>, b: Block<u64>) {
    if a.columns <= SHALLOW && m.bits() <= FLOAT_MODULUS_BITS {
        add_by_rows(m, c, stride, a, b);
    } else {
        add_by_dot_products(m, c, stride, a, b);
    }
}

fn add_by_rows(m: Modulus, c: &mut [u64], stride: usize, a: Block<u64>, b: Block<u64>) {
    for i in 0..a.rows {
        for (k, &factor) in a.row(i).iter().enumerate() {
            vector::add_combination(m, &mut c[i * stride..][..b.columns], [b.row(k)], [factor]);
        }
    }
}

fn add_by_dot_products(m: Modulus, c: &mut [u64], stride: usize, a: Block<u64>, b: Block<u64>) {
    // Products that fit two words together.
    let run = 1usize << (128 - 2 * m.bits()).min(20);
    for first in (0..b.columns).step_by(BAND) {
        let strip = b.part(0, first, b.rows, BAND.min(b.columns - first));
        let columns = strip.transposed();
        for_each_band(c, stride, a.rows, a.rows * a.columns * strip.columns, |rows, c| {
            for (j, column) in columns.chunks_exact(a.columns).enumerate() {
                for (i, row) in rows.clone().map(|i| a.row(i)).enumerate() {
                    let entry = &mut c[i * stride + first + j];
                    if run < SHORTEST_RUN {
                        *entry = m.add(*entry, vector::dot(m, row, column));
                    } else {
                        for (row, column) in row.chunks(run).zip(column.chunks(run)) {
                            *entry = m.add(*entry, m.reduce_wide(short_dot(row, column)));
                        }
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
    let (a_quads, a_rest) = a.as_chunks::<4>();
    let (b_quads, b_rest) = b.as_chunks::<4>();
    let mut even = 0;
    let mut odd = 0;
    for (a, b) in a_quads.iter().zip(b_quads) {
        even += product(a[0], b[0]) + product(a[2], b[2]);
        odd += product(a[1], b[1]) + product(a[3], b[3]);
    }
    even + odd + a_rest.iter().zip(b_rest).map(|(&a, &b)| product(a, b)).sum::<u128>()
}
