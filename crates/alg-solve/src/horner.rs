//! Values of a polynomial over Z, by Horner's scheme in fixed point. Each step rounds by less than
//! four units, and later steps multiply that by the point, so the error is known in advance. A
//! sparse polynomial takes its powers by squaring, as discs.

use alg_rings::{Control, Integer, Result};

use crate::ball::{Ball, Point, log_sum, shifted, up};

/// A term by squaring costs about as much as so many steps of Horner's scheme.
const STEPS_PER_TERM: usize = 32;
/// Bits beyond those that a value is expected to need.
const GUARD_BITS: f64 = 16.0;
/// A value of more accuracy shows how many bits cancel.
const TELLING_ACCURACY: f64 = 2.0;
/// Otherwise the guess at them is doubled, and grows by this.
const BLIND_STEP_BITS: f64 = 64.0;
/// log2 of an error so small that nothing is rounded.
const NO_ERROR: f64 = -1e15;

#[derive(Debug)]
struct Term {
    degree: usize,
    coefficient: Integer,
    /// log2 of the coefficient.
    size: f64,
}

/// A polynomial with the logarithms of its coefficients.
#[derive(Debug)]
pub(crate) struct Evaluator {
    /// Ascending. None is zero.
    terms: Vec<Term>,
}

impl Evaluator {
    pub(crate) fn new(coefficients: Vec<Integer>) -> Self {
        Self::of_terms(coefficients.into_iter().enumerate())
    }

    fn of_terms(terms: impl Iterator<Item = (usize, Integer)>) -> Self {
        let term = |(degree, coefficient): (usize, Integer)| Term {
            degree,
            size: coefficient.log2(),
            coefficient,
        };
        Evaluator { terms: terms.filter(|(_, c)| !c.is_zero()).map(term).collect() }
    }

    /// One more than the degree.
    pub(crate) fn length(&self) -> usize {
        self.terms.last().map_or(0, |term| term.degree + 1)
    }

    pub(crate) fn coefficients(&self) -> Vec<Integer> {
        let mut coefficients = vec![Integer::ZERO; self.length()];
        for term in &self.terms {
            coefficients[term.degree] = term.coefficient.clone();
        }
        coefficients
    }

    pub(crate) fn derivative(&self) -> Self {
        let slope = |term: &Term| {
            Some((term.degree.checked_sub(1)?, &term.coefficient * term.degree as i64))
        };
        Self::of_terms(self.terms.iter().filter_map(slope))
    }

    /// Divided by its lowest power.
    pub(crate) fn without_zero_root(mut self) -> Self {
        let lowest = self.terms.first().map_or(0, |term| term.degree);
        self.terms.iter_mut().for_each(|term| term.degree -= lowest);
        self
    }

    pub(crate) fn sign_changes(&self) -> usize {
        self.terms
            .windows(2)
            .filter(|pair| pair[0].coefficient.sign() != pair[1].coefficient.sign())
            .count()
    }

    /// log2 of the largest term at a point of size 2^log.
    fn largest_term(&self, log: f64) -> f64 {
        // At the point 0, the constant term must not be multiplied by 0 times infinity.
        let size = |term: &Term| {
            if term.degree == 0 { term.size } else { term.size + term.degree as f64 * log }
        };
        self.terms.iter().map(size).fold(f64::NEG_INFINITY, f64::max)
    }

    /// As [`Self::within`], term by term. A power loses as many bits as its exponent has.
    fn by_terms(&self, z: &Point, error: f64) -> Ball {
        let spare_bits = 2.0 * (4.0 * self.length() as f64).log2();
        let bits = ((self.largest_term(z.log2()) - error).max(0.0) + spare_bits) as u64;
        let unit = (error - spare_bits) as i64;
        let z = Ball { center: z.clone(), radius: f64::NEG_INFINITY };
        let mut sum = Ball::integer(Integer::ZERO);
        let mut power = Ball::integer(Integer::ONE);
        let mut degree = 0;
        for term in &self.terms {
            power = power.times(&z.power(term.degree - degree, bits)).to_bits(bits);
            degree = term.degree;
            sum = sum.minus(&power.times(&Ball::integer(-&term.coefficient)).to_unit(unit));
        }
        sum
    }

    /// The value, to an error of at most about 2^error.
    fn within(&self, z: &Point, error: f64) -> Ball {
        if self.terms.len() * STEPS_PER_TERM < self.length() && !z.is_zero() {
            return self.by_terms(z, error);
        }
        let z = z.at(z.exponent.min(0));
        let length = self.length() as f64;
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
        let mut terms = self.terms.iter().rev().peekable();
        for degree in (0..self.length()).rev() {
            if z.im.is_zero() {
                re = (re * &z.re) >> fraction_bits;
            } else {
                let next_re = (&re * &z.re - &im * &z.im) >> fraction_bits;
                im = (re * &z.im + im * &z.re) >> fraction_bits;
                re = next_re;
            }
            if let Some(term) = terms.next_if(|term| term.degree == degree) {
                re += shifted(&term.coefficient, -unit);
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
        if self.length() <= 1 {
            return Ball::integer(self.coefficients().pop().unwrap_or_default());
        }
        // The derivative has n terms, each at most n / |z| times one of the polynomial.
        let reach = log_sum(z.center.log2(), z.radius);
        let slope = self.largest_term(reach) - reach + 2.0 * (self.length() as f64).log2();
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
        parts(&f.coefficients().iter().rev().fold(Point::real(Integer::ZERO, 0), step))
    }

    #[test]
    fn discs_hold_the_exact_values() {
        let mut random = Random::new(2);
        let dense = (0..20).map(|length| (length, 1));
        for (count, gap) in
            dense.chain([(2, 2 * STEPS_PER_TERM - 1), (2, 2 * STEPS_PER_TERM), (4, 50)])
        {
            let f = Evaluator::of_terms((0..count).map(|k| (k * gap, random.integer(50))));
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
