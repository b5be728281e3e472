//! `radical` and `decompose` beside Singular's `primdec.lib`, which has the better of its algorithms.
//!
//! Answers are compared by the sizes of their reduced bases, and primary decompositions by the
//! number of their components.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use alg::prelude::*;
use alg::rings::Random;
use alg_benches::jobs::{monomials, term};
use alg_benches::peers::{Ending, observe, singular};
use alg_benches::report;
use alg_benches::systems::{self, System};
use anyhow::{Context, Result, ensure};
use clap::Parser;
use itertools::Itertools;
use serde_json::Value;

/// A time that both sides stay below says nothing, as Singular's clock has steps of 10 ms.
const NOTICEABLE_SECONDS: f64 = 0.02;
/// A shorter time counts as this.
const LEAST_SECONDS: f64 = 0.001;

#[derive(Parser)]
#[command(name = "cargo xtask bench-decompose")]
struct Arguments {
    /// The start of the names of some rows; by default all
    names: Vec<String>,
    /// Systems in msolve's format, in place of the usual rows
    #[arg(long, num_args = 1..)]
    files: Vec<PathBuf>,
    #[arg(long, default_value = "target/release/alg")]
    command: PathBuf,
    /// Seconds of processor time after which either side is stopped
    #[arg(long, default_value_t = 3)]
    patience: u64,
    /// Put the table into docs/benchmarks.md
    #[arg(long, conflicts_with_all = ["names", "files"])]
    write: bool,
}

/// Our command, Singular's procedures, and what prints the sizes of its answer `L`.
struct Question(&'static str, &'static [&'static str], &'static str);

const QUESTIONS: [Question; 3] = [
    Question("radical", &["radical"], "size(std(L));"),
    Question(
        "decompose",
        &["minAssGTZ", "minAssChar"],
        "for (int i = 1; i <= size(L); i++) { size(std(L[i])); }",
    ),
    Question("decompose --primary", &["primdecGTZ", "primdecSY"], "size(L);"),
];

type Family = (usize, Vec<String>);

/// The 2 by 2 minors of neighbouring rows and columns of a general matrix.
fn adjacent_minors(rows: usize, columns: usize) -> Family {
    let minor = |(i, j): (usize, usize)| {
        let k = i * columns + j;
        format!("x{k}*x{} - x{}*x{}", k + columns + 1, k + 1, k + columns)
    };
    (rows * columns, (0..rows - 1).cartesian_product(0..columns - 1).map(minor).collect())
}

/// All 2 by 2 permanents.
fn permanents(rows: usize, columns: usize) -> Family {
    let permanent = |((a, b), (c, d)): ((usize, usize), (usize, usize))| {
        let [a, b] = [a, b].map(|row| row * columns);
        format!("x{}*x{} + x{}*x{}", a + c, b + d, a + d, b + c)
    };
    let places =
        (0..rows).tuple_combinations().cartesian_product((0..columns).tuple_combinations());
    (rows * columns, places.map(permanent).collect())
}

/// The entries of A times B, where B's variables start at `second`.
fn matrix_product(n: usize, second: usize) -> Family {
    let entry = |(i, j): (usize, usize)| {
        (0..n).map(|k| format!("x{}*x{}", i * n + k, second + k * n + j)).join("+")
    };
    (second + n * n, (0..n).cartesian_product(0..n).map(entry).collect())
}

fn over_q(system: System) -> Family {
    (system.variables.len(), system.equations)
}

/// Equations in which each digit d stands for a dense random polynomial of degree d.
fn random(count: usize, patterns: &[&str]) -> Family {
    let mut random = Random::new(1);
    let names = (0..count).map(|i| format!("x{i}")).collect_vec();
    let mut factor = |power: &str| {
        let (degree, exponent) = power.split_at(1);
        let all = monomials(count, degree.parse().expect("it is a digit"));
        format!(
            "({}){exponent}",
            all.iter().map(|m| term(&random.integer(3).to_string(), &names, m)).join("+")
        )
    };
    (count, patterns.iter().map(|pattern| pattern.split('*').map(&mut factor).join("*")).collect())
}

fn written(count: usize, equations: &str) -> Family {
    (count, equations.split(',').map(str::to_owned).collect())
}

fn rows() -> Vec<(String, System)> {
    let cyclic = |n| over_q(systems::cyclic(n, &Integer::ZERO));
    let katsura = |n| over_q(systems::katsura(n, &Integer::ZERO));
    let huneke =
        "x0^15, x1^15, x2^15, x2^5 - x0^3*x1*x3 + x0^2*x1^2*x3 + x0^2*x1^2*x4 - x0*x1^3*x4";
    let inseparable = "x0^3 - x3*x4^3, x1^3 - x3*x2^3, (x2^3 - x4)*(x0*x1 - x3)";
    let families: [(&str, &[u64], Family); 17] = [
        ("adjacent-2x8", &[0], adjacent_minors(2, 8)),
        ("adjacent-3x4", &[0, 2], adjacent_minors(3, 4)),
        ("adjacent-3x5", &[32003], adjacent_minors(3, 5)),
        ("permanents-3x3", &[0], permanents(3, 3)),
        ("permanents-3x4", &[32003], permanents(3, 4)),
        ("square-zero-3", &[0, 2], matrix_product(3, 0)),
        ("product-zero-3", &[32003], matrix_product(3, 9)),
        ("cyclic-5", &[0, 5], cyclic(5)),
        ("cyclic-6", &[0, 32003, 3], cyclic(6)),
        ("katsura-6", &[0], katsura(6)),
        ("katsura-8", &[32003], katsura(8)),
        ("curves", &[0, 32003], random(3, &["2^2*1*3", "2*2^2"])),
        ("surfaces", &[0, 3], random(4, &["2*2^2", "1^2*3"])),
        ("prime-curve", &[0, 32003], random(5, &["2", "2", "2", "3"])),
        ("fat-points", &[0], random(3, &["2^2*1", "2*1^2", "2"])),
        ("huneke", &[0, 3], written(5, huneke)),
        ("inseparable", &[3], written(5, inseparable)),
    ];
    let mut rows = Vec::new();
    for (name, characteristics, (count, equations)) in families {
        for &p in characteristics {
            let field = if p == 0 { "q".to_owned() } else { format!("gf{p}") };
            rows.push((
                format!("{name}-{field}"),
                System::new(count, &p.into(), equations.clone()),
            ));
        }
    }
    rows
}

/// The seconds, and the ascending sizes.
type Outcome = Option<(f64, Vec<usize>)>;

struct Race<'a> {
    arguments: &'a Arguments,
    folder: &'a Path,
}

