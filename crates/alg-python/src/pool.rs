//! The threads that compute.
//!
//! Rayon's global pool is never used, since a forked process would wait for threads that it does
//! not have. Each computation borrows a pool for itself, so that none waits for another, and one
//! that does not stop can be left behind with its pool.

use std::cell::{Cell, OnceCell};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use alg_dynamic::{Error, Result};
use pyo3::Python;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// As much as a main thread has.
pub(crate) const STACK_BYTES: usize = 8 << 20;
/// The pools that are kept for later computations.
const MOST_IDLE: usize = 4;
/// Rayon never frees the 8 kB of a caller's own pool, so only so many threads get one.
const MOST_CONFINED: usize = 4096;

thread_local! {
    /// The flag of the pool that the thread belongs to.
    static STARVED: OnceCell<Arc<AtomicBool>> = const { OnceCell::new() };
    static IS_CONFINED: Cell<bool> = const { Cell::new(false) };
}

pub(crate) struct Pool {
    threads: ThreadPool,
    /// The number that was asked for.
    count: Option<usize>,
    process: u32,
    starved: Arc<AtomicBool>,
}

/// Only the holder of the interpreter's lock takes this one, so that a fork finds it free.
fn idle(_: Python) -> MutexGuard<'static, Vec<Pool>> {
    static IDLE: Mutex<Vec<Pool>> = Mutex::new(Vec::new());
    IDLE.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Pool {
    pub(crate) fn borrow(py: Python, count: Option<usize>) -> Result<Self> {
        let process = std::process::id();
        let mut idle = idle(py);
        // To drop a pool of the parent would take locks that its threads may have held.
        idle.extract_if(.., |pool| pool.process != process).for_each(std::mem::forget);
        if let Some(place) = idle.iter().rposition(|pool| pool.count == count) {
            return Ok(idle.remove(place));
        }
        let starved = Arc::<AtomicBool>::default();
        let flag = starved.clone();
        let threads = ThreadPoolBuilder::new()
            .num_threads(count.unwrap_or(0))
            .stack_size(STACK_BYTES)
            .thread_name(|i| format!("alg-{i}"))
            .start_handler(move |_| STARVED.with(|own| drop(own.set(flag.clone()))))
            .build()
            .map_err(|error| Error::limit(format!("cannot start threads: {error}")))?;
        Ok(Pool { threads, count, process, starved })
    }

    pub(crate) fn give_back(self, py: Python) {
        let mut idle = idle(py);
        if idle.len() == MOST_IDLE {
            idle.remove(0);
        }
        idle.push(self);
    }

    pub(crate) fn spawn(&self, work: Box<dyn FnOnce() + Send>) {
        self.threads.spawn(work);
    }

    /// Whether the system has refused memory to one of its threads.
    pub(crate) fn is_starved(&self) -> bool {
        self.starved.load(Ordering::Relaxed)
    }
}

/// An allocator may not unwind, and GMP's cannot fail. So a thread of a pool that is refused memory
/// says so and sleeps for ever, with what it holds.
pub(crate) fn starve() {
    let tell = |flag: &Arc<AtomicBool>| flag.store(true, Ordering::Relaxed);
    if STARVED.try_with(|own| own.get().map(tell)) == Ok(Some(())) {
        loop {
            std::thread::sleep(std::time::Duration::MAX);
        }
    }
}

/// Makes the caller the only thread of a pool, so that its parallel loops stay on it, and tells
/// whether it is.
pub(crate) fn confine_caller() -> bool {
    static CONFINED: AtomicUsize = AtomicUsize::new(0);
    if !IS_CONFINED.get() && CONFINED.fetch_add(1, Ordering::Relaxed) < MOST_CONFINED {
        // This fails only on a thread that has a pool, as that of a black box does.
        std::mem::forget(ThreadPoolBuilder::new().num_threads(1).use_current_thread().build());
        IS_CONFINED.set(true);
    }
    IS_CONFINED.get()
}
