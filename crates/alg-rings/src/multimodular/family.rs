//! The families of primes that the kernels like best. Each is searched downwards from a power of
//! two, once for the whole process.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use crate::kernels::simd::FLOAT_MODULUS_BITS;
use crate::{budget, primes};

/// The primes of [`Family::Fourier`] allow transforms of this binary length.
const FOURIER_TWO_ADICITY: u32 = 22;
/// About one candidate in so many is a prime.
const CANDIDATES_PER_PRIME: usize = 18;
/// The candidates that a search tries beyond that estimate.
const SPARE_CANDIDATES: usize = 64;
/// The fewest candidates that a thread takes.
const CANDIDATES_PER_TASK: usize = 256;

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
        let lock = || CACHE[self as usize].lock().unwrap_or_else(PoisonError::into_inner);
        let end = start + count;
        loop {
            let cache = lock();
            if let Some(primes) = cache.get(start..end) {
                return primes.to_vec();
            }
            let known = cache.len();
            let last = cache.last().copied().unwrap_or((1 << self.bits()) + 1);
            // The lock is not held during the search, whose thread may steal a task that needs it.
            drop(cache);
            let found = self.search_below(last, end - known);
            let mut cache = lock();
            if cache.len() == known {
                cache.extend(found);
            }
        }
    }

    /// The next primes below `last`: about `wanted` of them, and at least one.
    fn search_below(self, last: u64, wanted: usize) -> Vec<u64> {
        let step = if self == Family::Fourier { 1 << FOURIER_TWO_ADICITY } else { 2 };
        let mut reach = CANDIDATES_PER_PRIME * wanted + SPARE_CANDIDATES;
        loop {
            let distances = (1..reach).into_par_iter().with_min_len(CANDIDATES_PER_TASK);
            let candidates = distances.map(|k| last - k as u64 * step);
            let found: Vec<_> =
                budget::set_aside(|| candidates.filter(|&n| primes::is_prime(n)).collect());
            if !found.is_empty() {
                return found;
            }
            // A gap between two primes may be longer than the reach.
            reach *= 2;
        }
    }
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
