//! `alg._native`, the half of the Python package that computes.
//!
//! It is thin and not generic: it converts numbers, runs the work of `alg-dynamic` where it can be
//! interrupted, and turns failures into exceptions. The classes that users see are in `python/alg`,
//! and `python/alg/_native.pyi` describes this module.

mod answer;
mod black_box;
mod engine;
mod failure;
mod limits;
mod numbers;
mod pool;
mod ring;
mod run;
mod table;
mod value;
mod worker;

use std::ffi::OsString;

use gmp_mpfr_sys::gmp;
use pyo3::prelude::*;

#[global_allocator]
static ALLOCATOR: alg_cli::Refusing = alg_cli::Refusing;

/// Runs the `alg` command, and returns its exit status.
#[pyfunction]
fn command(py: Python, arguments: Vec<OsString>) -> PyResult<u8> {
    /// That of a Rust program that panics.
    const PANIC_STATUS: u8 = 101;
    // The command makes its thread one of a pool, which the caller's may be already.
    let thread = std::thread::Builder::new().stack_size(pool::STACK_BYTES);
    let running = thread.spawn(|| alg_cli::status_of(arguments))?;
    Ok(py.detach(|| running.join().unwrap_or(PANIC_STATUS)))
}

/// Panics as a fault in a computation would, for the tests.
#[pyfunction]
fn panic(py: Python, message: String) -> PyResult<()> {
    run::run(py, 0, move |_| panic!("{message}"))
}

#[pymodule(gil_used = true)]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    alg_cli::serve_gmp();
    alg_cli::before_refusal(pool::starve);
    let gmp_version = (gmp::VERSION, gmp::VERSION_MINOR, gmp::VERSION_PATCHLEVEL);
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("GMP_VERSION", gmp_version)?;
    module.add("LIMITS", limits::variable(module.py())?)?;
    module.add_class::<answer::Answer>()?;
    module.add_class::<engine::Engine>()?;
    module.add_class::<engine::Job>()?;
    module.add_class::<worker::Worker>()?;
    module.add_class::<limits::Limits>()?;
    module.add_class::<ring::Operator>()?;
    module.add_class::<ring::PolyRing>()?;
    module.add_class::<ring::Ring>()?;
    module.add_class::<table::Operation>()?;
    module.add_class::<table::Setting>()?;
    module.add_class::<value::Kind>()?;
    module.add_class::<value::Value>()?;
    module.add_function(wrap_pyfunction!(answer::call, module)?)?;
    module.add_function(wrap_pyfunction!(black_box::reconstruct, module)?)?;
    module.add_function(wrap_pyfunction!(command, module)?)?;
    module.add_function(wrap_pyfunction!(panic, module)?)?;
    module.add_function(wrap_pyfunction!(table::operations, module)?)?;
    module.add_function(wrap_pyfunction!(value::latex, module)?)
}
