//! The values and settings of the prompt. A call such as `gcd(f, g)` becomes the command of that
//! name, and its answer takes its place in the line.

use std::collections::BTreeMap;
use std::sync::Arc;

use alg::rings::Control;
use alg::rings::text::{is_name, is_name_character};
use itertools::Itertools;

use crate::answer::{Item, Layout};
use crate::arguments::{self, Job, Options, Request};
use crate::catalog::{CATALOG, Command, Operands};
use crate::failure::{Failure, Outcome};
use crate::input::split_outside_brackets;
use crate::render;
use crate::ring_name::RingName;
use crate::session::{self, Report};

const HELP: &str = "\
f = x^4 - 1          names a value; `_` is the last one
factor(f)            calls a command; calls nest, and ideals are lists: subideal([x^2], [x, y])
gcd(f, x^6 - 1, method=euclid, steps)    passes options
ring GF(7)           sets the ring; likewise vars, order, extend and params; `ring` alone resets it
steps on             shows the working from now on; `steps off` stops that
values               lists the named values and the settings
help gcd             tells about a command
quit                 leaves, as does Ctrl-D; Ctrl-C stops a computation
";

/// The options that a call may name with a value, and those that it may name alone.
const VALUED: [&str; 15] = [
    "ring", "extend", "params", "vars", "order", "method", "primes", "var", "at", "value", "drop",
    "digits", "basis", "plot", "file",
];
const FLAGS: [&str; 4] = ["steps", "certify", "certificate", "factor_content"];
/// Calls nest at most so deep.
const DEEPEST: usize = 100;

/// The text of a value. Whatever is computed from one that is not proven is not proven either.
struct Value {
    text: String,
    proven: bool,
}

#[derive(Clone)]
pub(super) struct Workspace {
    settings: Options,
    values: BTreeMap<String, Arc<Value>>,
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

/// The evaluation of one line.
struct Statement<'a> {
    workspace: &'a Workspace,
    control: &'a Control,
    shown: Shown,
}

/// The command and the text between the brackets, if `text` starts with a call; and the rest.
fn call_at(text: &str) -> Option<(Command, &str, &str)> {
    let (name, after) = text.split_once('(')?;
    let (command, mut depth) = (Command::named(&name.trim_end().replace('_', "-"))?, 1);
    let end = after.find(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0
    })?;
    Some((command, &after[..end], &after[end + 1..]))
}

impl Workspace {
    pub(super) fn new(settings: Options) -> Self {
        Workspace { settings, values: BTreeMap::new() }
    }

    pub(super) fn title(&self) -> &str {
        self.settings.ring.as_deref().unwrap_or("alg")
    }

    pub(super) fn line(&mut self, line: &str, control: &Control) -> Outcome<Shown> {
        let line = line.split('#').next().unwrap_or_default().trim().trim_end_matches(';');
        let (word, rest) =
            line.split_once(' ').map_or((line, ""), |(word, rest)| (word, rest.trim()));
        let setting =
            Some(rest.trim_start_matches('=').trim().to_owned()).filter(|rest| !rest.is_empty());
        match word {
            "" => {}
            "help" => return Ok(Shown { help: help(rest)?, ..Shown::default() }),
            "values" => return Ok(Shown { answer: self.listing(), ..Shown::default() }),
            "ring" => {
                if let Some(name) = &setting {
                    control.run(|| Ok(RingName::parse(name)))??;
                }
                self.settings.ring = setting;
            }
            "order" => {
                if let Some(order) = &setting {
                    order.parse::<alg::poly::MonomialOrder>()?;
                }
                self.settings.order = setting;
            }
            "vars" => self.settings.vars = setting,
            "extend" => self.settings.extend = setting,
            "params" => self.settings.params = setting,
            "steps" if matches!(rest, "on" | "off") => self.settings.steps = rest == "on",
            _ => return self.statement(line, control),
        }
        Ok(Shown::default())
    }

    fn listing(&self) -> String {
        let Options { ring, extend, params, vars, order, .. } = &self.settings;
        let settings = VALUED
            .iter()
            .zip([ring, extend, params, vars, order])
            .filter_map(|(name, value)| Some(format!("{name} {}\n", value.as_ref()?)));
        let values = self.values.iter().map(|(name, value)| {
            let doubt = if value.proven { "" } else { "  # not proved" };
            format!("{name} = {}{doubt}\n", value.text)
        });
        settings.chain(values).collect()
    }

    fn statement(&mut self, line: &str, control: &Control) -> Outcome<Shown> {
        let assignment = line
            .split_once('=')
            .map(|(name, value)| (name.trim().trim_end_matches(':').trim(), value.trim()))
            .filter(|(name, _)| is_name(name));
        let mut statement = Statement { workspace: self, control, shown: Shown::default() };
        let value = Arc::new(statement.evaluate(assignment.map_or(line, |(_, value)| value))?);
        let mut shown = statement.shown;
        shown.notes = shown.notes.into_iter().unique().collect();
        if let Some((name, _)) = assignment {
            self.values.insert(name.to_owned(), value.clone());
        }
        self.values.insert("_".to_owned(), value);
        Ok(shown)
    }

