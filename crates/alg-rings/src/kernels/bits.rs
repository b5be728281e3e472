//! Polynomials over GF(2) with 64 coefficients to a word. A division or a gcd costs O(n^2 / 64).

use super::binary;
use crate::Ring;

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
            a.divide(&b);
            std::mem::swap(&mut a, &mut b);
        }
        a
    }
}
