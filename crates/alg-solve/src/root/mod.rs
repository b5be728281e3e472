//! One isolated root, and its refinement by Newton's iteration, which doubles the correct bits
//! with each step. Every step is checked.

mod complex;
mod even;
mod isolation;
mod real;
mod sparse;

use alg_rings::{Control, Rational, Result};

use self::complex::ComplexRoot;
pub(crate) use self::isolation::{Domain, isolate};
use self::real::RealRoot;
use crate::ball::Ball;

/// The disc of a rational root gets so many bits more than are asked for.
const RATIONAL_GUARD_BITS: u64 = 4;

/// A root of a polynomial over Z.
#[derive(Clone, Debug)]
pub(crate) enum Root {
    /// As a disc, it is given to so many bits.
    Rational { value: Rational, bits: u64 },
    /// Real, but not rational.
    Real(RealRoot),
    /// Above the real axis.
    Upper(ComplexRoot),
    /// The conjugate of that.
    Lower(ComplexRoot),
}

impl Root {
    pub(crate) fn is_real(&self) -> bool {
        matches!(self, Root::Rational { .. } | Root::Real(_))
    }

    pub(crate) fn ball(&self) -> Ball {
        match self {
            Root::Rational { value, bits } => Ball::of_rational(value, *bits),
            Root::Real(root) => root.ball(),
            Root::Upper(root) => root.ball().clone(),
            Root::Lower(root) => root.ball().conjugate(),
        }
    }

    /// Narrows the disc until its centre exceeds its radius by `bits` bits.
    pub(crate) fn refine(&mut self, bits: u64, control: &Control) -> Result<()> {
        control.limits().check_bits(bits as f64)?;
        match self {
            Root::Rational { bits: own, .. } => *own = (bits + RATIONAL_GUARD_BITS).max(*own),
            Root::Real(root) => root.refine(bits, control)?,
            Root::Upper(root) | Root::Lower(root) => root.refine(bits, control)?,
        }
        Ok(())
    }

    /// Doubles the correct bits.
    pub(crate) fn improve(&mut self, control: &Control) -> Result<()> {
        let accuracy = self.ball().accuracy();
        if accuracy.is_finite() {
            self.refine(2 * accuracy.max(1.0) as u64 + 1, control)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::horner::Evaluator;
    use crate::testing::{free, poly};

    #[test]
    fn the_rational_roots_of_a_sparse_polynomial_come_once() {
        let f = poly("x(2x - 1)(x + 1)(x^300 - 3)");
        let roots = isolate(&f, Domain::Real, &free()).unwrap();
        let rational = roots.iter().filter(|root| matches!(root, Root::Rational { .. }));
        assert_eq!((rational.count(), roots.len()), (3, 5));
    }

    #[test]
    fn a_refined_disc_stays_on_its_root() {
        let f = poly("(3x - 1)(x^2 - 2)(x^2 + x + 5)(x^9 - 2(101x - 1)^2)");
        let evaluator = Evaluator::new(f.coefficients().to_vec());
        let mut roots = isolate(&f, Domain::Complex, &free()).unwrap();
        assert_eq!(roots.len(), 14);
        assert_eq!(roots.iter().filter(|root| root.is_real()).count(), 6);
        for root in &mut roots {
            let first = root.ball();
            root.refine(500, &free()).unwrap();
            assert!(root.ball().accuracy() >= 500.0);
            assert!(!root.ball().is_apart_from(&first));
            // The values on the disc include 0.
            assert!(evaluator.image(&root.ball()).accuracy() <= 0.0);
        }
        for (i, root) in roots.iter().enumerate() {
            assert!(roots[..i].iter().all(|other| other.ball().is_apart_from(&root.ball())));
        }
    }
}
