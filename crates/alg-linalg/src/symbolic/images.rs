//! The images of an interpolation modulo word primes, as jobs.
//!
//! A job is a whole prime, unless the primes are few and long. Then it is a slab of the grid, and
//! the image is checked at random points, since a wrong value from a worker would still interpolate.

use alg_rings::jobs::{Function, Jobs, Kind, Origin, Role, Served};
use alg_rings::multimodular::{self, Family, Image, Images, Imaging, Problem};
use alg_rings::seed::Seed;
use alg_rings::wire::{self, Lent};
use alg_rings::{Control, Integer, PrimeField, Residues, Result};
use borsh::BorshSerialize;

use super::formula::{Formula, Named};
use super::grid::Bounds;
use super::interpolation::Interpolation;

/// The nanoseconds from which an image over Z is cut into slabs.
const LONG_IMAGE: f64 = 1e9;
/// The nanoseconds of a slab, which repay setting up the axes. Checkpoints depend on it.
const SLAB_TIME: f64 = 5e7;
/// A wrong image passes its check with a chance below 2 to minus this.
const CHECKED_BITS: f64 = 40.0;

const PRIMES: &str = "images";
const SLABS: &str = "values";

/// A formula on a grid.
#[derive(BorshSerialize)]
pub(super) struct Sampled<'a> {
    formula: Lent<'a, dyn Formula + 'a>,
    interpolation: Lent<'a, Interpolation<'a>>,
    /// Those of the terms of the inputs.
    coefficients: Vec<Integer>,
}

impl<'a> Sampled<'a> {
    pub(super) fn new(
        formula: &'a dyn Formula,
        interpolation: &'a Interpolation,
        coefficients: Vec<Integer>,
    ) -> Self {
        Sampled { formula: formula.into(), interpolation: interpolation.into(), coefficients }
    }

    /// The coefficients on the grid over Z. Twice their size is below the bound.
    pub(super) fn over_integers(self, bound: Integer, control: &Control) -> Result<Vec<Integer>> {
        multimodular::solve(&SmallPrimes { sampled: self, bound }, control)
    }

    /// The same in a field that has enough points, by slabs if the control has a use for them.
    pub(super) fn modulo(&self, field: &PrimeField, control: &Control) -> Result<Vec<u64>> {
        let coefficients = field.reduce_all(&self.coefficients);
        if control.has_site()
            && let Some(slabs) = Slabs::new(self.into(), Some(field.prime()))
            && let Some(image) = slabs.image(field, &coefficients, control)?
        {
            return Ok(image);
        }
        self.interpolation.image(&*self.formula, field, &coefficients, control)
    }
}

#[derive(BorshSerialize)]
struct SmallPrimes<'a> {
    sampled: Sampled<'a>,
    /// No image depends on it.
    #[borsh(skip)]
    bound: Integer,
}

impl Problem for SmallPrimes<'_> {
    const NAME: &'static str = PRIMES;
    type Shape = ();
    type Answer = Vec<Integer>;

    fn name(&self) -> String {
        format!("{}-{PRIMES}", self.sampled.formula.name())
    }

    fn role(&self) -> Role {
        let primes = self.bound.bits() / u64::from(self.family().bits());
        let has_more_slabs = |slabs: Slabs| slabs.count() as u64 > primes.max(1);
        if self.sampled.interpolation.scheme.cost >= LONG_IMAGE
            && Slabs::new((&self.sampled).into(), None).is_some_and(has_more_slabs)
        {
            return Role::Whole;
        }
        Role::Image
    }

    fn family(&self) -> Family {
        self.sampled.formula.family()
    }

    fn cost(&self) -> usize {
        self.sampled.interpolation.scheme.cost as usize
    }

    fn seed(&self) -> Seed {
        self.sampled.interpolation.seed
    }

    fn bound(&self) -> Option<Integer> {
        Some(self.bound.clone())
    }

    fn image(&self, field: &PrimeField, control: &Control) -> Result<Option<Image<()>>> {
        if field.prime() < self.sampled.interpolation.scheme.field_size().max(3) {
            return Ok(None);
        }
        Ok(Some(Image { shape: (), residues: self.sampled.modulo(field, control)? }))
    }

    fn conclude(&self, images: &Images<()>, _: &Control) -> Result<Option<Vec<Integer>>> {
        Ok(Some(images.integers()))
    }
}

/// The grid, cut between its runs.
struct Slabs<'a> {
    sampled: Lent<'a, Sampled<'a>>,
    /// Each has records of its own. A worker serves all.
    prime: Option<u64>,
    runs: usize,
    runs_per_slab: usize,
}

