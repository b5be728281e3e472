//! Inputs and exact checks for the unit tests.

use alg_groebner::Ideal;
use alg_poly::{Parse, PolyRing, UniPoly, UniPolyRing};
use alg_rings::{Control, Integers, QQ, Random, Rational, Rationals, Ring, ZZ};

use crate::ball::{Ball, Point, dyadic};

pub(crate) fn free() -> Control {
    Control::default()
}

pub(crate) fn poly(text: &str) -> UniPoly<Integers> {
    UniPolyRing::new(ZZ, "x").unwrap().parse(text).unwrap()
}

/// The ideal of polynomials in x and y, separated by commas.
pub(crate) fn ideal(text: &str) -> Ideal<Rationals> {
    let ring = PolyRing::new(QQ, ["x", "y"]).unwrap();
    Ideal::new(&ring, text.split(',').map(|f| ring.parse(f).unwrap())).unwrap()
}

/// A point with parts of about so many bits, whose size is within 2^10 of 1.
pub(crate) fn point(random: &mut Random, bits: u64) -> Point {
    let exponent = random.below(20) as i64 - 10 - bits as i64;
    Point { re: random.integer(bits), im: random.integer(bits), exponent }
}

/// The real and imaginary parts.
pub(crate) fn parts(z: &Point) -> [Rational; 2] {
    [dyadic(&z.re, z.exponent), dyadic(&z.im, z.exponent)]
}

/// Whether a disc holds the number with these parts.
pub(crate) fn holds(ball: &Ball, z: &[Rational; 2]) -> bool {
    let center = parts(&ball.center);
    let gap = [0, 1].map(|i| QQ.sub(&center[i], &z[i]));
    let square = QQ.dot(&gap, &gap);
    square.numerator().log2() - square.denominator().log2() <= 2.0 * ball.radius
}
