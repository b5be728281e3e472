//! The working laid out as a textbook would: sentences, and tables for the schemes that have one.

use alg::rings::steps::{Step, Value};

use super::markup::{Align, Markup};
use super::steps::describe;

/// Longer lines are cut in plain text.
const LONGEST_LINE: usize = 4000;

pub(super) fn blocks(steps: &[Step], cut: usize, markup: Markup) -> Vec<String> {
    let is_tabular =
        |step: &Step| matches!(step, Step::BezoutRow { .. } | Step::DivisionTerm { .. });
    let runs = steps
        .chunk_by(|a, b| is_tabular(a) && std::mem::discriminant(a) == std::mem::discriminant(b));
    let mut blocks: Vec<_> = runs.map(|run| shortened(block(run, markup), markup)).collect();
    if steps.is_empty() && cut == 0 {
        blocks.push("(there is no working to show)".to_owned());
    } else if cut > 0 {
        blocks.push(format!("({cut} more steps are left out; see --max-steps)"));
    }
    blocks
}

fn shortened(block: String, markup: Markup) -> String {
    let line = |line: &str| match line.len() > LONGEST_LINE && markup == Markup::Text {
        true => format!(
            "{} ... (cut; --json has all of it)",
            &line[..line.floor_char_boundary(LONGEST_LINE)]
        ),
        false => line.to_owned(),
    };
    block.lines().map(line).collect::<Vec<_>>().join("\n")
}

fn block(run: &[Step], markup: Markup) -> String {
    let cell = |value: &Value| markup.formula(&markup.item(&value.into()));
    let heading =
        |words: &[&str]| words.iter().map(|word| markup.sentence(word, &[])).collect::<Vec<_>>();
    let row = |step: &Step| match step {
        Step::BezoutRow { quotient, remainder, u, v } => {
            vec![quotient.as_ref().map_or(String::new(), cell), cell(remainder), cell(u), cell(v)]
        }
        Step::DivisionTerm { leading, divisor: None, rest } => {
            vec![cell(leading), String::new(), String::new(), cell(leading), cell(rest)]
        }
        Step::DivisionTerm { leading, divisor: Some((index, term)), rest } => vec![
            cell(leading),
            markup.formula(&format!("g{}", index + 1)),
            cell(term),
            String::new(),
            cell(rest),
        ],
        _ => Vec::new(),
    };
    let table = |words: &[&str], align| {
        markup.table(&[vec![heading(words)], run.iter().map(row).collect()].concat(), 1, align)
    };
    match &run[0] {
        Step::BezoutRow { .. } => {
            table(&["quotient", "$r = u * f + v * g$", "$u$", "$v$"], Align::Right)
        }
        Step::DivisionTerm { .. } => table(
            &["leading term", "divisor", "to its quotient", "to the remainder", "still to divide"],
            Align::Left,
        ),
        Step::HornerRow { point, coefficients, products, sums } => {
            let line = |first: String, skipped: usize, values: &[Value]| {
                [first]
                    .into_iter()
                    .chain(vec![String::new(); skipped])
                    .chain(values.iter().map(cell))
                    .collect()
            };
            markup.table(
                &[
                    line(String::new(), 0, coefficients),
                    line(cell(point), 1, products),
                    line(String::new(), 0, sums),
                ],
                2,
                Align::Right,
            ) + "\n\n"
        }
        step => {
            let description = describe(step);
            markup.sentence(description.template, &description.fields)
        }
    }
}
