//! The walk of FGLM. Monomials are visited in the new order; one whose normal form depends on
//! those before it leads a member of the new basis, and the others are standard.

use std::cmp::Ordering;

use alg_poly::dense::Dense;
use alg_poly::{Poly, PolyRing};
use alg_rings::{Control, Field, Result, Ring};

use crate::monomial_ideal::divides;
use crate::quotient::Quotient;

/// A monomial that has had its turn. An unlucky prime finds a dependence too early, so of two
/// walks the lesser is the luckier.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Visit {
    pub(super) is_leading: bool,
    monomial: Vec<u64>,
}

/// A variable times the standard monomial of this number.
#[derive(Clone, Copy)]
struct Product {
    variable: usize,
    standard: usize,
}

/// A monomial that waits for its turn.
struct Candidate {
    monomial: Vec<u64>,
    /// `None` for 1.
    origin: Option<Product>,
}

type Order<'a> = &'a dyn Fn(&[u64], &[u64]) -> Ordering;

/// The monomials of the walk.
struct Frontier<'a> {
    order: Order<'a>,
    /// Descending.
    queue: Vec<Candidate>,
    visits: Vec<Visit>,
    standard_count: usize,
}

impl<'a> Frontier<'a> {
    fn new(variables: usize, order: Order<'a>) -> Self {
        let one = Candidate { monomial: vec![0; variables], origin: None };
        Frontier { order, queue: vec![one], visits: Vec::new(), standard_count: 0 }
    }

    /// The least monomial that waits and that no leading one divides.
    fn pop(&mut self, control: &Control) -> Result<Option<Candidate>> {
        while let Some(candidate) = self.queue.pop() {
            control.check()?;
            let mut leads = self.visits.iter().filter(|visit| visit.is_leading);
            if !leads.any(|lead| divides(&lead.monomial, &candidate.monomial)) {
                return Ok(Some(candidate));
            }
        }
        Ok(None)
    }

    fn add_leading(&mut self, monomial: Vec<u64>) {
        self.visits.push(Visit { is_leading: true, monomial });
    }

    /// Its products with the variables join the queue.
    fn add_standard(&mut self, monomial: Vec<u64>) {
        for variable in 0..monomial.len() {
            let mut next = monomial.clone();
            next[variable] += 1;
            let search = self.queue.binary_search_by(|other| (self.order)(&next, &other.monomial));
            if let Err(place) = search {
                let origin = Some(Product { variable, standard: self.standard_count });
                self.queue.insert(place, Candidate { monomial: next, origin });
            }
        }
        self.standard_count += 1;
        self.visits.push(Visit { is_leading: false, monomial });
    }
}

/// A row of an echelon form of the normal forms, followed by the combination of standard monomials
/// that it is.
struct Pivot<K: Field> {
    column: usize,
    row: Dense<K>,
}

/// A normal form less what the pivots span, followed by the combination that was added to it.
fn eliminate<K: Field>(field: &K, form: &[K::Element], pivots: &[Pivot<K>]) -> Dense<K> {
    let mut row = form.to_vec();
    row.resize(form.len() + pivots.len(), field.zero());
    for pivot in pivots {
        let factor = field.neg(&row[pivot.column]);
        if !field.is_zero(&factor) {
            field.add_scaled(&mut row[pivot.column..], &pivot.row[pivot.column..], &factor);
        }
    }
    row
}

/// The monomials in the order of their turn, and the tails of the new basis one after another. A
/// leading monomial has a coefficient there for each standard one before it.
pub(super) fn walk<K: Field, R: Ring>(
    mut quotient: Quotient<K>,
    target: &PolyRing<R>,
    control: &Control,
) -> Result<(Vec<Visit>, Dense<K>)> {
    let field = quotient.field();
    let order = |a: &[u64], b: &[u64]| target.compare(a, b);
    let mut frontier = Frontier::new(target.variable_count(), &order);
    // For each standard monomial, its normal form and its pivot.
    let mut forms: Vec<Dense<K>> = Vec::new();
    let mut pivots: Vec<Pivot<K>> = Vec::new();
    let mut tails = Vec::new();

    while let Some(Candidate { monomial, origin }) = frontier.pop(control)? {
        let form = match origin {
            Some(product) => quotient.multiply(product.variable, &forms[product.standard])?,
            None => quotient.one(),
        };
        let mut row = eliminate(field, &form, &pivots);
        if let Some(column) = row[..form.len()].iter().position(|c| !field.is_zero(c)) {
            row.push(field.one());
            let inverse = field.inverse(&row[column])?;
            field.scale(&mut row, &inverse);
            pivots.push(Pivot { column, row });
            forms.push(form);
            frontier.add_standard(monomial);
        } else {
            tails.extend(row.drain(form.len()..));
            frontier.add_leading(monomial);
        }
    }
    Ok((frontier.visits, tails))
}

/// The basis that a walk has found.
pub(super) fn polynomials<K: Field>(
    target: &PolyRing<K>,
    visits: &[Visit],
    tails: Dense<K>,
) -> Vec<Poly<K>> {
    let mut tails = tails.into_iter();
    let mut standard_exponents = Vec::new();
    let mut standard_count = 0;
    let mut basis = Vec::new();
    for Visit { is_leading, monomial } in visits {
        if *is_leading {
            let exponents = [&standard_exponents[..], monomial].concat();
            let coefficients = tails.by_ref().take(standard_count).chain([target.base().one()]);
            basis.push(target.assemble(&exponents, coefficients.collect()));
        } else {
            standard_exponents.extend(monomial);
            standard_count += 1;
        }
    }
    basis
}
