//! One row of the table, and the way of a call through it.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use alg::rings::Control;
use itertools::Itertools;

use crate::answer::{Answer, Working};
use crate::call::Call;
use crate::error::{Error, Result};
use crate::found::Figure;
use crate::input::{self, Entry, Input, Shape};
use crate::method::Method;
use crate::prepare::Preparation;
use crate::read::cells::Cells;
use crate::reconcile::known_names;
use crate::ring::Backend;
use crate::routines::Routines;
use crate::settings::{Setting, Settings};
use crate::signature::{Home, Naming, Operands, Parameters, Signature, Subject};
use crate::value::Value;

type Drawing = fn(&Call) -> Result<Figure>;

/// A command of `alg`, which is also a function of its prompt.
pub struct Operation {
    signature: Signature,
    routines: Routines,
    /// For operands that are fractions.
    of_fractions: Option<Routines>,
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
            naming: Naming::Equation,
            parameters: Parameters::None,
            methods: &[],
            options: &[],
            required: None,
            keys: &["result"],
        };
        Operation { signature, routines, of_fractions: None, drawing: None }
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

    pub(crate) const fn naming(mut self, naming: Naming) -> Self {
        self.signature.naming = naming;
        self
    }

    pub(crate) const fn parameters(mut self, parameters: Parameters) -> Self {
        self.signature.parameters = parameters;
        self
    }

    pub(crate) const fn or_fractions(mut self, routines: Routines) -> Self {
        self.of_fractions = Some(routines);
        self
    }

    /// Over a ring with no fractions, the reader of polynomials tells the fault and its place.
    fn routines_for(&self, call: &Call) -> &Routines {
        match (&self.of_fractions, call.ring.backend()) {
            (_, Backend::Residues(_) | Backend::Numbers(_)) => &self.routines,
            (Some(routines), _) if call.has_fractions => routines,
            _ => &self.routines,
        }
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

    /// Whether a setting can change what it does, as a method cannot where it has only one.
    #[doc(hidden)]
    pub fn heeds(&self, setting: Setting) -> bool {
        let is_modular =
            |method: &Method| matches!(method, Method::SmallPrimes | Method::Zassenhaus);
        match setting {
            Setting::Method => !self.signature.methods.is_empty(),
            Setting::Primes => self.signature.methods.iter().any(is_modular),
            _ => self.takes(setting),
        }
    }

    /// The keys that its answers may have.
    pub fn keys(&self) -> &'static [&'static str] {
        self.signature.keys
    }

    #[doc(hidden)]
    pub fn takes_two_ideals(&self) -> bool {
        self.signature.operands == Operands::Ideals
    }

    /// Whether its operands are the generators of one ideal, and nothing else.
    #[doc(hidden)]
    pub fn takes_generators(&self) -> bool {
        self.signature.subject == Subject::Ideals
            && self.signature.operands == Operands::Polynomials(1, usize::MAX)
    }

    #[doc(hidden)]
    pub fn most_operands(&self) -> Option<usize> {
        self.signature.most_operands()
    }

    /// The setting without which it does not work.
    #[doc(hidden)]
    pub fn required(&self) -> Option<Setting> {
        self.signature.required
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
        let working = settings.most_steps.map(|most| Recorder { most, working: Arc::default() });
        if let Some(recorder) = &working {
            control = recorder.attach(control);
        }
        control.run(|| Ok(self.answer(operands, settings, working.as_ref(), &control)))?
    }

    fn answer(
        &self,
        operands: &[Value],
        settings: &Settings,
        recorder: Option<&Recorder>,
        control: &Control,
    ) -> Result<Answer> {
        let Input { shape, declared, mut notes } =
            input::read(&self.signature, operands, known_names(settings)?)?;
        let preparation =
            Preparation::new(&self.signature, operands, settings, &declared, control, &mut notes)?;
        let operands_proven = !declared.is_unproven && operands.iter().all(Value::is_proven);
        let answer = |groups, is_matrix| {
            let call = preparation.call(groups, is_matrix)?;
            let main = settings.names(Setting::Var)?.unwrap_or_default();
            let names = [&call.variables, call.ring.constants(), &main].concat();
            let answer = self.run(call)?;
            let working = recorder.map(|recorder| Working { names, ..recorder.take() });
            Ok(Answer { operands_proven, working, ..answer })
        };
        let mut answer = match shape {
            Shape::Polynomials(groups) => answer(groups, false)?,
            Shape::Matrix(groups) => answer(groups, true)?,
            Shape::Table(_) if settings.wants_figure => {
                return Err(Error::usage("--plot draws one problem, not a table of them"));
            }
            Shape::Table(entries) => {
                let line = |entry: Entry| {
                    let outcome: Result<Answer> =
                        answer(vec![Cells::Others(vec![entry.clone()])], false);
                    outcome.map_err(|error| entry.locate(error))
                };
                Answer::of_table(entries.into_iter().map(line).collect::<Result<_>>()?)
            }
        };
        answer.notes = notes.into_iter().chain(answer.notes).unique().collect();
        Ok(answer)
    }

    fn run(&self, call: Call) -> Result<Answer> {
        let figure = self.figure(&call)?;
        call.reading.take();
        let start = Instant::now();
        let mut found = self.routines_for(&call).run(&call)?;
        let time = start.elapsed().saturating_sub(call.reading.get());
        debug_assert!(found.fields.iter().all(|(key, _)| self.keys().contains(key)));
        Ok(Answer {
            variables: found.variables.take().unwrap_or(call.variables),
            found,
            operands_proven: true,
            ring: call.ring,
            time,
            working: None,
            notes: call.notes.into_inner(),
            figure,
            lines: Vec::new(),
        })
    }

    fn figure(&self, call: &Call) -> Result<Option<Figure>> {
        const NEED: &str = "--plot needs Z, Q, R or C as the ring";
        let Some(draw) = self.drawing.filter(|_| call.settings.wants_figure) else {
            return Ok(None);
        };
        match call.ring.backend() {
            Backend::Integers | Backend::Rationals | Backend::Numbers(_) => draw(call).map(Some),
            Backend::Infinite(_) => {
                call.notes.borrow_mut().push(format!("nothing is drawn: {NEED}"));
                Ok(None)
            }
            _ => Err(Error::input(NEED)),
        }
    }
}

/// Keeps the first steps of the working.
struct Recorder {
    most: usize,
    working: Arc<Mutex<Working>>,
}

impl Recorder {
    fn attach(&self, control: Control) -> Control {
        let most = self.most;
        let working = self.working.clone();
        control.with_observer(move |step| {
            let mut working = working.lock().unwrap_or_else(PoisonError::into_inner);
            if working.steps.len() < most {
                working.steps.push(step);
            } else {
                working.cut += 1;
            }
        })
    }

    fn take(&self) -> Working {
        std::mem::take(&mut self.working.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl fmt::Debug for Operation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.signature.fmt(f)
    }
}
