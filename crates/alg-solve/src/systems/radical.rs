//! The number of distinct solutions, in exact arithmetic. An ideal of dimension zero becomes radical
//! when it gains the square-free part of the minimal polynomial of each variable (Seidenberg 1974).
//! These come as normal forms, since powers up to the number of solutions would make F4's matrices
//! huge.

use alg_factor::Factor;
use alg_groebner::Ideal;
use alg_groebner::quotient::{Quotient, Staircase};
use alg_linalg::Matrix;
use alg_poly::UniPolyRing;
use alg_rings::{Control, QQ, Rational, Rationals, Result, Ring};

/// For a proper ideal of dimension zero.
pub(super) fn solution_count(ideal: &Ideal<Rationals>) -> Result<usize> {
    let control = &ideal.control().quiet();
    let basis = ideal.graded_basis()?;
    let ring = basis[0].ring();
    let staircase = Staircase::new(basis, control)?;
    let member = |i: usize| basis[i].coefficients().to_vec();
    let mut quotient = Quotient::new(&QQ, &staircase, &member, control);
    let mut generators = basis.to_vec();
    for variable in 0..ring.variable_count() {
        generators.push(staircase.polynomial(ring, nilpotent(&mut quotient, variable, control)?));
    }
    Ok(ideal.auxiliary(ring, generators).degree()?.to_f64() as usize)
}

/// The class of the square-free part of a variable's minimal polynomial.
fn nilpotent(
    quotient: &mut Quotient<Rationals>,
    variable: usize,
    control: &Control,
) -> Result<Vec<Rational>> {
    let mut powers = vec![quotient.one()];
    let size = powers[0].len();
    for k in 0..size {
        control.check()?;
        powers.push(quotient.multiply(variable, &powers[k])?);
    }
    let echelon = Matrix::from_fn(QQ, size, size + 1, |i, k| powers[k][i].clone()).rref(control)?;
    let degree = echelon.pivots.len();
    let lower = (0..degree).map(|k| QQ.neg(&echelon.matrix[(k, degree)]));
    let ring = UniPolyRing::unchecked(QQ, "t");
    let parts = ring.wrap(lower.chain([QQ.one()]).collect()).square_free_with(control)?.factors;

    let square_free = ring.product(parts.into_iter().map(|(part, _)| part).collect());
    let mut class = quotient.zero();
    for (power, c) in powers.iter().zip(square_free.coefficients()) {
        QQ.add_scaled(&mut class, power, c);
    }
    Ok(class)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::ideal;

    #[test]
    fn multiple_solutions_count_once() {
        assert_eq!(solution_count(&ideal("(3x^2 - 2)^2, y^2 - 5")), Ok(4));
        assert_eq!(solution_count(&ideal("x^3, y^3 - y^2")), Ok(2));
        assert_eq!(solution_count(&ideal("x^2 - y, y^2 - 5")), Ok(4));
    }
}
