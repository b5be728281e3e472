//! A piece of an operand or a file that remembers its place, so that an error can show it.

use std::ops::Range;
use std::sync::Arc;

use alg::poly::Expression;
use alg::rings::Control;

use crate::error::{Error, Result};

#[derive(Debug)]
struct Source {
    origin: String,
    text: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Piece {
    source: Arc<Source>,
    range: Range<usize>,
}

/// The parts between the separators that stand outside all brackets.
pub fn split_outside_brackets(text: &str, separators: &[u8]) -> Vec<Range<usize>> {
    let mut parts = Vec::new();
    let mut start = 0;
    let mut depth = 0i64;
    let bytes = text.as_bytes();
    for (i, byte) in bytes.iter().enumerate() {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth -= 1,
            // LaTeX writes small spaces as `\,` and `\;`.
            _ if depth == 0 && separators.contains(byte) && !bytes[..i].ends_with(b"\\") => {
                parts.push(start..i);
                start = i + 1;
            }
            _ => {}
        }
    }
    parts.push(start..text.len());
    parts
}

impl Piece {
    pub(crate) fn new(origin: impl Into<String>, text: impl Into<String>) -> Self {
        let source = Arc::new(Source { origin: origin.into(), text: text.into() });
        Piece { range: 0..source.text.len(), source }
    }

    pub(crate) fn text(&self) -> &str {
        &self.source.text[self.range.clone()]
    }

    pub(crate) fn len(&self) -> usize {
        self.range.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.range.is_empty()
    }

    /// Some of its bytes, without white space at the ends.
    pub(crate) fn part(&self, range: Range<usize>) -> Piece {
        let is_blank = |c: char| c.is_whitespace() || c == '\u{200b}';
        let text = self.text()[range.clone()].trim_start_matches(is_blank);
        let start = self.range.start + range.end - text.len();
        let end = start + text.trim_end_matches(is_blank).len();
        Piece { source: self.source.clone(), range: start..end }
    }

    /// The part that is `start`, with which its text starts.
    pub(crate) fn head(&self, start: &str) -> Piece {
        self.part(0..start.len())
    }

    /// The part that is `end`, with which its text ends.
    pub(crate) fn tail(&self, end: &str) -> Piece {
        self.part(self.len() - end.len()..self.len())
    }

    pub(crate) fn trimmed(&self) -> Piece {
        self.part(0..self.len())
    }

    /// From its start to the end of a later piece.
    pub(crate) fn through(&self, last: &Piece) -> Piece {
        Piece { source: self.source.clone(), range: self.range.start..last.range.end }
    }

    /// The number of spaces and tabs before it.
    pub(crate) fn indent(&self) -> usize {
        let before = &self.source.text[..self.range.start];
        before.len() - before.trim_end_matches([' ', '\t']).len()
    }

    /// Its lines that are not blank.
    pub(crate) fn lines(&self) -> Vec<Piece> {
        let mut lines = Vec::new();
        let mut start = 0;
        for line in self.text().split(['\n', '\r']) {
            lines.push(self.part(start..start + line.len()));
            start += line.len() + 1;
        }
        lines.retain(|line| !line.is_empty());
        lines
    }

    /// The parts between the separators that stand outside all brackets.
    pub(crate) fn split(&self, separators: &[u8]) -> Vec<Piece> {
        let ranges = split_outside_brackets(self.text(), separators);
        ranges.into_iter().map(|range| self.part(range)).collect()
    }

    /// Those of [`Self::split`] that are not empty.
    pub(crate) fn fields(&self, separators: &[u8]) -> Vec<Piece> {
        let mut parts = self.split(separators);
        parts.retain(|part| !part.is_empty());
        parts
    }

    /// What the bracket that opens it holds, and what follows the partner of that bracket.
    pub(crate) fn bracketed(&self) -> Option<(Piece, Piece)> {
        let bytes = self.text().as_bytes();
        let partner = b")]}>"[b"([{<".iter().position(|open| bytes.first() == Some(open))?];
        let mut depth = 0;
        for (i, byte) in bytes.iter().enumerate() {
            depth += i32::from(b"([{<".contains(byte)) - i32::from(b")]}>".contains(byte));
            if depth == 0 {
                return (*byte == partner).then(|| (self.part(1..i), self.part(i + 1..self.len())));
            }
        }
        None
    }

    /// What one pair of brackets around all of it holds.
    pub(crate) fn enclosed(&self) -> Option<Piece> {
        let (inside, rest) = self.bracketed()?;
        rest.is_empty().then_some(inside)
    }

    /// What follows one of these words at its start.
    pub(crate) fn after_word(&self, words: &[&str]) -> Option<Piece> {
        let rest = self.text().trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
        let word = &self.text()[..self.len() - rest.len()];
        words.contains(&word).then(|| self.tail(rest))
    }

    /// The names in a list such as `x, y[1], z₂`.
    pub(crate) fn names(&self) -> Result<Vec<String>> {
        let mut list = self.trimmed();
        if list.text().starts_with(['[', '(', '{']) && list.text().ends_with([']', ')', '}']) {
            list = list.part(1..list.len() - 1);
        }
        list.fields(b", ").iter().map(Piece::name).collect()
    }

    fn name(&self) -> Result<String> {
        let expression = Expression::new(self.text(), &Control::current()).ok();
        let name = expression.as_ref().and_then(Expression::as_name);
        name.map(str::to_owned).ok_or_else(|| self.fault("expected a name"))
    }

    pub(crate) fn fault_at(&self, span: Range<usize>, message: &str) -> Error {
        let span = self.range.start + span.start..self.range.start + span.end;
        Error::at(&self.source.origin, &self.source.text, span, message)
    }

    pub(crate) fn fault(&self, message: &str) -> Error {
        self.fault_at(0..self.len(), message)
    }

    /// An error of the library about this text, with its place.
    pub(crate) fn locate(&self, error: alg::Error) -> Error {
        match error {
            alg::Error::Syntax(error) => self.fault_at(error.span, &error.message),
            other => other.into(),
        }
    }
}

impl std::fmt::Display for Piece {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.text())
    }
}
