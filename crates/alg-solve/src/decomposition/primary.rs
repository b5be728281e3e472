//! Primary components, from the minimal primes alone (after Shimoyama and Yokoyama 1996).
//!
//! Start with the minimal primes as components. While their intersection has a member g outside the
//! ideal I, each minimal prime P of I : g is associated to I, and its component must shrink until it
//! leaves g out. At a minimal prime of I that component is unique. At an embedded one it is the
//! P-primary part of I + P^m, which by Krull's theorem leaves g out for some m. Only associated
//! primes ever appear, so no component is redundant.

use alg_groebner::{GroebnerField, Ideal};
use alg_poly::Poly;
use alg_rings::{Integer, Result, Ring};

use super::colon::{quotient, saturation};
use super::fibre::Fibre;
use super::ideals::{extended, holds_any, intersection, meet, outsider};
use super::search::{self, Goal};
use crate::systems::SolveField;

/// A component is multiplied by its prime so many times. After that the prime's generators are
/// raised to ever higher powers, which takes fewer steps but gives higher degrees.
const SINGLE_STEPS: u64 = 6;

/// A primary ideal with its radical.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PrimaryComponent<K: GroebnerField> {
    /// The primary ideal.
    pub primary: Ideal<K>,
    /// Its radical, which is an associated prime.
    pub prime: Ideal<K>,
}

/// A component that may still be too large.
struct Candidate<K: SolveField> {
    component: PrimaryComponent<K>,
    steps: u64,
}

impl<K: SolveField> Candidate<K> {
    fn new(prime: Ideal<K>) -> Self {
        Candidate { component: PrimaryComponent { primary: prime.clone(), prime }, steps: 0 }
    }

    /// From Q to the P-primary part of I + PQ.
    fn shrink(&mut self, ideal: &Ideal<K>) -> Result<()> {
        let PrimaryComponent { primary, prime } = &mut self.component;
        let ring = ideal.ring();
        let control = ideal.control();
        let exponent = Integer::ONE << self.steps.saturating_sub(SINGLE_STEPS);
        let mut products = Vec::new();
        for f in prime.basis()? {
            let power = ideal.normal_form(&ring.checked_pow(f, &exponent, control)?)?;
            for g in primary.basis()? {
                let product = ideal.normal_form(&power.checked_mul(g, control)?)?;
                if !product.is_zero() && !products.contains(&product) {
                    products.push(product);
                }
            }
        }
        *primary = part_at(prime, &extended(ideal, &products)?)?;
        self.steps += 1;
        Ok(())
    }
}

/// The primary component of an ideal at its only prime of the highest dimension.
fn part_at<K: SolveField>(prime: &Ideal<K>, ideal: &Ideal<K>) -> Result<Ideal<K>> {
    let free = prime.independent_variables()?.unwrap_or_default();
    if free.is_empty() { Ok(ideal.clone()) } else { Fibre::new(ideal, &free)?.contraction() }
}

pub(super) fn components<K: SolveField>(ideal: &Ideal<K>) -> Result<Vec<PrimaryComponent<K>>> {
    let primes = search::parts(ideal, Goal::Primes)?;
    let mut candidates = Vec::from_iter(primes.iter().cloned().map(Candidate::new));
    if ideal.dimension()? == Some(0) {
        fill_degree(ideal, &mut candidates)?;
    } else {
        remove_excess(ideal, &primes, &mut candidates)?;
    }
    Ok(candidates.into_iter().map(|candidate| candidate.component).collect())
}

/// In dimension zero, the components shrink until their degrees add up to that of the ideal. One
/// that a step leaves as it is has its final size (Nakayama).
fn fill_degree<K: SolveField>(ideal: &Ideal<K>, candidates: &mut [Candidate<K>]) -> Result<()> {
    if let [only] = candidates {
        only.component.primary = ideal.clone();
        return Ok(());
    }
    let mut missing = ideal.degree()?;
    for candidate in &*candidates {
        missing -= candidate.component.prime.degree()?;
    }
    // Multiple points tend to have the lowest degrees.
    let mut by_degree = Vec::new();
    for (i, candidate) in candidates.iter().enumerate() {
        by_degree.push((candidate.component.prime.degree()?, i));
    }
    by_degree.sort_unstable();
    for (least_gain, i) in by_degree {
        let candidate = &mut candidates[i];
        while missing >= least_gain {
            let before = candidate.component.primary.degree()?;
            candidate.shrink(ideal)?;
            let gain = candidate.component.primary.degree()? - before;
            if gain.is_zero() {
                break;
            }
            missing -= gain;
        }
    }
    Ok(())
}

/// Shrinks the candidates, and adds those at embedded primes, until they intersect in the ideal.
fn remove_excess<K: SolveField>(
    ideal: &Ideal<K>,
    minimal: &[Ideal<K>],
    candidates: &mut Vec<Candidate<K>>,
) -> Result<()> {
    let mut common = intersection(ideal, minimal)?;
    while let Some(excess) = outsider(common.basis()?, ideal)?.cloned() {
        let mut shrunk = Vec::new();
        for prime in search::parts(&quotient(ideal, &excess)?, Goal::Primes)? {
            let i = place_of(prime, candidates)?;
            let candidate = &mut candidates[i];
            if i < minimal.len() {
                candidate.component.primary = isolated(ideal, minimal, i)?;
            } else {
                while candidate.component.primary.contains(&excess)? {
                    candidate.shrink(ideal)?;
                }
            }
            shrunk.push(candidate.component.primary.clone());
        }
        common = shrunk.iter().try_fold(common, |common, primary| meet(&common, primary))?;
    }
    Ok(())
}

/// The number of the candidate at a prime, which is added if there is none.
fn place_of<K: SolveField>(prime: Ideal<K>, candidates: &mut Vec<Candidate<K>>) -> Result<usize> {
    for (i, candidate) in candidates.iter().enumerate() {
        if candidate.component.prime.basis()? == prime.basis()? {
            return Ok(i);
        }
    }
    candidates.push(Candidate::new(prime));
    Ok(candidates.len() - 1)
}

/// The component at one of the minimal primes. Saturations remove the others of its dimension and
/// above.
fn isolated<K: SolveField>(
    ideal: &Ideal<K>,
    minimal: &[Ideal<K>],
    index: usize,
) -> Result<Ideal<K>> {
    let prime = &minimal[index];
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
