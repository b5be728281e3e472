//! The generic fibre of an ideal: its extension to the field K(U) of some free variables, where it
//! has dimension zero.
//!
//! A basis in an order with U last is one over K(U), so no fraction is ever formed. It stays a
//! basis wherever its leading coefficients, which are polynomials in U, do not vanish. A special
//! fibre there is cheap, and what it proves about the generic one saves an elimination.

use alg_groebner::{Ideal, MonomialIdeal};
use alg_poly::{MonomialOrder, Poly, PolyRing};
use alg_rings::{Random, Result, Ring};
use itertools::Itertools;

use super::colon::saturation;
use super::finite::factors;
use super::forms;
use super::ideals::divides;
use super::special::Family;
use crate::systems::SolveField;

pub(super) struct Fibre<'a, K: SolveField> {
    ideal: &'a Ideal<K>,
    pub(super) free: &'a [usize],
    /// The other variables.
    pub(super) bound: Vec<usize>,
    /// A minimal basis over K(U), in the ideal's ring.
    members: Vec<Poly<K>>,
    leading_coefficients: Vec<Poly<K>>,
    /// The dimension of the quotient over K(U).
    pub(super) degree: usize,
}

impl<'a, K: SolveField> Fibre<'a, K> {
    pub(super) fn new(ideal: &'a Ideal<K>, free: &'a [usize]) -> Result<Self> {
        let ring = ideal.ring();
        let bound = Vec::from_iter((0..ring.variable_count()).filter(|i| !free.contains(i)));
        let mut leads: Vec<Vec<u64>> = Vec::new();
        let mut members = Vec::new();
        let mut leading_coefficients = Vec::new();
        for (f, leading_monomial) in led_members(ideal, &bound, free)? {
            if !leads.iter().any(|lead| divides(lead, &leading_monomial)) {
                leading_coefficients.push(coefficient(&f, &bound, &leading_monomial)?);
                members.push(f);
                leads.push(leading_monomial);
            }
        }
        let staircase = MonomialIdeal::new(bound.len(), leads)?;
        let degree = staircase.standard_monomials(ideal.control())?.len();
        Ok(Fibre { ideal, free, bound, members, leading_coefficients, degree })
    }

    /// The polynomials that lie in the fibre's ideal: the intersection of the primary components on
    /// which the free variables are independent.
    pub(super) fn contraction(&self) -> Result<Ideal<K>> {
        let mut divisors = Vec::new();
        for c in self.leading_coefficients.iter().filter(|c| !c.is_constant()) {
            for (factor, _) in factors(c, self.ideal.control())? {
                if !divisors.contains(&factor) {
                    divisors.push(factor);
                }
            }
        }
        divisors.sort_by_key(|f| (f.total_degree(), f.term_count()));
        divisors.iter().try_fold(self.ideal.clone(), |ideal, divisor| saturation(&ideal, divisor))
    }
}

impl<K: SolveField> Family<K> for Fibre<'_, K> {
    fn ideal(&self) -> &Ideal<K> {
        self.ideal
    }

    fn degree(&self) -> usize {
        self.degree
    }

    /// The fibre at a random point, unless a leading coefficient vanishes there.
    fn member(&self, trial: u64, random: &mut Random) -> Result<Option<Ideal<K>>> {
        let ring = self.ideal.ring();
        let control = self.ideal.control();
        let value = |&i: &usize| (i, forms::constant(ring.base(), 1 + 2 * trial, random));
        let point = Vec::from_iter(self.free.iter().map(value));
        for c in &self.leading_coefficients {
            if c.specialize(&point, control)?.is_zero() {
                return Ok(None);
            }
        }
        let names = self.bound.iter().map(|&i| &ring.names()[i]);
        let smaller = PolyRing::with_order(ring.base().clone(), names, MonomialOrder::GrevLex)?;
        let special = |f: &Poly<K>| f.specialize(&point, control)?.convert(&smaller);
        Ok(Some(self.ideal.auxiliary(&smaller, self.members.iter().map(special).try_collect()?)))
    }
}

/// Whether no free variable occurs in a leading monomial. Then the basis is one over K(U) too.
pub(super) fn has_bound_leads<K: SolveField>(ideal: &Ideal<K>, free: &[usize]) -> Result<bool> {
    Ok(ideal.basis()?.iter().all(|f| free.iter().all(|&i| f.exponents_of(i).next() == Some(0))))
}

/// A basis over K(U), with the ascending leading monomials in the bound variables.
fn led_members<K: SolveField>(
    ideal: &Ideal<K>,
    bound: &[usize],
    free: &[usize],
) -> Result<Vec<(Poly<K>, Vec<u64>)>> {
    let ring = ideal.ring();
    let basis = ideal.basis()?;
    if has_bound_leads(ideal, free)? {
        return Ok(basis.iter().map(|f| (f.clone(), picked(&f.exponents(0), bound))).collect());
    }
    let names = bound.iter().chain(free).map(|&i| &ring.names()[i]);
    let blocks = [bound.len(), free.len()].map(|len| (len, MonomialOrder::GrevLex));
    let ordered =
        PolyRing::with_order(ring.base().clone(), names, MonomialOrder::Block(blocks.into()))?;
    let basis = ideal.basis_in(&ordered)?;
    basis.iter().map(|f| Ok((f.convert(ring)?, f.exponents(0)[..bound.len()].to_vec()))).collect()
}

fn picked(monomial: &[u64], variables: &[usize]) -> Vec<u64> {
    variables.iter().map(|&i| monomial[i]).collect()
}

/// The coefficient in f of a monomial in some variables.
fn coefficient<R: Ring>(f: &Poly<R>, variables: &[usize], monomial: &[u64]) -> Result<Poly<R>> {
    let mut terms = Vec::new();
    for (mut exponents, c) in f.terms() {
        if picked(&exponents, variables) == monomial {
            variables.iter().for_each(|&i| exponents[i] = 0);
            terms.push((exponents, c.clone()));
        }
    }
    f.ring().from_terms(terms)
}
