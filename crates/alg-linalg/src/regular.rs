//! AX = B over Q for a regular A. A few columns are lifted p-adically. For many, one random
//! combination is lifted to learn the denominator, and the numerators then come from half as many
//! primes as there were digits, by matrix products and with no fractions to reconstruct.

use alg_rings::crt::Reducer;
use alg_rings::jobs::Kind;
use alg_rings::multimodular::{self, Family, Image, Images, Problem};
use alg_rings::seed::Seed;
use alg_rings::{Control, Integer, Integers, PrimeField, Result, ZZ};
use borsh::{BorshDeserialize, BorshSerialize};

use crate::Matrix;
use crate::blocked::Factored;
use crate::digits::Reconstruction;
use crate::hadamard::cramer_bound;
use crate::lifting::Lifting;

/// The size of the entries of a random right side.
pub(crate) const RIGHT_SIDE_BITS: u64 = 8;
/// Primes beat lifting from so many columns, and one more for every so many rows (estimates).
const FEW_COLUMNS: usize = 6;
const ROWS_PER_COLUMN: usize = 24;
/// The modulus exceeds what the numerators are expected to need by so many bits.
const SPARE_BITS: u64 = 32;

/// A matrix over Q.
#[derive(BorshSerialize, BorshDeserialize)]
pub(crate) struct Solution {
    pub(crate) numerators: Matrix<Integers>,
    pub(crate) denominator: Integer,
}

impl Solution {
    /// Whether it is an X with AX = B.
    pub(crate) fn solves(&self, a: &Matrix<Integers>, b: &Matrix<Integers>) -> bool {
        a * &self.numerators == b.times(&self.denominator)
    }
}

/// The X with AX = B, if A is regular modulo the prime. The work is less if X is small.
pub(crate) fn solve(
    a: &Matrix<Integers>,
    b: &Matrix<Integers>,
    field: PrimeField,
    control: &Control,
) -> Result<Option<Solution>> {
    if b.column_count() < FEW_COLUMNS + a.row_count() / ROWS_PER_COLUMN {
        return by_lifting(a, b, field, control);
    }
    let mut random = a.seed().random();
    let weights = Matrix::from_fn(ZZ, b.column_count(), 1, |_, _| random.integer(RIGHT_SIDE_BITS));
    let Some(sample) = by_lifting(a, &(b * &weights), field, control)? else { return Ok(None) };
    let both = a.beside(b);
    let problem = Quotient {
        order: a.row_count(),
        right_sides: b.column_count(),
        entries: Reducer::new(both.entries()),
        bits: [a, b].map(|side| Integer::max_bits(side.entries())),
        sample,
    };
    multimodular::solve(&problem, &control.unobserved()).map(Some)
}

fn by_lifting(
    a: &Matrix<Integers>,
    b: &Matrix<Integers>,
    field: PrimeField,
    control: &Control,
) -> Result<Option<Solution>> {
    let Some(mut lifting) = Lifting::new(a, b, field, control)? else { return Ok(None) };
    let enough = lifting.digits.count_for(2 * cramer_bound(a, b).bits() + 2);
    let mut count = 2;
    loop {
        count = enough.min(count + count / 2);
        lifting.lift_to(count, control)?;
        let candidate = lifting.digits.fractions();
        let Some(Reconstruction { numerators, denominator }) = candidate else { continue };
        let numerators = Matrix::new(ZZ, b.column_count(), b.row_count(), numerators)?.transpose();
        let x = Solution { numerators, denominator };
        if count == enough || x.solves(a, b) {
            return Ok(Some(x));
        }
    }
}

#[derive(BorshSerialize, BorshDeserialize)]
struct Quotient<'a> {
    order: usize,
    right_sides: usize,
    /// Those of A and B side by side.
    entries: Reducer<'a>,
    /// The bits of the longest entries of A and of B.
    bits: [u64; 2],
    /// The solution for a combination of the columns.
    sample: Solution,
}

impl Quotient<'_> {
    /// The bits of the entries of AN - dB, at most.
    fn residual_bits(&self, numerators: &[Integer], denominator: &Integer) -> u64 {
        let sum_bits = u64::from(self.order.ilog2()) + 1;
        let left = self.bits[0] + Integer::max_bits(numerators) + sum_bits;
        left.max(self.bits[1] + denominator.bits()) + 1
    }
}

impl Problem for Quotient<'_> {
    const NAME: &'static str = "linear-system";
    type Shape = ();
    type Answer = Solution;

    fn family(&self) -> Family {
        Family::Matrix
    }

    fn cost(&self) -> usize {
        self.entries.integers().len() * self.order
    }

    fn seed(&self) -> Seed {
        Seed::of(&ZZ, self.entries.integers()).derived(self.order as u64)
    }

    fn bound(&self) -> Option<Integer> {
        let Solution { numerators, denominator } = &self.sample;
        Some(Integer::ONE << (self.residual_bits(numerators.entries(), denominator) + SPARE_BITS))
    }

    fn image(&self, field: &PrimeField, control: &Control) -> Result<Option<Image<()>>> {
        let width = self.order + self.right_sides;
        let both = Matrix::new(*field, self.order, width, self.entries.residues(field))?;
        let quotient = Factored::new(both, control)?.quotient(control)?;
        Ok(quotient.map(|x| Image { shape: (), residues: x.entries }))
    }

    /// AN - dB vanishes modulo the primes, and so is zero if it is less than their product.
    fn conclude(&self, images: &Images<()>, _: &Control) -> Result<Option<Solution>> {
        let found = images.fractions((0..images.width()).collect(), &self.sample.denominator);
        let Some((numerators, denominator)) = found else { return Ok(None) };
        if self.residual_bits(&numerators, &denominator) >= images.modulus().bits() {
            return Ok(None);
        }
        let numerators = Matrix::new(ZZ, self.order, self.right_sides, numerators)?;
        Ok(Some(Solution { numerators, denominator }))
    }
}

/// Its problems, for workers.
pub(crate) fn kinds() -> Vec<Kind<'static>> {
    vec![multimodular::kind::<Quotient>()]
}

#[cfg(test)]
mod tests {
    use alg_rings::Random;

    use super::*;
    use crate::testing::random_matrix;

    #[test]
    fn few_and_many_columns_are_solved() {
        let field = PrimeField::new(1_000_003).unwrap();
        let mut random = Random::new(8);
        for (n, bits) in [(9, 2), (12, 100), (30, 10)] {
            for columns in [FEW_COLUMNS - 1, FEW_COLUMNS + 1, 40] {
                let a = random_matrix(&ZZ, n, n, bits, &mut random);
                let b = random_matrix(&ZZ, n, columns, 70, &mut random);
                // The first prime of the family divides the determinant.
                let a = a.times(&Family::Matrix.primes(0, 1)[0].into());
                for b in [&a * &b, b.times(&Integer::ZERO), b] {
                    let x = solve(&a, &b, field, &Control::default()).unwrap().unwrap();
                    assert!(x.solves(&a, &b) && !x.denominator.is_zero());
                }
            }
        }
    }
}
