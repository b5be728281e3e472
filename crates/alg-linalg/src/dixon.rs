//! Linear systems over Z by p-adic lifting (Dixon 1982): one inverse modulo p, and then two
//! matrix-vector products for each digit of the solution, O(n^3 log n) word operations in all.
//!
//! On it rest the echelon form over Q, whose pivots are guessed modulo p and then verified, and
//! the determinant, of which a solution's denominator is nearly all (Abbott, Bronstein and
//! Mulders 1999).

use alg_rings::crt::reconstruct_within;
use alg_rings::kernels::vector::dot_packed;
use alg_rings::multimodular::Family;
use alg_rings::{Control, Integer, Integers, PrimeField, Result, Ring, ZZ, budget};
use rayon::prelude::*;

use crate::blocked::{Factored, complement};
use crate::elimination::{Sweep, bareiss};
use crate::modular::{det_given_divisor, hadamard_bound, reduce, row_norms};
use crate::{Echelon, Matrix};

/// Products in a matrix-vector product from which threads pay.
const PARALLEL_WORK: usize = 1 << 17;

/// The p-adic digits of the solution of AX = B, so far.
struct Lifting {
    field: PrimeField,
    n: usize,
    /// The inverse of A modulo p.
    inverse: Vec<u32>,
    /// A + offset, which is not negative: for each row, `planes` rows of 32-bit digits.
    digits_of_a: Vec<u32>,
    planes: usize,
    offset: Integer,
    /// The columns of (B - AX) / p^k.
    residual: Vec<Integer>,
    /// The columns of each digit of X.
    digits: Vec<Vec<u32>>,
}

impl Lifting {
    /// `None` if A is singular modulo p.
    fn new(
        a: &Matrix<Integers>,
        b: &Matrix<Integers>,
        field: PrimeField,
        control: &Control,
    ) -> Result<Option<Self>> {
        let n = a.row_count();
        let augmented =
            Factored::new(reduce(a, &field).beside(&Matrix::identity(field, n)), control)?;
        if augmented.pivots.last() != Some(&(n - 1)) {
            return Ok(None);
        }
        let inverse = augmented
            .reduced(control)?
            .matrix
            .rows()
            .flat_map(|row| &row[n..])
            .map(|&entry| entry as u32)
            .collect();
        let bits = Integer::max_bits(a.entries());
        let (planes, offset) = (bits as usize / 32 + 1, Integer::ONE << bits);
        control.limits().check_bytes((n * n) as f64 * (planes - 1) as f64 * 4.0)?;
        let mut digits_of_a = vec![0; n * n * planes];
        for (k, entry) in a.entries().iter().enumerate() {
            let entry = entry + &offset;
            (0..planes).for_each(|plane| {
                digits_of_a[(k / n * planes + plane) * n + k % n] = entry.window(32 * plane) as u32
            });
        }
        Ok(Some(Lifting {
            field,
            n,
            inverse,
            digits_of_a,
            planes,
            offset,
            residual: b.transpose().entries,
            digits: Vec::new(),
        }))
    }

