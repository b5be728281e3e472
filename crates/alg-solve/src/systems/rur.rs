//! The rational univariate representation (Rouillier 1999), whose coefficients are far shorter
//! than those of a lex basis. It is found from images, and proved where that is cheap or wanted.

use alg_groebner::Ideal;
use alg_rings::seed::Seed;
use alg_rings::{Error, Limit, Rationals, Result};

use super::radical;
use super::representation::RationalUnivariate;
use super::retry::with_proof_on_failure;
use super::search::Search;

/// Up to this many solutions, the representation from a proven basis is proved even unasked.
const PROVED_DEGREE: usize = 32;
/// Searches that may meet bad luck.
const ATTEMPTS: u64 = 8;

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
    let ideal = &ideal.clone().with_control(control);
    let size = ideal.degree()?.to_f64() as usize;
    let must_prove = ideal.is_proven() && (ideal.is_certified() || size <= PROVED_DEGREE);
    let seed = Seed::of(ideal.ring(), ideal.generators());

    for attempt in 0..ATTEMPTS {
        let search = Search { ideal, size, seed: seed.derived(attempt), control };
        let Some(representation) = search.run()? else { continue };
        if !must_prove {
            ideal.mark_unproven();
            return Ok(representation);
        }
        let count = representation.eliminant.coefficients().len() - 1;
        let has_all = count == size || count == radical::solution_count(ideal)?;
        if has_all && representation.satisfies(ideal.generators(), &control.quiet())? {
            return Ok(representation);
        }
    }
    Err(Limit::Attempts(ATTEMPTS).into())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{free, ideal};

    #[test]
    fn representations_are_right_and_proved_up_to_the_threshold() {
        for (system, solutions, is_proven) in [
            ("x^4 - 2, y^8 - 3", PROVED_DEGREE, true),
            ("x^3 - 2, y^11 - 3", PROVED_DEGREE + 1, false),
            ("(x^2 - 2)^2, (y - 1)^3*y", 4, true),
            ("(x^2 - 2)^3, (y^2 - 3)^3", 4, false),
            ("x^2, y^2", 1, true),
            ("x^3*(x - 1), (y - x)^2*(y + x)^2, x^2*y^2*(y - 1)", 2, true),
            ("(x^9 - x)^2*(3*x - 1), y*(y^5 - x)*(y - 1)^3", 64, false),
        ] {
            let ideal = ideal(system);
            let representation = rational_univariate(&ideal).unwrap();
            assert_eq!(representation.eliminant.degree(), Some(solutions));
            assert_eq!(representation.satisfies(ideal.generators(), &free()), Ok(true));
            assert_eq!(ideal.is_proven(), is_proven, "{system}");
        }
    }
}
