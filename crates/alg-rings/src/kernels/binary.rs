//! Products in GF(2)\[x\], with 64 coefficients to a word: carry-less multiplication of words
//! under Karatsuba's method, in O(n^1.59) word operations. A processor that has no such
//! multiplication adds up rows of a table instead.

use super::carry_less::CarryLess;
use super::limbs::longer_first;
use super::simd::Kernels;
use crate::budget;

/// Karatsuba's method pays above this many words (`kernels` benchmark, `binary`).
const KARATSUBA_WORDS: usize = 32;
/// From this many words in each factor, tables of whole rows beat tables of one word's multiples
/// (`kernels` benchmark, `binary`, on the portable kernels).
const COMB_WORDS: usize = 8;

/// Whether the processor multiplies without carries.
pub fn is_native() -> bool {
    CarryLess::detect().is_some()
}

/// The product, in `a.len() + b.len()` words.
pub fn mul(a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut out = vec![0; a.len() + b.len()];
    add_product(&mut out, a, b);
    out
}

/// out += ab, where `out` has at least `a.len() + b.len()` words.
pub fn add_product(out: &mut [u64], a: &[u64], b: &[u64]) {
    let (a, b) = longer_first(a, b);
    if b.len() <= KARATSUBA_WORDS {
        return schoolbook(Kernels::detect(), out, a, b);
    }
    let mut scratch = vec![0; 4 * a.len() + 256];
    karatsuba(out, a, b, &mut scratch);
}

fn karatsuba(out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    let (a, b) = longer_first(a, b);
    let half = a.len().div_ceil(2);
    if b.len() <= KARATSUBA_WORDS {
        return schoolbook(Kernels::detect(), out, a, b);
    }
    if b.len() <= half {
        karatsuba(out, &a[..half], b, scratch);
        return karatsuba(&mut out[half..], &a[half..], b, scratch);
    }
    budget::spend(8 * half);
    let (a0, a1) = a.split_at(half);
    let (b0, b1) = b.split_at(half);
    let (own, scratch) = scratch.split_at_mut(2 * half);
    // Each outer product is also a part of the middle one.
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
    for (y, x) in y.iter_mut().zip(x) {
        *y ^= x;
    }
}

/// The square, whose bits are those of `a` spread apart.
pub fn square(a: &[u64]) -> Vec<u64> {
    a.iter().flat_map(|&word| [spread(word as u32), spread((word >> 32) as u32)]).collect()
}

/// Moves bit i to position 2i.
#[inline]
fn spread(half: u32) -> u64 {
    let mut x = u64::from(half);
    x = (x | x << 16) & 0x0000_ffff_0000_ffff;
    x = (x | x << 8) & 0x00ff_00ff_00ff_00ff;
    x = (x | x << 4) & 0x0f0f_0f0f_0f0f_0f0f;
    x = (x | x << 2) & 0x3333_3333_3333_3333;
    (x | x << 1) & 0x5555_5555_5555_5555
}

/// out += ab, where b is the shorter, and has at most [`KARATSUBA_WORDS`].
fn schoolbook(kernels: Kernels, out: &mut [u64], a: &[u64], b: &[u64]) {
    if let Some(simd) = CarryLess::on(kernels) {
        simd.schoolbook(out, a, b);
    } else if b.len() < COMB_WORDS {
        word_by_word(out, a, b);
    } else {
        for (i, piece) in a.chunks(KARATSUBA_WORDS).enumerate() {
            comb(&mut out[i * KARATSUBA_WORDS..], piece, b);
        }
    }
}

/// A multiple of a short factor by at most a byte, in an even number of words.
type Row = [u64; KARATSUBA_WORDS + 2];

