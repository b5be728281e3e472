//! The operators of both kinds of polynomial, on values and references, and with an `i64`.

use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use alg_rings::Ring;

use crate::{Poly, UniPoly};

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

        operator!($Type, $Op $op, $Assign $assign, &$Type<R>, $Type<R>, i64);
    };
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
            pub fn checked_add(&self, other: &Self) -> alg_rings::Result<Self> {
                crate::same_ring(self.ring(), other.ring()).map(|()| self + other)
            }

            /// The difference, or an error if the rings differ.
            pub fn checked_sub(&self, other: &Self) -> alg_rings::Result<Self> {
                crate::same_ring(self.ring(), other.ring()).map(|()| self - other)
            }

            /// The product, or an error if the rings differ or it would pass the limits.
            pub fn checked_mul(&self, other: &Self, control: &alg_rings::Control) -> alg_rings::Result<Self> {
                crate::same_ring(self.ring(), other.ring())?;
                self.ring().checked_mul(self, other, control)
            }

            /// The nth power, or an error if it would pass the current limits.
            /// [`Ring::checked_pow`] takes others.
            pub fn pow(&self, n: u64) -> alg_rings::Result<Self> {
                self.ring().checked_pow(self, &n.into(), &alg_rings::Control::current())
            }
        }

        impl<R: Ring> std::fmt::Display for $Type<R> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.ring().write(self, f)
            }
        }

        impl<R: Ring> std::fmt::Debug for $Type<R> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.ring().write(self, f)
            }
        }
    };
}

operators!(Poly);
operators!(UniPoly);
