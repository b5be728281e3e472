//! [`Simd`] on the NEON of 64-bit ARM, where four lanes are two registers.

use std::arch::aarch64::{float64x2_t, uint32x4_t, uint64x2_t};

use bytemuck::{Pod, cast};

use super::digits::Digits;
use super::lanes::{FloatModulus, Simd};

type Floats = [float64x2_t; 2];
type Words = [uint64x2_t; 2];

/// Proof that the processor has NEON.
#[derive(Clone, Copy, Debug)]
pub struct Neon(pulp::core_arch::aarch64::Neon);

/// Applies `op` to each register, whose lanes it may read in any width.
#[inline(always)]
fn map<A: Pod, B: Pod, X: Pod, Y: Pod>(a: [A; 2], op: impl Fn(X) -> Y) -> [B; 2] {
    [cast(op(cast(a[0]))), cast(op(cast(a[1])))]
}

/// The same for two operands.
#[inline(always)]
fn zip<A: Pod, X: Pod>(a: [A; 2], b: [A; 2], op: impl Fn(X, X) -> X) -> [A; 2] {
    [cast(op(cast(a[0]), cast(b[0]))), cast(op(cast(a[1]), cast(b[1])))]
}

impl Neon {
    pub(super) fn detect() -> Option<Self> {
        pulp::core_arch::aarch64::Neon::try_new().map(Neon)
    }

    /// c - ab, rounded once.
    #[inline(always)]
    fn sub_product(self, c: Floats, a: Floats, b: Floats) -> Floats {
        [self.0.vfmsq_f64(c[0], a[0], b[0]), self.0.vfmsq_f64(c[1], a[1], b[1])]
    }

    /// The low half of each word.
    #[inline(always)]
    fn narrow(self, a: Words) -> uint32x4_t {
        self.0.vuzp1q_u32(cast(a[0]), cast(a[1]))
    }
}

impl Digits for Neon {
    #[inline(always)]
    fn to_lanes<const BITS: u32>(self, digits: [u64; 2]) -> Words {
        match BITS {
            16 => map(digits, |word| self.0.vmovl_u8(word)),
            32 => map(digits, |word| self.0.vmovl_u16(word)),
            _ => map(digits, |word| self.0.vmovl_u32(word)),
        }
    }

    #[inline(always)]
    fn to_digits<const BITS: u32>(self, a: Words) -> [u64; 2] {
        match BITS {
            16 => cast(self.0.vuzp1q_u8(cast(a[0]), cast(a[1]))),
            32 => cast(self.0.vuzp1q_u16(cast(a[0]), cast(a[1]))),
            _ => cast(self.narrow(a)),
        }
    }

    #[inline(always)]
    fn scale_lanes<const BITS: u32>(self, a: Words, c: u32) -> Words {
        match BITS {
            16 => map(a, |a| self.0.vmulq_n_u16(a, c as u16)),
            32 => map(a, |a| self.0.vmulq_n_u32(a, c)),
            _ => self.mul_low(a, self.splat_low(c)),
        }
    }

    #[inline(always)]
    fn reduce_short_lanes(self, a: Words, p: u16, reciprocal: u16) -> Words {
        let neon = self.0;
        let p = neon.vdupq_n_u16(p);
        map(a, |a| {
            let first = neon.vmull_n_u16(neon.vget_low_u16(a), reciprocal);
            let second = neon.vmull_high_n_u16(a, reciprocal);
            let quotient = neon.vuzp2q_u16(cast(first), cast(second));
            let rest = neon.vmlsq_u16(a, quotient, p);
            neon.vminq_u16(rest, neon.vsubq_u16(rest, p))
        })
    }
}

impl Simd for Neon {
    type Floats = Floats;
    type Words = Words;

    /// The compiler already assumes NEON on this architecture.
    #[inline(always)]
    fn run<T>(self, kernel: impl FnOnce() -> T) -> T {
        kernel()
    }

    #[inline(always)]
    fn floats(self, lanes: [f64; 4]) -> Floats {
        cast(lanes)
    }

    #[inline(always)]
    fn float_lanes(self, a: Floats) -> [f64; 4] {
        cast(a)
    }

    #[inline(always)]
    fn add(self, a: Floats, b: Floats) -> Floats {
        zip(a, b, |a, b| self.0.vaddq_f64(a, b))
    }

    #[inline(always)]
    fn sub(self, a: Floats, b: Floats) -> Floats {
        zip(a, b, |a, b| self.0.vsubq_f64(a, b))
    }

    #[inline(always)]
    fn mul(self, a: Floats, b: Floats) -> Floats {
        zip(a, b, |a, b| self.0.vmulq_f64(a, b))
    }

    #[inline(always)]
    fn round(self, a: Floats) -> Floats {
        map(a, |a| self.0.vrndnq_f64(a))
    }

