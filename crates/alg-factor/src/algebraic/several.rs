//! Factoring in several variables. One image is factored over the field, and its factors are lifted
//! modulo one prime ideal of degree 1 after another, so that all lifting is in words. The lattice of
//! the product of the ideals gives the coefficients, and multiplying out proves them.

use alg_gcd::Gcd;
use alg_gcd::multivariate::retries::RETRIES;
use alg_poly::Poly;
use alg_rings::crt::CrtTree;
use alg_rings::jobs::{Function, Jobs, Kind};
use alg_rings::multimodular::Image;
use alg_rings::seed::Seed;
use alg_rings::wire::{self, Lent};
use alg_rings::{AbsoluteField, Control, Limit, Result, Ring};
use borsh::{BorshDeserialize, BorshSerialize};

use super::ideals::{PrimeIdeal, PrimeIdeals};
use super::integral::KPoly;
use super::lattice::IdealLattice;
use super::sizes::{Sizes, log_of_sum};
use crate::multivariate::proof::proved;
use crate::multivariate::shear::Shear;
use crate::multivariate::skeleton::{Skeleton, Start};

/// So many ideals in a row are not useless by chance.
const PATIENCE: usize = 16;
/// A batch adds one ideal for every so many that are in hand (an estimate).
const BATCH_DIVISOR: usize = 3;
/// The word operations of a lift, for each term (an estimate).
const TERM_COST: usize = 256;
/// Precision beyond the bounds, for what the lattice loses.
const SPARE_BITS: f64 = 64.0;

type Factors = Vec<Poly<AbsoluteField>>;

/// The irreducible factors of an integral square-free polynomial with no monomial factor.
/// `univariate` finds those of an image.
pub(super) fn factor(
    f: &Poly<AbsoluteField>,
    univariate: fn(&KPoly, &Control) -> Result<Vec<KPoly>>,
    control: &Control,
) -> Result<Factors> {
    let field = f.base();
    let seed = Seed::of(f.ring(), [f]);
    let mut random = seed.random();
    let shear = Shear::find(f, &mut random, control)?;
    let sheared = shear.apply(f);
    let mut ideals = PrimeIdeals::for_combining(field);
    for attempt in 0..RETRIES {
        let start = Start::draw(f, shear.main, attempt, seed, &mut random);
        let point: Vec<_> = start.point.iter().map(|c| field.from_integer(c)).collect();
        let image = shear.image(&sheared, &point, control)?;
        if field.is_zero(&image.coefficient(0))
            || !image.gcd_cofactors(&image.derivative(), control)?.gcd.is_constant()
        {
            continue;
        }
        let anchors = univariate(&image, control)?;
        if anchors.len() == 1 {
            return Ok(vec![f.clone()]);
        }
        let lifting = Lifting {
            f: f.into(),
            shear: (&shear).into(),
            sheared: (&sheared).into(),
            start,
            anchors,
        };
        if let Some(factors) = lifting.run(&mut ideals, control)? {
            return Ok(factors);
        }
    }
    Err(Limit::Attempts(RETRIES).into())
}

/// The lifts of the factors of one image.
#[derive(BorshSerialize, BorshDeserialize)]
struct Lifting<'a> {
    f: Lent<'a, Poly<AbsoluteField>>,
    shear: Lent<'a, Shear>,
    sheared: Lent<'a, Poly<AbsoluteField>>,
    start: Start,
    anchors: Vec<KPoly>,
}

