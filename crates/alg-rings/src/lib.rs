#![doc = include_str!("../README.md")]

#[cfg(not(target_pointer_width = "64"))]
compile_error!("alg needs a 64-bit target");

#[doc(hidden)]
pub mod budget;
mod control;
pub mod crt;
#[doc(hidden)]
pub mod digest;
mod error;
mod extension;
mod fractions;
mod integer;
mod integers;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod kernels;
mod limits;
mod modular;
#[doc(hidden)]
pub mod multimodular;
mod prime_field;
pub mod primes;
mod random;
mod ring;
#[doc(hidden)]
pub mod seed;
pub mod steps;
#[cfg(feature = "serde")]
#[doc(hidden)]
pub mod stored;
#[cfg(test)]
mod testing;
#[doc(hidden)]
pub mod text;

pub use control::{Control, Progress};
pub use error::{Error, Result, SyntaxError};
pub use extension::{Extension, Finite, GaloisField, IrreducibilityTest, Tested};
pub use fractions::{Fraction, Fractions, QQ, Rational, Rationals};
pub use integer::Integer;
pub use integers::{Integers, ZZ};
pub use limits::{Limit, Limits};
pub use modular::{BigPrimeField, IntegersMod, Modular, Residue};
pub use prime_field::PrimeField;
pub use random::Random;
pub use ring::{Domain, Euclidean, Field, FiniteField, GcdDomain, Residues, Ring};
