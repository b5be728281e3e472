//! Division by a heap. What is left of the dividend stays implicit, with a row for each term of a
//! quotient, so that m such terms and divisors of n terms cost O(mn log m).

use std::borrow::Cow;

use alg_rings::{Control, Result, Ring, budget, slices};

use super::Poly;
use super::heap::Heap;
use super::layout::{Layout, check_degree};
use super::monomial::{Monomial, with_monomial};

/// The heap starts with room for this many rows, and grows.
const FIRST_ROWS: usize = 16;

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

/// Whether a division goes on when a term cannot be cancelled.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    Remainder,
    Exact,
}

enum Outcome<R: Ring> {
    Done(Division<R>),
    Inexact,
    /// A product has outgrown the fields of the layout.
    Overflow,
}

/// The division, or `None` if it should be exact and is not.
pub(super) fn divide<R: Ring>(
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
                // Only a field with a word to itself can hold too high a degree.
                if per_word == 1 {
                    for quotient in &division.quotients {
                        check_degree(quotient.largest_field())?;
                    }
                    check_degree(division.remainder.largest_field())?;
                }
                return Ok(Some(division));
            }
            Outcome::Inexact => return Ok(None),
            // No field of an exact quotient's products exceeds the dividend's.
            Outcome::Overflow if wanted == Wanted::Exact => return Ok(None),
            Outcome::Overflow => {
                check_degree(layout.capacity())?;
                per_word = f.ring.per_word(layout.capacity() + 1);
            }
        }
    }
}

/// A divisor in the layout of the division.
struct Divisor<'a, E> {
    monomials: Cow<'a, [u64]>,
    coefficients: &'a [E],
    /// Once it has been asked for, the inverse of the leading coefficient if that is a unit.
    inverse: Option<Option<E>>,
}

/// A term of the quotient by one of the divisors.
struct QuotientTerm<M, E> {
    divisor: usize,
    monomial: M,
    coefficient: E,
}

/// The product of a term of a quotient, negated, and its divisor.
struct Row<M, E> {
    monomial: M,
    coefficient: E,
    divisor: usize,
    /// The term of the divisor that the row has come to.
    next: usize,
}

/// The quotient of the term c * `monomial` by the first leading term that divides it.
#[inline(always)]
fn first_quotient<M: Monomial, R: Ring>(
    base: &R,
    layout: &Layout,
    divisors: &mut [Divisor<R::Element>],
    monomial: &M,
    c: &R::Element,
) -> Option<QuotientTerm<M, R::Element>> {
    for (divisor, g) in divisors.iter_mut().enumerate() {
        let quotient = monomial.with_words(|m| layout.quotient(m, &g.monomials[..layout.words]));
        let Some(monomial) = quotient else { continue };
        let leading = &g.coefficients[0];
        let coefficient = match g.inverse.get_or_insert_with(|| base.divide(&base.one(), leading)) {
            Some(inverse) => Some(base.mul(c, inverse)),
            None => base.divide(c, leading),
        };
        if let Some(coefficient) = coefficient {
            return Some(QuotientTerm { divisor, monomial, coefficient });
        }
    }
    None
}

/// The division in one layout.
fn attempt<M: Monomial, R: Ring>(
    f: &Poly<R>,
    divisors: &[&Poly<R>],
    per_word: usize,
    wanted: Wanted,
    control: &Control,
) -> Result<Outcome<R>> {
    let base = f.base();
    let one = base.one();
    let layout = f.ring.layout(per_word);
    let words = layout.words;
    let dividend = f.repacked(per_word);
    let mut divisors: Vec<_> = divisors
        .iter()
        .map(|g| Divisor {
            monomials: g.repacked(per_word),
            coefficients: &g.coefficients[..],
            inverse: None,
        })
        .collect();
    let mut remainder = f.ring.empty(per_word);
    let mut quotients = vec![remainder.clone(); divisors.len()];
    let mut heap = Heap::<M>::with_capacity(FIRST_ROWS);
    let mut rows: Vec<Row<M, R::Element>> = Vec::new();
    let mut popped = Vec::new();
    let mut taken = 0;
    let mut held = 0;
    loop {
        // The leading term of what is left: from the dividend, from the heap, or from both.
        let untaken =
            (taken < f.term_count()).then(|| M::load(&dividend[taken * words..][..words]));
        let Some(monomial) = untaken.as_ref().max(heap.top()).cloned() else {
            return Ok(Outcome::Done(Division { quotients, remainder }));
        };
        let mut from_dividend = None;
        if untaken.as_ref() == Some(&monomial) {
            from_dividend = Some((&f.coefficients[taken], &one));
            taken += 1;
        }
        heap.pop_all(&monomial, &mut popped);
        let from_heap = popped.iter().map(|&i| {
            let row = &rows[i];
            (&row.coefficient, &divisors[row.divisor].coefficients[row.next])
        });
        let c = base.sum_of_products(from_heap.chain(from_dividend));
        budget::spend(popped.len() + 1);

        // It is cancelled by a new row, or goes to the remainder.
        if !base.is_zero(&c) {
            let quotient = first_quotient(base, layout, &mut divisors, &monomial, &c);
            let (target, monomial, c) = match quotient {
                Some(QuotientTerm { divisor, monomial, coefficient }) => {
                    popped.push(rows.len());
                    rows.push(Row {
                        monomial: monomial.clone(),
                        coefficient: base.neg(&coefficient),
                        divisor,
                        next: 0,
                    });
                    (&mut quotients[divisor], monomial, coefficient)
                }
                None if wanted == Wanted::Exact => return Ok(Outcome::Inexact),
                None => (&mut remainder, monomial, c),
            };
            monomial.store(&mut target.monomials);
            // A term of a quotient is held twice, the second time in its row.
            held += size_of::<Row<M, R::Element>>() + base.footprint(&c);
            slices::push_held(base, &mut target.coefficients, &mut held, c);
            control.limits().check_terms(target.term_count() as f64)?;
        }

        // The rows that took part go back to the heap with their next terms.
        for i in popped.drain(..) {
            let row = &mut rows[i];
            row.next += 1;
            let place = row.next * words..(row.next + 1) * words;
            let Some(factor) = divisors[row.divisor].monomials.get(place) else { continue };
            let product: M = row.monomial.with_words(|m| layout.product(m, factor));
            if product.with_words(|m| layout.overflows(m)) {
                return Ok(Outcome::Overflow);
            }
            heap.push(product, i);
        }
    }
}
