//! Finding system tools, and installing those that are missing where we may.

use anyhow::{Result, bail};

use crate::shell::{command, read, run, succeeds};

/// A program on the path or a file, and its package in Debian and elsewhere.
pub(crate) struct Tool {
    pub(crate) sign: &'static str,
    pub(crate) package: &'static str,
}

pub(crate) const FOR_GMP: &[Tool] = &[
    Tool { sign: "m4", package: "m4" },
    Tool { sign: "make", package: "make" },
    Tool { sign: "cc", package: "gcc" },
];

/// A test typesets the working. The package is Debian's.
pub(crate) const FOR_TESTS: &[Tool] = &[Tool { sign: "pdflatex", package: "texlive-latex-base" }];

pub(crate) const FOR_PYTHON: &[Tool] = &[Tool { sign: "python3", package: "python3" }];

/// The package managers, each with its words for installing.
const MANAGERS: [&[&str]; 6] = [
    &["apt-get", "install", "-y", "--no-install-recommends"],
    &["dnf", "install", "-y"],
    &["zypper", "install", "-y"],
    &["pacman", "-S", "--needed", "--noconfirm"],
    &["apk", "add"],
    &["brew", "install"],
];

fn is_present(sign: &str) -> bool {
    std::env::var_os("PATH")
        .is_some_and(|path| std::env::split_paths(&path).any(|folder| folder.join(sign).exists()))
}

pub(crate) fn require(tools: &[Tool]) -> Result<()> {
    let missing: Vec<_> =
        tools.iter().filter(|tool| !is_present(tool.sign)).map(|tool| tool.package).collect();
    if missing.is_empty() { Ok(()) } else { install(&missing) }
}

pub(crate) fn install(missing: &[&str]) -> Result<()> {
    let Some(manager) = MANAGERS.into_iter().find(|manager| is_present(manager[0])) else {
        bail!("please install {}", missing.join(", "))
    };
    let words = [manager, missing].concat();
    let prefix: &[&str] = if manager[0] == "brew" || read(&mut command("id", ["-u"]))?.trim() == "0"
    {
        &["env"]
    } else if succeeds(&mut command("sudo", ["-n", "true"])) {
        &["sudo", "env"]
    } else {
        bail!("{} must be installed first. Run:\n    sudo {}", missing.join(", "), words.join(" "))
    };
    eprintln!("Installing what is missing: {}", words.join(" "));
    // The package manager's chatter stays out of the standard output of `xtask run`.
    let install = |words: &[&str]| {
        run(command(prefix[0], &prefix[1..])
            .arg("DEBIAN_FRONTEND=noninteractive")
            .args(words)
            .stdout(std::io::stderr()))
    };
    if manager[0] == "apt-get" && install(&["apt-get", "update", "-qq"]).is_err() {
        eprintln!("The package lists were not updated; trying the old ones.");
    }
    install(&words)
}
