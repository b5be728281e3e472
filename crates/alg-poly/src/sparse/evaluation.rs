//! Derivatives, values and substitution. A constant is put in by one pass over the terms, and a
//! polynomial by Horner's scheme.

use std::collections::hash_map::{Entry, HashMap};

use alg_rings::{Control, Error, Result, Ring, budget};

use super::Poly;
use crate::{dense, same_ring};

/// Up to this degree all powers of a value are tabulated.
const TABLE_DEGREE: u64 = 1 << 10;

impl<R: Ring> Poly<R> {
    /// The partial derivative.
    pub fn derivative(&self, variable: usize) -> Self {
        let base = self.base();
        let mut exponents = Vec::new();
        let mut coefficients = Vec::new();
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
        let ring = &self.ring;
        let count = ring.variable_count();
        if point.len() != count {
            return Err(Error::invalid(format!("a point of {ring} needs {count} coordinates")));
        }
        let values: Vec<_> = point.iter().cloned().enumerate().collect();
        let constant = self.specialize(&values, &Control::current())?;
        Ok(constant.as_constant().expect("no variable is left"))
    }

    /// Sets some variables, given by number, to constants.
    pub fn specialize(&self, values: &[(usize, R::Element)], control: &Control) -> Result<Self> {
        control.run(|| {
            let degrees = self.degrees();
            let mut coefficients = self.coefficients.clone();
            for (variable, value) in values {
                let exponents = self.exponents_of(*variable);
                let degree = degrees[*variable];
                scale_by_powers(self.base(), &mut coefficients, value, exponents, degree, control)?;
            }
            let mut exponents = Vec::with_capacity(self.term_count() * degrees.len());
            self.for_each_term(|term, _| {
                for (variable, _) in values {
                    term[*variable] = 0;
                }
                exponents.extend_from_slice(term);
            });
            Ok(self.ring.assemble(&exponents, coefficients))
        })
    }

    /// Replaces some variables, given by number, by polynomials, all at once.
    pub fn substitute(&self, images: &[(usize, Self)], control: &Control) -> Result<Self> {
        for (_, image) in images {
            same_ring(&self.ring, &image.ring)?;
        }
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
        let groups = self.coefficients_in(*variable);
        let mut result = self.ring.zero();
        for (i, (power, coefficient)) in groups.iter().enumerate() {
            control.check()?;
            result += coefficient.substitute_from(rest, powers, control)?;
            let next_power = groups.get(i + 1).map_or(0, |(power, _)| *power);
            let gap = power - next_power;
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

/// Multiplies each coefficient by `value` to its exponent, which is at most `degree`.
fn scale_by_powers<R: Ring>(
    base: &R,
    coefficients: &mut [R::Element],
    value: &R::Element,
    exponents: impl Iterator<Item = u64>,
    degree: u64,
    control: &Control,
) -> Result<()> {
    control.limits().check_bits(degree as f64 * base.height(value).log2().max(0.0))?;
    let table = dense::powers(base, value, degree.min(TABLE_DEGREE) as usize + 1);
    let mut held = 0;
    for (c, exponent) in coefficients.iter_mut().zip(exponents) {
        if exponent == 0 {
            continue;
        }
        *c = match table.get(exponent as usize) {
            Some(power) => base.mul(c, power),
            None => base.mul(c, &base.checked_pow(value, &exponent.into(), control)?),
        };
        held += base.footprint(c);
        budget::hold(held);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use alg_rings::{Integer, ZZ};

    use super::*;
    use crate::{Parse, PolyRing};

    #[test]
    fn powers_within_and_beyond_the_table_agree() {
        let ring = PolyRing::new(ZZ, ["x"]).unwrap();
        let f = ring.parse(&format!("x^{TABLE_DEGREE} * (x + 1) + 5")).unwrap();
        assert_eq!(f.evaluate(&[2.into()]), Ok((Integer::from(3) << TABLE_DEGREE) + 5));
    }

    #[test]
    fn variables_are_replaced_all_at_once() {
        let ring = PolyRing::new(ZZ, ["x", "y"]).unwrap();
        let swap = [(0, ring.variable(1)), (1, ring.variable(0))];
        let swapped = ring.parse("x^5*y + 2*x^2").unwrap().substitute(&swap, &Control::default());
        assert_eq!(swapped, ring.parse("y^5*x + 2*y^2"));
    }
}
