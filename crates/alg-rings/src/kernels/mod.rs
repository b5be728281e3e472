//! Word and vector arithmetic that the `alg` crates share. Not part of the stable interface.

pub mod binary;
pub mod binary_field;
pub mod bits;
pub mod convolution;
pub(crate) mod limbs;
pub mod matrix;
pub mod memory;
pub mod modulus;
pub mod ntt;
pub mod parallel;
pub mod shift;
pub(crate) mod short_product;
pub mod simd;
pub mod slices;
pub mod vector;
pub mod word_ring;
pub mod zech;
