//! The Hilbert series N(t) / (1 - t)^variables of the quotient by a monomial ideal.
//!
//! A power p of a variable splits the numerator as N(I) = N(I + p) + t^deg p N(I : p), until the
//! generators are coprime (Bigatti 1997). That takes exponential time at worst.

use std::collections::BTreeMap;

use alg_rings::{Control, Integer, Result};

use super::MonomialIdeal;

/// A polynomial in t: the coefficient of each power.
pub(crate) type Numerator = BTreeMap<u64, Integer>;

/// A power of a variable.
#[derive(Clone, Copy)]
struct Pivot {
    variable: usize,
    power: u64,
}

impl MonomialIdeal {
    /// The terms of N.
    pub(crate) fn hilbert_numerator(&self, control: &Control) -> Result<Numerator> {
        let mut total = Numerator::new();
        // Each ideal adds its own numerator, times t^shift.
        let mut pending = vec![(0, self.clone())];
        while let Some((shift, ideal)) = pending.pop() {
            control.check()?;
            if let Some(pivot) = ideal.pivot() {
                pending.push((shift, ideal.plus(pivot)));
                pending.push((shift + pivot.power, ideal.colon(pivot)));
            } else {
                for (power, c) in ideal.coprime_numerator(control)? {
                    *total.entry(shift + power).or_default() += c;
                }
            }
        }
        total.retain(|_, c| !c.is_zero());
        Ok(total)
    }

    /// The variable that most generators have, to its median power; `None` if they are coprime.
    fn pivot(&self) -> Option<Pivot> {
        let exponents = |variable: usize| {
            self.generators.iter().map(move |generator| generator[variable]).filter(|&e| e > 0)
        };
        let variable = (0..self.variables).max_by_key(|&i| exponents(i).count())?;
        let mut exponents: Vec<_> = exponents(variable).collect();
        if exponents.len() < 2 {
            return None;
        }
        exponents.sort_unstable();
        // Never the last, which might be that of a generator that is a pure power.
        Some(Pivot { variable, power: exponents[(exponents.len() - 2) / 2] })
    }

    /// I + p.
    fn plus(&self, Pivot { variable, power }: Pivot) -> Self {
        let kept = self.generators.iter().filter(|generator| generator[variable] < power);
        let mut generators: Vec<_> = kept.cloned().collect();
        let mut pivot = vec![0; self.variables];
        pivot[variable] = power;
        generators.push(pivot);
        MonomialIdeal { variables: self.variables, generators }
    }

    /// I : p.
    fn colon(mut self, Pivot { variable, power }: Pivot) -> Self {
        for generator in &mut self.generators {
            generator[variable] = generator[variable].saturating_sub(power);
        }
        Self::minimal(self.variables, self.generators)
    }

    /// Coprime generators each give a factor 1 - t^degree.
    fn coprime_numerator(&self, control: &Control) -> Result<Numerator> {
        let mut product = Numerator::from([(0, Integer::ONE)]);
        for generator in &self.generators {
            control.limits().check_terms(product.len() as f64)?;
            let degree: u64 = generator.iter().sum();
            for (power, c) in product.clone() {
                *product.entry(power + degree).or_default() -= c;
            }
        }
        Ok(product)
    }

    /// The leading coefficient of the series at its pole at 1: up to its sign, the first Taylor
    /// coefficient of N there that is not zero. It is 0 for the whole ring.
    pub(crate) fn degree(&self, control: &Control) -> Result<Integer> {
        // In round k, the term c t^power holds c binomial(power, k).
        let mut terms = self.hilbert_numerator(control)?;
        for k in 0..=self.variables as i64 {
            let taylor_coefficient: Integer = terms.values().cloned().sum();
            if !taylor_coefficient.is_zero() {
                return Ok(taylor_coefficient.abs());
            }
            for (&power, c) in &mut terms {
                *c = &*c * (Integer::from(power) - k) / (k + 1);
            }
        }
        Ok(Integer::ZERO)
    }
}

#[cfg(test)]
mod tests {
    use alg_rings::Random;

    use super::*;
    use crate::testing::{free, monomial};

    #[test]
    fn the_series_and_the_degree_count_the_standard_monomials() {
        let mut random = Random::new(3);
        for count in (0..100).map(|k| k % 10) {
            let mut generators = vec![vec![6, 0, 0], vec![0, 5, 0], vec![0, 0, 7]];
            generators.extend((0..count).map(|_| monomial(&mut random, 3, 5)));
            let ideal = MonomialIdeal::new(3, generators).unwrap();
            let standard = ideal.standard_monomials(&free()).unwrap();

            let mut expected = Numerator::new();
            for monomial in &standard {
                let degree: u64 = monomial.iter().sum();
                // (1 - t)^3
                for (power, c) in (degree..).zip([1, -3, 3, -1]) {
                    *expected.entry(power).or_default() += Integer::from(c);
                }
            }
            expected.retain(|_, c| !c.is_zero());
            assert_eq!(ideal.hilbert_numerator(&free()), Ok(expected));
            assert_eq!(ideal.degree(&free()), Ok(standard.len().into()));
        }
    }

    #[test]
    fn only_the_largest_components_count_towards_the_degree() {
        let degree = |generators| MonomialIdeal::new(3, generators).unwrap().degree(&free());
        assert_eq!(degree(vec![vec![2, 5, 0], vec![2, 0, 7]]), Ok(2.into()));
        assert_eq!(degree(Vec::new()), Ok(1.into()));
        assert_eq!(degree(vec![vec![0, 0, 0]]), Ok(0.into()));
    }
}
