//! Division by a polynomial whose leading coefficient is a unit. The quotient is then a product
//! with a power series inverse, in O(M(n)). Short operands use the schoolbook method.

use alg_rings::slices::convolution::Convolver;
use alg_rings::slices::{self, sub, trimmed};
use alg_rings::{Control, Error, Result, Ring, budget};

use super::basic::{dearness, quotient_length, reversed};
use super::series::reciprocal;
use super::{Dense, div_rem_general, inverse_series, product_low};

/// Shorter quotients or divisors use the schoolbook method (`kernels` benchmark, `division`).
const NEWTON_LENGTH: usize = 224;

fn suits_schoolbook<R: Ring>(a: &[R::Element], b: &[R::Element]) -> bool {
    quotient_length(a, b).min(b.len()) * dearness::<R>() < NEWTON_LENGTH
}

fn leading_inverse<R: Ring>(ring: &R, b: &[R::Element]) -> Result<R::Element> {
    let leading = b.last().ok_or(Error::DivisionByZero)?;
    if ring.is_one(leading) { Ok(ring.one()) } else { ring.inverse(leading) }
}

/// The quotient of a by b, whose leading coefficient is a unit.
pub fn quotient<R: Ring>(ring: &R, a: &[R::Element], b: &[R::Element]) -> Result<Dense<R>> {
    let inverse = leading_inverse(ring, b)?;
    Ok(if suits_schoolbook::<R>(a, b) {
        schoolbook_quotient(ring, a, b, &inverse)
    } else if quotient_length(a, b) > 2 * b.len() {
        by_blocks(ring, a.to_vec(), b, &inverse).0
    } else {
        newton_quotient(ring, a, b, &inverse)
    })
}

/// One dot product for each coefficient, from the top, and no remainder.
fn schoolbook_quotient<R: Ring>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
    inverse: &R::Element,
) -> Dense<R> {
    let len = quotient_length(a, b);
    let degree = b.len() - 1;
    let mut quotient = Vec::with_capacity(len);
    let mut held = 0;
    for (k, top) in a.iter().rev().take(len).enumerate() {
        let used = k.min(degree);
        budget::spend(used + 1);
        let known = ring.dot(&quotient[k - used..], &b[degree - used..degree]);
        let c = ring.mul(&ring.sub(top, &known), inverse);
        slices::push_held(ring, &mut quotient, &mut held, c);
    }
    quotient.reverse();
    quotient
}

/// Reversed, the quotient is the start of the power series a/b.
fn newton_quotient<R: Ring>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
    inverse: &R::Element,
) -> Dense<R> {
    let len = quotient_length(a, b);
    let series = inverse_series(ring, &reversed(b, len), inverse, len);
    let mut quotient = product_low(ring, &reversed(a, len), &series, len);
    quotient.reverse();
    quotient
}

/// The quotient and remainder of a by b, whose leading coefficient is a unit.
pub fn div_rem<R: Ring>(
    ring: &R,
    mut a: Dense<R>,
    b: &[R::Element],
) -> Result<(Dense<R>, Dense<R>)> {
    let inverse = leading_inverse(ring, b)?;
    if suits_schoolbook::<R>(&a, b) {
        let quotient = slices::divide(ring, &mut a, b, &inverse);
        return Ok((quotient, a));
    }
    if ring.characteristic().is_zero() {
        // The inverse series has far larger coefficients than the quotient.
        let division = Control::enforce(|control| div_rem_general(ring, &a, b, control));
        return Ok(division.expect("a unit divides"));
    }
    Ok(by_blocks(ring, a, b, &inverse))
}

/// The quotient in blocks about as long as b, which share its transforms, and the remainder.
fn by_blocks<R: Ring>(
    ring: &R,
    mut a: Dense<R>,
    b: &[R::Element],
    inverse: &R::Element,
) -> (Dense<R>, Dense<R>) {
    let degree = b.len() - 1;
    let len = quotient_length(&a, b);
    // A remainder is short, so it is determined modulo x^n - 1.
    let short = Convolver::cyclic(ring, degree);
    let block_count = len.div_ceil(short.period());
    let block = len.div_ceil(block_count);
    let long = Convolver::exact(ring, 2 * block - 1);
    let reciprocal = long.prepare(&reciprocal(ring, b, inverse, block));
    let divisor = short.prepare(b);
    let mut quotient = vec![ring.zero(); len];
    for part in quotient.rchunks_mut(block) {
        // The top of the dividend gives a part of the quotient, and is replaced by its remainder.
        let start = a.len() - part.len() - degree;
        let top = a.split_off(start);
        let wanted = block - 1..block - 1 + part.len();
        part.swap_with_slice(&mut long.sum([[&long.prepare(&top[degree..]), &reciprocal]], wanted));
        a.extend_from_slice(&short.wrap(&top)[..degree]);
        let multiple = short.sum([[&short.prepare(part), &divisor]], 0..degree);
        sub(ring, &mut a[start..], &multiple);
    }
    (quotient, trimmed(ring, a))
}

/// The remainder of a by b, whose leading coefficient is a unit.
pub fn rem<R: Ring>(ring: &R, a: Dense<R>, b: &[R::Element]) -> Result<Dense<R>> {
    let (_, remainder) = div_rem(ring, a, b)?;
    Ok(remainder)
}

/// a/b, if b divides a. The leading coefficient of b need not be a unit.
pub fn exact_quotient<R: Ring>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
    control: &Control,
) -> Result<Option<Dense<R>>> {
    let has_characteristic_zero = ring.characteristic().is_zero();
    // The constant terms often refute it at once.
    if let (Some(a), Some(b)) = (a.first(), b.first())
        && has_characteristic_zero
        && !ring.is_zero(a)
        && ring.divide(a, b).is_none()
    {
        return Ok(None);
    }
    let division = if !has_characteristic_zero && b.last().is_some_and(|c| ring.is_unit(c)) {
        Some(div_rem(ring, a.to_vec(), b)?)
    } else {
        div_rem_general(ring, a, b, control)?
    };
    match division {
        Some((quotient, remainder)) if remainder.is_empty() => Ok(Some(quotient)),
        _ => Ok(None),
    }
}

#[cfg(test)]
mod tests {
    use alg_rings::Random;

    use super::*;
    use crate::dense::{product, sum};
    use crate::testing::{edge_fields, random_dense};

    #[test]
    fn every_method_finds_a_planted_quotient_and_remainder() {
        let mut random = Random::new(8);
        let n = NEWTON_LENGTH;
        for field in edge_fields() {
            for (q_len, b_len) in [(0, 3), (5, 1), (n - 1, n), (n, n), (2 * n + 1, n), (700, 257)] {
                let [q, b, r] =
                    [q_len, b_len, b_len - 1].map(|len| random_dense(&field, len, &mut random));
                let a = sum(&field, &product(&field, &q, &b), &r);
                assert_eq!(quotient(&field, &a, &b).as_ref(), Ok(&q));
                let exact = exact_quotient(&field, &a, &b, &Control::default());
                assert_eq!(exact, Ok(r.is_empty().then(|| q.clone())));
                assert_eq!(div_rem(&field, a, &b), Ok((q, r)));
            }
            assert_eq!(div_rem(&field, vec![1], &[]), Err(Error::DivisionByZero));
        }
    }
}
