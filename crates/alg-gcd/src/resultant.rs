//! Resultants: by their definition, and over Z from word primes.

use alg_linalg::{Matrix, MatrixMethod, MatrixRing};
use alg_poly::{UniPoly, bounds, same_ring};
use alg_rings::multimodular::{self, Family, Image, Images, Problem};
use alg_rings::seed::Seed;
use alg_rings::steps::{Bound, Step, Value};
use alg_rings::{Control, Error, Integer, Integers, PrimeField, Residues, Result, Ring, ZZ};

use crate::half_gcd;

/// The matrix of deg g shifted rows of f's coefficients, leading first, above deg f rows of g's.
pub fn sylvester_matrix<R: Ring>(f: &UniPoly<R>, g: &UniPoly<R>) -> Result<Matrix<R>> {
    same_ring(f.ring(), g.ring())?;
    let (Some(n), Some(m)) = (f.degree(), g.degree()) else {
        return Err(Error::invalid("0 has no degree, and so no Sylvester matrix"));
    };
    f.base().check_room(((n + m) as f64).powi(2), &Control::current())?;
    let entry = |i: usize, j: usize| {
        let (source, last) = if i < m { (f, n + i) } else { (g, i) };
        last.checked_sub(j).map_or_else(|| f.base().zero(), |power| source.coefficient(power))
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
        let bound = bounds::resultant(f, g)?;
        control.step(|| Step::Bound { kind: Bound::Resultant, value: bound.clone() });
        multimodular::solve(
            &SmallPrimes { operands: [f.coefficients(), g.coefficients()], bound: bound * 2 },
            control,
        )
    })
}

struct SmallPrimes<'a> {
    operands: [&'a [Integer]; 2],
    bound: Integer,
}

impl Problem for SmallPrimes<'_> {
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
        let [a, b] = self.operands;
        Seed::of(&ZZ, a.iter().chain(b)).derived(a.len() as u64)
    }

    fn bound(&self) -> Option<Integer> {
        Some(self.bound.clone())
    }

    fn image(&self, field: &PrimeField, control: &Control) -> Result<Option<Image<()>>> {
        let [a, b] = self.operands.map(|f| field.reduce_all(f));
        if a.last() == Some(&0) || b.last() == Some(&0) {
            return Ok(None);
        }
        Ok(Some(Image { shape: (), residues: vec![half_gcd::resultant(field, &a, &b, control)?] }))
    }

    fn conclude(&self, images: &Images<()>, _: &Control) -> Result<Option<Integer>> {
        Ok(Some(images.integer(0)))
    }

    fn show(&self, values: Vec<Integer>) -> Option<Value> {
        values.first().map(|value| Value::new(&ZZ, value))
    }
}
