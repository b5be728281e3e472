//! The project's chores, run as `cargo xtask TASK`.

mod api;
mod arm;
mod install;
mod peers;
mod python;
mod shell;
mod tools;

use anyhow::{Result, bail};

use crate::shell::{cargo, run};

const USAGE: &str = "\
cargo xtask run -- ARGS...      build the alg command and run it
cargo xtask test [ARGS...]      run all tests, also on the portable kernels, and Python's
cargo xtask test-arm [ARGS...]  test the kernels for 64-bit ARM under qemu
cargo xtask wheel               build the Python package into target/wheels
cargo xtask python TASK         the Python package's other chores
cargo xtask setup               install what building GMP needs
cargo xtask peers               set up FLINT, msolve, NTL, PARI and Singular under target/peers
cargo xtask bench [NAME...]     time workloads beside the peers (see --help)
cargo xtask bench-text          time the reading and printing of long values
cargo xtask bench-decompose     time radicals and decompositions beside Singular
cargo xtask differential        compare random problems with the peers (see --help)
cargo xtask check-api           compare the library and the command with each release
cargo xtask check-install       use the packages and the git repository from outside";

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let Some((task, rest)) = arguments.split_first() else { bail!("name a task:\n{USAGE}") };
    let rest = rest.strip_prefix(&["--".to_owned()]).unwrap_or(rest);
    let prepared = || tools::require(tools::FOR_GMP);
    match task.as_str() {
        "setup" => prepared(),
        "run" => {
            prepared()?;
            run(&mut cargo(["build", "--release", "--package", "alg-cli"]))?;
            let status = cargo(["run", "--release", "--quiet", "--package", "alg-cli", "--"])
                .current_dir(std::env::current_dir()?)
                .args(rest)
                .status()?;
            std::process::exit(status.code().unwrap_or(1))
        }
        "test" => {
            prepared()?;
            tools::require(tools::FOR_TESTS)?;
            run(cargo(["test", "--workspace", "--all-features"]).args(rest))?;
            std::thread::scope(|scope| {
                // Python's tests mostly use one core. The arguments choose among Rust's.
                let python = rest.is_empty().then(|| scope.spawn(|| python::test(&[])));
                run(cargo([
                    "test",
                    "--workspace",
                    "--all-features",
                    "--lib",
                    "--test",
                    "library",
                ])
                .args(rest)
                .env("ALG_KERNELS", "portable"))?;
                python.map_or(Ok(()), |tests| tests.join().expect("the tests do not panic"))
            })
        }
        "test-arm" => prepared().and_then(|()| arm::test(rest)),
        "wheel" => prepared().and_then(|()| python::wheel()).map(drop),
        "python" => prepared().and_then(|()| python::main(rest)),
        "peers" => prepared().and_then(|()| peers::set_up()),
        "bench" | "differential" => {
            prepared()?;
            peers::build_drivers()?;
            let program = if task == "bench" { "workloads" } else { "differential" };
            if task == "differential" || rest.iter().any(|word| word.ends_with("breadth")) {
                run(&mut cargo(["build", "--release", "--package", "alg-cli"]))?;
            }
            run(&mut cargo(["build", "--release", "--package", "alg-benches", "--bins"]))?;
            run(cargo(["run", "--release", "--package", "alg-benches", "--bin", program, "--"])
                .args(rest)
                .env("ALG_PEERS", peers::folder()))
        }
        "bench-text" | "bench-decompose" => {
            prepared()?;
            let program = if task == "bench-text" { "text" } else { "decompositions" };
            run(&mut cargo(["build", "--release", "--package", "alg-cli"]))?;
            run(cargo(["run", "--release", "--package", "alg-benches", "--bin", program, "--"])
                .args(rest))
        }
        "check-api" => prepared().and_then(|()| api::main(rest)),
        "check-install" => prepared().and_then(|()| install::check()),
        _ => bail!("there is no task `{task}`:\n{USAGE}"),
    }
}
