#![doc = include_str!("../README.md")]

mod algebraic;
mod bridged;
mod dispatch;
mod factor_ring;
mod factorization;
mod finite;
#[doc(hidden)]
pub mod finite_field;
mod integers;
mod interface;
#[doc(hidden)]
pub mod jobs;
mod method;
mod multivariate;
mod number_field;
mod partial_fractions;
mod polynomials;
mod power_sums;
mod residues;
mod splitter;
mod square_free;
#[cfg(test)]
mod testing;
mod trager;
mod trial;

pub use factor_ring::FactorRing;
#[doc(hidden)]
pub use factor_ring::roots_of_linear_factors;
pub use factorization::Factorization;
#[doc(hidden)]
pub use finite::factor_degrees;
pub use finite::{
    berlekamp, cantor_zassenhaus, distinct_degree, equal_degree, irreducible_polynomial,
};
#[doc(hidden)]
pub use integers::split_linear;
pub use integers::{
    eisenstein, factor_by_search, hensel_lift, hensel_lift_linear, rational_roots, van_hoeij,
    zassenhaus,
};
pub use interface::{Factor, Roots};
pub use method::FactorMethod;
#[doc(hidden)]
pub use method::{Goal, Powers};
pub use number_field::{ByFactoring, NumberField, number_field};
pub use partial_fractions::{PartialFraction, PartialFractions, partial_fractions};
pub use polynomials::square_free_by_layers;
pub use trial::roots_by_trial;

#[doc(hidden)]
pub use {alg_poly as poly, alg_rings as rings};
