//! Change of order in dimension zero (Faugère, Gianni, Lazard and Mora 1993), in O(nD^3) for D
//! standard monomials. Monomials are taken in the new order; one whose normal form depends on
//! those before it leads a member of the new basis, and the others are standard.

use alg_poly::dense::Dense;
use alg_poly::{Poly, PolyRing};
use alg_rings::multimodular::{self, Family, Image, Images, Problem};
use alg_rings::seed::Seed;
use alg_rings::{Control, Field, Integer, PrimeField, QQ, Rational, Rationals, Result, Ring};

use crate::monomial_ideal::divides;
use crate::quotient::{Quotient, Staircase};
use crate::rational::Cleared;

/// The monomials in the order of their turn, each with whether it leads. A leading one has a
/// coefficient for each standard one before it.
type Walk = Vec<(bool, Vec<u64>)>;

fn walk<K: Field, R: Ring>(
    field: &K,
    mut quotient: Quotient<K, impl Fn(usize) -> Dense<K>>,
    target: &PolyRing<R>,
    control: &Control,
) -> Result<(Walk, Dense<K>)> {
    let (size, count) = (quotient.one().len(), target.variable_count());
    let (mut walk, mut coefficients, mut forms) = (Walk::new(), Vec::new(), Vec::<Dense<K>>::new());
    // A pivot's column, and its row followed by the combination of standard monomials that it is.
    let mut pivots: Vec<(usize, Dense<K>)> = Vec::new();
    // Descending; each with the variable and the standard monomial whose product it is.
    let mut queue = vec![(vec![0; count], None::<(usize, usize)>)];
    while let Some((monomial, origin)) = queue.pop() {
        control.check()?;
        if walk.iter().any(|(leads, lead)| *leads && divides(lead, &monomial)) {
            continue;
        }
        let form = match origin {
            Some((variable, k)) => quotient.multiply(variable, &forms[k])?,
            None => quotient.one(),
        };
        let mut row = form.clone();
        row.resize(size + pivots.len(), field.zero());
        for (column, pivot) in &pivots {
            let factor = field.neg(&row[*column]);
            if !field.is_zero(&factor) {
                field.add_scaled(&mut row[*column..], &pivot[*column..], &factor);
            }
        }
        let column = row[..size].iter().position(|c| !field.is_zero(c));
        if let Some(column) = column {
            row.push(field.one());
            let inverse = field.inverse(&row[column])?;
            field.scale(&mut row, &inverse);
            for variable in 0..count {
                let next: Vec<_> = monomial
                    .iter()
                    .enumerate()
                    .map(|(i, exponent)| exponent + u64::from(i == variable))
                    .collect();
                if let Err(place) = queue.binary_search_by(|other| target.compare(&next, &other.0))
                {
                    queue.insert(place, (next, Some((variable, forms.len()))));
                }
            }
            pivots.push((column, row));
            forms.push(form);
        } else {
            coefficients.extend(row.drain(size..));
        }
        walk.push((column.is_none(), monomial));
    }
    Ok((walk, coefficients))
}

fn polynomials<K: Field>(
    target: &PolyRing<K>,
    walk: &Walk,
    coefficients: Dense<K>,
) -> Vec<Poly<K>> {
    let (mut standard, mut count, mut coefficients, mut basis) =
        (Vec::new(), 0, coefficients.into_iter(), Vec::new());
    for (leads, monomial) in walk {
        if *leads {
            basis.push(target.assemble(
                &[&standard[..], monomial].concat(),
                coefficients.by_ref().take(count).chain([target.base().one()]).collect(),
            ));
        } else {
            standard.extend(monomial);
            count += 1;
        }
    }
    basis
}

/// The reduced basis in the target's order, from a reduced basis of a proper ideal.
pub(crate) fn over_field<K: Field>(
    basis: &[Poly<K>],
    target: &PolyRing<K>,
    control: &Control,
) -> Result<Vec<Poly<K>>> {
    let (field, staircase) = (target.base(), Staircase::new(basis, control)?);
    let (walk, coefficients) = walk(
        field,
        Quotient::new(field, &staircase, |i| basis[i].coefficients().to_vec(), control),
        target,
        control,
    )?;
    Ok(polynomials(target, &walk, coefficients))
}

/// The same over Q from images modulo primes, checked at fresh ones.
pub(crate) fn over_rationals(
    basis: &[Poly<Rationals>],
    target: &PolyRing<Rationals>,
    control: &Control,
) -> Result<Vec<Poly<Rationals>>> {
    multimodular::solve(
        &Modular { staircase: Staircase::new(basis, control)?, basis: Cleared::new(basis), target },
        control,
    )
}

struct Modular<'a> {
    staircase: Staircase,
    basis: Cleared,
    target: &'a PolyRing<Rationals>,
}

impl Problem for Modular<'_> {
    /// An unlucky prime finds a dependence too early.
    type Shape = Walk;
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

    fn image(&self, field: &PrimeField, control: &Control) -> Result<Option<Image<Walk>>> {
        let Some(members) = self.basis.coefficients(field) else { return Ok(None) };
        let (shape, residues) = walk(
            field,
            Quotient::new(field, &self.staircase, |i| members[i].clone(), control),
            self.target,
            control,
        )?;
        Ok(Some(Image { shape, residues }))
    }

    fn conclude(&self, images: &Images<Walk>, control: &Control) -> Result<Option<Self::Answer>> {
        let (mut ranges, mut count, mut end) = (Vec::new(), 0, 0);
        for (leads, _) in &images.shape {
            count += usize::from(!leads);
            if *leads {
                ranges.push(end..end + count);
                end += count;
            }
        }
        // The last members have the longest coefficients, and so fail soonest.
        let (mut members, mut guess) = (Vec::new(), Integer::ONE);
        for range in ranges.into_iter().rev() {
            control.check()?;
            let fractions = |guess| images.fractions(range.clone().rev().collect(), guess);
            let Some((mut numerators, common)) =
                fractions(&guess).or_else(|| fractions(&Integer::ONE))
            else {
                return Ok(None);
            };
            numerators.reverse();
            members.push(QQ.over(numerators, &common));
            guess = common;
        }
        let coefficients: Vec<Rational> = members.into_iter().rev().flatten().collect();
        let residues =
            |field: &PrimeField| coefficients.iter().map(|c| c.reduce(field).ok()).collect();
        let is_confirmed = multimodular::confirm(self, images, residues, control)?;
        Ok(is_confirmed.then(|| polynomials(self.target, &images.shape, coefficients)))
    }
}
