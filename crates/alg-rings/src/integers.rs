//! The ring Z.
//!
//! Its polynomials are multiplied by the schoolbook method while they are short, by the transform
//! modulo several primes while the coefficients are moderate, and otherwise by Kronecker's
//! substitution of a power of two.

use std::fmt;

use crate::kernels::convolution::Scattered;
use crate::kernels::modulus::WideSum;
use crate::kernels::ntt::wide::{Pieces, Spread, WideTransform};
use crate::kernels::simd::Kernels;
use crate::kernels::{convolution, limbs, memory, short_product};
use crate::{Domain, Error, Euclidean, GcdDomain, Integer, Result, Ring};

/// Shorter factors use the schoolbook method (`kernels` benchmark, `convolution`).
const TRANSFORM_LENGTH: usize = 20;
/// The same for coefficients of one word, whose products need no allocation.
const WORD_TRANSFORM_LENGTH: usize = 48;

/// The ring of integers; its one value is [`ZZ`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Integers;

/// The ring of integers.
pub const ZZ: Integers = Integers;

impl fmt::Display for Integers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Z")
    }
}

impl Ring for Integers {
    type Element = Integer;

    #[inline]
    fn from_integer(&self, n: &Integer) -> Integer {
        n.clone()
    }

    fn characteristic(&self) -> Integer {
        Integer::ZERO
    }

    fn contains(&self, _: &Integer) -> bool {
        true
    }

    #[inline]
    fn is_zero(&self, a: &Integer) -> bool {
        a.is_zero()
    }

    #[inline]
    fn add(&self, a: &Integer, b: &Integer) -> Integer {
        a + b
    }

    #[inline]
    fn sub(&self, a: &Integer, b: &Integer) -> Integer {
        a - b
    }

    #[inline]
    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        a * b
    }

    #[inline]
    fn add_assign(&self, a: &mut Integer, b: &Integer) {
        *a += b;
    }

    #[inline]
    fn sub_assign(&self, a: &mut Integer, b: &Integer) {
        *a -= b;
    }

    #[inline]
    fn add_product(&self, sum: &mut Integer, a: &Integer, b: &Integer) {
        sum.add_product(a, b);
    }

    fn inverse(&self, a: &Integer) -> Result<Integer> {
        if a.bits() == 1 { Ok(a.clone()) } else { Err(Error::not_invertible(self, a)) }
    }

    #[inline]
    fn divide(&self, a: &Integer, b: &Integer) -> Option<Integer> {
        let (quotient, remainder) = (!b.is_zero()).then(|| a.div_rem(b))?;
        remainder.is_zero().then_some(quotient)
    }

    fn pow(&self, a: &Integer, n: u64) -> Integer {
        a.pow(n)
    }

    fn write(&self, a: &Integer, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{a}")
    }

    fn height(&self, a: &Integer) -> Integer {
        a.abs()
    }

    #[inline]
    fn sum_of_products<'a>(
        &self,
        pairs: impl Iterator<Item = (&'a Integer, &'a Integer)>,
    ) -> Integer {
        let (mut words, mut rest) = (WideSum::default(), Integer::ZERO);
        pairs.for_each(|(a, b)| match (a.to_i64(), b.to_i64()) {
            (Some(a), Some(b)) => words.add_signed_product(a, b),
            _ => rest.add_product(a, b),
        });
        let words = Integer::from_signed_sum(words);
        if rest.is_zero() { words } else { rest + words }
    }

    fn convolve(&self, a: &[Integer], b: &[Integer]) -> Vec<Integer> {
        let (shorter, len) = (a.len().min(b.len()), a.len() + b.len() - 1);
        if let Some(product) = short_product::signed(Kernels::detect(), a, b) {
            return product;
        } else if shorter < TRANSFORM_LENGTH {
            return convolution::schoolbook(self, a, b);
        }
        let (a_bits, b_bits) = (Integer::max_bits(a), Integer::max_bits(b));
        if shorter < WORD_TRANSFORM_LENGTH && a_bits.min(b_bits) < 64 {
            return convolution::schoolbook(self, a, b);
        }
        let bits = a_bits + b_bits + u64::from(shorter.next_power_of_two().ilog2());
        let Some(transform) = WideTransform::new(len, bits, None) else {
            return kronecker(a, b, bits);
        };
        let other =
            (!std::ptr::eq(a, b)).then(|| Pieces::new(b.iter().map(Integer::limbs), b_bits));
        let spectrum = transform
            .plan
            .product(&Pieces::new(a.iter().map(Integer::limbs), a_bits), other.as_ref());
        transform.recover(&spectrum, 0..len, Integer::from_twos_complement)
    }

    fn convolve_at(
        &self,
        a: &Scattered<Integer>,
        b: Option<&Scattered<Integer>>,
        wanted: &[u64],
    ) -> Vec<Integer> {
        let (other, size) =
            (b.unwrap_or(a), |f: &Scattered<Integer>| Integer::max_bits(f.coefficients));
        let terms = a.places.len().min(other.places.len());
        let bits = size(a) + size(other) + u64::from(terms.next_power_of_two().ilog2());
        let Some(transform) = WideTransform::new(a.span() + other.span() - 1, bits, None) else {
            return convolution::scattered(self, a, b, wanted);
        };
        let spectrum =
            transform.plan.product_at(&Spread::new(a), b.map(Spread::new).as_ref(), wanted);
        transform.recover(&spectrum, 0..wanted.len(), Integer::from_twos_complement)
    }

    #[inline]
    fn to_word(&self, a: &Integer) -> Option<i64> {
        a.to_i64()
    }

    #[inline]
    fn from_word_sum(&self, sum: WideSum) -> Integer {
        Integer::from_signed_sum(sum)
    }
}

