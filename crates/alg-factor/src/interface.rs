//! Factoring as methods of polynomials.

use std::fmt;

use alg_poly::{Poly, PolyRing, UniPoly};
use alg_rings::kernels::parallel;
use alg_rings::{Control, Error, Result, Ring, text};
use itertools::Itertools;

use crate::dispatch::Goal;
use crate::{FactorMethod, FactorRing};

/// A polynomial as a constant times powers of factors.
///
/// Over Z and Q the factors are primitive with a positive leading coefficient, and `unit` carries
/// the content; over other fields they are monic. They come by ascending degree, then by their
/// terms from the leading one, and a square-free decomposition by ascending multiplicity.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Factorization<P> {
    /// The constant.
    pub unit: P,
    /// The factors with their multiplicities.
    pub factors: Vec<(P, u64)>,
}

impl<P: fmt::Display> fmt::Display for Factorization<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let alone =
            self.factors.len() == 1 && self.factors[0].1 == 1 && self.unit.to_string() == "1";
        let power = |(factor, multiplicity): &(P, u64)| match factor.to_string() {
            text if !alone && text::has_operator(&text, &['+', '-', '*', '/', '^']) => {
                text::power(&format!("({text})"), *multiplicity)
            }
            text => text::power(&text, *multiplicity),
        };
        text::write_sum(f, [(self.unit.to_string(), self.factors.iter().map(power).join("*"))])
    }
}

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

fn not_zero<R: Ring>(f: &Poly<R>) -> Result<&R::Element> {
    f.leading_coefficient().ok_or_else(|| Error::invalid("0 has no factorisation"))
}

/// Completes normal factors of f by their unit.
pub(crate) fn with_unit<R: FactorRing>(
    f: &Poly<R>,
    factors: Vec<(Poly<R>, u64)>,
) -> Result<Factorization<Poly<R>>> {
    let base = f.base();
    let leading = base.product(
        factors
            .iter()
            .map(|(factor, multiplicity)| base.pow(&factor.coefficients()[0], *multiplicity))
            .collect(),
    );
    Ok(Factorization {
        unit: f.ring().constant(base.divide_exact(not_zero(f)?, &leading)),
        factors,
    })
}

/// One factor for each multiplicity, ascending.
#[expect(clippy::result_large_err, reason = "`coalesce` hands back the pair that it keeps")]
pub(crate) fn by_multiplicity<R: Ring>(mut factors: Vec<(Poly<R>, u64)>) -> Vec<(Poly<R>, u64)> {
    parallel::sort_by_key(&mut factors, |factor| factor.1);
    factors
        .into_iter()
        .coalesce(|a, b| if a.1 == b.1 { Ok((a.0 * b.0, a.1)) } else { Err((a, b)) })
        .collect()
}

impl<R: FactorRing> Factor for Poly<R> {
    fn factor_with(&self, method: FactorMethod, control: &Control) -> Result<Factorization<Self>> {
        not_zero(self)?;
        let mut factors = control.run(|| R::decompose(self, Goal::Irreducible(method), control))?;
        let by_terms = |f: &Self, g: &Self| {
            let orderings = f.terms().zip(g.terms()).map(|(a, b)| {
                f.ring().compare(&b.0, &a.0).then_with(|| f.base().compare(a.1, b.1))
            });
            orderings
                .into_iter()
                .find(|ordering| ordering.is_ne())
                .unwrap_or(f.term_count().cmp(&g.term_count()))
        };
        parallel::sort_by(&mut factors, |(f, _), (g, _)| {
            f.total_degree().cmp(&g.total_degree()).then_with(|| by_terms(f, g))
        });
        control.run(|| with_unit(self, factors))
    }

    fn square_free_with(&self, control: &Control) -> Result<Factorization<Self>> {
        not_zero(self)?;
        control.run(|| {
            with_unit(self, by_multiplicity(R::decompose(self, Goal::SquareFree, control)?))
        })
    }

    fn is_irreducible_with(&self, method: FactorMethod, control: &Control) -> Result<bool> {
        not_zero(self)?;
        if let Some(answer) = control.run(|| R::quick_irreducibility(self, method, control))? {
            return Ok(answer);
        }
        let Factorization { unit, factors } = self.factor_with(method, control)?;
        Ok(matches!(factors[..], [(_, 1)]) && self.base().is_unit(not_zero(&unit)?))
    }
}

fn sparse<R: Ring>(f: &UniPoly<R>) -> Result<Poly<R>> {
    PolyRing::new(f.base().clone(), [f.ring().name()])?.from_univariate(f)
}

fn dense<R: Ring>(
    factorization: Factorization<Poly<R>>,
    control: &Control,
) -> Result<Factorization<UniPoly<R>>> {
    let factors = factorization
        .factors
        .iter()
        .map(|(factor, multiplicity)| Ok((factor.to_univariate(0, control)?, *multiplicity)));
    Ok(Factorization {
        unit: factorization.unit.to_univariate(0, control)?,
        factors: factors.collect::<Result<_>>()?,
    })
}

impl<R: FactorRing> Factor for UniPoly<R> {
    fn factor_with(&self, method: FactorMethod, control: &Control) -> Result<Factorization<Self>> {
        dense(sparse(self)?.factor_with(method, control)?, control)
    }

    fn square_free_with(&self, control: &Control) -> Result<Factorization<Self>> {
        dense(sparse(self)?.square_free_with(control)?, control)
    }

    fn is_irreducible_with(&self, method: FactorMethod, control: &Control) -> Result<bool> {
        sparse(self)?.is_irreducible_with(method, control)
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

impl<R: FactorRing> Roots<R> for UniPoly<R> {
    fn roots_with(&self, control: &Control) -> Result<Vec<(R::Element, u64)>> {
        if self.is_zero() {
            return Err(Error::invalid("every number is a root of 0"));
        }
        let mut roots = control.run(|| R::roots(self, control))?;
        parallel::sort_by(&mut roots, |a, b| self.base().compare(&a.0, &b.0));
        Ok(roots)
    }
}
