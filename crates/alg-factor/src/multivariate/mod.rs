//! Factoring in several variables, over Z and over finite fields.
//!
//! An invertible change of the exponents gives the polynomial a main variable whose leading
//! coefficient is a single term. That settles the factors' leading coefficients in advance: each
//! is scaled to have that term. Then an image in the main variable is factored, and lifted one
//! variable at a time. The product of the results proves them.

mod bivariate;
mod fields;
mod integers;
mod lifting;
mod place;
mod plane;
pub(crate) mod proof;
mod recombination;
mod series;
pub(crate) mod shear;
pub(crate) mod skeleton;

pub(crate) use self::fields::over_finite_field;
pub(crate) use self::integers::{kinds, over_integers};
