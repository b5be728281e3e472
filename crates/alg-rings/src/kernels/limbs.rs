//! Natural numbers as slices of words, least first, on GMP's low-level functions.
#![allow(unsafe_code)]

use std::cmp::Ordering;
use std::ops::Deref;

use gmp_mpfr_sys::gmp;

use super::modulus::{Modulus, WideSum};

/// From so many limbs, a remainder is taken by blocks: they tie with GMP there, and take a third of
/// its time at a thousand.
const BLOCKED_LIMBS: usize = 32;
const BLOCK_LIMBS: usize = 16;

/// The sign and the limbs of a number, with no leading zero.
#[derive(Clone, Copy)]
pub(crate) enum Limbs<'a> {
    Word { negative: bool, size: [u64; 1] },
    Slice { negative: bool, size: &'a [u64] },
}

impl Limbs<'_> {
    pub(crate) fn is_negative(&self) -> bool {
        matches!(self, Limbs::Word { negative: true, .. } | Limbs::Slice { negative: true, .. })
    }

    #[inline]
    pub(crate) fn residue(&self, m: Modulus) -> u64 {
        let size = if self.len() < BLOCKED_LIMBS {
            rem_word(self, m.get())
        } else {
            rem_by_blocks(self, m)
        };
        if self.is_negative() { m.neg(size) } else { size }
    }

    /// The value modulo 2^(64 width).
    pub(crate) fn twos_complement(&self, width: usize) -> Vec<u64> {
        let mut limbs = self.to_vec();
        limbs.resize(width, 0);
        if self.is_negative() {
            negate(&mut limbs);
        }
        limbs
    }
}

impl Deref for Limbs<'_> {
    type Target = [u64];

    #[inline]
    fn deref(&self) -> &[u64] {
        match self {
            Limbs::Word { size, .. } => &size[..usize::from(size[0] != 0)],
            Limbs::Slice { size, .. } => size,
        }
    }
}

/// The longer of two slices, and then the other.
#[inline(always)]
pub(crate) fn longer_first<'a, T>(a: &'a [T], b: &'a [T]) -> (&'a [T], &'a [T]) {
    if a.len() >= b.len() { (a, b) } else { (b, a) }
}

/// `a` without its leading zeros.
#[inline]
pub(crate) fn trimmed(a: &[u64]) -> &[u64] {
    let len = a.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1);
    &a[..len]
}

