//! The elements of a ring as they appear in steps and errors, which themselves know no ring.

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use crate::steps::{Erased, Value};
use crate::{Error, Integer, Ring};

struct Owned<R: Ring> {
    ring: R,
    element: R::Element,
}

impl<R: Ring> fmt::Display for Owned<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.ring.write(&self.element, f)
    }
}

impl<R: Ring> Erased for Owned<R> {
    fn element(&self) -> &dyn Any {
        &self.element
    }

    fn height(&self) -> Integer {
        self.ring.height(&self.element)
    }
}

impl Value {
    /// A copy of an element.
    pub fn new<R: Ring>(ring: &R, element: &R::Element) -> Self {
        Value(Arc::new(Owned { ring: ring.clone(), element: element.clone() }))
    }

    /// Copies of several elements.
    pub fn list<'a, R: Ring>(
        ring: &R,
        elements: impl IntoIterator<Item = &'a R::Element>,
    ) -> Vec<Self> {
        elements.into_iter().map(|element| Value::new(ring, element)).collect()
    }
}

impl Error {
    #[doc(hidden)]
    pub fn not_invertible<R: Ring>(ring: &R, a: &R::Element) -> Self {
        if ring.is_zero(a) {
            return Error::DivisionByZero;
        }
        Error::NotInvertible { element: ring.display(a).to_string(), ring: ring.to_string() }
    }
}
