#![doc = include_str!("../README.md")]

mod aberth;
mod ball;
mod descartes;
mod galois;
mod horner;
mod number;
mod root;
mod roots;
mod systems;

pub use galois::{GaloisGroup, galois_group, galois_group_finite};
pub use number::Number;
pub use roots::{
    Interval, NumericFactor, complex_factors, complex_roots, count_real_roots, isolate_real_roots,
    real_factors, real_roots,
};
pub use systems::{
    RationalUnivariate, SolutionSet, SolveField, rational_univariate, solve, solve_complex,
    solve_real,
};
