//! What a token is, and where it lies.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
    Angle,
    /// LaTeX's `\{`.
    Set,
    /// `\begin{..}` and `\end{..}`.
    Environment,
    /// `\left.` and `\right.`, which are the partner of any bracket.
    Unseen,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Digits, perhaps with a point.
    Number,
    /// A fraction that is set as one sign, such as `½` or `3⁄4`, perhaps after a whole part.
    Ratio,
    /// A name with its index, or a command of LaTeX that is none of the signs.
    Word,
    Superscript,
    Plus,
    Minus,
    /// `--` where it may as well start a comment.
    Dashes,
    Times,
    Divide,
    Caret,
    Equals,
    /// `\frac`.
    Fraction,
    /// `√` or `\sqrt`.
    Root,
    Open(Bracket),
    Close(Bracket),
    Comma,
    Semicolon,
    Colon,
    /// `:=` or `<-`.
    Define,
    /// `&&`.
    And,
    /// LaTeX's `&`.
    Column,
    /// LaTeX's `\\`.
    RowEnd,
    Bar,
    Quote,
    Tilde,
    /// The number of an earlier answer, as in `%3` or `(%o3)`.
    History,
    Stray,
}

/// What lies between a token and the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    None,
    Space,
    Line,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: Kind,
    pub gap: Gap,
    pub start: usize,
    pub end: usize,
}

impl Token {
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }
}

impl Kind {
    /// Whether an operand must follow.
    pub fn awaits_operand(self) -> bool {
        use Kind::*;
        matches!(self, Plus | Minus | Dashes | Root | Fraction) || self.follows_operand()
    }

    /// Whether it has no meaning without an operand before it.
    pub fn follows_operand(self) -> bool {
        matches!(self, Kind::Times | Kind::Divide | Kind::Caret | Kind::Equals)
    }
}
