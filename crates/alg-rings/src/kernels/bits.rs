//! Polynomials over GF(2) with 64 coefficients to a word. A division costs O(n^2 / 64), and a
//! gcd O(n^2 / 64^2) carry-less products.

use super::binary;
use crate::{Ring, budget};

/// A polynomial, constant term in the lowest bit, with no leading zero word.
#[derive(Clone, PartialEq)]
pub struct Bits(pub Vec<u64>);

impl Bits {
    pub fn new(mut words: Vec<u64>) -> Self {
        while words.pop_if(|word| *word == 0).is_some() {}
        Bits(words)
    }

    pub fn pack<K: Ring>(field: &K, coefficients: &[K::Element]) -> Self {
        let word = |chunk: &[K::Element]| {
            chunk.iter().rev().fold(0, |word, c| word << 1 | u64::from(!field.is_zero(c)))
        };
        Bits(coefficients.chunks(64).map(word).collect())
    }

    /// The degree plus one.
    pub fn len(&self) -> usize {
        self.0.last().map_or(0, |top| 64 * self.0.len() - top.leading_zeros() as usize)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn plus(&self, other: &Bits) -> Bits {
        let mut sum = self.0.clone();
        sum.resize(sum.len().max(other.0.len()), 0);
        binary::add(&mut sum, &other.0);
        Bits::new(sum)
    }

    /// The 64 coefficients from this one up.
    pub fn window(&self, start: usize) -> u64 {
        let word = |i: usize| u128::from(self.0.get(i).copied().unwrap_or(0));
        ((word(start / 64 + 1) << 64 | word(start / 64)) >> (start % 64)) as u64
    }

    /// The quotient by x^shift.
    pub fn above(&self, shift: usize) -> Vec<u64> {
        (shift..self.len()).step_by(64).map(|start| self.window(start)).collect()
    }

    /// Replaces it by its remainder, and returns the quotient.
    pub fn divide(&mut self, divisor: &Bits) -> Bits {
        let mut quotient = vec![0; (self.0.len() + 1).saturating_sub(divisor.0.len())];
        while let Some(shift) = self.len().checked_sub(divisor.len()) {
            budget::spend(divisor.0.len());
            let (words, bits) = (&mut self.0[shift / 64..], shift % 64);
            words.iter_mut().zip(&divisor.0).for_each(|(word, d)| *word ^= d << bits);
            words[1..]
                .iter_mut()
                .zip(&divisor.0)
                .for_each(|(word, d)| *word ^= d >> 1 >> (63 - bits));
            quotient[shift / 64] |= 1 << bits;
            *self = Bits::new(std::mem::take(&mut self.0));
        }
        Bits::new(quotient)
    }

    pub fn gcd(&self, other: &Bits) -> Bits {
        let (mut a, mut b) = (self.clone(), other.clone());
        while !b.is_empty() {
            if b.len() > 128 && (b.len()..b.len() + 32).contains(&a.len()) {
                let combination = |[u, v]: [u64; 2]| {
                    let mut sum = binary::mul(&a.0, &[u]);
                    binary::add_product(&mut sum, &b.0, &[v]);
                    Bits::new(sum)
                };
                budget::spend(a.0.len());
                [a, b] = lehmer_matrix(&a, &b).map(combination);
            } else {
                a.divide(&b);
                std::mem::swap(&mut a, &mut b);
            }
        }
        a
    }
}

/// The product of the Euclidean steps that the top 128 coefficients determine (Lehmer 1938).
fn lehmer_matrix(a: &Bits, b: &Bits) -> [[u64; 2]; 2] {
    let top =
        |f: &Bits| u128::from(f.window(a.len() - 64)) << 64 | u128::from(f.window(a.len() - 128));
    let (mut x, mut y, mut upper, mut lower) = (top(a), top(b), [1, 0], [0, 1]);
    while y >> 64 != 0 {
        while let Some(shift) = y.leading_zeros().checked_sub(x.leading_zeros()) {
            x ^= y << shift;
            upper = [upper[0] ^ lower[0] << shift, upper[1] ^ lower[1] << shift];
        }
        (x, y, upper, lower) = (y, x, lower, upper);
    }
    [upper, lower]
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{config, residues};

    proptest! {
        #![proptest_config(config(300))]

        #[test]
        fn lehmers_gcd_is_euclids(lengths in [1..9usize, 1..9usize, 1..5usize], seed: u64) {
            let [f, g, common] = [0, 1, 2].map(|i| residues(u64::MAX, lengths[i], seed ^ i as u64));
            let [mut a, mut b] = [f, g].map(|f| Bits::new(binary::mul(&f, &common)));
            let gcd = a.gcd(&b);
            while !b.is_empty() {
                a.divide(&b);
                std::mem::swap(&mut a, &mut b);
            }
            prop_assert_eq!(gcd.0, a.0);
        }
    }
}
