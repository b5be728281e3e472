//! A recorded route, as a program from the coefficients of its inputs to those of its answer.

use alg_poly::dense::Dense;
use alg_poly::{Poly, PolyRing};
use alg_rings::seed::Seed;
use alg_rings::{Control, Field, PrimeField, Result, Ring, wire};
use borsh::{BorshDeserialize, BorshSerialize};

use super::recorder::{Recorder, Run};
use super::replay::{Batch, Fields, USES_OF_AN_ENTRY, replay};
use super::rerun::rerun;
use crate::f4::Trace;
use crate::fglm::{self, ChangeOfOrder, Visit};
use crate::request::{Known, Request};
use crate::routes::{self, Ending};

/// For each run of F4, a trace of fewer entries is better run in the field itself, which proves it.
pub(super) const EXACT_ENTRIES: usize = 1 << 9;
/// The same for the standard monomials of a change of order.
const EXACT_DEGREE: usize = 12;

/// The answer modulo a prime, by a run that is not recorded.
pub(super) fn answer(
    request: Request<PrimeField>,
    seed: Seed,
    control: &Control,
) -> Result<Vec<Poly<PrimeField>>> {
    let Request { polynomials, known, target, wanted } = request;
    let mut bench = Recorder::new(polynomials.into_owned(), Run::Once, seed, control);
    match routes::follow(&mut bench, known, &target, wanted, control)? {
        Ending::Answer => Ok(bench.polynomials),
        Ending::ChangeOfOrder => fglm::over_field(&bench.polynomials, &target, wanted, control),
    }
}

/// A change of order that ends a route, and how it went at the first prime.
#[derive(BorshSerialize, BorshDeserialize)]
struct LastStep {
    change: ChangeOfOrder<PrimeField>,
    visits: Vec<Visit>,
    /// For each tail, whether each of its coefficients is there.
    supports: Vec<Vec<bool>>,
}

impl LastStep {
    /// The tails, on the monomials that they had at first; `None` if they have others.
    fn apply<K: Field>(
        &self,
        field: &K,
        member: &dyn Fn(usize) -> Dense<K>,
        control: &Control,
    ) -> Result<Option<Vec<Dense<K>>>> {
        let outcome = self.change.apply(field, member, control)?;
        if outcome.visits != self.visits {
            return Ok(None);
        }
        let mut tails = Vec::new();
        for (ascending, support) in outcome.tails.into_iter().zip(&self.supports) {
            let mut tail = Vec::new();
            for (c, &is_there) in ascending.into_iter().zip(support).rev() {
                if is_there {
                    tail.push(c);
                } else if !field.is_zero(&c) {
                    return Ok(None);
                }
            }
            tails.push(tail);
        }
        Ok(Some(tails))
    }
}

#[derive(BorshSerialize, BorshDeserialize)]
pub(super) struct Program {
    trace: Trace,
    last_step: Option<LastStep>,
    /// The answer at the first prime, whose monomials every image has. No worker needs it.
    #[borsh(skip)]
    pub(super) model: Vec<Poly<PrimeField>>,
    /// Whether the work is so little that images would not pay.
    pub(super) is_small: bool,
    /// The entries of its matrices.
    pub(super) size: usize,
}

impl Program {
    pub(super) fn learn(request: Request<PrimeField>, control: &Control) -> Result<Self> {
        let Request { polynomials, known, target, wanted } = request;
        let seed = Seed::of(&target, []);
        let mut bench = Recorder::new(polynomials.into_owned(), Run::Recorded, seed, control);
        let ending = routes::follow(&mut bench, known, &target, wanted, control)?;

        let mut trace = bench.trace.expect("the run was recorded");
        let runs = bench.completions + usize::from(known == Known::Basis);
        let mut is_small = trace.entry_count() < EXACT_ENTRIES * runs;
        trace.prune();
        let mut size = trace.entry_count();
        let mut model = bench.polynomials;
        let mut last_step = None;
        if ending == Ending::ChangeOfOrder {
            let change = ChangeOfOrder::new(&model, &target, wanted, control)?;
            let member = |i: usize| model[i].coefficients().to_vec();
            let outcome = change.apply(target.base(), &member, control)?;
            model = outcome.polynomials(&target);
            is_small &= change.degree() <= EXACT_DEGREE;
            size += change.degree().pow(2);
            let support = |tail: &Vec<u64>| tail.iter().map(|&c| c != 0).collect();
            let supports = outcome.tails.iter().map(support).collect();
            last_step = Some(LastStep { change, visits: outcome.visits, supports });
        }
        Ok(Program { trace, last_step, model, is_small, size })
    }

    /// A hash that settles its outputs together with its inputs, whatever its trace.
    pub(super) fn identity(&self) -> Result<Seed> {
        Ok(Seed::of_bytes(&wire::encode(&self.model)?))
    }

    /// About the word operations of a replay in one field.
    pub(super) fn cost(&self) -> usize {
        self.size.saturating_mul(USES_OF_AN_ENTRY)
    }

    /// The tails of the answer at several primes, from the monic inputs there.
    pub(super) fn at_primes(
        &self,
        fields: &Fields,
        inputs: Batch,
        control: &Control,
    ) -> Result<Option<Batch>> {
        let Some(mut batch) = replay(&self.trace, fields, inputs, control)? else {
            return Ok(None);
        };
        if let Some(step) = &self.last_step {
            return batch
                .derive(fields, &|field, member| step.apply(field, member, control))
                .map(Some);
        }
        for member in &mut batch.lists {
            member.remove(0);
        }
        Ok(Some(batch))
    }

    /// The tails of the answer in any field, one after another, from multiples of the inputs there.
    pub(super) fn in_field<K: Field>(
        &self,
        field: &K,
        inputs: Vec<Dense<K>>,
        control: &Control,
    ) -> Result<Option<Dense<K>>> {
        let Some(members) = rerun(&self.trace, field, inputs, control)? else { return Ok(None) };
        Ok(match &self.last_step {
            Some(step) => {
                step.apply(field, &|i| members[i].clone(), control)?.map(|tails| tails.concat())
            }
            None => {
                Some(members.into_iter().flat_map(|member| member.into_iter().skip(1)).collect())
            }
        })
    }

    /// A member of the answer, from its tail.
    pub(super) fn member<K: Ring>(
        &self,
        i: usize,
        target: &PolyRing<K>,
        tail: impl Iterator<Item = K::Element>,
    ) -> Poly<K> {
        let tail = tail.take(self.model[i].term_count() - 1);
        self.model[i]
            .with_coefficients(target, [target.base().one()].into_iter().chain(tail).collect())
    }

    /// The answer, from its tails one after another.
    pub(super) fn members<K: Ring>(&self, target: &PolyRing<K>, tails: Dense<K>) -> Vec<Poly<K>> {
        let mut tails = tails.into_iter();
        (0..self.model.len()).map(|i| self.member(i, target, &mut tails)).collect()
    }
}
