//! Jobs as Python objects, for the dispatcher in `_dispatch.py` and the workers in `_worker.py`.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::black_box::Probe;
use crate::failure::refused;
use crate::limits::Limits;
use crate::run::in_pool;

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

#[pyclass(frozen, module = "alg._native")]
pub(crate) struct Worker(Arc<alg::jobs::Worker>);

#[pymethods]
impl Worker {
    /// `revive` makes the probe of a black box from its description.
    #[new]
    fn new(py: Python, problem: &[u8], revive: Py<PyAny>) -> PyResult<Self> {
        let probe = |description: &[u8]| {
            let function = Python::attach(|py| revive.call1(py, (PyBytes::new(py, description),)));
            let unknown =
                |error| alg::Error::invalid(format!("the black box cannot be loaded: {error}"));
            let probe = Probe::new(function.map_err(unknown)?);
            Ok(move |field: &_, point: &[u64]| probe.values(field, point))
        };
        let worker = py.detach(|| alg::jobs::Worker::with_black_box(problem, probe));
        Ok(Worker(Arc::new(worker.map_err(|error| refused(error.into()))?)))
    }

    fn run<'py>(&self, py: Python<'py>, task: &[u8]) -> PyResult<Bound<'py, PyBytes>> {
        let worker = self.0.clone();
        let task = task.to_vec();
        let limits = Limits::current(py)?;
        // An executor has a worker for each core.
        let result =
            in_pool(py, limits.get(), Some(1), move |control| Ok(worker.run(&task, control)?))?;
        Ok(PyBytes::new(py, &result))
    }
}
