//! The randomness of one run of F4, and its budget of errors.
//!
//! If N random combinations of some rows over a field of q elements add rank r, the chance that
//! they miss part of the span is at most 4 / q^(N - r). Those N - r combinations are called idle.

use alg_rings::seed::Seed;
use alg_rings::{FiniteField, Random};

/// Block j errs with a chance below 2^-42 / j^2, which leaves room for repeated tests and keeps
/// the total below 2^-40. The idle combinations of the first must be worth so many bits.
const FIRST_BLOCK_BITS: f64 = 45.0;

struct Source {
    random: Random,
    /// log2 of the field's size.
    field_bits: f64,
}

/// Whether rows may be combined at random, and how often they have been.
pub(crate) struct Chance {
    /// `None` for exact arithmetic.
    source: Option<Source>,
    blocks: usize,
}

impl Chance {
    /// Every row is reduced.
    pub(crate) fn none() -> Self {
        Chance { source: None, blocks: 0 }
    }

    /// The bound on errors holds for any input only if `seed` is its hash.
    pub(crate) fn new(field: &impl FiniteField, seed: Seed) -> Self {
        let source = Source { random: seed.random(), field_bits: field.size().log2() };
        Chance { source: Some(source), blocks: 0 }
    }

    /// Whether any result so far rests on chance.
    pub(crate) fn was_taken(&self) -> bool {
        self.blocks > 0
    }

    /// The idle combinations that settle the next block; `None` if rows may not be combined.
    pub(super) fn idle_needed(&self) -> Option<usize> {
        let source = self.source.as_ref()?;
        let bits = FIRST_BLOCK_BITS + 2.0 * (self.blocks as f64 + 1.0).log2();
        Some((bits / source.field_bits).ceil() as usize)
    }

    /// Counts one more block as left to chance, and gives the random numbers for it.
    pub(super) fn take(&mut self) -> &mut Random {
        self.blocks += 1;
        &mut self.source.as_mut().expect("rows may be combined").random
    }
}

#[cfg(test)]
mod tests {
    use alg_rings::PrimeField;

    use super::*;

    #[test]
    fn the_errors_of_all_blocks_stay_within_the_promise() {
        for prime in [2, 3, 65_521, u64::MAX - 58] {
            let field = PrimeField::of_prime(prime);
            let mut chance = Chance::new(&field, Seed::of(&field, []));
            let mut total = 0.0;
            for _ in 0..10_000 {
                total += 4.0 / (prime as f64).powi(chance.idle_needed().unwrap() as i32);
                chance.take();
            }
            assert!(total < (-42f64).exp2(), "{prime}");
        }
    }
}
