//! The errors of all `alg` crates.

use std::ops::Range;

use crate::{Integer, Limit};

/// A result whose error is [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A divisor is zero.
    #[error("division by zero")]
    DivisionByZero,
    /// An element is not a unit.
    #[error("{element} has no inverse in {ring}")]
    NotInvertible {
        /// The element, as text.
        element: String,
        /// The ring, as text.
        ring: String,
    },
    /// An inversion modulo n failed, and so found a factor of n.
    #[error("no inverse modulo {modulus}: found its factor {factor}")]
    FactorFound {
        /// n.
        modulus: Integer,
        /// A proper factor of n.
        factor: Integer,
    },
    /// A quotient does not lie in the ring.
    #[error("the quotient does not lie in {0}")]
    NotDivisible(String),
    /// A number was given as a prime but is none.
    #[error("{0} is not a prime")]
    NotPrime(Integer),
    /// The modulus of an extension factors.
    #[error("the modulus {0} is reducible, so it gives no field")]
    Reducible(String),
    /// Two operands belong to different rings.
    #[error("the operands lie in different rings, {0} and {1}")]
    RingMismatch(String, String),
    /// A square matrix has no inverse.
    #[error("the matrix is singular")]
    Singular,
    /// The problem is well posed, and has no solution.
    #[error("{0}")]
    NoSolution(String),
    /// An argument is outside the domain of the operation.
    #[error("{0}")]
    Invalid(String),
    /// The answer may exist, but this method or ring does not provide it.
    #[error("{0}")]
    Unsupported(String),
    /// A text could not be read.
    #[error(transparent)]
    Syntax(#[from] SyntaxError),
    /// The computation was stopped.
    #[error(transparent)]
    Limit(#[from] Limit),
}

impl Error {
    #[doc(hidden)]
    pub fn invalid(message: impl Into<String>) -> Self {
        Error::Invalid(message.into())
    }

    #[doc(hidden)]
    pub fn unsupported(message: impl Into<String>) -> Self {
        Error::Unsupported(message.into())
    }
}

/// A fault at a place in a text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message} (at byte {})", span.start)]
#[non_exhaustive]
pub struct SyntaxError {
    /// What is wrong.
    pub message: String,
    /// The bytes at fault.
    pub span: Range<usize>,
}

impl SyntaxError {
    /// An error at the given bytes.
    pub fn new(message: impl Into<String>, span: Range<usize>) -> Self {
        SyntaxError { message: message.into(), span }
    }
}
