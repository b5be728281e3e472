//! The interactive prompt: it reads lines, has each run on other threads so that it can give one
//! up, and writes what they show.

mod arguments;
mod completion;
mod held;
mod statement;
mod words;
mod workspace;

use std::fmt::Display;
use std::io::IsTerminal;
use std::path::Path;
use std::sync::mpsc::channel;
use std::sync::{Arc, Mutex, PoisonError};

use alg::rings::Control;
use rayon::{ThreadPool, ThreadPoolBuilder};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};

use self::completion::Completion;
use self::statement::Shown;
use self::workspace::Workspace;
use crate::failure;
use crate::options::Options;
use crate::output::{self, Destination};
use crate::watch::{self, Overrun};
use alg_dynamic::{Error, Result, Settings, Value};

/// As much as a main thread has.
const STACK_BYTES: usize = 8 << 20;
/// Scripts run one another at most so deep.
const DEEPEST_SCRIPT: usize = 16;

struct Prompt {
    options: Options,
    workspace: Workspace,
    /// It is replaced when a line that was given up still occupies it.
    pool: ThreadPool,
    /// The control of the computation that Ctrl-C stops.
    running: Arc<Mutex<Control>>,
    output: Destination,
    /// The answers so far, if they go to a file.
    transcript: String,
    /// How much of that the file has.
    saved: usize,
    /// Whether a person types the lines.
    is_terminal: bool,
}

fn trouble(error: impl Display) -> Error {
    Error::input(format!("cannot open the prompt: {error}"))
}

fn start_pool(options: &Options) -> Result<ThreadPool> {
    let builder = ThreadPoolBuilder::new().num_threads(options.threads.map_or(0, usize::from));
    builder.stack_size(STACK_BYTES).panic_handler(drop).build().map_err(trouble)
}

/// Takes the lines from a script, or else from standard input.
pub(crate) fn run(settings: &Settings, options: Options, script: Option<&Path>) -> Result<()> {
    let output = Destination::new(options.output.as_deref())?;
    options.plot_beside(&output)?;
    let mut prompt = Prompt {
        workspace: Workspace::new(settings, options.clone()),
        pool: start_pool(&options)?,
        options,
        running: Arc::default(),
        output,
        transcript: String::new(),
        saved: 0,
        is_terminal: script.is_none() && std::io::stdin().is_terminal(),
    };
    let format = prompt.options.format();
    prompt.write(&format.opening())?;
    let outcome = match script {
        Some(path) => prompt.script(path, 0).flatten().map(drop),
        None => prompt.read_lines(),
    };
    let closed =
        if prompt.output.is_file() { prompt.save() } else { prompt.write(format.closing()) };
    closed.and(outcome)
}

/// The answer to each statement, or its error, on this thread.
pub(crate) fn answer(settings: &Settings, options: Options, lines: &str) -> String {
    let options = Options { checkpoint: None, ..options };
    let mut workspace = Workspace::new(settings, options.clone());
    let answer = |statement| match workspace.line(statement, &options.control()) {
        Ok(shown) => shown.answer,
        Err(error) => format!("error: {error}\n"),
    };
    lines.lines().flat_map(workspace::statements).map(answer).collect()
}

/// What follows a line that has not failed.
enum Next {
    Line,
    End,
}

impl Prompt {
    fn read_lines(&mut self) -> Result<()> {
        let is_terminal = self.is_terminal;
        let config = Config::builder().completion_type(CompletionType::List).build();
        let mut editor = Editor::<Completion, FileHistory>::with_config(config).map_err(trouble)?;
        let history =
            std::env::home_dir().map(|home| home.join(".alg_history")).filter(|_| is_terminal);
        if is_terminal {
            let running = self.running.clone();
            ctrlc::set_handler(move || {
                running.lock().unwrap_or_else(PoisonError::into_inner).cancel()
            })
            .map_err(trouble)?;
            output::print(&format!("alg {}. Type `help` for help.\n", env!("CARGO_PKG_VERSION")))?;
        }
        // A history that cannot be read or kept is no reason to stop.
        if let Some(path) = &history {
            drop(editor.load_history(path));
        }
        let mut failed = 0;
        loop {
            let greeting =
                if is_terminal { format!("{}> ", self.workspace.title()) } else { String::new() };
            editor.set_helper(is_terminal.then(|| Completion { names: self.workspace.names() }));
            let line = match editor.readline(&greeting) {
                Ok(line) => line,
                Err(ReadlineError::Interrupted) => continue,
                Err(ReadlineError::Eof) => break,
                Err(error) => return Err(trouble(error)),
            };
            if let (Some(path), Ok(true)) = (&history, editor.add_history_entry(&line)) {
                drop(editor.append_history(path));
            }
            match self.line(&line, Path::new(""), 0)? {
                Ok(Next::Line) => {}
                Ok(Next::End) => break,
                Err(error) => {
                    failure::report(&error);
                    failed += 1;
                }
            }
        }
        if failed == 0 || is_terminal {
            Ok(())
        } else {
            Err(Error::input(format!("lines that failed: {failed}")))
        }
    }

