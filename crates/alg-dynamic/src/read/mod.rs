//! From the text of an operand or a file to the texts of single expressions, each with its place.

pub(crate) mod file;
pub(crate) mod list;
mod market;
pub(crate) mod matrix;
mod table;
