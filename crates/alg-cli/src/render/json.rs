//! The answer as one JSON object. Counts may be longer than a word, so they are written as text.

use itertools::Itertools;

use super::markup::Markup;
use super::steps::describe;
use crate::answer::Item;
use crate::session::Report;

fn string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

fn list(members: impl Iterator<Item = String>) -> String {
    format!("[{}]", members.format(", "))
}

fn object<'a>(fields: impl Iterator<Item = (&'a str, String)>) -> String {
    format!("{{{}}}", fields.map(|(key, value)| format!("{}: {value}", string(key))).format(", "))
}

fn value(item: &Item) -> String {
    match item {
        Item::Math(math) => string(&math.to_string()),
        Item::Word(word) => string(word),
        Item::Count(count) => count.to_string(),
        Item::Bool(truth) => truth.to_string(),
        Item::Nothing => "null".to_owned(),
        Item::List(items) => list(items.iter().map(value)),
        Item::Matrix(rows) => list(rows.iter().map(|row| list(row.iter().map(value)))),
    }
}

pub(super) fn report(report: &Report, with_steps: bool) -> String {
    let mut fields: Vec<_> =
        report.answer.fields.iter().map(|(key, item)| (*key, value(item))).collect();
    fields.extend([
        ("ring", string(&report.setting.name)),
        ("vars", list(report.variables.iter().map(|name| string(name)))),
    ]);
    fields.extend(report.setting.modulus.iter().map(|(modulus, _)| ("extension", string(modulus))));
    fields.extend([
        ("proven", report.answer.proven.to_string()),
        ("seconds", format!("{:.6}", report.seconds)),
    ]);
    fields.extend(
        (!report.notes.is_empty())
            .then(|| ("notes", list(report.notes.iter().map(|note| string(note))))),
    );
    if with_steps {
        let step = |step| {
            let step = describe(step);
            let own = step.fields.iter().map(|(key, item)| (*key, value(item)));
            object(
                [("kind", string(step.kind))]
                    .into_iter()
                    .chain(own)
                    .chain([("text", string(&Markup::Text.sentence(step.template, &step.fields)))]),
            )
        };
        fields.extend([
            ("steps", list(report.steps.iter().map(step))),
            ("steps_cut", report.steps_cut.to_string()),
        ]);
    }
    object(fields.into_iter()) + "\n"
}
