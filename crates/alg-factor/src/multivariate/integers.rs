//! Factoring in several variables over Z. One image is factored over Z, and its factors are lifted
//! modulo one prime after another, until the combined coefficients give a factorisation.

use alg_gcd::Gcd;
use alg_gcd::multivariate::retries::{RETRIES, most_bits, unless_unlucky};
use alg_poly::{Poly, UniPoly};
use alg_rings::jobs::Kind;
use alg_rings::multimodular::{self, Family, Image, Images, Problem};
use alg_rings::seed::Seed;
use alg_rings::wire::Lent;
use alg_rings::{Control, Integer, Integers, Limit, PrimeField, Residues, Result};
use borsh::{BorshDeserialize, BorshSerialize};

use super::proof::proved;
use super::shear::Shear;
use super::skeleton::{Skeleton, Start};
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
        let start = Start::draw(f, shear.main, attempt, seed, &mut random);
        let image = shear.image(&sheared, &start.point, control)?.primitive_part();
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
            f: f.into(),
            shear: (&shear).into(),
            sheared: (&sheared).into(),
            start,
            anchors,
        };
        if let Some(factors) = unless_unlucky(multimodular::solve(&lifting, control))? {
            return Ok(factors);
        }
    }
    Err(Limit::Attempts(RETRIES).into())
}

/// The lifts of the factors of one image, modulo one prime after another.
#[derive(BorshSerialize, BorshDeserialize)]
struct Lifting<'a> {
    f: Lent<'a, Poly<Integers>>,
    shear: Lent<'a, Shear>,
    sheared: Lent<'a, Poly<Integers>>,
    start: Start,
    /// The factors of the image at the point.
    anchors: Vec<UniPoly<Integers>>,
}

impl Lifting<'_> {
    /// The factors of f, if these are the coefficients of the lifts.
    fn factors(
        &self,
        skeleton: &Skeleton,
        coefficients: Vec<Integer>,
        control: &Control,
    ) -> Result<Option<Vec<Poly<Integers>>>> {
        let lifts = skeleton.polynomials(self.f.ring(), coefficients);
        let factors = lifts.iter().map(|lift| self.shear.restore(lift)).collect();
        proved(&self.f, factors, control)
    }
}

impl Problem for Lifting<'_> {
    const NAME: &'static str = "multivariate-factors";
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
        self.start.seed
    }

    fn image(&self, field: &PrimeField, control: &Control) -> Result<Option<Image<Self::Shape>>> {
        let ring = self.sheared.ring().over(*field);
        let reduced =
            self.sheared.with_coefficients(&ring, field.reduce_all(self.sheared.coefficients()));
        if reduced.term_count() < self.sheared.term_count() {
            return Ok(None);
        }
        let anchors = self.anchors.iter().map(|g| field.reduce_all(g.coefficients())).collect();
        self.start.lift(&reduced, anchors, control)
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
        let is_hopeless = images.modulus().bits() > most_bits(&self.sheared);
        Ok(is_hopeless.then_some(None))
    }
}

/// Its problems, for workers.
pub(crate) fn kinds() -> Vec<Kind<'static>> {
    vec![multimodular::kind::<Lifting>()]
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
