//! One row of the table, and the way of a call through it.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use alg::rings::Control;

use crate::answer::{Answer, Working};
use crate::call::Call;
use crate::error::{Error, Result};
use crate::found::Figure;
use crate::method::Method;
use crate::prepare;
use crate::ring::Backend;
use crate::routines::Routines;
use crate::settings::{Setting, Settings};
use crate::signature::{Home, Operands, Signature, Subject};
use crate::value::Value;

type Drawing = fn(&Call) -> Result<Figure>;

/// A command of `alg`, which is also a function of its prompt.
pub struct Operation {
    signature: Signature,
    routines: Routines,
    drawing: Option<Drawing>,
}

/// The words of a row.
impl Operation {
    /// It works over Z by default, has one method and no options of its own, and gives a `result`.
    pub(crate) const fn new(
        name: &'static str,
        (usage, operands): (&'static str, Operands),
        routines: Routines,
    ) -> Self {
        let signature = Signature {
            name,
            usage,
            about: "",
            example: "",
            operands,
            home: Home::Z,
            subject: Subject::Polynomials,
            methods: &[],
            options: &[],
            required: None,
            keys: &["result"],
        };
        Operation { signature, routines, drawing: None }
    }

    pub(crate) const fn help(mut self, about: &'static str, example: &'static str) -> Self {
        self.signature.about = about;
        self.signature.example = example;
        self
    }

    pub(crate) const fn home(mut self, home: Home) -> Self {
        self.signature.home = home;
        self
    }

    pub(crate) const fn subject(mut self, subject: Subject) -> Self {
        self.signature.subject = subject;
        self
    }

    pub(crate) const fn by(mut self, methods: &'static [Method]) -> Self {
        self.signature.methods = methods;
        self
    }

    pub(crate) const fn taking(mut self, options: &'static [Setting]) -> Self {
        self.signature.options = options;
        self
    }

    pub(crate) const fn requiring(mut self, setting: Setting) -> Self {
        self.signature.required = Some(setting);
        self
    }

    pub(crate) const fn giving(mut self, keys: &'static [&'static str]) -> Self {
        self.signature.keys = keys;
        self
    }

    pub(crate) const fn drawn(mut self, drawing: Drawing) -> Self {
        self.drawing = Some(drawing);
        self
    }
}

impl Operation {
    /// Its name, as in `pseudo-divide`.
    pub fn name(&self) -> &'static str {
        self.signature.name
    }

    /// Its operands, as in `F G...`.
    pub fn usage(&self) -> &'static str {
        self.signature.usage
    }

    /// A line of help.
    pub fn about(&self) -> &'static str {
        self.signature.about
    }

    /// Operands and options for it, as they are typed in a shell.
    pub fn example(&self) -> &'static str {
        self.signature.example
    }

    /// The values of [`Setting::Method`] that it takes, `auto` first.
    pub fn methods(&self) -> impl Iterator<Item = &'static str> {
        self.signature.method_names()
    }

    /// Whether a call may have this setting.
    pub fn takes(&self, setting: Setting) -> bool {
        self.signature.takes(setting)
    }

    /// The keys that its answers may have.
    pub fn keys(&self) -> &'static [&'static str] {
        self.signature.keys
    }

    #[doc(hidden)]
    pub fn takes_two_ideals(&self) -> bool {
        self.signature.operands == Operands::Ideals
    }

    #[doc(hidden)]
    pub fn draws(&self) -> bool {
        self.drawing.is_some()
    }

    /// An error if the settings hold what it does not take, or lack what it needs. A call starts
    /// with this.
    pub fn check(&self, settings: &Settings) -> Result<()> {
        if settings.wants_figure && !self.draws() {
            return Err(Error::usage(format!("`{}` does not take --plot", self.name())));
        }
        self.signature.check(settings)
    }

    /// Computes the answer. Everything, from the reading of the settings on, happens under `control`.
    pub fn call(
        &self,
        operands: &[Value],
        settings: &Settings,
        control: &Control,
    ) -> Result<Answer> {
        self.check(settings)?;
        let mut control = control.clone();
        if !settings.primes.is_empty() {
            control = control.with_primes(&settings.primes)?;
        }
        let Some(most) = settings.most_steps else {
            return control.run(|| Ok(self.answer(operands, settings, &control)))?;
        };
        let working = Arc::new(Mutex::new(Working::default()));
        let control = recording(control, working.clone(), most);
        let answer = control.run(|| Ok(self.answer(operands, settings, &control)))??;
        let working = std::mem::take(&mut *working.lock().unwrap_or_else(PoisonError::into_inner));
        Ok(Answer { working: Some(working), ..answer })
    }

    fn answer(&self, operands: &[Value], settings: &Settings, control: &Control) -> Result<Answer> {
        let (call, mut notes) = prepare::call(&self.signature, operands, settings, control)?;
        let figure = self.figure(&call, &mut notes)?;
        call.reading.take();
        let start = Instant::now();
        let mut found = self.routines.run(&call)?;
        let time = start.elapsed().saturating_sub(call.reading.get());
        debug_assert!(found.fields.iter().all(|(key, _)| self.keys().contains(key)));
        Ok(Answer {
            variables: found.variables.take().unwrap_or(call.variables),
            found,
            operands_proven: operands.iter().all(Value::is_proven),
            ring: call.ring,
            time,
            working: None,
            notes,
            figure,
        })
    }

    fn figure(&self, call: &Call, notes: &mut Vec<String>) -> Result<Option<Figure>> {
        const NEED: &str = "--plot needs Z, Q, R or C as the ring";
        let Some(draw) = self.drawing.filter(|_| call.settings.wants_figure) else {
            return Ok(None);
        };
        match call.ring.backend() {
            Backend::Integers | Backend::Rationals | Backend::Numbers(_) => draw(call).map(Some),
            Backend::Infinite(_) => {
                notes.push(format!("nothing is drawn: {NEED}"));
                Ok(None)
            }
            _ => Err(Error::input(NEED)),
        }
    }
}

fn recording(control: Control, working: Arc<Mutex<Working>>, most: usize) -> Control {
    control.with_observer(move |step| {
        let mut working = working.lock().unwrap_or_else(PoisonError::into_inner);
        if working.steps.len() < most {
            working.steps.push(step);
        } else {
            working.cut += 1;
        }
    })
}

impl fmt::Debug for Operation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.signature.fmt(f)
    }
}
