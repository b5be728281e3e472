//! The schoolbook product of polynomials with coefficients of half a word, in nm/4 vector
//! multiplications. Four neighbouring coefficients of the result are summed in a register.

use super::limbs::longer_first;
use super::modulus::Modulus;
use super::simd::{Kernels, Simd, centered};
use super::vector::LaneSums;

/// The zeros at each end of a padded factor.
pub(crate) const PADDING: usize = 3;

/// So many zeros are kept on the stack.
const STACK_WORDS: usize = 64;

/// Lends so many zeros, on the stack while they are few.
#[inline(always)]
pub(crate) fn with_zeros<T>(len: usize, work: impl FnOnce(&mut [u64]) -> T) -> T {
    let mut stack = [0; STACK_WORDS];
    let mut heap;
    let zeros = if len <= STACK_WORDS {
        &mut stack[..len]
    } else {
        heap = vec![0; len];
        &mut heap[..]
    };
    work(zeros)
}

/// What the coefficients from `first` on are sums of: four of `padded` times one of `b`.
#[inline(always)]
fn terms<'a>(
    padded: &'a [u64],
    b: &'a [u64],
    first: usize,
) -> impl Iterator<Item = (&'a [u64; 4], &'a u64)> {
    let end = first + PADDING + 4;
    let start = end.saturating_sub(padded.len());
    padded[..end - start].array_windows().rev().zip(&b[start..])
}

/// The product of two non-empty slices, modulo at most 32 bits. The shorter is below 2^20.
pub(crate) fn modular(kernels: Kernels, m: Modulus, a: &[u64], b: &[u64]) -> Vec<u64> {
    let (a, b) = longer_first(a, b);
    with_zeros(a.len() + 2 * PADDING, |padded| {
        padded[PADDING..][..a.len()].copy_from_slice(a);
        padded_modular(kernels, m, padded, b)
    })
}

#[inline(always)]
fn padded_modular(kernels: Kernels, m: Modulus, padded: &[u64], b: &[u64]) -> Vec<u64> {
    let len = padded.len() - 2 * PADDING + b.len() - 1;
    let mut product = Vec::with_capacity(len.div_ceil(4));
    vectorize!(kernels, |s| {
        let p = s.modulus(m.get());
        let radix = s.splat(centered(m.reduce(1 << 32), m.get()));
        for first in (0..len).step_by(4) {
            let mut sums = LaneSums::new(s);
            for (&a, &b) in terms(padded, b, first) {
                sums.add(s, s.mul_low(s.words(a), s.words([b; 4])));
            }
            let [low, high] = sums.halves(s);
            let sum = s.add(s.to_floats(low), s.mul_mod(s.to_floats(high), radix, p));
            product.push(s.word_lanes(s.canonical(sum, p)));
        }
    });
    let mut product = product.into_flattened();
    product.truncate(len);
    product
}

/// Writes the product of signed half words, modulo 2^64.
#[inline]
pub(crate) fn signed(kernels: Kernels, padded: &[u64], b: &[u64], product: &mut [[u64; 4]]) {
    vectorize!(kernels, |s| {
        for (k, out) in product.iter_mut().enumerate() {
            let mut sum = s.words([0; 4]);
            for (&a, &b) in terms(padded, b, 4 * k) {
                sum = s.add_words(sum, s.mul_low_signed(s.words(a), s.words([b; 4])));
            }
            *out = s.word_lanes(sum);
        }
    });
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{config, plain_product, residues, word_prime};
    use crate::{Integer, PrimeField, ZZ};

    proptest! {
        #![proptest_config(config(400))]

        #[test]
        fn residues_multiply_as_defined(
            p in word_prime().prop_filter("half a word", |p| p >> 32 == 0),
            n in 1..70usize,
            k in 1..35usize,
            seed: u64,
        ) {
            let a = residues(p, n, seed);
            let b = residues(p, k, seed ^ 8);
            let expected = plain_product(&PrimeField::new(p)?, &a, &b);
            for kernels in [Kernels::detect(), Kernels::Portable] {
                prop_assert_eq!(&modular(kernels, Modulus::new(p), &a, &b), &expected);
            }
        }

        #[test]
        fn signed_half_words_multiply_as_defined(n in 1..70usize, k in 1..35usize, seed: u64) {
            let draw = |len, seed| -> Vec<u64> {
                residues(1 << 32, len, seed).into_iter().map(|c| c as i32 as u64).collect()
            };
            let lift = |f: &[u64]| Vec::from_iter(f.iter().map(|&c| Integer::from(c as i64)));
            let a = draw(n, seed);
            let b = draw(k, !seed);
            let exact = plain_product(&ZZ, &lift(&a), &lift(&b));
            let wrapped: Vec<_> = exact.iter().map(|c| c.limbs().twos_complement(1)[0]).collect();
            let padded = [&[0; PADDING], &a[..], &[0; PADDING]].concat();
            for kernels in [Kernels::detect(), Kernels::Portable] {
                let mut product = vec![[0; 4]; wrapped.len().div_ceil(4)];
                signed(kernels, &padded, &b, &mut product);
                prop_assert_eq!(&product.as_flattened()[..wrapped.len()], &wrapped);
            }
        }
    }
}
