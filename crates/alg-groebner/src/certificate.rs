//! Bases over Q with a proof. A candidate comes from images, and exact checks follow.

use alg_poly::{MonomialOrder, Poly, PolyRing};
use alg_rings::{Control, Rationals, Result, parallel};

use crate::f4::{self, Job};
use crate::fglm;
use crate::homogenize::Homogenizer;
use crate::images::{meets_criterion, rationals};
use crate::monomial_ideal::leading_monomials;
use crate::reduction::minimal_basis;
use crate::request::{Known, Request, Wanted};

/// The reduced basis in a graded order (Arnold 2003).
///
/// For homogeneous generators F, let G be a Gröbner basis that reduces them to zero, with leading
/// monomials that also lead in (F) modulo a prime. In each degree (F) has at least the dimension
/// that it has modulo the prime, and so at least that of (G), which contains it. Other generators
/// are made homogeneous first; setting the new variable to 1 then gives a basis of their ideal.
pub(crate) fn basis(
    generators: &[Poly<Rationals>],
    control: &Control,
) -> Result<Vec<Poly<Rationals>>> {
    let quiet = &control.quiet();
    let ring = generators[0].ring();
    let homogenizer = Homogenizer::new(ring)?;
    let homogeneous = Vec::from_iter(generators.iter().map(|f| homogenizer.homogenize(f)));
    let target = homogeneous[0].ring().clone();
    let request = Request {
        polynomials: homogeneous[..].into(),
        known: Known::Generators,
        target,
        wanted: Wanted::ALL,
    };
    if let Some(candidate) = rationals::basis(&request, control)? {
        let candidate = candidate.polynomials;
        let affine = Vec::from_iter(candidate.iter().map(|f| homogenizer.dehomogenize(f)));
        // With no new variable in a leading monomial, all degrees can be checked as one.
        let is_by_degree = matches!(ring.order(), MonomialOrder::GrevLex | MonomialOrder::GrLex);
        if is_by_degree && leading_monomials(&candidate).iter().all(|lead| lead.last() == Some(&0))
        {
            if meets_criterion(&affine, generators, quiet)? {
                return Ok(affine);
            }
        } else if meets_criterion(&candidate, &homogeneous, quiet)? {
            let minimal = minimal_basis(&affine, quiet)?;
            return f4::exact(&minimal, Job::Forms(&leading_monomials(&minimal)), quiet);
        }
    }
    f4::exact(generators, Job::Basis, quiet)
}

/// The wanted members of the basis in another order, from a reduced one of dimension zero.
pub(crate) fn change_order(
    basis: &[Poly<Rationals>],
    target: &PolyRing<Rationals>,
    wanted: Wanted,
    control: &Control,
) -> Result<Vec<Poly<Rationals>>> {
    let request =
        Request { polynomials: basis.into(), known: Known::Basis, target: target.clone(), wanted };
    // Its standard monomials are independent modulo a prime, so it suffices that it lies in the ideal.
    if let Some(candidate) = rationals::basis(&request, control)?
        && are_members(&candidate.polynomials, basis, control)?
    {
        return Ok(candidate.polynomials);
    }
    fglm::over_field(basis, target, wanted, control)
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
    fn a_basis_is_certified_with_or_without_solutions_at_infinity() {
        let cubes = "(x + 2*y + 3*z + 1)^3 + x^2, (5*x - y + z - 2)^3 + y^2";
        for last in ["(x - 7*z + 3)^3 + y", "(x + 2*y + 3*z)^2*(x - 7*z + 3) + y*z"] {
            let generators = over_q(GrevLex, &format!("{cubes}, {last}"));
            assert_eq!(basis(&generators, &free()), f4::exact(&generators, Job::Basis, &free()));
        }
    }

    #[test]
    fn both_sides_of_the_exact_degree_give_the_lex_basis() {
        for degree in [1, 12, 13] {
            let text = format!("3*z^{degree} - 5*z - 7, 2*x - z^3 - 1, y - 11*z^4 + z");
            let graded = sugar::basis(&over_q(GrevLex, &text), &free()).unwrap();
            let expected = sugar::basis(&over_q(Lex, &text), &free()).unwrap();
            assert_eq!(
                change_order(&graded, expected[0].ring(), Wanted::ALL, &free()),
                Ok(expected)
            );
        }
    }

    #[test]
    fn one_stranger_spoils_a_candidate() {
        let basis = over_q(GrevLex, "y^2 - x");
        assert_eq!(are_members(&over_q(Lex, "x - y^2, x*z - y^2*z"), &basis, &free()), Ok(true));
        assert_eq!(are_members(&over_q(Lex, "x - y^2, x - y"), &basis, &free()), Ok(false));
    }
}
