//! One point of the iteration, with its Newton step to proved accuracy.

use alg_rings::{Control, Result};
use num_complex::Complex64;

use super::scaled::Scaled;
use crate::ball::{Ball, MANTISSA_BITS, Point};
use crate::curve::{Curve, LostBits};

/// The bits to which f/f' is computed.
pub(super) const STEP_BITS: u64 = 40;
/// Doubles give the difference of two points unless it is less than this part of them.
const CLOSE: f64 = 1e-6;
/// Where f' is zero, a step of this size and no special direction stands in for f/f'.
const NUDGE: Complex64 = Complex64::new(0.6, 0.7);

/// What Newton's step tells about a point.
#[derive(Clone, Copy)]
pub(super) struct Newton {
    /// f/f'.
    pub(super) step: Scaled,
    /// log2 of the radius of a disc around the point that holds a root.
    pub(super) radius: f64,
}

/// A point of the iteration.
pub(super) struct Iterate {
    pub(super) point: Point,
    rounded: Scaled,
    newton: Option<Newton>,
    pub(super) lost: LostBits,
    /// log2 of the radius of the cluster in which it was last restarted.
    pub(super) last_restart: f64,
}

impl Iterate {
    pub(super) fn new(point: Point) -> Self {
        let rounded = Scaled::of(&point);
        Iterate {
            rounded,
            point,
            newton: None,
            lost: LostBits::default(),
            last_restart: f64::INFINITY,
        }
    }

    pub(super) fn restarted(&self, point: Point, radius: f64) -> Self {
        Iterate { lost: self.lost, last_restart: radius, ..Iterate::new(point) }
    }

    /// It is computed when first asked for.
    pub(super) fn newton(&mut self, curve: &Curve, control: &Control) -> Result<Newton> {
        if let Some(newton) = self.newton {
            return Ok(newton);
        }
        let newton = match curve.newton_step(&self.point, STEP_BITS, &mut self.lost, control)? {
            Some(step) => {
                Newton { step: Scaled::of(&step.center), radius: curve.inclusion_radius(&step) }
            }
            None => {
                let nudge = Point::from_double(NUDGE, self.point.exponent);
                Newton { step: Scaled::of(&nudge), radius: f64::INFINITY }
            }
        };
        self.newton = Some(newton);
        Ok(newton)
    }

    pub(super) fn minus(&self, other: &Iterate) -> Scaled {
        let exponent = self.rounded.exponent.max(other.rounded.exponent);
        let z = self.rounded.in_units(exponent) - other.rounded.in_units(exponent);
        if z.l1_norm() > CLOSE {
            Scaled { z, exponent }
        } else {
            Scaled::of(&self.point.minus(&other.point))
        }
    }

    /// The next iterate, with the bits of the correction and at least those of a double.
    pub(super) fn corrected(&self, correction: &Point) -> Iterate {
        let unit = correction.exponent.min(self.rounded.exponent - MANTISSA_BITS);
        self.restarted(self.point.minus(correction).at(unit), self.last_restart)
    }

    pub(super) fn into_disc(self) -> Option<Ball> {
        Some(Ball { radius: self.newton?.radius, center: self.point })
    }
}
