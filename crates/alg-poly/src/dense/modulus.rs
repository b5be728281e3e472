//! Arithmetic modulo a fixed monic polynomial f of degree n.
//!
//! The transforms of f and of its inverse series are kept, so that a product costs 3 M(n) at
//! most, and less with a prepared factor (Shoup 1995).

use alg_rings::slices::convolution::{Convolver, Prepared};
use alg_rings::slices::{self, add, product, trimmed};
use alg_rings::{Control, Integer, Result, Ring};

use super::Dense;
use super::basic::dearness;
use super::series::reciprocal;

/// From this degree, transforms beat the schoolbook method (`kernels` benchmark, `division`).
const TRANSFORM_DEGREE: usize = 96;
/// The same where the ring has no fast transform, and plain products stand in for it.
const PRODUCT_DEGREE: usize = 2 * TRANSFORM_DEGREE;
/// Quotients and factors up to this length use the schoolbook method, whatever the modulus.
const SHORT_LENGTH: usize = TRANSFORM_DEGREE / 2;

/// A monic polynomial of positive degree, prepared as a modulus. Operands are reduced.
pub struct PolyModulus<R: Ring> {
    ring: R,
    modulus: Dense<R>,
    fast: Option<Transforms<R>>,
}

struct Transforms<R: Ring> {
    /// For whole products of residues.
    long: Convolver<R>,
    /// For results that are known to be residues.
    short: Convolver<R>,
    /// x^(2n - 1) / f, for `long`.
    reciprocal: Prepared<R::Element>,
    /// -f, for `short`.
    negated: Prepared<R::Element>,
}

/// A residue b, prepared as a factor.
pub struct Multiplier<R: Ring> {
    value: Dense<R>,
    fast: Option<PreparedFactor<R::Element>>,
}

struct PreparedFactor<E> {
    /// b, for `short`.
    value: Prepared<E>,
    /// x^n b / f, for `long`.
    scaled: Prepared<E>,
}

impl<R: Ring> Transforms<R> {
    /// `None` if they would not pay.
    fn new(ring: &R, f: &[R::Element]) -> Option<Self> {
        let n = f.len() - 1;
        let weight = n * dearness::<R>();
        if weight < TRANSFORM_DEGREE {
            return None;
        }
        let long = Convolver::exact(ring, 2 * n - 1);
        if !long.is_fast() && weight < PRODUCT_DEGREE {
            return None;
        }
        let short = Convolver::cyclic(ring, n);
        let reciprocal = long.prepare(&reciprocal(ring, f, &ring.one(), n));
        let negated: Dense<R> = f.iter().map(|c| ring.neg(c)).collect();
        let negated = short.prepare(&negated);
        Some(Transforms { long, short, reciprocal, negated })
    }

    /// The n coefficients of the remainder of a, which has between n + 1 and 2n.
    fn remainder(&self, ring: &R, a: &[R::Element], n: usize) -> Dense<R> {
        let Transforms { long, short, reciprocal, negated } = self;
        let quotient = long.sum([[&long.prepare(&a[n..]), reciprocal]], n - 1..a.len() - 1);
        let mut remainder = short.sum([[&short.prepare(&quotient), negated]], 0..n);
        for chunk in a.chunks(short.period()) {
            add(ring, &mut remainder, chunk);
        }
        remainder
    }

    fn prepare_factor(&self, b: &[R::Element], n: usize) -> PreparedFactor<R::Element> {
        let Transforms { long, short, reciprocal, .. } = self;
        let scaled = long.sum([[&long.prepare(b), reciprocal]], n - 1..2 * n - 1);
        PreparedFactor { value: short.prepare(b), scaled: long.prepare(&scaled) }
    }

    /// The n coefficients of ab modulo f.
    fn product(&self, a: &[R::Element], b: &PreparedFactor<R::Element>, n: usize) -> Dense<R> {
        let Transforms { long, short, negated, .. } = self;
        let quotient = long.sum([[&long.prepare(a), &b.scaled]], n..2 * n - 1);
        short.sum([[&short.prepare(a), &b.value], [&short.prepare(&quotient), negated]], 0..n)
    }
}

