//! Real and complex numbers to a proved number of decimal digits.

mod decimal;
#[cfg(feature = "serde")]
mod stored;

use std::fmt;

use alg_rings::{Integer, QQ, Rational, Ring};

use self::decimal::Decimal;
use crate::ball::{Ball, dyadic};

/// A disc needs so many bits more than its digits hold.
const GUARD_BITS: u64 = 16;
/// The logarithm of a radius is rounded up to so many steps a bit, so that it is stored exactly.
const RADIUS_STEPS: f64 = 1024.0;
/// The bits of a radius as a rational number.
const RADIUS_BITS: i64 = 20;

/// A number within a proved disc, and its decimal form.
///
/// That form differs from the number by less than one unit in the last of the significant digits
/// asked for; zeros at the end are left out. A real or imaginary part that may be zero is given to
/// the same decimal place as the absolute value.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(into = "stored::Form", try_from = "stored::Form")
)]
pub struct Number {
    ball: Ball,
    exact: Option<Rational>,
    /// The real and the imaginary part.
    parts: [Decimal; 2],
}

fn coarsened(ball: Ball) -> Ball {
    Ball { radius: (ball.radius * RADIUS_STEPS).ceil() / RADIUS_STEPS, ..ball }
}

/// The bits that a disc needs for so many digits.
pub(crate) fn bits_for(digits: usize) -> u64 {
    (digits as f64 * std::f64::consts::LOG2_10) as u64 + GUARD_BITS
}

impl Number {
    pub(crate) fn rational(value: Rational, digits: usize) -> Self {
        Number {
            ball: coarsened(Ball::of_rational(&value, bits_for(digits))),
            parts: [Decimal::significant(&value, digits), Decimal::ZERO],
            exact: Some(value),
        }
    }

    /// `None` if the disc is too wide. `scale` is log2 of the size that a part near zero is
    /// measured against.
    pub(crate) fn from_ball(ball: Ball, scale: f64, digits: usize) -> Option<Self> {
        let bits = bits_for(digits) as f64;
        let part = |n: &Integer| {
            let size = n.log2() + ball.center.exponent as f64;
            let is_exact = ball.radius == f64::NEG_INFINITY;
            let may_be_zero = size <= ball.radius + 1.0;
            if is_exact || size - ball.radius >= bits {
                Some(Decimal::significant(&dyadic(n, ball.center.exponent), digits))
            } else if may_be_zero && scale - ball.radius >= bits {
                Some(Decimal::ZERO)
            } else {
                None
            }
        };
        let parts = [part(&ball.center.re)?, part(&ball.center.im)?];
        Some(Number { ball: coarsened(ball), exact: None, parts })
    }

    /// The number itself, if it was found to be rational.
    pub fn exact(&self) -> Option<&Rational> {
        self.exact.as_ref()
    }

    /// The real and imaginary parts of the disc's centre.
    pub fn center(&self) -> [Rational; 2] {
        [&self.ball.center.re, &self.ball.center.im]
            .map(|part| dyadic(part, self.ball.center.exponent))
    }

    /// The disc's radius, rounded up.
    pub fn radius(&self) -> Rational {
        let log = self.ball.radius;
        if !log.is_finite() {
            return QQ.zero();
        }
        let mantissa = (log - log.floor() + RADIUS_BITS as f64).exp2() as u64 + 1;
        dyadic(&mantissa.into(), log.floor() as i64 - RADIUS_BITS)
    }

    /// The real and imaginary parts as doubles.
    pub fn to_f64(&self) -> [f64; 2] {
        let (z, exponent) = self.ball.center.to_double();
        // The power of two may be infinite.
        [z.re, z.im].map(|part| if part == 0.0 { 0.0 } else { part * (exponent as f64).exp2() })
    }

    /// Orders numbers by their decimal forms, real part first.
    pub(crate) fn sort_key(&self) -> [Rational; 2] {
        self.parts.each_ref().map(Decimal::to_rational)
    }
}

/// As in `1.5-0.25*I`.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [re, im] = &self.parts;
        if im.digits.is_zero() {
            write!(f, "{re}")
        } else if re.digits.is_zero() {
            write!(f, "{im}*I")
        } else if im.digits.is_negative() {
            write!(f, "{re}{im}*I")
        } else {
            write!(f, "{re}+{im}*I")
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ball::Point;

    #[test]
    fn a_part_is_shown_only_if_it_is_accurate_or_negligible() {
        // 1 + 2^-40 i, to three digits, which need 25 bits.
        let shown = |radius: f64| {
            let center = Point { re: Integer::ONE << 40, im: Integer::ONE, exponent: -40 };
            Number::from_ball(Ball { center, radius }, 0.0, 3).map(|number| number.to_string())
        };
        assert_eq!(shown(-24.0), None);
        assert_eq!(shown(-26.0).unwrap(), "1");
        assert_eq!(shown(-50.0), None);
        assert_eq!(shown(-66.0).unwrap(), "1+9.09e-13*I");
    }
}
