//! Convolutions modulo a word, by one to four transforms: the coefficients are found over Z and
//! then reduced, unless the modulus is itself a prime with enough roots of unity.

use std::ops::Range;

use smallvec::SmallVec;

use super::arithmetic::NARROW_LIMIT;
use super::plan::{Plan, size_for};
use super::primes::{NARROW_BITS, NARROW_POINTS, primes_for};
use super::spectrum::{Source, Spectrum, Transform};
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
    fn quads(&self) -> usize {
        self.words.len().div_ceil(4)
    }

    fn load(&self, kernels: Kernels, prime: Modulus, first: usize, out: &mut [Quad]) {
        let end = self.words.len().min(4 * (first + out.len()));
        let (quads, rest) = self.words[4 * first..end].as_chunks();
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
                    } else if n == 0 {
                        s.reduce_words(quad, p)
                    } else {
                        // The high half decides whether n is taken off.
                        let room = s.sub(middle, s.to_floats(s.high(quad)));
                        let shift = s.sub(s.add_if_negative(room, minus_n), room);
                        s.add(s.reduce_words(quad, p), shift)
                    });
                }
            }
        });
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
    /// Whether residues enter as those nearest to zero.
    is_centered: bool,
}

/// Whether a modulus is a prime with the roots of unity for products of `len` coefficients.
fn has_roots(m: Modulus, primality: Primality, len: usize) -> bool {
    primality == Primality::Prime
        && m.bits() <= FLOAT_MODULUS_BITS
        && (m.get() - 1) & (size_for(len) as u64 - 1) == 0
}

/// The bits of coefficients that are each a sum of `terms` products.
fn product_bits(m: Modulus, terms: usize) -> u64 {
    /// Covers the rounding of the doubles.
    const MARGIN: f64 = 1.0001;
    let largest = (m.get() / 2) as f64;
    (largest * largest * terms as f64 * MARGIN).log2().ceil() as u64
}

fn standard_count(bits: u64) -> usize {
    primes_for(bits).expect("a product of words needs at most four primes")
}

/// The number of transforms that one product of `len` coefficients takes, each a sum of `terms`.
pub(crate) fn prime_count(m: Modulus, primality: Primality, len: usize, terms: usize) -> usize {
    if has_roots(m, primality, len) { 1 } else { standard_count(product_bits(m, terms)) }
}

impl WordTransform {
    pub(crate) fn new(modulus: Modulus, primality: Primality, len: usize, terms: usize) -> Self {
        if has_roots(modulus, primality, len) {
            return Self::with_plan(modulus, Plan::own(len, modulus));
        }
        let bits = product_bits(modulus, terms);
        // Centring a wide residue takes time, and is left out where the primes have room to spare.
        let is_centered =
            modulus.bits() <= FLOAT_MODULUS_BITS || standard_count(bits + 2) > standard_count(bits);
        WordTransform { is_centered, ..Self::bounded(modulus, len, bits) }
    }

    /// For products whose coefficients, from the residues nearest to zero, are below 2^bits.
    pub(crate) fn bounded(modulus: Modulus, len: usize, bits: u64) -> Self {
        let is_narrow = bits <= NARROW_BITS && len <= NARROW_POINTS;
        let plan = if is_narrow { Plan::narrow(len) } else { Plan::new(len, standard_count(bits)) };
        Self::with_plan(modulus, plan)
    }

    fn with_plan(modulus: Modulus, plan: Plan) -> Self {
        let mut weights = SmallVec::new();
        if let Some(basis) = plan.basis() {
            weights.extend(basis.weights().map(|weight| weight.residue(modulus)));
        }
        WordTransform { plan, modulus, weights, is_centered: true }
    }

