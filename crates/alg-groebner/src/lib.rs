#![doc = include_str!("../README.md")]

mod basis;
mod buchberger;
mod certificate;
mod cleared;
mod direct;
mod dispatch;
mod eliminant;
mod f4;
mod fglm;
mod homogenize;
mod ideal;
mod images;
#[doc(hidden)]
pub mod jobs;
mod linear_system;
mod monomial_ideal;
mod pairs;
#[doc(hidden)]
pub mod quotient;
mod recognition;
mod reduction;
mod request;
mod routes;
mod strong;
mod sugar;
#[cfg(test)]
mod testing;

#[doc(hidden)]
pub use buchberger::explain_order;
pub use buchberger::{buchberger, is_groebner, s_polynomial, s_polynomial_with};
pub use dispatch::{GroebnerField, GroebnerMethod};
pub use ideal::{HilbertSeries, Ideal};
pub use linear_system::linear_system;
pub use monomial_ideal::MonomialIdeal;
pub use reduction::{minimal_basis, reduced_basis};
pub use strong::IntegerIdeal;

/// What [`finite_groebner_field`] names in other crates.
#[doc(hidden)]
pub mod macro_support {
    pub use alg_poly::Poly;
    pub use alg_rings::{Control, Result};

    pub use crate::basis::{Basis, Rigor};
    pub use crate::dispatch::over_finite_field;
    pub use crate::eliminant::eliminant;
    pub use crate::f4::Job;
    pub use crate::request::Request;
}

/// The quotient by an ideal over Q, modulo primes.
#[doc(hidden)]
pub mod modular {
    pub use crate::images::{
        Class, CommonFractions, Derivation, ModularQuotient, Multiplication, Run, derivation_kind,
    };
    pub use crate::request::Known;
}
