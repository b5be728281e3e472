//! When a randomised method tries again, and when it gives up.

use alg_poly::Poly;
use alg_rings::{Error, FiniteField, Integer, Integers, Limit, Random, Result};

/// The most attempts of a randomised method in several variables. Few inputs need a second.
pub const RETRIES: u64 = 32;

/// An attempt whose first guess no other prime agrees with has failed, and the next may succeed.
pub fn unless_unlucky<T>(attempt: Result<Option<T>>) -> Result<Option<T>> {
    match attempt {
        Err(Error::Limit(Limit::Attempts(_))) => Ok(None),
        other => other,
    }
}

/// No divisor of f, scaled by a coefficient of f, has more bits than this. Coefficients that have
/// not settled by then rest on a wrong guess.
pub fn most_bits(f: &Poly<Integers>) -> u64 {
    /// Room for the primes that show that a number has settled.
    const SPARE_BITS: u64 = 128;
    2 * Integer::max_bits(f.coefficients()) + f.degrees().iter().sum::<u64>() + SPARE_BITS
}

/// Names the cause if the attempts ran out because a field that is not prime keeps the provided
/// `Field::sample`, which draws only integers. Any other error stays as it is.
#[cold]
pub fn explain<K: FiniteField>(field: &K, error: Error) -> Error {
    /// At least half of the elements lie outside the prime field.
    const DRAWS: usize = 64;
    if !matches!(error, Error::Limit(Limit::Attempts(_))) || field.absolute_degree() == 1 {
        return error;
    }
    let mut random = Random::new(0);
    for _ in 0..DRAWS {
        let c = field.sample(&mut random);
        if field.frobenius(&c) != c {
            return error;
        }
    }
    Error::invalid(format!("`Field::sample` must draw from the whole of {field}"))
}
