//! What a few systems of dimension zero prove about a family of them, with no elimination.
//!
//! If one member has as many distinct points as the family has degree, the family is reduced. Each
//! of its components then takes as many of those points as it has degree, so that degree is a sum of
//! degrees of factors of their polynomial.

use alg_groebner::Ideal;
use alg_poly::{Poly, UniPoly};
use alg_rings::{Random, Result, Ring};

use super::finite::{Algebra, factors, is_separable};
use super::forms;
use crate::systems::SolveField;

/// Members that are looked at over a field of characteristic 0, where most are as irreducible as
/// the family (Hilbert).
const RATIONAL_TRIALS: u64 = 3;
/// Over other fields most split, but in ways that soon exclude each other.
const MODULAR_TRIALS: u64 = 12;

pub(super) trait Family<K: SolveField> {
    fn ideal(&self) -> &Ideal<K>;

    fn degree(&self) -> usize;

    /// A random member, unless it is degenerate.
    fn member(&self, trial: u64, random: &mut Random) -> Result<Option<Ideal<K>>>;
}

pub(super) fn is_plainly_prime<K: SolveField>(family: &dyn Family<K>) -> Result<bool> {
    let total = family.degree();
    family.ideal().control().limits().check_terms(total as f64)?;
    let mut is_possible = vec![true; total + 1];
    is_shown_by(family, &mut |polynomial| {
        let mut is_sum = vec![false; total + 1];
        is_sum[0] = true;
        for (factor, _) in factors(polynomial, family.ideal().control())? {
            let degree = factor.coefficients().len() - 1;
            for sum in (degree..=total).rev() {
                is_sum[sum] |= is_sum[sum - degree];
            }
        }
        is_possible.iter_mut().zip(is_sum).for_each(|(is_possible, is)| *is_possible &= is);
        Ok(!is_possible[1..total].contains(&true))
    })
}

pub(super) fn is_plainly_reduced<K: SolveField>(family: &dyn Family<K>) -> Result<bool> {
    is_shown_by(family, &mut |_| Ok(true))
}

/// Whether a test holds for a separable characteristic polynomial of an element of some member.
fn is_shown_by<K: SolveField>(
    family: &dyn Family<K>,
    test: &mut dyn FnMut(&UniPoly<K>) -> Result<bool>,
) -> Result<bool> {
    if family.degree() == 1 {
        return Ok(true);
    }
    let ring = family.ideal().ring();
    let trials = if ring.characteristic().is_zero() { RATIONAL_TRIALS } else { MODULAR_TRIALS };
    let mut random = forms::chance(ring, family.ideal().generators());
    for trial in 0..trials {
        let Some(member) = family.member(trial, &mut random)? else { continue };
        let element = Algebra::new(&member)?.random_element(trial / 4, &mut random)?;
        if is_separable(&element.polynomial)? && test(&element.polynomial)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The sections of a complete intersection by linear spaces of its codimension. All its primes have
/// one dimension (Macaulay), so what holds for these holds for the ideal.
pub(super) struct Sections<'a, K: SolveField> {
    pub(super) ideal: &'a Ideal<K>,
    pub(super) free: &'a [usize],
    pub(super) degree: usize,
}

impl<K: SolveField> Family<K> for Sections<'_, K> {
    fn ideal(&self) -> &Ideal<K> {
        self.ideal
    }

    fn degree(&self) -> usize {
        self.degree
    }

    fn member(&self, trial: u64, random: &mut Random) -> Result<Option<Ideal<K>>> {
        let ring = self.ideal.ring();
        let bound = (0..ring.variable_count()).filter(|i| !self.free.contains(i));
        let parts: Vec<Poly<K>> = bound.map(|i| ring.variable(i)).chain([ring.one()]).collect();
        let plane = |&i: &usize| {
            ring.variable(i) - forms::combination(ring, parts.clone(), 2 * trial, random)
        };
        let generators = self.free.iter().map(plane).chain(self.ideal.generators().iter().cloned());
        let section = self.ideal.auxiliary(ring, generators.collect());
        let is_whole = section.dimension()? == Some(0)
            && section.degree()?.to_u64() == Some(self.degree as u64);
        Ok(is_whole.then_some(section))
    }
}
