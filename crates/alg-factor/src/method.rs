//! What a caller asks for: how far to factor, and by which algorithm.

use std::fmt::Display;

use alg_poly::Poly;
use alg_rings::Error;

/// A way to factor in one variable. All give the same answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum FactorMethod {
    /// The fastest.
    #[default]
    Auto,
    /// The kernel of the Frobenius matrix, over a finite field.
    Berlekamp,
    /// Distinct and equal degrees, over a finite field.
    CantorZassenhaus,
    /// Subsets of the factors modulo one big prime, over Z and Q.
    Zassenhaus,
    /// Hensel lifting and lattice reduction, over Z and Q.
    VanHoeij,
    /// Trying all divisors within the bound, over Z and Q.
    Search,
}

/// How far a polynomial is taken apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Into coprime square-free factors.
    SquareFree,
    /// The same, by the textbook's method.
    Layers,
    /// Into irreducible ones.
    Irreducible(FactorMethod),
}

/// Factors with their multiplicities.
pub type Powers<R> = Vec<(Poly<R>, u64)>;

pub(crate) fn unsupported(ring: &dyn Display) -> Error {
    Error::unsupported(format!("this method does not work over {ring}"))
}

pub(crate) fn unsupported_ring(ring: &dyn Display) -> Error {
    Error::unsupported(format!("factoring over {ring} is not supported"))
}
