//! The real roots of a polynomial with t terms, by Rolle's theorem, in O(t^2) refinements.
//!
//! Divided by its lowest power and differentiated, a polynomial loses a term. Between the roots of
//! the result it is monotonic, so the signs there place its own roots. A short interval on which
//! its values may include zero stays in doubt. As f has no repeated root, shorter intervals end all
//! doubt about f, whatever the derivatives do.

use std::cmp::Ordering;
use std::sync::Arc;

use alg_poly::{UniPoly, bounds};
use alg_rings::{Control, Integer, Integers, Result};

use super::real::RealRoot;
use crate::ball::{Ball, Point};
use crate::curve::Curve;
use crate::descartes::Side;
use crate::horner::Evaluator;

/// A polynomial is sparse if its degree is at least this many times the square of its terms.
const DEGREE_PER_SQUARED_TERMS: usize = 4;
/// Below this degree Descartes' rule takes less than a millisecond.
const LEAST_DEGREE: usize = 64;
/// The roots of the derivatives are first refined to so many bits.
const FIRST_BITS: u64 = 64;
/// The bits of a value that show its sign.
const SIGN_BITS: u64 = 2;

pub(super) fn is_sparse(f: &UniPoly<Integers>) -> bool {
    let degree = f.degree().unwrap_or(0);
    let terms = f.coefficients().iter().filter(|c| !c.is_zero()).count();
    degree >= LEAST_DEGREE.max(DEGREE_PER_SQUARED_TERMS.saturating_mul(terms * terms))
}

/// An interval of positive numbers that may hold roots.
struct Span {
    ends: [Point; 2],
    ball: Ball,
}

/// Where the positive roots of a polynomial lie.
enum Place {
    /// Just one, at which the sign changes.
    Root(RealRoot),
    Doubt(Span),
}

/// The roots of a square-free polynomial but 0: the negative ones and then the positive, each by
/// ascending size.
pub(super) fn isolate(f: &UniPoly<Integers>, control: &Control) -> Result<Vec<RealRoot>> {
    let lowest = f.coefficients().iter().take_while(|c| c.is_zero()).count();
    let coefficients = &f.coefficients()[lowest..];
    let reversed = f.ring().wrap(coefficients.iter().rev().cloned().collect());
    let range = [-bounds::root_exponent(&reversed), bounds::root_exponent(f)];
    let range = range.map(|exponent| Point::real(Integer::ONE, exponent));

    let on_side = |side: Side| {
        positive_roots(Evaluator::new(side.as_positive(coefficients)), &range, control)
    };
    let curve = Arc::new(Curve::new(coefficients.to_vec()));
    let mirrored = |root: RealRoot| {
        let [low, high] = root.points().map(|end| Point::real(-end.re, end.exponent));
        RealRoot::between(curve.clone(), &high, &low)
    };
    Ok(on_side(Side::Negative)?.into_iter().map(mirrored).chain(on_side(Side::Positive)?).collect())
}

fn positive_roots(f: Evaluator, range: &[Point; 2], control: &Control) -> Result<Vec<RealRoot>> {
    let mut chain = vec![Arc::new(Curve::of(f))];
    // With one sign change there is just one root, so the derivatives are not needed (Descartes).
    while let Some(last) = chain.last().filter(|last| last.f.sign_changes() > 1) {
        chain.push(Arc::new(Curve::of(last.f.derivative().without_zero_root())));
    }
    let mut bits = FIRST_BITS;
    loop {
        let mut places = Vec::new();
        for curve in chain.iter().rev() {
            let turns = places.into_iter().map(|place| narrowed(place, bits, control));
            places = places_of(curve, turns.collect::<Result<_>>()?, range, control)?;
        }
        let root = |place| if let Place::Root(root) = place { Some(root) } else { None };
        if let Some(roots) = places.into_iter().map(root).collect() {
            return Ok(roots);
        }
        bits *= 2;
        control.limits().check_bits(bits as f64)?;
    }
}

fn narrowed(place: Place, bits: u64, control: &Control) -> Result<Span> {
    match place {
        Place::Doubt(span) => Ok(span),
        Place::Root(mut root) => {
            root.refine(bits, control)?;
            Ok(Span { ends: root.points(), ball: root.ball() })
        }
    }
}

