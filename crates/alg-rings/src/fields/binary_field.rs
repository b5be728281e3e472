//! GF(2^31) in single words, where algorithms over GF(2) go for evaluation points. A product takes
//! sixteen integer multiplications, and a product of polynomials is one over GF(2).

use std::fmt;

use crate::kernels::binary;
use crate::{Domain, Error, Field, FiniteField, Integer, Random, Result, Ring};

/// A prime, so that few polynomials over GF(2) split further here.
const DEGREE: u32 = 31;
const MASK: u64 = (1 << DEGREE) - 1;

/// GF(2)\[a\] modulo a^31 + a^3 + 1. The bits of an element are its coefficients.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BinaryField;

/// The carry-less product. With three zeros between the bits, no carry reaches the next one.
#[inline]
fn carry_less(a: u64, b: u64) -> u64 {
    // The bits whose positions are i modulo 4.
    let part = |x: u64, i: usize| x & (0x1111_1111_1111_1111 << (i % 4));
    let mut product = 0;
    for k in 0..4 {
        let mut sum = 0;
        for i in 0..4 {
            sum ^= part(a, i) * part(b, 4 + k - i);
        }
        product |= part(sum, k);
    }
    product
}

#[inline]
fn reduce(product: u64) -> u64 {
    // a^31 = a^3 + 1.
    let fold = |x: u64| {
        let high = x >> DEGREE;
        (x & MASK) ^ high ^ (high << 3)
    };
    fold(fold(product))
}

impl fmt::Display for BinaryField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "GF(2^{DEGREE})")
    }
}

impl Ring for BinaryField {
    type Element = u64;

    fn from_integer(&self, n: &Integer) -> u64 {
        n.bit(0).into()
    }

    fn characteristic(&self) -> Integer {
        2.into()
    }

    fn contains(&self, a: &u64) -> bool {
        *a <= MASK
    }

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        a ^ b
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        a ^ b
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        reduce(carry_less(*a, *b))
    }

    fn inverse(&self, a: &u64) -> Result<u64> {
        if *a == 0 { Err(Error::DivisionByZero) } else { Ok(self.pow(a, MASK - 1)) }
    }

    fn write(&self, a: &u64, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{a:#x}")
    }

    fn sum_of_products<'a>(&self, pairs: impl Iterator<Item = (&'a u64, &'a u64)>) -> u64 {
        reduce(pairs.fold(0, |sum, (a, b)| sum ^ carry_less(*a, *b)))
    }

    /// A word has room for a product, so Kronecker's substitution needs no packing.
    fn convolve(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        binary::mul(a, b).into_iter().take(a.len() + b.len() - 1).map(reduce).collect()
    }
}

impl Domain for BinaryField {}

impl Field for BinaryField {
    fn sample(&self, random: &mut Random) -> u64 {
        random.word() & MASK
    }
}

impl FiniteField for BinaryField {
    fn absolute_degree(&self) -> usize {
        DEGREE as usize
    }

    fn element(&self, index: &Integer) -> u64 {
        index.window(0) & MASK
    }

    fn index(&self, a: &u64) -> Integer {
        (*a).into()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::slices::convolution::schoolbook;
    use crate::testing::config;
    use crate::{Control, GaloisField, PrimeField};

    proptest! {
        #![proptest_config(config(200))]

        #[test]
        fn it_is_the_general_extension(
            a in prop_oneof![Just(MASK), 1..MASK],
            b in prop_oneof![Just(MASK), 0..MASK],
        ) {
            let modulus = Vec::from_iter((0..=31).map(|i| u64::from([0, 3, 31].contains(&i))));
            let plain = GaloisField::new(PrimeField::new(2)?, "a", &modulus, &Control::default())?;
            let [x, y] = [a, b].map(|n| plain.element(&n.into()));
            let product = plain.index(&plain.mul(&x, &y));
            prop_assert_eq!(Integer::from(BinaryField.mul(&a, &b)), product);
            prop_assert_eq!(BinaryField.mul(&a, &BinaryField.inverse(&a)?), 1);
            let expected = schoolbook(&BinaryField, &[a, b, a], &[b, a]);
            prop_assert_eq!(BinaryField.convolve(&[a, b, a], &[b, a]), expected);
        }
    }
}
