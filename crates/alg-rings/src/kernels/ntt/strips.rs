//! A product that is too long for the caches, in three passes over memory (Bailey 1990).
//!
//! The points are laid out in rows, each a node of the tree. The levels above the rows never mix
//! columns, so they are done on a copy of one strip of columns at a time, with all the work of
//! truncation. Then each row is transformed, multiplied and inverted while it is cached.

use super::butterflies::Butterflies;
use super::spectrum::Source;
use crate::kernels::modulus::Modulus;
use crate::kernels::simd::{Kernels, Quad};
use crate::parallel;

/// From this many quads, strips beat the plain order (`kernels` benchmark, `convolution`).
const STRIPS_QUADS: usize = 1 << 19;
/// Quads in a strip, which stays in the second cache.
const CACHED_QUADS: usize = 1 << 13;
/// The rows are this many or half as many, so that each has an even number of levels.
const MOST_ROWS: usize = 64;

/// The coefficients of a factor modulo a prime.
pub(super) struct Factor<'a> {
    pub(super) source: &'a dyn Source,
    pub(super) kernels: Kernels,
    pub(super) prime: Modulus,
}

/// The layout of a transform.
#[derive(Clone, Copy)]
pub(super) struct Strips {
    /// Quads in a row.
    row: usize,
    /// Quads of a row in one strip.
    width: usize,
    /// The rows of the whole transform, and those that are computed.
    rows: usize,
    wanted: usize,
}

impl Strips {
    /// For a product that has `wanted` of the `quads` of a transform, if it is long enough.
    pub(super) fn suiting(quads: usize, wanted: usize) -> Option<Self> {
        let rows = MOST_ROWS >> (quads.ilog2() % 2);
        (quads >= STRIPS_QUADS).then(|| Strips::new(quads, wanted, rows, CACHED_QUADS / rows))
    }

    /// The rows and the width are powers of two, and the width is at least a leaf.
    pub(super) fn new(quads: usize, wanted: usize, rows: usize, width: usize) -> Self {
        let row = quads / rows;
        Strips { row, width, rows, wanted: wanted.div_ceil(row) }
    }

    /// The quads of the rows that are computed.
    pub(super) fn quads(self) -> usize {
        self.wanted * self.row
    }

    /// Leaves in `data` the coefficients of ab, or of a^2, times the length. b needs spare room.
    pub(super) fn multiply(
        self,
        butterflies: Butterflies,
        a: Factor,
        b: Option<(Factor, &mut [Quad])>,
        data: &mut [Quad],
    ) {
        let upper = butterflies.above(self.width);
        self.evaluate(upper, &a, data);
        let mut other_rows = b.map(|(b, spare)| {
            self.evaluate(upper, &b, spare);
            spare.chunks_exact_mut(self.row)
        });
        let rows = data.chunks_exact_mut(self.row).enumerate();
        let tasks = rows.map(|task| (task, other_rows.as_mut().and_then(Iterator::next)));
        parallel::map(true, tasks, |((node, row), mut other)| {
            butterflies.forward_full(row, node);
            if let Some(other) = &mut other {
                butterflies.forward_full(other, node);
            }
            butterflies.passes.multiply(row, other.as_deref());
            butterflies.inverse_full(row, node);
        });
        self.for_each_strip(data, &|_, pieces, strip| {
            for (copy, piece) in strip.chunks_exact_mut(self.width).zip(pieces) {
                copy.copy_from_slice(piece);
            }
            upper.interpolate(strip, self.wanted * self.width);
        });
    }

    /// Writes the remainder of a factor at each row.
    fn evaluate(self, upper: Butterflies, factor: &Factor, data: &mut [Quad]) {
        let quads = factor.source.quads();
        self.for_each_strip(data, &|column, _, strip| {
            let mut filled = 0;
            for first in (column..quads).step_by(self.row) {
                let len = self.width.min(quads - first);
                factor.source.load(
                    factor.kernels,
                    factor.prime,
                    first,
                    &mut strip[filled..][..len],
                );
                filled += len;
            }
            upper.evaluate(strip, filled, self.wanted * self.width);
        });
    }

    /// Replaces each strip by what `work` leaves in a buffer, from the strip's first column and its
    /// piece of each row. Each thread takes a band of strips.
    fn for_each_strip(self, data: &mut [Quad], work: &StripWork) {
        let band_width = (self.row / self.width).div_ceil(parallel::threads()) * self.width;
        let mut bands = Vec::from_iter((0..self.row).step_by(band_width).map(|j| (j, Vec::new())));
        for row in data.chunks_exact_mut(self.row) {
            for ((_, band), part) in bands.iter_mut().zip(row.chunks_mut(band_width)) {
                band.push(part.chunks_exact_mut(self.width));
            }
        }
        parallel::map(true, bands, |(start, mut band)| {
            let mut strip = vec![Quad::default(); self.rows * self.width];
            for column in (start..self.row.min(start + band_width)).step_by(self.width) {
                let pieces = Vec::from_iter(band.iter_mut().filter_map(Iterator::next));
                work(column, &pieces, &mut strip);
                for (piece, copy) in pieces.into_iter().zip(strip.chunks_exact(self.width)) {
                    piece.copy_from_slice(copy);
                }
            }
        });
    }
}

type StripWork<'a> = dyn Fn(usize, &[&mut [Quad]], &mut [Quad]) + Sync + 'a;
