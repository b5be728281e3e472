//! Division by an ordered list of divisors.
//!
//! The plain algorithm subtracts whole polynomials. The fast one keeps what is left of the
//! dividend implicit, as a heap with a row for each term of a quotient, and so costs
//! O(mn log m) for m such terms and divisors of n.

use alg_rings::kernels::slices;
use alg_rings::steps::Step;
use alg_rings::{Control, Error, Result, Ring, budget};

use super::Poly;
use super::heap::Heap;
use super::layout::{Monomial, with_monomial};
use super::ring::check_degree;
use crate::same_ring;

/// f = the sum of quotient * divisor, plus the remainder. No leading term of a divisor divides a
/// term of the remainder.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(bound(
        serialize = "R: serde::Serialize, R::Element: serde::Serialize",
        deserialize = "R: serde::Deserialize<'de>, R::Element: serde::Deserialize<'de>"
    ))
)]
#[non_exhaustive]
pub struct Division<R: Ring> {
    /// One for each divisor.
    pub quotients: Vec<Poly<R>>,
    /// The remainder.
    pub remainder: Poly<R>,
}

fn check_divisors<R: Ring>(f: &Poly<R>, divisors: &[&Poly<R>]) -> Result<()> {
    divisors.iter().try_for_each(|g| {
        if g.is_zero() { Err(Error::DivisionByZero) } else { same_ring(&f.ring, &g.ring) }
    })
}

/// The division algorithm as textbooks give it: cancel the leading term by the first divisor that
/// can, or else move it to the remainder.
pub fn division_algorithm<R: Ring>(
    f: &Poly<R>,
    divisors: &[Poly<R>],
    control: &Control,
) -> Result<Division<R>> {
    check_divisors(f, &divisors.iter().collect::<Vec<_>>())?;
    control.run(|| {
        let ring = f.ring();
        let mut rest = f.clone();
        let mut quotients = vec![Vec::new(); divisors.len()];
        let mut remainder = Vec::new();
        let mut held = 0;
        while !rest.is_zero() {
            control.check()?;
            let leading = rest.leading_term();
            let first = divisors
                .iter()
                .enumerate()
                .find_map(|(i, g)| Some((i, ring.divide(&leading, &g.leading_term())?)));
            let (terms, term) = match &first {
                Some((i, term)) => {
                    rest -= term.checked_mul(&divisors[*i], control)?;
                    (&mut quotients[*i], term)
                }
                None => {
                    rest -= &leading;
                    (&mut remainder, &leading)
                }
            };
            slices::push_held(ring, terms, &mut held, term.clone());
            control.limits().check_terms(terms.len() as f64)?;
            control.step(|| Step::DivisionTerm {
                leading: leading.shown(),
                divisor: first.as_ref().map(|(i, term)| (*i, term.shown())),
                rest: rest.shown(),
            });
        }
        let quotients = quotients.into_iter().map(|terms| ring.sum(terms)).collect();
        Ok(Division { quotients, remainder: ring.sum(remainder) })
    })
}

impl<R: Ring> Poly<R> {
    /// Divides by a list: at each step, by the first divisor whose leading term divides.
    pub fn divide(&self, divisors: &[Self]) -> Result<Division<R>> {
        self.divide_with(divisors, &Control::current())
    }

    /// [`divide`](Self::divide) under a control.
    pub fn divide_with(&self, divisors: &[Self], control: &Control) -> Result<Division<R>> {
        if control.is_observed() {
            return division_algorithm(self, divisors, control);
        }
        self.divide_by_refs(&divisors.iter().collect::<Vec<_>>(), control)
    }

    #[doc(hidden)]
    pub fn divide_by_refs(&self, divisors: &[&Self], control: &Control) -> Result<Division<R>> {
        check_divisors(self, divisors)?;
        let division = control.run(|| by_heap(self, divisors, Wanted::Remainder, control))?;
        Ok(division.expect("a remainder is allowed"))
    }
}

/// Whether a division goes on when a term cannot be cancelled.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    Remainder,
    Exact,
}

enum Outcome<R: Ring> {
    Done(Division<R>),
    Inexact,
    Overflow,
}

