//! The size of a result so far, which several threads may be writing.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use alg_rings::{Control, Result, Ring};

use crate::dense;

pub(super) struct Tally<'a> {
    control: &'a Control,
    terms: AtomicUsize,
    bytes: AtomicUsize,
}

impl<'a> Tally<'a> {
    pub(super) fn new(control: &'a Control) -> Self {
        Tally { control, terms: AtomicUsize::new(0), bytes: AtomicUsize::new(0) }
    }

    /// Adds some new terms. An error if the result is now too large, or the time is up.
    pub(super) fn count<R: Ring>(&self, ring: &R, coefficients: &[R::Element]) -> Result<()> {
        let bytes = dense::footprint(ring, coefficients);
        let bytes = self.bytes.fetch_add(bytes, Relaxed) + bytes;
        let terms = self.terms.fetch_add(coefficients.len(), Relaxed) + coefficients.len();
        self.control.limits().check_terms(terms as f64)?;
        self.control.limits().check_bytes(bytes as f64)?;
        self.control.check()
    }
}
