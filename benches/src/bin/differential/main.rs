//! Seeded random problems, solved by `alg` and judged by FLINT, PARI, Singular and msolve.
//!
//! Batches take turns at one and two threads, and at the vector and the portable kernels. A problem
//! on which the two sides differ is shrunk while they still do.

mod checks;
mod commands;
mod systems;
mod tasks;

use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use alg::prelude::*;
use alg_benches::peers::{Peer, Request, gp, measure, ourselves, read_answers};
use alg_benches::systems::Question;
use alg_benches::task::{Op, Table, Task};
use anyhow::{Context, Result, bail, ensure};
use clap::{Parser, ValueEnum};
use itertools::Itertools;

const BATCH: u64 = 250;
const PATIENCE: Duration = Duration::from_secs(30);

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Family {
    /// Products, gcds, resultants, determinants and factors, large ones too, against FLINT
    Tasks,
    /// The commands and their methods, over all rings, against PARI and Singular
    Commands,
    /// Bases and real solutions against msolve
    Systems,
}

#[derive(Parser)]
#[command(name = "cargo xtask differential")]
struct Arguments {
    /// The number of problems
    #[arg(long, default_value_t = 100_000)]
    count: u64,
    /// The seed of the first problem
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Only one family
    #[arg(long)]
    family: Option<Family>,
    /// The alg command
    #[arg(long, default_value = "target/release/alg")]
    command: PathBuf,
}

#[derive(Debug, PartialEq)]
enum Verdict {
    Agreed,
    /// The peer differs, and a second one sides with alg.
    Overruled,
    /// The peer crashed or took too long.
    Unjudged,
    Differs(String),
}

struct Judge<'a> {
    arguments: &'a Arguments,
    threads: usize,
    kernels: &'static str,
    input: PathBuf,
    output: PathBuf,
}

trait Problem: Clone {
    fn tables(&mut self) -> &mut [Table];
    fn describe(&self) -> String;
    /// An error if alg, or the peer, fails on the batch as a whole.
    fn verdicts(batch: &[Self], judge: &Judge) -> Result<Vec<Verdict>>;
}

fn singular() -> Command {
    let mut command = Command::new("Singular");
    command.args(["-q", "--no-rc", "--no-warn"]);
    command
}

fn verdict(agreed: bool, why: impl FnOnce() -> String) -> Verdict {
    if agreed { Verdict::Agreed } else { Verdict::Differs(why()) }
}

impl Problem for Task {
    fn tables(&mut self) -> &mut [Table] {
        &mut self.tables
    }

    fn describe(&self) -> String {
        self.to_string()
    }

    fn verdicts(batch: &[Self], judge: &Judge) -> Result<Vec<Verdict>> {
        let (mut flint, input) = Peer::Flint.for_tasks(batch, 1, 0.0);
        let answers = |command: &mut Command| {
            judge.run(command, &input).and_then(|()| read_answers(&judge.output, batch.len()))
        };
        let ours = answers(&mut judge.ourselves(Request::Tasks(0.0))?)?;
        let theirs = match answers(&mut flint) {
            Err(_) if batch.len() == 1 => return Ok(vec![Verdict::Unjudged]),
            theirs => theirs?,
        };
        Ok(itertools::izip!(batch, ours, theirs)
            .map(|(task, (_, a), (_, b))| {
                verdict(task.agree(&a, &b), || {
                    format!("{} against {}", a.iter().join("; "), b.iter().join("; "))
                })
            })
            .collect())
    }
}

impl Problem for commands::Problem {
    fn tables(&mut self) -> &mut [Table] {
        &mut self.tables
    }

    fn describe(&self) -> String {
        format!("alg {}", self.arguments().iter().map(|word| format!("'{word}'")).join(" "))
    }