    fn lift_to(&mut self, count: usize, control: &Control) -> Result<()> {
        let (n, prime) = (self.n, Integer::from(self.field.prime()));
        // A fraction within the limit needs a modulus of twice its bits.
        control.limits().check_bits(count as f64 * prime.log2() / 2.0)?;
        let rows_per_task = PARALLEL_WORK.div_ceil(n * self.planes);
        while self.digits.len() < count {
            control.check()?;
            let reduced: Vec<u32> =
                self.residual.iter().map(|r| self.field.from_integer(r) as u32).collect();
            let digit = |k: usize| {
                self.field.modulus().reduce_wide(dot_packed(
                    &self.inverse[k % n * n..][..n],
                    &reduced[k / n * n..][..n],
                )) as u32
            };
            let digit: Vec<u32> = budget::set_aside(|| {
                (0..reduced.len()).into_par_iter().with_min_len(rows_per_task).map(digit).collect()
            });
            let excess: Vec<_> = digit
                .chunks(n)
                .map(|x| &self.offset * Integer::from(x.iter().map(|&x| u64::from(x)).sum::<u64>()))
                .collect();
            let advance = |(k, r): (usize, &mut Integer)| {
                let planes =
                    self.digits_of_a[k % n * self.planes * n..].chunks(n).take(self.planes).rev();
                let product = planes.fold(Integer::ZERO, |high, row| {
                    (high << 32) + Integer::from(dot_packed(row, &digit[k / n * n..][..n]))
                });
                *r = (std::mem::take(r) + &excess[k / n] - product).div_exact(&prime);
            };
            let residual = self.residual.par_iter_mut().enumerate().with_min_len(rows_per_task);
            budget::set_aside(|| residual.for_each(advance));
            self.digits.push(digit);
        }
        Ok(())
    }

    /// The number of digits whose modulus exceeds 2^bits.
    fn digits_for(&self, bits: u64) -> usize {
        (bits as f64 / (self.field.prime() as f64).log2()) as usize + 2
    }

    /// The entries of X, column after column, as integers over a common denominator, if they are
    /// fractions within the bounds. `count` limits them.
    fn reconstruct(
        &self,
        count: usize,
        top: &Integer,
        bottom: &Integer,
    ) -> Option<(Vec<Integer>, Integer)> {
        let prime = Integer::from(self.field.prime());
        let (modulus, mut common) = (prime.pow(self.digits.len() as u64), Integer::ONE);
        let levels = self.digits.len().next_power_of_two().ilog2() as usize;
        let radices: Vec<_> =
            std::iter::successors(Some(prime), |radix| Some(radix * radix)).take(levels).collect();
        let mut fractions = Vec::new();
        for k in 0..count.min(self.residual.len()) {
            let mut parts: Vec<_> =
                self.digits.iter().map(|digit| Integer::from(digit[k])).collect();
            for radix in &radices {
                parts = parts
                    .chunks(2)
                    .map(|pair| pair.get(1).map_or(Integer::ZERO, |high| high * radix) + &pair[0])
                    .collect();
            }
            let value = parts.swap_remove(0);
            let mut numerator = (value * &common).symmetric_rem(&modulus);
            if numerator.cmp_abs(top).is_gt() {
                let fraction = reconstruct_within(&numerator, &modulus, top, &(bottom / &common))?;
                (numerator, common) =
                    (fraction.numerator().clone(), common * fraction.denominator());
            }
            fractions.push((numerator, common.clone()));
        }
        Some((
            fractions
                .into_iter()
                .map(|(numerator, own)| numerator * common.div_exact(&own))
                .collect(),
            common,
        ))
    }
}

/// A bound on the numerators of Cramer's rule, and so on the determinant.
fn cramer_bound(a: &Matrix<Integers>, b: &Matrix<Integers>) -> Integer {
    let largest = |row: &[Integer]| row.iter().map(|entry| entry * entry).max().unwrap_or_default();
    row_norms(a)
        .zip(b.rows())
        .map(|(norm, row)| norm + largest(row))
        .product::<Integer>()
        .ceil_sqrt()
}

/// X and d with AX = dB, if A is regular modulo the prime.
fn solve(
    a: &Matrix<Integers>,
    b: &Matrix<Integers>,
    field: PrimeField,
    control: &Control,
) -> Result<Option<(Matrix<Integers>, Integer)>> {
    let Some(mut lifting) = Lifting::new(a, b, field, control)? else { return Ok(None) };
    let enough = lifting.digits_for(2 * cramer_bound(a, b).bits() + 2);
    let mut count = 2;
    loop {
        count = enough.min(count + count / 2);
        lifting.lift_to(count, control)?;
        let bound = (Integer::from(field.prime()).pow(count as u64) >> 1).isqrt();
        if let Some((entries, common)) = lifting.reconstruct(usize::MAX, &bound, &bound) {
            let x = Matrix::new(ZZ, b.column_count(), b.row_count(), entries)?.transpose();
            if count == enough || a * &x == b.map(&ZZ, |entry| entry * &common) {
                return Ok(Some((x, common)));
            }
        }
    }
}

