//! Times workloads beside the peers, and checks every answer against theirs.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use alg::prelude::*;
use alg::rings::kernels::simd::Kernels;
use alg_benches::jobs::{Alg, Job, Outcome, Rival};
use alg_benches::peers::{Cost, Peer, Request, measure, ourselves, read_answers};
use alg_benches::report::{self, Finish, Race, Row};
use alg_benches::systems::{Question, System};
use alg_benches::task::Task;
use alg_benches::workloads::{Problem, Suite, Variant, suite};
use anyhow::{Context, Result, ensure};
use clap::{Parser, ValueEnum};
use itertools::Itertools;

#[derive(Parser)]
#[command(name = "cargo xtask bench")]
struct Arguments {
    /// Workloads, or the start of their names such as `gb-gf`; by default the whole suite
    names: Vec<String>,
    #[arg(long, default_value = "main")]
    suite: Suite,
    /// The numbers of threads [default: one, and all]
    #[arg(long, value_delimiter = ',')]
    threads: Vec<usize>,
    /// The work, as a multiple of the usual
    #[arg(long, default_value_t = 1.0)]
    scale: f64,
    /// Another prime for the workloads that have one, such as 2^64-59
    #[arg(long)]
    prime: Option<String>,
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Seconds for which a computation is repeated; the best time counts
    #[arg(long, default_value_t = 1.0)]
    budget: f64,
    /// Races of a short workload; the two sides take turns, so that a busy spell hits both
    #[arg(long, default_value_t = 3)]
    rounds: usize,
    /// Seconds after which a peer is stopped
    #[arg(long, default_value_t = 600)]
    patience: u64,
    /// The folder of other people's systems
    #[arg(long, default_value = "../shared/systems")]
    systems: PathBuf,
    /// The alg command, for the suite `breadth`
    #[arg(long, default_value = "target/release/alg")]
    command: PathBuf,
    /// Compare only the leading monomials of bases modulo a prime
    #[arg(long, conflicts_with = "write")]
    leads_only: bool,
    /// Time only alg, and check nothing
    #[arg(long, conflicts_with = "write")]
    alone: bool,
    /// Put the table, and for the main suite the chart, into docs/benchmarks.md
    #[arg(long, conflicts_with_all = ["names", "prime", "scale"])]
    write: bool,
}

struct Bench {
    arguments: Arguments,
    input: PathBuf,
    output: PathBuf,
}

