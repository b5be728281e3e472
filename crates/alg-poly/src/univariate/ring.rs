//! The ring R\[x\].

use std::fmt;
use std::sync::Arc;

use alg_rings::{Result, Ring};

use crate::checks::check_variable;

/// The ring of dense polynomials in one variable.
#[derive(Clone, Debug)]
pub struct UniPolyRing<R>(Arc<(R, String)>);

impl<R: PartialEq> PartialEq for UniPolyRing<R> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0 == other.0
    }
}

impl<R: Ring> UniPolyRing<R> {
    /// The polynomials over `base` in the named variable.
    pub fn new(base: R, variable: &str) -> Result<Self> {
        check_variable(&base, variable)?;
        Ok(Self::unchecked(base, variable))
    }

    /// As [`Self::new`], with any name.
    #[doc(hidden)]
    pub fn unchecked(base: R, variable: &str) -> Self {
        UniPolyRing(Arc::new((base, variable.to_owned())))
    }

    /// The same variable over another ring.
    pub fn over<S: Ring>(&self, base: S) -> UniPolyRing<S> {
        UniPolyRing::unchecked(base, self.name())
    }

    /// The ring of coefficients.
    pub fn base(&self) -> &R {
        &self.0.0
    }

    /// The name of the variable.
    pub fn name(&self) -> &str {
        &self.0.1
    }
}

impl<R: Ring> fmt::Display for UniPolyRing<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{}]", self.base(), self.name())
    }
}
