//! Seeded inputs for the unit tests.

use alg_rings::{PrimeField, Random, Ring};

use crate::Matrix;

/// Characteristic 2 and 3, and primes on both sides of 2^31, 2^32 and 2^63, and below 2^64.
pub(crate) fn edge_fields() -> [PrimeField; 9] {
    let primes = [
        2,
        3,
        (1 << 31) - 1,
        (1 << 31) + 11,
        (1 << 32) - 5,
        (1 << 32) + 15,
        (1 << 63) - 25,
        (1 << 63) + 29,
        u64::MAX - 58,
    ];
    primes.map(|p: u64| PrimeField::new(p).unwrap())
}

/// The images of integers of so many bits. A quarter are zero, so that rows must be swapped.
pub(crate) fn random_matrix<R: Ring>(
    ring: &R,
    rows: usize,
    columns: usize,
    bits: u64,
    random: &mut Random,
) -> Matrix<R> {
    Matrix::from_fn(ring.clone(), rows, columns, |_, _| {
        if random.below(4) == 0 { ring.zero() } else { ring.from_integer(&random.integer(bits)) }
    })
}
