//! Sums of products modulo primes below 2^31, four to a vector. A sum is only kept below 2^32 p,
//! which takes one conditional subtraction for each product; it is reduced when it is read.

use alg_rings::kernels::simd::{FloatModulus, Simd, centered};

/// Sums of products in each lane of N vectors, below 2^32 p.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Sums<const N: usize>(pub(crate) [[u64; 4]; N]);

impl<const N: usize> Sums<N> {
    pub(crate) const ZERO: Self = Sums([[0; 4]; N]);

    /// Whether all are zero as they stand, without a reduction.
    #[inline(always)]
    pub(crate) fn is_zero(&self) -> bool {
        self.0.as_flattened().iter().fold(0, |all, sum| all | sum) == 0
    }
}

/// The constants of a prime below 2^31 in each lane.
#[derive(Clone, Copy)]
pub(crate) struct LanePrimes<S: Simd> {
    simd: S,
    modulus: FloatModulus<S>,
    /// 2^32 modulo p.
    radix: S::Floats,
    /// 2^32 p.
    ceiling: S::Words,
}

impl<S: Simd> LanePrimes<S> {
    #[inline(always)]
    pub(crate) fn new(simd: S, primes: [u64; 4]) -> Self {
        LanePrimes {
            simd,
            modulus: simd.moduli(primes),
            radix: simd.floats(primes.map(|p| centered((1 << 32) % p, p))),
            ceiling: simd.words(primes.map(|p| p << 32)),
        }
    }

    /// Adds ab to a sum, for residues a and b.
    #[inline(always)]
    pub(crate) fn add_product(self, sum: &mut [u64; 4], a: S::Words, b: S::Words) {
        let s = self.simd;
        let total = s.add_words(s.words(*sum), s.mul_low(a, b));
        *sum = s.word_lanes(s.sub_high_if_fits(total, self.ceiling));
    }

    /// The residues of a sum, and of its negative.
    #[inline(always)]
    pub(crate) fn reduce(self, sum: [u64; 4]) -> [S::Words; 2] {
        let s = self.simd;
        let sum = s.words(sum);
        let high = s.mul_mod(s.to_floats(s.high(sum)), self.radix, self.modulus);
        let value = s.add(high, s.to_floats(s.low(sum)));
        let negative = s.sub(s.splat(0.0), value);
        [s.canonical(value, self.modulus), s.canonical(negative, self.modulus)]
    }
}

#[cfg(test)]
mod tests {
    use alg_rings::vectorize;

    use super::*;

    #[test]
    fn long_sums_of_the_largest_products_reduce_exactly() {
        const PRIMES: [u64; 4] = [2, 3, 65_521, (1 << 31) - 1];
        vectorize!(|s| {
            let primes = LanePrimes::new(s, PRIMES);
            let minus_one = s.words(PRIMES.map(|p| p - 1));
            let mut sum = [0; 4];
            for count in 1..1000 {
                primes.add_product(&mut sum, minus_one, minus_one);
                let [value, negative] = primes.reduce(sum);
                assert_eq!(s.word_lanes(value), PRIMES.map(|p| count % p));
                assert_eq!(s.word_lanes(negative), PRIMES.map(|p| (p - count % p) % p));
            }
        });
    }
}
