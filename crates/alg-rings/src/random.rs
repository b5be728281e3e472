//! Reproducible random numbers. A word as the seed gives SplitMix64 (Steele, Lea and Flood 2014),
//! which is fixed here because the chosen modulus of GF(p^k), which users store, depends on it. A
//! hash as the seed gives ChaCha8 (Bernstein 2008), on which bounds for the chance of error rest.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::Integer;

/// A seeded, reproducible source of random numbers. Not for secrets.
#[derive(Clone, Debug)]
pub struct Random(Source);

#[derive(Clone, Debug)]
enum Source {
    SplitMix(u64),
    ChaCha(Box<ChaCha8Rng>),
}

impl Random {
    /// The sequence of a seed.
    pub fn new(seed: u64) -> Self {
        Random(Source::SplitMix(seed))
    }

    pub(crate) fn keyed(key: [u8; 32]) -> Self {
        Random(Source::ChaCha(Box::new(ChaCha8Rng::from_seed(key))))
    }

    /// An independent sequence, for another thread.
    #[doc(hidden)]
    pub fn fork(&mut self) -> Self {
        let mut key = [0; 32];
        for bytes in key.as_chunks_mut().0 {
            *bytes = self.word().to_le_bytes();
        }
        Random::keyed(key)
    }

    /// The next 64 bits.
    pub fn word(&mut self) -> u64 {
        match &mut self.0 {
            Source::ChaCha(stream) => stream.next_u64(),
            Source::SplitMix(state) => {
                *state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
                let z = (*state ^ (*state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
                let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
                z ^ (z >> 31)
            }
        }
    }

    /// A number in 0..n, or 0 if n is 0. Its bias is below 2^-64.
    pub fn below(&mut self, n: u64) -> u64 {
        let fraction = (u128::from(self.word()) * u128::from(n)) >> 64;
        ((u128::from(self.word()) * u128::from(n) + fraction) >> 64) as u64
    }

    /// A number in 0..2^bits.
    pub fn natural(&mut self, bits: u64) -> Integer {
        let limbs: Vec<u64> = (0..bits.div_ceil(64)).map(|_| self.word()).collect();
        let surplus = 64 * limbs.len() as u64 - bits;
        Integer::from_limbs(false, &limbs) >> surplus
    }

    /// A number of at most `bits` bits and either sign.
    pub fn integer(&mut self, bits: u64) -> Integer {
        let size = self.natural(bits);
        if self.word() & 1 == 0 { size } else { -size }
    }
}
