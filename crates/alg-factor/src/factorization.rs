//! The result of factoring, and how it is put together and printed.

use std::fmt;

use alg_poly::{Poly, UniPoly};
use alg_rings::{Control, Domain, Error, Result, Ring, parallel, text};

use crate::method::Powers;

/// A polynomial as a constant times powers of factors.
///
/// Over Z and Q the factors are primitive with a positive leading coefficient, and `unit` carries
/// the content; over other fields they are monic. They come by ascending degree, then by their
/// terms from the leading one, and a square-free decomposition by ascending multiplicity.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Factorization<P> {
    /// The constant.
    pub unit: P,
    /// The factors with their multiplicities.
    pub factors: Vec<(P, u64)>,
}

impl<P> Factorization<P> {
    #[doc(hidden)]
    pub fn new(unit: P, factors: Vec<(P, u64)>) -> Self {
        Factorization { unit, factors }
    }
}

impl<P: fmt::Display> fmt::Display for Factorization<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut factors = Vec::new();
        for (factor, multiplicity) in &self.factors {
            factors.push((factor.to_string(), *multiplicity));
        }
        write_product(f, self.unit.to_string(), &factors)
    }
}

fn write_product(
    f: &mut fmt::Formatter<'_>,
    unit: String,
    factors: &[(String, u64)],
) -> fmt::Result {
    let is_alone = unit == "1" && matches!(factors, [(_, 1)]);
    let mut powers = Vec::new();
    for (factor, multiplicity) in factors {
        if !is_alone && text::has_operator(factor, &['+', '-', '*', '/', '^']) {
            powers.push(text::power(&format!("({factor})"), *multiplicity));
        } else {
            powers.push(text::power(factor, *multiplicity));
        }
    }
    text::write_sum(f, [(unit, powers.join("*"))])
}

/// The leading coefficient, or the error for zero.
pub(crate) fn not_zero<R: Ring>(f: &Poly<R>) -> Result<&R::Element> {
    f.leading_coefficient().ok_or_else(|| Error::invalid("0 has no factorisation"))
}

/// Completes normal factors of f by their unit.
pub(crate) fn with_unit<R: Domain>(
    f: &Poly<R>,
    factors: Powers<R>,
) -> Result<Factorization<Poly<R>>> {
    let base = f.base();
    let mut leading_powers = Vec::with_capacity(factors.len());
    for (factor, multiplicity) in &factors {
        leading_powers.push(base.pow(&factor.coefficients()[0], *multiplicity));
    }
    let unit = base.divide_exact(not_zero(f)?, &base.product(leading_powers));
    Ok(Factorization { unit: f.ring().constant(unit), factors })
}

/// One factor for each multiplicity, ascending.
pub(crate) fn by_multiplicity<R: Ring>(mut factors: Powers<R>) -> Powers<R> {
    parallel::sort_by_key(&mut factors, |&(_, multiplicity)| multiplicity);
    let mut merged = Powers::new();
    for (factor, multiplicity) in factors {
        match merged.pop_if(|(_, last)| *last == multiplicity) {
            Some((product, _)) => merged.push((product * factor, multiplicity)),
            None => merged.push((factor, multiplicity)),
        }
    }
    merged
}

/// The same in the dense form, for a ring of one variable.
pub(crate) fn to_dense<R: Ring>(
    sparse: Factorization<Poly<R>>,
    control: &Control,
) -> Result<Factorization<UniPoly<R>>> {
    let unit = sparse.unit.to_univariate(0, control)?;
    let mut factors = Vec::with_capacity(sparse.factors.len());
    for (factor, multiplicity) in &sparse.factors {
        factors.push((factor.to_univariate(0, control)?, *multiplicity));
    }
    Ok(Factorization { unit, factors })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn brackets_stand_only_where_they_are_needed() {
        let printed =
            |unit, factors: &[_]| Factorization { unit, factors: factors.to_vec() }.to_string();
        assert_eq!(printed("1", &[("x + 1", 1)]), "x + 1");
        assert_eq!(printed("1", &[("x + 1", 2)]), "(x + 1)^2");
        assert_eq!(printed("-1", &[("x + 1", 1)]), "-(x + 1)");
        assert_eq!(printed("6", &[("x", 3), ("x - y", 1)]), "6*x^3*(x - y)");
        assert_eq!(printed("-5", &[]), "-5");
    }
}