    fn source<'a>(&self, words: &'a [u64]) -> Words<'a> {
        Words { words, modulus: self.is_centered.then_some(self.modulus) }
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
        let mut out = memory::reserved(quads.len());
        let scale = self.plan.scales()[0];
        let prime = self.plan.tables[0].modulus.get();
        vectorize!(self.plan.kernels, |s| {
            let p = s.modulus(prime);
            let m = s.modulus(self.modulus.get());
            for x in quads {
                let coefficient = if prime < NARROW_LIMIT {
                    s.reduce(s.mul(s.floats(x.0), s.splat(scale)), p)
                } else {
                    s.mul_mod(s.floats(x.0), s.splat(scale), p)
                };
                out.push(s.word_lanes(s.canonical(coefficient, m)));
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
        let is_lowered = m.bits() > FLOAT_MODULUS_BITS && m.get() % 2 == 1;
        let raised = weights.map(|weight| m.raise(weight));
        self.plan.recover(spectrum, range, |digits, width, out: &mut [u64]| {
            let rows: [&[u64]; K] = std::array::from_fn(|k| &digits[k * width..][..out.len()]);
            let dot = |weights: &[u64; K], i: usize| {
                (0..K).map(|k| u128::from(rows[k][i]) * u128::from(weights[k])).sum()
            };
            if is_lowered {
                for (i, out) in out.iter_mut().enumerate() {
                    *out = m.lower(dot(&raised, i));
                }
                return;
            }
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
            });
            for (i, out) in out.iter_mut().enumerate().skip(in_quads) {
                *out = m.reduce_narrow(dot(&weights, i));
            }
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
    use crate::kernels::ntt::strips::Strips;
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

        #[test]
        fn strips_of_any_shape_agree_with_the_schoolbook_product(
            p in word_prime(),
            n in 600..1500usize,
            k in prop_oneof![Just(None), (1..700usize).prop_map(Some)],
            rows in prop::sample::select(vec![2, 8, 16]),
            width in prop::sample::select(vec![4, 16]),
            kernels in prop::sample::select(vec![Kernels::detect(), Kernels::Portable]),
            seed: u64,
        ) {
            let a = residues(p, n, seed);
            let other = k.map(|k| residues(p, k, !seed));
            let b = other.as_ref().unwrap_or(&a);
            let len = n + b.len() - 1;
            let mut transform = WordTransform::new(Modulus::new(p), Primality::Prime, len, b.len());
            transform.plan.kernels = kernels;
            transform.plan.strips =
                Some(Strips::new(size_for(len) / 4, len.div_ceil(4), rows, width));
            prop_assert_eq!(transform.product(&a, b), plain_product(&PrimeField::new(p)?, &a, b));
        }
    }

    #[test]
    fn the_largest_coefficients_survive_where_the_method_changes() {
        // The narrow prime serves the first of each pair, and the last pair differs in centring.
        let cases = [(251, 536), (251, 537), (17, 131_000), (17, 131_100)];
        for (p, n) in cases.into_iter().chain([(u64::MAX - 58, 131_000), (u64::MAX - 58, 131_100)])
        {
            check_constant_factors(p, n, [p / 2, p - p / 2]);
            check_constant_factors(p, n, [p - 1, p - 1]);
        }
    }

    fn check_constant_factors(p: u64, n: usize, [a, b]: [u64; 2]) {
        let m = Modulus::new(p);
        let expected = (1..2 * n).map(|i| m.mul(m.mul(a, b), i.min(2 * n - i) as u64));
        let transform = WordTransform::new(m, Primality::Prime, 2 * n - 1, n);
        assert!(transform.product(&vec![a; n], &vec![b; n]).into_iter().eq(expected), "{p}, {n}");
    }

    #[test]
    fn the_largest_coefficients_survive_a_long_threaded_product() {
        // These lengths are about the longest that one, two and three primes serve.
        let cases = [(65_521, 131_100), ((1 << 41) - 21, 65_500), (u64::MAX - 58, 524_000)];
        for (p, n) in cases.into_iter().chain([(2, 40_000), (65_537, 1_100_000)]) {
            check_constant_factors(p, n, [p / 2, p - p / 2]);
        }
    }
}
