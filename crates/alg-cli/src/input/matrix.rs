//! Matrices: in brackets, as rows, as CSV, or in the Matrix Market format.

use alg::prelude::*;

use super::Piece;
use super::list::{after_word, bracketed, split};
use crate::failure::{Failure, Outcome};

type Rows = Vec<Vec<Piece>>;

const BANNER: &str = "%%MatrixMarket";

/// Without a word such as `Matrix(..)` around it.
fn bare(piece: &Piece) -> Piece {
    let piece = piece.part(0..piece.text().trim_end().trim_end_matches(';').len());
    let call =
        after_word(&piece, &["Matrix", "matrix", "array", "Mat"]).and_then(|call| bracketed(&call));
    call.filter(|(_, rest)| rest.text().is_empty()).map_or(piece, |(inside, _)| inside)
}

/// What one pair of square brackets or braces around the whole piece holds.
fn inside(piece: &Piece) -> Option<Piece> {
    bracketed(piece)
        .filter(|(_, rest)| rest.text().is_empty() && piece.text().starts_with(['[', '{']))
        .map(|(inside, _)| inside)
}

/// Whether it cannot be a list of polynomials.
pub(super) fn is_recognisable(piece: &Piece) -> bool {
    let piece = bare(piece);
    let is_numbers = |line: &Piece| {
        line.text().chars().all(|c| c.is_ascii_digit() || " \t,;-".contains(c))
            && line.text().contains([' ', '\t', ',', ';'])
    };
    piece.text().starts_with(BANNER)
        || inside(&piece).is_some_and(|rows| rows.text().starts_with(['[', '{']))
        || piece.lines().len() > 1 && piece.lines().iter().all(is_numbers)
}

/// A bracketed matrix and the vector after it, or else the whole file.
pub(super) fn with_right_side(file: &Piece) -> Vec<Piece> {
    match bracketed(&file.trimmed())
        .filter(|(rows, rest)| rows.text().starts_with(['[', '{']) && !rest.text().is_empty())
    {
        Some((_, rest)) => {
            let (whole, vector) =
                (file.trimmed(), rest.text().trim_start_matches([',', ';']).len());
            vec![
                whole.part(0..whole.text().len() - rest.text().len()),
                rest.part(rest.text().len() - vector..rest.text().len()),
            ]
        }
        None => vec![file.clone()],
    }
}

/// The entries of one row: between commas, or else between spaces.
fn entries(row: &Piece) -> Vec<Piece> {
    let mut parts = split(row, b",");
    if parts.len() == 1 && !row.text().contains(" + ") && !row.text().contains(" - ") {
        parts = split(row, b" \t");
        parts.retain(|part| !part.text().is_empty());
    }
    parts.pop_if(|part| part.text().is_empty());
    parts
}

/// A row or a column.
pub(super) fn vector(piece: &Piece) -> Outcome<Vec<Piece>> {
    let piece = bare(piece);
    let rows = rows(&piece, true, u64::MAX, &mut Vec::new())?;
    if rows.len() > 1 && rows[0].len() > 1 {
        Err(piece.fault("expected a vector, such as [1, 2]"))
    } else {
        Ok(rows.concat())
    }
}

