//! The Taylor shift f(x + 1) over Z by Horner's scheme, in n^2/2 additions that carry lazily
//! (after Johnson, Krandick and Ruslanov 2005).
//!
//! A coefficient is cut into digits of 32 bits, each in a word of its own. A step of the scheme at
//! most doubles a digit, so thirty steps need no carry, and the digits are independent meanwhile.

use crate::kernels::simd::Simd;
use crate::{Integer, budget, vectorize};

/// Steps that are done in one pass, each with a register of its own.
const PASS_STEPS: usize = 10;
/// Steps between carries.
const CARRY_STEPS: usize = 3 * PASS_STEPS;

/// Four digits of one coefficient.
type Digits = [u64; 4];

/// f(x + 1), with as many coefficients as f.
pub fn shift_by_one(f: &[Integer]) -> Vec<Integer> {
    let mut table = Table::new(f);
    table.shift();
    table.coefficients(f.len())
}

/// The digits of all coefficients, in two's complement.
struct Table {
    /// One column after another. Each has four digits of every coefficient, the leading one first.
    entries: Vec<Digits>,
    /// The degree, padded to whole passes.
    steps: usize,
    columns: usize,
    /// The places of the constant term's digits, least first.
    places: Vec<Place>,
}

/// Where a digit of the constant term lies. That of x^i is i entries before it.
#[derive(Clone, Copy)]
struct Place {
    entry: usize,
    lane: usize,
}

impl Table {
    fn new(f: &[Integer]) -> Self {
        let steps = f.len().saturating_sub(1).next_multiple_of(PASS_STEPS);
        let len = steps + 1;
        // The shift adds at most a bit for each coefficient.
        let columns = (Integer::max_bits(f) as usize + f.len()) / 128 + 1;
        budget::hold(columns * len * size_of::<Digits>() / 2);
        // Neighbouring digits share a lane, so that a carry passes from one column to the next.
        let place = |d: usize| Place { entry: d % columns * len + steps, lane: d / columns };
        let places: Vec<_> = (0..4 * columns).map(place).collect();
        let mut entries = vec![[0; 4]; columns * len];
        for (i, c) in f.iter().enumerate() {
            let limbs = c.limbs().twos_complement(2 * columns);
            for (limb, [low, high]) in limbs.iter().zip(places.as_chunks().0) {
                entries[low.entry - i][low.lane] = limb & u64::from(u32::MAX);
                entries[high.entry - i][high.lane] = limb >> 32;
            }
        }
        Table { entries, steps, columns, places }
    }

    fn shift(&mut self) {
        let Table { steps, columns, .. } = *self;
        let entries = &mut self.entries[..];
        vectorize!(|s| {
            let mut carries = vec![[0; 4]; steps + 1];
            for start in (0..steps).step_by(CARRY_STEPS) {
                let reach = steps.min(start + CARRY_STEPS);
                budget::spend(reach * columns);
                carries.fill([0; 4]);
                for column in entries.chunks_exact_mut(steps + 1) {
                    for done in (start..reach).step_by(PASS_STEPS) {
                        pass(s, &mut column[..=done + PASS_STEPS]);
                    }
                    carry(s, &mut column[..=reach], &mut carries);
                }
                // After the last column comes the next lane of the first.
                for (digits, carry) in entries.iter_mut().zip(&carries) {
                    for lane in 1..4 {
                        digits[lane] += carry[lane - 1];
                    }
                }
            }
        });
    }

    fn coefficients(&self, count: usize) -> Vec<Integer> {
        let mut limbs = vec![0; 2 * self.columns];
        let mut coefficients = Vec::with_capacity(count);
        for i in 0..count {
            let digit = |place: Place| u128::from(self.entries[place.entry - i][place.lane]);
            let mut sum = 0;
            for (limb, &[low, high]) in limbs.iter_mut().zip(self.places.as_chunks().0) {
                sum += digit(low) + (digit(high) << 32);
                *limb = sum as u64;
                sum >>= 64;
            }
            coefficients.push(Integer::from_twos_complement(&mut limbs));
        }
        coefficients
    }
}

/// Takes in the carries of the column before, and replaces them by this column's.
#[inline(always)]
fn carry<S: Simd>(s: S, column: &mut [Digits], carries: &mut [Digits]) {
    for (digits, carry) in column.iter_mut().zip(carries) {
        let sum = s.add_words(s.words(*digits), s.words(*carry));
        *digits = s.word_lanes(s.low(sum));
        *carry = s.word_lanes(s.high(sum));
    }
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
        fn it_agrees_with_the_plain_scheme(
            len in 0..130usize,
            bits in 1..400u64,
            kind in 0..3,
            seed: u64,
        ) {
            let mut random = Random::new(seed);
            let full = (Integer::ONE << bits) - 1;
            let coefficient = |_| match kind {
                0 => random.integer(bits),
                1 => full.clone(),
                _ => -&full,
            };
            let f: Vec<_> = (0..len).map(coefficient).collect();
            let mut plain = f.clone();
            for start in 1..len {
                for i in (start..len).rev() {
                    plain[i - 1] = &plain[i - 1] + &plain[i];
                }
            }
            prop_assert_eq!(shift_by_one(&f), plain);
        }
    }
}
