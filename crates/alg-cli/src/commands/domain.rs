//! The commands of rings with unique factorisation: gcds, factors and determinants.

use alg::factor::{FactorRing, Factorization};
use alg::gcd::cancel;
use alg::linalg::MatrixRing;
use alg::prelude::*;

use super::any_ring;
use crate::answer::{Answer, Item, Layout};
use crate::catalog::{Command, Method};
use crate::failure::Outcome;
use crate::session::Session;

fn gcd_method(s: &Session) -> GcdMethod {
    match s.method() {
        Method::Euclid => GcdMethod::Euclid,
        Method::Primitive => GcdMethod::Primitive,
        Method::Subresultant => GcdMethod::Subresultant,
        Method::BigPrime => GcdMethod::BigPrime,
        Method::SmallPrimes => GcdMethod::SmallPrimes,
        Method::Auto if !s.options.primes.is_empty() => GcdMethod::SmallPrimes,
        _ => GcdMethod::Auto,
    }
}

fn resultant_method(s: &Session) -> ResultantMethod {
    match s.method() {
        Method::Sylvester => ResultantMethod::Sylvester,
        Method::Subresultant => ResultantMethod::Subresultant,
        Method::SmallPrimes => ResultantMethod::SmallPrimes,
        Method::Auto if !s.options.primes.is_empty() => ResultantMethod::SmallPrimes,
        _ => ResultantMethod::Auto,
    }
}

pub(super) fn matrix_method(s: &Session) -> MatrixMethod {
    match s.method() {
        Method::Gauss => MatrixMethod::Gauss,
        Method::Bareiss => MatrixMethod::Bareiss,
        Method::BigPrime => MatrixMethod::BigPrime,
        Method::SmallPrimes => MatrixMethod::SmallPrimes,
        Method::Auto if !s.options.primes.is_empty() => MatrixMethod::SmallPrimes,
        _ => MatrixMethod::Auto,
    }
}

fn factor_method(s: &Session) -> FactorMethod {
    match s.method() {
        Method::Berlekamp => FactorMethod::Berlekamp,
        Method::CantorZassenhaus => FactorMethod::CantorZassenhaus,
        Method::Zassenhaus => FactorMethod::Zassenhaus,
        Method::VanHoeij => FactorMethod::VanHoeij,
        Method::Search => FactorMethod::Search,
        _ => FactorMethod::Auto,
    }
}

/// What `factor` or `squarefree` finds.
pub(super) fn factorization<R: FactorRing>(
    s: &Session,
    base: &R,
) -> Outcome<Factorization<Poly<R>>> {
    let f = s.polynomials(base)?.remove(0);
    Ok(if s.command == Command::Factor {
        f.factor_with(factor_method(s), &s.control)?
    } else {
        f.square_free_with(&s.control)?
    })
}

pub(super) fn product_answer(unit: Item, factors: impl IntoIterator<Item = (Item, u64)>) -> Answer {
    Answer::new([("unit", unit), ("factors", Item::multiset(factors))]).laid_out(Layout::Product)
}

fn matrix_command<R: MatrixRing>(s: &Session, ring: &R) -> Outcome<Answer> {
    let (matrix, method, control) = (s.matrix(ring)?, matrix_method(s), &s.control);
    Ok(Answer::result(match s.command {
        Command::Det => Item::element(ring, matrix.determinant_with(method, control)?),
        Command::Rank => Item::count(matrix.rank_with(method, control)?),
        _ => Item::math(matrix.charpoly_with(
            &any_ring::charpoly_variable(s, ring)?,
            method,
            control,
        )?),
    }))
}

pub(super) fn run<R: FactorRing>(s: &Session, base: &R) -> Outcome<Answer> {
    let control = &s.control;
    Ok(match s.command {
        Command::Content => {
            let f = s.polynomials(base)?;
            let (content, primitive) = match s.options.var {
                Some(_) => f[0].split_content_in(s.main_variable(&f)?, control)?,
                None => (f[0].ring().constant(f[0].content()), f[0].primitive_part()),
            };
            Answer::new([("content", Item::math(content)), ("primitive", Item::math(primitive))])
        }
        Command::Gcd | Command::Lcm | Command::Coprime => {
            let (polynomials, op) = (
                s.polynomials(base)?,
                if s.command == Command::Lcm { Poly::lcm_with } else { Poly::gcd_with },
            );
            let result = polynomials[1..]
                .iter()
                .try_fold(polynomials[0].clone(), |result, f| {
                    op(&result, f, gcd_method(s), control)
                })?
                .normalize();
            Answer::result(if s.command == Command::Coprime {
                Item::Bool(result.ring().is_one(&result))
            } else {
                Item::math(result)
            })
        }
        Command::Resultant | Command::Discriminant => {
            let (f, method) = (s.polynomials(base)?, resultant_method(s));
            let variable = s.main_variable(&f)?;
            Answer::result(Item::math(f.get(1).map_or_else(
                || f[0].discriminant_in(variable, method, control),
                |g| f[0].resultant_in(g, variable, method, control),
            )?))
        }
        Command::Cancel => {
            let f = s.polynomials(base)?;
            let (numerator, denominator) = cancel(&f[0], &f[1], control)?;
            Answer::new([
                ("numerator", Item::math(numerator)),
                ("denominator", Item::math(denominator)),
            ])
        }
        Command::Det | Command::Rank | Command::Charpoly if s.has_variables() => {
            matrix_command(s, &s.polynomial_ring(base)?)?
        }
        Command::Det | Command::Rank | Command::Charpoly => matrix_command(s, base)?,
        Command::Factor | Command::Squarefree => {
            let found = factorization(s, base)?;
            product_answer(
                Item::math(found.unit),
                found
                    .factors
                    .into_iter()
                    .map(|(factor, multiplicity)| (Item::math(factor), multiplicity)),
            )
        }
        Command::Irreducible => Answer::result(Item::Bool(
            s.polynomials(base)?[0].is_irreducible_with(factor_method(s), control)?,
        )),
        Command::Roots => {
            let roots = s.univariate(base)?[0].roots_with(control)?.into_iter();
            Answer::new([(
                "roots",
                Item::multiset(
                    roots.map(|(root, multiplicity)| (Item::element(base, root), multiplicity)),
                ),
            )])
            .laid_out(Layout::Roots)
        }
        _ => any_ring::run(s, base)?,
    })
}
