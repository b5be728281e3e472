//! Seeded random problems, solved by `alg` and judged by FLINT, PARI, Singular and msolve.
//!
//! Batches take turns at one and two threads, and at the vector and the portable kernels. A problem
//! on which the two sides differ, or on which `alg` is slow, is shrunk while that still holds.

mod checks;
mod commands;
mod sized;
mod systems;
mod tasks;
mod towers;
mod verdict;

use std::fs;
use std::ops::Range;
use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use alg::prelude::*;
use alg_benches::jobs::Alg;
use alg_benches::peers::{Peer, Request, gp, measure, ourselves, read_answers, singular};
use alg_benches::systems::Question;
use alg_benches::task::{Op, Table, Task};
use anyhow::{Context, Result, bail, ensure};
use clap::{Parser, ValueEnum};
use itertools::Itertools;

use crate::verdict::{Tally, Verdict};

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
    /// Any operation, ring and shape, grown to as much as a second of the fastest peer
    Sized,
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
    /// Of the family `commands`, only the problems whose command lines hold one of these texts
    #[arg(long, value_delimiter = ',')]
    only: Vec<String>,
    /// Where the operands of slow and disputed problems of the family `sized` are saved
    #[arg(long, default_value = "target/differential")]
    findings: PathBuf,
    /// The alg command
    #[arg(long, default_value = "target/release/alg")]
    command: PathBuf,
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

fn verdict(agreed: bool, why: impl FnOnce() -> String) -> Verdict {
    if agreed { Verdict::Agreed } else { Verdict::Differs(why()) }
}

