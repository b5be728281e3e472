//! Complex numbers with a binary exponent, and discs around them.
//!
//! Centres are exact. A radius is kept as its binary logarithm, so that it neither overflows nor
//! underflows, and every bound on one is rounded up by far more than a double's error.

use alg_rings::{Integer, QQ, Rational};
use num_complex::Complex64;

/// The bits of a double's mantissa, after its leading 1.
pub(crate) const MANTISSA_BITS: i64 = 52;
/// The bits that a point keeps on its way to a double.
const KEPT_BITS: i64 = 60;
/// A smaller double cannot be scaled to an integer, and counts as zero.
const LEAST_DOUBLE: f64 = 1e-280;
/// Discs are apart if their distance exceeds the sum of their radii by so many bits.
const APART_BITS: f64 = 0.01;
/// With this accuracy, a disc stays at more than half its centre's distance from zero.
const DIVISOR_ACCURACY: f64 = 1.1;

/// An upper bound for a computed logarithm.
pub(crate) fn up(log: f64) -> f64 {
    if log.is_finite() { log + 1e-9 + log.abs() * 1e-13 } else { log }
}

/// An upper bound on log2(2^a + 2^b).
pub(crate) fn log_sum(a: f64, b: f64) -> f64 {
    if a.min(b) == f64::NEG_INFINITY {
        return a.max(b);
    }
    let ratio = (-(a - b).abs()).exp2();
    up(a.max(b) + ratio.ln_1p() / std::f64::consts::LN_2)
}

/// n 2^shift, rounded down.
pub(crate) fn shifted(n: &Integer, shift: i64) -> Integer {
    if shift >= 0 { n << shift as u64 } else { n >> shift.unsigned_abs() }
}

/// n 2^exponent.
pub(crate) fn dyadic(n: &Integer, exponent: i64) -> Rational {
    let numerator = shifted(n, exponent.max(0));
    let denominator = Integer::ONE << (-exponent).max(0) as u64;
    QQ.cancel(&numerator, &denominator)
}

/// (re + im i) 2^exponent.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Point {
    pub(crate) re: Integer,
    pub(crate) im: Integer,
    pub(crate) exponent: i64,
}

impl Point {
    pub(crate) fn real(re: Integer, exponent: i64) -> Self {
        Point { re, im: Integer::ZERO, exponent }
    }

    /// About z 2^exponent.
    pub(crate) fn from_double(z: Complex64, exponent: i64) -> Self {
        let has_size = z.is_finite() && z.l1_norm() > LEAST_DOUBLE;
        let unit = if has_size { z.l1_norm().log2() as i64 - MANTISSA_BITS } else { 0 };
        let part = |x: f64| Integer::from_f64(x * (-unit as f64).exp2()).unwrap_or_default();
        Point { re: part(z.re), im: part(z.im), exponent: exponent + unit }
    }

    /// z and e with this about z 2^e.
    pub(crate) fn to_double(&self) -> (Complex64, i64) {
        let excess_bits = self.re.bits().max(self.im.bits()) as i64 - KEPT_BITS;
        let Point { re, im, exponent } = self.at(self.exponent + excess_bits);
        let z = Complex64::new(re.to_f64(), im.to_f64());
        (z / (KEPT_BITS as f64).exp2(), exponent + KEPT_BITS)
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    /// log2 of the absolute value.
    pub(crate) fn log2(&self) -> f64 {
        let (z, exponent) = self.to_double();
        z.norm().log2() + exponent as f64
    }

    /// log2 of the distance from the real axis.
    pub(crate) fn log2_imaginary(&self) -> f64 {
        self.im.log2() + self.exponent as f64
    }

    pub(crate) fn real_part(&self) -> Self {
        Point::real(self.re.clone(), self.exponent)
    }

    /// In units of 2^exponent, each part rounded down.
    pub(crate) fn at(&self, exponent: i64) -> Self {
        Point {
            re: shifted(&self.re, self.exponent - exponent),
            im: shifted(&self.im, self.exponent - exponent),
            exponent,
        }
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        let exponent = self.exponent.min(other.exponent);
        let a = self.at(exponent);
        let b = other.at(exponent);
        Point { re: a.re - b.re, im: a.im - b.im, exponent }
    }

    pub(crate) fn conjugate(&self) -> Self {
        Point { im: -&self.im, ..self.clone() }
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        Point {
            re: &self.re * &other.re - &self.im * &other.im,
            im: &self.re * &other.im + &self.im * &other.re,
            exponent: self.exponent + other.exponent,
        }
    }

    /// The quotient in units of 2^exponent, less than two of them off.
    pub(crate) fn over(&self, other: &Self, exponent: i64) -> Self {
        let conjugate = other.conjugate();
        let numerator = self.times(&conjugate);
        let norm = other.times(&conjugate);
        let shift = numerator.exponent - norm.exponent - exponent;
        let divisor = shifted(&norm.re, (-shift).max(0));
        let part = |n: &Integer| shifted(n, shift.max(0)) / &divisor;
        Point { re: part(&numerator.re), im: part(&numerator.im), exponent }
    }
}

/// A closed disc.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Ball {
    pub(crate) center: Point,
    /// log2 of the radius.
    pub(crate) radius: f64,
}

impl Ball {
    pub(crate) fn integer(n: Integer) -> Self {
        Ball { center: Point::real(n, 0), radius: f64::NEG_INFINITY }
    }

