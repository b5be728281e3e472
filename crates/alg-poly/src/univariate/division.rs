//! Division with remainder, and pseudo-division.

use alg_rings::steps::{Step, Value};
use alg_rings::{Control, Error, Result, Ring};

use super::UniPoly;
use crate::{dense, same_ring};

/// multiplier * f = quotient * g + remainder, with no fractions.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(bound(
        serialize = "R: serde::Serialize, R::Element: serde::Serialize",
        deserialize = "R: serde::Deserialize<'de>, R::Element: serde::Deserialize<'de>"
    ))
)]
#[non_exhaustive]
pub struct PseudoDivision<R: Ring> {
    /// lc(g)^(deg f - deg g + 1), or 1 if deg f < deg g.
    pub multiplier: R::Element,
    /// The quotient.
    pub quotient: UniPoly<R>,
    /// The remainder, of lower degree than g.
    pub remainder: UniPoly<R>,
}

impl<R: Ring> UniPoly<R> {
    /// The quotient and the remainder, or an error if they need coefficients outside the ring.
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        same_ring(&self.ring, &divisor.ring)?;
        let base = self.base();
        let a = &self.coefficients;
        let b = &divisor.coefficients;
        let control = Control::current();
        let division = control.run(|| {
            if b.last().is_some_and(|leading| base.is_unit(leading)) {
                dense::div_rem(base, a.clone(), b).map(Some)
            } else {
                dense::div_rem_general(base, a, b, &control)
            }
        })?;
        let (quotient, remainder) =
            division.ok_or_else(|| Error::NotDivisible(self.ring.to_string()))?;
        Ok((self.ring.wrap(quotient), self.ring.wrap(remainder)))
    }

    /// Division after multiplying by enough of the divisor's leading coefficient.
    pub fn pseudo_divide(&self, divisor: &Self, control: &Control) -> Result<PseudoDivision<R>> {
        control.run(|| {
            same_ring(&self.ring, &divisor.ring)?;
            let (multiplier, quotient, remainder) = dense::pseudo_divide(
                self.base(),
                &self.coefficients,
                &divisor.coefficients,
                control,
            )?;
            let quotient = self.ring.wrap(quotient);
            let remainder = self.ring.wrap(remainder);
            control.step(|| Step::Division {
                multiplier: Some(Value::new(self.base(), &multiplier)),
                dividend: self.shown(),
                divisor: divisor.shown(),
                quotient: quotient.shown(),
                remainder: remainder.shown(),
            });
            Ok(PseudoDivision { multiplier, quotient, remainder })
        })
    }
}
