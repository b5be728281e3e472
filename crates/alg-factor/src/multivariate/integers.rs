//! Factoring in several variables over Z. One image is factored over Z, and its factors are lifted
//! modulo one prime after another, until the combined coefficients give a factorisation.

use std::cmp::Reverse;

use alg_gcd::multivariate::retries::{RETRIES, most_bits, unless_unlucky};
use alg_gcd::{Gcd, is_square_free};
use alg_poly::{Poly, UniPoly, dense};
use alg_rings::multimodular::{self, Family, Image, Images, Problem};
use alg_rings::seed::Seed;
use alg_rings::{Control, Integer, Integers, Limit, PrimeField, Residues, Result};

use super::lifting::{LEAST_MARGIN, lift};
use super::proof::proved;
use super::shear::Shear;
use crate::integers;
use crate::method::FactorMethod;

/// The irreducible factors of a primitive square-free polynomial with no monomial factor.
pub(crate) fn over_integers(
    f: &Poly<Integers>,
    method: FactorMethod,
    control: &Control,
) -> Result<Vec<Poly<Integers>>> {
    let seed = Seed::of(f.ring(), [f]);
    let mut random = seed.random();
    let shear = Shear::find(f, &mut random, control)?;
    let sheared = shear.apply(f);
    for attempt in 0..RETRIES {
        // Small points keep the image small, but are likelier to make a coefficient vanish.
        let bits = 2 + u64::from(f.term_count().ilog2()) / 4 + 3 * attempt;
        let point: Vec<_> =
            (0..f.ring().variable_count()).map(|_| random.natural(bits) + 2).collect();
        let image = shear.image(&sheared, &point, control)?.primitive_part();
        if image.coefficients()[0].is_zero()
            || !image.gcd_cofactors(&image.derivative(), control)?.gcd.is_constant()
        {
            continue;
        }
        let anchors = integers::factor(&image, method, control)?;
        if anchors.len() == 1 {
            return Ok(vec![f.clone()]);
        }
        let lifting = Lifting {
            f,
            shear: &shear,
            sheared: &sheared,
            point,
            anchors,
            margin: LEAST_MARGIN + attempt as usize,
            seed: seed.derived(attempt),
        };
        if let Some(factors) = unless_unlucky(multimodular::solve(&lifting, control))? {
            return Ok(factors);
        }
    }
    Err(Limit::Attempts(RETRIES).into())
}

/// The lifts of the factors of one image, modulo one prime after another.
struct Lifting<'a> {
    f: &'a Poly<Integers>,
    shear: &'a Shear,
    sheared: &'a Poly<Integers>,
    point: Vec<Integer>,
    /// The factors of the image at the point.
    anchors: Vec<UniPoly<Integers>>,
    margin: usize,
    seed: Seed,
}

/// The monomials of the lifts modulo a prime. An unlucky prime gives more factors or fewer terms,
/// and so a greater value.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Skeleton {
    factor_count: usize,
    term_count: Reverse<usize>,
    /// For each factor, the exponents of one term after another.
    exponents: Vec<Vec<u64>>,
}

impl Lifting<'_> {
    /// The monic images of the anchors, if they keep their degrees and stay coprime.
    fn anchors_in(&self, field: &PrimeField, control: &Control) -> Result<Option<Vec<Vec<u64>>>> {
        let mut anchors = Vec::with_capacity(self.anchors.len());
        for anchor in &self.anchors {
            let Ok(monic) = dense::monic(field, field.reduce_all(anchor.coefficients())) else {
                return Ok(None);
            };
            anchors.push(monic);
        }
        let are_coprime = is_square_free(field, &dense::product_all(field, &anchors), control)?;
        Ok(are_coprime.then_some(anchors))
    }

    /// The factors of f, if these are the coefficients of the lifts.
    fn factors(
        &self,
        skeleton: &Skeleton,
        mut coefficients: Vec<Integer>,
        control: &Control,
    ) -> Result<Option<Vec<Poly<Integers>>>> {
        let ring = self.f.ring();
        let mut factors = Vec::with_capacity(skeleton.factor_count);
        for exponents in &skeleton.exponents {
            let term_count = exponents.len() / ring.variable_count();
            let lift = ring.assemble(exponents, coefficients.drain(..term_count).collect());
            factors.push(self.shear.restore(&lift));
        }
        proved(self.f, factors, control)
    }
}

impl Problem for Lifting<'_> {
    /// `None` is a failure, which a bad point causes at every prime.
    type Shape = Option<Skeleton>;
    /// `None` if the point was bad.
    type Answer = Option<Vec<Poly<Integers>>>;

    fn family(&self) -> Family {
        Family::Fourier
    }

    fn cost(&self) -> usize {
        1000 * self.f.term_count()
    }

    fn seed(&self) -> Seed {
        self.seed
    }

    fn image(&self, field: &PrimeField, control: &Control) -> Result<Option<Image<Self::Shape>>> {
        let ring = self.sheared.ring().over(*field);
        let reduced =
            self.sheared.with_coefficients(&ring, field.reduce_all(self.sheared.coefficients()));
        let point = field.reduce_all(&self.point);
        if reduced.term_count() < self.sheared.term_count() || point.contains(&0) {
            return Ok(None);
        }
        let Some(anchors) = self.anchors_in(field, control)? else { return Ok(None) };
        let random = &mut self.seed.derived(field.prime()).random();
        let lifts =
            lift(&reduced, self.shear.main, &point, &anchors, self.margin, random, control)?;
        let Some(lifts) = lifts else {
            return Ok(Some(Image { shape: None, residues: Vec::new() }));
        };
        let residues: Vec<_> = lifts.iter().flat_map(Poly::coefficients).copied().collect();
        let exponents_of = |g: &Poly<_>| g.terms().flat_map(|(monomial, _)| monomial).collect();
        let skeleton = Skeleton {
            factor_count: lifts.len(),
            term_count: Reverse(residues.len()),
            exponents: lifts.iter().map(exponents_of).collect(),
        };
        Ok(Some(Image { shape: Some(skeleton), residues }))
    }

    fn conclude(
        &self,
        images: &Images<Self::Shape>,
        control: &Control,
    ) -> Result<Option<Self::Answer>> {
        let Some(skeleton) = &images.shape else { return Ok(Some(None)) };
        if skeleton.factor_count == 1 {
            return Ok(Some(Some(vec![self.f.clone()])));
        }
        if let Some(coefficients) = images.settled_integers()
            && let Some(factors) = self.factors(skeleton, coefficients, control)?
        {
            return Ok(Some(Some(factors)));
        }
        let is_hopeless = images.modulus().bits() > most_bits(self.sheared);
        Ok(is_hopeless.then_some(None))
    }
}

#[cfg(test)]
mod tests {
    use alg_rings::{Ring, ZZ};

    use super::*;
    use crate::testing::{free, in_xyz, sorted};

    #[test]
    fn planted_factors_come_back() {
        for factors in [
            &["x^2 + y^2 + z^2 + 1"][..],
            &["3^80*x*y + z + 1", "x^2*z - 5^60*y^3 + 2"],
            // Every variable has a leading coefficient of several terms.
            &["(x + 1)*(y + 2)*(z + 3) + 1", "(x - 1)*(y - 2)*(z - 3) + 5", "x + y + z"],
        ] {
            let factors: Vec<_> = factors.iter().map(|text| in_xyz(ZZ, text).normalize()).collect();
            let f = factors[0].ring().product(factors.clone());
            let found = over_integers(&f, FactorMethod::Auto, &free()).unwrap();
            assert_eq!(sorted(&found), sorted(&factors));
        }
    }
}
