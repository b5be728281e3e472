//! Determinants, ranks and characteristic polynomials over Z from their images modulo primes.
//! Reduction commutes with the determinant, so no prime is unlucky, and Hadamard's bound tells
//! how large the modulus must be.

use alg_poly::UniPolyRing;
use alg_rings::crt::Reducer;
use alg_rings::jobs::Kind;
use alg_rings::multimodular::{self, Family, Image, Images, Problem};
use alg_rings::seed::Seed;
use alg_rings::steps::{Bound, Step, Value};
use alg_rings::{
    BigPrimeField, Control, Integer, Integers, PrimeField, Residues, Result, Ring, ZZ, explain,
};
use borsh::{BorshDeserialize, BorshSerialize};

use crate::blocked::{self, SCALED_ORDER};
use crate::hadamard::{hadamard_bound_shown, minor_bound, rough_hadamard_bound};
use crate::{Matrix, charpoly_hessenberg, det_gauss, gauss_jordan, krylov};

/// Up to this order the matrix product gains less than wider primes do.
const WIDE_PRIME_ORDER: usize = 32;
/// Reducing an entry costs about as much as this many products.
const REDUCTION_COST: usize = 8;

/// `a` modulo the first prime above twice the bound.
fn modulo_big_prime(
    a: &Matrix<Integers>,
    bound: Integer,
    control: &Control,
) -> Result<Matrix<BigPrimeField>> {
    let prime =
        multimodular::big_primes(&(bound * 2), control).next().expect("the primes do not end")?;
    explain!(control, "prime_chosen", "from here on modulo ${prime}$", prime);
    let image = a.reduce(&BigPrimeField::new(prime)?);
    if !control.prefers_textbook() {
        // Otherwise the elimination starts by showing it.
        image.show(control);
    }
    Ok(image)
}

/// [`minor_bound`], as a step of the working.
fn minor_bound_shown(a: &Matrix<Integers>, control: &Control) -> Integer {
    let bound = minor_bound(a);
    let template = "the product of 1 + the length of each row, rounded up, bounds the minors and their sums: ${bound}$";
    explain!(control, "minor_bound", template, bound);
    control.step(|| Step::Bound { kind: Bound::Determinant, value: bound.clone() });
    bound
}

/// The determinant, by elimination modulo one prime above twice Hadamard's bound.
pub fn det_big_prime(a: &Matrix<Integers>, control: &Control) -> Result<Integer> {
    control.run(|| {
        let image = modulo_big_prime(a, hadamard_bound_shown(a, control)?, control)?;
        let field = image.ring();
        let determinant = det_gauss(&image, control)?;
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
    let image = modulo_big_prime(a, minor_bound_shown(a, control), control)?;
    Ok(gauss_jordan(&image, control)?.pivots.len())
}

pub(crate) fn charpoly_big_prime(a: &Matrix<Integers>, control: &Control) -> Result<Vec<Integer>> {
    let image = modulo_big_prime(a, minor_bound_shown(a, control), control)?;
    let residues = charpoly_hessenberg(&image, control)?;
    Ok(residues.iter().map(|c| image.ring().symmetric_lift(c)).collect())
}

/// The determinant, from its images modulo word primes whose product exceeds twice Hadamard's
/// bound. The primes run in parallel.
pub fn det_small_primes(a: &Matrix<Integers>, control: &Control) -> Result<Integer> {
    control.run(|| {
        a.order()?;
        let bound = if control.prefers_textbook() {
            hadamard_bound_shown(a, control)?
        } else {
            let bound = rough_hadamard_bound(a);
            control.step(|| Step::Bound { kind: Bound::Determinant, value: bound.clone() });
            bound
        };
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
    let problem = Bounded::new(a, Wanted::DeterminantOver(divisor.clone()), bound * 2 / divisor);
    let quotient = multimodular::solve(&problem, control)?.swap_remove(0);
    Ok(quotient * divisor)
}

pub(crate) fn charpoly_small_primes(
    a: &Matrix<Integers>,
    control: &Control,
) -> Result<Vec<Integer>> {
    multimodular::solve(
        &Bounded::new(a, Wanted::Charpoly, minor_bound_shown(a, control) * 2),
        control,
    )
}

#[derive(BorshSerialize, BorshDeserialize)]
enum Wanted {
    /// The quotient of the determinant by a known divisor.
    DeterminantOver(Integer),
    Charpoly,
}

/// Integers of known size that are a function of a matrix.
#[derive(BorshSerialize, BorshDeserialize)]
struct Bounded<'a> {
    order: usize,
    entries: Reducer<'a>,
    wanted: Wanted,
    /// What the modulus has to exceed. No image depends on it.
    #[borsh(skip)]
    bound: Integer,
}

impl<'a> Bounded<'a> {
    fn new(a: &'a Matrix<Integers>, wanted: Wanted, bound: Integer) -> Self {
        Bounded { order: a.row_count(), entries: Reducer::new(a.entries()), wanted, bound }
    }

    fn modulo(&self, field: &PrimeField) -> Matrix<PrimeField> {
        let entries = self.entries.residues(field);
        Matrix::new(*field, self.order, self.order, entries).expect("the matrix is square")
    }
}

impl Problem for Bounded<'_> {
    const NAME: &'static str = "integer-matrix";
    type Shape = ();
    type Answer = Vec<Integer>;

    fn family(&self) -> Family {
        if self.order <= SCALED_ORDER {
            Family::Word
        } else if self.order <= WIDE_PRIME_ORDER {
            Family::Fourier
        } else {
            Family::Matrix
        }
    }

    fn cost(&self) -> usize {
        self.order.pow(2) * (self.order + REDUCTION_COST)
    }

    fn seed(&self) -> Seed {
        Seed::of(&ZZ, self.entries.integers())
    }

    fn bound(&self) -> Option<Integer> {
        Some(self.bound.clone())
    }

    fn image(&self, field: &PrimeField, control: &Control) -> Result<Option<Image<()>>> {
        let image = self.modulo(field);
        let residues = match &self.wanted {
            Wanted::DeterminantOver(divisor) => {
                let Ok(inverse) = field.inverse(&field.from_integer(divisor)) else {
                    return Ok(None);
                };
                vec![field.mul(&blocked::determinant(image, control)?, &inverse)]
            }
            Wanted::Charpoly => krylov::charpoly(&image, control)?,
        };
        Ok(Some(Image { shape: (), residues }))
    }

    fn conclude(&self, images: &Images<()>, _: &Control) -> Result<Option<Vec<Integer>>> {
        Ok(Some(images.integers()))
    }

    fn show(&self, values: Vec<Integer>) -> Option<Value> {
        Some(match &values[..] {
            [value] => Value::new(&ZZ, value),
            _ => UniPolyRing::unchecked(ZZ, "x").wrap(values).shown(),
        })
    }

    fn explain(&self, field: &PrimeField, residues: &[u64], control: &Control) {
        if matches!(&self.wanted, Wanted::DeterminantOver(divisor) if divisor.is_one()) {
            explain!(
                control,
                "modular_determinant",
                "  as $det({image}) = {determinant} (mod {prime})$",
                image = self.modulo(field),
                determinant = residues[0],
                prime = field.prime(),
            );
        }
    }
}

/// Its problems, for workers.
pub(crate) fn kinds() -> Vec<Kind<'static>> {
    vec![multimodular::kind::<Bounded>()]
}
