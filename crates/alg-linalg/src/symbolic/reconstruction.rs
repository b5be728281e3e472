//! A system solved modulo primes at random points, as a [`BlackBox`], and then checked exactly.
//!
//! Its cost follows the size of the solution in lowest terms, which may be far below that of the
//! determinant, as in the reduction of Feynman integrals. That size is not known beforehand, so each
//! step is a new attempt with more probes.

use alg_poly::{Poly, PolyRing};
use alg_rings::{Control, Error, Integer, Limit, PrimeField, Residues, Result, Ring};
use borsh::{BorshDeserialize, BorshSerialize};

use super::cramer::Cramer;
use super::formula::{OnEveryGround, Shape};
use super::ground::Ground;
use super::plan::Support;
use super::race::{Contender, Forecast};
use super::sampling::Table;
use crate::blocked::Factored;
use crate::{BlackBox, Evaluator, Matrix, Portable};

/// The probes of the first attempt, for each variable.
const FIRST_PROBES: u64 = 100;
/// Each attempt has so many times the probes of the last.
const GROWTH: u64 = 4;
/// It wins by far or not at all, so its time counts so many times over.
const CAUTION: f64 = 16.0;
/// Nanoseconds for a term of an entry, and for the value of an unknown, in one probe.
const PROBE_TIMES: [f64; 2] = [20.0, 300.0];

/// A multiple of the outputs of [`Cramer`], by a rational function.
pub(super) struct Reconstruction<'a, G: Ground> {
    system: &'a Matrix<PolyRing<G>>,
    /// Turns numerators and denominators, in turn, into a common denominator and its numerators.
    common_denominator: &'a dyn OnEveryGround,
    probe_time: f64,
    probes: u64,
    forecast: Forecast,
}

impl<'a, G: Ground> Reconstruction<'a, G> {
    /// For (A | B), where A is regular.
    pub(super) fn new(
        system: &'a Matrix<PolyRing<G>>,
        common_denominator: &'a dyn OnEveryGround,
    ) -> Self {
        let order = system.row_count();
        let formula = Cramer { order, right_sides: system.column_count() - order };
        let terms: usize = system.entries().iter().map(Poly::term_count).sum();
        let probe_time = formula.cost()
            + PROBE_TIMES[0] * terms as f64
            + PROBE_TIMES[1] * formula.outputs() as f64;
        let probes = FIRST_PROBES * system.ring().variable_count() as u64;
        let forecast = Forecast { spent: 0.0, remaining: CAUTION * probe_time * probes as f64 };
        Reconstruction { system, common_denominator, probe_time, probes, forecast }
    }

    /// Fails with [`Limit::Search`] when the probes are used up.
    fn attempt(&self, control: &Control) -> Result<Vec<Poly<G>>> {
        let Reconstruction { system, probes, .. } = *self;
        let ring = system.ring();
        let variables = Vec::from_iter((1..ring.variable_count()).chain([0]));
        let coefficients = system.entries().iter().flat_map(Poly::coefficients);
        let solver = Solver {
            order: system.row_count(),
            width: system.column_count(),
            table: Table::new(&Support::of(ring, system.entries()), &variables),
            coefficients: coefficients.map(|c| ring.base().encode(c.clone())).collect(),
            cost: self.probe_time as usize,
        };
        let black_box = BlackBox::of(&solver, control).with_max_probes(probes);
        let black_box = black_box.with_seed(system.seed().derived(probes).random().word());
        let fractions = G::reconstruct(&black_box, ring, control)?;
        let parts = fractions.iter().flat_map(|x| [x.numerator().clone(), x.denominator().clone()]);
        G::apply(self.common_denominator, &Vec::from_iter(parts), control)
    }
}

/// The solution at a point.
#[derive(BorshSerialize, BorshDeserialize)]
pub(super) struct Solver {
    order: usize,
    width: usize,
    table: Table,
    coefficients: Vec<Integer>,
    cost: usize,
}

impl Portable for Solver {
    const NAME: &'static str = "solution-at-points";

    fn cost(&self) -> usize {
        self.cost
    }

    fn prepare<'a>(&'a self, field: PrimeField, control: &'a Control) -> Result<Evaluator<'a>> {
        let residues = field.reduce_all(&self.coefficients);
        Ok(Box::new(move |point| {
            let entries = self.table.rows(&field, &residues, &Vec::from_iter(&point[1..]));
            solution(Matrix::new(field, self.order, self.width, entries)?, control)
        }))
    }
}

/// The rows of X with AX = B, if A is regular.
fn solution(system: Matrix<PrimeField>, control: &Control) -> Result<Option<Vec<u64>>> {
    let order = system.row_count();
    let factored = Factored::new(system, control)?;
    if factored.pivots.get(order - 1) != Some(&(order - 1)) {
        return Ok(None);
    }
    Ok(Some(factored.reduced(control)?.matrix.lower_right(0, order).entries))
}

/// Whether a row is the combination of the rows of a reduced form that its pivot columns give.
/// `scaled` has the pivot of that form, and then row after row its `free` columns.
pub(super) fn is_spanned<R: Ring>(
    row: &[Poly<R>],
    [pivots, free]: [&[usize]; 2],
    scaled: &[Poly<R>],
    control: &Control,
) -> Result<bool> {
    let ring = scaled[0].ring();
    for (place, &j) in free.iter().enumerate() {
        let column = scaled[1..].iter().skip(place).step_by(free.len());
        let pairs = pivots.iter().zip(column).filter(|&(&pivot, _)| !row[pivot].is_zero());
        let terms = pairs.map(|(&pivot, x)| ring.checked_mul(&row[pivot], x, control));
        let combination = ring.sum(terms.collect::<Result<_>>()?);
        if combination != ring.checked_mul(&row[j], &scaled[0], control)? {
            return Ok(false);
        }
    }
    Ok(true)
}

impl<G: Ground> Contender<G> for Reconstruction<'_, G> {
    fn forecast(&self) -> Forecast {
        self.forecast
    }

    fn step(&mut self, control: &Control) -> Result<Option<Vec<Poly<G>>>> {
        match self.attempt(control) {
            Ok(scaled) => {
                let columns = Vec::from_iter(0..self.system.column_count());
                let columns = columns.split_at(self.system.row_count()).into();
                let holds = |row| is_spanned(row, columns, &scaled, control);
                if !self.system.rows().map(holds).collect::<Result<Vec<_>>>()?.contains(&false) {
                    return Ok(Some(scaled));
                }
            }
            Err(Error::Limit(Limit::Search(_))) => {}
            Err(Error::Limit(limit)) if limit.is_final() => return Err(limit.into()),
            // The field is too small for it, or the degrees are too high.
            Err(_) => self.probe_time = f64::INFINITY,
        }
        self.forecast.spent += self.forecast.remaining;
        self.probes = self.probes.saturating_mul(GROWTH);
        self.forecast.remaining = CAUTION * self.probe_time * self.probes as f64;
        Ok(None)
    }
}
