//! One call of an operation, from the command line or the prompt, up to the texts that it shows.

use std::fmt::{self, Display};

use alg_dynamic::{Answer, Control, Format, Operation, Result, Settings, Value};

use crate::options::Options;
use crate::plot;
use crate::watch::Meter;

pub(crate) struct Job {
    operation: &'static Operation,
    operands: Vec<Value>,
    settings: Settings,
    pub(crate) options: Options,
}

pub(crate) struct Report {
    pub(crate) answer: Answer,
    /// What goes to standard error beside the answer.
    pub(crate) notes: Vec<String>,
    pub(crate) picture: Option<String>,
}

impl Report {
    /// The answer, and on a page its picture too.
    pub(crate) fn body(&self, format: Format) -> Result<impl Display> {
        let answer = self.answer.body(format)?;
        let picture = self.picture.as_deref().filter(|_| format == Format::Html);
        Ok(fmt::from_fn(move |f| write!(f, "{answer}{}", picture.unwrap_or_default())))
    }
}

impl Job {
    pub(crate) fn new(
        operation: &'static Operation,
        operands: Vec<Value>,
        settings: Settings,
        options: Options,
    ) -> Result<Self> {
        let settings = options.complete(settings);
        operation.check(&settings)?;
        Ok(Job { operation, operands, settings, options })
    }

    pub(crate) fn run(&self, control: &Control) -> Result<Report> {
        let (control, _meter) = Meter::attach(self.options.keeping(control.clone())?);
        let mut operands = self.operands.clone();
        operands.extend(self.options.read_files()?);
        let answer = self.operation.call(&operands, &self.settings, &control)?;
        let picture = control.run(|| Ok(plot::picture(&answer)))??;
        let mut notes = answer.notes().to_vec();
        // JSON has a key for doubt.
        if self.options.format() != Format::Json {
            notes.extend(answer.doubt().map(str::to_owned));
        }
        Ok(Report { answer, notes, picture })
    }
}
