//! Complex numbers with a binary exponent, and discs around them.
//!
//! Centres are exact. A radius is kept as its binary logarithm, so that it neither overflows nor
//! underflows, and every bound on one is rounded up by far more than a double's error.

use alg_rings::{Integer, QQ, Rational};
use num_complex::Complex64;

/// An upper bound for a computed logarithm.
pub(crate) fn up(log: f64) -> f64 {
    if log.is_finite() { log + 1e-9 + log.abs() * 1e-13 } else { log }
}

/// An upper bound on log2(2^a + 2^b).
pub(crate) fn log_sum(a: f64, b: f64) -> f64 {
    if a.min(b) == f64::NEG_INFINITY {
        a.max(b)
    } else {
        up(a.max(b) + (-(a - b).abs()).exp2().ln_1p() / std::f64::consts::LN_2)
    }
}

/// n 2^shift, rounded down.
pub(crate) fn shifted(n: &Integer, shift: i64) -> Integer {
    if shift >= 0 { n << shift as u64 } else { n >> shift.unsigned_abs() }
}

/// n 2^exponent.
pub(crate) fn dyadic(n: &Integer, exponent: i64) -> Rational {
    QQ.cancel(&shifted(n, exponent.max(0)), &(Integer::ONE << (-exponent).max(0) as u64))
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
        let own =
            if z.is_finite() && z.l1_norm() > 1e-280 { z.l1_norm().log2() as i64 - 52 } else { 0 };
        let part = |x: f64| Integer::from_f64(x * (-own as f64).exp2()).unwrap_or_default();
        Point { re: part(z.re), im: part(z.im), exponent: exponent + own }
    }

    /// z and e with this about z 2^e.
    pub(crate) fn to_double(&self) -> (Complex64, i64) {
        let drop = self.re.bits().max(self.im.bits()) as i64 - 60;
        let Point { re, im, exponent } = self.at(self.exponent + drop);
        (Complex64::new(re.to_f64(), im.to_f64()) / 60f64.exp2(), exponent + 60)
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    /// log2 of the absolute value.
    pub(crate) fn log2(&self) -> f64 {
        let (z, exponent) = self.to_double();
        z.norm().log2() + exponent as f64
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
        let (a, b) = (self.at(exponent), other.at(exponent));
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
        let (top, norm) = (self.times(&other.conjugate()), other.times(&other.conjugate()));
        let shift = top.exponent - norm.exponent - exponent;
        let part = |n: &Integer| shifted(n, shift.max(0)) / shifted(&norm.re, (-shift).max(0));
        Point { re: part(&top.re), im: part(&top.im), exponent }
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
    pub(crate) fn exact(center: Point) -> Self {
        Ball { center, radius: f64::NEG_INFINITY }
    }

    pub(crate) fn of_rational(q: &Rational, bits: u64) -> Self {
        let [a, b] =
            [q.numerator(), q.denominator()].map(|n| Ball::exact(Point::real(n.clone(), 0)));
        a.over(&b, bits).expect("a denominator is not zero")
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
        self.center.minus(&other.center).log2() > log_sum(self.radius, other.radius) + 0.01
    }

    pub(crate) fn times(&self, other: &Ball) -> Ball {
        let spread =
            log_sum(up(self.center.log2() + other.radius), up(other.center.log2() + self.radius));
        Ball {
            center: self.center.times(&other.center),
            radius: log_sum(spread, up(self.radius + other.radius)),
        }
    }

    /// The quotient, with a centre of about `bits` bits; `None` if the divisor is near zero.
    pub(crate) fn over(&self, other: &Ball, bits: u64) -> Option<Ball> {
        if other.center.is_zero() || other.accuracy() < 1.1 {
            return None;
        }
        let (size, divisor) = (self.center.log2(), other.center.log2());
        let spread = up(log_sum(self.radius, up(size - divisor + other.radius)) - divisor + 1.0);
        if self.center.is_zero() {
            return Some(Ball { center: self.center.clone(), radius: spread });
        }
        let exponent = (size - divisor) as i64 - bits as i64;
        Some(Ball {
            center: self.center.over(&other.center, exponent),
            radius: log_sum(spread, exponent as f64 + 1.0),
        })
    }
}
