//! The lines of an answer, as people read it.

use alg::factor::Factorization;
use itertools::Itertools;

use super::markup::Markup;
use crate::answer::Answer;
use crate::found::{Found, Layout};
use crate::item::Item;

pub(super) fn lines(answer: &Answer, markup: Markup) -> Vec<String> {
    let found = &answer.found;
    let lines = match (found.layout, &found.fields[..]) {
        (Layout::Fields, [("result", item)]) => vec![markup.shown(item)],
        (Layout::Fields, fields) => labelled(fields, markup),
        (Layout::Product, _) => vec![markup.formula(&markup.math(&product(found)))],
        (Layout::Basis, _) => found.members("basis").iter().map(|f| markup.shown(f)).collect(),
        (Layout::Roots, _) => roots(found, markup),
        (Layout::Points, _) => points(answer, markup),
    };
    if !lines.is_empty() {
        return lines;
    }
    let ring = markup.words(&answer.ring.to_string());
    vec![match found.layout {
        Layout::Roots => format!("no roots in {ring}"),
        Layout::Points => format!("no solutions in {ring}"),
        _ => markup.formula("0"),
    }]
}

fn labelled(fields: &[(&str, Item)], markup: Markup) -> Vec<String> {
    let line = |(key, item): &(&str, Item)| {
        let is_block = matches!(item, Item::Matrix(rows) if !rows.is_empty());
        let gap = if is_block { '\n' } else { ' ' };
        format!("{}:{gap}{}", key.replace('_', " "), markup.shown(item))
    };
    fields.iter().map(line).collect()
}

/// The unit times the powers of the factors, as an expression.
pub(super) fn product(found: &Found) -> String {
    let power = |pair: &Item| match pair.members() {
        [factor, Item::Count(exponent)] => Some((factor.clone(), exponent.to_u64()?)),
        _ => None,
    };
    let unit = found.get("unit").expect("a product has a unit").clone();
    let powers = found.members("factors").iter().map(power).collect::<Option<_>>();
    Factorization::new(unit, powers.expect("the factors are a multiset")).to_string()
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

fn points(answer: &Answer, markup: Markup) -> Vec<String> {
    let found = &answer.found;
    if matches!(found.get("dimension"), Some(Item::Count(dimension)) if dimension.is_negative()) {
        return vec!["no solution".to_owned()];
    }
    let mut lines = Vec::new();
    if found.get("free").is_some() {
        lines = labelled(&found.fields[..2], markup);
    }
    let coordinate = |(name, value): (&String, &Item)| {
        markup.formula(&format!("{} = {}", markup.math(name), markup.item(value)))
    };
    for point in found.members("solutions") {
        lines.push(answer.variables.iter().zip(point.members()).map(coordinate).join(", "));
    }
    lines
}
