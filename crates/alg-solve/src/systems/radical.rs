//! Towards the radical of an ideal of dimension zero: it gains the square-free part of the minimal
//! polynomial of each variable (Seidenberg 1974). These come as normal forms, since powers up to
//! the number of solutions would make F4's matrices huge.

use alg_factor::Factor;
use alg_groebner::quotient::Quotient;
use alg_poly::dense::Dense;
use alg_poly::{Poly, UniPoly};
use alg_rings::multimodular::{self, Family, Image, Images, Problem};
use alg_rings::seed::Seed;
use alg_rings::{Control, Field, Integer, Integers, PrimeField, QQ, Rationals, Result, Ring};

use super::algebra::{Algebra, confirms};
use super::sequences::minimal_polynomial;

/// What an answer must rest on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Evidence {
    /// Checks modulo primes that had no part in finding it.
    FreshPrimes,
    /// Exact arithmetic.
    Proof,
}

/// Polynomials outside the ideal that vanish at its zeros.
pub(super) fn nilpotents(
    algebra: &Algebra,
    evidence: Evidence,
    control: &Control,
) -> Result<Vec<Poly<Rationals>>> {
    let member = |i: usize| algebra.basis[i].coefficients().to_vec();
    let mut exact = Quotient::new(&QQ, &algebra.staircase, &member, control);
    let mut nilpotents = Vec::new();
    for variable in 0..algebra.variable_count() {
        let minimal = minimal_polynomial(algebra, variable, control)?;
        let Some(f) = proper_square_free_part(&minimal, control)? else { continue };
        let class = match evidence {
            Evidence::FreshPrimes => {
                let problem = NormalForm { algebra, f: &f, variable };
                multimodular::solve(&problem, control)?.iter().map(Into::into).collect()
            }
            Evidence::Proof => {
                // The minimal polynomial itself has come from images.
                let remainder = class_of(&mut exact, &minimal, variable, control)?;
                if !remainder.iter().all(|c| QQ.is_zero(c)) {
                    continue;
                }
                class_of(&mut exact, &f, variable, control)?
            }
        };
        let nilpotent = algebra.staircase.polynomial(algebra.basis[0].ring(), class);
        if !nilpotent.is_zero() {
            nilpotents.push(nilpotent);
        }
    }
    Ok(nilpotents)
}

/// The square-free part of f, unless f is square-free.
fn proper_square_free_part(
    f: &UniPoly<Integers>,
    control: &Control,
) -> Result<Option<UniPoly<Integers>>> {
    let parts = f.square_free_with(&control.quiet())?.factors;
    if parts.iter().all(|&(_, multiplicity)| multiplicity == 1) {
        return Ok(None);
    }
    Ok(Some(f.ring().product(parts.into_iter().map(|(part, _)| part).collect())))
}

/// The class of f at a variable, by Horner's scheme.
fn class_of<K: Field>(
    quotient: &mut Quotient<K>,
    f: &UniPoly<Integers>,
    variable: usize,
    control: &Control,
) -> Result<Dense<K>> {
    let field = quotient.field();
    let mut class = quotient.zero();
    for c in f.coefficients().iter().rev() {
        control.check()?;
        class = quotient.multiply(variable, &class)?;
        field.add_assign(&mut class[0], &field.from_integer(c));
    }
    Ok(class)
}

/// A multiple of [`class_of`] over Q.
struct NormalForm<'a> {
    algebra: &'a Algebra<'a>,
    f: &'a UniPoly<Integers>,
    variable: usize,
}

impl Problem for NormalForm<'_> {
    type Shape = ();
    type Answer = Vec<Integer>;

    fn family(&self) -> Family {
        Family::Matrix
    }

    fn cost(&self) -> usize {
        self.algebra.cost()
    }

    fn seed(&self) -> Seed {
        self.algebra.seed().joined(Seed::of(self.f.ring(), [self.f])).derived(self.variable as u64)
    }

    fn image(&self, field: &PrimeField, control: &Control) -> Result<Option<Image<()>>> {
        self.algebra.modulo(field, control, |quotient| {
            let residues = class_of(quotient, self.f, self.variable, control)?;
            Ok(Image { shape: (), residues })
        })
    }

    fn conclude(&self, images: &Images<()>, control: &Control) -> Result<Option<Vec<Integer>>> {
        let positions = (0..images.width()).collect();
        let Some((numerators, denominator)) = images.fractions(positions, &Integer::ONE) else {
            return Ok(None);
        };
        let is_confirmed = confirms(self, images, &numerators, &denominator, control)?;
        Ok(is_confirmed.then_some(numerators))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{free, ideal};

    #[test]
    fn either_evidence_finds_the_square_free_parts() {
        for evidence in [Evidence::FreshPrimes, Evidence::Proof] {
            let monic_nilpotents = |system| {
                let basis = ideal(system).into_basis().unwrap();
                let algebra = Algebra::new(&basis, &free()).unwrap();
                let found = nilpotents(&algebra, evidence, &free()).unwrap();
                Vec::from_iter(found.iter().map(|f| f.monic().unwrap()))
            };
            assert_eq!(monic_nilpotents("(3x^2 - 2)^2, y^2 - 5"), ideal("x^2 - 2/3").generators());
            assert_eq!(monic_nilpotents("x^3, y^3 - y^2"), ideal("x, y^2 - y").generators());
            assert!(monic_nilpotents("x^2 - y, y^2 - 5").is_empty());
        }
    }
}
