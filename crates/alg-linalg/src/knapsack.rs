//! The lattice of van Hoeij's knapsack: which sums of r given fractions are nearly integers?
//!
//! Each fraction is fed a few bits at a time (van Hoeij and Novocin 2010), so that the basis stays
//! small enough to be held exactly in doubles. LLL then runs on a triangular factor in floating
//! point, where a swap is one rotation. Rounding errors can only slow it down: a row is removed
//! only on a proved bound for its Gram-Schmidt length.

use alg_rings::kernels::simd::Simd;
use alg_rings::{Control, Error, Integer, Result, ZZ, vectorize};

use crate::{Matrix, lll};

/// Bits of a fraction that are fed between two reductions.
const FEED_BITS: u64 = 16;
/// Lovász's constant.
const DELTA: f64 = 0.75;
/// Multiples of a row are subtracted until the coefficient is at most this.
const ETA: f64 = 0.6;
/// Entries must stay below this, for their multiples to be exact.
const LARGEST: f64 = (1u64 << 52) as f64;

/// A lattice that contains every 0-1 vector that satisfies the constraints so far.
pub struct Knapsack {
    count: usize,
    /// The unit of the first `count` coordinates, against which rounding a fraction is small.
    weight: f64,
    rows: Vec<Vec<f64>>,
    /// The squared length that no wanted vector exceeds.
    bound: f64,
}

impl Knapsack {
    /// All vectors of this length.
    pub fn new(count: usize) -> Self {
        let weight = (2 * count).next_power_of_two() as f64;
        let rows = (0..count)
            .map(|i| (0..count).map(|j| if i == j { weight } else { 0.0 }).collect())
            .collect();
        Knapsack { count, weight, rows, bound: weight * weight * count as f64 }
    }

