//! The inverse of a power series by Newton's iteration, in O(M(n)) (Sieveking 1972, Kung 1974).

use alg_rings::Ring;
use alg_rings::slices::convolution::Convolver;

use super::Dense;
use super::basic::reversed;

/// Series up to this length are inverted by their recurrence.
const SERIES_LENGTH: usize = 48;

/// The first `len` coefficients of 1/a. `inverse` is that of the constant term.
pub fn inverse_series<R: Ring>(
    ring: &R,
    a: &[R::Element],
    inverse: &R::Element,
    len: usize,
) -> Dense<R> {
    let a = &a[..a.len().min(len)];
    if len <= SERIES_LENGTH {
        return by_recurrence(ring, a, inverse, len);
    }
    let half = len.div_ceil(2);
    let mut series = inverse_series(ring, a, inverse, half);
    // What wraps round lands on the first half of a * series, which is known to be 1.
    let convolver = Convolver::cyclic(ring, len);
    let known = convolver.prepare(&series);
    let error = convolver.sum([[&convolver.prepare(a), &known]], half..len);
    let correction = convolver.sum([[&convolver.prepare(&error), &known]], 0..len - half);
    series.extend(correction.iter().map(|c| ring.neg(c)));
    series
}

/// Each coefficient from those before it, in O(n^2).
fn by_recurrence<R: Ring>(
    ring: &R,
    a: &[R::Element],
    inverse: &R::Element,
    len: usize,
) -> Dense<R> {
    let minus_inverse = ring.neg(inverse);
    let mut series = vec![inverse.clone()];
    for _ in 1..len {
        let known = ring.sum_of_products(a[1..].iter().zip(series.iter().rev()));
        series.push(ring.mul(&known, &minus_inverse));
    }
    series
}

/// The quotient of x^(deg b + len - 1) by b. `inverse` is that of the leading coefficient.
pub(super) fn reciprocal<R: Ring>(
    ring: &R,
    b: &[R::Element],
    inverse: &R::Element,
    len: usize,
) -> Dense<R> {
    let mut series = inverse_series(ring, &reversed(b, len), inverse, len);
    series.reverse();
    series
}

#[cfg(test)]
mod tests {
    use alg_rings::Random;

    use super::*;
    use crate::dense::{product_low, trimmed};
    use crate::testing::{edge_fields, random_dense};

    #[test]
    fn a_series_times_its_inverse_is_one() {
        let mut random = Random::new(7);
        for field in edge_fields() {
            for len in [1, 2, SERIES_LENGTH, SERIES_LENGTH + 1, 256, 257] {
                for terms in [1, len / 2 + 1, len + 5] {
                    let a = reversed(&random_dense(&field, terms, &mut random), terms);
                    let series = inverse_series(&field, &a, &field.inverse(&a[0]).unwrap(), len);
                    assert_eq!(series.len(), len);
                    assert_eq!(trimmed(&field, product_low(&field, &a, &series, len)), [1]);
                }
            }
        }
    }
}
