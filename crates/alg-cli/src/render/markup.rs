//! The two ways of writing for people: plain text and LaTeX.

use alg::rings::text::{GREEK, is_name_character};
use itertools::Itertools;

use crate::answer::Item;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Markup {
    Text,
    Latex,
}

/// An item on one line, as `alg` reads it.
pub(crate) fn plain(item: &Item) -> String {
    match item {
        Item::Matrix(rows) => format!(
            "[{}]",
            rows.iter().map(|row| format!("[{}]", row.iter().map(plain).join(", "))).join(", ")
        ),
        other => Markup::Text.item(other),
    }
}

fn latex_name(name: &str) -> String {
    let (letter, rest) = name.split_at(name.chars().next().map_or(0, char::len_utf8));
    let letter = GREEK
        .iter()
        .find(|greek| letter.starts_with(greek.1))
        .map_or(letter.to_owned(), |greek| format!("\\{} ", greek.0));
    match rest.strip_prefix('_') {
        _ if rest.is_empty() => letter,
        Some(index) if !index.is_empty() && index.chars().all(|c| c.is_ascii_digit()) => {
            format!("{}_{{{index}}}", letter.trim_end())
        }
        _ => format!("\\mathit{{{}}}", name.replace('_', "\\_")),
    }
}

fn latex(mut text: &str) -> String {
    let mut out = String::with_capacity(2 * text.len());
    let run = |text: &str, keep: fn(char) -> bool| text.find(|c| !keep(c)).unwrap_or(text.len());
    let digits = |text: &str| run(text, |c| c.is_ascii_digit());
    while let Some(c) = text.chars().next() {
        let (written, len) = match c {
            '^' => (format!("^{{{}}}", &text[1..=digits(&text[1..])]), 1 + digits(&text[1..])),
            '*' => (
                (if text[1..].starts_with(|c: char| c.is_ascii_digit() || c == '-') {
                    " \\cdot "
                } else {
                    " "
                })
                .to_owned(),
                1,
            ),
            '0'..='9' => {
                let (number, rest) = text.split_at(run(text, |c| c.is_ascii_digit() || c == '.'));
                let power = rest
                    .strip_prefix('e')
                    .map(|power| &power[..run(power, |c| c.is_ascii_digit() || c == '-')]);
                match (rest.strip_prefix('/').map(|rest| &rest[..digits(rest)]), power) {
                    (Some(below), _) if !below.is_empty() => {
                        (format!("\\frac{{{number}}}{{{below}}}"), number.len() + 1 + below.len())
                    }
                    (_, Some(power)) => {
                        (format!("{number} \\cdot 10^{{{power}}}"), number.len() + 1 + power.len())
                    }
                    _ => (number.to_owned(), number.len()),
                }
            }
            _ if c.is_alphabetic() => {
                (latex_name(&text[..run(text, is_name_character)]), run(text, is_name_character))
            }
            _ => (c.to_string(), c.len_utf8()),
        };
        out.push_str(&written);
        text = &text[len..];
    }
    out
}

impl Markup {
    /// An expression, for use within a [`Self::formula`].
    pub(crate) fn math(self, text: &str) -> String {
        if self == Markup::Text { text.to_owned() } else { latex(text) }
    }

    pub(crate) fn formula(self, math: &str) -> String {
        if self == Markup::Text || math.is_empty() { math.to_owned() } else { format!("${math}$") }
    }

    pub(crate) fn words(self, text: &str) -> String {
        if self == Markup::Text {
            text.to_owned()
        } else {
            text.replace('_', "\\_").replace('^', "\\^{}")
        }
    }

