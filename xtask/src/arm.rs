//! The tests of the kernels on 64-bit ARM, cross-compiled and run under qemu. An emulator shows
//! that the answers are right, and nothing about their speed.

use std::path::Path;

use anyhow::{Result, ensure};

use crate::shell::{cargo, command, read, run};
use crate::tools::{self, Tool};

const TARGET: &str = "aarch64-unknown-linux-gnu";
const COMPILER: &str = "aarch64-linux-gnu-gcc";
const EMULATOR: &str = "qemu-aarch64";
/// Where the C library of the target lies.
const SYSROOT: &str = "/usr/aarch64-linux-gnu";

/// The packages are Debian's.
const TOOLS: &[Tool] = &[
    Tool { sign: EMULATOR, package: "qemu-user" },
    Tool { sign: COMPILER, package: "gcc-aarch64-linux-gnu" },
    Tool { sign: "/usr/aarch64-linux-gnu/lib/crt1.o", package: "libc6-dev-arm64-cross" },
];

/// Tests `alg-rings` on NEON and then on the portable kernels. The arguments go to `cargo test`.
pub(crate) fn test(arguments: &[String]) -> Result<()> {
    require_standard_library()?;
    tools::require(TOOLS)?;
    let prefix = format!("CARGO_TARGET_{}", TARGET.to_uppercase().replace('-', "_"));
    for kernels in ["neon", "portable"] {
        run(cargo(["test", "--package", "alg-rings", "--lib", "--target", TARGET])
            .args(["--features", "gmp-mpfr-sys/force-cross"])
            .args(arguments)
            .env(format!("{prefix}_LINKER"), COMPILER)
            .env(format!("{prefix}_RUNNER"), format!("{EMULATOR} -L {SYSROOT}"))
            // These two build GMP.
            .env("CC", COMPILER)
            .env("CC_FOR_BUILD", "cc")
            .env("ALG_KERNELS", kernels))?;
    }
    Ok(())
}

fn require_standard_library() -> Result<()> {
    let rustc = std::env::var_os("RUSTC").unwrap_or_else(|| "rustc".into());
    let folder = read(&mut command(rustc, ["--print", "target-libdir", "--target", TARGET]))?;
    ensure!(
        Path::new(folder.trim()).is_dir(),
        "Rust's standard library for ARM must be installed first. Run:\n    rustup target add {TARGET}"
    );
    Ok(())
}
