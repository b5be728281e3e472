//! From tokens to operations in postfix order, by Dijkstra's shunting yard. Nothing recurses, so
//! brackets may nest to any depth, and the time is linear.

use std::collections::hash_map::{Entry, HashMap};
use std::ops::Range;

use alg_rings::{Control, Integer, QQ, Result, SyntaxError};

use super::lexer::{Known, Lexer, Token};
use super::postfix::{Operation, Spanned, evaluate};

/// An operator that waits for its right operand, or an open bracket.
#[derive(Clone, Copy, PartialEq)]
enum Waiting {
    Open(char, Role),
    Equals,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    /// The exponent's operations start at this position.
    Power(usize),
}

/// What a bracket holds.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Group,
    Numerator,
    Denominator,
}

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Bracket,
    Equation,
    Sum,
    Product,
    Sign,
    Power,
}

impl Waiting {
    fn precedence(self) -> Precedence {
        match self {
            Waiting::Open(..) => Precedence::Bracket,
            Waiting::Equals => Precedence::Equation,
            Waiting::Add | Waiting::Subtract => Precedence::Sum,
            Waiting::Multiply | Waiting::Divide => Precedence::Product,
            Waiting::Negate => Precedence::Sign,
            Waiting::Power(_) => Precedence::Power,
        }
    }
}

/// What the next token has to be.
#[derive(Clone, Copy, PartialEq)]
enum Expect {
    /// The start of an operand.
    Operand,
    /// Whatever may follow a complete one.
    Operator,
}

const EXPECTED_OPERAND: &str = "expected a number, a name or a bracket";

struct Parser<'a> {
    lexer: Lexer<'a>,
    control: &'a Control,
    operations: Vec<Spanned>,
    waiting: Vec<(Waiting, Range<usize>)>,
    /// The names in the order of their first use, and the number of each.
    names: Vec<String>,
    numbers: HashMap<String, usize>,
    /// The numbers and places of the names that stand right before a bracket.
    calls: Vec<(usize, Range<usize>)>,
    /// How often each name occurs otherwise.
    plain_uses: Vec<usize>,
}

fn fault<T>(message: impl Into<String>, span: Range<usize>) -> Result<T> {
    Err(SyntaxError::new(message, span).into())
}

/// The operations of a text, and the names that they refer to by number.
pub(super) fn parse(
    text: &str,
    known: Known,
    control: &Control,
) -> Result<(Vec<Spanned>, Vec<String>)> {
    let mut parser = Parser::new(Lexer::new(text, known), control);
    let mut expect = Expect::Operand;
    while let Some((token, span)) = parser.lexer.next()? {
        expect = match expect {
            Expect::Operand => parser.operand(token, span)?,
            Expect::Operator => parser.operator(token, span)?,
        };
    }
    if expect == Expect::Operand {
        return fault(EXPECTED_OPERAND, text.len()..text.len());
    }
    parser.flush(Precedence::Equation)?;
    if let Some((_, span)) = parser.waiting.pop() {
        return fault("this bracket is never closed", span);
    }
    if known.is_none() {
        parser.refuse_functions()?;
    }
    Ok((parser.operations, parser.names))
}

impl<'a> Parser<'a> {
    fn new(lexer: Lexer<'a>, control: &'a Control) -> Self {
        Parser {
            lexer,
            control,
            operations: Vec::new(),
            waiting: Vec::new(),
            names: Vec::new(),
            numbers: HashMap::new(),
            calls: Vec::new(),
            plain_uses: Vec::new(),
        }
    }

    fn emit(&mut self, operation: Operation, span: Range<usize>) {
        self.operations.push((operation, span));
    }

    /// Sets an operator or a bracket aside until its operand is complete.
    fn defer(&mut self, waiting: Waiting, span: Range<usize>) -> Expect {
        self.waiting.push((waiting, span));
        Expect::Operand
    }

