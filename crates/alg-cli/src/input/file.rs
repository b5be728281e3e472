//! Reading a file: its encoding, its comments, and the header of msolve's format.

use std::io::Read;
use std::path::Path;

use alg::rings::Integer;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::{Header, Piece};
use crate::failure::{Failure, Outcome};

/// Cells that look like comments. Dropping one would drop the rest of its row.
const SPREADSHEET_ERRORS: [&str; 8] =
    ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!"];

/// The text, with comments blanked out so that every place stays where it is.
pub(super) fn read(path: &Path) -> Outcome<Piece> {
    let (name, mut bytes) = (
        if path == Path::new("-") {
            "standard input".to_owned()
        } else {
            path.display().to_string()
        },
        Vec::new(),
    );
    let read = if path == Path::new("-") {
        std::io::stdin().read_to_end(&mut bytes)
    } else {
        std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes))
    };
    read.map_err(|error| Failure::input(format!("cannot read {name}: {error}")))?;
    let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or(match bytes[..] {
        [1..=127, 0, ..] => (UTF_16LE, 0),
        [0, 1..=127, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    });
    let (decoded, _) = encoding.decode_without_bom_handling(&bytes[mark..]);
    let mut text = String::with_capacity(decoded.len());
    for line in decoded
        .trim_end_matches('\u{1a}')
        .replace("\r\n", "\n")
        .replace('\r', "\n")
        .split_inclusive('\n')
    {
        let percent = (line.trim_start().starts_with('%') && !line.starts_with("%%MatrixMarket"))
            .then_some(0);
        let hash = line
            .match_indices('#')
            .map(|(i, _)| i)
            .filter(|&i| !SPREADSHEET_ERRORS.iter().any(|error| line[i..].starts_with(error)))
            .find(|&i| i == 0 || line[..i].ends_with(char::is_whitespace));
        let slashes = line
            .match_indices("//")
            .map(|(i, _)| i)
            .find(|&i| line[..i].trim().is_empty() || line[..i].trim_end().ends_with([',', ';']));
        let end = [percent, hash, slashes].into_iter().flatten().min();
        text.push_str(end.map_or(line, |end| &line[..end]));
        text.push_str(if end.is_some() && line.ends_with('\n') { "\n" } else { "" });
    }
    let file = Piece::new(name, text);
    match file.text().find(char::REPLACEMENT_CHARACTER) {
        Some(i) => {
            Err(file
                .fault_at(i..i + 3, "this is not valid UTF-8 or UTF-16; save the file as UTF-8"))
        }
        None => Ok(file),
    }
}

/// The header, if the first line lists names and the second is a characteristic, and the rest.
pub(super) fn split_header(file: &Piece) -> Outcome<(Option<Header>, Piece)> {
    /// The header lies within so many bytes; the rest need not be cut into lines.
    const LOOKED_AT: usize = 1 << 20;
    let lines = file.part(0..file.text().floor_char_boundary(LOOKED_AT)).lines();
    let [first, second, third, ..] = &lines[..] else { return Ok((None, file.clone())) };
    let is_name = |name: &str| {
        name.starts_with(char::is_alphabetic)
            && name.chars().all(|c| c.is_alphanumeric() || "_[]".contains(c))
    };
    let names: Vec<_> = first.text().split(',').map(str::trim).collect();
    let characteristic =
        second.text().parse::<Integer>().ok().filter(|_| names.iter().all(|name| is_name(name)));
    match characteristic {
        Some(p) if p.is_zero() || p.is_prime() => {
            Ok((Some(Header { variables: first.clone(), characteristic: p }), third.through(file)))
        }
        Some(p) if names.len() > 1 || third.through(file).text().contains(',') => {
            Err(second.fault(&format!("the characteristic {p} is not a prime")))
        }
        _ => Ok((None, file.clone())),
    }
}
