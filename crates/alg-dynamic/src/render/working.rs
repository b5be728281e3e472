//! The working laid out as a textbook would: sentences, and tables for the schemes that have one.

use std::mem::discriminant;

use alg::rings::steps::{Step, Value};
use itertools::Itertools;

use super::markup::{Align, Markup};
use super::steps::describe;
use crate::answer::Working;

/// Longer lines are cut in plain text.
const LONGEST_LINE: usize = 4000;
const BEZOUT_HEADING: &[&str] = &["quotient", "$r = u * f + v * g$", "$u$", "$v$"];
const DIVISION_HEADING: &[&str] =
    &["leading term", "divisor", "to its quotient", "to the remainder", "still to divide"];

pub(super) fn blocks(Working { steps, cut }: &Working, markup: Markup) -> Vec<String> {
    let share_a_table = |a: &Step, b: &Step| {
        matches!(a, Step::BezoutRow { .. } | Step::DivisionTerm { .. })
            && discriminant(a) == discriminant(b)
    };
    let mut blocks = Vec::new();
    for run in steps.chunk_by(share_a_table) {
        blocks.push(block(run, markup).lines().map(|line| shortened(line, markup)).join("\n"));
    }
    if *cut > 0 {
        blocks.push(format!("({cut} more steps are left out; see --max-steps)"));
    } else if steps.is_empty() {
        blocks.push("(there is no working to show)".to_owned());
    }
    blocks
}

fn shortened(line: &str, markup: Markup) -> String {
    if line.len() <= LONGEST_LINE || markup == Markup::Latex {
        return line.to_owned();
    }
    format!("{} ... (cut; --json has all of it)", &line[..line.floor_char_boundary(LONGEST_LINE)])
}

fn cell(value: &Value, markup: Markup) -> String {
    markup.formula(&markup.math(&value.to_string()))
}

fn block(run: &[Step], markup: Markup) -> String {
    match &run[0] {
        Step::BezoutRow { .. } => table(BEZOUT_HEADING, run, Align::Right, markup),
        Step::DivisionTerm { .. } => table(DIVISION_HEADING, run, Align::Left, markup),
        Step::HornerRow { point, coefficients, products, sums } => {
            let line = |mut cells: Vec<String>, values: &[Value]| {
                cells.extend(values.iter().map(|value| cell(value, markup)));
                cells
            };
            let rows = [
                line(vec![String::new()], coefficients),
                line(vec![cell(point, markup), String::new()], products),
                line(vec![String::new()], sums),
            ];
            markup.table(&rows, 2, Align::Right) + "\n\n"
        }
        step => {
            let description = describe(step);
            markup.sentence(description.template, &description.fields)
        }
    }
}

fn table(heading: &[&str], run: &[Step], align: Align, markup: Markup) -> String {
    let mut rows = vec![heading.iter().map(|title| markup.sentence(title, &[])).collect()];
    rows.extend(run.iter().map(|step| row(step, markup)));
    markup.table(&rows, 1, align)
}

fn row(step: &Step, markup: Markup) -> Vec<String> {
    let cell = |value| cell(value, markup);
    match step {
        Step::BezoutRow { quotient, remainder, u, v } => {
            vec![quotient.as_ref().map_or(String::new(), cell), cell(remainder), cell(u), cell(v)]
        }
        Step::DivisionTerm { leading, divisor: None, rest } => {
            vec![cell(leading), String::new(), String::new(), cell(leading), cell(rest)]
        }
        Step::DivisionTerm { leading, divisor: Some((index, term)), rest } => {
            let divisor = markup.formula(&format!("g{}", index + 1));
            vec![cell(leading), divisor, cell(term), String::new(), cell(rest)]
        }
        _ => Vec::new(),
    }
}
