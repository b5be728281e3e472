//! Operands and the parts of answers.

use std::fmt::{self, Display, Write};
use std::sync::Arc;

use alg::prelude::Integer;
use alg_dynamic::{Error, Format};
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyList, PyString};

use crate::failure::refused;
use crate::numbers;
use crate::run::run;

/// What a value is.
#[pyclass(frozen, eq, module = "alg._native", rename_all = "UPPERCASE")]
#[derive(PartialEq)]
pub(crate) enum Kind {
    Text,
    Element,
    Polynomial,
    Number,
    Count,
    Truth,
    Word,
    Nothing,
    List,
    Matrix,
    Fraction,
}

/// An operand, or a part of an answer.
#[pyclass(frozen, from_py_object, module = "alg._native")]
#[derive(Clone)]
pub(crate) struct Value {
    pub(crate) inner: Arc<alg_dynamic::Value>,
    /// About its size, which decides where work on it is done.
    pub(crate) bytes: usize,
}

impl From<alg_dynamic::Value> for Value {
    fn from(value: alg_dynamic::Value) -> Self {
        Value { bytes: value.footprint(), inner: Arc::new(value) }
    }
}

pub(crate) fn total_bytes(values: &[Value]) -> usize {
    values.iter().map(|value| value.bytes).fold(0, usize::saturating_add)
}

/// Takes so many bytes, and then fails.
struct Start {
    text: String,
    room: usize,
}

impl Write for Start {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        let taken = &piece[..piece.floor_char_boundary(self.room)];
        self.text.push_str(taken);
        self.room -= taken.len();
        if taken.len() < piece.len() { Err(fmt::Error) } else { Ok(()) }
    }
}

/// The text up to so many bytes, and whether that is all of it.
pub(crate) fn start_of(shown: &dyn Display, most: Option<usize>) -> (String, bool) {
    let mut start = Start { text: String::new(), room: most.unwrap_or(usize::MAX) };
    let is_whole = write!(start, "{shown}").is_ok();
    (start.text, is_whole)
}

/// An expression as `alg` prints it, in LaTeX between dollars.
#[pyfunction]
pub(crate) fn latex(py: Python, text: String) -> PyResult<String> {
    run(py, text.len(), move |_| Ok(Format::Latex.formula(&text)))
}

fn integer_row(row: &Bound<PyAny>) -> PyResult<Option<Vec<Integer>>> {
    let mut integers = Vec::new();
    for entry in row.try_iter()? {
        let Ok(n) = entry?.cast_into_exact::<PyInt>() else { return Ok(None) };
        integers.push(numbers::integer(&n)?);
    }
    Ok(Some(integers))
}

#[pymethods]
impl Value {
    #[staticmethod]
    fn of_text(text: &Bound<PyString>) -> PyResult<Self> {
        let text =
            text.to_str().map_err(|_| refused(Error::input("a text is not valid Unicode")))?;
        Ok(Value { bytes: text.len(), inner: Arc::new(text.into()) })
    }

    #[staticmethod]
    fn of_file(name: &str, contents: &[u8]) -> Self {
        let value = alg_dynamic::Value::from_contents(name, contents.to_vec());
        // A short file may describe a large sparse matrix.
        Value { bytes: usize::MAX, inner: Arc::new(value) }
    }

    #[staticmethod]
    fn of_number(number: &Bound<PyAny>) -> PyResult<Self> {
        let number = numbers::rational(number)?;
        Ok(Value::from(if number.denominator().is_one() {
            alg_dynamic::Value::from(number.numerator().clone())
        } else {
            alg_dynamic::Value::from_rational(number)
        }))
    }

    #[staticmethod]
    fn of_list(members: Vec<Value>) -> Self {
        let list = members.iter().map(|member| (*member.inner).clone()).collect();
        Value { bytes: total_bytes(&members), inner: Arc::new(list) }
    }

    /// A matrix, if the rows are a rectangle of `int`.
    #[staticmethod]
    fn of_integer_rows(rows: Vec<Bound<PyAny>>) -> PyResult<Option<Self>> {
        let rows = rows.iter().map(integer_row).collect::<PyResult<Option<_>>>()?;
        Ok(rows.and_then(alg_dynamic::Value::from_integer_rows).map(Value::from))
    }

    /// The text of a quotient, with the ring and the doubt of its two sides.
    #[staticmethod]
    fn of_fraction(py: Python, above: Value, below: Value) -> PyResult<Self> {
        run(py, above.bytes + below.bytes, move |_| {
            let text = format!("({})/({})", above.inner, below.inner);
            let bytes = text.len();
            let value = alg_dynamic::Value::from(text).derived_from([&*above.inner, &*below.inner]);
            Ok(Value { bytes, inner: Arc::new(value) })
        })
    }

    fn unproven(&self) -> Self {
        Value { bytes: self.bytes, inner: Arc::new((*self.inner).clone().unproven()) }
    }

    #[getter]
    fn kind(&self) -> Kind {
        use alg_dynamic::Kind::*;
        match self.inner.kind() {
            Element => Kind::Element,
            Polynomial => Kind::Polynomial,
            Number => Kind::Number,
            Count => Kind::Count,
            Truth => Kind::Truth,
            Word => Kind::Word,
            Nothing => Kind::Nothing,
            List => Kind::List,
            Matrix => Kind::Matrix,
            Fraction => Kind::Fraction,
            _ => Kind::Text,
        }
    }

    #[getter]
    fn proven(&self) -> bool {
        self.inner.is_proven()
    }

    #[getter]
    fn is_over_integers(&self) -> bool {
        self.inner.is_over_integers()
    }

    fn members(&self) -> Vec<Value> {
        self.inner.members().map(Value::from).collect()
    }

    fn truth(&self) -> Option<bool> {
        self.inner.as_truth()
    }

    /// A count, an element of Z or Q, or the least representative of a residue.
    fn number<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let number = self.inner.as_count().map(Into::into).or_else(|| self.inner.as_number());
        number.map(|number| numbers::number(py, &number)).transpose()
    }

    /// The members, if all are such numbers.
    fn numbers<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyList>>> {
        let all: Option<Vec<_>> = self.inner.members().map(|member| member.as_number()).collect();
        all.map(|all| numbers::list(py, &all)).transpose()
    }

    fn sparse_ring(&self) -> Option<(Vec<String>, String)> {
        self.inner.sparse_ring()
    }

    fn names(&self, py: Python) -> PyResult<Vec<String>> {
        let value = self.inner.clone();
        run(py, self.bytes, move |control| value.names(control))
    }

    #[pyo3(signature = (most=None))]
    fn text(&self, py: Python, most: Option<usize>) -> PyResult<(String, bool)> {
        let value = self.inner.clone();
        run(py, self.bytes, move |_| Ok(start_of(&value, most)))
    }
}
