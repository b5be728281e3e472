//! The outputs of a formula in polynomials over a ground: interpolation joins its exact methods,
//! and they race.

use alg_poly::{Poly, PolyRing};
use alg_rings::seed::Seed;
use alg_rings::{Control, Limit, Result};

use super::formula::Formula;
use super::ground::Ground;
use super::interpolation::{Interpolation, Scheme};
use super::plan::{Plan, Support};
use super::race::{self, Contender, Contenders, Deferred, Forecast};

/// Nanoseconds to plan, for each variable and each term of the inputs.
const PLANNING_TIME: f64 = 40.0;
/// Nanoseconds to combine the images of a coefficient, for each pair of primes and for each prime.
const COMBINING_TIMES: [f64; 2] = [0.5, 20.0];

/// The first variable of `ring` is spare.
pub(super) fn outputs<G: Ground>(
    formula: &dyn Formula,
    ring: &PolyRing<G>,
    inputs: &[Poly<G>],
    control: &Control,
) -> Result<Vec<Poly<G>>> {
    race::run(contenders(formula, ring, inputs), control)
}

pub(super) fn contenders<'a, G: Ground>(
    formula: &'a dyn Formula,
    ring: &'a PolyRing<G>,
    inputs: &'a [Poly<G>],
) -> Contenders<'a, G> {
    let mut contenders = G::exact_methods(formula, ring, inputs);
    contenders.push(by_interpolation(formula, ring, inputs));
    contenders
}

pub(super) fn by_interpolation<'a, G: Ground>(
    formula: &'a dyn Formula,
    ring: &'a PolyRing<G>,
    inputs: &'a [Poly<G>],
) -> Box<dyn Contender<G> + 'a> {
    let terms: usize = inputs.iter().map(Poly::term_count).sum();
    let planning = PLANNING_TIME * (terms * ring.variable_count()) as f64;
    let start = move |control: &Control| -> Result<Contenders<G>> {
        let plan = Plan::new(formula, Support::of(ring, inputs));
        let too_large = Limit::Terms(control.limits().terms);
        let scheme = Scheme::new(formula, plan.ok_or(too_large)?);
        let images = ring.base().images(formula, &scheme, inputs);
        control.limits().check_bytes(8.0 * scheme.room(images))?;
        let coefficients = scheme.points * formula.outputs() as f64;
        let combining = coefficients * (COMBINING_TIMES[0] * images + COMBINING_TIMES[1]);
        let time = images * (scheme.cost + combining);
        Ok(vec![Box::new(Planned { formula, ring, inputs, scheme, time })])
    };
    Deferred::boxed(planning, start, |outputs| outputs)
}

struct Planned<'a, G: Ground> {
    formula: &'a dyn Formula,
    ring: &'a PolyRing<G>,
    inputs: &'a [Poly<G>],
    scheme: Scheme,
    time: f64,
}

impl<G: Ground> Contender<G> for Planned<'_, G> {
    fn forecast(&self) -> Forecast {
        Forecast { spent: 0.0, remaining: self.time }
    }

    fn step(&mut self, control: &Control) -> Result<Option<Vec<Poly<G>>>> {
        let Planned { formula, ring, inputs, ref scheme, .. } = *self;
        let interpolation = Interpolation::new(scheme.into(), Seed::of(ring, inputs));
        let coefficients = ring.base().interpolate(formula, &interpolation, inputs, control)?;
        let mut coefficients = coefficients.into_iter();
        let grid = &interpolation.grid;
        let output = |output| {
            let origin = scheme.plan.origin(formula, output);
            scheme.plan.assemble(ring, grid, &origin, coefficients.by_ref().take(grid.len()))
        };
        Ok(Some((0..formula.outputs()).map(output).collect()))
    }
}
