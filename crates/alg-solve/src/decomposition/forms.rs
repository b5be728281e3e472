//! Random choices that are as small as they can be at first, and grow with each attempt.

use alg_poly::{Poly, PolyRing};
use alg_rings::seed::Seed;
use alg_rings::{Field, Random, Ring};

/// Random elements that are tried as primitive ones. At least about every second one serves.
pub(super) const ATTEMPTS: u64 = 64;

pub(super) fn chance<K: Field>(ring: &PolyRing<K>, basis: &[Poly<K>]) -> Random {
    Seed::of(ring, basis).random()
}

pub(super) fn constant<K: Field>(field: &K, attempt: u64, random: &mut Random) -> K::Element {
    if field.characteristic().is_zero() {
        field.from_integer(&random.integer(3 + attempt))
    } else {
        field.sample(random)
    }
}

/// A combination of some polynomials with constant coefficients.
pub(super) fn combination<K: Field>(
    ring: &PolyRing<K>,
    parts: impl IntoIterator<Item = Poly<K>>,
    attempt: u64,
    random: &mut Random,
) -> Poly<K> {
    let term = |part: Poly<K>| part.scale(&constant(ring.base(), attempt, random));
    ring.sum(parts.into_iter().map(term).collect())
}
