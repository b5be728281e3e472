//! Calls of the black box modulo one prime: as jobs, counted, checked, and repeated elsewhere
//! on the same line when they fail.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use alg_poly::dense;
use alg_rings::jobs::Jobs;
use alg_rings::wire::Lent;
use alg_rings::{Control, Error, Limit, PrimeField, Random, Result, Ring, parallel};

use super::jobs::{DEGREE_BITS, Probe, Probing};

/// A line is given up after so many rounds of probes that leave it short of values.
const ROUNDS: usize = 64;
/// A check looks at so many bits of values, beyond those that a degree can explain.
const CHECKED_BITS: u32 = 48;
/// So many values of factors are worth threads: each takes an inversion (an estimate).
const PARALLEL_FACTORS: usize = 256;

/// What belongs to the numerator, and what to the denominator.
pub(super) type Sides<T> = [T; 2];
pub(super) const NUMERATOR: usize = 0;
pub(super) const DENOMINATOR: usize = 1;

/// Why an attempt ends early.
pub(super) enum Setback {
    /// Other points or another prime may do.
    Unlucky,
    Failed(Error),
}

impl From<Error> for Setback {
    fn from(error: Error) -> Self {
        Setback::Failed(error)
    }
}

pub(super) type Attempt<T> = Result<T, Setback>;

pub(super) fn unless_unlucky<T>(attempt: Attempt<T>) -> Result<Option<T>> {
    match attempt {
        Ok(value) => Ok(Some(value)),
        Err(Setback::Unlucky) => Ok(None),
        Err(Setback::Failed(error)) => Err(error),
    }
}

/// What the probes modulo all primes share.
pub(super) struct Tally {
    pub(super) variables: usize,
    pub(super) max_degree: u64,
    max_probes: u64,
    probes: AtomicU64,
    /// The number of functions, once a probe has succeeded.
    functions: OnceLock<usize>,
}

impl Tally {
    pub(super) fn new(variables: usize, max_degree: u64, max_probes: u64) -> Self {
        Tally {
            variables,
            max_degree,
            max_probes,
            probes: AtomicU64::new(0),
            functions: OnceLock::new(),
        }
    }

    fn count(&self, probes: usize) -> Result<()> {
        if self.probes.fetch_add(probes as u64, Relaxed) + probes as u64 > self.max_probes {
            return Err(Limit::Search(self.max_probes).into());
        }
        Ok(())
    }

    pub(super) fn probes(&self) -> u64 {
        self.probes.load(Relaxed)
    }
}

/// The points origin + z direction.
pub(super) struct Line {
    pub(super) origin: Vec<u64>,
    pub(super) direction: Vec<u64>,
}

impl Line {
    fn at(&self, field: &PrimeField, z: u64) -> Vec<u64> {
        let mut point = self.origin.clone();
        field.add_scaled(&mut point, &self.direction, &z);
        point
    }
}

/// The values of all functions at the point z of a line.
pub(super) struct Sample {
    pub(super) z: u64,
    pub(super) values: Vec<u64>,
}

/// A monic factor in one variable of one side of a function.
#[derive(Clone)]
pub(super) struct Factor {
    pub(super) function: usize,
    pub(super) side: usize,
    pub(super) variable: usize,
    pub(super) coefficients: Vec<u64>,
}

/// The numerator and the denominator of a function at a point.
type Expected<'a> = &'a dyn Fn(usize, &[u64]) -> Result<Sides<u64>>;

/// What a probe is for.
#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Finding,
    /// It is made here and now, so that no worker or record vouches for itself.
    Checking,
}

pub(super) struct Prober<'a> {
    pub(super) field: PrimeField,
    pub(super) tally: &'a Tally,
    pub(super) control: &'a Control,
    /// These are taken out of all values.
    pub(super) factors: Vec<Factor>,
    jobs: Jobs<'a, Probe, Option<Vec<u64>>>,
    random: Random,
    /// The places on lines come from an arithmetic progression, so that they differ.
    z: u64,
    step: u64,
}

impl<'a> Prober<'a> {
    pub(super) fn new(
        probing: Probing<'a>,
        tally: &'a Tally,
        mut random: Random,
        control: &'a Control,
    ) -> Self {
        let field = probing.field;
        let jobs = Jobs::of(Lent::Owned(Box::new(probing)), control);
        let z = random.below(field.prime());
        let step = 1 + random.below(field.prime() - 1);
        Prober { field, tally, control, factors: Vec::new(), jobs, random, z, step }
    }

    /// The coordinates of a point. Constants are functions of one variable that they do not see.
    pub(super) fn dimension(&self) -> usize {
        self.tally.variables.max(1)
    }

