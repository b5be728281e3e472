//! Polynomials as slices of coefficients, constant first: the quadratic algorithms that
//! extension fields need below `alg-poly`.

pub mod bits;
pub mod convolution;

pub use crate::ring::{add, sub};
use crate::{Field, Result, Ring, budget};

/// Drops leading zeros.
#[inline]
pub fn trim<R: Ring>(ring: &R, a: &mut Vec<R::Element>) {
    while a.last().is_some_and(|c| ring.is_zero(c)) {
        a.pop();
    }
}

/// `a` without its leading zeros.
#[inline]
pub fn trimmed<R: Ring>(ring: &R, mut a: Vec<R::Element>) -> Vec<R::Element> {
    trim(ring, &mut a);
    a
}

/// The bytes that the coefficients take.
#[inline]
pub fn footprint<R: Ring>(ring: &R, a: &[R::Element]) -> usize {
    a.iter().map(|c| ring.footprint(c)).sum()
}

/// Adds a coefficient to a list that takes `held` bytes, if the budget has room for it.
#[inline]
pub fn push_held<R: Ring>(ring: &R, list: &mut Vec<R::Element>, held: &mut usize, c: R::Element) {
    *held += ring.footprint(&c);
    budget::hold(*held);
    list.push(c);
}

/// A copy of `a`, with zeros up to `len` coefficients.
fn lengthened<R: Ring>(ring: &R, a: &[R::Element], len: usize) -> Vec<R::Element> {
    let mut copy = Vec::with_capacity(len.max(a.len()));
    copy.extend_from_slice(a);
    copy.resize(len.max(a.len()), ring.zero());
    copy
}

/// a + b, trimmed.
pub fn sum<R: Ring>(ring: &R, a: &[R::Element], b: &[R::Element]) -> Vec<R::Element> {
    let mut sum = lengthened(ring, a, b.len());
    add(ring, &mut sum, b);
    trimmed(ring, sum)
}

/// a - b, trimmed.
pub fn difference<R: Ring>(ring: &R, a: &[R::Element], b: &[R::Element]) -> Vec<R::Element> {
    let mut difference = lengthened(ring, a, b.len());
    sub(ring, &mut difference, b);
    trimmed(ring, difference)
}

/// ab, trimmed.
pub fn product<R: Ring>(ring: &R, a: &[R::Element], b: &[R::Element]) -> Vec<R::Element> {
    budget::spend(a.len() + b.len());
    if a.is_empty() || b.is_empty() { Vec::new() } else { trimmed(ring, ring.convolve(a, b)) }
}

/// The value at a point, by Horner's scheme.
pub fn evaluate<R: Ring>(ring: &R, a: &[R::Element], point: &R::Element) -> R::Element {
    a.iter().rev().fold(ring.zero(), |value, c| ring.add(&ring.mul(&value, point), c))
}

/// 1, a, a^2 and so on: `count` powers.
pub fn powers<R: Ring>(ring: &R, a: &R::Element, count: usize) -> Vec<R::Element> {
    let mut powers = Vec::with_capacity(count);
    let mut held = 0;
    for i in 0..count {
        // Halves are independent, so consecutive products overlap in the processor.
        let power = match i {
            0 => ring.one(),
            1 => a.clone(),
            _ => ring.mul(&powers[i / 2], &powers[i - i / 2]),
        };
        push_held(ring, &mut powers, &mut held, power);
    }
    powers
}

/// Replaces `a` by its remainder by `b`, and returns the quotient. `inverse` is 1 / lc(b).
pub fn divide<R: Ring>(
    ring: &R,
    a: &mut Vec<R::Element>,
    b: &[R::Element],
    inverse: &R::Element,
) -> Vec<R::Element> {
    let Some(quotient_degree) = a.len().checked_sub(b.len()) else { return Vec::new() };
    let degree = b.len() - 1;
    if quotient_degree == 1 && degree > 0 {
        return divide_linear(ring, a, b, inverse).into();
    }
    // Each coefficient, of the quotient and then of the remainder, is one dot product.
    let mut reversed: Vec<R::Element> = Vec::with_capacity(quotient_degree + 1);
    let mut held = 0;
    for k in 0..=quotient_degree {
        let used = k.min(degree);
        budget::spend(used + 1);
        let taken = ring.dot(&reversed[k - used..], &b[degree - used..degree]);
        let top = ring.sub(&a[degree + quotient_degree - k], &taken);
        let c = if ring.is_one(inverse) { top } else { ring.mul(&top, inverse) };
        push_held(ring, &mut reversed, &mut held, c);
    }
    a.truncate(degree);
    for (i, a) in a.iter_mut().enumerate() {
        let used = i.min(quotient_degree);
        ring.sub_assign(a, &ring.dot(&reversed[quotient_degree - used..], &b[i - used..]));
    }
    trim(ring, a);
    reversed.reverse();
    reversed
}

