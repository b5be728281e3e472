//! The promise that a program written against a release keeps working.
//!
//! `tests/releases/COMMIT.json` records what a release offers: the public items of its crates, and
//! the flags and JSON keys of its command. The check fails if today's tree lacks any of that, or
//! asks more of its users.

mod command;
mod library;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Serialize};

use self::command::Interface;
use self::library::Library;
use crate::shell::{command, root, run};

#[derive(Serialize, Deserialize)]
struct Release {
    library: Library,
    command: Interface,
}

fn records() -> PathBuf {
    root().join("tests/releases")
}

pub(crate) fn main(arguments: &[String]) -> Result<()> {
    match arguments {
        [] => check(),
        [flag, commit] if flag == "--record" => record(commit),
        _ => bail!("usage: cargo xtask check-api [--record COMMIT]"),
    }
}

fn check() -> Result<()> {
    let library = Library::read(root())?;
    let program = command::build(root())?;
    let mut checked = 0;
    for entry in fs::read_dir(records())? {
        let path = entry?.path();
        let release = read(&path).with_context(|| format!("cannot read {}", path.display()))?;
        let mut breaks = release.library.breaks(&library);
        breaks.extend(release.command.breaks(&program)?);
        ensure!(breaks.is_empty(), "{} is not kept:\n{}", path.display(), breaks.join("\n"));
        checked += 1;
    }
    ensure!(checked > 0, "{} holds no release", records().display());
    println!("Programs written against the recorded releases keep working.");
    Ok(())
}

fn read(path: &Path) -> Result<Release> {
    Ok(serde_json::from_slice(&fs::read(path)?)?)
}

fn record(commit: &str) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let tree = scratch.path();
    let archive = tree.join("tree.tar");
    run(command("git", ["archive", commit, "--output"]).arg(&archive))?;
    run(command("tar", ["-xf"]).arg(&archive).current_dir(tree))?;
    let release = Release {
        library: Library::read(tree)?,
        command: Interface::read(&command::build(tree)?, &tree.join("tests/cases"))?,
    };
    fs::create_dir_all(records())?;
    let text = serde_json::to_string_pretty(&release)? + "\n";
    Ok(fs::write(records().join(format!("{commit}.json")), text)?)
}
