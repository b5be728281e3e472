//! Dense polynomials in one variable.

mod cyclotomic;
mod evaluation;
mod ring;

use alg_rings::steps::{Step, Value};
use alg_rings::{Control, Error, GcdDomain, Result, Ring};

pub use self::cyclotomic::cyclotomic;
pub use self::evaluation::Horner;
pub use self::ring::UniPolyRing;
pub(crate) use self::ring::check_variable;
use crate::{dense, same_ring};

/// A polynomial in one variable, stored with all its coefficients.
///
/// ```
/// use alg_poly::{Parse, UniPolyRing};
/// use alg_rings::QQ;
///
/// let ring = UniPolyRing::new(QQ, "x")?;
/// let (quotient, remainder) = ring.parse("x^3 + 6")?.div_rem(&(ring.variable() + 2))?;
/// assert_eq!(format!("{quotient}, {remainder}"), "x^2 - 2*x + 4, -2");
/// # Ok::<(), alg_rings::Error>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct UniPoly<R: Ring> {
    ring: UniPolyRing<R>,
    coefficients: Vec<R::Element>,
}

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
    /// The ring of polynomials.
    pub fn ring(&self) -> &UniPolyRing<R> {
        &self.ring
    }

    /// The ring of coefficients.
    pub fn base(&self) -> &R {
        self.ring.base()
    }

    /// The coefficients, constant first. The last is not zero.
    pub fn coefficients(&self) -> &[R::Element] {
        &self.coefficients
    }

    /// The coefficients, constant first.
    pub fn into_coefficients(self) -> Vec<R::Element> {
        self.coefficients
    }

    /// The coefficient of x^i.
    pub fn coefficient(&self, i: usize) -> R::Element {
        self.coefficients.get(i).cloned().unwrap_or_else(|| self.base().zero())
    }

    /// The leading coefficient; `None` for zero.
    pub fn leading_coefficient(&self) -> Option<&R::Element> {
        self.coefficients.last()
    }

    /// The degree; `None` for zero.
    pub fn degree(&self) -> Option<usize> {
        self.coefficients.len().checked_sub(1)
    }

    /// Whether it is 0.
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// Whether the variable does not occur.
    pub fn is_constant(&self) -> bool {
        self.coefficients.len() <= 1
    }

    /// The product with a constant.
    pub fn scale(&self, c: &R::Element) -> Self {
        self.ring.wrap(dense::scaled(self.base(), self.coefficients.clone(), c))
    }

    /// The associate with leading coefficient 1, or zero. That coefficient must be a unit.
    pub fn monic(&self) -> Result<Self> {
        Ok(self.ring.wrap(dense::monic(self.base(), self.coefficients.clone())?))
    }

    /// The derivative.
    pub fn derivative(&self) -> Self {
        self.ring.wrap(dense::derivative(self.base(), &self.coefficients))
    }

    /// The polynomial over `base` whose coefficients are the images under `map`.
    pub fn map<S: Ring>(&self, base: &S, map: impl FnMut(&R::Element) -> S::Element) -> UniPoly<S> {
        self.ring.over(base.clone()).wrap(self.coefficients.iter().map(map).collect())
    }

    /// The quotient and the remainder, or an error if they need coefficients outside the ring.
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        same_ring(&self.ring, &divisor.ring)?;
        let (base, a, b) = (self.base(), &self.coefficients, &divisor.coefficients);
        let control = Control::current();
        let division = control.run(|| match b.last() {
            Some(leading) if base.is_unit(leading) => dense::div_rem(base, a.clone(), b).map(Some),
            _ => dense::div_rem_general(base, a, b, &control),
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
            let (quotient, remainder) = (self.ring.wrap(quotient), self.ring.wrap(remainder));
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

    /// A copy for a step of the working.
    #[doc(hidden)]
    pub fn shown(&self) -> Value {
        Value::new(&self.ring, self)
    }
}

impl<R: GcdDomain> UniPoly<R> {
    /// The gcd of the coefficients, with the sign that makes the primitive part's leading
    /// coefficient positive. Over a field it is the leading coefficient.
    pub fn content(&self) -> R::Element {
        self.split_content().0
    }

    /// The quotient by the [`content`](Self::content).
    pub fn primitive_part(&self) -> Self {
        self.split_content().1
    }

    /// The content and the primitive part.
    pub fn split_content(&self) -> (R::Element, Self) {
        let (content, primitive) = dense::split_content(self.base(), &self.coefficients);
        (content, self.ring.wrap(primitive))
    }
}
