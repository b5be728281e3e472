//! Watching a computation from outside: its progress, its memory, and a deadline that holds even
//! inside one long multiplication.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use alg::rings::{Control, Progress};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::arguments::Options;
use crate::failure::Failure;
use crate::output;

/// How long a computation has to stop by itself after its deadline.
const GRACE: Duration = Duration::from_millis(300);
const POLL: Duration = Duration::from_millis(5);
/// Shorter work shows no progress.
const QUIET: Duration = Duration::from_millis(700);

/// Ends the process when the time or the memory is used up.
pub(crate) struct Guard(Arc<AtomicBool>);

impl Guard {
    pub(crate) fn start(options: &Options) -> Self {
        let (done, start, (timeout, memory)) = (
            Arc::new(AtomicBool::new(false)),
            Instant::now(),
            (options.timeout, options.max_memory),
        );
        let guard = Guard(done.clone());
        let exceeded = move || {
            if timeout.is_some_and(|timeout| start.elapsed() > timeout.saturating_add(GRACE))
                && !done.load(Ordering::Relaxed)
            {
                return Some(Failure::from(alg::Error::from(alg::rings::Limit::Timeout)));
            }
            let used = memory.and(memory_stats::memory_stats())?.physical_mem as u64;
            (Some(used) > memory)
                .then(|| Failure::limit("the memory limit was reached (see --max-memory)"))
        };
        if timeout.is_some() || memory.is_some() {
            std::thread::spawn(move || {
                loop {
                    std::thread::sleep(POLL);
                    if let Some(failure) = exceeded() {
                        output::warn(&failure.to_string());
                        std::process::exit(failure.status as i32);
                    }
                }
            });
        }
        guard
    }

    /// From here on, time does not count.
    pub(crate) fn computation_done(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// A line of progress on a terminal, which goes when it is dropped.
pub(crate) struct Meter(Option<ProgressBar>);

impl Meter {
    pub(crate) fn attach(control: Control) -> (Control, Self) {
        if ProgressDrawTarget::stderr().is_hidden() {
            return (control, Meter(None));
        }
        let style = ProgressStyle::with_template("{spinner} {elapsed} {msg}")
            .unwrap_or_else(|_| ProgressStyle::default_spinner());
        let bar = ProgressBar::hidden().with_style(style);
        let (late, listener) = (bar.downgrade(), bar.clone());
        std::thread::spawn(move || {
            std::thread::sleep(QUIET);
            if let Some(bar) = late.upgrade().filter(|bar| !bar.is_finished()) {
                bar.set_draw_target(ProgressDrawTarget::stderr());
                bar.enable_steady_tick(Duration::from_millis(120));
            }
        });
        let show = move |progress| match progress {
            Progress::Primes { done, total: Some(total) } => listener.set_message(format!(
                "[{:<24}] {done} of {total} primes",
                "#".repeat(24 * done.min(total) / total.max(1))
            )),
            Progress::Primes { done, .. } => listener.set_message(format!("{done} primes")),
            Progress::Matrix { degree, rows, columns, pairs } => listener.set_message(format!(
                "degree {degree}: {rows} by {columns} matrix, {pairs} pairs waiting"
            )),
            _ => {}
        };
        (control.with_progress(show), Meter(Some(bar)))
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        self.0.iter().for_each(ProgressBar::finish_and_clear);
    }
}
