//! The outputs of a formula over a finite field, from its values on a grid.
//!
//! It takes one evaluation for each monomial that the bounds allow. Divided differences along
//! every axis give Newton's form, and a second pass along every axis the coefficients.

use borsh::{BorshDeserialize, BorshSerialize};
use std::ops::Range;

use alg_poly::dense::{self, Dense};
use alg_rings::seed::Seed;
use alg_rings::wire::Lent;
use alg_rings::{
    Control, FiniteField, PrimeField, Random, Result, Ring, budget, parallel, wire_form,
};

use super::axis::Axis;
use super::formula::{Shape, Values};
use super::grid::Grid;
use super::plan::Plan;
use super::popov;
use super::race::PARALLEL_TIME;
use super::sampling::Table;

/// Nanoseconds for one value of one output along one axis.
const AXIS_TIME: f64 = 60.0;
/// Nanoseconds for a pair of coefficients, and for a whole reduction, in [`popov`].
const POPOV_TIMES: [f64; 2] = [0.6, 200.0];

/// An interpolation, before its grid is built.
#[derive(BorshSerialize, BorshDeserialize)]
pub(super) struct Scheme {
    pub(super) plan: Plan,
    table: Table,
    outputs: usize,
    pub(super) points: f64,
    /// The order of a determinant that is better found by [`popov`].
    reduced_order: Option<usize>,
    /// The nanoseconds modulo one word prime.
    pub(super) cost: f64,
}

impl Scheme {
    pub(super) fn new(shape: &dyn Shape, plan: Plan) -> Self {
        let table = Table::new(&plan.support, &plan.axes);
        let outputs = shape.outputs();
        let points = plan.bounds.count();
        let axes = plan.axes.len() as f64;
        let sampling = table.cost((plan.longest_line() as f64 / axes).max(1.0));
        let cost = points * (shape.cost() + sampling + AXIS_TIME * axes * outputs as f64);
        let by_reduction = |n: usize| {
            let reductions = n as f64 * (points + n as f64 / 2.0);
            reductions * (POPOV_TIMES[0] * points + POPOV_TIMES[1])
        };
        let order = shape.determinant_order().filter(|_| plan.axes.len() == 1);
        let reduced_order = order.filter(|&n| by_reduction(n) < cost);
        let cost = reduced_order.map_or(cost, by_reduction);
        Scheme { plan, table, outputs, points, reduced_order, cost }
    }

    /// The words that so many images take, with the grid.
    pub(super) fn room(&self, images: f64) -> f64 {
        let per_point = self.outputs as f64 * images + self.plan.axes.len() as f64;
        self.points * per_point + self.table.room()
    }

    /// The least size of a field that serves.
    pub(super) fn field_size(&self) -> u64 {
        if self.reduced_order.is_some() { 2 } else { 2 * self.plan.longest_line() as u64 + 1 }
    }
}

/// An interpolation that is ready for any field.
pub(super) struct Interpolation<'a> {
    pub(super) scheme: Lent<'a, Scheme>,
    pub(super) grid: Grid,
    pub(super) seed: Seed,
}

wire_form!(
    [] Interpolation<'_>,
    |interpolation| (&interpolation.scheme, interpolation.seed),
    |(scheme, seed)| Ok(Interpolation::new(scheme, seed)),
);

impl<'a> Interpolation<'a> {
    pub(super) fn new(scheme: Lent<'a, Scheme>, seed: Seed) -> Self {
        Interpolation { grid: Grid::new(&scheme.plan.bounds), scheme, seed }
    }

    /// The coefficients on the grid, output after output, from those of the terms of the inputs.
    pub(super) fn image<K: FiniteField>(
        &self,
        formula: &(impl Values<K> + ?Sized),
        field: &K,
        coefficients: &[K::Element],
        control: &Control,
    ) -> Result<Dense<K>> {
        if let Some(order) = self.scheme.reduced_order {
            return self.by_reduction(order, field, coefficients, control);
        }
        let axes = self.axes(field)?;
        let values = self.evaluate(formula, field, coefficients, &axes, 0..usize::MAX, control)?;
        Ok(self.interpolate(values, &axes))
    }

    pub(super) fn axes<K: FiniteField>(&self, field: &K) -> Result<Vec<Axis<K>>> {
        let mut random = self.seed.random();
        let bounds = self.scheme.plan.bounds.each.iter();
        bounds.map(|bound| Axis::new(field, bound + 1, &mut random)).collect()
    }

    /// The points that are evaluated together, unless no points are.
    pub(super) fn run_count(&self) -> Option<usize> {
        self.scheme.reduced_order.is_none().then(|| self.runs().count())
    }

