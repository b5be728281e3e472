//! From text to tokens. The many ways of writing one thing become one token here.

use std::ops::Range;

use alg_rings::text::{GREEK, is_name, is_name_character};
use alg_rings::{Integer, SyntaxError};

/// The largest exponent in scientific notation.
const MAX_DECIMAL_EXPONENT: u64 = 1 << 20;
/// Words of more characters are not taken for products.
const LONGEST_PRODUCT: usize = 64;

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];
/// What makes a space in LaTeX, after a backslash.
const LATEX_SPACES: [char; 7] = [',', ';', '!', ' ', ':', '\n', '\r'];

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
    /// Holds the opening bracket that it matches.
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
        let before = &self.text[..position];
        let space = &before[before.trim_end().len()..];
        space.contains(['\n', '\r'])
    }

    fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let len = rest.find(|c| !keep(c)).unwrap_or(rest.len());
        self.position += len;
        &rest[..len]
    }

    /// Takes digits of some alphabet, and gives them as plain ones.
    fn take_digits(&mut self, alphabet: &[char; 10]) -> String {
        let digits = self.take_while(|c| alphabet.contains(&c)).chars();
        let values = digits.filter_map(|c| alphabet.iter().position(|&digit| digit == c));
        values.map(|value| char::from(b'0' + value as u8)).collect()
    }

    /// Takes `prefix` if it comes next, and tells whether it did.
    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        if found {
            self.position += prefix.len();
        }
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
            self.take_while(is_blank);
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
                let message = "expected one expression, not a list; decimals take a point";
                return Err(self.error(start, message));
            }
            _ => {
                let message = format!("unexpected character `{}`", c.escape_debug());
                return Err(self.error(start, message));
            }
        })
    }

    fn superscript(&mut self) -> Result<Token, SyntaxError> {
        let start = self.position;
        let is_negative = self.eat("⁻");
        let digits = self.take_digits(&SUPERSCRIPTS);
        let size: Integer =
            digits.parse().map_err(|_| self.error(start, "expected an exponent"))?;
        Ok(Token::Superscript(if is_negative { -size } else { size }))
    }

    fn number(&mut self) -> Result<Token, SyntaxError> {
        let start = self.position;
        let whole = self.take_while(|c| c.is_ascii_digit());
        let has_point = self.eat(".");
        let decimals = self.take_while(|c| c.is_ascii_digit());
        let digits = if has_point { format!("{whole}{decimals}").parse() } else { whole.parse() };
        let digits = digits.map_err(|_| self.error(start, "expected digits"))?;
        let mut exponent = -(decimals.len() as i64);
        if let Some(power) = self.take_power_of_ten() {
            if !has_point && self.known.is_none() {
                let message =
                    "this may be a power of ten or a product; write a decimal point or `*`";
                return Err(self.error(start, message));
            }
            match power.parse::<i64>() {
                Ok(power) if power.unsigned_abs() <= MAX_DECIMAL_EXPONENT => exponent += power,
                _ => return Err(self.error(start, "the power of ten is too large")),
            }
        }
        Ok(Token::Number(digits, exponent))
    }

    /// Takes the `e-5` of scientific notation and gives its `-5`, unless it starts a known name.
    fn take_power_of_ten(&mut self) -> Option<&'a str> {
        let signed = self.rest().strip_prefix(['e', 'E'])?;
        let unsigned = signed.strip_prefix(['+', '-']).unwrap_or(signed);
        let after = unsigned.trim_start_matches(|c: char| c.is_ascii_digit());
        let has_digits = after.len() < unsigned.len();
        let name = self.rest().split(|c| !is_name_character(c)).next().unwrap_or_default();
        if !has_digits || self.known.is_some_and(|known| known(name)) {
            return None;
        }
        self.position = self.text.len() - after.len();
        Some(&signed[..signed.len() - after.len()])
    }

    /// A LaTeX command; `None` for one that only adjusts the look.
    fn command(&mut self) -> Result<Option<Token>, SyntaxError> {
        let start = self.position;
        self.eat("\\");
        if self.rest().starts_with(LATEX_SPACES) {
            self.position += 1;
            return Ok(None);
        }
        match self.take_while(|c| c.is_ascii_alphabetic()) {
            "left" | "right" | "quad" | "displaystyle" => Ok(None),
            "cdot" | "times" => Ok(Some(Token::Times)),
            "frac" | "dfrac" | "tfrac" => Ok(Some(Token::Fraction)),
            "mathit" | "mathrm" if self.rest().starts_with('{') => self.name_in_braces(start),
            word => self.greek_letter(start, word),
        }
    }

    fn name_in_braces(&mut self, start: usize) -> Result<Option<Token>, SyntaxError> {
        self.eat("{");
        let name = self.take_while(|c| is_name_character(c) || c == '\\').replace("\\_", "_");
        let is_closed = self.eat("}");
        if !is_closed || !is_name(&name) {
            return Err(self.error(start, "expected a name in the braces"));
        }
        self.name(start, name)
    }

    fn greek_letter(&mut self, start: usize, word: &str) -> Result<Option<Token>, SyntaxError> {
        let Some((_, letter)) = GREEK.iter().find(|(command, _)| *command == word) else {
            return Err(self.error(start, format!("the command `\\{word}` is not supported")));
        };
        let mut name = letter.to_string();
        if self.rest().starts_with('_') {
            name.push_str(self.take_while(is_name_character));
        }
        self.name(start, name)
    }

    /// The name that starts with `stem`; `None` if it is a product, whose parts then wait.
    fn name(&mut self, start: usize, stem: String) -> Result<Option<Token>, SyntaxError> {
        let stem_end = self.position;
        let name = self.with_index(start, stem)?;
        let has_index = self.position > stem_end;
        let known = match self.known {
            Some(known) if !known(&name) => known,
            _ => return Ok(Some(Token::Name(name))),
        };
        let mut readings = readings_as_product(&name, known);
        if readings.is_empty() && has_index {
            // An index may be written with or without its underscore.
            readings = readings_as_product(&name.replace('_', ""), known);
        }
        if readings.len() > 1 {
            let message = format!("`{name}` can be read as more than one product; write `*`");
            return Err(self.error(start, message));
        }
        let Some(parts) = readings.pop() else {
            return Err(self.error(start, format!("`{name}` is not a variable here")));
        };
        for part in parts.into_iter().rev() {
            self.parts.push((Token::Name(part), start..self.position));
        }
        Ok(None)
    }

    /// The stem with the index that follows, if any: `x_{1}`, `x[1]` and `x₁` are all `x_1`.
    fn with_index(&mut self, start: usize, stem: String) -> Result<String, SyntaxError> {
        if self.rest().starts_with(SUBSCRIPTS) {
            return Ok(format!("{stem}_{}", self.take_digits(&SUBSCRIPTS)));
        }
        let has_underscore = stem.ends_with('_');
        let is_open = (has_underscore && self.eat("{")) || self.eat("[");
        if !is_open {
            return Ok(stem);
        }
        let index = self.take_while(|c| c.is_ascii_alphanumeric() || c == ',' || c == ' ');
        let index = index.replace(' ', "").replace(',', "_");
        // With letters, `f[x]` may be a function.
        let is_index =
            !index.is_empty() && (has_underscore || !index.contains(char::is_alphabetic));
        let closing = if has_underscore { "}" } else { "]" };
        if !is_index || !self.eat(closing) {
            let message = "expected an index, as in `x[1]`; functions are not supported";
            return Err(self.error(start, message));
        }
        Ok(format!("{}_{index}", stem.trim_end_matches('_')))
    }
}

