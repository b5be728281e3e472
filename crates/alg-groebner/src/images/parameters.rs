//! Bases over rational functions. The replay of a route at a point is a black box for all
//! coefficients of the answer, so the cost follows their terms and not the swell on the way.

use alg_gcd::{GcdRing, RationalFunctions};
use alg_linalg::{BlackBox, Evaluator, Portable, Reconstructed};
use alg_poly::{Poly, PolyRing};
use alg_rings::seed::Seed;
use alg_rings::wire::Lent;
use alg_rings::{
    Control, Field, Fraction, Integer, Integers, PrimeField, Residues, Result, Ring, ZZ,
};
use borsh::{BorshDeserialize, BorshSerialize};

use super::attempts::{self, Lifting, Place};
use super::program::Program;
use crate::basis::Basis;
use crate::f4::HalfWord;
use crate::request::Request;

/// A smaller field has too many unlucky points for a reconstruction and its check (an estimate).
const LEAST_PRIME: u64 = 1 << 24;
/// Interpolation pays for every power of a parameter, even one that is absent. So generators of a
/// higher degree in the parameters, which are sparse, stay in the field itself (an estimate).
const MOST_DEGREE: u64 = 128;

/// The coefficients of the rational functions: Z, or a prime field.
pub(crate) trait Constants: GcdRing {
    /// The prime fields of its images, at random.
    fn fields(&self, seed: Seed) -> impl Iterator<Item = PrimeField>;
    fn residue(&self, field: &PrimeField, c: &Self::Element) -> u64;
    fn integer(c: &Self::Element) -> Integer;
    fn reconstruct(
        black_box: &BlackBox,
        ring: &PolyRing<Self>,
        control: &Control,
    ) -> Result<Reconstructed<Self>>;
}

impl Constants for Integers {
    fn fields(&self, seed: Seed) -> impl Iterator<Item = PrimeField> {
        seed.primes(HalfWord::PRIME_BITS).map(PrimeField::of_prime)
    }

    fn residue(&self, field: &PrimeField, c: &Self::Element) -> u64 {
        field.from_integer(c)
    }

    fn integer(c: &Integer) -> Integer {
        c.clone()
    }

    fn reconstruct(
        black_box: &BlackBox,
        ring: &PolyRing<Self>,
        control: &Control,
    ) -> Result<Reconstructed<Self>> {
        black_box.reconstruct(ring, control)
    }
}

impl Constants for PrimeField {
    fn fields(&self, _: Seed) -> impl Iterator<Item = PrimeField> {
        std::iter::repeat(*self)
    }

    fn residue(&self, _: &PrimeField, c: &u64) -> u64 {
        *c
    }

    fn integer(&c: &u64) -> Integer {
        c.into()
    }

    fn reconstruct(
        black_box: &BlackBox,
        ring: &PolyRing<Self>,
        control: &Control,
    ) -> Result<Reconstructed<Self>> {
        black_box.reconstruct_modulo(ring, control)
    }
}

type Answer<R> = Result<Option<Basis<RationalFunctions<R>>>>;

/// The answer in characteristic 0, or `None` if it is better found in the field itself.
pub(crate) fn over_integers(
    request: &Request<RationalFunctions<Integers>>,
    control: &Control,
) -> Answer<Integers> {
    basis(request, control)
}

/// The same modulo a prime.
pub(crate) fn over_prime(
    request: &Request<RationalFunctions<PrimeField>>,
    control: &Control,
) -> Answer<PrimeField> {
    if request.target.base().base().polynomials().base().prime() < LEAST_PRIME {
        return Ok(None);
    }
    basis(request, control)
}

fn basis<R: Constants>(request: &Request<RationalFunctions<R>>, control: &Control) -> Answer<R> {
    let coefficients = request.polynomials.iter().flat_map(Poly::coefficients);
    let mut sides = coefficients.flat_map(|c| [c.numerator(), c.denominator()]);
    if sides.any(|side| side.total_degree() > Some(MOST_DEGREE)) {
        return Ok(None);
    }
    attempts::basis(&Parameters(request.target.base().base().polynomials()), request, control)
}

/// The polynomials in the parameters.
struct Parameters<'a, R>(&'a PolyRing<R>);

impl<R: Constants> Parameters<'_, R> {
    fn modulo(&self, ring: &PolyRing<PrimeField>, f: &Poly<R>) -> Poly<PrimeField> {
        let residue = |c| self.0.base().residue(ring.base(), c);
        f.with_coefficients(ring, f.coefficients().iter().map(residue).collect())
    }
}

