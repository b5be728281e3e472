//! Bases over Q. A route is replayed at batches of primes, and each member of the answer is
//! reconstructed as soon as there are enough of them.

use alg_poly::{Poly, dense};
use alg_rings::seed::Seed;
use alg_rings::wire::{self, Lent};
use alg_rings::{Control, PrimeField, Rational, Rationals, Result, Ring};
use borsh::{BorshDeserialize, BorshSerialize};

use super::attempts::{self, Lifting, Place};
use super::batches::{Batches, Rounds, Source};
use super::lift::lift;
use super::program::Program;
use super::recovery::LowestTerms;
use super::replay::{Batch, Fields, Inputs};
use crate::basis::Basis;
use crate::cleared::Cleared;
use crate::f4::HalfWord;
use crate::request::Request;

/// The answer, or `None` if it is better found over Q itself.
pub(crate) fn basis(
    request: &Request<Rationals>,
    control: &Control,
) -> Result<Option<Basis<Rationals>>> {
    attempts::basis(&Primes { bits: HalfWord::PRIME_BITS }, request, control)
}

/// The places of Q.
pub(super) struct Primes {
    pub(super) bits: u32,
}

impl Lifting<Rationals> for Primes {
    fn places(&self, seed: Seed) -> impl Iterator<Item = Place> {
        seed.primes(self.bits).map(PrimeField::of_prime).map(Place::of_prime)
    }

    fn named_place(&self, prime: u64) -> Option<Place> {
        Some(Place::of_prime(PrimeField::of_prime(prime)))
    }

    fn reduce(&self, Place { field, .. }: &Place, elements: &[Rational]) -> Option<Vec<u64>> {
        let denominators =
            Vec::from_iter(elements.iter().map(|c| field.from_integer(c.denominator())));
        let mut residues = dense::inverse_all(field, &denominators).ok()?;
        for (residue, c) in residues.iter_mut().zip(elements) {
            *residue = field.mul(&field.from_integer(c.numerator()), residue);
        }
        Some(residues)
    }

    fn lift(
        &self,
        request: &Request<Rationals>,
        program: &Program,
        seed: Seed,
        control: &Control,
    ) -> Result<Option<Vec<Poly<Rationals>>>> {
        let cleared = Cleared::new(&request.polynomials);
        let source = Batches(Tails { program: program.into(), inputs: Inputs::new(&cleared) });
        let rounds = Rounds::new(&source, seed.primes(self.bits), control);
        let Some(tails) = lift(rounds, control)? else { return Ok(None) };
        let member = |(i, LowestTerms(tail))| program.member(i, &request.target, tail.into_iter());
        Ok(Some(tails.into_iter().enumerate().map(member).collect()))
    }
}

/// The tails of a program's answer.
#[derive(BorshSerialize, BorshDeserialize)]
pub(super) struct Tails<'a> {
    program: Lent<'a, Program>,
    inputs: Inputs<'a>,
}

impl Source for Tails<'_> {
    const NAME: &'static str = "basis";

    fn cost(&self) -> usize {
        self.program.cost()
    }

    fn batch(&self, fields: &Fields, control: &Control) -> Result<Option<Batch>> {
        self.program.at_primes(fields, self.inputs.at(fields), control)
    }

    fn identity(&self) -> Result<Option<Seed>> {
        Ok(Some(Seed::of_bytes(&wire::encode(&(&self.inputs, self.program.identity()?))?)))
    }
}

#[cfg(test)]
mod tests {
    use alg_poly::MonomialOrder::{self, Block, GrevLex, Lex};

    use alg_rings::QQ;

    use super::*;
    use crate::request::{Known, Wanted};
    use crate::sugar;
    use crate::testing::{free, over_q};

    fn lifted(text: &str, order: MonomialOrder, wanted: Wanted) -> Option<Vec<Poly<Rationals>>> {
        let polynomials = over_q(GrevLex, text);
        let target = polynomials[0].ring().reordered(order).unwrap();
        let request =
            Request { polynomials: polynomials.into(), known: Known::Generators, target, wanted };
        basis(&request, &free()).unwrap().map(|basis| basis.polynomials)
    }

    #[test]
    fn a_short_trace_is_left_to_q_and_a_long_one_is_lifted() {
        let short = "x^2 - 3*y, x*y - 1";
        let long = "(x + 2*y + 3*z + 1)^3 + x^2, (5*x - y + z - 2)^3 + y^2, (x - 7*z + 3)^3 + y";
        let expected = sugar::basis(&over_q(GrevLex, long), &free()).unwrap();
        let leads = expected.iter().map(Poly::leading_monomial).collect();
        assert_eq!(lifted(short, GrevLex, Wanted::ALL), None);
        assert_eq!(lifted(short, GrevLex, Wanted::Leads), None);
        assert_eq!(lifted(long, GrevLex, Wanted::Leads), Some(leads));
        assert_eq!(lifted(long, GrevLex, Wanted::ALL), Some(expected));
    }

    #[test]
    fn a_change_of_order_is_lifted_from_a_degree_on() {
        for (degree, is_lifted) in [(12, false), (13, true)] {
            let text = format!("3*z^{degree} - 5*z - 7, 2*x - z^3 - 1, y - 11*z^4 + z");
            let expected = sugar::basis(&over_q(Lex, &text), &free()).unwrap();
            let found = lifted(&text, Lex, Wanted::ALL);
            assert!(found.is_some() || !is_lifted);
            assert!(found.is_none_or(|found| found == expected));
        }
    }

    #[test]
    fn an_elimination_lifts_only_the_members_that_are_left() {
        let curve = "y - (3*x^7 + x^5 - 2*x^2 + 5), z - (x^6 - 7*x^4 + x^3 + x)";
        let order = Block(vec![(1, GrevLex), (2, GrevLex)]);
        let found = lifted(curve, order.clone(), Wanted::Members { dropped: 1 }).unwrap();
        assert_eq!(found.len(), 1);
        assert_eq!(found[0].degrees(), [0, 6, 7]);
        let generators = over_q(order, curve);
        let ring = generators[0].ring();
        let images =
            [1, 2].map(|i| (i, ring.variable(i) + generators[i - 1].scale(&QQ.neg(&QQ.one()))));
        assert!(found[0].substitute(&images, &free()).unwrap().is_zero());
    }
}
