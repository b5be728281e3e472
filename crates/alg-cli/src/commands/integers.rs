//! The commands that are special over Z.

use alg::gcd::{coprime_modular, euclid, extended_euclid};
use alg::linalg::hadamard_bound;
use alg::poly::bounds;
use alg::prelude::*;
use alg::rings::primes::factor_integer;

use super::{domain, field, numeric};
use crate::answer::{Answer, Item};
use crate::catalog::{Command, Method};
use crate::failure::{Failure, Outcome};
use crate::session::Session;

pub(super) fn run(s: &Session) -> Outcome<Answer> {
    let control = &s.control;
    Ok(match s.command {
        Command::Xgcd | Command::Crt if s.polynomials(&ZZ)?.iter().any(|f| !f.is_constant()) => {
            return Err(Failure::input(
                "polynomials over Z have no division with remainder, and so no Bezout cofactors; try --ring Q",
            ));
        }
        Command::Xgcd => {
            let operands = s.constants(&ZZ)?;
            field::bezout_answer(extended_euclid(&ZZ, &operands[0], &operands[1], control)?)
        }
        Command::Crt => field::crt(s, &ZZ, &s.constants(&ZZ)?)?,
        Command::Gcd if control.is_observed() && !s.has_variables() => {
            let operands = s.constants(&ZZ)?;
            Answer::result(Item::math(
                operands[1..]
                    .iter()
                    .try_fold(operands[0].abs(), |gcd, n| euclid(&ZZ, &gcd, &n.abs(), control))?,
            ))
        }
        Command::Coprime if s.method() == Method::Modular && s.variables.len() == 1 => {
            let f = s.univariate(&ZZ)?;
            Answer::result(Item::Bool(coprime_modular(&f[0], &f[1], control)?))
        }
        Command::Bounds if s.is_matrix => {
            Answer::new([("hadamard", Item::math(hadamard_bound(&s.matrix(&ZZ)?)?))])
        }
        Command::Bounds => polynomial_bounds(&s.univariate(&ZZ)?)?,
        Command::Rref => {
            Answer::result(Item::matrix(&s.matrix(&ZZ)?.hermite_form(control)?.matrix))
        }
        Command::Inverse => Answer::result(Item::matrix(&s.matrix(&ZZ)?.integer_inverse(control)?)),
        Command::Kernel => Answer::result(Item::matrix(&s.matrix(&ZZ)?.integer_kernel(control)?)),
        Command::Linsolve => field::solutions_answer(
            s.matrix(&ZZ)?.integer_solve(&s.group(&ZZ, s.groups.len() - 1)?, control)?,
        ),
        Command::Factor | Command::Squarefree if s.options.factor_content => {
            let found = domain::factorization(s, &ZZ)?;
            let content = found.unit.content();
            let primes = factor_integer(&content, control)?
                .into_iter()
                .map(|(prime, multiplicity)| (Item::math(prime), multiplicity));
            let factors = found
                .factors
                .into_iter()
                .map(|(factor, multiplicity)| (Item::math(factor), multiplicity));
            domain::product_answer(Item::math(ZZ.unit_part(&content)), primes.chain(factors))
        }
        Command::Galois => numeric::rational(s)?,
        _ => numeric::plot(s).and_then(|()| domain::run(s, &ZZ))?,
    })
}

fn polynomial_bounds(operands: &[UniPoly<Integers>]) -> Outcome<Answer> {
    let divisors = operands.iter().map(bounds::landau_mignotte).collect::<alg::Result<Vec<_>>>()?;
    let mut fields = vec![("landau_mignotte", Item::list(divisors))];
    if let [f, g] = operands {
        let resultant = bounds::cofactor_resultant(f, g)?;
        let primorial = Item::count(bounds::primorial(&resultant));
        fields.extend([
            ("common_divisor", Item::math(bounds::common_divisor(f, g)?)),
            ("resultant", Item::math(resultant)),
            ("primorial", primorial),
        ]);
    }
    Ok(Answer::new(fields))
}
