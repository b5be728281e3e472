//! A computed basis, and how far it can be trusted.

use alg_poly::Poly;
use alg_rings::Field;

/// Whether an answer may rest on chance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rigor {
    /// It may.
    Probable,
    /// It must be proved.
    Proved,
}

/// A reduced basis.
#[derive(Clone, Debug)]
pub struct Basis<K: Field> {
    pub(crate) polynomials: Vec<Poly<K>>,
    pub(crate) proven: bool,
}

impl<K: Field> Basis<K> {
    pub(crate) fn proven(polynomials: Vec<Poly<K>>) -> Self {
        Basis { polynomials, proven: true }
    }

    pub(crate) fn probable(polynomials: Vec<Poly<K>>) -> Self {
        Basis { polynomials, proven: false }
    }
}
