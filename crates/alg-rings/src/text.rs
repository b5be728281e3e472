//! Writing sums of terms so that the parser reads them back.

use std::fmt;

use crate::Ring;

/// The Greek letters under their names in LaTeX.
#[rustfmt::skip]
pub const GREEK: [(&str, char); 24] = [
    ("alpha", 'α'), ("beta", 'β'), ("gamma", 'γ'), ("delta", 'δ'), ("epsilon", 'ε'), ("zeta", 'ζ'),
    ("eta", 'η'), ("theta", 'θ'), ("iota", 'ι'), ("kappa", 'κ'), ("lambda", 'λ'), ("mu", 'μ'),
    ("nu", 'ν'), ("xi", 'ξ'), ("omicron", 'ο'), ("pi", 'π'), ("rho", 'ρ'), ("sigma", 'σ'),
    ("tau", 'τ'), ("upsilon", 'υ'), ("phi", 'φ'), ("chi", 'χ'), ("psi", 'ψ'), ("omega", 'ω'),
];

/// Whether `text` has one of `operators` outside brackets, other than a leading sign.
pub fn has_operator(text: &str, operators: &[char]) -> bool {
    let mut depth = 0;
    for (i, c) in text.char_indices() {
        match c {
            '(' => depth += 1,
            ')' => depth -= 1,
            _ => {}
        }
        if i > 0 && depth == 0 && operators.contains(&c) {
            return true;
        }
    }
    false
}

/// Whether the parser reads `name` as one name.
pub fn is_name(name: &str) -> bool {
    name.starts_with(char::is_alphabetic) && name.chars().all(is_name_character)
}

/// Whether `c` continues a name.
pub fn is_name_character(c: char) -> bool {
    c.is_alphabetic() || c.is_ascii_digit() || c == '_'
}

/// Writes a sum of non-zero terms, each a coefficient and a monomial, which is empty for 1.
pub fn write_sum(
    f: &mut fmt::Formatter<'_>,
    terms: impl IntoIterator<Item = (String, String)>,
) -> fmt::Result {
    let mut is_first = true;
    for (coefficient, monomial) in terms {
        write_term(f, &coefficient, &monomial, is_first)?;
        is_first = false;
    }
    if is_first { f.write_str("0") } else { Ok(()) }
}

/// Writes a term, with the sign that joins it to those before.
fn write_term(
    f: &mut fmt::Formatter<'_>,
    coefficient: &str,
    monomial: &str,
    is_first: bool,
) -> fmt::Result {
    let (plus, minus) = if is_first { ("", "-") } else { (" + ", " - ") };
    if !monomial.is_empty() && has_operator(coefficient, &['+', '-']) {
        return write!(f, "{plus}({coefficient})*{monomial}");
    }
    let (sign, size) = match coefficient.strip_prefix('-') {
        Some(size) => (minus, size),
        None => (plus, coefficient),
    };
    if monomial.is_empty() {
        write!(f, "{sign}{size}")
    } else if size == "1" {
        write!(f, "{sign}{monomial}")
    } else {
        write!(f, "{sign}{size}*{monomial}")
    }
}

/// Writes a polynomial in one variable from its coefficients, constant first.
pub fn write_dense<R: Ring>(
    f: &mut fmt::Formatter<'_>,
    ring: &R,
    coefficients: &[R::Element],
    variable: &str,
) -> fmt::Result {
    let terms = coefficients.iter().enumerate().rev().filter(|(_, c)| !ring.is_zero(c));
    write_sum(f, terms.map(|(i, c)| (ring.display(c).to_string(), power(variable, i as u64))))
}

/// A power of a variable; empty for the exponent 0.
pub fn power(variable: &str, exponent: u64) -> String {
    match exponent {
        0 => String::new(),
        1 => variable.to_owned(),
        _ => format!("{variable}^{exponent}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sum(terms: &[(&str, &str)]) -> String {
        let owned = || terms.iter().map(|&(c, monomial)| (c.to_owned(), monomial.to_owned()));
        fmt::from_fn(|f| write_sum(f, owned())).to_string()
    }

    #[test]
    fn signs_join_terms_and_sums_are_bracketed() {
        assert_eq!(sum(&[]), "0");
        assert_eq!(sum(&[("-1", "x^2"), ("1", "x"), ("-1", "")]), "-x^2 + x - 1");
        assert_eq!(sum(&[("2", "x"), ("-1/2", "y")]), "2*x - 1/2*y");
        assert_eq!(sum(&[("-a + 1", "x"), ("-a - 1", "y")]), "(-a + 1)*x + (-a - 1)*y");
        assert_eq!(sum(&[("(a + 1)/a", "x"), ("-a + 1", "")]), "(a + 1)/a*x - a + 1");
    }
}
