//! Inputs for the unit tests.

use alg_poly::{MonomialOrder, Parse, Poly, PolyRing};
use alg_rings::{Control, PrimeField, QQ, Random, Rationals};

pub(crate) fn free() -> Control {
    Control::default()
}

/// Polynomials in x, y and z, separated by commas.
pub(crate) fn over_q(order: MonomialOrder, text: &str) -> Vec<Poly<Rationals>> {
    let ring = PolyRing::with_order(QQ, ["x", "y", "z"], order).unwrap();
    text.split(',').map(|f| ring.parse(f).unwrap()).collect()
}

/// The same modulo a prime.
pub(crate) fn modulo(prime: u64, order: MonomialOrder, text: &str) -> Vec<Poly<PrimeField>> {
    let field = PrimeField::new(prime).unwrap();
    let ring = PolyRing::with_order(field, ["x", "y", "z"], order).unwrap();
    text.split(',').map(|f| ring.parse(f).unwrap()).collect()
}

/// A system with finitely many solutions.
pub(crate) const SYSTEM: &str =
    "3*x^3 + 5*y^2*z - 7*x*y + 1, 5*y^3 - x*z^2 + 11*x - 3, 7*z^2 + x*y - 13*y + z + 1";

/// A system with 8 solutions, on which Buchberger's algorithm is quick even in lex.
pub(crate) const SMALL_SYSTEM: &str = "x^2 + y*z - 2, y^2 + x - z, z^2 + y + 1";

/// A monomial with exponents below `bound`.
pub(crate) fn monomial(random: &mut Random, variables: usize, bound: u64) -> Vec<u64> {
    (0..variables).map(|_| random.below(bound)).collect()
}