    /// A point with no coordinate zero.
    pub(super) fn random_point(&mut self) -> Vec<u64> {
        (0..self.dimension()).map(|_| 1 + self.random.below(self.field.prime() - 1)).collect()
    }

    pub(super) fn random_line(&mut self) -> Line {
        Line { origin: self.random_point(), direction: self.random_point() }
    }

    /// So many samples on each line.
    pub(super) fn sample(&mut self, lines: &[Line], count: usize) -> Attempt<Vec<Vec<Sample>>> {
        self.sample_for(Purpose::Finding, lines, count)
    }

    fn sample_for(
        &mut self,
        purpose: Purpose,
        lines: &[Line],
        count: usize,
    ) -> Attempt<Vec<Vec<Sample>>> {
        let mut samples: Vec<Vec<Sample>> = lines.iter().map(|_| Vec::new()).collect();
        for _ in 0..ROUNDS {
            let mut places = Vec::new();
            for (i, found) in samples.iter().enumerate() {
                for _ in found.len()..count {
                    self.z = self.field.add(&self.z, &self.step);
                    places.push((i, self.z));
                }
            }
            if places.is_empty() {
                return Ok(samples);
            }
            let points = Vec::from_iter(places.iter().map(|&(i, z)| lines[i].at(&self.field, z)));
            let results = self.probe(purpose, &points)?;
            for ((i, z), values) in places.into_iter().zip(results) {
                samples[i].extend(values.map(|values| Sample { z, values }));
            }
        }
        Err(Setback::Unlucky)
    }

    pub(super) fn sample_one(&mut self, line: &Line, count: usize) -> Attempt<Vec<Sample>> {
        Ok(self.sample(std::slice::from_ref(line), count)?.swap_remove(0))
    }

    /// The values at each point, without the known factors.
    fn probe(&mut self, purpose: Purpose, points: &[Vec<u64>]) -> Result<Vec<Option<Vec<u64>>>> {
        self.tally.count(points.len())?;
        let probe = |point: &Vec<u64>| (self.field.prime(), point[..self.tally.variables].to_vec());
        let probes = Vec::from_iter(points.iter().map(probe));
        let results = match purpose {
            Purpose::Finding => {
                self.jobs.map(&probes)?.into_iter().map(|done| done.output).collect()
            }
            Purpose::Checking => self.jobs.repeat(&probes)?,
        };
        for values in results.iter().flatten() {
            self.validate(values)?;
        }
        let Prober { field, factors, .. } = self;
        if factors.is_empty() {
            return Ok(results);
        }
        let pays = points.len() * factors.len() >= PARALLEL_FACTORS;
        Ok(parallel::map(pays, points.iter().zip(results), |(point, values)| {
            without_factors(field, factors, point, values?)
        }))
    }

    fn validate(&self, values: &[u64]) -> Result<()> {
        let count = values.len();
        let expected = *self.tally.functions.get_or_init(|| count);
        if count != expected {
            let message = format!("one probe gave {expected} values, and another {count}");
            return Err(Error::invalid(message));
        }
        match values.iter().find(|value| !self.field.contains(value)) {
            Some(value) => {
                Err(Error::invalid(format!("a probe gave {value}, which is not in {}", self.field)))
            }
            None => Ok(()),
        }
    }

    /// Whether the functions are as expected at a few random points.
    pub(super) fn agrees(&mut self, expected: Expected) -> Attempt<bool> {
        let field = self.field;
        for _ in 0..CHECKED_BITS.div_ceil(field.prime().ilog2() - DEGREE_BITS) {
            let line = self.random_line();
            let Sample { z, values } = self
                .sample_for(Purpose::Checking, std::slice::from_ref(&line), 1)?
                .swap_remove(0)
                .swap_remove(0);
            let point = line.at(&field, z);
            for (i, value) in values.iter().enumerate() {
                let [numerator, denominator] = expected(i, &point)?;
                if denominator == 0 || field.mul(value, &denominator) != numerator {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}

/// `None` if a factor of a numerator vanishes.
fn without_factors(
    field: &PrimeField,
    factors: &[Factor],
    point: &[u64],
    mut values: Vec<u64>,
) -> Option<Vec<u64>> {
    for Factor { function, side, variable, coefficients } in factors {
        let mut factor = dense::evaluate(field, coefficients, &point[*variable]);
        if *side == NUMERATOR {
            factor = field.inverse(&factor).ok()?;
        }
        values[*function] = field.mul(&values[*function], &factor);
    }
    Some(values)
}
