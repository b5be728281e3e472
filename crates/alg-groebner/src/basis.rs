//! A computed basis, and how far it can be trusted.

use alg_poly::{Poly, PolyRing};
use alg_rings::Field;

use crate::request::map_all;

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

    /// The same over the same field in another form, whose polynomials are those of `ring`.
    pub fn map<L: Field>(
        &self,
        ring: &PolyRing<L>,
        map: impl Fn(&K::Element) -> L::Element,
    ) -> Basis<L> {
        Basis { polynomials: map_all(&self.polynomials, ring, map), proven: self.proven }
    }

    pub(crate) fn probable(polynomials: Vec<Poly<K>>) -> Self {
        Basis { polynomials, proven: false }
    }
}