    /// Reads a token where an operand must start.
    fn operand(&mut self, token: Token, span: Range<usize>) -> Result<Expect> {
        match token {
            Token::Number(digits, 0) => self.emit(Operation::Integer(digits), span),
            Token::Number(digits, exponent) => self.decimal(digits, exponent, span),
            Token::Name(name) => self.name(name, span),
            Token::Plus => return Ok(Expect::Operand),
            Token::Minus => return Ok(self.defer(Waiting::Negate, span)),
            Token::Open(bracket) => {
                return Ok(self.defer(Waiting::Open(bracket, Role::Group), span));
            }
            Token::Fraction => return self.open_part(Role::Numerator, span),
            _ => return fault(EXPECTED_OPERAND, span),
        }
        Ok(Expect::Operator)
    }

    fn name(&mut self, name: String, span: Range<usize>) {
        let number = match self.numbers.entry(name) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(slot) => {
                self.names.push(slot.key().clone());
                self.plain_uses.push(0);
                *slot.insert(self.names.len() - 1)
            }
        };
        self.plain_uses[number] += 1;
        self.emit(Operation::Name(number), span);
    }

    /// A decimal is the fraction in lowest terms that it stands for.
    fn decimal(&mut self, digits: Integer, exponent: i64, span: Range<usize>) {
        let power = Integer::from(10).pow(exponent.unsigned_abs());
        let value =
            if exponent < 0 { QQ.cancel(&digits, &power) } else { QQ.embed(digits * power) };
        self.emit(Operation::Integer(value.numerator().clone()), span.clone());
        self.emit(Operation::Integer(value.denominator().clone()), span.clone());
        self.emit(Operation::Divide, span);
    }

    /// Reads the brace that opens a part of a `\frac`.
    fn open_part(&mut self, role: Role, span: Range<usize>) -> Result<Expect> {
        let Some((Token::Open('{'), span)) = self.lexer.next()? else {
            return fault("`\\frac` needs two parts in braces", span);
        };
        Ok(self.defer(Waiting::Open('{', role), span))
    }

    /// Reads a token that follows an operand.
    fn operator(&mut self, token: Token, span: Range<usize>) -> Result<Expect> {
        match token {
            Token::Plus => self.binary(Waiting::Add, span),
            Token::Minus => self.binary(Waiting::Subtract, span),
            Token::Times => self.binary(Waiting::Multiply, span),
            Token::Divide => self.binary(Waiting::Divide, span),
            Token::Equals => self.equals(span),
            // Powers group to the right, so nothing is flushed.
            Token::Caret => Ok(self.defer(Waiting::Power(self.operations.len()), span)),
            Token::Superscript(exponent) => {
                self.emit(Operation::Power(exponent), span);
                Ok(Expect::Operator)
            }
            Token::Close(bracket) => self.close(bracket, span),
            Token::Number(..) => fault("expected an operator before this number", span),
            Token::Name(_) | Token::Open(_) | Token::Fraction => self.juxtaposed(token, span),
        }
    }

    /// An operator that groups to the left.
    fn binary(&mut self, operator: Waiting, span: Range<usize>) -> Result<Expect> {
        self.flush(operator.precedence())?;
        Ok(self.defer(operator, span))
    }

    fn equals(&mut self, span: Range<usize>) -> Result<Expect> {
        self.flush(Precedence::Sum)?;
        if !self.waiting.is_empty() {
            return fault("an equation has one `=`, outside all brackets", span);
        }
        Ok(self.defer(Waiting::Equals, span))
    }

    /// A factor that follows another with no sign between them.
    fn juxtaposed(&mut self, token: Token, span: Range<usize>) -> Result<Expect> {
        if self.lexer.starts_line(span.start) {
            return fault(
                "this line follows the last with no sign or separator between them",
                span,
            );
        }
        match (self.operations.last(), &token) {
            (Some((Operation::Name(number), before)), Token::Open('('))
                if before.end == span.start =>
            {
                self.plain_uses[*number] -= 1;
                self.calls.push((*number, before.clone()));
            }
            (Some((Operation::Integer(_), before)), Token::Fraction)
                if span.start - before.end <= 1 =>
            {
                return fault(
                    "this may be a mixed number or a product; write `+` or `\\cdot`",
                    span,
                );
            }
            _ => {}
        }
        self.flush(Precedence::Sign)?;
        if matches!(self.waiting.last(), Some((Waiting::Divide, _))) {
            return fault("is this factor above or below the `/`? Write `*` or brackets", span);
        }
        self.binary(Waiting::Multiply, span.clone())?;
        self.operand(token, span)
    }

    fn close(&mut self, bracket: char, span: Range<usize>) -> Result<Expect> {
        self.flush(Precedence::Equation)?;
        let role = match self.waiting.pop() {
            Some((Waiting::Open(open, role), _)) if open == bracket => role,
            _ => return fault("this bracket matches no open one", span),
        };
        match role {
            Role::Group => Ok(Expect::Operator),
            Role::Numerator => self.open_part(Role::Denominator, span),
            Role::Denominator => {
                self.emit(Operation::Divide, span);
                Ok(Expect::Operator)
            }
        }
    }

    /// A name before a bracket is taken for a function if it is a word, or occurs nowhere else.
    fn refuse_functions(&self) -> Result<()> {
        for (number, span) in &self.calls {
            let name = &self.names[*number];
            let is_word = name.chars().filter(|c| c.is_alphabetic()).count() > 1;
            if is_word || self.plain_uses[*number] == 0 {
                let message =
                    format!("`{name}(` looks like a function; for a product write `{name}*(`");
                return fault(message, span.clone());
            }
        }
        Ok(())
    }

    /// Emits the waiting operators of at least this precedence.
    fn flush(&mut self, precedence: Precedence) -> Result<()> {
        while let Some((operator, span)) =
            self.waiting.pop_if(|(operator, _)| operator.precedence() >= precedence)
        {
            let operation = match operator {
                Waiting::Add => Operation::Add,
                Waiting::Subtract | Waiting::Equals => Operation::Subtract,
                Waiting::Multiply => Operation::Multiply,
                Waiting::Divide => Operation::Divide,
                Waiting::Negate => Operation::Negate,
                Waiting::Power(start) => Operation::Power(self.exponent(start, &span)?),
                Waiting::Open(..) => unreachable!("a bracket has no precedence"),
            };
            self.emit(operation, span);
        }
        Ok(())
    }

    /// Takes off the operations from `start`, and evaluates them in Q: an exponent is a count,
    /// whatever the ring.
    fn exponent(&mut self, start: usize, caret: &Range<usize>) -> Result<Integer> {
        let is_integer = |(operation, _): &mut Spanned| matches!(operation, Operation::Integer(_));
        if self.operations.len() == start + 1
            && let Some((Operation::Integer(n), _)) = self.operations.pop_if(is_integer)
        {
            return Ok(n);
        }
        let operations = self.operations.split_off(start);
        for (operation, span) in &operations {
            if matches!(operation, Operation::Name(_)) {
                return fault("an exponent must be an integer, not a variable", span.clone());
            }
        }
        let value = evaluate(&operations, &[], &QQ, self.control)?;
        if !value.denominator().is_one() {
            return fault("an exponent must be an integer", caret.clone());
        }
        Ok(value.numerator().clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_before_a_bracket_is_a_factor_only_if_it_is_surely_a_variable() {
        let names = |text| parse(text, None, &Control::default()).ok().map(|(_, names)| names);
        assert_eq!(names("y + x(x + 1)").unwrap(), ["y", "x"]);
        assert_eq!(names("f (x)").unwrap(), ["f", "x"]);
        for text in ["f(x)", "f(x) + f(y)", "sin(x) + sin"] {
            assert_eq!(names(text), None, "{text}");
        }
    }
}
