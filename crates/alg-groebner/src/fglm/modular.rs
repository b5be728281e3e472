//! FGLM over Q from one walk modulo each prime, checked at fresh primes.

use std::ops::Range;

use alg_poly::{Poly, PolyRing};
use alg_rings::multimodular::{self, Family, Image, Images, Problem};
use alg_rings::seed::Seed;
use alg_rings::{Control, Integer, PrimeField, QQ, Rational, Rationals, Result};

use super::walk::{Visit, polynomials, walk};
use crate::cleared::Cleared;
use crate::quotient::{Quotient, Staircase};

/// The reduced basis in the target's order, from a reduced basis of a proper ideal.
pub(super) fn change_order(
    basis: &[Poly<Rationals>],
    target: &PolyRing<Rationals>,
    control: &Control,
) -> Result<Vec<Poly<Rationals>>> {
    let staircase = Staircase::new(basis, control)?;
    let problem = ChangeOfOrder { staircase, basis: Cleared::new(basis), target };
    multimodular::solve(&problem, control)
}

struct ChangeOfOrder<'a> {
    staircase: Staircase,
    basis: Cleared,
    target: &'a PolyRing<Rationals>,
}

impl Problem for ChangeOfOrder<'_> {
    type Shape = Vec<Visit>;
    type Answer = Vec<Poly<Rationals>>;

    fn family(&self) -> Family {
        Family::Fourier
    }

    fn cost(&self) -> usize {
        self.staircase.size().saturating_pow(3)
    }

    fn seed(&self) -> Seed {
        self.basis.seed().joined(Seed::of(self.target, []))
    }

    fn image(&self, field: &PrimeField, control: &Control) -> Result<Option<Image<Vec<Visit>>>> {
        let Some(members) = self.basis.coefficients(field) else { return Ok(None) };
        let member = |i: usize| members[i].clone();
        let quotient = Quotient::new(field, &self.staircase, &member, control);
        let (visits, tails) = walk(quotient, self.target, control)?;
        Ok(Some(Image { shape: visits, residues: tails }))
    }

    fn conclude(
        &self,
        images: &Images<Vec<Visit>>,
        control: &Control,
    ) -> Result<Option<Self::Answer>> {
        let Some(tails) = reconstruct_tails(images, control)? else { return Ok(None) };
        let residues = |field: &PrimeField| tails.iter().map(|c| c.reduce(field).ok()).collect();
        if !multimodular::confirm(self, images, residues, control)? {
            return Ok(None);
        }
        Ok(Some(polynomials(self.target, &images.shape, tails)))
    }
}

/// Where the tail of each member lies among the coefficients of a walk.
fn tail_positions(visits: &[Visit]) -> Vec<Range<usize>> {
    let mut positions = Vec::new();
    let mut standard_count = 0;
    let mut start = 0;
    for visit in visits {
        if visit.is_leading {
            positions.push(start..start + standard_count);
            start += standard_count;
        } else {
            standard_count += 1;
        }
    }
    positions
}

/// The coefficients of all tails, if the images suffice. The last members have the longest, and
/// so fail soonest; the denominator of each is a guess at that of the one before.
fn reconstruct_tails(
    images: &Images<Vec<Visit>>,
    control: &Control,
) -> Result<Option<Vec<Rational>>> {
    let mut tails = Vec::new();
    let mut guess = Integer::ONE;
    for positions in tail_positions(&images.shape).into_iter().rev() {
        control.check()?;
        let from_the_top = |guess| images.fractions(positions.clone().rev().collect(), guess);
        let fractions = from_the_top(&guess).or_else(|| from_the_top(&Integer::ONE));
        let Some((mut numerators, denominator)) = fractions else { return Ok(None) };
        numerators.reverse();
        tails.push(QQ.over(numerators, &denominator));
        guess = denominator;
    }
    Ok(Some(tails.into_iter().rev().flatten().collect()))
}
