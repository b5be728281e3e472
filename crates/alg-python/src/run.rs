//! Running a computation in a process that is not ours.
//!
//! The work goes to a pool, and the caller waits without the interpreter's lock. It wakes now and
//! then to run signal handlers, to look at the clock and the memory, and to report progress. So it
//! can give up even while GMP is in one long operation.
//!
//! That costs tens of microseconds. Work on small operands is therefore first tried in place, under
//! limits that keep it short. It has no effects, so it may be started again.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use alg::rings::{Control, Notice, Progress};
use alg_dynamic::{ErrorKind, Result};
use pyo3::prelude::*;

use crate::failure::{Failure, refused};
use crate::limits::Limits;
use crate::pool::{Pool, confine_caller};

/// Work on operands of up to so many bytes is tried in place, with these limits. They are
/// estimates: the time is a fifth of the interval at which Python switches threads.
const TRIAL_BYTES: usize = 1 << 14;
const TRIAL_TIME: Duration = Duration::from_millis(1);
const TRIAL_BITS: u64 = 1 << 15;
const TRIAL_TERMS: u64 = 1 << 16;

const POLL: Duration = Duration::from_millis(20);
/// How long a cancelled computation has to stop, before it is left behind.
const GRACE: Duration = Duration::from_millis(100);
/// Shorter work reports no progress.
const QUIET: Duration = Duration::from_millis(700);
const REPORT_INTERVAL: Duration = Duration::from_millis(250);

/// The result of `work`, whose operands have about so many bytes.
pub(crate) fn run<T: Send + 'static>(
    py: Python,
    bytes: usize,
    work: impl Fn(&Control) -> Result<T> + Send + 'static,
) -> PyResult<T> {
    let limits = Limits::current(py)?;
    let limits = limits.get();
    if limits.is_overdue() {
        return Err(Failure::Timeout.into());
    }
    if bytes <= TRIAL_BYTES && confine_caller() {
        let control = trial(limits);
        match attempt(&work, &control) {
            // Code that asks whether something works may have taken the deadline for a no.
            Ok(value) if control.check().is_ok() => return Ok(value),
            Err(panic @ Failure::Panic(_)) => return Err(panic.into()),
            _ => {}
        }
    }
    in_pool(py, limits, limits.threads, work)
}

fn trial(limits: &Limits) -> Control {
    let mut sizes = limits.sizes;
    sizes.integer_bits = sizes.integer_bits.min(TRIAL_BITS);
    sizes.terms = sizes.terms.min(TRIAL_TERMS);
    Control::default().with_limits(sizes).with_timeout(TRIAL_TIME)
}

fn attempt<T>(work: &impl Fn(&Control) -> Result<T>, control: &Control) -> Result<T, Failure> {
    match catch_unwind(AssertUnwindSafe(|| control.run(|| Ok(work(control)))?)) {
        Ok(outcome) => outcome.map_err(Failure::Refused),
        Err(payload) => Err(Failure::of_panic(&*payload)),
    }
}

pub(crate) fn in_pool<T: Send + 'static>(
    py: Python,
    limits: &Limits,
    threads: Option<usize>,
    work: impl Fn(&Control) -> Result<T> + Send + 'static,
) -> PyResult<T> {
    let slot = Arc::new(Mutex::new(None));
    let filled = slot.clone();
    let job = move |control: &Control| *lock(&filled) = Some(attempt(&work, control));
    supervise(py, limits, threads, Box::new(job))?;
    let outcome = lock(&slot).take().expect("the job has ended");
    match outcome {
        Err(Failure::Refused(error)) if error.kind() == ErrorKind::Limit && limits.is_overdue() => {
            Err(Failure::Timeout.into())
        }
        outcome => Ok(outcome?),
    }
}

