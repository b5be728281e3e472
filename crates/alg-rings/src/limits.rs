//! The sizes at which a computation is refused, and the reasons for stopping one.

/// GMP aborts near 2^37 bits, whatever the limits say.
pub(crate) const MOST_BITS: u64 = 1 << 35;
/// No machine holds more terms, and far more would overflow the size of an allocation.
const MOST_TERMS: u64 = 1 << 40;
/// The room that [`Limits::terms`] allows for each coefficient.
const TERM_BYTES: u64 = 16;
/// Coefficients may take this much room under any limit.
pub(crate) const FREE_BYTES: usize = 16 << 20;

/// Sizes at which a computation is refused, in place of exhausting the machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Limits {
    /// Bits in one number that a product or a power makes. The default is 2^28.
    pub integer_bits: u64,
    /// Terms of one polynomial, counting the zeros of a dense one. Beyond 16 MiB, every 16 bytes
    /// of its coefficients count as a term too. The default is 2^26.
    pub terms: u64,
    /// Candidates of an exhaustive search. The default is 2^24.
    pub search: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Limits { integer_bits: 1 << 28, terms: 1 << 26, search: 1 << 24 }
    }
}

impl Limits {
    /// No limits but those of the machine.
    pub const NONE: Limits = Limits { integer_bits: u64::MAX, terms: u64::MAX, search: u64::MAX };

    #[doc(hidden)]
    pub fn check_bits(&self, bits: f64) -> Result<(), Limit> {
        let limit = self.integer_bits.min(MOST_BITS);
        if bits > limit as f64 { Err(Limit::IntegerBits(limit)) } else { Ok(()) }
    }

    #[doc(hidden)]
    pub fn check_terms(&self, terms: f64) -> Result<(), Limit> {
        let limit = self.terms.min(MOST_TERMS);
        if terms > limit as f64 { Err(Limit::Terms(limit)) } else { Ok(()) }
    }

    /// For the coefficients of one polynomial or matrix.
    #[doc(hidden)]
    pub fn check_bytes(&self, bytes: f64) -> Result<(), Limit> {
        if bytes <= FREE_BYTES as f64 {
            return Ok(());
        }
        self.check_terms(bytes / TERM_BYTES as f64)
    }

    #[doc(hidden)]
    pub fn check_search(&self, candidates: f64) -> Result<(), Limit> {
        if candidates > self.search as f64 { Err(Limit::Search(self.search)) } else { Ok(()) }
    }
}

/// The limit that stopped a computation.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Limit {
    /// [`Control::cancel`](crate::Control::cancel) was called.
    #[error("cancelled")]
    Cancelled,
    /// The deadline passed.
    #[error("the time limit was reached")]
    Timeout,
    /// A number would have more than so many bits.
    #[error("a number would exceed the limit of {0} bits")]
    IntegerBits(u64),
    /// A result would have more than so many terms or entries.
    #[error("the result would exceed the limit of {0} terms")]
    Terms(u64),
    /// A degree would exceed this.
    #[error("a degree would exceed the limit of {0}")]
    Degree(u64),
    /// A search would try more than so many candidates.
    #[error("the search would exceed the limit of {0} candidates")]
    Search(u64),
    /// So many random choices in a row were unlucky.
    #[error("no answer was confirmed within the limit of {0} attempts")]
    Attempts(u64),
    /// There are more than so many solutions, which is the limit on searches.
    #[error("there are too many solutions to list: more than the limit of {0}")]
    Solutions(u64),
    /// The primes of a modulus are needed, and so many steps of a search did not find them.
    #[error("the modulus must be factored, and that is out of reach within the limit of {0} steps")]
    Factoring(u64),
    /// The checkpoint cannot be read or written, as when the disk is full. Its records stay valid.
    #[error("the checkpoint has failed: {0}")]
    Checkpoint(String),
    /// The engine has refused a job, lost it too often, or given wrong results.
    #[error("the workers have failed: {0}")]
    Engine(String),
}

impl Limit {
    /// Whether it comes from outside the mathematics, so that no other method can get past it.
    #[doc(hidden)]
    pub fn is_final(&self) -> bool {
        matches!(self, Limit::Cancelled | Limit::Timeout | Limit::Checkpoint(_) | Limit::Engine(_))
    }
}
