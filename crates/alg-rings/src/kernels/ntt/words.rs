//! Convolutions modulo a word, by one to four transforms: the coefficients are found over Z and
//! then reduced, unless the modulus is itself a prime with enough roots of unity.

use std::ops::Range;

use smallvec::SmallVec;

use super::plan::{Plan, Source, size_for};
use super::primes::primes_for;
use super::spectrum::{Spectrum, Transform};
use crate::kernels::memory;
use crate::kernels::modulus::Modulus;
use crate::kernels::simd::{FLOAT_MODULUS_BITS, Kernels, Quad, Simd, centered, padded};

/// Words, read as the residues nearest to zero modulo `modulus` if there is one. That saves two
/// bits of a product.
pub(super) struct Words<'a> {
    pub(super) words: &'a [u64],
    pub(super) modulus: Option<Modulus>,
}

impl Source for Words<'_> {
    fn load(&self, kernels: Kernels, prime: Modulus, out: &mut [Quad]) -> usize {
        let (quads, rest) = self.words.as_chunks();
        let last = [padded(rest)];
        let (out, out_last) = out.split_at_mut(quads.len());
        let n = self.modulus.map_or(0, Modulus::get);
        let is_narrow = self.modulus.is_some_and(|m| m.bits() <= FLOAT_MODULUS_BITS);
        vectorize!(kernels, |s| {
            let p = s.modulus(prime.get());
            let m = s.modulus(n);
            let middle = s.splat((n >> 33) as f64);
            let minus_n = s.splat(-centered(prime.reduce(n), prime.get()));
            for (out, quads) in [(out, quads), (out_last, &last[..rest.len().min(1)])] {
                for (out, &quad) in out.iter_mut().zip(quads) {
                    let quad = s.words(quad);
                    out.0 = s.float_lanes(if is_narrow {
                        s.reduce(s.to_floats(quad), m)
                    } else {
                        // The high half decides whether n is taken off.
                        let room = s.sub(middle, s.to_floats(s.high(quad)));
                        let shift = s.sub(s.add_if_negative(room, minus_n), room);
                        s.add(s.reduce_words(quad, p), shift)
                    });
                }
            }
        });
        self.words.len().div_ceil(4)
    }
}

/// Whether a modulus is known to be a prime, and so may have a transform of its own.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Primality {
    Prime,
    Unknown,
}

/// Products of one length modulo a word.
pub(crate) struct WordTransform {
    plan: Plan,
    modulus: Modulus,
    /// The weights of the remainder theorem, modulo the word.
    weights: SmallVec<[u64; 5]>,
}

/// Whether a modulus is a prime with the roots of unity for products of `len` coefficients.
fn has_roots(m: Modulus, primality: Primality, len: usize) -> bool {
    primality == Primality::Prime
        && m.bits() <= FLOAT_MODULUS_BITS
        && (m.get() - 1) & (size_for(len) as u64 - 1) == 0
}

/// The standard primes for coefficients that are each a sum of `terms` products.
fn standard_count(m: Modulus, terms: usize) -> usize {
    /// Covers the rounding of the doubles.
    const MARGIN: f64 = 1.0001;
    let largest = (m.get() / 2) as f64;
    let bits = (largest * largest * terms as f64 * MARGIN).log2().ceil();
    primes_for(bits as u64).expect("a product of words needs at most four primes")
}

/// The number of transforms that one product of `len` coefficients takes, each a sum of `terms`.
pub(crate) fn prime_count(m: Modulus, primality: Primality, len: usize, terms: usize) -> usize {
    if has_roots(m, primality, len) { 1 } else { standard_count(m, terms) }
}

impl WordTransform {
    pub(crate) fn new(modulus: Modulus, primality: Primality, len: usize, terms: usize) -> Self {
        let plan = if has_roots(modulus, primality, len) {
            Plan::own(len, modulus)
        } else {
            Plan::new(len, standard_count(modulus, terms))
        };
        Self::with_plan(modulus, plan)
    }

    /// For products whose coefficients, from the residues nearest to zero, are below 2^bits.
    pub(crate) fn bounded(modulus: Modulus, len: usize, bits: u64) -> Self {
        Self::with_plan(modulus, Plan::new(len, primes_for(bits).expect("they are words")))
    }

    fn with_plan(modulus: Modulus, plan: Plan) -> Self {
        let mut weights = SmallVec::new();
        if let Some(basis) = plan.basis() {
            weights.extend(basis.weights().map(|weight| weight.residue(modulus)));
        }
        WordTransform { plan, modulus, weights }
    }