/// The division, or `None` if it should be exact and is not.
pub(super) fn by_heap<R: Ring>(
    f: &Poly<R>,
    divisors: &[&Poly<R>],
    wanted: Wanted,
    control: &Control,
) -> Result<Option<Division<R>>> {
    let mut per_word = divisors.iter().map(|g| g.per_word).fold(f.per_word, usize::min);
    loop {
        let layout = f.ring.layout(per_word);
        match with_monomial!(layout.words, attempt(f, divisors, per_word, wanted, control))? {
            Outcome::Done(division) => {
                if per_word == 1 {
                    division
                        .quotients
                        .iter()
                        .chain([&division.remainder])
                        .try_for_each(|part| check_degree(part.largest_field()))?;
                }
                return Ok(Some(division));
            }
            // No field of an exact quotient's products exceeds the dividend's.
            Outcome::Overflow if wanted == Wanted::Remainder => {
                check_degree(layout.capacity())?;
                per_word = f.ring.per_word(layout.capacity() + 1);
            }
            _ => return Ok(None),
        }
    }
}

/// A term of a quotient, negated, and the next term of its divisor.
struct Row<M, E> {
    monomial: M,
    coefficient: E,
    divisor: usize,
    next: usize,
}

fn attempt<M: Monomial, R: Ring>(
    f: &Poly<R>,
    divisors: &[&Poly<R>],
    per_word: usize,
    wanted: Wanted,
    control: &Control,
) -> Result<Outcome<R>> {
    let (base, layout, dividend) = (f.base(), f.ring.layout(per_word), f.repacked(per_word));
    let (words, one) = (layout.words, base.one());
    let monomials: Vec<_> = divisors.iter().map(|g| g.repacked(per_word)).collect();
    let mut inverses = vec![None; divisors.len()];
    let empty = f.ring.packed(per_word, Vec::new(), Vec::new());
    let mut division =
        Division { quotients: vec![empty.clone(); divisors.len()], remainder: empty };
    let (mut heap, mut rows, mut popped) =
        (Heap::<M>::with_capacity(16), Vec::<Row<M, R::Element>>::new(), Vec::new());
    let mut taken = 0;
    let mut held = 0;
    loop {
        let own = (taken < f.term_count()).then(|| M::load(&dividend[taken * words..][..words]));
        let Some(monomial) = own.as_ref().max(heap.top()).cloned() else {
            return Ok(Outcome::Done(division));
        };
        let own = (own.as_ref() == Some(&monomial)).then(|| (&f.coefficients[taken], &one));
        taken += usize::from(own.is_some());
        heap.pop_all(&monomial, &mut popped);
        let products = popped.iter().map(|&i| {
            (&rows[i].coefficient, &divisors[rows[i].divisor].coefficients[rows[i].next])
        });
        let c = base.sum_of_products(products.chain(own));
        budget::spend(popped.len() + 1);
        if !base.is_zero(&c) {
            let cancelling = divisors.iter().enumerate().find_map(|(i, g)| {
                let monomial: M =
                    monomial.with_words(|m| layout.quotient(m, &monomials[i][..words]))?;
                match inverses[i].get_or_insert_with(|| base.divide(&one, &g.coefficients[0])) {
                    Some(inverse) => Some((i, monomial, base.mul(&c, inverse))),
                    None => Some((i, monomial, base.divide(&c, &g.coefficients[0])?)),
                }
            });
            let (target, monomial, c) = match cancelling {
                Some((divisor, monomial, c)) => {
                    popped.push(rows.len());
                    rows.push(Row {
                        monomial: monomial.clone(),
                        coefficient: base.neg(&c),
                        divisor,
                        next: 0,
                    });
                    (&mut division.quotients[divisor], monomial, c)
                }
                None if wanted == Wanted::Exact => return Ok(Outcome::Inexact),
                None => (&mut division.remainder, monomial, c),
            };
            monomial.store(&mut target.monomials);
            // A term of a quotient is held twice, the second time in its row.
            held += size_of::<Row<M, R::Element>>() + base.footprint(&c);
            slices::push_held(base, &mut target.coefficients, &mut held, c);
            control.limits().check_terms(target.term_count() as f64)?;
        }
        for i in popped.drain(..) {
            let row = &mut rows[i];
            row.next += 1;
            if let Some(term) = monomials[row.divisor].get(row.next * words..(row.next + 1) * words)
            {
                let product: M = row.monomial.with_words(|m| layout.product(m, term));
                if product.with_words(|m| layout.overflows(m)) {
                    return Ok(Outcome::Overflow);
                }
                heap.push(product, i);
            }
        }
    }
}
