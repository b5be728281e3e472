//! Answers and their working as text, LaTeX, JSON, or in msolve's format.

mod json;
mod markup;
mod steps;
mod working;

use itertools::Itertools;

use self::markup::Markup;
pub(crate) use self::markup::plain;
use crate::answer::{Answer, Item, Layout};
use crate::arguments::{Format, Options};
use crate::failure::{Failure, Outcome};
use crate::session::Report;

const DOUBT: &str = "this answer rests on random choices and is not proved; --certify proves it";
pub(crate) const INHERITED_DOUBT: &str =
    "this answer rests on a value that is not proved; compute that again with `certify`";

pub(crate) fn report(report: &Report, options: &Options) -> Outcome<String> {
    let markup = match options.format() {
        Format::Json => return Ok(json::report(report, options.steps)),
        Format::Msolve => return msolve(report),
        Format::Text => Markup::Text,
        Format::Latex => Markup::Latex,
    };
    let mut blocks = Vec::new();
    if let Some((modulus, true)) = &report.setting.modulus {
        blocks.push(markup.sentence(
            "with $a$ a root of ${modulus}$",
            &[("modulus", Item::math(modulus.clone()))],
        ));
    }
    if options.steps {
        blocks.extend(working::blocks(&report.steps, report.steps_cut, markup));
        blocks.push(String::new());
    }
    blocks.extend(answer(report, markup));
    Ok(blocks.join(if markup == Markup::Latex { "\n\n" } else { "\n" }) + "\n")
}

/// What goes to standard error beside the answer. JSON has a key for doubt, and every other format
/// has this note.
pub(crate) fn notes(report: &Report, options: &Options) -> Vec<String> {
    let mut notes = report.notes.clone();
    if !report.answer.proven && options.format() != Format::Json {
        notes.push(if report.operands_proven { DOUBT } else { INHERITED_DOUBT }.to_owned());
    }
    notes
}

fn members(item: Option<&Item>) -> &[Item] {
    if let Some(Item::List(items)) = item { items } else { &[] }
}

/// The unit times the powers of the factors, as an expression.
pub(crate) fn product(answer: &Answer) -> String {
    let (unit, factors) =
        (answer.get("unit").map_or(String::new(), markup::plain), members(answer.get("factors")));
    let power = |factor: &Item| {
        let (text, exponent) =
            members(Some(factor)).iter().map(markup::plain).collect_tuple().unwrap_or_default();
        let alone = factors.len() == 1 && unit == "1" && exponent == "1";
        let base = if alone || text.chars().all(|c| c.is_alphanumeric() || c == '_') {
            text
        } else {
            format!("({text})")
        };
        if exponent == "1" { base } else { format!("{base}^{exponent}") }
    };
    std::fmt::from_fn(|f| {
        alg::rings::text::write_sum(f, [(unit.clone(), factors.iter().map(power).join("*"))])
    })
    .to_string()
}

fn answer(Report { answer, setting, variables, .. }: &Report, markup: Markup) -> Vec<String> {
    let line = |item: &Item| markup.formula(&markup.item(item));
    let labelled = |(key, item): &(&str, Item)| match item {
        Item::Matrix(rows) if !rows.is_empty() => {
            format!("{}:\n{}", key.replace('_', " "), line(item))
        }
        _ => format!("{}: {}", key.replace('_', " "), line(item)),
    };
    let none_in_ring = |what: &str| vec![format!("no {what} in {}", markup.words(&setting.name))];
    let first = members(answer.fields.first().map(|field| &field.1));
    match answer.layout {
        Layout::Product => vec![line(&Item::math(product(answer)))],
        Layout::Fields if answer.fields.len() == 1 && answer.fields[0].0 == "result" => {
            vec![line(&answer.fields[0].1)]
        }
        Layout::Fields => answer.fields.iter().map(labelled).collect(),
        Layout::Lines(empty) if first.is_empty() => vec![markup.formula(empty)],
        Layout::Lines(_) => first.iter().map(line).collect(),
        Layout::Roots if first.is_empty() => none_in_ring("roots"),
        Layout::Roots => {
            let root = |(i, root): (usize, &Item)| {
                let (value, multiplicity) = members(Some(root))
                    .iter()
                    .map(|part| markup.item(part))
                    .collect_tuple()
                    .unwrap_or_default();
                let exact = members(answer.get("exact"))
                    .get(i)
                    .filter(|exact| matches!(exact, Item::Math(_)) && markup.item(exact) != value);
                let exact =
                    exact.map_or(String::new(), |exact| format!("  (exactly {})", line(exact)));
                format!(
                    "{}{exact}{}",
                    markup.formula(&value),
                    if multiplicity == "1" {
                        String::new()
                    } else {
                        format!("  (multiplicity {multiplicity})")
                    }
                )
            };
            first.iter().enumerate().map(root).collect()
        }
        Layout::Points => {
            let coordinate = |(name, value): (&String, &Item)| {
                markup.formula(&format!("{} = {}", markup.math(name), markup.item(value)))
            };
            let points = members(answer.get("solutions"))
                .iter()
                .map(|point| variables.iter().zip(members(Some(point))).map(coordinate).join(", "));
            match (answer.get("free"), answer.get("dimension")) {
                (Some(_), _) => answer.fields[..2].iter().map(labelled).chain(points).collect(),
                (_, Some(Item::Count(dimension))) if dimension.is_negative() => {
                    vec!["no solution".to_owned()]
                }
                _ if points.len() == 0 => none_in_ring("solutions"),
                _ => points.collect(),
            }
        }
    }
}

/// The variables, the characteristic, and the polynomials with commas between them.
fn msolve(Report { answer, setting, variables, .. }: &Report) -> Outcome<String> {
    let polynomials = match (answer.get("basis"), answer.get("result")) {
        (Some(Item::List(basis)), _) => &basis[..],
        (_, Some(result @ Item::Math(_))) if answer.fields.len() == 1 => {
            std::slice::from_ref(result)
        }
        _ => {
            return Err(Failure::usage(
                "--format msolve needs an answer that is a polynomial or a basis",
            ));
        }
    };
    let Some(characteristic) = setting.characteristic.as_ref().filter(|_| !variables.is_empty())
    else {
        return Err(Failure::usage(
            "--format msolve needs a variable, and Z, Q or GF(p) as the ring",
        ));
    };
    let body = polynomials.iter().map(|f| markup::plain(f).replace(' ', "")).join(",\n");
    Ok(format!(
        "{}\n{characteristic}\n{}\n",
        variables.join(","),
        if body.is_empty() { "0" } else { &body }
    ))
}
