//! The arithmetic of polynomials over a ring that is chosen at run time.
//!
//! The table of operations reads and reconciles its operands anew in each call, which costs more
//! than a small product. Here the ring is fixed once, and an operator costs one call through a
//! pointer beyond the library's own time.

mod fractions;
mod typed;

use alg::poly::Expression;
use alg::prelude::*;

use self::fractions::Quotients;
pub use self::typed::Operator;
use self::typed::Polynomials;
use crate::error::{Error, Result};
use crate::item::Item;
use crate::operand::Operand;
use crate::piece::Piece;
use crate::ring::{AnyRing, Backend};
use crate::value::Value;

/// A ring of polynomials. Its methods take the values that it has made, or [read](Self::read).
pub struct AnyPolyRing {
    base: AnyRing,
    polynomials: Box<dyn Polynomials>,
    /// A ring with zero divisors has none.
    quotients: Option<Box<dyn Quotients>>,
}

impl AnyPolyRing {
    /// The polynomials over `base` in these variables, greatest first.
    pub fn new(base: &AnyRing, names: &[String], order: &str) -> Result<Self> {
        let order: MonomialOrder = order.parse()?;
        macro_rules! over_domain {
            ($domain:expr) => {{
                let ring = PolyRing::with_order($domain, names, order)?;
                let quotients = Box::new(rational_functions(ring.clone()));
                Self { base: base.clone(), polynomials: Box::new(ring), quotients: Some(quotients) }
            }};
        }
        Ok(match base.backend() {
            Backend::Integers => over_domain!(ZZ),
            Backend::Rationals => over_domain!(QQ),
            Backend::Prime(field) => over_domain!(*field),
            Backend::Finite(field) => over_domain!(field.clone()),
            Backend::Infinite(field) => over_domain!(field.clone()),
            Backend::Residues(ring) => {
                let ring = PolyRing::with_order(ring.clone(), names, order)?;
                Self { base: base.clone(), polynomials: Box::new(ring), quotients: None }
            }
            Backend::Numbers(_) => {
                return Err(Error::input(format!(
                    "{base} is only where roots are sought; the coefficients lie in Q"
                )));
            }
        })
    }

    /// The name of its monomial order.
    pub fn order(&self) -> String {
        self.polynomials.order().to_string()
    }

    fn made(&self, item: Item, sources: &[&Value]) -> Value {
        Value::new(item, Some(self.base.clone()), sources.iter().all(|source| source.proven))
    }

    fn quotients(&self) -> Result<&dyn Quotients> {
        self.quotients.as_deref().ok_or_else(|| {
            Error::input(format!("{} has zero divisors, and so no rational functions", self.base))
        })
    }

    /// The sum of terms, from one list of all their exponents.
    pub fn from_terms(&self, exponents: &[u64], coefficients: &[Rational]) -> Result<Value> {
        Ok(self.made(self.polynomials.sum_terms(exponents, coefficients)?, &[]))
    }

    fn written(&self, value: &Value, control: &Control) -> Result<Operand> {
        let piece = Piece::new("the text", value.to_string());
        let is_known = |name: &str| self.polynomials.knows(name);
        let expression = match Expression::new(piece.text(), control) {
            Ok(open) if open.names().iter().all(|name| is_known(name)) => Ok(open),
            _ => Expression::with_names(piece.text(), is_known, control),
        };
        Operand::read(piece, expression)
    }

    /// A text, or a value of any ring, as a polynomial of this one. Names are matched.
    pub fn read(&self, value: &Value, control: &Control) -> Result<Value> {
        if let Some(item) = self.polynomials.adopt(&value.item) {
            return Ok(self.made(item, &[value]));
        }
        let operand = match &value.item {
            Item::Math(math) if math.typed().is_some() => Operand::typed(math.clone(), 1),
            _ => self.written(value, control)?,
        };
        Ok(self.made(self.polynomials.evaluate(&operand, control)?, &[value]))
    }

    /// As [`Self::read`], for the numerator and the denominator in lowest terms.
    pub fn read_fraction(&self, value: &Value, control: &Control) -> Result<[Value; 2]> {
        let parts = self.quotients()?.evaluate(&self.written(value, control)?, control)?;
        Ok(parts.map(|part| self.made(part, &[value])))
    }

    /// The result of an operator. A quotient that leaves a remainder is an error.
    pub fn combine(&self, op: Operator, a: &Value, b: &Value, control: &Control) -> Result<Value> {
        Ok(self.made(self.polynomials.combine(op, &a.item, &b.item, control)?, &[a, b]))
    }

    /// The result of an operator on two fractions in lowest terms.
    pub fn combine_fractions(
        &self,
        op: Operator,
        [a, b]: [&Value; 2],
        [c, d]: [&Value; 2],
        control: &Control,
    ) -> Result<[Value; 2]> {
        let parts =
            self.quotients()?.combine(op, [&a.item, &b.item], [&c.item, &d.item], control)?;
        Ok(parts.map(|part| self.made(part, &[a, b, c, d])))
    }

    /// The gcd, and the quotients of a and of b by it.
    pub fn cofactors(&self, a: &Value, b: &Value, control: &Control) -> Result<[Value; 3]> {
        let parts = self.quotients()?.cofactors(&a.item, &b.item, control)?;
        Ok(parts.map(|part| self.made(part, &[a, b])))
    }

    /// a^n.
    pub fn power(&self, a: &Value, n: &Integer, control: &Control) -> Result<Value> {
        Ok(self.made(self.polynomials.power(&a.item, n, control)?, &[a]))
    }

    /// The product of two matrices of its polynomials, or of numbers if it has no variables.
    pub fn matrix_product(&self, a: &Value, b: &Value, control: &Control) -> Result<Value> {
        Ok(self.made(self.polynomials.matrix_product(&a.item, &b.item, control)?, &[a, b]))
    }

    /// Whether a = b.
    pub fn are_equal(&self, a: &Value, b: &Value) -> Result<bool> {
        self.polynomials.are_equal(&a.item, &b.item)
    }

    /// A hash of the terms as they are written. It is the same in every ring that writes them so.
    pub fn hash(&self, a: &Value) -> Result<u64> {
        self.polynomials.hash(&a.item)
    }

    /// The number of terms.
    pub fn term_count(&self, a: &Value) -> Result<usize> {
        self.polynomials.term_count(&a.item)
    }

    /// The degree in each variable, and the total degree unless it is zero.
    pub fn degrees(&self, a: &Value) -> Result<(Vec<u64>, Option<u64>)> {
        self.polynomials.degrees(&a.item)
    }

    /// The exponents of up to so many leading terms, in one list.
    pub fn exponents(&self, a: &Value, most: usize) -> Result<Vec<u64>> {
        self.polynomials.exponents(&a.item, most)
    }

    /// The coefficients of up to so many leading terms.
    pub fn coefficients(&self, a: &Value, most: usize) -> Result<Vec<Value>> {
        let items = self.polynomials.coefficients(&a.item, most)?;
        Ok(items.into_iter().map(|item| self.made(item, &[a])).collect())
    }

    /// The same as [numbers](Value::as_number), if the ring has such.
    pub fn numbers(&self, a: &Value, most: usize) -> Result<Option<Vec<Rational>>> {
        self.polynomials.numbers(&a.item, most)
    }
}
