//! One isolated root, and its refinement by Newton's iteration, which doubles the correct bits
//! with each step. Every step is checked: a real one by the signs on both sides of it.

use std::sync::Arc;

use alg_factor::split_linear;
use alg_poly::{UniPoly, bounds};
use alg_rings::kernels::parallel;
use alg_rings::steps::{Bound, Step, Value};
use alg_rings::{Control, Integer, Integers, QQ, Rational, Result};

use crate::ball::{Ball, Point, dyadic, log_sum, up};
use crate::horner::Evaluator;
use crate::{aberth, descartes};

/// A polynomial with no repeated and no rational root, and its derivative.
#[derive(Debug)]
pub(crate) struct Curve {
    pub(crate) f: Evaluator,
    slope: Evaluator,
}

impl Curve {
    /// f/f' to about `bits` bits, unless f' is zero.
    pub(crate) fn newton_step(
        &self,
        z: &Point,
        bits: u64,
        lost: &mut [f64; 2],
        control: &Control,
    ) -> Result<Option<Ball>> {
        Ok(self
            .f
            .value(z, bits, &mut lost[0], control)?
            .over(&self.slope.value(z, bits, &mut lost[1], control)?, bits))
    }

    /// log2 of n |f/f'|.
    pub(crate) fn inclusion_radius(&self, step: &Ball) -> f64 {
        up(log_sum(step.center.log2(), step.radius) + (self.slope.coefficients.len() as f64).log2())
    }
}

/// Which roots are wanted.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Domain {
    Real,
    Complex,
}

/// A root of a polynomial over Z.
#[derive(Clone, Debug)]
pub(crate) enum Root {
    /// The bits are those to which it is given as a disc.
    Rational(Rational, u64),
    Real(RealRoot),
    /// Not real. The flag tells whether it is the conjugate of the one in the disc.
    Complex(ComplexRoot, bool),
}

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
    lost: [f64; 2],
}

#[derive(Clone, Debug)]
pub(crate) struct ComplexRoot {
    curve: Arc<Curve>,
    /// The disc that isolates it, and the present one.
    first: Ball,
    ball: Ball,
    lost: [f64; 2],
}

impl RealRoot {
    fn ball(&self) -> Ball {
        Ball {
            center: Point::real(&self.low + &self.high, self.exponent - 1),
            radius: up((&self.high - &self.low).log2() + (self.exponent - 1) as f64),
        }
    }

    pub(crate) fn ends(&self) -> [Rational; 2] {
        [&self.low, &self.high].map(|end| dyadic(end, self.exponent))
    }

    /// Moves the end that is on the same side of the root to `point`.
    fn cut(&mut self, point: Integer, control: &Control) -> Result<()> {
        let mut is_negative = |n: &Integer| {
            self.curve
                .f
                .value(&Point::real(n.clone(), self.exponent), 2, &mut self.lost[0], control)
                .map(|value| value.center.re.is_negative())
        };
        if self.low < point && point < self.high {
            let rises = self.rises.map_or_else(|| is_negative(&self.low), Ok)?;
            let end = if is_negative(&point)? == rises { &mut self.low } else { &mut self.high };
            *end = point;
            self.rises = Some(rises);
        }
        Ok(())
    }

    /// One Newton step from the middle, or else a bisection (after Abbott 2006).
    fn narrow(&mut self, most: u64, control: &Control) -> Result<()> {
        let (gain, middle) = (self.gain.min(most).max(2), self.ball().center);
        let extra = (gain + 2).saturating_sub((&self.high - &self.low).bits()).max(1);
        (self.low, self.high, self.exponent) =
            (&self.low << extra, &self.high << extra, self.exponent - extra as i64);
        let width = ((&self.high - &self.low) >> (gain + 1)).max(Integer::ONE);
        if let Some(step) = self.curve.newton_step(&middle, gain + 4, &mut self.lost, control)? {
            let guess = middle.minus(&step.center).at(self.exponent).re;
            self.lost[0] += gain as f64;
            self.cut(&guess - &width, control)?;
            self.cut(guess + &width, control)?;
        }
        if &self.high - &self.low <= width * 2 {
            self.gain = 2 * gain;
            control.step(|| {
                let [low, high] = self.ends().map(|end| Value::new(&QQ, &end));
                Step::NewtonIterate { low, high }
            });
            return Ok(());
        }
        self.gain = gain / 2;
        self.cut((&self.low + &self.high) >> 1, control)
    }
}

