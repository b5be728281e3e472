//! From tokens to operations in postfix order, by Dijkstra's shunting yard. Nothing recurses, so
//! brackets may nest to any depth, and the time is linear.

use std::collections::HashMap;
use std::ops::Range;

use alg_rings::{Control, Integer, QQ, Result, SyntaxError};

use super::lexer::{Known, Lexer, Token};
use super::{Expression, Operation, evaluate};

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

impl Waiting {
    fn precedence(self) -> u8 {
        match self {
            Waiting::Open(..) => 0,
            Waiting::Equals => 1,
            Waiting::Add | Waiting::Subtract => 2,
            Waiting::Multiply | Waiting::Divide => 3,
            Waiting::Negate => 4,
            Waiting::Power(_) => 5,
        }
    }
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    control: &'a Control,
    expression: Expression,
    numbers: HashMap<String, usize>,
    waiting: Vec<(Waiting, Range<usize>)>,
    /// Names that stand right before a bracket, and how often each name occurs.
    called: Vec<(usize, Range<usize>)>,
    uses: Vec<usize>,
}

fn fault<T>(message: impl Into<String>, span: Range<usize>) -> Result<T> {
    Err(SyntaxError::new(message, span).into())
}

pub(super) fn parse(text: &str, known: Known, control: &Control) -> Result<Expression> {
    let expression = Expression { operations: Vec::new(), names: Vec::new() };
    let (lexer, numbers) = (Lexer::new(text, known), HashMap::new());
    let mut parser = Parser {
        lexer,
        control,
        expression,
        numbers,
        waiting: Vec::new(),
        called: Vec::new(),
        uses: Vec::new(),
    };
    let mut complete = false;
    while let Some((token, span)) = parser.lexer.next()? {
        complete = if complete {
            parser.after_operand(token, span)?
        } else {
            parser.operand(token, span)?
        };
    }
    if !complete {
        return fault("expected a number, a name or a bracket", text.len()..text.len());
    }
    parser.flush(1)?;
    if let Some((_, span)) = parser.waiting.pop() {
        return fault("this bracket is never closed", span);
    }
    let names = &parser.expression.names;
    let is_function = |(name, _): &&(usize, _)| {
        names[*name].chars().filter(|c| c.is_alphabetic()).count() > 1 || parser.uses[*name] == 0
    };
    match parser.called.iter().find(is_function).filter(|_| known.is_none()) {
        Some((name, span)) => fault(
            format!("`{0}(` looks like a function; for a product write `{0}*(`", names[*name]),
            span.clone(),
        ),
        None => Ok(parser.expression),
    }
}

impl Parser<'_> {
    fn emit(&mut self, operation: Operation, span: Range<usize>) {
        self.expression.operations.push((operation, span));
    }

    /// Reads a token where an operand must start, and tells whether that is complete.
    fn operand(&mut self, token: Token, span: Range<usize>) -> Result<bool> {
        match token {
            Token::Number(digits, 0) => self.emit(Operation::Integer(digits), span),
            Token::Number(digits, exponent) => self.decimal(digits, exponent, span),
            Token::Name(name) => {
                let names = &mut self.expression.names;
                let number = *self.numbers.entry(name).or_insert_with_key(|name| {
                    names.push(name.clone());
                    names.len() - 1
                });
                self.uses.resize(names.len(), 0);
                self.uses[number] += 1;
                self.emit(Operation::Name(number), span);
            }
            prefix => {
                match prefix {
                    Token::Plus => {}
                    Token::Minus => self.waiting.push((Waiting::Negate, span)),
                    Token::Open(bracket) => {
                        self.waiting.push((Waiting::Open(bracket, Role::Group), span))
                    }
                    Token::Fraction => self.open_part(Role::Numerator, span)?,
                    _ => return fault("expected a number, a name or a bracket", span),
                }
                return Ok(false);
            }
        }
        Ok(true)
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

    fn open_part(&mut self, role: Role, span: Range<usize>) -> Result<()> {
        let Some((Token::Open('{'), span)) = self.lexer.next()? else {
            return fault("`\\frac` needs two parts in braces", span);
        };
        self.waiting.push((Waiting::Open('{', role), span));
        Ok(())
    }

    /// Reads a token that follows an operand, and tells whether one is complete again.
    fn after_operand(&mut self, token: Token, span: Range<usize>) -> Result<bool> {
        let operator = match token {
            Token::Plus => Waiting::Add,
            Token::Minus => Waiting::Subtract,
            Token::Times => Waiting::Multiply,
            Token::Divide => Waiting::Divide,
            Token::Equals => Waiting::Equals,
            Token::Caret => Waiting::Power(self.expression.operations.len()),
            Token::Superscript(exponent) => {
                self.emit(Operation::Power(exponent), span);
                return Ok(true);
            }
            Token::Close(bracket) => return self.close(bracket, span),
            Token::Number(..) => return fault("expected an operator before this number", span),
            Token::Name(_) | Token::Open(_) | Token::Fraction => {
                return self.juxtaposed(token, span);
            }
        };
        match operator {
            Waiting::Power(_) => {}
            Waiting::Equals => {
                self.flush(2)?;
                if !self.waiting.is_empty() {
                    return fault("an equation has one `=`, outside all brackets", span);
                }
            }
            _ => self.flush(operator.precedence())?,
        }
        self.waiting.push((operator, span));
        Ok(false)
    }

    /// A factor that follows another with no sign between them.
    fn juxtaposed(&mut self, token: Token, span: Range<usize>) -> Result<bool> {
        if self.lexer.starts_line(span.start) {
            return fault(
                "this line follows the last with no sign or separator between them",
                span,
            );
        }
        match (self.expression.operations.last().cloned(), &token) {
            (Some((Operation::Name(name), before)), Token::Open('('))
                if before.end == span.start =>
            {
                self.uses[name] -= 1;
                self.called.push((name, before));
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
        self.flush(Waiting::Negate.precedence())?;
        if matches!(self.waiting.last(), Some((Waiting::Divide, _))) {
            return fault("is this factor above or below the `/`? Write `*` or brackets", span);
        }
        self.flush(Waiting::Multiply.precedence())?;
        self.waiting.push((Waiting::Multiply, span.clone()));
        self.operand(token, span)
    }

    fn close(&mut self, bracket: char, span: Range<usize>) -> Result<bool> {
        self.flush(1)?;
        match self.waiting.pop() {
            Some((Waiting::Open(open, role), _)) if open == bracket => match role {
                Role::Group => {}
                Role::Numerator => return self.open_part(Role::Denominator, span).map(|()| false),
                Role::Denominator => self.emit(Operation::Divide, span),
            },
            _ => return fault("this bracket matches no open one", span),
        }
        Ok(true)
    }

    /// Emits the waiting operators of at least this precedence.
    fn flush(&mut self, precedence: u8) -> Result<()> {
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
        let operations = &mut self.expression.operations;
        if operations.len() == start + 1
            && let Some((Operation::Integer(n), _)) =
                operations.pop_if(|last| matches!(last.0, Operation::Integer(_)))
        {
            return Ok(n);
        }
        let operations = operations.split_off(start);
        if let Some((_, span)) =
            operations.iter().find(|(operation, _)| matches!(operation, Operation::Name(_)))
        {
            return fault("an exponent must be an integer, not a variable", span.clone());
        }
        let value = evaluate(&operations, &[], &QQ, self.control)?;
        if value.denominator().is_one() {
            Ok(value.numerator().clone())
        } else {
            fault("an exponent must be an integer", caret.clone())
        }
    }
}
