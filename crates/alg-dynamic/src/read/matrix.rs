//! Matrices and vectors, in whichever form they are written.

use super::market::{self, BANNER};
use super::table::{self, Rows, entries};
use crate::error::Result;
use crate::piece::Piece;

/// What names in the first lines of a table of numbers are.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Names {
    Headings,
    Entries,
}

fn opens_rows(piece: &Piece) -> bool {
    piece.text().starts_with(['[', '{'])
}

/// Without a word such as `Matrix(..)` around it.
fn bare(piece: &Piece) -> Piece {
    let piece = piece.head(piece.text().trim_end().trim_end_matches(';'));
    let call = piece.after_word(&["Matrix", "matrix", "array", "Mat"]);
    call.and_then(|call| call.enclosed()).unwrap_or(piece)
}

/// What one pair of square brackets or braces around the whole piece holds.
fn inside(piece: &Piece) -> Option<Piece> {
    piece.enclosed().filter(|_| opens_rows(piece))
}

/// Whether it cannot be a list of polynomials.
pub(crate) fn is_recognisable(piece: &Piece) -> bool {
    let piece = bare(piece);
    let is_numbers = |line: &Piece| {
        line.text().chars().all(|c| c.is_ascii_digit() || " \t,;-".contains(c))
            && line.text().contains([' ', '\t', ',', ';'])
    };
    let lines = piece.lines();
    piece.text().starts_with(BANNER)
        || inside(&piece).is_some_and(|rows| opens_rows(&rows))
        || lines.len() > 1 && lines.iter().all(is_numbers)
}

/// A bracketed matrix and the vector after it, or else the whole file.
pub(crate) fn with_right_side(file: &Piece) -> Vec<Piece> {
    let whole = file.trimmed();
    match whole.bracketed() {
        Some((rows, rest)) if opens_rows(&rows) && !rest.is_empty() => {
            let vector = rest.tail(rest.text().trim_start_matches([',', ';']));
            vec![whole.part(0..whole.len() - rest.len()), vector]
        }
        _ => vec![file.clone()],
    }
}

/// A row or a column.
pub(crate) fn vector(piece: &Piece, most_terms: u64) -> Result<Vec<Piece>> {
    let piece = bare(piece);
    let rows = rows(&piece, Names::Entries, most_terms, &mut Vec::new())?;
    if rows.len() > 1 && rows[0].len() > 1 {
        return Err(piece.fault("expected a vector, such as [1, 2]"));
    }
    Ok(rows.concat())
}

pub(crate) fn rows(
    piece: &Piece,
    names: Names,
    most_terms: u64,
    notes: &mut Vec<String>,
) -> Result<Rows> {
    let piece = bare(piece);
    if piece.text().starts_with(BANNER) {
        return market::read(&piece, most_terms);
    }
    let rows = match inside(&piece) {
        Some(body) if body.is_empty() => return Ok(Vec::new()),
        Some(body) if opens_rows(&body) => bracketed_rows(&body)?,
        Some(body) => body.fields(b";\n").iter().map(entries).collect(),
        None if opens_rows(&piece) => bracketed_rows(&piece)?,
        None => table_rows(&piece, names, notes)?,
    };
    let Some(first) = rows.first() else {
        return Err(piece.fault("expected a matrix, such as [[1, 2], [3, 4]]"));
    };
    if let Some((row, k)) = rows.iter().zip(1..).find(|(row, _)| row.len() != first.len()) {
        let message = format!("row {k} has {} entries, but row 1 has {}", row.len(), first.len());
        return Err(row.first().unwrap_or(&piece).fault(&message));
    }
    Ok(rows)
}

fn bracketed_rows(body: &Piece) -> Result<Rows> {
    let row = |row: &Piece| match inside(row) {
        Some(row) => Ok(entries(&row)),
        None => Err(row.fault("expected a row in matching brackets")),
    };
    body.fields(b",;\n").iter().map(row).collect()
}

fn table_rows(piece: &Piece, names: Names, notes: &mut Vec<String>) -> Result<Rows> {
    let (lines, mut rows) = table::read(piece)?;
    if names == Names::Headings {
        let headings = table::headings(&rows);
        for line in &lines[..headings] {
            notes.push(format!(
                "the line `{}` is read as a heading; if it holds entries, name them with --vars",
                line.text().escape_debug()
            ));
        }
        rows.drain(..headings);
    }
    Ok(rows)
}