    pub(crate) fn of_rational(q: &Rational, bits: u64) -> Self {
        let numerator = Ball::integer(q.numerator().clone());
        let denominator = Ball::integer(q.denominator().clone());
        numerator.over(&denominator, bits).expect("a denominator is not zero")
    }

    pub(crate) fn conjugate(&self) -> Self {
        Ball { center: self.center.conjugate(), radius: self.radius }
    }

    /// By how many bits the centre exceeds the radius.
    pub(crate) fn accuracy(&self) -> f64 {
        if self.radius == f64::NEG_INFINITY {
            f64::INFINITY
        } else {
            self.center.log2() - self.radius
        }
    }

    /// Whether the discs are disjoint, with room to round their radii up.
    pub(crate) fn is_apart_from(&self, other: &Ball) -> bool {
        self.center.minus(&other.center).log2() > log_sum(self.radius, other.radius) + APART_BITS
    }

    pub(crate) fn times(&self, other: &Ball) -> Ball {
        let spread =
            log_sum(up(self.center.log2() + other.radius), up(other.center.log2() + self.radius));
        Ball {
            center: self.center.times(&other.center),
            radius: log_sum(spread, up(self.radius + other.radius)),
        }
    }

    pub(crate) fn minus(&self, other: &Ball) -> Ball {
        Ball {
            center: self.center.minus(&other.center),
            radius: log_sum(self.radius, other.radius),
        }
    }

    /// A disc around this one whose centre has no smaller unit.
    pub(crate) fn to_unit(&self, exponent: i64) -> Ball {
        if self.center.exponent >= exponent {
            return self.clone();
        }
        Ball {
            center: self.center.at(exponent),
            radius: log_sum(self.radius, exponent as f64 + 1.0),
        }
    }

    /// A disc around this one whose centre has no more bits.
    pub(crate) fn to_bits(&self, bits: u64) -> Ball {
        let excess = self.center.re.bits().max(self.center.im.bits()).saturating_sub(bits);
        self.to_unit(self.center.exponent + excess as i64)
    }

    /// By squaring, with products of so many bits.
    pub(crate) fn power(&self, exponent: usize, bits: u64) -> Ball {
        let mut power = Ball::integer(Integer::ONE);
        for bit in (0..usize::BITS - exponent.leading_zeros()).rev() {
            power = power.times(&power).to_bits(bits);
            if exponent >> bit & 1 == 1 {
                power = power.times(self).to_bits(bits);
            }
        }
        power
    }

    /// The quotient, with a centre of about `bits` bits; `None` if the divisor is near zero.
    pub(crate) fn over(&self, other: &Ball, bits: u64) -> Option<Ball> {
        if other.center.is_zero() || other.accuracy() < DIVISOR_ACCURACY {
            return None;
        }
        let divisor_size = other.center.log2();
        let size = self.center.log2() - divisor_size;
        // |a/b - A/B| is at most (|a - A| + |A/B| |b - B|) / |b|, and |b| exceeds |B| / 2.
        let spread = up(log_sum(self.radius, up(size + other.radius)) - divisor_size + 1.0);
        if self.center.is_zero() {
            return Some(Ball { center: self.center.clone(), radius: spread });
        }
        let exponent = size as i64 - bits as i64;
        Some(Ball {
            center: self.center.over(&other.center, exponent),
            radius: log_sum(spread, exponent as f64 + 1.0),
        })
    }
}

#[cfg(test)]
mod tests {
    use alg_rings::{Random, Ring};

    use super::*;
    use crate::testing::{holds, parts, point};

    /// A disc, and four points on its edge.
    fn disc(random: &mut Random, accuracy: i64) -> (Ball, [Point; 4]) {
        let center = point(random, 80);
        let exponent = center.log2() as i64 - accuracy;
        let on_edge =
            |(re, im): (i64, i64)| center.minus(&Point { re: re.into(), im: im.into(), exponent });
        let edge = [(1, 0), (-1, 0), (0, 1), (0, -1)].map(on_edge);
        (Ball { center, radius: exponent as f64 }, edge)
    }

    #[test]
    fn products_and_quotients_hold_those_of_the_edges() {
        let mut random = Random::new(1);
        for accuracy in [3, 4, 10, 40, 70, 200] {
            let (a, a_edge) = disc(&mut random, accuracy);
            let (b, b_edge) = disc(&mut random, accuracy);
            for (z, w) in itertools::iproduct!(&a_edge, &b_edge) {
                assert!(holds(&a.times(&b), &parts(&z.times(w))));

                let [norm, _] = parts(&w.times(&w.conjugate()));
                let inverse = QQ.inverse(&norm).unwrap();
                let quotient = parts(&z.times(&w.conjugate())).map(|part| QQ.mul(&part, &inverse));
                let ball = a.over(&b, 60).unwrap();
                assert!(holds(&ball, &quotient));
                assert!(ball.accuracy() > accuracy.min(60) as f64 - 4.0);
            }
        }
    }

    #[test]
    fn a_disc_near_zero_is_no_divisor() {
        let one = Ball::integer(Integer::ONE);
        assert_eq!(one.over(&Ball { radius: -1.0, ..one.clone() }, 10), None);
        assert_eq!(one.over(&Ball::integer(Integer::ZERO), 10), None);
    }

    #[test]
    fn discs_that_touch_are_not_apart() {
        let unit_disc = |center: i64| Ball { center: Point::real(center.into(), 0), radius: 0.0 };
        assert!(!unit_disc(0).is_apart_from(&unit_disc(2)));
        assert!(unit_disc(0).is_apart_from(&unit_disc(3)));
    }
}
