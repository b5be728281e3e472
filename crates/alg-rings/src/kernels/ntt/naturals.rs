//! Products of long natural numbers, as convolutions of their digits modulo three primes.

use std::borrow::Cow;

use super::words::Words;
use super::{Plan, primes_for};
use crate::kernels::{limbs, memory};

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
    product_in_digits(a, b, digit_bits(a.len().min(b.len())))
}

fn product_in_digits(a: &[u64], b: &[u64], bits: usize) -> Vec<u64> {
    let mask = u64::MAX >> (64 - bits);
    let digits = |n| match bits {
        64 => Cow::Borrowed(n),
        _ => {
            let mut digits = memory::defaults((64 * <[u64]>::len(n)).div_ceil(bits));
            digits
                .iter_mut()
                .enumerate()
                .for_each(|(i, digit)| *digit = limbs::window(n, i * bits) & mask);
            Cow::Owned(digits)
        }
    };
    let (x, y) = (digits(a), (!std::ptr::eq(a, b)).then(|| digits(b)));
    let len = x.len() + y.as_ref().unwrap_or(&x).len() - 1;
    let (plan, source) = (Plan::new(len, PRIMES), |words| Words { words, modulus: None });
    let spectrum = plan.product(&source(&x), y.as_deref().map(source).as_ref());
    drop((x, y));
    // A coefficient is below 2^192, so the weights matter only modulo that.
    let basis = plan.basis.expect("the primes are the standard ones");
    let weights: [[u64; 3]; PRIMES + 1] = std::array::from_fn(|k| {
        basis.weights[k].twos_complement(3).try_into().expect("there are three limbs")
    });
    let combine = |digits: &[u64], width: usize, out: &mut [(u128, u64)]| {
        for (i, out) in out.iter_mut().enumerate() {
            let mut columns = [0u128; 3];
            for (k, weight) in weights.iter().enumerate() {
                let digit = u128::from(digits[k * width + i]);
                columns.iter_mut().zip(weight).for_each(|(sum, &w)| *sum += digit * u128::from(w));
            }
            let middle = columns[1] + (columns[0] >> 64);
            *out = (
                middle << 64 | u128::from(columns[0] as u64),
                (columns[2] + (middle >> 64)) as u64,
            );
        }
    };
    let blocks = (0..len).step_by(CARRY_BLOCK);
    let coefficients = blocks
        .flat_map(|start| plan.recover(&spectrum, start..len.min(start + CARRY_BLOCK), combine));
    let mut product = memory::defaults(a.len() + b.len() + 2);
    product.clear();
    let (mut carry, mut pending, mut pending_bits) = (0u128, 0u128, 0);
    coefficients.chain([(0, 0)]).for_each(|(low, high)| {
        let (low, overflow) = low.overflowing_add(carry);
        carry = low >> bits | u128::from(high + u64::from(overflow)) << (128 - bits);
        (pending, pending_bits) =
            (pending | u128::from(low as u64 & mask) << pending_bits, pending_bits + bits);
        if pending_bits >= 64 {
            product.push(pending as u64);
            (pending, pending_bits) = (pending >> 64, pending_bits - 64);
        }
    });
    product.truncate(a.len() + b.len());
    product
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
        fn digits_of_any_width_agree_with_gmp(n in prop_oneof![1..99usize, 8100..8300usize], k in 1..99usize, bits in 55..=64usize, seed: u64) {
            let (a, b) = (residues(u64::MAX, n, seed), residues(u64::MAX, k, !seed));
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
