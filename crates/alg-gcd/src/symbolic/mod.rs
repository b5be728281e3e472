//! Resultants and Bézout's cofactors where the coefficients swell: polynomials, and fractions.
//!
//! They are minors of the Sylvester matrix, and so a formula for `alg_linalg::symbolic`. There
//! interpolation races against the subresultants and the minors of Bézout's smaller matrix.

mod bezout_matrix;
mod cofactors;
mod operations;
mod resultant;
mod sylvester;
#[cfg(test)]
mod tests;

pub(crate) use self::cofactors::extended_gcd;
pub(crate) use self::operations::CommonDenominator;
pub(crate) use self::resultant::{discriminant, resultant};

/// Its problems, for workers.
pub(crate) fn kinds() -> Vec<alg_rings::jobs::Kind<'static>> {
    alg_linalg::symbolic::formula_kinds::<sylvester::Sylvester>()
}
