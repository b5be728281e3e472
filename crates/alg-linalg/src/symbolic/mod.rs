//! Determinants and their kin, where the entries are polynomials.
//!
//! The entries are lifted to polynomials over Z or a finite field ([`alg_rings::cover`]). A
//! [`Formula`] in them can be found exactly, by minors or by fraction-free elimination, or from
//! its values on a grid. Which is cheapest depends on the sizes of minors that no one knows in
//! advance, so the methods [`race`]. None of them leaves anything to chance.

mod assignment;
mod axis;
mod characteristic;
mod cramer;
mod echelon;
mod elimination;
mod expansion;
mod flat;
mod formula;
mod grading;
mod grid;
mod ground;
mod images;
mod interpolation;
mod lifting;
mod matrices;
mod outputs;
mod plan;
mod popov;
pub mod race;
mod reconstruction;
mod sampling;
#[cfg(test)]
mod tests;

pub use self::cramer::Cramer;
pub use self::formula::{
    Character, Exact, Formula, Named, OnEveryGround, Operation, Shape, Travelling, Values,
    log2_length,
};
pub use self::images::formula_kinds;
pub use self::lifting::Lifting;
pub use self::matrices::{charpoly, determinant, rank, scaled_echelon};

/// Its problems, for workers.
pub(crate) fn kinds() -> Vec<alg_rings::jobs::Kind<'static>> {
    let mut kinds = formula_kinds::<Cramer>();
    kinds.extend(formula_kinds::<characteristic::Characteristic>());
    kinds.push(crate::portable_kind::<reconstruction::Solver>());
    kinds
}
