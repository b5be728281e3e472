//! The operators of both kinds of polynomial, on values and references, and with an `i64`.

use std::fmt;
use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use alg_rings::{Control, Result, Ring};

use crate::{Poly, UniPoly, same_ring};

/// One operator: on two references, and then on all else by way of that.
macro_rules! operator {
    ($Type:ident, $Op:ident $op:ident, $Assign:ident $assign:ident) => {
        /// # Panics
        /// If the rings differ. The `checked_` methods return an error instead.
        impl<R: Ring> $Op<&$Type<R>> for &$Type<R> {
            type Output = $Type<R>;

            fn $op(self, other: &$Type<R>) -> $Type<R> {
                assert!(self.ring() == other.ring(), "the operands lie in different rings");
                self.ring().$op(self, other)
            }
        }

        impl<R: Ring> $Op<$Type<R>> for &$Type<R> {
            type Output = $Type<R>;

            fn $op(self, other: $Type<R>) -> $Type<R> {
                self.$op(&other)
            }
        }

        impl<R: Ring> $Op<i64> for &$Type<R> {
            type Output = $Type<R>;

            fn $op(self, other: i64) -> $Type<R> {
                self.$op(&self.ring().from_integer(&other.into()))
            }
        }

        impl<R: Ring> $Op<&$Type<R>> for i64 {
            type Output = $Type<R>;

            fn $op(self, other: &$Type<R>) -> $Type<R> {
                other.ring().from_integer(&self.into()).$op(other)
            }
        }

        impl<R: Ring> $Op<$Type<R>> for i64 {
            type Output = $Type<R>;

            fn $op(self, other: $Type<R>) -> $Type<R> {
                self.$op(&other)
            }
        }

        owned_operator!($Type, $Op $op, $Assign $assign, &$Type<R>, $Type<R>, i64);
    };
}

/// An operator and its assignment with a value on the left, for each type on the right.
macro_rules! owned_operator {
    ($Type:ident, $Op:ident $op:ident, $Assign:ident $assign:ident, $($Right:ty),+) => {$(
        impl<R: Ring> $Op<$Right> for $Type<R> {
            type Output = $Type<R>;

            fn $op(self, other: $Right) -> $Type<R> {
                (&self).$op(other)
            }
        }

        impl<R: Ring> $Assign<$Right> for $Type<R> {
            fn $assign(&mut self, other: $Right) {
                *self = (&*self).$op(other);
            }
        }
    )+};
}

/// All operators of one type, with their checked forms and its printing.
macro_rules! operators {
    ($Type:ident) => {
        operator!($Type, Add add, AddAssign add_assign);
        operator!($Type, Sub sub, SubAssign sub_assign);
        operator!($Type, Mul mul, MulAssign mul_assign);

        impl<R: Ring> Neg for &$Type<R> {
            type Output = $Type<R>;

            fn neg(self) -> $Type<R> {
                self.ring().neg(self)
            }
        }

        impl<R: Ring> Neg for $Type<R> {
            type Output = $Type<R>;

            fn neg(self) -> $Type<R> {
                -&self
            }
        }

        impl<R: Ring> $Type<R> {
            /// The sum, or an error if the rings differ.
            pub fn checked_add(&self, other: &Self) -> Result<Self> {
                same_ring(self.ring(), other.ring())?;
                Ok(self + other)
            }

            /// The difference, or an error if the rings differ.
            pub fn checked_sub(&self, other: &Self) -> Result<Self> {
                same_ring(self.ring(), other.ring())?;
                Ok(self - other)
            }

            /// The product, or an error if the rings differ or it would pass the limits.
            pub fn checked_mul(&self, other: &Self, control: &Control) -> Result<Self> {
                same_ring(self.ring(), other.ring())?;
                self.ring().checked_mul(self, other, control)
            }

            /// The nth power, or an error if it would pass the current limits.
            /// [`Ring::checked_pow`] takes others.
            pub fn pow(&self, n: u64) -> Result<Self> {
                self.ring().checked_pow(self, &n.into(), &Control::current())
            }
        }

        impl<R: Ring> fmt::Display for $Type<R> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.ring().write(self, f)
            }
        }

        impl<R: Ring> fmt::Debug for $Type<R> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.ring().write(self, f)
            }
        }
    };
}

operators!(Poly);
operators!(UniPoly);
