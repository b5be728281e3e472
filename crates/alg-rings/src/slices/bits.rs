//! Polynomials over GF(2) with 64 coefficients to a word. A division costs O(n^2 / 64), and a
//! gcd O(n^2 / 64^2) carry-less products.

use crate::kernels::{binary, limbs};
use crate::{Ring, budget};

/// The leading coefficients that Lehmer's method looks at.
const LEHMER_WINDOW: usize = 128;
/// A quotient of this degree or more is left to a division.
const LEHMER_GAP: usize = 32;

/// A polynomial, constant term in the lowest bit, with no leading zero word.
#[derive(Clone, PartialEq)]
pub struct Bits(pub Vec<u64>);

impl Bits {
    pub fn new(words: Vec<u64>) -> Self {
        let mut bits = Bits(words);
        bits.trim();
        bits
    }

    #[inline]
    fn trim(&mut self) {
        self.0.truncate(limbs::trimmed(&self.0).len());
    }

    /// The polynomial with these coefficients, which lie in GF(2).
    pub fn pack<K: Ring>(field: &K, coefficients: &[K::Element]) -> Self {
        let word = |chunk: &[K::Element]| {
            chunk.iter().rev().fold(0, |word, c| word << 1 | u64::from(!field.is_zero(c)))
        };
        Bits(coefficients.chunks(64).map(word).collect())
    }

    /// The degree plus one.
    pub fn len(&self) -> usize {
        limbs::bits(&self.0)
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
        limbs::window(&self.0, start)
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
            self.add_shifted(divisor, shift);
            quotient[shift / 64] |= 1 << (shift % 64);
        }
        Bits::new(quotient)
    }

    /// Adds x^shift times a polynomial, which must be no longer than this one then.
    #[inline]
    fn add_shifted(&mut self, other: &Bits, shift: usize) {
        let words = &mut self.0[shift / 64..];
        let bits = shift % 64;
        for (word, other) in words.iter_mut().zip(&other.0) {
            *word ^= other << bits;
        }
        // Two shifts, since one by 64 is not allowed.
        for (word, other) in words[1..].iter_mut().zip(&other.0) {
            *word ^= other >> 1 >> (63 - bits);
        }
        self.trim();
    }

    pub fn gcd(&self, other: &Bits) -> Bits {
        let mut a = self.clone();
        let mut b = other.clone();
        while !b.is_empty() {
            if b.len() > LEHMER_WINDOW && (b.len()..b.len() + LEHMER_GAP).contains(&a.len()) {
                budget::spend(a.0.len());
                [a, b] = lehmer_matrix(&a, &b).map(|row| combination(row, &a, &b));
            } else {
                a.divide(&b);
                std::mem::swap(&mut a, &mut b);
            }
        }
        a
    }
}

/// ua + vb, where b is no longer than a.
fn combination([u, v]: [u64; 2], a: &Bits, b: &Bits) -> Bits {
    let mut sum = binary::mul(&a.0, &[u]);
    binary::add_product(&mut sum, &b.0, &[v]);
    Bits::new(sum)
}

/// The product of the Euclidean steps that the top 128 coefficients determine (Lehmer 1938).
fn lehmer_matrix(a: &Bits, b: &Bits) -> [[u64; 2]; 2] {
    let start = a.len() - LEHMER_WINDOW;
    let top = |f: &Bits| u128::from(f.window(start + 64)) << 64 | u128::from(f.window(start));
    let mut x = top(a);
    let mut y = top(b);
    let mut upper = [1, 0];
    let mut lower = [0, 1];
    while y >> 64 != 0 {
        while let Some(shift) = y.leading_zeros().checked_sub(x.leading_zeros()) {
            x ^= y << shift;
            upper = [upper[0] ^ lower[0] << shift, upper[1] ^ lower[1] << shift];
        }
        std::mem::swap(&mut x, &mut y);
        std::mem::swap(&mut upper, &mut lower);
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
            let draw = |i: usize| residues(u64::MAX, lengths[i], seed ^ i as u64);
            let [f, g, common] = [0, 1, 2].map(draw);
            let [mut a, mut b] = [f, g].map(|f| Bits::new(binary::mul(&f, &common)));
            let gcd = a.gcd(&b);
            while !b.is_empty() {
                a.divide(&b);
                std::mem::swap(&mut a, &mut b);
            }
            prop_assert_eq!(gcd.0, a.0);
        }

        #[test]
        fn division_leaves_a_shorter_remainder(n in 0..9usize, k in 1..5usize, seed: u64) {
            let a = Bits::new(residues(u64::MAX, n, seed));
            let lower = residues(u64::MAX, k - 1, !seed);
            let divisor = Bits::new([lower, vec![seed >> 9 | 1]].concat());
            let mut remainder = a.clone();
            let quotient = remainder.divide(&divisor);
            prop_assert!(remainder.len() < divisor.len());
            let multiple = Bits::new(binary::mul(&quotient.0, &divisor.0));
            prop_assert_eq!(multiple.plus(&remainder).0, a.0);
        }
    }
}
