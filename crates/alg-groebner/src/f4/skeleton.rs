//! The steps of F4 that see only monomials: selecting pairs, laying out their matrix, and updating
//! the pairs with the new members of the basis.

use std::ops::Range;

use alg_poly::{MAX_DEGREE, OrderField, Poly, PolyRing, Weight};
use alg_rings::{Control, Limit, Progress, Result, Ring, parallel};

use super::divisors::Divisors;
use super::supports::Supports;
use super::symbolic::{self, Multiple, Role, SymbolicMatrix};
use crate::pairs::{Pairs, essential_pairs};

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
    /// The polynomials whose multiples may reduce them.
    basis: Vec<usize>,
    /// The degree and the pairs left, as progress reports them.
    pub(super) degree: u64,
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
    /// For the order that compares these fields. Pairs are selected only in a graded one.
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

    /// Adds a generator.
    pub(super) fn push_generator<R: Ring>(&mut self, f: &Poly<R>) -> Result<()> {
        let degree = self.grading.of(&f.exponents(0));
        self.reserve(degree)?;
        if !is_graded(f.ring()) {
            self.reserve_field(self.supports.largest_field(&f.degrees()))?;
        }
        self.supports.begin_polynomial();
        f.for_each_term(|exponents, _| self.supports.push_term(exponents));
        self.waiting.push(Generator { degree, source: self.generator_count });
        self.generator_count += 1;
        Ok(())
    }

    /// Makes room for all monomials up to a degree.
    fn reserve(&mut self, degree: u64) -> Result<()> {
        self.reserve_field(degree.saturating_mul(self.heaviest))
    }

    fn reserve_field(&mut self, largest: u64) -> Result<()> {
        if largest > MAX_DEGREE {
            return Err(Limit::Degree(MAX_DEGREE / self.heaviest).into());
        }
        self.supports.reserve(largest);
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
        let basis = self.minimal_basis();
        Ok(Some(Selection { multiples, basis, degree, pairs_left: self.pairs.count() }))
    }

    /// Forgets the pairs and generators below a degree, which are known to reduce to zero.
    pub(super) fn discard_below(&mut self, degree: u64) {
        while self.pairs.least_degree().is_some_and(|least| least < degree) {
            self.pairs.take_least();
        }
        self.waiting.retain(|generator| generator.degree >= degree);
    }

    /// The two halves of each S-polynomial of least degree.
    fn take_pairs(&mut self) -> Vec<Multiple> {
        let offset = self.generator_count;
        let pairs = self.pairs.take_least().into_iter();
        self.halves(pairs.map(|pair| ([offset + pair.first, offset + pair.second], pair.lcm)))
    }

    /// The multiples of pairs of polynomials that lead with their lcm. For each, one is its reducer.
    fn halves(&self, pairs: impl Iterator<Item = ([usize; 2], Vec<u64>)>) -> Vec<Multiple> {
        let mut halves = Vec::new();
        for (sources, lcm) in pairs {
            halves.extend(sources.map(|source| Multiple {
                source,
                lead: lcm.clone(),
                role: Role::Row,
            }));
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
        let basis = self.minimal_basis();
        let multiples = basis.iter().map(|&source| self.whole(source, Role::Tail)).collect();
        Selection { multiples, basis, degree: 0, pairs_left: 0 }
    }

    /// Multiples of the generators, which are a basis, with these leading monomials.
    pub(super) fn select_forms(&self, leads: &[Vec<u64>]) -> Selection {
        // The greatest divisor leaves the least to reduce.
        let basis = Vec::from_iter((0..self.generator_count).rev());
        let divisors = Divisors::new(basis.iter().map(|&i| self.supports.lead(i)).collect());
        let mut multiples = Vec::new();
        for lead in leads {
            let position = divisors.find(lead, &mut Vec::new()).expect("it is not standard");
            multiples.push(Multiple {
                source: basis[position],
                lead: lead.clone(),
                role: Role::Tail,
            });
        }
        Selection { multiples, basis, degree: 0, pairs_left: 0 }
    }

    /// The S-polynomials of the first so many generators, and the other generators.
    pub(super) fn select_criterion(&self, members: usize) -> Selection {
        let leads = Vec::from_iter((0..members).map(|i| self.supports.lead(i)));
        let with_lcm = |(i, j): (usize, usize)| {
            ([i, j], leads[i].iter().zip(&leads[j]).map(|(a, b)| *a.max(b)).collect())
        };
        let mut multiples = self.halves(essential_pairs(leads.clone()).into_iter().map(with_lcm));
        multiples.extend((members..self.generator_count).map(|i| self.whole(i, Role::Row)));
        Selection { multiples, basis: (0..members).collect(), degree: 0, pairs_left: 0 }
    }

    /// Symbolic preprocessing: completes a selection to a matrix, with reducers from the basis.
    pub(super) fn preprocess(
        &mut self,
        selection: Selection,
        control: &Control,
    ) -> Result<SymbolicMatrix> {
        let Selection { multiples, mut basis, degree, pairs_left } = selection;
        parallel::sort_by_key(&mut basis, |&source| self.preference(source));
        let fields = multiples.iter().map(|multiple| self.supports.largest_field(&multiple.lead));
        self.reserve_field(fields.max().unwrap_or(0))?;
        // In an order that is not graded, nothing bounds the exponents beforehand.
        let matrix = loop {
            match symbolic::matrix(&self.supports, &multiples, &basis, control)? {
                Some(matrix) => break matrix,
                None => self.reserve_field(self.supports.layout.capacity() + 1)?,
            }
        };
        control.report(Progress::Matrix {
            degree,
            rows: matrix.shape.reducers.len() + matrix.shape.rows.len(),
            columns: matrix.shape.width,
            pairs: pairs_left,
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
