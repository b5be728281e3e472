//! Sums: two by merging in linear time, many by sorting.

use std::cmp::Ordering;

use alg_rings::{Ring, budget};

use super::layout::{Monomial, with_monomial};
use super::{Poly, PolyRing};

/// The terms of a and b, with `both` of two coefficients and `second` of one that only b has.
pub(super) fn merge<R: Ring>(
    a: &Poly<R>,
    b: &Poly<R>,
    both: impl Fn(&R, &R::Element, &R::Element) -> R::Element,
    second: impl Fn(&R, &R::Element) -> R::Element,
) -> Poly<R> {
    let (base, per_word) = (a.base(), a.per_word.min(b.per_word));
    let (left, right, words) =
        (a.repacked(per_word), b.repacked(per_word), a.ring.layout(per_word).words);
    let mut monomials = Vec::with_capacity(left.len() + right.len());
    let mut coefficients = Vec::with_capacity(a.term_count() + b.term_count());
    budget::spend(left.len() + right.len());
    let (mut i, mut j) = (0, 0);
    while i < a.term_count() && j < b.term_count() {
        let (x, y) = (&left[i * words..][..words], &right[j * words..][..words]);
        let ordering = x[0].cmp(&y[0]).then_with(|| x[1..].cmp(&y[1..]));
        let (monomial, c) = match ordering {
            Ordering::Greater => (x, a.coefficients[i].clone()),
            Ordering::Less => (y, second(base, &b.coefficients[j])),
            Ordering::Equal => (x, both(base, &a.coefficients[i], &b.coefficients[j])),
        };
        (i, j) = (i + usize::from(ordering.is_ge()), j + usize::from(ordering.is_le()));
        if !base.is_zero(&c) {
            monomials.extend(monomial.iter().copied());
            coefficients.push(c);
        }
    }
    monomials.extend(left[i * words..].iter().chain(&right[j * words..]));
    coefficients.extend_from_slice(&a.coefficients[i..]);
    coefficients.extend(b.coefficients[j..].iter().map(|c| second(base, c)));
    a.ring.packed(per_word, monomials, coefficients)
}

/// The sum of many polynomials.
pub(super) fn all<R: Ring>(ring: &PolyRing<R>, terms: Vec<Poly<R>>) -> Poly<R> {
    let per_word = terms.iter().map(|term| term.per_word).min().unwrap_or(ring.per_word(0));
    let mut sum = ring.packed(per_word, Vec::new(), Vec::new());
    for term in terms {
        sum.monomials.extend_from_slice(&term.repacked(per_word));
        sum.coefficients.extend(term.coefficients);
    }
    sorted(sum)
}

/// A polynomial from terms in any order, which may repeat or be zero.
pub(super) fn sorted<R: Ring>(f: Poly<R>) -> Poly<R> {
    let monomials = f.monomials.chunks_exact(f.layout().words);
    if monomials.is_sorted_by(|a, b| a > b) && !f.coefficients.iter().any(|c| f.base().is_zero(c)) {
        return f;
    }
    with_monomial!(f.layout().words, sort(f))
}

fn sort<M: Monomial, R: Ring>(mut f: Poly<R>) -> Poly<R> {
    let monomials = f.monomials.chunks_exact(f.layout().words);
    let mut order: Vec<(M, usize)> = monomials.map(M::load).zip(0..).collect();
    sort_descending(&mut order);
    let (mut old, base) = (std::mem::take(&mut f.coefficients), f.ring.base());
    f.monomials.clear();
    for run in order.chunk_by(|a, b| a.0 == b.0) {
        let mut c = std::mem::replace(&mut old[run[0].1], base.zero());
        run[1..].iter().for_each(|&(_, i)| base.add_assign(&mut c, &old[i]));
        if !base.is_zero(&c) {
            run[0].0.store(&mut f.monomials);
            f.coefficients.push(c);
        }
    }
    f
}

/// The standard library's stable sort merges the runs that it finds, as sums of polynomials have.
#[inline(never)]
fn sort_descending<M: Monomial>(order: &mut [(M, usize)]) {
    order.sort_by(|a, b| b.0.cmp(&a.0));
}
