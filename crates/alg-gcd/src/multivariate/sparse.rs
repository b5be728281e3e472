//! The sparse gcd, in time about linear in the terms of the operands and of the result.
//!
//! Each variable is multiplied by a power of a new one, z, with weights under which the first
//! operand has a single term of top degree in z. Then so has the gcd, and its monic images in z
//! need no leading coefficient or content to be found. The gcd and both
//! cofactors are interpolated from the same images, and whichever is complete first is used.
//!
//! The degree of an image bounds the spread of the gcd in z. A common divisor with that spread
//! leaves a quotient of one degree in z and with one top term: a monomial.

use alg_poly::Poly;
use alg_poly::dense::{self, Dense};
use alg_rings::kernels::parallel;
use alg_rings::{Control, FiniteField, GcdDomain, Limit, Random, Result, Ring};

use super::interpolation::{Monomials, Points, Recurrences, Support, Walk};
use super::{divide_both, monomial_content};
use crate::{Cofactors, half_gcd};

/// A step of Euclid's algorithm costs about as much as evaluating this many terms.
const STEP_COST: f64 = 400.0;

/// The weights, and the operands sorted by them.
pub(super) struct Substitution<'a, R: Ring> {
    /// The first has a single top term.
    pub(super) operands: [&'a Poly<R>; 2],
    swapped: bool,
    weights: Vec<i64>,
    supports: [Support; 2],
    /// The top degree in z of each operand, and how far it is above the bottom one.
    extents: [(i64, usize); 2],
}

/// What is interpolated: the gcd, or the cofactor of an operand, each times a term.
#[derive(Clone, Copy, PartialEq)]
enum Target {
    Gcd,
    Cofactor(usize),
}

const TARGETS: [Target; 3] = [Target::Gcd, Target::Cofactor(0), Target::Cofactor(1)];

/// The terms of the target, as the first prime found them.
pub(super) struct Skeleton {
    target: Target,
    /// The degree of the images of the gcd.
    pub(super) degree: usize,
    monomials: Monomials,
}

/// Why an image with a known skeleton failed.
pub(super) enum Mismatch {
    /// This prime or these points are unlucky.
    Unlucky,
    /// The skeleton is wrong.
    Skeleton,
}

fn levels<R: Ring>(f: &Poly<R>, weights: &[i64]) -> Vec<i64> {
    let mut levels = vec![0; f.term_count()];
    for (variable, &weight) in weights.iter().enumerate().filter(|(_, weight)| **weight != 0) {
        levels
            .iter_mut()
            .zip(f.exponents_of(variable))
            .for_each(|(level, exponent)| *level += weight * exponent as i64);
    }
    levels
}

/// The top level, and how far it is above the bottom one.
fn extent(levels: &[i64]) -> (i64, usize) {
    let (top, bottom) = levels
        .iter()
        .fold((i64::MIN, i64::MAX), |(top, bottom), &level| (top.max(level), bottom.min(level)));
    (top, (top - bottom) as usize)
}

impl<'a, R: GcdDomain> Substitution<'a, R> {
    /// Finds weights by trial. Larger ones put fewer terms into a slot, but make the images dearer.
    pub(super) fn new(
        f: &'a Poly<R>,
        g: &'a Poly<R>,
        random: &mut Random,
        control: &Control,
    ) -> Result<Self> {
        let degrees: Vec<u64> =
            f.degrees().iter().zip(g.degrees()).map(|(a, b)| b.max(*a)).collect();
        if degrees.iter().any(|&degree| degree > u64::from(u32::MAX)) {
            return Err(Limit::Degree(u32::MAX.into()).into());
        }
        let mut used: Vec<usize> = (0..degrees.len()).filter(|&i| degrees[i] > 0).collect();
        parallel::sort_by_key(&mut used, |&i| degrees[i]);
        let balanced = (f.term_count() + g.term_count()) as f64 / STEP_COST;
        // The number of variables with a weight grows first, and then the weights.
        let mut effort: f64 = 1.0;
        loop {
            control.check()?;
            let (mut weights, count) = (vec![0; degrees.len()], (effort as usize).min(used.len()));
            for _ in 0..effort as usize {
                let among = (2 * count + 1).min(used.len()) as u64;
                weights[used[random.below(among) as usize]] += 1;
            }
            let reach: f64 =
                weights.iter().zip(&degrees).map(|(&w, &degree)| w as f64 * degree as f64).sum();
            control.limits().check_terms(reach)?;
            effort += 0.4 + effort / 8.0;
            if reach < balanced.min(2000.0) / 2.0 {
                continue;
            }
            let mut all = [f, g].map(|f| levels(f, &weights));
            for (which, sign) in [(0, 1), (1, 1), (0, -1), (1, -1)] {
                let top = all[which].iter().map(|level| level * sign).max().unwrap_or(0);
                if all[which].iter().filter(|&level| level * sign == top).count() == 1 {
                    all.iter_mut().flatten().chain(&mut weights).for_each(|value| *value *= sign);
                    all.swap(0, which);
                    return Ok(Self::sorted(
                        if which == 0 { [f, g] } else { [g, f] },
                        which == 1,
                        weights,
                        all,
                    ));
                }
            }
        }
    }

