//! What `solve` adds on request about finitely many solutions: how many times each counts, and all
//! of them exactly, as functions of the roots of one polynomial.

use alg::prelude::*;
use alg::solve::{
    Number, SolveField, complex_zeros, multiplicity, rational_univariate, real_zeros,
};

use super::varieties::Fields;
use crate::call::Call;
use crate::error::{Error, Result};
use crate::item::Item;
use crate::ring::Numbers;
use crate::settings::Setting;

/// An error if an option is given that does not apply here.
pub(super) fn refuse(call: &Call, setting: Setting, reason: &str) -> Result<()> {
    if call.settings.has(setting) {
        return Err(Error::usage(format!("--{} {reason}", setting.name())));
    }
    Ok(())
}

/// Whether an option is given, and there are solutions but only finitely many.
fn applies<K: SolveField>(call: &Call, setting: Setting, ideal: &Ideal<K>) -> Result<bool> {
    if !call.settings.has(setting) {
        return Ok(false);
    }
    let dimension = ideal.clone().with_control(&call.control.unobserved()).dimension()?;
    if dimension > Some(0) {
        call.note(format!("--{} is only for finitely many solutions", setting.name()));
    }
    Ok(dimension == Some(0) && !call.variables.is_empty())
}

fn listed(multiplicities: Vec<u64>) -> Fields {
    vec![("multiplicities", multiplicities.into_iter().map(Item::count).collect())]
}

/// `multiplicities`, of the points in the field.
pub(super) fn multiplicities<K: SolveField>(
    call: &Call,
    ideal: &Ideal<K>,
    set: &SolutionSet<K::Element>,
) -> Result<Fields> {
    if applies(call, Setting::Multiplicities, ideal)?
        && let SolutionSet::Finite(points) = set
    {
        let counts = points.iter().map(|point| multiplicity(ideal, point));
        return Ok(listed(counts.collect::<alg::Result<_>>()?));
    }
    Ok(Vec::new())
}

/// The real or complex points and their `multiplicities`, if these are wanted and there are some.
pub(super) fn counted_decimals(
    call: &Call,
    ideal: &Ideal<Rationals>,
    numbers: &Numbers,
) -> Result<Option<(SolutionSet<Number>, Fields)>> {
    if !applies(call, Setting::Multiplicities, ideal)? {
        return Ok(None);
    }
    let zeros = match numbers {
        Numbers::Real => real_zeros(ideal, call.settings.digits)?,
        Numbers::Complex => complex_zeros(ideal, call.settings.digits)?,
    };
    let (points, multiplicities) = zeros.into_iter().unzip();
    Ok(Some((SolutionSet::Finite(points), listed(multiplicities))))
}

/// `form`, `eliminant`, `denominator` and `numerators`, in a new variable that the form defines.
pub(super) fn parametrisation(call: &Call, ideal: &Ideal<Rationals>) -> Result<Fields> {
    if !applies(call, Setting::Parametrisation, ideal)? {
        return Ok(Vec::new());
    }
    let representation = rational_univariate(ideal)?;
    let ring = ideal.ring();
    let terms = representation.form.iter().enumerate().map(|(i, &c)| ring.variable(i) * c);
    let roots = PolyRing::new(QQ, [ring.fresh_name("t")])?;
    let in_root = |f: &UniPoly<Integers>| {
        roots.from_dense(0, &Vec::from_iter(f.coefficients().iter().map(Rational::from)))
    };
    let denominator = representation.eliminant.derivative().scale(&representation.scale);
    Ok(vec![
        ("parameter", Item::polynomial(roots.variable(0))),
        ("form", Item::polynomial(ring.sum(terms.collect()))),
        ("eliminant", Item::polynomial(in_root(&representation.eliminant))),
        ("denominator", Item::polynomial(in_root(&denominator))),
        ("numerators", Item::polynomials(representation.numerators.iter().map(in_root).collect())),
    ])
}
