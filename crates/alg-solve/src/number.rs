//! Real and complex numbers to a proved number of decimal digits.

use std::fmt;

use alg_rings::{Integer, QQ, Rational, Ring};

use crate::ball::{Ball, dyadic};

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
    /// The digits of each part, and the power of ten of the last.
    parts: [(Integer, i64); 2],
}

/// The logarithm of a radius is rounded up to so many steps a bit, so that it is stored exactly.
const RADIUS_STEPS: f64 = 1024.0;

fn coarsened(ball: Ball) -> Ball {
    Ball { radius: (ball.radius * RADIUS_STEPS).ceil() / RADIUS_STEPS, ..ball }
}

/// The bits that a disc needs for so many digits.
pub(crate) fn bits_for(digits: usize) -> u64 {
    (digits as f64 * std::f64::consts::LOG2_10) as u64 + 16
}

/// The integer nearest to q / 10^place.
fn round(q: &Rational, place: i64) -> Integer {
    let power = Integer::from(10).pow(place.unsigned_abs());
    let (top, bottom) = if place < 0 {
        (q.numerator() * power, q.denominator().clone())
    } else {
        (q.numerator().clone(), q.denominator() * power)
    };
    (&top - top.symmetric_rem(&bottom)) / bottom
}

/// q to so many significant digits.
fn significant(q: &Rational, digits: usize) -> (Integer, i64) {
    if QQ.is_zero(q) {
        return (Integer::ZERO, 0);
    }
    let (limit, log) =
        (Integer::from(10).pow(digits as u64), q.numerator().log2() - q.denominator().log2());
    let first = (log / std::f64::consts::LOG2_10 - 0.01).floor() as i64 + 1 - digits as i64;
    (first..)
        .map(|place| (round(q, place), place))
        .find(|(rounded, _)| rounded.cmp_abs(&limit).is_lt())
        .expect("the digits get fewer")
}

impl Number {
    pub(crate) fn rational(value: Rational, digits: usize) -> Self {
        Number {
            ball: coarsened(Ball::of_rational(&value, bits_for(digits))),
            parts: [significant(&value, digits), (Integer::ZERO, 0)],
            exact: Some(value),
        }
    }

    /// `None` if the disc is too wide. `scale` is log2 of the size that a part near zero is
    /// measured against.
    pub(crate) fn from_ball(ball: Ball, scale: f64, digits: usize) -> Option<Self> {
        let bits = bits_for(digits) as f64;
        let part = |n: &Integer| {
            let (size, value) =
                (n.log2() + ball.center.exponent as f64, dyadic(n, ball.center.exponent));
            if size - ball.radius >= bits || n.is_zero() && ball.radius == f64::NEG_INFINITY {
                return Some(significant(&value, digits));
            }
            (size <= ball.radius + 1.0 && scale - ball.radius >= bits).then_some((Integer::ZERO, 0))
        };
        Some(Number {
            parts: [part(&ball.center.re)?, part(&ball.center.im)?],
            ball: coarsened(ball),
            exact: None,
        })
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
        if log.is_finite() {
            dyadic(
                &Integer::from((log - log.floor() + 20.0).exp2() as u64 + 1),
                log.floor() as i64 - 20,
            )
        } else {
            QQ.zero()
        }
    }

    /// The real and imaginary parts as doubles.
    pub fn to_f64(&self) -> [f64; 2] {
        let (z, exponent) = self.ball.center.to_double();
        [z.re, z.im].map(|part| if part == 0.0 { 0.0 } else { part * (exponent as f64).exp2() })
    }

    /// Orders numbers by their decimal forms, real part first.
    pub(crate) fn sort_key(&self) -> [Rational; 2] {
        self.parts.each_ref().map(|(digits, place)| {
            let power = Integer::from(10).pow(place.unsigned_abs());
            if *place < 0 { QQ.cancel(digits, &power) } else { QQ.embed(digits * power) }
        })
    }
}

fn decimal((digits, place): &(Integer, i64)) -> String {
    /// Beyond so many zeros before or after the digits, a power of ten is written.
    const MOST_ZEROS: i64 = 6;
    let (sign, all) = (if digits.is_negative() { "-" } else { "" }, digits.abs().to_string());
    let (point, text) = (all.len() as i64 + place, all.trim_end_matches('0'));
    match point {
        _ if text.is_empty() => "0".to_owned(),
        _ if *place > 0 || point < -MOST_ZEROS => {
            format!("{sign}{}.{:0<1}e{}", &text[..1], &text[1..], point - 1)
        }
        ..=0 => format!("{sign}0.{}{text}", "0".repeat(-point as usize)),
        _ if point as usize >= text.len() => format!("{sign}{}", &all[..point as usize]),
        _ => format!("{sign}{}.{}", &text[..point as usize], &text[point as usize..]),
    }
}

/// As in `1.5-0.25*I`.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [re, im] = self.parts.each_ref().map(decimal);
        match (re.as_str(), im.as_str()) {
            (_, "0") => f.write_str(&re),
            ("0", _) => write!(f, "{im}*I"),
            _ => write!(f, "{re}{}{im}*I", if im.starts_with('-') { "" } else { "+" }),
        }
    }
}

#[cfg(feature = "serde")]
mod stored {
    use alg_rings::{Error, Integer, Limits, Rational, Result};

    use super::Number;
    use crate::ball::{Ball, Point};

    /// The centre is `center` times 2^`exponent`, and the radius is 2^(`log_radius` / 1024).
    #[derive(serde::Serialize, serde::Deserialize)]
    pub(super) struct Form {
        center: [Integer; 2],
        exponent: i64,
        log_radius: Option<i64>,
        exact: Option<Rational>,
        decimal: [(Integer, i64); 2],
    }

    impl From<Number> for Form {
        fn from(Number { ball: Ball { center, radius }, exact, parts }: Number) -> Self {
            let log_radius = radius.is_finite().then_some((radius * super::RADIUS_STEPS) as i64);
            Form {
                center: [center.re, center.im],
                exponent: center.exponent,
                log_radius,
                exact,
                decimal: parts,
            }
        }
    }

    impl TryFrom<Form> for Number {
        type Error = Error;

        fn try_from(
            Form { center: [re, im], exponent, log_radius, exact, decimal }: Form,
        ) -> Result<Self> {
            let radius =
                log_radius.map_or(f64::NEG_INFINITY, |steps| steps as f64 / super::RADIUS_STEPS);
            let powers = [exponent, log_radius.unwrap_or(0) >> 10, decimal[0].1, decimal[1].1];
            powers
                .iter()
                .try_for_each(|power| Limits::default().check_bits(power.unsigned_abs() as f64))?;
            Ok(Number {
                ball: Ball { center: Point { re, im, exponent }, radius },
                exact,
                parts: decimal,
            })
        }
    }
}
