//! Some lists modulo batches of primes, each batch a job. The primes grow by an eighth in each round.

use std::collections::VecDeque;

use alg_rings::crt::CrtTree;
use alg_rings::jobs::{Done, Function, Jobs, Kind};
use alg_rings::seed::Seed;
use alg_rings::wire::{self, Wire};
use alg_rings::{
    Control, Domain, GcdDomain, Integer, Limit, Limits, PrimeField, Progress, Result, ZZ, parallel,
};
use borsh::{BorshDeserialize, BorshSerialize};

use super::replay::{Batch, Fields, LANES, Lanes};

/// A round adds one batch of primes for every so many that there are.
const BATCHES_PER_NEW_ONE: usize = 8;

/// The way to some lists modulo any primes.
pub(super) trait Source: Sync + Wire {
    /// See [`Function::name`].
    const NAME: &'static str;

    /// About how many word operations a prime takes.
    fn cost(&self) -> usize;
    /// The lists, or `None` if the way to them proves unlucky.
    fn batch(&self, fields: &Fields, control: &Control) -> Result<Option<Batch>>;

    /// See [`Function::identity`].
    fn identity(&self) -> Result<Option<Seed>> {
        Ok(None)
    }
}

/// A source as the function of jobs.
#[derive(BorshDeserialize)]
pub(super) struct Batches<S>(pub(super) S);

impl<S: Source> Function for Batches<S> {
    type Input = Fields;
    type Output = Option<Batch>;

    fn name(&self) -> String {
        S::NAME.to_owned()
    }

    fn problem(&self) -> Result<Option<Vec<u8>>> {
        wire::encode(&self.0).map(Some)
    }

    fn cost(&self) -> usize {
        self.0.cost().saturating_mul(LANES)
    }

    fn apply(&self, fields: &Fields, control: &Control) -> Result<Option<Batch>> {
        self.0.batch(fields, control)
    }

    fn identity(&self) -> Result<Option<Seed>> {
        self.0.identity()
    }
}

/// What a worker needs to serve a source.
pub(super) fn kind<S: Source + Send + 'static>() -> Kind<'static> {
    Kind::of::<Batches<S>>(S::NAME)
}

/// Fractions over a common denominator.
#[derive(BorshSerialize, BorshDeserialize)]
pub struct CommonFractions {
    /// The numerators.
    pub numerators: Vec<Integer>,
    /// It is positive.
    pub denominator: Integer,
}

impl CommonFractions {
    /// So many values from their images, if those suffice. `guess` is likely to share much with the
    /// denominator.
    pub(super) fn recover(
        tree: &CrtTree,
        count: usize,
        residue: impl Fn(usize, usize) -> u64,
        guess: &Integer,
    ) -> Option<Self> {
        let mut found = tree.fractions(count, &residue, guess);
        if found.is_none() && !guess.is_one() {
            found = tree.fractions(count, &residue, &Integer::ONE);
        }
        found.map(|(numerators, denominator)| CommonFractions { numerators, denominator })
    }

    /// The same over their least common denominator.
    pub(super) fn reduced(mut self) -> Self {
        let CommonFractions { numerators, denominator } = &mut self;
        // The last values are the likeliest to need all of the denominator.
        let content = ZZ.gcd_all([&*denominator].into_iter().chain(numerators.iter().rev()));
        if !content.is_one() {
            for n in numerators.iter_mut().chain([denominator]) {
                *n = ZZ.divide_exact(n, &content);
            }
        }
        self
    }
}

/// Where the images at one prime lie.
#[derive(Clone, Copy)]
struct Place {
    batch: usize,
    lane: usize,
}

/// Some lists modulo all primes so far.
#[derive(Default)]
pub(super) struct Images {
    /// The primes at which the source was sound, and the place of each.
    pub(super) primes: Vec<u64>,
    places: Vec<Place>,
    /// The length of each list.
    pub(super) lengths: Vec<usize>,
    batches: Vec<Vec<Vec<Lanes>>>,
}

fn lengths(batch: &Batch) -> impl Iterator<Item = usize> {
    batch.lists.iter().map(Vec::len)
}

