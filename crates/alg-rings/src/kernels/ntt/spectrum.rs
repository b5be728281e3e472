//! Transformed polynomials, and what a ring offers that can make them.

use std::ops::Range;

use crate::kernels::memory;
use crate::kernels::simd::Quad;

/// A polynomial's values, or coefficients, modulo each prime of a plan.
pub struct Spectrum {
    /// One allocation for all rows, which the allocator can then keep for the next.
    values: Vec<f64>,
    quads: usize,
}

impl Spectrum {
    pub(super) fn zero(rows: usize, quads: usize) -> Self {
        // Three spare doubles let the rows start at a whole quad.
        Spectrum { values: memory::defaults(4 * rows * quads + 3), quads }
    }

    pub(super) fn row(&self, index: usize) -> &[Quad] {
        &bytemuck::pod_align_to(&self.values).1[index * self.quads..][..self.quads]
    }

    pub(super) fn rows_mut(&mut self) -> std::slice::ChunksExactMut<'_, Quad> {
        bytemuck::pod_align_to_mut(&mut self.values).1.chunks_exact_mut(self.quads)
    }
}

/// A ring's way into the transform and out of it.
pub trait Transform<E>: Send + Sync {
    /// The values of a polynomial with no more coefficients than the transform has points.
    fn forward(&self, a: &[E]) -> Spectrum;
    /// The given coefficients of a sum of at most two products.
    fn sum_of_products(&self, pairs: &[(&Spectrum, &Spectrum)], range: Range<usize>) -> Vec<E>;
}
