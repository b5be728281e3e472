//! Arithmetic modulo one word, with a precomputed reciprocal in place of division
//! (Möller and Granlund 2011). A product costs three multiplications.

/// A modulus in 2..2^64. Operands are residues in 0..n unless a method says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Modulus {
    n: u64,
    /// The leading zeros of `n`.
    shift: u32,
    /// floor((2^128 - 1) / (n << shift)) - 2^64.
    reciprocal: u64,
    /// 1/n modulo 2^64, if n is odd.
    word_inverse: u64,
}

/// A fixed factor with its quotient floor(2^64 c / n), which saves a multiplication (Shoup).
#[derive(Clone, Copy, Debug)]
pub struct Multiplier {
    value: u64,
    quotient: u64,
}

/// A sum of two-word products, reduced once at the end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct WideSum {
    pub low: u128,
    pub high: u64,
}

impl WideSum {
    #[inline(always)]
    pub fn add_product(&mut self, a: u64, b: u64) {
        let (low, carry) = self.low.overflowing_add(u128::from(a) * u128::from(b));
        self.low = low;
        self.high += u64::from(carry);
    }

    /// Its three words, least first.
    #[inline(always)]
    pub(crate) fn limbs(self) -> [u64; 3] {
        [self.low as u64, (self.low >> 64) as u64, self.high]
    }

    /// Adds a signed product; the sum is then read in two's complement.
    #[inline(always)]
    pub fn add_signed_product(&mut self, a: i64, b: i64) {
        let product = i128::from(a) * i128::from(b);
        let (low, carry) = self.low.overflowing_add(product as u128);
        self.low = low;
        self.high = self.high.wrapping_add((product >> 127) as u64).wrapping_add(u64::from(carry));
    }
}

impl Modulus {
    pub fn new(n: u64) -> Self {
        assert!(n >= 2, "a modulus is at least 2");
        let shift = n.leading_zeros();
        let reciprocal = (u128::MAX / u128::from(n << shift)) as u64;
        // Five bits are right at the start, and each of Newton's steps doubles them.
        let mut word_inverse = n.wrapping_mul(3) ^ 2;
        for _ in 0..4 {
            word_inverse =
                word_inverse.wrapping_mul(2u64.wrapping_sub(n.wrapping_mul(word_inverse)));
        }
        Modulus { n, shift, reciprocal, word_inverse }
    }

    #[inline(always)]
    pub fn get(self) -> u64 {
        self.n
    }

    #[inline(always)]
    pub fn bits(self) -> u32 {
        64 - self.shift
    }

    #[inline(always)]
    pub fn add(self, a: u64, b: u64) -> u64 {
        self.sub(a, self.n - b)
    }

