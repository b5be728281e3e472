//! Running a peer, or ourselves, as a process of its own, with its time and its peak memory.

use std::fs::{self, File};
use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use clap::ValueEnum;
use itertools::Itertools;

use crate::systems::Question;
use crate::task::{Op, Table, Task, Words};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Peer {
    Flint,
    Ntl,
    Pari,
    /// With exact, or with probabilistic, linear algebra.
    Msolve(u8),
}

pub fn folder() -> PathBuf {
    std::env::var_os("ALG_PEERS").map_or_else(|| "target/peers".into(), PathBuf::from)
}

/// What a process took.
#[derive(Clone, Copy, Debug)]
pub struct Cost {
    pub seconds: f64,
    pub megabytes: f64,
}

pub enum Ending {
    Finished(Cost),
    /// It had not ended within the patience.
    Stopped,
    /// With what it wrote to standard error.
    Failed(ExitStatus, String),
}

/// [`observe`] for a command that must not fail. `None` if it was stopped.
pub fn measure(
    command: &mut Command,
    input: &Path,
    output: &Path,
    patience: Duration,
) -> Result<Option<Cost>> {
    match observe(command, input, output, patience)? {
        Ending::Finished(cost) => Ok(Some(cost)),
        Ending::Stopped => Ok(None),
        Ending::Failed(status, message) => bail!("{command:?} failed with {status}: {message}"),
    }
}

/// Runs a command from one file to another.
pub fn observe(
    command: &mut Command,
    input: &Path,
    output: &Path,
    patience: Duration,
) -> Result<Ending> {
    let start = Instant::now();
    let spawned = command
        .stdin(File::open(input)?)
        .stdout(File::create(output)?)
        .stderr(Stdio::piped())
        .spawn();
    let child = spawned.with_context(|| {
        format!("cannot start {:?}; `cargo xtask peers` sets the peers up", command.get_program())
    })?;
    let (id, done) = (child.id(), AtomicBool::new(false));
    let peak = || {
        fs::read_to_string(format!("/proc/{id}/status")).ok()?.lines().find_map(|line| {
            line.strip_prefix("VmHWM:")?.trim_end_matches("kB").trim().parse::<f64>().ok()
        })
    };
    let (ended, seconds, kilobytes) = std::thread::scope(|scope| {
        let watcher = scope.spawn(|| {
            let mut most = 0.0;
            while !done.load(Ordering::Relaxed) {
                most = peak().unwrap_or(most);
                if start.elapsed() > patience {
                    // If it leads a group of processes, they all go.
                    let targets = [format!("-{id}"), id.to_string()];
                    drop(Command::new("kill").args(["-KILL", "--"]).args(targets).output());
                }
                std::thread::park_timeout(Duration::from_millis(4));
            }
            most
        });
        let (ended, seconds) = (child.wait_with_output(), start.elapsed().as_secs_f64());
        done.store(true, Ordering::Relaxed);
        watcher.thread().unpark();
        (ended, seconds, watcher.join().unwrap_or(0.0))
    });
    let ended = ended?;
    Ok(if ended.status.success() {
        Ending::Finished(Cost { seconds, megabytes: kilobytes / 1024.0 })
    } else if seconds > patience.as_secs_f64() {
        Ending::Stopped
    } else {
        Ending::Failed(ended.status, String::from_utf8_lossy(&ended.stderr).trim().to_owned())
    })
}

/// The answers in a driver's output.
pub fn read_answers(path: &Path, count: usize) -> Result<Vec<(f64, Vec<Table>)>> {
    let mut words = Words(BufReader::new(File::open(path)?));
    (0..count).map(|_| words.answer()).collect()
}

/// What our own driver is asked for.
#[derive(Clone, Copy)]
pub enum Request {
    /// Tasks, each repeated for so many seconds.
    Tasks(f64),
    System(Question),
}

/// Our own driver, which lies beside the running program.
pub fn ourselves(threads: usize, request: Request) -> Result<Command> {
    let mut command = Command::new(std::env::current_exe()?.with_file_name("driver"));
    command.arg(threads.to_string()).arg(match request {
        Request::Tasks(budget) => budget.to_string(),
        Request::System(question) => {
            question.to_possible_value().context("it has a name")?.get_name().to_owned()
        }
    });
    Ok(command)
}

