//! Primary components, from minimal primes alone (after Shimoyama and Yokoyama 1996).
//!
//! Start with the minimal primes of I as its components. While their intersection has a member g
//! outside I, each minimal prime of I : g is associated to I, and still lacks its true component.
//! Only associated primes ever appear, so no component is redundant.

use alg_groebner::{GroebnerField, Ideal};
use alg_poly::Poly;
use alg_rings::{Integer, Limit, Result, Ring};

use super::colon::{quotient, saturating_power, saturation};
use super::fibre::Fibre;
use super::ideals::{extended, holds_any, intersection, meet, outsider};
use super::search::{self, Goal};
use crate::systems::SolveField;

/// A primary ideal with its radical.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PrimaryComponent<K: GroebnerField> {
    /// The primary ideal.
    pub primary: Ideal<K>,
    /// Its radical, which is an associated prime.
    pub prime: Ideal<K>,
}

pub(super) fn components<K: SolveField>(ideal: &Ideal<K>) -> Result<Vec<PrimaryComponent<K>>> {
    let minimal = search::parts(ideal, Goal::Primes)?;
    let reduced =
        |prime: &Ideal<K>| PrimaryComponent { primary: prime.clone(), prime: prime.clone() };
    let mut components = Vec::from_iter(minimal.iter().map(reduced));
    if ideal.dimension()? == Some(0) {
        fill_degree(ideal, &mut components)?;
    } else {
        remove_excess(ideal, &minimal, &mut components)?;
    }
    Ok(components)
}

/// In dimension zero, the components shrink until their degrees add up to that of the ideal. The
/// one at P is I + (g^k for g in P), once doubling k changes nothing (Nakayama).
fn fill_degree<K: SolveField>(
    ideal: &Ideal<K>,
    components: &mut [PrimaryComponent<K>],
) -> Result<()> {
    if let [only] = components {
        only.primary = ideal.clone();
        return Ok(());
    }
    let mut missing = ideal.degree()?;
    let mut by_degree = Vec::new();
    for (i, component) in components.iter().enumerate() {
        missing -= component.prime.degree()?;
        by_degree.push((component.prime.degree()?, i));
    }
    // Multiple points tend to have the lowest degrees.
    by_degree.sort_unstable();
    for (least_gain, i) in by_degree {
        let PrimaryComponent { primary, prime } = &mut components[i];
        let mut powers = prime.basis()?.to_vec();
        while missing >= least_gain {
            for power in &mut powers {
                *power = ideal.normal_form(&power.checked_mul(power, ideal.control())?)?;
            }
            let smaller = extended(ideal, &powers)?;
            let gain = smaller.degree()? - primary.degree()?;
            if gain.is_zero() {
                break;
            }
            *primary = smaller;
            missing -= gain;
        }
    }
    Ok(())
}

/// Shrinks the components, and adds embedded ones, until they intersect in the ideal.
fn remove_excess<K: SolveField>(
    ideal: &Ideal<K>,
    minimal: &[Ideal<K>],
    components: &mut Vec<PrimaryComponent<K>>,
) -> Result<()> {
    let radical = intersection(ideal, minimal)?;
    let mut common = radical.clone();
    while let Some(excess) = outsider(common.basis()?, ideal)?.cloned() {
        for prime in search::parts(&quotient(ideal, &excess)?, Goal::Primes)? {
            let index = match position(&prime, minimal)? {
                Some(index) => {
                    components[index].primary = isolated(ideal, minimal, &prime)?;
                    index
                }
                None => {
                    components.push(PrimaryComponent {
                        primary: embedded(ideal, &radical, &prime)?,
                        prime,
                    });
                    components.len() - 1
                }
            };
            common = meet(&common, &components[index].primary)?;
        }
        // Only an unproven basis can fail so.
        if common.contains(&excess)? {
            return Err(Limit::Attempts(1).into());
        }
    }
    Ok(())
}

fn position<K: SolveField>(prime: &Ideal<K>, primes: &[Ideal<K>]) -> Result<Option<usize>> {
    for (i, other) in primes.iter().enumerate() {
        if other.basis()? == prime.basis()? {
            return Ok(Some(i));
        }
    }
    Ok(None)
}

/// The component at one of the minimal primes. Saturations remove the others of its dimension and
/// above.
fn isolated<K: SolveField>(
    ideal: &Ideal<K>,
    minimal: &[Ideal<K>],
    prime: &Ideal<K>,
) -> Result<Ideal<K>> {
    let dimension = prime.dimension()?;
    let mut rest = ideal.clone();
    let mut separators: Vec<Poly<K>> = Vec::new();
    for other in minimal {
        if other.dimension()? < dimension || holds_any(other, &separators)? {
            continue;
        }
        if let Some(separator) = outsider(other.basis()?, prime)? {
            rest = saturation(&rest, separator)?;
            separators.push(separator.clone());
        }
    }
    part_at(prime, &rest)
}

/// A component at an embedded prime. If J : g^k is saturated, J is its intersection with J + (g^k),
/// and for g in the prime all that lies there goes to the latter.
fn embedded<K: SolveField>(
    ideal: &Ideal<K>,
    radical: &Ideal<K>,
    prime: &Ideal<K>,
) -> Result<Ideal<K>> {
    let mut rest = ideal.clone();
    for g in prime.basis()? {
        if !radical.contains(g)? {
            let exponent = Integer::from(saturating_power(&rest, g)?);
            let power =
                rest.normal_form(&ideal.ring().checked_pow(g, &exponent, ideal.control())?)?;
            if !power.is_zero() {
                rest = extended(&rest, &[power])?;
            }
        }
    }
    part_at(prime, &rest)
}

/// The primary component of an ideal at its only prime of the highest dimension.
fn part_at<K: SolveField>(prime: &Ideal<K>, ideal: &Ideal<K>) -> Result<Ideal<K>> {
    let free = prime.independent_variables()?.unwrap_or_default();
    if free.is_empty() { Ok(ideal.clone()) } else { Fibre::new(ideal, &free)?.contraction() }
}
