//! Where the primes come from: the user, a cached family, or the hash of the problem.

use std::collections::VecDeque;

use super::family::Family;
use crate::seed::Seed;
use crate::steps::{Bound, Dropped, Step};
use crate::{Control, Integer, Result, primes};

/// An input that loses so many primes of a family was built against it, or is huge.
const SUSPICIOUS_DROPS: usize = 64;
/// The most primes that are taken from a family; the smallest family has four times as many.
const FAMILY_SIZE: usize = 1 << 20;

/// So many primes of a family, after so many others.
type OwnPrimes<'a> = &'a dyn Fn(usize, usize) -> Vec<u64>;

/// The primes that the user gave, then those of a family, and then random ones if those fail.
pub(super) struct Supply<'a> {
    given: &'a [u64],
    family: Family,
    own: OwnPrimes<'a>,
    seed: &'a dyn Fn() -> Seed,
    taken: usize,
    dropped: usize,
    /// The least prime of the family so far. Random ones are below it, so that none comes twice.
    least: u64,
    /// Primes that workers have begun on, and that come next.
    foreseen: VecDeque<u64>,
    /// The random primes, once they are needed.
    drawn: Option<Box<dyn Iterator<Item = u64>>>,
}

impl<'a> Supply<'a> {
    pub(super) fn new(
        family: Family,
        own: OwnPrimes<'a>,
        seed: &'a dyn Fn() -> Seed,
        control: &'a Control,
    ) -> Self {
        Supply {
            given: control.primes(),
            family,
            own,
            seed,
            taken: 0,
            dropped: 0,
            least: u64::MAX,
            foreseen: VecDeque::new(),
            drawn: None,
        }
    }

    pub(super) fn is_random(&self) -> bool {
        self.drawn.is_some()
    }

    pub(super) fn count_drop(&mut self) {
        self.dropped += 1;
    }

    /// Up to `count` new primes.
    pub(super) fn take(&mut self, count: usize, control: &Control) -> Vec<u64> {
        if self.foreseen.is_empty() {
            return self.fresh(count, control);
        }
        let mut primes = Vec::from_iter(self.foreseen.drain(..count.min(self.foreseen.len())));
        if primes.len() < count {
            primes.extend(self.fresh(count - primes.len(), control));
        }
        primes
    }

    /// A further prime that will be taken, unless `most` are foreseen. The working shows primes as
    /// they come, and those of the user may not suit.
    pub(super) fn foresee(&mut self, most: usize, control: &Control) -> Option<u64> {
        if self.foreseen.len() >= most || control.is_observed() || self.taken < self.given.len() {
            return None;
        }
        let prime = self.fresh(1, control).pop()?;
        self.foreseen.push_back(prime);
        Some(prime)
    }

    fn fresh(&mut self, count: usize, control: &Control) -> Vec<u64> {
        if let Some(&prime) = self.given.get(self.taken) {
            self.taken += 1;
            return vec![prime];
        }
        let start = self.taken - self.given.len();
        if start == 0 && !self.given.is_empty() {
            control.step(|| Step::PrimesExhausted);
        }
        self.taken += count;
        let is_spent = self.dropped >= SUSPICIOUS_DROPS + self.given.len() || start >= FAMILY_SIZE;
        if is_spent && self.drawn.is_none() {
            let least = self.least;
            let drawn = (self.seed)().primes(self.family.bits());
            self.drawn = Some(Box::new(drawn.filter(move |&prime| prime < least)));
        }
        let mut primes: Vec<u64> = match &mut self.drawn {
            Some(drawn) => drawn.take(count).collect(),
            // Whoever checks the working by hand wants small primes.
            None if control.prefers_textbook() => {
                primes::ascending(3).skip(start).take(count).collect()
            }
            None => {
                let own = (self.own)(start, count);
                self.least = own.last().copied().unwrap_or(self.least);
                own
            }
        };
        primes.retain(|prime| !self.given.contains(prime));
        primes
    }
}

/// Primes above `bound` for a big-prime method: those that the user gave, then the least ones.
pub fn big_primes<'a>(
    bound: &Integer,
    control: &'a Control,
) -> impl Iterator<Item = Result<Integer>> + use<'a> {
    control.step(|| Step::Bound { kind: Bound::Modulus, value: bound.clone() });
    let mut search =
        BigPrimes { given: Some(control.primes().iter()), last: bound.clone(), control };
    std::iter::repeat_with(move || match search.next_given() {
        Some(prime) => Ok(prime),
        None => search.next_own(),
    })
}

struct BigPrimes<'a> {
    /// The user's primes that are left, until their end has been reported.
    given: Option<std::slice::Iter<'a, u64>>,
    /// The bound, and then the last prime of our own.
    last: Integer,
    control: &'a Control,
}

impl BigPrimes<'_> {
    fn next_given(&mut self) -> Option<Integer> {
        for &prime in self.given.as_mut()? {
            let prime = Integer::from(prime);
            if prime > self.last {
                return Some(prime);
            }
            self.control.step(|| Step::PrimeDropped { prime, reason: Dropped::TooSmall });
        }
        self.given = None;
        if !self.control.primes().is_empty() {
            self.control.step(|| Step::PrimesExhausted);
        }
        None
    }

    fn next_own(&mut self) -> Result<Integer> {
        loop {
            self.control.check()?;
            self.control.limits().check_bits(self.last.bits() as f64)?;
            self.last += 1;
            let was_given = self.last.to_u64().is_some_and(|p| self.control.primes().contains(&p));
            if self.last.is_prime() && !was_given {
                return Ok(self.last.clone());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::{Arc, Mutex};

    use super::*;

    #[test]
    fn big_primes_are_the_given_ones_and_then_the_least_others() -> Result<()> {
        let steps = Arc::new(Mutex::new(Vec::new()));
        let record = Arc::clone(&steps);
        let control = Control::default()
            .with_primes(&[17, 7, 13])?
            .with_observer(move |step| record.lock().unwrap().push(step));
        let primes: Vec<_> = big_primes(&7.into(), &control).take(5).collect::<Result<_>>()?;
        assert_eq!(primes, [17, 13, 11, 19, 23]);
        let steps = steps.lock().unwrap();
        let [Step::Bound { .. }, Step::PrimeDropped { prime, reason }, Step::PrimesExhausted] =
            &steps[..]
        else {
            panic!("{steps:?}");
        };
        assert_eq!(*prime, 7);
        assert_eq!(*reason, Dropped::TooSmall);
        Ok(())
    }
}
