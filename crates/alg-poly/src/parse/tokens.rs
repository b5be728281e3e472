//! The one tokeniser. It tells what each token is and where it lies, and converts nothing, so the
//! grammar of expressions and that of whole documents can both use it. The many ways of writing one
//! sign become one [`Kind`] here. Comments, and marks that only adjust the look, fall in the gaps.

use super::alphabet::{self, SUBSCRIPTS, SUPERSCRIPTS, is_letter, is_word_character};
use super::patterns::{
    LIST_BYTES, TERM_BYTES, delimiter_len, history_len, index_len, may_be_comment,
    named_letter_len, plain_len,
};
pub use super::token::{Bracket, Gap, Kind, Token};

/// Cells that look like comments. Dropping one would drop the rest of its row.
const SPREADSHEET_ERRORS: [&str; 8] =
    ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!"];
/// So many bytes at the end of a run of terms are always made tokens: a suffix may lie there.
const KEPT_TAIL: usize = 256;

#[derive(Clone)]
pub struct Tokens<'a> {
    text: &'a str,
    position: usize,
    /// Within an environment, `\\` ends a row. Outside, it may start a comment of PARI's.
    environments: usize,
    /// Up to here, [`Self::skip_terms`] has looked already.
    surveyed: usize,
}

impl Iterator for Tokens<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        let gap = self.skip_gap();
        let start = self.position;
        let first = self.rest().chars().next()?;
        let kind = self.scan(first);
        Some(Token { kind, gap, start, end: self.position })
    }
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        Tokens { text, position: 0, environments: 0, surveyed: 0 }
    }

    /// The tokens of what an environment holds.
    pub fn in_environment(text: &'a str) -> Self {
        Tokens { environments: 1, ..Tokens::new(text) }
    }

    pub fn peek(&self) -> Option<Token> {
        self.clone().next()
    }

    pub fn text_of(&self, token: Token) -> &'a str {
        &self.text[token.span()]
    }

    pub fn offset(&self) -> usize {
        self.position
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    pub fn seek(&mut self, position: usize) {
        self.position = position;
    }

    /// After a sign, passes over most of a long run of plain terms, up to another sign.
    pub fn skip_terms(&mut self) {
        if self.position < self.surveyed {
            return;
        }
        let rest = self.rest().as_bytes();
        let len = plain_len(rest, &TERM_BYTES);
        self.surveyed = self.position + len;
        let head = &rest[..len.saturating_sub(KEPT_TAIL)];
        if let Some(sign) = head.iter().rposition(|byte| matches!(byte, b'+' | b'-')) {
            self.position += sign + 1;
        }
    }

    /// After an opening bracket, passes over all that it holds, and gives the one that closes it.
    pub fn skip_group(&mut self) -> Option<Token> {
        let mut depth = 1_usize;
        loop {
            self.position += plain_len(self.rest().as_bytes(), &LIST_BYTES);
            let token = self.next()?;
            match token.kind {
                Kind::Open(_) => depth += 1,
                Kind::Close(_) if depth == 1 => return Some(token),
                Kind::Close(_) => depth -= 1,
                _ => {}
            }
        }
    }

    fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let len = rest.find(|c| !keep(c)).unwrap_or(rest.len());
        self.position += len;
        &rest[..len]
    }

    /// Takes `prefix` if it comes next, and tells whether it did.
    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        if found {
            self.position += prefix.len();
        }
        found
    }

    /// Takes braces with no others inside, if they come next.
    fn eat_braces(&mut self) {
        let inside = self.rest().strip_prefix('{').unwrap_or_default();
        if let Some(len) = inside.find(['{', '}', '\n']).filter(|&i| inside[i..].starts_with('}')) {
            self.position += len + 2;
        }
    }

    fn skip_gap(&mut self) -> Gap {
        let mut gap = Gap::None;
        let mut follows_formula = false;
        while let Some(c) = self.rest().chars().next() {
            if c.is_ascii_alphanumeric() {
                break;
            } else if matches!(c, '\n' | '\r' | '\u{2028}') {
                self.position += c.len_utf8();
                gap = Gap::Line;
            } else if alphabet::is_blank(c) {
                self.position += c.len_utf8();
                gap = gap.max(Gap::Space);
            } else if let Some(len) = delimiter_len(self.rest()) {
                // One formula ends and another starts.
                if follows_formula && gap == Gap::Space {
                    gap = Gap::Line;
                }
                follows_formula = true;
                self.position += len;
            } else if self.skip_comment(c) || c == '\\' && self.skip_decoration() {
                gap = gap.max(Gap::Space);
            } else {
                break;
            }
        }
        gap
    }

    fn skip_comment(&mut self, first: char) -> bool {
        let rest = self.rest();
        let closing = match rest.as_bytes() {
            [b'/', b'*', ..] => "*/",
            [b'(', b'*', ..] => "*)",
            _ if self.starts_line_comment(first) => {
                self.take_while(|c| !matches!(c, '\n' | '\r'));
                return true;
            }
            _ => return false,
        };
        // What is never closed ends the reading with an error, so nothing is searched twice.
        let len = rest[2..].find(closing);
        self.position += len.map_or(0, |len| len + 4);
        len.is_some()
    }

    /// After an expression, a mark that is also an operator somewhere needs words to follow it.
    fn starts_line_comment(&self, first: char) -> bool {
        let rest = self.rest();
        let is_doubled = || rest[1..].starts_with(first);
        let before = &self.text[..self.position];
        let follows_no_operand = || {
            let before = before.trim_end_matches([' ', '\t']);
            let is_latex_space = before.ends_with("\\,") || before.ends_with("\\;");
            before.is_empty()
                || before.ends_with(['\n', '\r', ',', ';', '\u{feff}']) && !is_latex_space
        };
        let has_words = || alphabet::has_word(alphabet::first_words(rest));
        match first {
            '#' if SPREADSHEET_ERRORS.iter().any(|error| rest.starts_with(error)) => false,
            '#' => follows_no_operand() || before.ends_with(char::is_whitespace) || has_words(),
            '%' if history_len(rest).is_some() => false,
            '%' => follows_no_operand() || has_words(),
            '/' if is_doubled() => follows_no_operand() || has_words(),
            '-' if is_doubled() => follows_no_operand() && may_be_comment(&rest[2..]),
            '\\' if is_doubled() && self.environments == 0 => has_words(),
            _ => false,
        }
    }

    /// A command of LaTeX that only adjusts the look, or a line that is continued.
    fn skip_decoration(&mut self) -> bool {
        let start = self.position;
        self.position += 1;
        if ["\r\n", "\n", "\r", ",", ";", "!", " ", ":"].into_iter().any(|space| self.eat(space)) {
            return true;
        }
        match self.take_while(|c| c.is_ascii_alphabetic()) {
            "left" | "right" if !self.rest().starts_with('.') => return true,
            "big" | "bigl" | "bigr" | "Big" | "Bigl" | "Bigr" | "bigg" | "Bigg" | "quad"
            | "qquad" | "displaystyle" | "nonumber" | "notag" | "hline" => return true,
            "label" | "tag" => {
                self.eat_braces();
                return true;
            }
            _ => {}
        }
        self.position = start;
        false
    }

    fn scan(&mut self, first: char) -> Kind {
        let rest = self.rest();
        match first {
            '0'..='9' => return self.number(),
            '.' if rest[1..].starts_with(|c: char| c.is_ascii_digit()) => return self.number(),
            '\\' => return self.command(),
            '%' | '(' if let Some(len) = history_len(rest) => {
                self.position += len;
                return Kind::History;
            }
            '/' | '(' if rest[1..].starts_with('*') => {
                self.position = self.text.len();
                return Kind::Stray;
            }
            _ if is_letter(first) || first == '_' => return self.word(),
            _ if SUPERSCRIPTS.contains(&first) || first == '⁻' => return self.superscript(),
            _ => {}
        }
        self.position += first.len_utf8();
        self.sign(alphabet::plain(first))
    }

    fn sign(&mut self, c: char) -> Kind {
        match c {
            '+' => Kind::Plus,
            '-' if self.rest().strip_prefix('-').is_some_and(may_be_comment) => {
                self.position += 1;
                Kind::Dashes
            }
            '-' | '−' | '–' | '‐' | '‑' | '‒' => Kind::Minus,
            '*' if self.eat("*") => Kind::Caret,
            '*' | '·' | '×' | '⋅' | '∗' | '∙' => Kind::Times,
            '/' | '÷' | '⁄' | '∕' => Kind::Divide,
            '^' | 'ˆ' => Kind::Caret,
            '=' => {
                self.eat("=");
                Kind::Equals
            }
            '≡' => Kind::Equals,
            '√' => Kind::Root,
            '(' => Kind::Open(Bracket::Round),
            ')' => Kind::Close(Bracket::Round),
            '[' | '⎡' | '⎢' | '⎣' | '⎛' | '⎜' | '⎝' => Kind::Open(Bracket::Square),
            ']' | '⎤' | '⎥' | '⎦' | '⎞' | '⎟' | '⎠' => Kind::Close(Bracket::Square),
            '{' => Kind::Open(Bracket::Curly),
            '}' => Kind::Close(Bracket::Curly),
            '<' if self.eat("- ") => Kind::Define,
            '<' | '⟨' | '〈' => Kind::Open(Bracket::Angle),
            '>' | '⟩' | '〉' => Kind::Close(Bracket::Angle),
            ',' => Kind::Comma,
            ';' => Kind::Semicolon,
            ':' if self.eat("=") => Kind::Define,
            ':' => Kind::Colon,
            '≔' => Kind::Define,
            '&' if self.eat("&") => Kind::And,
            '&' => Kind::Column,
            '∧' => Kind::And,
            '|' | '│' => Kind::Bar,
            '"' | '\'' | '“' | '”' | '‘' | '’' | '„' => Kind::Quote,
            '~' => Kind::Tilde,
            _ if alphabet::vulgar_fraction(c).is_some() => Kind::Ratio,
            _ => Kind::Stray,
        }
    }

    /// Digits, which a backslash may carry on to the next line.
    fn digits(&mut self) {
        loop {
            self.position += self.rest().bytes().take_while(u8::is_ascii_digit).count();
            let Some(broken) = self.rest().strip_prefix('\\') else { return };
            let next_line = broken.trim_start();
            let is_carried = broken.starts_with(['\n', '\r'])
                && next_line.starts_with(|c: char| c.is_ascii_digit());
            if !is_carried {
                return;
            }
            self.position = self.text.len() - next_line.len();
        }
    }

    fn number(&mut self) -> Kind {
        self.digits();
        let mut following = self.rest().chars();
        match following.next() {
            Some('.') => {
                self.position += 1;
                self.digits();
                Kind::Number
            }
            Some('⁄') if following.next().is_some_and(|c| c.is_ascii_digit()) => {
                self.eat("⁄");
                self.digits();
                Kind::Ratio
            }
            Some(c) if alphabet::vulgar_fraction(c).is_some() => {
                self.position += c.len_utf8();
                Kind::Ratio
            }
            _ => Kind::Number,
        }
    }

    fn superscript(&mut self) -> Kind {
        self.eat("⁻");
        self.take_while(|c| SUPERSCRIPTS.contains(&c));
        if self.rest().strip_prefix('⁄').is_some_and(|below| below.starts_with(SUBSCRIPTS)) {
            self.eat("⁄");
            self.take_while(|c| SUBSCRIPTS.contains(&c));
            return Kind::Ratio;
        }
        Kind::Superscript
    }

    fn word(&mut self) -> Kind {
        self.take_while(is_word_character);
        self.index();
        Kind::Word
    }

    /// The index of `x₁`, `x_{1}` or `x[1]`. With letters, `f[x]` may be a function.
    fn index(&mut self) {
        if !self.take_while(|c| SUBSCRIPTS.contains(&c)).is_empty() {
            return;
        }
        if self.text[..self.position].ends_with('_') {
            self.position += index_len(self.rest(), ['{', '}'], char::is_ascii_alphanumeric);
        }
        while let len @ 1.. = index_len(self.rest(), ['[', ']'], char::is_ascii_digit) {
            self.position += len;
        }
    }

    fn command(&mut self) -> Kind {
        if let Some(len) = named_letter_len(self.rest()) {
            self.position += len;
            return self.word();
        }
        self.position += 1;
        if self.eat("\\") {
            return Kind::RowEnd;
        } else if self.eat("{") {
            return Kind::Open(Bracket::Set);
        } else if self.eat("}") {
            return Kind::Close(Bracket::Set);
        }
        match self.take_while(|c| c.is_ascii_alphabetic()) {
            "cdot" | "times" | "ast" => Kind::Times,
            "div" => Kind::Divide,
            "equiv" => Kind::Equals,
            "land" | "wedge" => Kind::And,
            "frac" | "dfrac" | "tfrac" => Kind::Fraction,
            "sqrt" => Kind::Root,
            "langle" => Kind::Open(Bracket::Angle),
            "rangle" => Kind::Close(Bracket::Angle),
            "left" if self.eat(".") => Kind::Open(Bracket::Unseen),
            "right" if self.eat(".") => Kind::Close(Bracket::Unseen),
            "begin" => self.begin(),
            "end" => {
                self.eat_braces();
                self.environments = self.environments.saturating_sub(1);
                Kind::Close(Bracket::Environment)
            }
            "mathit" | "mathrm" | "text" => {
                self.eat_braces();
                self.word_after_command()
            }
            _ => self.word_after_command(),
        }
    }

    fn begin(&mut self) -> Kind {
        let has_columns = ["{array}", "{alignat", "{tabular}"].map(|n| self.rest().starts_with(n));
        self.eat_braces();
        if has_columns.contains(&true) {
            self.eat_braces();
        }
        self.environments += 1;
        Kind::Open(Bracket::Environment)
    }

    fn word_after_command(&mut self) -> Kind {
        if self.rest().starts_with('_') {
            return self.word();
        }
        self.index();
        Kind::Word
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spelled(text: &str) -> Vec<&str> {
        Tokens::new(text).map(|token| &text[token.span()]).collect()
    }

    #[test]
    fn comments_fall_in_the_gaps() {
        for text in [
            "x # a, b\ny",
            "x#the first\ny",
            "% 1\nx // the first\n-- two\ny",
            "/* a\n*/ x (* b *)\n\\\\ from PARI\ny % done",
        ] {
            assert_eq!(spelled(text), ["x", "y"], "{text}");
            assert_eq!(Tokens::new(text).last().unwrap().gap, Gap::Line, "{text}");
        }
    }

    #[test]
    fn what_may_be_an_operator_is_no_comment() {
        assert_eq!(spelled("x // 2 % y"), ["x", "/", "/", "2", "%", "y"]);
        assert_eq!(spelled("x--y"), ["x", "-", "-", "y"]);
        assert_eq!(spelled("y -- circle"), ["y", "--", "circle"]);
        assert_eq!(spelled("%1 = x"), ["%1", "=", "x"]);
        assert_eq!(spelled("x /* open"), ["x", "/* open"]);
    }

    #[test]
    fn a_word_holds_its_index() {
        assert_eq!(
            spelled("x[1][2] y_{a, b}z₁f[x]"),
            ["x[1][2]", "y_{a, b}", "z₁", "f", "[", "x", "]"]
        );
        assert_eq!(spelled(r"\[\[Alpha]1 \beta_2\]"), [r"\[Alpha]1", r"\beta_2"]);
    }

    #[test]
    fn skipping_lands_where_reading_does() {
        let terms = "12*x^2 - y + ".repeat(100);
        let text = format!("[{terms}(1 /* ] */), z // not here ]\n] + {terms}z, w");
        let mut tokens = Tokens::new(&text);
        tokens.next();
        assert_eq!(tokens.skip_group().unwrap().start, text.rfind(']').unwrap());
        tokens.next();
        tokens.skip_terms();
        assert!(tokens.rest().len() < 2 * KEPT_TAIL);
        let left = Vec::from_iter(tokens);
        assert!(Vec::from_iter(Tokens::new(&text)).ends_with(&left));
    }
}
