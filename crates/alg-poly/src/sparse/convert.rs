//! Changes of coefficients, variables and order, and the view in one chosen variable.

use std::collections::BTreeMap;
use std::mem;

use alg_rings::{Control, Error, Result, Ring};

use super::layout::check_degree;
use super::{Poly, PolyRing};
use crate::{UniPoly, UniPolyRing, same_ring};

/// The room of a polynomial as a coefficient, in terms, even if it is zero.
const TERMS_PER_POLYNOMIAL: f64 = 8.0;

/// Terms with their exponents in one list, as [`PolyRing::assemble`] takes them.
struct Unpacked<E> {
    exponents: Vec<u64>,
    coefficients: Vec<E>,
}

impl<E: Clone> Unpacked<E> {
    fn new() -> Self {
        Unpacked { exponents: Vec::new(), coefficients: Vec::new() }
    }

    #[inline]
    fn push(&mut self, exponents: &[u64], c: &E) {
        self.exponents.extend_from_slice(exponents);
        self.coefficients.push(c.clone());
    }

    fn assemble<R: Ring<Element = E>>(self, ring: &PolyRing<R>) -> Poly<R> {
        ring.assemble(&self.exponents, self.coefficients)
    }
}

impl<R: Ring> Poly<R> {
    /// The polynomial over `base` whose coefficients are the images under `map`.
    pub fn map<S: Ring>(&self, base: &S, map: impl FnMut(&R::Element) -> S::Element) -> Poly<S> {
        let ring = self.ring.over(base.clone());
        self.with_coefficients(&ring, self.coefficients.iter().map(map).collect())
    }

    /// The same monomials with other coefficients, in a ring with the same variables and order.
    #[doc(hidden)]
    pub fn with_coefficients<S: Ring>(
        &self,
        ring: &PolyRing<S>,
        coefficients: Vec<S::Element>,
    ) -> Poly<S> {
        ring.packed(self.per_word, self.monomials.clone(), coefficients).without_zeros()
    }

    pub(super) fn map_within(&self, map: impl FnMut(&R::Element) -> R::Element) -> Self {
        self.with_coefficients(&self.ring, self.coefficients.iter().map(map).collect())
    }

    /// The same polynomial in a ring with other variables or another order. Variables are matched
    /// by name, and those that occur must be there.
    pub fn convert(&self, ring: &PolyRing<R>) -> Result<Self> {
        same_ring(self.base(), ring.base())?;
        if self.ring == *ring {
            return Ok(self.clone());
        }
        let mut moves = Vec::new();
        for from in self.variables_used() {
            let to = ring.position(&self.ring.names()[from])?;
            moves.push((from, to));
        }
        let exponents = self.mapped_exponents(ring, |old, new| {
            for &(from, to) in &moves {
                new[to] = old[from];
            }
        });
        check_degree(ring.variables().largest_field(&exponents, self.term_count()))?;
        Ok(ring.assemble(&exponents, self.coefficients.clone()))
    }

    /// The terms with other exponents, which `map` writes over zeros.
    #[doc(hidden)]
    pub fn map_exponents(&self, ring: &PolyRing<R>, map: impl FnMut(&[u64], &mut [u64])) -> Self {
        ring.assemble(&self.mapped_exponents(ring, map), self.coefficients.clone())
    }

    fn mapped_exponents(
        &self,
        ring: &PolyRing<R>,
        mut map: impl FnMut(&[u64], &mut [u64]),
    ) -> Vec<u64> {
        let count = ring.variable_count();
        let mut exponents = vec![0; self.term_count() * count];
        let mut start = 0;
        self.for_each_term(|old, _| {
            map(old, &mut exponents[start..start + count]);
            start += count;
        });
        exponents
    }

    /// The powers of a variable that occur, descending, each with its coefficient.
    pub fn coefficients_in(&self, variable: usize) -> Vec<(u64, Self)> {
        let mut groups = BTreeMap::new();
        self.for_each_term(|exponents, c| {
            let power = mem::take(&mut exponents[variable]);
            groups.entry(power).or_insert_with(Unpacked::new).push(exponents, c);
        });
        groups.into_iter().rev().map(|(power, terms)| (power, terms.assemble(&self.ring))).collect()
    }

    /// The view as a polynomial in one variable whose coefficients are free of it.
    pub fn as_univariate(
        &self,
        variable: usize,
        control: &Control,
    ) -> Result<UniPoly<PolyRing<R>>> {
        let degree = self.degrees()[variable];
        control.limits().check_terms(TERMS_PER_POLYNOMIAL * degree as f64)?;
        let mut coefficients = vec![self.ring.zero(); degree as usize + 1];
        for (power, c) in self.coefficients_in(variable) {
            coefficients[power as usize] = c;
        }
        let ring = UniPolyRing::unchecked(self.ring.clone(), &self.ring.names()[variable]);
        Ok(ring.wrap(coefficients))
    }

    /// The dense form of a polynomial in which no other variable occurs.
    pub fn to_univariate(&self, variable: usize, control: &Control) -> Result<UniPoly<R>> {
        let names = self.ring.names();
        let degrees = self.degrees();
        if let Some(other) = (0..names.len()).find(|&i| i != variable && degrees[i] > 0) {
            return Err(Error::invalid(format!(
                "expected a polynomial in {} alone, but {} occurs",
                names[variable], names[other]
            )));
        }
        self.base().check_room(degrees[variable] as f64, control)?;
        let mut coefficients = vec![self.base().zero(); degrees[variable] as usize + 1];
        for (power, c) in self.exponents_of(variable).zip(&self.coefficients) {
            coefficients[power as usize] = c.clone();
        }
        Ok(UniPolyRing::unchecked(self.base().clone(), &names[variable]).wrap(coefficients))
    }
}

impl<R: Ring> PolyRing<R> {
    /// The sparse form of a dense polynomial, whose variable must be one of this ring's.
    pub fn from_univariate(&self, f: &UniPoly<R>) -> Result<Poly<R>> {
        same_ring(self.base(), f.base())?;
        Ok(self.from_dense(self.position(f.ring().name())?, f.coefficients()))
    }

    /// The polynomial in one variable with these coefficients, constant first.
    #[doc(hidden)]
    pub fn from_dense(&self, variable: usize, dense: &[R::Element]) -> Poly<R> {
        let mut exponents = Vec::new();
        let mut coefficients = Vec::new();
        for (power, c) in dense.iter().enumerate().rev() {
            if self.base().is_zero(c) {
                continue;
            }
            let exponent = |i| if i == variable { power as u64 } else { 0 };
            exponents.extend((0..self.variable_count()).map(exponent));
            coefficients.push(c.clone());
        }
        self.assemble(&exponents, coefficients)
    }

    /// The sum of `coefficients[i]` times the ith power of a variable.
    #[doc(hidden)]
    pub fn from_coefficients_in(&self, variable: usize, coefficients: &[Poly<R>]) -> Poly<R> {
        let mut terms = Unpacked::new();
        for (power, coefficient) in coefficients.iter().enumerate().rev() {
            coefficient.for_each_term(|exponents, c| {
                exponents[variable] += power as u64;
                terms.push(exponents, c);
            });
        }
        terms.assemble(self)
    }
}
