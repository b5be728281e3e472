//! From arguments and files to the texts of single expressions, each with its place.

mod file;
mod list;
mod matrix;

use std::ops::Range;
use std::rc::Rc;

pub(crate) use self::list::split_outside_brackets;
use crate::arguments::Job;
use crate::catalog::{Command, Operands};
use crate::failure::{Failure, Outcome};

/// Some bytes of an argument or a file.
#[derive(Clone, Debug)]
pub(crate) struct Piece {
    /// The name and the text of the whole.
    source: Rc<(String, String)>,
    range: Range<usize>,
}

impl Piece {
    pub(crate) fn new(origin: impl Into<String>, text: impl Into<String>) -> Self {
        let source = Rc::new((origin.into(), text.into()));
        Piece { range: 0..source.1.len(), source }
    }

    pub(crate) fn text(&self) -> &str {
        &self.source.1[self.range.clone()]
    }

    /// Some of its bytes, without white space at the ends.
    pub(crate) fn part(&self, range: Range<usize>) -> Piece {
        let (text, is_blank) =
            (&self.text()[range.clone()], |c: char| c.is_whitespace() || c == '\u{200b}');
        let start = self.range.start + range.end - text.trim_start_matches(is_blank).len();
        Piece {
            source: self.source.clone(),
            range: start..start + text.trim_matches(is_blank).len(),
        }
    }

    pub(crate) fn trimmed(&self) -> Piece {
        self.part(0..self.range.len())
    }

    /// Its lines that are not blank.
    fn lines(&self) -> Vec<Piece> {
        let ends =
            self.text().match_indices(['\n', '\r']).map(|(end, _)| end).chain([self.range.len()]);
        let lines =
            ends.scan(0, |start, end| Some(self.part(std::mem::replace(start, end + 1)..end)));
        lines.filter(|line| !line.range.is_empty()).collect()
    }

    /// From its start to the end of a later piece.
    fn through(&self, last: &Piece) -> Piece {
        Piece { source: self.source.clone(), range: self.range.start..last.range.end }
    }

    pub(crate) fn fault_at(&self, span: Range<usize>, message: &str) -> Failure {
        Failure::at(
            &self.source.0,
            &self.source.1,
            self.range.start + span.start..self.range.start + span.end,
            message,
        )
    }

    pub(crate) fn fault(&self, message: &str) -> Failure {
        self.fault_at(0..self.range.len(), message)
    }

    /// An error of the library about this text, with its place.
    pub(crate) fn locate(&self, error: alg::Error) -> Failure {
        match error {
            alg::Error::Syntax(error) => self.fault_at(error.span, &error.message),
            other => other.into(),
        }
    }

    /// The members of a list of polynomials, or the one polynomial.
    pub(crate) fn members(&self) -> Outcome<Vec<Piece>> {
        list::members(self, usize::MAX)
    }
}

/// What a file in msolve's format declares.
pub(crate) struct Header {
    pub(crate) variables: Piece,
    pub(crate) characteristic: alg::rings::Integer,
}

/// The operands of a command.
#[derive(Default)]
pub(crate) struct Input {
    /// The polynomials; the rows of a matrix, and after them a right side; or two ideals.
    pub(crate) groups: Vec<Vec<Piece>>,
    pub(crate) is_matrix: bool,
    pub(crate) header: Option<Header>,
    /// Choices that were made in reading.
    pub(crate) notes: Vec<String>,
}

pub(crate) fn read(job: &Job) -> Outcome<Input> {
    let (entry, mut input) = (job.command.entry(), Input::default());
    let mut pieces: Vec<_> = job
        .operands
        .iter()
        .zip(1..)
        .map(|(text, k)| Piece::new(format!("operand {k}"), text))
        .collect();
    let file = job.options.file.as_deref().map(file::read).transpose()?;
    let misuse = |found: usize| {
        Failure::usage(format!(
            "`{0}` takes {1}, but got {found} operand{2}; for example: alg {0} {3}",
            entry.name,
            entry.usage,
            if found == 1 { "" } else { "s" },
            entry.example
        ))
    };
    let looks_like_matrix = pieces.first().or(file.as_ref()).is_some_and(matrix::is_recognisable);
    match if job.command == Command::Bounds && looks_like_matrix {
        Operands::Matrix
    } else {
        entry.operands
    } {
        Operands::Polynomials(least, most) => {
            if let Some(file) = file {
                let body;
                (input.header, body) = file::split_header(&file)?;
                if list::members(&body, most)?.is_empty() {
                    return Err(file.fault("the file holds no polynomial"));
                }
                pieces.push(body);
            }
            let all = pieces
                .iter()
                .map(|piece| list::members(piece, most))
                .collect::<Outcome<Vec<_>>>()?;
            if let Some((piece, _)) = pieces
                .iter()
                .zip(&all)
                .find(|(piece, members)| members.is_empty() && piece.trimmed().text().is_empty())
            {
                return Err(piece.fault("the operand is empty"));
            }
            input.groups = vec![all.concat()];
            if !(least..=most).contains(&input.groups[0].len()) {
                return Err(misuse(input.groups[0].len()));
            }
        }
        Operands::Ideals => {
            pieces.extend(
                file.map(
                    |file| if pieces.is_empty() { list::two_lists(&file) } else { Ok(vec![file]) },
                )
                .transpose()?
                .into_iter()
                .flatten(),
            );
            if pieces.len() != 2 {
                return Err(misuse(pieces.len()));
            }
            for piece in &pieces {
                let (header, body) = file::split_header(piece)?;
                input.header = input.header.or(header);
                input.groups.push(body.members()?);
            }
        }
        kind @ (Operands::Matrix | Operands::System) => {
            let declared = job.options.vars.is_some()
                || job.options.params.is_some()
                || job.options.extend.is_some();
            let own = file.map(|file| {
                if kind == Operands::System && pieces.is_empty() {
                    matrix::with_right_side(&file)
                } else {
                    vec![file]
                }
            });
            pieces.splice(..0, own.into_iter().flatten());
            let augmented =
                kind == Operands::System && pieces.len() == 1 && job.options.file.is_some();
            if pieces.len() != if kind == Operands::System && !augmented { 2 } else { 1 } {
                return Err(misuse(pieces.len()));
            }
            let limit = job.options.max_terms.unwrap_or(alg::rings::Limits::default().terms);
            (input.groups, input.is_matrix) =
                (matrix::rows(&pieces[0], declared, limit, &mut input.notes)?, true);
            if augmented {
                input.notes.push("the last column is read as the right side".to_owned());
                let right = input.groups.iter_mut().filter_map(Vec::pop).collect();
                input.groups.push(right);
            } else if let Some(right) = pieces.get(1) {
                input.groups.push(matrix::vector(right)?);
            }
        }
    }
    Ok(input)
}
