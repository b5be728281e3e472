//! The steps of F4 that see only monomials: selecting pairs, laying out their matrix, and updating
//! the pairs with the new members of the basis.

use std::ops::Range;

use alg_poly::{MAX_DEGREE, OrderField, PolyRing, Weight};
use alg_rings::{Control, Limit, Progress, Result, Ring, parallel};

use super::supports::Supports;
use super::symbolic::{self, Multiple, Role, SymbolicMatrix};
use crate::pairs::Pairs;

/// Whether the order compares a degree with positive weights first.
pub(crate) fn is_graded<R: Ring>(ring: &PolyRing<R>) -> bool {
    match ring.fields().first().map(|field| &field.weight) {
        Some(Weight::Sum(weights)) => {
            weights.iter().filter(|&&(_, weight)| weight > 0).count() == ring.variable_count()
        }
        _ => ring.variable_count() == 1,
    }
}

fn largest_weight(field: &OrderField) -> u64 {
    match &field.weight {
        Weight::Sum(weights) => weights.iter().map(|&(_, weight)| weight).max().unwrap_or(1),
        Weight::Exponent(_) => 1,
    }
}

/// A generator that enters with the pairs of its degree.
struct Generator {
    degree: u64,
    source: usize,
}

/// The rows that a matrix starts from.
pub(super) struct Selection {
    multiples: Vec<Multiple>,
    /// The degree and the pairs left, as progress reports them.
    degree: u64,
    pairs_left: usize,
}

/// The state of F4 without its coefficients.
pub(super) struct Skeleton {
    pub(super) supports: Supports,
    /// The degree, which the order compares first.
    grading: Weight,
    /// No field of a monomial exceeds its degree times this.
    heaviest: u64,
    /// The number of generators. Member i of the basis is the polynomial i places after them.
    generator_count: usize,
    waiting: Vec<Generator>,
    pairs: Pairs,
}

impl Skeleton {
    /// For the graded order that compares these fields.
    pub(super) fn new(fields: &[OrderField], variables: usize) -> Self {
        Skeleton {
            supports: Supports::new(fields, variables),
            grading: fields[0].weight.clone(),
            heaviest: fields[1..].iter().map(largest_weight).fold(1, u64::max),
            generator_count: 0,
            waiting: Vec::new(),
            pairs: Pairs::new(variables),
        }
    }

    /// Adds a generator with this leading monomial. Its terms are then pushed to the supports.
    pub(super) fn begin_generator(&mut self, lead: &[u64]) -> Result<()> {
        let degree = self.grading.of(lead);
        self.reserve(degree)?;
        self.supports.begin_polynomial();
        self.waiting.push(Generator { degree, source: self.generator_count });
        self.generator_count += 1;
        Ok(())
    }

    /// Makes room for all monomials up to a degree.
    fn reserve(&mut self, degree: u64) -> Result<()> {
        let largest_field = degree.saturating_mul(self.heaviest);
        if largest_field > MAX_DEGREE {
            return Err(Limit::Degree(MAX_DEGREE / self.heaviest).into());
        }
        self.supports.reserve(largest_field);
        Ok(())
    }

    /// The numbers of the polynomials of the minimal basis so far.
    fn minimal_basis(&self) -> Vec<usize> {
        self.pairs.live().iter().map(|member| self.generator_count + member).collect()
    }

    fn contains_one(&self) -> bool {
        let Some(newest) = self.pairs.live().last() else { return false };
        self.grading.of(&self.supports.lead(self.generator_count + newest)) == 0
    }

    /// Of several possible reducers, the one that is least by this is taken.
    fn preference(&self, source: usize) -> (usize, usize) {
        (self.supports.terms(source).len(), source)
    }

    /// A polynomial itself, as a row.
    fn whole(&self, source: usize, role: Role) -> Multiple {
        Multiple { source, lead: self.supports.lead(source), role }
    }

    /// The normal strategy: all pairs and generators of the least degree. `None` if the basis is
    /// complete.
    pub(super) fn select(&mut self) -> Result<Option<Selection>> {
        if self.contains_one() {
            return Ok(None);
        }
        let pair_degree = self.pairs.least_degree();
        let generator_degrees = self.waiting.iter().map(|generator| generator.degree);
        let Some(degree) = generator_degrees.chain(pair_degree).min() else { return Ok(None) };
        self.reserve(degree)?;

        let mut multiples = Vec::new();
        if pair_degree == Some(degree) {
            multiples = self.take_pairs();
        }
        let due = self.waiting.extract_if(.., |generator| generator.degree == degree);
        for generator in due.collect::<Vec<_>>() {
            multiples.push(self.whole(generator.source, Role::Row));
        }
        Ok(Some(Selection { multiples, degree, pairs_left: self.pairs.count() }))
    }

    /// The two halves of each S-polynomial of least degree. For each lcm, one is its reducer.
    fn take_pairs(&mut self) -> Vec<Multiple> {
        let half = |member: usize, lead: Vec<u64>| Multiple {
            source: self.generator_count + member,
            lead,
            role: Role::Row,
        };
        let mut halves = Vec::new();
        for pair in self.pairs.take_least() {
            halves.push(half(pair.first, pair.lcm.clone()));
            halves.push(half(pair.second, pair.lcm));
        }
        parallel::sort_by(&mut halves, |a, b| {
            let by_preference = || self.preference(a.source).cmp(&self.preference(b.source));
            a.lead.cmp(&b.lead).then_with(by_preference)
        });
        halves.dedup();
        for same_lcm in halves.chunk_by_mut(|a, b| a.lead == b.lead) {
            same_lcm[0].role = Role::Reducer;
        }
        halves
    }

    /// The members of the minimal basis, to have their tails reduced.
    pub(super) fn select_tails(&self) -> Selection {
        let tails = self.minimal_basis().into_iter().map(|source| self.whole(source, Role::Tail));
        Selection { multiples: tails.collect(), degree: 0, pairs_left: 0 }
    }

    /// Symbolic preprocessing: completes a selection to a matrix, with reducers from the basis.
    pub(super) fn preprocess(
        &self,
        selection: Selection,
        control: &Control,
    ) -> Result<SymbolicMatrix> {
        let mut reducers = self.minimal_basis();
        parallel::sort_by_key(&mut reducers, |&source| self.preference(source));
        let matrix = symbolic::matrix(&self.supports, selection.multiples, &reducers, control)?;
        control.report(Progress::Matrix {
            degree: selection.degree,
            rows: matrix.shape.reducers.len() + matrix.shape.rows.len(),
            columns: matrix.shape.width,
            pairs: selection.pairs_left,
        });
        Ok(matrix)
    }

    /// Adds polynomials to the basis, and their pairs to those that wait. Their leading monomials
    /// must descend.
    pub(super) fn update(&mut self, new: Range<usize>, control: &Control) -> Result<()> {
        for source in new {
            control.check()?;
            self.pairs.insert(&self.supports.lead(source), &|_, lcm| self.grading.of(lcm));
        }
        Ok(())
    }
}
