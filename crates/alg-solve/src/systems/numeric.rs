//! Real and complex points from a rational univariate representation: each root of the eliminant
//! is refined until the discs of all its coordinates are narrow enough.

use std::mem;

use alg_gcd::Gcd;
use alg_poly::UniPoly;
use alg_rings::{Control, Integers, QQ, Result, Ring};

use super::multiplicity::Factors;
use super::representation::RationalUnivariate;
use crate::ball::Ball;
use crate::horner::Evaluator;
use crate::number::{Number, bits_for};
use crate::refinement::{check_digits, map_each};
use crate::root::{self, Domain, Root};

/// A root is refined to so many bits more than it is expected to need.
const ROOT_GUARD_BITS: u64 = 32;
/// The denominator must have so many bits more than the digits need.
const DENOMINATOR_GUARD_BITS: f64 = 16.0;
/// A denominator of at least this accuracy shows how many bits cancel.
const TELLING_ACCURACY: f64 = 2.0;

/// Points, each with its multiplicity.
pub(super) type Zeros = Vec<(Vec<Number>, u64)>;

/// The points, sorted by their decimal forms.
pub(super) fn points(
    representation: &RationalUnivariate,
    domain: Domain,
    digits: usize,
    control: &Control,
) -> Result<Vec<Vec<Number>>> {
    let whole = vec![(representation.eliminant.clone(), 1)];
    let zeros = zeros(representation, whole, domain, digits, control)?;
    Ok(zeros.into_iter().map(|(point, _)| point).collect())
}

/// The [`points`] at the roots of some factors of the eliminant, with the multiplicities of these.
pub(super) fn zeros(
    representation: &RationalUnivariate,
    factors: Factors,
    domain: Domain,
    digits: usize,
    control: &Control,
) -> Result<Zeros> {
    check_digits(digits, control)?;
    let parts = split_by_zeros(representation, factors, control)?;
    let mut roots = Vec::new();
    for part in &parts {
        for root in root::isolate(&part.factor, domain, control)? {
            roots.push((root, part));
        }
    }
    let coordinates = Coordinates::new(representation, digits);
    let mut points = map_each(&mut roots, control, |(root, part)| {
        Ok((coordinates.point(root, &part.is_zero, control)?, part.multiplicity))
    })?;
    points.sort_by_cached_key(|(point, _)| Vec::from_iter(point.iter().map(Number::sort_key)));
    Ok(points)
}

/// A factor of the eliminant, at all of whose roots the same coordinates are zero.
struct Part {
    factor: UniPoly<Integers>,
    multiplicity: u64,
    is_zero: Vec<bool>,
}

/// No disc shows that a coordinate is zero, so the eliminant is split by where that happens.
fn split_by_zeros(
    representation: &RationalUnivariate,
    factors: Factors,
    control: &Control,
) -> Result<Vec<Part>> {
    let whole = |(factor, multiplicity)| Part { factor, multiplicity, is_zero: Vec::new() };
    let mut parts = Vec::from_iter(factors.into_iter().map(whole));
    for numerator in &representation.numerators {
        for part in mem::take(&mut parts) {
            let split = part.factor.gcd_cofactors(numerator, &control.quiet())?;
            let [rest, _] = split.cofactors;
            for (factor, is_zero) in [(split.gcd, true), (rest, false)] {
                if !factor.is_constant() {
                    let is_zero = [&part.is_zero[..], &[is_zero]].concat();
                    parts.push(Part { factor, multiplicity: part.multiplicity, is_zero });
                }
            }
        }
    }
    Ok(parts)
}

/// The coordinates as functions of a root, to so many digits.
struct Coordinates<'a> {
    representation: &'a RationalUnivariate,
    numerators: Vec<Evaluator>,
    denominator: Evaluator,
    digits: usize,
}

impl<'a> Coordinates<'a> {
    fn new(representation: &'a RationalUnivariate, digits: usize) -> Self {
        let evaluator = |f: &UniPoly<Integers>| Evaluator::new(f.coefficients().to_vec());
        let numerators = representation.numerators.iter().map(evaluator).collect();
        let denominator = Evaluator::new(representation.denominator().into_coefficients());
        Coordinates { representation, numerators, denominator, digits }
    }

    fn point(&self, root: &mut Root, is_zero: &[bool], control: &Control) -> Result<Vec<Number>> {
        if let Root::Rational { value, .. } = root {
            let point = self.representation.point_at(value)?;
            return Ok(point.into_iter().map(|c| Number::rational(c, self.digits)).collect());
        }
        let wanted_accuracy = bits_for(self.digits) as f64 + DENOMINATOR_GUARD_BITS;
        let mut bits = bits_for(self.digits) + ROOT_GUARD_BITS;
        let mut point = Vec::new();
        while point.len() < self.numerators.len() {
            root.refine(bits, control)?;
            let t = root.ball();
            let denominator = self.denominator.image(&t);
            let accuracy = denominator.accuracy();
            if accuracy >= wanted_accuracy {
                for (numerator, &is_zero) in self.numerators.iter().zip(is_zero).skip(point.len()) {
                    if is_zero {
                        point.push(Number::rational(QQ.zero(), self.digits));
                    } else if let Some(c) = self.quotient(&numerator.image(&t), &denominator, bits)
                    {
                        point.push(c);
                    } else {
                        break;
                    }
                }
            }
            if (TELLING_ACCURACY..wanted_accuracy).contains(&accuracy) {
                bits += (wanted_accuracy - accuracy) as u64 + ROOT_GUARD_BITS;
            } else {
                bits *= 2;
            }
        }
        Ok(point)
    }

    /// A coordinate that is not zero; `None` if the discs are too wide.
    fn quotient(&self, numerator: &Ball, denominator: &Ball, bits: u64) -> Option<Number> {
        let value = numerator.over(denominator, bits)?;
        if value.center.is_zero() {
            return None;
        }
        let scale = value.center.log2();
        Number::from_ball(value, scale, self.digits)
    }
}
