//! Arithmetic modulo a fixed monic polynomial f of degree n.
//!
//! The transforms of f and of its inverse series are kept, so that a product costs 3 M(n) at
//! most, and less with a prepared factor (Shoup 1995). Composition is Brent and Kung's (1978): a
//! table of m powers, one matrix product, and n/m products modulo f.

use alg_rings::kernels::convolution::{Convolver, Prepared};
use alg_rings::kernels::matrix::Block;
use alg_rings::kernels::slices;
use alg_rings::{Control, Integer, Result, Ring};

use super::{Dense, add, dearness, inverse_series, product, sum, trimmed};

/// From this degree, transforms beat the schoolbook method (`kernels` benchmark, `division`).
const TRANSFORM_DEGREE: usize = 96;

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
    /// b for `short`, and x^n b / f for `long`.
    fast: Option<[Prepared<R::Element>; 2]>,
}

impl<R: Ring> PolyModulus<R> {
    pub fn new(ring: &R, modulus: &[R::Element]) -> Self {
        let n = modulus.len() - 1;
        let weight = n * dearness::<R>();
        let fast = (weight >= TRANSFORM_DEGREE).then(|| Convolver::exact(ring, 2 * n - 1));
        let fast =
            fast.filter(|long| long.is_fast() || weight >= 2 * TRANSFORM_DEGREE).map(|long| {
                let short = Convolver::cyclic(ring, n);
                let reversed: Dense<R> = modulus.iter().rev().cloned().collect();
                let mut reciprocal = inverse_series(ring, &reversed, &ring.one(), n);
                reciprocal.reverse();
                let negated: Dense<R> = modulus.iter().map(|c| ring.neg(c)).collect();
                Transforms {
                    reciprocal: long.prepare(&reciprocal),
                    negated: short.prepare(&negated),
                    long,
                    short,
                }
            });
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
        let (ring, n) = (&self.ring, self.degree());
        slices::trim(ring, &mut a);
        while let Some(fast) = self.fast.as_ref().filter(|_| a.len() > n + TRANSFORM_DEGREE / 2) {
            let start = a.len().saturating_sub(2 * n);
            let top = &a[start..];
            let quotient = fast
                .long
                .sum([[&fast.long.prepare(&top[n..]), &fast.reciprocal]], n - 1..top.len() - 1);
            let mut remainder =
                fast.short.sum([[&fast.short.prepare(&quotient), &fast.negated]], 0..n);
            top.chunks(fast.short.period()).for_each(|chunk| add(ring, &mut remainder, chunk));
            a.truncate(start);
            a.extend(remainder);
            slices::trim(ring, &mut a);
        }
        slices::divide(ring, &mut a, &self.modulus, &ring.one());
        a
    }

    pub fn mul(&self, a: &[R::Element], b: &[R::Element]) -> Dense<R> {
        self.reduce(product(&self.ring, a, b))
    }

    pub fn multiplier(&self, b: &[R::Element]) -> Multiplier<R> {
        let n = self.degree();
        let fast = self.fast.as_ref().filter(|_| b.len() > TRANSFORM_DEGREE / 2).map(|fast| {
            let quotient =
                fast.long.sum([[&fast.long.prepare(b), &fast.reciprocal]], n - 1..2 * n - 1);
            [fast.short.prepare(b), fast.long.prepare(&quotient)]
        });
        Multiplier { value: b.to_vec(), fast }
    }

    pub fn mul_by(&self, a: &[R::Element], b: &Multiplier<R>) -> Dense<R> {
        let (Some(Transforms { long, short, negated, .. }), Some([b, scaled])) =
            (&self.fast, &b.fast)
        else {
            return self.mul(a, &b.value);
        };
        let n = self.degree();
        let quotient = long.sum([[&long.prepare(a), scaled]], n..2 * n - 1);
        trimmed(
            &self.ring,
            short.sum([[&short.prepare(a), b], [&short.prepare(&quotient), negated]], 0..n),
        )
    }

    /// a^exponent. A short `a`, such as x, costs only the squarings.
    pub fn pow(&self, a: &[R::Element], exponent: &Integer, control: &Control) -> Result<Dense<R>> {
        if exponent.is_zero() {
            return Ok(vec![self.ring.one()]);
        }
        let (base, mut power) = (self.multiplier(a), a.to_vec());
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

/// The map g -> g(h) modulo f.
pub struct Composer<'a, R: Ring> {
    modulus: &'a PolyModulus<R>,
    /// h^0 to h^(m - 1), as rows of n.
    table: Dense<R>,
    /// h^m.
    giant: Multiplier<R>,
}

impl<'a, R: Ring> Composer<'a, R> {
    /// Prepares for about `uses` compositions.
    pub fn new(
        modulus: &'a PolyModulus<R>,
        h: &[R::Element],
        uses: usize,
        control: &Control,
    ) -> Result<Self> {
        /// More uses than this do not enlarge the table, which bounds its memory.
        const MOST_USES: usize = 8;
        let (ring, n) = (modulus.ring(), modulus.degree());
        let rows = n.div_ceil(n.div_ceil((n * uses.clamp(1, MOST_USES)).isqrt()));
        control.limits().check_bytes((rows * n * ring.footprint(&ring.one())) as f64)?;
        let (step, mut power) = (modulus.multiplier(h), vec![ring.one()]);
        let mut table = Vec::with_capacity(rows * n);
        for row in 1..=rows {
            control.check()?;
            table.extend_from_slice(&power);
            table.resize(row * n, ring.zero());
            power = modulus.mul_by(&power, &step);
        }
        Ok(Composer { modulus, table, giant: modulus.multiplier(&power) })
    }

    pub fn apply(&self, g: &[R::Element]) -> Dense<R> {
        let (ring, n) = (self.modulus.ring(), self.modulus.degree());
        let m = self.table.len() / n;
        let (rows, mut pieces) = (g.len().div_ceil(m), g.to_vec());
        pieces.resize(rows * m, ring.zero());
        let mut values = vec![ring.zero(); rows * n];
        ring.add_matrix_product(
            &mut values,
            n,
            Block::new(&pieces, rows, m),
            Block::new(&self.table, m, n),
        );
        let horner = |high: Dense<R>, value| {
            sum(
                ring,
                value,
                &if high.is_empty() { high } else { self.modulus.mul_by(&high, &self.giant) },
            )
        };
        values.chunks_exact(n).rev().fold(Vec::new(), horner)
    }
}
