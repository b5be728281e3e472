//! Pictures in SVG: roots in the complex plane, and plane curves with their common points.

use std::ops::Range;

use alg::prelude::*;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

use alg_dynamic::{Answer, Error, Figure, Result};

/// Cells along each side of the grid on which curves are traced.
const CELLS: usize = 400;
const COLORS: [RGBColor; 4] =
    [RGBColor(0, 114, 178), RGBColor(213, 94, 0), RGBColor(0, 158, 115), RGBColor(204, 121, 167)];

type Chart<'a> = ChartContext<'a, SVGBackend<'a>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

/// The picture of an answer, if its call asked for one.
pub fn picture(answer: &Answer) -> Result<Option<String>> {
    let doubt =
        |proven: bool| if proven && answer.are_operands_proven() { "" } else { " (not proved)" };
    let svg = match answer.figure() {
        None => return Ok(None),
        Some(Figure::Roots { polynomial, roots }) => {
            let title = format!("The complex roots{} of {polynomial}", doubt(true));
            draw(&title, ["real part", "imaginary part"], window(roots, 1.2)?, roots, |_| Ok(()))
        }
        Some(Figure::Curves { curves, points, proven }) => {
            let title = match points {
                Some(points) => format!("Real solutions: {}{}", points.len(), doubt(*proven)),
                None => format!("Infinitely many solutions over C{}", doubt(*proven)),
            };
            let points = points.as_deref().unwrap_or_default();
            let names = [0, 1].map(|axis| answer.variables()[axis].as_str());
            let window = window(points, 2.5)?;
            draw(&title, names, window.clone(), points, |chart| draw_curves(chart, curves, &window))
        }
    };
    svg.map(Some)
}

/// A square around the points and the origin.
fn window(points: &[[f64; 2]], margin: f64) -> Result<[Range<f64>; 2]> {
    let ends = [0, 1].map(|axis| {
        points
            .iter()
            .fold((0f64, 0f64), |(low, high), point| (low.min(point[axis]), high.max(point[axis])))
    });
    let side = ends.iter().map(|(low, high)| high - low).fold(0.0, f64::max);
    let reach = margin * if side > 0.0 { side / 2.0 } else { 1.0 };
    if !(1e-100..1e100).contains(&reach) {
        return Err(Error::input("the points are too large or too small to draw"));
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
) -> Result<String> {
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
    drawn.map(|()| svg).map_err(|error| Error::input(format!("cannot draw the picture: {error}")))
}

/// A corner of the grid, and the value of a polynomial there.
#[derive(Clone, Copy)]
struct Sample {
    x: f64,
    y: f64,
    value: f64,
}

fn samples(f: &Poly<Rationals>, [across, up]: &[Range<f64>; 2]) -> Vec<Vec<Sample>> {
    let terms: Vec<_> = f
        .terms()
        .map(|(e, c)| (e[0] as f64, e[1] as f64, c.numerator().to_f64() / c.denominator().to_f64()))
        .collect();
    // The small offset keeps lines such as x = 0 off the grid.
    let at = |range: &Range<f64>, k: usize| {
        range.start + (range.end - range.start) * (k as f64 + 0.013) / (CELLS as f64 + 0.03)
    };
    let sample = |x: f64, y: f64| {
        alg::rings::budget::spend(terms.len());
        Sample { x, y, value: terms.iter().map(|(a, b, c)| c * x.powf(*a) * y.powf(*b)).sum() }
    };
    (0..=CELLS).map(|i| (0..=CELLS).map(|j| sample(at(across, i), at(up, j))).collect()).collect()
}

/// Where the value changes sign between two corners, by linear interpolation.
fn crossing(&[a, b]: &[Sample; 2]) -> Option<(f64, f64)> {
    if (a.value < 0.0) == (b.value < 0.0) || !(a.value - b.value).is_finite() {
        return None;
    }
    let share = a.value / (a.value - b.value);
    Some((a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)))
}

/// The pieces of the curve f = 0, by marching squares.
fn trace(f: &Poly<Rationals>, window: &[Range<f64>; 2]) -> Vec<[(f64, f64); 2]> {
    let grid = samples(f, window);
    let mut pieces = Vec::new();
    for (i, j) in itertools::iproduct!(0..CELLS, 0..CELLS) {
        let corners = [grid[i][j], grid[i + 1][j], grid[i + 1][j + 1], grid[i][j + 1], grid[i][j]];
        let crossings: Vec<_> = corners.array_windows().filter_map(crossing).collect();
        pieces.extend_from_slice(crossings.as_chunks().0);
    }
    pieces
}

fn draw_curves<'a>(
    chart: &mut Chart<'a>,
    curves: &[[Poly<Rationals>; 2]],
    window: &[Range<f64>; 2],
) -> Drawn {
    for ([f, square_free], color) in curves.iter().zip(COLORS.into_iter().cycle()) {
        let style = color.stroke_width(2);
        let pieces =
            trace(square_free, window).into_iter().map(|piece| PathElement::new(piece, style));
        chart
            .draw_series(pieces)?
            .label(shortened(&format!("{f} = 0")))
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], style));
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::LowerRight)
        .label_font(("sans-serif", 15))
        .background_style(WHITE.mix(0.9))
        .border_style(BLACK.mix(0.3))
        .draw()
}
