//! The sparse gcd, in time about linear in the terms of the operands and of the result.
//!
//! Each variable is multiplied by a power of a new one, z, with weights under which the first
//! operand has a single term of top degree in z. Then so has the gcd, and its monic images in z
//! need no leading coefficient or content to be found. The gcd and both
//! cofactors are interpolated from the same images, and whichever is complete first is used.
//!
//! The degree of an image bounds the spread of the gcd in z. A common divisor with that spread
//! leaves a quotient of one degree in z and with one top term: a monomial.

use alg_poly::dense::{self, Dense};
use alg_poly::{Poly, PolyRing};
use alg_rings::{Control, Field, FiniteField, GcdDomain, Random, Result, Ring, parallel};
use borsh::{BorshDeserialize, BorshSerialize};

use super::evaluation::{Points, Support, Walk};
use super::exponents::{divide_by_monomial, level, levels, monomial_content, variables_of};
use super::interpolation::{Monomials, Recurrences};
use super::weights::{QUADRATIC_LENGTH, STEP_COST, Weighting};
use crate::cofactors::{Cofactors, divide_both};
use crate::half_gcd;

/// Images that take more cycles than this go to separate threads.
const PARALLEL_COST: f64 = 20_000.0;

/// The cycles that the sparse gcd takes, roughly, if the gcd and the cofactors are of one size.
pub(super) fn cost<R: Ring>(f: &Poly<R>, g: &Poly<R>) -> f64 {
    let terms = f.term_count().min(g.term_count()) as f64;
    let variables = variables_of(f, g).len() as f64;
    let gcd_terms = terms.sqrt().max(terms / variables.exp2());
    let degree = f.degrees().into_iter().max().unwrap_or(0) as f64;
    30_000.0 + gcd_terms * (30_000.0 + 12.0 * terms / degree + 12.0 * degree)
}

/// The monomials of two operands, sorted by their degree in z.
#[derive(BorshSerialize, BorshDeserialize)]
pub(super) struct Substitution {
    weights: Vec<i64>,
    /// The first has a single top term.
    operands: [Operand; 2],
}

#[derive(BorshSerialize, BorshDeserialize)]
struct Operand {
    /// Its place among the caller's operands.
    place: usize,
    term_count: usize,
    degrees: Vec<u64>,
    extent: Extent,
    /// With a slot for each power of z, from the bottom one.
    support: Support,
}

/// The degrees in z that a polynomial spans.
#[derive(BorshSerialize, BorshDeserialize)]
struct Extent {
    top: i64,
    bottom: i64,
}

impl Extent {
    fn of(levels: &[i64]) -> Self {
        let mut extent = Extent { top: i64::MIN, bottom: i64::MAX };
        for &level in levels {
            extent.top = extent.top.max(level);
            extent.bottom = extent.bottom.min(level);
        }
        extent
    }

    fn spread(&self) -> usize {
        (self.top - self.bottom) as usize
    }
}

impl Operand {
    fn new<R: Ring>(f: &Poly<R>, place: usize, levels: &[i64]) -> Self {
        let extent = Extent::of(levels);
        let slots: Vec<_> = levels.iter().map(|level| (level - extent.bottom) as usize).collect();
        let support = Support::new(f, &slots);
        Operand { place, term_count: f.term_count(), degrees: f.degrees(), extent, support }
    }
}

/// What is interpolated: the gcd, or the cofactor of an operand, each times a term.
#[derive(Clone, Copy, PartialEq, BorshSerialize, BorshDeserialize)]
enum Target {
    Gcd,
    Cofactor(usize),
}

const TARGETS: [Target; 3] = [Target::Gcd, Target::Cofactor(0), Target::Cofactor(1)];

/// The terms of the target, as the first prime found them.
#[derive(BorshSerialize, BorshDeserialize)]
pub(super) struct Skeleton {
    target: Target,
    /// The degree of the images of the gcd.
    pub(super) degree: usize,
    monomials: Monomials,
}

impl Skeleton {
    fn images_to_fill(&self) -> usize {
        self.monomials.iter().map(Vec::len).max().unwrap_or(0) + 1
    }

