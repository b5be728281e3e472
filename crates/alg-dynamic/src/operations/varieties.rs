//! What `solve` says about infinitely many solutions, beyond their dimension.
//!
//! Each further answer can cost far more than the dimension. So unless `--complete` is given, it is
//! sought only if a bound on the number of points that it deals with is small. The bounds come from
//! the equations alone, so the answer never depends on the machine.

use alg::prelude::*;
use alg::solve::{RealSearch, Reality, SolveField, minimal_primes, search_real_point};

use super::components::bases;
use super::equations::System;
use super::roots::number;
use crate::call::Call;
use crate::error::Result;
use crate::item::Item;
use crate::settings::Setting;

/// Up to this bound on the sum of their degrees, times the variables, the components are found.
/// Dense random systems of four times the size take seconds.
const COMPONENTS_SIZE: f64 = 256.0;
/// Up to this bound on their number, the critical points are found.
const CRITICAL_POINTS: f64 = 512.0;
/// Both bounds count once more for every so many bits of the longest coefficient.
const SHORT_BITS: u64 = 32;
/// In more variables the critical points have too many equations, however few they are.
const CRITICAL_VARIABLES: usize = 10;
/// Up to this degree and so many variables, a basis in lex costs little (an estimate).
const SOLVED_DEGREE: i64 = 8;
const SOLVED_VARIABLES: usize = 4;

pub(super) type Fields = Vec<(&'static str, Item)>;

/// The degrees of the equations that are not linear: no more than there are variables, the highest.
fn degrees<R: Ring>(equations: &[Poly<R>], variables: usize) -> Vec<f64> {
    let mut degrees =
        Vec::from_iter(equations.iter().filter_map(Poly::total_degree).filter(|&d| d > 1));
    degrees.sort_unstable();
    degrees.into_iter().rev().take(variables).map(|degree| degree as f64).collect()
}

/// Bézout's bound on the degrees of all components, weighted by the length of the coefficients.
fn size<R: Ring>(equations: &[Poly<R>], variables: usize) -> f64 {
    let degrees = degrees(equations, variables);
    if degrees.is_empty() {
        return 0.0;
    }
    let bits = equations.iter().map(|f| f.ring().height(f).bits()).max().unwrap_or(0);
    degrees.iter().product::<f64>() * (1 + bits / SHORT_BITS) as f64
}

fn is_small<K: SolveField>(call: &Call, system: &System<K>) -> bool {
    let variables = call.variables.len();
    call.settings.has(Setting::Complete)
        || size(&system.numerators, variables) * variables as f64 <= COMPONENTS_SIZE
}

/// For c equations of degree up to d, in dimension k, they number at most Bézout's bound times
/// (d - 1)^k C(c + k, k).
fn has_few_critical_points(ideal: &Ideal<Rationals>, dimension: usize) -> bool {
    let variables = ideal.ring().variable_count();
    let degrees = degrees(ideal.generators(), variables);
    let highest = degrees.first().copied().unwrap_or(1.0);
    let count = degrees.len().min(variables - dimension);
    let growth: f64 =
        (1..=dimension).map(|k| (highest - 1.0) * (count + k) as f64 / k as f64).product();
    variables <= CRITICAL_VARIABLES
        && growth * size(ideal.generators(), variables) <= CRITICAL_POINTS
}

/// `nonzero`, `equations` and `components`, as far as they apply.
pub(super) fn description<K: SolveField>(
    call: &Call,
    system: &System<K>,
    free: &[usize],
) -> Result<Fields> {
    let mut fields = Vec::new();
    if !system.nonzero.is_empty() {
        fields.push(("nonzero", Item::polynomials(system.nonzero.clone())));
    }
    let ideal = system.ideal.clone().with_control(&call.control.unobserved());
    if !is_small(call, system) {
        call.note("the components were not sought, as the system is large; --complete finds them, whatever it costs");
        return Ok(fields);
    }
    fields.extend(equations(call, &ideal, free)?.map(|equations| ("equations", equations)));
    match minimal_primes(&ideal) {
        Err(alg::Error::Unsupported(reason)) => {
            call.note(format!("the components were not found: {reason}"))
        }
        primes => fields.push(("components", bases(primes?)?)),
    }
    Ok(fields)
}

/// The basis in lex with the free variables last, each member as its two sides, if that is cheap.
/// For a linear system it is the general solution.
fn equations<K: SolveField>(call: &Call, ideal: &Ideal<K>, free: &[usize]) -> Result<Option<Item>> {
    let names = ideal.ring().names();
    let is_linear = ideal.graded_basis()?.iter().all(|f| f.total_degree() == Some(1));
    let is_cheap = is_linear || names.len() <= SOLVED_VARIABLES && ideal.degree()? <= SOLVED_DEGREE;
    let bound = (0..names.len()).filter(|i| !free.contains(i));
    let ordered = Vec::from_iter(bound.chain(free.iter().copied()).map(|i| names[i].as_str()));
    if !is_cheap {
        let ordered = ordered.join(",");
        call.note(format!(
            "for the others in the free variables, try groebner --order lex --vars {ordered}"
        ));
        return Ok(None);
    }
    let ring = PolyRing::new(ideal.ring().base().clone(), ordered)?;
    let generators =
        ideal.graded_basis()?.iter().map(|f| f.convert(&ring)).collect::<alg::Result<_>>()?;
    let sides = |f: &Poly<K>| Item::polynomials(vec![f.leading_term(), f.leading_term() - f]);
    Ok(Some(ideal.auxiliary(&ring, generators).basis()?.iter().rev().map(sides).collect()))
}

/// `real`, which is nothing if it was not decided, and a `point` if there is one.
pub(super) fn reality(call: &Call, system: &System<Rationals>, dimension: usize) -> Result<Fields> {
    let ideal = system.with_inverses()?;
    let stage =
        if call.settings.has(Setting::Complete) || has_few_critical_points(&ideal, dimension) {
            RealSearch::CriticalPoints
        } else if is_small(call, system) {
            RealSearch::Slices
        } else {
            RealSearch::Glance
        };
    Ok(match search_real_point(&ideal, call.settings.digits, stage)? {
        Reality::Point(point) => {
            let point = point.into_iter().take(call.variables.len()).map(number).collect();
            vec![("real", Item::Truth(true)), ("point", point)]
        }
        Reality::Empty => vec![("real", Item::Truth(false))],
        Reality::Undecided => {
            call.note("whether a solution is real was not decided, as the system is large; --complete decides it, whatever it costs");
            vec![("real", Item::Nothing)]
        }
    })
}
