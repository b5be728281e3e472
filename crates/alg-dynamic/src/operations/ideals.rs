//! Gröbner bases, and the questions that they answer.

use alg::groebner::{self, GroebnerField, buchberger, minimal_basis};
use alg::prelude::*;

use crate::call::Call;
use crate::error::{Error, Result};
use crate::found::{Found, Layout};
use crate::item::Item;
use crate::method::Method;
use crate::settings::{BasisKind, Setting};

pub(super) fn generated<K: GroebnerField>(
    call: &Call,
    ring: &PolyRing<K>,
    generators: Vec<Poly<K>>,
) -> Result<Ideal<K>> {
    let ideal = Ideal::new(ring, generators)?
        .with_method(call.method().for_ideals())
        .with_control(call.control);
    Ok(if call.settings.has(Setting::Certify) { ideal.certified() } else { ideal })
}

/// The ideal of a group of operands.
pub(super) fn ideal<K: GroebnerField>(call: &Call, field: &K, group: usize) -> Result<Ideal<K>> {
    let ring = call.polynomial_ring(field)?;
    generated(call, &ring, call.group(&ring, group)?)
}

/// The first operand, and the ideal of the others.
fn element_and_ideal<K: GroebnerField>(call: &Call, field: &K) -> Result<(Poly<K>, Ideal<K>)> {
    let mut generators = call.polynomials(field)?;
    let f = generators.remove(0);
    let ideal = generated(call, f.ring(), generators)?;
    Ok((f, ideal))
}

/// An equal ideal that has its basis already, if the generators are the answer of an earlier call.
/// A user who asks for a method, a proof or the working gets them anew.
fn with_known_basis<K: GroebnerField>(call: &Call, ideal: Ideal<K>) -> Ideal<K> {
    let settings = call.settings;
    if settings.method != Method::Auto
        || settings.has(Setting::Certify)
        || call.control.is_observed()
    {
        return ideal;
    }
    let is_same = |kept: &&Ideal<K>| {
        kept.ring() == ideal.ring() && kept.basis().is_ok_and(|basis| basis == ideal.generators())
    };
    let mut kept =
        call.groups.iter().filter_map(|group| group.others().last()?.ideal()?.downcast_ref());
    match kept.find(is_same) {
        Some(kept) => kept.clone().with_method(GroebnerMethod::Auto).with_control(call.control),
        None => ideal,
    }
}

fn known_ideal<K: GroebnerField>(call: &Call, field: &K, group: usize) -> Result<Ideal<K>> {
    Ok(with_known_basis(call, ideal(call, field, group)?))
}

/// An answer with the doubt of the ideal that gave it.
pub(super) fn about<K: GroebnerField>(ideal: &Ideal<K>, found: Found) -> Found {
    Found { proven: found.proven && ideal.is_proven(), ..found }
}

pub(super) fn listing(names: &[String], basis: Item) -> Found {
    Found {
        variables: Some(names.to_vec()),
        ..Found::new([("basis", basis)]).laid_out(Layout::Basis)
    }
}

pub(super) fn reduced_basis<K: GroebnerField>(ideal: Ideal<K>) -> Result<Found> {
    ideal.basis()?;
    let proven = ideal.is_proven();
    let ring = ideal.ring().clone();
    Ok(Found { proven, ..listing(ring.names(), Item::basis(ideal)?) })
}

pub(super) fn groebner<K: GroebnerField>(call: &Call, field: &K) -> Result<Found> {
    let ideal = ideal(call, field, 0)?;
    if call.settings.basis == BasisKind::Reduced {
        return reduced_basis(ideal);
    } else if call.method() == Method::F4 {
        return Err(Error::usage("F4 gives only the reduced basis"));
    }
    let mut basis = buchberger(ideal.generators(), call.control)?;
    if call.settings.basis == BasisKind::Minimal {
        basis = minimal_basis(&basis, call.control)?;
    }
    Ok(listing(&call.variables, Item::polynomials(basis)))
}

pub(super) fn is_groebner<K: Field>(call: &Call, field: &K) -> Result<Found> {
    Ok(Found::truth(groebner::is_groebner(&call.polynomials(field)?, call.control)?))
}

