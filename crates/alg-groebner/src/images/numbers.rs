//! Bases over a number field. A route is learnt at a prime ideal of degree one. It is replayed at
//! each root of the defining polynomial modulo primes that split, or else in the residue algebra.

use alg_poly::Poly;
use alg_rings::absolute::{self, Combined, Local, Task};
use alg_rings::seed::Seed;
use alg_rings::wire::Lent;
use alg_rings::{AbsoluteField, Algebraic, Control, Field, PrimeField, Result, Ring};
use borsh::{BorshDeserialize, BorshSerialize};

use super::attempts::{self, Lifting, Place};
use super::program::Program;
use crate::basis::Basis;
use crate::f4::HalfWord;
use crate::request::Request;

/// The answer, or `None` if it is better found in the field itself.
pub(crate) fn basis(
    request: &Request<AbsoluteField>,
    control: &Control,
) -> Result<Option<Basis<AbsoluteField>>> {
    attempts::basis(&Numbers(request.target.base()), request, control)
}

struct Numbers<'a>(&'a AbsoluteField);

impl Lifting<AbsoluteField> for Numbers<'_> {
    fn places(&self, seed: Seed) -> impl Iterator<Item = Place> {
        let fields = seed.primes(HalfWord::PRIME_BITS).map(PrimeField::of_prime);
        let has_root = |field: &PrimeField| absolute::at_root(self.0, field, &[]).is_some();
        fields.filter(has_root).map(Place::of_prime)
    }

    fn reduce(&self, place: &Place, elements: &[Algebraic]) -> Option<Vec<u64>> {
        let field = &place.field;
        let (integral, denominator) = self.0.clear_denominators(elements);
        let mut images = absolute::at_root(self.0, field, &integral)?;
        field.scale(&mut images, &field.inverse(&field.from_integer(&denominator)).ok()?);
        Some(images)
    }

    fn lift(
        &self,
        request: &Request<AbsoluteField>,
        program: &Program,
        _seed: Seed,
        control: &Control,
    ) -> Result<Option<Vec<Poly<AbsoluteField>>>> {
        let integral = |f: &Poly<_>| self.0.clear_denominators(f.coefficients()).0;
        let inputs = Vec::from_iter(request.polynomials.iter().flat_map(integral));
        let lengths = request.polynomials.iter().map(Poly::term_count).collect();
        let mut tails = Vec::new();
        if program.model.iter().any(|f| f.term_count() > 1) {
            tails = absolute::solve(
                self.0,
                &inputs,
                &Tails { field: self.0.into(), program: program.into(), lengths },
                control,
            )?;
        }
        Ok(Some(program.members(&request.target, tails)))
    }
}

/// The tails of a program's answer, one after another.
#[derive(BorshSerialize, BorshDeserialize)]
pub(super) struct Tails<'a> {
    field: Lent<'a, AbsoluteField>,
    program: Lent<'a, Program>,
    /// The terms of each input.
    lengths: Vec<usize>,
}

impl Task for Tails<'_> {
    const NAME: &'static str = "algebraic-basis";
    type Shape = ();
    type Answer = Vec<Algebraic>;

    fn products(&self) -> usize {
        self.program.size
    }

    fn identity(&self) -> Result<Option<Seed>> {
        self.program.identity().map(Some)
    }

    fn image<K: Field>(
        &self,
        field: &K,
        inputs: Vec<K::Element>,
        control: &Control,
    ) -> Local<(), K> {
        let mut inputs = inputs.into_iter();
        let inputs = self.lengths.iter().map(|&len| inputs.by_ref().take(len).collect()).collect();
        Ok(self.program.in_field(field, inputs, control)?.map(|tails| ((), tails)))
    }

    fn conclude(&self, values: &Combined<()>, _: &Control) -> Result<Option<Vec<Algebraic>>> {
        values.fractions().map(|ratios| ratios.times(&self.field, &self.field.one())).transpose()
    }
}
