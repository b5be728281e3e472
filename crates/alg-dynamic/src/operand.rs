//! One expression of a call, and its value in the call's ring.
//!
//! A typed value of that very ring is taken as it is. One of another ring is converted as it is
//! written: numbers are mapped, and any other text is read in the new ring.

use std::any::Any;
use std::sync::Arc;

use alg::poly::Expression;
use alg::prelude::*;

use crate::error::{Error, ErrorKind, Result};
use crate::input::origin;
use crate::item::{Element, Math};
use crate::numbers;
use crate::piece::Piece;

pub(crate) enum Operand {
    Written { piece: Piece, expression: Expression },
    Number { piece: Piece, value: Rational },
    Typed { math: Arc<dyn Math>, number: usize, names: Vec<String> },
}

impl Operand {
    /// Each run of letters and digits is one name.
    pub(crate) fn written(piece: Piece, control: &Control) -> Result<Self> {
        let expression = Expression::new(piece.text(), control);
        Self::read(piece, expression)
    }

    pub(crate) fn read(piece: Piece, expression: alg::Result<Expression>) -> Result<Self> {
        let expression = expression.map_err(|error| piece.locate(error))?;
        Ok(Operand::Written { piece, expression })
    }

    pub(crate) fn typed(math: Arc<dyn Math>, number: usize) -> Self {
        let names = math.typed().map(|(_, names)| names).unwrap_or_default();
        Operand::Typed { math, number, names }
    }

    /// The names that occur in it.
    pub(crate) fn names(&self) -> &[String] {
        match self {
            Operand::Written { expression, .. } => expression.names(),
            Operand::Number { .. } => &[],
            Operand::Typed { names, .. } => names,
        }
    }

    /// The place where a name of it is first used.
    pub(crate) fn place_of(&self, name: &str) -> Piece {
        match self {
            Operand::Written { piece, expression } => piece.exactly(expression.first_use(name)),
            _ => self.piece(),
        }
    }

    fn piece(&self) -> Piece {
        match self {
            Operand::Written { piece, .. } | Operand::Number { piece, .. } => piece.clone(),
            Operand::Typed { math, number, .. } => Piece::new(origin(*number), math.to_string()),
        }
    }

    pub(crate) fn fault(&self, message: &str) -> Error {
        self.piece().fault(message)
    }

    fn as_type<T: Any>(&self) -> Option<&T> {
        let Operand::Typed { math, .. } = self else { return None };
        math.data()?.downcast_ref()
    }

    /// The image of a typed number, if it has one.
    fn typed_number<R: Ring>(&self, ring: &R) -> Option<R::Element> {
        let Operand::Typed { math, .. } = self else { return None };
        numbers::embed(ring, &math.number()?)
    }

    /// The image of a typed polynomial over Z or Q, if it has one.
    fn with_rational_coefficients<R: Ring>(&self, base: &R) -> Option<Poly<R>> {
        if let Some(f) = self.as_type::<Poly<Integers>>() {
            return Some(f.map(base, |c| base.from_integer(c)));
        }
        let f = self.as_type::<Poly<Rationals>>()?;
        let images = f.coefficients().iter().map(|c| numbers::embed(base, c));
        Some(f.with_coefficients(&f.ring().over(base.clone()), images.collect::<Option<_>>()?))
    }

    /// Whether all its coefficients are integers.
    pub(crate) fn is_integral(&self, variables: &[String], control: &Control) -> bool {
        if let Operand::Written { expression, .. } = self
            && !expression.has_division()
        {
            return true;
        }
        if let Operand::Number { value, .. } = self {
            return value.denominator().is_one();
        }
        if self.as_type::<Poly<Integers>>().is_some()
            || self.as_type::<Element<Integers>>().is_some()
        {
            return true;
        }
        if let Some(f) = self.as_type::<Poly<Rationals>>() {
            return f.coefficients().iter().all(|c| c.denominator().is_one());
        }
        PolyRing::new(ZZ, variables).is_ok_and(|ring| self.polynomial(&ring, control).is_ok())
    }

    /// Whether it is written with a division by one of these names.
    pub(crate) fn divides_by(&self, names: &[String]) -> bool {
        matches!(self, Operand::Written { expression, .. } if expression.divides_by(names))
    }

    /// Whether it divides by a variable, and is no polynomial over `base` even so.
    pub(crate) fn is_fraction<R: Ring>(
        &self,
        base: &R,
        variables: &[String],
        control: &Control,
    ) -> bool {
        if !self.divides_by(variables) {
            return false;
        }
        let names = self.names().iter().filter(|name| base.generator(name).is_none());
        let Ok(ring) = PolyRing::new(base.clone(), names) else { return true };
        self.polynomial(&ring, control).is_err_and(|error| error.kind() != ErrorKind::Limit)
    }

    pub(crate) fn element<R: Ring>(&self, ring: &R, control: &Control) -> Result<R::Element> {
        if let Operand::Written { piece, expression } = self {
            return expression
                .evaluate(ring, &control.quiet())
                .map_err(|error| piece.locate(error));
        }
        if let Operand::Number { piece, value } = self {
            return numbers::embed(ring, value).ok_or_else(|| {
                piece.fault(&format!("the quotient {value} does not exist in {ring}"))
            });
        }
        match self.as_type::<Element<R>>() {
            Some(element) if element.ring == *ring => Ok(element.value.clone()),
            _ if let Some(image) = self.typed_number(ring) => Ok(image),
            _ => Operand::written(self.piece(), control)?.element(ring, control),
        }
    }

    /// As [`Self::element`], with the working of an expression shown.
    pub(crate) fn shown_element<R: Ring>(&self, ring: &R, control: &Control) -> Result<R::Element> {
        match self {
            Operand::Written { piece, expression } => {
                expression.evaluate(ring, control).map_err(|error| piece.locate(error))
            }
            _ => self.element(ring, control),
        }
    }

    /// As [`Self::polynomial`], with the working of an expression shown.
    pub(crate) fn expanded<R: Ring>(
        &self,
        ring: &PolyRing<R>,
        control: &Control,
    ) -> Result<Poly<R>> {
        match self {
            Operand::Written { .. } => self.shown_element(ring, control),
            _ => self.polynomial(ring, control),
        }
    }

    pub(crate) fn polynomial<R: Ring>(
        &self,
        ring: &PolyRing<R>,
        control: &Control,
    ) -> Result<Poly<R>> {
        if let Some(f) = self.as_type::<Poly<R>>()
            && f.base() == ring.base()
        {
            return Ok(f.convert(ring)?);
        }
        // A variable that the ring lacks may be a constant of its base.
        if self.names().iter().all(|name| ring.names().contains(name))
            && let Some(f) = self.with_rational_coefficients(ring.base())
        {
            return Ok(f.convert(ring)?);
        }
        match self.as_type::<Element<R>>() {
            Some(element) if element.ring == *ring.base() => {
                Ok(ring.constant(element.value.clone()))
            }
            _ => self.element(ring, control),
        }
    }

    /// The ideal in whose reduced basis it lies.
    pub(crate) fn ideal(&self) -> Option<&dyn Any> {
        if let Operand::Typed { math, .. } = self { math.ideal() } else { None }
    }
}
