//! The Python package: its wheel, its tests and its checks, each in an environment under `target`.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};

use crate::shell::{cargo, command, read, root, run, succeeds};
use crate::tools;

const PACKAGE: &str = "crates/alg-python";
const FOR_TESTS: &[&str] = &["--requirement", "crates/alg-python/requirements.txt"];
const FOR_WHEELS: &[&str] = &["maturin>=1.9.4,<2", "auditwheel>=6,<7"];

const USAGE: &str = "\
cargo xtask python test [ARGS...]    ruff, mypy and pytest, on the extension in the dev profile
cargo xtask python generate          write the package's functions from the table of operations
cargo xtask python sympy [PATH...]   SymPy's own tests under accelerated(), on the wheel
cargo xtask python bench [ARGS...]   time the wheel beside SymPy and python-flint
cargo xtask python cluster [ARGS...] measure what stays serial beside workers, on the wheel
cargo xtask python check-install     use the wheel, and pip on the git repository, from outside";

pub(crate) fn main(arguments: &[String]) -> Result<()> {
    let Some((task, rest)) = arguments.split_first() else { bail!("name a task:\n{USAGE}") };
    match task.as_str() {
        "test" => test(rest),
        "generate" => run(developing()?.arg(format!("{PACKAGE}/tools/generate.py"))),
        "sympy" => run(with_wheel()?.arg(format!("{PACKAGE}/tools/sympy_suite.py")).args(rest)),
        "bench" => run(with_wheel()?.arg("benches/python/bench.py").args(rest)),
        "cluster" => run(with_wheel()?.arg("benches/python/cluster.py").args(rest)),
        "check-install" => check_install(),
        _ => bail!("there is no task `python {task}`:\n{USAGE}"),
    }
}

/// A virtual environment.
struct Environment(PathBuf);

impl Environment {
    fn create(folder: PathBuf) -> Result<Self> {
        tools::require(tools::FOR_PYTHON)?;
        if !succeeds(&mut command("python3", ["-c", "import ensurepip"])) {
            tools::install(&["python3-venv"])?;
        }
        run(command("python3", ["-m", "venv", "--clear"]).arg(&folder))?;
        Ok(Environment(folder))
    }

    /// One that is kept until its requirements change.
    fn kept(name: &str, requirements: &[&str]) -> Result<Self> {
        let folder = root().join("target/python").join(name);
        let listed =
            |word: &&str| fs::read_to_string(root().join(word)).unwrap_or(word.to_string());
        let wanted = String::from_iter(requirements.iter().map(listed));
        let stamp = folder.join("requirements");
        let environment = Environment(folder);
        let is_current = fs::read_to_string(&stamp).is_ok_and(|installed| installed == wanted);
        if is_current && succeeds(environment.python().arg("--version")) {
            return Ok(environment);
        }
        let environment = Environment::create(environment.0)?;
        run(environment.install().arg("--no-compile").args(requirements))?;
        fs::write(stamp, wanted)?;
        Ok(environment)
    }

    fn program(&self, name: &str) -> Command {
        let mut program = command(self.0.join("bin").join(name), [""; 0]);
        program.env_remove("PYTHONPATH");
        program
    }

    fn python(&self) -> Command {
        self.program("python")
    }

    fn install(&self) -> Command {
        let mut pip = self.python();
        pip.args(["-m", "pip", "install", "--quiet", "--disable-pip-version-check"]);
        pip
    }
}

/// Puts the extension beside the package's source. Naming a test makes cargo choose the features
/// that the tests have, so nothing is compiled a second time.
fn build_extension() -> Result<()> {
    let selection = ["--workspace", "--all-features", "--lib", "--test", "command"];
    let messages =
        read(cargo(["build", "--message-format=json-render-diagnostics"]).args(selection))?;
    let name = format!("{DLL_PREFIX}alg_python{DLL_SUFFIX}");
    let messages = messages.lines().filter_map(|line| serde_json::from_str(line).ok());
    let built = messages
        .filter_map(|message: serde_json::Value| Some(message["filenames"][0].as_str()?.to_owned()))
        .find(|path| path.ends_with(&name))
        .context("cargo has not built the extension")?;
    // A running Python keeps the old file whole.
    let target = root().join(PACKAGE).join("python/alg/_native.abi3.so");
    let copy = target.with_extension("new.so");
    fs::copy(built, &copy)?;
    Ok(fs::rename(copy, target)?)
}

