//! Lists of polynomials: with separators or one a line, bare or as other systems print them.

use crate::error::Result;
use crate::piece::Piece;

/// Wrappers that are taken off a list. Deeper brackets belong to the polynomial.
const WRAPPERS: usize = 2;

/// The piece without a declaration such as `ideal i =` or `F :=`, and without a final `;` or `:`.
fn undeclared(piece: &Piece) -> Piece {
    let is_final = |c: char| c.is_whitespace() || c == ';' || c == ':';
    let piece = piece.head(piece.text().trim_end_matches(is_final));
    let typed = piece.after_word(&["ideal", "poly", "list"]);
    let named = typed.as_ref().unwrap_or(&piece);
    let rest = named.text().trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    let rest = rest.trim_start();
    if rest.len() == named.len() {
        return piece;
    }
    if let Some(value) = rest.strip_prefix(":=") {
        return named.tail(value);
    }
    // Without a type or a list, `f = g` is an equation.
    let Some(value) = rest.strip_prefix('=').map(|value| named.tail(value)) else { return piece };
    let is_list = value.text().starts_with('[') || value.after_word(&["ideal", "Ideal"]).is_some();
    if typed.is_some() || is_list { value } else { piece }
}

/// What a wrapper such as `[..]`, `Ideal (..) of ..` or `Poly(.., x)` holds.
fn unwrapped(piece: &Piece) -> Option<Piece> {
    if let Some(call) = piece.after_word(&["Poly", "GroebnerBasis"])
        && let Some(arguments) = call.enclosed()
    {
        return arguments.split(b",").into_iter().next();
    }
    if let Some(call) = piece.after_word(&["ideal", "Ideal", "PolynomialIdeal"])
        && let Some((inside, rest)) = call.bracketed()
    {
        return (rest.is_empty() || rest.text().starts_with("of ")).then_some(inside);
    }
    let inside = piece.enclosed()?;
    let is_list = !piece.text().starts_with('(') || inside.split(b",").len() > 1;
    is_list.then_some(inside)
}

/// The polynomials of a list, of which the operation takes at most `most`.
pub(crate) fn members(piece: &Piece, most: usize) -> Result<Vec<Piece>> {
    let mut whole = undeclared(piece);
    for _ in 0..WRAPPERS {
        let Some(inside) = unwrapped(&whole) else { break };
        whole = inside;
    }
    let mut parts = whole.split(b",;");
    if parts.len() == 1 {
        parts = lines(&whole, most)?;
    } else if whole.split(b";").len() > 1 {
        refuse_decimal_commas(&parts)?;
    }
    while parts.last().is_some_and(Piece::is_empty) {
        parts.pop();
    }
    parts.iter().map(member).collect()
}

/// Where semicolons separate, `1,5` may be one number.
fn refuse_decimal_commas(parts: &[Piece]) -> Result<()> {
    let is_digit = |c: char| c.is_ascii_digit();
    for [left, right] in parts.array_windows() {
        let both = left.through(right);
        let after_comma = both.text()[left.len()..].strip_prefix(',');
        if left.text().ends_with(is_digit)
            && after_comma.is_some_and(|rest| rest.starts_with(is_digit))
        {
            let message =
                "the comma before this may be a decimal one; write a point, or a space after it";
            return Err(right.fault(message));
        }
    }
    Ok(())
}

fn member(part: &Piece) -> Result<Piece> {
    // Singular numbers the members as `_[1]=`.
    let numbered = part.text().strip_prefix("_[").and_then(|rest| rest.split_once("]="));
    let mut part = match numbered {
        Some((_, value)) => undeclared(&part.tail(value)),
        None => undeclared(part),
    };
    if part.after_word(&["Poly"]).is_some() {
        part = unwrapped(&part).unwrap_or(part);
    }
    if part.is_empty() {
        return Err(part.fault("expected a polynomial between the separators"));
    }
    Ok(part)
}

/// One polynomial a line, unless a line plainly continues the last.
fn lines(piece: &Piece, most: usize) -> Result<Vec<Piece>> {
    let mut parts = Vec::<Piece>::new();
    let mut depth = 0;
    for line in piece.lines() {
        let text = line.text();
        match parts.last_mut() {
            Some(last) if depth > 0 || continues(last, &line, most) => *last = last.through(&line),
            Some(_) if text.starts_with("- ") || text.starts_with("− ") => {
                return Err(line.fault(
                    "does this line continue the last? Indent it if so, or else separate the \
                     polynomials by commas",
                ));
            }
            _ => parts.push(line.clone()),
        }
        depth += text.matches(['(', '[', '{']).count() as i64;
        depth -= text.matches([')', ']', '}']).count() as i64;
    }
    Ok(parts)
}

fn continues(last: &Piece, line: &Piece, most: usize) -> bool {
    last.text().ends_with(['+', '-', '−', '*', '/', '^', '=', '\\', '·', '×'])
        || line.text().starts_with(['+', '*', '/', '^', '=', '·', '×'])
        || line.text().starts_with(['-', '−']) && (most == 1 || line.indent() > last.indent())
}

/// Two ideals in one file: divided by a semicolon, each in brackets, or on a line each.
pub(crate) fn two_lists(file: &Piece) -> Result<Vec<Piece>> {
    let is_whole = |part: &Piece| part.lines().len() == 1 || unwrapped(part).is_some();
    for separator in [b";", b",", b"\n"] {
        let parts = file.fields(separator);
        if parts.len() == 2 && (separator != b"," || parts.iter().all(is_whole)) {
            return Ok(parts);
        }
    }
    Err(file.fault("expected two ideals; put a semicolon between them"))
}
