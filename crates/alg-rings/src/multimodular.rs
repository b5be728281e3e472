//! The driver of the small-primes methods.
//!
//! It takes primes in batches, computes their images on rayon, drops the unlucky ones, and
//! combines the rest by a tree. With a bound, one batch reaches it. Without, the batches grow
//! geometrically and the problem is asked after each whether it can finish. An image is a pure
//! function of the problem and the prime, and is plain data.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hasher};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};

use rayon::prelude::*;

use crate::crt::CrtTree;
use crate::kernels::parallel;
use crate::kernels::simd::FLOAT_MODULUS_BITS;
use crate::steps::{Bound, Dropped, Step, Value};
use crate::{Control, Integer, PrimeField, Progress, Result, primes};

/// A value that is this many bits shorter than the modulus is taken to have settled.
const SETTLED_BITS: u64 = 16;
/// Word operations from which work is spread over threads.
const PARALLEL_WORK: usize = 1 << 15;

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
    fn bits(self) -> u32 {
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
                candidates
                    .map(|k| last - k as u64 * step)
                    .filter(|&n| primes::is_prime(n))
                    .collect()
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

/// The answer modulo one prime.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Image<S> {
    /// What the residues mean, such as a degree. Lucky primes have the least.
    pub shape: S,
    /// Equally many for equal shapes.
    pub residues: Vec<u64>,
}

/// A problem whose answer is rebuilt from its images modulo primes.
pub trait Problem: Sync {
    /// See [`Image::shape`].
    type Shape: Ord + Send + Sync;
    /// The answer.
    type Answer;

    /// The primes to use.
    fn family(&self) -> Family;
    /// About how many word operations an image takes.
    fn cost(&self) -> usize;
    /// The image, or `None` if the problem does not reduce modulo this prime.
    fn image(&self, field: &PrimeField, control: &Control) -> Result<Option<Image<Self::Shape>>>;
    /// The answer, if these images give it.
    fn conclude(
        &self,
        images: &Images<Self::Shape>,
        control: &Control,
    ) -> Result<Option<Self::Answer>>;

    /// What the product of the primes must exceed, where that is known.
    fn bound(&self) -> Option<Integer> {
        None
    }

    /// An image or a combination, for the working.
    fn show(&self, _values: Vec<Integer>) -> Option<Value> {
        None
    }
}

/// The residues of an image, in as little room as its prime allows.
enum Stored {
    Halves(Vec<u32>),
    Words(Vec<u64>),
}

impl Stored {
    fn new(prime: u64, residues: Vec<u64>) -> Self {
        match prime >> 32 {
            0 => Stored::Halves(residues.iter().map(|&residue| residue as u32).collect()),
            _ => Stored::Words(residues),
        }
    }

    #[inline]
    fn get(&self, index: usize) -> u64 {
        match self {
            Stored::Halves(residues) => residues[index].into(),
            Stored::Words(residues) => residues[index],
        }
    }
}

/// The images of the luckiest shape so far.
pub struct Images<S> {
    /// Their shape.
    pub shape: S,
    width: usize,
    primes: Vec<u64>,
    /// The first prime. It is often the only one, and then needs no tree.
    first: Integer,
    residues: Vec<Stored>,
    /// Built when it is first needed after a change.
    tree: OnceLock<CrtTree>,
}

impl<S: Sync> Images<S> {
    fn tree(&self) -> &CrtTree {
        // Not `get_or_init`: a thread that builds it may steal a task that waits for it.
        self.tree.get().unwrap_or_else(|| {
            let tree = CrtTree::new(&self.primes).expect("the primes are distinct");
            self.tree.get_or_init(|| tree)
        })
    }

    /// The product of the primes.
    pub fn modulus(&self) -> &Integer {
        if self.primes.len() == 1 { &self.first } else { self.tree().modulus() }
    }

    /// The values at `positions` over a common denominator, if they have settled as fractions.
    /// `guess` is likely to share much with that denominator.
    pub fn fractions(
        &self,
        positions: Vec<usize>,
        guess: &Integer,
    ) -> Option<(Vec<Integer>, Integer)> {
        self.tree().fractions(
            positions.len(),
            |prime, i| self.residues[prime].get(positions[i]),
            guess,
        )
    }

    /// The number of values in an image.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The least non-negative residue of a value.
    pub fn residue(&self, index: usize) -> Integer {
        match &self.residues[..] {
            [image] => image.get(index).into(),
            images => self.tree().combine_from(images.iter().map(|image| image.get(index))),
        }
    }

    /// The residue of a value that is nearest to zero.
    pub fn integer(&self, index: usize) -> Integer {
        self.residue(index).symmetric_rem(self.modulus())
    }

    /// [`Self::integer`] of all values.
    pub fn integers(&self) -> Vec<Integer> {
        let chunk = PARALLEL_WORK / (self.residues.len() + 8).pow(2) + 1;
        parallel::map_range(self.width(), chunk, |i| self.integer(i))
    }

    /// [`Self::integers`], if all are clearly shorter than the modulus and so worth a check. A few
    /// witnesses are tried first.
    pub fn settled_integers(&self) -> Option<Vec<Integer>> {
        /// Among several values, a smaller margin is as rarely met by chance.
        const MARGIN: u64 = 6;
        let margin = if self.width() > 4 { MARGIN } else { SETTLED_BITS };
        let is_short = |n: &Integer| n.bits() + margin <= self.modulus().bits();
        let mut witnesses = (0..self.width()).step_by(self.width().div_ceil(5).max(1));
        witnesses
            .all(|i| is_short(&self.integer(i)))
            .then(|| self.integers())
            .filter(|all| all.iter().all(is_short))
    }
}

