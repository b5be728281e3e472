//! Division by a polynomial whose leading coefficient need not be a unit, as over Z. A quotient
//! that exists is found half by half in O(M(n) log n). Pseudo-division makes one exist, in O(n^2).

use alg_rings::slices::{self, sub, trimmed};
use alg_rings::{Control, Error, Result, Ring, budget};

use super::basic::quotient_length;
use super::{Dense, product_low};

/// Shorter quotients or divisors use the schoolbook method.
const HALVING_LENGTH: usize = 24;

/// The quotient and remainder by any b but zero, if the quotient has its coefficients in the ring.
pub fn div_rem_general<R: Ring>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
    control: &Control,
) -> Result<Option<(Dense<R>, Dense<R>)>> {
    let degree = b.len().checked_sub(1).ok_or(Error::DivisionByZero)?;
    let mut remainder = a.to_vec();
    let mut quotient = remainder.split_off(degree.min(a.len()));
    if !quotient.is_empty() && !by_halves(ring, &mut quotient, b, control)? {
        return Ok(None);
    }
    sub(ring, &mut remainder, &product_low(ring, &quotient, b, degree));
    Ok(Some((quotient, trimmed(ring, remainder))))
}

/// Replaces the top coefficients of a dividend by the quotient, and tells whether there is one.
fn by_halves<R: Ring>(
    ring: &R,
    top: &mut [R::Element],
    b: &[R::Element],
    control: &Control,
) -> Result<bool> {
    // Only as many coefficients of the divisor matter as the quotient has.
    let b = &b[b.len().saturating_sub(top.len())..];
    if b.len() < HALVING_LENGTH {
        return Ok(by_schoolbook(ring, top, b));
    }
    control.check()?;
    let (low, high) = top.split_at_mut(top.len() / 2);
    if !by_halves(ring, high, b, control)? {
        return Ok(false);
    }
    budget::hold(slices::footprint(ring, high));
    let spill = product_low(ring, high, b, b.len() - 1);
    for (c, spilt) in low.iter_mut().rev().zip(spill.iter().rev()) {
        ring.sub_assign(c, spilt);
    }
    by_halves(ring, low, b, control)
}

/// As [`by_halves`], one coefficient at a time.
fn by_schoolbook<R: Ring>(ring: &R, top: &mut [R::Element], b: &[R::Element]) -> bool {
    let (leading, tail) = b.split_last().expect("the divisor is not zero");
    let mut held = 0;
    for i in (0..top.len()).rev() {
        let known = ring.sum_of_products(top[i + 1..].iter().zip(tail.iter().rev()));
        let Some(c) = ring.divide(&ring.sub(&top[i], &known), leading) else { return false };
        top[i] = c;
        held += ring.footprint(&top[i]);
        budget::hold(held);
        budget::spend(b.len());
    }
    true
}

/// c = lc(b)^(deg a - deg b + 1), or 1 if deg a < deg b, and q and r with ca = qb + r.
pub fn pseudo_divide<R: Ring>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
    control: &Control,
) -> Result<(R::Element, Dense<R>, Dense<R>)> {
    let (leading, tail) = b.split_last().ok_or(Error::DivisionByZero)?;
    let len = quotient_length(a, b);
    let multiplier = ring.checked_pow(leading, &len.into(), control)?;
    let mut remainder = a.to_vec();
    let mut tops = Vec::with_capacity(len);
    let mut power = ring.one();
    let mut held = 0;
    for i in (0..len).rev() {
        control.check()?;
        // Coefficients below i are not touched yet, and catch up on their factors at once.
        remainder[i] = ring.mul(&remainder[i], &power);
        let top = remainder.pop().expect("the degree is at least that of b");
        ring.scale(&mut remainder[i..], leading);
        ring.add_scaled(&mut remainder[i..], tail, &ring.neg(&top));
        slices::push_held(ring, &mut tops, &mut held, top);
        power = ring.mul(&power, leading);
    }
    // Coefficient i of the quotient has missed the i scalings that came after it.
    let missed = slices::powers(ring, leading, len);
    budget::hold(len.saturating_mul(ring.footprint(&multiplier)) / 2);
    let quotient = tops.iter().rev().zip(missed).map(|(top, power)| ring.mul(top, &power));
    Ok((multiplier, trimmed(ring, quotient.collect()), trimmed(ring, remainder)))
}

#[cfg(test)]
mod tests {
    use alg_rings::{Integer, Random, ZZ};

    use super::*;
    use crate::dense::{product, scaled, sum};
    use crate::testing::random_dense;

    #[test]
    fn a_quotient_is_found_just_if_it_lies_in_the_ring() {
        let control = Control::default();
        let mut random = Random::new(9);
        let n = HALVING_LENGTH;
        for (q_len, b_len) in [(1, 1), (n - 1, n), (n, n), (5 * n, n), (2 * n + 1, 4 * n)] {
            let [q, b, r] =
                [q_len, b_len, b_len - 1].map(|len| random_dense(&ZZ, len, &mut random));
            let b = scaled(&ZZ, b, &2.into());
            let a = sum(&ZZ, &product(&ZZ, &q, &b), &r);
            assert_eq!(div_rem_general(&ZZ, &a, &b, &control), Ok(Some((q, r))));
            for place in [b_len - 1, a.len() - 1] {
                let mut spoilt = a.clone();
                spoilt[place] += Integer::ONE;
                assert_eq!(div_rem_general(&ZZ, &spoilt, &b, &control), Ok(None));
            }
        }
    }

    #[test]
    fn pseudo_division_is_division_of_the_multiple() {
        let control = Control::default();
        let mut random = Random::new(10);
        for (a_len, b_len, exponent) in [(0, 2, 0), (2, 4, 0), (4, 4, 1), (9, 3, 7), (5, 1, 5)] {
            let [a, b] = [a_len, b_len].map(|len| random_dense(&ZZ, len, &mut random));
            let (multiplier, q, r) = pseudo_divide(&ZZ, &a, &b, &control).unwrap();
            assert_eq!(multiplier, b[b_len - 1].pow(exponent));
            let multiple = scaled(&ZZ, a, &multiplier);
            assert_eq!(div_rem_general(&ZZ, &multiple, &b, &control), Ok(Some((q, r))));
        }
    }
}