/// `declared` tells that names are entries, and so make no header.
pub(super) fn rows(
    piece: &Piece,
    declared: bool,
    limit: u64,
    notes: &mut Vec<String>,
) -> Outcome<Rows> {
    let piece = bare(piece);
    if piece.text().starts_with(BANNER) {
        return matrix_market(&piece, limit);
    }
    let listed = |body: &Piece, separators: &[u8]| {
        Vec::from_iter(split(body, separators).into_iter().filter(|row| !row.text().is_empty()))
    };
    let rows = match inside(&piece) {
        Some(body) if body.text().is_empty() => return Ok(Vec::new()),
        Some(body) if !body.text().starts_with(['[', '{']) => {
            listed(&body, b";\n").iter().map(entries).collect()
        }
        body if piece.text().starts_with(['[', '{']) => {
            let row = |row: &Piece| {
                inside(row)
                    .map(|row| entries(&row))
                    .ok_or_else(|| row.fault("expected a row in matching brackets"))
            };
            listed(body.as_ref().unwrap_or(&piece), b",;\n")
                .iter()
                .map(row)
                .collect::<Outcome<_>>()?
        }
        _ => table(&piece, declared, notes)?,
    };
    let Some(first) = rows.first() else {
        return Err(piece.fault("expected a matrix, such as [[1, 2], [3, 4]]"));
    };
    match rows.iter().zip(1..).find(|(row, _)| row.len() != first.len()) {
        Some((row, k)) => Err(row.first().unwrap_or(&piece).fault(&format!(
            "row {k} has {} entries, but row 1 has {}",
            row.len(),
            first.len()
        ))),
        None => Ok(rows),
    }
}

/// Lines of cells, perhaps under a title and a header.
fn table(piece: &Piece, declared: bool, notes: &mut Vec<String>) -> Outcome<Rows> {
    let mut lines = piece.lines();
    lines.retain(|line| {
        !line.text().starts_with("sep=") && !line.text().chars().all(|c| ",;\t \"".contains(c))
    });
    let last = lines.last().map_or("", Piece::text).trim_end_matches([';', ',']);
    let delimiter = [b';', b'\t', b',', b'|']
        .into_iter()
        .find(|&delimiter| last.contains(char::from(delimiter)));
    let mut rows: Rows = lines
        .iter()
        .map(|line| {
            delimiter
                .map_or_else(|| Ok(entries(&unquoted(line))), |delimiter| cells(line, delimiter))
        })
        .collect::<Outcome<_>>()?;
    let is_number = |cell: &Piece| QQ.parse(cell.text()).is_ok();
    let is_text = |row: &Vec<Piece>| {
        row.iter().any(|cell| cell.text().starts_with(char::is_alphabetic))
            && (row.len() != rows[rows.len() - 1].len() || !row.iter().any(is_number))
    };
    let headings = rows.iter().take_while(|row| is_text(row)).count();
    if !declared
        && headings > 0
        && headings < rows.len()
        && rows[headings..].iter().flatten().all(is_number)
    {
        notes.extend(lines[..headings].iter().map(|line| {
            format!(
                "the line `{}` is read as a heading; if it holds entries, name them with --vars",
                line.text().escape_debug()
            )
        }));
        rows.drain(..headings);
    }
    Ok(rows)
}

/// A line without quotes around it or separators after it.
fn unquoted(line: &Piece) -> Piece {
    let text = line.text().trim_end_matches([';', ',']);
    let quoted = usize::from(text.len() > 1 && text.starts_with('"') && text.ends_with('"'));
    line.part(quoted..text.len() - quoted)
}

fn cells(line: &Piece, delimiter: u8) -> Outcome<Vec<Piece>> {
    let mut cells = if line.text().contains('"') {
        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .delimiter(delimiter)
            .from_reader(line.text().as_bytes());
        let record = reader
            .records()
            .next()
            .transpose()
            .map_err(|error| line.fault(&error.to_string()))?
            .unwrap_or_default();
        let mut from = 0;
        let place = |cell: &str| {
            let start = line.text()[from..].find(cell).map(|start| from + start);
            from = start.map_or(from, |start| start + cell.len());
            start.map_or(line.clone(), |start| unquoted(&line.part(start..from)))
        };
        record.iter().map(place).collect()
    } else {
        split(line, &[delimiter])
    };
    while cells.pop_if(|cell| cell.text().is_empty()).is_some() {}
    Ok(cells)
}

/// How the entries above the diagonal follow from those below.
#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
}

