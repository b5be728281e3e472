//! Newton's step f/f' to a proved accuracy, at two evaluations. The disc of radius n |f/f'| around
//! any point holds a root of f.

use alg_rings::{Control, Integer, Result};

use crate::ball::{Ball, Point, log_sum, up};
use crate::horner::Evaluator;

/// A polynomial and its derivative.
#[derive(Debug)]
pub(crate) struct Curve {
    pub(crate) f: Evaluator,
    slope: Evaluator,
}

/// Guesses at the bits that cancel in f and in f' near some point.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LostBits {
    pub(crate) value: f64,
    slope: f64,
}

impl Curve {
    pub(crate) fn new(coefficients: Vec<Integer>) -> Self {
        Self::of(Evaluator::new(coefficients))
    }

    pub(crate) fn of(f: Evaluator) -> Self {
        Curve { slope: f.derivative(), f }
    }

    pub(crate) fn degree(&self) -> usize {
        self.slope.length()
    }

    /// f/f' to about `bits` bits, unless f' is zero.
    pub(crate) fn newton_step(
        &self,
        z: &Point,
        bits: u64,
        lost: &mut LostBits,
        control: &Control,
    ) -> Result<Option<Ball>> {
        let value = self.f.value(z, bits, &mut lost.value, control)?;
        let slope = self.slope.value(z, bits, &mut lost.slope, control)?;
        Ok(value.over(&slope, bits))
    }

    /// log2 of n |f/f'|.
    pub(crate) fn inclusion_radius(&self, step: &Ball) -> f64 {
        up(log_sum(step.center.log2(), step.radius) + (self.degree() as f64).log2())
    }
}
