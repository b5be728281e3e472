//! Testing for irreducibility, and finding irreducible polynomials. About one in n of degree n is
//! irreducible, and most others have a small factor, at which a test ends.

use alg_gcd::half_gcd::gcd;
use alg_gcd::is_square_free;
use alg_gcd::multivariate::retries::explain;
use alg_poly::dense::{self, PolyModulus};
use alg_poly::{UniPoly, UniPolyRing};
use alg_rings::{Control, Error, FiniteField, Limit, Random, Result};

use super::binary;
use super::distinct::{DistinctDegree, Extent};

/// Whether a polynomial that is not constant is irreducible.
pub(crate) fn is_irreducible<K: FiniteField>(f: &UniPoly<K>, control: &Control) -> Result<bool> {
    let f = f.monic()?;
    if !is_square_free(f.base(), f.coefficients(), control)? {
        return Ok(false);
    }
    if f.base().size() == 2 {
        return binary::is_irreducible(&f, control);
    }
    let (least_degree, _) = DistinctDegree::new(&f, Extent::First, control)?.products[0];
    Ok(f.degree() == Some(least_degree))
}

/// A monic irreducible polynomial of a positive degree, the first of a seeded random sequence.
pub fn irreducible_polynomial<K: FiniteField>(
    ring: &UniPolyRing<K>,
    degree: usize,
    control: &Control,
) -> Result<UniPoly<K>> {
    control.run(|| {
        if degree == 0 {
            return Err(Error::invalid("a constant is not irreducible"));
        }
        let field = ring.base();
        field.check_room(degree as f64, control)?;
        // Callers rely on getting the same polynomial, so this seed must stay.
        let mut random = Random::new(0);
        // At least one candidate in twice the degree is irreducible.
        let attempts = 256 * degree as u64;
        for _ in 0..attempts {
            control.check()?;
            let lower = (0..degree).map(|_| field.sample(&mut random));
            let f = ring.wrap(lower.chain([field.one()]).collect());
            if !has_small_factor(field, f.coefficients(), control)? && is_irreducible(&f, control)?
            {
                return Ok(f);
            }
        }
        Err(explain(field, Limit::Attempts(attempts).into()))
    })
}

/// Whether a monic polynomial has a proper factor of low degree.
fn has_small_factor<K: FiniteField>(
    field: &K,
    f: &[K::Element],
    control: &Control,
) -> Result<bool> {
    /// Most candidates have a factor of at most this degree, which is cheap to find.
    const SIEVED_DEGREE: usize = 8;
    let modulus = PolyModulus::new(field, f);
    let x = modulus.variable();
    let mut power = x.clone();
    for _ in 0..SIEVED_DEGREE.min(modulus.degree() / 2) {
        power = modulus.pow(&power, &field.size(), control)?;
        if gcd(field, f, &dense::difference(field, &power, &x), control)?.len() > 1 {
            return Ok(true);
        }
    }
    Ok(false)
}
