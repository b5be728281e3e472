//! Change of order in dimension zero (Faugère, Gianni, Lazard and Mora 1993). For D standard
//! monomials it takes O(nD^3) in general, and O(wD^2) towards lex, where w of them are free of the
//! last variable.

mod by_chains;
mod chains;
mod frontier;
mod walk;

use alg_poly::dense::Dense;
use alg_poly::{OrderField, Poly, PolyRing, Weight};
use alg_rings::wire::Wire;
use alg_rings::{Control, Field, Result, Ring};
use borsh::{BorshDeserialize, BorshSerialize};

use self::frontier::Goal;
pub(crate) use self::frontier::{Outcome, Visit};
use crate::quotient::{Quotient, Staircase};
use crate::request::Wanted;

/// With fewer standard monomials, the plain walk is as fast as chains (an estimate).
const CHAINS_DEGREE: usize = 32;

/// The variable along which a change of order takes chains, if it does.
pub(crate) fn chained_variable<K: Field>(target: &PolyRing<K>, degree: f64) -> Option<&str> {
    least_variable(target).filter(|_| degree >= CHAINS_DEGREE as f64 && !target.base().swells())
}

/// The last variable, if every other outranks all its powers.
fn least_variable<R: Ring>(ring: &PolyRing<R>) -> Option<&str> {
    let last = ring.variable_count().checked_sub(1)?;
    let variables = |field: &OrderField| match &field.weight {
        Weight::Exponent(variable) => vec![*variable],
        Weight::Sum(weights) => weights
            .iter()
            .filter(|(_, weight)| *weight > 0)
            .map(|(variable, _)| *variable)
            .collect(),
    };
    let mut from_its_first =
        ring.fields().iter().map(variables).skip_while(|used| !used.contains(&last));
    from_its_first.all(|used| used == [last]).then(|| ring.names()[last].as_str())
}

/// All of a change of order that depends only on monomials.
#[derive(BorshSerialize, BorshDeserialize)]
pub(crate) struct ChangeOfOrder<R: Field> {
    staircase: Staircase,
    #[borsh(bound(serialize = "R: Wire", deserialize = "R: Wire"))]
    target: PolyRing<R>,
    /// For each variable of the target, its number in the basis.
    sources: Vec<usize>,
    dropped: usize,
}

impl<R: Field> ChangeOfOrder<R> {
    /// From a basis of a proper ideal, whose tails are reduced.
    pub(crate) fn new(
        basis: &[Poly<R>],
        target: &PolyRing<R>,
        wanted: Wanted,
        control: &Control,
    ) -> Result<Self> {
        let source = |name: &String| basis[0].ring().position(name);
        Ok(ChangeOfOrder {
            staircase: Staircase::new(basis, control)?,
            target: target.clone(),
            sources: target.names().iter().map(source).collect::<Result<_>>()?,
            dropped: match wanted {
                Wanted::Members { dropped } => dropped,
                Wanted::Leads => 0,
            },
        })
    }

    /// The number of standard monomials.
    pub(crate) fn degree(&self) -> usize {
        self.staircase.size()
    }

    /// The new basis, where `member(i)` gives the coefficients of a member of the old.
    pub(crate) fn apply<K: Field>(
        &self,
        field: &K,
        member: &dyn Fn(usize) -> Dense<K>,
        control: &Control,
    ) -> Result<Outcome<K>> {
        let mut quotient = Quotient::new(field, &self.staircase, member, control);
        let order = |a: &[u64], b: &[u64]| self.target.compare(a, b);
        let goal = Goal { order: &order, sources: &self.sources, dropped: self.dropped };
        let suits_chains = chained_variable(&self.target, self.degree() as f64).is_some()
            && self.dropped < self.sources.len();
        if suits_chains {
            by_chains::walk(&mut quotient, &goal, control)
        } else {
            walk::walk(&mut quotient, &goal, control)
        }
    }
}

/// The wanted members of the basis in the target's order.
pub(crate) fn over_field<K: Field>(
    basis: &[Poly<K>],
    target: &PolyRing<K>,
    wanted: Wanted,
    control: &Control,
) -> Result<Vec<Poly<K>>> {
    let change = ChangeOfOrder::new(basis, target, wanted, control)?;
    let member = |i: usize| basis[i].coefficients().to_vec();
    Ok(change.apply(target.base(), &member, control)?.polynomials(target))
}

#[cfg(test)]
mod tests {
    use alg_poly::MonomialOrder::{self, Block, GrLex, GrevLex, Lex};
    use alg_rings::{PrimeField, Random};

    use super::*;
    use crate::f4::{self, Job};
    use crate::testing::{free, modulo, monomial};

    #[test]
    fn only_an_order_that_ends_with_a_block_of_one_has_a_least_variable() {
        let has_one =
            |order: MonomialOrder| least_variable(modulo(2, order, "1")[0].ring()).is_some();
        assert!(has_one(Lex) && has_one(Block(vec![(2, GrevLex), (1, GrevLex)])));
        assert!(!has_one(GrevLex) && !has_one(GrLex));
        assert!(!has_one(Block(vec![(1, GrevLex), (2, GrevLex)])));
    }

    /// Powers of the variables with a few lower terms, so that sparse systems are far from generic.
    fn system(prime: u64, terms: usize, random: &mut Random) -> Vec<Poly<PrimeField>> {
        let ring = modulo(prime, GrevLex, "1")[0].ring().clone();
        let equation = |variable: usize| {
            let degree = 1 + random.below(7);
            let mut lower = Vec::from_iter((0..terms).map(|_| monomial(random, 3, degree)));
            lower.retain(|monomial| monomial.iter().sum::<u64>() < degree);
            let lower = lower.into_iter().map(|monomial| (monomial, random.below(prime)));
            ring.pow(&ring.variable(variable), degree) + ring.from_terms(lower).unwrap()
        };
        (0..3).map(equation).collect()
    }

    #[test]
    fn chains_give_what_the_plain_walk_gives() {
        let mut random = Random::new(18);
        for prime in [2, 3, 65_521, u64::MAX - 58] {
            for terms in [0, 2, 5, 12, 60, 200].repeat(3) {
                let basis =
                    f4::exact(&system(prime, terms, &mut random), Job::Basis, &free()).unwrap();
                let target = basis[0].ring().reordered(Lex).unwrap();
                let staircase = Staircase::new(&basis, &free()).unwrap();
                let member = |i: usize| basis[i].coefficients().to_vec();
                let control = free();
                let mut quotient = Quotient::new(target.base(), &staircase, &member, &control);
                let order = |a: &[u64], b: &[u64]| target.compare(a, b);
                let dropped = random.below(5).saturating_sub(2) as usize;
                let goal = Goal { order: &order, sources: &[2, 0, 1], dropped };
                let plain = walk::walk(&mut quotient, &goal, &control).unwrap();
                let fast = by_chains::walk(&mut quotient, &goal, &control).unwrap();
                assert_eq!(fast.visits, plain.visits);
                assert_eq!(fast.tails, plain.tails);
            }
        }
    }
}
