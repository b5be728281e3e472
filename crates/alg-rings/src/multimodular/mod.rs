//! The driver of the small-primes methods.
//!
//! It takes primes in batches, has their images computed as [jobs](crate::jobs), drops the unlucky
//! ones, and combines the rest by a tree. With a bound, one batch reaches it. Without, the batches
//! grow geometrically and the problem is asked after each whether it can finish.
//!
//! An image from a worker is repeated here if it would set the shape. The others are audited
//! together before an answer is given, and whenever their number has doubled.

mod audit;
mod family;
mod images;
mod problem;
mod supply;
#[cfg(test)]
mod tests;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

pub use self::family::Family;
pub use self::images::{Image, Images};
pub use self::problem::{Imaging, Problem, kind};
use self::supply::Supply;
pub use self::supply::big_primes;
use crate::jobs::{Done, Jobs, Origin};
use crate::parallel::{self, PARALLEL_WORK};
use crate::steps::{Bound, Dropped, Step};
use crate::{Control, Integer, Limit, PrimeField, Progress, Result};

/// The most primes in a batch: the search for them cannot be interrupted, and takes milliseconds.
const LARGEST_BATCH: usize = 1 << 12;
/// Of random primes, so many in a row are not useless by chance.
const PATIENCE: usize = 64;
/// The bits of the fresh primes at which an unproved answer must hold.
const CONFIRMING_BITS: u32 = 90;

/// Solves a problem from its images. It fails with [`Limit::Attempts`] if random primes are
/// dropped one after another, which shows that the problem rests on a wrong guess.
pub fn solve<P: Problem>(problem: &P, control: &Control) -> Result<P::Answer> {
    let bound = problem.bound();
    if let Some(bound) = &bound {
        control.limits().check_bits(bound.bits() as f64)?;
        control.step(|| Step::Bound { kind: Bound::Modulus, value: bound.clone() });
    }
    let seed = || problem.seed();
    let own = |start, count| problem.primes(start, count);
    let imaging = Imaging(problem.into());
    let mut run = Run {
        problem,
        bound,
        control,
        supply: Supply::new(problem.family(), &own, &seed, control),
        jobs: Jobs::new(&imaging, control),
        best: None,
        unaudited: Vec::new(),
        next_audit: 0,
    };
    let mut useless = 0;
    while useless < PATIENCE {
        let count = run.batch_size();
        let is_any_kept = run.add_images(count)?;
        if is_any_kept {
            useless = 0;
            if let Some(answer) = run.audited_answer()? {
                return Ok(answer);
            }
        } else if run.supply.is_random() {
            useless += count;
        }
    }
    Err(Limit::Attempts(PATIENCE as u64).into())
}

/// The image at a prime, if there is one.
type Found<P> = Option<Image<<P as Problem>::Shape>>;

/// A problem on its way to the answer.
struct Run<'a, P: Problem> {
    problem: &'a P,
    bound: Option<Integer>,
    control: &'a Control,
    supply: Supply<'a>,
    jobs: Jobs<'a, u64, Found<P>>,
    /// The images of the luckiest shape so far.
    best: Option<Images<P::Shape>>,
    /// The primes of those that come from workers.
    unaudited: Vec<u64>,
    /// The number of images at which they are audited, even with no answer.
    next_audit: usize,
}

