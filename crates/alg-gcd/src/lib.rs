#![doc = include_str!("../README.md")]

mod crt;
mod dispatch;
mod euclid;
#[doc(hidden)]
pub mod half_gcd;
mod interface;
mod modular;
#[doc(hidden)]
pub mod multivariate;
mod rational_functions;
mod resultant;
#[doc(hidden)]
pub mod roots;
mod sequences;
mod short;

pub use crt::{Congruence, chinese_remainder};
pub use dispatch::{GcdMethod, GcdRing, ResultantMethod};
pub use euclid::{Bezout, euclid, extended_euclid};
pub use interface::{Cofactors, ExtendedGcd, Gcd, MainVariable, Resultant};
pub use modular::{
    coprime_modular, gcd_big_prime, gcd_big_prime_known_degree, gcd_big_primes_least_degree,
    gcd_small_primes,
};
pub use rational_functions::{PolyDomain, RationalFunctions, cancel, rational_functions};
pub use resultant::{resultant_small_primes, resultant_sylvester, sylvester_matrix};
pub use sequences::{
    gcd_primitive, gcd_subresultant, gcd_through_fractions, resultant_subresultant,
};

pub use {alg_poly as poly, alg_rings as rings};
