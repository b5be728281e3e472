//! Determinants, ranks and characteristic polynomials over Z from their images modulo primes.
//! Reduction commutes with the determinant, so no prime is unlucky, and Hadamard's bound tells
//! how large the modulus must be.

use alg_rings::crt::Reducer;
use alg_rings::multimodular::{self, Family, Image, Images, Problem};
use alg_rings::seed::Seed;
use alg_rings::steps::{Bound, Step, Value};
use alg_rings::{
    BigPrimeField, Control, Integer, Integers, PrimeField, Residues, Result, Ring, ZZ,
};

use crate::blocked::SCALED_ORDER;
use crate::{Matrix, charpoly_hessenberg, det_gauss, gauss_jordan};

/// The squared lengths of the rows.
pub(crate) fn row_norms(a: &Matrix<Integers>) -> impl Iterator<Item = Integer> {
    a.rows().map(|row| ZZ.dot(row, row))
}

/// The product of the Euclidean lengths of the rows, or of the columns if that is less, rounded
/// up. The determinant is no larger in size (Hadamard).
pub fn hadamard_bound(a: &Matrix<Integers>) -> Result<Integer> {
    a.order()?;
    Control::current().run(|| {
        let by_rows: Integer = row_norms(a).product();
        Ok(by_rows.min(row_norms(&a.transpose()).product()).ceil_sqrt())
    })
}

/// A power of two that is not below [`hadamard_bound`], and far cheaper.
pub(crate) fn rough_hadamard_bound(a: &Matrix<Integers>) -> Integer {
    /// Far above the rounding of the logarithms.
    const SAFETY: f64 = 1.0 + 1e-9;
    let n = a.row_count();
    let column = |j| ZZ.sum_of_products(a.entries()[j..].iter().step_by(n).map(|c| (c, c)));
    let by_rows: f64 = row_norms(a).map(|norm| norm.log2()).sum();
    let by_columns: f64 = (0..n).map(|j| column(j).log2()).sum();
    Integer::ONE << (by_rows.min(by_columns) * SAFETY / 2.0).ceil() as u64
}

/// The product of 1 + the length of each row, which bounds every minor, and every sum of
/// principal minors.
fn minor_bound(a: &Matrix<Integers>) -> Integer {
    row_norms(a).map(|norm| norm.ceil_sqrt() + 1).product()
}

pub(crate) fn reduce<R: Residues>(a: &Matrix<Integers>, ring: &R) -> Matrix<R> {
    a.with_entries(ring, ring.reduce_all(a.entries()))
}

/// `a` modulo the first prime above twice the bound.
fn modulo_big_prime(
    a: &Matrix<Integers>,
    bound: Integer,
    control: &Control,
) -> Result<Matrix<BigPrimeField>> {
    control.step(|| Step::Bound { kind: Bound::Determinant, value: bound.clone() });
    let prime =
        multimodular::big_primes(&(bound * 2), control).next().expect("the primes do not end")?;
    let image = reduce(a, &BigPrimeField::new(prime)?);
    image.show(control);
    Ok(image)
}

/// The determinant, by elimination modulo one prime above twice Hadamard's bound.
pub fn det_big_prime(a: &Matrix<Integers>, control: &Control) -> Result<Integer> {
    control.run(|| {
        let image = modulo_big_prime(a, hadamard_bound(a)?, control)?;
        let (field, determinant) = (image.ring(), det_gauss(&image, control)?);
        control.step(|| Step::Image {
            prime: field.characteristic(),
            image: Value::new(field, &determinant),
        });
        let lifted = field.symmetric_lift(&determinant);
        control.step(|| Step::Combination {
            modulus: field.characteristic(),
            residues: Value::new(field, &determinant),
            lifted: Value::new(&ZZ, &lifted),
        });
        Ok(lifted)
    })
}

pub(crate) fn rank_big_prime(a: &Matrix<Integers>, control: &Control) -> Result<usize> {
    Ok(gauss_jordan(&modulo_big_prime(a, minor_bound(a), control)?, control)?.pivots.len())
}