    /// Runs the statements of a line up to the first that fails, on which the others may rest. Here
    /// and below, the inner failure is the line's own, and the outer one ends the prompt.
    fn line(&mut self, line: &str, folder: &Path, depth: usize) -> Result<Result<Next>> {
        for statement in workspace::statements(line) {
            let outcome = match statement.strip_prefix("run ") {
                _ if matches!(statement, "quit" | "exit") => Ok(Next::End),
                Some(path) if workspace::assignment(statement).is_none() => {
                    self.script(&folder.join(path.trim().trim_matches(['"', '\''])), depth + 1)?
                }
                _ => match self.execute(statement.to_owned())? {
                    Ok(shown) => self.show(shown)?.map(|()| Next::Line),
                    Err(error) => Err(error),
                },
            };
            if !matches!(outcome, Ok(Next::Line)) {
                return Ok(outcome);
            }
        }
        Ok(Ok(Next::Line))
    }

    /// Runs the lines of a file up to the first that fails or quits. It names others from its folder.
    fn script(&mut self, path: &Path, depth: usize) -> Result<Result<Next>> {
        let name = path.display().to_string();
        if depth > DEEPEST_SCRIPT {
            return Ok(Err(Error::limit(format!(
                "scripts run one another over {DEEPEST_SCRIPT} deep"
            ))));
        }
        let text = match std::fs::read(path) {
            Ok(bytes) => Value::from_contents(&name, bytes).to_string(),
            Err(error) => return Ok(Err(Error::input(format!("cannot read {name}: {error}")))),
        };
        for (line, number) in text.lines().zip(1..) {
            match self.line(line, path.parent().unwrap_or(path), depth)? {
                Ok(Next::Line) => {}
                Ok(Next::End) => break,
                Err(error) => {
                    output::warn(&format!("{name} stops at line {number}"));
                    return Ok(Err(error));
                }
            }
        }
        Ok(Ok(Next::Line))
    }

    /// Runs a statement within the limits.
    fn execute(&mut self, line: String) -> Result<Result<Shown>> {
        let control = self.options.control();
        *self.running.lock().unwrap_or_else(PoisonError::into_inner) = control.clone();
        let (sender, result) = channel();
        let mut workspace = self.workspace.clone();
        let own = control.clone();
        self.pool.spawn(move || {
            let shown = workspace.line(&line, &own);
            drop(sender.send((workspace, shown)));
        });
        match watch::wait(&result, &control, self.options.max_memory) {
            Ok(Some((workspace, shown))) => {
                self.workspace = workspace;
                Ok(shown)
            }
            Ok(None) => Ok(Err(Error::input("the line met a fault of alg; please report it"))),
            Err(Overrun::Memory) if !watch::stops(&result, &control) => Err(Overrun::Memory.into()),
            Err(overrun) => {
                self.pool = start_pool(&self.options)?;
                Ok(Err(overrun.into()))
            }
        }
    }

    fn write(&mut self, text: &str) -> Result<()> {
        if self.output.is_file() {
            self.transcript += text;
            return Ok(());
        }
        self.output.write(&text)
    }

    fn show(&mut self, shown: Shown) -> Result<Result<()>> {
        output::note(&shown.notes);
        output::print(&shown.help)?;
        self.write(&shown.answer)?;
        // A script may have many lines, and its file is written once.
        if self.is_terminal {
            self.save()?;
        }
        let draw = |(options, picture): &(Options, String)| {
            options.plot_beside(&self.output)?.map_or(Ok(()), |plot| plot.write(picture))
        };
        Ok(shown.pictures.iter().try_for_each(draw))
    }

    fn save(&mut self) -> Result<()> {
        if self.saved < self.transcript.len() {
            let closing = self.options.format().closing();
            self.output.write(&format_args!("{}{closing}", self.transcript))?;
            self.saved = self.transcript.len();
        }
        Ok(())
    }
}