    #[inline(always)]
    fn mul_mod(self, a: Floats, b: Floats, p: FloatModulus<Self>) -> Floats {
        let high = self.mul(a, b);
        let excess = self.sub_product(high, a, b);
        self.sub(self.reduce(high, p), excess)
    }

    #[inline(always)]
    fn reduce(self, a: Floats, p: FloatModulus<Self>) -> Floats {
        self.sub_product(a, self.round(self.mul(a, p.reciprocal)), p.value)
    }

    #[inline(always)]
    fn add_if_negative(self, a: Floats, b: Floats) -> Floats {
        let negative: Floats = map(a, |a| self.0.vcltzq_f64(a));
        self.add(a, zip(negative, b, |mask, b| self.0.vandq_u64(mask, b)))
    }

    #[inline(always)]
    fn transpose(self, [a, b, c, d]: [Floats; 4]) -> [Floats; 4] {
        let [first, second] = self.unzip([a[0], b[0]], [c[0], d[0]]);
        let [third, fourth] = self.unzip([a[1], b[1]], [c[1], d[1]]);
        [first, second, third, fourth]
    }

    #[inline(always)]
    fn unzip(self, a: Floats, b: Floats) -> [Floats; 2] {
        let neon = self.0;
        [
            [neon.vuzp1q_f64(a[0], a[1]), neon.vuzp1q_f64(b[0], b[1])],
            [neon.vuzp2q_f64(a[0], a[1]), neon.vuzp2q_f64(b[0], b[1])],
        ]
    }

    #[inline(always)]
    fn reverse(self, a: Floats) -> Floats {
        let [a, b, c, d] = self.float_lanes(a);
        self.floats([d, c, b, a])
    }

    #[inline(always)]
    fn words(self, lanes: [u64; 4]) -> Words {
        cast(lanes)
    }

    #[inline(always)]
    fn word_lanes(self, a: Words) -> [u64; 4] {
        cast(a)
    }

    #[inline(always)]
    fn widen(self, lanes: [u32; 4]) -> Words {
        self.to_lanes::<64>(cast(lanes))
    }

    #[inline(always)]
    fn splat_low(self, a: u32) -> Words {
        [cast(self.0.vdupq_n_u32(a)); 2]
    }

    #[inline(always)]
    fn add_words(self, a: Words, b: Words) -> Words {
        zip(a, b, |a, b| self.0.vaddq_u64(a, b))
    }

    #[inline(always)]
    fn zip_words(self, [a, b]: [Words; 2]) -> [Words; 2] {
        let neon = self.0;
        [
            [neon.vzip1q_u64(a[0], b[0]), neon.vzip2q_u64(a[0], b[0])],
            [neon.vzip1q_u64(a[1], b[1]), neon.vzip2q_u64(a[1], b[1])],
        ]
    }

    #[inline(always)]
    fn sub_words(self, a: Words, b: Words) -> Words {
        zip(a, b, |a, b| self.0.vsubq_u64(a, b))
    }

    #[inline(always)]
    fn raise(self, a: Words) -> Words {
        map(a, |a| self.0.vshlq_n_u64::<32>(a))
    }

    #[inline(always)]
    fn low(self, a: Words) -> Words {
        zip(a, self.words([u64::from(u32::MAX); 4]), |a, mask| self.0.vandq_u64(a, mask))
    }

    #[inline(always)]
    fn high(self, a: Words) -> Words {
        map(a, |a| self.0.vshrq_n_u64::<32>(a))
    }

    #[inline(always)]
    fn mul_low(self, a: Words, b: Words) -> Words {
        let neon = self.0;
        let a = self.narrow(a);
        let b = self.narrow(b);
        [neon.vmull_u32(neon.vget_low_u32(a), neon.vget_low_u32(b)), neon.vmull_high_u32(a, b)]
    }

    #[inline(always)]
    fn mul_low_signed(self, a: Words, b: Words) -> Words {
        let neon = self.0;
        let a = cast(self.narrow(a));
        let b = cast(self.narrow(b));
        let first = neon.vmull_s32(neon.vget_low_s32(a), neon.vget_low_s32(b));
        [cast(first), cast(neon.vmull_high_s32(a, b))]
    }

    #[inline(always)]
    fn sub_high_if_fits(self, a: Words, b: Words) -> Words {
        zip(a, b, |a, b| self.0.vminq_u32(a, self.0.vsubq_u32(a, b)))
    }

    #[inline(always)]
    fn to_floats(self, a: Words) -> Floats {
        map(a, |a| self.0.vcvtq_f64_u64(a))
    }

    #[inline(always)]
    fn to_words(self, a: Floats) -> Words {
        map(a, |a| self.0.vcvtq_u64_f64(a))
    }
}
