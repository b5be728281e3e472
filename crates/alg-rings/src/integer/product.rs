//! Products of polynomials over Z, in O(n log n) operations for coefficients of a fixed size.
//!
//! Coefficients of half a word go to the word kernels. Longer ones take the transform modulo
//! several primes while those suffice, and otherwise Kronecker's substitution of a power of two.

use super::wide::{Pieces, Spread, WideTransform};
use crate::kernels::modulus::Modulus;
use crate::kernels::ntt::words::WordTransform;
use crate::kernels::ntt::{naturals, primes_for};
use crate::kernels::scattered::Scattered;
use crate::kernels::short_product::{self, BLOCK, PADDING};
use crate::kernels::simd::Kernels;
use crate::kernels::{limbs, memory};
use crate::{Integer, budget};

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

/// The most bits of a coefficient of the product that the word kernels take.
const WORD_PRODUCT_BITS: u64 = 62;

/// The product of two non-empty slices, unless the schoolbook method is the better.
#[inline]
pub(crate) fn fast(a: &[Integer], b: &[Integer]) -> Option<Vec<Integer>> {
    if let Some(product) = in_words(a, b) {
        return Some(product);
    }
    let shorter = a.len().min(b.len());
    let a_bits = Integer::max_bits(a);
    let b_bits = Integer::max_bits(b);
    if shorter < transform_length(a_bits.min(b_bits)) {
        return None;
    }
    let len = a.len() + b.len() - 1;
    let bits = product_bits([a, b], [a_bits, b_bits]);
    charge_product(len, bits);
    let Some(transform) = WideTransform::new(len, bits, None) else {
        return Some(kronecker(a, b, bits));
    };
    let other = if std::ptr::eq(a, b) { None } else { Some(Pieces::of_integers(b, b_bits)) };
    let spectrum = transform.plan.product(&Pieces::of_integers(a, a_bits), other.as_ref());
    Some(transform.recover(&spectrum, 0..len, Integer::from_twos_complement))
}

/// The coefficients of ab, or of a^2, at some distinct places, if the transform's primes suffice.
pub(crate) fn at_places(
    a: &Scattered<Integer>,
    b: Option<&Scattered<Integer>>,
    wanted: &[u64],
) -> Option<Vec<Integer>> {
    let other = b.unwrap_or(a);
    let factors = [a.coefficients, other.coefficients];
    let bits = product_bits(factors, factors.map(Integer::max_bits));
    let len = a.span() + other.span() - 1;
    charge_product(len, bits);
    let transform = WideTransform::new(len, bits, None)?;
    let spectrum = transform.plan.product_at(&Spread::new(a), b.map(Spread::new).as_ref(), wanted);
    Some(transform.recover(&spectrum, 0..wanted.len(), Integer::from_twos_complement))
}

/// The most bits of a sum of so many terms of so many bits.
#[inline]
pub(crate) fn sum_bits(term_bits: u64, terms: usize) -> u64 {
    term_bits + u64::from(terms.next_power_of_two().ilog2())
}

/// The most bits of a coefficient of ab, from those of a and b. Where few coefficients are near the
/// largest, as in a power, the bound of Cauchy and Schwarz may save a prime.
fn product_bits([a, b]: [&[Integer]; 2], [a_bits, b_bits]: [u64; 2]) -> u64 {
    /// Covers the rounding of the doubles.
    const MARGIN: f64 = 1.0001;
    let term_bits = a_bits + b_bits;
    let plain = sum_bits(term_bits, a.len().min(b.len()));
    if primes_for(plain) == primes_for(term_bits) {
        return plain;
    }
    let norms = (squared_norm(a, a_bits) * squared_norm(b, b_bits)).sqrt();
    plain.min(term_bits + (norms * MARGIN).log2().ceil() as u64)
}

