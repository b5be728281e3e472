//! Factoring, as far as a Galois group depends on it.

use alg_factor::{Factor, FactorMethod, FactorRing};
use alg_poly::UniPoly;
use alg_rings::{Control, Result};

/// The distinct irreducible factors. Their working is not shown.
pub(super) fn irreducible_factors<R: FactorRing>(
    f: &UniPoly<R>,
    control: &Control,
) -> Result<Vec<UniPoly<R>>> {
    let factorization = f.factor_with(FactorMethod::Auto, &control.quiet())?;
    Ok(factorization.factors.into_iter().map(|(factor, _)| factor).collect())
}
