//! Convolutions modulo a word.

use std::ops::Range;

use smallvec::SmallVec;

use super::{Plan, Source, Spectrum, Transform, primes_for};
use crate::kernels::modulus::Modulus;
use crate::kernels::simd::{FLOAT_MODULUS_BITS, Kernels, Quad, Simd, centered, padded};
use crate::vectorize;

struct Words<'a> {
    words: &'a [u64],
    /// Whether they fit a double with no reduction.
    narrow: bool,
}

impl Source for Words<'_> {
    fn load(&self, kernels: Kernels, prime: Modulus, out: &mut [Quad]) -> usize {
        let (quads, rest) = self.words.as_chunks();
        let last = [padded(rest)];
        let (out, out_last) = out.split_at_mut(quads.len());
        vectorize!(kernels, |s| {
            let p = s.modulus(prime.get());
            for (out, quads) in [(out, quads), (out_last, &last[..rest.len().min(1)])] {
                for (out, &quad) in out.iter_mut().zip(quads) {
                    let quad = s.words(quad);
                    out.0 = s.float_lanes(if self.narrow {
                        s.to_floats(quad)
                    } else {
                        s.reduce_words(quad, p)
                    });
                }
            }
        });
        self.words.len().div_ceil(4)
    }
}

/// Products of one length modulo a word prime, or any word.
pub(crate) struct WordTransform {
    plan: Plan,
    modulus: Modulus,
    /// The weights of the remainder theorem, modulo the word.
    weights: SmallVec<[u64; 5]>,
}

/// The number of transforms that one product of `len` coefficients takes, each a sum of `terms`.
pub(crate) fn prime_count(prime: Modulus, len: usize, terms: usize) -> usize {
    if Plan::has_roots(prime, len) {
        return 1;
    }
    let largest = (prime.get() - 1) as f64;
    let bits = (largest * largest * terms as f64 * 1.000_001).log2().ceil();
    primes_for(bits as u64).expect("a product of words needs at most four primes")
}

impl WordTransform {
    pub(crate) fn new(prime: Modulus, len: usize, terms: usize) -> Self {
        let plan = if Plan::has_roots(prime, len) {
            Plan::own(len, prime)
        } else {
            Plan::new(len, prime_count(prime, len, terms))
        };
        let weights = plan.basis.iter().flat_map(|basis| &basis.weights);
        WordTransform { weights: weights.map(|w| w.residue(prime)).collect(), plan, modulus: prime }
    }

