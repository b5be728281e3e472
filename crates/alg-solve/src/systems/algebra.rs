//! The quotient by an ideal of dimension zero over Q, prepared for work modulo many primes.

use alg_groebner::Cleared;
use alg_groebner::quotient::{Quotient, Staircase};
use alg_poly::Poly;
use alg_rings::multimodular::{self, Images, Problem};
use alg_rings::seed::Seed;
use alg_rings::{Control, Integer, PrimeField, Rationals, Residues, Result, Ring};

/// The quotient ring over Q.
pub(super) struct Algebra<'a> {
    /// The reduced basis.
    pub(super) basis: &'a [Poly<Rationals>],
    pub(super) staircase: Staircase,
    cleared: Cleared,
}

impl<'a> Algebra<'a> {
    pub(super) fn new(basis: &'a [Poly<Rationals>], control: &Control) -> Result<Self> {
        let staircase = Staircase::new(basis, control)?;
        Ok(Algebra { basis, staircase, cleared: Cleared::new(basis) })
    }

    /// The number of solutions, with their multiplicities.
    pub(super) fn dimension(&self) -> usize {
        self.staircase.size()
    }

    pub(super) fn variable_count(&self) -> usize {
        self.basis[0].ring().variable_count()
    }

    /// The hash of the basis.
    pub(super) fn seed(&self) -> Seed {
        self.cleared.seed()
    }

    /// About the word operations of a problem modulo one prime.
    pub(super) fn cost(&self) -> usize {
        self.dimension().saturating_pow(3)
    }

    /// Does some work in the quotient modulo a prime; `None` if the basis does not reduce.
    pub(super) fn modulo<T>(
        &self,
        field: &PrimeField,
        control: &Control,
        work: impl FnOnce(&mut Quotient<PrimeField>) -> Result<T>,
    ) -> Result<Option<T>> {
        let Some(members) = self.cleared.coefficients(field) else { return Ok(None) };
        let member = |i: usize| members[i].clone();
        let mut quotient = Quotient::new(field, &self.staircase, &member, control);
        work(&mut quotient).map(Some)
    }
}

/// Whether some fractions are the images of a problem at fresh primes too.
pub(super) fn confirms<P: Problem>(
    problem: &P,
    images: &Images<P::Shape>,
    numerators: &[Integer],
    denominator: &Integer,
    control: &Control,
) -> Result<bool> {
    let residues = |field: &PrimeField| {
        let inverse = field.inverse(&field.from_integer(denominator)).ok()?;
        let mut residues = field.reduce_all(numerators);
        field.scale(&mut residues, &inverse);
        Some(residues)
    };
    multimodular::confirm(problem, images, residues, control)
}
