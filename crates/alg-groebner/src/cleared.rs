//! Polynomials over Q with their denominators cleared once, so that an image modulo a prime takes
//! one inversion for each polynomial.

use alg_gcd::multivariate::clear_denominators;
use alg_poly::Poly;
use alg_rings::seed::Seed;
use alg_rings::{Integers, PrimeField, Rationals, Residues, Ring};

/// Polynomials over Q as primitive ones over Z, for reducing modulo many primes.
pub struct Cleared {
    polynomials: Vec<Poly<Integers>>,
    seed: Seed,
}

impl Cleared {
    /// There must be one, and none may be zero.
    pub fn new(polynomials: &[Poly<Rationals>]) -> Self {
        let primitive = |f| clear_denominators(f).0.primitive_part();
        let polynomials: Vec<_> = polynomials.iter().map(primitive).collect();
        let seed = Seed::of(polynomials[0].ring(), &polynomials);
        Cleared { polynomials, seed }
    }

    /// The hash of every coefficient and exponent, and of the order.
    pub fn seed(&self) -> Seed {
        self.seed
    }

    /// Whether no coefficient vanishes. The images at all such primes have the same shape.
    pub(crate) fn keeps_terms(&self, field: &PrimeField) -> bool {
        self.polynomials.iter().all(|f| !field.reduce_all(f.coefficients()).contains(&0))
    }

    /// The coefficients of the monic images, zeros included, unless a leading one vanishes.
    pub fn coefficients(&self, field: &PrimeField) -> Option<Vec<Vec<u64>>> {
        let image = |f: &Poly<Integers>| {
            let mut coefficients = field.reduce_all(f.coefficients());
            let inverse = field.inverse(&coefficients[0]).ok()?;
            field.scale(&mut coefficients, &inverse);
            Some(coefficients)
        };
        self.polynomials.iter().map(image).collect()
    }

    /// The monic images, unless a leading coefficient vanishes.
    pub(crate) fn images(&self, field: &PrimeField) -> Option<Vec<Poly<PrimeField>>> {
        let mut images = Vec::new();
        for (f, coefficients) in self.polynomials.iter().zip(self.coefficients(field)?) {
            images.push(f.with_coefficients(&f.ring().over(*field), coefficients));
        }
        Some(images)
    }
}

#[cfg(test)]
mod tests {
    use alg_poly::MonomialOrder::GrevLex;

    use super::*;
    use crate::testing::over_q;

    #[test]
    fn a_prime_may_take_a_later_term_but_not_the_leading_one() {
        let cleared = Cleared::new(&over_q(GrevLex, "3/2*x + 5*y + 1/2"));
        let [three, five, seven] = [3, 5, 7].map(PrimeField::of_prime);
        assert_eq!(cleared.coefficients(&three), None);
        assert_eq!(cleared.coefficients(&five), Some(vec![vec![1, 0, 2]]));
        assert_eq!(cleared.coefficients(&seven), Some(vec![vec![1, 1, 5]]));
        assert!(!cleared.keeps_terms(&five));
        assert!(cleared.keeps_terms(&seven));
    }
}
