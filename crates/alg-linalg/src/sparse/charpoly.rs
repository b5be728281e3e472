//! The characteristic polynomial of a sparse matrix with w entries, mostly in O(nw) modulo p.
//!
//! The minimal polynomial of a diagonal block is nearly all of its characteristic one. What it
//! lacks is mostly a power of x - k for a small integer k, which the rank of A - k shows. A last
//! factor of degree d follows from the traces of the first d powers, in O(dnw). Each part is
//! proved to divide, so the answer is proven when the degrees add up.

use std::array;

use alg_poly::dense::{self, BerlekampMassey, Dense};
use alg_rings::jobs::Kind;
use alg_rings::kernels::modulus::Modulus;
use alg_rings::multimodular::{self, Family, Image, Images, Problem};
use alg_rings::seed::Seed;
use alg_rings::wire_form;
use alg_rings::{
    Control, Field, Integer, Integers, PrimeField, QQ, Rational, Rationals, Result, Ring, ZZ,
    parallel,
};

use super::components::diagonal_blocks;
use super::elimination::{Elimination, Purpose};
use super::lanes::{LANES, Lanes, Packed, products};
use super::matrix::{Row, SparseMatrix, collected, dot};
use super::over_q::reduced;
use crate::{MatrixMethod, MatrixRing};

/// A block of which at least one entry in so many is not zero counts as dense (an estimate).
const DENSE_SHARE: usize = 16;
/// The greatest size of an integer that is tried as a repeated eigenvalue.
const SMALL_EIGENVALUE: i64 = 12;

type OfBlock<K> = fn(&SparseMatrix<K>, &Control) -> Result<Dense<K>>;

pub(super) fn by_components<K: MatrixRing>(
    a: &SparseMatrix<K>,
    of_sparse_block: OfBlock<K>,
    control: &Control,
) -> Result<Dense<K>> {
    let mut factors = Vec::new();
    for block in diagonal_blocks(a) {
        let is_dense = block.entry_count().max(1) * DENSE_SHARE >= block.columns.pow(2);
        factors.push(if is_dense {
            of_dense(&block, control)?
        } else {
            of_sparse_block(&block, control)?
        });
    }
    Ok(dense::product_all(a.ring(), &factors))
}

fn of_dense<K: MatrixRing>(a: &SparseMatrix<K>, control: &Control) -> Result<Dense<K>> {
    K::charpoly(&a.to_dense(control)?, MatrixMethod::Auto, control)
}

pub(super) fn modular(a: &SparseMatrix<PrimeField>, control: &Control) -> Result<Vec<u64>> {
    let field = a.ring();
    let n = a.row_count();
    let mut known = minimal_polynomial(a, control)?;
    let candidates = (0..=SMALL_EIGENVALUE).flat_map(|k| [-k, k]).skip(1);
    for k in candidates.take(field.prime() as usize) {
        let minus_k = field.from_integer(&(-k).into());
        if known.len() <= n && dense::evaluate(field, &known, &field.neg(&minus_k)) == 0 {
            // The minimal polynomial has seen at most one of the Jordan blocks.
            let shift =
                |(i, row): (usize, &Row)| collected(field, [row, &[(i, minus_k)][..]].concat());
            let shifted =
                SparseMatrix { rows: a.rows.iter().enumerate().map(shift).collect(), ..*a };
            let others = n - Elimination::new(&shifted, Purpose::Modular, control)?.rank() - 1;
            known = dense::product(
                field,
                &known,
                &dense::product_all(field, &vec![[minus_k, 1]; others]),
            );
        }
    }
    let missing = n + 1 - known.len();
    if missing == 0 {
        return Ok(known);
    }
    let is_cheap = missing * a.entry_count() <= n * n;
    let Some(modulus) = newton_modulus(field.prime(), missing).filter(|_| is_cheap) else {
        return of_dense(a, control);
    };
    // A quotient of degree d depends only on the top d + 1 coefficients.
    let top = leading_coefficients(field, modulus, &traces(a, modulus, missing, control)?);
    let shifted: Vec<_> =
        std::iter::repeat_n(0, n - missing).chain(top.into_iter().rev()).collect();
    Ok(dense::product(field, &known, &dense::quotient(field, &shifted, &known)?))
}

/// A divisor of the minimal polynomial, and in a large field nearly always all of it: that of the
/// sequence u A^i v, for random u and v (Wiedemann 1986).
fn minimal_polynomial(a: &SparseMatrix<PrimeField>, control: &Control) -> Result<Vec<u64>> {
    let field = a.ring();
    let mut random = a.seed().random();
    let mut random_vector = || Vec::from_iter((0..a.columns).map(|_| field.sample(&mut random)));
    let u = random_vector();
    let mut v = random_vector();
    let rows = Packed::from_iter(&a.rows);
    let mut recurrence = BerlekampMassey::new(field);
    for _ in 0..2 * a.columns {
        control.check()?;
        recurrence.push(field, field.dot(&u, &v))?;
        v = rows.iter().map(|row| dot(field, row, &v)).collect();
    }
    Ok(recurrence.polynomial().to_vec())
}

