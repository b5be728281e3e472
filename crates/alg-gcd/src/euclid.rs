//! Euclid's algorithm in any Euclidean ring, in O(n^2) operations on words or coefficients.

use alg_rings::steps::{Step, Value};
use alg_rings::{Control, Euclidean, Result};

/// ua + vb = gcd.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Bezout<E> {
    /// The normal gcd.
    pub gcd: E,
    /// The cofactor of a.
    pub u: E,
    /// The cofactor of b.
    pub v: E,
}

/// The gcd: replace (a, b) by (b, a rem b) until b = 0.
pub fn euclid<R: Euclidean>(
    ring: &R,
    a: &R::Element,
    b: &R::Element,
    control: &Control,
) -> Result<R::Element> {
    control.run(|| {
        let (mut a, mut b) = (a.clone(), b.clone());
        while !ring.is_zero(&b) {
            control.check()?;
            let (quotient, remainder) = ring.div_rem(&a, &b)?;
            let shown = |value| Value::new(ring, value);
            control.step(|| Step::Division {
                multiplier: None,
                dividend: shown(&a),
                divisor: shown(&b),
                quotient: shown(&quotient),
                remainder: shown(&remainder),
            });
            (a, b) = (b, remainder);
        }
        let (unit, gcd) = (ring.unit_part(&a), ring.normalize(&a));
        if !ring.is_one(&unit) {
            control.step(|| Step::Rescale {
                factor: Value::new(ring, &unit),
                result: Value::new(ring, &gcd),
            });
        }
        Ok(gcd)
    })
}

/// The gcd with its least cofactors. Each row (r, u, v) of the table has r = ua + vb, and is the
/// last but one minus a quotient times the last.
pub fn extended_euclid<R: Euclidean>(
    ring: &R,
    a: &R::Element,
    b: &R::Element,
    control: &Control,
) -> Result<Bezout<R::Element>> {
    control.run(|| {
        let show = |quotient: Option<&R::Element>, [r, u, v]: &[R::Element; 3]| {
            let shown = |value| Value::new(ring, value);
            control.step(|| Step::BezoutRow {
                quotient: quotient.map(|q| Value::new(ring, q)),
                remainder: shown(r),
                u: shown(u),
                v: shown(v),
            });
        };
        let (mut previous, mut last) =
            ([a.clone(), ring.one(), ring.zero()], [b.clone(), ring.zero(), ring.one()]);
        show(None, &previous);
        show(None, &last);
        while !ring.is_zero(&last[0]) {
            control.check()?;
            let quotient = ring.div_rem(&previous[0], &last[0])?.0;
            let next = [0, 1, 2].map(|i| ring.sub(&previous[i], &ring.mul(&quotient, &last[i])));
            show(Some(&quotient), &next);
            (previous, last) = (last, next);
        }
        let unit = ring.unit_part(&previous[0]);
        let [gcd, u, v] = previous.map(|entry| ring.divide_exact(&entry, &unit));
        if !ring.is_one(&unit) {
            control.step(|| Step::Rescale {
                factor: Value::new(ring, &unit),
                result: Value::new(ring, &gcd),
            });
        }
        Ok(Bezout { u: if ring.is_zero(&gcd) { ring.zero() } else { u }, gcd, v })
    })
}
