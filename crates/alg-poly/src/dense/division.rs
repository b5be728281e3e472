//! Division of dense polynomials.
//!
//! By a divisor whose leading coefficient is a unit, the quotient is a product with a power
//! series inverse, which Newton's iteration finds in O(M(n)) (Sieveking 1972, Kung 1974). Over
//! other rings, such as Z, the quotient is found half by half in O(M(n) log n).

use alg_rings::kernels::convolution::Convolver;
use alg_rings::kernels::slices;
use alg_rings::{Control, Error, Result, Ring, budget};

use super::{Dense, dearness, product_low, sub, trimmed};

/// Shorter quotients or divisors use the schoolbook method (`kernels` benchmark, `division`).
const NEWTON_LENGTH: usize = 224;
/// The same for halving, whose rings have dearer coefficients.
const HALVING_LENGTH: usize = 24;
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
        let (mut series, minus) = (vec![inverse.clone()], ring.neg(inverse));
        for _ in 1..len {
            series.push(
                ring.mul(&ring.sum_of_products(a[1..].iter().zip(series.iter().rev())), &minus),
            );
        }
        return series;
    }
    let half = len.div_ceil(2);
    let mut series = inverse_series(ring, a, inverse, half);
    // What wraps round lands on the first half of a * series, which is known to be 1.
    let convolver = Convolver::cyclic(ring, len);
    let known = convolver.prepare(&series);
    let error = convolver.sum([[&convolver.prepare(a), &known]], half..len);
    series.extend(
        convolver
            .sum([[&convolver.prepare(&error), &known]], 0..len - half)
            .iter()
            .map(|c| ring.neg(c)),
    );
    series
}

fn reversed<E: Clone>(a: &[E], len: usize) -> Vec<E> {
    a.iter().rev().take(len).cloned().collect()
}

fn leading_inverse<R: Ring>(ring: &R, b: &[R::Element]) -> Result<R::Element> {
    let leading = b.last().ok_or(Error::DivisionByZero)?;
    if ring.is_one(leading) { Ok(ring.one()) } else { ring.inverse(leading) }
}

/// The quotient of a by b, whose leading coefficient is a unit.
pub fn quotient<R: Ring>(ring: &R, a: &[R::Element], b: &[R::Element]) -> Result<Dense<R>> {
    let (inverse, len) = (leading_inverse(ring, b)?, (a.len() + 1).saturating_sub(b.len()));
    let mut quotient = Vec::with_capacity(len);
    if len.min(b.len()) * dearness::<R>() < NEWTON_LENGTH {
        let degree = b.len() - 1;
        let mut held = 0;
        for (k, top) in a.iter().rev().take(len).enumerate() {
            let used = k.min(degree);
            budget::spend(used + 1);
            let top = ring.sub(top, &ring.dot(&quotient[k - used..], &b[degree - used..degree]));
            slices::push_held(ring, &mut quotient, &mut held, ring.mul(&top, &inverse));
        }
    } else if len > 2 * b.len() {
        return Ok(by_blocks(ring, a.to_vec(), b, &inverse).0);
    } else {
        let series = inverse_series(ring, &reversed(b, len), &inverse, len);
        quotient = product_low(ring, &reversed(a, len), &series, len);
    }
    quotient.reverse();
    Ok(quotient)
}

/// The quotient and remainder of a by b, whose leading coefficient is a unit.
pub fn div_rem<R: Ring>(
    ring: &R,
    mut a: Dense<R>,
    b: &[R::Element],
) -> Result<(Dense<R>, Dense<R>)> {
    if (a.len() + 1).saturating_sub(b.len()).min(b.len()) * dearness::<R>() < NEWTON_LENGTH {
        return Ok((slices::divide(ring, &mut a, b, &leading_inverse(ring, b)?), a));
    } else if ring.characteristic().is_zero() {
        // The inverse series has far larger coefficients than the quotient.
        leading_inverse(ring, b)?;
        let division = Control::enforce(|control| div_rem_general(ring, &a, b, control));
        return Ok(division.expect("a unit divides"));
    }
    Ok(by_blocks(ring, a, b, &leading_inverse(ring, b)?))
}

/// The quotient in blocks about as long as b, which share its transforms, and the remainder.
fn by_blocks<R: Ring>(
    ring: &R,
    mut a: Dense<R>,
    b: &[R::Element],
    inverse: &R::Element,
) -> (Dense<R>, Dense<R>) {
    let (degree, len) = (b.len() - 1, a.len() + 1 - b.len());
    // A remainder is short, so it is determined modulo x^n - 1.
    let short = Convolver::cyclic(ring, degree);
    let block = len.div_ceil(len.div_ceil(short.period()));
    let long = Convolver::exact(ring, 2 * block - 1);
    let mut reciprocal = inverse_series(ring, &reversed(b, block), inverse, block);
    reciprocal.reverse();
    let (reciprocal, divisor) = (long.prepare(&reciprocal), short.prepare(b));
    let mut quotient = vec![ring.zero(); len];
    for part in quotient.rchunks_mut(block) {
        let top = a.split_off(a.len() - part.len() - degree);
        let wanted = block - 1..block - 1 + part.len();
        part.swap_with_slice(&mut long.sum([[&long.prepare(&top[degree..]), &reciprocal]], wanted));
        let start = a.len();
        a.extend_from_slice(&short.wrap(&top)[..degree]);
        sub(ring, &mut a[start..], &short.sum([[&short.prepare(part), &divisor]], 0..degree));
    }
    (quotient, trimmed(ring, a))
}

