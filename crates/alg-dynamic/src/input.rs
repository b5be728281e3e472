//! From the values that a call is given to its single expressions, in groups.

use std::sync::Arc;

use crate::error::Result;
use crate::item::{Item, Math};
use crate::piece::Piece;
use crate::read::file::{self, Header};
use crate::read::list;
use crate::read::matrix::{self, Names};
use crate::settings::{Setting, Settings};
use crate::signature::{Operands, Signature};
use crate::value::Value;

/// One expression.
#[derive(Clone)]
pub(crate) enum Entry {
    Text(Piece),
    /// A part of an earlier answer, and the number of the operand that holds it.
    Typed(Arc<dyn Math>, usize),
}

/// The operands of a call.
#[derive(Default)]
pub(crate) struct Input {
    /// The polynomials; the rows of a matrix, and after them a right side; or two ideals.
    pub(crate) groups: Vec<Vec<Entry>>,
    pub(crate) is_matrix: bool,
    pub(crate) header: Option<Header>,
    /// Choices that were made in reading.
    pub(crate) notes: Vec<String>,
}

/// An operand, or a part of a file that stands for one.
enum Source<'a> {
    Given(&'a Item, usize),
    File(Piece),
}

pub(crate) fn origin(number: usize) -> String {
    format!("operand {number}")
}

fn texts(pieces: Vec<Piece>) -> Vec<Entry> {
    pieces.into_iter().map(Entry::Text).collect()
}

fn typed(items: &[Item], number: usize) -> Option<Vec<Entry>> {
    let entry = |item: &Item| match item {
        Item::Math(math) if math.typed().is_some() => Some(Entry::Typed(math.clone(), number)),
        _ => None,
    };
    items.iter().map(entry).collect()
}

impl Source<'_> {
    fn piece(&self) -> Piece {
        match self {
            Source::Given(item, number) => Piece::new(origin(*number), item.to_string()),
            Source::File(piece) => piece.clone(),
        }
    }

    /// The entries, if it is a typed value or a list of such.
    fn typed_list(&self) -> Option<Vec<Entry>> {
        match *self {
            Source::Given(Item::List(members), number) => typed(members, number),
            Source::Given(item, number) => typed(std::slice::from_ref(item), number),
            Source::File(_) => None,
        }
    }

    /// The rows, if it is a rectangle of typed values.
    fn typed_rows(&self) -> Option<Vec<Vec<Entry>>> {
        let Source::Given(item, number) = *self else { return None };
        let width = item.members().first()?.members().len();
        let row =
            |row: &Item| typed(row.members(), number).filter(|row| width > 0 && row.len() == width);
        item.members().iter().map(row).collect()
    }

    fn is_matrix(&self) -> bool {
        self.typed_list().is_none() && matrix::is_recognisable(&self.piece())
    }
}

struct Reader<'a> {
    signature: &'a Signature,
    settings: &'a Settings,
    most_terms: u64,
    input: Input,
}

pub(crate) fn read(
    signature: &Signature,
    operands: &[Value],
    settings: &Settings,
    most_terms: u64,
) -> Result<Input> {
    let mut sources = Vec::new();
    for (value, number) in operands.iter().zip(1..) {
        sources.push(value.file.clone().map_or(Source::Given(&value.item, number), Source::File));
    }
    let mut reader = Reader { signature, settings, most_terms, input: Input::default() };
    match signature.operands {
        Operands::PolynomialsOrMatrix(..) if sources.first().is_some_and(Source::is_matrix) => {
            reader.matrix(&sources)?;
        }
        Operands::Polynomials(least, most) | Operands::PolynomialsOrMatrix(least, most) => {
            reader.polynomials(&sources, least, most)?;
        }
        Operands::Matrix => reader.matrix(&sources)?,
        Operands::System => reader.system(sources)?,
        Operands::Ideals => reader.ideals(sources)?,
    }
    Ok(reader.input)
}

impl Reader<'_> {
    /// The text after a header in msolve's format, of which the first one counts.
    fn body(&mut self, piece: &Piece) -> Result<Piece> {
        let (header, body) = file::split_header(piece)?;
        self.input.header = self.input.header.take().or(header);
        Ok(body)
    }

    fn polynomials(&mut self, sources: &[Source], least: usize, most: usize) -> Result<()> {
        let mut group = Vec::new();
        for source in sources {
            if let Some(entries) = source.typed_list() {
                group.extend(entries);
                continue;
            }
            let piece = source.piece();
            let is_file = matches!(source, Source::File(_));
            let body = if is_file { self.body(&piece)? } else { piece.clone() };
            let members = list::members(&body, most)?;
            if members.is_empty() && is_file {
                return Err(piece.fault("the file holds no polynomial"));
            } else if members.is_empty() && piece.trimmed().is_empty() {
                return Err(piece.fault("the operand is empty"));
            }
            group.extend(texts(members));
        }
        if !(least..=most).contains(&group.len()) {
            return Err(self.signature.misuse(group.len()));
        }
        self.input.groups.push(group);
        Ok(())
    }

    fn ideals(&mut self, mut sources: Vec<Source>) -> Result<()> {
        if let [Source::File(file)] = &sources[..] {
            sources = list::two_lists(file)?.into_iter().map(Source::File).collect();
        }
        if sources.len() != 2 {
            return Err(self.signature.misuse(sources.len()));
        }
        for source in &sources {
            let group = match source.typed_list() {
                Some(entries) => entries,
                None => texts(list::members(&self.body(&source.piece())?, usize::MAX)?),
            };
            self.input.groups.push(group);
        }
        Ok(())
    }

    fn matrix(&mut self, sources: &[Source]) -> Result<()> {
        let [source] = sources else { return Err(self.signature.misuse(sources.len())) };
        self.input.is_matrix = true;
        if let Some(rows) = source.typed_rows() {
            self.input.groups = rows;
            return Ok(());
        }
        let declaring = [Setting::Vars, Setting::Params, Setting::Extend];
        let is_declared = declaring.iter().any(|&setting| self.settings.has(setting));
        let names = if is_declared { Names::Entries } else { Names::Headings };
        let rows = matrix::rows(&source.piece(), names, self.most_terms, &mut self.input.notes)?;
        self.input.groups = rows.into_iter().map(texts).collect();
        Ok(())
    }

    fn system(&mut self, mut sources: Vec<Source>) -> Result<()> {
        if let [Source::File(file)] = &sources[..] {
            sources = matrix::with_right_side(file).into_iter().map(Source::File).collect();
        }
        // A file holds the matrix, wherever it is named.
        if let [Source::Given(..), Source::File(_)] = &sources[..] {
            sources.swap(0, 1);
        }
        let right_side = match &sources[..] {
            [Source::File(_)] => {
                self.matrix(&sources)?;
                self.input.notes.push("the last column is read as the right side".to_owned());
                self.input.groups.iter_mut().filter_map(Vec::pop).collect()
            }
            [_, vector] => {
                self.matrix(&sources[..1])?;
                match vector.typed_list() {
                    Some(entries) => entries,
                    None => texts(matrix::vector(&vector.piece(), self.most_terms)?),
                }
            }
            _ => return Err(self.signature.misuse(sources.len())),
        };
        self.input.groups.push(right_side);
        Ok(())
    }
}