impl<R: Ring> PolyModulus<R> {
    pub fn new(ring: &R, modulus: &[R::Element]) -> Self {
        let fast = Transforms::new(ring, modulus);
        PolyModulus { ring: ring.clone(), modulus: modulus.to_vec(), fast }
    }

    pub fn ring(&self) -> &R {
        &self.ring
    }

    pub fn polynomial(&self) -> &[R::Element] {
        &self.modulus
    }

    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    /// Any polynomial modulo f.
    pub fn reduce(&self, mut a: Dense<R>) -> Dense<R> {
        let ring = &self.ring;
        let n = self.degree();
        slices::trim(ring, &mut a);
        if let Some(fast) = &self.fast {
            while a.len() > n + SHORT_LENGTH {
                let start = a.len().saturating_sub(2 * n);
                let remainder = fast.remainder(ring, &a[start..], n);
                a.truncate(start);
                a.extend(remainder);
                slices::trim(ring, &mut a);
            }
        }
        slices::divide(ring, &mut a, &self.modulus, &ring.one());
        a
    }

    /// ab modulo f.
    pub fn mul(&self, a: &[R::Element], b: &[R::Element]) -> Dense<R> {
        self.reduce(product(&self.ring, a, b))
    }

    /// Prepares b for many products.
    pub fn multiplier(&self, b: &[R::Element]) -> Multiplier<R> {
        let fast = match &self.fast {
            Some(fast) if b.len() > SHORT_LENGTH => Some(fast.prepare_factor(b, self.degree())),
            _ => None,
        };
        Multiplier { value: b.to_vec(), fast }
    }

    /// ab modulo f, for a prepared b.
    pub fn mul_by(&self, a: &[R::Element], b: &Multiplier<R>) -> Dense<R> {
        match (&self.fast, &b.fast) {
            (Some(fast), Some(b)) => trimmed(&self.ring, fast.product(a, b, self.degree())),
            _ => self.mul(a, &b.value),
        }
    }

    /// a^exponent. A short `a`, such as x, costs only the squarings.
    pub fn pow(&self, a: &[R::Element], exponent: &Integer, control: &Control) -> Result<Dense<R>> {
        if exponent.is_zero() {
            return Ok(vec![self.ring.one()]);
        }
        let base = self.multiplier(a);
        let mut power = a.to_vec();
        for bit in (0..exponent.bits() - 1).rev() {
            control.check()?;
            power = self.mul(&power, &power);
            if exponent.bit(bit) {
                power = self.mul_by(&power, &base);
            }
        }
        Ok(power)
    }

    /// x modulo f.
    pub fn variable(&self) -> Dense<R> {
        self.reduce(vec![self.ring.zero(), self.ring.one()])
    }
}

#[cfg(test)]
mod tests {
    use alg_rings::Random;

    use super::*;
    use crate::dense::monic;
    use crate::testing::{edge_fields, random_dense};

    #[test]
    fn prepared_arithmetic_is_the_schoolbook_one() {
        let mut random = Random::new(12);
        for field in edge_fields() {
            for n in [1, TRANSFORM_DEGREE - 1, TRANSFORM_DEGREE, 128, PRODUCT_DEGREE, 256, 257] {
                let f = monic(&field, random_dense(&field, n + 1, &mut random)).unwrap();
                let modulus = PolyModulus::new(&field, &f);
                let plain = |mut a: Vec<u64>| {
                    slices::divide(&field, &mut a, &f, &1);
                    a
                };
                for len in [0, n + SHORT_LENGTH, n + SHORT_LENGTH + 1, 5 * n] {
                    let a = random_dense(&field, len, &mut random);
                    assert_eq!(modulus.reduce(a.clone()), plain(a));
                }
                let a = random_dense(&field, n, &mut random);
                for len in [0, SHORT_LENGTH, SHORT_LENGTH + 1, n] {
                    let b = random_dense(&field, len.min(n), &mut random);
                    let expected = plain(product(&field, &a, &b));
                    assert_eq!(modulus.mul_by(&a, &modulus.multiplier(&b)), expected);
                }
                let cube = plain(product(&field, &a, &product(&field, &a, &a)));
                assert_eq!(modulus.pow(&a, &3.into(), &Control::default()), Ok(cube));
            }
        }
    }
}
