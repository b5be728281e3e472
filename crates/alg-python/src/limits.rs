//! The limits that hold in the caller's context.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use alg::rings::Control;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;

use crate::engine::{Engine, Handing};

/// What a computation may use, where its jobs go, and who is told of its progress.
#[pyclass(frozen, module = "alg._native")]
#[derive(Default)]
pub(crate) struct Limits {
    pub(crate) sizes: alg::rings::Limits,
    deadline: Option<Instant>,
    pub(crate) memory: Option<u64>,
    pub(crate) threads: Option<usize>,
    pub(crate) variables: Option<usize>,
    pub(crate) progress: Option<Py<PyAny>>,
    engine: Option<Arc<Handing>>,
    checkpoint: Option<PathBuf>,
}

/// The limits of a context that has set none.
static DEFAULT: PyOnceLock<Py<Limits>> = PyOnceLock::new();

/// The `ContextVar` of the limits.
pub(crate) fn variable(py: Python<'_>) -> PyResult<&Bound<'_, PyAny>> {
    static VARIABLE: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let new = || py.import("contextvars")?.call_method1("ContextVar", ("alg.limits",));
    Ok(VARIABLE.get_or_try_init(py, || new().map(Bound::unbind))?.bind(py))
}

#[pymethods]
impl Limits {
    /// Those of the caller.
    #[staticmethod]
    pub(crate) fn current(py: Python<'_>) -> PyResult<Bound<'_, Limits>> {
        static GET: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        let get = GET.get_or_try_init(py, || variable(py)?.getattr("get").map(Bound::unbind))?;
        let default = DEFAULT.get_or_try_init(py, || Py::new(py, Limits::default()))?;
        Ok(get.bind(py).call1((default,))?.cast_into()?)
    }

    /// Sets the default, before the first computation.
    #[staticmethod]
    fn start(py: Python, memory: Option<u64>, progress: Py<PyAny>) -> PyResult<()> {
        let limits = Limits { memory, progress: Some(progress), ..Limits::default() };
        DEFAULT.get_or_try_init(py, || Py::new(py, limits)).map(drop)
    }

    /// The same with some replaced. A deadline only comes nearer.
    #[pyo3(signature = (*, timeout, terms, bits, search, memory, threads, variables, progress, engine, checkpoint))]
    #[expect(clippy::too_many_arguments)]
    fn changed(
        &self,
        py: Python,
        timeout: Option<f64>,
        terms: Option<u64>,
        bits: Option<u64>,
        search: Option<u64>,
        memory: Option<u64>,
        threads: Option<usize>,
        variables: Option<usize>,
        progress: Option<Py<PyAny>>,
        engine: Option<PyRef<Engine>>,
        checkpoint: Option<PathBuf>,
    ) -> Self {
        let mut sizes = self.sizes;
        sizes.terms = terms.unwrap_or(sizes.terms);
        sizes.integer_bits = bits.unwrap_or(sizes.integer_bits);
        sizes.search = search.unwrap_or(sizes.search);
        let timeout = timeout.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Limits {
            sizes,
            deadline: deadline.into_iter().chain(self.deadline).min(),
            memory: memory.or(self.memory),
            threads: threads.or(self.threads),
            variables: variables.or(self.variables),
            progress: progress.or_else(|| self.progress.as_ref().map(|own| own.clone_ref(py))),
            engine: engine.map(|engine| engine.0.clone()).or_else(|| self.engine.clone()),
            checkpoint: checkpoint.or_else(|| self.checkpoint.clone()),
        }
    }

    #[getter]
    fn has_engine(&self) -> bool {
        self.engine.is_some()
    }
}

impl Limits {
    pub(crate) fn is_overdue(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Whether it has an engine or a checkpoint.
    pub(crate) fn has_site(&self) -> bool {
        self.has_engine() || self.checkpoint.is_some()
    }

    pub(crate) fn control(&self) -> alg::Result<Control> {
        let mut control = Control::cancellable().with_limits(self.sizes);
        if let Some(end) = self.deadline {
            control = control.with_timeout(end.saturating_duration_since(Instant::now()));
        }
        if let Some(engine) = &self.engine {
            control = control.with_engine(engine.clone());
        }
        match &self.checkpoint {
            Some(folder) => control.with_checkpoint(folder),
            None => Ok(control),
        }
    }
}
