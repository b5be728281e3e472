//! The way between rational numbers and the elements of any ring.

use std::any::Any;

use alg::prelude::*;
use alg::rings::CompactField;

/// The image of a number, unless the ring cannot divide by its denominator.
pub(crate) fn embed<R: Ring>(ring: &R, number: &Rational) -> Option<R::Element> {
    let above = ring.from_integer(number.numerator());
    if number.denominator().is_one() {
        return Some(above);
    }
    ring.divide(&above, &ring.from_integer(number.denominator()))
}

/// An element of Z or Q, or the least representative of a residue. Other rings have none.
pub(crate) fn lift(ring: &dyn Any, a: &dyn Any) -> Option<Rational> {
    if ring.is::<Integers>() {
        Some(a.downcast_ref::<Integer>()?.into())
    } else if ring.is::<Rationals>() {
        a.downcast_ref().cloned()
    } else if let Some(field) = ring.downcast_ref::<PrimeField>() {
        Some(field.lift(a.downcast_ref()?).into())
    } else if let Some(ring) = ring.downcast_ref::<IntegersMod>() {
        Some(ring.lift(a.downcast_ref()?).into())
    } else {
        let field = ring.downcast_ref::<CompactField>().filter(|field| field.base().is_none())?;
        Some(field.index(a.downcast_ref()?).into())
    }
}