/// [`divide`] where the quotient is linear and `b` is not constant, in one pass.
pub fn divide_linear<R: Ring>(
    ring: &R,
    a: &mut Vec<R::Element>,
    b: &[R::Element],
    inverse: &R::Element,
) -> [R::Element; 2] {
    let degree = b.len() - 1;
    let high = ring.mul(&a[degree + 1], inverse);
    let top = ring.sub(&a[degree], &ring.mul(&high, &b[degree - 1]));
    let low = ring.mul(&top, inverse);
    let minus_low = ring.neg(&low);
    let minus_high = ring.neg(&high);
    a.truncate(degree);
    budget::spend(degree);
    ring.add_product(&mut a[0], &minus_low, &b[0]);
    ring.add_two_scaled(&mut a[1..], [&b[1..], b], [&minus_low, &minus_high]);
    trim(ring, a);
    [low, high]
}

/// The inverse of `a` modulo `modulus`, if they are coprime, by the extended Euclidean algorithm.
pub fn inverse_mod<K: Field>(
    field: &K,
    a: &[K::Element],
    modulus: &[K::Element],
) -> Result<Option<Vec<K::Element>>> {
    /// remainder = cofactor a, modulo the modulus.
    struct Row<E> {
        remainder: Vec<E>,
        cofactor: Vec<E>,
    }

    let mut previous = Row { remainder: modulus.to_vec(), cofactor: Vec::new() };
    let mut current = Row { remainder: a.to_vec(), cofactor: vec![field.one()] };
    while let Some(leading) = current.remainder.last() {
        // Monic remainders keep fractions small.
        let inverse = field.inverse(leading)?;
        field.scale(&mut current.cofactor, &inverse);
        if current.remainder.len() == 1 {
            return Ok(Some(current.cofactor));
        }
        field.scale(&mut current.remainder, &inverse);
        let quotient = divide(field, &mut previous.remainder, &current.remainder, &field.one());
        let multiple = product(field, &quotient, &current.cofactor);
        previous.cofactor = difference(field, &previous.cofactor, &multiple);
        std::mem::swap(&mut previous, &mut current);
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::PrimeField;
    use crate::testing::{config, residues, word_prime};

    proptest! {
        #![proptest_config(config(300))]

        #[test]
        fn division_recovers_its_parts(
            p in word_prime(),
            degree in 0..30usize,
            quotient_len in prop_oneof![0..4usize, 0..40usize],
            seed: u64,
        ) {
            let field = PrimeField::new(p)?;
            let draw = |len, label: u64| residues(p, len, seed ^ label);
            let leading = draw(1, 3)[0].max(1);
            let divisor = [draw(degree, 0), vec![leading]].concat();
            let quotient = trimmed(&field, draw(quotient_len, 1));
            let remainder = trimmed(&field, draw(degree, 2));
            let mut a = sum(&field, &product(&field, &quotient, &divisor), &remainder);
            prop_assert_eq!(divide(&field, &mut a, &divisor, &field.inverse(&leading)?), quotient);
            prop_assert_eq!(a, remainder);
        }
    }

    #[test]
    fn only_what_is_coprime_has_an_inverse() -> Result<()> {
        let field = PrimeField::new(5)?;
        // x^2 - 1, modulo which (x + 2)(3x + 4) = 3 + 8 = 1.
        let modulus = [4, 0, 1];
        assert_eq!(inverse_mod(&field, &[2, 1], &modulus)?, Some(vec![4, 3]));
        assert_eq!(inverse_mod(&field, &[2], &modulus)?, Some(vec![3]));
        assert_eq!(inverse_mod(&field, &[1, 1], &modulus)?, None);
        assert_eq!(inverse_mod(&field, &[], &modulus)?, None);
        Ok(())
    }
}