    /// Keeps the vectors whose sum of `values`, over `modulus`, is within 2^-bits of an integer.
    /// It stops early once `finished` holds, and tells whether that happened.
    pub fn constrain(
        &mut self,
        values: &[Integer],
        modulus: &Integer,
        bits: u64,
        mut finished: impl FnMut(&Self) -> Result<bool>,
        control: &Control,
    ) -> Result<bool> {
        // At full scale, a true sum and the rounding of its terms are each at most count/2 + 1.
        let total = bits + u64::from((self.count / 2 + 1).ilog2());
        let rounded = |value: &Integer, scale: u64| {
            ((value.rem_euclid(modulus) << (scale + 1)) / modulus + 1) >> 1
        };
        let (mut previous, mut scale) = (vec![Integer::ZERO; self.count], 0);
        self.rows.iter_mut().for_each(|row| row.push(0.0));
        let mut wrap = vec![0.0; self.rows[0].len()];
        *wrap.last_mut().expect("a column was added") = 1.0;
        self.rows.insert(0, wrap);
        self.bound += (self.count as f64 + 2.0).powi(2);
        while scale < total {
            let step = FEED_BITS.min(total - scale);
            scale += step;
            let current: Vec<_> = values.iter().map(|value| rounded(value, scale)).collect();
            let digits: Vec<f64> = current
                .iter()
                .zip(&previous)
                .map(|(new, old)| (new - (old << step)).to_f64() / self.weight)
                .collect();
            for row in &mut self.rows {
                let (refinement, last) = (dot(row, &digits), row.len() - 1);
                let size: f64 = row.iter().zip(&digits).map(|(u, digit)| (u * digit).abs()).sum();
                row[last] *= (step as f64).exp2();
                if size + row[last].abs() >= LARGEST {
                    return Err(Error::unsupported(
                        "there are too many modular factors for the lattice reduction",
                    ));
                }
                row[last] += refinement;
            }
            previous = current;
            self.reduce(control)?;
            if self.remove_long_rows() && finished(self)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The dimension of the lattice.
    pub fn dimension(&self) -> usize {
        self.rows.len()
    }

    /// The classes of positions at which all vectors of the lattice agree, if they are no more
    /// than its dimension. Every wanted vector is a union of classes.
    pub fn partition(&self) -> Option<Vec<Vec<usize>>> {
        let mut classes: Vec<Vec<usize>> = Vec::new();
        for j in 0..self.count {
            match classes
                .iter()
                .position(|class| self.rows.iter().all(|row| row[j] == row[class[0]]))
            {
                Some(known) => classes[known].push(j),
                None if classes.len() == self.rows.len() => return None,
                None => classes.push(vec![j]),
            }
        }
        Some(classes)
    }

    fn reduce(&mut self, control: &Control) -> Result<()> {
        let start = self.rows.clone();
        if vectorize!(|simd| reduce_in_doubles(simd, &mut self.rows, control))? {
            return Ok(());
        }
        let exact = Matrix::from_fn(ZZ, start.len(), start[0].len(), |i, j| {
            Integer::from_f64(start[i][j]).unwrap_or_default()
        });
        self.rows = lll(&exact, control)?
            .rows()
            .map(|row| row.iter().map(Integer::to_f64).collect())
            .collect();
        Ok(())
    }

    /// Removes last rows that no short vector can involve, and tells whether there were any.
    fn remove_long_rows(&mut self) -> bool {
        let lengths = vectorize!(|simd| proved_lengths(simd, &self.rows));
        let kept = (0..self.rows.len())
            .rfind(|&i| lengths.get(i).is_none_or(|&length| length <= self.bound))
            .map_or(1, |i| i + 1);
        self.rows.truncate(kept);
        kept < lengths.len()
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[inline(always)]
fn vector_dot<S: Simd>(s: S, a: &[f64], b: &[f64]) -> f64 {
    let len = a.len().min(b.len());
    let ((a, a_rest), (b, b_rest)) = (a[..len].as_chunks::<8>(), b[..len].as_chunks::<8>());
    let mut sums = [s.splat(0.0); 2];
    for (a, b) in a.iter().zip(b) {
        for ((sum, a), b) in sums.iter_mut().zip(a.as_chunks().0).zip(b.as_chunks().0) {
            *sum = s.add(*sum, s.mul(s.floats(*a), s.floats(*b)));
        }
    }
    s.float_lanes(s.add(sums[0], sums[1])).iter().sum::<f64>() + dot(a_rest, b_rest)
}

#[inline(always)]
fn subtract_multiple(y: &mut [f64], x: &[f64], c: f64) {
    y.iter_mut().zip(x).for_each(|(y, x)| *y -= c * x);
}

/// Lower bounds on the squared Gram-Schmidt lengths of the first rows.
///
/// A computed Cholesky factor is exact for a matrix whose entry (i, j) is off by at most
/// (n + m + 4) 2^-52 |b_i| |b_j|. Taking n times that off the diagonal beforehand makes that
/// matrix smaller than the Gram matrix, and so are its pivots.
#[inline(always)]
fn proved_lengths<S: Simd>(simd: S, rows: &[Vec<f64>]) -> Vec<f64> {
    let n = rows.len();
    let shrink = 1.0 - (n * (n + rows[0].len() + 4)) as f64 * f64::EPSILON;
    let (mut factor, mut lengths) = (Vec::<Vec<f64>>::new(), Vec::new());
    for row in rows {
        let mut own = Vec::with_capacity(factor.len() + 1);
        for (j, other) in factor.iter().enumerate() {
            own.push((vector_dot(simd, row, &rows[j]) - vector_dot(simd, &own, other)) / other[j]);
        }
        let length = shrink * vector_dot(simd, row, row) - vector_dot(simd, &own, &own);
        if length.is_nan() || length <= 0.0 {
            break;
        }
        own.push(length.sqrt());
        factor.push(own);
        lengths.push(length * shrink);
    }
    lengths
}

/// The coordinates of the rows in their Gram-Schmidt frame, by Householder's reflections.
#[inline(always)]
fn triangular<S: Simd>(simd: S, rows: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let mut factor = rows.to_vec();
    for k in 0..rows.len() {
        let (above, below) = factor.split_at_mut(k + 1);
        let mirror = &mut above[k][k..];
        let length = vector_dot(simd, mirror, mirror).sqrt().copysign(mirror[0]);
        mirror[0] += length;
        for row in below {
            let c = vector_dot(simd, &row[k..], mirror) / (length * mirror[0]);
            subtract_multiple(&mut row[k..], mirror, c);
        }
        mirror.fill(0.0);
        mirror[0] = -length;
    }
    factor
}

/// LLL, repeated on a fresh triangular factor until that needs no swap. `false` if the doubles
/// did not suffice, which spoils the rows.
#[inline(always)]
fn reduce_in_doubles<S: Simd>(simd: S, rows: &mut [Vec<f64>], control: &Control) -> Result<bool> {
    const MOST_PASSES: usize = 50;
    let n = rows.len();
    for _ in 0..MOST_PASSES {
        let (mut factor, mut k, mut swaps) = (triangular(simd, rows), 1, 0);
        // Upper bounds on the entries of each row, made exact again when they grow too large.
        let largest = |row: &[f64]| row.iter().fold(0.0, |most: f64, entry| most.max(entry.abs()));
        let mut sizes: Vec<f64> = rows.iter().map(|row| largest(row)).collect();
        while k < n && swaps < 64 * n * n {
            let ((frame, own), (basis, row)) = (factor.split_at_mut(k), rows.split_at_mut(k));
            let (own, row) = (&mut own[0][..=k], &mut row[0]);
            for j in (0..k).rev() {
                if own[j].abs() > ETA * frame[j][j].abs() {
                    let nearest = (own[j] / frame[j][j]).round_ties_even();
                    if sizes[k] + nearest.abs() * sizes[j] >= LARGEST {
                        (sizes[k], sizes[j]) = (largest(row), largest(&basis[j]));
                    }
                    sizes[k] += nearest.abs() * sizes[j];
                    if sizes[k].is_nan() || sizes[k] >= LARGEST {
                        return Ok(false);
                    }
                    subtract_multiple(&mut own[..=j], &frame[j], nearest);
                    subtract_multiple(row, &basis[j], nearest);
                }
            }
            let (a, b) = (own[k - 1], own[k]);
            if a * a + b * b >= DELTA * frame[k - 1][k - 1].powi(2) {
                k += 1;
                continue;
            }
            rows.swap(k - 1, k);
            factor.swap(k - 1, k);
            sizes.swap(k - 1, k);
            let length = (a * a + b * b).sqrt();
            let (cos, sin) = (a / length, b / length);
            for row in &mut factor[k - 1..] {
                (row[k - 1], row[k]) =
                    (cos * row[k - 1] + sin * row[k], cos * row[k] - sin * row[k - 1]);
            }
            (k, swaps) = ((k - 1).max(1), swaps + 1);
            if swaps % 4096 == 0 {
                control.check()?;
            }
        }
        if swaps == 0 {
            return Ok(true);
        }
    }
    Ok(false)
}
