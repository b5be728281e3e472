//! The interactive prompt. A call such as `gcd(f, g)` becomes the command of that name, and its
//! answer takes its place in the line.

use std::collections::BTreeMap;
use std::io::IsTerminal;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use alg::rings::Control;
use alg::rings::text::{is_name, is_name_character};
use itertools::Itertools;
use rustyline::error::ReadlineError;

use crate::answer::{Item, Layout};
use crate::arguments::{self, Job, Options, Request};
use crate::catalog::{CATALOG, Command, Operands};
use crate::failure::{Failure, Outcome};
use crate::input::split_outside_brackets;
use crate::ring_name::RingName;
use crate::session::{self, Report};
use crate::{output, render, watch};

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

struct Prompt {
    settings: Options,
    values: BTreeMap<String, String>,
    /// The control of the computation that Ctrl-C stops.
    running: Arc<Mutex<Control>>,
}

pub(crate) fn run(settings: Options) -> Outcome<()> {
    let _guard = watch::Guard::start(&Options { timeout: None, ..settings.clone() });
    let mut prompt = Prompt { settings, values: BTreeMap::new(), running: Arc::default() };
    let (running, is_terminal) = (prompt.running.clone(), std::io::stdin().is_terminal());
    let trouble =
        |error: &dyn std::fmt::Display| Failure::input(format!("cannot open the prompt: {error}"));
    let mut editor = rustyline::DefaultEditor::new().map_err(|error| trouble(&error))?;
    let history =
        std::env::home_dir().map(|home: PathBuf| home.join(".alg_history")).filter(|_| is_terminal);
    if is_terminal {
        ctrlc::set_handler(move || running.lock().unwrap_or_else(PoisonError::into_inner).cancel())
            .map_err(|error| trouble(&error))?;
        output::write(
            None,
            &format!("alg {}. Type `help` for help.\n", env!("CARGO_PKG_VERSION")),
        )?;
    }
    // A history that cannot be read or kept is no reason to stop.
    history.iter().for_each(|path| drop(editor.load_history(path)));
    let mut failed = 0;
    loop {
        let line = match editor.readline(&if is_terminal {
            format!("{}> ", prompt.settings.ring.as_deref().unwrap_or("alg"))
        } else {
            String::new()
        }) {
            Ok(line) if !matches!(line.trim(), "quit" | "exit") => line,
            Err(ReadlineError::Interrupted) => continue,
            Ok(_) | Err(ReadlineError::Eof) => break,
            Err(error) => return Err(trouble(&error)),
        };
        if let (Some(path), Ok(true)) = (&history, editor.add_history_entry(&line)) {
            drop(editor.append_history(path));
        }
        match prompt.line(line.split('#').next().unwrap_or_default().trim().trim_end_matches(';')) {
            Ok(text) => output::write(None, &text)?,
            Err(failure) => {
                output::warn(&failure.to_string());
                failed += 1;
            }
        }
    }
    if failed == 0 || is_terminal {
        Ok(())
    } else {
        Err(Failure::input(format!("lines that failed: {failed}")))
    }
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

impl Prompt {
    fn line(&mut self, line: &str) -> Outcome<String> {
        let (word, rest) =
            line.split_once(' ').map_or((line, ""), |(word, rest)| (word, rest.trim()));
        let setting =
            Some(rest.trim_start_matches('=').trim().to_owned()).filter(|rest| !rest.is_empty());
        match word {
            "" => {}
            "help" if rest.is_empty() => {
                return Ok(format!(
                    "{HELP}\nCommands: {}\n",
                    CATALOG.iter().map(|entry| entry.name.replace('-', "_")).join(", ")
                ));
            }
            "help" => {
                let entry = Command::named(&rest.replace('_', "-"))
                    .ok_or_else(|| Failure::usage(format!("there is no command `{rest}`")))?
                    .entry();
                return Ok(format!(
                    "{rest}({}): {}\n",
                    entry.usage.replace(' ', ", "),
                    entry.about
                ));
            }
            "values" => {
                let Options { ring, extend, params, vars, order, .. } = &self.settings;
                let settings = VALUED
                    .iter()
                    .zip([ring, extend, params, vars, order])
                    .filter_map(|(name, value)| Some(format!("{name} {}\n", value.as_ref()?)));
                return Ok(settings
                    .chain(self.values.iter().map(|(name, value)| format!("{name} = {value}\n")))
                    .collect());
            }
            "ring" => {
                self.settings.ring =
                    setting.as_deref().map(RingName::parse).transpose()?.and(setting)
            }
            "order" => {
                self.settings.order = setting
                    .as_deref()
                    .map(str::parse::<alg::poly::MonomialOrder>)
                    .transpose()?
                    .and(setting)
            }
            "vars" => self.settings.vars = setting,
            "extend" => self.settings.extend = setting,
            "params" => self.settings.params = setting,
            "steps" if matches!(rest, "on" | "off") => self.settings.steps = rest == "on",
            _ => return self.statement(line),
        }
        Ok(String::new())
    }

    fn statement(&mut self, line: &str) -> Outcome<String> {
        let assignment = line
            .split_once('=')
            .map(|(name, value)| (name.trim().trim_end_matches(':').trim(), value.trim()))
            .filter(|(name, _)| is_name(name));
        let text = assignment.map_or(line, |(_, value)| value);
        let (value, shown) = match call_at(text) {
            Some((command, inside, "")) => self.call(command, inside, 0)?,
            _ => match self.resolved(text, 0)? {
                list if list.starts_with('[') => (list.clone(), list + "\n"),
                expression => self.compute(Job {
                    command: Command::Expand,
                    operands: vec![expression],
                    options: Options { steps: false, ..self.settings.clone() },
                })?,
            },
        };
        self.values.extend(
            assignment
                .map(|(name, _)| (name.to_owned(), value.clone()))
                .into_iter()
                .chain([("_".to_owned(), value)]),
        );
        Ok(shown)
    }

    /// The text with its named values and calls replaced.
    fn resolved(&self, mut text: &str, depth: usize) -> Outcome<String> {
        let (mut out, enclosed) = (String::new(), |value: &str| {
            if value.starts_with('[') { value.to_owned() } else { format!("({value})") }
        });
        while let Some(start) = text.find(|c: char| c.is_alphabetic() || c == '_') {
            out.push_str(&text[..start]);
            text = &text[start..];
            let (name, rest) =
                text.split_at(text.find(|c| !is_name_character(c)).unwrap_or(text.len()));
            let (value, rest) = match (call_at(text), self.values.get(name)) {
                (Some((command, inside, rest)), _) => {
                    (enclosed(&self.call(command, inside, depth + 1)?.0), rest)
                }
                (_, Some(_)) if rest.starts_with('(') => {
                    return Err(Failure::input(format!(
                        "for a product write `{name}*(`, and for a value eval({name}, at=x=2)"
                    )));
                }
                (_, Some(value)) => (enclosed(value), rest),
                _ => (name.to_owned(), rest),
            };
            out.push_str(&value);
            text = rest;
        }
        Ok(out + text)
    }

    fn call(&self, command: Command, inside: &str, depth: usize) -> Outcome<(String, String)> {
        if depth > DEEPEST {
            return Err(Failure::limit(format!("calls nest more than {DEEPEST} deep")));
        }
        let (mut words, mut operands) = (vec![command.entry().name.to_owned()], Vec::new());
        for argument in split_outside_brackets(inside, b",")
            .into_iter()
            .map(|range| inside[range].trim())
            .filter(|argument| !argument.is_empty())
        {
            match argument.split_once('=').map(|(key, value)| (key.trim(), value.trim())) {
                Some((key, value)) if VALUED.contains(&key) => words.push(format!(
                    "--{key}={}",
                    value
                        .strip_prefix('[')
                        .and_then(|value| value.strip_suffix(']'))
                        .unwrap_or(value)
                )),
                None if FLAGS.contains(&argument) => {
                    words.push(format!("--{}", argument.replace('_', "-")))
                }
                _ => operands.push(self.resolved(argument, depth)?),
            }
        }
        if command.entry().operands == Operands::Ideals && operands.len() > 2 {
            return Err(Failure::usage("write each ideal as a list, such as [x^2, y]"));
        }
        let Request::Compute(Job { options: own, .. }) = arguments::parse(words)? else {
            unreachable!("a command was named")
        };
        let Options {
            ring,
            extend,
            params,
            vars,
            order,
            steps,
            certify,
            timeout,
            format,
            json,
            max_terms,
            max_bits,
            max_search,
            max_variables,
            max_steps,
            ..
        } = self.settings.clone();
        let (ring, extend, params, vars, order) = (
            own.ring.or(ring),
            own.extend.or(extend),
            own.params.or(params),
            own.vars.or(vars),
            own.order.or(order),
        );
        let (steps, certify) = (own.steps || steps, own.certify || certify);
        let options = Options {
            ring,
            extend,
            params,
            vars,
            order,
            steps,
            certify,
            timeout,
            format,
            json,
            max_terms,
            max_bits,
            max_search,
            max_variables,
            max_steps,
            ..own
        };
        self.compute(Job { command, operands, options })
    }

    /// The value of a command, and the text that shows it.
    fn compute(&self, job: Job) -> Outcome<(String, String)> {
        let control = Control::cancellable();
        *self.running.lock().unwrap_or_else(PoisonError::into_inner) = control.clone();
        let report = session::run(&job, control)?;
        report.notes.iter().for_each(|note| output::warn(&format!("note: {note}")));
        Ok((value_of(&report), render::report(&report, &job.options)?))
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