    fn sorted(
        operands: [&'a Poly<R>; 2],
        swapped: bool,
        weights: Vec<i64>,
        levels: [Vec<i64>; 2],
    ) -> Self {
        let extents = levels.each_ref().map(|levels| extent(levels));
        let support = |which: usize| {
            let bottom = extents[which].0 - extents[which].1 as i64;
            Support::new(
                operands[which],
                &levels[which].iter().map(|level| (level - bottom) as usize).collect::<Vec<_>>(),
            )
        };
        Substitution { operands, swapped, weights, supports: [support(0), support(1)], extents }
    }

    /// The cycles that one image takes, roughly.
    pub(super) fn image_cost(&self) -> f64 {
        let spread = self.extents[0].1.max(self.extents[1].1) as f64;
        (self.operands[0].term_count() + self.operands[1].term_count()) as f64
            + spread * (STEP_COST + spread.min(2000.0))
    }

    /// The variable whose exponents follow from the others and the degree in z.
    fn dependent(&self) -> usize {
        let degrees = self.operands[0].degrees();
        (0..degrees.len())
            .filter(|&i| self.weights[i] != 0)
            .max_by_key(|&i| degrees[i])
            .expect("some weight is not zero")
    }

    fn images<'b, K: FiniteField>(
        &'b self,
        field: &'b K,
        coefficients: [&[K::Element]; 2],
        points: &Points<K>,
        control: &'b Control,
    ) -> Images<'b, K> {
        let walks =
            [0, 1].map(|which| self.supports[which].walk(field, coefficients[which], points));
        Images { field, walks, parallel: self.image_cost() > 20_000.0, control }
    }

    /// The skeleton and its coefficients, from the operands' coefficients in a field. `None` after
    /// bad luck.
    pub(super) fn interpolate<K: FiniteField>(
        &self,
        field: &K,
        coefficients: [&[K::Element]; 2],
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<(Skeleton, Dense<K>)>> {
        let points = Points::random(field, self.weights.len(), &[], random);
        let mut images = self.images(field, coefficients, &points, control);
        let Some(mut batch) = images.next(1, &TARGETS)? else { return Ok(None) };
        let degree = batch[0].degree;
        if degree == 0 {
            return Ok(Some((
                Skeleton {
                    target: Target::Gcd,
                    degree,
                    monomials: vec![vec![vec![0; self.weights.len()]]],
                },
                vec![field.one()],
            )));
        }
        let mut recurrences: Vec<_> =
            batch[0].targets.iter().map(|values| Recurrences::new(field, values.len())).collect();
        let (target, recurrences) = loop {
            for image in batch {
                if image.degree != degree {
                    return Ok(None);
                }
                recurrences
                    .iter_mut()
                    .zip(image.targets)
                    .try_for_each(|(recurrences, values)| recurrences.push(field, values))?;
            }
            if let Some(done) =
                recurrences.iter().position(|recurrences| recurrences.are_stable(field))
            {
                break (TARGETS[done], recurrences.swap_remove(done));
            }
            let count = if images.parallel { 2 + recurrences[0].longest() / 8 } else { 2 };
            let Some(next) = images.next(count, &TARGETS)? else { return Ok(None) };
            batch = next;
        };
        let (source, dependent) = (usize::from(target == Target::Cofactor(1)), self.dependent());
        let mut degrees = self.operands[source].degrees();
        degrees[dependent] = 0;
        let shifted = |shift: &[K::Element], count| {
            images.walks.iter_mut().for_each(|walk| walk.restart(shift));
            Ok(images.next(count, &[target])?.and_then(|batch| {
                batch
                    .into_iter()
                    .map(|mut image| image.targets.pop().filter(|_| image.degree == degree))
                    .collect()
            }))
        };
        let Some(mut monomials) =
            recurrences.monomials(field, &degrees, self.image_cost(), shifted, random, control)?
        else {
            return Ok(None);
        };
        for (slot, depth) in monomials.iter_mut().rev().zip(0..) {
            for monomial in slot {
                let others: i64 = monomial
                    .iter()
                    .zip(&self.weights)
                    .map(|(&exponent, weight)| exponent as i64 * weight)
                    .sum();
                let Ok(exponent) = u64::try_from(
                    (self.extents[source].0 - depth - others) / self.weights[dependent],
                ) else {
                    return Ok(None);
                };
                monomial[dependent] = exponent;
            }
        }
        Ok(recurrences
            .coefficients(field, &points, &monomials)
            .map(|coefficients| (Skeleton { target, degree, monomials }, coefficients)))
    }

    /// The coefficients of a known skeleton in another field, from one image for each term of its
    /// longest slot, and one more as a check.
    pub(super) fn fill<K: FiniteField>(
        &self,
        skeleton: &Skeleton,
        field: &K,
        coefficients: [&[K::Element]; 2],
        random: &mut Random,
        control: &Control,
    ) -> Result<Result<Dense<K>, Mismatch>> {
        let points = Points::random(field, self.weights.len(), &[], random);
        let count = skeleton.monomials.iter().map(Vec::len).max().unwrap_or(0) + 1;
        let batch =
            self.images(field, coefficients, &points, control).next(count, &[skeleton.target])?;
        let Some(batch) =
            batch.filter(|batch| batch.iter().all(|image| image.degree <= skeleton.degree))
        else {
            return Ok(Err(Mismatch::Unlucky));
        };
        if batch.iter().any(|image| image.degree < skeleton.degree) {
            return Ok(Err(Mismatch::Skeleton));
        }
        let slot = |(slot, monomials): (usize, &Vec<Vec<u64>>)| {
            let values: Dense<K> = batch
                .iter()
                .take(monomials.len() + 1)
                .map(|image| image.targets[0][slot].clone())
                .collect();
            points
                .system(field, monomials)
                .ok_or(Mismatch::Unlucky)?
                .solve(&values)
                .ok_or(Mismatch::Skeleton)
        };
        Ok(skeleton
            .monomials
            .iter()
            .enumerate()
            .map(slot)
            .collect::<Result<Vec<_>, _>>()
            .map(|slots| slots.concat()))
    }

    /// The primitive gcd and its cofactors, if the skeleton with these coefficients gives them.
    pub(super) fn prove(
        &self,
        skeleton: &Skeleton,
        coefficients: Vec<R::Element>,
        control: &Control,
    ) -> Result<Option<Cofactors<Poly<R>>>> {
        let ring = self.operands[0].ring();
        let exponents: Vec<u64> = skeleton.monomials.iter().flatten().flatten().copied().collect();
        let multiple = ring.assemble(&exponents, coefficients);
        if multiple.is_zero() {
            return Ok(None);
        }
        let low = monomial_content(&multiple);
        let found = multiple
            .map_exponents(ring, |old, new| (0..low.len()).for_each(|i| new[i] = old[i] - low[i]))
            .primitive_part();
        let split = match skeleton.target {
            Target::Gcd => divide_both(found, self.operands[0], self.operands[1], control)?,
            Target::Cofactor(which) => {
                let Some(gcd) = self.operands[which].exact_quotient(&found, control)? else {
                    return Ok(None);
                };
                let other = self.operands[1 - which].exact_quotient(&gcd, control)?;
                other.map(|other| Cofactors {
                    gcd,
                    cofactors: if which == 0 { [found, other] } else { [other, found] },
                })
            }
        };
        let mut split =
            split.filter(|split| extent(&levels(&split.gcd, &self.weights)).1 == skeleton.degree);
        split.iter_mut().filter(|_| self.swapped).for_each(|split| split.cofactors.reverse());
        Ok(split)
    }
}

