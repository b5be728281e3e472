//! Reading expressions, and evaluating them in any ring.

mod grammar;
mod lexer;

use std::ops::Range;

use alg_rings::{Control, Error, Integer, Result, Ring, SyntaxError};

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

#[derive(Clone, Debug, PartialEq)]
enum Operation {
    Integer(Integer),
    Name(usize),
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Power(Integer),
}

/// An arithmetic expression that is read but not yet given a ring.
///
/// It has integers, exact decimals, names, brackets, `+ - * / ^` and their usual variants in
/// Unicode and LaTeX. A product needs no sign, and `a = b` stands for a - b. What can be read in
/// two ways, such as `1/2x`, is refused.
#[derive(Clone, Debug, PartialEq)]
pub struct Expression {
    /// In postfix order, each with its place in the text.
    operations: Vec<(Operation, Range<usize>)>,
    names: Vec<String>,
}

impl Expression {
    /// Reads a text in which each run of letters and digits is one name.
    pub fn new(text: &str, control: &Control) -> Result<Self> {
        control.run(|| grammar::parse(text, None, control))
    }

    /// Reads a text whose names are known, so that `xy^2` may be x times y^2.
    pub fn with_names(
        text: &str,
        is_known: impl Fn(&str) -> bool,
        control: &Control,
    ) -> Result<Self> {
        control.run(|| grammar::parse(text, Some(&is_known), control))
    }

    /// The names that occur, in the order of their first use.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The name, if it is nothing but a name.
    pub fn as_name(&self) -> Option<&str> {
        self.names.first().map(String::as_str).filter(|_| self.operations.len() == 1)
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
        let values = self.names.iter().enumerate().map(|(number, name)| {
            value(name).ok_or_else(|| {
                let first = self
                    .operations
                    .iter()
                    .find(|(operation, _)| *operation == Operation::Name(number));
                SyntaxError::new(
                    format!("`{name}` is not a variable here"),
                    first.map_or(0..0, |first| first.1.clone()),
                )
            })
        });
        let values = values.collect::<Result<Vec<_>, _>>()?;
        control.run(|| evaluate(&self.operations, &values, ring, control))
    }
}

/// A value on the stack. A sum stays a list until it is needed, so that n terms take n log n.
enum Pending<E> {
    Value(E),
    Sum(Vec<E>),
}

fn evaluate<R: Ring>(
    operations: &[(Operation, Range<usize>)],
    values: &[R::Element],
    ring: &R,
    control: &Control,
) -> Result<R::Element> {
    /// Terms are added in batches of this many, which keeps the list small.
    const BATCH: usize = 1 << 12;
    let mut stack: Vec<Pending<R::Element>> = Vec::new();
    let pop = |stack: &mut Vec<_>| match stack.pop().expect("the grammar supplies the operands") {
        Pending::Value(value) => value,
        Pending::Sum(terms) => ring.sum(terms),
    };
    let mut added = 0;
    for (operation, span) in operations {
        let value = match operation {
            Operation::Integer(n) => Ok(ring.from_integer(n)),
            Operation::Name(number) => Ok(values[*number].clone()),
            Operation::Negate => Ok(ring.neg(&pop(&mut stack))),
            Operation::Power(n) => ring.checked_pow(&pop(&mut stack), n, control),
            Operation::Multiply => ring.checked_mul(&pop(&mut stack), &pop(&mut stack), control),
            Operation::Divide => {
                let (b, a) = (pop(&mut stack), pop(&mut stack));
                ring.checked_divide(&a, &b, control)?.ok_or_else(|| match ring.inverse(&b) {
                    Err(Error::NotInvertible { .. }) | Ok(_) => {
                        Error::NotDivisible(ring.to_string())
                    }
                    Err(error) => error,
                })
            }
            Operation::Add | Operation::Subtract => {
                control.check()?;
                let term = pop(&mut stack);
                let mut terms = match stack.pop().expect("the grammar supplies the operands") {
                    Pending::Value(value) => vec![value],
                    Pending::Sum(terms) => terms,
                };
                terms.push(if *operation == Operation::Add { term } else { ring.neg(&term) });
                added += 1;
                if added >= BATCH && terms.len() >= BATCH {
                    let batch = ring.sum(terms.split_off(terms.len() - BATCH));
                    terms.push(batch);
                    added = 0;
                }
                stack.push(Pending::Sum(terms));
                continue;
            }
        };
        stack.push(Pending::Value(value.map_err(|error| match error {
            Error::Limit(_) => error,
            _ => SyntaxError::new(error.to_string(), span.clone()).into(),
        })?));
    }
    Ok(pop(&mut stack))
}