/// The remainder of a by b, whose leading coefficient is a unit.
pub fn rem<R: Ring>(ring: &R, a: Dense<R>, b: &[R::Element]) -> Result<Dense<R>> {
    Ok(div_rem(ring, a, b)?.1)
}

/// The quotient and remainder by any b but zero, if the quotient has its coefficients in the ring.
pub fn div_rem_general<R: Ring>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
    control: &Control,
) -> Result<Option<(Dense<R>, Dense<R>)>> {
    let degree = b.len().checked_sub(1).ok_or(Error::DivisionByZero)?;
    let mut work = a.to_vec();
    if a.len() > degree && !halve(ring, &mut work[degree..], b, control)? {
        return Ok(None);
    }
    let quotient = work.split_off(degree.min(a.len()));
    sub(ring, &mut work, &product_low(ring, &quotient, b, degree));
    Ok(Some((quotient, trimmed(ring, work))))
}

/// Replaces the top coefficients of a dividend by the quotient, if there is one.
fn halve<R: Ring>(
    ring: &R,
    top: &mut [R::Element],
    b: &[R::Element],
    control: &Control,
) -> Result<bool> {
    let b = &b[b.len().saturating_sub(top.len())..];
    let degree = b.len() - 1;
    if b.len() < HALVING_LENGTH {
        let mut held = 0;
        for i in (0..top.len()).rev() {
            let known = ring.sum_of_products(top[i + 1..].iter().zip(b[..degree].iter().rev()));
            match ring.divide(&ring.sub(&top[i], &known), &b[degree]) {
                Some(coefficient) => top[i] = coefficient,
                None => return Ok(false),
            }
            held += ring.footprint(&top[i]);
            budget::hold(held);
            budget::spend(b.len());
        }
        return Ok(true);
    }
    control.check()?;
    let (low, high) = top.split_at_mut(top.len() / 2);
    if !halve(ring, high, b, control)? {
        return Ok(false);
    }
    budget::hold(slices::footprint(ring, high));
    let spill = product_low(ring, high, b, degree);
    low.iter_mut().rev().zip(spill.iter().rev()).for_each(|(c, spill)| ring.sub_assign(c, spill));
    halve(ring, low, b, control)
}

/// a/b, if b divides a.
pub fn exact_quotient<R: Ring>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
    control: &Control,
) -> Result<Option<Dense<R>>> {
    if let (Some(a), Some(b)) = (a.first(), b.first())
        && ring.characteristic().is_zero()
        && !ring.is_zero(a)
        && ring.divide(a, b).is_none()
    {
        return Ok(None);
    }
    let division = match b.last() {
        Some(leading) if !ring.characteristic().is_zero() && ring.is_unit(leading) => {
            Some(div_rem(ring, a.to_vec(), b)?)
        }
        _ => div_rem_general(ring, a, b, control)?,
    };
    Ok(division.and_then(|(quotient, remainder)| remainder.is_empty().then_some(quotient)))
}

/// c = lc(b)^(deg a - deg b + 1), or 1 if deg a < deg b, and q and r with ca = qb + r.
pub fn pseudo_divide<R: Ring>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
    control: &Control,
) -> Result<(R::Element, Dense<R>, Dense<R>)> {
    let (leading, tail) = b.split_last().ok_or(Error::DivisionByZero)?;
    let len = (a.len() + 1).saturating_sub(b.len());
    let multiplier = ring.checked_pow(leading, &len.into(), control)?;
    let (mut remainder, mut quotient, mut power) =
        (a.to_vec(), Vec::with_capacity(len), ring.one());
    let mut held = 0;
    for i in (0..len).rev() {
        control.check()?;
        // Coefficients below i are not touched yet, and catch up on their factors at once.
        remainder[i] = ring.mul(&remainder[i], &power);
        let top = remainder.pop().expect("the degree is at least that of b");
        ring.scale(&mut remainder[i..], leading);
        ring.add_scaled(&mut remainder[i..], tail, &ring.neg(&top));
        slices::push_held(ring, &mut quotient, &mut held, top);
        power = ring.mul(&power, leading);
    }
    quotient.reverse();
    let quotient = quotient
        .iter()
        .zip(super::powers(ring, leading, len))
        .map(|(q, power)| ring.mul(q, &power));
    budget::hold(len.saturating_mul(ring.footprint(&multiplier)) / 2);
    let quotient = trimmed(ring, quotient.collect());
    Ok((multiplier, quotient, trimmed(ring, remainder)))
}
