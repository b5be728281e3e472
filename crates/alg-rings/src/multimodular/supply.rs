//! Where the primes come from: the user, a cached family, or the hash of the problem.

use std::collections::HashSet;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use crate::kernels::simd::FLOAT_MODULUS_BITS;
use crate::seed::Seed;
use crate::steps::{Bound, Dropped, Step};
use crate::{Control, Integer, Result, budget, primes};

/// An input that loses so many primes of a family was built against it, or is huge.
const SUSPICIOUS_DROPS: usize = 64;
/// The most primes that are taken from a family; the smallest family has four times as many.
const FAMILY_SIZE: usize = 1 << 20;

/// The primes on which a kernel gives the most bits a second.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Family {
    /// 49 bits, with the roots of unity for a transform of their own.
    Fourier,
    /// 30 bits, for the tiled matrix product.
    Matrix,
    /// 62 bits, for problems too small for vectors.
    Word,
}

impl Family {
    /// The bits of its primes.
    pub fn bits(self) -> u32 {
        match self {
            Family::Fourier => FLOAT_MODULUS_BITS,
            Family::Matrix => 30,
            Family::Word => 62,
        }
    }

    /// The first `count` primes, from the `start`th. They are cached.
    pub fn primes(self, start: usize, count: usize) -> Vec<u64> {
        static CACHE: [Mutex<Vec<u64>>; 3] = [const { Mutex::new(Vec::new()) }; 3];
        let (bits, step) = (self.bits(), if self == Family::Fourier { 1 << 22 } else { 2 });
        let lock = || CACHE[self as usize].lock().unwrap_or_else(PoisonError::into_inner);
        loop {
            // The lock is not held during the search, whose thread may steal a task that needs it.
            let (known, last) = match &lock()[..] {
                cache if cache.len() >= start + count => {
                    return cache[start..start + count].to_vec();
                }
                cache => (cache.len(), cache.last().copied().unwrap_or((1u64 << bits) + 1)),
            };
            let search = |reach: usize| -> Vec<_> {
                let candidates = (1..reach).into_par_iter().with_min_len(256);
                let found =
                    candidates.map(|k| last - k as u64 * step).filter(|&n| primes::is_prime(n));
                budget::set_aside(|| found.collect())
            };
            // A gap between two primes may be longer than the first reach.
            let mut reach = 18 * (start + count - known) + 64;
            let mut found = search(reach);
            while found.is_empty() {
                reach *= 2;
                found = search(reach);
            }
            let mut cache = lock();
            if cache.len() == known {
                cache.extend(found);
            }
        }
    }
}

/// The primes that the user gave, then those of a family, and then random ones if those fail.
pub(super) struct Supply<'a> {
    given: &'a [u64],
    family: Family,
    seed: &'a dyn Fn() -> Seed,
    taken: usize,
    /// The random primes, once they are needed.
    drawn: Option<Box<dyn Iterator<Item = u64>>>,
}

impl<'a> Supply<'a> {
    pub(super) fn new(family: Family, seed: &'a dyn Fn() -> Seed, control: &'a Control) -> Self {
        Supply { given: control.primes(), family, seed, taken: 0, drawn: None }
    }

    pub(super) fn is_random(&self) -> bool {
        self.drawn.is_some()
    }

    /// Up to `count` primes, none of them `kept`, after so many were `dropped`.
    pub(super) fn take(
        &mut self,
        count: usize,
        kept: &[u64],
        dropped: usize,
        control: &Control,
    ) -> Vec<u64> {
        if let Some(&prime) = self.given.get(self.taken) {
            self.taken += 1;
            return vec![prime];
        }
        let start = self.taken - self.given.len();
        if start == 0 && !self.given.is_empty() {
            control.step(|| Step::PrimesExhausted);
        }
        self.taken += count;
        let is_spent = dropped >= SUSPICIOUS_DROPS + self.given.len() || start >= FAMILY_SIZE;
        if is_spent && self.drawn.is_none() {
            let used: HashSet<u64> = kept.iter().copied().collect();
            let drawn = (self.seed)().primes(self.family.bits());
            self.drawn = Some(Box::new(drawn.filter(move |prime| !used.contains(prime))));
        }
        let mut primes: Vec<u64> = match &mut self.drawn {
            Some(drawn) => drawn.take(count).collect(),
            // Whoever checks the working by hand wants small primes.
            None if control.is_observed() => primes::ascending(3).skip(start).take(count).collect(),
            None => self.family.primes(start, count),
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
    let (least, given) = (bound.clone(), control.primes());
    let large = given.iter().map(|&prime| Integer::from(prime)).filter(move |prime| {
        if *prime <= least {
            control.step(|| Step::PrimeDropped { prime: prime.clone(), reason: Dropped::TooSmall });
        }
        *prime > least
    });
    let mut last = bound.clone();
    let own = std::iter::repeat_with(move || {
        loop {
            control.check()?;
            control.limits().check_bits(last.bits() as f64)?;
            last += 1;
            if last.is_prime() && !last.to_u64().is_some_and(|p| given.contains(&p)) {
                return Ok(last.clone());
            }
        }
    });
    let notice = std::iter::from_fn(move || {
        if !given.is_empty() {
            control.step(|| Step::PrimesExhausted);
        }
        None
    });
    large.map(Ok).chain(notice.fuse()).chain(own)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Asking for one at a time makes the searches short, so that some begin before a long gap.
    #[test]
    fn every_gap_between_primes_is_crossed() {
        for family in [Family::Fourier, Family::Matrix, Family::Word] {
            let primes = Vec::from_iter((0..3000).flat_map(|i| family.primes(i, 1)));
            assert!(primes.is_sorted_by(|a, b| a > b));
            assert!(primes.iter().all(|&p| p.ilog2() + 1 == family.bits() && primes::is_prime(p)));
        }
    }
}
