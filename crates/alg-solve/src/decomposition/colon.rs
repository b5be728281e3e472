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

/// A k for which I : g^k is the saturation.
pub(super) fn saturating_power<K: GroebnerField>(ideal: &Ideal<K>, g: &Poly<K>) -> Result<u64> {
    let g = ideal.normal_form(g)?;
    if g.is_zero() {
        return Ok(1);
    }
    Ok(multiples(ideal, &g)?.into_iter().map(|(_, power)| power).max().unwrap_or(0))
}

fn colon<K: GroebnerField>(ideal: &Ideal<K>, g: &Poly<K>, most: u64) -> Result<Ideal<K>> {
    let ring = ideal.ring();
    let remainder = ideal.normal_form(g)?;
    if remainder.is_zero() {
        return Ok(ideal.auxiliary(ring, vec![ring.one()]));
    }
    let g = if remainder.term_count() <= g.term_count() { &remainder } else { g };
    let count = ring.variable_count();
    let y = count + 1;
    let mut gained = Vec::new();
    for (f, power) in multiples(ideal, g)? {
        let affine = f.map_exponents(f.ring(), |old, new| {
            new[..count].copy_from_slice(&old[..count]);
            new[y] = old[y] - power.min(most);
        });
        gained
            .push(affine.substitute(&[(y, g.convert(f.ring())?)], ideal.control())?.convert(ring)?);
    }
    if gained.is_empty() { Ok(ideal.clone()) } else { extended(ideal, &gained) }
}

/// The members of the basis with y that y divides, each with how often it does.
fn multiples<K: GroebnerField>(ideal: &Ideal<K>, g: &Poly<K>) -> Result<Vec<(Poly<K>, u64)>> {
    if is_plainly_regular(g, ideal.basis()?) {
        return Ok(Vec::new());
    }
    let ring = ideal.ring();
    let y = ring.variable_count() + 1;
    let names = ring.names().iter().cloned().chain(["w", "y"].map(|name| ring.fresh_name(name)));
    let weights = [vec![1; y], Vec::from_iter(g.total_degree())].concat();
    let larger =
        PolyRing::with_order(ring.base().clone(), names, MonomialOrder::Weighted(weights))?;
    let mut generators = Vec::from_iter(ideal.basis()?.iter().map(|f| homogenized(f, &larger)));
    generators.push(homogenized(g, &larger) - larger.variable(y));
    let with_power = |f: Poly<K>| {
        let power = f.exponents(0)[y];
        (power > 0).then_some((f, power))
    };
    Ok(ideal
        .auxiliary(&larger, generators)
        .into_basis()?
        .into_iter()
        .filter_map(with_power)
        .collect())
}

/// Whether g's leading monomial shares no variable with those of a basis, which makes it no zero
/// divisor.
pub(super) fn is_plainly_regular<R: Ring>(g: &Poly<R>, basis: &[Poly<R>]) -> bool {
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
