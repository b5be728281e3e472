//! Polynomials from their terms: in linear time if these descend, and else by sorting.

use alg_rings::{Error, Result, Ring};

use super::layout::check_degree;
use super::{Poly, PolyRing, sum};

impl<R: Ring> PolyRing<R> {
    /// The variable of that number.
    pub fn variable(&self, number: usize) -> Poly<R> {
        let mut exponents = vec![0; self.variable_count()];
        exponents[number] = 1;
        self.assemble(&exponents, vec![self.base().one()])
    }

    /// A constant polynomial.
    pub fn constant(&self, c: R::Element) -> Poly<R> {
        let per_word = self.per_word(0);
        if self.base().is_zero(&c) {
            return self.empty(per_word);
        }
        self.packed(per_word, self.layout(per_word).one.clone(), vec![c])
    }

    /// The sum of terms, each given by its exponents and its coefficient, in any order.
    pub fn from_terms(
        &self,
        terms: impl IntoIterator<Item = (impl AsRef<[u64]>, R::Element)>,
    ) -> Result<Poly<R>> {
        let mut exponents = Vec::new();
        let mut coefficients = Vec::new();
        for (monomial, c) in terms {
            let monomial = monomial.as_ref();
            if monomial.len() != self.variable_count() || !self.base().contains(&c) {
                let number = coefficients.len() + 1;
                return Err(Error::invalid(format!("term {number} does not belong to {self}")));
            }
            check_degree(self.variables().largest_field(monomial, 1))?;
            exponents.extend_from_slice(monomial);
            coefficients.push(c);
        }
        Ok(self.assemble(&exponents, coefficients))
    }

    /// As [`Self::from_terms`], from one list of all exponents, and with no checks.
    #[doc(hidden)]
    pub fn assemble(&self, exponents: &[u64], coefficients: Vec<R::Element>) -> Poly<R> {
        let terms = coefficients.len();
        let per_word = self.per_word(self.variables().largest_field(exponents, terms));
        let monomials = self.variables().pack_all(exponents, terms, per_word);
        sum::sorted(self.packed(per_word, monomials, coefficients))
    }
}
