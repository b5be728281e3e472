//! Ideals of polynomials over Z and Z/n, through strong Gröbner bases: the leading term of every
//! member, with its coefficient, is a multiple of that of one in the basis.
//!
//! An ideal over Z/n is the ideal over Z that also holds n, so n need not be factored.

mod completion;
mod history;
mod ideal;
mod operations;
mod reduction;
#[cfg(test)]
mod tests;

pub use self::ideal::IntegerIdeal;
