//! Resultants: by their definition in O(n^3) operations, and over Z from word primes, each of which
//! costs a half-gcd.

use alg_linalg::{Matrix, MatrixMethod, MatrixRing};
use alg_poly::{UniPoly, bounds_shown, same_ring};
use alg_rings::jobs::Kind;
use alg_rings::multimodular::{self, Family, Image, Images, Problem};
use alg_rings::seed::Seed;
use alg_rings::steps::{Step, Value};
use alg_rings::wire::Lent;
use alg_rings::{
    Control, Error, Integer, Integers, PrimeField, Residues, Result, Ring, ZZ, explain,
};
use borsh::{BorshDeserialize, BorshSerialize};

use crate::half_gcd;
use crate::method::{ResultantMethod, unsupported};
use crate::sequences::resultant_subresultant;

/// The resultant by a method that any domain allows.
pub(crate) fn by_definition<R: MatrixRing>(
    f: &UniPoly<R>,
    g: &UniPoly<R>,
    method: ResultantMethod,
    control: &Control,
) -> Result<R::Element> {
    match method {
        ResultantMethod::Sylvester => resultant_sylvester(f, g, control),
        ResultantMethod::Auto | ResultantMethod::Subresultant => {
            resultant_subresultant(f, g, control)
        }
        ResultantMethod::SmallPrimes => Err(unsupported(f.ring())),
    }
}

/// (-1)^(n(n-1)/2) res(f, f') / lc f, where f' counts as having degree n - 1. `resultant` gets f'.
pub(crate) fn discriminant<R: Ring>(
    f: &UniPoly<R>,
    resultant: impl FnOnce(&UniPoly<R>) -> Result<R::Element>,
) -> Result<R::Element> {
    let Some(n @ 1..) = f.degree() else {
        return Err(Error::invalid("a constant has no discriminant"));
    };
    let ring = f.base();
    let derivative = f.derivative();
    let leading = f.coefficient(n);
    // Each degree that the characteristic takes from f' is a factor lc f less in the resultant.
    let lost_degrees = n - derivative.coefficients().len();
    let correction = ring.pow(&leading, lost_degrees as u64);
    let determinant = ring.mul(&resultant(&derivative)?, &correction);
    let value = ring.divide(&determinant, &leading).expect("lc f divides a column");
    Ok(if n / 2 % 2 == 1 { ring.neg(&value) } else { value })
}

/// The matrix of deg g shifted rows of f's coefficients, leading first, above deg f rows of g's.
pub fn sylvester_matrix<R: Ring>(f: &UniPoly<R>, g: &UniPoly<R>) -> Result<Matrix<R>> {
    same_ring(f.ring(), g.ring())?;
    let (Some(n), Some(m)) = (f.degree(), g.degree()) else {
        return Err(Error::invalid("0 has no degree, and so no Sylvester matrix"));
    };
    f.base().check_room(((n + m) as f64).powi(2), &Control::current())?;
    let entry = |row: usize, column: usize| {
        // The column of the constant term moves right from row to row.
        let (source, last_column) = if row < m { (f, n + row) } else { (g, row) };
        match last_column.checked_sub(column) {
            Some(power) => source.coefficient(power),
            None => f.base().zero(),
        }
    };
    Ok(Matrix::from_fn(f.base().clone(), n + m, n + m, entry))
}

/// The resultant as the determinant of the Sylvester matrix; 0 if an operand is.
pub fn resultant_sylvester<R: MatrixRing>(
    f: &UniPoly<R>,
    g: &UniPoly<R>,
    control: &Control,
) -> Result<R::Element> {
    if f.is_zero() || g.is_zero() {
        return Ok(f.base().zero());
    }
    let matrix = control.run(|| sylvester_matrix(f, g))?;
    let template = "the resultant of ${f}$ and ${g}$ is the determinant of their Sylvester matrix:";
    explain!(control, "sylvester", template, f, g);
    if control.prefers_textbook() {
        // The elimination starts by showing the matrix.
        return matrix.determinant_with(MatrixMethod::Auto, control);
    }
    control.step(|| Step::Matrix(matrix.shown()));
    matrix.determinant_with(MatrixMethod::Auto, &control.quiet())
}

