//! What the other algorithms on slices build on: passes in linear time, and products.

use alg_rings::slices::{product, trimmed};
use alg_rings::{GcdDomain, Result, Ring, budget};

/// The coefficients of a polynomial over R.
pub type Dense<R> = Vec<<R as Ring>::Element>;

/// The formal derivative.
pub fn derivative<R: Ring>(ring: &R, a: &[R::Element]) -> Dense<R> {
    let terms = a.iter().enumerate().skip(1);
    trimmed(ring, terms.map(|(i, c)| ring.mul(c, &ring.from_integer(&i.into()))).collect())
}

/// ca.
pub fn scaled<R: Ring>(ring: &R, mut a: Dense<R>, c: &R::Element) -> Dense<R> {
    if !ring.is_one(c) {
        charge_scaling(ring, &a, c);
        ring.scale(&mut a, c);
    }
    trimmed(ring, a)
}

/// a / lc(a), or zero.
pub fn monic<R: Ring>(ring: &R, a: Dense<R>) -> Result<Dense<R>> {
    match a.last() {
        Some(leading) if !ring.is_one(leading) => {
            let inverse = ring.inverse(leading)?;
            Ok(scaled(ring, a, &inverse))
        }
        _ => Ok(a),
    }
}

/// The content, with the unit of the leading coefficient, and the primitive part.
pub fn split_content<R: GcdDomain>(ring: &R, a: &[R::Element]) -> (R::Element, Dense<R>) {
    let Some(leading) = a.last() else { return (ring.zero(), Vec::new()) };
    let content = ring.mul(&ring.gcd_all(a.iter().rev()), &ring.unit_part(leading));
    let primitive = if ring.is_one(&content) {
        a.to_vec()
    } else {
        a.iter().map(|c| ring.divide_exact(c, &content)).collect()
    };
    (content, primitive)
}

/// The product of many polynomials, by a balanced tree.
pub fn product_all<R: Ring>(ring: &R, factors: &[impl AsRef<[R::Element]>]) -> Dense<R> {
    match factors {
        [] => vec![ring.one()],
        [factor] => factor.as_ref().to_vec(),
        _ => {
            let (left, right) = factors.split_at(factors.len() / 2);
            product(ring, &product_all(ring, left), &product_all(ring, right))
        }
    }
}

/// The first `len` coefficients of ab, zeros included.
pub fn product_low<R: Ring>(ring: &R, a: &[R::Element], b: &[R::Element], len: usize) -> Dense<R> {
    let mut low = product(ring, &a[..a.len().min(len)], &b[..b.len().min(len)]);
    low.resize(len, ring.zero());
    low
}

/// The top `len` coefficients, leading one first.
pub(super) fn reversed<E: Clone>(a: &[E], len: usize) -> Vec<E> {
    a.iter().rev().take(len).cloned().collect()
}

/// The number of coefficients of the quotient of a by b.
pub(super) fn quotient_length<E>(a: &[E], b: &[E]) -> usize {
    (a.len() + 1).saturating_sub(b.len())
}

/// Coefficients beyond a word repay the fast methods at lengths this many times shorter.
pub(super) fn dearness<R: Ring>() -> usize {
    if size_of::<R::Element>() > size_of::<u64>() { 3 } else { 1 }
}

/// Charges the room that multiplying each of the coefficients by `c` adds.
pub(crate) fn charge_scaling<R: Ring>(ring: &R, coefficients: &[R::Element], c: &R::Element) {
    let growth = ring.footprint(c) - size_of::<R::Element>();
    if growth > 0 {
        let count = coefficients.iter().filter(|c| !ring.is_zero(c)).count();
        budget::hold(count.saturating_mul(growth));
    }
}
