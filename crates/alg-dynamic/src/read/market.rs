//! The Matrix Market format.

use super::table::{Rows, entries};
use crate::error::{Error, Result};
use crate::piece::Piece;

pub(super) const BANNER: &str = "%%MatrixMarket";
/// An entry that is still text takes as much room as so many terms.
const ENTRY_TERMS: usize = 8;

/// What each line holds.
#[derive(Clone, Copy, PartialEq)]
enum Layout {
    /// A value; the lines go down the columns.
    Array,
    /// A row, a column and a value.
    Coordinates,
    /// A row and a column, where a 1 stands.
    Pattern,
}

/// How the entries above the diagonal follow from those below.
#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
}

fn banner(line: &Piece) -> Option<(Layout, Symmetry)> {
    let text = line.text().to_lowercase();
    let words: Vec<_> = text.split_whitespace().collect();
    let [_, "matrix", layout, field, symmetry] = words[..] else { return None };
    let layout = match (layout, field) {
        ("array", "integer" | "real") => Layout::Array,
        ("coordinate", "integer" | "real") => Layout::Coordinates,
        ("coordinate", "pattern") => Layout::Pattern,
        _ => return None,
    };
    let symmetry = match symmetry {
        "general" => Symmetry::General,
        "symmetric" => Symmetry::Symmetric,
        "skew-symmetric" => Symmetry::Skew,
        _ => return None,
    };
    Some((layout, symmetry))
}

fn count(cell: &Piece) -> Result<usize> {
    cell.text().parse().map_err(|_| cell.fault("expected a count"))
}

/// The line of the sizes.
struct Sizes {
    height: usize,
    width: usize,
    /// The number of lines, unless they fill the matrix.
    announced: Option<usize>,
}

impl Sizes {
    fn read(line: &Piece, layout: Layout, most_terms: u64) -> Result<Self> {
        let counts = entries(line).iter().map(count).collect::<Result<Vec<_>>>()?;
        let expected = if layout == Layout::Array { 2 } else { 3 };
        if counts.len() != expected {
            return Err(line.fault(
                "expected the numbers of rows and columns, and for coordinates that of the entries",
            ));
        }
        let height = counts[0];
        let width = counts[1];
        if height.max(1).saturating_mul(width.max(1)).saturating_mul(ENTRY_TERMS) as u64
            > most_terms
        {
            let message = format!("a {height} by {width} matrix is too large (see --max-terms)");
            return Err(Error::limit(message));
        }
        Ok(Sizes { height, width, announced: counts.get(2).copied() })
    }

    /// The places that an array lists, in its order.
    fn places(&self, symmetry: Symmetry) -> impl Iterator<Item = (usize, usize)> {
        let first_row = move |j: usize| match symmetry {
            Symmetry::General => 0,
            Symmetry::Symmetric => j,
            Symmetry::Skew => j + 1,
        };
        (0..self.width).flat_map(move |j| (first_row(j)..self.height).map(move |i| (i, j)))
    }
}

pub(super) fn read(piece: &Piece, most_terms: u64) -> Result<Rows> {
    let lines = piece.lines();
    let Some((layout, symmetry)) = banner(&lines[0]) else {
        return Err(lines[0].fault(
            "expected `matrix`, `coordinate` or `array`, `integer`, `real` or `pattern`, and a symmetry",
        ));
    };
    let [_, size_line, body @ ..] = &lines[..] else {
        return Err(lines[0].fault("the sizes are missing"));
    };
    let sizes = Sizes::read(size_line, layout, most_terms)?;
    if symmetry != Symmetry::General && sizes.height != sizes.width {
        return Err(size_line.fault("a symmetric matrix must be square"));
    }
    if body.len() != sizes.announced.unwrap_or_else(|| sizes.places(symmetry).count()) {
        let message =
            format!("the file has {} entries, which does not match these sizes", body.len());
        return Err(size_line.fault(&message));
    }
    let mut places = sizes.places(symmetry);
    let mut rows = vec![vec![None; sizes.width]; sizes.height];
    for line in body {
        let ((i, j), value) = match (&entries(line)[..], layout) {
            ([value], Layout::Array) => (places.next().expect("they were counted"), value.clone()),
            ([i, j, value], Layout::Coordinates) => (place(i, j)?, value.clone()),
            ([i, j], Layout::Pattern) => (place(i, j)?, Piece::new("a pattern", "1")),
            _ => return Err(line.fault("this line has the wrong number of fields")),
        };
        if i >= sizes.height || j >= sizes.width || rows[i][j].is_some() {
            return Err(line.fault("this place is outside the matrix, or given twice"));
        }
        set(&mut rows, (i, j), value, symmetry);
    }
    let zero = Piece::new("a missing entry", "0");
    let filled = |row: Vec<Option<Piece>>| {
        row.into_iter().map(|entry| entry.unwrap_or_else(|| zero.clone())).collect()
    };
    Ok(rows.into_iter().map(filled).collect())
}

/// Counted from 0; a written 0 lands outside every matrix.
fn place(row: &Piece, column: &Piece) -> Result<(usize, usize)> {
    Ok((count(row)?.wrapping_sub(1), count(column)?.wrapping_sub(1)))
}

fn set(
    rows: &mut [Vec<Option<Piece>>],
    (i, j): (usize, usize),
    mut value: Piece,
    symmetry: Symmetry,
) {
    let rewritten = |text: String| Piece::new(format!("entry ({}, {})", i + 1, j + 1), text);
    // Here a number such as 1e5 can be nothing else.
    if let Some((digits, power)) = value.text().split_once(['e', 'E'])
        && !digits.contains('.')
    {
        value = rewritten(format!("{digits}.0e{power}"));
    }
    match symmetry {
        Symmetry::General => {}
        Symmetry::Symmetric => rows[j][i] = Some(value.clone()),
        Symmetry::Skew => rows[j][i] = Some(rewritten(format!("-({})", value.text()))),
    }
    rows[i][j] = Some(value);
}