/// Compares numbers without leading zeros.
#[inline]
pub(crate) fn compare(a: &[u64], b: &[u64]) -> Ordering {
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

/// The number of binary digits of a number without leading zeros.
#[inline]
pub(crate) fn bits(a: &[u64]) -> usize {
    a.last().map_or(0, |top| 64 * a.len() - top.leading_zeros() as usize)
}

/// The 64 bits from position `start`.
#[inline]
pub(crate) fn window(a: &[u64], start: usize) -> u64 {
    let limb = |i: usize| u128::from(a.get(i).copied().unwrap_or(0));
    ((limb(start / 64 + 1) << 64 | limb(start / 64)) >> (start % 64)) as u64
}

/// a += b, where a is no shorter; returns the carry.
#[inline]
pub(crate) fn add(a: &mut [u64], b: &[u64]) -> bool {
    propagate(a, b, u64::carrying_add)
}

/// a -= b, where a is no shorter; returns the borrow.
#[inline]
pub(crate) fn sub(a: &mut [u64], b: &[u64]) -> bool {
    propagate(a, b, u64::borrowing_sub)
}

#[inline(always)]
fn propagate(a: &mut [u64], b: &[u64], op: impl Fn(u64, u64, bool) -> (u64, bool)) -> bool {
    let (low, high) = a.split_at_mut(b.len());
    let mut carry = false;
    for (a, &b) in low.iter_mut().zip(b) {
        (*a, carry) = op(*a, b, carry);
    }
    for a in high {
        if !carry {
            break;
        }
        (*a, carry) = op(*a, 0, carry);
    }
    carry
}

/// Negates in two's complement.
#[inline]
pub(crate) fn negate(a: &mut [u64]) {
    let mut carry = true;
    for a in a {
        (*a, carry) = (!*a).overflowing_add(u64::from(carry));
    }
}

/// Writes ab, of non-empty factors, to the first `a.len() + b.len()` limbs of `out`.
#[inline]
pub(crate) fn mul(out: &mut [u64], a: &[u64], b: &[u64]) {
    let (a, b) = longer_first(a, b);
    assert!(!b.is_empty() && out.len() >= a.len() + b.len());
    // SAFETY: the lengths are as mpn_mul requires, and `out` is borrowed exclusively.
    unsafe { gmp::mpn_mul(out.as_mut_ptr(), a.as_ptr(), a.len() as _, b.as_ptr(), b.len() as _) };
}

/// Replaces the first `n.len()` limbs of `a`, which is no shorter, by a mod n.
#[inline]
pub(crate) fn rem(a: &mut [u64], n: &[u64], quotient: &mut [u64]) {
    assert!(n.last().is_some_and(|&top| top != 0));
    assert!(a.len() >= n.len() && quotient.len() > a.len() - n.len());
    let len = a.len();
    let a = a.as_mut_ptr();
    // SAFETY: the lengths and the divisor's top limb are as mpn_tdiv_qr requires, and it allows
    // the remainder to overwrite the dividend.
    unsafe { gmp::mpn_tdiv_qr(quotient.as_mut_ptr(), a, 0, a, len as _, n.as_ptr(), n.len() as _) };
}

/// The product of at least one word, without leading zeros.
pub(crate) fn product_of_words(words: impl ExactSizeIterator<Item = u64>) -> Vec<u64> {
    let mut product = vec![0u64; words.len()];
    product[0] = 1;
    for word in words {
        let mut carry = 0;
        for limb in &mut product {
            (*limb, carry) = limb.carrying_mul(word, carry);
        }
    }
    product.truncate(trimmed(&product).len());
    product
}

/// Writes the quotient of `a` by a word that is not zero, in as many limbs.
pub(crate) fn div_word(quotient: &mut [u64], a: &[u64], n: u64) {
    assert!(n != 0 && quotient.len() == a.len());
    // SAFETY: mpn_divrem_1 reads and writes `a.len()` limbs, and the divisor is not zero.
    unsafe { gmp::mpn_divrem_1(quotient.as_mut_ptr(), 0, a.as_ptr(), a.len() as _, n) };
}

/// `a` modulo a word that is not zero.
#[inline]
pub(crate) fn rem_word(a: &[u64], n: u64) -> u64 {
    assert!(n != 0);
    if let [word] = a {
        return word % n;
    }
    // SAFETY: mpn_mod_1 reads `a.len()` limbs, possibly none, and the divisor is not zero.
    unsafe { gmp::mpn_mod_1(a.as_ptr(), a.len() as _, n) }
}

/// `a` modulo a word, by Horner's scheme on blocks of limbs. Within a block no product waits for
/// another, as each step of GMP's portable build does.
fn rem_by_blocks(a: &[u64], m: Modulus) -> u64 {
    // The weight of each limb of a block, and that of the blocks above.
    let mut weights = [m.reduce(1); BLOCK_LIMBS + 1];
    for i in 0..BLOCK_LIMBS {
        weights[i + 1] = m.reduce_narrow(u128::from(weights[i]) << 64);
    }
    let mut residue = 0;
    for block in a.chunks(BLOCK_LIMBS).rev() {
        let mut sum = WideSum::default();
        for (&limb, &weight) in block.iter().zip(&weights) {
            sum.add_product(limb, weight);
        }
        sum.add_product(residue, weights[BLOCK_LIMBS]);
        residue = m.reduce_sum(sum);
    }
    residue
}

#[cfg(test)]
mod tests {
    use super::*;

    const FULL: u64 = u64::MAX;

    #[test]
    fn a_carry_runs_through_all_limbs_and_back() {
        let mut a = [FULL, FULL, 7];
        assert!(!add(&mut a, &[1]));
        assert_eq!(a, [0, 0, 8]);
        assert!(!sub(&mut a, &[1]));
        assert_eq!(a, [FULL, FULL, 7]);
        assert!(add(&mut [FULL, FULL], &[1]));
        assert!(sub(&mut [0, 0], &[1]));
    }

    #[test]
    fn a_window_spans_two_limbs_and_passes_the_end() {
        let a = [0xab << 56, 0xcd];
        assert_eq!([56, 64, 68, 128].map(|start| window(&a, start)), [0xcdab, 0xcd, 0xc, 0]);
        assert_eq!(bits(&a), 72);
        assert_eq!(bits(&[]), 0);
    }

    #[test]
    fn a_sign_enters_the_residue_and_the_complement() {
        let n = Limbs::Slice { negative: true, size: &[0, 1] };
        assert_eq!(n.residue(Modulus::new(10)), 4);
        assert_eq!(n.twos_complement(3), [0, FULL, FULL]);
    }

    #[test]
    fn a_product_of_words_has_no_leading_zero() {
        assert_eq!(product_of_words([2, 3, 5].into_iter()), [30]);
        assert_eq!(product_of_words([FULL, FULL].into_iter()), [1, FULL - 1]);
    }

    #[test]
    fn blocks_give_the_remainder_of_gmp() {
        for n in [2, 3, (1 << 31) - 1, (1 << 63) + 29, FULL - 58, FULL] {
            for len in [BLOCKED_LIMBS - 1, BLOCKED_LIMBS, BLOCKED_LIMBS + 1, 100] {
                let mixed = (1..=len as u64).map(|i| i.wrapping_mul(0x9e37_79b9_7f4a_7c15));
                for a in [vec![FULL; len], mixed.collect()] {
                    assert_eq!(rem_by_blocks(&a, Modulus::new(n)), rem_word(&a, n));
                }
            }
        }
    }
}
