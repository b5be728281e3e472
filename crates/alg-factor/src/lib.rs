#![doc = include_str!("../README.md")]

mod dispatch;
mod finite;
mod integers;
mod interface;
mod multivariate;
mod number_field;
mod square_free;

pub use dispatch::{FactorMethod, FactorRing};
#[doc(hidden)]
pub use finite::factor_degrees;
pub use finite::{
    berlekamp, cantor_zassenhaus, distinct_degree, equal_degree, irreducible_polynomial,
};
#[doc(hidden)]
pub use integers::split_linear;
pub use integers::{
    eisenstein, factor_by_search, hensel_lift, rational_roots, van_hoeij, zassenhaus,
};
pub use interface::{Factor, Factorization, Roots};
pub use number_field::{ByFactoring, NumberField, number_field};
pub use square_free::square_free_by_layers;
