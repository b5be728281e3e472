//! Lists of polynomials: with separators or one a line, bare or as other systems print them.

use std::ops::Range;

use super::Piece;
use crate::failure::Outcome;

/// The parts between the separators that stand outside all brackets.
pub(crate) fn split_outside_brackets(text: &str, separators: &[u8]) -> Vec<Range<usize>> {
    let (mut parts, mut start, mut depth, bytes) = (Vec::new(), 0, 0i64, text.as_bytes());
    for (i, byte) in bytes.iter().enumerate() {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth -= 1,
            // LaTeX writes small spaces as `\,` and `\;`.
            _ if depth == 0 && separators.contains(byte) && bytes[..i].last() != Some(&b'\\') => {
                parts.push(std::mem::replace(&mut start, i + 1)..i)
            }
            _ => {}
        }
    }
    parts.push(start..text.len());
    parts
}

pub(super) fn split(piece: &Piece, separators: &[u8]) -> Vec<Piece> {
    split_outside_brackets(piece.text(), separators)
        .into_iter()
        .map(|range| piece.part(range))
        .collect()
}

/// What the bracket that opens a piece holds, and what follows its partner.
pub(super) fn bracketed(piece: &Piece) -> Option<(Piece, Piece)> {
    let (text, mut depth) = (piece.text(), 0);
    let closes = |byte: &u8| {
        depth += i32::from(b"([{<".contains(byte)) - i32::from(b")]}>".contains(byte));
        depth == 0
    };
    let end = text.as_bytes().iter().position(closes).filter(|&end| end > 0)?;
    let pair = [text.as_bytes()[0], text.as_bytes()[end]];
    [b"()", b"[]", b"{}", b"<>"]
        .contains(&&pair)
        .then(|| (piece.part(1..end), piece.part(end + 1..text.len())))
}

/// The piece without one of these words at its start.
pub(super) fn after_word(piece: &Piece, words: &[&str]) -> Option<Piece> {
    let text = piece.text();
    let end = text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
    words.contains(&&text[..end]).then(|| piece.part(end..text.len()))
}

/// The piece without a declaration such as `ideal i =` or `F :=`, and without a final `;` or `:`.
fn undeclared(piece: &Piece) -> Piece {
    let piece = piece.part(
        0..piece.text().trim_end_matches(|c: char| c.is_whitespace() || c == ';' || c == ':').len(),
    );
    let declared = after_word(&piece, &["ideal", "poly", "list"]);
    let named = declared.as_ref().unwrap_or(&piece);
    let rest =
        named.text().trim_start_matches(|c: char| c.is_alphanumeric() || c == '_').trim_start();
    let value = |sign: &str| {
        rest.strip_prefix(sign)
            .filter(|_| rest.len() < named.text().len())
            .map(|value| named.part(named.text().len() - value.len()..named.text().len()))
    };
    let is_list = |value: &Piece| {
        value.text().starts_with('[') || after_word(value, &["ideal", "Ideal"]).is_some()
    };
    value(":=")
        .or_else(|| value("=").filter(|value| declared.is_some() || is_list(value)))
        .unwrap_or(piece)
}

/// What a wrapper such as `[..]`, `Ideal (..) of ..` or `Poly(.., x)` holds.
fn unwrapped(piece: &Piece) -> Option<Piece> {
    if let Some((inside, _)) = after_word(piece, &["Poly", "GroebnerBasis"])
        .and_then(|call| bracketed(&call))
        .filter(|(_, rest)| rest.text().is_empty())
    {
        return split(&inside, b",").into_iter().next();
    } else if let Some((inside, rest)) =
        after_word(piece, &["ideal", "Ideal", "PolynomialIdeal"]).and_then(|call| bracketed(&call))
    {
        return (rest.text().is_empty() || rest.text().starts_with("of ")).then_some(inside);
    }
    let (inside, rest) = bracketed(piece)?;
    let is_list =
        !piece.text().starts_with('(') || split_outside_brackets(inside.text(), b",").len() > 1;
    (rest.text().is_empty() && is_list).then_some(inside)
}

