//! [`Simd`] on AVX2 with FMA.

use std::arch::x86_64::{__m256d, __m256i, _CMP_LT_OQ, _MM_FROUND_NO_EXC};

use bytemuck::cast;
use pulp::x86::V3;

use super::digits::Digits;
use super::lanes::{FloatModulus, MANTISSA, ROUNDER, Simd};

/// Proof that the processor has AVX2 and FMA.
#[derive(Clone, Copy, Debug)]
pub struct Avx2(V3);

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        V3::try_new().map(Avx2)
    }

    /// a - round(a / p) p.
    #[inline(always)]
    fn remainder(self, a: __m256d, p: FloatModulus<Self>) -> __m256d {
        let rounder = self.splat(ROUNDER);
        let quotient = self.sub(self.0.fma._mm256_fmadd_pd(a, p.reciprocal, rounder), rounder);
        self.0.fma._mm256_fnmadd_pd(quotient, p.value, a)
    }
}

impl Digits for Avx2 {
    #[inline(always)]
    fn to_lanes<const BITS: u32>(self, digits: [u64; 2]) -> __m256i {
        match BITS {
            16 => self.0.avx2._mm256_cvtepu8_epi16(cast(digits)),
            32 => self.0.avx2._mm256_cvtepu16_epi32(cast(digits)),
            _ => self.0.avx2._mm256_cvtepu32_epi64(cast(digits)),
        }
    }

    #[inline(always)]
    fn to_digits<const BITS: u32>(self, a: __m256i) -> [u64; 2] {
        let avx2 = self.0.avx2;
        // Each half of the vector is narrowed into its first word.
        let [low, _, high, _]: [u64; 4] = cast(match BITS {
            16 => avx2._mm256_packus_epi16(a, a),
            32 => avx2._mm256_packus_epi32(a, a),
            _ => avx2._mm256_shuffle_epi32::<0b1000>(a),
        });
        [low, high]
    }

    #[inline(always)]
    fn scale_lanes<const BITS: u32>(self, a: __m256i, c: u32) -> __m256i {
        match BITS {
            16 => self.0.avx2._mm256_mullo_epi16(a, self.0.avx._mm256_set1_epi16(c as i16)),
            32 => self.0.avx2._mm256_mullo_epi32(a, self.0.avx._mm256_set1_epi32(c as i32)),
            _ => self.mul_low(a, self.splat_low(c)),
        }
    }

    #[inline(always)]
    fn reduce_short_lanes(self, a: __m256i, p: u16, reciprocal: u16) -> __m256i {
        let avx2 = self.0.avx2;
        let p = self.0.avx._mm256_set1_epi16(p as i16);
        let quotient = avx2._mm256_mulhi_epu16(a, self.0.avx._mm256_set1_epi16(reciprocal as i16));
        let rest = avx2._mm256_sub_epi16(a, avx2._mm256_mullo_epi16(quotient, p));
        avx2._mm256_min_epu16(rest, avx2._mm256_sub_epi16(rest, p))
    }
}

impl Simd for Avx2 {
    type Floats = __m256d;
    type Words = __m256i;
    const IS_ONE_REGISTER: bool = true;

    #[inline(always)]
    fn run<T>(self, kernel: impl FnOnce() -> T) -> T {
        self.0.vectorize(kernel)
    }

    #[inline(always)]
    fn floats(self, lanes: [f64; 4]) -> __m256d {
        cast(lanes)
    }

    #[inline(always)]
    fn float_lanes(self, a: __m256d) -> [f64; 4] {
        cast(a)
    }

    #[inline(always)]
    fn add(self, a: __m256d, b: __m256d) -> __m256d {
        self.0.avx._mm256_add_pd(a, b)
    }

    #[inline(always)]
    fn sub(self, a: __m256d, b: __m256d) -> __m256d {
        self.0.avx._mm256_sub_pd(a, b)
    }

    #[inline(always)]
    fn mul(self, a: __m256d, b: __m256d) -> __m256d {
        self.0.avx._mm256_mul_pd(a, b)
    }

    #[inline(always)]
    fn round(self, a: __m256d) -> __m256d {
        self.0.avx._mm256_round_pd::<_MM_FROUND_NO_EXC>(a)
    }

    #[inline(always)]
    fn mul_mod(self, a: __m256d, b: __m256d, p: FloatModulus<Self>) -> __m256d {
        let high = self.mul(a, b);
        let low = self.0.fma._mm256_fmsub_pd(a, b, high);
        self.add(self.remainder(high, p), low)
    }

    #[inline(always)]
    fn reduce(self, a: __m256d, p: FloatModulus<Self>) -> __m256d {
        self.remainder(a, p)
    }

