//! The search for the components of an ideal, as a tree of ever larger ideals.
//!
//! A branch looks only for the components on which some polynomials do not vanish, as the others
//! belong to its neighbours. It ends when it holds one of these, or a part that is known already.

use std::cmp::Reverse;
use std::slice;

use alg_groebner::Ideal;
use alg_poly::Poly;
use alg_rings::{Result, Ring, parallel};
use hashbrown::HashMap;

use super::colon::{is_plainly_regular, saturation};
use super::fibre::{Fibre, has_bound_leads};
use super::finite::{self, factors};
use super::generic::{self, square_free_part};
use super::ideals::{Led, extended, holds_any, is_whole};
use super::special::{Sections, is_plainly_prime, is_plainly_reduced};
use crate::systems::SolveField;

/// With so many terms to a member, a generic fibre costs more than the attempts to avoid it. On
/// sparser ideals these lose (`adjacent-2x8` and `product-zero-3` of `bench-decompose`).
const DENSE_TERMS: usize = 32;

/// What the parts must be.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    Radicals,
    Primes,
}

struct Branch<K: SolveField> {
    ideal: Ideal<K>,
    nonzero: Vec<Poly<K>>,
    /// So many polynomials generate the ideal, if that is known.
    equations: Option<usize>,
}

impl<K: SolveField> Branch<K> {
    /// A branch below it, in which more polynomials do not vanish.
    fn below(&self, ideal: Ideal<K>, nonzero: &[Poly<K>]) -> Self {
        Branch { ideal, nonzero: [&self.nonzero, nonzero].concat(), equations: None }
    }
}

struct Search<K: SolveField> {
    goal: Goal,
    /// The factors of each generator that has several.
    products: Vec<Vec<Poly<K>>>,
    /// The members that have not split, by their leading monomials.
    unsplit: HashMap<Vec<u64>, Vec<Poly<K>>>,
    pending: Vec<Branch<K>>,
    found: Vec<Led<K>>,
}

/// Ideals whose intersection is the radical, and of which none contains another.
pub(super) fn parts<K: SolveField>(ideal: &Ideal<K>, goal: Goal) -> Result<Vec<Ideal<K>>> {
    let mut search = Search {
        goal,
        products: Vec::new(),
        unsplit: HashMap::new(),
        pending: Vec::new(),
        found: Vec::new(),
    };
    search.start(ideal)?;
    while let Some(branch) = search.pending.pop() {
        ideal.control().check()?;
        if !search.is_idle(&branch)? {
            search.explore(branch)?;
        }
    }
    minimal(search.found)
}

impl<K: SolveField> Search<K> {
    /// Factors the generators, and starts from their square-free parts.
    fn start(&mut self, ideal: &Ideal<K>) -> Result<()> {
        let mut generators = Vec::new();
        let mut has_shrunk = false;
        // Factors make the branches simpler for either goal, but a lone generator needs none.
        let goal = if ideal.generators().len() > 1 { Goal::Primes } else { self.goal };
        for f in ideal.generators().iter().filter(|f| !f.is_zero()) {
            let factors = distinct_factors(f, goal, ideal)?;
            let part = ideal.ring().product(factors.clone());
            has_shrunk |= part.total_degree() < f.total_degree();
            generators.push(part);
            if factors.len() > 1 {
                self.products.push(factors);
            }
        }
        self.products.sort_by_key(Vec::len);
        let equations = Some(generators.len());
        let ideal =
            if has_shrunk { ideal.auxiliary(ideal.ring(), generators) } else { ideal.clone() };
        self.pending.push(Branch { ideal, nonzero: Vec::new(), equations });
        Ok(())
    }

    fn is_idle(&self, Branch { ideal, nonzero, .. }: &Branch<K>) -> Result<bool> {
        Ok(is_whole(ideal)?
            || holds_any(ideal, nonzero)?
            || Led::new(ideal.clone())?.contains_any(&self.found)?)
    }

    fn explore(&mut self, branch: Branch<K>) -> Result<()> {
        let ideal = &branch.ideal;
        if self.goal == Goal::Radicals && has_square_free_leads(ideal.basis()?) {
            return self.record(vec![branch.ideal]);
        } else if let Some(factors) = self.open_product(ideal)? {
            // Each factor takes the place of a generator.
            return self.split(&branch, &factors, branch.equations);
        } else if let Some(factors) = self.factors_of_member(ideal)? {
            return self.split(&branch, &factors, None);
        }
        // Linear members only name a variable, so one irreducible member beside them is a prime.
        if ideal.basis()?.iter().filter(|f| f.total_degree() > Some(1)).count() <= 1 {
            return self.record(vec![branch.ideal]);
        }
        let free = ideal.independent_variables()?.unwrap_or_default();
        if free.is_empty() {
            return self.record(match self.goal {
                Goal::Radicals => finite::radicals(ideal)?,
                Goal::Primes => finite::maximal_ideals(ideal)?,
            });
        }
        if is_dense(ideal.basis()?) && !has_bound_leads(ideal, &free)? {
            if self.is_one_part(&branch, &free)? {
                return self.record(vec![branch.ideal]);
            } else if self.split_at_hyperplane(&branch, free.len())? {
                return Ok(());
            }
        }
        let fibre = Fibre::new(ideal, &free)?;
        let contraction = fibre.contraction()?;
        self.record(match self.goal {
            Goal::Radicals => generic::radicals(&fibre, &contraction)?,
            Goal::Primes => generic::primes(&fibre, &contraction)?,
        })?;
        self.leave_rest(&branch, &contraction)
    }

