//! Complex roots by Aberth's simultaneous iteration (1973), at O(n^2) operations a sweep.
//!
//! It starts on the circles of the Newton polygon (Bini 1996), runs in doubles while they tell
//! anything, and goes on with values to proved accuracy. The disc of radius n |f/f'| around any
//! point holds a root, so n such discs that lie well apart hold exactly one each.

use alg_rings::{Control, Integer, Result, budget};
use num_complex::Complex64;

use crate::ball::{Ball, Point, up};
use crate::root::Curve;

/// Sweeps in doubles, at most.
const DOUBLE_SWEEPS: usize = 60;

/// Points spread over the circles on which the roots lie roughly, as a direction and an exponent.
fn starts(f: &[Integer]) -> Vec<(Complex64, i64)> {
    let mut hull: Vec<(f64, f64)> = Vec::new();
    for point in
        f.iter().zip(0..).filter(|(c, _)| !c.is_zero()).map(|(c, k)| (f64::from(k), c.log2()))
    {
        while let [.., a, b] = hull[..]
            && (b.1 - a.1) * (point.0 - a.0) <= (point.1 - a.1) * (b.0 - a.0)
        {
            hull.pop();
        }
        hull.push(point);
    }
    let circle = |edge: &[(f64, f64)]| {
        let (count, log) =
            (edge[1].0 - edge[0].0, (edge[0].1 - edge[1].1) / (edge[1].0 - edge[0].0));
        // The turn keeps the points off the real axis, and off those of the other circles.
        let turn = 0.7 + 2.4 * edge[0].0;
        (0..count as usize).map(move |k| {
            (
                Complex64::from_polar(
                    (log - log.floor()).exp2(),
                    turn + std::f64::consts::TAU * k as f64 / count,
                ),
                log.floor() as i64,
            )
        })
    };
    hull.windows(2).flat_map(circle).collect()
}

/// f/f' in doubles, unless rounding errors swamp the value.
fn newton_step(f: &[f64], z: Complex64) -> Option<Complex64> {
    let outside = z.norm_sqr() > 1.0;
    let (w, zero) = (if outside { z.inv() } else { z }, Complex64::new(0.0, 0.0));
    let (size, (mut value, mut slope, mut noise)) = (w.norm(), (zero, zero, 0.0));
    for k in 0..f.len() {
        let c = f[if outside { k } else { f.len() - 1 - k }];
        (value, slope, noise) = (value * w + c, slope * w + value, noise * size + c.abs());
    }
    let step = if outside {
        z / ((f.len() - 1) as f64 - w * slope.fdiv(value))
    } else {
        value.fdiv(slope)
    };
    (value.norm() > 8.0 * f64::EPSILON * noise && step.is_finite()).then_some(step)
}

fn sweep_in_doubles(
    f: &[Integer],
    points: &mut [Point],
    fixed: usize,
    control: &Control,
) -> Result<()> {
    let (top, doubles) =
        (Integer::max_bits(f) as i64, Vec::from_iter(points.iter().map(Point::to_double)));
    if doubles.iter().any(|(_, exponent)| exponent.abs() > 300)
        || top - f[0].bits().min(f[f.len() - 1].bits()) as i64 > 900
    {
        return Ok(());
    }
    let f: Vec<f64> = f
        .iter()
        .map(|c| Point::real(c.clone(), -top).to_double())
        .map(|(z, exponent)| z.re * (exponent as f64).exp2())
        .collect();
    let mut z: Vec<_> = doubles.iter().map(|(z, exponent)| z * (*exponent as f64).exp2()).collect();
    let mut active: Vec<usize> = (fixed..z.len()).collect();
    for _ in 0..DOUBLE_SWEEPS {
        control.check()?;
        active.retain(|&i| {
            budget::spend(z.len());
            let repulsion: Complex64 =
                z.iter().filter(|&&other| other != z[i]).map(|other| (z[i] - other).inv()).sum();
            let step = newton_step(&f, z[i])
                .map(|step| step / (1.0 - step * repulsion))
                .filter(|step| step.is_finite());
            step.inspect(|step| z[i] -= step).is_some_and(|step| step.norm() > 1e-15 * z[i].norm())
        });
    }
    points.iter_mut().zip(z).skip(fixed).for_each(|(point, z)| *point = Point::from_double(z, 0));
    Ok(())
}

/// A point of the iteration.
struct Iterate {
    point: Point,
    double: (Complex64, i64),
    /// f/f' there, and log2 of the radius of its disc, once they are known.
    step: Option<(Point, f64)>,
    lost: [f64; 2],
}

impl Iterate {
    fn new(point: Point, lost: [f64; 2]) -> Self {
        Iterate { double: point.to_double(), point, step: None, lost }
    }

