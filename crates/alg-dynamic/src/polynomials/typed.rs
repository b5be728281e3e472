//! What [`AnyPolyRing`](super::AnyPolyRing) does with polynomials, once their type is known.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use alg::prelude::*;

use crate::error::{Error, Result};
use crate::item::{IntegerRows, Item};
use crate::numbers;
use crate::operand::Operand;

/// With so many terms in one variable, a dense product of words beats the heap, which the library
/// would take (`cargo xtask python bench small-mul-z`).
const DENSE_TERMS: Range<usize> = 4..32;

/// One of the four operations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// a + b.
    Add,
    /// a - b.
    Subtract,
    /// ab.
    Multiply,
    /// a/b.
    Divide,
}

pub(super) trait Polynomials: Send + Sync {
    fn order(&self) -> &MonomialOrder;
    fn knows(&self, name: &str) -> bool;
    fn sum_terms(&self, exponents: &[u64], coefficients: &[Rational]) -> Result<Item>;
    /// A polynomial of this very ring, or a dense one in one of its variables.
    fn adopt(&self, a: &Item) -> Option<Item>;
    fn evaluate(&self, operand: &Operand, control: &Control) -> Result<Item>;
    fn combine(&self, op: Operator, a: &Item, b: &Item, control: &Control) -> Result<Item>;
    fn power(&self, a: &Item, n: &Integer, control: &Control) -> Result<Item>;
    fn matrix_product(&self, a: &Item, b: &Item, control: &Control) -> Result<Item>;
    fn are_equal(&self, a: &Item, b: &Item) -> Result<bool>;
    fn hash(&self, a: &Item) -> Result<u64>;
    fn term_count(&self, a: &Item) -> Result<usize>;
    fn degrees(&self, a: &Item) -> Result<(Vec<u64>, Option<u64>)>;
    fn exponents(&self, a: &Item, most: usize) -> Result<Vec<u64>>;
    fn coefficients(&self, a: &Item, most: usize) -> Result<Vec<Item>>;
    fn numbers(&self, a: &Item, most: usize) -> Result<Option<Vec<Rational>>>;
}

pub(super) fn member<'a, R: Ring>(ring: &PolyRing<R>, a: &'a Item) -> Result<&'a Poly<R>> {
    let f = a.downcast().filter(|f| ring.contains(f));
    f.ok_or_else(|| Error::input(format!("a value does not belong to {ring}")))
}

fn embedded<R: Ring>(ring: &R, number: &Rational) -> Result<R::Element> {
    numbers::embed(ring, number)
        .ok_or_else(|| Error::input(format!("the quotient {number} does not exist in {ring}")))
}

fn is_short_and_dense<R: Ring>(f: &Poly<R>) -> bool {
    let is_word = |c| f.base().to_word(c).is_some();
    f.ring().variable_count() == 1
        && DENSE_TERMS.contains(&f.term_count())
        && f.exponents_of(0).next() < Some(2 * f.term_count() as u64)
        && f.coefficients().iter().all(is_word)
}

/// The coefficients of a polynomial in one variable, constant first.
fn dense<R: Ring>(f: &Poly<R>) -> Vec<R::Element> {
    let len = f.exponents_of(0).next().map_or(0, |degree| degree as usize + 1);
    let mut coefficients = vec![f.base().zero(); len];
    for (power, c) in f.exponents_of(0).zip(f.coefficients()) {
        coefficients[power as usize] = c.clone();
    }
    coefficients
}

fn matrix<R: Ring>(
    ring: &R,
    a: &Item,
    entry: &dyn Fn(&Item) -> Result<R::Element>,
) -> Result<Matrix<R>> {
    let mut rows = Vec::new();
    if let Some(IntegerRows(integers)) = a.downcast() {
        for row in integers {
            rows.push(row.iter().map(|n| ring.from_integer(n)).collect());
        }
    }
    for row in a.members() {
        rows.push(row.members().iter().map(entry).collect::<Result<_>>()?);
    }
    Ok(Matrix::from_rows(ring.clone(), rows)?)
}

fn product<R: Ring>(
    ring: &R,
    [a, b]: [&Item; 2],
    entry: &dyn Fn(&Item) -> Result<R::Element>,
    control: &Control,
) -> Result<Matrix<R>> {
    let a = matrix(ring, a, entry)?;
    let b = matrix(ring, b, entry)?;
    ring.check_room(a.row_count() as f64 * b.column_count() as f64, control)?;
    Ok(a.checked_mul(&b)?)
}

impl<R: Ring> Polynomials for PolyRing<R> {
    fn order(&self) -> &MonomialOrder {
        PolyRing::order(self)
    }

