//! Factoring as methods of polynomials.

use alg_rings::{Control, Result, Ring};

use crate::factorization::Factorization;
use crate::method::FactorMethod;

/// Factoring of polynomials. Every answer is proved. Zero is an error.
pub trait Factor: Sized {
    /// The irreducible factors, by a chosen method.
    fn factor_with(&self, method: FactorMethod, control: &Control) -> Result<Factorization<Self>>;
    /// One square-free factor for each multiplicity; they are pairwise coprime.
    fn square_free_with(&self, control: &Control) -> Result<Factorization<Self>>;
    /// Whether it is no unit and no product of two others, by a chosen method.
    fn is_irreducible_with(&self, method: FactorMethod, control: &Control) -> Result<bool>;

    /// The irreducible factors.
    fn factor(&self) -> Result<Factorization<Self>> {
        self.factor_with(FactorMethod::Auto, &Control::current())
    }

    /// One square-free factor for each multiplicity; they are pairwise coprime.
    fn square_free(&self) -> Result<Factorization<Self>> {
        self.square_free_with(&Control::current())
    }

    /// Whether it is no unit and no product of two others. Over Z, 2x is such a product.
    fn is_irreducible(&self) -> Result<bool> {
        self.is_irreducible_with(FactorMethod::Auto, &Control::current())
    }
}

/// The roots of a polynomial that lie in its ring of coefficients.
pub trait Roots<R: Ring> {
    /// The roots in a fixed order, ascending over Z and Q, with their multiplicities.
    fn roots_with(&self, control: &Control) -> Result<Vec<(R::Element, u64)>>;

    /// [`roots_with`](Self::roots_with) under the default control.
    fn roots(&self) -> Result<Vec<(R::Element, u64)>> {
        self.roots_with(&Control::current())
    }
}
