//! The routes to a basis that go around F4, which runs only in graded orders.
//!
//! Some generators plainly are a basis already. An order that is not graded is reached from
//! grevlex: by FGLM in dimension zero, and otherwise by homogenising that basis, which makes the
//! new order a graded one.

use alg_poly::{Poly, PolyRing};
use alg_rings::{Control, Field, Result, Ring};

use crate::basis::{Basis, Rigor};
use crate::dispatch::GroebnerField;
use crate::homogenize::Homogenizer;
use crate::monomial_ideal::{MonomialIdeal, divides, leading_ideal, leading_monomials};
use crate::reduction::{minimal_basis, reduced_basis};

/// With more standard monomials, FGLM's dense matrices cost more than homogenising is likely to.
const FGLM_DEGREE: f64 = 20_000.0;

/// The same polynomials in a ring with other variables or another order.
pub(crate) fn convert_all<R: Ring>(
    polynomials: &[Poly<R>],
    target: &PolyRing<R>,
) -> Result<Vec<Poly<R>>> {
    let mut converted = Vec::with_capacity(polynomials.len());
    for f in polynomials {
        converted.push(f.convert(target)?);
    }
    Ok(converted)
}

/// The basis of generators that plainly are one: a constant, or reduced ones with coprime leads.
/// None may be zero.
pub(crate) fn evident<K: Field>(
    generators: &[Poly<K>],
    control: &Control,
) -> Result<Option<Basis<K>>> {
    let basis = if let Some(constant) = generators.iter().find(|f| f.is_constant()) {
        std::slice::from_ref(constant)
    } else {
        let leads = leading_monomials(generators);
        if !are_coprime(&leads) || !tails_are_reduced(generators, &leads) {
            return Ok(None);
        }
        generators
    };
    Ok(Some(Basis::proven(reduced_basis(basis, control)?)))
}

/// Whether no two of the monomials share a variable.
fn are_coprime(monomials: &[Vec<u64>]) -> bool {
    let variables = monomials.first().map_or(0, Vec::len);
    let users = |variable: usize| monomials.iter().filter(|m| m[variable] > 0).count();
    (0..variables).all(|variable| users(variable) <= 1)
}

fn tails_are_reduced<R: Ring>(polynomials: &[Poly<R>], leads: &[Vec<u64>]) -> bool {
    for f in polynomials {
        for (monomial, _) in f.terms().skip(1) {
            if leads.iter().any(|lead| divides(lead, &monomial)) {
                return false;
            }
        }
    }
    true
}

/// The basis in the target's order, from the reduced one in grevlex.
pub(crate) fn reorder<K: GroebnerField>(
    old: &[Poly<K>],
    target: &PolyRing<K>,
    rigor: Rigor,
    control: &Control,
) -> Result<Basis<K>> {
    let converted = convert_all(old, target)?;
    if leading_monomials(old) == leading_monomials(&converted) {
        Ok(Basis::proven(minimal_basis(&converted, control)?))
    } else if suits_fglm(&leading_ideal(target, old)?, control)? {
        K::change_order(old, target, rigor, control)
    } else {
        by_homogenizing(&converted, target, rigor, control)
    }
}

fn suits_fglm(leads: &MonomialIdeal, control: &Control) -> Result<bool> {
    Ok(leads.has_finite_complement() && leads.degree(control)?.to_f64() <= FGLM_DEGREE)
}

/// The basis in the ring's order of polynomials that are one in grevlex.
fn by_homogenizing<K: GroebnerField>(
    generators: &[Poly<K>],
    ring: &PolyRing<K>,
    rigor: Rigor,
    control: &Control,
) -> Result<Basis<K>> {
    let homogenizer = Homogenizer::new(ring)?;
    let homogeneous = K::graded_basis(&homogenizer.homogenize(generators), rigor, control)?;
    let basis = homogenizer.dehomogenize(&homogeneous.polynomials);
    let polynomials = reduced_basis(&basis, &control.quiet())?;
    Ok(Basis { polynomials, proven: homogeneous.proven })
}

#[cfg(test)]
mod tests {
    use alg_poly::MonomialOrder::{GrevLex, Lex};

    use super::*;
    use crate::sugar;
    use crate::testing::{SMALL_SYSTEM, free, modulo};

    #[test]
    fn only_a_constant_or_reduced_generators_with_coprime_leads_are_evident() {
        let basis = |text| {
            let basis = evident(&modulo(7, GrevLex, text), &free()).unwrap();
            basis.map(|basis| basis.polynomials)
        };
        assert_eq!(basis("x*y + 1, 3"), Some(modulo(7, GrevLex, "1")));
        assert_eq!(basis("x^3 + y, 2*y^2 + 2"), Some(modulo(7, GrevLex, "y^2 + 1, x^3 + y")));
        assert_eq!(basis("x^3 + y^2, y^2 + 1"), None);
        assert_eq!(basis("x*y + 1, y*z + 1"), None);
    }

    #[test]
    fn every_route_leads_to_the_lex_basis() {
        let same_leads = "x^2 + y, y^2 + z";
        let curve = "y^2 - x, y*z^2 - x^2 + 1";
        for text in [same_leads, SMALL_SYSTEM, curve] {
            let graded = sugar::basis(&modulo(101, GrevLex, text), &free()).unwrap();
            let generators = modulo(101, Lex, text);
            let basis = reorder(&graded, generators[0].ring(), Rigor::Proved, &free()).unwrap();
            assert_eq!(basis.polynomials, sugar::basis(&generators, &free()).unwrap(), "{text}");
        }
    }
}