    fn verdicts(batch: &[Self], judge: &Judge) -> Result<Vec<Verdict>> {
        let (mut scripts, mut printed) =
            ([checks::SINGULAR, checks::PARI].map(str::to_owned), Vec::new());
        for (number, problem) in batch.iter().enumerate() {
            let output = Command::new(&judge.arguments.command)
                .args(problem.arguments())
                .args(["--json", "--timeout=10", &format!("--threads={}", judge.threads)])
                .env("ALG_KERNELS", judge.kernels)
                .output()?;
            let text = String::from_utf8([output.stdout, output.stderr].concat())?;
            let answer = match output.status.code() {
                Some(0) => Some(serde_json::from_str(text.lines().next().unwrap_or_default())?),
                Some(1) => None,
                _ => bail!("{text}"),
            };
            scripts[usize::from(problem.check.shape.is_for_pari())] +=
                &problem.script(number, answer.as_ref());
            printed.push(text);
        }
        let mut said = String::new();
        for (mut peer, script) in [singular(), gp(1)].into_iter().zip(scripts) {
            // What it has judged by the time that it fails still counts.
            drop(judge.run(&mut peer, &format!("{script}quit;\n")));
            said += &fs::read_to_string(&judge.output)?;
        }
        let judged = |(number, printed): (usize, String)| {
            said.lines()
                .find_map(|line| line.strip_prefix(&format!("{number} ")))
                .map_or(Verdict::Unjudged, |truth| verdict(truth == "1", || printed))
        };
        Ok(printed.into_iter().enumerate().map(judged).collect())
    }
}

impl Problem for systems::Problem {
    fn tables(&mut self) -> &mut [Table] {
        &mut self.tables
    }

    fn describe(&self) -> String {
        format!("{:?} of\n{}", self.question, self.system().text())
    }

    fn verdicts(batch: &[Self], judge: &Judge) -> Result<Vec<Verdict>> {
        let judged = |problem: &Self| {
            let (system, question) = (problem.system(), &problem.question);
            let answer = |command: &mut Command| {
                judge
                    .run(command, &system.text())
                    .and_then(|()| Ok(fs::read_to_string(&judge.output)?))
            };
            let ours = answer(&mut judge.ourselves(Request::System(*question))?)?;
            let Ok(theirs) = answer(&mut Peer::Msolve(2).for_system(&judge.input, *question, 1))
            else {
                return Ok(Verdict::Unjudged);
            };
            if system.agree(*question, [&ours, &theirs])? {
                return Ok(Verdict::Agreed);
            } else if *question == Question::RealSolutions
                && let Ok(Some(points)) = system.points_if_covering([&ours, &theirs])
            {
                // msolve can lose a real solution where others are multiple.
                judge.run(&mut gp(1), &systems::substitution_script(&system, &points))?;
                if fs::read_to_string(&judge.output)?.trim() == "1" {
                    return Ok(Verdict::Overruled);
                }
            }
            Ok(Verdict::Differs(format!("{ours} against {theirs}")))
        };
        batch.iter().map(judged).collect()
    }
}

/// A table without a run of its rows; a matrix loses those columns too.
fn without(table: &Table, run: std::ops::Range<usize>, is_matrix: bool) -> Table {
    let kept = |row: &[Integer]| {
        let entries = row.iter().enumerate().filter(|(j, _)| !is_matrix || !run.contains(j));
        entries.map(|(_, entry)| entry.clone()).collect_vec()
    };
    let rows = table.rows().enumerate().filter(|(i, _)| !run.contains(i));
    Table {
        columns: table.columns - if is_matrix { run.len() } else { 0 },
        entries: rows.flat_map(|(_, row)| kept(row)).collect(),
    }
}

