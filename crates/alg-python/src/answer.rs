//! A call of an operation of the table, and its answer.

use std::sync::Arc;

use alg_dynamic::{Error, Format, Operation, Result, Setting, Settings};
use pyo3::prelude::*;

use crate::failure::refused;
use crate::limits::Limits;
use crate::ring::Ring;
use crate::run::run;
use crate::value::{Value, start_of, total_bytes};

/// All that a call gives back.
#[pyclass(frozen, module = "alg._native")]
pub(crate) struct Answer {
    whole: Arc<alg_dynamic::Answer>,
    /// Which answer of a table it is.
    line: Option<usize>,
    #[pyo3(get)]
    picture: Option<String>,
}

fn settings(options: &[(String, String)]) -> Result<Settings> {
    let mut settings = Settings::default();
    for (name, text) in options {
        let setting = Setting::ALL.iter().find(|setting| setting.name() == name);
        let unknown = || Error::usage(format!("there is no option `{name}`"));
        settings.set(*setting.ok_or_else(unknown)?, text)?;
    }
    Ok(settings)
}

/// The options are as the command takes them, and `steps` is the most that are kept.
#[pyfunction]
#[pyo3(signature = (name, operands, options, ring, steps=None, plot=false))]
pub(crate) fn call(
    py: Python,
    name: &str,
    operands: Vec<Value>,
    options: Vec<(String, String)>,
    ring: Option<&Ring>,
    steps: Option<usize>,
    plot: bool,
) -> PyResult<Answer> {
    let operation = Operation::named(name).map_err(refused)?;
    let mut settings = settings(&options).map_err(refused)?;
    if let Some(Ring(ring)) = ring {
        settings.work_over(ring.clone());
    }
    if let Some(most) = steps {
        settings.show_working(most);
    }
    if let Some(most) = Limits::current(py)?.get().variables {
        settings.limit_variables(most);
    }
    if plot {
        settings.ask_for_figure();
    }
    // A trial has no checkpoint and no engine.
    let bytes =
        if Limits::current(py)?.get().has_site() { usize::MAX } else { total_bytes(&operands) };
    let operands = Vec::from_iter(operands.iter().map(|value| (*value.inner).clone()));
    run(py, bytes, move |control| {
        let answer = operation.call(&operands, &settings, control)?;
        Ok(Answer { picture: alg_cli::picture(&answer)?, whole: Arc::new(answer), line: None })
    })
}

fn format(name: &str) -> PyResult<Format> {
    Ok(match name {
        "text" => Format::Text,
        "json" => Format::Json,
        "latex" => Format::Latex,
        "latex-document" => Format::LatexDocument,
        "html" => Format::Html,
        "msolve" => Format::Msolve,
        _ => {
            return Err(refused(Error::usage(format!(
                "there is no format `{name}`; try text, json, latex, latex-document, html or msolve"
            ))));
        }
    })
}

fn part(whole: &alg_dynamic::Answer, line: Option<usize>) -> &alg_dynamic::Answer {
    line.map_or(whole, |line| &whole.lines()[line])
}

impl Answer {
    fn own(&self) -> &alg_dynamic::Answer {
        part(&self.whole, self.line)
    }

    fn write<T: Send + 'static>(
        &self,
        py: Python,
        work: impl Fn(&alg_dynamic::Answer) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let whole = self.whole.clone();
        let line = self.line;
        // Writing is not charged to a budget, so no trial would stay short.
        run(py, usize::MAX, move |_| work(part(&whole, line)))
    }
}

#[pymethods]
impl Answer {
    fn fields(&self) -> Vec<(&'static str, Value)> {
        self.own().fields().map(|(key, value)| (key, value.into())).collect()
    }

    /// The answers to the lines of a table.
    fn lines(&self) -> Vec<Answer> {
        let line = |i| Answer { whole: self.whole.clone(), line: Some(i), picture: None };
        (0..self.own().lines().len()).map(line).collect()
    }

    #[getter]
    fn ring(&self) -> Ring {
        Ring(self.own().ring().clone())
    }

    #[getter]
    fn variables(&self) -> Vec<String> {
        self.own().variables().to_vec()
    }

    #[getter]
    fn proven(&self) -> bool {
        self.own().is_proven()
    }

    #[getter]
    fn notes(&self) -> Vec<String> {
        self.own().notes().to_vec()
    }

    #[getter]
    fn seconds(&self) -> f64 {
        self.own().time().as_secs_f64()
    }

    /// As the command prints it.
    fn render(&self, py: Python, format: &str) -> PyResult<String> {
        let format = self::format(format)?;
        self.write(py, move |answer| answer.render(format))
    }

    /// The answer without its working, up to so many bytes, and whether that is all of it.
    #[pyo3(signature = (format, most=None))]
    fn conclusion(
        &self,
        py: Python,
        format: &str,
        most: Option<usize>,
    ) -> PyResult<(String, bool)> {
        let format = self::format(format)?;
        self.write(py, move |answer| Ok(start_of(&answer.conclusion(format), most)))
    }

    fn working(&self, py: Python, format: &str) -> PyResult<Option<String>> {
        let format = self::format(format)?;
        self.write(py, move |answer| Ok(answer.working(format)))
    }
}
