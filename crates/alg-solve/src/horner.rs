//! Values of a polynomial over Z, by Horner's scheme in fixed point. Each step rounds by less than
//! four units, and later steps multiply that by the point, so the error is known in advance.

use alg_poly::dense;
use alg_rings::{Control, Integer, Result, ZZ};

use crate::ball::{Ball, Point, log_sum, shifted, up};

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
        let terms = self
            .sizes
            .iter()
            .enumerate()
            .map(|(k, size)| if k == 0 { *size } else { size + k as f64 * log });
        terms.fold(f64::NEG_INFINITY, f64::max)
    }

    /// The value, to an error of at most about 2^error.
    fn within(&self, z: &Point, error: f64) -> Ball {
        let (z, len) = (z.at(z.exponent.min(0)), self.coefficients.len() as f64);
        let growth = up(len * z.log2().max(0.0) + (4.0 * len).log2());
        // At this unit nothing is rounded.
        let exact = z.exponent * len as i64;
        let (unit, drop) =
            (((error - growth).floor() as i64).max(exact), z.exponent.unsigned_abs());
        let (mut re, mut im) = (Integer::ZERO, Integer::ZERO);
        for c in self.coefficients.iter().rev() {
            if z.im.is_zero() {
                re = (re * &z.re) >> drop;
            } else {
                (re, im) = ((&re * &z.re - &im * &z.im) >> drop, (re * &z.im + im * &z.re) >> drop);
            }
            if !c.is_zero() {
                re += shifted(c, -unit);
            }
        }
        Ball {
            center: Point { re, im, exponent: unit },
            radius: if unit == exact { f64::NEG_INFINITY } else { up(unit as f64 + growth) },
        }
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
            let value = self.within(z, scale - *lost - bits as f64 - 16.0);
            if value.accuracy() >= bits as f64 {
                if !value.center.is_zero() {
                    *lost = (scale - value.center.log2()).max(0.0);
                }
                return Ok(value);
            }
            *lost = if value.accuracy() > 2.0 {
                scale - value.center.log2()
            } else {
                2.0 * *lost + 64.0
            };
        }
    }

    /// A disc around all values on a disc.
    pub(crate) fn image(&self, z: &Ball) -> Ball {
        if self.coefficients.len() <= 1 {
            return Ball::exact(Point::real(
                self.coefficients.first().cloned().unwrap_or_default(),
                0,
            ));
        }
        // The derivative has n terms, each at most n / |z| times one of the polynomial.
        let reach = log_sum(z.center.log2(), z.radius);
        let spread = up(self.largest_term(reach) - reach
            + 2.0 * (self.sizes.len() as f64).log2()
            + z.radius);
        let value = self.within(&z.center, if spread.is_finite() { spread } else { -1e15 });
        Ball {
            radius: if spread.is_finite() { log_sum(value.radius, spread) } else { value.radius },
            ..value
        }
    }
}
