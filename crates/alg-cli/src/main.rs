//! The `alg` command. It reads arguments and files and renders answers; all mathematics is in the
//! library.

mod allocator;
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

use crate::arguments::{Job, Request};
use crate::failure::{Failure, Outcome};
use crate::output::Destination;

fn compute(job: &Job) -> Outcome<()> {
    let options = &job.options;
    if let Some(threads) = options.threads {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into()).use_current_thread();
        pool.build_global()
            .map_err(|error| Failure::input(format!("cannot start {threads} threads: {error}")))?;
    }
    let output = Destination::new(options.output.as_deref())?;
    let plot = options.plot_beside(&output)?;
    let control = options.control();
    let guard = watch::Guard::start(&control, options);
    let report = session::run(job, &control)?;
    let text = render::report(&report, options)?;
    drop(guard);
    for note in render::notes(&report, options) {
        output::warn(&format!("note: {note}"));
    }
    output.write(&text)?;
    match (plot, &report.picture) {
        (Some(plot), Some(picture)) => plot.write(picture),
        _ => Ok(()),
    }
}

fn run() -> Outcome<()> {
    let arguments = std::env::args_os().skip(1).map(|argument| argument.into_string());
    let arguments = arguments
        .collect::<Result<Vec<_>, _>>()
        .map_err(|argument| Failure::usage(format!("{argument:?} is not valid Unicode")))?;
    match arguments::parse(arguments)? {
        Request::Print(text) => output::print(&text),
        Request::Prompt(options) => prompt::run(options),
        Request::Compute(job) => compute(&job),
    }
}

fn main() -> ExitCode {
    allocator::serve_gmp();
    run().map_or_else(
        |failure| {
            output::warn(&failure.to_string());
            ExitCode::from(failure.status as u8)
        },
        |()| ExitCode::SUCCESS,
    )
}