fn from_source(environment: &Environment) -> Command {
    let mut python = environment.python();
    python.env("PYTHONPATH", root().join(PACKAGE).join("python"));
    python
}

fn developing() -> Result<Command> {
    build_extension()?;
    Ok(from_source(&Environment::kept("tests", FOR_TESTS)?))
}

pub(crate) fn test(arguments: &[String]) -> Result<()> {
    build_extension()?;
    let environment = Environment::kept("tests", FOR_TESTS)?;
    let module = |words: &[&str]| {
        let mut python = from_source(&environment);
        python.arg("-m").args(words);
        python
    };
    run(&mut module(&["ruff", "format", "--check"]))?;
    run(&mut module(&["ruff", "check"]))?;
    run(&mut module(&["mypy"]))?;
    run(module(&["pytest", "--quiet"]).args(arguments).env("SYMPY_GROUND_TYPES", "python"))?;
    if arguments.is_empty() {
        let bridge = format!("{PACKAGE}/tests/test_sympy.py");
        run(module(&["pytest", "--quiet", &bridge]).env("SYMPY_GROUND_TYPES", "flint"))?;
    }
    Ok(())
}

/// Builds the wheel, and returns its path.
pub(crate) fn wheel() -> Result<PathBuf> {
    let environment = Environment::kept("wheels", FOR_WHEELS)?;
    let folder = root().join("target/wheels");
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    let mut maturin = environment.program("maturin");
    // Flags such as -march=native would tie the wheel to this processor. GMP chooses its own.
    for flags in ["CFLAGS", "RUSTFLAGS"] {
        maturin.env_remove(flags);
    }
    maturin.env("CARGO_ENCODED_RUSTFLAGS", "");
    run(maturin.args(["build", "--release", "--locked", "--out"]).arg(&folder))?;
    let wheel = fs::read_dir(&folder)?.next().context("maturin has left no wheel")??.path();
    if cfg!(target_os = "linux") {
        audit(&environment, &wheel)?;
    }
    Ok(wheel)
}

/// An error unless auditwheel finds the wheel fit for the platform that its name claims.
fn audit(environment: &Environment, wheel: &Path) -> Result<()> {
    let report = read(environment.program("auditwheel").arg("show").arg(wheel))?;
    println!("{}", report.trim());
    let name = wheel.file_stem().unwrap_or_default().to_string_lossy();
    let platform = name.rsplit(['-', '.']).next().unwrap_or_default();
    let is_fit = !platform.starts_with("linux") && report.contains(&format!("\"{platform}\""));
    ensure!(is_fit, "auditwheel does not confirm {platform}");
    Ok(())
}

/// A Python that has the wheel, beside all that the tests need.
fn with_wheel() -> Result<Command> {
    let wheel = wheel()?;
    let environment = Environment::kept("released", &[FOR_TESTS, &["hypothesis"]].concat())?;
    run(environment.install().args(["--force-reinstall", "--no-deps"]).arg(wheel))?;
    Ok(environment.python())
}

/// The git repository is used as of its last commit, and is built anew.
fn check_install() -> Result<()> {
    const FACTORS: &str = "(x - 1)*(x + 1)\n";
    let branch = read(&mut command("git", ["rev-parse", "HEAD"]))?;
    let repository = format!("git+file://{}@{}", root().display(), branch.trim());
    for source in [wheel()?.display().to_string(), repository] {
        let scratch = tempfile::tempdir()?;
        let environment = Environment::create(scratch.path().join("environment"))?;
        run(environment.install().arg(&source).current_dir(&scratch))?;
        let mut library = environment.python();
        library.args(["-c", "import alg; print(alg.factor('x^2 - 1'))"]);
        let mut program = environment.program("alg");
        program.args(["factor", "x^2 - 1"]);
        for mut user in [library, program] {
            let printed = read(user.current_dir(&scratch))?;
            ensure!(printed == FACTORS, "{user:?} from {source} printed {printed:?}");
        }
    }
    println!("The wheel and the repository both work from outside.");
    Ok(())
}
