#![doc = include_str!("../README.md")]

pub mod bounds;
#[doc(hidden)]
pub mod bounds_shown;
mod checks;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod dense;
mod operators;
mod order;
mod parse;
mod sparse;
#[cfg(feature = "serde")]
mod stored;
mod terms;
#[cfg(test)]
mod testing;
mod univariate;
mod wire;

#[doc(hidden)]
pub use checks::same_ring;
pub use order::MonomialOrder;
#[doc(hidden)]
pub use order::{OrderField, Weight};
pub use parse::{Expression, Parse};
#[doc(hidden)]
pub use parse::{MAX_DECIMAL_EXPONENT, alphabet, spelled, tokens};
pub use sparse::{Division, MAX_DEGREE, Poly, PolyRing, ProductMethod, division_algorithm};
#[doc(hidden)]
pub use sparse::{Layout, fields_per_word};
pub use univariate::{Horner, PseudoDivision, UniPoly, UniPolyRing, cyclotomic};