fn lock<T>(shared: &Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Returns when the job has ended, or else the reason to give it up.
fn supervise(
    py: Python,
    limits: &Limits,
    threads: Option<usize>,
    job: Box<dyn FnOnce(&Control) + Send>,
) -> PyResult<()> {
    let mut meter = Meter::new(limits);
    let mut control = meter.attach(limits.control().map_err(|error| refused(error.into()))?);
    let (listener, notices) = channel();
    if limits.has_site() {
        control = control.with_notices(move |notice| drop(listener.send(notice)));
    }
    let pool = Pool::borrow(py, threads).map_err(refused)?;
    let (running, mut end) = channel();
    let own_control = control.clone();
    pool.spawn(Box::new(move || {
        job(&own_control);
        drop(running);
    }));
    let mut outcome = Ok(());
    while outcome.is_ok() && !ends_within(py, &mut end, POLL) {
        outcome = look(py, limits, &pool)
            .and_then(|()| meter.report(py))
            .and_then(|()| tell(py, &notices));
    }
    control.cancel();
    if outcome.is_ok() || ends_within(py, &mut end, GRACE) {
        pool.give_back(py);
    }
    outcome.and(meter.close(py)).and_then(|()| tell(py, &notices))
}

/// Passes on what a checkpoint or an engine has met.
fn tell(py: Python, notices: &Receiver<Notice>) -> PyResult<()> {
    for notice in notices.try_iter() {
        let function = if matches!(notice, Notice::Resumed { .. }) { "log" } else { "warn" };
        py.import("alg._errors")?.call_method1(function, (notice.to_string(),))?;
    }
    Ok(())
}

fn ends_within(py: Python, end: &mut Receiver<()>, time: Duration) -> bool {
    py.detach(move || end.recv_timeout(time) != Err(RecvTimeoutError::Timeout))
}

/// An error if the computation must be given up.
fn look(py: Python, limits: &Limits, pool: &Pool) -> PyResult<()> {
    py.check_signals()?;
    let is_exceeded =
        |most| memory_stats::memory_stats().is_some_and(|used| used.physical_mem as u64 > most);
    if pool.is_starved() || limits.memory.is_some_and(is_exceeded) {
        Err(Failure::Memory.into())
    } else if limits.is_overdue() {
        Err(Failure::Timeout.into())
    } else {
        Ok(())
    }
}

/// Passes the latest progress to the listener, on the caller's thread.
struct Meter<'a> {
    listener: Option<&'a Py<PyAny>>,
    latest: Arc<Mutex<Option<Progress>>>,
    start: Instant,
    /// The time after the start of the next report.
    due: Duration,
}

impl<'a> Meter<'a> {
    fn new(limits: &'a Limits) -> Self {
        let listener = limits.progress.as_ref();
        Meter { listener, latest: Arc::default(), start: Instant::now(), due: QUIET }
    }

    fn attach(&self, control: Control) -> Control {
        let latest = self.latest.clone();
        control.with_progress(move |progress| *lock(&latest) = Some(progress))
    }

    fn report(&mut self, py: Python) -> PyResult<()> {
        if self.start.elapsed() < self.due {
            return Ok(());
        }
        self.due = self.start.elapsed() + REPORT_INTERVAL;
        self.tell(py, false)
    }

    fn close(&self, py: Python) -> PyResult<()> {
        if self.due == QUIET { Ok(()) } else { self.tell(py, true) }
    }

    fn tell(&self, py: Python, is_over: bool) -> PyResult<()> {
        let Some(listener) = self.listener else { return Ok(()) };
        let stage = match *lock(&self.latest) {
            Some(Progress::Primes { done, total: Some(total) }) => {
                format!("{done} of {total} primes")
            }
            Some(Progress::Primes { done, .. }) => format!("{done} primes"),
            Some(Progress::Matrix { degree, rows, columns, pairs }) => {
                format!("degree {degree}: {rows} by {columns} matrix, {pairs} pairs waiting")
            }
            _ => "working".to_owned(),
        };
        listener.call1(py, (self.start.elapsed().as_secs_f64(), stage, is_over)).map(drop)
    }
}
