//! The Galois group as permutations of the roots, found one root at a time.
//!
//! The roots are p-adic integers, at a prime where f splits. Suppose the orbit of the first k
//! roots is known. Over all ways to extend its tuples by one root, a linear form takes values
//! that are the roots of a polynomial over Z, a resolvent. Its irreducible factor that vanishes at
//! the first k + 1 roots gives their orbit. The orbit of all roots is the group.

use std::collections::HashSet;

use alg_factor::{Roots, hensel_lift};
use alg_poly::dense::PolyModulus;
use alg_poly::{UniPoly, bounds};
use alg_rings::seed::Seed;
use alg_rings::steps::Step;
use alg_rings::{
    Control, Integer, Integers, Limit, PrimeField, Random, Residues, Result, Ring, ZZ, primes,
};
use itertools::Itertools;

use super::irreducible_factors;
use super::permutations::{Group, Permutation};

/// The highest degree of a resolvent, and so of a splitting field.
const RESOLVENT_DEGREE: usize = 720;
/// The most permutations that are listed as candidates, to keep the resolvents small.
const LISTED_PERMUTATIONS: f64 = 50_000.0;

/// The roots of a monic square-free polynomial, modulo a prime.
struct SplitRoots {
    f: UniPoly<Integers>,
    field: PrimeField,
    roots: Vec<u64>,
    /// For each root, the number of its irreducible factor.
    blocks: Vec<usize>,
}

impl SplitRoots {
    /// One prime in |G| splits, so none among very many speaks of a group too large.
    fn new(factors: &[UniPoly<Integers>], control: &Control) -> Result<Option<Self>> {
        let leading: Integer = factors
            .iter()
            .map(|factor| factor.coefficient(factor.coefficients().len() - 1))
            .product();
        // The roots times that are algebraic integers.
        let monic = |factor: &UniPoly<Integers>| {
            let powers = alg_poly::dense::powers(&ZZ, &leading, factor.coefficients().len());
            factor
                .ring()
                .wrap(
                    factor
                        .coefficients()
                        .iter()
                        .zip(powers.iter().rev())
                        .map(|(c, power)| c * power)
                        .collect(),
                )
                .primitive_part()
        };
        let factors: Vec<_> = factors.iter().map(monic).collect();
        let f = factors[0].ring().product(factors.clone());
        for field in
            primes::ascending(1 << 24).take(30 * RESOLVENT_DEGREE).map(PrimeField::of_prime)
        {
            let modulus = PolyModulus::new(&field, &field.reduce_all(f.coefficients()));
            if modulus.pow(&modulus.variable(), &field.characteristic(), control)?
                == modulus.variable()
            {
                let own: Vec<_> = factors
                    .iter()
                    .map(|factor| factor.map(&field, |c| field.from_integer(c)).roots_with(control))
                    .collect::<Result<_>>()?;
                let (roots, blocks) = own
                    .into_iter()
                    .zip(0..)
                    .flat_map(|(roots, block)| {
                        roots.into_iter().map(move |(root, _)| (root, block))
                    })
                    .unzip();
                return Ok(Some(SplitRoots { f, field, roots, blocks }));
            }
        }
        Ok(None)
    }

