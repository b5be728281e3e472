//! Running the images of modular methods in other processes.
//!
//! A computation hands [`Job`]s to the [`Engine`] of its [`Control`]. The engine carries their bytes
//! to a [`Worker`], by any means, and the results back. With no engine, images are computed on rayon
//! and never become bytes. [`Control::with_checkpoint`] keeps them either way.
//!
//! This engine has a thread for each job, where a real one has a network:
//!
//! ```
//! use alg::jobs::{Engine, Job, Worker};
//! use alg::prelude::*;
//!
//! struct Threads;
//!
//! impl Engine for Threads {
//!     fn workers(&self) -> usize {
//!         4
//!     }
//!
//!     fn submit(&self, job: Job) {
//!         std::thread::spawn(move || {
//!             // A real engine keeps the worker for all jobs with the same `problem_id`.
//!             let worker = Worker::new(job.problem());
//!             match worker.and_then(|worker| worker.run(job.task(), &Control::default())) {
//!                 Ok(result) => job.finish(result),
//!                 Err(error) => job.refuse(error),
//!             }
//!         });
//!     }
//! }
//!
//! let a = Matrix::from_fn(ZZ, 12, 12, |i, j| Integer::from(i + 2).pow(9 * j as u64));
//! let control = Control::default().with_engine(Threads);
//! assert_eq!(a.determinant_with(MatrixMethod::Auto, &control)?, a.determinant()?);
//! # Ok::<(), alg::Error>(())
//! ```

use std::fmt;

use alg_rings::jobs::{self, Kind};
use alg_rings::{Control, Result};
pub use alg_rings::{Engine, Job, Notice};

/// One problem, ready to run its tasks. Several threads may share it.
pub struct Worker(jobs::Worker);

fn kinds<'a>() -> Vec<Kind<'a>> {
    let lists = [
        alg_rings::absolute::kinds(),
        #[cfg(feature = "linalg")]
        alg_linalg::jobs::kinds(),
        #[cfg(feature = "gcd")]
        alg_gcd::jobs::kinds(),
        #[cfg(feature = "factor")]
        alg_factor::jobs::kinds(),
        #[cfg(feature = "groebner")]
        alg_groebner::jobs::kinds(),
        #[cfg(feature = "solve")]
        alg_solve::jobs::kinds(),
    ];
    lists.into_iter().flatten().collect()
}

impl Worker {
    /// Reads the [problem](Job::problem) of a job. One from another version of alg is refused, by an
    /// error that names both. Problems are not validated beyond their checksum: take them only from
    /// a process that you trust.
    pub fn new(problem: &[u8]) -> Result<Self> {
        jobs::Worker::new(problem, &kinds()).map(Worker)
    }

    /// The same, where the problem may be a black box of your own. `revive` then makes its probe from
    /// its [description](alg_linalg::BlackBox::with_description).
    #[cfg(feature = "linalg")]
    pub fn with_black_box<P>(problem: &[u8], revive: impl Fn(&[u8]) -> Result<P>) -> Result<Self>
    where
        P: Fn(&alg_rings::PrimeField, &[u64]) -> Result<Option<Vec<u64>>> + Send + Sync + 'static,
    {
        let mut kinds = kinds();
        kinds.push(alg_linalg::own_kind(revive));
        jobs::Worker::new(problem, &kinds).map(Worker)
    }

    /// The result of a [task](Job::task), for [`Job::finish`]. The size limits are those of the
    /// computation, and an error of the mathematics is part of the result. It fails only if the task
    /// is damaged or of another problem, or if `control` stops it.
    pub fn run(&self, task: &[u8], control: &Control) -> Result<Vec<u8>> {
        self.0.run(task, control)
    }
}

impl fmt::Debug for Worker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Worker").finish_non_exhaustive()
    }
}
