//! What the leading monomials of a basis tell about the size of an ideal's zero set.

use std::borrow::Cow;

use alg_poly::{Poly, PolyRing};
use alg_rings::statement::written;
use alg_rings::{Integer, Integers, Result, ZZ, explain, parallel};

use super::Ideal;
use super::bases::Order;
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
        self.control.run(|| self.leads(Order::Own).cloned())
    }

    fn graded_leads(&self) -> Result<&MonomialIdeal> {
        self.control.run(|| self.leads(Order::GrevLex))
    }

    /// The leading monomials in whatever order is cheapest.
    fn any_leads(&self) -> Result<Cow<'_, MonomialIdeal>> {
        Ok(match self.triangular_set()? {
            Some(set) => Cow::Owned(leading_ideal(&self.ring, &set)?),
            None => Cow::Borrowed(self.first_leads()?),
        })
    }

    fn graded_leading_monomials(&self) -> Result<Vec<Poly<K>>> {
        Ok(self.graded_basis()?.iter().map(Poly::leading_monomial).collect())
    }

    /// A largest set of variables, by number, of which no polynomial is a member; `None` for the
    /// whole ring.
    pub fn independent_variables(&self) -> Result<Option<Vec<usize>>> {
        let free = self.any_leads()?.independent_variables(&self.control)?;
        match &free {
            None => explain!(self.control, "whole_ring", "1 lies in the ideal, so it has no zero"),
            Some(free) => explain!(
                self.control,
                "independent_variables",
                if free.is_empty() {
                    "the leading monomials ${leads}$ hold a power of each variable, so the dimension is 0"
                } else {
                    "none of the leading monomials ${leads}$ is in ${free}$ alone, and no larger set is such, so the dimension is ${dimension}$"
                },
                leads = self.graded_leading_monomials()?,
                free = Vec::from_iter(free.iter().map(|&i| written(&self.ring.names()[i]))),
                dimension = free.len(),
            ),
        }
        Ok(free)
    }

    /// The dimension of the zero set over the algebraic closure; `None` if that is empty.
    pub fn dimension(&self) -> Result<Option<usize>> {
        Ok(self.independent_variables()?.map(|variables| variables.len()))
    }

    /// The degree. In dimension zero it counts the zeros with their multiplicities.
    pub fn degree(&self) -> Result<Integer> {
        let mut leads = self.any_leads()?;
        if !leads.has_finite_complement() {
            // In positive dimension the degree depends on the grading.
            leads = Cow::Borrowed(self.graded_leads()?);
        }
        let degree = leads.degree(&self.control)?;
        let template = "for each such set, count the monomials in the other variables that no leading one divides, with 1 put for the set: in all ${degree}$";
        if !degree.is_zero() {
            explain!(self.control, "degree", template, degree);
        }
        Ok(degree)
    }

    /// The Hilbert series of the quotient ring, or of its associated graded ring if the ideal is
    /// not homogeneous.
    pub fn hilbert_series(&self) -> Result<HilbertSeries> {
        let terms = self.graded_leads()?.hilbert_numerator(&self.control)?;
        let terms = terms.into_iter().map(|(power, c)| ([power], c));
        let numerator = PolyRing::new(ZZ, ["t"])?.from_terms(terms)?;
        explain!(
            self.control,
            "hilbert_series",
            "the monomials that none of ${leads}$ divides are counted by degree, through inclusion and exclusion, in ${numerator} / (1 - {t})^{power}$",
            leads = self.graded_leading_monomials()?,
            numerator,
            t = written("t"),
            power = self.ring.variable_count(),
        );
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
