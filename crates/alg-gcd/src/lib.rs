#![doc = include_str!("../README.md")]

mod bridged;
mod cofactors;
mod crt;
mod dispatch;
mod euclid;
#[doc(hidden)]
pub mod field;
mod fraction_calculus;
mod gcd_ring;
#[doc(hidden)]
pub mod half_gcd;
mod interface;
#[doc(hidden)]
pub mod jobs;
mod method;
mod modular;
#[doc(hidden)]
pub mod multivariate;
mod number_field;
mod one_variable;
mod poly_domain;
mod quotient;
mod rational_functions;
mod residues;
mod resultant;
#[doc(hidden)]
pub mod roots;
mod sequences;
mod several_variables;
mod short;
mod shortcuts;
mod symbolic;
#[cfg(test)]
mod testing;

pub use cofactors::Cofactors;
pub use crt::{Congruence, chinese_remainder};
pub use euclid::{Bezout, euclid, extended_euclid};
#[doc(hidden)]
pub use field::is_square_free;
pub use fraction_calculus::{RationalFunction, fraction_derivative, fraction_substitute};
pub use gcd_ring::GcdRing;
pub use interface::{ExtendedGcd, Gcd, MainVariable, Resultant};
pub use method::{GcdMethod, ResultantMethod};
pub use modular::{
    coprime_modular, gcd_big_prime, gcd_big_prime_known_degree, gcd_big_primes_least_degree,
    gcd_small_primes,
};
pub use poly_domain::PolyDomain;
pub use rational_functions::{RationalFunctions, cancel, rational_functions};
pub use residues::{residue_gcd, residue_lcm, residue_xgcd};
pub use resultant::{resultant_small_primes, resultant_sylvester, sylvester_matrix};
pub use sequences::{
    gcd_primitive, gcd_subresultant, gcd_through_fractions, resultant_subresultant,
};

pub use {alg_poly as poly, alg_rings as rings};
