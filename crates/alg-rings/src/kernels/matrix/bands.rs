//! The rows of a product are independent, so bands of them go to separate threads.

use std::ops::Range;

use super::tile::TILE_ROWS;
use crate::parallel;

/// Rows of the left factor that stay in the second cache together.
pub(super) const BAND: usize = 64;
/// Multiplications from which threads pay (`kernels` benchmark, `matrix`).
const PARALLEL_WORK: usize = 1 << 18;

/// Cuts the first `rows` rows of c into bands, and calls `work` with the numbers of each band's
/// rows and its entries. It uses threads if `cost` is large.
pub fn for_each_band<E: Send>(
    c: &mut [E],
    stride: usize,
    rows: usize,
    cost: usize,
    work: impl Fn(Range<usize>, &mut [E]) + Sync,
) {
    let threads = if cost >= PARALLEL_WORK { parallel::threads() } else { 1 };
    let height = rows.div_ceil(threads).next_multiple_of(TILE_ROWS).clamp(TILE_ROWS, BAND);
    let bands = c.chunks_mut(height * stride).take(rows.div_ceil(height));
    parallel::map(threads > 1, bands.enumerate(), |(i, band)| {
        let first = i * height;
        work(first..rows.min(first + height), band);
    });
}
