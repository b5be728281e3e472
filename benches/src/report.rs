//! The results as a table and a chart, and their place in the documentation.

use std::path::Path;

use anyhow::{Context, Result};
use itertools::Itertools;
use plotters::prelude::*;

use crate::peers::Cost;

/// Where we gave no answer, our time is the patience, and the ratio a lower bound.
#[derive(Clone, Copy, PartialEq)]
pub enum Finish {
    Answered,
    TimedOut,
    Refused,
}

/// One workload at one number of threads.
pub struct Race {
    pub ours: Cost,
    pub finish: Finish,
    /// The fastest peer that finished.
    pub peer: Option<(&'static str, Cost)>,
}

impl Race {
    pub fn ratio(&self) -> Option<f64> {
        self.peer.map(|(_, peer)| self.ours.seconds / peer.seconds)
    }
}

/// A race for each number of threads.
pub struct Row {
    pub name: String,
    pub races: Vec<Race>,
}

fn time(seconds: f64) -> String {
    let (value, unit) = [(1.0, "s"), (1e3, "ms"), (1e6, "µs")]
        .map(|(factor, unit)| (seconds * factor, unit))
        .into_iter()
        .find(|(value, _)| *value >= 1.0)
        .unwrap_or((seconds * 1e6, "µs"));
    format!("{value:.*} {unit}", if value < 10.0 { 2 } else { usize::from(value < 100.0) })
}

pub fn heading(threads: &[usize]) -> String {
    let columns = threads
        .iter()
        .map(|&count| {
            format!(
                " alg, {count} thread{} | fastest peer | ratio |",
                if count == 1 { "" } else { "s" }
            )
        })
        .join("");
    format!(
        "| workload |{columns} MB, alg : peer |\n| --- |{} --: |",
        " --: | --: | --: |".repeat(threads.len())
    )
}

pub fn line(row: &Row) -> String {
    let race = |race: &Race| {
        let (ours, sign) = match race.finish {
            Finish::Answered => (time(race.ours.seconds), ""),
            Finish::TimedOut => (format!("> {}", time(race.ours.seconds)), "> "),
            Finish::Refused => ("refused".to_owned(), "> "),
        };
        match race.peer.zip(race.ratio()) {
            Some(((name, peer), ratio)) => {
                let emphasis = if ratio > 1.0 { "**" } else { "" };
                format!(
                    " {ours} | {name} {} | {emphasis}{sign}{ratio:.2}{emphasis} |",
                    time(peer.seconds)
                )
            }
            None => format!(" {ours} | none | |"),
        }
    };
    let (ours, peer) = (
        row.races[0].ours.megabytes,
        row.races[0].peer.map_or(String::new(), |(_, peer)| format!(" : {:.0}", peer.megabytes)),
    );
    format!("| {} |{} {ours:.0}{peer} |", row.name, row.races.iter().map(race).join(""))
}

/// The geometric means and the worst ratios.
pub fn summary(rows: &[Row]) -> String {
    let ratios = |k: usize| rows.iter().filter_map(move |row| row.races[k].ratio());
    let line = |name: &str, value: &dyn Fn(usize) -> f64| {
        format!(
            "| {name} |{} |",
            (0..rows[0].races.len()).map(|k| format!(" | | {:.2} |", value(k))).join("")
        )
    };
    let mean = line("geometric mean", &|k| {
        (ratios(k).map(f64::ln).sum::<f64>() / ratios(k).count() as f64).exp()
    });
    format!("{mean}\n{}", line("worst", &|k| ratios(k).fold(0.0, f64::max)))
}

/// Replaces what stands between `<!-- name -->` and `<!-- /name -->` in a page.
pub fn insert(page: &Path, name: &str, content: &str) -> Result<()> {
    let (text, open, close) =
        (std::fs::read_to_string(page)?, format!("<!-- {name} -->"), format!("<!-- /{name} -->"));
    let (start, end) = text
        .find(&open)
        .zip(text.find(&close))
        .with_context(|| format!("{} has no place for {name}", page.display()))?;
    Ok(std::fs::write(page, format!("{}{open}\n{content}\n{}", &text[..start], &text[end..]))?)
}

/// Bars for the ratios at the first number of threads.
pub fn chart(path: &Path, rows: &[Row]) -> Result<()> {
    let bars: Vec<_> = rows
        .iter()
        .rev()
        .filter_map(|row| Some((row.name.as_str(), row.races[0].ratio()?)))
        .collect();
    let area = SVGBackend::new(path, (760, 90 + 20 * bars.len() as u32)).into_drawing_area();
    area.fill(&WHITE)?;
    let (widest, last) =
        (bars.iter().fold(1.1, |most: f64, bar| most.max(1.05 * bar.1)), bars.len() - 1);
    let mut chart = ChartBuilder::on(&area)
        .margin(12)
        .x_label_area_size(44)
        .y_label_area_size(160)
        .build_cartesian_2d(0.0..widest, (0..last).into_segmented())?;
    let label = |place: &SegmentValue<usize>| {
        if let SegmentValue::CenterOf(i) = place { bars[*i].0.to_owned() } else { String::new() }
    };
    let mut mesh = chart.configure_mesh();
    mesh.disable_y_mesh()
        .light_line_style(TRANSPARENT)
        .y_labels(bars.len())
        .y_label_formatter(&label)
        .label_style(("sans-serif", 15));
    mesh.x_desc("time of alg over time of the fastest peer (shorter is better)").draw()?;
    chart.draw_series(bars.iter().enumerate().map(|(i, &(_, ratio))| {
        let color = if ratio > 1.0 { RGBColor(213, 94, 0) } else { RGBColor(0, 114, 178) };
        let mut bar = Rectangle::new(
            [
                (0.0, SegmentValue::Exact(i)),
                (ratio, if i == last { SegmentValue::Last } else { SegmentValue::Exact(i + 1) }),
            ],
            color.filled(),
        );
        bar.set_margin(3, 3, 0, 0);
        bar
    }))?;
    chart.draw_series([PathElement::new(
        [(1.0, SegmentValue::Exact(0)), (1.0, SegmentValue::Last)],
        BLACK,
    )])?;
    Ok(area.present()?)
}
