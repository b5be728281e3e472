//! Inputs for the unit tests.

use std::fmt::Display;

use alg_poly::{Parse, Poly, PolyRing, UniPoly, UniPolyRing};
use alg_rings::{Control, PrimeField, Ring};

/// Tiny primes, and those at which the arithmetic on words changes.
pub(crate) const PRIMES: [u64; 7] =
    [2, 3, (1 << 31) - 1, (1 << 32) + 15, (1 << 63) - 25, (1 << 63) + 29, u64::MAX - 58];

pub(crate) fn free() -> Control {
    Control::default()
}

pub(crate) fn gf(p: u64) -> PrimeField {
    PrimeField::new(p).unwrap()
}

pub(crate) fn in_x<R: Ring>(base: R, text: &str) -> UniPoly<R> {
    UniPolyRing::new(base, "x").unwrap().parse(text).unwrap()
}

pub(crate) fn in_xyz<R: Ring>(base: R, text: &str) -> Poly<R> {
    PolyRing::new(base, ["x", "y", "z"]).unwrap().parse(text).unwrap()
}

/// Factors in a form that does not depend on their order.
pub(crate) fn sorted(factors: &[impl Display]) -> Vec<String> {
    let mut texts: Vec<_> = factors.iter().map(ToString::to_string).collect();
    texts.sort();
    texts
}
