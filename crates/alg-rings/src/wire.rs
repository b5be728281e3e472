//! The forms in which problems and results travel to workers and checkpoints.
//!
//! They are Borsh's, which gives a value just one form, so that its hash can name it. They are read
//! only after a checksum has vouched for them, and so are not validated as the serde forms are.

use std::borrow::Cow;
use std::io;
use std::ops::Deref;

pub use borsh::{BorshDeserialize, BorshSerialize};

use crate::crt::Reducer;
use crate::{Error, Fraction, Integer, Integers, Limit, PrimeField, QQ, Rationals, Result, ZZ};

/// What can travel.
pub trait Wire: BorshSerialize + BorshDeserialize {}

impl<T: BorshSerialize + BorshDeserialize> Wire for T {}

/// The form of a value.
pub fn encode(value: &(impl BorshSerialize + ?Sized)) -> Result<Vec<u8>> {
    borsh::to_vec(value).map_err(too_long)
}

/// Writing to memory fails only on a list whose length passes 32 bits.
pub(crate) fn too_long(_: io::Error) -> Error {
    Limit::Terms(u32::MAX.into()).into()
}

/// The value of a form.
pub fn decode<T: BorshDeserialize>(bytes: &[u8]) -> Result<T> {
    let foreign = |error| Limit::Engine(format!("a message is of another build of alg: {error}"));
    Ok(borsh::from_slice(bytes).map_err(foreign)?)
}

/// Makes a type travel as its parts do, and keeps that out of its API. The generic parameters come
/// in brackets, then a function that gives the parts, and one that builds a `Result` from them.
#[doc(hidden)]
#[macro_export]
macro_rules! wire_form {
    ([$($generics:tt)*] $type:ty, |$value:pat_param| $parts:expr, $build:expr $(,)?) => {
        #[doc(hidden)]
        impl<$($generics)*> $crate::wire::BorshSerialize for $type {
            fn serialize<W: std::io::Write>(&self, writer: &mut W) -> std::io::Result<()> {
                let $value = self;
                $crate::wire::BorshSerialize::serialize(&$parts, writer)
            }
        }

        #[doc(hidden)]
        impl<$($generics)*> $crate::wire::BorshDeserialize for $type {
            fn deserialize_reader<B: std::io::Read>(reader: &mut B) -> std::io::Result<Self> {
                $crate::wire::read_parts(reader, $build)
            }
        }
    };
}

/// Reads some parts, and builds a value from them.
pub fn read_parts<P: BorshDeserialize, T>(
    reader: &mut impl io::Read,
    build: impl FnOnce(P) -> Result<T>,
) -> io::Result<T> {
    build(P::deserialize_reader(reader)?).map_err(io::Error::other)
}

wire_form!([] Integers, |_| (), |()| Ok(ZZ));
wire_form!([] Rationals, |_| (), |()| Ok(QQ));
wire_form!([] PrimeField, |field| field.prime(), |prime| Ok(PrimeField::of_prime(prime)));
wire_form!(
    [] Integer,
    |n| (n.is_negative(), &*n.limbs()),
    |(is_negative, limbs): (bool, Vec<u64>)| Ok(Integer::from_limbs(is_negative, &limbs)),
);
wire_form!(
    [E: Wire] Fraction<E>,
    |x| (x.numerator(), x.denominator()),
    |(numerator, denominator)| Ok(Fraction::from_coprime(numerator, denominator)),
);
wire_form!(
    [] Reducer<'_>,
    |reducer| reducer.integers(),
    |integers: Vec<Integer>| Ok(Reducer::of(Cow::Owned(integers))),
);

/// A part of a problem, which is borrowed where the problem is posed, and owned by a worker.
pub enum Lent<'a, T: ?Sized> {
    /// Where it is posed.
    Borrowed(&'a T),
    /// At a worker.
    Owned(Box<T>),
}

impl<'a, T: ?Sized> From<&'a T> for Lent<'a, T> {
    fn from(value: &'a T) -> Self {
        Lent::Borrowed(value)
    }
}

impl<T: ?Sized> Deref for Lent<'_, T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        match self {
            Lent::Borrowed(value) => value,
            Lent::Owned(value) => value,
        }
    }
}

impl<T: BorshSerialize + ?Sized> BorshSerialize for Lent<'_, T> {
    fn serialize<W: io::Write>(&self, writer: &mut W) -> io::Result<()> {
        (**self).serialize(writer)
    }
}

impl<T: BorshDeserialize> BorshDeserialize for Lent<'_, T> {
    fn deserialize_reader<B: io::Read>(reader: &mut B) -> io::Result<Self> {
        Ok(Lent::Owned(Box::new(T::deserialize_reader(reader)?)))
    }
}

impl<T: BorshDeserialize> BorshDeserialize for Lent<'_, [T]> {
    fn deserialize_reader<B: io::Read>(reader: &mut B) -> io::Result<Self> {
        Ok(Lent::Owned(Vec::deserialize_reader(reader)?.into()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Rational;

    #[test]
    fn numbers_come_back_as_they_were() {
        for bits in [0, 1, 62, 63, 64, 65, 128, 1000] {
            for n in [(Integer::ONE << bits) - 1, Integer::ONE << bits, -(Integer::ONE << bits)] {
                assert_eq!(decode(&encode(&n).unwrap()), Ok(n.clone()));
                let x = Rational::new(n, 15).unwrap();
                assert_eq!(decode(&encode(&x).unwrap()), Ok(x));
            }
        }
    }
}
