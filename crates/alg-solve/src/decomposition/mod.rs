//! Radicals, minimal primes and primary decompositions.
//!
//! They need only Gröbner bases and factoring over the ideal's own field. An ideal is split where a
//! member factors, and else decomposed over the field of functions of some independent variables,
//! where it has dimension zero (Gianni, Trager and Zacharias 1988). All work is in grevlex.

mod colon;
mod fibre;
mod finite;
mod forms;
mod generic;
mod ideals;
mod primary;
mod rational;
mod search;
mod special;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;

use alg_groebner::{GroebnerField, Ideal};
use alg_rings::{Result, explain, parallel};

pub(crate) use self::ideals::{extended, graded};
pub use self::primary::PrimaryComponent;
pub(crate) use self::rational::kinds;
use self::search::Goal;
use crate::systems::SolveField;

/// The ideal of the polynomials of which a power is a member. [`Ideal::is_proven`] on either ideal
/// then tells whether it is proved.
///
/// Over a field of rational functions of characteristic p, an ideal whose zeros need pth roots of
/// the parameters may give [`Error::Unsupported`](alg_rings::Error::Unsupported).
pub fn radical<K: SolveField>(ideal: &Ideal<K>) -> Result<Ideal<K>> {
    ideal.control().run(|| {
        let graded = graded(ideal)?;
        let parts = search::parts(&graded, Goal::Radicals)?;
        let template = "the zeros are those of the radical ideals ${parts}$, whose intersection is the radical";
        explain!(ideal.control(), "radical_parts", template, parts = bases(&parts)?);
        restored(ideal, ideals::intersection(&graded, &parts)?)
    })
}

/// The least prime ideals that contain an ideal, by descending dimension: the irreducible
/// components of its zeros over its field. The whole ring has none. See also [`radical`].
///
/// ```
/// use alg_groebner::Ideal;
/// use alg_poly::{Parse, PolyRing};
/// use alg_rings::QQ;
///
/// let ring = PolyRing::new(QQ, ["x", "y", "z"])?;
/// let ideal = Ideal::new(&ring, [ring.parse("x^2*z")?, ring.parse("y*z")?])?;
/// let primes = alg_solve::minimal_primes(&ideal)?;
/// assert_eq!(format!("{primes:?}"), "[(z), (y, x)]");
/// # Ok::<(), alg_rings::Error>(())
/// ```
pub fn minimal_primes<K: SolveField>(ideal: &Ideal<K>) -> Result<Vec<Ideal<K>>> {
    ideal.control().run(|| {
        let primes = search::parts(&graded(ideal)?, Goal::Primes)?;
        let primes = in_order(primes, |prime| prime)?;
        let template = "split where a member factors, or else where a minimal polynomial does over the field of some independent variables; the minimal primes are ${primes}$";
        explain!(ideal.control(), "minimal_primes", template, primes = bases(&primes)?);
        primes.into_iter().map(|prime| restored(ideal, prime)).collect()
    })
}

/// Primary ideals with distinct primes, by descending dimension, whose intersection is the ideal
/// and of which none can be left out. The primes are unique, and so are the components at the
/// minimal ones. See also [`radical`].
pub fn primary_decomposition<K: SolveField>(ideal: &Ideal<K>) -> Result<Vec<PrimaryComponent<K>>> {
    ideal.control().run(|| {
        let components = primary::components(&graded(ideal)?)?;
        let template = "the associated primes are the minimal ones of the ideal, and of its quotients by what the components so far have in excess; they number ${count}$";
        explain!(ideal.control(), "associated_primes", template, count = components.len());
        let mut answer = Vec::new();
        for PrimaryComponent { primary, prime } in in_order(components, |c| &c.prime)? {
            explain!(
                ideal.control(),
                "primary_component",
                "at the prime ${prime}$ take the primary ideal ${primary}$",
                prime = prime.basis()?,
                primary = primary.basis()?,
            );
            let primary = restored(ideal, primary)?;
            answer.push(PrimaryComponent { primary, prime: restored(ideal, prime)? });
        }
        Ok(answer)
    })
}

fn bases<K: GroebnerField>(ideals: &[Ideal<K>]) -> Result<Vec<&[alg_poly::Poly<K>]>> {
    ideals.iter().map(Ideal::basis).collect()
}

/// By descending dimension of their primes, then by the leading monomials and coefficients of these.
fn in_order<K: SolveField, T>(items: Vec<T>, prime: fn(&T) -> &Ideal<K>) -> Result<Vec<T>> {
    let mut keyed = Vec::new();
    for item in items {
        let basis = prime(&item).basis()?;
        let leads =
            Vec::from_iter(basis.iter().map(|f| (f.total_degree(), Reverse(f.exponents(0)))));
        let coefficients = Vec::from_iter(basis.iter().flat_map(|f| f.coefficients()).cloned());
        keyed.push((
            (Reverse(prime(&item).dimension()?), leads, coefficients.len()),
            coefficients,
            item,
        ));
    }
    parallel::sort_by(&mut keyed, |(key, own, item), (other_key, other, _)| {
        let field = prime(item).ring().base();
        let orderings = own.iter().zip(other).map(|(a, b)| field.compare(a, b));
        orderings.fold(key.cmp(other_key), std::cmp::Ordering::then)
    });
    Ok(keyed.into_iter().map(|(_, _, item)| item).collect())
}

/// An ideal that was found in grevlex, with the ring, the control and the doubt of `original`. Its
/// generators are its basis in grevlex.
fn restored<K: GroebnerField>(original: &Ideal<K>, found: Ideal<K>) -> Result<Ideal<K>> {
    let ring = original.ring();
    let ideal = if found.ring() == ring && found.generators() == found.basis()? {
        found
    } else {
        found.auxiliary(ring, ideals::converted(found.basis()?, ring)?)
    };
    ideal.basis()?;
    let ideal = ideal.with_control(original.control());
    Ok(if original.is_proven() { ideal } else { ideal.with_unproven_generators() })
}
