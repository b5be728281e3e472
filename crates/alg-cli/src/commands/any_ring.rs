//! The commands that every ring has.

use alg::gcd::sylvester_matrix;
use alg::linalg::{charpoly_berkowitz, det_berkowitz};
use alg::poly::cyclotomic;
use alg::prelude::*;

use super::unavailable;
use crate::answer::{Answer, Item};
use crate::catalog::{Command, Method};
use crate::failure::{Failure, Outcome};
use crate::input::Piece;
use crate::session::{Session, names_in, spare_names};

/// The operands as polynomials in the main variable, with the others in their coefficients.
fn in_main_variable<R: Ring>(s: &Session, base: &R) -> Outcome<(usize, Vec<UniPoly<PolyRing<R>>>)> {
    let polynomials = s.polynomials(base)?;
    let variable = s.main_variable(&polynomials)?;
    Ok((
        variable,
        polynomials
            .iter()
            .map(|f| f.as_univariate(variable, &s.control))
            .collect::<alg::Result<_>>()?,
    ))
}

fn flattened<R: Ring>(f: &UniPoly<PolyRing<R>>, variable: usize) -> Item {
    Item::math(f.base().from_coefficients_in(variable, f.coefficients()))
}

pub(super) fn run<R: Ring>(s: &Session, base: &R) -> Outcome<Answer> {
    let (ring, control) = (s.polynomial_ring(base)?, &s.control);
    Ok(match s.command {
        Command::Expand => Answer::result(Item::math(s.groups[0][0].value(&ring, control)?)),
        Command::Derivative => {
            let f = s.polynomials(base)?;
            Answer::result(Item::math(f[0].derivative(s.main_variable(&f)?)))
        }
        Command::Lead => {
            let f = s.polynomials(base)?.remove(0);
            let (exponents, coefficient) =
                f.terms().next().ok_or_else(|| Failure::input("0 has no leading term"))?;
            Answer::new([
                ("coefficient", Item::element(base, coefficient.clone())),
                ("monomial", Item::math(f.leading_monomial())),
                ("multidegree", Item::List(exponents.into_iter().map(Item::count).collect())),
                ("total_degree", Item::count(f.total_degree().unwrap_or(0))),
            ])
        }
        Command::Eval => {
            let images = s
                .assigned
                .iter()
                .map(|(name, value)| Ok((ring.position(name)?, value.value(&ring, control)?)));
            Answer::result(Item::math(
                s.polynomials(base)?[0]
                    .substitute(&images.collect::<Outcome<Vec<_>>>()?, control)?,
            ))
        }
        Command::Horner => {
            let (variable, operands) = in_main_variable(s, base)?;
            if !operands[1].is_constant() {
                return Err(s.groups[0][1]
                    .piece
                    .fault("the point must be free of the main variable"));
            }
            let scheme = operands[0].horner(&operands[1].coefficient(0), control)?;
            Answer::new([
                ("value", Item::math(scheme.value)),
                ("quotient", flattened(&scheme.quotient, variable)),
                ("taylor", Item::list(scheme.taylor)),
            ])
        }
        Command::Vieta => Answer::result(Item::list(in_main_variable(s, base)?.1[0].vieta()?)),
        Command::Cyclotomic => {
            let n = s.groups[0][0].value(&ZZ, control)?.to_u64().ok_or_else(|| {
                s.groups[0][0].piece.fault("expected a positive integer below 2^64")
            })?;
            Answer::result(Item::math(cyclotomic(
                &UniPolyRing::new(base.clone(), &s.variables[0])?,
                n,
                control,
            )?))
        }
        Command::Divide => {
            let polynomials = s.polynomials(base)?;
            let division = polynomials[0].divide_with(&polynomials[1..], control)?;
            Answer::new([
                ("quotients", Item::list(division.quotients)),
                ("remainder", Item::math(division.remainder)),
            ])
        }
        Command::PseudoDivide => {
            let (variable, operands) = in_main_variable(s, base)?;
            let division = operands[0].pseudo_divide(&operands[1], control)?;
            Answer::new([
                ("multiplier", Item::math(division.multiplier)),
                ("quotient", flattened(&division.quotient, variable)),
                ("remainder", flattened(&division.remainder, variable)),
            ])
        }
        Command::Sylvester => {
            let operands = in_main_variable(s, base)?.1;
            Answer::result(Item::matrix(&sylvester_matrix(&operands[0], &operands[1])?))
        }
        _ => return Err(unavailable(s, base)),
    })
}

/// The variable of a characteristic polynomial: that of `--var`, or one that the entries lack.
pub(super) fn charpoly_variable<R: Ring>(s: &Session, entries: &R) -> Outcome<String> {
    let given =
        s.options.var.as_ref().map(|name| names_in(&Piece::new("--var", name))).transpose()?;
    let free = spare_names(&["x", "t", "z", "lambda", "lambda_"])
        .find(|name| entries.generator(name).is_none());
    Ok(given.map(|names| names.concat()).or(free).unwrap_or_default())
}

/// Z/n has, beyond those, what needs no division.
pub(super) fn with_zero_divisors(s: &Session, base: &IntegersMod) -> Outcome<Answer> {
    let (ring, control) = (s.polynomial_ring(base)?, &s.control);
    let determinant = |matrix: &Matrix<PolyRing<IntegersMod>>| {
        if matrix.entries().iter().any(|entry| !entry.is_constant()) {
            return Ok(det_berkowitz(matrix, control)?);
        }
        let lifted =
            matrix.map(&ZZ, |entry| entry.as_constant().map_or(Integer::ZERO, |c| base.lift(&c)));
        Ok::<_, Failure>(
            ring.from_integer(&lifted.determinant_with(super::domain::matrix_method(s), control)?),
        )
    };
    Ok(match s.command {
        Command::Det => Answer::result(Item::math(determinant(&s.matrix(&ring)?)?)),
        Command::Resultant if matches!(s.method(), Method::Auto | Method::Sylvester) => {
            let operands = in_main_variable(s, base)?.1;
            let is_zero = operands.iter().any(UniPoly::is_zero);
            Answer::result(Item::math(if is_zero {
                ring.zero()
            } else {
                determinant(&sylvester_matrix(&operands[0], &operands[1])?)?
            }))
        }
        Command::Charpoly => {
            let coefficients = charpoly_berkowitz(&s.matrix(&ring)?, control)?;
            Answer::result(Item::math(
                UniPolyRing::new(ring.clone(), &charpoly_variable(s, &ring)?)?
                    .from_coefficients(coefficients)?,
            ))
        }
        _ => run(s, base)?,
    })
}