    /// The target, from the coefficients of its terms.
    pub(super) fn polynomial<R: Ring>(
        &self,
        ring: &PolyRing<R>,
        coefficients: Dense<R>,
    ) -> Poly<R> {
        let exponents: Vec<u64> = self.monomials.iter().flatten().flatten().copied().collect();
        ring.assemble(&exponents, coefficients)
    }
}

/// What filling a known skeleton in another field comes to.
pub(super) enum Filling<E> {
    Coefficients(Vec<E>),
    /// This prime or these points are unlucky.
    Unlucky,
    WrongSkeleton,
}

impl Substitution {
    pub(super) fn new<R: Ring>(
        f: &Poly<R>,
        g: &Poly<R>,
        random: &mut Random,
        control: &Control,
    ) -> Result<Self> {
        let Weighting { weights, levels, pointed } = Weighting::find(f, g, random, control)?;
        let operand = |place: usize| Operand::new([f, g][place], place, &levels[place]);
        Ok(Substitution { weights, operands: [operand(pointed), operand(1 - pointed)] })
    }

    /// The cycles that one image takes, roughly.
    fn image_cost(&self) -> f64 {
        let [f, g] = &self.operands;
        let spread = f.extent.spread().max(g.extent.spread()) as f64;
        (f.term_count + g.term_count) as f64 + spread * (STEP_COST + spread.min(QUADRATIC_LENGTH))
    }

    /// The same for all that [`Self::fill`] needs.
    pub(super) fn filling_cost(&self, skeleton: &Skeleton) -> f64 {
        self.image_cost() * skeleton.images_to_fill() as f64
    }

    /// The variable whose exponents follow from the others and the degree in z.
    fn dependent(&self) -> usize {
        let weighted = (0..self.weights.len()).filter(|&i| self.weights[i] != 0);
        weighted.max_by_key(|&i| self.operands[0].degrees[i]).expect("some weight is not zero")
    }

    /// The operand whose top term the target has, and whose degrees therefore bound its own.
    fn source(&self, target: Target) -> &Operand {
        match target {
            Target::Gcd => &self.operands[0],
            Target::Cofactor(which) => &self.operands[which],
        }
    }

    fn images<'a, K: Field>(
        &'a self,
        field: &'a K,
        coefficients: [&[K::Element]; 2],
        points: &Points<K>,
        control: &'a Control,
    ) -> Images<'a, K> {
        let walk =
            |operand: &'a Operand| operand.support.walk(field, coefficients[operand.place], points);
        let walks = [walk(&self.operands[0]), walk(&self.operands[1])];
        Images { field, walks, is_parallel: self.image_cost() > PARALLEL_COST, control }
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
        let Some(first) = images.next(1, &TARGETS)? else { return Ok(None) };
        let degree = first[0].degree;
        if degree == 0 {
            let monomials = vec![vec![vec![0; self.weights.len()]]];
            return Ok(Some((
                Skeleton { target: Target::Gcd, degree, monomials },
                vec![field.one()],
            )));
        }
        let Some((target, recurrences)) = images.first_complete(first)? else { return Ok(None) };

        let mut degrees = self.source(target).degrees.clone();
        degrees[self.dependent()] = 0;
        let mut shifted =
            |shift: &[K::Element], count| images.shifted(shift, count, target, degree);
        let monomials = recurrences.monomials(
            field,
            &degrees,
            self.image_cost(),
            &mut shifted,
            random,
            control,
        )?;
        let Some(monomials) = monomials.and_then(|found| self.complete(found, target)) else {
            return Ok(None);
        };
        let Some(coefficients) = recurrences.coefficients(field, &points, &monomials) else {
            return Ok(None);
        };
        Ok(Some((Skeleton { target, degree, monomials }, coefficients)))
    }

    /// Puts in the exponents of the dependent variable; `None` if one would be negative.
    fn complete(&self, mut monomials: Monomials, target: Target) -> Option<Monomials> {
        let dependent = self.dependent();
        let top = self.source(target).extent.top;
        for (slot, depth) in monomials.iter_mut().rev().zip(0..) {
            for monomial in slot {
                let missing = top - depth - level(monomial, &self.weights);
                monomial[dependent] = u64::try_from(missing / self.weights[dependent]).ok()?;
            }
        }
        Some(monomials)
    }

    /// The coefficients of a known skeleton in another field, from one image for each term of its
    /// longest slot, and one more as a check.
    pub(super) fn fill<K: Field>(
        &self,
        skeleton: &Skeleton,
        field: &K,
        coefficients: [&[K::Element]; 2],
        random: &mut Random,
        control: &Control,
    ) -> Result<Filling<K::Element>> {
        let points = Points::random(field, self.weights.len(), &[], random);
        let count = skeleton.images_to_fill();
        let batch =
            self.images(field, coefficients, &points, control).next(count, &[skeleton.target])?;
        let Some(batch) = batch else { return Ok(Filling::Unlucky) };
        if batch.iter().any(|image| image.degree > skeleton.degree) {
            return Ok(Filling::Unlucky);
        }
        if batch.iter().any(|image| image.degree < skeleton.degree) {
            return Ok(Filling::WrongSkeleton);
        }
        let mut filled = Vec::new();
        for (slot, monomials) in skeleton.monomials.iter().enumerate() {
            let images = &batch[..=monomials.len()];
            let values: Dense<K> =
                images.iter().map(|image| image.targets[0][slot].clone()).collect();
            let Some(system) = points.system(field, monomials) else { return Ok(Filling::Unlucky) };
            let Some(solution) = system.solve(&values) else { return Ok(Filling::WrongSkeleton) };
            filled.extend(solution);
        }
        Ok(Filling::Coefficients(filled))
    }

    pub(super) fn claim(&self, skeleton: &Skeleton) -> Claim {
        let target = match skeleton.target {
            Target::Gcd => Target::Gcd,
            Target::Cofactor(which) => Target::Cofactor(self.operands[which].place),
        };
        Claim { target, weights: self.weights.clone(), spread: skeleton.degree }
    }
}

