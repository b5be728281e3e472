#![doc = include_str!("../README.md")]

mod bareiss;
mod berlekamp;
mod black_box;
mod blocked;
mod charpoly;
mod components;
#[doc(hidden)]
pub mod congruence;
mod digits;
mod dispatch;
mod dixon;
mod doubles;
mod echelon;
mod float_lll;
mod gauss;
mod gram_schmidt;
mod hadamard;
mod hermite;
mod howell;
#[doc(hidden)]
pub mod jobs;
#[doc(hidden)]
pub mod knapsack;
mod krylov;
mod lattice;
mod lifting;
mod lll;
mod matrix;
mod method;
mod minors;
mod modular;
mod modular_hermite;
mod over_domain;
#[doc(hidden)]
pub mod over_field;
mod over_integers;
mod over_number_field;
mod over_residues;
mod packed;
mod regular;
mod smith;
mod solve;
mod sparse;
#[cfg(feature = "serde")]
mod stored;
#[doc(hidden)]
pub mod symbolic;
#[cfg(test)]
mod testing;
mod wire;

pub use bareiss::det_bareiss;
pub use berlekamp::berlekamp_matrix;
pub use black_box::{BlackBox, Reconstructed};
#[doc(hidden)]
pub use black_box::{Evaluator, Portable, own_kind, portable_kind};
pub use charpoly::{charpoly_berkowitz, charpoly_hessenberg, det_berkowitz};
pub use dispatch::MatrixRing;
pub use echelon::Echelon;
pub use gauss::{det_gauss, gauss_jordan};
pub use hadamard::hadamard_bound;
#[doc(hidden)]
pub use hadamard::hadamard_bound_shown;
pub use lll::lll;
pub use matrix::Matrix;
pub use method::MatrixMethod;
pub use modular::{det_big_prime, det_small_primes};
pub use smith::Smith;
pub use solve::Solutions;
pub use sparse::{Rank, SparseField, SparseMatrix, SparseSolutions};
