//! The real roots of f(x) = g(x^2), from the positive roots of g. Half the degree makes Descartes'
//! rule several times cheaper.

use std::sync::Arc;

use alg_poly::{UniPoly, bounds, dense};
use alg_rings::{Control, Integer, Integers, Result, ZZ, primes};

use super::real::RealRoot;
use crate::ball::Point;
use crate::curve::Curve;
use crate::descartes::{self, Cell, Side};

/// From this degree, halving it repays the square roots (an estimate).
const LEAST_DEGREE: usize = 32;
/// The ends of an interval first move inwards by at most about 2 to minus this of its width.
const FIRST_BITS: u64 = 16;

pub(super) fn is_even(f: &UniPoly<Integers>) -> bool {
    f.coefficients().iter().skip(1).step_by(2).all(Integer::is_zero)
}

pub(super) fn pays(f: &UniPoly<Integers>) -> bool {
    f.degree() >= Some(LEAST_DEGREE) && is_even(f)
}

/// The real roots of an even f, whose `curve` it is, and which has no repeated and no rational
/// root: the negative ones and then the positive, each by ascending size.
pub(super) fn isolate(
    f: &UniPoly<Integers>,
    curve: &Arc<Curve>,
    control: &Control,
) -> Result<Vec<RealRoot>> {
    // A root of g may be rational. Divided by this prime, it is not the end of any cell.
    let mut odd_primes = primes::ascending(3).map(Integer::from);
    let scale = odd_primes.find(|p| !(&f.coefficients()[0] % p).is_zero()).expect("f(0) is not 0");
    let g = Vec::from_iter(f.coefficients().iter().step_by(2));
    let powers = dense::powers(&ZZ, &scale, g.len());
    let scaled = f.ring().wrap(g.into_iter().zip(powers).map(|(c, power)| c * power).collect());

    let bound = bounds::root_exponent(&scaled);
    let mut negative = Vec::new();
    let mut positive = Vec::new();
    for cell in descartes::isolate(scaled.coefficients(), bound, Side::Positive, control)? {
        let [low, high] = square_roots(&cell, &scale, curve, control)?;
        let mirrored = |end: &Point| Point::real(-&end.re, end.exponent);
        negative.push(RealRoot::between(curve.clone(), &mirrored(&high), &mirrored(&low)));
        positive.push(RealRoot::between(curve.clone(), &low, &high));
    }
    negative.extend(positive);
    Ok(negative)
}

/// Ends with opposite signs, just inside the square roots of those of `scale` times a cell.
fn square_roots(
    cell: &Cell,
    scale: &Integer,
    curve: &Curve,
    control: &Control,
) -> Result<[Point; 2]> {
    let mut lost = 0.0;
    let mut is_negative_at = |end: &Point| -> Result<bool> {
        Ok(curve.f.value(end, 2, &mut lost, control)?.center.re.is_negative())
    };
    let mut bits = FIRST_BITS;
    loop {
        let exponent = (cell.exponent - (cell.index.bits() + 2 * bits) as i64).div_euclid(2);
        let square = |index: &Integer| (index * scale) << (cell.exponent - 2 * exponent) as u64;
        let low = Point::real(square(&cell.index).ceil_sqrt(), exponent);
        let high = Point::real(square(&(&cell.index + 1)).isqrt(), exponent);
        if is_negative_at(&low)? != is_negative_at(&high)? {
            return Ok([low, high]);
        }
        bits *= 2;
    }
}

#[cfg(test)]
mod tests {
    use alg_poly::{Parse, UniPolyRing};
    use alg_rings::{QQ, Ring};

    use super::*;
    use crate::testing::free;

    #[test]
    fn each_root_of_plain_bisection_has_one_interval() {
        let ring = UniPolyRing::new(ZZ, "x").unwrap();
        for text in [
            "x^2 + 1",
            "(2x^2 - 1)(x^2 - 2)(4x^2 - 3)(x^2 - 3)(x^2 - 6)(x^2 + 5)",
            // A square that is all but the end of a cell, and two roots that nearly meet.
            "(2^200 x^2 - 3*2^200 - 1)(x^2 - 2)",
            "x^20 - 2(101x^2 - 1)^2",
            "(10^60 x^2 - 7)(x^2 - 7*10^60)",
        ] {
            let f = ring.parse(text).unwrap();
            let curve = Arc::new(Curve::new(f.coefficients().to_vec()));
            let roots = isolate(&f, &curve, &free()).unwrap();
            let bound = bounds::root_exponent(&f);
            let plain =
                descartes::isolate(f.coefficients(), bound, Side::Positive, &free()).unwrap();
            assert_eq!(roots.len(), 2 * plain.len(), "{text}");

            let mut ends = Vec::from_iter(roots.iter().map(RealRoot::ends));
            ends.sort();
            assert!(ends.as_flattened().is_sorted(), "{text}");
            let over_q = f.map(&QQ, |c| c.into());
            for [low, high] in &ends {
                assert!(
                    QQ.mul(&over_q.evaluate(low), &over_q.evaluate(high)) < QQ.zero(),
                    "{text}"
                );
            }
        }
    }
}
