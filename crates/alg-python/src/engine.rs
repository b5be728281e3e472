//! An engine and its jobs as Python objects, for the dispatcher in `_dispatch.py`.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use pyo3::prelude::*;

/// Hands jobs to a Python callable.
pub(crate) struct Handing {
    submit: Py<PyAny>,
    workers: AtomicUsize,
}

impl alg::jobs::Engine for Handing {
    fn workers(&self) -> usize {
        self.workers.load(Relaxed)
    }

    fn submit(&self, job: alg::jobs::Job) {
        // If the call fails, the job is dropped and so counts as lost.
        Python::try_attach(|py| drop(self.submit.call1(py, (Job(Some(job)),))));
    }
}

#[pyclass(frozen, module = "alg._native")]
pub(crate) struct Engine(pub(crate) Arc<Handing>);

#[pymethods]
impl Engine {
    #[new]
    fn new(submit: Py<PyAny>) -> Self {
        Engine(Arc::new(Handing { submit, workers: AtomicUsize::new(1) }))
    }

    fn set_workers(&self, count: usize) {
        self.0.workers.store(count, Relaxed);
    }
}

/// A job, until it ends.
#[pyclass(module = "alg._native")]
pub(crate) struct Job(Option<alg::jobs::Job>);

#[pymethods]
impl Job {
    #[getter]
    fn problem_id(&self) -> &str {
        self.0.as_ref().map_or("", |job| job.problem_id())
    }

    #[getter]
    fn is_wanted(&self) -> bool {
        self.0.as_ref().is_some_and(|job| job.is_wanted())
    }

    fn problem(&self) -> &[u8] {
        self.0.as_ref().map_or(&[], |job| job.problem())
    }

    fn task(&self) -> &[u8] {
        self.0.as_ref().map_or(&[], |job| job.task())
    }

    fn finish(&mut self, result: &[u8]) {
        if let Some(job) = self.0.take() {
            job.finish(result.to_vec());
        }
    }

    fn lose(&mut self, reason: &str) {
        if let Some(job) = self.0.take() {
            job.lose(reason);
        }
    }

    fn refuse(&mut self, reason: &str) {
        if let Some(job) = self.0.take() {
            job.refuse(reason);
        }
    }
}
