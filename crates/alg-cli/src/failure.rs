//! Why a command gave no answer, and how that is shown.

use std::fmt;
use std::io::IsTerminal;
use std::ops::Range;

use alg::Error;
use alg::rings::Limit;
use miette::{GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteDiagnostic};

pub(crate) type Outcome<T> = Result<T, Failure>;

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Status {
    Input = 1,
    Usage = 2,
    Limit = 3,
}

#[derive(Debug)]
pub(crate) struct Failure {
    pub(crate) status: Status,
    message: String,
    /// A piece of a line, and the bytes of it that are at fault.
    excerpt: Option<(String, Range<usize>)>,
}

impl Failure {
    pub(crate) fn input(message: impl Into<String>) -> Self {
        Failure { status: Status::Input, message: message.into(), excerpt: None }
    }

    pub(crate) fn usage(message: impl Into<String>) -> Self {
        Failure { status: Status::Usage, ..Self::input(message) }
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Failure { status: Status::Limit, ..Self::input(message) }
    }

    /// A fault in some bytes of the text that `origin` names.
    pub(crate) fn at(origin: &str, text: &str, span: Range<usize>, message: &str) -> Self {
        /// Bytes shown on either side, since a line may have millions.
        const CONTEXT: usize = 36;
        let line_start = text[..span.start].rfind('\n').map_or(0, |newline| newline + 1);
        let line_end = text[span.start..]
            .find(['\n', '\r'])
            .map_or(text.len(), |newline| span.start + newline);
        let (line, column) = (
            text[..line_start].matches('\n').count() + 1,
            text[line_start..span.start].chars().count() + 1,
        );
        let start = text.ceil_char_boundary(span.start.saturating_sub(CONTEXT).max(line_start));
        let end = text.floor_char_boundary((span.start + 2 * CONTEXT).min(line_end));
        let shown = text[start..end].replace(|c: char| c.is_ascii_control(), " ") + " ";
        let place = if text.contains('\n') {
            format!("{origin}, line {line}, column {column}")
        } else {
            format!("{origin}, column {column}")
        };
        Failure {
            excerpt: Some((shown, span.start - start..span.end.min(end).max(span.start) - start)),
            ..Self::input(format!("{place}: {message}"))
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match &error {
            Error::Limit(Limit::IntegerBits(_)) => {
                Failure::limit(format!("{error} (see --max-bits)"))
            }
            Error::Limit(Limit::Terms(_)) => Failure::limit(format!("{error} (see --max-terms)")),
            Error::Limit(Limit::Search(_)) => Failure::limit(format!("{error} (see --max-search)")),
            Error::Limit(_) => Failure::limit(error.to_string()),
            _ => Failure::input(error.to_string()),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "error: {}", self.message)?;
        let Some((line, span)) = &self.excerpt else { return Ok(()) };
        let diagnostic = MietteDiagnostic::new("").with_label(LabeledSpan::underline(span.clone()));
        let theme = if std::io::stderr().is_terminal() {
            GraphicalTheme::default()
        } else {
            GraphicalTheme::none()
        };
        let mut drawn = String::new();
        GraphicalReportHandler::new_themed(theme).render_report(
            &mut drawn,
            miette::Report::new(diagnostic).with_source_code(line.clone()).as_ref(),
        )?;
        // The message is above already; keep the line and its underline.
        drawn.lines().skip(2).take(2).try_for_each(|line| write!(f, "\n{}", line.trim_end()))
    }
}
