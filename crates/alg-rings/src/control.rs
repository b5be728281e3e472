//! One value that limits, stops and observes a long computation.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::steps::Step;
use crate::{Error, Limit, Result, primes};

/// Sizes at which a computation refuses to start, in place of exhausting the machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Limits {
    /// Bits in one number that a product or a power makes. The default is 2^28.
    pub integer_bits: u64,
    /// Terms of one polynomial, counting the zeros of a dense one. The default is 2^26.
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
    pub fn check_bits(&self, bits: f64) -> Result<()> {
        // GMP aborts near 2^37 bits.
        let limit = self.integer_bits.min(1 << 35);
        if bits > limit as f64 { Err(Limit::IntegerBits(limit).into()) } else { Ok(()) }
    }

    #[doc(hidden)]
    pub fn check_terms(&self, terms: f64) -> Result<()> {
        if terms > self.terms as f64 { Err(Limit::Terms(self.terms).into()) } else { Ok(()) }
    }

    #[doc(hidden)]
    pub fn check_search(&self, candidates: f64) -> Result<()> {
        if candidates > self.search as f64 {
            Err(Limit::Search(self.search).into())
        } else {
            Ok(())
        }
    }
}

/// How far a computation has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Progress {
    /// A modular method has combined so many primes.
    Primes {
        /// The primes kept so far.
        done: usize,
        /// The primes needed, where that is known.
        total: Option<usize>,
    },
    /// F4 is about to reduce a matrix.
    Matrix {
        /// The degree of the pairs.
        degree: u64,
        /// The rows of the matrix.
        rows: usize,
        /// Its columns.
        columns: usize,
        /// The pairs still waiting.
        pairs: usize,
    },
}

type Listener<T> = Option<Arc<dyn Fn(T) + Send + Sync>>;

/// Cancellation, a deadline, size limits, and listeners for progress and for the working.
///
/// ```
/// use alg_rings::{Control, Error, Limit};
///
/// let control = Control::cancellable();
/// let handle = control.clone(); // for another thread
/// handle.cancel();
/// assert_eq!(control.check(), Err(Error::Limit(Limit::Cancelled)));
/// ```
#[derive(Clone, Default)]
pub struct Control {
    cancelled: Option<Arc<AtomicBool>>,
    deadline: Option<Instant>,
    limits: Limits,
    observer: Listener<Step>,
    progress: Listener<Progress>,
    primes: Option<Arc<[u64]>>,
}

impl Control {
    /// A control that [`cancel`](Self::cancel) stops, through any of its clones.
    pub fn cancellable() -> Self {
        Control { cancelled: Some(Arc::default()), ..Control::default() }
    }

    /// Stops the computations under this control, if it was made [`cancellable`](Self::cancellable).
    pub fn cancel(&self) {
        self.cancelled.iter().for_each(|flag| flag.store(true, Ordering::Relaxed));
    }

    /// Gives up when `timeout` has passed from now.
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Control { deadline: Instant::now().checked_add(timeout), ..self }
    }

    /// Replaces the size limits.
    pub fn with_limits(self, limits: Limits) -> Self {
        Control { limits, ..self }
    }

    /// Reports each step of the working. Automatic choices then prefer the textbook's method.
    pub fn with_observer(self, observer: impl Fn(Step) + Send + Sync + 'static) -> Self {
        Control { observer: Some(Arc::new(observer)), ..self }
    }

    /// Reports progress, possibly from several threads.
    pub fn with_progress(self, listener: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Control { progress: Some(Arc::new(listener)), ..self }
    }

    /// Makes modular methods try these primes, in this order, before their own.
    pub fn with_primes(self, primes: &[u64]) -> Result<Self> {
        for (i, &p) in primes.iter().enumerate() {
            if !primes::is_prime(p) {
                return Err(Error::NotPrime(p.into()));
            } else if primes[..i].contains(&p) {
                return Err(Error::invalid(format!("the prime {p} is listed twice")));
            }
        }
        Ok(Control { primes: Some(primes.into()), ..self })
    }

    /// The size limits.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// An error if the computation should stop.
    #[inline]
    pub fn check(&self) -> Result<()> {
        if self.cancelled.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            Err(Limit::Cancelled.into())
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Limit::Timeout.into())
        } else {
            Ok(())
        }
    }

    /// Whether anyone listens to the working.
    #[inline]
    pub fn is_observed(&self) -> bool {
        self.observer.is_some()
    }

    /// Reports a step, which is built only if it is observed.
    #[inline]
    pub fn step(&self, step: impl FnOnce() -> Step) {
        if let Some(observer) = &self.observer {
            observer(step());
        }
    }

    #[doc(hidden)]
    pub fn report(&self, progress: Progress) {
        self.progress.iter().for_each(|listener| listener(progress));
    }

    #[doc(hidden)]
    pub fn primes(&self) -> &[u64] {
        self.primes.as_deref().unwrap_or_default()
    }

    /// The same with no observer, for a method that has no working to show.
    #[doc(hidden)]
    pub fn unobserved(&self) -> Self {
        Control { observer: None, ..self.clone() }
    }

    /// The control for a subproblem, whose working is not shown.
    #[doc(hidden)]
    pub fn quiet(&self) -> Self {
        let cancelled = self.cancelled.clone();
        Control { cancelled, deadline: self.deadline, limits: self.limits, ..Control::default() }
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Control");
        fields
            .field("deadline", &self.deadline)
            .field("limits", &self.limits)
            .finish_non_exhaustive()
    }
}
