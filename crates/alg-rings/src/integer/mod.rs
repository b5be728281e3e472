//! The arithmetic of [`Integer`]: on words while they suffice, and by GMP beyond. Whatever can be
//! long is charged to the budget first.

mod charge;
mod convert;
pub(crate) mod matrix;
mod ops;
mod primality;
pub(crate) mod product;
#[doc(hidden)]
pub mod shift;
pub(crate) mod wide;

use std::cmp::Ordering;

use rug::ops::{Pow, RemRounding};

use self::charge::charge_longer;
use crate::budget;
use crate::digest::Digest;
use crate::integer_repr::{Integer, Repr};
use crate::kernels::limbs::{self, Limbs};
use crate::kernels::modulus::Modulus;
use crate::limits::{Limit, MOST_BITS};

impl Integer {
    /// The absolute value.
    pub fn abs(&self) -> Integer {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// Compares absolute values.
    pub fn cmp_abs(&self, other: &Integer) -> Ordering {
        limbs::compare(&self.limbs(), &other.limbs())
    }

    /// The number of binary digits of the absolute value; 0 for 0.
    #[inline]
    pub fn bits(&self) -> u64 {
        limbs::bits(&self.limbs()) as u64
    }

    /// A binary digit of the absolute value.
    pub fn bit(&self, position: u64) -> bool {
        limbs::window(&self.limbs(), position as usize) & 1 == 1
    }

    /// The 64 binary digits of the absolute value from a position.
    #[doc(hidden)]
    pub fn window(&self, position: usize) -> u64 {
        limbs::window(&self.limbs(), position)
    }

    /// The binary logarithm of the absolute value, to the precision of a double.
    pub fn log2(&self) -> f64 {
        let dropped = self.bits().saturating_sub(64);
        (limbs::window(&self.limbs(), dropped as usize) as f64).log2() + dropped as f64
    }

    /// The nth power.
    ///
    /// # Panics
    /// If it has more than 2^35 bits. [`Ring::checked_pow`](crate::Ring::checked_pow) is the
    /// checked twin.
    pub fn pow(&self, n: u64) -> Integer {
        // The powers of 0, 1 and -1 repeat.
        let n = if self.bits() <= 1 { n.min(2 + n % 2) } else { n };
        if n > u64::from(u32::MAX) || self.bits().saturating_mul(n) > 2 * MOST_BITS {
            budget::stop(Limit::IntegerBits(MOST_BITS));
        }
        let exponent = n as u32;
        if let Some(power) = self.to_i64().and_then(|base| base.checked_pow(exponent)) {
            return power.into();
        }
        budget::spend_limbs((self.log2() * n as f64) as usize / 64);
        rug::Integer::from(self.big().as_ref().pow(exponent)).into()
    }

    /// The non-negative greatest common divisor.
    pub fn gcd(&self, other: &Integer) -> Integer {
        match (&self.0, &other.0) {
            (Repr::Big(a), Repr::Big(b)) => {
                charge_longer(self, other);
                rug::Integer::from(a.gcd_ref(b)).into()
            }
            (Repr::Small(0), _) => other.abs(),
            (Repr::Small(1 | -1), _) => Integer::ONE,
            (Repr::Small(a), _) => {
                let a = a.unsigned_abs();
                word_gcd(a, limbs::rem_word(&other.limbs(), a)).into()
            }
            (Repr::Big(_), Repr::Small(_)) => other.gcd(self),
        }
    }

    /// The floor of the square root of the absolute value.
    pub fn isqrt(&self) -> Integer {
        rug::Integer::from(self.big().as_abs().sqrt_ref()).into()
    }

    /// The ceiling of the square root of the absolute value.
    pub fn ceil_sqrt(&self) -> Integer {
        if self.is_zero() { Integer::ZERO } else { (self.abs() - 1).isqrt() + 1 }
    }

    /// The non-negative integer whose nth power this is, if there is one.
    pub fn exact_root(&self, n: u32) -> Option<Integer> {
        if self.is_negative() || n == 0 {
            return None;
        }
        budget::spend_limbs(self.limb_count());
        let (root, rest) = self.big().into_owned().root_rem(rug::Integer::new(), n);
        if rest.is_zero() { Some(root.into()) } else { None }
    }

    /// The remainder in 0..|n|.
    ///
    /// # Panics
    /// If n is zero.
    pub fn rem_euclid(&self, n: &Integer) -> Integer {
        match (&self.0, &n.0) {
            (Repr::Small(a), Repr::Small(b)) => a.wrapping_rem_euclid(*b).into(),
            _ => {
                charge_longer(self, n);
                rug::Integer::from(self.big().as_ref().rem_euc(n.big().as_ref())).into()
            }
        }
    }

    /// The remainder in (-|n|/2, |n|/2].
    ///
    /// # Panics
    /// If n is zero.
    pub fn symmetric_rem(&self, n: &Integer) -> Integer {
        if let (Some(a), Some(n @ 1..)) = (self.to_i64(), n.to_i64()) {
            let remainder = a.rem_euclid(n);
            return Integer::from(if remainder > n / 2 { remainder - n } else { remainder });
        }
        let remainder = self.rem_euclid(n);
        let negative = &remainder - n.abs();
        if negative.cmp_abs(&remainder).is_lt() { negative } else { remainder }
    }

    /// The inverse in 0..|n| modulo n, if there is one.
    pub fn inverse_mod(&self, n: &Integer) -> Option<Integer> {
        if n.is_zero() {
            return None;
        }
        charge_longer(self, n);
        self.big().invert_ref(&n.big()).map(|inverse| rug::Integer::from(inverse).into())
    }

    /// The quotient by a known divisor.
    #[doc(hidden)]
    pub fn div_exact(&self, divisor: &Integer) -> Integer {
        match &self.0 {
            Repr::Big(n) => {
                charge_longer(self, divisor);
                rug::Integer::from(n.div_exact_ref(&divisor.big())).into()
            }
            Repr::Small(_) => self / divisor,
        }
    }

    /// The quotient, rounded towards zero, and the remainder.
    #[inline]
    pub(crate) fn div_rem(&self, divisor: &Integer) -> (Integer, Integer) {
        match &self.0 {
            Repr::Big(n) => {
                charge_longer(self, divisor);
                let (quotient, remainder): (rug::Integer, rug::Integer) =
                    n.div_rem_ref(&divisor.big()).into();
                (quotient.into(), remainder.into())
            }
            Repr::Small(_) => (self / divisor, self % divisor),
        }
    }

    #[doc(hidden)]
    #[inline]
    pub fn residue(&self, modulus: Modulus) -> u64 {
        match &self.0 {
            Repr::Small(n) => modulus.reduce_signed(*n),
            Repr::Big(_) => self.limbs().residue(modulus),
        }
    }

    #[inline]
    pub(crate) fn limbs(&self) -> Limbs<'_> {
        match &self.0 {
            Repr::Small(n) => Limbs::Word { negative: *n < 0, size: [n.unsigned_abs()] },
            Repr::Big(n) => Limbs::Slice { negative: n.is_negative(), size: n.as_limbs() },
        }
    }

