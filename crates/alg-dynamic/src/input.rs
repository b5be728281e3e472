//! From the values that a call is given to its single expressions, in the shape that it takes.

use std::sync::Arc;

use alg::prelude::*;

use crate::error::{Error, ErrorKind, Result};
use crate::item::{IntegerRows, Item, Math};
use crate::piece::Piece;
use crate::read::cells::{Cell, Cells};
use crate::read::declarations::Declarations;
use crate::read::dialects::Reader;
use crate::read::matrix::Rows;
use crate::read::pairs::{self, Bond, Group};
use crate::read::polynomials::{Context, Member};
use crate::read::preamble::Constants;
use crate::signature::{Operands, Signature, Subject};
use crate::value::Value;

/// One expression.
#[derive(Clone)]
pub(crate) enum Entry {
    Text(Member),
    Number(Rational, Piece),
    /// A part of an earlier answer, and the number of the operand that holds it.
    Typed(Arc<dyn Math>, usize),
}

/// The polynomials; the rows of a matrix, and after them a right side; or two ideals.
pub(crate) type Groups = Vec<Cells<Entry>>;

pub(crate) enum Shape {
    Polynomials(Groups),
    Matrix(Groups),
    /// Each is the operand of a call of its own.
    Table(Vec<Entry>),
}

/// The operands of a call.
pub(crate) struct Input {
    pub(crate) shape: Shape,
    pub(crate) declared: Declarations,
    /// Choices that were made in reading.
    pub(crate) notes: Vec<String>,
}

struct Source<'a> {
    value: &'a Value,
    number: usize,
}

pub(crate) fn origin(number: usize) -> String {
    format!("operand {number}")
}

impl Entry {
    /// Gives its place to a fault of its own that has none.
    pub(crate) fn locate(&self, error: Error) -> Error {
        match self {
            Entry::Text(member)
                if error.kind() == ErrorKind::Input && error.excerpt().is_none() =>
            {
                member.text.fault(&error.to_string())
            }
            _ => error,
        }
    }
}

impl From<Cell> for Entry {
    fn from(cell: Cell) -> Self {
        match cell {
            Cell::Number(value, place) => Entry::Number(value, place),
            Cell::Text(text) => Entry::Text(Member { text, label: None }),
        }
    }
}

fn entries(cells: Vec<Cell>) -> Vec<Entry> {
    cells.into_iter().map(Entry::from).collect()
}

fn groups(rows: Rows) -> Groups {
    let group = |cells| match cells {
        Cells::Integers(integers) => Cells::Integers(integers),
        Cells::Others(cells) => Cells::Others(entries(cells)),
        Cells::Sparse(len, columns, cells) => Cells::Sparse(len, columns, entries(cells)),
    };
    rows.into_iter().map(|row| group(row.cells)).collect()
}

impl Source<'_> {
    fn is_file(&self) -> bool {
        self.value.file.is_some()
    }

    fn piece(&self) -> Piece {
        let written = || Piece::new(origin(self.number), self.value.item.to_string());
        self.value.file.clone().unwrap_or_else(written)
    }

    fn typed(&self, items: &[Item]) -> Option<Vec<Entry>> {
        let entry = |item: &Item| match item {
            Item::Math(math) if math.typed().is_some() => {
                Some(Entry::Typed(math.clone(), self.number))
            }
            _ => None,
        };
        items.iter().map(entry).collect()
    }

    /// The entries, if it is a typed value or a list of such.
    fn typed_list(&self) -> Option<Vec<Entry>> {
        match &self.value.item {
            Item::List(members) => self.typed(members),
            item => self.typed(std::slice::from_ref(item)),
        }
    }

    /// The rows, if it is a rectangle of typed values.
    fn typed_rows(&self) -> Option<Groups> {
        if let Some(IntegerRows(rows)) = self.value.item.downcast() {
            return Some(rows.iter().cloned().map(Cells::Integers).collect());
        }
        let rows = self.value.item.members();
        let width = rows.first()?.members().len();
        let row =
            |row: &Item| self.typed(row.members()).filter(|row| width > 0 && row.len() == width);
        rows.iter().map(|entries| row(entries).map(Cells::Others)).collect()
    }
}

struct Matcher<'a> {
    signature: &'a Signature,
    sources: Vec<Source<'a>>,
    reader: Reader,
}

/// `known` are the names that the settings declare.
pub(crate) fn read(signature: &Signature, operands: &[Value], known: Vec<String>) -> Result<Input> {
    let sources =
        operands.iter().zip(1..).map(|(value, number)| Source { value, number }).collect();
    let mut matcher = Matcher { signature, sources, reader: Reader { known, ..Reader::default() } };
    let shape = match signature.operands {
        Operands::PolynomialsOrMatrix(..) if matcher.starts_with_matrix()? => {
            matcher.only_matrix()?
        }
        Operands::Polynomials(least, most) | Operands::PolynomialsOrMatrix(least, most) => {
            matcher.polynomials(least, most)?
        }
        Operands::FirstAndOthers(least) => matcher.polynomials(least, usize::MAX)?,
        Operands::Pairs => matcher.pairs()?,
        Operands::Matrix => matcher.only_matrix()?,
        Operands::System => matcher.system()?,
        Operands::Ideals => matcher.ideals()?,
    };
    let Reader { declared, notes, .. } = matcher.reader;
    Ok(Input { shape, declared, notes })
}

