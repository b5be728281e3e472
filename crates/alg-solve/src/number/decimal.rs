//! Rational numbers rounded to significant decimal digits, and how they are written.

use std::f64::consts::LOG2_10;
use std::fmt;

use alg_rings::{Integer, QQ, Rational, Ring};

/// Beyond so many zeros after the point, a power of ten is written.
const MOST_ZEROS: i64 = 6;
/// Far more than the error of a computed logarithm.
const LOG_MARGIN: f64 = 0.01;

/// `digits` times 10^place.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Decimal {
    pub(super) digits: Integer,
    pub(super) place: i64,
}

fn power_of_ten(exponent: u64) -> Integer {
    Integer::from(10).pow(exponent)
}

impl Decimal {
    pub(super) const ZERO: Decimal = Decimal { digits: Integer::ZERO, place: 0 };

    /// q to so many significant digits.
    pub(super) fn significant(q: &Rational, count: usize) -> Self {
        if QQ.is_zero(q) {
            return Decimal::ZERO;
        }
        let log10 = (q.numerator().log2() - q.denominator().log2()) / LOG2_10;
        let limit = power_of_ten(count as u64);
        // This place may be too low, and rounding may carry into one more digit.
        let mut place = (log10 - LOG_MARGIN).floor() as i64 + 1 - count as i64;
        loop {
            let rounded = Decimal::nearest(q, place);
            if rounded.digits.cmp_abs(&limit).is_lt() {
                return rounded;
            }
            place += 1;
        }
    }

    /// The multiple of 10^place that is nearest to q.
    fn nearest(q: &Rational, place: i64) -> Self {
        let mut numerator = q.numerator().clone();
        let mut denominator = q.denominator().clone();
        if place < 0 {
            numerator *= power_of_ten(place.unsigned_abs());
        } else {
            denominator *= power_of_ten(place.unsigned_abs());
        }
        let digits = (&numerator - numerator.symmetric_rem(&denominator)) / denominator;
        Decimal { digits, place }
    }

    pub(super) fn to_rational(&self) -> Rational {
        let power = power_of_ten(self.place.unsigned_abs());
        if self.place < 0 {
            QQ.cancel(&self.digits, &power)
        } else {
            QQ.embed(&self.digits * power)
        }
    }
}

/// With no zeros at the end of a fraction. A power of ten is written where the digits end before
/// the units, so that no zero looks significant that is not.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.digits.is_zero() {
            return f.write_str("0");
        }
        if self.digits.is_negative() {
            f.write_str("-")?;
        }
        let digits = self.digits.abs().to_string();
        let trimmed = digits.trim_end_matches('0');
        let before_point = digits.len() as i64 + self.place;

        if self.place > 0 || before_point < -MOST_ZEROS {
            let (first, rest) = trimmed.split_at(1);
            write!(f, "{first}.{rest:0<1}e{}", before_point - 1)
        } else if before_point <= 0 {
            write!(f, "0.{}{trimmed}", "0".repeat(-before_point as usize))
        } else if before_point as usize >= trimmed.len() {
            f.write_str(&digits[..before_point as usize])
        } else {
            let (whole, fraction) = trimmed.split_at(before_point as usize);
            write!(f, "{whole}.{fraction}")
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_carries_and_each_size_has_its_form() {
        for (numerator, denominator, count, expected) in [
            (0, 1, 3, "0"),
            (-2, 3, 3, "-0.667"),
            (9_994, 1_000, 3, "9.99"),
            (9_996, 1_000, 3, "10"),
            (100, 1, 3, "100"),
            (9_996, 10, 3, "1.0e3"),
            (12_345, 1, 3, "1.23e4"),
            (5, 2, 9, "2.5"),
            (1, 10_000_000, 2, "0.0000001"),
            (12, 1_000_000_000, 2, "1.2e-8"),
        ] {
            let q = QQ.cancel(&Integer::from(numerator), &Integer::from(denominator));
            assert_eq!(Decimal::significant(&q, count).to_string(), expected);
        }
    }
}
