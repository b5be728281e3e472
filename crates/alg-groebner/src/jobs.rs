//! The problems of this crate that workers can serve.

pub use crate::images::kinds;
