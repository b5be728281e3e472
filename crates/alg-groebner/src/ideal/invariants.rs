//! What the leading monomials of a basis tell about the size of an ideal's zero set.

use alg_poly::{Poly, PolyRing};
use alg_rings::kernels::parallel;
use alg_rings::{Control, Integer, Integers, Result, ZZ};

use super::Ideal;
use crate::dispatch::leading_ideal;
use crate::{GroebnerField, MonomialIdeal};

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

/// The order of the pole at 1 of the Hilbert series, and its leading coefficient there.
pub(crate) fn dimension_and_degree(
    leads: &MonomialIdeal,
    variables: usize,
    control: &Control,
) -> Result<(Option<usize>, Integer)> {
    // The Taylor coefficients at 1 are sums of binomial coefficients.
    let mut terms: Vec<_> = leads.hilbert_numerator(control)?.into_iter().collect();
    for codimension in 0..=variables {
        let value: Integer = terms.iter().map(|term| term.1.clone()).sum();
        if !value.is_zero() {
            return Ok((Some(variables - codimension), value.abs()));
        }
        terms.iter_mut().for_each(|(power, c)| {
            *c = &*c * (Integer::from(*power) - codimension as i64) / (codimension as i64 + 1)
        });
    }
    Ok((None, Integer::ZERO))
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
        Ok(dimension_and_degree(&self.graded_leads()?, self.ring.variable_count(), &self.control)?
            .1)
    }

    /// The Hilbert series of the quotient ring, or of its associated graded ring if the ideal is
    /// not homogeneous.
    pub fn hilbert_series(&self) -> Result<HilbertSeries> {
        let terms = self
            .graded_leads()?
            .hilbert_numerator(&self.control)?
            .into_iter()
            .map(|(power, c)| ([power], c));
        Ok(HilbertSeries {
            numerator: PolyRing::new(ZZ, ["t"])?.from_terms(terms)?,
            power: self.ring.variable_count(),
        })
    }

    /// The monomials that lead no member, ascending: a basis of the quotient ring. An error if
    /// there are infinitely many.
    pub fn standard_monomials(&self) -> Result<Vec<Poly<K>>> {
        let mut monomials = self.leading_ideal()?.standard_monomials(&self.control)?;
        parallel::sort_by(&mut monomials, |a, b| self.ring.compare(a, b));
        Ok(monomials
            .iter()
            .map(|monomial| self.ring.assemble(monomial, vec![self.ring.base().one()]))
            .collect())
    }
}
