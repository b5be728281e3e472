//! The limits and the deadline of the computation that a thread works on.
//!
//! The arithmetic of a ring returns no `Result`, yet one sum of rational functions can take any
//! time and room. So a control lends its budget to the thread, the arithmetic charges that, and an
//! overdraft unwinds to the lender, which returns it as an error. No panic hook runs, and no code
//! sees a value that was cut short. A charge costs a subtraction and a comparison.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use crate::limits::{FREE_BYTES, Limit, Limits, MOST_BITS};
use crate::site::Site;

/// Operations on words between two looks at the clock, which takes about as long as a hundred.
const POLL_INTERVAL: usize = 1 << 15;
/// Arithmetic on numbers of so many limbs is never charged.
const FREE_LIMBS: usize = 16;

/// What a computation may use.
#[derive(Clone, Default)]
pub(crate) struct Budget {
    pub(crate) cancelled: Option<Arc<AtomicBool>>,
    pub(crate) deadline: Option<Instant>,
    pub(crate) limits: Limits,
    /// The engine and the checkpoint, which subproblems need as they do the limits.
    pub(crate) site: Option<Arc<Site>>,
}

thread_local! {
    static CURRENT: RefCell<Option<Budget>> = const { RefCell::new(None) };
    /// The longest number that the current budget allows.
    static MOST_LIMBS: Cell<usize> = const { Cell::new(usize::MAX) };
    static UNTIL_POLL: Cell<usize> = const { Cell::new(POLL_INTERVAL) };
}

/// What unwinds.
struct Overdraft(Limit);

impl Budget {
    #[inline]
    pub(crate) fn check(&self) -> Result<(), Limit> {
        if self.cancelled.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            Err(Limit::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Limit::Timeout)
        } else {
            Ok(())
        }
    }

    /// Algorithms multiply two numbers that are within the limit before they reduce or divide.
    fn most_limbs(&self) -> usize {
        let bits = self.limits.integer_bits.saturating_mul(2).min(MOST_BITS);
        (bits / 64) as usize + FREE_LIMBS
    }

    /// Does some work at this budget's expense.
    #[inline(never)]
    pub(crate) fn lend(&self, work: &mut dyn FnMut()) -> Result<(), Limit> {
        if cfg!(not(panic = "unwind")) {
            // An overdraft would end the process, so only the algorithms' own checks apply.
            work();
            return Ok(());
        }
        let _loan = Loan::new(Some(self.clone()));
        let Err(payload) = catch_unwind(AssertUnwindSafe(work)) else { return Ok(()) };
        match payload.downcast::<Overdraft>() {
            Ok(overdraft) => Err(overdraft.0),
            Err(panic) => resume_unwind(panic),
        }
    }
}

/// Keeps a thread's earlier budget, and gives it back when dropped.
pub(crate) struct Loan(Option<Budget>);

impl Loan {
    pub(crate) fn new(budget: Option<Budget>) -> Self {
        Loan(exchange(budget))
    }
}

impl Drop for Loan {
    fn drop(&mut self) {
        exchange(self.0.take());
    }
}

fn exchange(budget: Option<Budget>) -> Option<Budget> {
    MOST_LIMBS.set(budget.as_ref().map_or(usize::MAX, Budget::most_limbs));
    CURRENT.replace(budget)
}

pub(crate) fn current() -> Option<Budget> {
    CURRENT.with_borrow(Option::clone)
}

/// Calls rayon with no budget, since a thread that waits there takes up other people's tasks.
pub fn set_aside<T>(work: impl FnOnce() -> T) -> T {
    let _loan = Loan::new(None);
    work()
}

/// Ends the computation.
///
/// # Panics
/// If it runs under no control.
#[cold]
pub fn stop(limit: Limit) -> ! {
    assert!(CURRENT.with_borrow(Option::is_some), "{limit}; `Control::run` makes this an error");
    resume_unwind(Box::new(Overdraft(limit)))
}

/// Stops if there is a budget and it fails the test.
#[cold]
fn require(test: impl FnOnce(&Budget) -> Result<(), Limit>) {
    if let Some(Err(limit)) = CURRENT.with_borrow(|budget| budget.as_ref().map(test)) {
        stop(limit);
    }
}

/// Charges about so many operations on words, and now and then looks at the clock.
#[inline]
pub fn spend(work: usize) {
    let left = UNTIL_POLL.get().checked_sub(work);
    UNTIL_POLL.set(left.unwrap_or(POLL_INTERVAL));
    if left.is_none() {
        require(Budget::check);
    }
}

/// Charges an operation on numbers of up to so many limbs, before it is done.
#[inline]
pub(crate) fn spend_limbs(limbs: usize) {
    if limbs <= FREE_LIMBS {
        return;
    }
    if limbs > MOST_LIMBS.get() {
        require(|budget| budget.limits.check_bits(f64::INFINITY));
    }
    spend(limbs);
}

/// Stops if the coefficients of one polynomial may not take so much room.
#[inline]
pub fn hold(bytes: usize) {
    if bytes > FREE_BYTES {
        require(|budget| budget.limits.check_bytes(bytes as f64));
    }
}
