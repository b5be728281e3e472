#![doc = include_str!("../README.md")]

pub mod jobs;

#[cfg(feature = "factor")]
pub use alg_factor as factor;
#[cfg(feature = "gcd")]
pub use alg_gcd as gcd;
#[cfg(feature = "groebner")]
pub use alg_groebner as groebner;
#[cfg(feature = "linalg")]
pub use alg_linalg as linalg;
pub use alg_poly as poly;
pub use alg_rings as rings;
pub use alg_rings::{Error, Result};
#[cfg(feature = "solve")]
pub use alg_solve as solve;

/// Gives a [`FiniteField`](rings::FiniteField) of your own all that the built-in ones have:
/// determinants, gcds, factoring, Gröbner bases and solving.
///
/// Generic parameters go first, in square brackets: `impl_finite_field!([const P: u64] Fp<P>)`.
/// A field that is not prime must override [`Field::sample`](rings::Field::sample), whose default
/// draws only integers. `examples/own_field.rs` is a whole program.
#[cfg(feature = "solve")]
#[macro_export]
macro_rules! impl_finite_field {
    ([$($generics:tt)*] $field:ty) => {
        $crate::linalg::finite_matrix_ring!([$($generics)*] $field);
        $crate::gcd::finite_gcd_ring!([$($generics)*] $field);
        $crate::factor::finite_factor_ring!([$($generics)*] $field);
        $crate::groebner::finite_groebner_field!([$($generics)*] $field);
        $crate::solve::finite_solve_field!([$($generics)*] $field);
    };
    ($field:ty) => {
        $crate::impl_finite_field!([] $field);
    };
}

/// The types and traits of everyday use: `use alg::prelude::*`.
pub mod prelude {
    #[cfg(feature = "factor")]
    pub use alg_factor::{Factor, FactorMethod, NumberField, Roots, number_field};
    #[cfg(feature = "gcd")]
    pub use alg_gcd::{
        ExtendedGcd, Gcd, GcdMethod, MainVariable, Resultant, ResultantMethod, rational_functions,
    };
    #[cfg(feature = "groebner")]
    pub use alg_groebner::{GroebnerMethod, Ideal};
    #[cfg(feature = "linalg")]
    pub use alg_linalg::{Matrix, MatrixMethod};
    pub use alg_poly::{MonomialOrder, Parse, Poly, PolyRing, UniPoly, UniPolyRing};
    pub use alg_rings::{
        BigPrimeField, Control, GaloisField, Integer, Integers, IntegersMod, PrimeField, QQ,
        Rational, Rationals, ZZ,
    };
    pub use alg_rings::{Domain, Euclidean, Field, FiniteField, GcdDomain, Residues, Ring};
    #[cfg(feature = "solve")]
    pub use alg_solve::{
        SolutionSet, complex_roots, galois_group, real_roots, solve, solve_complex, solve_real,
    };
}
