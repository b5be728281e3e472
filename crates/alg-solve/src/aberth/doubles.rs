//! Aberth's iteration in doubles. It proves nothing, but brings most points near their roots for
//! little.

use alg_rings::{Control, Integer, Result, budget};
use num_complex::Complex64;

use super::scaled::Scaled;
use crate::ball::Point;

/// Sweeps in doubles, at most.
const SWEEPS: usize = 60;
/// Doubles are not used if a point's exponent is larger than this in size,
const MOST_POINT_BITS: i64 = 300;
/// or if the first or last coefficient has so many bits fewer than the largest.
const MOST_COEFFICIENT_RANGE: i64 = 900;
/// A value tells nothing unless it exceeds this part of the sum of its terms' sizes.
const NOISE: f64 = 8.0 * f64::EPSILON;
/// A point stops when it moves by no more than this part of itself.
const CONVERGED: f64 = 1e-15;

/// Improves all but the first `fixed` points, if doubles can hold the problem.
pub(super) fn iterate(
    f: &[Integer],
    points: &mut [Point],
    fixed: usize,
    control: &Control,
) -> Result<()> {
    let (Some(f), Some(mut z)) = (coefficients_as_doubles(f), points_as_doubles(points)) else {
        return Ok(());
    };
    let mut active: Vec<usize> = (fixed..z.len()).collect();
    for _ in 0..SWEEPS {
        control.check()?;
        active = sweep(&f, &mut z, active);
    }
    for (point, z) in points.iter_mut().zip(z).skip(fixed) {
        *point = Point::from_double(z, 0);
    }
    Ok(())
}

/// The coefficients, scaled so that the largest is about 1.
fn coefficients_as_doubles(f: &[Integer]) -> Option<Vec<f64>> {
    let largest = Integer::max_bits(f) as i64;
    let lesser_end = f[0].bits().min(f[f.len() - 1].bits()) as i64;
    if largest - lesser_end > MOST_COEFFICIENT_RANGE {
        return None;
    }
    let double = |c: &Integer| Scaled::of(&Point::real(c.clone(), -largest)).to_double().re;
    Some(f.iter().map(double).collect())
}

fn points_as_doubles(points: &[Point]) -> Option<Vec<Complex64>> {
    let double = |z: Scaled| (z.exponent.abs() <= MOST_POINT_BITS).then_some(z.to_double());
    points.iter().map(Scaled::of).map(double).collect()
}

/// Moves some points, and tells those that are still on their way.
fn sweep(f: &[f64], z: &mut [Complex64], active: Vec<usize>) -> Vec<usize> {
    let mut moving = Vec::with_capacity(active.len());
    for i in active {
        budget::spend(z.len());
        if let Some(correction) = correction(f, z, z[i]) {
            z[i] -= correction;
            if correction.norm() > CONVERGED * z[i].norm() {
                moving.push(i);
            }
        }
    }
    moving
}

/// Aberth's correction to one of the points, unless doubles cannot give it.
fn correction(f: &[f64], points: &[Complex64], z: Complex64) -> Option<Complex64> {
    let step = newton_step(f, z)?;
    let others = points.iter().filter(|&&other| other != z);
    let repulsion: Complex64 = others.map(|other| (z - other).inv()).sum();
    let correction = step / (1.0 - step * repulsion);
    correction.is_finite().then_some(correction)
}

/// f/f', unless rounding errors swamp the value.
fn newton_step(f: &[f64], z: Complex64) -> Option<Complex64> {
    let step = if z.norm_sqr() > 1.0 {
        // The reversed polynomial at 1/z does not overflow.
        let w = z.inv();
        let (value, slope) = value_and_slope(f.iter(), w)?;
        z / ((f.len() - 1) as f64 - w * slope.fdiv(value))
    } else {
        let (value, slope) = value_and_slope(f.iter().rev(), z)?;
        value.fdiv(slope)
    };
    step.is_finite().then_some(step)
}

/// By Horner's scheme, from the highest coefficient; `None` if the value is only noise.
fn value_and_slope<'a>(
    coefficients: impl Iterator<Item = &'a f64>,
    z: Complex64,
) -> Option<(Complex64, Complex64)> {
    let size = z.norm();
    let mut value = Complex64::ZERO;
    let mut slope = Complex64::ZERO;
    let mut sum_of_sizes = 0.0;
    for &c in coefficients {
        slope = slope * z + value;
        value = value * z + c;
        sum_of_sizes = sum_of_sizes * size + c.abs();
    }
    (value.norm() > NOISE * sum_of_sizes).then_some((value, slope))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_step_is_right_inside_and_outside_the_unit_circle() {
        let f = [-2.0, 1.0, 0.0, 1.0];
        for z in [Complex64::new(0.3, -0.4), Complex64::new(-5.0, 2.0)] {
            let expected = (z * z * z + z - 2.0) / (3.0 * z * z + 1.0);
            assert!((newton_step(&f, z).unwrap() - expected).norm() < 1e-13);
        }
        assert_eq!(newton_step(&f, Complex64::new(1.0, 1e-17)), None);
    }
}
