//! The number-theoretic transform: convolutions in O(n log n) operations on words.
//!
//! A product is taken modulo as many 49-bit primes as its coefficients need, modulo one narrow prime
//! if they are tiny, or modulo the field's own prime where that has the roots of unity. `words`,
//! `naturals` and `integer::wide` carry their coefficients to these primes and back.
//!
//! For each prime of a `plan`, `butterflies` walks the tree, `passes` has the loops over one block,
//! and `arithmetic` what they compute with.

mod arithmetic;
mod butterflies;
pub(crate) mod naturals;
mod passes;
mod plan;
mod primes;
mod spectrum;
mod strips;
pub(crate) mod words;

pub(crate) use self::plan::Plan;
pub use self::plan::size_for;
pub use self::primes::primes_for;
pub(crate) use self::spectrum::Source;
pub use self::spectrum::{Spectrum, Transform};
