//! Where the iteration starts (Bini 1996). An edge of the upper convex hull of the points
//! (k, log |c_k|) stands for as many roots as it is wide, whose size is about 2^-slope.

use std::f64::consts::TAU;

use alg_rings::Integer;
use num_complex::Complex64;

use super::scaled::Scaled;
use crate::ball::Point;

/// The first point of a circle is at this angle, which keeps all off the real axis.
const FIRST_TURN: f64 = 0.7;
/// Each circle is turned by this for each root inside it, which keeps it off the others' points.
const TURN_PER_ROOT: f64 = 2.4;
/// Among starts too small to differ in distance from a root, this prefers those nearest in size.
const DISTANCE_PER_BIT: f64 = 1e-3;

/// A term, as a point of the Newton polygon.
#[derive(Clone, Copy)]
struct Vertex {
    degree: f64,
    size: f64,
}

fn upper_hull(sizes: &[f64]) -> Vec<Vertex> {
    let mut hull: Vec<Vertex> = Vec::new();
    for (degree, &size) in sizes.iter().enumerate().filter(|(_, size)| size.is_finite()) {
        let c = Vertex { degree: degree as f64, size };
        // b goes unless it lies above the line from a to c.
        while let [.., a, b] = hull[..]
            && (b.size - a.size) * (c.degree - a.degree)
                <= (c.size - a.size) * (b.degree - a.degree)
        {
            hull.pop();
        }
        hull.push(c);
    }
    hull
}

/// Points spread over the circles on which the roots lie roughly.
fn on_circles(sizes: &[f64]) -> Vec<Scaled> {
    let mut points = Vec::new();
    for edge in upper_hull(sizes).windows(2) {
        let count = edge[1].degree - edge[0].degree;
        let log_radius = (edge[0].size - edge[1].size) / count;
        let exponent = log_radius.floor();
        let turn = FIRST_TURN + TURN_PER_ROOT * edge[0].degree;
        for k in 0..count as usize {
            let angle = turn + TAU * k as f64 / count;
            let z = Complex64::from_polar((log_radius - exponent).exp2(), angle);
            points.push(Scaled { z, exponent: exponent as i64 });
        }
    }
    points
}

/// A point for each root of f: the known ones, and then starts for the others.
pub(super) fn complete(f: &[Integer], mut known: Vec<Point>) -> Vec<Point> {
    let sizes = Vec::from_iter(f.iter().map(Integer::log2));
    let starts = beside(&sizes, &Vec::from_iter(known.iter().map(Scaled::of)));
    known.extend(starts.into_iter().map(Scaled::to_point));
    known
}

/// Starts for all but the known roots, given log2 of each coefficient.
pub(super) fn beside(sizes: &[f64], known: &[Scaled]) -> Vec<Scaled> {
    let mut starts = on_circles(sizes);
    // Each known root takes the place of the nearest start.
    for root in known {
        let distance = |start: &Scaled| {
            let bits_apart = (start.exponent - root.exponent).abs() as f64;
            (start.in_units(root.exponent) - root.z).norm() + DISTANCE_PER_BIT * bits_apart
        };
        let distances = starts.iter().map(distance).enumerate();
        if let Some((nearest, _)) = distances.min_by(|(_, a), (_, b)| a.total_cmp(b)) {
            starts.swap_remove(nearest);
        }
    }
    starts
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::poly;

    #[test]
    fn the_starts_have_the_sizes_of_the_unknown_roots() {
        let f = poly("(2^300x^3 - 1)(x^2 + 1)(x - 2^700)");
        let known = Point::real(Integer::ONE, -100);
        let points = complete(f.coefficients(), vec![known.clone()]);
        assert_eq!(points[0], known);
        let mut sizes: Vec<_> = points.iter().map(|z| z.log2().round() as i64).collect();
        sizes.sort();
        assert_eq!(sizes, [-100, -100, -100, 0, 0, 700]);
    }
}
