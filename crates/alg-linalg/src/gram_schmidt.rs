//! Gram-Schmidt data in doubles, in O(n^3): an estimate that steers a reduction, and proved bounds
//! that allow rows to be dropped.

use alg_rings::kernels::simd::Simd;

use crate::doubles::{dot, subtract_multiple, vector_dot};

/// The coordinates of the rows in their Gram-Schmidt frame, by Householder's reflections.
#[inline(always)]
pub(crate) fn triangular<S: Simd>(simd: S, rows: &[Vec<f64>]) -> Vec<Vec<f64>> {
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

/// Lower bounds on the squared Gram-Schmidt lengths of the rows B, or none if doubles show none.
///
/// For any lower triangular X, length i is that of XB over |X_ii|, and no length of XB is below
/// its least singular value. X is chosen to make XB nearly orthonormal, and the rounding of XB and
/// of its Gram matrix is bounded. Unlike a Gram matrix of B, this does not square the condition.
#[inline(always)]
pub(crate) fn proved_lengths<S: Simd>(simd: S, rows: &[Vec<f64>]) -> Vec<f64> {
    let n = rows.len();
    let width = rows[0].len();
    let factor = triangular(simd, rows);
    let norms: Vec<_> = rows.iter().map(|row| dot(row, row).sqrt()).collect();
    // A bound on the relative rounding of any of the sums below.
    let rounding = (n + width + 4) as f64 * f64::EPSILON;
    // The rows of X, the inverse of the factor, and of XB.
    let mut inverse: Vec<Vec<f64>> = Vec::new();
    let mut frame: Vec<Vec<f64>> = Vec::new();
    // The squared Frobenius norms of the error in XB, and of its Gram matrix less the identity.
    let mut error = 0.0;
    let mut skew = 0.0;
    for coordinates in &factor {
        let x = next_inverse_row(&inverse, coordinates);
        let mut unit_vector = vec![0.0; width];
        for (row, c) in rows.iter().zip(&x) {
            subtract_multiple(&mut unit_vector, row, -c);
        }
        let summand_size: f64 = x.iter().zip(&norms).map(|(c, norm)| c.abs() * norm).sum();
        error += (rounding * summand_size).powi(2);
        for other in &frame {
            skew += 2.0 * vector_dot(simd, &unit_vector, other).powi(2);
        }
        skew += (vector_dot(simd, &unit_vector, &unit_vector) - 1.0).powi(2);
        inverse.push(x);
        frame.push(unit_vector);
    }
    let least_eigenvalue = 1.0 - skew.sqrt() - 4.0 * n as f64 * rounding;
    let least_singular_value = least_eigenvalue.sqrt() - error.sqrt();
    if least_singular_value > 0.0 {
        inverse.iter().map(|x| (least_singular_value / x[x.len() - 1]).powi(2)).collect()
    } else {
        Vec::new()
    }
}

/// The next row of the inverse of a lower triangular matrix, from the same row of the matrix.
#[inline(always)]
fn next_inverse_row(inverse: &[Vec<f64>], row: &[f64]) -> Vec<f64> {
    let i = inverse.len();
    let mut x = vec![0.0; i + 1];
    x[i] = 1.0 / row[i];
    for (earlier, entry) in inverse.iter().zip(row) {
        subtract_multiple(&mut x, earlier, entry / row[i]);
    }
    x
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
}
