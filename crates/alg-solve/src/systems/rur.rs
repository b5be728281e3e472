//! The rational univariate representation (Rouillier 1999), whose coefficients are far shorter
//! than those of a lex basis.
//!
//! It needs a linear form that tells the D solutions apart, and an ideal that is radical. Both
//! hold if the minimal polynomial of the form is square-free and of degree D, which one prime
//! shows. A lower degree calls for another form, and a repeated factor for a larger ideal.

use alg_gcd::is_square_free;
use alg_groebner::Ideal;
use alg_rings::{Control, Error, Limit, PrimeField, Random, Rationals, Result};

use super::algebra::Algebra;
use super::radical::{self, Evidence};
use super::representation::RationalUnivariate;
use super::retry::with_proof_on_failure;
use super::sequences::{self, PRIME_BITS};

/// Up to this many solutions, the representation is proved even unasked.
const PROVED_DEGREE: usize = 32;
/// Linear forms that are tried, with ever larger coefficients.
const FORMS: u64 = 64;

/// The representation of an ideal of dimension zero.
pub fn rational_univariate(ideal: &Ideal<Rationals>) -> Result<RationalUnivariate> {
    with_proof_on_failure(ideal, represent)
}

/// [`rational_univariate`], given that the basis is right.
pub(super) fn represent(ideal: &Ideal<Rationals>) -> Result<RationalUnivariate> {
    if ideal.dimension()? != Some(0) || ideal.ring().variable_count() == 0 {
        return Err(Error::invalid(
            "the system must have a variable and finitely many solutions, at least one",
        ));
    }
    let control = &ideal.control().unobserved();
    let algebra = Algebra::new(ideal.graded_basis()?, control)?;
    let must_prove = ideal.is_certified() || algebra.dimension() <= PROVED_DEGREE;
    let evidence = if must_prove { Evidence::Proof } else { Evidence::FreshPrimes };
    let mut random = algebra.seed().derived(0).random();

    for (attempt, prime) in (0..FORMS).zip(algebra.seed().primes(PRIME_BITS)) {
        let form = linear_form(algebra.variable_count(), attempt, &mut random);
        match judge(&algebra, &form, prime, control)? {
            Verdict::Separates => {
                let representation = sequences::representation(&algebra, &form, control)?;
                if evidence == Evidence::FreshPrimes {
                    ideal.mark_unproven();
                    return Ok(representation);
                }
                if representation.satisfies(ideal.generators(), &control.quiet())? {
                    return Ok(representation);
                }
                if !ideal.is_certified() {
                    // The basis is far likelier to be at fault than the lifting.
                    return Err(Limit::Attempts(attempt + 1).into());
                }
            }
            Verdict::RepeatedFactor => {
                let nilpotents = radical::nilpotents(&algebra, evidence, control)?;
                if !nilpotents.is_empty() {
                    if evidence == Evidence::FreshPrimes {
                        ideal.mark_unproven();
                    }
                    let generators = [algebra.basis, &nilpotents].concat();
                    return represent(&ideal.auxiliary(algebra.basis[0].ring(), generators));
                }
            }
            Verdict::Unlucky => {}
        }
    }
    Err(Limit::Attempts(FORMS).into())
}

/// First the last variable, whose matrix is the sparsest, and then random forms.
fn linear_form(variables: usize, attempt: u64, random: &mut Random) -> Vec<i64> {
    if attempt == 0 {
        return (0..variables).map(|i| i64::from(i == variables - 1)).collect();
    }
    let bits = 1 + attempt / 2;
    (0..variables).map(|_| random.integer(bits).to_i64().unwrap_or(0)).collect()
}

/// What the minimal polynomial of a form shows modulo a prime.
#[derive(Debug, PartialEq)]
enum Verdict {
    /// The ideal is radical, and the form tells its zeros apart.
    Separates,
    /// The ideal is likely not to be radical.
    RepeatedFactor,
    /// The form or the prime will not do.
    Unlucky,
}

fn judge(algebra: &Algebra, form: &[i64], prime: u64, control: &Control) -> Result<Verdict> {
    let field = PrimeField::of_prime(prime);
    let Some(minimal) = sequences::minimal_polynomial_modulo(algebra, form, field, control)? else {
        return Ok(Verdict::Unlucky);
    };
    if !is_square_free(minimal.base(), minimal.coefficients(), control)? {
        Ok(Verdict::RepeatedFactor)
    } else if minimal.degree() == Some(algebra.dimension()) {
        Ok(Verdict::Separates)
    } else {
        Ok(Verdict::Unlucky)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{free, ideal};

    #[test]
    fn one_prime_judges_a_form() {
        const PRIME: u64 = (1 << 31) - 1;
        for (system, form, verdict) in [
            ("x^2 - 2, y^2 - 3", [1, 1], Verdict::Separates),
            ("x^2 - 2, y^2 - 3", [0, 1], Verdict::Unlucky),
            ("x^2 - 2, y^2", [1, 1], Verdict::RepeatedFactor),
            ("x^2 - 2, 2147483647*y^2 - 3", [1, 1], Verdict::Unlucky),
        ] {
            let basis = ideal(system).into_basis().unwrap();
            let algebra = Algebra::new(&basis, &free()).unwrap();
            assert_eq!(judge(&algebra, &form, PRIME, &free()), Ok(verdict), "{system}");
        }
    }

    #[test]
    fn representations_are_right_and_proved_up_to_the_threshold() {
        for (system, solutions, is_proven) in [
            ("x^4 - 2, y^8 - 3", PROVED_DEGREE, true),
            ("x^3 - 2, y^11 - 3", PROVED_DEGREE + 1, false),
            ("(x^2 - 2)^2, (y - 1)^3*y", 4, true),
            ("(x^2 - 2)^3, (y^2 - 3)^3", 4, false),
        ] {
            let ideal = ideal(system);
            let representation = rational_univariate(&ideal).unwrap();
            assert_eq!(representation.eliminant.degree(), Some(solutions));
            assert_eq!(representation.satisfies(ideal.generators(), &free()), Ok(true));
            assert_eq!(ideal.is_proven(), is_proven, "{system}");
        }
    }
}
