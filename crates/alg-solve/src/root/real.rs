//! A real root in an interval, narrowed by quadratic interval refinement (after Abbott 2006).
//! Newton's step from the middle proposes a short interval, and the signs at its ends decide. A
//! success doubles the bits to hope for next time; a failure halves them, and bisects.

use std::sync::Arc;

use alg_rings::steps::{Step, Value};
use alg_rings::{Control, Integer, QQ, Rational, Result};

use crate::ball::{Ball, Point, dyadic, up};
use crate::curve::{Curve, LostBits};
use crate::descartes::Cell;

/// The fewest bits that a step tries to gain.
const LEAST_GAIN: u64 = 2;
/// Newton's step is computed to so many bits more than it should gain.
const GUARD_BITS: u64 = 4;
/// The bits of a value that show its sign.
const SIGN_BITS: u64 = 2;
/// An approximation gains so many bits on the interval, and has at least as many.
const APPROXIMATION_BITS: f64 = 40.0;
/// The most bits that one step towards it tries to gain.
const APPROXIMATION_GAIN: u64 = 64;

/// The only root between `low` and `high`, in units of 2^exponent.
#[derive(Clone, Debug)]
pub(crate) struct RealRoot {
    curve: Arc<Curve>,
    low: Integer,
    high: Integer,
    exponent: i64,
    /// The bits that the next Newton step is expected to gain.
    gain: u64,
    /// Whether f is negative at `low`, once that is known.
    rises: Option<bool>,
    lost: LostBits,
}

impl RealRoot {
    pub(super) fn new(curve: Arc<Curve>, cell: Cell) -> Self {
        RealRoot {
            curve,
            high: &cell.index + 1,
            low: cell.index,
            exponent: cell.exponent,
            gain: LEAST_GAIN,
            rises: None,
            lost: LostBits::default(),
        }
    }

    /// For ends at which the curve has opposite signs.
    pub(super) fn between(curve: Arc<Curve>, low: &Point, high: &Point) -> Self {
        let exponent = low.exponent.min(high.exponent);
        let cell = Cell { index: low.at(exponent).re, exponent };
        RealRoot { high: high.at(exponent).re, ..RealRoot::new(curve, cell) }
    }

    pub(super) fn points(&self) -> [Point; 2] {
        [&self.low, &self.high].map(|end| Point::real(end.clone(), self.exponent))
    }

    fn width(&self) -> Integer {
        &self.high - &self.low
    }

    pub(super) fn ball(&self) -> Ball {
        Ball {
            center: Point::real(&self.low + &self.high, self.exponent - 1),
            radius: up(self.width().log2() + (self.exponent - 1) as f64),
        }
    }

    pub(crate) fn ends(&self) -> [Rational; 2] {
        [&self.low, &self.high].map(|end| dyadic(end, self.exponent))
    }

    /// Narrows the interval until its middle exceeds its radius by `bits` bits.
    pub(super) fn refine(&mut self, bits: u64, control: &Control) -> Result<()> {
        while let missing @ 0.0.. = bits as f64 - self.ball().accuracy() {
            self.narrow(missing as u64 + LEAST_GAIN, control)?;
        }
        Ok(())
    }

    /// A point far nearer to the root than the ends of the interval were.
    pub(super) fn approximation(&mut self, control: &Control) -> Result<Point> {
        let wanted_radius = self.ball().radius - APPROXIMATION_BITS;
        loop {
            let ball = self.ball();
            if ball.radius <= wanted_radius && ball.accuracy() >= APPROXIMATION_BITS {
                return Ok(ball.center);
            }
            self.narrow(APPROXIMATION_GAIN, control)?;
        }
    }

    /// One Newton step from the middle, or else a bisection.
    fn narrow(&mut self, most_gain: u64, control: &Control) -> Result<()> {
        let gain = self.gain.min(most_gain).max(LEAST_GAIN);
        let middle = self.ball().center;
        self.subdivide_units(gain + 2);
        let radius = (self.width() >> (gain + 1)).max(Integer::ONE);

        let step = self.curve.newton_step(&middle, gain + GUARD_BITS, &mut self.lost, control)?;
        if let Some(step) = step {
            let guess = middle.minus(&step.center).at(self.exponent).re;
            self.lost.value += gain as f64;
            self.cut(&guess - &radius, control)?;
            self.cut(guess + &radius, control)?;
        }

        if self.width() <= radius * 2 {
            self.gain = 2 * gain;
            control.step(|| {
                let [low, high] = self.ends().map(|end| Value::new(&QQ, &end));
                Step::NewtonIterate { low, high }
            });
            Ok(())
        } else {
            self.gain = gain / 2;
            self.cut((&self.low + &self.high) >> 1, control)
        }
    }

    /// Takes smaller units, so that the width has at least so many bits.
    fn subdivide_units(&mut self, bits: u64) {
        let shift = bits.saturating_sub(self.width().bits()).max(1);
        self.low = &self.low << shift;
        self.high = &self.high << shift;
        self.exponent -= shift as i64;
    }

    /// If `point` is inside the interval, moves the end on the same side of the root to there.
    fn cut(&mut self, point: Integer, control: &Control) -> Result<()> {
        if point <= self.low || self.high <= point {
            return Ok(());
        }
        let rises = match self.rises {
            Some(rises) => rises,
            None => self.is_negative_at(self.low.clone(), control)?,
        };
        self.rises = Some(rises);
        if self.is_negative_at(point.clone(), control)? == rises {
            self.low = point;
        } else {
            self.high = point;
        }
        Ok(())
    }

    fn is_negative_at(&mut self, units: Integer, control: &Control) -> Result<bool> {
        let point = Point::real(units, self.exponent);
        let value = self.curve.f.value(&point, SIGN_BITS, &mut self.lost.value, control)?;
        Ok(value.center.re.is_negative())
    }
}
