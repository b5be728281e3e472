//! The variables of a call that does not declare them.

use std::collections::HashSet;

use alg::poly::Expression;
use alg::rings::Control;
use itertools::Itertools;

use crate::error::Result;
use crate::operand::Operand;
use crate::piece::Piece;

/// What spreadsheets and programs write for a missing number.
const NOT_NUMBERS: [&str; 5] = ["nan", "na", "inf", "infinity", "null"];
/// Long names that a note lists.
const NOTED: usize = 4;

/// Some names, and then the first with ever more underscores.
pub(crate) fn spare_names(preferred: &[&str]) -> impl Iterator<Item = String> {
    let marked = (1..).map(|count| format!("{}{}", preferred[0], "_".repeat(count)));
    preferred.iter().map(|&name| name.to_owned()).chain(marked)
}

/// Orders x2 before x10.
fn natural_key(name: &str) -> Vec<(usize, String)> {
    let mut key = Vec::new();
    for (is_number, run) in &name.chars().chunk_by(char::is_ascii_digit) {
        let run = String::from_iter(run);
        key.push((if is_number { run.len() } else { 0 }, run));
    }
    key
}

/// The names that occur, in natural order. One that may be a product is refused or remarked on.
pub(crate) fn occurring<'a>(
    operands: impl Iterator<Item = &'a Operand>,
    constants: &[String],
    notes: &mut Vec<String>,
) -> Result<Vec<String>> {
    let found: Vec<(&String, &Operand)> = operands
        .flat_map(|operand| operand.names().iter().map(move |name| (name, operand)))
        .filter(|(name, _)| !constants.contains(name))
        .unique_by(|(name, _)| *name)
        .collect();
    let names = || found.iter().map(|(name, _)| *name);
    let all: HashSet<&str> = names().chain(constants).map(String::as_str).collect();
    let mut long = Vec::new();
    for (name, operand) in &found {
        if let Operand::Written { piece, .. } = operand
            && name.chars().filter(|c| c.is_alphabetic()).count() > 1
        {
            refuse_ambiguous(name, piece, &all)?;
            long.push(format!("`{name}`"));
        }
    }
    if !long.is_empty() {
        let more = if long.len() > NOTED { " and others" } else { "" };
        notes.push(format!(
            "read as one variable each: {}{more}; for a product write `*`, or use --vars",
            long.iter().take(NOTED).join(", ")
        ));
    }
    Ok(names().cloned().sorted_by_cached_key(|name| natural_key(name)).collect())
}

fn refuse_ambiguous(name: &str, piece: &Piece, all: &HashSet<&str>) -> Result<()> {
    if NOT_NUMBERS.contains(&name.to_lowercase().as_str()) {
        let message = format!("`{name}` is no number; if it is a variable, list it with --vars");
        return Err(piece.fault(&message));
    }
    let is_other = |part: &str| part != name && all.contains(part);
    if Expression::with_names(name, is_other, &Control::current()).is_ok() {
        let span = piece.text().find(name).map_or(0..0, |start| start..start + name.len());
        let message = format!(
            "is `{name}` one variable or a product? Write `*`, or list the variables with --vars"
        );
        return Err(piece.fault_at(span, &message));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_in_names_are_ordered_by_value() {
        let sorted = ["y", "x10", "x2", "x"].into_iter().sorted_by_key(|name| natural_key(name));
        assert!(sorted.eq(["x", "x2", "x10", "y"]));
    }
}
