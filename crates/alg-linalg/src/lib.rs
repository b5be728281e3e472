#![doc = include_str!("../README.md")]

mod berlekamp;
mod blocked;
mod charpoly;
mod dispatch;
mod dixon;
mod elimination;
mod float_lll;
mod hermite;
#[doc(hidden)]
pub mod knapsack;
mod lll;
mod matrix;
mod minors;
mod modular;
mod solve;
#[cfg(feature = "serde")]
mod stored;

pub use berlekamp::berlekamp_matrix;
pub use charpoly::{charpoly_berkowitz, charpoly_hessenberg, det_berkowitz};
pub use dispatch::{MatrixMethod, MatrixRing};
pub use elimination::{Echelon, det_bareiss, det_gauss, gauss_jordan};
pub use lll::lll;
pub use matrix::Matrix;
pub use modular::{det_big_prime, det_small_primes, hadamard_bound};
pub use solve::Solutions;
