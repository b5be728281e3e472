//! Small operations on the ideals of a decomposition, all of which are in grevlex.

use alg_groebner::{GroebnerField, Ideal};
use alg_poly::{MonomialOrder, Poly, PolyRing};
use alg_rings::{Result, Ring};

pub(super) fn converted<R: Ring>(
    polynomials: &[Poly<R>],
    ring: &PolyRing<R>,
) -> Result<Vec<Poly<R>>> {
    polynomials.iter().map(|f| f.convert(ring)).collect()
}

/// The same ideal in grevlex, with no working to show.
pub(crate) fn graded<K: GroebnerField>(ideal: &Ideal<K>) -> Result<Ideal<K>> {
    let ring = ideal.ring().reordered(MonomialOrder::GrevLex)?;
    let graded = if ring == *ideal.ring() {
        ideal.clone()
    } else {
        ideal.auxiliary(&ring, converted(ideal.generators(), &ring)?)
    };
    Ok(graded.with_control(&ideal.control().quiet()))
}

/// The ideal with more members.
pub(crate) fn extended<K: GroebnerField>(ideal: &Ideal<K>, more: &[Poly<K>]) -> Result<Ideal<K>> {
    Ok(ideal.auxiliary(ideal.ring(), [ideal.basis()?, more].concat()))
}

pub(super) fn is_whole<K: GroebnerField>(ideal: &Ideal<K>) -> Result<bool> {
    Ok(ideal.basis()?.first().is_some_and(Poly::is_constant))
}

pub(super) fn holds_any<K: GroebnerField>(
    ideal: &Ideal<K>,
    polynomials: &[Poly<K>],
) -> Result<bool> {
    for f in polynomials {
        if ideal.contains(f)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The first of some polynomials that lies outside an ideal.
pub(super) fn outsider<'a, K: GroebnerField>(
    polynomials: &'a [Poly<K>],
    ideal: &Ideal<K>,
) -> Result<Option<&'a Poly<K>>> {
    for f in polynomials {
        if !ideal.contains(f)? {
            return Ok(Some(f));
        }
    }
    Ok(None)
}

/// An ideal with its leading monomials, which often show at once that it does not lie in another.
pub(super) struct Led<K: GroebnerField> {
    pub(super) ideal: Ideal<K>,
    leads: Vec<Vec<u64>>,
}

impl<K: GroebnerField> Led<K> {
    pub(super) fn new(ideal: Ideal<K>) -> Result<Self> {
        Ok(Led { leads: ideal.basis()?.iter().map(|f| f.exponents(0)).collect(), ideal })
    }

    /// Whether one of some ideals lies in it.
    pub(super) fn contains_any(&self, others: &[Led<K>]) -> Result<bool> {
        let is_led = |monomial: &Vec<u64>| self.leads.iter().any(|lead| divides(lead, monomial));
        for other in others {
            if other.leads.iter().all(is_led)
                && outsider(other.ideal.basis()?, &self.ideal)?.is_none()
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

pub(super) fn divides(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

/// The intersection of ideals of the ring of `like`, by halves.
pub(super) fn intersection<K: GroebnerField>(
    like: &Ideal<K>,
    ideals: &[Ideal<K>],
) -> Result<Ideal<K>> {
    match ideals {
        [] => Ok(like.auxiliary(like.ring(), vec![like.ring().one()])),
        [only] => Ok(only.clone()),
        _ => {
            let (left, right) = ideals.split_at(ideals.len() / 2);
            meet(&intersection(like, left)?, &intersection(like, right)?)
        }
    }
}

/// The intersection of two ideals, from their bases.
pub(super) fn meet<K: GroebnerField>(first: &Ideal<K>, second: &Ideal<K>) -> Result<Ideal<K>> {
    extended(first, &[])?.intersection(&extended(second, &[])?)
}