pub fn gp(threads: usize) -> Command {
    let mut command = Command::new("gp");
    command.args([
        "-q",
        "-f",
        "-D",
        "parisizemax=8G",
        "-D",
        "threadsizemax=2G",
        "-D",
        "debugmem=0",
        "-D",
        &format!("nbthreads={threads}"),
    ]);
    command
}

pub fn singular() -> Command {
    let mut command = Command::new("Singular");
    command.args(["-q", "--no-rc", "--no-warn"]);
    command
}

/// A script that speaks the drivers' protocol.
fn pari_script(task: &Task, budget: f64) -> String {
    let operands = task
        .tables
        .iter()
        .map(|table| format!("Polrev([{}])", table.entries.iter().join(",")))
        .join(",");
    let (work, write) = match task.op {
        Op::Resultant => ("polresultant(f[1], f[2])", "print(\"1 1 1 \", r)"),
        Op::Factor => (
            "factor(f[1])",
            "print(vecsum(r[,2])); for(i = 1, #r~, for(k = 1, r[i,2], print(poldegree(r[i,1]) + 1, \" 1 \", strjoin(Vecrev(r[i,1]), \" \"))))",
        ),
        op => (
            if op == Op::RealRoots { "polrootsreal(f[1])" } else { "polroots(f[1])" },
            "print(\"1 \", #r, \" 2\"); for(i = 1, #r, print(round(real(r[i]) * 2^40, &e), \" \", round(imag(r[i]) * 2^40, &e)))",
        ),
    };
    let timed = format!(
        "best = oo; start = getwalltime(); until(getwalltime() - start >= {}, before = getwalltime(); r = {work}; best = min(best, getwalltime() - before))",
        (1000.0 * budget) as u64
    );
    format!("f = [{operands}];\n{timed}; printf(\"%.4f\\n\", max(best, 1) / 1000); {write}\n")
}

impl Peer {
    pub fn name(self) -> &'static str {
        match self {
            Peer::Flint => "FLINT",
            Peer::Ntl => "NTL",
            Peer::Pari => "PARI",
            Peer::Msolve(_) => "msolve",
        }
    }

    pub fn program(self) -> Command {
        Command::new(match self {
            Peer::Flint => folder().join("flint-driver"),
            Peer::Ntl => folder().join("ntl-driver"),
            Peer::Pari => "gp".into(),
            Peer::Msolve(_) => folder().join("msolve/sage_wheels/bin/msolve"),
        })
    }

    pub fn version(self) -> Result<String> {
        let flag = match self {
            Peer::Pari => Some("--version-short"),
            Peer::Msolve(_) => Some("-h"),
            _ => None,
        };
        let output = self.program().args(flag).output()?;
        let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        Ok(text
            .split_whitespace()
            .find(|word| word.starts_with(|c: char| c.is_ascii_digit()))
            .context("no version was printed")?
            .to_owned())
    }

    /// The command and its input for some tasks.
    pub fn for_tasks(self, tasks: &[Task], threads: usize, budget: f64) -> (Command, String) {
        if self == Peer::Pari {
            return (gp(threads), tasks.iter().map(|task| pari_script(task, budget)).collect());
        }
        let mut command = self.program();
        command.args([threads.to_string(), budget.to_string()]);
        (command, tasks.iter().join(""))
    }

    /// msolve's command for a file.
    pub fn for_system(self, file: &Path, question: Question, threads: usize) -> Command {
        let (mut command, algebra) =
            (self.program(), if let Peer::Msolve(algebra) = self { algebra } else { 2 });
        command.arg("-f").arg(file).args(["-t", &threads.to_string(), "-l", &algebra.to_string()]);
        command.args(match question {
            Question::Leads => ["-g", "1"],
            Question::Basis => ["-g", "2"],
            Question::RealSolutions => ["-p", "128"],
        });
        command
    }
}
