#![doc = include_str!("../README.md")]

pub mod bounds;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod dense;
mod operators;
mod order;
mod parse;
mod sparse;
#[cfg(feature = "serde")]
mod stored;
mod univariate;

pub use order::MonomialOrder;
#[doc(hidden)]
pub use order::{OrderField, Weight};
pub use parse::{Expression, Parse};
pub use sparse::{Division, MAX_DEGREE, Poly, PolyRing, ProductMethod, division_algorithm};
#[doc(hidden)]
pub use sparse::{Layout, fields_per_word};
pub use univariate::{Horner, PseudoDivision, UniPoly, UniPolyRing, cyclotomic};

/// An error unless two operands lie in one ring.
#[doc(hidden)]
pub fn same_ring<R: alg_rings::Ring>(a: &R, b: &R) -> alg_rings::Result<()> {
    if a == b { Ok(()) } else { Err(alg_rings::Error::RingMismatch(a.to_string(), b.to_string())) }
}
