//! Rational functions from their values modulo primes.
//!
//! Modulo the first prime, lines through random points give the exponents of each variable
//! (Thiele 1909) and the factors in one variable, which are divided out. The rest is graded by
//! total degree (Cuyt and Lee 2011) and found one variable at a time (Zippel 1979), where each
//! coefficient is a race between the monomials that it may have and its recurrence (Ben-Or and
//! Tiwari 1988). Later primes know the monomials.
//!
//! With T terms in n variables, the first prime takes about T probes if the function is dense and
//! at most about 2nT otherwise. A later one takes from T to nT. All functions share the probes.

mod column;
mod image;
mod jobs;
mod lift;
mod line;
mod probes;
mod scan;
mod stage;
#[cfg(test)]
mod tests;
mod thiele;

use alg_poly::{Poly, PolyRing};
use alg_rings::multimodular::Family;
use alg_rings::parallel::PARALLEL_WORK;
use alg_rings::seed::Seed;
use alg_rings::wire;
use alg_rings::{
    Control, Error, Fraction, Integers, Limit, PrimeField, Progress, Result, Ring, ZZ,
};

use self::image::{Image, Plan};
pub use self::jobs::{Evaluator, Portable, own_kind, portable_kind};
use self::jobs::{Form, OWN, OWN_COST, Probing};
use self::lift::Residues;
use self::probes::{Prober, Tally, unless_unlucky};

/// Unlucky primes or points that are put up with.
const SETBACKS: u64 = 12;
/// After so many failures in a row to find the same monomials again, those are given up.
const MISSES: u64 = 2;
/// A black box that needs more primes is taken to be no function over Q.
const MOST_PRIMES: usize = 1 << 12;
/// A smaller field has too few points that are not special.
const LEAST_PRIME: u64 = 1 << 15;
const DEFAULT_MAX_DEGREE: u64 = 10_000;

/// A list of rational functions that can only be evaluated, modulo primes of a word.
///
/// A probe returns the values at a point, or `None` if it fails there, as at a pole. An error ends
/// the reconstruction. Probes run on several threads, and their points do not depend on how many.
/// The checkpoint of a [`Control`] keeps their values, and its engine runs them if the black box has
/// a [description](Self::with_description).
///
/// ```
/// use alg_linalg::BlackBox;
/// use alg_poly::PolyRing;
/// use alg_rings::{Control, Ring, ZZ};
///
/// let black_box = BlackBox::new(|field, point| {
///     let sum = field.add(&point[0], &point[1]);
///     Ok(field.divide(&point[0], &field.mul(&sum, &3)).map(|value| vec![value]))
/// });
/// let found = black_box.reconstruct(&PolyRing::new(ZZ, ["s", "t"])?, &Control::default())?;
/// assert_eq!(found.functions[0].numerator().to_string(), "s");
/// assert_eq!(found.functions[0].denominator().to_string(), "3*s + 3*t");
/// assert!(!found.proven);
/// # Ok::<(), alg_rings::Error>(())
/// ```
pub struct BlackBox<'a> {
    prepare: Box<dyn Fn(PrimeField) -> Result<Evaluator<'a>> + 'a>,
    form: Form<'a>,
    seed: u64,
    max_degree: u64,
    max_probes: u64,
}

/// The functions of a [`BlackBox`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reconstructed<R: Ring> {
    /// In lowest terms. The leading coefficient of a denominator is positive, or 1 in a field.
    pub functions: Vec<Fraction<Poly<R>>>,
    /// The calls of the black box, with those that failed or only checked.
    pub probes: u64,
    /// The primes whose images were combined.
    pub primes: usize,
    /// Always false, since no finite number of values proves a function. The functions agree with
    /// the black box at further random points, and over Q at a further prime.
    pub proven: bool,
}

