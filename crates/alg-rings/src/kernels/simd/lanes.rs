//! The operations on four lanes that every instruction set provides.
//!
//! Residues modulo p < 2^49 are held as signed integers in doubles and only partly reduced
//! (van der Hoeven, Lecerf and Quintin 2016).

use bytemuck::{Pod, Zeroable};

/// Moduli of at most this many bits can use the arithmetic in doubles.
pub const FLOAT_MODULUS_BITS: u32 = 49;

/// Adding 1.5 * 2^52 rounds a double of size below 2^51 to an integer.
pub(super) const ROUNDER: f64 = 6_755_399_441_055_744.0;
/// 2^52: from here the mantissa of a double is the integer's own bits.
pub(super) const MANTISSA: f64 = 4_503_599_627_370_496.0;
/// 2^32.
pub(super) const HALF_WORD: f64 = 4_294_967_296.0;

/// Four doubles that never straddle a cache line.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C, align(32))]
pub struct Quad(pub [f64; 4]);

/// A modulus below 2^49 and its reciprocal, in each lane.
#[derive(Clone, Copy)]
pub struct FloatModulus<S: Simd> {
    pub(crate) value: S::Floats,
    pub(crate) reciprocal: S::Floats,
}

/// An instruction set. Holding a value proves that the processor has it.
///
/// Only code inlined into [`Simd::run`] is compiled for that set, so kernels, their helpers and
/// their closures are all `#[inline(always)]`.
pub trait Simd: Copy + Send + Sync {
    /// Four doubles.
    type Floats: Copy + Sync;
    /// Four 64-bit words.
    type Words: Copy;
    /// Whether four lanes are a single register.
    const IS_ONE_REGISTER: bool = false;

    /// Calls `kernel` with the instruction set enabled.
    fn run<T>(self, kernel: impl FnOnce() -> T) -> T;

    fn floats(self, lanes: [f64; 4]) -> Self::Floats;
    fn float_lanes(self, a: Self::Floats) -> [f64; 4];
    fn add(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn sub(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn mul(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    /// Needs |a| < 2^51.
    fn round(self, a: Self::Floats) -> Self::Floats;
    /// ab mod p, of size at most p/2 + 1.5 |ab| / 2^52. Needs |ab| < 2^51 p.
    fn mul_mod(self, a: Self::Floats, b: Self::Floats, p: FloatModulus<Self>) -> Self::Floats;
    /// a mod p, of size at most p/2 + |a| / 2^52. Needs |a| < 2^51 p and |a| + p < 2^53.
    fn reduce(self, a: Self::Floats, p: FloatModulus<Self>) -> Self::Floats;
    /// Adds `b` in the lanes where `a` is below zero.
    fn add_if_negative(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn transpose(self, rows: [Self::Floats; 4]) -> [Self::Floats; 4];
    /// The even and the odd entries of `a` followed by `b`.
    fn unzip(self, a: Self::Floats, b: Self::Floats) -> [Self::Floats; 2];
    fn reverse(self, a: Self::Floats) -> Self::Floats;

    fn words(self, lanes: [u64; 4]) -> Self::Words;
    fn word_lanes(self, a: Self::Words) -> [u64; 4];
    fn widen(self, lanes: [u32; 4]) -> Self::Words;
    /// `a` in the low half of each lane, and anything in the high half.
    fn splat_low(self, a: u32) -> Self::Words;
    fn add_words(self, a: Self::Words, b: Self::Words) -> Self::Words;
    /// The entries of two vectors, from each in turn.
    fn zip_words(self, pair: [Self::Words; 2]) -> [Self::Words; 2];
    fn sub_words(self, a: Self::Words, b: Self::Words) -> Self::Words;
    /// The low half, moved to the high one.
    fn raise(self, a: Self::Words) -> Self::Words;
    fn low(self, a: Self::Words) -> Self::Words;
    fn high(self, a: Self::Words) -> Self::Words;
    /// The product of the low halves.
    fn mul_low(self, a: Self::Words, b: Self::Words) -> Self::Words;
    /// The product of the low halves, both read as signed.
    fn mul_low_signed(self, a: Self::Words, b: Self::Words) -> Self::Words;
    /// Subtracts `b`, a multiple of 2^32, where it is no larger than `a`.
    fn sub_high_if_fits(self, a: Self::Words, b: Self::Words) -> Self::Words;
    /// Needs lanes below 2^52.
    fn to_floats(self, a: Self::Words) -> Self::Floats;
    /// Needs integers in 0..2^52.
    fn to_words(self, a: Self::Floats) -> Self::Words;

    #[inline(always)]
    fn splat(self, a: f64) -> Self::Floats {
        self.floats([a; 4])
    }

    #[inline(always)]
    fn modulus(self, p: u64) -> FloatModulus<Self> {
        FloatModulus { value: self.splat(p as f64), reciprocal: self.splat(1.0 / p as f64) }
    }

    /// Another modulus in each lane.
    #[inline(always)]
    fn moduli(self, p: [u64; 4]) -> FloatModulus<Self> {
        let value = [p[0] as f64, p[1] as f64, p[2] as f64, p[3] as f64];
        let reciprocal = [1.0 / value[0], 1.0 / value[1], 1.0 / value[2], 1.0 / value[3]];
        FloatModulus { value: self.floats(value), reciprocal: self.floats(reciprocal) }
    }

    /// The residues in 0..p.
    #[inline(always)]
    fn canonical(self, a: Self::Floats, p: FloatModulus<Self>) -> Self::Words {
        self.to_words(self.add_if_negative(self.reduce(a, p), p.value))
    }

    /// Whole words modulo p, of size at most p/2 + 2^33. Needs p > 2^13 or small words.
    /// This default passes the limit of [`Self::reduce`], which a fused product can.
    #[inline(always)]
    fn reduce_words(self, a: Self::Words, p: FloatModulus<Self>) -> Self::Floats {
        let high = self.mul(self.to_floats(self.high(a)), self.splat(HALF_WORD));
        self.add(self.reduce(high, p), self.to_floats(self.low(a)))
    }
}

/// The integer nearest to `a`, for |a| < 2^51: the mantissa of a + 1.5 * 2^52.
#[inline(always)]
pub(crate) fn nearest(a: f64) -> i64 {
    (a + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i64
}

/// The representative of `a` modulo `p` that is nearest to zero.
#[inline(always)]
pub fn centered(a: u64, p: u64) -> f64 {
    let nearest = if a > p / 2 { a.wrapping_sub(p) } else { a };
    nearest as i64 as f64
}

/// Up to four entries, padded with zeros.
#[inline(always)]
pub fn padded(rest: &[u64]) -> [u64; 4] {
    let at = |i: usize| rest.get(i).copied().unwrap_or(0);
    [at(0), at(1), at(2), at(3)]
}
