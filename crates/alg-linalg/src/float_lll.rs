//! LLL on integers that doubles hold exactly. It is steered by a triangular factor in floating
//! point, where a swap is one rotation of O(n) entries.

use alg_rings::kernels::simd::Simd;
use alg_rings::{Control, Result};

use crate::doubles::{LARGEST, largest, subtract_multiple};
use crate::gram_schmidt::triangular;

/// Multiples of a row are subtracted until the coefficient is at most this.
const ETA: f64 = 0.6;
/// After so many fresh triangular factors, the doubles are taken not to suffice.
const MOST_PASSES: usize = 50;
/// A triangular factor is renewed after this many times n^2 swaps, as its errors add up.
const SWAPS_PER_ENTRY: usize = 64;
/// Swaps between two looks at the control.
const CHECK_INTERVAL: usize = 1 << 12;

/// A multiple of a row of the basis.
#[derive(Clone, Copy)]
struct Multiple {
    row: usize,
    times: f64,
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
    let n = rows.len();
    for _ in 0..MOST_PASSES {
        let mut factor = triangular(simd, rows);
        let mut sizes: Vec<f64> = rows.iter().map(|row| largest(row)).collect();
        let mut multiples = Vec::new();
        let mut swaps = 0;
        let mut k = 1;
        while k < n && swaps < SWAPS_PER_ENTRY * n * n {
            size_reduce(&mut factor, k, &mut multiples);
            let (basis, rest) = rows.split_at_mut(k);
            let is_exact = subtract_all(&mut rest[0], basis, &multiples, &mut sizes[..=k]);
            if !is_exact {
                return Ok(None);
            }
            // Lovász's condition compares the squared length at k - 1 with that after a swap.
            let swapped = factor[k][k - 1].powi(2) + factor[k][k].powi(2);
            if swapped >= delta * factor[k - 1][k - 1].powi(2) {
                k += 1;
                continue;
            }
            rows.swap(k - 1, k);
            sizes.swap(k - 1, k);
            swap_and_rotate(&mut factor, k, swapped.sqrt());
            k = (k - 1).max(1);
            swaps += 1;
            if swaps % CHECK_INTERVAL == 0 {
                control.check()?;
            }
        }
        if swaps == 0 {
            return Ok(Some(factor[n - 1][n - 1]));
        }
    }
    Ok(None)
}

/// Reduces row k of the triangular factor by the earlier rows, and lists what it subtracted.
#[inline(always)]
fn size_reduce(factor: &mut [Vec<f64>], k: usize, multiples: &mut Vec<Multiple>) {
    let (earlier, rest) = factor.split_at_mut(k);
    let row = &mut rest[0][..=k];
    multiples.clear();
    for j in (0..k).rev() {
        if row[j].abs() > ETA * earlier[j][j].abs() {
            let nearest = (row[j] / earlier[j][j]).round_ties_even();
            subtract_multiple(&mut row[..=j], &earlier[j], nearest);
            multiples.push(Multiple { row: j, times: nearest });
        }
    }
}

/// Swaps the rows k - 1 and k, and makes the factor triangular again by Givens's rotation, which
/// leaves `length` on the diagonal.
#[inline(always)]
fn swap_and_rotate(factor: &mut [Vec<f64>], k: usize, length: f64) {
    let cos = factor[k][k - 1] / length;
    let sin = factor[k][k] / length;
    factor.swap(k - 1, k);
    for row in &mut factor[k - 1..] {
        (row[k - 1], row[k]) = (cos * row[k - 1] + sin * row[k], cos * row[k] - sin * row[k - 1]);
    }
}

/// Subtracts multiples of the basis from the row, and tells whether that is exact. `sizes` has
/// upper bounds on the entries of the basis and then of the row, made exact when they grow large.
#[inline(always)]
fn subtract_all(
    row: &mut [f64],
    basis: &[Vec<f64>],
    multiples: &[Multiple],
    sizes: &mut [f64],
) -> bool {
    let k = basis.len();
    let partial_sum_bound = |sizes: &[f64]| {
        let subtracted: f64 =
            multiples.iter().map(|multiple| multiple.times.abs() * sizes[multiple.row]).sum();
        sizes[k] + subtracted
    };
    if partial_sum_bound(sizes) >= LARGEST {
        sizes[k] = largest(row);
        for multiple in multiples {
            sizes[multiple.row] = largest(&basis[multiple.row]);
        }
    }
    sizes[k] = partial_sum_bound(sizes);
    if sizes[k] < LARGEST {
        for multiple in multiples {
            subtract_multiple(row, &basis[multiple.row], multiple.times);
        }
        true
    } else if sizes[k] < LARGEST * LARGEST {
        subtract_wide(row, basis, multiples)
    } else {
        false
    }
}

/// Subtracts multiples whose partial sums are too large for doubles, and tells whether the result
/// is not.
#[cold]
fn subtract_wide(row: &mut [f64], basis: &[Vec<f64>], multiples: &[Multiple]) -> bool {
    let mut exact: Vec<_> = row.iter().map(|&entry| entry as i128).collect();
    for multiple in multiples {
        let times = multiple.times as i128;
        for (y, &x) in exact.iter_mut().zip(&basis[multiple.row]) {
            *y -= times * i128::from(x as i64);
        }
    }
    for (entry, exact) in row.iter_mut().zip(exact) {
        *entry = exact as f64;
    }
    largest(row) < LARGEST
}

#[cfg(test)]
mod tests {
    use alg_rings::kernels::simd::Portable;
    use alg_rings::{Integer, Random, ZZ};

    use super::*;
    use crate::Matrix;
    use crate::testing::random_matrix;

    #[test]
    fn the_result_is_a_reduced_basis_of_the_same_lattice() {
        let control = Control::default();
        let n = 12;
        let basis =
            Matrix::identity(ZZ, n).beside(&random_matrix(&ZZ, n, 2, 36, &mut Random::new(9)));
        let mut rows: Vec<Vec<f64>> =
            basis.rows().map(|row| row.iter().map(Integer::to_f64).collect()).collect();
        assert!(reduce_in_doubles(Portable, &mut rows, 0.75, &control).unwrap().is_some());
        let reduced = Matrix::from_fn(ZZ, n, n + 2, |i, j| Integer::from_f64(rows[i][j]).unwrap());
        assert_eq!(reduced.hermite_form(&control).unwrap().matrix, basis);
        let factor = triangular(Portable, &rows);
        for k in 1..n {
            assert!((0..k).all(|j| (factor[k][j] / factor[j][j]).abs() < ETA + 0.01));
            assert!(factor[k][k - 1].hypot(factor[k][k]) > 0.86 * factor[k - 1][k - 1].abs());
        }
    }

    #[test]
    fn huge_multiples_cancel_exactly() {
        let big = (1u64 << 50) as f64;
        let basis = [vec![big + 1.0, 1.0], vec![big, 1.0]];
        let multiples =
            [Multiple { row: 0, times: big - 1.0 }, Multiple { row: 1, times: 1.0 - big }];
        let mut row = [5.0, 0.0];
        assert!(subtract_wide(&mut row, &basis, &multiples));
        assert_eq!(row, [6.0 - big, 0.0]);
        assert!(!subtract_wide(&mut row, &basis, &[Multiple { row: 0, times: 64.0 }]));
    }
}