pub(super) fn s_polynomial<K: Field>(call: &Call, field: &K) -> Result<Found> {
    let f = call.polynomials(field)?;
    Ok(Found::polynomial(groebner::s_polynomial_with(&f[0], &f[1], call.control)?))
}

pub(super) fn reduce<K: GroebnerField>(call: &Call, field: &K) -> Result<Found> {
    let (f, ideal) = element_and_ideal(call, field)?;
    let ideal = with_known_basis(call, ideal);
    Ok(about(&ideal, Found::polynomial(ideal.normal_form(&f)?)))
}

pub(super) fn member<K: GroebnerField>(call: &Call, field: &K) -> Result<Found> {
    let (f, ideal) = element_and_ideal(call, field)?;
    if !call.settings.has(Setting::Certificate) {
        let ideal = with_known_basis(call, ideal);
        return Ok(about(&ideal, Found::truth(ideal.contains(&f)?)));
    }
    let cofactors = ideal.cofactors(&f)?;
    let fields = [
        ("result", Item::Truth(cofactors.is_some())),
        ("cofactors", cofactors.map_or(Item::Nothing, Item::polynomials)),
    ];
    Ok(about(&ideal, Found::new(fields)))
}

pub(super) fn radical_member<K: GroebnerField>(call: &Call, field: &K) -> Result<Found> {
    let (f, ideal) = element_and_ideal(call, field)?;
    Ok(about(&ideal, Found::truth(ideal.radical_contains(&f)?)))
}

pub(super) fn equal<K: GroebnerField>(call: &Call, field: &K) -> Result<Found> {
    let ideal = known_ideal(call, field, 0)?;
    Ok(about(&ideal, Found::truth(ideal.equals(&known_ideal(call, field, 1)?)?)))
}

pub(super) fn subideal<K: GroebnerField>(call: &Call, field: &K) -> Result<Found> {
    let ideal = ideal(call, field, 0)?;
    Ok(about(&ideal, Found::truth(ideal.is_subideal_of(&known_ideal(call, field, 1)?)?)))
}

/// The numbers of the variables of [`Setting::Drop`].
pub(super) fn dropped<R: Ring>(call: &Call, ring: &PolyRing<R>) -> Result<Vec<usize>> {
    let names = call.settings.names(Setting::Drop)?.unwrap_or_default();
    names.iter().map(|name| Ok(ring.position(name)?)).collect()
}

pub(super) fn eliminate<K: GroebnerField>(call: &Call, field: &K) -> Result<Found> {
    let ideal = ideal(call, field, 0)?;
    let dropped = dropped(call, ideal.ring())?;
    Ok(about(&ideal, reduced_basis(ideal.eliminate(&dropped)?)?))
}

type Combine<K> = fn(&Ideal<K>, &Ideal<K>) -> alg::Result<Ideal<K>>;

fn combined<K: GroebnerField>(call: &Call, field: &K, combine: Combine<K>) -> Result<Found> {
    let first = ideal(call, field, 0)?;
    Ok(about(&first, reduced_basis(combine(&first, &ideal(call, field, 1)?)?)?))
}

pub(super) fn intersect<K: GroebnerField>(call: &Call, field: &K) -> Result<Found> {
    combined(call, field, Ideal::intersection)
}

pub(super) fn quotient<K: GroebnerField>(call: &Call, field: &K) -> Result<Found> {
    combined(call, field, Ideal::quotient)
}

pub(super) fn saturate<K: GroebnerField>(call: &Call, field: &K) -> Result<Found> {
    combined(call, field, Ideal::saturation)
}

pub(super) fn dimension<K: GroebnerField>(call: &Call, field: &K) -> Result<Found> {
    let ideal = known_ideal(call, field, 0)?;
    let dimension = ideal.dimension()?.map_or(Item::count(-1), Item::count);
    Ok(about(
        &ideal,
        Found::new([("dimension", dimension), ("degree", Item::Count(ideal.degree()?))]),
    ))
}

pub(super) fn hilbert<K: GroebnerField>(call: &Call, field: &K) -> Result<Found> {
    let ideal = known_ideal(call, field, 0)?;
    let series = ideal.hilbert_series()?;
    let fields =
        [("numerator", Item::polynomial(series.numerator)), ("power", Item::count(series.power))];
    Ok(about(&ideal, Found::new(fields)))
}