impl Judge<'_> {
    fn ourselves(&self, request: Request) -> Result<Command> {
        let mut command = ourselves(self.threads, request)?;
        command.env("ALG_KERNELS", self.kernels);
        Ok(command)
    }

    fn run(&self, command: &mut Command, input: &str) -> Result<()> {
        fs::write(&self.input, input)?;
        measure(command, &self.input, &self.output, PATIENCE)?
            .map(drop)
            .context("it takes too long")
    }

    /// A batch that fails is halved, down to the problem at fault.
    fn verdicts<P: Problem>(&self, batch: &[P]) -> Vec<Verdict> {
        P::verdicts(batch, self).unwrap_or_else(|error| match batch.len() {
            1 => vec![Verdict::Differs(error.to_string())],
            len => batch.chunks(len.div_ceil(2)).flat_map(|half| self.verdicts(half)).collect(),
        })
    }

    /// Drops ever shorter runs of terms, or of rows and columns, for as long as the patience lasts.
    fn shrink<P: Problem>(&self, mut problem: P, mut why: String, is_matrix: bool) -> (P, String) {
        let start = std::time::Instant::now();
        for k in 0..problem.tables().len() {
            let mut run = problem.tables()[k].rows().len() / 2;
            while run > 0 {
                let mut first = 0;
                // The last row stays, since it holds the lead of a dense polynomial.
                while first + run < problem.tables()[k].rows().len() && start.elapsed() < PATIENCE {
                    let mut smaller = problem.clone();
                    smaller.tables()[k] =
                        without(&problem.tables()[k], first..first + run, is_matrix);
                    match self.verdicts(std::slice::from_ref(&smaller)).remove(0) {
                        Verdict::Differs(reason) => (problem, why) = (smaller, reason),
                        _ => first += run,
                    }
                }
                run /= 2;
            }
        }
        (problem, why)
    }

    /// Prints what is amiss, and counts the problems agreed, overruled, unjudged and in dispute.
    fn batch<P: Problem>(
        &self,
        seeds: std::ops::Range<u64>,
        draw: fn(u64) -> P,
        is_matrix: fn(&P) -> bool,
        counts: &mut [u64; 4],
    ) {
        let batch = seeds.clone().map(draw).collect_vec();
        for (seed, verdict, problem) in itertools::izip!(seeds, self.verdicts(&batch), batch) {
            match verdict {
                Verdict::Agreed => counts[0] += 1,
                Verdict::Overruled => {
                    counts[1] += 1;
                    println!("seed {seed}: a second peer sides with alg against the first");
                }
                Verdict::Unjudged => {
                    counts[2] += 1;
                    println!("seed {seed} is unjudged: {:.300}", problem.describe());
                }
                Verdict::Differs(why) => {
                    let (problem, why) = self.shrink(problem.clone(), why, is_matrix(&problem));
                    counts[3] += 1;
                    println!(
                        "seed {seed} differs, with {} threads and {} kernels:",
                        self.threads, self.kernels
                    );
                    println!("{}\n{why:.1000}", problem.describe());
                }
            }
        }
    }
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let (scratch, mut counts, end) =
        (tempfile::tempdir()?, [0; 4], arguments.seed + arguments.count);
    for first in (arguments.seed..end).step_by(BATCH as usize) {
        let (turn, seeds) = (first / BATCH, first..end.min(first + BATCH));
        let judge = Judge {
            arguments: &arguments,
            threads: 1 + (turn % 2) as usize,
            kernels: if turn % 4 < 2 { "auto" } else { "portable" },
            input: scratch.path().join("input"),
            output: scratch.path().join("output"),
        };
        let usual = match turn % 101 {
            100 => Family::Systems,
            turn if turn % 3 == 0 => Family::Commands,
            _ => Family::Tasks,
        };
        let is_matrix = |problem: &commands::Problem| {
            matches!(problem.check.shape, checks::Shape::Matrix | checks::Shape::System)
        };
        match arguments.family.unwrap_or(usual) {
            Family::Tasks => {
                judge.batch(seeds, tasks::draw, |task| task.op == Op::Det, &mut counts)
            }
            Family::Commands => judge.batch(seeds, commands::Problem::draw, is_matrix, &mut counts),
            Family::Systems => judge.batch(seeds, systems::Problem::draw, |_| false, &mut counts),
        }
    }
    let [agreed, overruled, unjudged, disputed] = counts;
    println!(
        "{agreed} agreed, {overruled} settled for alg, {unjudged} unjudged, {disputed} in dispute"
    );
    ensure!(disputed == 0, "alg and a peer disagree");
    ensure!(unjudged * 100 <= agreed, "too few were judged; `cargo xtask peers` sets the peers up");
    Ok(())
}
