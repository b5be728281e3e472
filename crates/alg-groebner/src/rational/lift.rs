//! From a trace to the basis over Q: it is replayed at more and more primes, and each member is
//! reconstructed, and its images freed, as soon as they suffice. The primes grow by an eighth in
//! each round.

use alg_poly::{Poly, PolyRing};
use alg_rings::crt::CrtTree;
use alg_rings::{Control, Integer, PrimeField, Progress, QQ, Rationals, Result, Ring, parallel};

use super::primes::Primes;
use super::replay::{LANES, Lanes, Replay, replay};
use crate::cleared::Cleared;
use crate::f4::Trace;

/// A round adds one batch of primes for every so many that there are.
const BATCHES_PER_NEW_ONE: usize = 8;

/// The basis with the terms of `model`, or `None` if the trace proves unlucky.
pub(super) fn lift(
    inputs: &Cleared,
    trace: Trace,
    model: Vec<Poly<PrimeField>>,
    primes: &mut Primes,
    control: &Control,
) -> Result<Option<Vec<Poly<Rationals>>>> {
    let mut images = Images::default();
    let ring = model[0].ring().over(QQ);
    let mut basis = Reconstruction { ring, model, members: Vec::new(), guess: Integer::ONE };
    loop {
        let fields = images.next_fields(primes)?;
        let (batches, _) = fields.as_chunks::<LANES>();
        let replay_at = |fields| replay(&trace, fields, side_by_side(inputs, fields), control);
        let replays = parallel::try_map(true, batches, replay_at)?;
        for (fields, replay) in batches.iter().zip(replays) {
            let Some(replay) = replay else { return Ok(None) };
            images.add(fields, replay);
        }
        control.report(Progress::Primes { done: images.primes.len(), total: None });
        if images.primes.is_empty() {
            return Ok(None);
        }

        let tree = CrtTree::new(&images.primes)?;
        basis.extend(&images, &tree, control)?;
        if basis.is_complete() {
            return Ok(Some(basis.members));
        }
        images.forget_first(basis.members.len());
        // A fraction within the limit needs a modulus of twice its bits.
        control.limits().check_bits(tree.modulus().log2() / 2.0)?;
    }
}

/// The coefficients of the generators, with one of the primes in each lane.
fn side_by_side(inputs: &Cleared, fields: &[PrimeField; LANES]) -> Vec<Vec<Lanes>> {
    let images = fields.map(|field| inputs.coefficients(&field).expect("it keeps every term"));
    let mut generators = Vec::new();
    for (i, first_image) in images[0].iter().enumerate() {
        let mut coefficients = vec![Lanes::default(); first_image.len()];
        for (lane, image) in images.iter().enumerate() {
            for (c, &residue) in coefficients.iter_mut().zip(&image[i]) {
                c.as_flattened_mut()[lane] = residue as u32;
            }
        }
        generators.push(coefficients);
    }
    generators
}

/// Where the images at one prime lie.
#[derive(Clone, Copy)]
struct Place {
    batch: usize,
    lane: usize,
}

/// The basis modulo all primes so far.
#[derive(Default)]
struct Images {
    /// The primes at which the replay was sound, and the place of each.
    primes: Vec<u64>,
    places: Vec<Place>,
    /// For each batch, the coefficients of each member.
    batches: Vec<Vec<Vec<Lanes>>>,
}

impl Images {
    /// The primes of the next round: equally many batches for each thread.
    fn next_fields(&self, primes: &mut Primes) -> Result<Vec<PrimeField>> {
        let wanted = self.batches.len() / BATCHES_PER_NEW_ONE + 1;
        let batch_count = wanted.next_multiple_of(parallel::threads());
        (0..batch_count * LANES).map(|_| primes.take()).collect()
    }

    fn add(&mut self, fields: &[PrimeField; LANES], replay: Replay) {
        for (lane, field) in fields.iter().enumerate() {
            if replay.is_sound[lane] {
                self.primes.push(field.prime());
                self.places.push(Place { batch: self.batches.len(), lane });
            }
        }
        self.batches.push(replay.basis);
    }

    /// A coefficient of a member, modulo the prime at this position.
    #[inline]
    fn residue(&self, prime: usize, member: usize, term: usize) -> u64 {
        let Place { batch, lane } = self.places[prime];
        self.batches[batch][member][term].as_flattened()[lane].into()
    }

    /// Frees the images of the first members.
    fn forget_first(&mut self, count: usize) {
        for batch in &mut self.batches {
            batch[..count].fill(Vec::new());
        }
    }
}

/// The first members of the basis over Q.
struct Reconstruction {
    ring: PolyRing<Rationals>,
    /// The basis at the prime of the trace, for its monomials.
    model: Vec<Poly<PrimeField>>,
    members: Vec<Poly<Rationals>>,
    /// The largest denominator of the last member. Members come in runs that share most of it.
    guess: Integer,
}

impl Reconstruction {
    fn is_complete(&self) -> bool {
        self.members.len() == self.model.len()
    }

    /// Adds members until one needs more primes. The first is tried alone, since it often does.
    fn extend(&mut self, images: &Images, tree: &CrtTree, control: &Control) -> Result<()> {
        let mut count = 1;
        while !self.is_complete() {
            control.check()?;
            let start = self.members.len();
            let end = self.model.len().min(start + count);
            let attempts = parallel::map(true, start..end, |i| self.member(i, images, tree));
            self.members.extend(attempts.into_iter().map_while(|member| member));
            if let Some(last) = self.members[start..].last() {
                self.guess = largest_denominator(last).clone();
            }
            if self.members.len() < end {
                break;
            }
            count = 2 * parallel::threads() - 1;
        }
        Ok(())
    }

    /// Member i, if the images suffice for it.
    fn member(&self, i: usize, images: &Images, tree: &CrtTree) -> Option<Poly<Rationals>> {
        // The leading 1 would only show the guess, so it is left out.
        let tail_length = self.model[i].term_count() - 1;
        let tail_residue = |prime: usize, k: usize| images.residue(prime, i, k + 1);
        let mut fractions = tree.fractions(tail_length, tail_residue, &self.guess);
        if fractions.is_none() && !self.guess.is_one() {
            fractions = tree.fractions(tail_length, tail_residue, &Integer::ONE);
        }
        let (numerators, denominator) = fractions?;
        let coefficients = [QQ.one()].into_iter().chain(QQ.over(numerators, &denominator));
        Some(self.model[i].with_coefficients(&self.ring, coefficients.collect()))
    }
}

fn largest_denominator(f: &Poly<Rationals>) -> &Integer {
    f.coefficients().iter().map(|c| c.denominator()).max().expect("a member is not zero")
}
