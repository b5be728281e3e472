//! Gcds and resultants of short polynomials over a field, in O(n^2) products and one inversion.
//! Euclid's algorithm inverts at each step, which costs more than scaling a short remainder.

use alg_poly::dense::{self, Dense};
use alg_rings::{Field, Result};

/// Up to this length it beats Euclid's algorithm modulo a word (`kernels` benchmark, `gcd`).
const SHORT_LENGTH: usize = 24;

/// Whether the field's elements are words, and the polynomials short.
pub(crate) fn pays<K: Field>(longer: &[K::Element]) -> bool {
    longer.len() <= SHORT_LENGTH && size_of::<K::Element>() <= size_of::<u64>()
}

/// Replaces a by its remainder times a power of the lead of b, and returns the exponent.
#[inline]
fn pseudo_remainder<K: Field>(field: &K, a: &mut Dense<K>, b: &[K::Element]) -> usize {
    let (Some((lead, tail)), mut exponent) = (b.split_last(), 0) else { return 0 };
    while let Some(shift) = a.len().checked_sub(b.len()) {
        let factor = field.neg(&a[shift + tail.len()]);
        a.pop();
        let (low, high) = a.split_at_mut(shift);
        low.iter_mut().for_each(|y| *y = field.mul(y, lead));
        for (y, x) in high.iter_mut().zip(tail) {
            *y = field.sum_of_products([(&*y, lead), (x, &factor)].into_iter());
        }
        dense::trim(field, a);
        exponent += 1;
    }
    exponent
}

/// The monic gcd.
pub(crate) fn gcd<K: Field>(field: &K, mut a: Dense<K>, mut b: Dense<K>) -> Result<Dense<K>> {
    while !b.is_empty() {
        pseudo_remainder(field, &mut a, &b);
        std::mem::swap(&mut a, &mut b);
    }
    dense::monic(field, a)
}

/// The resultant of two polynomials that are not zero.
pub(crate) fn resultant<K: Field>(
    field: &K,
    mut a: Dense<K>,
    mut b: Dense<K>,
) -> Result<K::Element> {
    let (mut above, mut below) = (field.one(), field.one());
    while let [_, .., lead] = &b[..] {
        let (m, n) = (a.len() - 1, b.len() - 1);
        let scaled = n * pseudo_remainder(field, &mut a, &b);
        if a.is_empty() {
            return Ok(field.zero());
        }
        // res(a, b) = (-1)^mn lc(b)^(m - deg r) res(b, r) for the true remainder r.
        let dropped = m + 1 - a.len();
        let side = if dropped > scaled { &mut above } else { &mut below };
        *side = field.mul(side, &field.pow(lead, dropped.abs_diff(scaled) as u64));
        if m * n % 2 == 1 {
            above = field.neg(&above);
        }
        std::mem::swap(&mut a, &mut b);
    }
    above = field.mul(&above, &field.pow(&b[0], a.len() as u64 - 1));
    Ok(field.mul(&above, &field.inverse(&below)?))
}
