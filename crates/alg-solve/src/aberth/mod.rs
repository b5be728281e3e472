//! Complex roots by Aberth's simultaneous iteration (1973), at O(n^2) operations a sweep.
//!
//! It starts on the circles of the Newton polygon (Bini 1996), runs in doubles while they tell
//! anything, and goes on with values to proved accuracy. The disc of radius n |f/f'| around any
//! point holds a root, so n such discs that lie well apart hold exactly one each.

mod clusters;
mod doubles;
mod iterate;
mod scaled;
mod starts;

use alg_rings::{Control, Result, budget};
use num_complex::Complex64;

use self::iterate::{Iterate, Newton};
use self::scaled::power_of_two;
use crate::ball::{Ball, Point, up};
use crate::curve::Curve;

/// A disc lies well apart if every other iterate is more than n times so many radii away.
const SEPARATION: f64 = 16.0;
/// Clusters are looked for after every so many sweeps. Most points settle in fewer.
const SWEEPS_PER_RESTART: usize = 4;

/// Discs around the roots above the real axis. Each is at least 8n of its radii from any other
/// root, so that Newton's iteration converges from its centre. `real` is near the real roots.
pub(crate) fn isolate(curve: &Curve, real: Vec<Point>, control: &Control) -> Result<Vec<Ball>> {
    let f = &curve.f.coefficients();
    let real_count = real.len();
    let mut points = starts::complete(f, real);
    doubles::iterate(f, &mut points, real_count, control)?;

    let iterates = points.into_iter().map(Iterate::new).collect();
    let mut iteration = Iteration { curve, iterates, control };
    iteration.separate()?;

    let discs = iteration.iterates.into_iter().filter_map(Iterate::into_disc);
    Ok(discs.filter(is_above_axis).collect())
}

/// A disc near the axis holds its root's conjugate too, so that root is real.
fn is_above_axis(disc: &Ball) -> bool {
    disc.center.im > 0 && disc.center.log2_imaginary() > up(disc.radius)
}

/// The iteration with values to proved accuracy.
struct Iteration<'a> {
    curve: &'a Curve,
    iterates: Vec<Iterate>,
    control: &'a Control,
}

impl Iteration<'_> {
    /// Iterates until a sweep over all points moves none. Between those, only the points that have
    /// just moved are looked at.
    fn separate(&mut self) -> Result<()> {
        loop {
            let mut moving = self.sweep((0..self.iterates.len()).collect())?;
            if moving.is_empty() {
                return Ok(());
            }
            let mut sweeps = 1;
            while !moving.is_empty() {
                if sweeps % SWEEPS_PER_RESTART == 0 {
                    clusters::restart(self.curve, &mut self.iterates, &moving, self.control)?;
                }
                moving = self.sweep(moving)?;
                sweeps += 1;
            }
        }
    }

    /// Moves each of some iterates whose disc does not lie well apart, and tells which.
    fn sweep(&mut self, active: Vec<usize>) -> Result<Vec<usize>> {
        let mut moved = Vec::new();
        for i in active {
            if let Some(correction) = self.correction(i)? {
                self.iterates[i] = self.iterates[i].corrected(&correction);
                moved.push(i);
            }
        }
        Ok(moved)
    }

    /// Aberth's correction N / (1 - N sum 1 / (z_i - z_j)), where N = f/f' at z_i; `None` if the
    /// disc around z_i lies well apart from the other points.
    fn correction(&mut self, i: usize) -> Result<Option<Point>> {
        let Newton { step, radius } = self.iterates[i].newton(self.curve, self.control)?;
        budget::spend(self.iterates.len());
        let own = &self.iterates[i];
        let mut repulsion = Complex64::ZERO;
        let mut nearest = f64::INFINITY;
        for (j, other) in self.iterates.iter().enumerate() {
            if j != i {
                let gap = own.minus(other);
                repulsion += step.z / gap.z * power_of_two(step.exponent - gap.exponent);
                nearest = nearest.min(gap.log2());
            }
        }
        if radius + (SEPARATION * self.iterates.len() as f64).log2() < nearest {
            return Ok(None);
        }

        let correction = step.z / (1.0 - repulsion);
        if correction.is_finite() && correction.norm() > 0.0 {
            return Ok(Some(Point::from_double(correction, step.exponent)));
        }
        // Where two points coincide, or the formula fails, any small move will do.
        let direction = Complex64::from_polar(1.0, 1.0 + i as f64);
        Ok(Some(Point::from_double(direction, own.point.exponent)))
    }
}

#[cfg(test)]
mod tests {
    use alg_rings::{Integer, Rational};

    use super::*;
    use crate::testing::{free, holds, poly};

    #[test]
    fn each_planted_root_has_a_disc_of_its_own() {
        let huge = Integer::ONE << 2000;
        let small = |re: i64, im: i64| [Integer::from(re), Integer::from(im)];
        let plain = vec![small(0, 1), small(3, 2), small(-3, 2), small(1, 50)];
        let beyond_doubles = vec![small(1, 1), [huge.clone(), huge.clone()]];
        let cluster = (0..3).map(|k| [(Integer::ONE << 80) + k, Integer::ONE]).collect();
        // Restarts find a tight cluster inside another.
        let nested = (0..12)
            .map(|k: i64| [(Integer::from(k / 6) << 300) + k % 3, (Integer::ONE << 600) + k % 2]);
        for roots in [plain, beyond_doubles, cluster, nested.collect()] {
            let pair = |[re, im]: &[Integer; 2]| poly(&format!("(x - ({re}))^2 + {im}^2"));
            let f = roots.iter().fold(poly("1"), |f, root| f * pair(root));
            let discs = isolate(&Curve::new(f.into_coefficients()), Vec::new(), &free()).unwrap();

            let roots: Vec<_> = roots.iter().map(|z| z.each_ref().map(Rational::from)).collect();
            for root in &roots {
                assert_eq!(discs.iter().filter(|disc| holds(disc, root)).count(), 1);
            }
            for disc in &discs {
                assert_eq!(roots.iter().filter(|root| holds(disc, root)).count(), 1);
            }
        }
    }
}
