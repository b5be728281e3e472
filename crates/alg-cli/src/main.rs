//! The `alg` command. It reads arguments and files and renders answers; all mathematics is in the
//! library.

mod answer;
mod arguments;
mod catalog;
mod commands;
mod failure;
mod input;
mod output;
mod plot;
mod prompt;
mod render;
mod ring_name;
mod session;
mod watch;

use std::process::ExitCode;

use alg::rings::Control;

use crate::arguments::Request;
use crate::failure::{Failure, Outcome};

fn run() -> Outcome<()> {
    let arguments = std::env::args_os().skip(1).map(|argument| argument.into_string());
    let arguments = arguments
        .collect::<Result<Vec<_>, _>>()
        .map_err(|argument| Failure::usage(format!("{argument:?} is not valid Unicode")))?;
    let request = arguments::parse(arguments)?;
    if let Request::Compute(arguments::Job { options, .. }) | Request::Prompt(options) = &request
        && let Some(threads) = options.threads
    {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into()).use_current_thread();
        pool.build_global()
            .map_err(|error| Failure::input(format!("cannot start {threads} threads: {error}")))?;
    }
    match request {
        Request::Print(text) => output::write(None, &text),
        Request::Prompt(options) => prompt::run(options),
        Request::Compute(job) => {
            let guard = watch::Guard::start(&job.options);
            let report = session::run(&job, Control::default())?;
            guard.computation_done();
            report.notes.iter().for_each(|note| output::warn(&format!("note: {note}")));
            output::write(job.options.output.as_deref(), &render::report(&report, &job.options)?)
        }
    }
}

fn main() -> ExitCode {
    run().map_or_else(
        |failure| {
            output::warn(&failure.to_string());
            ExitCode::from(failure.status as u8)
        },
        |()| ExitCode::SUCCESS,
    )
}
