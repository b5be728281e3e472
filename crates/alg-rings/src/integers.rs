//! The ring Z.
//!
//! Its polynomials are multiplied by the schoolbook method while they are short, by the transform
//! modulo several primes while the coefficients are moderate, and otherwise by Kronecker's
//! substitution of a power of two.

use std::fmt;

use crate::digest::Digest;
use crate::kernels::convolution::Scattered;
use crate::kernels::modulus::{Modulus, WideSum};
use crate::kernels::ntt::primes_for;
use crate::kernels::ntt::wide::{Pieces, Spread, WideTransform};
use crate::kernels::ntt::words::WordTransform;
use crate::kernels::short_product::PADDING;
use crate::kernels::simd::Kernels;
use crate::kernels::{convolution, limbs, memory, short_product};
use crate::{Domain, Error, Euclidean, GcdDomain, Integer, Result, Ring, budget};

/// Shorter factors use the schoolbook method (`kernels` benchmark, `convolution`). It is the
/// better for longer, the fewer bits the smaller coefficients have.
fn transform_length(bits: u64) -> usize {
    match bits {
        ..64 => 48,
        64..1000 => 20,
        1000..8000 => 8,
        _ => 4,
    }
}

/// The same where the product has coefficients of one word.
const WORD_TRANSFORM_LENGTH: usize = 96;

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
    fn footprint(&self, a: &Integer) -> usize {
        a.footprint()
    }

    #[inline]
    fn digest(&self, a: &Integer, digest: &mut Digest) {
        a.digest(digest);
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
        if let Some(product) = word_product(a, b) {
            return product;
        }
        let (a_bits, b_bits) = (Integer::max_bits(a), Integer::max_bits(b));
        if shorter < transform_length(a_bits.min(b_bits)) {
            return convolution::schoolbook(self, a, b);
        }
        let bits = a_bits + b_bits + u64::from(shorter.next_power_of_two().ilog2());
        charge_product(len, bits);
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
        let len = a.span() + other.span() - 1;
        charge_product(len, bits);
        let Some(transform) = WideTransform::new(len, bits, None) else {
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

/// Charges a product that is found on limbs, with so many coefficients of so many bits.
fn charge_product(len: usize, bits: u64) {
    /// Padding and zeros make the packed product larger than the polynomial that is kept.
    const PACKING_ROOM: usize = 4;
    let limbs = bits as usize / 64;
    budget::spend_limbs(limbs);
    budget::hold(len.saturating_mul(8 * limbs / PACKING_ROOM));
    budget::spend(len);
}

/// The product, if the coefficients are half words and those of the product words.
#[inline]
fn word_product(a: &[Integer], b: &[Integer]) -> Option<Vec<Integer>> {
    let words = |f: &[Integer], words: &mut [u64]| {
        let mut sizes = 0;
        for (word, c) in words.iter_mut().zip(f) {
            let c = c.to_i64()?;
            (*word, sizes) = (c as u64, sizes | c.unsigned_abs());
        }
        Some(u64::from(64 - sizes.leading_zeros())).filter(|&bits| bits < 32)
    };
    // Most that fail do so before anything is allocated.
    a[a.len() / 2].to_i64().and(b[b.len() / 2].to_i64())?;
    let (shorter, len) = (a.len().min(b.len()), a.len() + b.len() - 1);
    let room = if shorter < WORD_TRANSFORM_LENGTH { len.next_multiple_of(4) } else { 0 };
    short_product::with_zeros(a.len() + 2 * PADDING + b.len() + room, |zeros| {
        let (padded, rest) = zeros.split_at_mut(a.len() + 2 * PADDING);
        let (x, (y, product)) = (&mut padded[PADDING..][..a.len()], rest.split_at_mut(b.len()));
        let bits = words(a, x)? + words(b, y)? + u64::from(shorter.next_power_of_two().ilog2());
        if bits > 62 {
            return None;
        } else if shorter < WORD_TRANSFORM_LENGTH {
            short_product::signed(Kernels::detect(), padded, y, product.as_chunks_mut().0);
            return Some(product[..len].iter().map(|&c| Integer::from(c as i64)).collect());
        }
        // Any modulus above twice the coefficients gives them. One prime needs one that fits a double.
        let m = Modulus::new(if primes_for(bits) == Some(1) { 1 << 48 } else { 1 << 63 });
        x.iter_mut().chain(&mut *y).for_each(|c| *c &= m.get() - 1);
        let transform = WordTransform::bounded(m, len, bits);
        let product = transform.product(x, if std::ptr::eq(a, b) { x } else { y });
        Some(product.into_iter().map(|c| m.signed(c).into()).collect())
    })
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

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::Random;
    use crate::testing::config;

    proptest! {
        #![proptest_config(config(300))]

        #[test]
        fn the_largest_coefficients_survive_every_method(
            lengths in [1..22usize, 40..140usize].prop_flat_map(|[short, long]| [0, 1].map(|_| prop_oneof![Just(short), Just(long), Just(128)])),
            bits in prop_oneof![8 => [17..24u64, 17..24], 8 => [25..34u64, 25..34], 2 => [60..66u64, 1..66], 1 => [990..1010u64, 990..1010]],
            sign in -1..=1i64,
            seed: u64,
        ) {
            let mut random = Random::new(seed);
            let [a, b] = [0, 1].map(|i| {
                let largest = ((Integer::ONE << bits[i]) - 1) * if i == 0 { sign } else { 1 };
                Vec::from_iter((0..lengths[i]).map(|_| if sign == 0 { random.integer(bits[i]) } else { largest.clone() }))
            });
            prop_assert!(ZZ.convolve(&a, &b) == convolution::schoolbook(&ZZ, &a, &b));
            prop_assert!(ZZ.convolve(&a, &a) == convolution::schoolbook(&ZZ, &a, &a));
        }
    }

    #[test]
    fn few_huge_coefficients_are_packed_with_their_signs() {
        let mut random = Random::new(1);
        for len in [3, 4, 5, 9] {
            let [a, b] =
                [(); 2].map(|()| Vec::from_iter((0..len).map(|i| random.integer(9000) * (i % 3))));
            assert!(ZZ.convolve(&a, &b) == convolution::schoolbook(&ZZ, &a, &b));
        }
    }
}
