//! [`Simd`] on any processor. It needs no fused multiply-add: a quotient is estimated in doubles,
//! and a remainder that they cannot hold is taken in wrapping integers. Conversions go through the
//! mantissa, which the compiler can do on any vectors.

use super::lanes::{FloatModulus, HALF_WORD, MANTISSA, ROUNDER, Simd, nearest};

/// The instruction set that every processor has.
#[derive(Clone, Copy, Debug)]
pub struct Portable;

#[inline(always)]
fn zip<T: Copy, U>(a: [T; 4], b: [T; 4], op: impl Fn(T, T) -> U) -> [U; 4] {
    [op(a[0], b[0]), op(a[1], b[1]), op(a[2], b[2]), op(a[3], b[3])]
}

/// The double of an integer of size below 2^51.
#[inline(always)]
fn to_double(a: i64) -> f64 {
    f64::from_bits(ROUNDER.to_bits().wrapping_add_signed(a)) - ROUNDER
}

impl Simd for Portable {
    type Floats = [f64; 4];
    type Words = [u64; 4];

    #[inline(always)]
    fn run<T>(self, kernel: impl FnOnce() -> T) -> T {
        kernel()
    }

    #[inline(always)]
    fn floats(self, lanes: [f64; 4]) -> [f64; 4] {
        lanes
    }

    #[inline(always)]
    fn float_lanes(self, a: [f64; 4]) -> [f64; 4] {
        a
    }

    #[inline(always)]
    fn add(self, a: [f64; 4], b: [f64; 4]) -> [f64; 4] {
        zip(a, b, |a, b| a + b)
    }

    #[inline(always)]
    fn sub(self, a: [f64; 4], b: [f64; 4]) -> [f64; 4] {
        zip(a, b, |a, b| a - b)
    }

    #[inline(always)]
    fn mul(self, a: [f64; 4], b: [f64; 4]) -> [f64; 4] {
        zip(a, b, |a, b| a * b)
    }

    #[inline(always)]
    fn round(self, a: [f64; 4]) -> [f64; 4] {
        self.sub(self.add(a, [ROUNDER; 4]), [ROUNDER; 4])
    }

    #[inline(always)]
    fn mul_mod(self, a: [f64; 4], b: [f64; 4], p: FloatModulus<Self>) -> [f64; 4] {
        let quotient = self.mul(self.mul(a, b), p.reciprocal);
        let lane = |i: usize| {
            let multiple = nearest(quotient[i]).wrapping_mul(nearest(p.value[i]));
            (a[i] as i64).wrapping_mul(b[i] as i64).wrapping_sub(multiple) as f64
        };
        [lane(0), lane(1), lane(2), lane(3)]
    }

    #[inline(always)]
    fn reduce(self, a: [f64; 4], p: FloatModulus<Self>) -> [f64; 4] {
        self.sub(a, self.mul(self.round(self.mul(a, p.reciprocal)), p.value))
    }

    #[inline(always)]
    fn reduce_words(self, a: [u64; 4], p: FloatModulus<Self>) -> [f64; 4] {
        let high = self.mul(self.to_floats(self.high(a)), [HALF_WORD; 4]);
        let multiples = zip(self.mul(high, p.reciprocal), p.value, |quotient, p| {
            nearest(quotient).wrapping_mul(nearest(p)) as u64
        });
        zip(a, multiples, |a, multiple| to_double(a.wrapping_sub(multiple) as i64))
    }

    #[inline(always)]
    fn add_if_negative(self, a: [f64; 4], b: [f64; 4]) -> [f64; 4] {
        zip(a, b, |a, b| a + if a < 0.0 { b } else { 0.0 })
    }

    #[inline(always)]
    fn transpose(self, [a, b, c, d]: [[f64; 4]; 4]) -> [[f64; 4]; 4] {
        [0, 1, 2, 3].map(|i| [a[i], b[i], c[i], d[i]])
    }

    #[inline(always)]
    fn unzip(self, a: [f64; 4], b: [f64; 4]) -> [[f64; 4]; 2] {
        [[a[0], a[2], b[0], b[2]], [a[1], a[3], b[1], b[3]]]
    }

    #[inline(always)]
    fn reverse(self, [a, b, c, d]: [f64; 4]) -> [f64; 4] {
        [d, c, b, a]
    }

    #[inline(always)]
    fn words(self, lanes: [u64; 4]) -> [u64; 4] {
        lanes
    }

    #[inline(always)]
    fn word_lanes(self, a: [u64; 4]) -> [u64; 4] {
        a
    }

    #[inline(always)]
    fn widen(self, lanes: [u32; 4]) -> [u64; 4] {
        lanes.map(u64::from)
    }

    #[inline(always)]
    fn splat_low(self, a: u32) -> [u64; 4] {
        [u64::from(a); 4]
    }

    #[inline(always)]
    fn add_words(self, a: [u64; 4], b: [u64; 4]) -> [u64; 4] {
        zip(a, b, u64::wrapping_add)
    }

    #[inline(always)]
    fn zip_words(self, [a, b]: [[u64; 4]; 2]) -> [[u64; 4]; 2] {
        [[a[0], b[0], a[1], b[1]], [a[2], b[2], a[3], b[3]]]
    }

    #[inline(always)]
    fn sub_words(self, a: [u64; 4], b: [u64; 4]) -> [u64; 4] {
        zip(a, b, u64::wrapping_sub)
    }

    #[inline(always)]
    fn raise(self, a: [u64; 4]) -> [u64; 4] {
        a.map(|a| a << 32)
    }

    #[inline(always)]
    fn low(self, a: [u64; 4]) -> [u64; 4] {
        a.map(|a| u64::from(a as u32))
    }

    #[inline(always)]
    fn high(self, a: [u64; 4]) -> [u64; 4] {
        a.map(|a| a >> 32)
    }

    #[inline(always)]
    fn mul_low(self, a: [u64; 4], b: [u64; 4]) -> [u64; 4] {
        zip(a, b, |a, b| u64::from(a as u32) * u64::from(b as u32))
    }

    #[inline(always)]
    fn mul_low_signed(self, a: [u64; 4], b: [u64; 4]) -> [u64; 4] {
        zip(a, b, |a, b| (i64::from(a as i32) * i64::from(b as i32)) as u64)
    }

    #[inline(always)]
    fn sub_high_if_fits(self, a: [u64; 4], b: [u64; 4]) -> [u64; 4] {
        zip(a, b, |a, b| a.min(a.wrapping_sub(b)))
    }

    #[inline(always)]
    fn to_floats(self, a: [u64; 4]) -> [f64; 4] {
        a.map(|a| f64::from_bits(a | MANTISSA.to_bits()) - MANTISSA)
    }

    #[inline(always)]
    fn to_words(self, a: [f64; 4]) -> [u64; 4] {
        a.map(|a| (a + MANTISSA).to_bits() ^ MANTISSA.to_bits())
    }
}