    fn runs(&self) -> impl Iterator<Item = &[u32]> {
        let lines = self.grid.lines(self.scheme.plan.axes.len() - 1);
        lines.flat_map(|line| line.chunks(self.scheme.table.run_length()))
    }

    /// The coefficients, from the values at all points.
    pub(super) fn interpolate<K: FiniteField>(
        &self,
        values: Dense<K>,
        axes: &[Axis<K>],
    ) -> Dense<K> {
        if self.grid.len() == 1 {
            return values;
        }
        let outputs = self.scheme.outputs;
        let interpolated = parallel::map(self.pays(), 0..outputs, |output| {
            let mut column = Vec::from_iter(values[output..].iter().step_by(outputs).cloned());
            self.along_every_axis(&mut column, axes, Axis::divide_differences);
            self.along_every_axis(&mut column, axes, Axis::expand);
            column
        });
        interpolated.concat()
    }

    /// Whether an image has the values of the formula at a random point.
    pub(super) fn agrees(
        &self,
        formula: &(impl Values<PrimeField> + ?Sized),
        field: &PrimeField,
        [coefficients, image]: [&[u64]; 2],
        random: &mut Random,
        control: &Control,
    ) -> Result<bool> {
        let Scheme { plan, table, .. } = &*self.scheme;
        let point = Vec::from_iter(plan.axes.iter().map(|_| random.below(field.prime())));
        let (last, outer) = point.split_last().expect("there is an axis");
        let rows = table.rows(field, coefficients, &Vec::from_iter(outer));
        let input = |input| dense::evaluate(field, &table.input(field, &rows, input), last);
        let expected =
            formula.values(field, (0..plan.support.inputs).map(input).collect(), control)?;

        let axes = point.iter().zip(&plan.bounds.each);
        let powers = Vec::from_iter(axes.map(|(x, bound)| dense::powers(field, x, bound + 1)));
        let monomial = |number| {
            let factors = powers.iter().zip(self.grid.point(number));
            factors.fold(1, |product, (powers, &e)| field.mul(&product, &powers[e as usize]))
        };
        let monomials = Vec::from_iter((0..self.grid.len()).map(monomial));
        Ok(image.chunks(monomials.len()).map(|output| field.dot(output, &monomials)).eq(expected))
    }

    fn pays(&self) -> bool {
        self.scheme.cost > PARALLEL_TIME
    }

    /// The outputs in some runs, point after point.
    pub(super) fn evaluate<K: FiniteField>(
        &self,
        formula: &(impl Values<K> + ?Sized),
        field: &K,
        coefficients: &[K::Element],
        axes: &[Axis<K>],
        runs: Range<usize>,
        control: &Control,
    ) -> Result<Dense<K>> {
        let table = &self.scheme.table;
        let (last, others) = axes.split_last().expect("there is an axis");
        let runs = self.runs().take(runs.end).skip(runs.start);
        let values = parallel::try_map(self.pays(), runs, |run| {
            let point = self.grid.point(run[0] as usize);
            let outer = others.iter().zip(point).map(|(axis, &i)| &axis.points[i as usize]);
            let rows = table.rows(field, coefficients, &Vec::from_iter(outer));
            let first = point[others.len()] as usize;
            let mut outputs = Vec::with_capacity(run.len() * self.scheme.outputs);
            for inputs in table.values(field, &rows, last, first..first + run.len())? {
                budget::spend(inputs.len());
                outputs.extend(formula.values(field, inputs, control)?);
            }
            Ok(outputs)
        })?;
        Ok(values.concat())
    }

    fn along_every_axis<K: FiniteField>(
        &self,
        values: &mut [K::Element],
        axes: &[Axis<K>],
        transform: fn(&Axis<K>, &mut Dense<K>),
    ) {
        let mut line = Vec::new();
        for (number, axis) in axes.iter().enumerate() {
            // Both transforms leave the first value of a line as it is.
            for points in self.grid.lines(number).filter(|points| points.len() > 1) {
                budget::spend(points.len());
                line.extend(points.iter().map(|&i| values[i as usize].clone()));
                transform(axis, &mut line);
                for (&i, value) in points.iter().zip(line.drain(..)) {
                    values[i as usize] = value;
                }
            }
        }
    }

    fn by_reduction<K: FiniteField>(
        &self,
        order: usize,
        field: &K,
        coefficients: &[K::Element],
        control: &Control,
    ) -> Result<Dense<K>> {
        let table = &self.scheme.table;
        let rows = table.rows(field, coefficients, &[]);
        let entry = |input| dense::trimmed(field, table.input(field, &rows, input));
        let entries = Vec::from_iter((0..order * order).map(entry));
        let mut determinant = popov::determinant(field, &entries, order, control)?;
        determinant.resize(self.grid.len(), field.zero());
        Ok(determinant)
    }
}
