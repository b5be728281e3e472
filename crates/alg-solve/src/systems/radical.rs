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

use super::rur::{Algebra, confirms};

/// Polynomials outside the ideal of `basis` that vanish at its zeros. Unless they `must_prove`
/// that, it rests on checks at fresh primes.
pub(super) fn nilpotents(
    algebra: &Algebra,
    basis: &[Poly<Rationals>],
    must_prove: bool,
    control: &Control,
) -> Result<Vec<Poly<Rationals>>> {
    let (ring, mut found) = (basis[0].ring(), Vec::new());
    let mut exact =
        Quotient::new(&QQ, &algebra.staircase, |i| basis[i].coefficients().to_vec(), control);
    for variable in 0..ring.variable_count() {
        let minimal = algebra.minimal_polynomial(variable, control)?;
        let factors = minimal.square_free_with(&control.quiet())?.factors;
        if factors.iter().all(|factor| factor.1 == 1) {
            continue;
        }
        let f = &minimal.ring().product(factors.into_iter().map(|factor| factor.0).collect());
        let class = if !must_prove {
            let numerators = multimodular::solve(&NormalForm { algebra, f, variable }, control)?;
            numerators.iter().map(Into::into).collect()
        } else if class_of(&mut exact, &QQ, &minimal, variable, control)?
            .iter()
            .all(|c| QQ.is_zero(c))
        {
            class_of(&mut exact, &QQ, f, variable, control)?
        } else {
            continue;
        };
        found.push(algebra.staircase.polynomial(ring, class));
    }
    found.retain(|f| !f.is_zero());
    Ok(found)
}

/// The class of f at a variable, by Horner's scheme.
fn class_of<K: Field>(
    quotient: &mut Quotient<K, impl Fn(usize) -> Dense<K>>,
    field: &K,
    f: &UniPoly<Integers>,
    variable: usize,
    control: &Control,
) -> Result<Dense<K>> {
    let mut class = vec![field.zero(); quotient.one().len()];
    for c in f.coefficients().iter().rev() {
        control.check()?;
        class = quotient.multiply(variable, &class)?;
        field.add_assign(&mut class[0], &field.from_integer(c));
    }
    Ok(class)
}

/// A multiple of [`class_of`] over Q.
struct NormalForm<'a> {
    algebra: &'a Algebra,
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
        self.algebra.staircase.size().saturating_pow(3)
    }

    fn seed(&self) -> Seed {
        self.algebra
            .basis
            .seed()
            .joined(Seed::of(self.f.ring(), [self.f]))
            .derived(self.variable as u64)
    }

    fn image(&self, field: &PrimeField, control: &Control) -> Result<Option<Image<()>>> {
        let Some(members) = self.algebra.basis.coefficients(field) else { return Ok(None) };
        let mut quotient =
            Quotient::new(field, &self.algebra.staircase, |i| members[i].clone(), control);
        let residues = class_of(&mut quotient, field, self.f, self.variable, control)?;
        Ok(Some(Image { shape: (), residues }))
    }

    fn conclude(&self, images: &Images<()>, control: &Control) -> Result<Option<Vec<Integer>>> {
        let Some((values, common)) = images.fractions((0..images.width()).collect(), &Integer::ONE)
        else {
            return Ok(None);
        };
        Ok(confirms(self, images, &values, &common, control)?.then_some(values))
    }
}
