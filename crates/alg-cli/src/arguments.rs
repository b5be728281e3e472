//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use alg::rings::{Control, Limits};
use clap::error::ErrorKind;
use clap::{Arg, Args, FromArgMatches, ValueEnum};
use itertools::Itertools;

use crate::catalog::{CATALOG, Command, Method};
use crate::failure::{Failure, Outcome};
use crate::output::Destination;

/// How far Buchberger's algorithm goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum BasisKind {
    Raw,
    Minimal,
    Reduced,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    #[default]
    Text,
    Json,
    Latex,
    Msolve,
}

const MATHEMATICS: &str = "Ring and method";
const COMMANDS: &str = "Options of some commands";
const FILES: &str = "Input and output";
const LIMITS: &str = "Limits";

#[derive(Args, Clone, Debug, Default)]
#[command(about = None, long_about = None)]
pub(crate) struct Options {
    /// Z, Q, GF(p), GF(p^k), Z/n; R or C for roots, factor and solve
    #[arg(long, global = true, value_name = "R", help_heading = MATHEMATICS)]
    pub(crate) ring: Option<String>,
    /// Adjoin a root of this irreducible polynomial
    #[arg(long, global = true, value_name = "M", help_heading = MATHEMATICS)]
    pub(crate) extend: Option<String>,
    /// Coefficients are rational functions of these
    #[arg(long, global = true, value_name = "s,t", help_heading = MATHEMATICS)]
    pub(crate) params: Option<String>,
    /// The variables, greatest first
    #[arg(long, global = true, value_name = "x,y,z", help_heading = MATHEMATICS)]
    pub(crate) vars: Option<String>,
    /// lex, grlex, grevlex, weighted(1,2), block(1,2) or matrix(1,1;0,-1)
    #[arg(long, global = true, value_name = "O", help_heading = MATHEMATICS)]
    pub(crate) order: Option<String>,
    /// A named algorithm; a command's help lists its own
    #[arg(long, global = true, value_name = "M", ignore_case = true, hide_possible_values = true, help_heading = MATHEMATICS)]
    pub(crate) method: Option<Method>,
    /// The primes that a modular method tries first
    #[arg(long, global = true, value_name = "7,3,5", value_delimiter = ',', value_parser = number::<u64>, help_heading = MATHEMATICS)]
    pub(crate) primes: Vec<u64>,
    /// Prove the answer, whatever it costs
    #[arg(long, global = true, help_heading = MATHEMATICS)]
    pub(crate) certify: bool,

    /// The main variable
    #[arg(long, global = true, value_name = "x", help_heading = COMMANDS)]
    pub(crate) var: Option<String>,
    /// eval: the values
    #[arg(long, global = true, value_name = "x=2,y=1/3", help_heading = COMMANDS)]
    pub(crate) at: Option<String>,
    /// eigenvectors: the eigenvalue
    #[arg(long, global = true, value_name = "T", help_heading = COMMANDS)]
    pub(crate) value: Option<String>,
    /// eliminate: the variables that go
    #[arg(long, global = true, value_name = "x,y", help_heading = COMMANDS)]
    pub(crate) drop: Option<String>,
    /// Significant digits over R and C [default: 20]
    #[arg(long, global = true, value_name = "D", help_heading = COMMANDS)]
    pub(crate) digits: Option<usize>,
    /// groebner: stop Buchberger's algorithm earlier
    #[arg(long, global = true, value_name = "KIND", ignore_case = true, help_heading = COMMANDS)]
    pub(crate) basis: Option<BasisKind>,
    /// member: give the cofactors
    #[arg(long, global = true, help_heading = COMMANDS)]
    pub(crate) certificate: bool,
    /// factor, squarefree: split an integer content into primes
    #[arg(long, global = true, help_heading = COMMANDS)]
    pub(crate) factor_content: bool,
    /// roots, solve: draw the roots, or two plane curves
    #[arg(long, global = true, value_name = "FILE.svg", help_heading = COMMANDS)]
    pub(crate) plot: Option<PathBuf>,

