//! The ring R\[x1, ..., xn\] with a monomial order.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use alg_rings::{Error, Result, Ring};

use super::layout::Layout;
use super::variables::Variables;
use crate::checks::check_variable;
use crate::{MonomialOrder, OrderField};

/// The ring of sparse polynomials in some variables, with a monomial order.
#[derive(Clone)]
pub struct PolyRing<R>(Arc<Parts<R>>);

struct Parts<R> {
    base: R,
    variables: Arc<Variables>,
}

impl<R: Ring> PolyRing<R> {
    /// The polynomials over `base` in the named variables, greatest first, in the order lex.
    pub fn new(base: R, names: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        Self::with_order(base, names, MonomialOrder::Lex)
    }

    /// As [`new`](Self::new), in any order.
    pub fn with_order(
        base: R,
        names: impl IntoIterator<Item = impl AsRef<str>>,
        order: MonomialOrder,
    ) -> Result<Self> {
        let names = names.into_iter().map(|name| name.as_ref().to_owned()).collect();
        let variables = Variables::new(names, order, &|name| check_variable(&base, name))?;
        Ok(PolyRing(Arc::new(Parts { base, variables: Arc::new(variables) })))
    }

    /// The same variables and order over another ring.
    pub fn over<S: Ring>(&self, base: S) -> PolyRing<S> {
        PolyRing(Arc::new(Parts { base, variables: self.0.variables.clone() }))
    }

    /// The same ring in another order.
    pub fn reordered(&self, order: MonomialOrder) -> Result<Self> {
        if order == *self.order() {
            Ok(self.clone())
        } else {
            Self::with_order(self.base().clone(), self.names(), order)
        }
    }

    /// The ring of coefficients.
    pub fn base(&self) -> &R {
        &self.0.base
    }

    /// The names of the variables, greatest first.
    pub fn names(&self) -> &[String] {
        &self.variables().names
    }

    /// The number of variables.
    pub fn variable_count(&self) -> usize {
        self.names().len()
    }

    /// The number of the named variable.
    pub fn position(&self, name: &str) -> Result<usize> {
        let number = self.variables().number(name);
        number.ok_or_else(|| Error::invalid(format!("`{name}` is not a variable of {self}")))
    }

    /// The monomial order.
    pub fn order(&self) -> &MonomialOrder {
        &self.variables().order
    }

    /// Compares two monomials, given by one exponent for each variable.
    pub fn compare(&self, a: &[u64], b: &[u64]) -> Ordering {
        self.variables().compare(a, b)
    }

    /// A name that is not in use, like `wanted`.
    #[doc(hidden)]
    pub fn fresh_name(&self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while self.generator(&name).is_some() {
            name.push('_');
        }
        name
    }

    /// The linear forms that the order compares.
    #[doc(hidden)]
    pub fn fields(&self) -> &[OrderField] {
        &self.variables().fields
    }

    #[inline]
    pub(super) fn variables(&self) -> &Variables {
        &self.0.variables
    }

    /// The fields to a word in the layout for fields up to `largest`.
    pub(super) fn per_word(&self, largest: u64) -> usize {
        self.variables().per_word(largest)
    }

    #[inline]
    pub(super) fn layout(&self, per_word: usize) -> &Layout {
        self.variables().layout(per_word)
    }
}

impl<R: Ring> PartialEq for PolyRing<R> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.base() == other.base() && self.variables() == other.variables())
    }
}

impl<R: Ring> fmt::Display for PolyRing<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.base(), self.variables())
    }
}

impl<R: Ring> fmt::Debug for PolyRing<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
