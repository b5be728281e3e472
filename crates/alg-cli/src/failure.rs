//! How an error is shown, and the exit status that it gives.

use std::io::IsTerminal;
use std::ops::Range;

use alg_dynamic::{Error, ErrorKind};
use miette::{GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteDiagnostic, Report};

use crate::output;

pub(crate) const LIMIT_STATUS: u8 = 3;

pub(crate) fn status(error: &Error) -> u8 {
    match error.kind() {
        ErrorKind::Usage => 2,
        ErrorKind::Limit => LIMIT_STATUS,
        _ => 1,
    }
}

pub(crate) fn report(error: &Error) {
    let mut text = format!("error: {error}");
    if let Some((line, span)) = error.excerpt() {
        // The message is above already; keep the line and its underline.
        for line in underlined(line, span).lines().skip(2).take(2) {
            text += &format!("\n{}", line.trim_end());
        }
    }
    output::warn(&text);
}

fn underlined(line: &str, span: Range<usize>) -> String {
    let diagnostic = MietteDiagnostic::new("").with_label(LabeledSpan::underline(span));
    let report = Report::new(diagnostic).with_source_code(line.to_owned());
    let theme = if std::io::stderr().is_terminal() {
        GraphicalTheme::default()
    } else {
        GraphicalTheme::none()
    };
    let mut drawn = String::new();
    let outcome =
        GraphicalReportHandler::new_themed(theme).render_report(&mut drawn, report.as_ref());
    outcome.map_or(String::new(), |()| drawn)
}
