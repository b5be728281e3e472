//! From text to tokens. The many ways of writing one thing become one token here.

use std::ops::Range;

use alg_rings::text::{GREEK, is_name, is_name_character};
use alg_rings::{Integer, SyntaxError};

/// The largest exponent in scientific notation.
const MAX_DECIMAL_EXPONENT: i64 = 1 << 20;

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    /// The digits, and the power of ten that they are multiplied by.
    Number(Integer, i64),
    Name(String),
    Superscript(Integer),
    Plus,
    Minus,
    Times,
    Divide,
    Caret,
    Equals,
    /// LaTeX's `\frac`.
    Fraction,
    Open(char),
    Close(char),
}

/// Tells which names exist, where that is known beforehand.
pub(super) type Known<'a> = Option<&'a dyn Fn(&str) -> bool>;

pub(super) struct Lexer<'a> {
    text: &'a str,
    position: usize,
    known: Known<'a>,
    /// The later parts of a name that was a product, last first.
    parts: Vec<(Token, Range<usize>)>,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str, known: Known<'a>) -> Self {
        Lexer { text, position: 0, known, parts: Vec::new() }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    /// Whether only white space is between a line break and this position.
    pub(super) fn starts_line(&self, position: usize) -> bool {
        self.text[..position]
            .chars()
            .rev()
            .take_while(|c| c.is_whitespace())
            .any(|c| c == '\n' || c == '\r')
    }

    fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let len = rest.find(|c| !keep(c)).unwrap_or(rest.len());
        self.position += len;
        &rest[..len]
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.position += if found { prefix.len() } else { 0 };
        found
    }

    fn error(&self, start: usize, message: impl Into<String>) -> SyntaxError {
        SyntaxError::new(message, start..self.position)
    }

    pub(super) fn next(&mut self) -> Result<Option<(Token, Range<usize>)>, SyntaxError> {
        loop {
            if let Some(part) = self.parts.pop() {
                return Ok(Some(part));
            }
            self.take_while(|c| c.is_whitespace() || matches!(c, '$' | '\u{feff}' | '\u{200b}'));
            let start = self.position;
            let token = match self.rest().chars().next() {
                None => return Ok(None),
                Some('0'..='9' | '.') => Some(self.number()?),
                Some('\\') => self.command()?,
                Some(c) if SUPERSCRIPTS.contains(&c) || c == '⁻' => Some(self.superscript()?),
                Some(c) if c.is_alphabetic() => {
                    let stem = self.take_while(is_name_character).to_owned();
                    self.name(start, stem)?
                }
                Some(c) => Some(self.symbol(c)?),
            };
            if let Some(token) = token {
                return Ok(Some((token, start..self.position)));
            }
        }
    }

    fn symbol(&mut self, c: char) -> Result<Token, SyntaxError> {
        let start = self.position;
        self.position += c.len_utf8();
        Ok(match c {
            '+' => Token::Plus,
            '-' | '−' | '–' => Token::Minus,
            '*' if self.eat("*") => Token::Caret,
            '*' | '·' | '×' | '⋅' | '∗' | '∙' => Token::Times,
            '/' | '÷' | '⁄' => Token::Divide,
            '^' => Token::Caret,
            '=' => {
                self.eat("=");
                Token::Equals
            }
            '(' | '{' | '[' => Token::Open(c),
            ')' => Token::Close('('),
            '}' => Token::Close('{'),
            ']' => Token::Close('['),
            ',' => {
                return Err(
                    self.error(start, "expected one expression, not a list; decimals take a point")
                );
            }
            _ => {
                return Err(
                    self.error(start, format!("unexpected character `{}`", c.escape_debug()))
                );
            }
        })
    }

    fn superscript(&mut self) -> Result<Token, SyntaxError> {
        let (start, negative) = (self.position, self.eat("⁻"));
        let digits = self.take_while(|c| SUPERSCRIPTS.contains(&c)).chars();
        let digits: String = digits
            .filter_map(|c| SUPERSCRIPTS.iter().position(|&s| s == c))
            .map(|d| char::from(b'0' + d as u8))
            .collect();
        let size: Integer =
            digits.parse().map_err(|_| self.error(start, "expected an exponent"))?;
        Ok(Token::Superscript(if negative { -size } else { size }))
    }

    fn number(&mut self) -> Result<Token, SyntaxError> {
        let start = self.position;
        let whole = self.take_while(|c| c.is_ascii_digit());
        let decimals = self.eat(".").then(|| self.take_while(|c| c.is_ascii_digit()));
        let digits =
            decimals.map_or_else(|| whole.parse(), |decimals| format!("{whole}{decimals}").parse());
        let digits = digits.map_err(|_| self.error(start, "expected digits"))?;
        let mut exponent = -(decimals.unwrap_or_default().len() as i64);
        if let Some(tail) = self.rest().strip_prefix(['e', 'E']) {
            let unsigned = tail.strip_prefix(['+', '-']).unwrap_or(tail);
            let len = tail.len() - unsigned.trim_start_matches(|c: char| c.is_ascii_digit()).len();
            let name = self.rest().split(|c| !is_name_character(c)).next().unwrap_or_default();
            if unsigned.starts_with(|c: char| c.is_ascii_digit())
                && !self.known.is_some_and(|known| known(name))
            {
                self.position += 1 + len;
                if decimals.is_none() && self.known.is_none() {
                    return Err(self.error(
                        start,
                        "this may be a power of ten or a product; write a decimal point or `*`",
                    ));
                }
                let power = tail[..len]
                    .parse::<i64>()
                    .ok()
                    .filter(|power| power.unsigned_abs() <= MAX_DECIMAL_EXPONENT as u64);
                exponent +=
                    power.ok_or_else(|| self.error(start, "the power of ten is too large"))?;
            }
        }
        Ok(Token::Number(digits, exponent))
    }

    /// A LaTeX command; `None` for one that only adjusts the look.
    fn command(&mut self) -> Result<Option<Token>, SyntaxError> {
        let start = self.position;
        self.position += 1;
        Ok(match self.take_while(|c| c.is_ascii_alphabetic()) {
            "" if [",", ";", "!", " ", ":", "\n", "\r"].iter().any(|space| self.eat(space)) => None,
            "left" | "right" | "quad" | "displaystyle" => None,
            "cdot" | "times" => Some(Token::Times),
            "frac" | "dfrac" | "tfrac" => Some(Token::Fraction),
            "mathit" | "mathrm" if self.eat("{") => {
                let name =
                    self.take_while(|c| is_name_character(c) || c == '\\').replace("\\_", "_");
                if !self.eat("}") || !is_name(&name) {
                    return Err(self.error(start, "expected a name in the braces"));
                }
                self.name(start, name)?
            }
            word => match GREEK.iter().find(|letter| letter.0 == word) {
                Some((_, letter)) => {
                    let suffix = if self.rest().starts_with('_') {
                        self.take_while(is_name_character)
                    } else {
                        ""
                    };
                    self.name(start, format!("{letter}{suffix}"))?
                }
                None => {
                    return Err(
                        self.error(start, format!("the command `\\{word}` is not supported"))
                    );
                }
            },
        })
    }

    /// A name with its index, if any: `x_1`, `x_{1}`, `x[1]` and `x₁` are all `x_1`.
    fn name(&mut self, start: usize, mut name: String) -> Result<Option<Token>, SyntaxError> {
        let plain_end = self.position;
        let subscript = |c: char| ('₀'..='₉').contains(&c);
        if self.rest().starts_with(subscript) {
            name.push('_');
            name.extend(
                self.take_while(subscript)
                    .chars()
                    .map(|c| char::from(b'0' + (c as u32 - '₀' as u32) as u8)),
            );
        } else if name.ends_with('_') && self.eat("{") || self.eat("[") {
            let index = self
                .take_while(|c| c.is_ascii_alphanumeric() || c == ',' || c == ' ')
                .replace(' ', "");
            let bracketed = !name.ends_with('_');
            if index.is_empty()
                || bracketed && index.contains(char::is_alphabetic)
                || !self.eat(if bracketed { "]" } else { "}" })
            {
                return Err(self
                    .error(start, "expected an index, as in `x[1]`; functions are not supported"));
            }
            name = format!("{}_{}", name.trim_end_matches('_'), index.replace(',', "_"));
        }
        let Some(known) = self.known.filter(|known| !known(&name)) else {
            return Ok(Some(Token::Name(name)));
        };
        // An index may be written with or without its underscore.
        let parts = split(&name, known)
            .or_else(|| split(&name.replace('_', ""), known).filter(|_| self.position > plain_end));
        match parts.as_deref() {
            Some([parts]) => self.parts.extend(
                parts.iter().rev().map(|part| (Token::Name(part.clone()), start..self.position)),
            ),
            Some(_) => {
                return Err(self.error(
                    start,
                    format!("`{name}` can be read as more than one product; write `*`"),
                ));
            }
            None => return Err(self.error(start, format!("`{name}` is not a variable here"))),
        }
        Ok(None)
    }
}

/// Up to two ways to write `name` as known names side by side; `None` if there is none.
fn split(name: &str, known: &dyn Fn(&str) -> bool) -> Option<Vec<Vec<String>>> {
    /// Longer words are not taken for products.
    const LONGEST: usize = 64;
    let ends: Vec<usize> = name.char_indices().map(|(i, _)| i).chain([name.len()]).collect();
    let mut ways: Vec<Vec<Vec<String>>> = vec![vec![Vec::new()]];
    for &end in ends.get(1..).filter(|ends| ends.len() <= LONGEST)? {
        let last_parts = ends
            .iter()
            .zip(&ways)
            .filter(|(start, ways)| !ways.is_empty() && known(&name[**start..end]));
        let longer = last_parts.flat_map(|(&start, ways)| {
            ways.iter().map(move |way| [&way[..], &[name[start..end].to_owned()]].concat())
        });
        let longer = longer.take(2).collect();
        ways.push(longer);
    }
    ways.pop().filter(|ways| !ways.is_empty())
}