    fn source<'a>(&self, words: &'a [u64]) -> Words<'a> {
        Words { words, narrow: self.modulus.bits() <= FLOAT_MODULUS_BITS }
    }

    pub(crate) fn product(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let other = (!std::ptr::eq(a, b)).then(|| self.source(b));
        self.recover(&self.plan.product(&self.source(a), other.as_ref()), 0..a.len() + b.len() - 1)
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
        let quads = &spectrum.0[0][range.start / 4..range.end.div_ceil(4)];
        let (mut out, scale) = (vec![[0; 4]; quads.len()], self.plan.scales()[0]);
        vectorize!(self.plan.kernels, |s| {
            let (p, m) =
                (s.modulus(self.plan.tables[0].modulus.get()), s.modulus(self.modulus.get()));
            for (out, x) in out.iter_mut().zip(quads) {
                *out = s.word_lanes(s.canonical(s.mul_mod(s.floats(x.0), s.splat(scale), p), m));
            }
        });
        let mut out = out.into_flattened();
        out.drain(..range.start % 4);
        out.truncate(range.len());
        out
    }

    fn recover_many<const K: usize>(&self, spectrum: &Spectrum, range: Range<usize>) -> Vec<u64> {
        let m = self.modulus;
        let weights: [u64; K] = std::array::from_fn(|k| self.weights[k]);
        self.plan.recover(spectrum, range, |digits, width, out: &mut [u64]| {
            let rows: [&[u64]; K] = std::array::from_fn(|k| &digits[k * width..][..out.len()]);
            let done = if m.bits() <= FLOAT_MODULUS_BITS { out.len() & !3 } else { 0 };
            vectorize!(self.plan.kernels, |s| {
                let (p, centered) = (s.modulus(m.get()), weights.map(|w| centered(w, m.get())));
                for (i, out) in out[..done].as_chunks_mut().0.iter_mut().enumerate() {
                    let mut sum = s.splat(0.0);
                    for k in 0..K {
                        let digit = s.to_floats(s.words(rows[k].as_chunks().0[i]));
                        sum = s.add(sum, s.mul_mod(digit, s.splat(centered[k]), p));
                    }
                    *out = s.word_lanes(s.canonical(sum, p));
                }
                for (i, out) in out.iter_mut().enumerate().skip(done) {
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

/// The product of two natural numbers, by a convolution of their limbs.
pub(crate) fn mul_limbs(a: &[u64], b: &[u64]) -> Vec<u64> {
    let len = a.len() + b.len() - 1;
    let bits = 128 + u64::from(a.len().min(b.len()).next_power_of_two().ilog2());
    let plan = Plan::new(len, primes_for(bits).expect("at most four primes"));
    let source = |words| Words { words, narrow: false };
    let other = (!std::ptr::eq(a, b)).then(|| source(b));
    let spectrum = plan.product(&source(a), other.as_ref());
    // A coefficient is below 2^192, so the weights matter only modulo that.
    let weights: Vec<[u64; 3]> = (plan.basis.iter().flat_map(|basis| &basis.weights))
        .map(|weight| weight.twos_complement(3).try_into().expect("three limbs"))
        .collect();
    let coefficients = plan.recover(&spectrum, 0..len, |digits, width, out: &mut [[u64; 3]]| {
        for (i, out) in out.iter_mut().enumerate() {
            let mut columns = [0u128; 3];
            for (k, weight) in weights.iter().enumerate() {
                let digit = u128::from(digits[k * width + i]);
                columns.iter_mut().zip(weight).for_each(|(sum, &w)| *sum += digit * u128::from(w));
            }
            let middle = columns[1] + (columns[0] >> 64);
            *out = [columns[0] as u64, middle as u64, (columns[2] + (middle >> 64)) as u64];
        }
    });
    drop(spectrum);
    let mut carry = 0u128;
    let limbs = coefficients.into_iter().chain([[0; 3]]).map(|[low, middle, high]| {
        let (limb, overflow) = low.overflowing_add(carry as u64);
        carry =
            (carry >> 64) + (u128::from(high) << 64 | u128::from(middle)) + u128::from(overflow);
        limb
    });
    limbs.collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{config, residues, word_prime};

    fn schoolbook(m: Modulus, a: &[u64], b: &[u64]) -> Vec<u64> {
        let mut product = vec![0; a.len() + b.len() - 1];
        for (i, &a) in a.iter().enumerate() {
            product[i..].iter_mut().zip(b).for_each(|(c, &b)| *c = m.add(*c, m.mul(a, b)));
        }
        product
    }

    proptest! {
        #![proptest_config(config(300))]

        #[test]
        fn both_kernels_agree_with_the_schoolbook_product(
            p in word_prime(),
            n in prop_oneof![1..40usize, 1..700usize, 4000..4200usize],
            k in 1..500usize,
            seed: u64,
        ) {
            let (m, a, b) = (Modulus::new(p), residues(p, n, seed), residues(p, k, !seed));
            let expected = schoolbook(m, &a, &b);
            let mut transform = WordTransform::new(m, n + k - 1, n.min(k));
            prop_assert_eq!(&transform.product(&a, &b), &expected);
            transform.plan.kernels = Kernels::Portable;
            prop_assert_eq!(&transform.product(&a, &b), &expected);
        }
    }

    #[test]
    fn the_largest_coefficients_survive_a_long_threaded_product() {
        for p in [2, 65_537, (1 << 49) - 81, u64::MAX - 58] {
            let (m, n) = (Modulus::new(p), if p == 65_537 { 1_100_000 } else { 40_000 });
            let a = vec![p - 1; n];
            let expected: Vec<_> = (1..2 * n).map(|i| i.min(2 * n - i) as u64 % p).collect();
            assert_eq!(WordTransform::new(m, 2 * n - 1, n).product(&a, &a), expected);
        }
    }
}
