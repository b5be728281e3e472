//! The lattice of van Hoeij's knapsack: which sums of r given fractions are nearly integers?
//!
//! Each fraction is fed a few bits at a time (van Hoeij and Novocin 2010), so that the basis stays
//! small enough to be held exactly in doubles. Rounding errors in its reduction can only slow it
//! down: a row is removed only on a proved bound for its Gram-Schmidt length.

use std::ops::RangeInclusive;

use alg_rings::{Control, Error, Integer, Result, ZZ, vectorize};

use crate::float_lll::{LARGEST, dot, largest, proved_lengths, reduce_in_doubles};
use crate::{Matrix, lll};

/// Bits of a fraction that are fed between two reductions: as many as bring the entries to
/// [`FED_BITS`], within this range. Tuned on the Swinnerton-Dyer polynomials up to degree 1024.
const FEED_BITS: RangeInclusive<u64> = 4..=24;
const FED_BITS: f64 = 44.0;
/// Lovász's constant.
const DELTA: f64 = 0.75;
/// A dearer one, which flattens the Gram-Schmidt lengths once entries have [`STEEP_BITS`].
const STRONG_DELTA: f64 = 0.99;
const STEEP_BITS: f64 = 16.0;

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
        let fractions: Vec<_> = values
            .iter()
            .map(|value| (value.rem_euclid(modulus) << (total + 1)) / modulus)
            .collect();
        let rounded = |fraction: &Integer, scale: u64| ((fraction >> (total - scale)) + 1) >> 1;
        let (mut previous, mut scale) = (vec![Integer::ZERO; self.count], 0);
        self.rows.iter_mut().for_each(|row| row.push(0.0));
        let mut wrap = vec![0.0; self.rows[0].len()];
        *wrap.last_mut().expect("a column was added") = 1.0;
        self.rows.insert(0, wrap);
        self.bound += (self.count as f64 + 2.0).powi(2);
        while scale < total {
            let bits = self.largest().log2();
            let step = ((FED_BITS - bits) as u64)
                .clamp(*FEED_BITS.start(), *FEED_BITS.end())
                .min(total - scale);
            let delta = if bits > STEEP_BITS { STRONG_DELTA } else { DELTA };
            scale += step;
            let current: Vec<_> =
                fractions.iter().map(|fraction| rounded(fraction, scale)).collect();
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
                    return Err(too_many());
                }
                row[last] += refinement;
            }
            previous = current;
            if self.reduce(delta, control)? && self.remove_long_rows() && finished(self)? {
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

    /// Reduces the basis, and tells whether its last row then seems too long to keep.
    fn reduce(&mut self, delta: f64, control: &Control) -> Result<bool> {
        let start = self.rows.clone();
        if let Some(last) =
            vectorize!(|simd| reduce_in_doubles(simd, &mut self.rows, delta, control))?
        {
            return Ok(last * last > self.bound);
        }
        let exact = Matrix::from_fn(ZZ, start.len(), start[0].len(), |i, j| {
            Integer::from_f64(start[i][j]).unwrap_or_default()
        });
        self.rows = lll(&exact, control)?
            .rows()
            .map(|row| row.iter().map(Integer::to_f64).collect())
            .collect();
        if self.largest() < LARGEST { Ok(true) } else { Err(too_many()) }
    }

    fn largest(&self) -> f64 {
        self.rows.iter().map(|row| largest(row)).fold(1.0, f64::max)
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

fn too_many() -> Error {
    Error::unsupported("there are too many modular factors for the lattice reduction")
}