    /// Whether the ideal is a complete intersection whose sections show that it is a part itself.
    fn is_one_part(
        &self,
        Branch { ideal, equations, .. }: &Branch<K>,
        free: &[usize],
    ) -> Result<bool> {
        if *equations != Some(ideal.ring().variable_count() - free.len()) {
            return Ok(false);
        }
        let Some(degree) = ideal.degree()?.to_u64() else { return Ok(false) };
        let sections = Sections { ideal, free, degree: degree as usize };
        match self.goal {
            Goal::Radicals => is_plainly_reduced(&sections),
            Goal::Primes => is_plainly_prime(&sections),
        }
    }

    fn record(&mut self, parts: Vec<Ideal<K>>) -> Result<()> {
        for part in parts {
            self.found.push(Led::new(part)?);
        }
        Ok(())
    }

    /// The factors of a generator, if none lies in an ideal yet.
    fn open_product(&self, ideal: &Ideal<K>) -> Result<Option<Vec<Poly<K>>>> {
        for factors in &self.products {
            if !holds_any(ideal, factors)? {
                return Ok(Some(factors.clone()));
            }
        }
        Ok(None)
    }

    /// Those of the first member of the basis that has proper ones.
    fn factors_of_member(&mut self, ideal: &Ideal<K>) -> Result<Option<Vec<Poly<K>>>> {
        for f in ideal.basis()? {
            if self.unsplit.get(&f.exponents(0)).is_some_and(|known| known.contains(f)) {
                continue;
            }
            let factors = distinct_factors(f, self.goal, ideal)?;
            if factors[0].total_degree() < f.total_degree() {
                return Ok(Some(factors));
            }
            self.unsplit.entry(f.exponents(0)).or_default().push(f.clone());
        }
        Ok(None)
    }

    /// A branch for each factor, in which the earlier ones do not vanish.
    fn split(
        &mut self,
        branch: &Branch<K>,
        factors: &[Poly<K>],
        equations: Option<usize>,
    ) -> Result<()> {
        for (i, factor) in factors.iter().enumerate().rev() {
            if !branch.nonzero.contains(factor) {
                let ideal = extended(&branch.ideal, &factors[i..=i])?;
                self.pending.push(Branch { equations, ..branch.below(ideal, &factors[..i]) });
            }
        }
        Ok(())
    }

    /// Splits off the components on which a variable is zero, if one has the highest dimension. That
    /// is common, and far cheaper to find than a generic fibre.
    fn split_at_hyperplane(&mut self, branch: &Branch<K>, dimension: usize) -> Result<bool> {
        let Branch { ideal, nonzero, .. } = branch;
        let ring = ideal.ring();
        for variable in (0..ring.variable_count()).map(|i| ring.variable(i)) {
            if nonzero.contains(&variable)
                || is_plainly_regular(&variable, ideal.basis()?)
                || ideal.contains(&variable)?
            {
                continue;
            }
            let inside = extended(ideal, slice::from_ref(&variable))?;
            if inside.dimension()? == Some(dimension) {
                self.pending.push(branch.below(inside, &[]));
                self.pending.push(branch.below(saturation(ideal, &variable)?, &[variable]));
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Branches for the components that do not lie in the zeros of a larger ideal: on each, some
    /// member of that is the first not to vanish.
    fn leave_rest(&mut self, branch: &Branch<K>, done: &Ideal<K>) -> Result<()> {
        let mut rest = branch.ideal.clone();
        let mut branches = Vec::new();
        for g in done.basis()? {
            if !rest.contains(g)? {
                branches.push(branch.below(saturation(&rest, g)?, slice::from_ref(g)));
                rest = extended(&rest, slice::from_ref(g))?;
            }
        }
        self.pending.extend(branches.into_iter().rev());
        Ok(())
    }
}

/// The distinct factors of f that a goal needs, the simplest first.
fn distinct_factors<K: SolveField>(
    f: &Poly<K>,
    goal: Goal,
    like: &Ideal<K>,
) -> Result<Vec<Poly<K>>> {
    if f.total_degree() <= Some(1) {
        return Ok(vec![f.clone()]);
    }
    Ok(match goal {
        Goal::Radicals => vec![square_free_part(f, like)?],
        Goal::Primes => factors(f, like.control())?.into_iter().map(|(f, _)| f).collect(),
    })
}

/// Then the ideal is radical.
fn has_square_free_leads<R: Ring>(basis: &[Poly<R>]) -> bool {
    basis.iter().all(|f| f.exponents(0).iter().all(|&exponent| exponent <= 1))
}

fn is_dense<R: Ring>(basis: &[Poly<R>]) -> bool {
    basis.iter().map(Poly::term_count).sum::<usize>() >= DENSE_TERMS * basis.len()
}

/// Drops each ideal that contains one of a higher dimension, or an earlier one of the same.
fn minimal<K: SolveField>(parts: Vec<Led<K>>) -> Result<Vec<Ideal<K>>> {
    let mut ranked = Vec::new();
    for part in parts {
        ranked.push((Reverse(part.ideal.dimension()?), part));
    }
    parallel::sort_by_key(&mut ranked, |(rank, _)| *rank);
    let mut kept = Vec::new();
    for (_, part) in ranked {
        if !part.contains_any(&kept)? {
            kept.push(part);
        }
    }
    Ok(kept.into_iter().map(|part| part.ideal).collect())
}
