//! The form of an [`Integer`]: a word inline, and GMP's beyond.
//!
//! Errors hold integers, and long products run on kernels and threads that come after errors. So
//! the type lies here, below all of them, and its arithmetic in `integer`, above.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;

/// An integer of any size.
///
/// It has the usual operators, on values and on references, and also with an `i64` on the right.
/// As for Rust's own integers, `/` and `%` round towards zero and panic on a zero divisor;
/// [`Euclidean::div_rem`](crate::Euclidean::div_rem) of [`ZZ`](crate::ZZ) is their checked twin.
///
/// ```
/// use alg_rings::Integer;
///
/// let n = Integer::from(2).pow(64) + 1;
/// assert_eq!(n, "18446744073709551617".parse::<Integer>()?);
/// assert_eq!(&n % 274177, 0);
/// # Ok::<(), alg_rings::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Integer(pub(crate) Repr);

/// Whatever fits a word is `Small`, so that equal numbers have equal forms.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Repr {
    Small(i64),
    Big(rug::Integer),
}

impl Integer {
    /// 0.
    pub const ZERO: Integer = Integer(Repr::Small(0));
    /// 1.
    pub const ONE: Integer = Integer(Repr::Small(1));

    pub(crate) fn big(&self) -> Cow<'_, rug::Integer> {
        match &self.0 {
            Repr::Small(n) => Cow::Owned((*n).into()),
            Repr::Big(n) => Cow::Borrowed(n),
        }
    }

    /// Whether it is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small(0))
    }

    /// Whether it is 1.
    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self.0, Repr::Small(1))
    }

    /// Whether it is below 0.
    #[inline]
    pub fn is_negative(&self) -> bool {
        self.sign().is_lt()
    }

    /// How it compares with 0.
    #[inline]
    pub fn sign(&self) -> Ordering {
        match &self.0 {
            Repr::Small(n) => n.cmp(&0),
            Repr::Big(n) => n.cmp0(),
        }
    }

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

impl Ord for Integer {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Small(a), Repr::Small(b)) => a.cmp(b),
            (Repr::Big(a), Repr::Big(b)) => a.cmp(b),
            (Repr::Big(a), Repr::Small(_)) => a.cmp0(),
            (Repr::Small(_), Repr::Big(b)) => b.cmp0().reverse(),
        }
    }
}

impl PartialOrd for Integer {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq<i64> for Integer {
    fn eq(&self, other: &i64) -> bool {
        self.to_i64() == Some(*other)
    }
}

impl PartialOrd<i64> for Integer {
    fn partial_cmp(&self, other: &i64) -> Option<Ordering> {
        Some(self.cmp(&Integer::from(*other)))
    }
}

impl Default for Integer {
    fn default() -> Self {
        Integer::ZERO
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
