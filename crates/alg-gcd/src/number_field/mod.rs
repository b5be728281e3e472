//! Polynomials in one variable over a number field, from their images modulo primes. The
//! denominators are cleared first, and whatever has no bound is proved by a product.

mod bezout;
mod gcd;
mod quotient;
mod resultant;
#[cfg(test)]
mod tests;

use alg_rings::absolute::kind;
use alg_rings::jobs::Kind;

pub(crate) use self::bezout::extended_gcd;
pub(crate) use self::gcd::gcd_cofactors;
pub(crate) use self::quotient::exact_quotient;
pub(crate) use self::resultant::resultant;

/// Its problems, for workers.
pub(crate) fn kinds() -> Vec<Kind<'static>> {
    vec![
        kind::<bezout::Identity>(),
        kind::<gcd::Search>(),
        kind::<quotient::Division>(),
        kind::<resultant::Sylvester>(),
    ]
}
