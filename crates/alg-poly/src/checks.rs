//! Checks of arguments that both kinds of polynomial make.

use alg_rings::{Error, Result, Ring, text};

/// An error unless two operands lie in one ring.
pub fn same_ring<R: Ring>(a: &R, b: &R) -> Result<()> {
    if a != b {
        return Err(Error::RingMismatch(a.to_string(), b.to_string()));
    }
    Ok(())
}

/// An error unless `name` can be a new variable over `base`.
pub(crate) fn check_variable<R: Ring>(base: &R, name: &str) -> Result<()> {
    if !text::is_name(name) {
        return Err(Error::invalid(format!("`{name}` is not a name for a variable")));
    }
    if base.generator(name).is_some() {
        return Err(Error::invalid(format!("`{name}` already names an element of {base}")));
    }
    Ok(())
}
