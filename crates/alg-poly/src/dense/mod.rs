//! Fast algorithms on slices of coefficients, constant first and with no leading zero. They are
//! shared by the `alg` crates and are not part of the stable interface.

mod division;
mod modulus;
mod points;
mod recurrence;
mod shift;

pub use alg_rings::kernels::slices::{
    add, difference, evaluate, footprint, powers, product, sub, sum, trim, trimmed,
};
use alg_rings::{GcdDomain, Result, Ring, budget};
pub use division::{
    div_rem, div_rem_general, exact_quotient, inverse_series, pseudo_divide, quotient, rem,
};
pub use modulus::{Composer, Multiplier, PolyModulus};
pub use points::{SubproductTree, inverse_all};
pub use recurrence::BerlekampMassey;
pub use shift::{compose, taylor_shift};

/// The coefficients of a polynomial over R.
pub type Dense<R> = Vec<<R as Ring>::Element>;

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
    match a.last().filter(|leading| !ring.is_one(leading)) {
        Some(leading) => ring.inverse(leading).map(|inverse| scaled(ring, a, &inverse)),
        None => Ok(a),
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

/// Coefficients beyond a word repay the fast methods at lengths this many times shorter.
fn dearness<R: Ring>() -> usize {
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
