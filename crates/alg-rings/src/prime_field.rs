//! GF(p) for a prime below 2^64, on the word and vector kernels.

use std::fmt;

use crate::kernels::matrix::{self, Block};
use crate::kernels::modulus::{Modulus, WideSum};
use crate::kernels::ntt::Transform;
use crate::kernels::ntt::words::{WordTransform, prime_count};
use crate::kernels::{convolution, vector};
use crate::{Domain, Error, Field, FiniteField, Integer, Random, Residues, Result, Ring, primes};

/// For each prime that the transform needs, the length of the shorter factor from which it beats
/// the schoolbook method (`kernels` benchmark, `convolution`).
const TRANSFORM_LENGTH: usize = 28;

/// The field of integers modulo a prime below 2^64. Its elements are the words in 0..p.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PrimeField(Modulus);

impl PrimeField {
    /// GF(p), if p is a prime.
    pub fn new(p: u64) -> Result<Self> {
        if primes::is_prime(p) { Ok(Self::of_prime(p)) } else { Err(Error::NotPrime(p.into())) }
    }

    /// GF(p), for a known prime.
    #[doc(hidden)]
    pub fn of_prime(p: u64) -> Self {
        PrimeField(Modulus::new(p))
    }

    /// p.
    #[inline]
    pub fn prime(&self) -> u64 {
        self.0.get()
    }

    #[doc(hidden)]
    #[inline]
    pub fn modulus(&self) -> Modulus {
        self.0
    }

    fn transform_pays(&self, len: usize, terms: usize) -> bool {
        terms >= TRANSFORM_LENGTH && terms >= TRANSFORM_LENGTH * prime_count(self.0, len, terms)
    }
}

impl fmt::Display for PrimeField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "GF({})", self.prime())
    }
}

impl Ring for PrimeField {
    type Element = u64;

    #[inline]
    fn from_integer(&self, n: &Integer) -> u64 {
        n.residue(self.0)
    }

    fn characteristic(&self) -> Integer {
        self.prime().into()
    }

    fn contains(&self, a: &u64) -> bool {
        *a < self.prime()
    }

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn one(&self) -> u64 {
        1
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.0.add(*a, *b)
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.0.sub(*a, *b)
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.0.mul(*a, *b)
    }

    #[inline]
    fn inverse(&self, a: &u64) -> Result<u64> {
        self.0.inverse(*a).ok_or(Error::DivisionByZero)
    }

    fn pow(&self, a: &u64, n: u64) -> u64 {
        self.0.pow(*a, n)
    }

    fn write(&self, a: &u64, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{a}")
    }

    #[inline]
    fn sum_of_products<'a>(&self, pairs: impl Iterator<Item = (&'a u64, &'a u64)>) -> u64 {
        let mut sum = WideSum::default();
        pairs.for_each(|(a, b)| sum.add_product(*a, *b));
        self.0.reduce_sum(sum)
    }

    #[inline]
    fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        vector::dot(self.0, a, b)
    }

    fn add_scaled(&self, y: &mut [u64], x: &[u64], c: &u64) {
        let len = y.len().min(x.len());
        vector::add_combination(self.0, &mut y[..len], [x], [*c]);
    }

    fn add_rows(&self, y: &mut [u64], rows: &[(&[u64], &u64)]) {
        vector::add_rows(self.0, y, rows);
    }

    fn add_two_scaled(&self, y: &mut [u64], x: [&[u64]; 2], c: [&u64; 2]) {
        vector::add_combination(self.0, y, x, c.map(|c| *c));
    }

    fn scale(&self, y: &mut [u64], c: &u64) {
        vector::scale(self.0, y, *c);
    }

    fn mul_and_sum(&self, y: &mut [u64], x: &[u64]) -> u64 {
        vector::mul_and_sum(self.0, y, x)
    }

    fn convolve(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let (len, terms) = (a.len() + b.len() - 1, a.len().min(b.len()));
        let largest = u128::from(self.prime() - 1).pow(2);
        if len < convolution::WRAPPING_LENGTH && largest.saturating_mul(terms as u128) >> 64 == 0 {
            return convolution::wrapping(a, b, |a| *a).iter().map(|&c| self.0.reduce(c)).collect();
        } else if !self.transform_pays(len, terms) {
            return convolution::schoolbook(self, a, b);
        }
        convolution::in_balanced_pieces(self, a, b, |a, b| {
            WordTransform::new(self.0, a.len() + b.len() - 1, terms).product(a, b)
        })
    }

    fn transform(&self, len: usize) -> Option<Box<dyn Transform<u64>>> {
        // A stored transform is used more than once, so it pays at half the length.
        self.transform_pays(len, len)
            .then(|| Box::new(WordTransform::new(self.0, len, 2 * len)) as _)
    }

    fn add_matrix_product(&self, c: &mut [u64], stride: usize, a: Block<u64>, b: Block<u64>) {
        matrix::add_product(self.0, c, stride, a, b);
    }

    #[inline]
    fn to_word(&self, a: &u64) -> Option<i64> {
        Some((if *a > self.prime() / 2 { a.wrapping_sub(self.prime()) } else { *a }) as i64)
    }

    #[inline]
    fn from_word_sum(&self, sum: WideSum) -> u64 {
        // Adding p 2^127 makes the sum positive: it has far fewer than 2^64 terms.
        let p = self.prime();
        let (low, carry) = sum.low.overflowing_add(u128::from(p) << 127);
        self.0.reduce_sum(WideSum {
            low,
            high: sum.high.wrapping_add(p >> 1).wrapping_add(carry.into()),
        })
    }
}

impl Domain for PrimeField {}

impl Field for PrimeField {
    fn sample(&self, random: &mut Random) -> u64 {
        random.below(self.prime())
    }
}

impl FiniteField for PrimeField {
    fn absolute_degree(&self) -> usize {
        1
    }

    fn element(&self, index: &Integer) -> u64 {
        self.from_integer(index)
    }

    fn index(&self, a: &u64) -> Integer {
        (*a).into()
    }
}

impl Residues for PrimeField {
    fn lift(&self, a: &u64) -> Integer {
        (*a).into()
    }

    /// Each residue is a dot product of the limbs with the powers of 2^64.
    fn reduce_all(&self, integers: &[Integer]) -> Vec<u64> {
        let (m, mut powers) = (self.0, Vec::new());
        let residue = |n: &Integer| {
            if let Some(word) = n.to_i64() {
                return m.reduce_signed(word);
            }
            let limbs = n.limbs();
            while powers.len() < limbs.len() {
                powers
                    .push(powers.last().map_or(1, |&last| m.reduce_narrow(u128::from(last) << 64)));
            }
            let size = m.reduce_sum(vector::dot_words(&limbs, &powers));
            std::hint::select_unpredictable(limbs.is_negative(), m.neg(size), size)
        };
        integers.iter().map(residue).collect()
    }
}