/// The polynomials of a list, of which the command takes at most `most`.
pub(super) fn members(piece: &Piece, most: usize) -> Outcome<Vec<Piece>> {
    /// Deeper brackets belong to the polynomial.
    const WRAPPERS: usize = 3;
    let whole = std::iter::successors(Some(undeclared(piece)), unwrapped)
        .take(WRAPPERS)
        .last()
        .expect("there is a first");
    let mut parts = split(&whole, b",;");
    if parts.len() == 1 {
        parts = lines(&whole, most)?;
    } else if split_outside_brackets(whole.text(), b";").len() > 1 {
        let is_decimal = |pair: &[Piece]| {
            pair[0].through(&pair[1]).text()[pair[0].text().len()..]
                .strip_prefix(',')
                .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
                && pair[0].text().ends_with(|c: char| c.is_ascii_digit())
        };
        if let Some(pair) = parts.windows(2).find(|pair| is_decimal(pair)) {
            return Err(pair[1].fault(
                "the comma before this may be a decimal one; write a point, or a space after it",
            ));
        }
    }
    while parts.pop_if(|part| part.text().is_empty()).is_some() {}
    let member = |part: Piece| {
        // Singular numbers the members as `_[1]=`.
        let numbered = part
            .text()
            .strip_prefix("_[")
            .and_then(|rest| rest.split_once("]="))
            .map(|(_, value)| part.part(part.text().len() - value.len()..part.text().len()));
        let part = undeclared(&numbered.unwrap_or(part));
        let part = after_word(&part, &["Poly"]).and_then(|_| unwrapped(&part)).unwrap_or(part);
        if part.text().is_empty() {
            Err(part.fault("expected a polynomial between the separators"))
        } else {
            Ok(part)
        }
    };
    parts.into_iter().map(member).collect()
}

/// One polynomial a line, unless a line plainly continues the last.
fn lines(piece: &Piece, most: usize) -> Outcome<Vec<Piece>> {
    let indent = |line: &Piece| {
        line.range.start - line.source.1[..line.range.start].trim_end_matches([' ', '\t']).len()
    };
    let (mut parts, mut depth) = (Vec::<Piece>::new(), 0);
    for line in piece.lines() {
        let text = line.text();
        let continues = parts.last().is_some_and(|last| {
            depth > 0
                || last.text().ends_with(['+', '-', '−', '*', '/', '^', '=', '\\', '·', '×'])
                || text.starts_with(['+', '*', '/', '^', '=', '·', '×'])
                || text.starts_with(['-', '−']) && (most == 1 || indent(&line) > indent(last))
        });
        if !continues && !parts.is_empty() && (text.starts_with("- ") || text.starts_with("− ")) {
            return Err(line.fault("does this line continue the last? Indent it if so, or else separate the polynomials by commas"));
        }
        depth += text.matches(['(', '[', '{']).count() as i64
            - text.matches([')', ']', '}']).count() as i64;
        let whole = parts.pop_if(|_| continues).map_or(line.clone(), |last| last.through(&line));
        parts.push(whole);
    }
    Ok(parts)
}

/// Two ideals in one file: divided by a semicolon, each in brackets, or on a line each.
pub(super) fn two_lists(file: &Piece) -> Outcome<Vec<Piece>> {
    let attempts = [split(file, b";"), split(file, b","), split(file, b"\n")];
    let found = attempts
        .into_iter()
        .map(|parts| Vec::from_iter(parts.into_iter().filter(|part| !part.text().is_empty())))
        .enumerate();
    let fits = |(attempt, parts): &(usize, Vec<Piece>)| {
        parts.len() == 2
            && (*attempt != 1
                || parts.iter().all(|part| part.lines().len() == 1 || unwrapped(part).is_some()))
    };
    found
        .into_iter()
        .find(fits)
        .map(|(_, parts)| parts)
        .ok_or_else(|| file.fault("expected two ideals; put a semicolon between them"))
}
