//! Number fields given over Q, with elements that are an integer vector over one denominator.
//!
//! The field Q(a) is held as Q(t), where t is an integer multiple of a that is integral. Products
//! are then those of the order Z\[t\], and a sum of many is reduced and cancelled once.

mod algebra;
mod arithmetic;
mod bounds;
mod combined;
mod cover;
mod element;
mod field;
mod inverse;
mod matrix;
mod minimal;
mod modular;
mod order;
mod splitting;
mod sum;
#[cfg(test)]
mod tests;

pub use self::algebra::{ResidueAlgebra, unless_zero_divisor};
pub use self::bounds::{Circle, log_of_sum, root_bound};
pub use self::combined::{Combined, Ratios, with_multiples};
pub use self::element::Algebraic;
pub use self::field::AbsoluteField;
pub use self::modular::{Local, Task, at_root, in_algebra, kind, solve};
use crate::jobs::Kind;
use crate::multimodular;

/// The problems of this crate, for workers.
pub fn kinds() -> Vec<Kind<'static>> {
    vec![multimodular::kind::<inverse::Adjugate>()]
}
