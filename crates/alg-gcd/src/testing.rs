//! Seeded inputs for the unit tests.

use alg_poly::dense::Dense;
use alg_poly::{Parse, Poly, PolyRing, UniPoly, UniPolyRing};
use alg_rings::{Control, Field, Integers, PrimeField, Random, Ring, ZZ};

/// Tiny primes, and those at which the arithmetic on words changes.
pub(crate) const PRIMES: [u64; 7] =
    [2, 3, (1 << 31) - 1, (1 << 32) + 15, (1 << 63) - 25, (1 << 63) + 29, u64::MAX - 58];

pub(crate) fn free() -> Control {
    Control::default()
}

pub(crate) fn gf(p: u64) -> PrimeField {
    PrimeField::new(p).unwrap()
}

/// Exactly so many coefficients.
pub(crate) fn random_dense(
    field: &PrimeField,
    len: usize,
    random: &mut Random,
) -> Dense<PrimeField> {
    let mut f: Vec<_> = (0..len).map(|_| field.sample(random)).collect();
    if let Some(leading) = f.last_mut() {
        *leading = (*leading).max(1);
    }
    f
}

pub(crate) fn over_z(text: &str) -> UniPoly<Integers> {
    UniPolyRing::new(ZZ, "x").unwrap().parse(text).unwrap()
}

pub(crate) fn in_xyz<R: Ring>(base: R, text: &str) -> Poly<R> {
    PolyRing::new(base, ["x", "y", "z"]).unwrap().parse(text).unwrap()
}
