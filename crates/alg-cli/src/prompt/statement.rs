//! The value of one line. A call such as `gcd(f, g)` runs the operation of that name, and its answer
//! takes its place in the line.

use std::collections::BTreeMap;

use alg::rings::text::is_name_character;
use alg_dynamic::{
    Control, Error, Operation, Result, Setting, Settings, Value, split_outside_brackets,
};

use crate::job::Job;
use crate::options::Options;

/// Calls nest at most so deep.
const DEEPEST: usize = 100;

/// What every line is evaluated in.
#[derive(Clone)]
pub(super) struct Scope {
    pub(super) settings: BTreeMap<Setting, String>,
    pub(super) options: Options,
    pub(super) values: BTreeMap<String, Value>,
}

/// What a line has to show.
#[derive(Default)]
pub(super) struct Shown {
    pub(super) help: String,
    pub(super) answer: String,
    pub(super) notes: Vec<String>,
    /// Each with the options that say where it goes.
    pub(super) pictures: Vec<(Options, String)>,
}

/// A call as it is written, and the text after it.
struct WrittenCall<'a> {
    operation: &'static Operation,
    arguments: &'a str,
    rest: &'a str,
}

impl<'a> WrittenCall<'a> {
    fn starting(text: &'a str) -> Option<Self> {
        let (name, after) = text.split_once('(')?;
        let operation = Operation::named(name.trim_end()).ok()?;
        let mut depth = 1;
        for (i, c) in after.char_indices() {
            depth += i32::from(c == '(') - i32::from(c == ')');
            if depth == 0 {
                return Some(WrittenCall {
                    operation,
                    arguments: &after[..i],
                    rest: &after[i + 1..],
                });
            }
        }
        None
    }
}

fn setting_named(name: &str) -> Option<Setting> {
    Setting::ALL.iter().copied().find(|setting| setting.name().replace('-', "_") == name)
}

/// Takes in an argument such as `method=euclid` or `steps`, and tells whether it is one.
fn take_option(argument: &str, settings: &mut Settings, options: &mut Options) -> Result<bool> {
    let Some((key, value)) = argument.split_once('=') else {
        match setting_named(argument) {
            Some(switch) if switch.placeholder().is_none() => settings.set(switch, "")?,
            None if argument == "steps" => options.steps = true,
            _ => return Ok(false),
        }
        return Ok(true);
    };
    let key = key.trim();
    let value = value.trim();
    let value = value.strip_prefix('[').and_then(|list| list.strip_suffix(']')).unwrap_or(value);
    match setting_named(key) {
        Some(setting) if setting.placeholder().is_some() => settings.set(setting, value)?,
        None if key == "plot" => options.plot = Some(value.into()),
        None if key == "file" => options.file = Some(value.into()),
        _ => return Ok(false),
    }
    Ok(true)
}

/// A value as one operand within a longer text.
fn embedded(value: &Value) -> String {
    let text = value.to_string();
    if text.starts_with('[') { text } else { format!("({text})") }
}

pub(super) struct Statement<'a> {
    pub(super) scope: &'a Scope,
    pub(super) control: &'a Control,
    pub(super) shown: Shown,
}

impl Statement<'_> {
    pub(super) fn evaluate(&mut self, text: &str) -> Result<Value> {
        if let Some(call) = WrittenCall::starting(text).filter(|call| call.rest.is_empty()) {
            return self.call(&call, 0);
        }
        let value = self.operand(text, 0)?;
        let written = value.to_string();
        if written.starts_with('[') {
            self.shown.answer = written + "\n";
            if !value.is_proven() {
                self.shown.notes.push(Value::DOUBT.to_owned());
            }
            return Ok(value);
        }
        let options = Options { steps: false, plot: None, ..self.scope.options.clone() };
        self.compute(Job::new(Operation::named("expand")?, vec![value], self.settings()?, options)?)
    }

    /// A name or a call that stands alone is its value. In a longer text, values are written out.
    fn operand(&mut self, whole: &str, depth: usize) -> Result<Value> {
        let mut text = String::new();
        let mut parts = Vec::new();
        let mut rest = whole;
        while let Some(start) = rest.find(|c: char| c.is_alphabetic() || c == '_') {
            let (value, after) = self.word(&rest[start..], depth)?;
            let word = &rest[start..rest.len() - after.len()];
            text += &rest[..start];
            match value {
                Some(value) if word.len() == whole.len() => return Ok(value),
                Some(value) => {
                    text += &embedded(&value);
                    parts.push(value);
                }
                None => text += word,
            }
            rest = after;
        }
        Ok(Value::from(text + rest).derived_from(&parts))
    }

    /// The value of the call or the name with which a text starts, if it has one, and the rest.
    fn word<'t>(&mut self, text: &'t str, depth: usize) -> Result<(Option<Value>, &'t str)> {
        if let Some(call) = WrittenCall::starting(text) {
            return Ok((Some(self.call(&call, depth + 1)?), call.rest));
        }
        let (name, rest) =
            text.split_at(text.find(|c| !is_name_character(c)).unwrap_or(text.len()));
        let value = self.scope.values.get(name);
        if value.is_some() && rest.starts_with('(') {
            return Err(Error::input(format!(
                "for a product write `{name}*(`, and for a value eval({name}, at=x=2)"
            )));
        }
        Ok((value.cloned(), rest))
    }

    fn settings(&self) -> Result<Settings> {
        let mut settings = Settings::default();
        for (&setting, text) in &self.scope.settings {
            settings.set(setting, text)?;
        }
        Ok(settings)
    }

    fn call(&mut self, call: &WrittenCall, depth: usize) -> Result<Value> {
        if depth > DEEPEST {
            return Err(Error::limit(format!("calls nest more than {DEEPEST} deep")));
        }
        let mut settings = self.settings()?;
        let mut options = Options { file: None, ..self.scope.options.clone() };
        if !call.operation.draws() {
            options.plot = None;
        }
        let mut operands = Vec::new();
        for range in split_outside_brackets(call.arguments, b",") {
            let argument = call.arguments[range].trim();
            if !argument.is_empty() && !take_option(argument, &mut settings, &mut options)? {
                operands.push(self.operand(argument, depth)?);
            }
        }
        if call.operation.takes_two_ideals() && operands.len() > 2 {
            return Err(Error::usage("write each ideal as a list, such as [x^2, y]"));
        }
        self.compute(Job::new(call.operation, operands, settings, options)?)
    }

    /// The outermost call comes last, so its answer is the one that is shown.
    fn compute(&mut self, job: Job) -> Result<Value> {
        let report = job.run(self.control)?;
        self.shown.answer = report.text;
        self.shown.notes.extend(report.notes);
        if let Some(picture) = report.picture {
            self.shown.pictures.push((job.options, picture));
        }
        Ok(report.answer.value())
    }
}
