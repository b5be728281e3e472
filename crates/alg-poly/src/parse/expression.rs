//! An expression that is read but has no ring yet, and the trait that reads into a ring.

use alg_rings::{Control, Result, Ring, SyntaxError};

use super::grammar;
use super::lexer::Known;
use super::postfix::{self, Operation, Spanned};

/// Reading the elements of any ring from text.
pub trait Parse: Ring {
    /// The value of an [`Expression`] in this ring's variables and generators.
    ///
    /// ```
    /// use alg_poly::{Parse, PolyRing};
    /// use alg_rings::QQ;
    ///
    /// let ring = PolyRing::new(QQ, ["x", "y"])?;
    /// assert_eq!(ring.parse("3xy² − 0.5(x + 2)")?.to_string(), "3*x*y^2 - 1/2*x - 1");
    /// # Ok::<(), alg_rings::Error>(())
    /// ```
    fn parse(&self, text: &str) -> Result<Self::Element> {
        let control = Control::current();
        Expression::with_names(text, |name| self.generator(name).is_some(), &control)?
            .evaluate(self, &control)
    }
}

impl<R: Ring> Parse for R {}

/// An arithmetic expression that is read but not yet given a ring.
///
/// It has integers, exact decimals, names, brackets, `+ - * / ^` and their usual variants in
/// Unicode and LaTeX. A product needs no sign, and `a = b` stands for a - b. What can be read in
/// two ways, such as `1/2x`, is refused.
#[derive(Clone, Debug, PartialEq)]
pub struct Expression {
    /// In postfix order, each with its place in the text.
    operations: Vec<Spanned>,
    names: Vec<String>,
}

impl Expression {
    /// Reads a text in which each run of letters and digits is one name.
    pub fn new(text: &str, control: &Control) -> Result<Self> {
        Self::read(text, None, control)
    }

    /// Reads a text whose names are known, so that `xy^2` may be x times y^2.
    pub fn with_names(
        text: &str,
        is_known: impl Fn(&str) -> bool,
        control: &Control,
    ) -> Result<Self> {
        Self::read(text, Some(&is_known), control)
    }

    fn read(text: &str, known: Known, control: &Control) -> Result<Self> {
        let (operations, names) = control.run(|| grammar::parse(text, known, control))?;
        Ok(Expression { operations, names })
    }

    /// The names that occur, in the order of their first use.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The name, if it is nothing but a name.
    pub fn as_name(&self) -> Option<&str> {
        if self.operations.len() == 1 { self.names.first().map(String::as_str) } else { None }
    }

    /// Whether it divides, or has a decimal or a negative exponent.
    pub fn has_division(&self) -> bool {
        self.operations.iter().any(|(operation, _)| match operation {
            Operation::Power(n) => n.is_negative(),
            other => *other == Operation::Divide,
        })
    }

    /// The value in a ring, where each name is one of the ring's generators.
    pub fn evaluate<R: Ring>(&self, ring: &R, control: &Control) -> Result<R::Element> {
        self.evaluate_with(ring, |name| ring.generator(name), control)
    }

    /// The value in a ring, where `value` tells what each name stands for.
    pub fn evaluate_with<R: Ring>(
        &self,
        ring: &R,
        value: impl Fn(&str) -> Option<R::Element>,
        control: &Control,
    ) -> Result<R::Element> {
        let mut values = Vec::with_capacity(self.names.len());
        for (number, name) in self.names.iter().enumerate() {
            values.push(value(name).ok_or_else(|| self.unknown_name(number))?);
        }
        control.run(|| postfix::evaluate(&self.operations, &values, ring, control))
    }

    /// The error for a name with no value, at its first use.
    fn unknown_name(&self, number: usize) -> SyntaxError {
        let name = Operation::Name(number);
        let first_use = self.operations.iter().find(|(operation, _)| *operation == name);
        let span = first_use.map_or(0..0, |(_, span)| span.clone());
        SyntaxError::new(format!("`{}` is not a variable here", self.names[number]), span)
    }
}
