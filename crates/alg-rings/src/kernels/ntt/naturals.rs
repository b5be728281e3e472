//! Products of long natural numbers, as convolutions of their digits modulo three primes, in
//! O(n log n) operations. Short ones are left to GMP.

use std::borrow::Cow;

use super::plan::Plan;
use super::primes::primes_for;
use super::words::Words;
use crate::kernels::modulus::WideSum;
use crate::kernels::simd::Kernels;
use crate::kernels::{limbs, memory};

/// From this many limbs in each factor, our transform beats GMP (`kernels` benchmark, `integer`).
pub(crate) const TRANSFORM_LIMBS: usize = 600;
/// The same on the portable kernels.
const PORTABLE_TRANSFORM_LIMBS: usize = 100_000;
const PRIMES: usize = 3;
/// Coefficients that wait for their carries together.
const CARRY_BLOCK: usize = 1 << 13;

/// The bits of the widest digits whose convolution the primes recover.
fn digit_bits(shorter_limbs: usize) -> usize {
    let fits = |&bits: &usize| {
        let terms = (64 * shorter_limbs).div_ceil(bits).next_power_of_two();
        primes_for(2 * bits as u64 + u64::from(terms.ilog2())) <= Some(PRIMES)
    };
    (1..=64).rev().find(fits).expect("the numbers fit in memory")
}

/// The product of two numbers that are not empty, in `a.len() + b.len()` limbs.
pub(crate) fn product(a: &[u64], b: &[u64]) -> Vec<u64> {
    let shorter = a.len().min(b.len());
    let is_portable = Kernels::detect().is_portable();
    if shorter >= if is_portable { PORTABLE_TRANSFORM_LIMBS } else { TRANSFORM_LIMBS } {
        return product_in_digits(a, b, digit_bits(shorter));
    }
    let mut product = vec![0; a.len() + b.len()];
    limbs::mul(&mut product, a, b);
    product
}

fn product_in_digits(a: &[u64], b: &[u64], bits: usize) -> Vec<u64> {
    let x = digits(a, bits);
    let y = if std::ptr::eq(a, b) { None } else { Some(digits(b, bits)) };
    let len = x.len() + y.as_ref().unwrap_or(&x).len() - 1;
    let plan = Plan::new(len, PRIMES);
    let source = |words| Words { words, modulus: None };
    let spectrum = plan.product(&source(&x), y.as_deref().map(source).as_ref());
    drop(x);
    drop(y);

    let weights = truncated_weights(&plan);
    let combine = |digits: &[u64], row_len: usize, out: &mut [(u128, u64)]| {
        for (i, out) in out.iter_mut().enumerate() {
            let WideSum { low, high } = weigh(&weights, |k| digits[k * row_len + i]);
            // Zeroed pages serve for a vector of tuples, which a struct would have to fill.
            *out = (low, high);
        }
    };
    let mut product = memory::reserved(a.len() + b.len() + 2);
    let mut carries = Carries { bits, carry: 0, pending: 0, pending_bits: 0 };
    for start in (0..len).step_by(CARRY_BLOCK) {
        for (low, high) in plan.recover(&spectrum, start..len.min(start + CARRY_BLOCK), combine) {
            carries.push(WideSum { low, high }, &mut product);
        }
    }
    carries.push(WideSum::default(), &mut product);
    product.truncate(a.len() + b.len());
    product
}

/// The digits of n in the base 2^bits, least first.
fn digits(n: &[u64], bits: usize) -> Cow<'_, [u64]> {
    if bits == 64 {
        return Cow::Borrowed(n);
    }
    let mask = (1 << bits) - 1;
    let mut digits = memory::defaults((64 * n.len()).div_ceil(bits));
    for (i, digit) in digits.iter_mut().enumerate() {
        *digit = limbs::window(n, i * bits) & mask;
    }
    Cow::Owned(digits)
}

/// A coefficient is below 2^192, so the weights matter only modulo that.
fn truncated_weights(plan: &Plan) -> [[u64; 3]; PRIMES + 1] {
    let basis = plan.basis().expect("the primes are the standard ones");
    let mut weights = [[0; 3]; PRIMES + 1];
    for (truncated, weight) in weights.iter_mut().zip(basis.weights()) {
        truncated.copy_from_slice(&weight.twos_complement(3));
    }
    weights
}

/// The sum of each weight times its digit, modulo 2^192.
#[inline(always)]
fn weigh(weights: &[[u64; 3]; PRIMES + 1], digit: impl Fn(usize) -> u64) -> WideSum {
    let mut columns = [0u128; 3];
    for (k, weight) in weights.iter().enumerate() {
        let digit = u128::from(digit(k));
        for (column, &limb) in columns.iter_mut().zip(weight) {
            *column += digit * u128::from(limb);
        }
    }
    let middle = columns[1] + (columns[0] >> 64);
    let top = columns[2] + (middle >> 64);
    WideSum { low: middle << 64 | u128::from(columns[0] as u64), high: top as u64 }
}

/// Turns the coefficients of a polynomial, least first, into the limbs of its value at 2^bits.
struct Carries {
    bits: usize,
    /// What the coefficients so far add to the next.
    carry: u128,
    /// Finished bits that do not yet fill a limb.
    pending: u128,
    pending_bits: usize,
}

impl Carries {
    #[inline(always)]
    fn push(&mut self, coefficient: WideSum, limbs: &mut Vec<u64>) {
        let (low, overflow) = coefficient.low.overflowing_add(self.carry);
        let high = coefficient.high + u64::from(overflow);
        self.carry = low >> self.bits | u128::from(high) << (128 - self.bits);
        let digit = low as u64 & (u64::MAX >> (64 - self.bits));
        self.pending |= u128::from(digit) << self.pending_bits;
        self.pending_bits += self.bits;
        if self.pending_bits >= 64 {
            limbs.push(self.pending as u64);
            self.pending >>= 64;
            self.pending_bits -= 64;
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{config, residues};

    fn by_gmp(a: &[u64], b: &[u64]) -> Vec<u64> {
        let mut product = vec![0; a.len() + b.len()];
        limbs::mul(&mut product, a, b);
        product
    }

    proptest! {
        #![proptest_config(config(100))]

        #[test]
        fn digits_of_any_width_agree_with_gmp(
            n in prop_oneof![1..99usize, 8100..8300usize],
            k in 1..99usize,
            bits in 55..=64usize,
            seed: u64,
        ) {
            let a = residues(u64::MAX, n, seed);
            let b = residues(u64::MAX, k, !seed);
            prop_assert_eq!(product_in_digits(&a, &b, bits), by_gmp(&a, &b));
            prop_assert_eq!(product_in_digits(&b, &b, bits), by_gmp(&b, &b));
        }
    }

    #[test]
    fn the_largest_digits_survive_on_both_sides_of_a_narrowing() {
        for (len, bits) in [(1 << 17, 64), ((1 << 17) + 1, 63)] {
            let a = vec![u64::MAX; len];
            assert_eq!(digit_bits(len), bits);
            assert!(product(&a, &a) == by_gmp(&a, &a));
        }
    }
}
