//! The `alg` command: arguments, files and the terminal. The operations are those of `alg-dynamic`.
//!
//! This library exists so that the command can be fuzzed, and shipped with the Python package.
//! It has no API.

mod allocator;
mod arguments;
mod failure;
mod help;
mod job;
mod options;
mod output;
mod plot;
mod prompt;
mod shell;
mod watch;

use std::ffi::OsString;
use std::fmt;
use std::process::ExitCode;

use alg_dynamic::{Error, Result};

#[doc(hidden)]
pub use crate::allocator::{Refusing, before_refusal, serve_gmp};
use crate::arguments::Request;
use crate::job::Job;
use crate::output::Destination;
#[doc(hidden)]
pub use crate::plot::picture;

fn start_threads(count: u16) -> Result<()> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(count.into()).use_current_thread();
    pool.build_global()
        .map_err(|error| Error::input(format!("cannot start {count} threads: {error}")))
}

fn compute(job: &Job, question: &str) -> Result<()> {
    let options = &job.options;
    if let Some(count) = options.threads {
        start_threads(count)?;
    }
    let output = Destination::new(options.output.as_deref())?;
    let plot = options.plot_beside(&output)?;
    let control = options.control();
    let guard = watch::Guard::start(&control, options);
    let report = job.run(&control)?;
    let format = options.format();
    let body = report.body(format)?;
    let answer = fmt::from_fn(|f| {
        write!(f, "{}{}{body}{}", format.opening(), format.heading(question), format.closing())
    });
    // A limit holds for the writing too, and may leave no part of an answer behind.
    let whole = guard.is_watching().then(|| answer.to_string());
    drop(guard);
    output::note(&report.notes);
    match &whole {
        Some(text) => output.write(text)?,
        None => output.write(&answer)?,
    }
    match (plot, &report.picture) {
        (Some(plot), Some(picture)) => plot.write(picture),
        _ => Ok(()),
    }
}

/// What the prompt answers to some lines, with these arguments. It writes nothing.
#[doc(hidden)]
pub fn answer_lines(arguments: Vec<String>, lines: &str) -> Result<String> {
    match arguments::parse(arguments)? {
        Request::Prompt(settings, options) => Ok(prompt::answer(&settings, options, lines)),
        _ => Err(Error::usage("the prompt takes no command")),
    }
}

fn run(arguments: Vec<OsString>) -> Result<()> {
    let arguments = arguments
        .into_iter()
        .map(OsString::into_string)
        .collect::<Result<Vec<_>, _>>()
        .map_err(|argument| Error::usage(format!("{argument:?} is not valid Unicode")))?;
    match arguments::parse(arguments)? {
        Request::Script(settings, options, path) => prompt::run(&settings, options, Some(&path)),
        Request::Print(text) => output::print(&text),
        Request::Prompt(settings, options) => prompt::run(&settings, options, None),
        Request::Compute(job, question) => compute(&job, &question),
    }
}

/// Runs the command with the arguments after its name, and returns its exit status.
#[doc(hidden)]
pub fn status_of(arguments: Vec<OsString>) -> u8 {
    let Err(error) = run(arguments) else { return 0 };
    failure::report(&error);
    failure::status(&error)
}

#[doc(hidden)]
pub fn main() -> ExitCode {
    serve_gmp();
    ExitCode::from(status_of(std::env::args_os().skip(1).collect()))
}
