//! Learning, lifting and checking, for every field that has images.
//!
//! A route is recorded at one place, which is a prime and a value for each generator of the field.
//! An unlucky place shows when the replays depart from the record, or when whole runs at two fresh
//! places disagree with the result; then everything starts again, with other places for every
//! purpose. That is strong evidence but no proof. All places are drawn from the hash of the request.

use alg_poly::Poly;
use alg_rings::jobs::Jobs;
use alg_rings::seed::Seed;
use alg_rings::{Control, Error, Field, Limit, PrimeField, Result, parallel};

use super::checks::WholeRuns;
use super::program::{self, EXACT_ENTRIES, Program};
use crate::basis::Basis;
use crate::monomial_ideal::leading_monomials;
use crate::request::{Request, Wanted};

/// Attempts with images, after which the work is done in the field itself.
const ATTEMPTS: u64 = 8;
/// Places that are tried for one that suits.
const PLACES: usize = 256;

/// A homomorphism from part of a field to a prime field.
pub(super) struct Place {
    pub(super) field: PrimeField,
    /// The values of the parameters, if there are any.
    pub(super) point: Vec<u64>,
}

impl Place {
    pub(super) fn of_prime(field: PrimeField) -> Self {
        Place { field, point: Vec::new() }
    }
}

/// The ways between a field and its images.
pub(super) trait Lifting<K: Field>: Sync {
    /// Whether little work is quick in the field itself.
    const SWELLS_SLOWLY: bool = true;

    /// Random places.
    fn places(&self, seed: Seed) -> impl Iterator<Item = Place>;
    /// The place of a prime that a user names, if that says all about it.
    fn named_place(&self, _prime: u64) -> Option<Place> {
        None
    }

    /// The images of some elements, unless one has a pole.
    fn reduce(&self, place: &Place, elements: &[K::Element]) -> Option<Vec<u64>>;
    /// The answer of a program, or `None` if that proves unlucky.
    fn lift(
        &self,
        request: &Request<K>,
        program: &Program,
        seed: Seed,
        control: &Control,
    ) -> Result<Option<Vec<Poly<K>>>>;
}

enum Attempt<K: Field> {
    Checked(Vec<Poly<K>>),
    /// It is cheaper to work in the field.
    Small,
    Unlucky,
}

/// The answer, or `None` if it is better found in the field itself.
pub(super) fn basis<K: Field, L: Lifting<K>>(
    lifting: &L,
    request: &Request<K>,
    control: &Control,
) -> Result<Option<Basis<K>>> {
    let source = Seed::of(request.polynomials[0].ring(), request.polynomials.iter());
    let seed = source.joined(Seed::of(&request.target, []));
    for number in 0..ATTEMPTS {
        // Only the first attempt learns at a prime that the control names.
        let named = if number == 0 { control.primes() } else { &[] };
        let attempt = Trial { lifting, request, seed: seed.derived(number), named, control };
        let outcome =
            if request.wanted == Wanted::Leads { attempt.leads() } else { attempt.members() };
        match outcome {
            Ok(Attempt::Checked(polynomials)) => return Ok(Some(Basis::probable(polynomials))),
            // The field itself may take a degree that is too high for interpolation.
            Ok(Attempt::Small) | Err(Error::Limit(Limit::Degree(_))) => break,
            Ok(Attempt::Unlucky) | Err(Error::Limit(Limit::Attempts(_))) => {}
            Err(error) => return Err(error),
        }
    }
    Ok(None)
}

/// The images of some polynomials at a place, unless one has a pole.
fn reduce_all<K: Field>(
    lifting: &impl Lifting<K>,
    place: &Place,
    polynomials: &[Poly<K>],
) -> Option<Vec<Poly<PrimeField>>> {
    let Some(first) = polynomials.first() else { return Some(Vec::new()) };
    let ring = first.ring().over(place.field);
    let image =
        |f: &Poly<K>| Some(f.with_coefficients(&ring, lifting.reduce(place, f.coefficients())?));
    polynomials.iter().map(image).collect()
}

