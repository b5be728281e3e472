//! Values of a polynomial over Z, by Horner's scheme in fixed point. Each step rounds by less than
//! four units, and later steps multiply that by the point, so the error is known in advance.

use alg_poly::dense;
use alg_rings::{Control, Integer, Result, ZZ};

use crate::ball::{Ball, Point, log_sum, shifted, up};

/// Bits beyond those that a value is expected to need.
const GUARD_BITS: f64 = 16.0;
/// A value of more accuracy shows how many bits cancel.
const TELLING_ACCURACY: f64 = 2.0;
/// Otherwise the guess at them is doubled, and grows by this.
const BLIND_STEP_BITS: f64 = 64.0;
/// log2 of an error so small that nothing is rounded.
const NO_ERROR: f64 = -1e15;

/// A polynomial with the logarithms of its coefficients.
#[derive(Debug)]
pub(crate) struct Evaluator {
    pub(crate) coefficients: Vec<Integer>,
    sizes: Vec<f64>,
}

impl Evaluator {
    pub(crate) fn new(coefficients: Vec<Integer>) -> Self {
        Evaluator { sizes: coefficients.iter().map(Integer::log2).collect(), coefficients }
    }

    pub(crate) fn derivative(&self) -> Self {
        Self::new(dense::derivative(&ZZ, &self.coefficients))
    }

    /// log2 of the largest term at a point of size 2^log.
    fn largest_term(&self, log: f64) -> f64 {
        // At the point 0, the constant term must not be multiplied by 0 times infinity.
        let term = |(k, &size): (usize, &f64)| if k == 0 { size } else { size + k as f64 * log };
        self.sizes.iter().enumerate().map(term).fold(f64::NEG_INFINITY, f64::max)
    }

    /// The value, to an error of at most about 2^error.
    fn within(&self, z: &Point, error: f64) -> Ball {
        let z = z.at(z.exponent.min(0));
        let length = self.coefficients.len() as f64;
        // log2 of the final error, in units.
        let growth = up(length * z.log2().max(0.0) + (4.0 * length).log2());
        // At this unit nothing is rounded.
        let exact_unit = z.exponent * length as i64;
        let unit = ((error - growth).floor() as i64).max(exact_unit);
        let radius = if unit == exact_unit { f64::NEG_INFINITY } else { up(unit as f64 + growth) };
        Ball { center: self.in_fixed_point(&z, unit), radius }
    }

    /// Horner's scheme in units of 2^unit, at a point whose exponent is not positive.
    fn in_fixed_point(&self, z: &Point, unit: i64) -> Point {
        let fraction_bits = z.exponent.unsigned_abs();
        let mut re = Integer::ZERO;
        let mut im = Integer::ZERO;
        for c in self.coefficients.iter().rev() {
            if z.im.is_zero() {
                re = (re * &z.re) >> fraction_bits;
            } else {
                let next_re = (&re * &z.re - &im * &z.im) >> fraction_bits;
                im = (re * &z.im + im * &z.re) >> fraction_bits;
                re = next_re;
            }
            if !c.is_zero() {
                re += shifted(c, -unit);
            }
        }
        Point { re, im, exponent: unit }
    }

    /// The value to `bits` bits, or exactly. `lost` is a guess at the bits that cancel, and is
    /// corrected for the next time.
    pub(crate) fn value(
        &self,
        z: &Point,
        bits: u64,
        lost: &mut f64,
        control: &Control,
    ) -> Result<Ball> {
        let scale = self.largest_term(z.log2());
        loop {
            control.check()?;
            control.limits().check_bits(*lost)?;
            let value = self.within(z, scale - *lost - bits as f64 - GUARD_BITS);
            let accuracy = value.accuracy();
            if accuracy >= bits as f64 {
                if !value.center.is_zero() {
                    *lost = (scale - value.center.log2()).max(0.0);
                }
                return Ok(value);
            }
            if accuracy > TELLING_ACCURACY {
                *lost = scale - value.center.log2();
            } else {
                *lost = 2.0 * *lost + BLIND_STEP_BITS;
            }
        }
    }

    /// A disc around all values on a disc.
    pub(crate) fn image(&self, z: &Ball) -> Ball {
        if self.coefficients.len() <= 1 {
            return Ball::integer(self.coefficients.first().cloned().unwrap_or_default());
        }
        // The derivative has n terms, each at most n / |z| times one of the polynomial.
        let reach = log_sum(z.center.log2(), z.radius);
        let slope = self.largest_term(reach) - reach + 2.0 * (self.sizes.len() as f64).log2();
        let spread = up(slope + z.radius);
        if !spread.is_finite() {
            return self.within(&z.center, NO_ERROR);
        }
        let value = self.within(&z.center, spread);
        Ball { radius: log_sum(value.radius, spread), center: value.center }
    }
}

#[cfg(test)]
mod tests {
    use alg_rings::{Random, Rational};

    use super::*;
    use crate::testing::{free, holds, parts, point, poly};

    fn exact_value(f: &Evaluator, z: &Point) -> [Rational; 2] {
        let step = |sum: Point, c: &Integer| sum.times(z).minus(&Point::real(-c, 0));
        parts(&f.coefficients.iter().rev().fold(Point::real(Integer::ZERO, 0), step))
    }

    #[test]
    fn discs_hold_the_exact_values() {
        let mut random = Random::new(2);
        for length in 0..20 {
            let f = Evaluator::new((0..length).map(|_| random.integer(50)).collect());
            let complex = point(&mut random, 100);
            for z in [complex.real_part(), complex, Point::real(Integer::ZERO, 0)] {
                let value = f.value(&z, 40, &mut 0.0, &free()).unwrap();
                assert!(value.accuracy() >= 40.0);
                assert!(holds(&value, &exact_value(&f, &z)));

                let edge = z.minus(&Point::real(Integer::ONE, -30));
                let image = f.image(&Ball { center: z, radius: -30.0 });
                assert!(holds(&image, &exact_value(&f, &edge)));
            }
        }
    }

    #[test]
    fn cancellation_is_found_and_remembered() {
        let f = Evaluator::new(poly("(x - 1)^10").into_coefficients());
        let z = Point::real((Integer::ONE << 100) + 1, -100);
        let mut lost = 0.0;
        let value = f.value(&z, 30, &mut lost, &free()).unwrap();
        assert!(holds(&value, &parts(&Point::real(Integer::ONE, -1000))));
        assert!((1000.0..1010.0).contains(&lost));
    }
}