    /// Read the operands from a file; - is standard input
    #[arg(long, global = true, value_name = "PATH", help_heading = FILES)]
    pub(crate) file: Option<PathBuf>,
    /// Write the answer to a file, whole or not at all
    #[arg(long, global = true, value_name = "PATH", help_heading = FILES)]
    pub(crate) output: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long, global = true, conflicts_with = "format", help_heading = FILES)]
    pub(crate) json: bool,
    /// The form of the answer
    #[arg(long, global = true, value_name = "F", ignore_case = true, help_heading = FILES)]
    pub(crate) format: Option<Format>,
    /// Show the working
    #[arg(long, global = true, help_heading = FILES)]
    pub(crate) steps: bool,

    /// The number of threads [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), help_heading = LIMITS)]
    pub(crate) threads: Option<u16>,
    /// Give up after so long, with exit status 3
    #[arg(long, global = true, value_name = "SECONDS", value_parser = duration, help_heading = LIMITS)]
    pub(crate) timeout: Option<Duration>,
    /// Give up at this much memory, such as 500M or 2G
    #[arg(long, global = true, value_name = "SIZE", value_parser = bytes, help_heading = LIMITS)]
    pub(crate) max_memory: Option<u64>,
    /// Terms of one polynomial [default: 2^26]
    #[arg(long, global = true, value_name = "N", help_heading = LIMITS)]
    pub(crate) max_terms: Option<u64>,
    /// Bits of one number [default: 2^28]
    #[arg(long, global = true, value_name = "N", help_heading = LIMITS)]
    pub(crate) max_bits: Option<u64>,
    /// Candidates of a search [default: 2^24]
    #[arg(long, global = true, value_name = "N", help_heading = LIMITS)]
    pub(crate) max_search: Option<u64>,
    /// Variables [default: 4096]
    #[arg(long, global = true, value_name = "N", help_heading = LIMITS)]
    pub(crate) max_variables: Option<usize>,
    /// Steps of the working that are shown [default: 500]
    #[arg(long, global = true, value_name = "N", help_heading = LIMITS)]
    pub(crate) max_steps: Option<usize>,
}

impl Options {
    pub(crate) fn format(&self) -> Format {
        if self.json { Format::Json } else { self.format.unwrap_or_default() }
    }

    /// The limits, and a deadline that counts from now.
    pub(crate) fn control(&self) -> Control {
        let mut limits = Limits::default();
        let fitting = self.max_memory.map_or(u64::MAX, |bytes| bytes / 8);
        limits.terms = self.max_terms.unwrap_or(limits.terms.min(fitting));
        limits.integer_bits = self.max_bits.unwrap_or(limits.integer_bits);
        limits.search = self.max_search.unwrap_or(limits.search);
        let control = Control::cancellable().with_limits(limits);
        match self.timeout {
            Some(timeout) => control.with_timeout(timeout),
            None => control,
        }
    }

    /// Where the picture goes, if one is asked for.
    pub(crate) fn plot_beside(&self, output: &Destination) -> Outcome<Option<Destination>> {
        let Some(path) = &self.plot else { return Ok(None) };
        let plot = Destination::new(Some(path))?;
        if plot.clashes_with(output) {
            return Err(Failure::usage("--plot and --output name the same file"));
        }
        Ok(Some(plot))
    }
}

fn number<T: std::str::FromStr>(text: &str) -> Result<T, String> {
    text.trim().parse().map_err(|_| "expected a number below 2^64".to_owned())
}

fn duration(text: &str) -> Result<Duration, String> {
    number(text)
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or_else(|| "expected a number of seconds".to_owned())
}

