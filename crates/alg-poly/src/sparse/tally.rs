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
        self.add(coefficients.len(), dense::footprint(ring, coefficients))
    }

    fn add(&self, terms: usize, bytes: usize) -> Result<()> {
        let all_bytes = self.bytes.fetch_add(bytes, Relaxed) + bytes;
        let all_terms = self.terms.fetch_add(terms, Relaxed) + terms;
        self.control.limits().check_terms(all_terms as f64)?;
        self.control.limits().check_bytes(all_bytes as f64)?;
        self.control.check()
    }
}
