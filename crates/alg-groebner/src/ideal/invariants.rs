//! What the leading monomials of a basis tell about the size of an ideal's zero set.

use alg_poly::{Poly, PolyRing};
use alg_rings::{Integer, Integers, Result, ZZ, parallel};

use super::Ideal;
use crate::dispatch::GroebnerField;
use crate::monomial_ideal::{MonomialIdeal, leading_ideal};

/// The series whose coefficient of t^d counts the standard monomials of degree d in grevlex.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct HilbertSeries {
    /// The numerator, a polynomial in t.
    pub numerator: Poly<Integers>,
    /// The denominator is (1 - t) to this power, the number of variables.
    pub power: usize,
}

impl<K: GroebnerField> Ideal<K> {
    /// The ideal of the leading monomials in the ring's order.
    pub fn leading_ideal(&self) -> Result<MonomialIdeal> {
        leading_ideal(&self.ring, self.basis()?)
    }

    fn graded_leads(&self) -> Result<MonomialIdeal> {
        leading_ideal(&self.ring, self.graded_basis()?)
    }

    /// A largest set of variables, by number, of which no polynomial is a member; `None` for the
    /// whole ring.
    pub fn independent_variables(&self) -> Result<Option<Vec<usize>>> {
        self.graded_leads()?.independent_variables(&self.control)
    }

    /// The dimension of the zero set over the algebraic closure; `None` if that is empty.
    pub fn dimension(&self) -> Result<Option<usize>> {
        Ok(self.independent_variables()?.map(|variables| variables.len()))
    }

    /// The degree. In dimension zero it counts the zeros with their multiplicities.
    pub fn degree(&self) -> Result<Integer> {
        self.graded_leads()?.degree(&self.control)
    }

    /// The Hilbert series of the quotient ring, or of its associated graded ring if the ideal is
    /// not homogeneous.
    pub fn hilbert_series(&self) -> Result<HilbertSeries> {
        let terms = self.graded_leads()?.hilbert_numerator(&self.control)?;
        let terms = terms.into_iter().map(|(power, c)| ([power], c));
        let numerator = PolyRing::new(ZZ, ["t"])?.from_terms(terms)?;
        Ok(HilbertSeries { numerator, power: self.ring.variable_count() })
    }

    /// The monomials that lead no member, ascending: a basis of the quotient ring. An error if
    /// there are infinitely many.
    pub fn standard_monomials(&self) -> Result<Vec<Poly<K>>> {
        let mut monomials = self.leading_ideal()?.standard_monomials(&self.control)?;
        parallel::sort_by(&mut monomials, |a, b| self.ring.compare(a, b));
        let polynomial =
            |monomial: &Vec<u64>| self.ring.assemble(monomial, vec![self.ring.base().one()]);
        Ok(monomials.iter().map(polynomial).collect())
    }
}