impl Race<'_> {
    /// What a command prints, if it finishes.
    fn printed(&self, command: &Command, text: &str) -> Result<Option<String>> {
        let [input, output] = ["input", "output"].map(|name| self.folder.join(name));
        fs::write(&input, text)?;
        let mut limited = Command::new("sh");
        limited.args(["-c", &format!("ulimit -t {}; exec \"$0\" \"$@\"", self.arguments.patience)]);
        limited.arg(command.get_program()).args(command.get_args());
        match observe(&mut limited, &input, &output, Duration::MAX)? {
            Ending::Finished(_) => Ok(Some(fs::read_to_string(output)?)),
            Ending::Stopped | Ending::Failed(..) => Ok(None),
        }
    }

    fn ours(&self, system: &System, Question(words, ..): &Question) -> Result<Outcome> {
        let p = &system.characteristic;
        let ring = if p.is_zero() { "--ring=Q".to_owned() } else { format!("--ring=GF({p})") };
        let mut command = Command::new(&self.arguments.command);
        command.args(words.split(' ')).args(["--file=-", "--json", "--threads=1", &ring]);
        command.arg(format!("--vars={}", system.variables.join(",")));
        let Some(text) = self.printed(&command, &system.equations.join(",\n"))? else {
            return Ok(None);
        };
        let answer: Value = serde_json::from_str(&text)?;
        let length = |list: &Value| list.as_array().map_or(0, Vec::len);
        let sizes = match answer["components"].as_array() {
            None => vec![length(&answer["basis"])],
            Some(components) if words.ends_with("--primary") => vec![components.len()],
            Some(components) => components.iter().map(length).sorted().collect(),
        };
        let seconds = answer["seconds"].as_f64().context("the answer has no time")?;
        Ok(Some((seconds.max(LEAST_SECONDS), sizes)))
    }

    fn theirs(&self, system: &System, procedure: &str, sizes: &str) -> Result<Outcome> {
        let script = format!(
            "LIB \"primdec.lib\"; system(\"--ticks-per-sec\", 1000); ring r = {}, ({}), dp; ideal I = {};\n\
             int start = timer; def L = {procedure}(I); timer - start; option(redSB); {sizes} quit;\n",
            system.characteristic,
            system.variables.join(","),
            system.equations.join(","),
        );
        let numbers = |text: String| {
            text.lines().map(|line| line.parse().ok()).collect::<Option<Vec<usize>>>()
        };
        let numbers = self.printed(&singular(), &script)?.and_then(numbers);
        Ok(numbers.and_then(|numbers| {
            let (&milliseconds, sizes) = numbers.split_first()?;
            Some((
                (milliseconds as f64 / 1000.0).max(LEAST_SECONDS),
                sizes.iter().copied().sorted().collect(),
            ))
        }))
    }

    /// A cell of the table, and the ratio if Singular finishes.
    fn cell(&self, system: &System, question: &Question) -> Result<(String, Option<f64>)> {
        let ours = self.ours(system, question)?;
        let mut answers = Vec::new();
        for procedure in question.1 {
            answers.extend(self.theirs(system, procedure, question.2)?);
        }
        if let Some((_, sizes)) = &ours
            && !answers.is_empty()
            && answers.iter().all(|(_, theirs)| theirs != sizes)
        {
            return Ok((format!("DIFFERS: {sizes:?} against {:?}", answers[0].1), None));
        }
        let times = [
            ours.map(|(seconds, _)| seconds),
            answers.iter().map(|(seconds, _)| *seconds).reduce(f64::min),
        ];
        let shown =
            times.map(|time| time.map_or("none".to_owned(), |seconds| format!("{seconds:.3}")));
        let [ours, theirs] = times.map(|time| time.unwrap_or(self.arguments.patience as f64));
        let is_telling = times[1].is_some() && ours.max(theirs) >= NOTICEABLE_SECONDS;
        Ok((shown.join(" : "), is_telling.then_some(ours / theirs)))
    }
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let scratch = tempfile::tempdir()?;
    let race = Race { arguments: &arguments, folder: scratch.path() };
    let mut rows = if arguments.files.is_empty() { rows() } else { Vec::new() };
    for path in &arguments.files {
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        rows.push((name, System::read(&fs::read_to_string(path)?)?));
    }
    rows.retain(|(name, _)| {
        arguments.names.is_empty() || arguments.names.iter().any(|start| name.starts_with(start))
    });

    let mut table = String::new();
    let mut add = |line: String| {
        println!("{line}");
        table += &(line + "\n");
    };
    add(format!(
        "| ideal | {} |",
        QUESTIONS.iter().map(|question| format!("`{}`", question.0)).join(" | ")
    ));
    add("| --- | --: | --: | --: |".to_owned());
    let mut ratios = [const { Vec::new() }; QUESTIONS.len()];
    for (name, system) in &rows {
        let mut cells = Vec::new();
        for (question, ratios) in QUESTIONS.iter().zip(&mut ratios) {
            let (cell, ratio) = race.cell(system, question)?;
            cells.push(cell);
            ratios.extend(ratio);
        }
        add(format!("| {name} | {} |", cells.join(" | ")));
    }
    let mean = |ratios: &Vec<f64>| ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
    let worst = |ratios: &Vec<f64>| ratios.iter().copied().fold(0.0, f64::max);
    add(format!("| geometric mean of the ratios | {:.3} |", ratios.iter().map(mean).format(" | ")));
    add(format!("| worst | {:.2} |", ratios.iter().map(worst).format(" | ")));
    ensure!(!table.contains("DIFFERS"), "alg and Singular disagree");
    if arguments.write {
        report::insert(Path::new("docs/benchmarks.md"), "decompositions", table.trim_end())?;
    }
    Ok(())
}
