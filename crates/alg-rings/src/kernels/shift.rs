//! The Taylor shift f(x + 1) over Z by Horner's scheme, in n^2/2 additions that carry lazily
//! (after Johnson, Krandick and Ruslanov 2005).
//!
//! A coefficient is cut into digits of 32 bits, each in a word of its own. A step of the scheme at
//! most doubles a digit, so thirty steps need no carry, and the digits are independent meanwhile.

use super::simd::Simd;
use crate::{Integer, budget, vectorize};

/// Steps that are done in one pass, each with a register of its own.
const PASS_STEPS: usize = 10;
/// Steps between carries.
const CARRY_STEPS: usize = 3 * PASS_STEPS;

/// Four digits of one coefficient.
type Digits = [u64; 4];

/// f(x + 1), with as many coefficients as f.
pub fn shift_by_one(f: &[Integer]) -> Vec<Integer> {
    let steps = f.len().saturating_sub(1).next_multiple_of(PASS_STEPS);
    let (len, columns) = (steps + 1, (Integer::max_bits(f) as usize + f.len()) / 128 + 1);
    budget::hold(columns * len * size_of::<Digits>() / 2);
    // Digit d of a coefficient lies in column d % columns and lane d / columns. The lead is first.
    let places: Vec<_> =
        (0..4 * columns).map(|d| (d % columns * len + steps, d / columns)).collect();
    let mut table = vec![[0; 4]; columns * len];
    for (i, c) in f.iter().enumerate() {
        for (limb, places) in c.twos_complement(2 * columns).iter().zip(places.as_chunks::<2>().0) {
            table[places[0].0 - i][places[0].1] = limb & u64::from(u32::MAX);
            table[places[1].0 - i][places[1].1] = limb >> 32;
        }
    }
    vectorize!(|s| {
        let mut carries = vec![[0; 4]; len];
        for start in (0..steps).step_by(CARRY_STEPS) {
            let reach = steps.min(start + CARRY_STEPS);
            budget::spend(reach * columns);
            carries.fill([0; 4]);
            for column in table.chunks_exact_mut(len) {
                for done in (start..reach).step_by(PASS_STEPS) {
                    pass(s, &mut column[..=done + PASS_STEPS]);
                }
                for (digits, carry) in column[..=reach].iter_mut().zip(&mut carries) {
                    let sum = s.add_words(s.words(*digits), s.words(*carry));
                    (*digits, *carry) = (s.word_lanes(s.low(sum)), s.word_lanes(s.high(sum)));
                }
            }
            for (digits, carry) in table.iter_mut().zip(&carries) {
                (1..4).for_each(|lane| digits[lane] += carry[lane - 1]);
            }
        }
    });
    let mut limbs = vec![0; 2 * columns];
    let coefficient = |i: usize| {
        let (digit, mut sum) = (|(row, lane): (usize, usize)| u128::from(table[row - i][lane]), 0);
        for (limb, &[low, high]) in limbs.iter_mut().zip(places.as_chunks().0) {
            sum += digit(low) + (digit(high) << 32);
            (*limb, sum) = (sum as u64, sum >> 64);
        }
        Integer::from_twos_complement(&mut limbs)
    };
    (0..f.len()).map(coefficient).collect()
}

/// Step k of the scheme adds to each of the entries 1 to k the one before it. This does the steps
/// that end at the last entries of the column.
#[inline(always)]
fn pass<S: Simd>(s: S, column: &mut [Digits]) {
    let mut before = [s.words([0; 4]); PASS_STEPS];
    let (all_steps, ends) = column.split_at_mut(column.len() - PASS_STEPS);
    for digits in all_steps {
        let mut value = s.words(*digits);
        for before in &mut before {
            (value, *before) = (s.add_words(value, *before), value);
        }
        *digits = s.word_lanes(value);
    }
    for (first, digits) in ends.iter_mut().enumerate() {
        let mut value = s.words(*digits);
        for (step, before) in before.iter_mut().enumerate() {
            if step >= first {
                (value, *before) = (s.add_words(value, *before), value);
            }
        }
        *digits = s.word_lanes(value);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::Random;
    use crate::testing::config;

    proptest! {
        #![proptest_config(config(200))]

        #[test]
        fn it_agrees_with_the_plain_scheme(len in 0..130usize, bits in 1..400u64, kind in 0..3, seed: u64) {
            let (mut random, full) = (Random::new(seed), (Integer::ONE << bits) - 1);
            let coefficient = |_| match kind {
                0 => random.integer(bits),
                1 => full.clone(),
                _ => -&full,
            };
            let f: Vec<_> = (0..len).map(coefficient).collect();
            let mut plain = f.clone();
            for start in 1..len {
                (start..len).rev().for_each(|i| plain[i - 1] = &plain[i - 1] + &plain[i]);
            }
            prop_assert_eq!(shift_by_one(&f), plain);
        }
    }
}