impl<R: Constants> Lifting<RationalFunctions<R>> for Parameters<'_, R> {
    const SWELLS_SLOWLY: bool = false;

    fn places(&self, seed: Seed) -> impl Iterator<Item = Place> {
        let mut random = seed.derived(0).random();
        self.0.base().fields(seed).map(move |field| {
            let point = (0..self.0.variable_count()).map(|_| field.sample(&mut random)).collect();
            Place { field, point }
        })
    }

    fn reduce(&self, place: &Place, elements: &[Fraction<Poly<R>>]) -> Option<Vec<u64>> {
        let ring = self.0.over(place.field);
        let value = |f: &Poly<R>| self.modulo(&ring, f).evaluate(&place.point).ok();
        let quotient = |c: &Fraction<Poly<R>>| {
            let inverse = place.field.inverse(&value(c.denominator())?).ok()?;
            Some(place.field.mul(&value(c.numerator())?, &inverse))
        };
        elements.iter().map(quotient).collect()
    }

    fn lift(
        &self,
        request: &Request<RationalFunctions<R>>,
        program: &Program,
        seed: Seed,
        control: &Control,
    ) -> Result<Option<Vec<Poly<RationalFunctions<R>>>>> {
        if program.model.iter().all(|f| f.term_count() == 1) {
            return Ok(Some(program.members(&request.target, Vec::new())));
        }
        let ring = self.0.over(ZZ);
        let over_z = |c: &Poly<R>| {
            c.with_coefficients(&ring, c.coefficients().iter().map(R::integer).collect())
        };
        let cleared = |f: &Poly<_>| {
            request
                .target
                .base()
                .clear_denominators(f.coefficients())
                .0
                .iter()
                .map(over_z)
                .collect()
        };
        let inputs = request.polynomials.iter().map(cleared).collect();
        let tails = Tails { program: program.into(), inputs };
        let black_box = BlackBox::of(&tails, control).with_seed(seed.random().word());
        let found = R::reconstruct(&black_box, self.0, control)?;
        Ok(Some(program.members(&request.target, found.functions)))
    }
}

/// The tails of a program's answer at a point, one after another.
#[derive(BorshSerialize, BorshDeserialize)]
pub(super) struct Tails<'a> {
    program: Lent<'a, Program>,
    /// The coefficients of each input, without denominators.
    inputs: Vec<Vec<Poly<Integers>>>,
}

impl Portable for Tails<'_> {
    const NAME: &'static str = "basis-at-points";

    fn cost(&self) -> usize {
        self.program.cost()
    }

    fn prepare<'a>(&'a self, field: PrimeField, control: &'a Control) -> Result<Evaluator<'a>> {
        let ring = self.inputs[0][0].ring().over(field);
        let modulo =
            |c: &Poly<Integers>| c.with_coefficients(&ring, field.reduce_all(c.coefficients()));
        let inputs: Vec<Vec<_>> =
            self.inputs.iter().map(|input| input.iter().map(modulo).collect()).collect();
        Ok(Box::new(move |point| {
            let values = |input: &Vec<Poly<_>>| input.iter().map(|c| c.evaluate(point)).collect();
            let inputs = inputs.iter().map(values).collect::<Result<_>>()?;
            self.program.in_field(&field, inputs, control)
        }))
    }
}

#[cfg(test)]
mod tests {
    use alg_gcd::rational_functions;
    use alg_poly::{MonomialOrder, Parse};

    use super::*;
    use crate::request::{Known, Wanted};
    use crate::testing::free;

    #[test]
    fn only_low_degrees_in_the_parameters_are_interpolated() {
        let field = rational_functions(PolyRing::new(ZZ, ["t"]).unwrap());
        let ring = PolyRing::with_order(field, ["x"], MonomialOrder::GrevLex).unwrap();
        for degree in [MOST_DEGREE, MOST_DEGREE + 1] {
            let f = vec![ring.parse(&format!("x - t^{degree} - 1")).unwrap()];
            let request = Request {
                polynomials: f.clone().into(),
                known: Known::Generators,
                target: ring.clone(),
                wanted: Wanted::ALL,
            };
            let found = over_integers(&request, &free()).unwrap().map(|basis| basis.polynomials);
            assert_eq!(found, (degree == MOST_DEGREE).then_some(f));
        }
    }
}
