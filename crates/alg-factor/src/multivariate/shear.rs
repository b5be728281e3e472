//! The change of exponents that makes the leading coefficient a single term.
//!
//! Each other variable is multiplied by a power of the main one, z, which may be inverted too.
//! That is invertible, so up to monomials it takes irreducible factors to irreducible factors.

use alg_gcd::multivariate::exponents::{
    check_degrees, divide_by_monomial, has_single_top, level, levels, monomial_content,
};
use alg_poly::{Poly, UniPoly};
use alg_rings::{Control, GcdDomain, Limit, Random, Result, Ring, parallel};
use borsh::{BorshDeserialize, BorshSerialize};

/// Random weights that are tried, after each variable alone.
const WEIGHTINGS: usize = 1 << 14;

/// The exponent of z in a term becomes its weighted degree, less the least of those.
#[derive(BorshSerialize, BorshDeserialize)]
pub(crate) struct Shear {
    /// The number of z.
    pub(crate) main: usize,
    /// That of z is 1 or -1.
    weights: Vec<i64>,
}

impl Shear {
    /// Tries ever larger weights until one term is on top, and the derivative in z is not zero.
    pub(crate) fn find<R: Ring>(
        f: &Poly<R>,
        random: &mut Random,
        control: &Control,
    ) -> Result<Self> {
        let base = f.base();
        let degrees = f.degrees();
        check_degrees(&degrees)?;
        let mut used = f.variables_used();
        parallel::sort_by_key(&mut used, |&i| degrees[i]);
        let attempts = used.len() + WEIGHTINGS;
        for attempt in 0..attempts {
            control.check()?;
            let shear = Shear::candidate(attempt, &used, degrees.len(), random);
            let levels = levels(f, &shear.weights);
            let vanishes =
                |level: &i64| base.is_zero(&base.from_integer(&(level - levels[0]).into()));
            if levels.iter().all(vanishes) {
                continue;
            }
            if has_single_top(&levels, 1) {
                return Ok(shear);
            }
            if has_single_top(&levels, -1) {
                return Ok(shear.negated());
            }
        }
        Err(Limit::Attempts(attempts as u64).into())
    }

    /// Each of the used variables is the main one in turn; at first the others have no weight.
    fn candidate(
        attempt: usize,
        used: &[usize],
        variable_count: usize,
        random: &mut Random,
    ) -> Self {
        let mut weights = vec![0; variable_count];
        if attempt >= used.len() {
            let total_weight = attempt / used.len().min(4);
            for _ in 0..total_weight {
                weights[used[random.below(used.len() as u64) as usize]] += 1;
            }
        }
        let main = used[attempt % used.len()];
        weights[main] = 1;
        Shear { main, weights }
    }

    fn negated(&self) -> Self {
        Shear { main: self.main, weights: self.weights.iter().map(|weight| -weight).collect() }
    }

    /// The shear that undoes this one, up to a power of z.
    fn inverse(&self) -> Self {
        let sign = self.weights[self.main];
        let mut weights: Vec<_> = self.weights.iter().map(|weight| -sign * weight).collect();
        weights[self.main] = sign;
        Shear { main: self.main, weights }
    }

    pub(crate) fn apply<R: Ring>(&self, f: &Poly<R>) -> Poly<R> {
        let mut least = i64::MAX;
        f.for_each_term(|exponents, _| least = least.min(level(exponents, &self.weights)));
        f.map_exponents(f.ring(), |old, new| {
            new.copy_from_slice(old);
            new[self.main] = (level(old, &self.weights) - least) as u64;
        })
    }

    /// The factor of the original polynomial that a factor of the sheared one, times a term,
    /// stands for.
    pub(crate) fn restore<R: GcdDomain>(&self, factor: &Poly<R>) -> Poly<R> {
        self.undo(factor).primitive_part()
    }

    /// [`Self::restore`], but the coefficients stay as they are.
    pub(crate) fn undo<R: Ring>(&self, factor: &Poly<R>) -> Poly<R> {
        let multiple = self.inverse().apply(factor);
        divide_by_monomial(&multiple, &monomial_content(&multiple))
    }

    /// A sheared polynomial with all variables but z set to a point.
    pub(crate) fn image<R: Ring>(
        &self,
        sheared: &Poly<R>,
        point: &[R::Element],
        control: &Control,
    ) -> Result<UniPoly<R>> {
        let mut values = Vec::new();
        for variable in sheared.variables_used() {
            if variable != self.main {
                values.push((variable, point[variable].clone()));
            }
        }
        sheared.specialize(&values, control)?.to_univariate(self.main, control)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{free, gf, in_xyz};

    #[test]
    fn a_shear_leaves_one_term_on_top_and_can_be_undone() {
        for (p, text) in [
            (101, "x^2 + y*z + 1"),
            // In x, only the bottom term is alone.
            (101, "x*y^2 + x*z^2 + 1"),
            // No variable alone will do.
            (101, "(x + 1)*(y + 1)*(z + 1) + x*y"),
            // The derivative in the first choice is zero.
            (2, "x^2 + y^3 + z^4"),
        ] {
            let f = in_xyz(gf(p), text);
            let shear = Shear::find(&f, &mut Random::new(1), &free()).unwrap();
            let sheared = shear.apply(&f);
            let (_, leading) = &sheared.coefficients_in(shear.main)[0];
            assert_eq!(leading.term_count(), 1, "{text}");
            assert!(!sheared.derivative(shear.main).is_zero(), "{text}");
            assert_eq!(shear.restore(&(sheared * in_xyz(gf(p), "3*x*y^2"))), f.normalize());
        }
    }
}
