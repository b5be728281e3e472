//! Using the project as a stranger would: from its packages and from its git repository.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};

use crate::shell::{cargo, command, read, root, run};

pub(crate) const CRATES: [&str; 10] = [
    "alg-rings",
    "alg-poly",
    "alg-linalg",
    "alg-gcd",
    "alg-factor",
    "alg-groebner",
    "alg-solve",
    "alg",
    "alg-dynamic",
    "alg-cli",
];
const FEATURES: [&str; 7] = ["", "linalg", "gcd", "factor", "groebner", "solve", "serde"];

/// A dependency, a program on it alone, and what that prints.
const PROGRAMS: [(&str, &str, &str); 2] = [
    (
        "alg",
        "use alg::prelude::*;
         fn main() -> alg::Result<()> { Ok(println!(\"{}\", PolyRing::new(ZZ, [\"x\"])?.parse(\"x^2 - 1\")?.factor()?)) }",
        "(x - 1)*(x + 1)\n",
    ),
    (
        "alg-gcd",
        "use alg_gcd::{Gcd, poly::{Parse, PolyRing}, rings::{Result, ZZ}};
         fn main() -> Result<()> {
             let ring = PolyRing::new(ZZ, [\"x\"])?;
             Ok(println!(\"{}\", ring.parse(\"x^6 - 1\")?.gcd(&ring.parse(\"x^4 - 1\")?)?))
         }",
        "x^2 - 1\n",
    ),
];

/// The git repository is used as of its last commit.
pub(crate) fn check() -> Result<()> {
    for feature in FEATURES {
        run(&mut cargo([
            "check",
            "--package",
            "alg",
            "--no-default-features",
            "--features",
            feature,
        ]))?;
    }
    let unpublished = ["xtask", "alg-benches", "alg-python", "alg-tests"]
        .into_iter()
        .flat_map(|name| ["--exclude", name]);
    run(cargo(["package", "--workspace", "--allow-dirty", "--no-verify"]).args(unpublished))?;
    let (scratch, version) = (
        tempfile::tempdir()?,
        read(&mut cargo(["pkgid", "alg-rings"]))?
            .trim()
            .rsplit(['#', '@'])
            .next()
            .unwrap_or_default()
            .to_owned(),
    );
    let (folder, url) = (scratch.path(), format!("file://{}", root().display()));
    let unpacked = |name: &str| folder.join(format!("{name}-{version}"));
    let mut patches = String::new();
    for name in CRATES {
        run(command("tar", ["-xzf"])
            .arg(root().join(format!("target/package/{name}-{version}.crate")))
            .current_dir(folder))?;
        patches += &format!("{name} = {{ path = {:?} }}\n", unpacked(name));
    }
    // The packages stand in for the registry's copies of one another.
    let patched = folder.join("patches.toml");
    fs::write(&patched, format!("[patch.crates-io]\n{patches}"))?;
    let outside = |words: &[&str], from_packages: bool| {
        let mut cargo = cargo(words.iter().copied());
        cargo.current_dir(folder).env("CARGO_TARGET_DIR", folder.join("target"));
        if from_packages {
            cargo.arg("--config").arg(&patched);
        }
        cargo
    };
    for from_packages in [true, false] {
        for (dependency, program, expected) in PROGRAMS {
            let source =
                if from_packages { format!("{version:?}") } else { format!("{{ git = {url:?} }}") };
            let manifest = write_program(
                &folder.join(format!("uses-{dependency}-{from_packages}")),
                &format!("{dependency} = {source}"),
                program,
            )?;
            let printed = read(&mut outside(
                &["run", "--quiet", "--manifest-path", &manifest],
                from_packages,
            ))?;
            ensure!(printed == expected, "the program on {dependency} printed {printed:?}");
        }
        let mut install = outside(&["install", "--debug", "--force", "--root", "."], from_packages);
        run(if from_packages {
            install.arg("--path").arg(unpacked("alg-cli"))
        } else {
            install.args(["--git", &url, "alg-cli"])
        })?;
        let printed = read(&mut command(folder.join("bin/alg"), ["factor", "x^2 - 1"]))?;
        ensure!(printed == PROGRAMS[0].2, "the installed command printed {printed:?}");
    }
    println!("The packages and the repository both work from outside.");
    Ok(())
}

/// Returns the path of the manifest.
fn write_program(folder: &Path, dependency: &str, program: &str) -> Result<String> {
    fs::create_dir_all(folder.join("src"))?;
    fs::write(folder.join("src/main.rs"), program)?;
    fs::write(
        folder.join("Cargo.toml"),
        format!(
            "[package]\nname = \"stranger\"\nedition = \"2024\"\n[dependencies]\n{dependency}\n"
        ),
    )?;
    Ok(folder.join("Cargo.toml").display().to_string())
}
