//! Reading a file: its encoding, its comments, and the header of msolve's format.

use alg::rings::Integer;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::error::Result;
use crate::piece::Piece;

/// Cells that look like comments. Dropping one would drop the rest of its row.
const SPREADSHEET_ERRORS: [&str; 8] =
    ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!"];
/// A header lies within so many bytes; the rest need not be cut into lines.
const HEADER_BYTES: usize = 1 << 20;

/// What a file in msolve's format declares.
pub(crate) struct Header {
    pub(crate) variables: Piece,
    pub(crate) characteristic: Integer,
}

/// The text without its comments. Every other character keeps its line and column.
pub(crate) fn decode(name: &str, bytes: &[u8]) -> Result<Piece> {
    let unmarked = match bytes {
        [1..=127, 0, ..] => UTF_16LE,
        [0, 1..=127, ..] => UTF_16BE,
        _ => UTF_8,
    };
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((unmarked, 0));
    let (decoded, _) = encoding.decode_without_bom_handling(&bytes[mark..]);
    let unified = decoded.trim_end_matches('\u{1a}').replace("\r\n", "\n");
    let lines: Vec<_> = unified.split(['\n', '\r']).map(uncommented).collect();
    let file = Piece::new(name, lines.join("\n"));
    if let Some(i) = file.text().find(char::REPLACEMENT_CHARACTER) {
        let message = "this is not valid UTF-8 or UTF-16; save the file as UTF-8";
        return Err(file.fault_at(i..i + char::REPLACEMENT_CHARACTER.len_utf8(), message));
    }
    Ok(file)
}

fn uncommented(line: &str) -> &str {
    if line.trim_start().starts_with('%') && !line.starts_with("%%MatrixMarket") {
        return "";
    }
    let hash = line.match_indices('#').map(|(i, _)| i).find(|&i| {
        let is_cell = SPREADSHEET_ERRORS.iter().any(|error| line[i..].starts_with(error));
        !is_cell && (i == 0 || line[..i].ends_with(char::is_whitespace))
    });
    let slashes = line.match_indices("//").map(|(i, _)| i).find(|&i| {
        let before = line[..i].trim_end();
        before.is_empty() || before.ends_with([',', ';'])
    });
    &line[..hash.into_iter().chain(slashes).min().unwrap_or(line.len())]
}

/// The header, if the first line lists names and the second is a characteristic, and the rest.
pub(crate) fn split_header(file: &Piece) -> Result<(Option<Header>, Piece)> {
    let headless = || Ok((None, file.clone()));
    let lines = file.part(0..file.text().floor_char_boundary(HEADER_BYTES)).lines();
    let [first, second, third, ..] = &lines[..] else { return headless() };
    let is_name = |name: &str| {
        name.starts_with(char::is_alphabetic)
            && name.chars().all(|c| c.is_alphanumeric() || "_[]".contains(c))
    };
    if !first.text().split(',').map(str::trim).all(is_name) {
        return headless();
    }
    let Ok(characteristic) = second.text().parse::<Integer>() else { return headless() };
    let body = third.through(file);
    if characteristic.is_zero() || characteristic.is_prime() {
        Ok((Some(Header { variables: first.clone(), characteristic }), body))
    } else if first.text().contains(',') || body.text().contains(',') {
        Err(second.fault(&format!("the characteristic {characteristic} is not a prime")))
    } else {
        headless()
    }
}
