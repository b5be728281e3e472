//! The serde form of a number, in which the radius is an integer.

use alg_rings::{Error, Integer, Limits, Rational, Result};

use super::decimal::Decimal;
use super::{Number, RADIUS_STEPS};
use crate::ball::{Ball, Point};

/// The centre is `center` times 2^`exponent`, and the radius is 2^(`log_radius` / 1024).
#[derive(serde::Serialize, serde::Deserialize)]
pub(super) struct Form {
    center: [Integer; 2],
    exponent: i64,
    log_radius: Option<i64>,
    exact: Option<Rational>,
    /// The digits of each part, and the power of ten of the last.
    decimal: [(Integer, i64); 2],
}

impl From<Number> for Form {
    fn from(number: Number) -> Self {
        let Ball { center, radius } = number.ball;
        Form {
            center: [center.re, center.im],
            exponent: center.exponent,
            log_radius: radius.is_finite().then_some((radius * RADIUS_STEPS) as i64),
            exact: number.exact,
            decimal: number.parts.map(|part| (part.digits, part.place)),
        }
    }
}

impl TryFrom<Form> for Number {
    type Error = Error;

    fn try_from(form: Form) -> Result<Self> {
        let Form { center: [re, im], exponent, log_radius, exact, decimal } = form;
        let parts = decimal.map(|(digits, place)| Decimal { digits, place });
        let radius_exponent = log_radius.unwrap_or(0).div_euclid(RADIUS_STEPS as i64);
        // Each of these stands for a power that would later be computed.
        for power in [exponent, radius_exponent, parts[0].place, parts[1].place] {
            Limits::default().check_bits(power.unsigned_abs() as f64)?;
        }
        let radius = log_radius.map_or(f64::NEG_INFINITY, |steps| steps as f64 / RADIUS_STEPS);
        Ok(Number { ball: Ball { center: Point { re, im, exponent }, radius }, exact, parts })
    }
}
