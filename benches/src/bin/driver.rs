//! `alg` as a process of its own, which takes the arguments of the peers' drivers: the number of
//! threads and a budget for tasks, or in place of the budget a question about a system.

use std::io::{BufWriter, read_to_string, stdin, stdout};

use alg_benches::ours;
use alg_benches::systems::{Question, System};
use anyhow::{Context, Result};
use clap::ValueEnum;
use itertools::Itertools;

fn main() -> Result<()> {
    let (threads, request) = std::env::args()
        .skip(1)
        .collect_tuple()
        .context("usage: driver THREADS BUDGET|QUESTION")?;
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads.parse()?)
        .use_current_thread()
        .build_global()?;
    let mut out = BufWriter::new(stdout().lock());
    match Question::from_str(&request, false) {
        Ok(question) => System::read(&read_to_string(stdin())?)?.answer(question, &mut out),
        Err(_) => ours::serve(&mut stdin().lock(), &mut out, request.parse()?),
    }
}