/// The resultant from its images modulo word primes that keep both degrees. They run in parallel.
pub fn resultant_small_primes(
    f: &UniPoly<Integers>,
    g: &UniPoly<Integers>,
    control: &Control,
) -> Result<Integer> {
    control.run(|| {
        same_ring(f.ring(), g.ring())?;
        if f.is_zero() || g.is_zero() {
            return Ok(Integer::ZERO);
        }
        explain!(control, "operands", "let $f = {f}$ and $g = {g}$", f, g);
        let bound = bounds_shown::resultant(f, g, control)?;
        let operands = [f.coefficients().into(), g.coefficients().into()];
        multimodular::solve(&SmallPrimes { operands, bound: bound * 2 }, control)
    })
}

#[derive(BorshSerialize, BorshDeserialize)]
struct SmallPrimes<'a> {
    operands: [Lent<'a, [Integer]>; 2],
    /// No image depends on it.
    #[borsh(skip)]
    bound: Integer,
}

impl Problem for SmallPrimes<'_> {
    const NAME: &'static str = "resultant";
    type Shape = ();
    type Answer = Integer;

    fn family(&self) -> Family {
        /// Up to this length, wider primes gain more than vectors (an estimate).
        const WORD_LENGTH: usize = 32;
        if self.operands.iter().all(|f| f.len() <= WORD_LENGTH) {
            Family::Word
        } else {
            Family::Fourier
        }
    }

    fn cost(&self) -> usize {
        128 * (self.operands[0].len() + self.operands[1].len())
    }

    fn seed(&self) -> Seed {
        let [a, b] = &self.operands;
        Seed::of(&ZZ, a.iter().chain(&**b)).derived(a.len() as u64)
    }

    fn bound(&self) -> Option<Integer> {
        Some(self.bound.clone())
    }

    fn image(&self, field: &PrimeField, control: &Control) -> Result<Option<Image<()>>> {
        let [a, b] = self.operands.each_ref().map(|f| field.reduce_all(f));
        if a.last() == Some(&0) || b.last() == Some(&0) {
            return Ok(None);
        }
        let resultant = half_gcd::resultant(field, &a, &b, control)?;
        Ok(Some(Image { shape: (), residues: vec![resultant] }))
    }

    fn conclude(&self, images: &Images<()>, _: &Control) -> Result<Option<Integer>> {
        Ok(Some(images.integer(0)))
    }

    fn show(&self, values: Vec<Integer>) -> Option<Value> {
        values.first().map(|value| Value::new(&ZZ, value))
    }
}

/// Its problems, for workers.
pub(crate) fn kinds() -> Vec<Kind<'static>> {
    vec![multimodular::kind::<SmallPrimes>()]
}

#[cfg(test)]
mod tests {
    use alg_poly::{Parse, UniPolyRing};

    use super::*;
    use crate::testing::{free, gf, over_z};

    #[test]
    fn the_methods_give_the_product_of_the_values_at_the_roots() {
        let f = over_z("(x - 1)*(x - 2)*(x + 3)");
        for (g, expected) in [("2*x + 1", -75), ("x^2 - 4", 0), ("5", 125), ("x^5", -7776)] {
            let g = over_z(g);
            let swapped = if g.degree().unwrap() % 2 == 1 { -expected } else { expected };
            for method in [resultant_sylvester, resultant_subresultant, resultant_small_primes] {
                assert_eq!(method(&f, &g, &free()), Ok(Integer::from(expected)));
                assert_eq!(method(&g, &f, &free()), Ok(Integer::from(swapped)));
            }
        }
    }

    #[test]
    fn a_discriminant_allows_for_a_derivative_that_loses_degree() {
        // That of ax^3 + bx + c is -4ab^3 - 27a^2c^2.
        let f = UniPolyRing::new(gf(3), "x").unwrap().parse("2*x^3 + x + 1").unwrap();
        let found = discriminant(&f, |derivative| resultant_subresultant(&f, derivative, &free()));
        assert_eq!(found, Ok(1));
    }
}
