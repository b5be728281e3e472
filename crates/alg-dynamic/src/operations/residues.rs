//! The operations modulo a composite number that other rings do by division.

use alg::gcd::{Bezout, residue_gcd, residue_lcm, residue_xgcd};
use alg::prelude::*;
use alg::rings::explain;
use alg::solve::solve_congruences;

use super::definitions::Purpose;
use super::gcds::{bezout, residue_resultant};
use super::matrices::{found, introduced, residue_det, solutions};
use super::roots::refuse_radicals;
use super::zeros;
use super::{definitions, systems};
use crate::call::Call;
use crate::error::{Error, Result};
use crate::found::Found;
use crate::item::Item;
use crate::method::Method;
use crate::settings::Setting;

/// Whether neither a method nor the working is asked for.
fn is_automatic(call: &Call) -> bool {
    call.method() == Method::Auto && !call.control.prefers_textbook()
}

/// Says what is missing where a zero divisor has stopped the computation.
fn explained<T>(result: alg::Result<T>, missing: &str) -> Result<T> {
    result.map_err(|error| match error {
        alg::Error::FactorFound { modulus, factor } => Error::input(format!(
            "{missing} modulo {modulus}: a zero divisor reveals its factor {factor}"
        )),
        error => error.into(),
    })
}

/// The operands of Euclid's algorithm.
fn in_one_variable(call: &Call, base: &IntegersMod) -> Result<Vec<UniPoly<IntegersMod>>> {
    if !matches!(call.method(), Method::Auto | Method::Euclid) {
        return Err(call.unavailable("a ring without zero divisors for this method"));
    }
    let polynomials = call.polynomials(base)?;
    if !is_univariate(&polynomials, call.main_variable(&polynomials)?) {
        return Err(call.unavailable("a ring without zero divisors, or just one variable"));
    }
    call.univariates(base)
}

/// In the form that later operations take as it is.
fn polynomial(call: &Call, f: &UniPoly<IntegersMod>) -> Result<Found> {
    Ok(Found::polynomial(call.polynomial_ring(f.base())?.from_univariate(f)?))
}

const NO_GCD: &str = "there is no monic gcd";

/// The equations that show a gcd to be one.
fn explain_gcd(
    call: &Call,
    operands: &[UniPoly<IntegersMod>],
    gcd: &UniPoly<IntegersMod>,
) -> Result<()> {
    let control = call.control;
    if !control.prefers_textbook() {
        return Ok(());
    }
    let template = "Euclid's algorithm, run apart modulo the parts of the modulus wherever a zero divisor splits it, gives ${gcd}$";
    explain!(control, "residue_gcd", template, gcd);
    for f in operands.iter().filter(|_| !gcd.is_zero()) {
        explain!(
            control,
            "multiple",
            "  ${f} = {quotient} * {gcd}$",
            f,
            quotient = f.div_rem(gcd)?.0,
            gcd
        );
    }
    if let [f, g] = operands {
        let Bezout { u, v, .. } = residue_xgcd(f, g, &control.quiet())?;
        explain!(control, "bezout", "  ${gcd} = {u} * {f} + {v} * {g}$", gcd, u, f, v, g);
    }
    Ok(())
}

pub(super) fn gcd(call: &Call, base: &IntegersMod) -> Result<Found> {
    let operands = in_one_variable(call, base)?;
    let gcd = explained(residue_gcd(&operands, call.control), NO_GCD)?;
    explain_gcd(call, &operands, &gcd)?;
    polynomial(call, &gcd)
}

pub(super) fn lcm(call: &Call, base: &IntegersMod) -> Result<Found> {
    let operands = in_one_variable(call, base)?;
    let mut lcm = operands[0].ring().one();
    for f in &operands {
        let next = explained(residue_lcm(&lcm, f, call.control), "no monic lcm is found")?;
        let template = "the monic product over the monic gcd is $lcm({earlier}, {f}) = {next}$";
        explain!(call.control, "residue_lcm", template, earlier = lcm, f, next);
        lcm = next;
    }
    polynomial(call, &lcm)
}

pub(super) fn xgcd(call: &Call, base: &IntegersMod) -> Result<Found> {
    let f = in_one_variable(call, base)?;
    let found = explained(residue_xgcd(&f[0], &f[1], call.control), NO_GCD)?;
    explain_gcd(call, &f, &found.gcd)?;
    Ok(bezout(found, Item::univariate))
}