impl<P: Problem> Run<'_, P> {
    fn kept(&self) -> &[u64] {
        self.best.as_ref().map_or(&[], Images::primes)
    }

    /// The primes that are still needed to pass the bound, if there is one.
    fn missing(&self) -> Option<usize> {
        let known = self.best.as_ref().map_or(0.0, Images::bits);
        let bits = self.bound.as_ref()?.bits() as f64 - known;
        Some((bits / f64::from(self.problem.family().bits())) as usize + 1)
    }

    fn batch_size(&self) -> usize {
        let kept = self.kept().len();
        // By hand, one tries to finish after each prime.
        if self.control.prefers_textbook() {
            return 1;
        }
        let size = match self.missing() {
            Some(missing) => missing,
            None if kept == 0 => 1,
            None if self.problem.cost() < PARALLEL_WORK => kept / 2 + 1,
            None => (kept / 8 + 1).next_multiple_of(parallel::threads()),
        };
        size.min(LARGEST_BATCH)
    }

    /// The further primes that an audit needs.
    fn spare(&self) -> usize {
        audit::SPARE_BITS.div_ceil(self.problem.family().bits()) as usize
    }

    /// Takes in the images at up to so many primes, and tells whether any was kept.
    fn add_images(&mut self, count: usize) -> Result<bool> {
        let mut batch = self.supply.take(count, self.control);
        let prime_bits = self.problem.prime_bits();
        for prime in Vec::from_iter(batch.extract_if(.., |prime| prime.ilog2() >= prime_bits)) {
            self.drop_prime(prime, Dropped::TooLarge);
        }
        let images = self.images_at(&batch)?;
        let mut is_any_kept = false;
        for (prime, done) in batch.into_iter().zip(images) {
            let image = if done.origin == Origin::Here {
                done.output
            } else if self.fits(prime, &done) {
                self.unaudited.push(prime);
                done.output
            } else {
                self.jobs.confirmed(&prime, done)?
            };
            is_any_kept |= self.keep(prime, image);
        }
        Ok(is_any_kept)
    }

    fn images_at(&mut self, batch: &[u64]) -> Result<Vec<Done<Found<P>>>> {
        let control = self.control;
        let done = AtomicUsize::new(self.kept().len());
        let total = self.missing().map(|missing| self.kept().len() + missing);
        let tick =
            || control.report(Progress::Primes { done: done.fetch_add(1, Relaxed) + 1, total });
        let most_ahead = match self.missing() {
            Some(missing) => (missing + self.spare()).saturating_sub(batch.len()),
            None => usize::MAX,
        };
        self.jobs.map_ahead(batch, &mut || self.supply.foresee(most_ahead, control), &tick)
    }

    /// Whether an image has the form of those that are kept.
    fn fits(&self, prime: u64, done: &Done<Found<P>>) -> bool {
        let (Some(best), Some(Image { shape, residues })) = (&self.best, &done.output) else {
            return false;
        };
        *shape == best.shape
            && residues.len() == best.width()
            && residues.iter().all(|&r| r < prime)
    }

    fn drop_prime(&mut self, prime: u64, reason: Dropped) {
        self.supply.count_drop();
        self.control.step(|| Step::PrimeDropped { prime: prime.into(), reason });
    }

    fn keep(&mut self, prime: u64, image: Found<P>) -> bool {
        let Some(image) = image else {
            self.drop_prime(prime, Dropped::DividesLeading);
            return false;
        };
        self.keep_if_lucky(prime, image)
    }

    fn keep_if_lucky(&mut self, prime: u64, image: Image<P::Shape>) -> bool {
        if self.control.is_observed() {
            self.show_image(prime, &image.residues);
        }
        if self.best.as_ref().is_some_and(|best| image.shape > best.shape) {
            self.drop_prime(prime, Dropped::Unlucky);
            return false;
        }
        if let Some(unlucky) = self.best.take_if(|best| image.shape < best.shape) {
            for &prime in unlucky.primes() {
                self.drop_prime(prime, Dropped::Unlucky);
            }
            self.unaudited.clear();
        }
        match &mut self.best {
            Some(best) => best.push(prime, image.residues),
            None => self.best = Some(Images::new(prime, image)),
        }
        true
    }

    /// The answer, if the images give one and those from workers are right.
    fn audited_answer(&mut self) -> Result<Option<P::Answer>> {
        let answer = self.conclude()?;
        if self.unaudited.is_empty() {
            return Ok(answer);
        }
        if answer.is_some() {
            let are_right = self.audit_to_the_end()?;
            return Ok(answer.filter(|_| are_right));
        }
        // One wrong image would keep the values from ever settling.
        if self.kept().len() >= self.next_audit {
            self.next_audit = 2 * self.kept().len();
            self.audit()?;
        }
        Ok(None)
    }

    /// Adds images until an audit can tell, and returns whether all were right.
    fn audit_to_the_end(&mut self) -> Result<bool> {
        let primes = self.kept().to_vec();
        let count = self.spare().max(primes.len() / 8).min(LARGEST_BATCH);
        let mut added = 0;
        // Few images are repeated as quickly, and some problems have no fractions to show.
        while self.unaudited.len() > self.spare() && added <= primes.len() {
            let more = if added == 0 { self.spare() } else { count };
            self.add_images(more)?;
            added += more;
            if !self.kept().starts_with(&primes) {
                return Ok(false);
            }
            if let Some(are_right) = self.audit()? {
                return Ok(are_right);
            }
        }
        self.repeat(self.unaudited.clone())
    }

    /// Replaces the wrong images, and returns whether all were right. `None` if it cannot tell yet.
    fn audit(&mut self) -> Result<Option<bool>> {
        let Some(images) = &self.best else { return Ok(None) };
        let Some(mut suspects) = audit::suspects(images, self.problem.seed()) else {
            return Ok(None);
        };
        if suspects.is_empty() {
            self.unaudited.clear();
            return Ok(Some(true));
        }
        suspects.retain(|prime| self.unaudited.contains(prime));
        // If the suspects are innocent, the fault lies with the others.
        Ok(Some(self.repeat(suspects)? && self.repeat(self.unaudited.clone())?))
    }

    /// Replaces some images from workers by its own, and tells whether all were right.
    fn repeat(&mut self, primes: Vec<u64>) -> Result<bool> {
        let mut are_right = true;
        for (&prime, own) in primes.iter().zip(self.jobs.repeat(&primes)?) {
            let Some(place) = self.unaudited.iter().position(|&p| p == prime) else {
                // A luckier image has turned up meanwhile.
                return Ok(false);
            };
            self.unaudited.swap_remove(place);
            let best = self.best.as_mut().expect("the prime is kept");
            let claimed = best.remove(prime);
            if !own.as_ref().is_some_and(|own| own.shape == best.shape && own.residues == claimed) {
                self.jobs.report_wrong_result();
                are_right = false;
            }
            self.keep(prime, own);
        }
        Ok(are_right)
    }

    fn conclude(&self) -> Result<Option<P::Answer>> {
        let Some(images) = &self.best else { return Ok(None) };
        if self.control.is_observed() {
            self.show_combination(images);
        }
        // The estimate spares building a tree that is plainly too small.
        let falls_short = |bound: &Integer| {
            images.bits() + 2.0 < bound.bits() as f64 || images.modulus() <= bound
        };
        if self.bound.as_ref().is_some_and(falls_short) {
            return Ok(None);
        }
        let answer = self.problem.conclude(images, self.control)?;
        if answer.is_none() {
            self.control.limits().check_bits(images.bits())?;
        }
        Ok(answer)
    }

    fn show_image(&self, prime: u64, residues: &[u64]) {
        if let Some(image) = self.problem.show(residues.iter().map(|&r| r.into()).collect()) {
            self.control.step(|| Step::Image { prime: prime.into(), image });
            self.problem.explain(&PrimeField::of_prime(prime), residues, self.control);
        }
    }

    fn show_combination(&self, images: &Images<P::Shape>) {
        let Some(lifted) = self.problem.show(images.integers()) else { return };
        let residues = (0..images.width()).map(|i| images.residue(i)).collect();
        let residues = self.problem.show(residues).unwrap_or(lifted.clone());
        let modulus = images.modulus().clone();
        self.control.step(|| Step::Combination { modulus, residues, lifted });
    }
}

/// Whether a candidate that was rebuilt from `images` also has the right images at fresh primes,
/// which are other ones at each call. `residues` reduces it, unless a denominator vanishes.
pub fn confirm<P: Problem>(
    problem: &P,
    images: &Images<P::Shape>,
    residues: impl Fn(&PrimeField) -> Option<Vec<u64>>,
    control: &Control,
) -> Result<bool> {
    let bits = problem.family().bits();
    let last = images.primes()[images.primes().len() - 1];
    let fresh = problem.seed().derived(last).primes(bits).filter(|p| !images.primes().contains(p));
    let mut needed = CONFIRMING_BITS.div_ceil(bits);
    for field in fresh.take(PATIENCE).map(PrimeField::of_prime) {
        let Some(expected) = residues(&field) else { continue };
        let Some(image) = problem.image(&field, &control.quiet())? else { continue };
        if image.shape > images.shape {
            continue;
        }
        if image.shape < images.shape || image.residues != expected {
            return Ok(false);
        }
        needed -= 1;
        if needed == 0 {
            return Ok(true);
        }
    }
    Err(Limit::Attempts(PATIENCE as u64).into())
}
