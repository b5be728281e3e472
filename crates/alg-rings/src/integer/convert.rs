//! Conversions of [`Integer`] from and to words, limbs, rug's integers and text.

use std::fmt;
use std::str::FromStr;

use rug::integer::Order;

use super::{Integer, Repr};
use crate::kernels::limbs;
use crate::kernels::modulus::WideSum;
use crate::{Error, SyntaxError};

impl Integer {
    /// The value, if it fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        if let Repr::Small(n) = self.0 { Some(n) } else { None }
    }

    /// The value, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        match &self.0 {
            Repr::Small(n) => u64::try_from(*n).ok(),
            Repr::Big(n) => n.to_u64(),
        }
    }

    /// The value to the precision of a double; infinite if it is too large.
    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Repr::Small(n) => *n as f64,
            Repr::Big(n) if self.bits() <= 1024 => n.to_f64(),
            Repr::Big(n) => f64::INFINITY * f64::from(n.cmp0() as i8),
        }
    }

    /// The integer nearest to a finite double.
    #[doc(hidden)]
    pub fn from_f64(x: f64) -> Option<Integer> {
        if x.abs() < 9e18 {
            Some((x.round() as i64).into())
        } else {
            rug::Integer::from_f64(x).map(Integer::from)
        }
    }

    #[inline]
    pub(crate) fn from_limbs(negative: bool, size: &[u64]) -> Integer {
        match *limbs::trimmed(size) {
            [] => Integer::ZERO,
            [word] => Integer::from(if negative { -i128::from(word) } else { word.into() }),
            ref size => {
                let size = rug::Integer::from_digits(size, Order::Lsf);
                Integer(Repr::Big(if negative { -size } else { size }))
            }
        }
    }

    /// Reads limbs in two's complement, and spoils them.
    #[inline]
    pub(crate) fn from_twos_complement(limbs: &mut [u64]) -> Integer {
        let negative = limbs.last().is_some_and(|top| top >> 63 == 1);
        if negative {
            limbs::negate(limbs);
        }
        Integer::from_limbs(negative, limbs)
    }

    /// The value modulo 2^(64 width).
    pub(crate) fn twos_complement(&self, width: usize) -> Vec<u64> {
        let mut limbs = self.limbs().to_vec();
        limbs.resize(width, 0);
        if self.is_negative() {
            limbs::negate(&mut limbs);
        }
        limbs
    }

    #[inline]
    pub(crate) fn from_signed_sum(sum: WideSum) -> Integer {
        let word = sum.low as i64;
        if sum.low as i128 == i128::from(word) && sum.high as i64 == word >> 63 {
            return word.into();
        }
        Integer::from_twos_complement(&mut [sum.low as u64, (sum.low >> 64) as u64, sum.high])
    }
}

macro_rules! from_primitive {
    ($($type:ty),*) => {$(
        impl From<$type> for Integer {
            #[inline]
            fn from(n: $type) -> Self {
                #[allow(irrefutable_let_patterns, clippy::unnecessary_fallible_conversions)]
                if let Ok(small) = i64::try_from(n) {
                    return Integer(Repr::Small(small));
                }
                Integer(Repr::Big(n.into()))
            }
        }
    )*};
}

from_primitive!(i32, u32, i64, u64, i128, u128, usize);

impl From<&Integer> for Integer {
    fn from(n: &Integer) -> Self {
        n.clone()
    }
}

impl From<rug::Integer> for Integer {
    #[inline]
    fn from(n: rug::Integer) -> Self {
        Integer(n.to_i64().map_or(Repr::Big(n), Repr::Small))
    }
}

impl From<Integer> for rug::Integer {
    fn from(n: Integer) -> Self {
        match n.0 {
            Repr::Small(n) => n.into(),
            Repr::Big(n) => n,
        }
    }
}

impl FromStr for Integer {
    type Err = Error;

    /// Reads decimal digits after an optional sign.
    fn from_str(text: &str) -> Result<Self, Error> {
        if let Ok(small) = text.parse::<i64>() {
            return Ok(small.into());
        }
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        let big = digits
            .bytes()
            .all(|byte| byte.is_ascii_digit())
            .then(|| text.parse::<rug::Integer>().ok());
        big.flatten()
            .map(Integer::from)
            .ok_or_else(|| SyntaxError::new("expected an integer", 0..text.len()).into())
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(n) => n.fmt(f),
            Repr::Big(n) => n.fmt(f),
        }
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