impl Matcher<'_> {
    fn misuse(&self) -> Error {
        self.signature.misuse(self.sources.len())
    }

    fn context(&self, source: usize, most: usize) -> Context {
        Context {
            is_alone: self.sources.len() == 1,
            is_typed: !self.sources[source].is_file(),
            most,
            are_constants_trivial: self.signature.subject == Subject::Ideals,
        }
    }

    /// The text of a source, after what declares its ring.
    fn body(&mut self, source: usize) -> Result<Piece> {
        self.reader.body(&self.sources[source].piece())
    }

    fn body_of_list(&mut self, source: usize, most: usize) -> Result<Piece> {
        let takes_constants = most > 2 && self.signature.subject != Subject::Ideals;
        let body = self.body(source)?;
        self.reader.after_header(
            &body,
            if takes_constants { Constants::Likely } else { Constants::Unlikely },
        )
    }

    fn polynomials(&mut self, least: usize, most: usize) -> Result<Shape> {
        let mut all = Vec::new();
        for i in 0..self.sources.len() {
            if let Some(entries) = self.sources[i].typed_list() {
                all.extend(entries);
                continue;
            }
            let body = self.body_of_list(i, most)?;
            let found = self.reader.polynomials(&body, self.context(i, most))?;
            let is_first_of_several =
                i == 0 && self.sources.len() > 1 && found.is_list && found.members.len() > 1;
            if found.members.is_empty() && self.sources[i].is_file() && !found.is_list {
                return Err(body.fault("the file holds no polynomial"));
            } else if body.trimmed().is_empty() {
                return Err(body.fault("the operand is empty"));
            } else if is_first_of_several
                && matches!(self.signature.operands, Operands::FirstAndOthers(_))
            {
                return Err(body.fault("expected one polynomial before the others, not a list"));
            }
            all.extend(found.members.into_iter().map(Entry::Text));
            if found.is_table && self.sources.len() == 1 && least == 1 && all.len() > most {
                return Ok(Shape::Table(all));
            }
        }
        if !(least..=most).contains(&all.len()) {
            return Err(self.signature.misuse(all.len()));
        }
        Ok(Shape::Polynomials(vec![Cells::Others(all)]))
    }

    fn pairs(&mut self) -> Result<Shape> {
        let mut groups = Vec::new();
        for i in 0..self.sources.len() {
            if let Some(values) = self.sources[i].typed_list() {
                groups.push(Group { values, bond: Bond::List });
                continue;
            }
            let body = self.body(i)?;
            for Group { values, bond } in self.reader.groups(&body, self.context(i, usize::MAX))? {
                groups.push(Group { values: entries(values), bond });
            }
        }
        let values = pairs::paired(groups, self.signature.usage, &mut self.reader.notes)?;
        if values.is_empty() {
            return Err(self.signature.misuse(0));
        }
        Ok(Shape::Polynomials(vec![Cells::Others(values)]))
    }

    fn ideals(&mut self) -> Result<Shape> {
        let texts =
            |members: Vec<Member>| Cells::Others(members.into_iter().map(Entry::Text).collect());
        if matches!(&self.sources[..], [source] if source.is_file()) {
            let body = self.body_of_list(0, usize::MAX)?;
            let lists = self.reader.two_lists(&body, self.context(0, usize::MAX))?;
            return Ok(Shape::Polynomials(lists.map(texts).into()));
        } else if self.sources.len() != 2 {
            return Err(self.misuse());
        }
        let mut groups = Vec::new();
        for i in 0..2 {
            if let Some(entries) = self.sources[i].typed_list() {
                groups.push(Cells::Others(entries));
                continue;
            }
            let body = self.body_of_list(i, usize::MAX)?;
            groups
                .push(texts(self.reader.polynomials(&body, self.context(i, usize::MAX))?.members));
        }
        Ok(Shape::Polynomials(groups))
    }

    fn starts_with_matrix(&mut self) -> Result<bool> {
        match self.sources.first() {
            Some(source) if source.typed_list().is_none() => {
                let mut trial = Reader::default();
                let body = trial.body(&source.piece())?;
                trial.is_matrix(&body)
            }
            _ => Ok(false),
        }
    }

    fn only_matrix(&mut self) -> Result<Shape> {
        if self.sources.len() != 1 {
            return Err(self.misuse());
        }
        self.matrix(0).map(Shape::Matrix)
    }

    fn matrix(&mut self, source: usize) -> Result<Groups> {
        if let Some(rows) = self.sources[source].typed_rows() {
            return Ok(rows);
        }
        let body = self.body(source)?;
        self.reader.matrix(&body).map(groups)
    }

    fn system(&mut self) -> Result<Shape> {
        match &mut self.sources[..] {
            [source] if source.is_file() || source.piece().text().contains('|') => {
                return self.whole_system();
            }
            // A file holds the matrix, wherever it is named.
            [first, second] if !first.is_file() && second.is_file() => {
                std::mem::swap(first, second)
            }
            [_, _] => {}
            _ => return Err(self.misuse()),
        }
        let mut groups = self.matrix(0)?;
        let right_side = match self.sources[1].typed_list() {
            Some(entries) => entries,
            None => {
                let body = self.body(1)?;
                entries(self.reader.vector(&body)?)
            }
        };
        groups.push(Cells::Others(right_side));
        Ok(Shape::Matrix(groups))
    }

    /// A matrix and then a vector, or else a matrix whose last column is the right side.
    fn whole_system(&mut self) -> Result<Shape> {
        let body = self.body(0)?;
        let (rows, right_side) = match self.reader.with_right_side(&body)? {
            Some(system) => system,
            None => self.reader.augmented(&body)?,
        };
        let mut groups = groups(rows);
        groups.push(Cells::Others(entries(right_side)));
        Ok(Shape::Matrix(groups))
    }
}
