//! The primes of one attempt. Each suits the vector kernel, and keeps every term of the generators.

use alg_rings::seed::Seed;
use alg_rings::{Limit, Limits, PrimeField, Result};

use crate::cleared::Cleared;
use crate::f4::HalfWord;

type Fields<'a> = Box<dyn Iterator<Item = PrimeField> + 'a>;

/// No prime comes twice.
pub(super) struct Primes<'a> {
    named: Fields<'a>,
    drawn: Fields<'a>,
}

fn fitting<'a>(inputs: &'a Cleared, primes: impl Iterator<Item = u64> + 'a) -> Fields<'a> {
    let fields = primes.filter(|&prime| HalfWord::takes(prime)).map(PrimeField::of_prime);
    Box::new(fields.filter(|field| inputs.keeps_terms(field)))
}

impl<'a> Primes<'a> {
    pub(super) fn new(inputs: &'a Cleared, seed: Seed, named: &'a [u64]) -> Self {
        let drawn = seed.primes(HalfWord::PRIME_BITS).filter(|prime| !named.contains(prime));
        Primes { named: fitting(inputs, named.iter().copied()), drawn: fitting(inputs, drawn) }
    }

    /// The next named prime, or else a drawn one.
    pub(super) fn take(&mut self) -> Result<PrimeField> {
        match self.named.next() {
            Some(field) => Ok(field),
            None => self.draw(),
        }
    }

    /// A prime from the seed. These end at about the default limit on the bits of a number.
    pub(super) fn draw(&mut self) -> Result<PrimeField> {
        self.drawn.next().ok_or(Limit::IntegerBits(Limits::default().integer_bits).into())
    }
}

#[cfg(test)]
mod tests {
    use alg_poly::MonomialOrder::GrevLex;

    use super::*;
    use crate::testing::over_q;

    #[test]
    fn named_primes_come_first_if_they_fit_and_are_never_drawn() {
        let inputs = Cleared::new(&over_q(GrevLex, "3*x + 5"));
        let own: Vec<_> = inputs.seed().primes(HalfWord::PRIME_BITS).take(3).collect();
        let named = [3, 7, (1 << 32) + 15, 5, own[0]];
        let mut primes = Primes::new(&inputs, inputs.seed(), &named);
        assert_eq!(primes.draw().unwrap().prime(), own[1]);
        for expected in [7, own[0], own[2]] {
            assert_eq!(primes.take().unwrap().prime(), expected);
        }
    }
}