/// The first of some places at which no term vanishes, and the images there.
pub(super) fn faithful_images<K: Field>(
    lifting: &impl Lifting<K>,
    places: impl Iterator<Item = Place>,
    polynomials: &[Poly<K>],
) -> Result<(Place, Vec<Poly<PrimeField>>)> {
    for place in places.take(PLACES) {
        if let Some(images) = reduce_all(lifting, &place, polynomials)
            && images.iter().zip(polynomials).all(|(image, f)| image.term_count() == f.term_count())
        {
            return Ok((place, images));
        }
    }
    Err(Limit::Attempts(PLACES as u64).into())
}

/// What a seed is derived for.
#[derive(Clone, Copy)]
enum Purpose {
    Learning,
    Lifting,
    FirstCheck,
    SecondCheck,
}

struct Trial<'a, K: Field, L> {
    lifting: &'a L,
    request: &'a Request<'a, K>,
    seed: Seed,
    named: &'a [u64],
    control: &'a Control,
}

impl<K: Field, L: Lifting<K>> Trial<'_, K, L> {
    fn seed(&self, purpose: Purpose) -> Seed {
        self.seed.derived(purpose as u64)
    }

    fn learn(&self) -> Result<Program> {
        let named = self.named.iter().filter_map(|&prime| self.lifting.named_place(prime));
        let places = named.chain(self.lifting.places(self.seed(Purpose::Learning)));
        let (_, images) = faithful_images(self.lifting, places, &self.request.polynomials)?;
        Program::learn(self.request.about(images), self.control)
    }

    /// A fresh place, and the request there.
    fn fresh(&self, purpose: Purpose) -> Result<(Place, Request<'static, PrimeField>)> {
        let places = self.lifting.places(self.seed(purpose));
        let (place, images) = faithful_images(self.lifting, places, &self.request.polynomials)?;
        Ok((place, self.request.about(images)))
    }

    fn whole_run(&self, purpose: Purpose) -> Result<Vec<Poly<PrimeField>>> {
        program::answer(self.fresh(purpose)?.1, self.seed(purpose), self.control)
    }

    fn members(&self) -> Result<Attempt<K>> {
        let Trial { lifting, request, control, .. } = *self;
        let program = self.learn()?;
        if program.is_small && L::SWELLS_SLOWLY {
            return Ok(Attempt::Small);
        }
        let mut places = Vec::new();
        let mut runs = WholeRuns { requests: Vec::new(), replay_cost: program.cost() };
        for purpose in [Purpose::FirstCheck, Purpose::SecondCheck] {
            let (place, request) = self.fresh(purpose)?;
            places.push(place);
            runs.requests.push((request, self.seed(purpose)));
        }
        let mut checks = Jobs::new(&runs, control);
        checks.start(&[0, 1])?;

        let lifted = lifting.lift(request, &program, self.seed(Purpose::Lifting), control)?;
        let Some(lifted) = lifted else { return Ok(Attempt::Unlucky) };
        drop(program);

        let images = parallel::map(true, &places, |place| reduce_all(lifting, place, &lifted));
        for (number, (run, image)) in checks.map(&[0, 1])?.into_iter().zip(images).enumerate() {
            if image.as_ref() != Some(&run.output) && image != Some(checks.confirmed(&number, run)?)
            {
                return Ok(Attempt::Unlucky);
            }
        }
        Ok(Attempt::Checked(lifted))
    }

    /// The leading monomials on which two places agree. Nothing is lifted.
    fn leads(&self) -> Result<Attempt<K>> {
        let first = self.whole_run(Purpose::FirstCheck)?;
        let may_be_small = first.iter().map(Poly::term_count).sum::<usize>() < EXACT_ENTRIES;
        let second = if may_be_small && L::SWELLS_SLOWLY {
            let program = self.learn()?;
            if program.is_small {
                return Ok(Attempt::Small);
            }
            program.model
        } else {
            self.whole_run(Purpose::SecondCheck)?
        };
        let leads = leading_monomials(&first);
        if leads != leading_monomials(&second) {
            return Ok(Attempt::Unlucky);
        }
        let ring = &self.request.target;
        let monomial = |lead: &Vec<u64>| ring.assemble(lead, vec![ring.base().one()]);
        Ok(Attempt::Checked(leads.iter().map(monomial).collect()))
    }
}
