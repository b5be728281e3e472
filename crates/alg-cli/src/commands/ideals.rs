//! The commands about ideals.

use alg::groebner::{GroebnerField, buchberger, is_groebner, minimal_basis, s_polynomial};
use alg::prelude::*;
use alg::solve::SolveField;

use crate::answer::{Answer, Item, Layout};
use crate::arguments::BasisKind;
use crate::catalog::{Command, Method};
use crate::failure::{Failure, Outcome};
use crate::input::Piece;
use crate::session::{Session, names_in};

pub(super) fn ideal_of<K: GroebnerField>(
    s: &Session,
    ring: &PolyRing<K>,
    generators: Vec<Poly<K>>,
) -> Outcome<Ideal<K>> {
    let method = match s.method() {
        Method::Buchberger => GroebnerMethod::Buchberger,
        Method::F4 => GroebnerMethod::F4,
        _ => GroebnerMethod::Auto,
    };
    let ideal = Ideal::new(ring, generators)?.with_method(method).with_control(&s.control);
    Ok(if s.options.certify { ideal.certified() } else { ideal })
}

fn listing<K: Field>(ring: &PolyRing<K>, basis: Vec<Poly<K>>) -> Answer {
    let answer = Answer::new([("basis", Item::list(basis))]).laid_out(Layout::Lines("0"));
    Answer { variables: Some(ring.names().to_vec()), ..answer }
}

fn basis_answer<K: GroebnerField>(ideal: Ideal<K>) -> Outcome<Answer> {
    ideal.basis()?;
    Ok(Answer { proven: ideal.is_proven(), ..listing(&ideal.ring().clone(), ideal.into_basis()?) })
}

pub(super) fn solution_answer<E>(
    s: &Session,
    set: SolutionSet<E>,
    item: impl Fn(E) -> Item,
) -> Answer {
    let points = |points: Vec<Vec<E>>| {
        (
            "solutions",
            Item::List(
                points
                    .into_iter()
                    .map(|point| Item::List(point.into_iter().map(&item).collect()))
                    .collect(),
            ),
        )
    };
    let fields = match set {
        SolutionSet::Finite(found) => vec![("dimension", Item::count(0)), points(found)],
        SolutionSet::Infinite { free, points: found } => {
            let names = Item::list(free.iter().map(|&i| s.variables[i].clone()));
            [("dimension", Item::count(free.len())), ("free", names)]
                .into_iter()
                .chain(found.map(points))
                .collect()
        }
        _ => vec![("dimension", Item::count(-1)), points(Vec::new())],
    };
    Answer::new(fields).laid_out(Layout::Points)
}

pub(super) fn run<K: SolveField>(s: &Session, field: &K) -> Outcome<Answer> {
    let (ring, control) = (s.polynomial_ring(field)?, &s.control);
    let mut generators = s.group(&ring, 0)?;
    let f = if matches!(s.command, Command::Reduce | Command::Member | Command::RadicalMember) {
        generators.remove(0)
    } else {
        ring.zero()
    };
    let ideal = ideal_of(s, &ring, generators)?;
    let (generators, other) = (ideal.generators(), || ideal_of(s, &ring, s.group(&ring, 1)?));
    let truth = |value| Answer::result(Item::Bool(value));
    let answer = match s.command {
        Command::Groebner => match s.options.basis {
            Some(BasisKind::Raw | BasisKind::Minimal) if s.method() == Method::F4 => {
                return Err(Failure::usage("F4 gives only the reduced basis"));
            }
            Some(BasisKind::Raw) => listing(&ring, buchberger(generators, control)?),
            Some(BasisKind::Minimal) => {
                listing(&ring, minimal_basis(&buchberger(generators, control)?, control)?)
            }
            _ => return basis_answer(ideal),
        },
        Command::IsGroebner => truth(is_groebner(generators, control)?),
        Command::SPolynomial => {
            Answer::result(Item::math(s_polynomial(&generators[0], &generators[1])?))
        }
        Command::Reduce => Answer::result(Item::math(ideal.normal_form(&f)?)),
        Command::Member if s.options.certificate => {
            let cofactors = ideal.cofactors(&f)?;
            Answer::new([
                ("result", Item::Bool(cofactors.is_some())),
                ("cofactors", cofactors.map_or(Item::Nothing, Item::list)),
            ])
        }
        Command::Member => truth(ideal.contains(&f)?),
        Command::RadicalMember => truth(ideal.radical_contains(&f)?),
        Command::IdealEqual => truth(ideal.equals(&other()?)?),
        Command::Subideal => truth(ideal.is_subideal_of(&other()?)?),
        Command::Eliminate => {
            let names =
                names_in(&Piece::new("--drop", s.options.drop.as_deref().unwrap_or_default()))?;
            basis_answer(ideal.eliminate(
                &names.iter().map(|name| ring.position(name)).collect::<alg::Result<Vec<_>>>()?,
            )?)?
        }
        Command::Intersect => basis_answer(ideal.intersection(&other()?)?)?,
        Command::Quotient => basis_answer(ideal.quotient(&other()?)?)?,
        Command::Saturate => basis_answer(ideal.saturation(&other()?)?)?,
        Command::Dimension => Answer::new([
            ("dimension", ideal.dimension()?.map_or(Item::count(-1), Item::count)),
            ("degree", Item::Count(ideal.degree()?)),
        ]),
        Command::Hilbert => {
            let series = ideal.hilbert_series()?;
            Answer::new([
                ("numerator", Item::math(series.numerator)),
                ("power", Item::count(series.power)),
            ])
        }
        _ => solution_answer(s, solve(&ideal)?, |coordinate| Item::element(field, coordinate)),
    };
    Ok(Answer { proven: ideal.is_proven(), ..answer })
}