pub(crate) fn charpoly_big_prime(a: &Matrix<Integers>, control: &Control) -> Result<Vec<Integer>> {
    let image = modulo_big_prime(a, minor_bound(a), control)?;
    Ok(charpoly_hessenberg(&image, control)?
        .iter()
        .map(|c| image.ring().symmetric_lift(c))
        .collect())
}

/// The determinant, from its images modulo word primes whose product exceeds twice Hadamard's
/// bound. The primes run in parallel.
pub fn det_small_primes(a: &Matrix<Integers>, control: &Control) -> Result<Integer> {
    control.run(|| {
        a.order()?;
        let bound =
            if control.is_observed() { hadamard_bound(a)? } else { rough_hadamard_bound(a) };
        control.step(|| Step::Bound { kind: Bound::Determinant, value: bound.clone() });
        det_given_divisor(a, &bound, &Integer::ONE, control)
    })
}

/// The determinant, of which a bound and a divisor are known. Only the quotient needs primes.
pub(crate) fn det_given_divisor(
    a: &Matrix<Integers>,
    bound: &Integer,
    divisor: &Integer,
    control: &Control,
) -> Result<Integer> {
    let image = |image: Matrix<PrimeField>, control: &Control| {
        let field = *image.ring();
        let Ok(inverse) = field.inverse(&field.from_integer(divisor)) else { return Ok(None) };
        Ok(Some(vec![field.mul(&crate::blocked::determinant(image, control)?, &inverse)]))
    };
    Ok(multimodular::solve(&Bounded::new(a, bound * 2 / divisor, image), control)?.swap_remove(0)
        * divisor)
}

pub(crate) fn charpoly_small_primes(
    a: &Matrix<Integers>,
    control: &Control,
) -> Result<Vec<Integer>> {
    let image = |image: Matrix<PrimeField>, control: &Control| {
        charpoly_hessenberg(&image, control).map(Some)
    };
    multimodular::solve(&Bounded::new(a, minor_bound(a) * 2, image), control)
}

/// Integers of known size that are a function of a matrix.
struct Bounded<'a, F> {
    a: &'a Matrix<Integers>,
    entries: Reducer<'a>,
    bound: Integer,
    image: F,
}

impl<'a, F> Bounded<'a, F> {
    fn new(a: &'a Matrix<Integers>, bound: Integer, image: F) -> Self {
        Bounded { a, entries: Reducer::new(a.entries()), bound, image }
    }
}

impl<F: Fn(Matrix<PrimeField>, &Control) -> Result<Option<Vec<u64>>> + Sync> Problem
    for Bounded<'_, F>
{
    type Shape = ();
    type Answer = Vec<Integer>;

    fn family(&self) -> Family {
        /// Up to this order the matrix product gains less than wider primes do.
        const SMALL_ORDER: usize = 32;
        match self.a.row_count() {
            ..=SCALED_ORDER => Family::Word,
            order if order <= SMALL_ORDER => Family::Fourier,
            _ => Family::Matrix,
        }
    }

    fn cost(&self) -> usize {
        self.a.entries().len() * (self.a.row_count() + 8)
    }

    fn seed(&self) -> Seed {
        self.a.seed()
    }

    fn bound(&self) -> Option<Integer> {
        Some(self.bound.clone())
    }

    fn image(&self, field: &PrimeField, control: &Control) -> Result<Option<Image<()>>> {
        Ok((self.image)(self.a.with_entries(field, self.entries.residues(field)), control)?
            .map(|residues| Image { shape: (), residues }))
    }

    fn conclude(&self, images: &Images<()>, _: &Control) -> Result<Option<Vec<Integer>>> {
        Ok(Some(images.integers()))
    }

    fn show(&self, values: Vec<Integer>) -> Option<Value> {
        Some(match &values[..] {
            [value] => Value::new(&ZZ, value),
            _ => alg_poly::UniPolyRing::unchecked(ZZ, "x").wrap(values).shown(),
        })
    }
}
