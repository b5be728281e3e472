//! The questions about ideals over Z and Z/n. Residues are lifted to integers, and come back at the end.

use alg::groebner::IntegerIdeal;
use alg::prelude::*;

use super::ideals::{dropped, listing};
use crate::call::Call;
use crate::error::Result;
use crate::found::Found;
use crate::item::Item;
use crate::method::Method;
use crate::settings::{BasisKind, Setting};

/// Z or Z/n.
pub(super) trait Cyclic: Ring {
    fn integer(&self, a: &Self::Element) -> Integer;
}

impl Cyclic for Integers {
    fn integer(&self, a: &Integer) -> Integer {
        a.clone()
    }
}

impl Cyclic for IntegersMod {
    fn integer(&self, a: &Self::Element) -> Integer {
        self.lift(a)
    }
}

fn lifted<R: Cyclic>(call: &Call, base: &R, group: usize) -> Result<Vec<Poly<Integers>>> {
    let polynomials = call.group(&call.polynomial_ring(base)?, group)?;
    Ok(polynomials.iter().map(|f| f.map(&ZZ, |c| base.integer(c))).collect())
}

fn lowered<R: Cyclic>(base: &R, f: &Poly<Integers>) -> Item {
    Item::polynomial(f.map(base, |c| base.from_integer(c)))
}

fn generated(call: &Call, generators: Vec<Poly<Integers>>) -> Result<IntegerIdeal> {
    if call.method() == Method::F4 || call.settings.basis != BasisKind::Reduced {
        return Err(call.unavailable("a field for F4, and for a basis that is not reduced"));
    }
    let ideal =
        IntegerIdeal::new(&call.polynomial_ring(&ZZ)?, generators)?.with_control(call.control);
    let modulus = call.ring.characteristic();
    Ok(if modulus.is_zero() { ideal } else { ideal.modulo(modulus)? })
}

fn ideal<R: Cyclic>(call: &Call, base: &R, group: usize) -> Result<IntegerIdeal> {
    generated(call, lifted(call, base, group)?)
}

/// The first operand, and the ideal of the others.
fn element_and_ideal<R: Cyclic>(call: &Call, base: &R) -> Result<(Poly<Integers>, IntegerIdeal)> {
    let mut generators = lifted(call, base, 0)?;
    Ok((generators.remove(0), generated(call, generators)?))
}

fn basis<R: Cyclic>(base: &R, ideal: &IntegerIdeal) -> Result<Found> {
    Ok(listing(ideal.ring().names(), ideal.basis()?.iter().map(|f| lowered(base, f)).collect()))
}

pub(super) fn groebner<R: Cyclic>(call: &Call, base: &R) -> Result<Found> {
    basis(base, &ideal(call, base, 0)?)
}

pub(super) fn is_groebner<R: Cyclic>(call: &Call, base: &R) -> Result<Found> {
    Ok(Found::truth(ideal(call, base, 0)?.has_strong_generators()?))
}

pub(super) fn reduce<R: Cyclic>(call: &Call, base: &R) -> Result<Found> {
    let (f, ideal) = element_and_ideal(call, base)?;
    Ok(Found::result(lowered(base, &ideal.normal_form(&f)?)))
}

pub(super) fn member<R: Cyclic>(call: &Call, base: &R) -> Result<Found> {
    let (f, ideal) = element_and_ideal(call, base)?;
    if !call.settings.has(Setting::Certificate) {
        return Ok(Found::truth(ideal.contains(&f)?));
    }
    let cofactors =
        ideal.cofactors(&f)?.map(|list| list.iter().map(|c| lowered(base, c)).collect());
    Ok(Found::new([
        ("result", Item::Truth(cofactors.is_some())),
        ("cofactors", cofactors.unwrap_or(Item::Nothing)),
    ]))
}

pub(super) fn radical_member<R: Cyclic>(call: &Call, base: &R) -> Result<Found> {
    let (f, ideal) = element_and_ideal(call, base)?;
    Ok(Found::truth(ideal.radical_contains(&f)?))
}

pub(super) fn equal<R: Cyclic>(call: &Call, base: &R) -> Result<Found> {
    Ok(Found::truth(ideal(call, base, 0)?.equals(&ideal(call, base, 1)?)?))
}

pub(super) fn subideal<R: Cyclic>(call: &Call, base: &R) -> Result<Found> {
    Ok(Found::truth(ideal(call, base, 0)?.is_subideal_of(&ideal(call, base, 1)?)?))
}

pub(super) fn eliminate<R: Cyclic>(call: &Call, base: &R) -> Result<Found> {
    let ideal = ideal(call, base, 0)?;
    basis(base, &ideal.eliminate(&dropped(call, ideal.ring())?)?)
}

pub(super) fn intersect<R: Cyclic>(call: &Call, base: &R) -> Result<Found> {
    basis(base, &ideal(call, base, 0)?.intersection(&ideal(call, base, 1)?)?)
}

pub(super) fn quotient<R: Cyclic>(call: &Call, base: &R) -> Result<Found> {
    basis(base, &ideal(call, base, 0)?.quotient(&ideal(call, base, 1)?)?)
}

pub(super) fn saturate<R: Cyclic>(call: &Call, base: &R) -> Result<Found> {
    basis(base, &ideal(call, base, 0)?.saturation(&ideal(call, base, 1)?)?)
}
