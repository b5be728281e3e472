//! Changes of coefficients, variables and order, and the view in one chosen variable.

use alg_rings::{Control, Error, Result, Ring};

use super::{Poly, PolyRing};
use crate::{UniPoly, UniPolyRing, same_ring};

impl<R: Ring> Poly<R> {
    /// The polynomial over `base` whose coefficients are the images under `map`.
    pub fn map<S: Ring>(&self, base: &S, map: impl FnMut(&R::Element) -> S::Element) -> Poly<S> {
        self.with_coefficients(
            &self.ring.over(base.clone()),
            self.coefficients.iter().map(map).collect(),
        )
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

    pub(super) fn without_zeros(mut self) -> Self {
        let (base, words) = (self.ring.base(), self.layout().words);
        if self.coefficients.iter().any(|c| base.is_zero(c)) {
            let terms = self.monomials.chunks_exact(words).zip(&self.coefficients);
            self.monomials = terms
                .filter(|(_, c)| !base.is_zero(c))
                .flat_map(|(monomial, _)| monomial)
                .copied()
                .collect();
            self.coefficients.retain(|c| !base.is_zero(c));
        }
        self
    }

    /// The same polynomial in a ring with other variables or another order. Variables are matched
    /// by name, and those that occur must be there.
    pub fn convert(&self, ring: &PolyRing<R>) -> Result<Self> {
        same_ring(self.base(), ring.base())?;
        if self.ring == *ring {
            return Ok(self.clone());
        }
        let moves = self
            .variables_used()
            .into_iter()
            .map(|i| Ok((i, ring.position(&self.ring.names()[i])?)));
        let moves: Vec<_> = moves.collect::<Result<_>>()?;
        let exponents = self.mapped_exponents(ring, |old, new| {
            for &(i, j) in &moves {
                new[j] = old[i];
            }
        });
        super::ring::check_degree(ring.largest_field(&exponents, self.term_count()))?;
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
        let mut groups = std::collections::BTreeMap::<u64, (Vec<u64>, Vec<R::Element>)>::new();
        self.for_each_term(|exponents, c| {
            let group = groups.entry(std::mem::take(&mut exponents[variable])).or_default();
            group.0.extend_from_slice(exponents);
            group.1.push(c.clone());
        });
        groups
            .into_iter()
            .rev()
            .map(|(power, (exponents, coefficients))| {
                (power, self.ring.assemble(&exponents, coefficients))
            })
            .collect()
    }

    /// The view as a polynomial in one variable whose coefficients are free of it.
    pub fn as_univariate(
        &self,
        variable: usize,
        control: &Control,
    ) -> Result<UniPoly<PolyRing<R>>> {
        let degree = self.degrees()[variable];
        control.limits().check_terms(8.0 * degree as f64)?;
        let mut coefficients = vec![self.ring.zero(); degree as usize + 1];
        self.coefficients_in(variable)
            .into_iter()
            .for_each(|(power, c)| coefficients[power as usize] = c);
        Ok(UniPolyRing::unchecked(self.ring.clone(), &self.ring.names()[variable])
            .wrap(coefficients))
    }

    /// The dense form of a polynomial in which no other variable occurs.
    pub fn to_univariate(&self, variable: usize, control: &Control) -> Result<UniPoly<R>> {
        let (names, degrees) = (self.ring.names(), self.degrees());
        if let Some(other) = (0..names.len()).find(|&i| i != variable && degrees[i] > 0) {
            return Err(Error::invalid(format!(
                "expected a polynomial in {} alone, but {} occurs",
                names[variable], names[other]
            )));
        }
        self.base().check_room(degrees[variable] as f64, control)?;
        let mut coefficients = vec![self.base().zero(); degrees[variable] as usize + 1];
        self.exponents_of(variable)
            .zip(&self.coefficients)
            .for_each(|(power, c)| coefficients[power as usize] = c.clone());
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
        let (mut exponents, mut coefficients) = (Vec::new(), Vec::new());
        for (power, c) in dense.iter().enumerate().rev().filter(|(_, c)| !self.base().is_zero(c)) {
            exponents.extend(
                (0..self.variable_count()).map(|i| if i == variable { power as u64 } else { 0 }),
            );
            coefficients.push(c.clone());
        }
        self.assemble(&exponents, coefficients)
    }

    /// The sum of `coefficients[i]` times the ith power of a variable.
    #[doc(hidden)]
    pub fn from_coefficients_in(&self, variable: usize, coefficients: &[Poly<R>]) -> Poly<R> {
        let (mut exponents, mut all) = (Vec::new(), Vec::new());
        for (power, coefficient) in coefficients.iter().enumerate().rev() {
            coefficient.for_each_term(|term, c| {
                term[variable] += power as u64;
                exponents.extend_from_slice(term);
                all.push(c.clone());
            });
        }
        self.assemble(&exponents, all)
    }
}
