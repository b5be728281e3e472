//! The schoolbook product of polynomials with coefficients of half a word, in nm/4 vector
//! multiplications. Four neighbouring coefficients of the result are summed in a register.

use smallvec::SmallVec;

use super::modulus::Modulus;
use super::simd::{Kernels, Simd, centered};
use super::vector::LaneSums;
use crate::{Integer, vectorize};

/// Over Z, the factors have fewer than this many coefficients, of at most so many bits. The sums
/// then fit a signed word.
const SIGNED_LENGTH: usize = 32;
const SIGNED_BITS: u32 = 29;

/// What the coefficients from `first` on are sums of: four of `padded`, which has three zeros at
/// each end, times one of `b`.
#[inline(always)]
fn terms<'a>(
    padded: &'a [u64],
    b: &'a [u64],
    first: usize,
) -> impl Iterator<Item = (&'a [u64; 4], &'a u64)> {
    let start = (first + 7).saturating_sub(padded.len());
    padded[..first + 7 - start].array_windows().rev().zip(&b[start..])
}

/// The product of two non-empty slices, modulo at most 32 bits. The shorter is below 2^20.
pub(crate) fn modular(kernels: Kernels, m: Modulus, a: &[u64], b: &[u64]) -> Vec<u64> {
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    let mut padded = SmallVec::<[u64; 64]>::from_buf_and_len([0; 64], 0);
    padded.resize(a.len() + 6, 0);
    padded[3..][..a.len()].copy_from_slice(a);
    let (padded, len) = (&padded[..], a.len() + b.len() - 1);
    let mut product = Vec::with_capacity(len.div_ceil(4));
    vectorize!(kernels, |s| {
        let (p, radix) = (s.modulus(m.get()), s.splat(centered(m.reduce(1 << 32), m.get())));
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

/// The product of two non-empty slices over Z, if they are short and small enough.
pub(crate) fn signed(kernels: Kernels, a: &[Integer], b: &[Integer]) -> Option<Vec<Integer>> {
    if a.len().max(b.len()) >= SIGNED_LENGTH {
        return None;
    }
    let (mut padded, mut words, mut sizes) = ([0; SIGNED_LENGTH + 6], [0; SIGNED_LENGTH], 0);
    for (words, f) in [(&mut padded[3..], a), (&mut words[..], b)] {
        for (word, c) in words.iter_mut().zip(f) {
            *word = c.to_i64()? as u64;
            sizes |= word.wrapping_add(1 << SIGNED_BITS);
        }
    }
    if sizes >> (SIGNED_BITS + 1) != 0 {
        return None;
    }
    let (len, mut product) = (a.len() + b.len() - 1, [[0; 4]; SIGNED_LENGTH / 2]);
    vectorize!(kernels, |s| {
        for (k, out) in product[..len.div_ceil(4)].iter_mut().enumerate() {
            let mut sum = s.words([0; 4]);
            for (&a, &b) in terms(&padded[..a.len() + 6], &words[..b.len()], 4 * k) {
                sum = s.add_words(sum, s.mul_low_signed(s.words(a), s.words([b; 4])));
            }
            *out = s.word_lanes(sum);
        }
    });
    Some(product.as_flattened()[..len].iter().map(|&c| Integer::from(c as i64)).collect())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::kernels::convolution::schoolbook;
    use crate::testing::{config, residues, word_prime};
    use crate::{PrimeField, ZZ};

    proptest! {
        #![proptest_config(config(400))]

        #[test]
        fn both_kernels_agree_with_dot_products(p in word_prime(), n in 1..70usize, k in 1..35usize, largest: bool, seed: u64) {
            let draw = |p: u64, len, seed| if largest { vec![p - 1; len] } else { residues(p, len, seed) };
            let (a, b) = (draw(p, n, seed), draw(p, k, !seed));
            let [x, y] = [(n, seed), (k, !seed)].map(|(len, seed)| {
                Vec::from_iter(draw(2 << SIGNED_BITS, len, seed).iter().map(|&c| Integer::from(!(c as i64) + (1 << SIGNED_BITS))))
            });
            for kernels in [Kernels::detect(), Kernels::Portable] {
                if p >> 32 == 0 {
                    prop_assert_eq!(modular(kernels, Modulus::new(p), &a, &b), schoolbook(&PrimeField::new(p)?, &a, &b));
                }
                prop_assert_eq!(signed(kernels, &x, &y), (n.max(k) < SIGNED_LENGTH).then(|| schoolbook(&ZZ, &x, &y)));
                prop_assert_eq!(signed(kernels, &[(1 << SIGNED_BITS).into()], &y), None);
            }
        }
    }
}
