//! Operations in postfix order, and the stack that evaluates them in a ring. A sum stays a list
//! until its value is needed, so that n terms take O(n log n).

use std::ops::Range;

use alg_rings::{Control, Error, Integer, Result, Ring, SyntaxError};

/// Terms are added in batches of this many, which keeps the list small.
const BATCH: usize = 1 << 12;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Operation {
    Integer(Integer),
    /// The name of this number, counted in the order of first use.
    Name(usize),
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Power(Integer),
}

/// An operation with its place in the text.
pub(super) type Spanned = (Operation, Range<usize>);

/// The value of some operations, given that of each name.
pub(super) fn evaluate<R: Ring>(
    operations: &[Spanned],
    values: &[R::Element],
    ring: &R,
    control: &Control,
) -> Result<R::Element> {
    let mut stack = Stack { ring, operands: Vec::new(), unbatched: 0 };
    for (operation, span) in operations {
        stack.apply(operation, values, control).map_err(|error| locate(error, span))?;
    }
    Ok(stack.pop_value())
}

/// Gives an error its place in the text. A limit is no fault of the text.
fn locate(error: Error, span: &Range<usize>) -> Error {
    match error {
        Error::Limit(_) => error,
        _ => SyntaxError::new(error.to_string(), span.clone()).into(),
    }
}

enum Operand<E> {
    Value(E),
    Sum(Vec<E>),
}

struct Stack<'a, R: Ring> {
    ring: &'a R,
    operands: Vec<Operand<R::Element>>,
    /// The terms that have joined a sum since the last batch.
    unbatched: usize,
}

impl<R: Ring> Stack<'_, R> {
    fn apply(
        &mut self,
        operation: &Operation,
        values: &[R::Element],
        control: &Control,
    ) -> Result<()> {
        let ring = self.ring;
        let value = match operation {
            Operation::Integer(n) => ring.from_integer(n),
            Operation::Name(number) => values[*number].clone(),
            Operation::Negate => ring.neg(&self.pop_value()),
            Operation::Power(n) => ring.checked_pow(&self.pop_value(), n, control)?,
            Operation::Multiply => {
                ring.checked_mul(&self.pop_value(), &self.pop_value(), control)?
            }
            Operation::Divide => {
                let divisor = self.pop_value();
                divide(ring, &self.pop_value(), &divisor, control)?
            }
            Operation::Add | Operation::Subtract => {
                control.check()?;
                let term = self.pop_value();
                self.add_term(if *operation == Operation::Add { term } else { ring.neg(&term) });
                return Ok(());
            }
        };
        self.operands.push(Operand::Value(value));
        Ok(())
    }

    fn pop(&mut self) -> Operand<R::Element> {
        self.operands.pop().expect("the grammar supplies the operands")
    }

    fn pop_value(&mut self) -> R::Element {
        match self.pop() {
            Operand::Value(value) => value,
            Operand::Sum(terms) => self.ring.sum(terms),
        }
    }

    /// Adds a term to the top operand.
    fn add_term(&mut self, term: R::Element) {
        let mut terms = match self.pop() {
            Operand::Value(value) => vec![value],
            Operand::Sum(terms) => terms,
        };
        terms.push(term);
        self.unbatched += 1;
        if self.unbatched >= BATCH && terms.len() >= BATCH {
            let batch = terms.split_off(terms.len() - BATCH);
            terms.push(self.ring.sum(batch));
            self.unbatched = 0;
        }
        self.operands.push(Operand::Sum(terms));
    }
}

fn divide<R: Ring>(
    ring: &R,
    a: &R::Element,
    b: &R::Element,
    control: &Control,
) -> Result<R::Element> {
    if let Some(quotient) = ring.checked_divide(a, b, control)? {
        return Ok(quotient);
    }
    // Inverting the divisor may tell a better reason, such as that it is zero.
    match ring.inverse(b) {
        Ok(_) | Err(Error::NotInvertible { .. }) => Err(Error::NotDivisible(ring.to_string())),
        Err(error) => Err(error),
    }
}

#[cfg(test)]
mod tests {
    use alg_rings::ZZ;
    use itertools::Itertools;

    use super::*;
    use crate::Parse;

    #[test]
    fn batches_lose_no_term() {
        for n in [BATCH, BATCH + 1, BATCH + 2, 3 * BATCH] {
            let sum = (1..=n).join("+");
            let expected = Integer::from(n * (n + 1) / 2);
            assert_eq!(ZZ.parse(&sum), Ok(expected.clone()));
            assert_eq!(ZZ.parse(&format!("{sum} - 3*({sum})")), Ok(-expected * 2));
        }
    }
}