impl ComplexRoot {
    fn narrow(&mut self, bits: u64, control: &Control) -> Result<()> {
        let mut z = self.ball.center.clone();
        while self.ball.accuracy() < bits as f64 {
            let gain = (self.ball.accuracy().max(32.0) as u64).min(bits) + 32;
            let step = self
                .curve
                .newton_step(&z, gain, &mut self.lost, control)?
                .expect("the slope is not zero so near a root");
            let ball = Ball { radius: self.curve.inclusion_radius(&step), center: z.clone() };
            // No other root is within eight radii of the first disc.
            if log_sum(z.minus(&self.first.center).log2(), ball.radius) < self.first.radius + 3.0
                && ball.radius < self.ball.radius
            {
                self.ball = ball;
            }
            z = z.minus(&step.center);
            self.lost[0] += gain as f64;
        }
        Ok(())
    }
}

impl Root {
    /// The roots of a primitive square-free polynomial: rational, other real, and non-real.
    pub(crate) fn all(
        f: &UniPoly<Integers>,
        domain: Domain,
        control: &Control,
    ) -> Result<Vec<Root>> {
        let (linear, rest) = split_linear(f, control)?;
        let mut roots: Vec<_> = linear
            .iter()
            .map(|factor| {
                Root::Rational(QQ.cancel(&-factor.coefficient(0), &factor.coefficient(1)), 64)
            })
            .collect();
        if rest.is_constant() {
            return Ok(roots);
        }
        let (f, bound) =
            (Evaluator::new(rest.coefficients().to_vec()), bounds::root_exponent(&rest));
        control
            .step(|| Step::Bound { kind: Bound::Root, value: Integer::ONE << bound.max(0) as u64 });
        let curve = Arc::new(Curve { slope: f.derivative(), f });
        let side = |sign: i64| {
            let signs = [1, sign].into_iter().cycle();
            let mirrored: Vec<_> =
                rest.coefficients().iter().zip(signs).map(|(c, sign)| c * sign).collect();
            descartes::isolate(&mirrored, bound, sign, control)
        };
        let is_even = rest.coefficients().iter().skip(1).step_by(2).all(Integer::is_zero);
        let sides = if is_even && !control.is_observed() {
            vec![side(1)?; 2]
        } else {
            parallel::try_map(!control.is_observed(), [-1, 1], side)?
        };
        let root = |low: Integer, exponent| RealRoot {
            curve: curve.clone(),
            high: &low + 1,
            low,
            exponent,
            gain: 2,
            rises: None,
            lost: [0.0; 2],
        };
        let negative = sides[0].iter().map(|cell| root(-&cell.index - 1, cell.exponent));
        let positive = sides[1].iter().map(|cell| root(cell.index.clone(), cell.exponent));
        let mut real: Vec<_> = negative.chain(positive).collect();
        if domain == Domain::Complex && Some(real.len()) != rest.degree() {
            let near = |root: &mut RealRoot| {
                let wanted = root.ball().radius - 40.0;
                while root.ball().radius > wanted || root.ball().accuracy() < 40.0 {
                    root.narrow(64, &control.quiet())?;
                }
                Ok(root.ball().center)
            };
            for ball in
                aberth::isolate(&curve, real.iter_mut().map(near).collect::<Result<_>>()?, control)?
            {
                let root =
                    ComplexRoot { curve: curve.clone(), first: ball.clone(), ball, lost: [0.0; 2] };
                roots.extend([Root::Complex(root.clone(), true), Root::Complex(root, false)]);
            }
        }
        roots.extend(real.into_iter().map(Root::Real));
        Ok(roots)
    }

    pub(crate) fn ball(&self) -> Ball {
        match self {
            Root::Rational(value, bits) => Ball::of_rational(value, *bits),
            Root::Real(root) => root.ball(),
            Root::Complex(root, false) => root.ball.clone(),
            Root::Complex(root, true) => {
                Ball { center: root.ball.center.conjugate(), radius: root.ball.radius }
            }
        }
    }

    /// Narrows the disc until its centre exceeds its radius by `bits` bits.
    pub(crate) fn refine(&mut self, bits: u64, control: &Control) -> Result<()> {
        control.limits().check_bits(bits as f64)?;
        match self {
            Root::Rational(_, own) => *own = (bits + 4).max(*own),
            Root::Real(root) => {
                while let missing @ 0.0.. = bits as f64 - root.ball().accuracy() {
                    root.narrow(missing as u64 + 2, control)?;
                }
            }
            Root::Complex(root, _) => root.narrow(bits, control)?,
        }
        Ok(())
    }

    /// Doubles the correct bits.
    pub(crate) fn improve(&mut self, control: &Control) -> Result<()> {
        let accuracy = self.ball().accuracy();
        if accuracy.is_finite() {
            self.refine(2 * accuracy.max(1.0) as u64 + 1, control)
        } else {
            Ok(())
        }
    }
}
