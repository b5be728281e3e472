//! From an expression as `alg` prints it to LaTeX.

use alg::rings::text::{GREEK, is_name_character};

/// The longest start of a text whose characters pass a test, and the rest.
fn split_run(text: &str, test: fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !test(c)).unwrap_or(text.len()))
}

fn split_digits(text: &str) -> (&str, &str) {
    split_run(text, |c| c.is_ascii_digit())
}

pub(super) fn expression(mut text: &str) -> String {
    let mut latex = String::with_capacity(2 * text.len());
    while let Some(c) = text.chars().next() {
        let (written, rest) = token(c, text);
        latex.push_str(&written);
        text = rest;
    }
    latex
}

/// The first token of a text that starts with `c`, and the rest.
fn token(c: char, text: &str) -> (String, &str) {
    let after = &text[c.len_utf8()..];
    match c {
        '^' => {
            let (exponent, rest) = split_digits(after);
            (format!("^{{{exponent}}}"), rest)
        }
        '*' if after.starts_with(|c: char| c.is_ascii_digit() || c == '-') => {
            (" \\cdot ".to_owned(), after)
        }
        '*' => (" ".to_owned(), after),
        '0'..='9' => number(text),
        _ if c.is_alphabetic() => {
            let (word, rest) = split_run(text, is_name_character);
            (name(word), rest)
        }
        _ => (c.to_string(), after),
    }
}

fn number(text: &str) -> (String, &str) {
    let (number, rest) = split_run(text, |c| c.is_ascii_digit() || c == '.');
    if let Some((denominator, rest)) = rest.strip_prefix('/').map(split_digits)
        && !denominator.is_empty()
    {
        return (format!("\\frac{{{number}}}{{{denominator}}}"), rest);
    }
    if let Some(rest) = rest.strip_prefix('e') {
        let (power, rest) = split_run(rest, |c| c.is_ascii_digit() || c == '-');
        return (format!("{number} \\cdot 10^{{{power}}}"), rest);
    }
    (number.to_owned(), rest)
}

fn name(name: &str) -> String {
    let (first, rest) = name.split_at(name.chars().next().map_or(0, char::len_utf8));
    let letter = match GREEK.iter().find(|(_, letter)| first.starts_with(*letter)) {
        Some((word, _)) => format!("\\{word} "),
        None => first.to_owned(),
    };
    match rest.strip_prefix('_').map(split_digits) {
        _ if rest.is_empty() => letter,
        Some((index, "")) if !index.is_empty() => format!("{}_{{{index}}}", letter.trim_end()),
        _ => format!("\\mathit{{{}}}", name.replace('_', "\\_")),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn fractions_powers_and_names_are_typeset() {
        assert_eq!(
            super::expression("3/4*x_1^12 - 1.5e-3*ab"),
            r"\frac{3}{4} x_{1}^{12} - 1.5 \cdot 10^{-3} \mathit{ab}"
        );
    }
}
