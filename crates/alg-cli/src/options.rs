//! The options that are the command's own: files, formats and limits. Those of the mathematics come
//! from the table of operations.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::Duration;

use alg::rings::{Control, Limits};
use alg_dynamic::{Error, Format, Result, Settings, Value};
use clap::{Args, ValueEnum};

use crate::output::{self, Destination};

const DEFAULT_STEPS: usize = 500;

pub(crate) const COMMANDS: &str = "Options of some commands";
const FILES: &str = "Input and output";
const LIMITS: &str = "Limits";

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum FormatName {
    Text,
    Json,
    Latex,
    LatexDocument,
    Html,
    Msolve,
}

#[derive(Args, Clone, Debug)]
#[command(about = None, long_about = None)]
pub(crate) struct Options {
    /// roots, solve: draw the roots, or two plane curves
    #[arg(long, global = true, value_name = "FILE.svg", help_heading = COMMANDS)]
    pub(crate) plot: Option<PathBuf>,

    /// Read the operands from a file; - is standard input
    #[arg(long, global = true, value_name = "PATH", help_heading = FILES)]
    pub(crate) file: Vec<PathBuf>,
    /// Write the answer to a file, whole or not at all
    #[arg(long, global = true, value_name = "PATH", help_heading = FILES)]
    pub(crate) output: Option<PathBuf>,
    /// Keep the images of a modular method here, and resume from them
    #[arg(long, global = true, value_name = "FOLDER", help_heading = FILES)]
    pub(crate) checkpoint: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long, global = true, conflicts_with = "format", help_heading = FILES)]
    pub(crate) json: bool,
    /// The form of the answer
    #[arg(long, global = true, value_name = "F", ignore_case = true, help_heading = FILES)]
    pub(crate) format: Option<FormatName>,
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
        match self.format {
            _ if self.json => Format::Json,
            None | Some(FormatName::Text) => Format::Text,
            Some(FormatName::Json) => Format::Json,
            Some(FormatName::Latex) => Format::Latex,
            Some(FormatName::LatexDocument) => Format::LatexDocument,
            Some(FormatName::Html) => Format::Html,
            Some(FormatName::Msolve) => Format::Msolve,
        }
    }

    /// The settings of the mathematics, with what these options add to them.
    pub(crate) fn complete(&self, mut settings: Settings) -> Settings {
        if self.steps {
            settings.show_working(self.max_steps.unwrap_or(DEFAULT_STEPS));
        }
        if let Some(most) = self.max_variables {
            settings.limit_variables(most);
        }
        if self.plot.is_some() {
            settings.ask_for_figure();
        }
        settings
    }

    /// The operands that `--file` names.
    pub(crate) fn read_files(&self) -> Result<Vec<Value>> {
        self.file.iter().map(|path| read_file(path)).collect()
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

    /// A control with the checkpoint, if one is named. Its notes are shown as they come.
    pub(crate) fn keeping(&self, control: Control) -> Result<Control> {
        let Some(folder) = &self.checkpoint else { return Ok(control) };
        Ok(control
            .with_checkpoint(folder)?
            .with_notices(|notice| output::note(&[notice.to_string()])))
    }

    /// Where the picture goes, if one is asked for.
    pub(crate) fn plot_beside(&self, output: &Destination) -> Result<Option<Destination>> {
        let Some(path) = &self.plot else { return Ok(None) };
        let plot = Destination::new(Some(path))?;
        if plot.clashes_with(output) {
            return Err(Error::usage("--plot and --output name the same file"));
        }
        Ok(Some(plot))
    }
}

fn read_file(path: &Path) -> Result<Value> {
    let (name, bytes) = if path == Path::new("-") {
        let mut bytes = Vec::new();
        ("standard input".to_owned(), std::io::stdin().read_to_end(&mut bytes).map(|_| bytes))
    } else {
        (path.display().to_string(), std::fs::read(path))
    };
    let bytes = bytes.map_err(|error| Error::input(format!("cannot read {name}: {error}")))?;
    Ok(Value::from_contents(&name, bytes))
}

fn duration(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.trim().parse().ok();
    let duration = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("expected a number of seconds")
}

fn bytes(text: &str) -> Result<u64, &'static str> {
    let text = text.to_ascii_uppercase();
    let (size, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let prefix = unit.trim_end_matches('B').trim_end_matches('I');
    let power = ["", "K", "M", "G", "T"].iter().position(|&known| known == prefix);
    match (size.trim().parse::<f64>(), power) {
        (Ok(size), Some(power)) if size > 0.0 => Ok((size * 1024f64.powi(power as i32)) as u64),
        _ => Err("expected a size such as 500M or 2G"),
    }
}