    fn knows(&self, name: &str) -> bool {
        self.generator(name).is_some()
    }

    fn sum_terms(&self, exponents: &[u64], coefficients: &[Rational]) -> Result<Item> {
        let count = self.variable_count();
        if exponents.len() != count * coefficients.len() {
            return Err(Error::input(format!("each term of {self} needs {count} exponents")));
        }
        let mut terms = Vec::with_capacity(coefficients.len());
        for (i, c) in coefficients.iter().enumerate() {
            terms.push((&exponents[i * count..][..count], embedded(self.base(), c)?));
        }
        Ok(Item::polynomial(self.from_terms(terms)?))
    }

    fn adopt(&self, a: &Item) -> Option<Item> {
        if let Some(f) = a.downcast::<UniPoly<R>>() {
            return self.from_univariate(f).ok().map(Item::polynomial);
        }
        self.contains(a.downcast()?).then(|| a.clone())
    }

    fn evaluate(&self, operand: &Operand, control: &Control) -> Result<Item> {
        Ok(Item::polynomial(operand.polynomial(self, control)?))
    }

    fn combine(&self, op: Operator, a: &Item, b: &Item, control: &Control) -> Result<Item> {
        let a = member(self, a)?;
        let b = member(self, b)?;
        Ok(Item::polynomial(match op {
            Operator::Add => self.add(a, b),
            Operator::Subtract => self.sub(a, b),
            Operator::Multiply if is_short_and_dense(a) && is_short_and_dense(b) => {
                let product = self.base().convolve(&dense(a), &dense(b));
                control.limits().check_terms(product.len() as f64).map_err(alg::Error::from)?;
                self.from_dense(0, &product)
            }
            Operator::Multiply => self.checked_mul(a, b, control)?,
            Operator::Divide if b.is_zero() => return Err(alg::Error::DivisionByZero.into()),
            Operator::Divide => self
                .checked_divide(a, b, control)?
                .ok_or_else(|| alg::Error::NotDivisible(self.to_string()))?,
        }))
    }

    fn power(&self, a: &Item, n: &Integer, control: &Control) -> Result<Item> {
        Ok(Item::polynomial(self.checked_pow(member(self, a)?, n, control)?))
    }

    fn matrix_product(&self, a: &Item, b: &Item, control: &Control) -> Result<Item> {
        if self.variable_count() > 0 {
            let entry = |f: &Item| member(self, f).cloned();
            return Ok(Item::rows(&product(self, [a, b], &entry, control)?, Item::polynomial));
        }
        let base = self.base();
        let entry = |entry: &Item| match entry {
            Item::Math(math) if let Some(number) = math.number() => embedded(base, &number),
            _ => Ok(member(self, entry)?.as_constant().expect("the ring has no variables")),
        };
        Ok(Item::matrix(&product(base, [a, b], &entry, control)?))
    }

    fn are_equal(&self, a: &Item, b: &Item) -> Result<bool> {
        Ok(member(self, a)? == member(self, b)?)
    }

    /// The hashes of terms, and of the powers in one, are added, so that no order matters.
    fn hash(&self, a: &Item) -> Result<u64> {
        let mut sum = 0u64;
        member(self, a)?.for_each_term(|exponents, c| {
            let powers = self.names().iter().zip(exponents.iter()).filter(|(_, e)| **e > 0);
            let monomial = powers.map(hash_of).fold(0, u64::wrapping_add);
            sum = sum.wrapping_add(hash_of((monomial, self.base().display(c).to_string())));
        });
        Ok(sum)
    }

    fn term_count(&self, a: &Item) -> Result<usize> {
        Ok(member(self, a)?.term_count())
    }

    fn degrees(&self, a: &Item) -> Result<(Vec<u64>, Option<u64>)> {
        let f = member(self, a)?;
        Ok((f.degrees(), f.total_degree()))
    }

    fn exponents(&self, a: &Item, most: usize) -> Result<Vec<u64>> {
        Ok(member(self, a)?.terms().take(most).flat_map(|(exponents, _)| exponents).collect())
    }

    fn coefficients(&self, a: &Item, most: usize) -> Result<Vec<Item>> {
        let coefficients = member(self, a)?.coefficients().iter().take(most);
        Ok(coefficients.map(|c| Item::element(self.base(), c.clone())).collect())
    }

    fn numbers(&self, a: &Item, most: usize) -> Result<Option<Vec<Rational>>> {
        let coefficients = member(self, a)?.coefficients().iter().take(most);
        Ok(coefficients.map(|c| numbers::lift(self.base(), c)).collect())
    }
}

fn hash_of(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
