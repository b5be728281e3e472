//! The way to other processes and machines. It knows bytes only, and has no network code.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;

/// Runs the jobs of modular methods, in place of this process's rayon threads.
///
/// A job is a pure function of two strings of bytes: a [problem](Job::problem), which many jobs
/// share, and a [task](Job::task), such as some primes. An engine carries both to an
/// `alg::jobs::Worker`, and the result back. Jobs may end in any order.
pub trait Engine: Send + Sync {
    /// How many jobs it can run at once. This is asked often, and may change. Twice as many jobs
    /// are kept in flight.
    fn workers(&self) -> usize;

    /// Starts a job, without waiting for its end.
    fn submit(&self, job: Job);
}

impl<E: Engine + ?Sized> Engine for Arc<E> {
    fn workers(&self) -> usize {
        (**self).workers()
    }

    fn submit(&self, job: Job) {
        (**self).submit(job);
    }
}

/// What the jobs of one problem share.
pub(crate) struct Posed {
    pub(crate) id: String,
    pub(crate) bytes: Vec<u8>,
    pub(crate) is_open: AtomicBool,
    /// Takes the number of each job, and its end.
    pub(crate) ends: Sender<(u64, End)>,
}

pub(crate) enum End {
    Finished(Vec<u8>),
    Lost(String),
    Refused(String),
}

/// Some work for a worker. If it is dropped, it counts as [lost](Self::lose).
pub struct Job {
    posed: Arc<Posed>,
    number: u64,
    task: Vec<u8>,
    end: Option<End>,
}

impl Job {
    pub(crate) fn new(posed: Arc<Posed>, number: u64, task: Vec<u8>) -> Self {
        Job { posed, number, task, end: None }
    }

    /// The hash of the problem. A worker that has this problem needs only the task.
    pub fn problem_id(&self) -> &str {
        &self.posed.id
    }

    /// What a worker is made from. It can be large.
    pub fn problem(&self) -> &[u8] {
        &self.posed.bytes
    }

    /// What that worker is to run.
    pub fn task(&self) -> &[u8] {
        &self.task
    }

    /// False once the computation has its answer, or has ended otherwise. The job may then be
    /// cancelled and dropped.
    pub fn is_wanted(&self) -> bool {
        self.posed.is_open.load(Ordering::Relaxed)
    }

    /// Hands in what the worker returned.
    pub fn finish(mut self, result: Vec<u8>) {
        self.end = Some(End::Finished(result));
    }

    /// Says that no result will come, as when the worker has died. The task is submitted again,
    /// a few times at most.
    pub fn lose(mut self, reason: impl fmt::Display) {
        self.end = Some(End::Lost(reason.to_string()));
    }

    /// Ends the computation with [`Limit::Engine`](crate::Limit::Engine), as no retry would help.
    pub fn refuse(mut self, reason: impl fmt::Display) {
        self.end = Some(End::Refused(reason.to_string()));
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        let end = self.end.take().unwrap_or_else(|| End::Lost("the engine dropped it".to_owned()));
        // Nobody listens if it is no longer wanted.
        let _ = self.posed.ends.send((self.number, end));
    }
}

impl fmt::Debug for Job {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Job");
        fields
            .field("problem", &self.posed.id)
            .field("number", &self.number)
            .finish_non_exhaustive()
    }
}
