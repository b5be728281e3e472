#![doc = include_str!("../README.md")]

#[cfg(not(target_pointer_width = "64"))]
compile_error!("alg needs a 64-bit target");

#[doc(hidden)]
pub mod absolute;
mod balanced;
#[doc(hidden)]
pub mod budget;
mod checkpoint;
mod control;
#[doc(hidden)]
pub mod cover;
pub mod crt;
#[doc(hidden)]
pub mod digest;
mod domains;
mod ecm;
mod engine;
mod error;
mod fields;
mod integer;
mod integer_repr;
mod integers;
#[doc(hidden)]
pub mod jobs;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod kernels;
mod limits;
#[doc(hidden)]
pub mod moduli;
#[doc(hidden)]
pub mod multimodular;
#[doc(hidden)]
pub mod notation;
mod notice;
#[doc(hidden)]
pub mod parallel;
pub mod primes;
mod random;
mod ring;
mod seal;
#[doc(hidden)]
pub mod seed;
mod site;
#[doc(hidden)]
pub mod slices;
#[doc(hidden)]
pub mod statement;
pub mod steps;
#[cfg(feature = "serde")]
#[doc(hidden)]
pub mod stored;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod terms;
#[cfg(test)]
mod testing;
#[doc(hidden)]
pub mod text;
mod value;
#[doc(hidden)]
pub mod wire;

#[doc(hidden)]
pub use absolute::{AbsoluteField, Algebraic};
pub use control::{Control, Progress};
pub use domains::{Domain, Euclidean, Field, FiniteField, GcdDomain, Residues};
pub use engine::{Engine, Job};
pub use error::{Error, Result, SyntaxError};
pub use fields::extension::{Extension, IrreducibilityTest, Tested};
pub use fields::fractions::{Fraction, Fractions};
pub use fields::galois::{Finite, GaloisField};
pub use fields::modular::{BigPrimeField, IntegersMod, Modular, Residue};
pub use fields::prime_field::PrimeField;
pub use fields::rationals::{QQ, Rational, Rationals};
#[doc(hidden)]
pub use fields::{binary_field::BinaryField, word_ring::WordRing, zech::ZechField};
#[doc(hidden)]
pub use fields::{bridge::Bridge, compact::Compact, compact::CompactField};
#[doc(hidden)]
pub use integer::shift;
pub use integer_repr::Integer;
pub use integers::{Integers, ZZ};
pub use limits::{Limit, Limits};
pub use notice::Notice;
pub use random::Random;
pub use ring::Ring;
