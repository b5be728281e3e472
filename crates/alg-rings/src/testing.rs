//! Seeded inputs for the tests, skewed to the edges.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::Random;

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
    let near =
        [2, 8, 16, 20, 28, 30, 31, 32, 45, 49, 50, 56, 60, 62, 63].into_iter().flat_map(|bits| {
            let prime = |n: &u64| crate::primes::is_prime(*n);
            [(0..1u64 << bits).rev().find(prime), (1u64 << bits..).find(prime)].map(Option::unwrap)
        });
    let fourier = crate::primes::descending(49, 20).take(1);
    prop::sample::select(
        near.chain(fourier).chain([2, 17, 998_244_353, u64::MAX - 58]).collect::<Vec<_>>(),
    )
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