    /// The options of a call, and the prompt's where it has none.
    fn completed(&self, command: Command, own: Options) -> Options {
        let settings = self.settings.clone();
        let draws = matches!(command, Command::Roots | Command::Solve);
        Options {
            ring: own.ring.or(settings.ring),
            extend: own.extend.or(settings.extend),
            params: own.params.or(settings.params),
            vars: own.vars.or(settings.vars),
            order: own.order.or(settings.order),
            plot: own.plot.or(settings.plot.filter(|_| draws)),
            steps: own.steps || settings.steps,
            certify: own.certify || settings.certify,
            format: settings.format,
            json: settings.json,
            max_terms: settings.max_terms,
            max_variables: settings.max_variables,
            max_steps: settings.max_steps,
            ..own
        }
    }
}

fn help(name: &str) -> Outcome<String> {
    if name.is_empty() {
        let commands = CATALOG.iter().map(|entry| entry.name.replace('-', "_")).join(", ");
        return Ok(format!("{HELP}\nCommands: {commands}\n"));
    }
    let entry = Command::named(&name.replace('_', "-"))
        .ok_or_else(|| Failure::usage(format!("there is no command `{name}`")))?
        .entry();
    Ok(format!("{name}({}): {}\n", entry.usage.replace(' ', ", "), entry.about))
}

impl Value {
    /// Adds another value to its text, as one operand.
    fn embed(&mut self, other: &Value) {
        if other.text.starts_with('[') {
            self.text += &other.text;
        } else {
            self.text += &format!("({})", other.text);
        }
        self.proven &= other.proven;
    }
}

impl Statement<'_> {
    fn evaluate(&mut self, text: &str) -> Outcome<Value> {
        if let Some((command, inside, "")) = call_at(text) {
            return self.call(command, inside, 0);
        }
        let value = self.resolved(text, 0)?;
        if value.text.starts_with('[') {
            self.shown.answer = format!("{}\n", value.text);
            if !value.proven {
                self.shown.notes.push(render::INHERITED_DOUBT.to_owned());
            }
            return Ok(value);
        }
        self.compute(Job {
            command: Command::Expand,
            operands: vec![value.text],
            operands_proven: value.proven,
            options: Options { steps: false, plot: None, ..self.workspace.settings.clone() },
        })
    }

    /// The text with its named values and calls replaced.
    fn resolved(&mut self, mut text: &str, depth: usize) -> Outcome<Value> {
        let mut whole = Value { text: String::new(), proven: true };
        while let Some(start) = text.find(|c: char| c.is_alphabetic() || c == '_') {
            whole.text += &text[..start];
            text = &text[start..];
            if let Some((command, inside, rest)) = call_at(text) {
                whole.embed(&self.call(command, inside, depth + 1)?);
                text = rest;
                continue;
            }
            let (name, rest) =
                text.split_at(text.find(|c| !is_name_character(c)).unwrap_or(text.len()));
            match self.workspace.values.get(name) {
                Some(_) if rest.starts_with('(') => {
                    return Err(Failure::input(format!(
                        "for a product write `{name}*(`, and for a value eval({name}, at=x=2)"
                    )));
                }
                Some(value) => whole.embed(value),
                None => whole.text += name,
            }
            text = rest;
        }
        whole.text += text;
        Ok(whole)
    }

    fn call(&mut self, command: Command, inside: &str, depth: usize) -> Outcome<Value> {
        if depth > DEEPEST {
            return Err(Failure::limit(format!("calls nest more than {DEEPEST} deep")));
        }
        let mut words = vec![command.entry().name.to_owned()];
        let mut operands = Vec::new();
        let arguments =
            split_outside_brackets(inside, b",").into_iter().map(|range| inside[range].trim());
        for argument in arguments.filter(|argument| !argument.is_empty()) {
            match argument.split_once('=').map(|(key, value)| (key.trim(), value.trim())) {
                Some((key, value)) if VALUED.contains(&key) => {
                    let listed = value.strip_prefix('[').and_then(|value| value.strip_suffix(']'));
                    words.push(format!("--{key}={}", listed.unwrap_or(value)));
                }
                None if FLAGS.contains(&argument) => {
                    words.push(format!("--{}", argument.replace('_', "-")))
                }
                _ => operands.push(self.resolved(argument, depth)?),
            }
        }
        if command.entry().operands == Operands::Ideals && operands.len() > 2 {
            return Err(Failure::usage("write each ideal as a list, such as [x^2, y]"));
        }
        let Request::Compute(Job { options, .. }) = arguments::parse(words)? else {
            unreachable!("a command was named")
        };
        self.compute(Job {
            command,
            operands_proven: operands.iter().all(|operand| operand.proven),
            operands: operands.into_iter().map(|operand| operand.text).collect(),
            options: self.workspace.completed(command, options),
        })
    }

    /// The outermost call comes last, so its answer is the one that is shown.
    fn compute(&mut self, job: Job) -> Outcome<Value> {
        let report = session::run(&job, self.control)?;
        let value = Value { text: value_of(&report), proven: report.answer.proven };
        self.shown.answer = render::report(&report, &job.options)?;
        self.shown.notes.extend(render::notes(&report, &job.options));
        self.shown.pictures.extend(report.picture.map(|picture| (job.options, picture)));
        Ok(value)
    }
}

/// An answer as an operand: its product, its only field, or the list of its fields.
fn value_of(Report { answer, .. }: &Report) -> String {
    let all: Vec<&Item> = answer.fields.iter().map(|field| &field.1).collect();
    match answer.layout {
        Layout::Product => render::product(answer),
        Layout::Fields if all.len() > 1 => {
            format!("[{}]", all.into_iter().map(render::plain).join(", "))
        }
        _ => render::plain(answer.get("solutions").unwrap_or(all[0])),
    }
}
