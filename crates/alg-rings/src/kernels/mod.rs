//! Word and vector arithmetic that the `alg` crates share. Not part of the stable interface.

pub mod binary;
pub mod binary_field;
pub mod bits;
pub mod convolution;
pub(crate) mod limbs;
pub mod matrix;
pub mod modulus;
pub mod ntt;
pub mod parallel;
pub mod shift;
pub mod simd;
pub mod slices;
pub mod vector;
pub(crate) mod wide_matrix;
