//! One value that limits, stops and observes a long computation.

use std::fmt;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use crate::budget::{self, Budget};
use crate::checkpoint::Checkpoint;
use crate::engine::Engine;
use crate::kernels::primality;
use crate::notice::{Notice, Notices};
use crate::site::Site;
use crate::steps::Step;
use crate::{Error, Limits, Result};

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

/// Cancellation, a deadline, size limits, listeners for progress and for the working, and where
/// modular methods run and keep their images.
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
    budget: Budget,
    observer: Listener<Step>,
    prefers_textbook: bool,
    progress: Listener<Progress>,
    primes: Option<Arc<[u64]>>,
}

impl Control {
    /// A control that [`cancel`](Self::cancel) stops, through any of its clones.
    pub fn cancellable() -> Self {
        Control::with_budget(Budget { cancelled: Some(Arc::default()), ..Budget::default() })
    }

    fn with_budget(budget: Budget) -> Self {
        Control { budget, ..Control::default() }
    }

    /// The limits, deadline and cancellation of the innermost [`run`](Self::run) on this thread,
    /// or else the default control. Functions that take no control use this one.
    pub fn current() -> Self {
        Control::with_budget(budget::current().unwrap_or_default())
    }

    /// Puts some work under this control, even operators and other arithmetic that return no
    /// `Result`. Every algorithm that takes a control does so itself.
    ///
    /// Such arithmetic stops by unwinding to here, so with `panic = "abort"` it runs to its end.
    /// Threads that `work` starts itself are not covered.
    ///
    /// ```
    /// use alg_rings::{Control, Error, Integer, Limit};
    ///
    /// let huge = Control::default().run(|| Ok(Integer::ONE << (1 << 40)));
    /// assert_eq!(huge, Err(Error::Limit(Limit::IntegerBits(1 << 28))));
    /// ```
    #[inline]
    pub fn run<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        // The budget takes a plain pointer, so that its unwinding is compiled only once.
        let mut work = Some(work);
        let mut result = None;
        self.budget.lend(&mut || result = work.take().map(|work| work()))?;
        result.expect("the work was done")
    }

    /// Does the work of an operation that cannot return an error, and can only meet a limit.
    ///
    /// # Panics
    /// If no [`run`](Self::run) is there to take the error. Then only the machine's limits apply.
    #[doc(hidden)]
    pub fn enforce<T>(work: impl FnOnce(&Control) -> Result<T>) -> T {
        /// About what the least operation on polynomials costs.
        const CALL_WORK: usize = 64;
        budget::spend(CALL_WORK);
        let unlimited = || Budget { limits: Limits::NONE, ..Budget::default() };
        let control = Control::with_budget(budget::current().unwrap_or_else(unlimited));
        match work(&control) {
            Ok(value) => value,
            Err(Error::Limit(limit)) => budget::stop(limit),
            Err(error) => panic!("{error}"),
        }
    }

    /// Stops the computations under this control, if it was made [`cancellable`](Self::cancellable).
    pub fn cancel(&self) {
        if let Some(flag) = &self.budget.cancelled {
            flag.store(true, Ordering::Relaxed);
        }
    }

    /// Gives up when `timeout` has passed from now.
    pub fn with_timeout(mut self, timeout: Duration) -> Self {
        self.budget.deadline = Instant::now().checked_add(timeout);
        self
    }

    /// Replaces the size limits.
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.budget.limits = limits;
        self
    }

    /// Reports each step of the working. Automatic choices then prefer the textbook's method.
    pub fn with_observer(self, observer: impl Fn(Step) + Send + Sync + 'static) -> Self {
        Control { observer: Some(Arc::new(observer)), prefers_textbook: true, ..self }
    }

    /// Reports the steps of whichever method runs, and leaves the automatic choices alone. The
    /// fastest methods have few steps to report.
    pub fn with_listener(self, listener: impl Fn(Step) + Send + Sync + 'static) -> Self {
        Control { observer: Some(Arc::new(listener)), prefers_textbook: false, ..self }
    }

    /// Reports progress, possibly from several threads.
    pub fn with_progress(self, listener: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Control { progress: Some(Arc::new(listener)), ..self }
    }

    /// Makes modular methods try these primes, in this order, before their own.
    pub fn with_primes(self, primes: &[u64]) -> Result<Self> {
        for (i, &p) in primes.iter().enumerate() {
            if !primality::is_prime(p) {
                return Err(Error::NotPrime(p.into()));
            }
            if primes[..i].contains(&p) {
                return Err(Error::invalid(format!("the prime {p} is listed twice")));
            }
        }
        Ok(Control { primes: Some(primes.into()), ..self })
    }

    /// Makes modular methods keep their images in a folder, and use those that earlier runs of the
    /// same problem have left there. The folder is made now, and must take files.
    ///
    /// Any number of problems and processes may share it. It is never cleared.
    pub fn with_checkpoint(self, folder: impl AsRef<Path>) -> Result<Self> {
        let folder = folder.as_ref();
        let checkpoint = Checkpoint::open(folder).map_err(|error| {
            Error::invalid(format!("cannot keep a checkpoint in '{}': {error}", folder.display()))
        })?;
        Ok(self.with_site(|site| site.checkpoint = Some(checkpoint)))
    }

    /// Makes modular methods send their images to an engine as jobs, in place of computing them on
    /// rayon. The answer is the same.
    pub fn with_engine(self, engine: impl Engine + 'static) -> Self {
        self.with_site(|site| site.engine = Some(Arc::new(engine)))
    }

    /// Reports what the checkpoint and the engine meet, possibly from several threads.
    pub fn with_notices(self, listener: impl Fn(Notice) + Send + Sync + 'static) -> Self {
        self.with_site(|site| site.notices = Notices(Some(Arc::new(listener))))
    }

    fn with_site(mut self, change: impl FnOnce(&mut Site)) -> Self {
        change(Arc::make_mut(self.budget.site.get_or_insert_default()));
        self
    }

    pub(crate) fn site(&self) -> Option<&Site> {
        self.budget.site.as_deref()
    }

    pub(crate) fn budget(&self) -> &Budget {
        &self.budget
    }

    /// Whether it has an engine or a checkpoint.
    #[doc(hidden)]
    pub fn has_site(&self) -> bool {
        self.site().is_some_and(|site| site.engine.is_some() || site.checkpoint.is_some())
    }

    /// How many jobs its engine can run at once, if it has one.
    #[doc(hidden)]
    pub fn workers(&self) -> Option<usize> {
        Some(self.site()?.engine.as_ref()?.workers())
    }

    /// The size limits.
    pub fn limits(&self) -> &Limits {
        &self.budget.limits
    }

    /// An error if the computation should stop.
    #[inline]
    pub fn check(&self) -> Result<()> {
        Ok(self.budget.check()?)
    }

    /// Whether anyone listens to the working.
    #[inline]
    pub fn is_observed(&self) -> bool {
        self.observer.is_some()
    }

    /// Whether an automatic choice should take the textbook's method in place of the fastest.
    #[inline]
    pub fn prefers_textbook(&self) -> bool {
        self.prefers_textbook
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
        if let Some(listener) = &self.progress {
            listener(progress);
        }
    }

    #[doc(hidden)]
    pub fn primes(&self) -> &[u64] {
        self.primes.as_deref().unwrap_or_default()
    }

    /// The same with no observer, for a method that has no working to show.
    #[doc(hidden)]
    pub fn unobserved(&self) -> Self {
        Control { observer: None, prefers_textbook: false, ..self.clone() }
    }

    /// The control for a subproblem, whose working is not shown.
    #[doc(hidden)]
    pub fn quiet(&self) -> Self {
        Control::with_budget(self.budget.clone())
    }

    /// The control for a subproblem that uses no engine and no checkpoint.
    #[doc(hidden)]
    pub fn alone(&self) -> Self {
        Control::with_budget(Budget { site: None, ..self.budget.clone() })
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Control");
        fields
            .field("deadline", &self.budget.deadline)
            .field("limits", &self.budget.limits)
            .finish_non_exhaustive()
    }
}
