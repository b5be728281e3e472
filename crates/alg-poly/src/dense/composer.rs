//! Composition modulo a polynomial f of degree n (Brent and Kung 1978): a table of m powers, one
//! matrix product, and n/m products modulo f.
//!
//! Both chains of products are dealt out to t threads, which then step by the tth power.

use alg_rings::kernels::matrix::Block;
use alg_rings::slices::sum;
use alg_rings::{Control, Result, Ring, parallel};

use super::{Dense, Multiplier, PolyModulus};

/// More uses than this do not enlarge the table, which bounds its memory.
const MOST_USES: usize = 8;
/// From this degree, the products of a composition repay the way to other threads (an estimate).
const PARALLEL_DEGREE: usize = 128;
/// A thread has at least so many products for each that it takes to join its chain to the others.
const PRODUCTS_PER_JOINT: usize = 2;

/// The map g -> g(h) modulo f.
pub struct Composer<'a, R: Ring> {
    modulus: &'a PolyModulus<R>,
    /// The baby steps h^0 to h^(m - 1), as rows of n.
    table: Dense<R>,
    /// The giant step h^m.
    giant: Multiplier<R>,
    /// The number of chains, and that power of the giant step if there are several.
    chains: usize,
    stride: Option<Multiplier<R>>,
}

/// The chains into which so many products are dealt.
fn chain_count(degree: usize, products: usize) -> usize {
    if degree < PARALLEL_DEGREE {
        return 1;
    }
    parallel::threads().min((products / PRODUCTS_PER_JOINT).isqrt()).max(1)
}

/// So many terms, from `first` on, of a geometric progression.
fn progression<R: Ring>(
    modulus: &PolyModulus<R>,
    first: Dense<R>,
    ratio: &Multiplier<R>,
    count: usize,
    control: &Control,
) -> Result<Vec<Dense<R>>> {
    let mut terms = vec![first];
    for i in 1..count {
        control.check()?;
        terms.push(modulus.mul_by(&terms[i - 1], ratio));
    }
    Ok(terms)
}

/// h^0 to h^m.
fn powers<R: Ring>(
    modulus: &PolyModulus<R>,
    h: &[R::Element],
    m: usize,
    control: &Control,
) -> Result<Vec<Dense<R>>> {
    let one = vec![modulus.ring().one()];
    let h = modulus.multiplier(h);
    let chains = chain_count(modulus.degree(), m);
    if chains == 1 {
        return progression(modulus, one, &h, m + 1, control);
    }
    let mut firsts = progression(modulus, one, &h, chains + 1, control)?;
    let stride = modulus.multiplier(&firsts.swap_remove(chains));
    let chain = |(i, first)| progression(modulus, first, &stride, (m - i) / chains + 1, control);
    let mut chains = parallel::try_map(true, firsts.into_iter().enumerate(), chain)?;
    let count = chains.len();
    Ok((0..=m).map(|i| std::mem::take(&mut chains[i % count][i / count])).collect())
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

        let mut babies = powers(modulus, h, m, control)?;
        let giant_power = babies.swap_remove(m);
        let mut table = Vec::with_capacity(m * n);
        for (baby, row) in babies.into_iter().zip(1..) {
            table.extend(baby);
            table.resize(row * n, ring.zero());
        }

        let giant = modulus.multiplier(&giant_power);
        let chains = chain_count(n, giant_steps);
        let giants = progression(modulus, giant_power, &giant, chains, control)?;
        let stride = (chains > 1).then(|| modulus.multiplier(&giants[chains - 1]));
        Ok(Composer { modulus, table, giant, chains, stride })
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

        let values = values.chunks_exact(n);
        let Some(stride) = &self.stride else { return self.horner(values.collect(), &self.giant) };
        let chain = |i| self.horner(values.clone().skip(i).step_by(self.chains).collect(), stride);
        let sums = parallel::map(true, 0..self.chains, chain);
        self.horner(sums.iter().map(Vec::as_slice).collect(), &self.giant)
    }

    /// The polynomial with these residues as coefficients, at a point.
    fn horner(&self, coefficients: Vec<&[R::Element]>, point: &Multiplier<R>) -> Dense<R> {
        let mut result = Vec::new();
        for coefficient in coefficients.into_iter().rev() {
            if !result.is_empty() {
                result = self.modulus.mul_by(&result, point);
            }
            result = sum(self.modulus.ring(), coefficient, &result);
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

    #[test]
    fn the_threads_do_not_matter() {
        let mut random = Random::new(12);
        let field = alg_rings::PrimeField::new(65_521).unwrap();
        for (n, g_len) in [(PARALLEL_DEGREE - 1, 200), (PARALLEL_DEGREE, 3), (400, 401)] {
            let [f, g, h] = [n + 1, g_len, n].map(|len| random_dense(&field, len, &mut random));
            let modulus = PolyModulus::new(&field, &monic(&field, f).unwrap());
            let step = |value: Vec<u64>, c: &u64| sum(&field, &modulus.mul(&value, &h), &[*c]);
            let expected = g.iter().rev().fold(Vec::new(), step);
            for threads in [1, 2, 3] {
                let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
                let composer = pool.install(|| Composer::new(&modulus, &h, 1, &Control::default()));
                assert_eq!(composer.unwrap().apply(&g), expected);
            }
        }
    }
}
