//! Quotients and saturations by one polynomial g, at the cost of one basis in a graded order.
//!
//! Make the ideal homogeneous, and name g by a new last variable y of its degree. In the reverse
//! lexicographic order y divides a member just if it divides the leading term, so dividing the
//! basis by y gives a basis of the quotient (Bayer and Stillman 1987).

use alg_groebner::{GroebnerField, Ideal};
use alg_poly::{MonomialOrder, Poly, PolyRing};
use alg_rings::{Result, Ring};

use super::ideals::extended;

/// I : g.
pub(super) fn quotient<K: GroebnerField>(ideal: &Ideal<K>, g: &Poly<K>) -> Result<Ideal<K>> {
    colon(ideal, g, 1)
}

/// The union of the I : g^k.
pub(super) fn saturation<K: GroebnerField>(ideal: &Ideal<K>, g: &Poly<K>) -> Result<Ideal<K>> {
    colon(ideal, g, u64::MAX)
}

fn colon<K: GroebnerField>(ideal: &Ideal<K>, g: &Poly<K>, power: u64) -> Result<Ideal<K>> {
    let ring = ideal.ring();
    let remainder = ideal.normal_form(g)?;
    if remainder.is_zero() {
        return Ok(ideal.auxiliary(ring, vec![ring.one()]));
    }
    if is_plainly_regular(&remainder, ideal.basis()?) {
        return Ok(ideal.clone());
    }
    let g = if remainder.term_count() <= g.term_count() { &remainder } else { g };

    let count = ring.variable_count();
    let names = ring.names().iter().cloned().chain(["w", "y"].map(|name| ring.fresh_name(name)));
    let weights = [vec![1; count + 1], Vec::from_iter(g.total_degree())].concat();
    let larger =
        PolyRing::with_order(ring.base().clone(), names, MonomialOrder::Weighted(weights))?;
    let y = count + 1;
    let mut generators = Vec::from_iter(ideal.basis()?.iter().map(|f| homogenized(f, &larger)));
    generators.push(homogenized(g, &larger) - larger.variable(y));

    let images = [(y, g.convert(&larger)?)];
    let mut gained = Vec::new();
    for f in ideal.auxiliary(&larger, generators).into_basis()? {
        let divided = f.exponents(0)[y].min(power);
        if divided > 0 {
            let affine = f.map_exponents(&larger, |old, new| {
                new[..count].copy_from_slice(&old[..count]);
                new[y] = old[y] - divided;
            });
            gained.push(affine.substitute(&images, ideal.control())?.convert(ring)?);
        }
    }
    if gained.is_empty() { Ok(ideal.clone()) } else { extended(ideal, &gained) }
}

/// Whether g's leading monomial shares no variable with those of a basis, which makes it no zero
/// divisor.
fn is_plainly_regular<R: Ring>(g: &Poly<R>, basis: &[Poly<R>]) -> bool {
    let lead = g.exponents(0);
    basis.iter().all(|f| f.exponents(0).iter().zip(&lead).all(|(&a, &b)| a == 0 || b == 0))
}

/// With the variable of `larger` that follows f's own.
fn homogenized<R: Ring>(f: &Poly<R>, larger: &PolyRing<R>) -> Poly<R> {
    let degree = f.total_degree().unwrap_or(0);
    f.map_exponents(larger, |old, new| {
        new[..old.len()].copy_from_slice(old);
        new[old.len()] = degree - old.iter().sum::<u64>();
    })
}
