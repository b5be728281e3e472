//! From images at batches of primes to lists of fractions. The primes grow by an eighth in each
//! round, and each list is reconstructed, and its images freed, as soon as they suffice.

use alg_rings::crt::CrtTree;
use alg_rings::{
    Control, Domain, GcdDomain, Integer, Limit, Limits, PrimeField, Progress, Result, ZZ, parallel,
};

use super::replay::{Batch, Fields, LANES, Lanes};

/// A round adds one batch of primes for every so many that there are.
const BATCHES_PER_NEW_ONE: usize = 8;

/// The lists modulo some primes, or `None` if the way to them proves unlucky.
pub(super) type Source<'a> = &'a (dyn Fn(&Fields) -> Result<Option<Batch>> + Sync);

/// Fractions over their least common denominator.
pub struct CommonFractions {
    /// The numerators.
    pub numerators: Vec<Integer>,
    /// It is positive.
    pub denominator: Integer,
}

/// What `finish` makes of each of so many lists, given its number. `None` if the source is unlucky.
pub(super) fn lift<T: Send>(
    count: usize,
    source: Source,
    finish: &(dyn Fn(usize, CommonFractions) -> T + Sync),
    primes: &mut dyn Iterator<Item = u64>,
    control: &Control,
) -> Result<Option<Vec<T>>> {
    let mut images = Images::default();
    let mut lifted = Vec::new();
    // Lists come in runs that share most of their denominator.
    let mut guess = Integer::ONE;
    while lifted.len() < count {
        let Some(tree) = images.grow(source, primes, control)? else { return Ok(None) };
        // The first is tried alone, since it often needs more primes.
        let mut tried = 1;
        while lifted.len() < count {
            control.check()?;
            let lists = lifted.len()..count.min(lifted.len() + tried);
            let end = lists.end;
            let attempt = |i| {
                let fractions = images.reduced_fractions(i, &tree, &guess)?;
                Some((fractions.denominator.clone(), finish(i, fractions)))
            };
            for (denominator, item) in
                parallel::map(true, lists, attempt).into_iter().map_while(|x| x)
            {
                guess = denominator;
                lifted.push(item);
            }
            if lifted.len() < end {
                break;
            }
            tried = 2 * parallel::threads() - 1;
        }
        images.forget_first(lifted.len());
    }
    Ok(Some(lifted))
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
    primes: Vec<u64>,
    places: Vec<Place>,
    batches: Vec<Vec<Vec<Lanes>>>,
}

impl Images {
    /// Adds a round, with equally many batches for each thread, and gives the tree of all primes.
    pub(super) fn grow(
        &mut self,
        source: Source,
        primes: &mut dyn Iterator<Item = u64>,
        control: &Control,
    ) -> Result<Option<CrtTree>> {
        let wanted = self.batches.len() / BATCHES_PER_NEW_ONE + 1;
        let count = wanted.next_multiple_of(parallel::threads()) * LANES;
        let fields = Vec::from_iter(primes.take(count).map(PrimeField::of_prime));
        if fields.len() < count {
            // The primes of a seed end at about the default limit on the bits of a number.
            return Err(Limit::IntegerBits(Limits::default().integer_bits).into());
        }
        let (batches, _) = fields.as_chunks::<LANES>();
        for (fields, batch) in batches.iter().zip(parallel::try_map(true, batches, source)?) {
            match batch {
                Some(batch) if batch.is_sound.contains(&true) => self.add(fields, batch),
                _ => return Ok(None),
            }
        }
        control.report(Progress::Primes { done: self.primes.len(), total: None });
        let tree = CrtTree::new(&self.primes)?;
        // A fraction within the limit needs a modulus of twice its bits.
        control.limits().check_bits(tree.modulus().log2() / 2.0)?;
        Ok(Some(tree))
    }

    fn add(&mut self, fields: &Fields, batch: Batch) {
        for (lane, field) in fields.iter().enumerate() {
            if batch.is_sound[lane] {
                self.primes.push(field.prime());
                self.places.push(Place { batch: self.batches.len(), lane });
            }
        }
        self.batches.push(batch.lists);
    }

    /// A list as numerators over a multiple of `guess`, if the images suffice for that.
    pub(super) fn fractions(
        &self,
        list: usize,
        tree: &CrtTree,
        guess: &Integer,
    ) -> Option<(Vec<Integer>, Integer)> {
        let residue = |prime: usize, i: usize| {
            let Place { batch, lane } = self.places[prime];
            self.batches[batch][list][i].as_flattened()[lane].into()
        };
        tree.fractions(self.batches[0][list].len(), residue, guess)
    }

    fn reduced_fractions(
        &self,
        list: usize,
        tree: &CrtTree,
        guess: &Integer,
    ) -> Option<CommonFractions> {
        let mut fractions = self.fractions(list, tree, guess);
        if fractions.is_none() && !guess.is_one() {
            fractions = self.fractions(list, tree, &Integer::ONE);
        }
        let (mut numerators, mut denominator) = fractions?;
        // The last values are the likeliest to need all of the denominator.
        let content = ZZ.gcd_all([&denominator].into_iter().chain(numerators.iter().rev()));
        if !content.is_one() {
            for n in numerators.iter_mut().chain([&mut denominator]) {
                *n = ZZ.divide_exact(n, &content);
            }
        }
        Some(CommonFractions { numerators, denominator })
    }

    /// Frees the images of the first lists.
    fn forget_first(&mut self, count: usize) {
        for batch in &mut self.batches {
            batch[..count].fill(Vec::new());
        }
    }
}