fn matrix_market(piece: &Piece, limit: u64) -> Outcome<Rows> {
    let lines = piece.lines();
    let banner = lines[0].text().to_lowercase();
    let (sparse, pattern, symmetry) = match banner.split_whitespace().collect::<Vec<_>>()[1..] {
        ["matrix", layout @ ("coordinate" | "array"), field @ ("integer" | "real" | "pattern"), symmetry @ ("general" | "symmetric" | "skew-symmetric")] => {
            let symmetry = [("symmetric", Symmetry::Symmetric), ("skew-symmetric", Symmetry::Skew)].into_iter().find(|known| known.0 == symmetry);
            (layout == "coordinate", field == "pattern", symmetry.map_or(Symmetry::General, |known| known.1))
        }
        _ => return Err(lines[0].fault("expected `matrix`, `coordinate` or `array`, `integer`, `real` or `pattern`, and a symmetry")),
    };
    let count =
        |cell: &Piece| cell.text().parse::<usize>().map_err(|_| cell.fault("expected a count"));
    let size_line = lines.get(1).ok_or_else(|| lines[0].fault("the sizes are missing"))?;
    let (height, width, announced) =
        match (&entries(size_line).iter().map(count).collect::<Outcome<Vec<_>>>()?[..], sparse) {
            (&[height, width, announced], true) => (height, width, Some(announced)),
            (&[height, width], false) => (height, width, None),
            _ => return Err(size_line.fault(
                "expected the numbers of rows and columns, and for coordinates that of the entries",
            )),
        };
    if height.max(1).saturating_mul(width.max(1)).saturating_mul(8) as u64 > limit {
        return Err(Failure::limit(format!(
            "a {height} by {width} matrix is too large (see --max-terms)"
        )));
    } else if symmetry != Symmetry::General && height != width {
        return Err(size_line.fault("a symmetric matrix must be square"));
    }
    let first_row = |j: usize| {
        if symmetry == Symmetry::General { 0 } else { j + usize::from(symmetry == Symmetry::Skew) }
    };
    let mut places = (0..width).flat_map(|j| (first_row(j)..height).map(move |i| (i, j)));
    if lines.len() - 2 != announced.unwrap_or_else(|| places.clone().count()) {
        return Err(size_line.fault(&format!(
            "the file has {} entries, which does not match these sizes",
            lines.len() - 2
        )));
    }
    let mut rows = vec![vec![None; width]; height];
    for line in &lines[2..] {
        let ((i, j), value) = match (&entries(line)[..], sparse, pattern) {
            ([value], false, false) => (places.next().expect("they were counted"), value.clone()),
            ([i, j, value], true, false) => {
                ((count(i)?.wrapping_sub(1), count(j)?.wrapping_sub(1)), value.clone())
            }
            ([i, j], true, true) => (
                (count(i)?.wrapping_sub(1), count(j)?.wrapping_sub(1)),
                Piece::new("a pattern", "1"),
            ),
            _ => return Err(line.fault("this line has the wrong number of fields")),
        };
        if i >= height || j >= width || rows[i][j].is_some() {
            return Err(line.fault("this place is outside the matrix, or given twice"));
        }
        // Here a number such as 1e5 can be nothing else.
        let value = match value.text().split_once(['e', 'E']) {
            Some((digits, power)) if !digits.contains('.') => {
                Piece::new(format!("entry ({}, {})", i + 1, j + 1), format!("{digits}.0e{power}"))
            }
            _ => value,
        };
        if symmetry != Symmetry::General {
            rows[j][i] = Some(if symmetry == Symmetry::Skew {
                Piece::new(format!("entry ({}, {})", i + 1, j + 1), format!("-({})", value.text()))
            } else {
                value.clone()
            });
        }
        rows[i][j] = Some(value);
    }
    let zero = Piece::new("a missing entry", "0");
    Ok(rows
        .into_iter()
        .map(|row| row.into_iter().map(|entry| entry.unwrap_or_else(|| zero.clone())).collect())
        .collect())
}
