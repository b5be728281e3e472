//! The commands of fields: Euclid's algorithm and linear systems.

use alg::gcd::{Bezout, Congruence, chinese_remainder};
use alg::linalg::{Solutions, berlekamp_matrix};
use alg::prelude::*;
use alg::solve::{GaloisGroup, SolveField, galois_group_finite};

use super::{domain, ideals};
use crate::answer::{Answer, Item};
use crate::catalog::Command;
use crate::failure::{Failure, Outcome};
use crate::session::Session;

/// The operands two at a time.
fn pairs<T: Clone>(s: &Session, operands: &[T]) -> Outcome<Vec<[T; 2]>> {
    match operands.as_chunks() {
        (pairs, []) => Ok(pairs.to_vec()),
        _ => Err(Failure::usage(format!(
            "`{}` takes its operands in pairs: {}",
            s.command.entry().name,
            s.command.entry().usage
        ))),
    }
}

pub(super) fn crt<R: Euclidean>(s: &Session, ring: &R, operands: &[R::Element]) -> Outcome<Answer> {
    let congruences: Vec<_> = pairs(s, operands)?
        .into_iter()
        .map(|[residue, modulus]| Congruence { residue, modulus })
        .collect();
    let Congruence { residue, modulus } = chinese_remainder(ring, &congruences, &s.control)?;
    Ok(Answer::new([
        ("result", Item::element(ring, residue)),
        ("modulus", Item::element(ring, modulus)),
    ]))
}

pub(super) fn bezout_answer<E: std::fmt::Display + 'static>(bezout: Bezout<E>) -> Answer {
    Answer::new([("gcd", Item::math(bezout.gcd)), ("cofactors", Item::list([bezout.u, bezout.v]))])
}

pub(super) fn solutions_answer<R: Ring>(solutions: Solutions<R>) -> Answer {
    let particular =
        solutions.particular.map_or(Item::Nothing, |x| Item::elements(solutions.kernel.ring(), x));
    Answer::new([("result", particular), ("kernel", Item::matrix(&solutions.kernel))])
}

pub(super) fn group_answer(group: GaloisGroup) -> Answer {
    Answer::new([
        ("order", Item::Count(group.order)),
        ("name", Item::Word(group.name)),
        ("solvable", Item::Bool(group.solvable)),
    ])
}

pub(super) fn run<K: SolveField>(s: &Session, field: &K) -> Outcome<Answer> {
    let control = &s.control;
    Ok(match s.command {
        Command::Xgcd => {
            let f = s.univariate(field)?;
            bezout_answer(f[0].xgcd(&f[1], control)?)
        }
        Command::Crt => {
            let operands = s.univariate(field)?;
            crt(s, operands[0].ring(), &operands)?
        }
        Command::Interpolate => {
            let (points, values): (Vec<_>, Vec<_>) = pairs(s, &s.constants(field)?)?
                .into_iter()
                .map(|[point, value]| (point, value))
                .unzip();
            Answer::result(Item::math(
                UniPolyRing::new(field.clone(), &s.variables[0])?.interpolate(&points, &values)?,
            ))
        }
        Command::Rref
        | Command::Inverse
        | Command::Kernel
        | Command::Eigenvectors
        | Command::Linsolve
            if s.has_variables() =>
        {
            return Err(Failure::input(format!(
                "the entries must lie in a field; for rational functions add --params {}",
                s.variables.join(",")
            )));
        }
        Command::Rref => Answer::result(Item::matrix(&s.matrix(field)?.rref(control)?.matrix)),
        Command::Inverse => Answer::result(Item::matrix(&s.matrix(field)?.inverse(control)?)),
        Command::Kernel => Answer::result(Item::matrix(&s.matrix(field)?.kernel(control)?)),
        Command::Eigenvectors => Answer::result(Item::matrix(
            &s.matrix(field)?.eigenvectors(&s.assigned[0].1.value(field, control)?, control)?,
        )),
        Command::Linsolve => {
            solutions_answer(s.matrix(field)?.solve(&s.group(field, s.groups.len() - 1)?, control)?)
        }
        command if command.is_about_ideals() => ideals::run(s, field)?,
        _ => domain::run(s, field)?,
    })
}

pub(super) fn finite<K: FiniteField + SolveField>(s: &Session, field: &K) -> Outcome<Answer> {
    match s.command {
        _ if s.options.plot.is_some() => {
            Err(Failure::input("--plot needs Z, Q, R or C as the ring"))
        }
        Command::Berlekamp => Ok(Answer::result(Item::matrix(&berlekamp_matrix(
            &s.univariate(field)?[0],
            &s.control,
        )?))),
        Command::Galois => {
            Ok(group_answer(galois_group_finite(&s.univariate(field)?[0], &s.control)?))
        }
        _ => run(s, field),
    }
}
