//! The values of the inputs along a line of the grid.
//!
//! Once for the line, the inputs become polynomials in its variable: a table with a row for each
//! power. A point then costs one combination of those rows. At high degree, each input takes one
//! product of polynomials for a whole run of points.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use alg_poly::dense::Dense;
use alg_rings::{FiniteField, Result, budget};
use borsh::{BorshDeserialize, BorshSerialize};

use super::axis::{Axis, Chirp};
use super::plan::Support;

/// From so many rows of the table, products of polynomials are cheaper (an estimate).
const CHIRP_ROWS: usize = 256;
/// The points that share one table, unless the degree is high.
const RUN: usize = 64;
/// Nanoseconds for an entry of the table at a point.
const ENTRY_TIME: f64 = 0.5;
/// Nanoseconds for a term of an input on a line.
const TERM_TIME: f64 = 4.0;

/// Where each term of the inputs goes in the table.
#[derive(BorshSerialize, BorshDeserialize)]
pub(super) struct Table {
    inputs: usize,
    /// The monomials in all axes but the last.
    monomials: Vec<Vec<u64>>,
    /// The exponents of the last axis that occur, ascending.
    powers: Vec<u64>,
    /// In the order of their places.
    terms: Vec<Term>,
}

#[derive(BorshSerialize, BorshDeserialize)]
struct Term {
    /// Its number in the support.
    number: usize,
    monomial: usize,
    place: usize,
}

impl Table {
    pub(super) fn new(support: &Support, axes: &[usize]) -> Self {
        let inputs = support.inputs;
        let (&last, others) = axes.split_last().expect("there is an axis");
        let powers = BTreeSet::from_iter(support.terms().map(|(_, e)| e[last]).chain([0]));
        let powers = Vec::from_iter(powers);
        let mut monomials = Vec::new();
        let mut numbers = BTreeMap::new();
        let mut terms = Vec::new();
        for (number, (input, exponents)) in support.terms().enumerate() {
            let outer = Vec::from_iter(others.iter().map(|&variable| exponents[variable]));
            let monomial = *numbers.entry(outer).or_insert_with_key(|outer| {
                monomials.push(outer.clone());
                monomials.len() - 1
            });
            let row = powers.partition_point(|&power| power < exponents[last]);
            terms.push(Term { number, monomial, place: row * inputs + input });
        }
        terms.sort_by_key(|term| term.place);
        Table { inputs, monomials, powers, terms }
    }

    /// The coefficients of a dense input.
    fn dense_len(&self) -> usize {
        self.powers[self.powers.len() - 1] as usize + 1
    }

    /// The most points to take at once.
    pub(super) fn run_length(&self) -> usize {
        if self.powers.len() < CHIRP_ROWS { RUN } else { 2 * self.dense_len() }
    }

    /// The most elements that a run holds.
    pub(super) fn room(&self) -> f64 {
        self.inputs as f64 * self.powers.len().max(self.run_length()) as f64
    }

    /// The nanoseconds for each point, on lines of this mean length.
    pub(super) fn cost(&self, line: f64) -> f64 {
        let entries = (self.inputs * self.powers.len().min(CHIRP_ROWS)) as f64;
        let setup = TERM_TIME * self.terms.len() as f64 + entries;
        ENTRY_TIME * entries + setup / line.min(self.run_length() as f64)
    }

    /// The rows, where all axes but the last have these values.
    pub(super) fn rows<K: FiniteField>(
        &self,
        field: &K,
        coefficients: &[K::Element],
        outer: &[&K::Element],
    ) -> Dense<K> {
        budget::spend(self.terms.len());
        let value = |monomial: &Vec<u64>| {
            let powers = outer.iter().zip(monomial).filter(|&(_, &exponent)| exponent > 0);
            powers.fold(field.one(), |product, (x, &e)| field.mul(&product, &field.pow(x, e)))
        };
        let values = Vec::from_iter(self.monomials.iter().map(value));
        let mut rows = vec![field.zero(); self.powers.len() * self.inputs];
        for terms in self.terms.chunk_by(|a, b| a.place == b.place) {
            let pairs = terms.iter().map(|t| (&coefficients[t.number], &values[t.monomial]));
            rows[terms[0].place] = field.sum_of_products(pairs);
        }
        rows
    }

    /// An input as a dense polynomial in the last axis, with zeros at the end.
    pub(super) fn input<K: FiniteField>(
        &self,
        field: &K,
        rows: &[K::Element],
        input: usize,
    ) -> Dense<K> {
        let mut dense = vec![field.zero(); self.dense_len()];
        for (&power, row) in self.powers.iter().zip(rows.chunks_exact(self.inputs)) {
            dense[power as usize] = row[input].clone();
        }
        dense
    }

    /// For each of some points of the last axis, the values of all inputs.
    pub(super) fn values<K: FiniteField>(
        &self,
        field: &K,
        rows: &[K::Element],
        axis: &Axis<K>,
        points: Range<usize>,
    ) -> Result<Vec<Dense<K>>> {
        if self.powers.len() >= CHIRP_ROWS && points.len() >= RUN {
            return self.values_by_products(field, rows, axis, points);
        }
        let (constants, rows) = rows.split_at(self.inputs);
        let powers_of = |x| Vec::from_iter(self.powers[1..].iter().map(|&e| field.pow(x, e)));
        let ratios = powers_of(&axis.ratio);
        let mut powers = powers_of(&axis.points[points.start]);
        let mut all = Vec::with_capacity(points.len());
        for _ in points {
            budget::spend(rows.len());
            let mut values = constants.to_vec();
            let multiples = Vec::from_iter(rows.chunks_exact(self.inputs).zip(&powers));
            field.add_rows(&mut values, &multiples);
            field.mul_and_sum(&mut powers, &ratios);
            all.push(values);
        }
        Ok(all)
    }

    fn values_by_products<K: FiniteField>(
        &self,
        field: &K,
        rows: &[K::Element],
        axis: &Axis<K>,
        points: Range<usize>,
    ) -> Result<Vec<Dense<K>>> {
        let chirp = Chirp::new(axis, self.dense_len(), points.start, points.len())?;
        let mut all = vec![Vec::new(); points.len()];
        for input in 0..self.inputs {
            budget::spend(points.len());
            for (values, value) in all.iter_mut().zip(chirp.values(self.input(field, rows, input)))
            {
                values.push(value);
            }
        }
        Ok(all)
    }
}
