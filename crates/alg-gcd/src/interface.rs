//! Gcds and resultants as methods of polynomials.

use alg_rings::{Control, Result, Ring};

use crate::cofactors::Cofactors;
use crate::euclid::Bezout;
use crate::method::{GcdMethod, ResultantMethod};

/// Greatest common divisors of polynomials. They are always proved, and are monic over a field
/// and have a positive leading coefficient over Z; gcd(0, 0) = 0.
pub trait Gcd: Sized {
    /// The gcd by a chosen method.
    fn gcd_with(&self, other: &Self, method: GcdMethod, control: &Control) -> Result<Self>;
    /// The gcd with its cofactors.
    fn gcd_cofactors(&self, other: &Self, control: &Control) -> Result<Cofactors<Self>>;
    /// The least common multiple by a chosen method for the gcd.
    fn lcm_with(&self, other: &Self, method: GcdMethod, control: &Control) -> Result<Self>;

    /// The gcd.
    fn gcd(&self, other: &Self) -> Result<Self> {
        self.gcd_with(other, GcdMethod::Auto, &Control::current())
    }

    /// The least common multiple.
    fn lcm(&self, other: &Self) -> Result<Self> {
        self.lcm_with(other, GcdMethod::Auto, &Control::current())
    }
}

/// The extended gcd of polynomials in one variable over a field.
pub trait ExtendedGcd: Sized {
    /// The monic gcd, with the u and v of least degree for which uf + vg = gcd.
    fn xgcd(&self, other: &Self, control: &Control) -> Result<Bezout<Self>>;
}

/// Resultants and discriminants of polynomials in one variable.
pub trait Resultant<R: Ring> {
    /// The resultant by a chosen method; 0 if an operand is.
    fn resultant_with(
        &self,
        other: &Self,
        method: ResultantMethod,
        control: &Control,
    ) -> Result<R::Element>;
    /// The discriminant of a polynomial that is not constant, by a chosen method.
    fn discriminant_with(&self, method: ResultantMethod, control: &Control) -> Result<R::Element>;

    /// The resultant; 0 if an operand is.
    fn resultant(&self, other: &Self) -> Result<R::Element> {
        self.resultant_with(other, ResultantMethod::Auto, &Control::current())
    }

    /// The discriminant of a polynomial that is not constant.
    fn discriminant(&self) -> Result<R::Element> {
        self.discriminant_with(ResultantMethod::Auto, &Control::current())
    }
}

/// What a polynomial in several variables has as a polynomial in one of them, given by number.
pub trait MainVariable: Sized {
    /// The content, with the unit of the leading coefficient, and the primitive part.
    fn split_content_in(&self, variable: usize, control: &Control) -> Result<(Self, Self)>;
    /// The resultant; 0 if an operand is.
    fn resultant_in(
        &self,
        other: &Self,
        variable: usize,
        method: ResultantMethod,
        control: &Control,
    ) -> Result<Self>;
    /// The discriminant.
    fn discriminant_in(
        &self,
        variable: usize,
        method: ResultantMethod,
        control: &Control,
    ) -> Result<Self>;
}
