//! Complex doubles with an exponent of their own, for numbers of any size.

use num_complex::Complex64;

use crate::ball::{MANTISSA_BITS, Point};

/// 2^exponent, or the nearest of 2^-500 and 2^500.
#[inline]
pub(super) fn power_of_two(exponent: i64) -> f64 {
    const MOST: i64 = 500;
    const BIAS: i64 = 1023;
    f64::from_bits(((exponent.clamp(-MOST, MOST) + BIAS) as u64) << MANTISSA_BITS)
}

/// z 2^exponent.
#[derive(Clone, Copy)]
pub(super) struct Scaled {
    pub(super) z: Complex64,
    pub(super) exponent: i64,
}

impl Scaled {
    pub(super) fn of(point: &Point) -> Self {
        let (z, exponent) = point.to_double();
        Scaled { z, exponent }
    }

    pub(super) fn to_point(self) -> Point {
        Point::from_double(self.z, self.exponent)
    }

    /// The plain double, which may overflow.
    pub(super) fn to_double(self) -> Complex64 {
        self.z * (self.exponent as f64).exp2()
    }

    /// In units of 2^exponent, as far as [`power_of_two`] goes.
    #[inline]
    pub(super) fn in_units(self, exponent: i64) -> Complex64 {
        self.z * power_of_two(self.exponent - exponent)
    }

    /// log2 of the absolute value.
    #[inline]
    pub(super) fn log2(self) -> f64 {
        self.z.norm_sqr().log2() / 2.0 + self.exponent as f64
    }
}