/// White space, and what pasted text brings along: LaTeX's `$` and invisible marks.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '$' | '\u{feff}' | '\u{200b}')
}

/// Up to two ways to write `name` as known names side by side. Two show it to be ambiguous.
fn readings_as_product(name: &str, known: &dyn Fn(&str) -> bool) -> Vec<Vec<String>> {
    let cuts: Vec<usize> = name.char_indices().map(|(i, _)| i).chain([name.len()]).collect();
    if cuts.len() - 1 > LONGEST_PRODUCT {
        return Vec::new();
    }
    // The readings of the text up to each cut. The empty text has one, of no parts.
    let mut readings: Vec<Vec<Vec<String>>> = vec![vec![Vec::new()]];
    for &end in &cuts[1..] {
        let mut found = Vec::new();
        for (&start, beginnings) in cuts.iter().zip(&readings) {
            let last_part = &name[start..end];
            if found.len() < 2 && !beginnings.is_empty() && known(last_part) {
                for beginning in beginnings {
                    found.push([&beginning[..], &[last_part.to_owned()]].concat());
                }
            }
        }
        found.truncate(2);
        readings.push(found);
    }
    readings.pop().unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tokens(text: &str, known: Known) -> Result<Vec<Token>, SyntaxError> {
        let mut lexer = Lexer::new(text, known);
        let mut tokens = Vec::new();
        while let Some((token, _)) = lexer.next()? {
            tokens.push(token);
        }
        Ok(tokens)
    }

    fn name(text: &str) -> Token {
        Token::Name(text.to_owned())
    }

    #[test]
    fn a_known_name_wins_over_a_power_of_ten() {
        let known = |name: &str| name == "e1";
        let number = |digits: i64, exponent| Token::Number(digits.into(), exponent);
        assert_eq!(tokens("2e1", Some(&known)).unwrap(), [number(2, 0), name("e1")]);
        assert_eq!(tokens("2e-3", Some(&known)).unwrap(), [number(2, -3)]);
        assert_eq!(tokens("1.25E+3", None).unwrap(), [number(125, 1)]);
        assert_eq!(tokens("2e+", None).unwrap(), [number(2, 0), name("e"), Token::Plus]);
        assert_eq!(tokens("1.e1048576", None).unwrap(), [number(1, 1 << 20)]);
        assert!(tokens("1.e1048577", None).is_err());
    }

    #[test]
    fn indices_have_one_form() {
        for text in ["x_1_2", "x_{1, 2}", "x[1,2]", "\\mathit{x\\_1}₂", "$\\, x_1_2$"] {
            assert_eq!(tokens(text, None).unwrap(), [name("x_1_2")], "{text}");
        }
        for text in ["f[x]", "x[]", "x_{1]", "x[1"] {
            assert!(tokens(text, None).is_err(), "{text}");
        }
    }

    #[test]
    fn words_are_split_into_known_names() {
        let known = |name: &str| ["a", "ab", "bc", "c", "α"].contains(&name);
        assert_eq!(readings_as_product("αabα", &known), [["α", "ab", "α"]]);
        assert_eq!(readings_as_product("abcabc", &known).len(), 2);
        assert_eq!(readings_as_product("abb", &known).len(), 0);
        assert_eq!(readings_as_product(&"α".repeat(LONGEST_PRODUCT), &known).len(), 1);
        assert_eq!(readings_as_product(&"α".repeat(LONGEST_PRODUCT + 1), &known).len(), 0);
    }
}
