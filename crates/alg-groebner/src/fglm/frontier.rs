//! The monomials of a change of order, as they are visited in the new order, and its outcome.

use std::cmp::Ordering;
use std::ops::Range;

use alg_poly::dense::Dense;
use alg_poly::{Poly, PolyRing};
use alg_rings::{Control, Result, Ring};
use borsh::{BorshDeserialize, BorshSerialize};

use crate::monomial_ideal::divides;

/// A monomial that has had its turn.
#[derive(Debug, PartialEq, BorshSerialize, BorshDeserialize)]
pub(crate) struct Visit {
    pub(super) is_leading: bool,
    pub(super) monomial: Vec<u64>,
}

/// The new basis.
pub(crate) struct Outcome<K: Ring> {
    /// The standard and the leading monomials, ascending.
    pub(crate) visits: Vec<Visit>,
    /// For each leading monomial, the coefficient of each standard one before it.
    pub(crate) tails: Vec<Dense<K>>,
}

impl<K: Ring> Outcome<K> {
    pub(crate) fn polynomials(&self, target: &PolyRing<K>) -> Vec<Poly<K>> {
        let mut tails = self.tails.iter();
        let mut standard_exponents = Vec::new();
        let mut basis = Vec::new();
        for Visit { is_leading, monomial } in &self.visits {
            if *is_leading {
                let exponents = [&standard_exponents[..], monomial].concat();
                let mut coefficients = tails.next().expect("each member has a tail").clone();
                coefficients.push(target.base().one());
                basis.push(target.assemble(&exponents, coefficients));
            } else {
                standard_exponents.extend(monomial);
            }
        }
        basis
    }
}

/// A variable times the standard monomial of this number.
#[derive(Clone, Copy)]
pub(super) struct Product {
    pub(super) variable: usize,
    pub(super) standard: usize,
}

/// A monomial that waits for its turn.
pub(super) struct Candidate {
    pub(super) monomial: Vec<u64>,
    /// `None` for 1.
    pub(super) origin: Option<Product>,
}

pub(super) type Order<'a> = &'a dyn Fn(&[u64], &[u64]) -> Ordering;

/// The monomials in some of the variables that have not had their turn.
pub(super) struct Frontier<'a> {
    order: Order<'a>,
    variables: Range<usize>,
    /// Descending.
    queue: Vec<Candidate>,
    leads: Vec<Vec<u64>>,
    standard_count: usize,
}

impl<'a> Frontier<'a> {
    /// For monomials of so many exponents, of which only those of `variables` grow.
    pub(super) fn new(exponents: usize, variables: Range<usize>, order: Order<'a>) -> Self {
        let one = Candidate { monomial: vec![0; exponents], origin: None };
        Frontier { order, variables, queue: vec![one], leads: Vec::new(), standard_count: 0 }
    }

    /// Whether a leading monomial divides this one.
    pub(super) fn covers(&self, monomial: &[u64]) -> bool {
        self.leads.iter().any(|lead| divides(lead, monomial))
    }

    /// The least monomial that waits and that no leading one divides.
    pub(super) fn pop(&mut self, control: &Control) -> Result<Option<Candidate>> {
        while let Some(candidate) = self.queue.pop() {
            control.check()?;
            if !self.covers(&candidate.monomial) {
                return Ok(Some(candidate));
            }
        }
        Ok(None)
    }

    pub(super) fn add_leading(&mut self, monomial: &[u64]) {
        self.leads.push(monomial.to_vec());
    }

    /// Its products with the variables join the queue.
    pub(super) fn add_standard(&mut self, monomial: &[u64]) {
        for variable in self.variables.clone() {
            let mut next = monomial.to_vec();
            next[variable] += 1;
            let search = self.queue.binary_search_by(|other| (self.order)(&next, &other.monomial));
            if let Err(place) = search {
                let origin = Some(Product { variable, standard: self.standard_count });
                self.queue.insert(place, Candidate { monomial: next, origin });
            }
        }
        self.standard_count += 1;
    }
}

/// The ring that a change of order leads to.
pub(super) struct Goal<'a> {
    pub(super) order: Order<'a>,
    /// For each of its variables, the number that it has in the quotient.
    pub(super) sources: &'a [usize],
    /// So many variables come first and are left out.
    pub(super) dropped: usize,
}
