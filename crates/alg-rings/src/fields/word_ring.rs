//! The integers modulo any word, where Hensel lifting takes its first steps, and the choice of
//! products that they share with the prime fields.

use std::fmt;

use crate::kernels::matrix::{self, Block};
use crate::kernels::modulus::{Modulus, WideSum};
use crate::kernels::ntt::Transform;
use crate::kernels::ntt::words::{Primality, WordTransform, prime_count};
use crate::kernels::simd::Kernels;
use crate::kernels::{binary, short_product, vector};
use crate::slices::bits::Bits;
use crate::slices::convolution;
use crate::{Error, Integer, Residues, Result, Ring};

/// For each prime that the transform needs, the length of the shorter factor from which it beats
/// the schoolbook method (`kernels` benchmark, `convolution`).
const TRANSFORM_LENGTH: usize = 24;
/// The same modulo half a word, where that method has vectors, and on the portable kernels, where
/// the transform has none.
const LATE_TRANSFORM_LENGTH: usize = 64;
/// Modulo 2, packed bits are faster between these lengths (timed at 50 and 10^5; the ends are
/// estimates).
const PACKED_LENGTHS: std::ops::Range<usize> = 32..1 << 20;

fn transform_pays(m: Modulus, primality: Primality, len: usize, terms: usize) -> bool {
    let is_late = m.bits() <= 32 || Kernels::detect().is_portable();
    let length = if is_late { LATE_TRANSFORM_LENGTH } else { TRANSFORM_LENGTH };
    terms >= length && terms >= length * prime_count(m, primality, len, terms)
}

/// The product of two non-empty slices.
pub(super) fn convolve(m: Modulus, primality: Primality, a: &[u64], b: &[u64]) -> Vec<u64> {
    let ring = WordRing(m);
    let len = a.len() + b.len() - 1;
    let terms = a.len().min(b.len());
    if m.get() == 2 && PACKED_LENGTHS.contains(&terms) && binary::is_native() {
        let product = binary::mul(&Bits::pack(&ring, a).0, &Bits::pack(&ring, b).0);
        (0..len).map(|i| product[i / 64] >> (i % 64) & 1).collect()
    } else if transform_pays(m, primality, len, terms) {
        convolution::in_balanced_pieces(&ring, a, b, |a, b| {
            WordTransform::new(m, primality, a.len() + b.len() - 1, terms).product(a, b)
        })
    } else if m.bits() <= 32 {
        short_product::modular(Kernels::detect(), m, a, b)
    } else {
        convolution::schoolbook(&ring, a, b)
    }
}

/// A transform for products of `len` coefficients, if it pays. A stored one is used more than
/// once, so it does at half the length.
pub(super) fn transform(
    m: Modulus,
    primality: Primality,
    len: usize,
) -> Option<Box<dyn Transform<u64>>> {
    if !transform_pays(m, primality, len, len) {
        return None;
    }
    Some(Box::new(WordTransform::new(m, primality, len, 2 * len)))
}

/// Z/n for a word n. Its elements are the words in 0..n.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WordRing(pub Modulus);

impl WordRing {
    /// Z/n, if n > 1 fits a word.
    pub fn modulo(n: &Integer) -> Option<Self> {
        n.to_u64().map(|n| WordRing(Modulus::new(n)))
    }
}

impl fmt::Display for WordRing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Z/{}", self.0.get())
    }
}

impl Ring for WordRing {
    type Element = u64;

    #[inline]
    fn from_integer(&self, n: &Integer) -> u64 {
        n.residue(self.0)
    }

    fn characteristic(&self) -> Integer {
        self.0.get().into()
    }

    fn contains(&self, a: &u64) -> bool {
        *a < self.0.get()
    }

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn one(&self) -> u64 {
        1
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.0.add(*a, *b)
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.0.sub(*a, *b)
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.0.mul(*a, *b)
    }

    fn inverse(&self, a: &u64) -> Result<u64> {
        match self.0.inverse(*a) {
            Some(inverse) => Ok(inverse),
            None if *a == 0 => Err(Error::DivisionByZero),
            None => {
                let modulus = self.characteristic();
                Err(Error::FactorFound { factor: modulus.gcd(&(*a).into()), modulus })
            }
        }
    }

    fn write(&self, a: &u64, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{a}")
    }

    #[inline]
    fn sum_of_products<'a>(&self, pairs: impl Iterator<Item = (&'a u64, &'a u64)>) -> u64 {
        let mut sum = WideSum::default();
        pairs.for_each(|(a, b)| sum.add_product(*a, *b));
        self.0.reduce_sum(sum)
    }

    #[inline]
    fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        vector::dot(self.0, a, b)
    }

    fn add_scaled(&self, y: &mut [u64], x: &[u64], c: &u64) {
        let len = y.len().min(x.len());
        vector::add_combination(self.0, &mut y[..len], [x], [*c]);
    }

    fn add_rows(&self, y: &mut [u64], rows: &[(&[u64], &u64)]) {
        vector::add_rows(self.0, y, rows);
    }

    fn add_two_scaled(&self, y: &mut [u64], x: [&[u64]; 2], c: [&u64; 2]) {
        vector::add_combination(self.0, y, x, c.map(|c| *c));
    }

    fn add_matrix_product(&self, c: &mut [u64], stride: usize, a: Block<u64>, b: Block<u64>) {
        matrix::add_product(self.0, c, stride, a, b);
    }

    fn convolve(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        convolve(self.0, Primality::Unknown, a, b)
    }

    fn transform(&self, len: usize) -> Option<Box<dyn Transform<u64>>> {
        transform(self.0, Primality::Unknown, len)
    }
}

impl Residues for WordRing {
    #[inline]
    fn lift(&self, a: &u64) -> Integer {
        (*a).into()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::ZZ;
    use crate::testing::{config, residues};

    proptest! {
        #![proptest_config(config(200))]

        /// 257^2 - 1 and 257^4 - 1 have the factors of two that a prime's transform needs.
        #[test]
        fn products_are_those_over_z(
            n in prop::sample::select(vec![
                2, 4, 257 * 257, 1 << 32, 257u64.pow(4), 1 << 49, 3u64.pow(40), u64::MAX,
            ]),
            lengths in [1..250usize, 1..250usize],
            seed: u64,
        ) {
            let ring = WordRing(Modulus::new(n));
            let [a, b] = lengths.map(|len| residues(n, len, seed ^ len as u64));
            let [x, y] = [&a, &b].map(|f| Vec::from_iter(f.iter().map(|c| ring.lift(c))));
            let over_z = convolution::schoolbook(&ZZ, &x, &y);
            prop_assert_eq!(ring.convolve(&a, &b), ring.reduce_all(&over_z));
        }
    }
}