impl Images {
    fn add(&mut self, fields: &Fields, batch: Batch) {
        for (lane, field) in fields.iter().enumerate() {
            if batch.is_sound[lane] {
                self.primes.push(field.prime());
                self.places.push(Place { batch: self.batches.len(), lane });
            }
        }
        if self.batches.is_empty() {
            self.lengths = lengths(&batch).collect();
        }
        self.batches.push(batch.lists);
    }

    /// Whether a batch has the form of the others.
    fn takes(&self, batch: &Batch) -> bool {
        !self.batches.is_empty()
            && batch.is_sound.contains(&true)
            && lengths(batch).eq(self.lengths.iter().copied())
    }

    /// A value of a list, modulo the prime of some number.
    #[inline]
    pub(super) fn residue(&self, list: usize, prime: usize, value: usize) -> u32 {
        let Place { batch, lane } = self.places[prime];
        self.batches[batch][list][value].as_flattened()[lane]
    }

    /// Frees the images of the first lists.
    pub(super) fn forget_first(&mut self, count: usize) {
        for batch in &mut self.batches {
            batch[..count].fill(Vec::new());
        }
    }
}

/// The images of a source, round after round.
pub(super) struct Rounds<'a> {
    pub(super) images: Images,
    jobs: Jobs<'a, Fields, Option<Batch>>,
    primes: Box<dyn Iterator<Item = u64>>,
    /// The batches that workers have begun on, and that come next.
    foreseen: VecDeque<Fields>,
    control: &'a Control,
}

fn next_batch(primes: &mut dyn Iterator<Item = u64>) -> Option<Fields> {
    Vec::from_iter(primes.take(LANES).map(PrimeField::of_prime)).try_into().ok()
}

impl<'a> Rounds<'a> {
    pub(super) fn new<S: Source>(
        source: &'a Batches<S>,
        primes: impl Iterator<Item = u64> + 'static,
        control: &'a Control,
    ) -> Self {
        let jobs = Jobs::new(source, control);
        let primes = Box::new(primes);
        Rounds { images: Images::default(), jobs, primes, foreseen: VecDeque::new(), control }
    }

    /// Whether workers compute the images.
    pub(super) fn is_remote(&self) -> bool {
        self.jobs.is_remote()
    }

    /// Adds a round, and gives the tree of all primes. `None` if the source is unlucky.
    pub(super) fn grow(&mut self) -> Result<Option<CrtTree>> {
        let round = self.next_round()?;
        let ahead = &mut || {
            let fields = next_batch(&mut self.primes)?;
            self.foreseen.push_back(fields);
            Some(fields)
        };
        for (fields, done) in round.iter().zip(self.jobs.map_ahead(&round, ahead, &|| ())?) {
            match self.trusted(fields, done)? {
                Some(batch) if batch.is_sound.contains(&true) => self.images.add(fields, batch),
                _ => return Ok(None),
            }
        }
        self.control.report(Progress::Primes { done: self.images.primes.len(), total: None });
        let tree = CrtTree::new(&self.images.primes)?;
        // A fraction within the limit needs a modulus of twice its bits.
        self.control.limits().check_bits(tree.modulus().log2() / 2.0)?;
        Ok(Some(tree))
    }

    /// It has equally many batches for each thread.
    fn next_round(&mut self) -> Result<Vec<Fields>> {
        let wanted = self.images.batches.len() / BATCHES_PER_NEW_ONE + 1;
        let batches = (0..wanted.next_multiple_of(parallel::threads()))
            .map(|_| self.foreseen.pop_front().or_else(|| next_batch(&mut self.primes)));
        // The primes of a seed end at about the default limit on the bits of a number.
        let exhausted = Limit::IntegerBits(Limits::default().integer_bits);
        Ok(batches.collect::<Option<_>>().ok_or(exhausted)?)
    }

    /// Reconstruction copes with wrong residues, but a worker may not call the source unlucky.
    fn trusted(&mut self, fields: &Fields, done: Done<Option<Batch>>) -> Result<Option<Batch>> {
        if done.output.as_ref().is_some_and(|batch| self.images.takes(batch)) {
            return Ok(done.output);
        }
        self.jobs.confirmed(fields, done)
    }
}