/// The primes that the user gave, and then those of a family.
struct Supply<'a> {
    given: &'a [u64],
    family: Family,
    taken: usize,
}

impl Supply<'_> {
    fn take(&mut self, count: usize, control: &Control) -> Vec<u64> {
        let position = self.taken;
        if let Some(&prime) = self.given.get(position) {
            self.taken += 1;
            return vec![prime];
        } else if position > 0 && position == self.given.len() {
            control.step(|| Step::PrimesExhausted);
        }
        self.taken += count;
        // Whoever checks the working by hand wants small primes.
        let mut primes = match control.is_observed() {
            true => primes::ascending(3).skip(position - self.given.len()).take(count).collect(),
            false => self.family.primes(position - self.given.len(), count),
        };
        primes.retain(|prime| !self.given.contains(prime));
        primes
    }
}

/// Solves a problem from its images.
pub fn solve<P: Problem>(problem: &P, control: &Control) -> Result<P::Answer> {
    let (bound, quiet) = (problem.bound(), control.quiet());
    bound.iter().for_each(|bound| {
        control.step(|| Step::Bound { kind: Bound::Modulus, value: bound.clone() })
    });
    let mut supply = Supply { given: control.primes(), family: problem.family(), taken: 0 };
    let mut best = None::<Images<P::Shape>>;
    loop {
        let kept = best.as_ref().map_or(0, |images| images.primes.len());
        let known_bits = best.as_ref().map_or(0, |images| images.modulus().bits());
        let count = match &bound {
            _ if control.is_observed() => 1,
            Some(bound) => {
                (bound.bits().saturating_sub(known_bits) / u64::from(problem.family().bits()))
                    as usize
                    + 1
            }
            None if kept == 0 => 1,
            None if problem.cost() < PARALLEL_WORK => kept / 2 + 1,
            None => (kept / 8 + 1).next_multiple_of(parallel::threads()),
        };
        let batch = supply.take(count, control);
        let (done, total) = (AtomicUsize::new(kept), bound.as_ref().map(|_| kept + count));
        let image = |&prime: &u64| {
            control.report(Progress::Primes { done: done.fetch_add(1, Relaxed), total });
            quiet.check().and_then(|()| problem.image(&PrimeField::of_prime(prime), &quiet))
        };
        let images = parallel::try_map(
            count.saturating_mul(problem.cost()) >= PARALLEL_WORK,
            &batch,
            image,
        )?;
        if !keep_lucky(problem, &mut best, batch.into_iter().zip(images), control) {
            continue;
        }
        let images = best.as_ref().expect("an image was kept");
        if control.is_observed()
            && let Some(lifted) = problem.show(images.integers())
        {
            let residues = problem
                .show((0..images.width()).map(|i| images.residue(i)).collect())
                .unwrap_or(lifted.clone());
            control.step(|| Step::Combination {
                modulus: images.modulus().clone(),
                residues,
                lifted,
            });
        }
        if bound.as_ref().is_none_or(|bound| images.modulus() > bound) {
            match problem.conclude(images, control)? {
                Some(answer) => return Ok(answer),
                None => control.limits().check_bits(images.modulus().bits() as f64)?,
            }
        }
    }
}

/// Merges a batch into `best`, and tells whether that changed.
fn keep_lucky<P: Problem>(
    problem: &P,
    best: &mut Option<Images<P::Shape>>,
    batch: impl Iterator<Item = (u64, Option<Image<P::Shape>>)>,
    control: &Control,
) -> bool {
    let drop =
        |prime: u64, reason| control.step(|| Step::PrimeDropped { prime: prime.into(), reason });
    let mut changed = false;
    for (prime, image) in batch {
        let Some(Image { shape, residues }) = image else {
            drop(prime, Dropped::DividesLeading);
            continue;
        };
        if control.is_observed()
            && let Some(image) = problem.show(residues.iter().map(|&r| r.into()).collect())
        {
            control.step(|| Step::Image { prime: prime.into(), image });
        }
        if best.as_ref().is_some_and(|best| shape > best.shape) {
            drop(prime, Dropped::Unlucky);
            continue;
        } else if let Some(unlucky) = best.take_if(|best| shape < best.shape) {
            unlucky.primes.into_iter().for_each(|prime| drop(prime, Dropped::Unlucky));
        }
        let (width, tree) = (residues.len(), OnceLock::new());
        let best = best.get_or_insert(Images {
            shape,
            width,
            primes: Vec::new(),
            first: prime.into(),
            residues: Vec::new(),
            tree,
        });
        best.primes.push(prime);
        best.residues.push(Stored::new(prime, residues));
        best.tree.take();
        changed = true;
    }
    changed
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

/// Primes of 31 bits in an order that depends on all that `problem` hashes. It is reproducible, and yet no
/// input can be built from the primes that will check it.
pub fn primes_for(problem: &dyn Fn(&mut DefaultHasher)) -> impl Iterator<Item = u64> + use<> {
    let mut hasher = DefaultHasher::new();
    problem(&mut hasher);
    let (mut random, mut seen) = (crate::Random::new(hasher.finish()), HashSet::new());
    std::iter::repeat_with(move || (random.word() >> 35 | 3 << 29) | 1)
        .filter(move |&n| primes::is_prime(n) && seen.insert(n))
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