fn bytes(text: &str) -> Result<u64, String> {
    let text = text.to_ascii_uppercase();
    let (size, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let power = ["", "K", "M", "G", "T"]
        .iter()
        .position(|&known| known == unit.trim_end_matches('B').trim_end_matches('I'));
    let size = number::<f64>(size).ok().filter(|size| *size > 0.0).zip(power);
    size.map(|(size, power)| (size * 1024f64.powi(power as i32)) as u64)
        .ok_or_else(|| "expected a size such as 500M or 2G".to_owned())
}

/// A command with all that it was given.
pub(crate) struct Job {
    pub(crate) command: Command,
    pub(crate) operands: Vec<String>,
    /// False if an operand is an earlier answer that was not proved.
    pub(crate) operands_proven: bool,
    pub(crate) options: Options,
}

pub(crate) enum Request {
    Compute(Job),
    Prompt(Options),
    /// Help, the version, or a completion script.
    Print(String),
}

pub(crate) fn name_of(value: &impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

fn grammar() -> clap::Command {
    let command = |entry: &'static crate::catalog::Entry| {
        let methods = if entry.methods.is_empty() {
            String::new()
        } else {
            format!("Methods: auto, {}\n\n", entry.methods.iter().map(name_of).join(", "))
        };
        clap::Command::new(entry.name)
            .about(entry.about)
            .override_usage(format!("alg {} [OPTIONS] {}", entry.name, entry.usage))
            .arg(Arg::new("operands").num_args(0..).action(clap::ArgAction::Append).hide(true))
            .after_help(format!("{methods}Example:\n  alg {} {}", entry.name, entry.example))
    };
    let shell =
        Arg::new("shell").required(true).value_parser(clap::value_parser!(clap_complete::Shell));
    Options::augment_args(clap::Command::new("alg"))
        .version(env!("CARGO_PKG_VERSION"))
        .about("Exact polynomial algebra. With no command, a prompt opens.")
        .args_override_self(true)
        .subcommands(CATALOG.iter().map(command))
        .subcommand(
            clap::Command::new("completions").about("A completion script for a shell").arg(shell),
        )
}

/// Keeps clap from taking an operand such as `-x^2 + 1` for an option.
const SHIELD: char = '\u{200b}';

/// The arguments as clap must get them. An option's value that starts with a minus sign is joined
/// to it, and so stays as it was typed; an operand that does is shielded.
fn unambiguous(arguments: Vec<String>, grammar: &clap::Command) -> Vec<String> {
    let awaits_value = |word: &str| {
        let named = |option: &&Arg| {
            option.get_long().is_some_and(|long| word.strip_prefix("--") == Some(long))
        };
        grammar.get_arguments().find(named).is_some_and(|option| option.get_action().takes_values())
    };
    let mut words = vec!["alg".to_owned()];
    for argument in arguments {
        let looks_short =
            argument.len() > 1 && argument.starts_with('-') && !argument.starts_with("--");
        if !looks_short {
            words.push(argument);
        } else if let Some(option) = words.pop_if(|last| awaits_value(last)) {
            words.push(format!("{option}={argument}"));
        } else if matches!(argument.as_str(), "-h" | "-V") {
            words.push(argument);
        } else {
            words.push(format!("{SHIELD}{argument}"));
        }
    }
    words
}

pub(crate) fn parse(arguments: Vec<String>) -> Outcome<Request> {
    let command_line = grammar();
    let words = unambiguous(arguments, &command_line);
    let matches = match command_line.try_get_matches_from(words) {
        Ok(matches) => matches,
        Err(error)
            if matches!(error.kind(), ErrorKind::DisplayHelp | ErrorKind::DisplayVersion) =>
        {
            return Ok(Request::Print(error.to_string()));
        }
        Err(error) => {
            return Err(Failure::usage(
                error.to_string().trim_start_matches("error: ").trim_end().replace(SHIELD, ""),
            ));
        }
    };
    let options =
        Options::from_arg_matches(&matches).map_err(|error| Failure::usage(error.to_string()))?;
    let Some((name, own)) = matches.subcommand() else { return Ok(Request::Prompt(options)) };
    let Some(command) = Command::named(name) else {
        let mut script = Vec::new();
        own.get_one::<clap_complete::Shell>("shell")
            .into_iter()
            .for_each(|shell| clap_complete::generate(*shell, &mut grammar(), "alg", &mut script));
        return Ok(Request::Print(String::from_utf8_lossy(&script).into_owned()));
    };
    let operands = own
        .get_many::<String>("operands")
        .into_iter()
        .flatten()
        .map(|operand| operand.trim_start_matches(SHIELD).to_owned());
    let job = Job { command, operands: operands.collect(), operands_proven: true, options };
    job.check().map(|()| Request::Compute(job))
}

impl Job {
    /// An option that would be ignored is more likely a mistake.
    pub(crate) fn check(&self) -> Outcome<()> {
        use Command::*;
        let (options, entry) = (&self.options, self.command.entry());
        let own: [(&str, bool, &[Command]); 9] = [
            (
                "var",
                options.var.is_some(),
                &[
                    Derivative,
                    PseudoDivide,
                    Content,
                    Resultant,
                    Discriminant,
                    Sylvester,
                    Charpoly,
                    Horner,
                    Vieta,
                ],
            ),
            ("at", options.at.is_some(), &[Eval]),
            ("value", options.value.is_some(), &[Eigenvectors]),
            ("drop", options.drop.is_some(), &[Eliminate]),
            ("digits", options.digits.is_some(), &[Roots, Factor, Solve]),
            ("basis", options.basis.is_some(), &[Groebner]),
            ("certificate", options.certificate, &[Member]),
            ("factor-content", options.factor_content, &[Factor, Squarefree]),
            ("plot", options.plot.is_some(), &[Roots, Solve]),
        ];
        for (option, given, commands) in own {
            if given && !commands.contains(&self.command) {
                return Err(Failure::usage(format!("`{}` does not take --{option}", entry.name)));
            } else if !given
                && commands == [self.command]
                && matches!(self.command, Eval | Eigenvectors | Eliminate)
            {
                return Err(Failure::usage(format!(
                    "`{0}` needs --{option}, as in: alg {0} {1}",
                    entry.name, entry.example
                )));
            }
        }
        match options.method {
            Some(method) if method != Method::Auto && !entry.methods.contains(&method) => {
                let known = [Method::Auto].iter().chain(entry.methods).map(name_of).join(", ");
                Err(Failure::usage(format!(
                    "`{}` has no method {}; it has {known}",
                    entry.name,
                    name_of(&method)
                )))
            }
            _ => Ok(()),
        }
    }
}
