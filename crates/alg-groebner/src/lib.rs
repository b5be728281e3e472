#![doc = include_str!("../README.md")]

mod buchberger;
mod dispatch;
mod f4;
mod fglm;
mod homogenize;
mod ideal;
mod monomial_ideal;
mod pairs;
#[doc(hidden)]
pub mod quotient;
mod rational;
mod sugar;

pub use buchberger::{
    buchberger, is_groebner, linear_system, minimal_basis, reduced_basis, s_polynomial,
};
pub use dispatch::{GroebnerField, GroebnerMethod};
pub use ideal::{HilbertSeries, Ideal};
pub use monomial_ideal::MonomialIdeal;
#[doc(hidden)]
pub use rational::Cleared;