/// The comb (López and Dahab 2000): the bytes at one place in each word of b select multiples of a
/// that need no shift, and Horner's rule joins the eight places.
fn comb(out: &mut [u64], a: &[u64], b: &[u64]) {
    let width = (a.len() + 1).next_multiple_of(2);
    let mut power: Row = [0; _];
    power[..a.len()].copy_from_slice(a);
    let mut tables = [[[0; _]; 16]; 2];
    for table in &mut tables {
        fill_with_multiples(table, &mut power[..width]);
    }
    let mut sum = [0; 2 * KARATSUBA_WORDS + 2];
    let sum = &mut sum[..width + b.len()];
    for place in (0..8).rev() {
        shift_up(sum, 8);
        // Rows two words apart read whole vectors as the last one wrote them.
        for parity in 0..2 {
            for j in (parity..b.len()).step_by(2) {
                let byte = usize::from((b[j] >> (8 * place)) as u8);
                let rows = tables[0][byte % 16].iter().zip(&tables[1][byte / 16]);
                for (sum, (low, high)) in sum[j..j + width].iter_mut().zip(rows) {
                    *sum ^= low ^ high;
                }
            }
        }
    }
    add(out, &sum[..a.len() + b.len()]);
}

/// Writes the products of `power` with all polynomials of degree below 4, and multiplies it by x^4.
fn fill_with_multiples(table: &mut [Row; 16], power: &mut [u64]) {
    for bit in 0..4 {
        let (done, new) = table.split_at_mut(1 << bit);
        for (new, done) in new.iter_mut().zip(done) {
            for ((new, done), power) in new.iter_mut().zip(done).zip(&*power) {
                *new = *done ^ power;
            }
        }
        shift_up(power, 1);
    }
}

/// Multiplies by x^bits, for 1 to 63 bits.
#[inline]
fn shift_up(words: &mut [u64], bits: u32) {
    let mut below = 0;
    for word in words {
        let shifted = *word << bits | below >> (64 - bits);
        below = std::mem::replace(word, shifted);
    }
}

fn word_by_word(out: &mut [u64], a: &[u64], b: &[u64]) {
    for (j, &b) in b.iter().enumerate() {
        let multiples = small_multiples(b);
        for (i, &a) in a.iter().enumerate() {
            let mut product = 0;
            for k in 0..16 {
                let digit = a >> (4 * k) & 15;
                product ^= multiples[digit as usize] << (4 * k);
            }
            out[i + j] ^= product as u64;
            out[i + j + 1] ^= (product >> 64) as u64;
        }
    }
}

/// The products of a word with all polynomials of degree below 4.
#[inline]
fn small_multiples(word: u64) -> [u128; 16] {
    let mut multiples = [0; 16];
    for k in 1..16 {
        let constant_part = if k % 2 == 1 { u128::from(word) } else { 0 };
        multiples[k] = (multiples[k / 2] << 1) ^ constant_part;
    }
    multiples
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{config, residues};

    fn bit_by_bit(a: &[u64], b: &[u64]) -> Vec<u64> {
        let mut product = vec![0; a.len() + b.len()];
        for bit in (0..64 * b.len()).filter(|bit| b[bit / 64] >> (bit % 64) & 1 == 1) {
            for (i, &word) in a.iter().enumerate() {
                let shifted = u128::from(word) << (bit % 64);
                product[i + bit / 64] ^= shifted as u64;
                product[i + bit / 64 + 1] ^= (shifted >> 64) as u64;
            }
        }
        product
    }

    proptest! {
        #![proptest_config(config(200))]

        #[test]
        fn products_agree_with_the_definition(
            n in 0..130usize,
            k in prop_oneof![0..10usize, 0..130usize],
            seed: u64,
        ) {
            let a = residues(u64::MAX, n, seed);
            let b = residues(u64::MAX, k, !seed);
            prop_assert_eq!(mul(&a, &b), bit_by_bit(&a, &b));
            prop_assert_eq!(square(&a), mul(&a, &a));
            let short = &b[..k.min(KARATSUBA_WORDS)];
            let mut portable = vec![0; n + short.len()];
            schoolbook(Kernels::Portable, &mut portable, &a, short);
            prop_assert_eq!(portable, bit_by_bit(&a, short));
        }
    }

    #[test]
    fn nothing_is_carried() {
        // (1 + x + ... + x^63)(1 + x) = 1 + x^64.
        assert_eq!(mul(&[u64::MAX], &[3]), [1, 1]);
        assert_eq!(square(&[1 << 63 | 3]), [5, 1 << 62]);
    }
}