/// A bound on the sum of the squares of coefficients of at most `bits` bits, in units of 4^bits.
fn squared_norm(f: &[Integer], bits: u64) -> f64 {
    /// Coefficients that fall short by more bits count as if by so many.
    const RANGE: u64 = 24;
    let square = |c: &Integer| 1u128 << (2 * RANGE.saturating_sub(bits - c.bits()));
    f.iter().map(square).sum::<u128>() as f64 / (1u64 << (2 * RANGE)) as f64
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
fn in_words(a: &[Integer], b: &[Integer]) -> Option<Vec<Integer>> {
    // Most that fail do so before anything is allocated.
    if a[a.len() / 2].to_i64().is_none() || b[b.len() / 2].to_i64().is_none() {
        return None;
    }
    let shorter = a.len().min(b.len());
    let len = a.len() + b.len() - 1;
    let is_short = shorter < WORD_TRANSFORM_LENGTH;
    let padded_len = a.len() + 2 * PADDING;
    let product_len = if is_short { len.next_multiple_of(BLOCK) } else { 0 };
    short_product::with_zeros(padded_len + b.len() + product_len, |zeros| {
        let (padded, rest) = zeros.split_at_mut(padded_len);
        let x = &mut padded[PADDING..][..a.len()];
        let (y, product) = rest.split_at_mut(b.len());
        let bits = sum_bits(copy_half_words(a, x)? + copy_half_words(b, y)?, shorter);
        if bits > WORD_PRODUCT_BITS {
            return None;
        }
        if is_short {
            short_product::signed(Kernels::detect(), padded, y, product.as_chunks_mut().0);
            return Some(product[..len].iter().map(|&c| Integer::from(c as i64)).collect());
        }
        // Any modulus above twice the coefficients gives them. With one prime it must fit a double.
        let m = Modulus::new(if primes_for(bits) == Some(1) { 1 << 48 } else { 1 << 63 });
        for words in [&mut *x, &mut *y] {
            for word in words {
                *word &= m.get() - 1;
            }
        }
        let other = if std::ptr::eq(a, b) { &*x } else { &*y };
        let product = WordTransform::bounded(m, len, bits).product(x, other);
        Some(product.into_iter().map(|c| m.signed(c).into()).collect())
    })
}

/// Writes the coefficients in two's complement, and returns their most bits if that is below 32.
#[inline]
fn copy_half_words(f: &[Integer], words: &mut [u64]) -> Option<u64> {
    let mut sizes = 0;
    for (word, c) in words.iter_mut().zip(f) {
        let c = c.to_i64()?;
        *word = c as u64;
        sizes |= c.unsigned_abs();
    }
    let bits = u64::from(64 - sizes.leading_zeros());
    (bits < 32).then_some(bits)
}

/// The product of polynomials whose coefficients will be below 2^bits, as one of integers.
fn kronecker(a: &[Integer], b: &[Integer], bits: u64) -> Vec<Integer> {
    let width = bits as usize / 64 + 1;
    let x = Packed::new(a, width);
    let product = if std::ptr::eq(a, b) { x.times(&x) } else { x.times(&Packed::new(b, width)) };
    drop(x);
    product.unpack(width, a.len() + b.len() - 1)
}

/// The value at 2^(64 width) of a polynomial whose coefficients are below half of that.
pub(crate) fn pack(f: &[Integer], width: usize) -> Integer {
    let Packed { is_negative, size } = Packed::new(f, width);
    Integer::from_limbs(is_negative, &size)
}

/// The inverse of [`pack`], for a polynomial of `count` coefficients.
pub(crate) fn unpack(value: &Integer, width: usize, count: usize) -> Vec<Integer> {
    let mut size = value.limbs().to_vec();
    size.resize(width * count, 0);
    Packed { is_negative: value.is_negative(), size }.unpack(width, count)
}

/// The value of a polynomial at 2^(64 width).
struct Packed {
    is_negative: bool,
    size: Vec<u64>,
}

impl Packed {
    fn new(f: &[Integer], width: usize) -> Self {
        let mut size = memory::defaults(f.len() * width);
        // Whether the terms so far are negative together, and so take one from the next.
        let mut is_negative = false;
        for (slot, c) in size.chunks_exact_mut(width).zip(f) {
            let c = c.limbs();
            slot[..c.len()].copy_from_slice(&c);
            if c.is_negative() {
                limbs::negate(slot);
            }
            if is_negative {
                is_negative = limbs::sub(slot, &[1]);
            }
            is_negative |= c.is_negative();
        }
        if is_negative {
            limbs::negate(&mut size);
        }
        Packed { is_negative, size }
    }

    fn times(&self, other: &Packed) -> Packed {
        let size = naturals::product(&self.size, &other.size);
        Packed { is_negative: self.is_negative != other.is_negative, size }
    }

    /// The first `count` coefficients.
    fn unpack(mut self, width: usize, count: usize) -> Vec<Integer> {
        if self.is_negative {
            limbs::negate(&mut self.size);
        }
        let mut coefficients = Vec::with_capacity(count);
        // Whether the terms before took one from this coefficient.
        let mut is_owed = false;
        for slot in self.size.chunks_exact_mut(width).take(count) {
            if is_owed {
                is_owed = limbs::add(slot, &[1]);
            }
            is_owed |= slot[width - 1] >> 63 == 1;
            coefficients.push(Integer::from_twos_complement(slot));
        }
        coefficients
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{config, plain_product};
    use crate::{Random, Ring, ZZ};

    /// Random coefficients for the sign 0, and otherwise the largest ones of that sign.
    fn coefficients(len: usize, bits: u64, sign: i64, random: &mut Random) -> Vec<Integer> {
        if sign == 0 {
            return (0..len).map(|_| random.integer(bits)).collect();
        }
        vec![((Integer::ONE << bits) - 1) * sign; len]
    }

    fn length() -> impl Strategy<Value = usize> {
        prop_oneof![1..22usize, 40..140usize, Just(128)]
    }

    proptest! {
        #![proptest_config(config(300))]

        #[test]
        fn the_largest_coefficients_survive_every_method(
            lengths in [length(), length()],
            bits in prop_oneof![
                8 => [17..24u64, 17..24],
                8 => [25..34u64, 25..34],
                2 => [60..66u64, 1..66],
                1 => [990..1010u64, 990..1010],
            ],
            sign in -1..=1i64,
            seed: u64,
        ) {
            let mut random = Random::new(seed);
            let a = coefficients(lengths[0], bits[0], sign, &mut random);
            let b = coefficients(lengths[1], bits[1], sign.abs(), &mut random);
            prop_assert!(ZZ.convolve(&a, &b) == plain_product(&ZZ, &a, &b));
            prop_assert!(ZZ.convolve(&a, &a) == plain_product(&ZZ, &a, &a));
        }

        /// With coefficients of one bit, borrows run through zeros and through whole slots.
        #[test]
        fn packing_keeps_every_sign(
            lengths in [1..9usize, 1..9usize],
            bits in prop::sample::select(vec![1, 30, 62, 9000]),
            seed: u64,
        ) {
            let mut random = Random::new(seed);
            let [a, b] = lengths.map(|len| coefficients(len, bits, 0, &mut random));
            prop_assert!(kronecker(&a, &b, 2 * bits + 3) == plain_product(&ZZ, &a, &b));
            prop_assert!(kronecker(&a, &a, 2 * bits + 3) == plain_product(&ZZ, &a, &a));
        }
    }

    #[test]
    fn a_few_large_coefficients_take_fewer_primes_and_survive() {
        for (large, expected) in [(3, 96), (4, 97), (5, 97), (200, 102)] {
            let mut a = vec![Integer::from(-7); 200];
            a[..large].fill((Integer::ONE << 47) - 1);
            assert_eq!(product_bits([&a, &a], [47, 47]), expected);
            assert!(ZZ.convolve(&a, &a) == plain_product(&ZZ, &a, &a));
        }
    }

    #[test]
    fn scattered_terms_find_their_strips() {
        let mut random = Random::new(1);
        let [x, y] = [40, 40].map(|len| coefficients(len, 5, 0, &mut random));
        let places = |step: u64| Vec::from_iter((0..40).rev().map(|i| i / 7 * step + i % 7));
        let [left, right] = [110_001, 130_002].map(places);
        let mut sums = std::collections::BTreeMap::<u64, Integer>::new();
        for (i, x) in left.iter().zip(&x) {
            for (j, y) in right.iter().zip(&y) {
                sums.entry(i + j).or_default().add_product(x, y);
            }
        }
        let (wanted, expected): (Vec<_>, Vec<_>) = sums.into_iter().unzip();
        let a = Scattered { places: &left, coefficients: &x };
        let b = Scattered { places: &right, coefficients: &y };
        assert_eq!(ZZ.convolve_at(&a, Some(&b), &wanted), expected);
    }

    #[test]
    fn scattered_products_are_parts_of_the_dense_one() {
        let mut random = Random::new(1);
        let wanted = [110, 0, 43, 57, 1];
        // The primes do not suffice for the last size.
        for bits in [5, 200, 1000] {
            let [x, y] = [3, 3].map(|len| coefficients(len, bits, 0, &mut random));
            let a = Scattered { places: &[70, 0, 3], coefficients: &x };
            let b = Scattered { places: &[0, 54, 40], coefficients: &y };
            for other in [Some(&b), None] {
                let [f, g] = [&a, other.unwrap_or(&a)].map(|f| f.to_dense(Integer::ZERO));
                let product = plain_product(&ZZ, &f, &g);
                assert_eq!(
                    ZZ.convolve_at(&a, other, &wanted),
                    wanted.map(|i| product[i as usize].clone())
                );
            }
        }
    }
}
