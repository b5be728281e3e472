//! Generators that already are a Gröbner basis, and so need no F4.

use alg_poly::Poly;
use alg_rings::{Control, Error, Field, Limit, Result, Ring};

use crate::buchberger::is_groebner;
use crate::f4;
use crate::monomial_ideal::{divides, leading_ideal, leading_monomials};
use crate::reduction::minimal_basis;

/// Buchberger's criterion is given up where a division is so many times as large as the generators.
const MOST_GROWTH: u64 = 64;

/// The reduced basis, if the generators are one but for their leading coefficients and sequence, or
/// hold a constant. None may be zero.
pub(crate) fn evident<K: Field>(
    generators: &[Poly<K>],
    control: &Control,
) -> Result<Option<Vec<Poly<K>>>> {
    if let Some(constant) = generators.iter().find(|f| f.is_constant()) {
        return Ok(Some(vec![constant.ring().one()]));
    }
    let leads = leading_monomials(generators);
    let is_basis = if are_coprime(&leads) {
        are_reduced(generators, &leads)
    } else {
        // In a graded order, F4 is the quickest test.
        let ring = generators[0].ring();
        !f4::is_graded(ring)
            && leading_ideal(ring, generators)?.has_finite_complement()
            && are_reduced(generators, &leads)
            && soon_meets_criterion(generators, control)?
    };
    if is_basis { minimal_basis(generators, control).map(Some) } else { Ok(None) }
}

/// Whether no two of the monomials share a variable.
pub(crate) fn are_coprime(monomials: &[Vec<u64>]) -> bool {
    let variables = monomials.first().map_or(0, Vec::len);
    let users = |variable: usize| monomials.iter().filter(|m| m[variable] > 0).count();
    (0..variables).all(|variable| users(variable) <= 1)
}

/// Whether no leading monomial divides a term other than itself.
fn are_reduced<R: Ring>(polynomials: &[Poly<R>], leads: &[Vec<u64>]) -> bool {
    for f in polynomials {
        for (i, (monomial, _)) in f.terms().enumerate() {
            let divisors = leads.iter().filter(|lead| divides(lead, &monomial)).count();
            if divisors > usize::from(i == 0) {
                return false;
            }
        }
    }
    true
}

fn soon_meets_criterion<K: Field>(generators: &[Poly<K>], control: &Control) -> Result<bool> {
    let terms: usize = generators.iter().map(Poly::term_count).sum();
    let coefficients = generators.iter().flat_map(Poly::coefficients);
    let bytes = coefficients.map(|c| generators[0].base().footprint(c)).max().unwrap_or(0);
    let mut limits = *control.limits();
    limits.terms = limits.terms.min(MOST_GROWTH * terms as u64);
    limits.integer_bits = limits.integer_bits.min(MOST_GROWTH * 8 * bytes as u64);
    let verdict = is_groebner(generators, &control.clone().with_limits(limits));
    Ok(unless_too_large(verdict)? == Some(true))
}

/// The outcome of a trial under tight limits; `None` if it met one.
pub(crate) fn unless_too_large<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(Error::Limit(Limit::Terms(_) | Limit::IntegerBits(_))) => Ok(None),
        outcome => outcome.map(Some),
    }
}

#[cfg(test)]
mod tests {
    use alg_poly::MonomialOrder::{GrevLex, Lex};

    use super::*;
    use crate::testing::{free, modulo};

    #[test]
    fn a_constant_or_reduced_generators_with_coprime_leads_are_evident() {
        let basis = |text| evident(&modulo(7, GrevLex, text), &free()).unwrap();
        assert_eq!(basis("x*y + 1, 3"), Some(modulo(7, GrevLex, "1")));
        assert_eq!(basis("x^3 + y, 2*y^2 + 2"), Some(modulo(7, GrevLex, "y^2 + 1, x^3 + y")));
        assert_eq!(basis("x^3 + y^2, y^2 + 1"), None);
        assert_eq!(basis("x*y + 1, y*z + 1"), None);
    }

    #[test]
    fn a_reduced_lex_basis_of_dimension_zero_is_recognised() {
        let basis = |text| evident(&modulo(7, Lex, text), &free()).unwrap();
        let points = "z^2 - z, y*z, y^2 - y, x - y - z";
        assert_eq!(basis(points), Some(modulo(7, Lex, points)));
        assert_eq!(basis("z^2 - z, y*z - 1, y^2 - y, x - y - z"), None);
    }
}
