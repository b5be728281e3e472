//! What [`AnyPolyRing`](super::AnyPolyRing) does with quotients, each a numerator and a denominator.

use alg::gcd::{Cofactors, GcdRing, RationalFunction, RationalFunctions};
use alg::prelude::*;
use alg::rings::Fraction;

use super::typed::{Operator, member};
use crate::error::Result;
use crate::item::Item;
use crate::operand::Operand;

pub(super) trait Quotients: Send + Sync {
    fn evaluate(&self, operand: &Operand, control: &Control) -> Result<[Item; 2]>;
    fn combine(
        &self,
        op: Operator,
        a: [&Item; 2],
        b: [&Item; 2],
        control: &Control,
    ) -> Result<[Item; 2]>;
    fn cofactors(&self, a: &Item, b: &Item, control: &Control) -> Result<[Item; 3]>;
}

fn parts<R: Ring>(f: &RationalFunction<R>) -> [Item; 2] {
    [f.numerator(), f.denominator()].map(|part| Item::polynomial(part.clone()))
}

fn joined<R: Ring>(ring: &PolyRing<R>, [above, below]: [&Item; 2]) -> Result<RationalFunction<R>> {
    Ok(Fraction::from_coprime(member(ring, above)?.clone(), member(ring, below)?.clone()))
}

impl<R: GcdRing> Quotients for RationalFunctions<R> {
    fn evaluate(&self, operand: &Operand, control: &Control) -> Result<[Item; 2]> {
        Ok(parts(&operand.element(self, control)?))
    }

    fn combine(
        &self,
        op: Operator,
        a: [&Item; 2],
        b: [&Item; 2],
        control: &Control,
    ) -> Result<[Item; 2]> {
        let a = joined(self.base().polynomials(), a)?;
        let b = joined(self.base().polynomials(), b)?;
        Ok(parts(&match op {
            Operator::Add => self.add(&a, &b),
            Operator::Subtract => self.sub(&a, &b),
            Operator::Multiply => self.checked_mul(&a, &b, control)?,
            Operator::Divide => self.checked_mul(&a, &self.inverse(&b)?, control)?,
        }))
    }

    fn cofactors(&self, a: &Item, b: &Item, control: &Control) -> Result<[Item; 3]> {
        let ring = self.base().polynomials();
        let Cofactors { gcd, cofactors: [f, g], .. } =
            member(ring, a)?.gcd_cofactors(member(ring, b)?, control)?;
        Ok([gcd, f, g].map(Item::polynomial))
    }
}
