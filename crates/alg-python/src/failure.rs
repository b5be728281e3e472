//! Why a computation gave no answer, as one of the exceptions of `alg._errors`.

use std::any::Any;

use alg_dynamic::{Error, ErrorKind};
use pyo3::prelude::*;

pub(crate) enum Failure {
    Refused(Error),
    Timeout,
    Memory,
    Panic(String),
}

impl Failure {
    pub(crate) fn of_panic(payload: &(dyn Any + Send)) -> Self {
        let literal = payload.downcast_ref::<&str>().copied();
        let message = literal.or(payload.downcast_ref::<String>().map(String::as_str));
        Failure::Panic(message.unwrap_or("no message").to_owned())
    }

    fn exception<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let errors = py.import("alg._errors")?;
        match self {
            Failure::Refused(error) => {
                let class = errors.getattr(class_name(error))?;
                errors.call_method1("refusal", (class, error.to_string(), excerpt(error)))
            }
            Failure::Timeout => errors.call_method0("Timeout"),
            Failure::Memory => errors.call_method0("OutOfMemory"),
            Failure::Panic(message) => errors.call_method1("InternalError", (message,)),
        }
    }
}

fn class_name(error: &Error) -> &'static str {
    match error.kind() {
        ErrorKind::Limit => "LimitError",
        ErrorKind::Usage => "UsageError",
        _ if error.excerpt().is_some() => "TextError",
        _ if error.to_string() == alg::Error::DivisionByZero.to_string() => "DivisionByZero",
        _ => "InputError",
    }
}

/// A line, and the characters in it that are at fault.
fn excerpt(error: &Error) -> Option<(&str, usize, usize)> {
    let (line, span) = error.excerpt()?;
    let characters = |end| line.char_indices().take_while(|&(i, _)| i < end).count();
    Some((line, characters(span.start), characters(span.end)))
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        Python::attach(|py| failure.exception(py).map_or_else(|error| error, PyErr::from_value))
    }
}

pub(crate) fn refused(error: Error) -> PyErr {
    Failure::Refused(error).into()
}