    #[inline]
    fn limb_count(&self) -> usize {
        match &self.0 {
            Repr::Small(_) => 1,
            Repr::Big(n) => n.as_limbs().len(),
        }
    }

    /// The bytes that it takes, on the heap too.
    #[inline]
    pub(crate) fn footprint(&self) -> usize {
        match &self.0 {
            Repr::Small(_) => size_of::<Integer>(),
            Repr::Big(n) => size_of::<Integer>() + size_of_val(n.as_limbs()),
        }
    }

    /// Hashes it. Two low bits of the first word tell a short number from the sign of a long one.
    #[inline]
    pub(crate) fn digest(&self, digest: &mut Digest) {
        match self.to_i64().and_then(|n| n.checked_mul(4)) {
            Some(shifted) => digest.word(shifted as u64),
            None => {
                digest.word(if self.is_negative() { 1 } else { 2 });
                digest.words(&self.limbs());
            }
        }
    }

    /// The most bits of any of the integers.
    #[doc(hidden)]
    pub fn max_bits(integers: &[Integer]) -> u64 {
        integers.iter().map(Integer::bits).max().unwrap_or(0)
    }
}

/// The gcd of two words, by Stein's binary method.
fn word_gcd(mut a: u64, mut b: u64) -> u64 {
    if a == 0 || b == 0 {
        return a | b;
    }
    let twos = (a | b).trailing_zeros();
    a >>= a.trailing_zeros();
    b >>= b.trailing_zeros();
    while a != b {
        let difference = a.abs_diff(b);
        a = a.min(b);
        b = difference >> difference.trailing_zeros();
    }
    a << twos
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn symmetric_remainders_keep_the_upper_end() {
        for scale in [Integer::ONE, Integer::ONE << 70] {
            for n in [10, -10] {
                let remainder =
                    |a: i64| (&scale * a).symmetric_rem(&(&scale * n)).div_exact(&scale);
                assert_eq!([5, -5, 6, -6, 20].map(remainder), [5, 5, -4, 4, 0]);
            }
        }
    }

    #[test]
    fn units_have_powers_of_any_exponent() {
        let power = |a: i64, n: u64| Integer::from(a).pow(n);
        assert_eq!([power(0, 0), power(0, u64::MAX)], [1, 0]);
        assert_eq!([power(-1, u64::MAX), power(-1, u64::MAX - 1)], [-1, 1]);
        assert_eq!(power(-2, 63), i64::MIN);
        assert_eq!(power(2, 63), Integer::from(1u64 << 63));
    }

    #[test]
    fn roots_round_as_they_say() {
        let root = Integer::ONE << 40;
        let square = root.pow(2);
        assert_eq!([square.isqrt(), square.ceil_sqrt()], [root.clone(), root.clone()]);
        assert_eq!([(&square - 1).isqrt(), (&square + 1).ceil_sqrt()], [&root - 1, &root + 1]);
        assert_eq!(square.exact_root(5), Some(Integer::ONE << 16));
        assert_eq!(square.exact_root(3), None);
    }

    #[test]
    fn only_digits_are_read() {
        let long = "100000000000000000000";
        assert_eq!(format!("+{long}").parse(), Ok(Integer::from(10).pow(20)));
        for text in [String::new(), "-".into(), format!("{long}_0"), format!("{long} 0")] {
            assert!(text.parse::<Integer>().is_err(), "{text}");
        }
    }
}