    /// The orbit of the first of some tuples, whose set the group keeps.
    fn orbit(
        &self,
        tuples: Vec<Permutation>,
        random: &mut Random,
        control: &Control,
    ) -> Result<Vec<Permutation>> {
        let (field, quiet) = (&self.field, &control.quiet());
        /// Forms that are tried, with ever larger weights.
        const ATTEMPTS: u64 = 1 << 12;
        let (weights, values) = (2..ATTEMPTS + 2)
            .map(|range| {
                let weights: Vec<u64> =
                    tuples[0].iter().map(|_| random.below(range * range)).collect();
                let values: Vec<u64> = tuples
                    .iter()
                    .map(|tuple| {
                        field.sum_of_products(
                            weights.iter().zip(tuple.iter().map(|&i| &self.roots[i])),
                        )
                    })
                    .collect();
                (weights, values)
            })
            .find(|(_, values)| values.iter().all_unique())
            .ok_or(Limit::Attempts(ATTEMPTS))?;
        let bits = (bounds::root_exponent(&self.f).max(0) as u64
            + u64::from(weights.iter().sum::<u64>().ilog2())
            + 2)
            * tuples.len() as u64
            + 1;
        let linear: Vec<_> =
            self.roots.iter().map(|root| self.f.ring().over(*field).from_roots(&[*root])).collect();
        let lifted = hensel_lift(&self.f, &linear, bits / 24 + 1, quiet)?;
        let ring = lifted[0].base();
        let value = |tuple: &Permutation| {
            ring.sum(
                weights
                    .iter()
                    .zip(tuple)
                    .map(|(&weight, &i)| {
                        ring.mul(
                            &ring.from_integer(&-Integer::from(weight)),
                            &lifted[i].coefficient(0),
                        )
                    })
                    .collect(),
            )
        };
        let resolvent = lifted[0]
            .ring()
            .from_roots(&tuples.iter().map(value).collect::<Vec<_>>())
            .map(&ZZ, |c| ring.symmetric_lift(c));
        let factors = irreducible_factors(&resolvent, quiet)?;
        control.step(|| Step::Resolvent {
            roots: tuples[0].len(),
            degrees: factors.iter().filter_map(UniPoly::degree).collect(),
        });
        let images = factors.iter().map(|factor| factor.map(field, |c| field.from_integer(c)));
        let own = images
            .into_iter()
            .find(|image| image.evaluate(&values[0]) == 0)
            .expect("each value is a root");
        Ok(tuples
            .into_iter()
            .zip(own.evaluate_many(&values))
            .filter(|(_, value)| *value == 0)
            .map(|(tuple, _)| tuple)
            .collect())
    }
}

/// The group of a product of distinct irreducible polynomials, or `None` if it is too large.
pub(super) fn group(factors: &[UniPoly<Integers>], control: &Control) -> Result<Option<Group>> {
    let degrees: Vec<usize> = factors.iter().filter_map(UniPoly::degree).collect();
    if factors.is_empty() {
        return Ok(Some(Group::new(vec![Vec::new()], degrees)));
    } else if degrees.iter().any(|degree| degree * (degree - 1) > RESOLVENT_DEGREE) {
        return Ok(None);
    }
    let Some(split) = SplitRoots::new(factors, &control.quiet())? else { return Ok(None) };
    let n = split.roots.len();
    let mut random = Seed::of(factors[0].ring(), factors).random();
    let mut orbit = vec![Permutation::new()];
    let block = |b: usize| (0..n).filter(|&i| split.blocks[i] == b).collect::<Vec<_>>();
    let listable = degrees.iter().flat_map(|&degree| 1..=degree).map(|k| k as f64).product::<f64>()
        <= LISTED_PERMUTATIONS;
    let arrangements =
        degrees.iter().enumerate().map(|(b, &degree)| block(b).into_iter().permutations(degree));
    let mut candidates: Option<Vec<Permutation>> = listable
        .then(|| arrangements.multi_cartesian_product().map(|parts| parts.concat()).collect());
    for k in 0..n {
        let tuples: Vec<Permutation> = match &candidates {
            Some(candidates) => {
                candidates.iter().map(|sigma| sigma[..=k].to_vec()).dedup().collect()
            }
            None => orbit
                .iter()
                .cartesian_product(block(split.blocks[k]))
                .filter(|(tuple, i)| !tuple.contains(i))
                .map(|(tuple, i)| [&tuple[..], &[i]].concat())
                .collect(),
        };
        if tuples.len() > RESOLVENT_DEGREE {
            return Ok(None);
        }
        orbit = if k == 0 || tuples.len() == orbit.len() {
            tuples
        } else {
            split.orbit(tuples, &mut random, control)?
        };
        let members: HashSet<_> = orbit.iter().collect();
        let keeps = |sigma: &Permutation| {
            orbit
                .iter()
                .all(|tuple| members.contains(&tuple.iter().map(|&i| sigma[i]).collect::<Vec<_>>()))
        };
        candidates.iter_mut().for_each(|candidates| candidates.retain(keeps));
    }
    Ok(Some(Group::new(orbit, degrees)))
}