/// Whether a peer has found the answer to a problem right.
fn ruling(said: &str, number: usize) -> Option<bool> {
    said.lines().find_map(|line| line.strip_prefix(&format!("{number} "))).map(|truth| truth == "1")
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
            judge.run(command, &input).and_then(|_| read_answers(&judge.output, batch.len()))
        };
        let ours = answers(&mut judge.ourselves(Request::Tasks(0.0))?)?;
        let theirs = match answers(&mut flint) {
            Err(_) if batch.len() == 1 => return Ok(vec![Verdict::Unjudged]),
            theirs => theirs?,
        };
        Ok(itertools::izip!(batch, ours, theirs)
            .map(|(task, (ours, a), (theirs, b))| {
                if task.agree(&a, &b) {
                    judge.timed(ours, "FLINT", theirs)
                } else {
                    Verdict::Differs(format!(
                        "{} against {}",
                        a.iter().join("; "),
                        b.iter().join("; ")
                    ))
                }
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
        let mut scripts = [Vec::new(), Vec::new()];
        let mut printed = Vec::new();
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
            scripts[usize::from(problem.check.shape.is_for_pari())]
                .push((number, problem.script(number, answer.as_ref())));
            printed.push(text);
        }
        let said = judge.rulings(&mut singular(), checks::SINGULAR, &scripts[0])?
            + &judge.rulings(&mut gp(1), checks::PARI, &scripts[1])?;
        let judged = |(number, printed): (usize, String)| {
            ruling(&said, number)
                .map_or(Verdict::Unjudged, |is_right| verdict(is_right, || printed))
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
                    .and_then(|seconds| Ok((seconds, fs::read_to_string(&judge.output)?)))
            };
            let (our_seconds, ours) = answer(&mut judge.ourselves(Request::System(*question))?)?;
            let Ok((their_seconds, theirs)) =
                answer(&mut Peer::Msolve(2).for_system(&judge.input, *question, 1))
            else {
                return Ok(Verdict::Unjudged);
            };
            if system.agree(*question, [&ours, &theirs])? {
                return Ok(judge.timed(our_seconds, "msolve", their_seconds));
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
fn without(table: &Table, run: Range<usize>, is_matrix: bool) -> Table {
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

    /// The portable kernels are not raced against peers that keep their vectors.
    fn timed(&self, ours: f64, peer: &str, theirs: f64) -> Verdict {
        if self.kernels == "portable" {
            Verdict::Agreed
        } else {
            Verdict::timed(ours, peer, theirs)
        }
    }

    /// The seconds that it took.
    fn run(&self, command: &mut Command, input: &str) -> Result<f64> {
        fs::write(&self.input, input)?;
        measure(command, &self.input, &self.output, PATIENCE)?
            .map(|cost| cost.seconds)
            .context("it takes too long")
    }

    /// What a peer says to some numbered lines. Where it stops early, it starts again after the last
    /// line that it has judged, and a line on which it stops at once is left out.
    fn rulings(
        &self,
        peer: &mut Command,
        preamble: &str,
        mut lines: &[(usize, String)],
    ) -> Result<String> {
        let mut all = String::new();
        while !lines.is_empty() {
            let script = lines.iter().map(|(_, line)| line).join("");
            // What it has judged by the time that it fails still counts.
            drop(self.run(peer, &format!("{preamble}{script}quit;\n")));
            let said = fs::read_to_string(&self.output)?;
            let last = lines.iter().rposition(|(number, _)| ruling(&said, *number).is_some());
            lines = &lines[last.unwrap_or(0) + 1..];
            all += &(said + "\n");
        }
        Ok(all)
    }

    /// A batch that fails is halved, down to the problem at fault.
    fn verdicts<P: Problem>(&self, batch: &[P]) -> Vec<Verdict> {
        P::verdicts(batch, self).unwrap_or_else(|error| match batch.len() {
            1 => vec![Verdict::Differs(error.to_string())],
            len => batch.chunks(len.div_ceil(2)).flat_map(|half| self.verdicts(half)).collect(),
        })
    }

    /// Drops ever shorter runs of terms, or of rows and columns, for as long as the patience lasts.
    fn shrink<P: Problem>(
        &self,
        mut problem: P,
        mut verdict: Verdict,
        is_matrix: bool,
    ) -> (P, Verdict) {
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
                        same if same.is_like(&verdict) => (problem, verdict) = (smaller, same),
                        _ => first += run,
                    }
                }
                run /= 2;
            }
        }
        (problem, verdict)
    }

    fn batch<P: Problem>(
        &self,
        seeds: impl Iterator<Item = u64> + Clone,
        draw: fn(u64) -> P,
        is_matrix: fn(&P) -> bool,
        tally: &mut Tally,
    ) {
        let batch = seeds.clone().map(draw).collect_vec();
        for (seed, mut verdict, mut problem) in
            itertools::izip!(seeds, self.verdicts(&batch), batch)
        {
            // A busy spell can make any problem slow once.
            if let Verdict::Slow(_) = verdict {
                verdict = self.verdicts(std::slice::from_ref(&problem)).remove(0);
            }
            if let Verdict::Slow(_) | Verdict::Differs(_) = verdict {
                (problem, verdict) = self.shrink(problem.clone(), verdict, is_matrix(&problem));
            }
            let name = format!("seed {seed} ({} threads, {} kernels)", self.threads, self.kernels);
            tally.record(&name, &verdict, || problem.describe());
        }
    }

    fn sized(&self, seed: u64, tally: &mut Tally) -> Result<()> {
        let program = self.arguments.command.clone();
        let alg =
            Alg { program, threads: 1, input: self.input.clone(), output: self.output.clone() };
        let (recipe, verdict) =
            sized::run(seed, &alg).with_context(|| format!("sized seed {seed}"))?;
        if let Verdict::Slow(_) | Verdict::Differs(_) = verdict {
            fs::create_dir_all(&self.arguments.findings)?;
            fs::write(
                self.arguments.findings.join(format!("{seed}.txt")),
                recipe.job().operands(),
            )?;
        }
        tally.record(&format!("sized seed {seed}"), &verdict, || recipe.to_string());
        Ok(())
    }
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let scratch = tempfile::tempdir()?;
    let end = arguments.seed + arguments.count;
    let mut tally = Tally::default();
    for first in (arguments.seed..end).step_by(BATCH as usize) {
        let turn = first / BATCH;
        let mut seeds = first..end.min(first + BATCH);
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
            use checks::Shape::*;
            matches!(problem.check.shape, Matrix | System | Lattice | Terms)
        };
        let is_chosen = |&seed: &u64| {
            let holds = |text: &String| commands::Problem::draw(seed).describe().contains(text);
            arguments.only.is_empty() || arguments.only.iter().any(holds)
        };
        match arguments.family.unwrap_or(usual) {
            Family::Tasks => judge.batch(seeds, tasks::draw, |task| task.op == Op::Det, &mut tally),
            Family::Commands => {
                judge.batch(seeds.filter(is_chosen), commands::Problem::draw, is_matrix, &mut tally)
            }
            Family::Systems => judge.batch(seeds, systems::Problem::draw, |_| false, &mut tally),
            Family::Sized => seeds.try_for_each(|seed| judge.sized(seed, &mut tally))?,
        }
        // One of these takes about as long as a batch of the others.
        if arguments.family.is_none() {
            judge.sized(turn, &mut tally)?;
        }
    }
    println!("{tally}");
    ensure!(tally.disputed == 0, "alg and a peer disagree");
    // The least size of a sized problem may be too hard for every peer.
    let odds = if arguments.family == Some(Family::Sized) { 10 } else { 100 };
    ensure!(
        tally.unjudged * odds <= tally.agreed,
        "too few were judged; `cargo xtask peers` sets the peers up"
    );
    ensure!(tally.slow == 0, "alg is slow on some problems");
    Ok(())
}
