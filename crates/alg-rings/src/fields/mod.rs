//! The fields, and the rings of residues that share their arithmetic.

#[doc(hidden)]
pub mod binary_field;
pub(crate) mod extension;
pub(crate) mod fractions;
pub(crate) mod galois;
pub(crate) mod modular;
pub(crate) mod prime_field;
pub(crate) mod rationals;
#[doc(hidden)]
pub mod word_ring;
#[doc(hidden)]
pub mod zech;