/// What an interpolated polynomial is supposed to be, with the operands in the caller's order.
pub(super) struct Claim {
    target: Target,
    weights: Vec<i64>,
    /// A proved bound on the spread of the gcd in z.
    spread: usize,
}

impl Claim {
    /// The primitive gcd and its cofactors, if `multiple` is the target times a term.
    pub(super) fn prove<R: GcdDomain>(
        &self,
        multiple: &Poly<R>,
        operands: [&Poly<R>; 2],
        control: &Control,
    ) -> Result<Option<Cofactors<Poly<R>>>> {
        if multiple.is_zero() {
            return Ok(None);
        }
        let found = divide_by_monomial(multiple, &monomial_content(multiple)).primitive_part();
        let split = match self.target {
            Target::Gcd => divide_both(found, operands[0], operands[1], control)?,
            Target::Cofactor(which) => from_cofactor(found, which, operands, control)?,
        };
        Ok(split.filter(|split| self.is_attained_by(&split.gcd)))
    }

    /// The operand whose cofactor the target is, unless that is the gcd.
    pub(super) fn cofactor(&self) -> Option<usize> {
        if let Target::Cofactor(which) = self.target { Some(which) } else { None }
    }

    /// Whether a common divisor has the spread that makes it the gcd.
    pub(super) fn is_attained_by<R: Ring>(&self, divisor: &Poly<R>) -> bool {
        Extent::of(&levels(divisor, &self.weights)).spread() == self.spread
    }
}

/// The common divisor that leaves this cofactor of one operand, if there is one.
fn from_cofactor<R: Ring>(
    cofactor: Poly<R>,
    which: usize,
    operands: [&Poly<R>; 2],
    control: &Control,
) -> Result<Option<Cofactors<Poly<R>>>> {
    let Some(gcd) = operands[which].exact_quotient(&cofactor, control)? else { return Ok(None) };
    let Some(other) = operands[1 - which].exact_quotient(&gcd, control)? else { return Ok(None) };
    let cofactors = if which == 0 { [cofactor, other] } else { [other, cofactor] };
    Ok(Some(Cofactors { gcd, cofactors }))
}

/// The images in z of the operands along a sequence of points.
struct Images<'a, K: Field> {
    field: &'a K,
    walks: [Walk<'a, K>; 2],
    is_parallel: bool,
    control: &'a Control,
}

struct Image<K: Field> {
    /// That of the gcd.
    degree: usize,
    targets: Vec<Dense<K>>,
}

