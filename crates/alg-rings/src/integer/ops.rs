//! The operators of [`Integer`]. Words that overflow are combined again in 128 bits.

use std::iter::{Product, Sum};
use std::ops::{
    Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Rem, RemAssign, Shl, Shr, Sub, SubAssign,
};

use super::charge::{charge_both, charge_longer};
use crate::balanced::balanced_fold;
use crate::budget;
use crate::integer_repr::{Integer, Repr};
use crate::kernels::ntt::naturals::{self, TRANSFORM_LIMBS};

impl Integer {
    /// Changes the value as one of GMP's, which keeps its allocation.
    #[inline]
    fn update(&mut self, change: impl FnOnce(&mut rug::Integer)) {
        let mut big = rug::Integer::from(std::mem::take(self));
        change(&mut big);
        *self = big.into();
    }

    /// self += ab.
    #[inline]
    pub(crate) fn add_product(&mut self, a: &Integer, b: &Integer) {
        match (&self.0, &a.0, &b.0) {
            (Repr::Small(sum), Repr::Small(a), Repr::Small(b)) => {
                *self = (i128::from(*sum) + i128::from(*a) * i128::from(*b)).into();
            }
            (_, Repr::Small(a), Repr::Small(b)) => {
                self.update(|sum| *sum += i128::from(*a) * i128::from(*b))
            }
            (_, Repr::Big(a), Repr::Small(b)) | (_, Repr::Small(b), Repr::Big(a)) => {
                budget::spend_limbs(a.as_limbs().len() + 1);
                self.update(|sum| *sum += a * *b)
            }
            (_, Repr::Big(x), Repr::Big(y)) => {
                charge_both(a, b);
                match transformed_product(a, b) {
                    Some(product) => *self += product,
                    None => self.update(|sum| *sum += x * y),
                }
            }
        }
    }
}

/// The product, if both factors are long enough for the transform.
#[inline]
fn transformed_product(a: &Integer, b: &Integer) -> Option<Integer> {
    let (Repr::Big(a), Repr::Big(b)) = (&a.0, &b.0) else { return None };
    if a.as_limbs().len().min(b.as_limbs().len()) < TRANSFORM_LIMBS {
        return None;
    }
    let size = naturals::product(a.as_limbs(), b.as_limbs());
    Some(Integer::from_limbs(a.is_negative() != b.is_negative(), &size))
}

fn no_shortcut(_: &Integer, _: &Integer) -> Option<Integer> {
    None
}

/// All forms of one operator. `$checked` is the operation on words, `$shortcut` may answer for two
/// long numbers in place of GMP, and `$charge` bills the budget.
macro_rules! operator {
    ($Op:ident $op:ident, $Assign:ident $assign:ident, $checked:ident, $shortcut:ident, $charge:ident) => {
        impl $Op<&Integer> for &Integer {
            type Output = Integer;

            #[inline]
            fn $op(self, other: &Integer) -> Integer {
                if let (Repr::Small(a), Repr::Small(b)) = (&self.0, &other.0)
                    && let Some(result) = a.$checked(*b)
                {
                    return result.into();
                }
                $charge(self, other);
                match (&self.0, &other.0) {
                    (Repr::Small(a), Repr::Small(b)) => i128::from(*a).$op(i128::from(*b)).into(),
                    (Repr::Big(a), Repr::Small(b)) => rug::Integer::from(a.$op(*b)).into(),
                    (Repr::Small(a), Repr::Big(b)) => rug::Integer::from((*a).$op(b)).into(),
                    (Repr::Big(a), Repr::Big(b)) => {
                        $shortcut(self, other).unwrap_or_else(|| rug::Integer::from(a.$op(b)).into())
                    }
                }
            }
        }

        impl $Assign<&Integer> for Integer {
            #[inline]
            fn $assign(&mut self, other: &Integer) {
                if let Repr::Small(_) = self.0 {
                    *self = (&*self).$op(other);
                    return;
                }
                $charge(self, other);
                match &other.0 {
                    Repr::Small(b) => self.update(|a| a.$assign(*b)),
                    Repr::Big(b) => match $shortcut(self, other) {
                        Some(result) => *self = result,
                        None => self.update(|a| a.$assign(b)),
                    },
                }
            }
        }

        impl $Op<&Integer> for Integer {
            type Output = Integer;

            #[inline]
            fn $op(mut self, other: &Integer) -> Integer {
                self.$assign(other);
                self
            }
        }

        operator!($Op $op, $Assign $assign, by value Integer);
        operator!($Op $op, $Assign $assign, by value i64);
    };
    ($Op:ident $op:ident, $Assign:ident $assign:ident, by value $Right:ty) => {
        impl $Assign<$Right> for Integer {
            #[inline]
            fn $assign(&mut self, other: $Right) {
                self.$assign(&Integer::from(other));
            }
        }

        impl $Op<$Right> for Integer {
            type Output = Integer;

            #[inline]
            fn $op(self, other: $Right) -> Integer {
                self.$op(&Integer::from(other))
            }
        }

        impl $Op<$Right> for &Integer {
            type Output = Integer;

            #[inline]
            fn $op(self, other: $Right) -> Integer {
                self.$op(&Integer::from(other))
            }
        }
    };
}

