//! A root off the real axis, narrowed by Newton's iteration. Each iterate has a disc that holds
//! some root, which is this one if the disc lies where no other root does.

use std::sync::Arc;

use alg_rings::{Control, Result};

use crate::ball::{Ball, log_sum};
use crate::curve::{Curve, LostBits};

/// No other root is within 2^3 radii of the centre of the isolating disc.
const ISOLATION_BITS: f64 = 3.0;
/// A step is expected to gain at least so many bits.
const LEAST_GAIN: f64 = 32.0;
/// It is computed to so many more.
const GUARD_BITS: u64 = 32;

#[derive(Clone, Debug)]
pub(crate) struct ComplexRoot {
    curve: Arc<Curve>,
    isolating: Ball,
    /// The narrowest disc so far.
    ball: Ball,
    lost: LostBits,
}

impl ComplexRoot {
    pub(super) fn new(curve: Arc<Curve>, isolating: Ball) -> Self {
        ComplexRoot { curve, ball: isolating.clone(), isolating, lost: LostBits::default() }
    }

    pub(super) fn ball(&self) -> &Ball {
        &self.ball
    }

    /// Narrows the disc until its centre exceeds its radius by `bits` bits.
    pub(super) fn refine(&mut self, bits: u64, control: &Control) -> Result<()> {
        let mut z = self.ball.center.clone();
        while self.ball.accuracy() < bits as f64 {
            let gain = (self.ball.accuracy().max(LEAST_GAIN) as u64).min(bits) + GUARD_BITS;
            let step = self.curve.newton_step(&z, gain, &mut self.lost, control)?;
            let step = step.expect("the slope is not zero so near a root");
            let ball = Ball { center: z.clone(), radius: self.curve.inclusion_radius(&step) };
            if self.excludes_other_roots(&ball) && ball.radius < self.ball.radius {
                self.ball = ball;
            }
            z = z.minus(&step.center);
            self.lost.value += gain as f64;
        }
        Ok(())
    }

    fn excludes_other_roots(&self, ball: &Ball) -> bool {
        let distance = ball.center.minus(&self.isolating.center).log2();
        log_sum(distance, ball.radius) < self.isolating.radius + ISOLATION_BITS
    }
}
