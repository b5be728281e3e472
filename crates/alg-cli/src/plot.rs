//! Pictures in SVG: roots in the complex plane, and plane curves with their common points.

use std::ops::Range;

use alg::prelude::*;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

use crate::failure::{Failure, Outcome};

/// Cells along each side of the grid on which curves are traced.
const CELLS: usize = 400;
const COLORS: [RGBColor; 4] =
    [RGBColor(0, 114, 178), RGBColor(213, 94, 0), RGBColor(0, 158, 115), RGBColor(204, 121, 167)];

type Chart<'a> = ChartContext<'a, SVGBackend<'a>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

/// A square around the points and the origin.
fn window(points: &[[f64; 2]], margin: f64) -> Outcome<[Range<f64>; 2]> {
    let ends = [0, 1].map(|axis| {
        points
            .iter()
            .fold((0f64, 0f64), |(low, high), point| (low.min(point[axis]), high.max(point[axis])))
    });
    let side = ends.iter().map(|(low, high)| high - low).fold(0.0, f64::max);
    let reach = margin * if side > 0.0 { side / 2.0 } else { 1.0 };
    if !(1e-100..1e100).contains(&reach) {
        return Err(Failure::input("the points are too large or too small to draw"));
    }
    Ok(ends.map(|(low, high)| low.midpoint(high) - reach..low.midpoint(high) + reach))
}

fn shortened(text: &str) -> String {
    if text.chars().count() > 60 {
        text.chars().take(58).chain(['…']).collect()
    } else {
        text.to_owned()
    }
}

fn draw(
    title: &str,
    axes: [&str; 2],
    [across, up]: [Range<f64>; 2],
    points: &[[f64; 2]],
    content: impl for<'a> FnOnce(&mut Chart<'a>) -> Drawn,
) -> Outcome<String> {
    let mut svg = String::new();
    let drawn = (|| {
        let area = SVGBackend::with_string(&mut svg, (720, 720)).into_drawing_area();
        area.fill(&WHITE)?;
        let mut builder = ChartBuilder::on(&area);
        builder
            .caption(shortened(title), ("sans-serif", 22))
            .margin(16)
            .x_label_area_size(44)
            .y_label_area_size(68);
        let mut chart = builder.build_cartesian_2d(across.clone(), up.clone())?;
        chart
            .configure_mesh()
            .x_desc(axes[0])
            .y_desc(axes[1])
            .label_style(("sans-serif", 15))
            .light_line_style(TRANSPARENT)
            .bold_line_style(BLACK.mix(0.08))
            .draw()?;
        chart.draw_series(
            [[(across.start, 0.0), (across.end, 0.0)], [(0.0, up.start), (0.0, up.end)]]
                .map(|axis| PathElement::new(axis, BLACK.mix(0.4))),
        )?;
        content(&mut chart)?;
        let size = if points.len() > 60 { 2 } else { 5 };
        chart
            .draw_series(points.iter().map(|&[x, y]| Circle::new((x, y), size, BLACK.filled())))?;
        area.present()
    })();
    drawn.map(|()| svg).map_err(|error| Failure::input(format!("cannot draw the picture: {error}")))
}

pub(crate) fn roots(title: &str, roots: &[[f64; 2]]) -> Outcome<String> {
    draw(title, ["real part", "imaginary part"], window(roots, 1.2)?, roots, |_| Ok(()))
}

/// The pieces of the curve f = 0, from where it changes sign along the edges of a grid.
fn trace(f: &Poly<Rationals>, [across, up]: &[Range<f64>; 2]) -> Vec<[(f64, f64); 2]> {
    let terms: Vec<_> = f
        .terms()
        .map(|(e, c)| (e[0] as f64, e[1] as f64, c.numerator().to_f64() / c.denominator().to_f64()))
        .collect();
    // The small offset keeps lines such as x = 0 off the grid.
    let at = |range: &Range<f64>, k: usize| {
        range.start + (range.end - range.start) * (k as f64 + 0.013) / (CELLS as f64 + 0.03)
    };
    let sample = |i: usize, j: usize| {
        alg::rings::budget::spend(terms.len());
        let (x, y) = (at(across, i), at(up, j));
        (x, y, terms.iter().map(|(a, b, c)| c * x.powf(*a) * y.powf(*b)).sum::<f64>())
    };
    let grid: Vec<Vec<_>> =
        (0..=CELLS).map(|i| (0..=CELLS).map(|j| sample(i, j)).collect()).collect();
    let pieces = |(i, j): (usize, usize)| {
        let corners = [grid[i][j], grid[i + 1][j], grid[i + 1][j + 1], grid[i][j + 1], grid[i][j]];
        let edges = corners.windows(2).filter(|edge| {
            (edge[0].2 < 0.0) != (edge[1].2 < 0.0) && (edge[0].2 - edge[1].2).is_finite()
        });
        let crossing = |edge: &[(f64, f64, f64)]| {
            let share = edge[0].2 / (edge[0].2 - edge[1].2);
            (
                edge[0].0 + share * (edge[1].0 - edge[0].0),
                edge[0].1 + share * (edge[1].1 - edge[0].1),
            )
        };
        edges.map(crossing).collect::<Vec<_>>().as_chunks().0.to_vec()
    };
    itertools::iproduct!(0..CELLS, 0..CELLS).flat_map(pieces).collect()
}

pub(crate) fn curves(
    title: &str,
    names: [&str; 2],
    curves: &[Poly<Rationals>],
    points: &[[f64; 2]],
) -> Outcome<String> {
    let window = window(points, 2.5)?;
    // A repeated factor changes no sign.
    let simple = |f: &Poly<Rationals>| {
        f.square_free().map_or(f.clone(), |parts| {
            f.ring().product(parts.factors.into_iter().map(|(part, _)| part).collect())
        })
    };
    draw(title, names, window.clone(), points, |chart| {
        for (f, color) in curves.iter().zip(COLORS.into_iter().cycle()) {
            let pieces = trace(&simple(f), &window)
                .into_iter()
                .map(|piece| PathElement::new(piece, color.stroke_width(2)));
            chart.draw_series(pieces)?.label(shortened(&format!("{f} = 0"))).legend(
                move |(x, y)| PathElement::new([(x, y), (x + 18, y)], color.stroke_width(2)),
            );
        }
        chart
            .configure_series_labels()
            .position(SeriesLabelPosition::LowerRight)
            .label_font(("sans-serif", 15))
            .background_style(WHITE.mix(0.9))
            .border_style(BLACK.mix(0.3))
            .draw()
    })
}
