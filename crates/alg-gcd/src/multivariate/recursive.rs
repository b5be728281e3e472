//! The textbook's gcd in several variables: a remainder sequence in the last variable, whose
//! coefficients are polynomials in the others. They swell, so the cost is exponential in the
//! variables. Contents are found by the fastest method, since nothing can interrupt them.

use alg_poly::{Poly, UniPolyRing};
use alg_rings::{Control, Result};

use super::variables_of;
use crate::dispatch::{by_remainders, unsupported};
use crate::{GcdMethod, GcdRing, PolyDomain};

/// The normal gcd of polynomials in which some variable occurs.
pub(crate) fn recursive_gcd<R: GcdRing>(
    f: &Poly<R>,
    g: &Poly<R>,
    method: GcdMethod,
    control: &Control,
) -> Result<Poly<R>> {
    let ring = f.ring();
    let (Some(&main), GcdMethod::Euclid | GcdMethod::Primitive | GcdMethod::Subresultant) =
        (variables_of(f, g).last(), method)
    else {
        return Err(unsupported(ring));
    };
    let nested = UniPolyRing::unchecked(PolyDomain::new(ring.clone()), &ring.names()[main]);
    let view =
        |f: &Poly<R>| f.as_univariate(main, control).map(|f| nested.wrap(f.into_coefficients()));
    let gcd = by_remainders(&view(f)?, &view(g)?, method, control)?;
    Ok(ring.from_coefficients_in(main, gcd.coefficients()).normalize())
}
