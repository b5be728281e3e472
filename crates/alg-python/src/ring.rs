//! Rings of coefficients, and the arithmetic of polynomials over them.

use std::sync::Arc;

use alg::rings::Control;
use alg_dynamic::{AnyPolyRing, AnyRing, Result, RingParts};
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyList, PyTuple};

use crate::failure::refused;
use crate::numbers;
use crate::run::run;
use crate::value::{Value, total_bytes};

/// A ring of coefficients.
#[pyclass(frozen, module = "alg._native")]
pub(crate) struct Ring(pub(crate) AnyRing);

#[pymethods]
impl Ring {
    #[new]
    fn new(
        py: Python,
        ground: String,
        parameters: Vec<String>,
        moduli: Vec<String>,
        roots: Vec<String>,
    ) -> PyResult<Self> {
        let parts = RingParts { ground, parameters, moduli, roots };
        run(py, 0, move |control| AnyRing::from_parts(&parts, control).map(Ring))
    }

    /// Z, which the package makes on import, with no limits and no thread.
    #[staticmethod]
    fn integers() -> PyResult<Self> {
        "Z".parse().map(Ring).map_err(refused)
    }

    /// Q, likewise.
    #[staticmethod]
    fn rationals() -> PyResult<Self> {
        "Q".parse().map(Ring).map_err(refused)
    }

    #[getter]
    fn name(&self) -> String {
        self.0.to_string()
    }

    #[getter]
    fn constants(&self) -> Vec<String> {
        self.0.constants().to_vec()
    }

    #[getter]
    fn characteristic<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        numbers::int(py, &self.0.characteristic())
    }

    /// The arguments that make it again.
    fn parts(&self) -> (String, Vec<String>, Vec<String>, Vec<String>) {
        let RingParts { ground, parameters, moduli, roots } = self.0.parts();
        (ground, parameters, moduli, roots)
    }
}

/// One of the four operations.
#[pyclass(frozen, eq, module = "alg._native", rename_all = "UPPERCASE")]
#[derive(PartialEq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl From<&Operator> for alg_dynamic::Operator {
    fn from(operator: &Operator) -> Self {
        match operator {
            Operator::Add => Self::Add,
            Operator::Subtract => Self::Subtract,
            Operator::Multiply => Self::Multiply,
            Operator::Divide => Self::Divide,
        }
    }
}

/// A ring of polynomials, whose methods take the values that it has made.
#[pyclass(frozen, module = "alg._native")]
pub(crate) struct PolyRing(Arc<AnyPolyRing>);

impl PolyRing {
    fn run<T: Send + 'static>(
        &self,
        py: Python,
        bytes: usize,
        work: impl Fn(&AnyPolyRing, &Control) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let ring = self.0.clone();
        run(py, bytes, move |control| work(&ring, control))
    }
}

#[pymethods]
impl PolyRing {
    #[new]
    fn new(base: &Ring, names: Vec<String>, order: &str) -> PyResult<Self> {
        Ok(PolyRing(Arc::new(AnyPolyRing::new(&base.0, &names, order).map_err(refused)?)))
    }

    #[getter]
    fn order(&self) -> String {
        self.0.order()
    }

    fn of_terms(
        &self,
        py: Python,
        exponents: Vec<u64>,
        coefficients: Vec<Bound<PyAny>>,
    ) -> PyResult<Value> {
        let numbers = coefficients.iter().map(numbers::rational).collect::<PyResult<Vec<_>>>()?;
        let bytes = size_of_val(&exponents[..]) / 8 + size_of_val(&numbers[..]) / 2;
        self.run(py, bytes, move |ring, _| ring.from_terms(&exponents, &numbers).map(Value::from))
    }

    fn read(&self, py: Python, a: Value) -> PyResult<Value> {
        self.run(py, a.bytes, move |ring, control| ring.read(&a.inner, control).map(Value::from))
    }

    fn read_fraction(&self, py: Python, a: Value) -> PyResult<(Value, Value)> {
        self.run(py, a.bytes, move |ring, control| {
            Ok(ring.read_fraction(&a.inner, control)?.map(Value::from).into())
        })
    }

    fn combine(&self, py: Python, operator: &Operator, a: Value, b: Value) -> PyResult<Value> {
        let operator = operator.into();
        self.run(py, a.bytes + b.bytes, move |ring, control| {
            ring.combine(operator, &a.inner, &b.inner, control).map(Value::from)
        })
    }

    /// The parts are the numerator and the denominator of one fraction, and then of the other.
    fn combine_fractions(
        &self,
        py: Python,
        operator: &Operator,
        parts: [Value; 4],
    ) -> PyResult<(Value, Value)> {
        let operator = operator.into();
        self.run(py, total_bytes(&parts), move |ring, control| {
            let [a, b, c, d] = parts.each_ref().map(|part| &*part.inner);
            Ok(ring.combine_fractions(operator, [a, b], [c, d], control)?.map(Value::from).into())
        })
    }

    fn cofactors(&self, py: Python, a: Value, b: Value) -> PyResult<(Value, Value, Value)> {
        self.run(py, a.bytes + b.bytes, move |ring, control| {
            Ok(ring.cofactors(&a.inner, &b.inner, control)?.map(Value::from).into())
        })
    }

    fn power(&self, py: Python, a: Value, n: &Bound<PyInt>) -> PyResult<Value> {
        let n = numbers::integer(n)?;
        self.run(py, a.bytes, move |ring, control| {
            ring.power(&a.inner, &n, control).map(Value::from)
        })
    }

    fn matrix_product(&self, py: Python, a: Value, b: Value) -> PyResult<Value> {
        self.run(py, a.bytes.saturating_add(b.bytes), move |ring, control| {
            ring.matrix_product(&a.inner, &b.inner, control).map(Value::from)
        })
    }

    fn are_equal(&self, a: &Value, b: &Value) -> PyResult<bool> {
        self.0.are_equal(&a.inner, &b.inner).map_err(refused)
    }

    fn hash(&self, py: Python, a: Value) -> PyResult<u64> {
        self.run(py, a.bytes, move |ring, _| ring.hash(&a.inner))
    }

    fn term_count(&self, a: &Value) -> PyResult<usize> {
        self.0.term_count(&a.inner).map_err(refused)
    }

    fn degrees(&self, a: &Value) -> PyResult<(Vec<u64>, Option<u64>)> {
        self.0.degrees(&a.inner).map_err(refused)
    }

    /// A tuple of exponents for each of so many leading terms.
    fn monomials<'py>(
        &self,
        py: Python<'py>,
        a: &Value,
        most: usize,
    ) -> PyResult<Vec<Bound<'py, PyTuple>>> {
        let count = self.term_count(a)?.min(most);
        let exponents = self.0.exponents(&a.inner, count).map_err(refused)?;
        let width = exponents.len() / count.max(1);
        (0..count).map(|i| PyTuple::new(py, &exponents[i * width..][..width])).collect()
    }

    fn coefficients(&self, a: &Value, most: usize) -> PyResult<Vec<Value>> {
        let coefficients = self.0.coefficients(&a.inner, most).map_err(refused)?;
        Ok(coefficients.into_iter().map(Value::from).collect())
    }

    fn numbers<'py>(
        &self,
        py: Python<'py>,
        a: &Value,
        most: usize,
    ) -> PyResult<Option<Bound<'py, PyList>>> {
        let all = self.0.numbers(&a.inner, most).map_err(refused)?;
        all.map(|all| numbers::list(py, &all)).transpose()
    }
}
