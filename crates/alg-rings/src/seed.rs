//! Random choices that are a function of the whole input.
//!
//! A fixed seed makes answers reproducible, but an input can then be built against the choices. A
//! seed that is a strong hash of the input is as reproducible, and changes with every attempt to
//! build one (Fiat and Shamir 1986).

use std::collections::HashSet;

use borsh::{BorshDeserialize, BorshSerialize};

use crate::digest::Digest;
use crate::kernels::primality::is_prime;
use crate::{Random, Ring};

/// The most primes of one size that are drawn: 13 million have 30 bits and start with two ones.
const MOST_PRIMES: usize = 1 << 23;

/// The hash of a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, BorshSerialize, BorshDeserialize)]
pub struct Seed([u8; 32]);

impl Seed {
    /// Of a ring and a list of its elements.
    pub fn of<'a, R: Ring>(ring: &R, elements: impl IntoIterator<Item = &'a R::Element>) -> Self {
        let mut digest = Digest::default();
        digest.text(&ring.to_string());
        for element in elements {
            ring.digest(element, &mut digest);
        }
        Seed(digest.finish())
    }

    /// Of the form in which a problem travels.
    pub fn of_bytes(bytes: &[u8]) -> Self {
        Seed(blake3::hash(bytes).into())
    }

    /// An independent seed, for an attempt or a part of the problem that `label` tells apart.
    pub fn derived(self, label: u64) -> Self {
        Seed(blake3::keyed_hash(&self.0, &label.to_le_bytes()).into())
    }

    /// The seed of a problem that has two parts.
    pub fn joined(self, other: Seed) -> Self {
        Seed(blake3::keyed_hash(&self.0, &other.0).into())
    }

    /// Its random numbers.
    pub fn random(self) -> Random {
        Random::keyed(self.0)
    }

    /// Distinct random primes in the top quarter below 2^bits, for 30 to 63 bits. After millions
    /// they end.
    pub fn primes(self, bits: u32) -> impl Iterator<Item = u64> + use<> {
        let mut random = self.random();
        let mut seen = HashSet::new();
        let draw = move || loop {
            let candidate = random.word() >> (64 - bits) | 3 << (bits - 2) | 1;
            if is_prime(candidate) && seen.insert(candidate) {
                return candidate;
            }
        };
        std::iter::repeat_with(draw).take(MOST_PRIMES)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Integer, PrimeField, QQ, Rational, ZZ};

    #[test]
    fn every_part_of_the_input_counts() {
        let integers = |values: &[Integer]| Seed::of(&ZZ, values);
        let big = Integer::ONE << 64;
        let seeds = [
            integers(&[]),
            integers(&[0.into()]),
            integers(&[1.into()]),
            integers(&[(-1).into()]),
            integers(&[0.into(), 1.into()]),
            integers(&[1.into(), 0.into()]),
            integers(&[-&big]),
            integers(&[big]),
            integers(&[]).derived(0),
            integers(&[]).derived(1),
            Seed::of(&QQ, &[Rational::new(1, 2).unwrap()]),
            Seed::of(&QQ, &[Rational::new(1, 3).unwrap()]),
            Seed::of(&PrimeField::new(5).unwrap(), &[1]),
            Seed::of(&PrimeField::new(7).unwrap(), &[1]),
        ];
        for (i, seed) in seeds.iter().enumerate() {
            assert!(!seeds[..i].contains(seed), "{i}");
        }
    }

    #[test]
    fn the_ends_of_a_long_input_count() {
        let field = PrimeField::new(7).unwrap();
        let seed = |place: usize| {
            let mut values = vec![0; 10_000];
            values[place] = 1;
            Seed::of(&field, &values)
        };
        assert_eq!(seed(0), seed(0));
        assert_ne!(seed(0), seed(1));
        assert_ne!(seed(9998), seed(9999));
    }

    #[test]
    fn drawn_primes_have_their_size() {
        for bits in [30, 31, 49, 62] {
            let drawn: HashSet<u64> = Seed::of(&ZZ, []).primes(bits).take(300).collect();
            assert_eq!(drawn.len(), 300);
            assert!(drawn.iter().all(|&p| p >> (bits - 2) == 3 && is_prime(p)));
        }
    }
}
