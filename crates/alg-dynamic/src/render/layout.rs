//! The lines of an answer, as people read it.

use std::fmt::{self, Display};

use itertools::Itertools;

use super::markup::Markup;
use crate::answer::Answer;
use crate::found::{Found, Layout};
use crate::item::Item;

pub(super) type Line<'a> = Box<dyn Display + 'a>;

pub(super) fn lines(answer: &Answer, markup: Markup) -> Vec<Line<'_>> {
    let found = &answer.found;
    let shown = |item| Box::new(markup.display(item)) as Line;
    let boxed = |lines: Vec<String>| lines.into_iter().map(|line| Box::new(line) as Line).collect();
    let lines = match (found.layout, &found.fields[..]) {
        (Layout::Fields, [("result", item)]) => vec![shown(item)],
        (Layout::Fields, fields) => fields.iter().map(|field| labelled(field, markup)).collect(),
        (Layout::Product, _) => boxed(vec![markup.shown(&answer.value().item)]),
        (Layout::Basis, _) => found.members("basis").iter().map(shown).collect(),
        (Layout::Components, _) => boxed(components(found, markup)),
        (Layout::Roots, _) => boxed(roots(found, markup)),
        (Layout::Points, _) => boxed(points(answer, markup)),
    };
    if !lines.is_empty() {
        return lines;
    }
    let ring = markup.words(&answer.ring.to_string());
    boxed(vec![match found.layout {
        Layout::Roots => format!("no roots in {ring}"),
        Layout::Points => format!("no solutions in {ring}"),
        Layout::Components => "no components: 1 lies in the ideal".to_owned(),
        _ => markup.formula("0"),
    }])
}

fn labelled<'a>((key, item): &'a (&str, Item), markup: Markup) -> Line<'a> {
    let is_block = matches!(item, Item::Matrix(rows) if !rows.is_empty());
    let gap = markup.words(if is_block { "\n" } else { " " });
    Box::new(fmt::from_fn(move |f| {
        write!(f, "{}:{gap}{}", key.replace('_', " "), markup.display(item))
    }))
}

/// A basis, where that of the zero ideal is 0.
fn generators(basis: &Item, markup: Markup) -> String {
    if basis.members().is_empty() { markup.formula("[0]") } else { markup.shown(basis) }
}

fn components(found: &Found, markup: Markup) -> Vec<String> {
    let mut lines = Vec::new();
    for (i, component) in found.members("components").iter().enumerate() {
        let line = generators(component, markup);
        lines.push(match found.members("primes").get(i).map(|prime| generators(prime, markup)) {
            Some(prime) if prime != line => format!("{line}  (prime {prime})"),
            _ => line,
        });
    }
    lines
}

fn roots(found: &Found, markup: Markup) -> Vec<String> {
    let mut lines = Vec::new();
    for (i, pair) in found.members("roots").iter().enumerate() {
        let root = markup.shown(&pair.members()[0]);
        let multiplicity = pair.members()[1].to_string();
        let mut line = root.clone();
        if let Some(exact @ Item::Math(_)) = found.members("exact").get(i)
            && markup.shown(exact) != root
        {
            line += &format!("  (exactly {})", markup.shown(exact));
        }
        if multiplicity != "1" {
            line += &format!("  (multiplicity {multiplicity})");
        }
        lines.push(line);
    }
    lines
}

fn parametrisation(answer: &Answer, markup: Markup) -> Vec<String> {
    let found = &answer.found;
    let [Some(parameter), Some(form), Some(eliminant), Some(denominator)] =
        ["parameter", "form", "eliminant", "denominator"].map(|key| found.get(key))
    else {
        return Vec::new();
    };
    let definition = markup.formula(&format!("{parameter} = {form}"));
    let heading =
        format!("one solution over C for each root {definition} of {}:", markup.shown(eliminant));
    let coordinate = |(name, numerator): (&String, &Item)| {
        format!("  {}", markup.formula(&format!("{name} = ({numerator})/({denominator})")))
    };
    let coordinates = answer.variables.iter().zip(found.members("numerators")).map(coordinate);
    [heading].into_iter().chain(coordinates).collect()
}

fn points(answer: &Answer, markup: Markup) -> Vec<String> {
    let found = &answer.found;
    if matches!(found.get("dimension"), Some(Item::Count(dimension)) if dimension.is_negative()) {
        return vec!["no solution".to_owned()];
    }
    let mut lines = Vec::new();
    if found.get("free").is_some() {
        lines.extend(found.fields[..2].iter().map(|field| labelled(field, markup).to_string()));
        if found.get("real").is_some() {
            lines[0] += " (over C)";
        }
    }
    if found.get("solutions").is_none() {
        lines.extend(variety(found, markup));
    }
    let coordinate = |(name, value): (&String, &Item)| markup.formula(&format!("{name} = {value}"));
    let written =
        |point: &Item| answer.variables.iter().zip(point.members()).map(coordinate).join(", ");
    for (i, point) in found.members("solutions").iter().enumerate() {
        let multiplicity = found.members("multiplicities").get(i).map(Item::to_string);
        lines.push(match multiplicity.filter(|multiplicity| multiplicity != "1") {
            Some(multiplicity) => format!("{}  (multiplicity {multiplicity})", written(point)),
            None => written(point),
        });
    }
    lines.extend(parametrisation(answer, markup));
    lines.extend(found.get("real").map(|real| match (real, found.get("point")) {
        (_, Some(point)) => format!("a real solution: {}", written(point)),
        (Item::Truth(_), None) => "no solution is real".to_owned(),
        _ => "whether a solution is real: not decided".to_owned(),
    }));
    lines
}

/// The lines about infinitely many solutions. A lone component would only repeat the equations.
fn variety(found: &Found, markup: Markup) -> Vec<String> {
    let equation = |sides: &Item| markup.formula(&sides.members().iter().join(" = "));
    let mut lines = Vec::from_iter(found.members("equations").iter().map(equation));
    let components = found.members("components");
    if components.len() > 1 || found.get("equations").is_none() {
        lines.extend(
            components.iter().map(|basis| format!("component: {}", generators(basis, markup))),
        );
    }
    lines.extend(
        found.get("nonzero").map(|divisors| format!("not zero: {}", markup.shown(divisors))),
    );
    lines
}
