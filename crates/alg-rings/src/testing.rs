//! Seeded inputs for the tests, skewed to the edges.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::kernels::modulus::Modulus;
use crate::{Random, Ring, primes};

pub(crate) fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

/// Primes on both sides of every size at which a kernel changes, and some with roots of unity.
pub(crate) fn word_prime() -> impl Strategy<Value = u64> {
    let is_prime = |n: &u64| primes::is_prime(*n);
    let mut choices = Vec::new();
    for bits in [2, 8, 16, 20, 28, 30, 31, 32, 45, 49, 50, 56, 60, 62, 63] {
        choices.extend((0..1u64 << bits).rev().find(is_prime));
        choices.extend((1u64 << bits..).find(is_prime));
    }
    choices.extend(primes::descending(49, 20).take(1));
    choices.extend([2, 17, 998_244_353, u64::MAX - 58]);
    prop::sample::select(choices)
}

pub(crate) fn edge_word() -> impl Strategy<Value = u64> {
    prop_oneof![any::<u64>(), 0..3u64, (0..64u32).prop_map(|bits| u64::MAX >> bits)]
}

/// Residues modulo `n`. Some seeds give only the largest, in either sense.
pub(crate) fn residues(n: u64, len: usize, seed: u64) -> Vec<u64> {
    let mut random = Random::new(seed);
    let entry = |_| match (seed % 8, random.below(8)) {
        (0, _) | (_, 0) => n - 1,
        (1, _) | (_, 1) => n / 2,
        (_, 2) => 0,
        _ => random.below(n),
    };
    (0..len).map(entry).collect()
}

/// The product of two polynomials by its definition, with no method on slices.
pub(crate) fn plain_product<R: Ring>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
) -> Vec<R::Element> {
    let mut product = vec![ring.zero(); a.len() + b.len() - 1];
    for (i, a) in a.iter().enumerate() {
        for (j, b) in b.iter().enumerate() {
            product[i + j] = ring.add(&product[i + j], &ring.mul(a, b));
        }
    }
    product
}

/// The dot product by its definition.
pub(crate) fn plain_dot(m: Modulus, a: &[u64], b: &[u64]) -> u64 {
    a.iter().zip(b).fold(0, |sum, (&a, &b)| m.add(sum, m.mul(a, b)))
}