    fn source<'a>(&self, words: &'a [u64]) -> Words<'a> {
        Words { words, modulus: Some(self.modulus) }
    }

    pub(crate) fn product(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let other = if std::ptr::eq(a, b) { None } else { Some(self.source(b)) };
        let spectrum = self.plan.product(&self.source(a), other.as_ref());
        self.recover(&spectrum, 0..a.len() + b.len() - 1)
    }

    fn recover(&self, spectrum: &Spectrum, range: Range<usize>) -> Vec<u64> {
        match self.plan.tables.len() {
            1 => self.recover_one(spectrum, range),
            2 => self.recover_many::<3>(spectrum, range),
            3 => self.recover_many::<4>(spectrum, range),
            _ => self.recover_many::<5>(spectrum, range),
        }
    }

    /// With one prime, the residue nearest to zero is the coefficient itself.
    fn recover_one(&self, spectrum: &Spectrum, range: Range<usize>) -> Vec<u64> {
        let quads = &spectrum.row(0)[range.start / 4..range.end.div_ceil(4)];
        let mut out = memory::defaults::<[u64; 4]>(quads.len());
        let scale = self.plan.scales()[0];
        vectorize!(self.plan.kernels, |s| {
            let p = s.modulus(self.plan.tables[0].modulus.get());
            let m = s.modulus(self.modulus.get());
            for (out, x) in out.iter_mut().zip(quads) {
                let coefficient = s.mul_mod(s.floats(x.0), s.splat(scale), p);
                *out = s.word_lanes(s.canonical(coefficient, m));
            }
        });
        let mut out = out.into_flattened();
        out.drain(..range.start % 4);
        out.truncate(range.len());
        out
    }

    /// With K - 1 primes, it is the dot product of K digits with the weights.
    fn recover_many<const K: usize>(&self, spectrum: &Spectrum, range: Range<usize>) -> Vec<u64> {
        let m = self.modulus;
        let weights: [u64; K] = std::array::from_fn(|k| self.weights[k]);
        self.plan.recover(spectrum, range, |digits, width, out: &mut [u64]| {
            let rows: [&[u64]; K] = std::array::from_fn(|k| &digits[k * width..][..out.len()]);
            let in_quads = if m.bits() <= FLOAT_MODULUS_BITS { out.len() & !3 } else { 0 };
            vectorize!(self.plan.kernels, |s| {
                let p = s.modulus(m.get());
                let centered = weights.map(|w| centered(w, m.get()));
                for (i, out) in out[..in_quads].as_chunks_mut().0.iter_mut().enumerate() {
                    let mut sum = s.splat(0.0);
                    for k in 0..K {
                        let digit = s.to_floats(s.words(rows[k].as_chunks().0[i]));
                        sum = s.add(sum, s.mul_mod(digit, s.splat(centered[k]), p));
                    }
                    *out = s.word_lanes(s.canonical(sum, p));
                }
                for (i, out) in out.iter_mut().enumerate().skip(in_quads) {
                    let products = (0..K).map(|k| u128::from(rows[k][i]) * u128::from(weights[k]));
                    *out = m.reduce_narrow(products.sum());
                }
            });
        })
    }
}

impl Transform<u64> for WordTransform {
    fn forward(&self, a: &[u64]) -> Spectrum {
        self.plan.forward(&self.source(a))
    }

    fn sum_of_products(&self, pairs: &[(&Spectrum, &Spectrum)], range: Range<usize>) -> Vec<u64> {
        self.recover(&self.plan.sum_of_products(pairs), range)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::PrimeField;
    use crate::testing::{config, plain_product, residues, word_prime};

    proptest! {
        #![proptest_config(config(300))]

        #[test]
        fn both_kernels_agree_with_the_schoolbook_product(
            p in word_prime(),
            n in prop_oneof![1..40usize, 1..700usize, 4000..4200usize],
            k in 1..500usize,
            seed: u64,
        ) {
            let m = Modulus::new(p);
            let a = residues(p, n, seed);
            let b = residues(p, k, !seed);
            let expected = plain_product(&PrimeField::new(p)?, &a, &b);
            let mut transform = WordTransform::new(m, Primality::Prime, n + k - 1, n.min(k));
            prop_assert_eq!(&transform.product(&a, &b), &expected);
            transform.plan.kernels = Kernels::Portable;
            prop_assert_eq!(&transform.product(&a, &b), &expected);
        }
    }

    #[test]
    fn the_largest_coefficients_survive_a_long_threaded_product() {
        // These lengths are about the longest that one, two and three primes serve.
        let cases = [(65_521, 131_100), ((1 << 41) - 21, 65_500), (u64::MAX - 58, 524_000)];
        for (p, n) in cases.into_iter().chain([(2, 40_000), (65_537, 1_100_000)]) {
            let m = Modulus::new(p);
            let a = vec![p / 2; n];
            let b = vec![p - p / 2; n];
            let term = m.mul(a[0], b[0]);
            let expected: Vec<_> =
                (1..2 * n).map(|i| m.mul(term, i.min(2 * n - i) as u64)).collect();
            assert!(
                WordTransform::new(m, Primality::Prime, 2 * n - 1, n).product(&a, &b) == expected
            );
        }
    }
}