/// The product of polynomials whose coefficients will be below 2^bits, as one of integers.
fn kronecker(a: &[Integer], b: &[Integer], bits: u64) -> Vec<Integer> {
    let width = bits as usize / 64 + 1;
    // The sign and the size of the value at 2^(64 width).
    let pack = |f: &[Integer]| {
        let (mut packed, mut borrowed) = (memory::defaults(f.len() * width), false);
        for (slot, c) in packed.chunks_exact_mut(width).zip(f.iter().map(Integer::limbs)) {
            slot[..c.len()].copy_from_slice(&c);
            if c.is_negative() {
                limbs::negate(slot);
            }
            borrowed = borrowed && limbs::sub(slot, &[1]) || c.is_negative();
        }
        if borrowed {
            limbs::negate(&mut packed);
        }
        (borrowed, packed)
    };
    let (x, y) = (pack(a), (!std::ptr::eq(a, b)).then(|| pack(b)));
    let mut product = limbs::product(&x.1, &y.as_ref().unwrap_or(&x).1);
    if y.is_some_and(|y| y.0 != x.0) {
        limbs::negate(&mut product);
    }
    drop(x);
    let mut borrowed = false;
    let unpack = |slot: &mut [u64]| {
        // A negative coefficient took one from the next.
        let carried = borrowed && limbs::add(slot, &[1]);
        borrowed = carried || slot[width - 1] >> 63 == 1;
        Integer::from_twos_complement(slot)
    };
    product.chunks_exact_mut(width).take(a.len() + b.len() - 1).map(unpack).collect()
}

impl Domain for Integers {
    fn divide_exact(&self, a: &Integer, b: &Integer) -> Integer {
        a.div_exact(b)
    }
}

impl GcdDomain for Integers {
    fn gcd(&self, a: &Integer, b: &Integer) -> Integer {
        a.gcd(b)
    }

    fn unit_part(&self, a: &Integer) -> Integer {
        Integer::from(if a.is_negative() { -1 } else { 1 })
    }
}

impl Euclidean for Integers {
    fn div_rem(&self, a: &Integer, b: &Integer) -> Result<(Integer, Integer)> {
        if b.is_zero() {
            return Err(Error::DivisionByZero);
        }
        let (quotient, remainder) = a.div_rem(b);
        Ok(if remainder.is_negative() {
            (quotient - self.unit_part(b), remainder + b.abs())
        } else {
            (quotient, remainder)
        })
    }
}