/// The places in a range, given ascending spans outside which the curve has no turn.
fn places_of(
    curve: &Arc<Curve>,
    turns: Vec<Span>,
    range: &[Point; 2],
    control: &Control,
) -> Result<Vec<Place>> {
    let mut places = Vec::new();
    let mut low = range[0].clone();
    for turn in turns {
        places.extend(crossing(curve, &low, &turn.ends[0], control)?);
        low = turn.ends[1].clone();
        let values = curve.f.image(&turn.ball);
        if values.center.is_zero() || values.accuracy() < SIGN_BITS as f64 {
            places.push(Place::Doubt(turn));
        }
    }
    places.extend(crossing(curve, &low, &range[1], control)?);
    Ok(places)
}

/// The root between two points, if the sign changes. It may be very near to one of them, from afar
/// like a multiple root, so the size of that distance is found first.
fn crossing(
    curve: &Arc<Curve>,
    low: &Point,
    high: &Point,
    control: &Control,
) -> Result<Option<Place>> {
    let mut lost = 0.0;
    let mut sign = |x: &Point| {
        curve.f.value(x, SIGN_BITS, &mut lost, control).map(|value| value.center.re.sign())
    };
    let signs = [sign(low)?, sign(high)?];
    if signs[0].is_eq() || signs[0] != signs[1].reverse() {
        return Ok(None);
    }
    let width = high.minus(low);
    let mut far = width.exponent + width.re.bits() as i64 - 2;
    let mut near = width.exponent - 1;
    // The search starts from the end that is nearer to the root.
    let is_low_nearer = sign(&low.minus(&Point::real(-&width.re, width.exponent - 1)))? != signs[0];
    let start = usize::from(!is_low_nearer);
    let mut ends = [low.clone(), high.clone()];
    let origin = ends[start].clone();
    while near <= far {
        let exponent = (near + far).div_euclid(2);
        let point = origin.minus(&Point::real([-1, 1][start].into(), exponent));
        match sign(&point)? {
            Ordering::Equal => break,
            own if own == signs[start] => (ends[start], near) = (point, exponent + 1),
            _ => (ends[1 - start], far) = (point, exponent - 1),
        }
    }
    Ok(Some(Place::Root(RealRoot::between(curve.clone(), &ends[0], &ends[1]))))
}

#[cfg(test)]
mod tests {
    use alg_rings::{QQ, Random, Rational};

    use super::*;
    use crate::descartes;
    use crate::testing::{free, poly};

    fn check(f: &UniPoly<Integers>, count: usize) {
        let roots = isolate(f, &free()).unwrap();
        assert_eq!(roots.len(), count, "{f}");
        let mut intervals = Vec::from_iter(roots.iter().map(RealRoot::ends));
        intervals.sort();
        assert!(intervals.is_sorted_by(|a, b| a[1] <= b[0]), "{f}");
        let rational = f.map(&QQ, |c| Rational::from(c));
        for ends in intervals {
            let [low, high] = ends.map(|end| rational.evaluate(&end).numerator().clone());
            assert!((low * high).is_negative(), "{f}");
        }
    }

    #[test]
    fn close_roots_and_multiple_turns_are_told_apart() {
        for (text, count) in [
            ("x^100 - 2", 2),
            ("x^101 - x", 2),
            ("x^100 + 2", 0),
            ("x^70 - 2(101x - 1)^2", 4),
            ("x^70 + 2(101x - 1)^2", 0),
            // The derivatives have multiple roots, at 1 and elsewhere.
            ("(x^30 - 1)^3 + 5", 0),
            ("(x^30 - 2)^4 - 3", 4),
            ("10^60(x^31 - 2)^3 - 1", 1),
        ] {
            check(&poly(text), count);
        }
    }

    #[test]
    fn the_count_is_that_of_descartes_rule() {
        let mut random = Random::new(3);
        for _ in 0..30 {
            let terms = (0..5).map(|_| format!("({})*x^{}", random.integer(12), random.below(70)));
            let f = poly(&format!("x^70 + 1000003 + {}", Vec::from_iter(terms).join("+")));
            let cells = |side| {
                descartes::isolate(f.coefficients(), bounds::root_exponent(&f), side, &free())
            };
            check(&f, cells(Side::Negative).unwrap().len() + cells(Side::Positive).unwrap().len());
        }
    }
}
