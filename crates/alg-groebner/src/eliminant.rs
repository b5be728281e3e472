//! Eliminating one variable from two polynomials by their resultant, which is far cheaper than a
//! basis. It lies in their ideal. If their leading coefficients are coprime, each of its components
//! lies in the projection; if it is also square-free, it so divides all that the elimination leaves.

use alg_gcd::{Gcd, GcdMethod, GcdRing, MainVariable, ResultantMethod};
use alg_poly::Poly;
use alg_rings::{Control, Field, Result};

/// A resultant is dense, so sparse polynomials of higher degree go to F4.
const MOST_DEGREE: u64 = 1 << 12;

/// The monic generator of the members of (f, g) that are free of a variable, if that is their
/// resultant.
pub fn eliminant<K: Field + GcdRing>(
    [f, g]: [&Poly<K>; 2],
    variable: usize,
    control: &Control,
) -> Result<Option<Poly<K>>> {
    let gcd = |a: &Poly<K>, b: &Poly<K>| a.gcd_with(b, GcdMethod::Auto, control);
    let [(m, f_leading), (n, g_leading)] =
        [f, g].map(|f| f.coefficients_in(variable).swap_remove(0));
    if m == 0
        || n == 0
        || f.total_degree().max(g.total_degree()) > Some(MOST_DEGREE)
        || !gcd(&f_leading, &g_leading)?.is_constant()
    {
        return Ok(None);
    }
    let resultant = f.resultant_in(g, variable, ResultantMethod::Auto, control)?;
    if resultant.is_zero() {
        return Ok(None);
    }
    let mut repeated = resultant.clone();
    for variable in resultant.variables_used() {
        if !repeated.is_constant() {
            repeated = gcd(&repeated, &resultant.derivative(variable))?;
        }
    }
    repeated.is_constant().then(|| resultant.monic()).transpose()
}

#[cfg(test)]
mod tests {
    use alg_poly::MonomialOrder::Lex;

    use super::*;
    use crate::sugar;
    use crate::testing::{free, modulo};

    #[test]
    fn a_resultant_is_taken_only_where_it_generates_the_elimination() {
        for (text, is_taken) in [
            ("y - x^3 - x, z - x^2 - 1", true),
            ("y*(x^2 + 1) - 2*x, z*(x^2 + 1) - x^2 + 1", true),
            ("x^2 + 1, x^2 + 2", true),
            ("y - x^4, z - x^6", false),
            ("x*y - 1, x*y*z + z - 1", false),
            ("(x - y)*(x + 1), (x - y)*z", false),
            ("x - y, y^2 - z", false),
        ] {
            let generators = modulo(101, Lex, text);
            let found = eliminant([&generators[0], &generators[1]], 0, &free()).unwrap();
            assert_eq!(found.is_some(), is_taken, "{text}");
            let mut expected = sugar::basis(&generators, &free()).unwrap();
            expected.retain(|f| f.degrees()[0] == 0);
            assert!(found.is_none_or(|f| [f] == expected[..]), "{text}");
        }
    }
}
