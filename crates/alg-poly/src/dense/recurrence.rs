//! The monic polynomial of least degree whose recurrence generates a sequence, in O(n^2)
//! (Berlekamp 1968, Massey 1969). Terms are fed one at a time, so that a caller can stop early.

use std::{iter, mem};

use alg_rings::{Field, Result, budget};

use super::Dense;

/// The shortest recurrence of the terms so far.
pub struct BerlekampMassey<K: Field> {
    sequence: Dense<K>,
    /// The recurrence so far; the last coefficient, 1, goes with the newest term.
    current: Dense<K>,
    /// The recurrence before the last growth.
    previous: Dense<K>,
    /// The inverse of the discrepancy that caused that growth.
    previous_inverse: K::Element,
    /// Terms since that growth.
    age: usize,
}

impl<K: Field> BerlekampMassey<K> {
    pub fn new(field: &K) -> Self {
        BerlekampMassey {
            sequence: Vec::new(),
            current: vec![field.one()],
            previous: vec![field.one()],
            previous_inverse: field.one(),
            age: 0,
        }
    }

    /// Takes in the next term.
    pub fn push(&mut self, field: &K, term: K::Element) -> Result<()> {
        self.sequence.push(term);
        self.age += 1;
        let count = self.sequence.len();
        let order = self.order();
        budget::spend(order + 1);
        let discrepancy = field.dot(&self.current, &self.sequence[count - 1 - order..]);
        if field.is_zero(&discrepancy) {
            return Ok(());
        }
        let factor = field.neg(&field.mul(&discrepancy, &self.previous_inverse));
        if 2 * order >= count {
            self.add_previous(field, &factor);
            return Ok(());
        }
        // No recurrence of this order fits any more.
        self.previous_inverse = field.inverse(&discrepancy)?;
        let mut grown = Vec::with_capacity(count - order + 1);
        grown.extend(iter::repeat_n(field.zero(), count - 2 * order));
        grown.extend_from_slice(&self.current);
        let outgrown = mem::replace(&mut self.current, grown);
        self.add_previous(field, &factor);
        self.previous = outgrown;
        self.age = 0;
        Ok(())
    }

    /// Adds a multiple of the previous recurrence, aligned with the term at which it failed.
    fn add_previous(&mut self, field: &K, factor: &K::Element) {
        let start = self.current.len() - self.age - self.previous.len();
        field.add_scaled(&mut self.current[start..], &self.previous, factor);
    }

    /// The degree of the recurrence.
    pub fn order(&self) -> usize {
        self.current.len() - 1
    }

    /// The terms beyond those that determine the recurrence, which it has predicted.
    pub fn confirmations(&self) -> usize {
        self.sequence.len().saturating_sub(2 * self.order())
    }

    pub fn polynomial(&self) -> &[K::Element] {
        &self.current
    }

    pub fn sequence(&self) -> &[K::Element] {
        &self.sequence
    }
}

#[cfg(test)]
mod tests {
    use alg_rings::{Random, Ring};

    use super::*;
    use crate::dense::monic;
    use crate::testing::{edge_fields, random_dense};

    /// The sequence that starts 0, ..., 0, 1 obeys no shorter recurrence.
    #[test]
    fn a_planted_recurrence_is_found_and_confirmed() {
        let mut random = Random::new(15);
        for field in edge_fields() {
            for order in [1, 2, 17] {
                let f = monic(&field, random_dense(&field, order + 1, &mut random)).unwrap();
                let mut terms = vec![0; order];
                terms[order - 1] = 1;
                for start in 0..order + 3 {
                    terms.push(field.neg(&field.dot(&f[..order], &terms[start..])));
                }
                let mut search = BerlekampMassey::new(&field);
                for term in terms {
                    search.push(&field, term).unwrap();
                }
                assert_eq!(search.polynomial(), f);
                assert_eq!(search.confirmations(), 3);
            }
        }
    }
}
