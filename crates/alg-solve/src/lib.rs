#![doc = include_str!("../README.md")]

mod aberth;
mod ball;
mod congruences;
mod curve;
mod decomposition;
mod descartes;
mod factors;
mod galois;
mod horner;
#[doc(hidden)]
pub mod jobs;
mod number;
mod radicals;
mod real_point;
mod refinement;
mod root;
mod roots;
mod systems;
#[cfg(test)]
mod testing;

pub use congruences::solve_congruences;
pub use decomposition::{PrimaryComponent, minimal_primes, primary_decomposition, radical};
pub use factors::{NumericFactor, complex_factors, real_factors};
pub use galois::{GaloisGroup, TransitiveGroup, galois_group, galois_group_finite};
pub use number::Number;
pub use radicals::{Radical, radical_roots};
pub use real_point::real_point;
#[doc(hidden)]
pub use real_point::{RealSearch, Reality, search_real_point};
pub use roots::{Interval, complex_roots, count_real_roots, isolate_real_roots, real_roots};
pub use systems::{
    RationalUnivariate, SolutionSet, SolveField, complex_zeros, multiplicity, rational_univariate,
    real_zeros, solve, solve_complex, solve_radicals, solve_real,
};

/// What [`finite_solve_field`] names in other crates.
#[doc(hidden)]
pub mod macro_support {
    pub use std::option::Option;

    pub use alg_groebner::Ideal;
    pub use alg_rings::Result;

    pub use crate::systems::{Points, enumerate};
}