impl<'a> BlackBox<'a> {
    /// The functions whose values `probe` gives, in a field and at a point.
    pub fn new(
        probe: impl Fn(&PrimeField, &[u64]) -> Result<Option<Vec<u64>>> + Send + Sync + 'a,
    ) -> Self {
        let probe = std::sync::Arc::new(probe);
        Self::prepared(move |field| {
            let probe = probe.clone();
            Ok(move |point: &[u64]| probe(&field, point))
        })
    }

    /// The same with work that is done once for each field: `prepare` returns the probe for it.
    /// The probe for a prime that does not suit should fail at every point.
    pub fn prepared<P>(prepare: impl Fn(PrimeField) -> Result<P> + 'a) -> Self
    where
        P: Fn(&[u64]) -> Result<Option<Vec<u64>>> + Sync + 'a,
    {
        let boxed = move |field| Ok(Box::new(prepare(field)?) as Evaluator<'a>);
        let form = Form { name: OWN, cost: OWN_COST, data: Box::new(|| Ok(None)) };
        BlackBox {
            prepare: Box::new(boxed),
            form,
            seed: 0,
            max_degree: DEFAULT_MAX_DEGREE,
            max_probes: u64::MAX,
        }
    }

    /// One that any worker can run.
    #[doc(hidden)]
    pub fn of<P: Portable>(portable: &'a P, control: &'a Control) -> Self {
        // The probes of a round share threads even if they are cheap.
        let cost = portable.cost().max(PARALLEL_WORK / 2);
        let form =
            Form { name: P::NAME, cost, data: Box::new(|| wire::encode(portable).map(Some)) };
        BlackBox { form, ..Self::prepared(|field| portable.prepare(field, control)) }
    }

    /// Lets an engine run the probes. `alg::jobs::Worker::with_black_box` gets the description, and
    /// must make the same black box from it.
    pub fn with_description(mut self, description: Vec<u8>) -> Self {
        self.form.data = Box::new(move || Ok(Some(description.clone())));
        self
    }

    /// Fails with [`Limit::Search`] beyond so many probes.
    pub(crate) fn with_max_probes(self, max_probes: u64) -> Self {
        BlackBox { max_probes, ..self }
    }

    /// Draws other primes and points. A hash of the problem makes a good seed.
    pub fn with_seed(self, seed: u64) -> Self {
        BlackBox { seed, ..self }
    }

    /// Gives up beyond this total degree, in place of 10000, as it must if the values are those
    /// of no rational function.
    pub fn with_max_degree(self, max_degree: u64) -> Self {
        BlackBox { max_degree, ..self }
    }

    /// The functions over Q, as quotients of polynomials of `ring`. The primes have 62 bits.
    pub fn reconstruct(
        &self,
        ring: &PolyRing<Integers>,
        control: &Control,
    ) -> Result<Reconstructed<Integers>> {
        control.run(|| Run::new(self, ring.variable_count(), control).over_q(ring))
    }

    /// The functions over the field of `ring`, whose prime must exceed 2^15. It should also exceed
    /// the square of the number of terms, or every attempt may be unlucky.
    pub fn reconstruct_modulo(
        &self,
        ring: &PolyRing<PrimeField>,
        control: &Control,
    ) -> Result<Reconstructed<PrimeField>> {
        if ring.base().prime() < LEAST_PRIME {
            let message = format!("{} has too few points for a reconstruction", ring.base());
            return Err(Error::unsupported(message));
        }
        control.run(|| Run::new(self, ring.variable_count(), control).modulo(ring))
    }
}

/// One reconstruction.
struct Run<'a, 'b> {
    black_box: &'a BlackBox<'b>,
    control: &'a Control,
    seed: Seed,
    tally: Tally,
}

impl<'a, 'b> Run<'a, 'b> {
    fn new(black_box: &'a BlackBox<'b>, variables: usize, control: &'a Control) -> Self {
        let seed = Seed::of(&ZZ, []).derived(black_box.seed);
        let tally = Tally::new(variables, black_box.max_degree, black_box.max_probes);
        Run { black_box, control, seed, tally }
    }

    fn prober(&self, field: PrimeField, seed: Seed) -> Result<Prober<'_>> {
        let evaluator = (self.black_box.prepare)(field)?;
        let variables = self.tally.variables;
        let probing = Probing { form: &self.black_box.form, field, variables, evaluator };
        Ok(Prober::new(probing, &self.tally, seed.random(), self.control))
    }

    fn finish<R: Ring>(
        &self,
        functions: Vec<Fraction<Poly<R>>>,
        primes: usize,
    ) -> Reconstructed<R> {
        Reconstructed { functions, probes: self.tally.probes(), primes, proven: false }
    }

    fn modulo(&self, ring: &PolyRing<PrimeField>) -> Result<Reconstructed<PrimeField>> {
        for attempt in 0..SETBACKS {
            let prober = self.prober(*ring.base(), self.seed.derived(attempt))?;
            if let Some((plan, image)) = unless_unlucky(Plan::discover(prober))? {
                return Ok(self.finish(lift::expand(ring, &plan, image), 1));
            }
        }
        Err(Limit::Attempts(SETBACKS).into())
    }

    fn over_q(&self, ring: &PolyRing<Integers>) -> Result<Reconstructed<Integers>> {
        let mut known: Option<(Plan, Residues)> = None;
        let mut setbacks = 0;
        let mut misses = 0;
        for prime in self.seed.primes(Family::Word.bits()).take(MOST_PRIMES) {
            let Some((plan, residues)) = self.add_prime(prime, &mut known)? else {
                setbacks += 1;
                misses += 1;
                if setbacks == SETBACKS {
                    return Err(Limit::Attempts(SETBACKS).into());
                }
                if misses == MISSES {
                    known = None;
                }
                continue;
            };
            misses = 0;
            self.control.report(Progress::Primes { done: residues.prime_count(), total: None });
            let Some(lifted) = residues.lift(self.control)? else { continue };
            let functions = lift::expand(ring, plan, lifted);
            if self.confirms(&functions, prime)? {
                return Ok(self.finish(functions, residues.prime_count()));
            }
        }
        Err(Limit::Attempts(MOST_PRIMES as u64).into())
    }

    /// Adds an image to what is known, and returns all that, unless the prime is unlucky.
    fn add_prime<'k>(
        &self,
        prime: u64,
        known: &'k mut Option<(Plan, Residues)>,
    ) -> Result<Option<&'k (Plan, Residues)>> {
        let prober = self.prober(PrimeField::of_prime(prime), self.seed.derived(prime))?;
        let image: Option<Image> = match known {
            Some((plan, _)) => unless_unlucky(plan.replay(prober))?,
            None => unless_unlucky(Plan::discover(prober))?.map(|(plan, image)| {
                *known = Some((plan, Residues::default()));
                image
            }),
        };
        let (Some(image), Some(known)) = (image, known) else { return Ok(None) };
        known.1.push(prime, image);
        Ok(Some(known))
    }

    /// Whether the black box agrees at a prime and at points that are drawn from the candidate.
    fn confirms(&self, functions: &[Fraction<Poly<Integers>>], last_prime: u64) -> Result<bool> {
        let sides = functions.iter().flat_map(|f| [f.numerator(), f.denominator()]);
        let seed = Seed::of(&ZZ, sides.flat_map(Poly::coefficients));
        let seed = seed.joined(self.seed).derived(last_prime);
        for prime in seed.primes(Family::Word.bits()).take(SETBACKS as usize) {
            let field = PrimeField::of_prime(prime);
            let value = |f: &Poly<Integers>, point: &[u64]| {
                f.map(&field, |c| field.from_integer(c)).evaluate(point)
            };
            let expected = |i: usize, point: &[u64]| {
                let point = &point[..self.tally.variables];
                let f = &functions[i];
                Ok([value(f.numerator(), point)?, value(f.denominator(), point)?])
            };
            let verdict = self.prober(field, seed.derived(prime))?.agrees(&expected);
            if let Some(agrees) = unless_unlucky(verdict)? {
                return Ok(agrees);
            }
        }
        Err(Limit::Attempts(SETBACKS).into())
    }
}
