//! Ideals that monomials generate. The leading monomials of a Gröbner basis carry the dimension,
//! the degree and the Hilbert series of its ideal.

mod dimension;
mod hilbert;

use alg_poly::{Poly, PolyRing};
use alg_rings::{Control, Error, Result, Ring};

pub(crate) use self::hilbert::Numerator;

/// A standard monomial counts towards the limit on terms as at least so many exponents.
const LEAST_MONOMIAL_SIZE: usize = 8;

#[inline]
pub(crate) fn divides(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

/// The leading monomials of the polynomials that are not zero.
pub(crate) fn leading_monomials<R: Ring>(polynomials: &[Poly<R>]) -> Vec<Vec<u64>> {
    polynomials.iter().filter_map(Poly::multidegree).collect()
}

/// The ideal of the leading monomials, in the variables of `ring`.
pub(crate) fn leading_ideal<R: Ring>(
    ring: &PolyRing<R>,
    basis: &[Poly<R>],
) -> Result<MonomialIdeal> {
    MonomialIdeal::new(ring.variable_count(), leading_monomials(basis))
}

/// An ideal of monomials, each given by its exponents.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "Unchecked")
)]
pub struct MonomialIdeal {
    variables: usize,
    generators: Vec<Vec<u64>>,
}

#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
struct Unchecked {
    variables: usize,
    generators: Vec<Vec<u64>>,
}

#[cfg(feature = "serde")]
impl TryFrom<Unchecked> for MonomialIdeal {
    type Error = Error;

    fn try_from(stored: Unchecked) -> Result<Self> {
        Self::new(stored.variables, stored.generators)
    }
}

impl MonomialIdeal {
    /// The ideal of some monomials in so many variables.
    pub fn new(variables: usize, monomials: Vec<Vec<u64>>) -> Result<Self> {
        if monomials.iter().any(|monomial| monomial.len() != variables) {
            return Err(Error::invalid(format!("each monomial needs {variables} exponents")));
        }
        Ok(Self::minimal(variables, monomials))
    }

    fn minimal(variables: usize, mut monomials: Vec<Vec<u64>>) -> Self {
        // A divisor sorts before its multiples.
        monomials.sort();
        let mut generators: Vec<Vec<u64>> = Vec::new();
        for monomial in monomials {
            if !generators.iter().any(|other| divides(other, &monomial)) {
                generators.push(monomial);
            }
        }
        MonomialIdeal { variables, generators }
    }

    /// The minimal generators, those that no other divides (Dickson), in lexicographic order.
    pub fn generators(&self) -> &[Vec<u64>] {
        &self.generators
    }

    /// Whether a generator divides this monomial.
    pub fn contains(&self, monomial: &[u64]) -> bool {
        self.generators.iter().any(|generator| divides(generator, monomial))
    }

    /// Whether only finitely many monomials lie outside.
    pub fn has_finite_complement(&self) -> bool {
        let is_power = |generator: &Vec<u64>, variable: usize| {
            generator.iter().enumerate().all(|(i, &exponent)| i == variable || exponent == 0)
        };
        (0..self.variables)
            .all(|variable| self.generators.iter().any(|generator| is_power(generator, variable)))
    }

    /// The monomials outside, in lexicographic order; an error if there are infinitely many.
    pub fn standard_monomials(&self, control: &Control) -> Result<Vec<Vec<u64>>> {
        if !self.has_finite_complement() {
            return Err(Error::invalid("there are infinitely many standard monomials"));
        }
        let mut monomial = vec![0; self.variables];
        let mut standard = Vec::new();
        if self.contains(&monomial) {
            return Ok(standard);
        }
        let monomial_size = self.variables.max(LEAST_MONOMIAL_SIZE);
        loop {
            control.check()?;
            control.limits().check_terms((standard.len() * monomial_size) as f64)?;
            standard.push(monomial.clone());
            if !self.advance(&mut monomial) {
                return Ok(standard);
            }
        }
    }

    /// Moves a standard monomial to the next, as an odometer does, and tells whether there is one.
    fn advance(&self, monomial: &mut [u64]) -> bool {
        for variable in (0..self.variables).rev() {
            monomial[variable] += 1;
            if !self.contains(monomial) {
                return true;
            }
            monomial[variable] = 0;
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::free;

    #[test]
    fn the_standard_monomials_lie_under_the_staircase() {
        let standard = |variables, generators| {
            MonomialIdeal::new(variables, generators).unwrap().standard_monomials(&free())
        };
        let staircase = standard(2, vec![vec![3, 0], vec![1, 1], vec![0, 2], vec![2, 2]]);
        assert_eq!(staircase.unwrap(), [[0, 0], [0, 1], [1, 0], [2, 0]]);
        assert_eq!(standard(2, vec![vec![0, 0]]), Ok(Vec::new()));
        assert_eq!(standard(0, Vec::new()), Ok(vec![Vec::new()]));
        assert!(standard(2, vec![vec![3, 0], vec![1, 1]]).is_err());
    }
}
