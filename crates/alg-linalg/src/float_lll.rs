//! LLL on integers that doubles hold exactly. It is steered by a triangular factor in floating
//! point, where a swap is one rotation of O(n) entries.

use alg_rings::kernels::simd::Simd;
use alg_rings::{Control, Result};

/// Multiples of a row are subtracted until the coefficient is at most this.
const ETA: f64 = 0.6;
/// Entries must stay below this, for their multiples to be exact.
pub(crate) const LARGEST: f64 = (1u64 << 52) as f64;

pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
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

/// Subtracts multiples of the basis from the row, unless that cannot be held exactly. `sizes` has
/// upper bounds on the entries of the basis and then of the row, made exact when they grow large.
#[inline(always)]
fn subtract_all(
    row: &mut [f64],
    basis: &[Vec<f64>],
    multiples: &[(usize, f64)],
    sizes: &mut [f64],
) -> bool {
    let k = basis.len();
    let reach =
        |sizes: &[f64]| sizes[k] + multiples.iter().map(|&(j, c)| c.abs() * sizes[j]).sum::<f64>();
    if reach(sizes) >= LARGEST {
        sizes[k] = largest(row);
        multiples.iter().for_each(|&(j, _)| sizes[j] = largest(&basis[j]));
    }
    sizes[k] = reach(sizes);
    if sizes[k] < LARGEST {
        for &(j, c) in multiples {
            subtract_multiple(row, &basis[j], c);
        }
        return true;
    }
    sizes[k] < LARGEST * LARGEST && subtract_wide(row, basis, multiples)
}

/// Subtracts multiples of rows whose partial sums are too large for doubles, if the result is not.
#[cold]
fn subtract_wide(row: &mut [f64], basis: &[Vec<f64>], multiples: &[(usize, f64)]) -> bool {
    let mut exact: Vec<_> = row.iter().map(|&entry| entry as i128).collect();
    for &(j, c) in multiples {
        let c = c as i128;
        exact.iter_mut().zip(&basis[j]).for_each(|(y, &x)| *y -= c * i128::from(x as i64));
    }
    row.iter_mut().zip(exact).for_each(|(entry, exact)| *entry = exact as f64);
    largest(row) < LARGEST
}

pub(crate) fn largest(row: &[f64]) -> f64 {
    row.iter().fold(0.0, |most: f64, entry| most.max(entry.abs()))
}