/// Whether the operands generate the whole ring. If they do, 1 is their monic gcd.
pub(super) fn coprime(call: &Call, base: &IntegersMod) -> Result<Found> {
    let operands = in_one_variable(call, base)?;
    match residue_gcd(&operands, call.control) {
        Ok(gcd) => {
            explain_gcd(call, &operands, &gcd)?;
            Ok(Found::truth(gcd.degree() == Some(0)))
        }
        Err(alg::Error::FactorFound { factor, .. }) => {
            let template = "there is no monic gcd, as the factor ${factor}$ of the modulus shows, and so it is not 1";
            explain!(call.control, "no_monic_gcd", template, factor);
            Ok(Found::truth(false))
        }
        Err(error) => Err(error.into()),
    }
}

/// Whether no variable but this one occurs.
fn is_univariate(polynomials: &[Poly<IntegersMod>], variable: usize) -> bool {
    polynomials.iter().flat_map(Poly::variables_used).all(|other| other == variable)
}

/// The representatives of least size. They have the same degrees.
fn lifted(f: &Poly<IntegersMod>) -> Poly<Integers> {
    f.map(&ZZ, |c| f.base().symmetric_lift(c))
}

pub(super) fn resultant(call: &Call, base: &IntegersMod) -> Result<Found> {
    let is_shown = call.settings.method == Method::Auto && call.control.prefers_textbook();
    if is_shown || call.settings.method == Method::Sylvester {
        return residue_resultant(call, base);
    }
    let f = call.polynomials(base)?;
    let variable = call.main_variable(&f)?;
    let method = call.method().for_resultants();
    if is_univariate(&f, variable) {
        let dense = call.univariates(base)?;
        let resultant = dense[0].resultant_with(&dense[1], method, call.control)?;
        return Ok(Found::polynomial(f[0].ring().constant(resultant)));
    }
    let over_z = lifted(&f[0]).resultant_in(&lifted(&f[1]), variable, method, call.control)?;
    Ok(Found::polynomial(over_z.map(base, |c| base.from_integer(c))))
}

pub(super) fn discriminant(call: &Call, base: &IntegersMod) -> Result<Found> {
    let f = call.polynomials(base)?;
    let variable = call.main_variable(&f)?;
    let method = call.method().for_resultants();
    if is_univariate(&f, variable) {
        let discriminant = call.univariate(base)?.discriminant_with(method, call.control)?;
        let discriminant = f[0].ring().constant(discriminant);
        definitions::discriminant(&f[0], variable, &discriminant, call.control);
        return Ok(Found::polynomial(discriminant));
    }
    let over_z = lifted(&f[0]).discriminant_in(variable, method, call.control)?;
    Ok(Found::polynomial(over_z.map(base, |c| base.from_integer(c))))
}

pub(super) fn det(call: &Call, base: &IntegersMod) -> Result<Found> {
    if call.has_variables() || !is_automatic(call) {
        return residue_det(call, base);
    }
    let determinant = call.matrix(base)?.residue_determinant(call.control)?;
    Ok(Found::polynomial(call.polynomial_ring(base)?.constant(determinant)))
}

fn matrix(call: &Call, base: &IntegersMod, purpose: Purpose) -> Result<Matrix<IntegersMod>> {
    if call.has_variables() {
        return Err(call.unavailable("a field, or entries without variables"));
    }
    introduced(call, base, purpose)
}

pub(super) fn howell_form(call: &Call, base: &IntegersMod) -> Result<Found> {
    found(&matrix(call, base, Purpose::Form)?.howell_form(call.control)?.matrix)
}

pub(super) fn inverse(call: &Call, base: &IntegersMod) -> Result<Found> {
    let inverse = matrix(call, base, Purpose::Inverse)?.residue_inverse(call.control);
    found(&explained(inverse, "the determinant has no inverse")?)
}

pub(super) fn kernel(call: &Call, base: &IntegersMod) -> Result<Found> {
    found(&matrix(call, base, Purpose::Kernel)?.residue_kernel(call.control)?)
}

pub(super) fn linsolve(call: &Call, base: &IntegersMod) -> Result<Found> {
    Ok(solutions(
        matrix(call, base, Purpose::System)?
            .residue_solve(&call.right_side(base)?, call.control)?,
    ))
}

pub(super) fn solve(call: &Call, base: &IntegersMod) -> Result<Found> {
    refuse_radicals(call)?;
    zeros::refuse(call, Setting::Multiplicities, "needs a field")?;
    zeros::refuse(call, Setting::Parametrisation, "is for Q, R and C")?;
    if call.method() != Method::Auto {
        return Err(call.unavailable("a field for this method"));
    }
    let ring = call.polynomial_ring(base)?;
    let points = solve_congruences(&ring, &call.group(&ring, 0)?, call.control)?;
    let template = "solve modulo each prime factor of the modulus, lift to its power, and combine by Chinese remainders; the solutions number ${count}$";
    explain!(call.control, "congruences", template, count = points.len());
    let coordinate = |coordinate| Item::element(base, coordinate);
    Ok(systems::solutions(call, SolutionSet::Finite(points), coordinate))
}
