//! Polynomials over Q with their denominators cleared once, so that an image modulo a prime takes
//! one inversion for each polynomial.

use alg_gcd::multivariate::clear_denominators;
use alg_poly::Poly;
use alg_rings::seed::Seed;
use alg_rings::{Integer, Integers, Rationals};

/// Polynomials over Q as primitive ones over Z, for reducing modulo many primes.
pub(crate) struct Cleared(Vec<Poly<Integers>>);

impl Cleared {
    /// There must be one, and none may be zero.
    pub(crate) fn new(polynomials: &[Poly<Rationals>]) -> Self {
        Cleared(polynomials.iter().map(|f| clear_denominators(f).0.primitive_part()).collect())
    }

    pub(crate) fn polynomials(&self) -> &[Poly<Integers>] {
        &self.0
    }

    /// The hash of every coefficient and exponent, and of the order.
    pub(crate) fn seed(&self) -> Seed {
        Seed::of(self.0[0].ring(), &self.0)
    }

    /// The most bits of the sum of the sizes of one polynomial's coefficients.
    pub(crate) fn norm_bits(&self) -> u64 {
        let norm = |f: &Poly<Integers>| f.coefficients().iter().map(Integer::abs).sum::<Integer>();
        self.0.iter().map(|f| norm(f).bits()).max().unwrap_or(0)
    }
}
