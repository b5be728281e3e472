//! Products in GF(2)\[x\], with 64 coefficients to a word: carry-less multiplication of words
//! under Karatsuba's method, in O(n^1.59) word operations.

use super::simd::Kernels;

/// Karatsuba's method pays above this many words (`kernels` benchmark, `binary`).
const KARATSUBA_WORDS: usize = 32;

/// Whether the processor multiplies without carries.
pub fn is_native() -> bool {
    #[cfg(target_arch = "x86_64")]
    if let Kernels::Avx2(_) = Kernels::detect() {
        return x86::CarryLess::try_new().is_some();
    }
    false
}

/// The product, in `a.len() + b.len()` words.
pub fn mul(a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut out = vec![0; a.len() + b.len()];
    add_product(&mut out, a, b);
    out
}

/// out += ab, where `out` has at least `a.len() + b.len()` words.
pub fn add_product(out: &mut [u64], a: &[u64], b: &[u64]) {
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    if b.len() <= KARATSUBA_WORDS {
        return schoolbook(Kernels::detect(), out, a, b);
    }
    karatsuba(out, a, b, &mut vec![0; 4 * a.len() + 256]);
}

fn karatsuba(out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    let half = a.len().div_ceil(2);
    if b.len() <= KARATSUBA_WORDS {
        return schoolbook(Kernels::detect(), out, a, b);
    } else if b.len() <= half {
        karatsuba(out, &a[..half], b, scratch);
        return karatsuba(&mut out[half..], &a[half..], b, scratch);
    }
    let ((a0, a1), (b0, b1)) = (a.split_at(half), b.split_at(half));
    let (own, scratch) = scratch.split_at_mut(2 * half);
    for (x, y, offset) in [(a0, b0, 0), (a1, b1, half)] {
        let product = &mut own[..x.len() + y.len()];
        product.fill(0);
        karatsuba(product, x, y, scratch);
        add(&mut out[offset..], product);
        add(&mut out[offset + half..], product);
    }
    let (a_sum, b_sum) = own.split_at_mut(half);
    a_sum.copy_from_slice(a0);
    add(a_sum, a1);
    b_sum.copy_from_slice(b0);
    add(b_sum, b1);
    karatsuba(&mut out[half..], a_sum, b_sum, scratch);
}

/// y += x, over the shorter of the two.
#[inline]
pub fn add(y: &mut [u64], x: &[u64]) {
    y.iter_mut().zip(x).for_each(|(y, x)| *y ^= x);
}

/// The square, whose bits are those of `a` spread apart.
pub fn square(a: &[u64]) -> Vec<u64> {
    let spread = |half: u32| {
        let masks = [
            0x0000_ffff_0000_ffff,
            0x00ff_00ff_00ff_00ff,
            0x0f0f_0f0f_0f0f_0f0f,
            0x3333_3333_3333_3333,
            0x5555_5555_5555_5555,
        ];
        [16, 8, 4, 2, 1]
            .into_iter()
            .zip(masks)
            .fold(u64::from(half), |x, (step, mask)| (x | x << step) & mask)
    };
    a.iter().flat_map(|&word| [spread(word as u32), spread((word >> 32) as u32)]).collect()
}

fn schoolbook(kernels: Kernels, out: &mut [u64], a: &[u64], b: &[u64]) {
    #[cfg(target_arch = "x86_64")]
    if let (Kernels::Avx2(_), Some(simd)) = (kernels, x86::CarryLess::try_new()) {
        return x86::schoolbook(simd, out, a, b);
    }
    let _ = kernels;
    for (j, &b) in b.iter().enumerate() {
        // The multiples of b by all polynomials of degree below 4.
        let mut table = [0u128; 16];
        (1..16).for_each(|k| {
            table[k] = table[k / 2] << 1 ^ if k % 2 == 1 { u128::from(b) } else { 0 }
        });
        for (i, &a) in a.iter().enumerate() {
            let product =
                (0..16).fold(0, |sum, k| sum ^ table[(a >> (4 * k) & 15) as usize] << (4 * k));
            out[i + j] ^= product as u64;
            out[i + j + 1] ^= (product >> 64) as u64;
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod x86 {
    use std::arch::x86_64::{__m128i, _mm_clmulepi64_si128, _mm_xor_si128};

    use bytemuck::cast;

    /// Proof that the processor multiplies without carries.
    pub(super) struct CarryLess(());

    impl CarryLess {
        pub(super) fn try_new() -> Option<Self> {
            is_x86_feature_detected!("pclmulqdq").then_some(CarryLess(()))
        }
    }

    pub(super) fn schoolbook(_: CarryLess, out: &mut [u64], a: &[u64], b: &[u64]) {
        // SAFETY: the token shows that the processor has the instruction.
        unsafe { by_columns(out, a, b) }
    }

    /// Sums each column of the product in a register, two terms at a time.
    #[target_feature(enable = "pclmulqdq")]
    fn by_columns(out: &mut [u64], a: &[u64], b: &[u64]) {
        let mut carry = 0;
        for (k, out) in out[..a.len() + b.len()].iter_mut().enumerate() {
            let (first, end) = ((k + 1).saturating_sub(a.len()), b.len().min(k + 1));
            let (b_pairs, b_rest) = b[first..end.max(first)].as_chunks::<2>();
            let (a_rest, a_pairs) =
                a[(k + 1 - end).min(k + 1 - first)..k + 1 - first].as_rchunks::<2>();
            let mut sum: __m128i = cast([carry, 0]);
            for (&a, &b) in a_pairs.iter().rev().zip(b_pairs) {
                sum = _mm_xor_si128(sum, _mm_clmulepi64_si128::<0x01>(cast(a), cast(b)));
                sum = _mm_xor_si128(sum, _mm_clmulepi64_si128::<0x10>(cast(a), cast(b)));
            }
            if let (&[a], &[b]) = (a_rest, b_rest) {
                sum = _mm_xor_si128(sum, _mm_clmulepi64_si128::<0>(cast([a, 0]), cast([b, 0])));
            }
            let [low, high]: [u64; 2] = cast(sum);
            (*out, carry) = (*out ^ low, high);
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{config, residues};

    proptest! {
        #![proptest_config(config(200))]

        #[test]
        fn products_agree_with_the_portable_schoolbook(n in 0..130usize, k in 0..130usize, seed: u64) {
            let (a, b) = (residues(u64::MAX, n, seed), residues(u64::MAX, k, !seed));
            let mut expected = vec![0; n + k];
            schoolbook(Kernels::Portable, &mut expected, &a, &b);
            prop_assert_eq!(mul(&a, &b), expected);
            prop_assert_eq!(square(&a), mul(&a, &a));
        }
    }
}