    /// An item, for use within a [`Self::formula`].
    pub(crate) fn item(self, item: &Item) -> String {
        let word = |word: &str| {
            if self == Markup::Text {
                word.to_owned()
            } else {
                format!("\\text{{{}}}", self.words(word))
            }
        };
        match item {
            Item::Math(value) if self == Markup::Text => value.to_string(),
            Item::Math(value) => latex(&value.to_string()),
            Item::Word(text) => word(text),
            Item::Count(count) => count.to_string(),
            Item::Bool(value) => word(&value.to_string()),
            Item::Nothing => word("none"),
            Item::List(items) => {
                format!("[{}]", items.iter().map(|item| self.item(item)).join(", "))
            }
            Item::Matrix(rows) if rows.is_empty() => "[]".to_owned(),
            Item::Matrix(rows) => {
                let cells: Vec<Vec<_>> = rows
                    .iter()
                    .map(|row| row.iter().map(|entry| self.item(entry)).collect())
                    .collect();
                match self {
                    Markup::Text => format!(
                        "[{}]",
                        aligned(&cells, Align::Right)
                            .iter()
                            .map(|row| format!("[{}]", row.join(", ")))
                            .join(",\n ")
                    ),
                    Markup::Latex => format!(
                        "\\begin{{pmatrix}} {} \\end{{pmatrix}}",
                        cells.iter().map(|row| row.join(" & ")).join(" \\\\ ")
                    ),
                }
            }
        }
    }

    /// A template with formulas between dollar signs, in which `{key}` is a field, and `{(key)}`
    /// one in brackets if it is a sum or negative.
    pub(crate) fn sentence(self, template: &str, fields: &[(&str, Item)]) -> String {
        let field = |key: &str| {
            let item = fields
                .iter()
                .find(|field| field.0 == key.trim_matches(['(', ')']))
                .map_or(&Item::Nothing, |field| &field.1);
            let bracketed = key.starts_with('(')
                && (plain(item).starts_with('-')
                    || alg::rings::text::has_operator(&plain(item), &['+', '-', '/']));
            if bracketed { format!("({})", self.item(item)) } else { self.item(item) }
        };
        let symbols = |text: &str| match self {
            Markup::Text => text.to_owned(),
            Markup::Latex => [
                ("<->", "\\leftrightarrow"),
                ("->", "\\to"),
                ("<=", "\\le"),
                ("*", "\\cdot"),
                ("gcd", "\\gcd"),
                (" mod ", " \\bmod "),
            ]
            .iter()
            .fold(text.to_owned(), |text, (old, new)| text.replace(old, new)),
        };
        let formula = |text: &str| {
            text.split(['{', '}'])
                .enumerate()
                .map(|(i, part)| if i % 2 == 1 { field(part) } else { symbols(part) })
                .join("")
        };
        template
            .split('$')
            .enumerate()
            .map(
                |(i, part)| if i % 2 == 1 { self.formula(&formula(part)) } else { part.to_owned() },
            )
            .join("")
    }

    /// Rows of formulas under a heading of words, with a rule before row `rule`.
    pub(crate) fn table(self, rows: &[Vec<String>], rule: usize, align: Align) -> String {
        let mut lines: Vec<_> = match self {
            Markup::Text => aligned(rows, align).iter().map(|row| row.join(" | ")).collect(),
            Markup::Latex => rows.iter().map(|row| row.join(" & ") + " \\\\").collect(),
        };
        match self {
            Markup::Text => lines
                .insert(rule, lines[0].chars().map(|c| if c == '|' { '+' } else { '-' }).collect()),
            Markup::Latex => {
                lines.insert(rule, "\\hline".to_owned());
                lines.insert(
                    0,
                    format!(
                        "\\begin{{tabular}}{{{}}}",
                        vec![if align == Align::Left { "l" } else { "r" }; rows[0].len()].join("|")
                    ),
                );
                lines.push("\\end{tabular}".to_owned());
            }
        }
        lines.iter().map(|line| line.trim_end()).join("\n")
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Align {
    Left,
    Right,
}

/// Cells padded to the width of their column.
fn aligned(rows: &[Vec<String>], align: Align) -> Vec<Vec<String>> {
    /// Wider cells do not widen their column.
    const WIDEST: usize = 100;
    let widths: Vec<_> = (0..rows[0].len())
        .map(|j| rows.iter().map(|row| row[j].chars().count().min(WIDEST)).max().unwrap_or(0))
        .collect();
    let pad = |(cell, &width): (&String, &usize)| {
        if align == Align::Left { format!("{cell:<width$}") } else { format!("{cell:>width$}") }
    };
    rows.iter().map(|row| row.iter().zip(&widths).map(pad).collect()).collect()
}