/// Lower bounds on the squared Gram-Schmidt lengths of the rows B, or none if doubles show none.
///
/// For any lower triangular X, length i is that of XB over |X_ii|, and no length of XB is below
/// its least singular value. X is chosen to make XB nearly orthonormal, and the rounding of XB and
/// of its Gram matrix is bounded. Unlike a Gram matrix of B, this does not square the condition.
#[inline(always)]
pub(crate) fn proved_lengths<S: Simd>(simd: S, rows: &[Vec<f64>]) -> Vec<f64> {
    let (n, width, factor) = (rows.len(), rows[0].len(), triangular(simd, rows));
    let norms: Vec<_> = rows.iter().map(|row| dot(row, row).sqrt()).collect();
    let unit = (n + width + 4) as f64 * f64::EPSILON;
    let (mut inverse, mut frame) = (Vec::<Vec<f64>>::new(), Vec::<Vec<f64>>::new());
    // The squared Frobenius norms of the error in XB, and of its Gram matrix less the identity.
    let (mut error, mut skew) = (0.0, 0.0);
    for (i, coordinates) in factor.iter().enumerate() {
        let (mut x, mut own) = (vec![0.0; i + 1], vec![0.0; width]);
        x[i] = 1.0 / coordinates[i];
        for (earlier, c) in inverse.iter().zip(coordinates) {
            subtract_multiple(&mut x, earlier, c / coordinates[i]);
        }
        for (row, c) in rows.iter().zip(&x) {
            subtract_multiple(&mut own, row, -c);
        }
        error += (unit * x.iter().zip(&norms).map(|(c, norm)| c.abs() * norm).sum::<f64>()).powi(2);
        for other in &frame {
            skew += 2.0 * vector_dot(simd, &own, other).powi(2);
        }
        skew += (vector_dot(simd, &own, &own) - 1.0).powi(2);
        inverse.push(x);
        frame.push(own);
    }
    let least = (1.0 - skew.sqrt() - 4.0 * n as f64 * unit).sqrt() - error.sqrt();
    let lengths = inverse.iter().map(|x| (least / x[x.len() - 1]).powi(2));
    if least > 0.0 { lengths.collect() } else { Vec::new() }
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

/// LLL, repeated on a fresh triangular factor until that needs no swap. It gives about the last
/// Gram-Schmidt length, or `None` if the doubles did not suffice, which spoils the rows.
#[inline(always)]
pub(crate) fn reduce_in_doubles<S: Simd>(
    simd: S,
    rows: &mut [Vec<f64>],
    delta: f64,
    control: &Control,
) -> Result<Option<f64>> {
    const MOST_PASSES: usize = 50;
    let n = rows.len();
    for _ in 0..MOST_PASSES {
        let (mut factor, mut k, mut swaps) = (triangular(simd, rows), 1, 0);
        let mut sizes: Vec<f64> = rows.iter().map(|row| largest(row)).collect();
        let mut multiples = Vec::new();
        while k < n && swaps < 64 * n * n {
            let ((frame, own), (basis, row)) = (factor.split_at_mut(k), rows.split_at_mut(k));
            let (own, row) = (&mut own[0][..=k], &mut row[0]);
            multiples.clear();
            for j in (0..k).rev() {
                if own[j].abs() > ETA * frame[j][j].abs() {
                    let nearest = (own[j] / frame[j][j]).round_ties_even();
                    subtract_multiple(&mut own[..=j], &frame[j], nearest);
                    multiples.push((j, nearest));
                }
            }
            if !subtract_all(row, basis, &multiples, &mut sizes[..=k]) {
                return Ok(None);
            }
            let (a, b) = (own[k - 1], own[k]);
            if a * a + b * b >= delta * frame[k - 1][k - 1].powi(2) {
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
            return Ok(Some(factor[n - 1][n - 1]));
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use alg_rings::kernels::simd::Portable;

    use super::*;

    /// A triangular basis shows its lengths. Their spread is beyond a Gram matrix in doubles.
    #[test]
    fn proved_lengths_are_just_below_the_true_ones() {
        let length = |i: usize| ((1u64 << 36) >> i) as f64;
        let entry = |i: usize, j: usize| match j.cmp(&i) {
            std::cmp::Ordering::Less => (length(j) * ((i * j % 7) as f64 - 3.0) / 7.0).round(),
            std::cmp::Ordering::Equal => length(i),
            std::cmp::Ordering::Greater => 0.0,
        };
        let rows: Vec<Vec<_>> =
            (0..28).map(|i| (0..28).rev().map(|j| entry(i, j)).collect()).collect();
        let proved = proved_lengths(Portable, &rows);
        assert_eq!(proved.len(), 28);
        for (i, bound) in proved.into_iter().enumerate() {
            assert!((0.99..=1.0).contains(&(bound / length(i).powi(2))), "{i}");
        }
        assert_eq!(proved_lengths(Portable, &[vec![3.0, 7.0], vec![9.0, 21.0]]), [0.0; 0]);
    }

    #[test]
    fn huge_multiples_cancel_exactly() {
        let (big, mut row) = ((1u64 << 50) as f64, [5.0, 0.0]);
        let basis = [vec![big + 1.0, 1.0], vec![big, 1.0]];
        assert!(subtract_wide(&mut row, &basis, &[(0, big - 1.0), (1, 1.0 - big)]));
        assert_eq!(row, [6.0 - big, 0.0]);
        assert!(!subtract_wide(&mut row, &basis, &[(0, 64.0)]));
    }
}
