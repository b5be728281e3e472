//! Matrices as lines of cells: between spaces, or as CSV, perhaps under a title and a header.

use alg::prelude::*;

use crate::error::Result;
use crate::piece::Piece;

pub(crate) type Rows = Vec<Vec<Piece>>;

/// The entries of one row: between commas, or else between spaces.
pub(super) fn entries(row: &Piece) -> Vec<Piece> {
    let mut parts = row.split(b",");
    if parts.len() == 1 && !row.text().contains(" + ") && !row.text().contains(" - ") {
        return row.fields(b" \t");
    }
    parts.pop_if(|part| part.is_empty());
    parts
}

/// Each line that has a cell, with its cells.
pub(super) fn read(piece: &Piece) -> Result<(Vec<Piece>, Rows)> {
    let mut lines = piece.lines();
    lines.retain(|line| {
        !line.text().starts_with("sep=") && !line.text().chars().all(|c| ",;\t \"".contains(c))
    });
    let last = lines.last().map_or("", Piece::text).trim_end_matches([';', ',']);
    let delimiter = b";\t,|".iter().find(|&&delimiter| last.contains(char::from(delimiter)));
    let rows = match delimiter {
        Some(&delimiter) => {
            lines.iter().map(|line| cells(line, delimiter)).collect::<Result<_>>()?
        }
        None => lines.iter().map(|line| entries(&unquoted(line))).collect(),
    };
    Ok((lines, rows))
}

/// How many rows of words stand above a table that holds only numbers.
pub(super) fn headings(rows: &Rows) -> usize {
    let width = rows.last().map_or(0, Vec::len);
    let is_number = |cell: &Piece| QQ.parse(cell.text()).is_ok();
    let is_heading = |row: &&Vec<Piece>| {
        row.iter().any(|cell| cell.text().starts_with(char::is_alphabetic))
            && (row.len() != width || !row.iter().any(is_number))
    };
    let count = rows.iter().take_while(is_heading).count();
    let body = &rows[count..];
    if count > 0 && !body.is_empty() && body.iter().flatten().all(is_number) { count } else { 0 }
}

/// A line without quotes around it or separators after it.
fn unquoted(line: &Piece) -> Piece {
    let text = line.text().trim_end_matches([';', ',']);
    if text.len() > 1 && text.starts_with('"') && text.ends_with('"') {
        line.part(1..text.len() - 1)
    } else {
        line.head(text)
    }
}

fn cells(line: &Piece, delimiter: u8) -> Result<Vec<Piece>> {
    let mut cells = if line.text().contains('"') {
        quoted_cells(line, delimiter)?
    } else {
        line.split(&[delimiter])
    };
    while cells.last().is_some_and(Piece::is_empty) {
        cells.pop();
    }
    Ok(cells)
}

fn quoted_cells(line: &Piece, delimiter: u8) -> Result<Vec<Piece>> {
    let text = line.text();
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    let mut record = csv::StringRecord::new();
    reader.read_record(&mut record).map_err(|error| line.fault(&error.to_string()))?;
    // The reader copies the cells, so their places are looked up again.
    let mut cells = Vec::new();
    let mut end = 0;
    for cell in &record {
        match text[end..].find(cell) {
            Some(offset) => {
                end += offset + cell.len();
                cells.push(unquoted(&line.part(end - cell.len()..end)));
            }
            None => cells.push(line.clone()),
        }
    }
    Ok(cells)
}