operator!(Add add, AddAssign add_assign, checked_add, no_shortcut, charge_longer);
operator!(Sub sub, SubAssign sub_assign, checked_sub, no_shortcut, charge_longer);
operator!(Mul mul, MulAssign mul_assign, checked_mul, transformed_product, charge_both);
operator!(Div div, DivAssign div_assign, checked_div, no_shortcut, charge_longer);
operator!(Rem rem, RemAssign rem_assign, checked_rem, no_shortcut, charge_longer);

impl Neg for Integer {
    type Output = Integer;

    #[inline]
    fn neg(self) -> Integer {
        match self.0 {
            Repr::Small(n) => (-i128::from(n)).into(),
            Repr::Big(n) => (-n).into(),
        }
    }
}

impl Neg for &Integer {
    type Output = Integer;

    #[inline]
    fn neg(self) -> Integer {
        -self.clone()
    }
}

impl Shl<u64> for &Integer {
    type Output = Integer;

    fn shl(self, bits: u64) -> Integer {
        match self.0 {
            Repr::Small(n) if bits < 64 => (i128::from(n) << bits).into(),
            Repr::Small(0) => Integer::ZERO,
            _ => {
                budget::spend_limbs(self.limb_count() + bits as usize / 64);
                rug::Integer::from(self.big().as_ref() << bits as usize).into()
            }
        }
    }
}

/// Rounds down, as for Rust's own integers.
impl Shr<u64> for &Integer {
    type Output = Integer;

    fn shr(self, bits: u64) -> Integer {
        match &self.0 {
            Repr::Small(n) => (n >> bits.min(63)).into(),
            Repr::Big(n) => rug::Integer::from(n >> bits as usize).into(),
        }
    }
}

impl Shl<u64> for Integer {
    type Output = Integer;

    fn shl(self, bits: u64) -> Integer {
        &self << bits
    }
}

impl Shr<u64> for Integer {
    type Output = Integer;

    fn shr(self, bits: u64) -> Integer {
        match self.0 {
            Repr::Small(_) => &self >> bits,
            Repr::Big(n) => (n >> bits as usize).into(),
        }
    }
}

impl Sum for Integer {
    fn sum<I: Iterator<Item = Integer>>(terms: I) -> Integer {
        terms.fold(Integer::ZERO, |sum, term| sum + term)
    }
}

impl Product for Integer {
    fn product<I: Iterator<Item = Integer>>(factors: I) -> Integer {
        balanced_fold(factors.collect(), |a, b| &a * &b).unwrap_or(Integer::ONE)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::Random;
    use crate::testing::config;

    fn integer() -> impl Strategy<Value = Integer> {
        let edge_bits = prop::sample::select(vec![0, 31, 63, 64, 127, 128]);
        let edge = (edge_bits, -2..3i64, prop_oneof![Just(-1i64), Just(1)])
            .prop_map(|(bits, offset, sign)| ((Integer::ONE << bits) + offset) * sign);
        let transform_bits = 64 * TRANSFORM_LIMBS as u64;
        let random_bits = prop_oneof![0..200u64, transform_bits - 99..2 * transform_bits];
        let random =
            (random_bits, any::<u64>()).prop_map(|(bits, seed)| Random::new(seed).integer(bits));
        let all_ones = Just((Integer::ONE << (3 * transform_bits)) - 1);
        prop_oneof![3 => edge, 1 => random, 1 => all_ones]
    }

    proptest! {
        #![proptest_config(config(1500))]

        #[test]
        fn agrees_with_gmp(a in integer(), b in integer(), c in integer()) {
            let [x, y, z] = [&a, &b, &c].map(|n| rug::Integer::from(n.clone()));
            prop_assert_eq!(&a + &b, Integer::from(x.clone() + &y));
            prop_assert_eq!(a.clone() - &b, Integer::from(x.clone() - &y));
            prop_assert_eq!(&a * &b, Integer::from(x.clone() * &y));
            prop_assert_eq!(&a * &a, Integer::from(x.clone() * &x));
            prop_assert_eq!(a.gcd(&b), Integer::from(x.clone().gcd(&y)));
            prop_assert_eq!(a.cmp(&b), x.cmp(&y));
            prop_assert_eq!(a.to_string().parse(), Ok(a.clone()));
            let mut sum = c.clone();
            sum.add_product(&a, &b);
            prop_assert_eq!(sum, Integer::from(z + &x * &y));
            if !b.is_zero() {
                prop_assert_eq!(&a / &b, Integer::from(x.clone() / &y));
                prop_assert_eq!(a.rem_euclid(&b), Integer::from(x.div_rem_euc(y).1));
            }
        }
    }
}
