//! Python's `int` and `Fraction`, to and fro in linear time: a word as it is, and more as bytes.

use alg::prelude::*;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyInt, PyList, PyType};
use rug::integer::Order;

use crate::failure::refused;

pub(crate) fn integer(n: &Bound<PyInt>) -> PyResult<Integer> {
    if let Ok(word) = n.extract::<i64>() {
        return Ok(word.into());
    }
    let py = n.py();
    let size = n.abs()?;
    let bits: usize = size.call_method0(intern!(py, "bit_length"))?.extract()?;
    let bytes = size.call_method1(intern!(py, "to_bytes"), (bits.div_ceil(8), "little"))?;
    let size = rug::Integer::from_digits(bytes.cast::<PyBytes>()?.as_bytes(), Order::Lsf);
    Ok(if n.lt(0)? { -size } else { size }.into())
}

/// That of anything with a numerator and a denominator.
pub(crate) fn rational(number: &Bound<PyAny>) -> PyResult<Rational> {
    if let Ok(n) = number.cast::<PyInt>() {
        return Ok(integer(n)?.into());
    }
    let py = number.py();
    let above = integer(number.getattr(intern!(py, "numerator"))?.cast()?)?;
    let below = integer(number.getattr(intern!(py, "denominator"))?.cast()?)?;
    Rational::new(above, below).map_err(|error| refused(error.into()))
}

pub(crate) fn int<'py>(py: Python<'py>, n: &Integer) -> PyResult<Bound<'py, PyAny>> {
    if let Some(word) = n.to_i64() {
        return Ok(PyInt::new(py, word).into_any());
    }
    let bytes = PyBytes::new(py, &rug::Integer::from(n.clone()).to_digits::<u8>(Order::Lsf));
    let size = py.get_type::<PyInt>().call_method1(intern!(py, "from_bytes"), (bytes, "little"))?;
    if n.is_negative() { size.neg() } else { Ok(size) }
}

/// An `int` if it is whole, and else a `Fraction`.
pub(crate) fn number<'py>(py: Python<'py>, q: &Rational) -> PyResult<Bound<'py, PyAny>> {
    static FRACTION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let above = int(py, q.numerator())?;
    if q.denominator().is_one() {
        return Ok(above);
    }
    // The constructor would seek a common factor again, in quadratic time.
    let fraction = FRACTION.import(py, "fractions", "Fraction")?.call0()?;
    fraction.setattr(intern!(py, "_numerator"), above)?;
    fraction.setattr(intern!(py, "_denominator"), int(py, q.denominator())?)?;
    Ok(fraction)
}

pub(crate) fn list<'py>(py: Python<'py>, numbers: &[Rational]) -> PyResult<Bound<'py, PyList>> {
    PyList::new(py, numbers.iter().map(|q| number(py, q)).collect::<PyResult<Vec<_>>>()?)
}
