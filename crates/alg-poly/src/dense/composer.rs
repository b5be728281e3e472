//! Composition modulo a polynomial f of degree n (Brent and Kung 1978): a table of m powers, one
//! matrix product, and n/m products modulo f.

use alg_rings::kernels::matrix::Block;
use alg_rings::slices::sum;
use alg_rings::{Control, Result, Ring};

use super::{Dense, Multiplier, PolyModulus};

/// More uses than this do not enlarge the table, which bounds its memory.
const MOST_USES: usize = 8;

/// The map g -> g(h) modulo f.
pub struct Composer<'a, R: Ring> {
    modulus: &'a PolyModulus<R>,
    /// The baby steps h^0 to h^(m - 1), as rows of n.
    table: Dense<R>,
    /// The giant step h^m.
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
        let ring = modulus.ring();
        let n = modulus.degree();
        // Baby steps are taken once and giant steps at each use; both should cost the same.
        let balanced = (n * uses.clamp(1, MOST_USES)).isqrt();
        let giant_steps = n.div_ceil(balanced);
        let m = n.div_ceil(giant_steps);
        control.limits().check_bytes((m * n * ring.footprint(&ring.one())) as f64)?;
        let h = modulus.multiplier(h);
        let mut power = vec![ring.one()];
        let mut table = Vec::with_capacity(m * n);
        for row in 1..=m {
            control.check()?;
            table.extend_from_slice(&power);
            table.resize(row * n, ring.zero());
            power = modulus.mul_by(&power, &h);
        }
        Ok(Composer { modulus, table, giant: modulus.multiplier(&power) })
    }

    /// g(h) modulo f.
    pub fn apply(&self, g: &[R::Element]) -> Dense<R> {
        let ring = self.modulus.ring();
        let n = self.modulus.degree();
        let m = self.table.len() / n;

        // The value at h of each piece of m coefficients.
        let piece_count = g.len().div_ceil(m);
        let mut padded = g.to_vec();
        padded.resize(piece_count * m, ring.zero());
        let pieces = Block::new(&padded, piece_count, m);
        let mut values = vec![ring.zero(); piece_count * n];
        ring.add_matrix_product(&mut values, n, pieces, Block::new(&self.table, m, n));

        // Horner's scheme in h^m.
        let mut result = Vec::new();
        for value in values.chunks_exact(n).rev() {
            if !result.is_empty() {
                result = self.modulus.mul_by(&result, &self.giant);
            }
            result = sum(ring, value, &result);
        }
        result
    }
}

#[cfg(test)]
mod tests {
    use alg_rings::Random;

    use super::*;
    use crate::dense::{compose, monic, rem};
    use crate::testing::{edge_fields, random_dense};

    #[test]
    fn composing_commutes_with_reducing() {
        let mut random = Random::new(11);
        for field in edge_fields() {
            for (n, g_len, uses) in [(1, 4, 0), (5, 0, 1), (10, 23, 1), (31, 31, 100)] {
                let [f, g, h] = [n + 1, g_len, n].map(|len| random_dense(&field, len, &mut random));
                let modulus = PolyModulus::new(&field, &monic(&field, f.clone()).unwrap());
                let composer = Composer::new(&modulus, &h, uses, &Control::default()).unwrap();
                assert_eq!(Ok(composer.apply(&g)), rem(&field, compose(&field, &g, &h), &f));
            }
        }
    }
}
