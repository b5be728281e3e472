//! The type of polynomials as coefficients. Its gcd is that of any polynomials, which in turn may
//! take the variables one at a time; so its ring traits are implemented above both.

use std::fmt;

use alg_poly::PolyRing;
use alg_rings::Ring;

/// A [`PolyRing`] with its gcds. The elements are the same [`Poly`](alg_poly::Poly)s.
#[derive(Clone, Debug, PartialEq)]
pub struct PolyDomain<R: Ring> {
    pub(crate) ring: PolyRing<R>,
}

impl<R: Ring> fmt::Display for PolyDomain<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.ring.fmt(f)
    }
}