    /// self - other, as a double and an exponent. Doubles give it unless the two are close.
    fn minus(&self, other: &Iterate) -> (Complex64, i64) {
        let ((a, own), (b, theirs)) = (self.double, other.double);
        let exponent = own.max(theirs);
        let difference = a * power_of_two(own - exponent) - b * power_of_two(theirs - exponent);
        if difference.l1_norm() > 1e-6 {
            (difference, exponent)
        } else {
            self.point.minus(&other.point).to_double()
        }
    }
}

/// 2^exponent, or the nearest of 2^-500 and 2^500.
fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent.clamp(-500, 500) + 1023) as u64) << 52)
}

/// Discs around the roots above the real axis. Each is at least 8n of its radii from any other
/// root, so that Newton's iteration converges from its centre. `real` is near the real roots.
pub(crate) fn isolate(curve: &Curve, real: Vec<Point>, control: &Control) -> Result<Vec<Ball>> {
    let (f, count) = (&curve.f.coefficients, real.len());
    let (n, mut starts) = (f.len() - 1, starts(f));
    for (z, exponent) in real.iter().map(Point::to_double) {
        let distance = |start: &(Complex64, i64)| {
            (start.0 * power_of_two(start.1 - exponent) - z).norm()
                + 1e-3 * (start.1 - exponent).abs() as f64
        };
        let nearest = (0..starts.len())
            .min_by(|&a, &b| distance(&starts[a]).total_cmp(&distance(&starts[b])));
        nearest.into_iter().for_each(|nearest| _ = starts.swap_remove(nearest));
    }
    let mut points: Vec<_> = real
        .into_iter()
        .chain(starts.into_iter().map(|(z, exponent)| Point::from_double(z, exponent)))
        .collect();
    sweep_in_doubles(f, &mut points, count, control)?;
    let mut iterates: Vec<_> =
        points.into_iter().map(|point| Iterate::new(point, [0.0; 2])).collect();
    let (mut active, mut is_full): (Vec<usize>, _) = ((0..n).collect(), true);
    loop {
        let moved: Vec<_> = active
            .iter()
            .filter_map(|&i| {
                advance(curve, &mut iterates, i, control)
                    .map(|moved| moved.then_some(i))
                    .transpose()
            })
            .collect::<Result<_>>()?;
        if moved.is_empty() && is_full {
            break;
        }
        is_full = moved.is_empty();
        active = if is_full { (0..n).collect() } else { moved };
    }
    let discs = iterates
        .into_iter()
        .filter_map(|iterate| Some(Ball { radius: iterate.step?.1, center: iterate.point }));
    // A disc near the axis holds its root's conjugate too, so that root is real.
    Ok(discs
        .filter(|disc| {
            disc.center.im > 0
                && disc.center.im.log2() + disc.center.exponent as f64 > up(disc.radius)
        })
        .collect())
}

/// Moves an iterate unless its disc lies well apart from the others, and tells whether it did.
fn advance(curve: &Curve, iterates: &mut [Iterate], i: usize, control: &Control) -> Result<bool> {
    let (n, own) = (iterates.len() as f64, &mut iterates[i]);
    if own.step.is_none() {
        let step = curve.newton_step(&own.point, 40, &mut own.lost, control)?;
        let nudge =
            || (Point::from_double(Complex64::new(0.6, 0.7), own.point.exponent), f64::INFINITY);
        own.step = Some(
            step.map_or_else(nudge, |step| (step.center.clone(), curve.inclusion_radius(&step))),
        );
    }
    budget::spend(iterates.len());
    let own = &iterates[i];
    let (step, radius) = own.step.as_ref().expect("it was just set");
    let ((step, scale), mut repulsion, mut nearest) =
        (step.to_double(), Complex64::new(0.0, 0.0), f64::INFINITY);
    for (difference, exponent) in
        iterates.iter().enumerate().filter(|(j, _)| *j != i).map(|(_, other)| own.minus(other))
    {
        repulsion += step / difference * power_of_two(scale - exponent);
        nearest = nearest.min(difference.norm_sqr().log2() / 2.0 + exponent as f64);
    }
    if radius + (16.0 * n).log2() < nearest {
        return Ok(false);
    }
    // Where two points coincide, or the formula fails, any small move will do.
    let correction = match step / (1.0 - repulsion) {
        correction if correction.is_finite() && correction.norm() > 0.0 => {
            Point::from_double(correction, scale)
        }
        _ => Point::from_double(Complex64::from_polar(1.0, 1.0 + i as f64), own.point.exponent),
    };
    iterates[i] = Iterate::new(
        own.point.minus(&correction).at(correction.exponent.min(own.double.1 - 52)),
        own.lost,
    );
    Ok(true)
}
