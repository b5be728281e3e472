//! The methods that a caller can ask for.

use alg_rings::{Control, Error, Ring};

/// A way to find a determinant, a rank or a characteristic polynomial. All give the same answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum MatrixMethod {
    /// The fastest.
    #[default]
    Auto,
    /// Elimination in the field, or in Q.
    Gauss,
    /// Fraction-free elimination.
    Bareiss,
    /// Modulo one prime above the bound, over Z and Q.
    BigPrime,
    /// Modulo word primes, over Z and Q.
    SmallPrimes,
}

impl MatrixMethod {
    /// The method itself, or `textbook` if the choice is open and the control prefers that.
    pub(crate) fn or_textbook(self, textbook: Self, control: &Control) -> Self {
        if self == MatrixMethod::Auto && control.prefers_textbook() { textbook } else { self }
    }
}

/// The error for a method that does not suit a ring.
pub(crate) fn unsupported(ring: &impl Ring) -> Error {
    Error::unsupported(format!("this method does not work over {ring}"))
}
