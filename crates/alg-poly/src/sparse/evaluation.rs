//! Derivatives, values and substitution.

use std::collections::hash_map::{Entry, HashMap};

use alg_rings::{Control, Error, Result, Ring, budget};

use super::Poly;
use crate::same_ring;

impl<R: Ring> Poly<R> {
    /// The partial derivative.
    pub fn derivative(&self, variable: usize) -> Self {
        let (base, mut exponents, mut coefficients) = (self.base(), Vec::new(), Vec::new());
        self.for_each_term(|term, c| {
            if term[variable] > 0 {
                coefficients.push(base.mul(c, &base.from_integer(&term[variable].into())));
                term[variable] -= 1;
                exponents.extend_from_slice(term);
            }
        });
        self.ring.assemble(&exponents, coefficients)
    }

    /// The value at a point, which has one coordinate for each variable.
    pub fn evaluate(&self, point: &[R::Element]) -> Result<R::Element> {
        if point.len() != self.ring.variable_count() {
            return Err(Error::invalid(format!(
                "a point of {} needs {} coordinates",
                self.ring,
                self.ring.variable_count()
            )));
        }
        let values: Vec<_> = point.iter().cloned().enumerate().collect();
        Ok(self
            .specialize(&values, &Control::current())?
            .as_constant()
            .expect("no variable is left"))
    }

    /// Sets some variables, given by number, to constants.
    pub fn specialize(&self, values: &[(usize, R::Element)], control: &Control) -> Result<Self> {
        /// Up to this degree all powers are tabulated.
        const TABLE_DEGREE: u64 = 1 << 10;
        control.run(|| {
            let (base, degrees, mut coefficients) =
                (self.base(), self.degrees(), self.coefficients.clone());
            for (variable, value) in values {
                let mut held = 0;
                control
                    .limits()
                    .check_bits(degrees[*variable] as f64 * base.height(value).log2().max(0.0))?;
                let table = crate::dense::powers(
                    base,
                    value,
                    degrees[*variable].min(TABLE_DEGREE) as usize + 1,
                );
                for (c, exponent) in coefficients
                    .iter_mut()
                    .zip(self.exponents_of(*variable))
                    .filter(|term| term.1 > 0)
                {
                    *c = match table.get(exponent as usize) {
                        Some(power) => base.mul(c, power),
                        None => base.mul(c, &base.checked_pow(value, &exponent.into(), control)?),
                    };
                    held += base.footprint(c);
                    budget::hold(held);
                }
            }
            let mut exponents = Vec::with_capacity(self.term_count() * degrees.len());
            self.for_each_term(|term, _| {
                values.iter().for_each(|(variable, _)| term[*variable] = 0);
                exponents.extend_from_slice(term);
            });
            Ok(self.ring.assemble(&exponents, coefficients))
        })
    }

    /// Replaces some variables, given by number, by polynomials, all at once.
    pub fn substitute(&self, images: &[(usize, Self)], control: &Control) -> Result<Self> {
        images.iter().try_for_each(|(_, image)| same_ring(&self.ring, &image.ring))?;
        control.run(|| self.substitute_from(images, &mut HashMap::new(), control))
    }

    /// Horner's scheme in each variable in turn; `powers` keeps the powers of the images.
    fn substitute_from(
        &self,
        images: &[(usize, Self)],
        powers: &mut HashMap<(usize, u64), Self>,
        control: &Control,
    ) -> Result<Self> {
        let Some(((variable, image), rest)) = images.split_first() else { return Ok(self.clone()) };
        let (mut result, groups) = (self.ring.zero(), self.coefficients_in(*variable));
        for (i, (power, coefficient)) in groups.iter().enumerate() {
            control.check()?;
            result += coefficient.substitute_from(rest, powers, control)?;
            let gap = power - groups.get(i + 1).map_or(0, |next| next.0);
            let factor = match powers.entry((*variable, gap)) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(slot) => {
                    slot.insert(self.ring.checked_pow(image, &gap.into(), control)?)
                }
            };
            result = result.checked_mul(factor, control)?;
        }
        Ok(result)
    }
}