impl<'a> Slabs<'a> {
    fn new(sampled: Lent<'a, Sampled<'a>>, prime: Option<u64>) -> Option<Self> {
        let runs = sampled.interpolation.run_count()?;
        let count = (sampled.interpolation.scheme.cost / SLAB_TIME) as usize + 1;
        Some(Slabs { sampled, prime, runs, runs_per_slab: runs.div_ceil(count) })
    }

    fn count(&self) -> usize {
        self.runs.div_ceil(self.runs_per_slab)
    }

    /// `None` if the field is too small for a check.
    fn image(
        &self,
        field: &PrimeField,
        coefficients: &[u64],
        control: &Control,
    ) -> Result<Option<Vec<u64>>> {
        let Sampled { formula, interpolation, .. } = &*self.sampled;
        let Bounds { each, total } = &interpolation.scheme.plan.bounds;
        let degree = each.iter().sum::<usize>().min(*total).max(1);
        let bits_of_a_point = (field.prime() as f64 / degree as f64).log2();
        if bits_of_a_point < 1.0 {
            return Ok(None);
        }
        let starts = (0..self.runs).step_by(self.runs_per_slab);
        let slabs = Vec::from_iter(starts.map(|run| (field.prime(), run)));
        let mut jobs = Jobs::new(self, control);
        let found = jobs.map(&slabs)?;
        let mut is_doubted = found.iter().any(|done| done.origin == Origin::Worker);
        let axes = interpolation.axes(field)?;
        let values = found.into_iter().flat_map(|done| done.output).collect();
        let image = interpolation.interpolate(values, &axes);

        let random = &mut interpolation.seed.derived(field.prime()).random();
        let mut bits = 0.0;
        while is_doubted {
            if !interpolation.agrees(&**formula, field, [coefficients, &image], random, control)? {
                jobs.report_wrong_result();
                return Ok(Some(interpolation.interpolate(jobs.repeat(&slabs)?.concat(), &axes)));
            }
            bits += bits_of_a_point;
            is_doubted = bits < CHECKED_BITS;
        }
        Ok(Some(image))
    }
}

impl Function for Slabs<'_> {
    /// A prime, and the first run.
    type Input = (u64, usize);
    type Output = Vec<u64>;

    fn name(&self) -> String {
        format!("{}-{SLABS}", self.sampled.formula.name())
    }

    fn problem(&self) -> Result<Option<Vec<u8>>> {
        wire::encode(&self.sampled).map(Some)
    }

    fn cost(&self) -> usize {
        self.sampled.interpolation.scheme.cost as usize / self.count()
    }

    fn identity(&self) -> Result<Option<Seed>> {
        Ok(Some(Seed::of_bytes(&wire::encode(&(&self.sampled, self.prime))?)))
    }

    fn apply(&self, &(prime, first): &(u64, usize), control: &Control) -> Result<Vec<u64>> {
        let Sampled { formula, interpolation, coefficients } = &*self.sampled;
        let field = &PrimeField::of_prime(prime);
        let coefficients = field.reduce_all(coefficients);
        let runs = first..first + self.runs_per_slab;
        interpolation.evaluate(
            &**formula,
            field,
            &coefficients,
            &interpolation.axes(field)?,
            runs,
            control,
        )
    }
}

fn read<F: Formula + Named + 'static>(data: &[u8]) -> Result<Sampled<'static>> {
    let (formula, interpolation, coefficients): (F, _, _) = wire::decode(data)?;
    Ok(Sampled { formula: Lent::Owned(Box::new(formula)), interpolation, coefficients })
}

/// What a worker needs to serve a formula.
pub fn formula_kinds<F: Formula + Named + 'static>() -> Vec<Kind<'static>> {
    kinds_of(F::NAME, read::<F>)
}

fn kinds_of(name: &str, read: fn(&[u8]) -> Result<Sampled<'static>>) -> Vec<Kind<'static>> {
    let primes = move |data: &[u8]| -> Result<Box<dyn Served>> {
        let problem = SmallPrimes { sampled: read(data)?, bound: Integer::ZERO };
        Ok(Box::new(Imaging(Lent::Owned(Box::new(problem)))))
    };
    let slabs = move |data: &[u8]| -> Result<Box<dyn Served>> {
        Ok(Box::new(Slabs::new(Lent::Owned(Box::new(read(data)?)), None).expect("it was cut")))
    };
    vec![
        Kind { name: format!("{name}-{PRIMES}"), load: Box::new(primes) },
        Kind { name: format!("{name}-{SLABS}"), load: Box::new(slabs) },
    ]
}
