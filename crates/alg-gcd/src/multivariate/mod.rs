//! Gcds in several variables, by dense or sparse interpolation. Every answer is proved by division
//! and by a bound on its degree. Factoring shares the public parts.

mod boxes;
mod brown;
pub mod evaluation;
pub mod exponents;
mod fields;
mod integers;
mod interpolation;
pub mod ladder;
mod number_field;
mod recursive;
pub mod retries;
mod sparse;
mod weights;

use alg_poly::Poly;
use alg_rings::jobs::Kind;
use alg_rings::{Fractions, GcdDomain};

pub use self::fields::over_finite_field;
pub(crate) use self::fields::over_infinite_field;
pub(crate) use self::integers::over_integers;
pub(crate) use self::number_field::over_number_field;
pub(crate) use self::recursive::recursive_gcd;

/// f times its least common denominator, and that denominator.
pub fn clear_denominators<R: GcdDomain>(f: &Poly<Fractions<R>>) -> (Poly<R>, R::Element) {
    let (numerators, denominator) = f.base().clear_denominators(f.coefficients());
    let ring = f.ring().over(f.base().base().clone());
    (f.with_coefficients(&ring, numerators), denominator)
}

/// Its problems, for workers.
pub(crate) fn kinds() -> Vec<Kind<'static>> {
    integers::kinds().into_iter().chain(number_field::kinds()).collect()
}
