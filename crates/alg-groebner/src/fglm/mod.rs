//! Change of order in dimension zero (Faugère, Gianni, Lazard and Mora 1993), in O(nD^3) for D
//! standard monomials. Over Q it runs modulo primes, unless D is small.

mod modular;
mod walk;

use alg_poly::{Poly, PolyRing};
use alg_rings::{Control, Field, Rationals, Result, parallel};

use crate::basis::{Basis, Rigor};
use crate::monomial_ideal::leading_ideal;
use crate::quotient::{Quotient, Staircase};

/// Up to this many standard monomials, FGLM runs over Q itself, which proves it.
const EXACT_DEGREE: usize = 12;

/// The reduced basis in the target's order, from a reduced basis of a proper ideal.
pub(crate) fn over_field<K: Field>(
    basis: &[Poly<K>],
    target: &PolyRing<K>,
    control: &Control,
) -> Result<Vec<Poly<K>>> {
    let field = target.base();
    let staircase = Staircase::new(basis, control)?;
    let member = |i: usize| basis[i].coefficients().to_vec();
    let quotient = Quotient::new(field, &staircase, &member, control);
    let (visits, tails) = walk::walk(quotient, target, control)?;
    Ok(walk::polynomials(target, &visits, tails))
}

/// The same over Q.
pub(crate) fn over_rationals(
    basis: &[Poly<Rationals>],
    target: &PolyRing<Rationals>,
    rigor: Rigor,
    control: &Control,
) -> Result<Basis<Rationals>> {
    let degree = leading_ideal(basis[0].ring(), basis)?.standard_monomials(control)?.len();
    if degree > EXACT_DEGREE {
        let candidate = modular::change_order(basis, target, control)?;
        if rigor == Rigor::Probable {
            return Ok(Basis::probable(candidate));
        }
        // It has as many standard monomials as the ideal, so it suffices that it lies in it.
        if are_members(&candidate, basis, control)? {
            return Ok(Basis::proven(candidate));
        }
    }
    Ok(Basis::proven(over_field(basis, target, control)?))
}

/// Whether some polynomials lie in the ideal of a basis in another order.
fn are_members(
    polynomials: &[Poly<Rationals>],
    basis: &[Poly<Rationals>],
    control: &Control,
) -> Result<bool> {
    let is_member = |f: &Poly<Rationals>| {
        let division = f.convert(basis[0].ring())?.divide_with(basis, &control.quiet())?;
        Ok(division.remainder.is_zero())
    };
    Ok(!parallel::try_map(true, polynomials, is_member)?.contains(&false))
}

#[cfg(test)]
mod tests {
    use alg_poly::MonomialOrder::{GrevLex, Lex};

    use super::*;
    use crate::sugar;
    use crate::testing::{free, over_q};

    #[test]
    fn both_sides_of_the_exact_degree_give_the_lex_basis() {
        for degree in [1, EXACT_DEGREE, EXACT_DEGREE + 1] {
            let text = format!("3*z^{degree} - 5*z - 7, 2*x - z^3 - 1, y - 11*z^4 + z");
            let graded = sugar::basis(&over_q(GrevLex, &text), &free()).unwrap();
            let expected = sugar::basis(&over_q(Lex, &text), &free()).unwrap();
            for rigor in [Rigor::Probable, Rigor::Proved] {
                let found = over_rationals(&graded, expected[0].ring(), rigor, &free()).unwrap();
                assert_eq!(found.polynomials, expected);
                assert_eq!(found.proven, rigor == Rigor::Proved || degree <= EXACT_DEGREE);
            }
        }
    }

    #[test]
    fn one_stranger_spoils_a_candidate() {
        let basis = over_q(GrevLex, "y^2 - x");
        assert_eq!(are_members(&over_q(Lex, "x - y^2, x*z - y^2*z"), &basis, &free()), Ok(true));
        assert_eq!(are_members(&over_q(Lex, "x - y^2, x - y"), &basis, &free()), Ok(false));
    }
}
