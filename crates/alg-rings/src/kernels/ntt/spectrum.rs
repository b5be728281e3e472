//! Transformed polynomials, and what a ring offers that can make them.

use std::ops::Range;
use std::sync::Mutex;

use crate::kernels::memory;
use crate::kernels::modulus::Modulus;
use crate::kernels::simd::{Kernels, Quad};

/// Coefficients that can be written modulo a prime, in doubles of size below 1.1 times it.
pub(crate) trait Source: Sync {
    /// The quads that they fill.
    fn quads(&self) -> usize;
    /// Fills `out` with the quads from `first` on, of which there are enough.
    fn load(&self, kernels: Kernels, prime: Modulus, first: usize, out: &mut [Quad]);
}

/// The room of the last long product. Fresh memory costs a tenth of a product, so the next one
/// uses it again.
static KEPT: Mutex<Vec<f64>> = Mutex::new(Vec::new());
/// Room is kept if it has so many doubles: from where clearing it shows, up to 128 MB.
const KEPT_LENGTHS: Range<usize> = 1 << 12..1 << 24;

/// A polynomial's values, or coefficients, modulo each prime of a plan.
pub struct Spectrum {
    /// One allocation for all rows, which the allocator can then keep for the next.
    values: Vec<f64>,
    rows: usize,
    quads: usize,
    is_scratch: bool,
}

impl Spectrum {
    pub(super) fn zero(rows: usize, quads: usize) -> Self {
        // Three spare doubles let the rows start at a whole quad.
        Spectrum { values: memory::defaults(4 * rows * quads + 3), rows, quads, is_scratch: false }
    }

    /// Rows whose contents do not matter, and which are soon dropped.
    pub(super) fn scratch(rows: usize, quads: usize) -> Self {
        let len = 4 * rows * quads + 3;
        if !KEPT_LENGTHS.contains(&len) {
            return Spectrum::zero(rows, quads);
        }
        let kept = KEPT.try_lock().map(|mut kept| std::mem::take(&mut *kept));
        let fitting = kept.ok().filter(|kept| kept.len() >= len);
        let values = fitting.unwrap_or_else(|| memory::defaults(len));
        Spectrum { values, rows, quads, is_scratch: true }
    }

    pub(super) fn row(&self, index: usize) -> &[Quad] {
        &bytemuck::pod_align_to(&self.values).1[index * self.quads..][..self.quads]
    }

    pub(super) fn rows_mut(&mut self) -> std::slice::ChunksExactMut<'_, Quad> {
        bytemuck::pod_align_to_mut(&mut self.values).1[..self.rows * self.quads]
            .chunks_exact_mut(self.quads)
    }
}

impl Drop for Spectrum {
    fn drop(&mut self) {
        if self.is_scratch
            && let Ok(mut kept) = KEPT.try_lock()
        {
            std::mem::swap(&mut *kept, &mut self.values);
        }
    }
}

/// A ring's way into the transform and out of it.
pub trait Transform<E>: Send + Sync {
    /// The values of a polynomial with no more coefficients than the transform has points.
    fn forward(&self, a: &[E]) -> Spectrum;
    /// The given coefficients of a sum of at most two products.
    fn sum_of_products(&self, pairs: &[(&Spectrum, &Spectrum)], range: Range<usize>) -> Vec<E>;
}
