//! Seeded inputs and plain oracles for the unit tests.

use alg_rings::{PrimeField, Random, Ring};

use crate::dense::Dense;
use crate::{MonomialOrder, Poly, PolyRing};

/// Characteristic 2 and 3, and primes on both sides of 2^31, 2^32 and 2^63, and below 2^64.
pub(crate) fn edge_fields() -> [PrimeField; 9] {
    let primes = [
        2,
        3,
        (1 << 31) - 1,
        (1 << 31) + 11,
        (1 << 32) - 5,
        (1 << 32) + 15,
        (1 << 63) - 25,
        (1 << 63) + 29,
        u64::MAX - 58,
    ];
    primes.map(|p: u64| PrimeField::new(p).unwrap())
}

/// An order of each kind, for three variables.
pub(crate) fn orders() -> [MonomialOrder; 6] {
    ["lex", "grlex", "grevlex", "weighted(2,3,1)", "block(1,2)", "matrix(1,1,0;0,-2,1)"]
        .map(|text| text.parse().unwrap())
}

fn random_non_zero<R: Ring>(ring: &R, random: &mut Random) -> R::Element {
    let mut draws = std::iter::repeat_with(|| ring.from_integer(&random.integer(70)));
    draws.find(|c| !ring.is_zero(c)).unwrap()
}

/// A polynomial with exactly so many coefficients.
pub(crate) fn random_dense<R: Ring>(ring: &R, len: usize, random: &mut Random) -> Dense<R> {
    let mut f: Dense<R> = (0..len).map(|_| ring.from_integer(&random.integer(70))).collect();
    if let Some(leading) = f.last_mut() {
        *leading = random_non_zero(ring, random);
    }
    f
}

/// The sum of so many terms, with exponents up to `degree`.
pub(crate) fn random_sparse<R: Ring>(
    ring: &PolyRing<R>,
    terms: usize,
    degree: u64,
    random: &mut Random,
) -> Poly<R> {
    let exponents: Vec<u64> =
        (0..terms * ring.variable_count()).map(|_| random.below(degree + 1)).collect();
    let coefficients = (0..terms).map(|_| random_non_zero(ring.base(), random)).collect();
    ring.assemble(&exponents, coefficients)
}

/// The product by its definition.
pub(crate) fn product_by_terms<R: Ring>(f: &Poly<R>, g: &Poly<R>) -> Poly<R> {
    let mut exponents = Vec::new();
    let mut coefficients = Vec::new();
    for (a, c) in f.terms() {
        g.for_each_term(|b, d| {
            exponents.extend(a.iter().zip(b).map(|(a, b)| *a + *b));
            coefficients.push(f.base().mul(c, d));
        });
    }
    f.ring().assemble(&exponents, coefficients)
}
