//! A problem at a worker, for `_worker.py`.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::black_box::Probe;
use crate::failure::refused;
use crate::limits::Limits;
use crate::run::in_pool;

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
