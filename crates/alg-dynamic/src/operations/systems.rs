//! The solutions of systems.

use alg::prelude::*;
use alg::solve::{SolveField, solve_radicals};

use super::equations::System;
use super::ideals::about;
use super::roots::{is_wanted, number, refuse_radicals};
use super::varieties::Fields;
use super::{hints, varieties, zeros};
use crate::call::Call;
use crate::error::Result;
use crate::found::{Found, Layout};
use crate::item::{Item, Kind};
use crate::ring::{Backend, Numbers};
use crate::settings::Setting;

pub(super) fn solutions<E>(call: &Call, set: SolutionSet<E>, item: impl Fn(E) -> Item) -> Found {
    let mut fields = Vec::new();
    let points = match set {
        SolutionSet::Finite(points) => {
            fields.push(("dimension", Item::count(0)));
            if points.is_empty() {
                hints::about_none(call);
            }
            Some(points)
        }
        SolutionSet::Infinite { free, points } => {
            let variable = |&i: &usize| Item::written(Kind::Polynomial, call.variables[i].clone());
            fields.push(("dimension", Item::count(free.len())));
            fields.push(("free", free.iter().map(variable).collect()));
            points
        }
        _ => {
            fields.push(("dimension", Item::count(-1)));
            Some(Vec::new())
        }
    };
    if let Some(points) = points {
        let point = |point: Vec<E>| point.into_iter().map(&item).collect::<Item>();
        fields.push(("solutions", points.into_iter().map(point).collect()));
    }
    Found::new(fields).laid_out(Layout::Points)
}

/// The [`solutions`], with a description of them if some variables are free.
fn described<K: SolveField, E>(
    call: &Call,
    system: &System<K>,
    set: SolutionSet<E>,
    item: impl Fn(E) -> Item,
) -> Result<Found> {
    let description = match &set {
        SolutionSet::Infinite { free, .. } => varieties::description(call, system, free)?,
        _ => Vec::new(),
    };
    let mut found = solutions(call, set, item);
    found.fields.extend(description);
    Ok(about(&system.ideal, found))
}

/// The same over Q, R or C. Over R it also tells whether infinitely many include a real one.
fn with_reality<E>(
    call: &Call,
    system: &System<Rationals>,
    set: SolutionSet<E>,
    item: impl Fn(E) -> Item,
) -> Result<Found> {
    let reality = match (&set, call.ring.backend()) {
        (SolutionSet::Infinite { free, .. }, Backend::Numbers(Numbers::Real)) => {
            varieties::reality(call, system, free.len())?
        }
        _ => Vec::new(),
    };
    let mut found = described(call, system, set, item)?;
    found.fields.extend(reality);
    Ok(found)
}

/// The answer with further fields, and with the doubt of all that went into them.
fn extended<K: SolveField>(system: &System<K>, mut found: Found, fields: Fields) -> Found {
    found.fields.extend(fields);
    about(&system.ideal, found)
}

fn in_field<K: SolveField>(call: &Call, system: &System<K>) -> Result<Found> {
    let field = system.ideal.ring().base();
    let mut set = solve(&system.ideal)?;
    if let SolutionSet::Infinite { points: Some(points), .. } = &mut set {
        points.retain(|point| !system.has_pole_at(point));
    }
    let multiplicities = zeros::multiplicities(call, &system.ideal, &set)?;
    let found = described(call, system, set, |coordinate| Item::element(field, coordinate))?;
    Ok(extended(system, found, multiplicities))
}

pub(super) fn exact<K: SolveField>(call: &Call, field: &K) -> Result<Found> {
    refuse_radicals(call)?;
    zeros::refuse(call, Setting::Parametrisation, "is for Q, R and C; try groebner --order lex")?;
    in_field(call, &System::read(call, field)?)
}

/// Over Q, R or C: what `otherwise` finds unless radicals are wanted, and the parametrisation.
fn from_rationals(
    call: &Call,
    otherwise: &dyn Fn(&System<Rationals>) -> Result<Found>,
) -> Result<Found> {
    let system = System::read(call, &QQ)?;
    let found = if call.settings.has(Setting::Radicals) {
        in_radicals(call, &system)?
    } else {
        otherwise(&system)?
    };
    Ok(extended(&system, found, zeros::parametrisation(call, &system.ideal)?))
}

pub(super) fn rational(call: &Call, _: &Rationals) -> Result<Found> {
    from_rationals(call, &|system| in_field(call, system))
}

fn in_radicals(call: &Call, system: &System<Rationals>) -> Result<Found> {
    zeros::refuse(call, Setting::Multiplicities, "does not go with --radicals")?;
    let mut set = solve_radicals(&system.ideal)?;
    if let SolutionSet::Finite(points) = &mut set {
        points.retain(|point| point.iter().all(|coordinate| is_wanted(call, coordinate)));
    }
    with_reality(call, system, set, number)
}

pub(super) fn decimals(call: &Call, numbers: &Numbers) -> Result<Found> {
    from_rationals(call, &|system| {
        let ideal = &system.ideal;
        let (set, multiplicities) = match (zeros::counted_decimals(call, ideal, numbers)?, numbers)
        {
            (Some(counted), _) => counted,
            (None, Numbers::Real) => (solve_real(ideal, call.settings.digits)?, Vec::new()),
            (None, Numbers::Complex) => (solve_complex(ideal, call.settings.digits)?, Vec::new()),
        };
        Ok(extended(system, with_reality(call, system, set, number)?, multiplicities))
    })
}