impl<K: Field> Images<'_, K> {
    /// The next images, or `None` if an operand loses its degree in one.
    fn next(&mut self, count: usize, targets: &[Target]) -> Result<Option<Vec<Image<K>>>> {
        let [a, b] = self.walks.each_mut().map(|walk| walk.advance(count));
        let images =
            parallel::try_map(self.is_parallel, 0..count, |k| self.image([&a[k], &b[k]], targets))?;
        Ok(images.into_iter().collect())
    }

    fn image(&self, operands: [&[K::Element]; 2], targets: &[Target]) -> Result<Option<Image<K>>> {
        self.control.check()?;
        let field = self.field;
        let [a_leading, b_leading] = operands.map(|f| &f[f.len() - 1]);
        if field.is_zero(a_leading) || field.is_zero(b_leading) {
            return Ok(None);
        }
        let gcd = half_gcd::gcd(field, operands[0], operands[1], self.control)?;
        let mut image = Image { degree: gcd.len() - 1, targets: Vec::with_capacity(targets.len()) };
        for &target in targets {
            image.targets.push(match target {
                Target::Gcd => dense::scaled(field, gcd.clone(), a_leading),
                Target::Cofactor(which) => dense::quotient(field, operands[which], &gcd)?,
            });
        }
        Ok(Some(image))
    }
}

impl<K: FiniteField> Images<'_, K> {
    /// Goes on from the first images of all targets, until the recurrences of one are stable.
    /// `None` if the degree of the gcd changes on the way.
    fn first_complete(
        &mut self,
        mut batch: Vec<Image<K>>,
    ) -> Result<Option<(Target, Recurrences<K>)>> {
        let field = self.field;
        let degree = batch[0].degree;
        let mut all: Vec<_> =
            batch[0].targets.iter().map(|slots| Recurrences::new(field, slots.len())).collect();
        loop {
            for image in batch {
                if image.degree != degree {
                    return Ok(None);
                }
                for (recurrences, values) in all.iter_mut().zip(image.targets) {
                    recurrences.push(field, values)?;
                }
            }
            if let Some(done) = all.iter().position(|recurrences| recurrences.are_stable(field)) {
                return Ok(Some((TARGETS[done], all.swap_remove(done))));
            }
            // Each further term needs two images. Threads get more, at the risk of wasting a few.
            let count = if self.is_parallel { 2 + all[0].longest() / 8 } else { 2 };
            let Some(next) = self.next(count, &TARGETS)? else { return Ok(None) };
            batch = next;
        }
    }

    /// The first images of a target from a shifted start, if their gcds all have this degree.
    fn shifted(
        &mut self,
        shift: &[K::Element],
        count: usize,
        target: Target,
        degree: usize,
    ) -> Result<Option<Vec<Dense<K>>>> {
        for walk in &mut self.walks {
            walk.restart(shift);
        }
        let Some(batch) = self.next(count, &[target])? else { return Ok(None) };
        if batch.iter().any(|image| image.degree != degree) {
            return Ok(None);
        }
        Ok(Some(batch.into_iter().map(|mut image| image.targets.swap_remove(0)).collect()))
    }
}

#[cfg(test)]
mod tests {
    use alg_rings::ZZ;

    use super::*;
    use crate::testing::{free, in_xyz};

    #[test]
    fn a_common_divisor_that_is_not_the_greatest_is_refused() {
        let [f, g] =
            ["(x + y)*(x + z)*(x + 1)", "(x + y)*(x + z)*(x + 2)"].map(|text| in_xyz(ZZ, text));
        let prove = |target, text| {
            let claim = Claim { target, weights: vec![1, 0, 0], spread: 2 };
            claim.prove(&in_xyz(ZZ, text), [&f, &g], &free()).unwrap()
        };
        let cofactors = ["x + 1", "x + 2"].map(|text| in_xyz(ZZ, text));
        let expected = Some(Cofactors { gcd: in_xyz(ZZ, "(x + y)*(x + z)"), cofactors });
        assert_eq!(prove(Target::Gcd, "-3*y*(x + y)*(x + z)"), expected);
        assert_eq!(prove(Target::Cofactor(1), "z*(x + 2)"), expected);
        assert_eq!(prove(Target::Gcd, "x + y"), None);
        assert_eq!(prove(Target::Gcd, "(x + y)*(x + 1)"), None);
        assert_eq!(prove(Target::Cofactor(0), "(x + 1)*(x + z)"), None);
        assert_eq!(prove(Target::Gcd, "0"), None);
    }
}