/// The images in z of the operands along a sequence of points.
struct Images<'a, K: FiniteField> {
    field: &'a K,
    walks: [Walk<'a, K>; 2],
    parallel: bool,
    control: &'a Control,
}

struct Image<K: FiniteField> {
    /// That of the gcd.
    degree: usize,
    targets: Vec<Dense<K>>,
}

impl<K: FiniteField> Images<'_, K> {
    /// The next images, or `None` if an operand loses its degree in one.
    fn next(&mut self, count: usize, targets: &[Target]) -> Result<Option<Vec<Image<K>>>> {
        let (field, control) = (self.field, self.control);
        let [a, b] = self.walks.each_mut().map(|walk| walk.advance(count));
        let image = |(a, b): (&Dense<K>, &Dense<K>)| {
            control.check()?;
            let operands = [a, b];
            if operands.iter().any(|f| field.is_zero(&f[f.len() - 1])) {
                return Ok(None);
            }
            let gcd = half_gcd::gcd(field, a, b, control)?;
            let target = |target: &Target| match *target {
                Target::Gcd => Ok(dense::scaled(field, gcd.clone(), &a[a.len() - 1])),
                Target::Cofactor(which) => dense::quotient(field, operands[which], &gcd),
            };
            Ok(Some(Image {
                degree: gcd.len() - 1,
                targets: targets.iter().map(target).collect::<Result<_>>()?,
            }))
        };
        Ok(parallel::try_map(self.parallel, a.iter().zip(&b), image)?.into_iter().collect())
    }
}

/// The cycles that the sparse gcd takes, roughly, if the gcd and the cofactors are of one size.
pub(super) fn cost<R: Ring>(f: &Poly<R>, g: &Poly<R>) -> f64 {
    let (terms, variables) =
        (f.term_count().min(g.term_count()) as f64, super::variables_of(f, g).len());
    let wanted = terms.sqrt().max(terms / (variables as f64).exp2());
    let degree = f.degrees().into_iter().max().unwrap_or(0) as f64;
    30_000.0 + wanted * (30_000.0 + 12.0 * terms / degree + 12.0 * degree)
}