    #[inline(always)]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        let (difference, borrow) = a.overflowing_sub(b);
        std::hint::select_unpredictable(borrow, difference.wrapping_add(self.n), difference)
    }

    #[inline(always)]
    pub fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    /// The product of a residue `a` and any word `b`.
    #[inline(always)]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        self.divide_normalized(u128::from(a << self.shift) * u128::from(b)).1
    }

    /// Whether [`Self::lower`] takes sums of four products of residues.
    #[inline(always)]
    pub fn can_lower(self) -> bool {
        self.n % 2 == 1 && self.shift >= 2
    }

    /// A residue times 2^64, which [`Self::lower`] takes off again.
    #[inline(always)]
    pub fn raise(self, a: u64) -> u64 {
        self.divide_normalized(u128::from(a << self.shift) << 64).1
    }

    /// a / 2^64 modulo an odd n, for a < 2^64 n: the cheapest reduction (Montgomery 1985).
    #[inline(always)]
    pub fn lower(self, a: u128) -> u64 {
        let multiple = u128::from((a as u64).wrapping_mul(self.word_inverse)) * u128::from(self.n);
        self.sub((a >> 64) as u64, (multiple >> 64) as u64)
    }

    /// The quotient of `a >> shift` by n, and the remainder.
    #[inline(always)]
    fn divide_normalized(self, a: u128) -> (u64, u64) {
        let divisor = self.n << self.shift;
        let estimate = (u128::from(self.reciprocal) * (a >> 64)).wrapping_add(a);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let remainder = (a as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let over = remainder > estimate as u64;
        let mut quotient = quotient.wrapping_sub(u64::from(over));
        let mut remainder =
            std::hint::select_unpredictable(over, remainder.wrapping_add(divisor), remainder);
        if remainder >= divisor {
            quotient += 1;
            remainder -= divisor;
        }
        (quotient, remainder >> self.shift)
    }

    /// Any word modulo n.
    #[inline(always)]
    pub fn reduce(self, a: u64) -> u64 {
        if a < self.n { a } else { self.reduce_narrow(u128::from(a)) }
    }

    #[inline(always)]
    pub fn reduce_signed(self, a: i64) -> u64 {
        let size = self.reduce(a.unsigned_abs());
        std::hint::select_unpredictable(a < 0, self.neg(size), size)
    }

    /// `a` modulo n, for a < 2^64 n.
    #[inline(always)]
    pub fn reduce_narrow(self, a: u128) -> u64 {
        self.divide_normalized(a << (self.shift & 63)).1
    }

    /// Any two words modulo n.
    #[inline(always)]
    pub fn reduce_wide(self, a: u128) -> u64 {
        let top = self.reduce((a >> 64) as u64);
        self.reduce_narrow(u128::from(top) << 64 | u128::from(a as u64))
    }

    #[inline(always)]
    pub fn reduce_sum(self, sum: WideSum) -> u64 {
        if sum.high == 0 {
            return self.reduce_wide(sum.low);
        }
        let top = self.reduce_wide(u128::from(sum.high) << 64 | sum.low >> 64);
        self.reduce_narrow(u128::from(top) << 64 | u128::from(sum.low as u64))
    }

    /// A sum of fewer than 2^64 signed products, each with a factor of size at most n/2.
    #[inline(always)]
    pub fn reduce_signed_sum(self, sum: WideSum) -> u64 {
        // Adding n 2^127 makes it positive.
        let (low, carry) = sum.low.overflowing_add(u128::from(self.n) << 127);
        let high = sum.high.wrapping_add(self.n >> 1).wrapping_add(carry.into());
        self.reduce_sum(WideSum { low, high })
    }

    /// The representative that is nearest to zero.
    #[inline(always)]
    pub fn signed(self, a: u64) -> i64 {
        std::hint::select_unpredictable(a > self.n / 2, a.wrapping_sub(self.n), a) as i64
    }

    #[inline(always)]
    pub fn multiplier(self, value: u64) -> Multiplier {
        let quotient = self.divide_normalized(u128::from(value << self.shift) << 64).0;
        Multiplier { value, quotient }
    }

    /// The product of any word `a` and a prepared factor. Needs n < 2^63.
    #[inline(always)]
    pub fn mul_by(self, a: u64, c: Multiplier) -> u64 {
        let quotient = ((u128::from(a) * u128::from(c.quotient)) >> 64) as u64;
        let remainder = a.wrapping_mul(c.value).wrapping_sub(quotient.wrapping_mul(self.n));
        remainder.min(remainder.wrapping_sub(self.n))
    }

    #[inline]
    pub fn pow(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = if exponent & 1 == 1 { base } else { 1 };
        while exponent > 1 {
            base = self.mul(base, base);
            exponent >>= 1;
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
        }
        power
    }

    /// The inverse of `a`, if it is coprime to n.
    pub fn inverse(self, a: u64) -> Option<u64> {
        let mut r = self.n;
        let mut next_r = a;
        // The cofactors alternate in sign, so only their sizes are kept.
        let mut u = 0;
        let mut next_u = 1u64;
        let mut is_negative = false;
        while next_r > 1 {
            let quotient = r / next_r;
            (r, next_r) = (next_r, r % next_r);
            (u, next_u) = (next_u, u + quotient * next_u);
            is_negative = !is_negative;
        }
        if next_r != 1 {
            return None;
        }
        Some(if is_negative { self.n - next_u } else { next_u })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{config, edge_word, word_prime};

    proptest! {
        #![proptest_config(config(2000))]

        #[test]
        fn agrees_with_division(
            n in word_prime(),
            [a, b, c] in [edge_word(), edge_word(), edge_word()],
        ) {
            let m = Modulus::new(n);
            let wide = u128::from(n);
            let x = a % n;
            let y = b % n;
            let product = (u128::from(x) * u128::from(b) % wide) as u64;
            prop_assert_eq!(m.add(x, y), ((u128::from(x) + u128::from(y)) % wide) as u64);
            prop_assert_eq!(m.add(m.sub(x, y), y), x);
            prop_assert_eq!(m.mul(x, b), product);
            let low = u128::from(a) << 64 | u128::from(b);
            prop_assert_eq!(m.reduce_wide(low), (low % wide) as u64);
            let top = (u128::from(c) << 64 | u128::from(a)) % wide;
            let sum = ((top << 64 | u128::from(b)) % wide) as u64;
            prop_assert_eq!(m.reduce_sum(WideSum { low, high: c }), sum);
            if m.can_lower() {
                let four_products = 4 * u128::from(m.raise(x)) * u128::from(y);
                prop_assert_eq!(m.lower(four_products), m.mul(product, 4));
            }
            if m.bits() < 64 {
                prop_assert_eq!(m.mul_by(b, m.multiplier(x)), product);
            }
            prop_assert_eq!(m.inverse(x).map(|inverse| m.mul(inverse, x)), (x != 0).then_some(1));
        }
    }

    #[test]
    fn only_units_have_inverses() {
        for n in [2, 12, 91, 256] {
            for a in 0..n {
                assert_eq!(
                    Modulus::new(n).inverse(a),
                    (0..n).find(|b| a * b % n == 1),
                    "{a} mod {n}"
                );
            }
        }
    }

    #[test]
    fn signed_sums_beyond_two_words_are_reduced() {
        for n in [2, 3, 1 << 32, (1 << 63) + 29, u64::MAX] {
            let m = Modulus::new(n);
            let largest = (n / 2) as i64;
            for b in [-largest, -1, largest] {
                let mut sum = WideSum::default();
                for _ in 0..9 {
                    sum.add_signed_product(i64::MIN, b);
                }
                let term = (i128::from(i64::MIN) * i128::from(b)).rem_euclid(n.into());
                assert_eq!(i128::from(m.reduce_signed_sum(sum)), 9 * term % i128::from(n));
            }
        }
    }
}
