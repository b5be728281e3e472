//! SplitMix64 (Steele, Lea and Flood 2014). The sequence is fixed here because the chosen
//! modulus of GF(p^k), which users store, depends on it.

use crate::Integer;

/// A seeded, reproducible source of random numbers. Not for secrets.
#[derive(Clone, Debug)]
pub struct Random(u64);

impl Random {
    /// The sequence of a seed.
    pub fn new(seed: u64) -> Self {
        Random(seed)
    }

    /// The next 64 bits.
    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }

    /// A number in 0..n, or 0 if n is 0. Its bias is below 2^-64.
    pub fn below(&mut self, n: u64) -> u64 {
        let fraction = (u128::from(self.word()) * u128::from(n)) >> 64;
        ((u128::from(self.word()) * u128::from(n) + fraction) >> 64) as u64
    }

    /// A number in 0..2^bits.
    pub fn natural(&mut self, bits: u64) -> Integer {
        let limbs: Vec<u64> = (0..bits.div_ceil(64)).map(|_| self.word()).collect();
        Integer::from_limbs(false, &limbs) >> (64 * limbs.len() as u64 - bits)
    }

    /// A number of at most `bits` bits and either sign.
    pub fn integer(&mut self, bits: u64) -> Integer {
        let size = self.natural(bits);
        if self.word() & 1 == 0 { size } else { -size }
    }
}