/// A multiple of the reduced row echelon form over Q.
pub(crate) fn scaled_echelon(a: &Matrix<Integers>, control: &Control) -> Result<Echelon<Integers>> {
    /// Primes that are tried before elimination over Z takes over.
    const ATTEMPTS: usize = 8;
    let drawn = std::iter::once_with(|| a.seed().primes(Family::Matrix.bits())).flatten();
    let primes = Family::Matrix.primes(0, 1).into_iter().chain(drawn);
    for field in primes.take(ATTEMPTS).map(PrimeField::of_prime) {
        let Factored { pivots, origins, .. } = Factored::new(reduce(a, &field), control)?;
        let (free, (rows, others)) =
            (complement(&pivots, a.column_count()), origins.split_at(pivots.len()));
        let solution = match free.is_empty() || pivots.is_empty() {
            true => Some((a.select(rows, &free), Integer::ONE)),
            false => solve(&a.select(rows, &pivots), &a.select(rows, &free), field, control)?,
        };
        let Some((x, common)) = solution else { continue };
        // An unlucky prime shows in an entry left of a pivot, or in a row that is not spanned.
        let is_echelon = x.rows().zip(&pivots).all(|(row, pivot)| {
            row.iter().zip(&free).all(|(entry, j)| j > pivot || entry.is_zero())
        });
        if is_echelon
            && &a.select(others, &pivots) * &x
                == a.select(others, &free).map(&ZZ, |entry| entry * &common)
        {
            let mut matrix = a.map(&ZZ, |_| Integer::ZERO);
            for (i, values) in x.rows().enumerate() {
                matrix.row_mut(i)[pivots[i]] = common.clone();
                free.iter()
                    .zip(values)
                    .for_each(|(&j, value)| matrix.row_mut(i)[j] = value.clone());
            }
            return Ok(Echelon { matrix, pivots });
        }
    }
    Ok(bareiss(a, Sweep::All, control)?.0)
}

/// The rank over Q.
pub(crate) fn rank(a: &Matrix<Integers>, control: &Control) -> Result<usize> {
    let full = a.row_count().min(a.column_count());
    let field = PrimeField::of_prime(Family::Matrix.primes(0, 1)[0]);
    if Factored::new(reduce(a, &field), control)?.pivots.len() == full {
        return Ok(full);
    }
    let tall = if a.column_count() == full { a.clone() } else { a.transpose() };
    Ok(scaled_echelon(&tall, control)?.pivots.len())
}

/// The determinant, from the denominator of a random system and a few primes.
pub(crate) fn determinant(a: &Matrix<Integers>, control: &Control) -> Result<Integer> {
    /// So many entries of the solution have nearly its whole denominator.
    const WITNESSES: usize = 8;
    let bound = hadamard_bound(a)?;
    control.limits().check_bits(bound.bits() as f64)?;
    let n = a.row_count();
    let mut random = a.seed().random();
    let b = Matrix::from_fn(ZZ, n, 1, |_, _| random.integer(8));
    let field = PrimeField::of_prime(Family::Matrix.primes(0, 1)[0]);
    let divisor = match Lifting::new(a, &b, field, control)? {
        Some(mut lifting) => {
            let top = cramer_bound(a, &b);
            lifting.lift_to(lifting.digits_for(top.bits() + bound.bits() + 1), control)?;
            lifting.reconstruct(WITNESSES, &top, &bound).map_or(Integer::ONE, |(_, common)| common)
        }
        None if rank(a, control)? < n => return Ok(Integer::ZERO),
        None => Integer::ONE,
    };
    det_given_divisor(a, &bound, &divisor, control)
}
