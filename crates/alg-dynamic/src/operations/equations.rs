//! The equations of a system, which may hold fractions.
//!
//! An equation says nothing where it divides by zero, even if that division cancels. So every
//! divisor is noted as the operands are evaluated, and the ideal is saturated by each.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use alg::gcd::{GcdRing, RationalFunction, RationalFunctions};
use alg::prelude::*;
use alg::rings::explain;
use alg::solve::SolveField;

use super::ideals::{generated, ideal};
use crate::call::Call;
use crate::error::Result;

/// Polynomials that must vanish, and others that must not.
pub(super) struct System<K: SolveField> {
    /// The numerators of the equations.
    pub(super) numerators: Vec<Poly<K>>,
    /// The irreducible factors of all divisors.
    pub(super) nonzero: Vec<Poly<K>>,
    /// Its zeros are the closure of the solutions, and just these if they are finitely many.
    pub(super) ideal: Ideal<K>,
}

impl<K: SolveField> System<K> {
    pub(super) fn read(call: &Call, field: &K) -> Result<Self> {
        let operands = call.groups[0].others();
        if !operands.iter().any(|operand| operand.divides_by(&call.variables)) {
            let ideal = ideal(call, field, 0)?;
            return Ok(System {
                numerators: ideal.generators().to_vec(),
                nonzero: Vec::new(),
                ideal,
            });
        }
        let ring = call.polynomial_ring(field)?;
        let fractions =
            Noting { field: rational_functions(ring.clone()), divisors: Arc::default() };
        let mut numerators = Vec::new();
        for operand in operands {
            numerators.push(operand.element(&fractions, call.control)?.numerator().clone());
        }
        let nonzero = fractions.factors_of_divisors(&call.control.quiet())?;
        let template = "the numerators ${numerators}$ must vanish, and none of ${nonzero}$ may";
        explain!(call.control, "poles", template, numerators, nonzero);
        let mut ideal = generated(call, &ring, numerators.clone())?;
        for divisor in &nonzero {
            ideal = ideal.saturation(&ideal.auxiliary(&ring, vec![divisor.clone()]))?;
        }
        Ok(System { numerators, nonzero, ideal })
    }

    pub(super) fn has_pole_at(&self, point: &[K::Element]) -> bool {
        self.nonzero.iter().any(|f| f.evaluate(point).is_ok_and(|value| f.base().is_zero(&value)))
    }

    /// An ideal whose zeros are the solutions, each followed by the inverses of the divisors there.
    pub(super) fn with_inverses(&self) -> alg::Result<Ideal<K>> {
        if self.nonzero.is_empty() {
            return Ok(self.ideal.clone());
        }
        let ring = self.ideal.ring();
        let inverses = (0..self.nonzero.len()).map(|i| ring.fresh_name(&format!("t{i}")));
        let names = ring.names().iter().cloned().chain(inverses);
        let larger = PolyRing::with_order(ring.base().clone(), names, MonomialOrder::GrevLex)?;
        let mut generators = Vec::new();
        for f in &self.numerators {
            generators.push(f.convert(&larger)?);
        }
        for (divisor, inverse) in self.nonzero.iter().zip(ring.variable_count()..) {
            generators.push(divisor.convert(&larger)? * larger.variable(inverse) - 1);
        }
        Ok(self.ideal.auxiliary(&larger, generators))
    }
}

/// Rational functions that keep the numerator of all that is inverted.
#[derive(Clone, Debug)]
struct Noting<K: GcdRing> {
    field: RationalFunctions<K>,
    divisors: Arc<Mutex<Vec<Poly<K>>>>,
}

impl<K: SolveField> Noting<K> {
    fn factors_of_divisors(&self, control: &Control) -> alg::Result<Vec<Poly<K>>> {
        let mut factors = Vec::new();
        for divisor in self.divisors.lock().unwrap_or_else(PoisonError::into_inner).iter() {
            for (factor, _) in divisor.factor_with(FactorMethod::Auto, control)?.factors {
                if !factors.contains(&factor) {
                    factors.push(factor);
                }
            }
        }
        Ok(factors)
    }
}

impl<K: GcdRing> PartialEq for Noting<K> {
    fn eq(&self, other: &Self) -> bool {
        self.field == other.field
    }
}

impl<K: GcdRing> fmt::Display for Noting<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.field, f)
    }
}

impl<K: GcdRing> Ring for Noting<K> {
    type Element = RationalFunction<K>;

    fn inverse(&self, a: &Self::Element) -> alg::Result<Self::Element> {
        let inverse = self.field.inverse(a)?;
        self.divisors.lock().unwrap_or_else(PoisonError::into_inner).push(a.numerator().clone());
        Ok(inverse)
    }

    fn checked_pow(
        &self,
        a: &Self::Element,
        n: &Integer,
        control: &Control,
    ) -> alg::Result<Self::Element> {
        let base = if n.is_negative() { &self.inverse(a)? } else { a };
        self.field.checked_pow(base, &n.abs(), control)
    }

    fn checked_mul(
        &self,
        a: &Self::Element,
        b: &Self::Element,
        control: &Control,
    ) -> alg::Result<Self::Element> {
        self.field.checked_mul(a, b, control)
    }

    fn from_integer(&self, n: &Integer) -> Self::Element {
        self.field.from_integer(n)
    }

    fn characteristic(&self) -> Integer {
        self.field.characteristic()
    }

    fn contains(&self, a: &Self::Element) -> bool {
        self.field.contains(a)
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.field.add(a, b)
    }

    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.field.sub(a, b)
    }

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.field.mul(a, b)
    }

    fn generator(&self, name: &str) -> Option<Self::Element> {
        self.field.generator(name)
    }

    fn write(&self, a: &Self::Element, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.field.write(a, f)
    }
}