    #[inline(always)]
    fn add_if_negative(self, a: __m256d, b: __m256d) -> __m256d {
        let negative = self.0.avx._mm256_cmp_pd::<_CMP_LT_OQ>(a, self.splat(0.0));
        self.add(a, self.0.avx._mm256_and_pd(negative, b))
    }

    #[inline(always)]
    fn transpose(self, [a, b, c, d]: [__m256d; 4]) -> [__m256d; 4] {
        let avx = self.0.avx;
        let (ab_even, ab_odd) = (avx._mm256_unpacklo_pd(a, b), avx._mm256_unpackhi_pd(a, b));
        let (cd_even, cd_odd) = (avx._mm256_unpacklo_pd(c, d), avx._mm256_unpackhi_pd(c, d));
        [
            avx._mm256_permute2f128_pd::<0x20>(ab_even, cd_even),
            avx._mm256_permute2f128_pd::<0x20>(ab_odd, cd_odd),
            avx._mm256_permute2f128_pd::<0x31>(ab_even, cd_even),
            avx._mm256_permute2f128_pd::<0x31>(ab_odd, cd_odd),
        ]
    }

    #[inline(always)]
    fn unzip(self, a: __m256d, b: __m256d) -> [__m256d; 2] {
        let avx = self.0.avx;
        let lows = avx._mm256_permute2f128_pd::<0x20>(a, b);
        let highs = avx._mm256_permute2f128_pd::<0x31>(a, b);
        [avx._mm256_unpacklo_pd(lows, highs), avx._mm256_unpackhi_pd(lows, highs)]
    }

    #[inline(always)]
    fn reverse(self, a: __m256d) -> __m256d {
        self.0.avx2._mm256_permute4x64_pd::<0x1b>(a)
    }

    #[inline(always)]
    fn words(self, lanes: [u64; 4]) -> __m256i {
        cast(lanes)
    }

    #[inline(always)]
    fn word_lanes(self, a: __m256i) -> [u64; 4] {
        cast(a)
    }

    #[inline(always)]
    fn widen(self, lanes: [u32; 4]) -> __m256i {
        self.0.avx2._mm256_cvtepu32_epi64(cast(lanes))
    }

    #[inline(always)]
    fn splat_low(self, a: u32) -> __m256i {
        self.0.avx._mm256_set1_epi32(a as i32)
    }

    #[inline(always)]
    fn add_words(self, a: __m256i, b: __m256i) -> __m256i {
        self.0.avx2._mm256_add_epi64(a, b)
    }

    #[inline(always)]
    fn zip_words(self, [a, b]: [__m256i; 2]) -> [__m256i; 2] {
        let avx2 = self.0.avx2;
        let (even, odd) = (avx2._mm256_unpacklo_epi64(a, b), avx2._mm256_unpackhi_epi64(a, b));
        [
            avx2._mm256_permute2x128_si256::<0x20>(even, odd),
            avx2._mm256_permute2x128_si256::<0x31>(even, odd),
        ]
    }

    #[inline(always)]
    fn sub_words(self, a: __m256i, b: __m256i) -> __m256i {
        self.0.avx2._mm256_sub_epi64(a, b)
    }

    #[inline(always)]
    fn raise(self, a: __m256i) -> __m256i {
        self.0.avx2._mm256_slli_epi64::<32>(a)
    }

    #[inline(always)]
    fn low(self, a: __m256i) -> __m256i {
        self.0.avx2._mm256_and_si256(a, self.words([u64::from(u32::MAX); 4]))
    }

    #[inline(always)]
    fn high(self, a: __m256i) -> __m256i {
        self.0.avx2._mm256_srli_epi64::<32>(a)
    }

    #[inline(always)]
    fn mul_low(self, a: __m256i, b: __m256i) -> __m256i {
        self.0.avx2._mm256_mul_epu32(a, b)
    }

    #[inline(always)]
    fn mul_low_signed(self, a: __m256i, b: __m256i) -> __m256i {
        self.0.avx2._mm256_mul_epi32(a, b)
    }

    #[inline(always)]
    fn sub_high_if_fits(self, a: __m256i, b: __m256i) -> __m256i {
        self.0.avx2._mm256_min_epu32(a, self.0.avx2._mm256_sub_epi32(a, b))
    }

    #[inline(always)]
    fn to_floats(self, a: __m256i) -> __m256d {
        let mantissa = self.splat(MANTISSA);
        self.sub(self.0.avx._mm256_or_pd(cast(a), mantissa), mantissa)
    }

    #[inline(always)]
    fn to_words(self, a: __m256d) -> __m256i {
        let mantissa = self.splat(MANTISSA);
        cast(self.0.avx._mm256_xor_pd(self.add(a, mantissa), mantissa))
    }
}