impl Lifting<'_> {
    /// The factors of f, or `None` if the point was bad.
    fn run(&self, ideals: &mut PrimeIdeals, control: &Control) -> Result<Option<Factors>> {
        let field = self.f.base();
        let most_precision = self.most_precision();
        let mut best: Option<Lifts> = None;
        let mut jobs = Jobs::new(self, control);
        let mut used = 0;
        let mut useless = 0;
        while useless < PATIENCE {
            let size = best.as_ref().map_or(1, Lifts::batch_size);
            let batch: Result<Vec<_>> =
                (used..used + size).map(|i| ideals.get(i, control)).collect();
            used += size;
            useless += 1;
            let batch = batch?;
            for (&ideal, done) in batch.iter().zip(jobs.map(&batch)?) {
                // Wrong residues fail the proof, but a wrong skeleton could end the search.
                let fits = best
                    .as_ref()
                    .zip(done.output.as_ref())
                    .is_some_and(|(best, image)| best.takes(image));
                let image = if fits { done.output } else { jobs.confirmed(&ideal, done)? };
                let Some(image) = image else { continue };
                let Some(skeleton) = image.shape else { return Ok(None) };
                if skeleton.factor_count == 1 {
                    return Ok(Some(vec![self.f.clone()]));
                }
                if best.as_ref().is_some_and(|best| skeleton > best.skeleton) {
                    continue;
                }
                best.take_if(|best| skeleton < best.skeleton);
                let lifts = best.get_or_insert_with(|| Lifts::new(field, skeleton));
                lifts.images.push((ideal, image.residues));
                useless = 0;
            }
            let Some(lifts) = best.as_mut().filter(|_| useless == 0) else { continue };
            if let Some(lifts) = lifts.recover(&self.f, control)?
                && let Some(factors) = self.prove(&lifts, control)?
            {
                return Ok(Some(factors));
            }
            if lifts.lattice.precision() > most_precision {
                break;
            }
        }
        Ok(None)
    }

    /// Coefficients that have not come out at this precision rest on a wrong guess.
    fn most_precision(&self) -> f64 {
        let field = self.f.base();
        let sizes = Sizes::new(field);
        let degrees = self.f.degrees().iter().sum::<u64>() as f64;
        let bound = log_of_sum(&sizes.of_all(self.f.coefficients())) + degrees;
        bound + sizes.largest_coordinate() + field.degree() as f64 + SPARE_BITS
    }

    fn lift(
        &self,
        ideal: PrimeIdeal,
        control: &Control,
    ) -> Result<Option<Image<Option<Skeleton>>>> {
        let residues = ideal.reduce(self.sheared.coefficients())?;
        if residues.contains(&0) {
            return Ok(None);
        }
        let reduced = self.sheared.with_coefficients(&self.f.ring().over(ideal.residues), residues);
        let anchors: Result<_> =
            self.anchors.iter().map(|g| ideal.reduce(g.coefficients())).collect();
        self.start.lift(&reduced, anchors?, control)
    }

    /// The factors that the lifts stand for, if they multiply to f. They are not made monic first,
    /// which would lengthen their coefficients.
    fn prove(&self, lifts: &Factors, control: &Control) -> Result<Option<Factors>> {
        let field = self.f.base();
        let factors: Vec<_> = lifts.iter().map(|lift| self.shear.undo(lift)).collect();
        if factors.iter().any(Poly::is_constant) {
            return Ok(None);
        }
        let leading = field.product(factors.iter().map(|g| g.coefficients()[0].clone()).collect());
        let unit = field.mul(&leading, &field.inverse(&self.f.coefficients()[0])?);
        proved(&self.f.scale(&unit), factors, control)
    }
}

const NAME: &str = "algebraic-factors";

impl Function for Lifting<'_> {
    type Input = PrimeIdeal;
    type Output = Option<Image<Option<Skeleton>>>;

    fn name(&self) -> String {
        NAME.to_owned()
    }

    fn problem(&self) -> Result<Option<Vec<u8>>> {
        wire::encode(self).map(Some)
    }

    fn cost(&self) -> usize {
        self.f.term_count() * TERM_COST
    }

    fn apply(&self, &ideal: &PrimeIdeal, control: &Control) -> Result<Self::Output> {
        self.lift(ideal, control)
    }
}

/// Its problems, for workers.
pub(crate) fn kinds() -> Vec<Kind<'static>> {
    vec![Kind::of::<Lifting>(NAME)]
}

/// The lifts of one skeleton, modulo several ideals.
struct Lifts {
    skeleton: Skeleton,
    images: Vec<(PrimeIdeal, Vec<u64>)>,
    /// That of the first `reduced` ideals.
    lattice: IdealLattice,
    reduced: usize,
}

impl Lifts {
    fn new(field: &AbsoluteField, skeleton: Skeleton) -> Self {
        Lifts { skeleton, images: Vec::new(), lattice: IdealLattice::new(field), reduced: 0 }
    }

    fn takes(&self, image: &Image<Option<Skeleton>>) -> bool {
        image.shape.as_ref() == Some(&self.skeleton)
            && image.residues.len() == self.images[0].1.len()
    }

    fn batch_size(&self) -> usize {
        1 + self.images.len() / BATCH_DIVISOR
    }

    /// The lifts over the field, if the ideals seem to be enough. `f` gives their ring.
    fn recover(&mut self, f: &Poly<AbsoluteField>, control: &Control) -> Result<Option<Factors>> {
        let primes: Vec<_> = self.images.iter().map(|(ideal, _)| ideal.residues.prime()).collect();
        let roots: Vec<_> = self.images.iter().map(|(ideal, _)| ideal.root).collect();
        let tree = CrtTree::new(&primes)?;
        control.limits().check_bits(tree.modulus().log2())?;
        self.lattice.refine(&tree.combine(&roots)?, &primes[self.reduced..], control)?;
        self.reduced = primes.len();
        let residue = |i: usize| {
            let residues: Vec<_> = self.images.iter().map(|(_, residues)| residues[i]).collect();
            tree.combine(&residues).expect("each prime has a residue")
        };
        let coefficients = self.lattice.recover(self.images[0].1.len(), &residue)?;
        Ok(coefficients.map(|coefficients| self.skeleton.polynomials(f.ring(), coefficients)))
    }
}