/// The power of p that leaves one digit after Newton's identities have divided by count!.
fn newton_modulus(p: u64, count: usize) -> Option<Modulus> {
    let quotients = std::iter::successors(Some(count as u64 / p), |&q| (q > 0).then_some(q / p));
    p.checked_pow(1 + u32::try_from(quotients.sum::<u64>()).ok()?).map(Modulus::new)
}

/// The traces of A, A^2 and so on, with its residues taken for integers.
fn traces(
    a: &SparseMatrix<PrimeField>,
    m: Modulus,
    count: usize,
    control: &Control,
) -> Result<Vec<u64>> {
    let n = a.row_count();
    let rows = Packed::from_iter(&a.rows);
    let shares = parallel::try_map(true, (0..n).step_by(LANES), |first| {
        let unit = |i: usize| array::from_fn(|lane| u64::from(i == first + lane));
        let mut columns: Vec<Lanes> = (0..n).map(unit).collect();
        let mut share = Vec::with_capacity(count);
        for _ in 0..count {
            control.check()?;
            columns = products(m, &Packed::default(), &rows, &columns);
            let diagonal = columns[first..].iter().zip(0..LANES);
            share.push(diagonal.fold(0, |sum, (lanes, lane)| m.add(sum, lanes[lane])));
        }
        Ok(share)
    })?;
    Ok((0..count).map(|k| shares.iter().fold(0, |sum, share| m.add(sum, share[k]))).collect())
}

/// The top coefficients of the characteristic polynomial, the leading one first.
fn leading_coefficients(field: &PrimeField, m: Modulus, traces: &[u64]) -> Vec<u64> {
    let p = field.prime();
    let mut coefficients = vec![1];
    for k in 1..=traces.len() as u64 {
        let terms = coefficients.iter().rev().zip(traces);
        let mut sum = terms.fold(0, |sum, (&c, &trace)| m.sub(sum, m.mul(c, trace)));
        let mut divisor = k;
        while divisor.is_multiple_of(p) {
            divisor /= p;
            sum /= p;
        }
        coefficients.push(m.mul(sum, m.inverse(m.reduce(divisor)).expect("p does not divide it")));
    }
    coefficients.into_iter().map(|c| c % p).collect()
}

pub(super) fn rational(a: &SparseMatrix<Rationals>, control: &Control) -> Result<Vec<Rational>> {
    let (_, denominator) =
        QQ.clear_denominators(&Vec::from_iter(a.entries().map(|(_, _, x)| x.clone())));
    let cleared =
        a.map(&ZZ, |entry| entry.numerator() * denominator.div_exact(entry.denominator()));
    let scaled = multimodular::solve(&OverIntegers(cleared), control)?;
    // Multiplying the matrix by d multiplies the coefficient of x^i by d^(n - i).
    let powers = dense::powers(&ZZ, &denominator, scaled.len());
    scaled.iter().zip(powers.iter().rev()).map(|(c, power)| QQ.fraction(c, power)).collect()
}

struct OverIntegers(SparseMatrix<Integers>);

wire_form!(
    [] OverIntegers,
    |OverIntegers(a)| (a.columns, &a.rows),
    |(columns, rows)| Ok(OverIntegers(SparseMatrix { ring: ZZ, columns, rows })),
);

impl Problem for OverIntegers {
    const NAME: &'static str = "sparse-charpoly";
    type Shape = ();
    type Answer = Vec<Integer>;

    fn family(&self) -> Family {
        Family::Word
    }

    fn cost(&self) -> usize {
        self.0.entry_count() * self.0.columns
    }

    fn seed(&self) -> Seed {
        self.0.seed()
    }

    /// Twice the product of 1 + the length of each row, which bounds every sum of principal minors.
    fn bound(&self) -> Option<Integer> {
        /// The lengths have so many bits after the point.
        const PRECISION: u64 = 8;
        let factor = |row: &Row<Integer>| {
            let norm = ZZ.sum_of_products(row.iter().map(|(_, entry)| (entry, entry)));
            (norm << (2 * PRECISION)).ceil_sqrt() + (1 << PRECISION)
        };
        let product = ZZ.product(self.0.rows.iter().map(factor).collect());
        Some(((product >> (PRECISION * self.0.columns as u64)) + 1) * 2)
    }

    fn image(&self, field: &PrimeField, control: &Control) -> Result<Option<Image<()>>> {
        Ok(Some(Image { shape: (), residues: modular(&reduced(&self.0, field), control)? }))
    }

    fn conclude(&self, images: &Images<()>, _: &Control) -> Result<Option<Vec<Integer>>> {
        Ok(Some(images.integers()))
    }
}

/// Its problems, for workers.
pub(crate) fn kinds() -> Vec<Kind<'static>> {
    vec![multimodular::kind::<OverIntegers>()]
}
