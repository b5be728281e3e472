//! The schoolbook product of polynomials with coefficients of half a word, in nm/4 vector
//! multiplications. Eight neighbouring coefficients of the result are summed in two registers.

use super::limbs::longer_first;
use super::modulus::Modulus;
use super::simd::{Kernels, Simd, centered};
use super::vector::LaneSums;

/// The coefficients that are summed together.
pub(crate) const BLOCK: usize = 8;
/// The zeros at each end of a padded factor.
pub(crate) const PADDING: usize = BLOCK - 1;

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

/// What the block from `first` on is a sum of: a window of `padded` times a coefficient of `b`.
#[inline(always)]
fn terms<'a>(
    padded: &'a [u64],
    b: &'a [u64],
    first: usize,
) -> impl Iterator<Item = ([[u64; 4]; 2], u32)> + 'a {
    let start = (first + PADDING + BLOCK).saturating_sub(padded.len());
    let end = b.len().min(first + BLOCK);
    let mut rest = &padded[first + BLOCK - end..];
    b[start..end].iter().rev().map_while(move |&b| {
        let window: [u64; BLOCK] = *rest.first_chunk()?;
        rest = &rest[1..];
        Some((bytemuck::cast(window), b as u32))
    })
}

/// A block of the product modulo 2^64, where `mul` multiplies lanes.
#[inline(always)]
fn wrapped_block<S: Simd>(
    s: S,
    terms: impl Iterator<Item = ([[u64; 4]; 2], u32)>,
    mul: impl Fn(S, S::Words, S::Words) -> S::Words,
) -> [[u64; 4]; 2] {
    let mut sums = [s.words([0; 4]); 2];
    for (window, b) in terms {
        for (sum, a) in sums.iter_mut().zip(window) {
            *sum = s.add_words(*sum, mul(s, s.words(a), s.splat_low(b)));
        }
    }
    [s.word_lanes(sums[0]), s.word_lanes(sums[1])]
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
    let mut product = Vec::with_capacity(len.div_ceil(BLOCK));
    let fits_word = (m.get() - 1).pow(2).checked_mul(b.len() as u64).is_some();
    vectorize!(kernels, |s| {
        let p = s.modulus(m.get());
        if fits_word {
            for first in (0..len).step_by(BLOCK) {
                product.push(wrapped_block(s, terms(padded, b, first), Simd::mul_low));
            }
            // Apart from the sums, the long chains of these reductions overlap.
            for sum in &mut product.as_flattened_mut()[..len.div_ceil(4)] {
                *sum = s.word_lanes(s.canonical(s.reduce_words(s.words(*sum), p), p));
            }
        } else {
            let radix = s.splat(centered(m.reduce(1 << 32), m.get()));
            for first in (0..len).step_by(BLOCK) {
                let mut sums = [LaneSums::new(s); 2];
                for (window, b) in terms(padded, b, first) {
                    for (sum, a) in sums.iter_mut().zip(window) {
                        sum.add(s, s.mul_low(s.words(a), s.splat_low(b)));
                    }
                }
                let mut block = [[0; 4]; 2];
                for (out, sum) in block.iter_mut().zip(sums) {
                    let [low, high] = sum.halves(s);
                    let sum = s.add(s.to_floats(low), s.mul_mod(s.to_floats(high), radix, p));
                    *out = s.word_lanes(s.canonical(sum, p));
                }
                product.push(block);
            }
        }
    });
    let mut product = product.into_flattened().into_flattened();
    product.truncate(len);
    product
}

/// Writes the product of signed half words, modulo 2^64.
#[inline]
pub(crate) fn signed(kernels: Kernels, padded: &[u64], b: &[u64], product: &mut [[u64; BLOCK]]) {
    vectorize!(kernels, |s| {
        for (k, out) in product.iter_mut().enumerate() {
            let block = wrapped_block(s, terms(padded, b, BLOCK * k), Simd::mul_low_signed);
            *out = bytemuck::cast(block);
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
                let mut product = vec![[0; BLOCK]; wrapped.len().div_ceil(BLOCK)];
                signed(kernels, &padded, &b, &mut product);
                prop_assert_eq!(&product.as_flattened()[..wrapped.len()], &wrapped);
            }
        }
    }
}
