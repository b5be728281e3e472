//! The monic polynomial of least degree whose recurrence generates a sequence, in O(n^2)
//! (Berlekamp 1968, Massey 1969). Terms are fed one at a time, so that a caller can stop early.

use alg_rings::{Field, Result, budget};

use super::Dense;

/// The shortest recurrence of the terms so far.
pub struct BerlekampMassey<K: Field> {
    sequence: Dense<K>,
    /// The recurrence so far; the last coefficient, 1, goes with the newest term.
    current: Dense<K>,
    /// The recurrence before the last growth, and the inverse of the error that it made.
    previous: (Dense<K>, K::Element),
    /// Terms since that growth.
    age: usize,
}

impl<K: Field> BerlekampMassey<K> {
    pub fn new(field: &K) -> Self {
        BerlekampMassey {
            sequence: Vec::new(),
            current: vec![field.one()],
            previous: (vec![field.one()], field.one()),
            age: 0,
        }
    }

    pub fn push(&mut self, field: &K, term: K::Element) -> Result<()> {
        self.sequence.push(term);
        self.age += 1;
        let (count, order) = (self.sequence.len(), self.order());
        budget::spend(order + 1);
        let error = field.dot(&self.current, &self.sequence[count - 1 - order..]);
        if field.is_zero(&error) {
            return Ok(());
        }
        let (factor, age) = (field.neg(&field.mul(&error, &self.previous.1)), self.age);
        let correction = std::mem::take(&mut self.previous.0);
        let grown = (2 * order < count).then(|| self.current.clone());
        if grown.is_some() {
            self.current.splice(..0, std::iter::repeat_n(field.zero(), count - 2 * order));
            (self.previous.1, self.age) = (field.inverse(&error)?, 0);
        }
        let start = self.current.len() - age - correction.len();
        field.add_scaled(&mut self.current[start..], &correction, &factor);
        self.previous.0 = grown.unwrap_or(correction);
        Ok(())
    }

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