fn name_of(value: &impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

impl Bench {
    fn run(&self, command: &mut Command) -> Result<Option<Cost>> {
        measure(command, &self.input, &self.output, Duration::from_secs(self.arguments.patience))
    }

    /// The best time of each side over the rounds.
    fn race(&self, problem: &Problem, peers: &[Peer], threads: usize) -> Result<Race> {
        /// No further round starts after so long.
        const LONG: Duration = Duration::from_secs(8);
        let round = || match problem {
            Problem::Task(task) => self.race_task(task, peers, threads),
            Problem::System(system, question) => {
                self.race_system(system, *question, peers, threads)
            }
            Problem::Job(job, _) if self.arguments.alone => self.race_job(job, &[], threads),
            Problem::Job(job, rivals) => self.race_job(job, rivals, threads),
        };
        let (start, mut best) = (Instant::now(), round()?);
        for _ in (1..self.arguments.rounds).take_while(|_| start.elapsed() < LONG) {
            let Race { ours, peer, .. } = round()?;
            best.ours.seconds = best.ours.seconds.min(ours.seconds);
            best.peer = best
                .peer
                .into_iter()
                .chain(peer)
                .min_by(|a, b| a.1.seconds.total_cmp(&b.1.seconds));
        }
        Ok(best)
    }

    fn race_task(&self, task: &Task, peers: &[Peer], threads: usize) -> Result<Race> {
        let answer = |mut command: Command, input: String| {
            fs::write(&self.input, input)?;
            let timed = |cost: Cost| {
                read_answers(&self.output, 1)
                    .map(|mut answers| answers.remove(0))
                    .map(|(seconds, tables)| (Cost { seconds, ..cost }, tables))
            };
            self.run(&mut command)?.map(timed).transpose()
        };
        let (ours, own) =
            answer(ourselves(threads, Request::Tasks(self.arguments.budget))?, task.to_string())?
                .context("alg did not finish")?;
        let mut costs = Vec::new();
        for peer in peers {
            let (command, input) =
                peer.for_tasks(std::slice::from_ref(task), threads, self.arguments.budget);
            if let Some((cost, theirs)) = answer(command, input)? {
                ensure!(task.agree(&own, &theirs), "the answer differs from {}'s", peer.name());
                costs.push((peer.name(), cost));
            }
        }
        Ok(Race {
            ours,
            finish: Finish::Answered,
            peer: costs.into_iter().min_by(|a, b| a.1.seconds.total_cmp(&b.1.seconds)),
        })
    }

    fn race_job(&self, job: &Job, rivals: &[Rival], threads: usize) -> Result<Race> {
        let patience = Duration::from_secs(self.arguments.patience);
        let alg = Alg {
            program: self.arguments.command.clone(),
            threads,
            input: self.input.clone(),
            output: self.output.clone(),
        };
        let charged = Cost { seconds: patience.as_secs_f64(), megabytes: 0.0 };
        let (ours, finish, answer) = match alg.run(job, patience)? {
            Outcome::Answered(cost, answer) => (cost, Finish::Answered, Some(answer)),
            Outcome::TimedOut => (charged, Finish::TimedOut, None),
            Outcome::Refused(_) => (charged, Finish::Refused, None),
        };
        let mut costs = Vec::new();
        for rival in rivals {
            ensure!(rival.takes(job), "{} does not take this job", rival.name());
            let Some((cost, fingerprint)) =
                rival.run(job, [&self.input, &self.output], threads, patience)?
            else {
                continue;
            };
            if let (Some(answer), Some(fingerprint)) = (&answer, fingerprint) {
                ensure!(
                    alg.agrees(job, answer, &fingerprint)?,
                    "the answer differs from {}'s",
                    rival.name()
                );
            }
            costs.push((rival.name(), cost));
        }
        let peer = costs.into_iter().min_by(|a, b| a.1.seconds.total_cmp(&b.1.seconds));
        Ok(Race { ours, finish, peer })
    }

    /// Whole processes are timed, reading and printing included.
    fn race_system(
        &self,
        system: &System,
        question: Question,
        peers: &[Peer],
        threads: usize,
    ) -> Result<Race> {
        fs::write(&self.input, system.text())?;
        let best = |mut command: Command| -> Result<Option<Cost>> {
            let Some(mut best) = self.run(&mut command)? else { return Ok(None) };
            for _ in 0..((self.arguments.budget / best.seconds) as usize).min(50) {
                best.seconds = self
                    .run(&mut command)?
                    .map_or(best.seconds, |again| again.seconds.min(best.seconds));
            }
            Ok(Some(best))
        };
        let ours =
            best(ourselves(threads, Request::System(question))?)?.context("alg did not finish")?;
        let (mut own, mut costs) = (fs::read_to_string(&self.output)?, Vec::new());
        for peer in peers {
            costs.extend(
                best(peer.for_system(&self.input, question, threads))?
                    .map(|cost| (*peer, cost, fs::read_to_string(&self.output))),
            );
        }
        let Some((peer, cost, theirs)) =
            costs.into_iter().min_by(|a, b| a.1.seconds.total_cmp(&b.1.seconds))
        else {
            return Ok(Race { ours, finish: Finish::Answered, peer: None });
        };
        let mut theirs = theirs?;
        // The whole basis is compared in runs of its own.
        if question == Question::Leads
            && threads == self.arguments.threads[0]
            && !self.arguments.leads_only
        {
            own = self
                .run(&mut ourselves(threads, Request::System(Question::Basis))?)
                .and_then(|_| Ok(fs::read_to_string(&self.output)?))?;
            theirs = self
                .run(&mut peer.for_system(
                    &self.input,
                    Question::Basis,
                    rayon::current_num_threads(),
                ))
                .and_then(|_| Ok(fs::read_to_string(&self.output)?))?;
        }
        ensure!(system.agree(question, [&own, &theirs])?, "the answer differs from msolve's");
        Ok(Race { ours, finish: Finish::Answered, peer: Some((peer.name(), cost)) })
    }
}

fn conditions() -> Result<String> {
    let processor = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let field = |name: &str| {
        processor
            .lines()
            .find_map(|line| line.strip_prefix(name)?.trim_start().strip_prefix(": "))
            .unwrap_or("unknown")
    };
    let versions: Vec<_> = [Peer::Flint, Peer::Ntl, Peer::Pari, Peer::Msolve(2)]
        .iter()
        .map(|peer| Ok(format!("{} {}", peer.name(), peer.version()?)))
        .collect::<Result<_>>()?;
    let (cores, kernels) = (rayon::current_num_threads(), Kernels::detect().name());
    Ok(format!(
        "{} (family {}, model {}), {cores} cores, {kernels} kernels. {}.",
        field("model name"),
        field("cpu family"),
        field("model"),
        versions.join(", ")
    ))
}

fn main() -> Result<()> {
    let mut arguments = Arguments::parse();
    if arguments.threads.is_empty() {
        arguments.threads = [1, rayon::current_num_threads()].into_iter().dedup().collect();
    }
    let variant = Variant {
        seed: arguments.seed,
        scale: arguments.scale,
        prime: arguments.prime.as_deref().map(|text| ZZ.parse(text)).transpose()?,
    };
    let mut workloads = suite(arguments.suite, &arguments.systems);
    workloads.retain(|workload| {
        arguments.names.is_empty()
            || arguments.names.iter().any(|name| {
                workload.name == *name || workload.name.starts_with(&format!("{name}-"))
            })
    });
    let scratch = tempfile::tempdir()?;
    let bench = Bench {
        arguments,
        input: scratch.path().join("input"),
        output: scratch.path().join("output"),
    };
    let (arguments, mut rows) = (&bench.arguments, Vec::new());
    println!("{} kernels\n{}", Kernels::detect().name(), report::heading(&arguments.threads));
    for workload in workloads {
        let (Some(problem), peers) =
            (workload.problem(&variant), if arguments.alone { &[] } else { workload.peers })
        else {
            continue;
        };
        let race = |&threads: &usize| bench.race(&problem, peers, threads);
        let row = Row {
            races: arguments
                .threads
                .iter()
                .map(race)
                .collect::<Result<_>>()
                .context(workload.name.clone())?,
            name: workload.name,
        };
        println!("{}", report::line(&row));
        rows.push(row);
    }
    ensure!(!rows.is_empty(), "no workload of this suite has such a name");
    if !arguments.alone {
        println!("{}", report::summary(&rows));
    }
    if arguments.write {
        let (page, table) =
            (Path::new("docs/benchmarks.md"), rows.iter().map(report::line).join("\n"));
        report::insert(
            page,
            &name_of(&arguments.suite),
            &format!(
                "{}\n{table}\n{}",
                report::heading(&arguments.threads),
                report::summary(&rows)
            ),
        )?;
        if arguments.suite == Suite::Main {
            report::insert(page, "conditions", &conditions()?)?;
            report::chart(Path::new("docs/benchmarks.svg"), &rows)?;
        }
    }
    Ok(())
}
