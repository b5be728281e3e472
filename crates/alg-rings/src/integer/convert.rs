//! Conversions of [`Integer`] from and to doubles and limbs, and from text.

use std::str::FromStr;

use rug::integer::Order;

use crate::integer_repr::{Integer, Repr};
use crate::kernels::limbs;
use crate::kernels::modulus::WideSum;
use crate::{Error, SyntaxError};

impl Integer {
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
        /// A little below 2^63.
        const WORD_LIMIT: f64 = 9e18;
        if x.abs() < WORD_LIMIT {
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

    #[inline]
    pub(crate) fn from_signed_sum(sum: WideSum) -> Integer {
        let word = sum.low as i64;
        if sum.low as i128 == i128::from(word) && sum.high as i64 == word >> 63 {
            return word.into();
        }
        Integer::from_twos_complement(&mut sum.limbs())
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
        // GMP's own reader would pass over spaces and underscores.
        if digits.bytes().all(|byte| byte.is_ascii_digit())
            && let Ok(big) = text.parse::<rug::Integer>()
        {
            return Ok(big.into());
        }
        Err(SyntaxError::new("expected an integer", 0..text.len()).into())
    }
}
