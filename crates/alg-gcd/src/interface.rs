//! Gcds and resultants as methods of polynomials.

use alg_poly::{Poly, UniPoly, same_ring};
use alg_rings::{Control, Error, Field, Result, Ring};

use crate::dispatch::by_definition;
use crate::{Bezout, GcdMethod, GcdRing, ResultantMethod, extended_euclid, half_gcd, multivariate};

/// A gcd, and the two operands divided by it.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Cofactors<P> {
    /// The gcd.
    pub gcd: P,
    /// The quotients; both 0 if both operands are.
    pub cofactors: [P; 2],
}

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

/// Whoever watches gets the textbook's method.
fn or_plain(method: GcdMethod, control: &Control) -> GcdMethod {
    match method {
        GcdMethod::Auto if control.is_observed() => GcdMethod::Euclid,
        _ => method,
    }
}

/// f/divisor for a known divisor, and 0/0 = 0.
fn cofactor<R: GcdRing>(
    f: &UniPoly<R>,
    divisor: &UniPoly<R>,
    control: &Control,
) -> Result<UniPoly<R>> {
    if f.is_zero() || divisor.coefficients() == [f.base().one()] {
        Ok(f.clone())
    } else {
        Ok(R::univariate_quotient(f, divisor, &control.quiet())?.expect("a gcd divides"))
    }
}

impl<R: GcdRing> Gcd for UniPoly<R> {
    fn gcd_with(&self, other: &Self, method: GcdMethod, control: &Control) -> Result<Self> {
        control.run(|| {
            same_ring(self.ring(), other.ring())?;
            R::univariate_gcd(self, other, or_plain(method, control), control)
        })
    }

    fn gcd_cofactors(&self, other: &Self, control: &Control) -> Result<Cofactors<Self>> {
        control.run(|| {
            let gcd = self.gcd_with(other, GcdMethod::Auto, control)?;
            Ok(Cofactors {
                cofactors: [cofactor(self, &gcd, control)?, cofactor(other, &gcd, control)?],
                gcd,
            })
        })
    }

    fn lcm_with(&self, other: &Self, method: GcdMethod, control: &Control) -> Result<Self> {
        control.run(|| {
            let lcm = cofactor(self, &self.gcd_with(other, method, control)?, control)?
                .checked_mul(other, control)?;
            let unit = lcm
                .leading_coefficient()
                .map_or_else(|| self.base().one(), |leading| self.base().unit_part(leading));
            Ok(lcm.scale(&self.base().inverse(&unit)?))
        })
    }
}

impl<R: GcdRing> Gcd for Poly<R> {
    fn gcd_with(&self, other: &Self, method: GcdMethod, control: &Control) -> Result<Self> {
        control.run(|| {
            same_ring(self.ring(), other.ring())?;
            multivariate::gcd(self, other, or_plain(method, control), control)
        })
    }

    fn gcd_cofactors(&self, other: &Self, control: &Control) -> Result<Cofactors<Self>> {
        control.run(|| {
            same_ring(self.ring(), other.ring())?;
            match control.is_observed() {
                true => multivariate::with_cofactors(
                    self.gcd_with(other, GcdMethod::Auto, control)?,
                    self,
                    other,
                    control,
                ),
                false => multivariate::gcd_cofactors(self, other, control),
            }
        })
    }

    fn lcm_with(&self, other: &Self, method: GcdMethod, control: &Control) -> Result<Self> {
        control.run(|| {
            let split = match method {
                GcdMethod::Auto => self.gcd_cofactors(other, control)?,
                _ => multivariate::with_cofactors(
                    self.gcd_with(other, method, control)?,
                    self,
                    other,
                    control,
                )?,
            };
            Ok(split.cofactors[0].checked_mul(other, control)?.normalize())
        })
    }
}

/// The extended gcd of polynomials in one variable over a field.
pub trait ExtendedGcd: Sized {
    /// The monic gcd, with the u and v of least degree for which uf + vg = gcd.
    fn xgcd(&self, other: &Self, control: &Control) -> Result<Bezout<Self>>;
}

impl<K: Field> ExtendedGcd for UniPoly<K> {
    fn xgcd(&self, other: &Self, control: &Control) -> Result<Bezout<Self>> {
        control.run(|| {
            same_ring(self.ring(), other.ring())?;
            if control.is_observed() {
                return extended_euclid(self.ring(), self, other, control);
            }
            let [gcd, u, v] = half_gcd::extended_gcd(
                self.base(),
                self.coefficients(),
                other.coefficients(),
                control,
            )?
            .map(|f| self.ring().wrap(f));
            Ok(Bezout { gcd, u, v })
        })
    }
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

/// (-1)^(n(n-1)/2) res(f, f') / lc f, where f' counts as having degree n - 1.
fn discriminant<R: Ring>(
    f: &UniPoly<R>,
    resultant: impl FnOnce(&UniPoly<R>) -> Result<R::Element>,
) -> Result<R::Element> {
    let n = f
        .degree()
        .filter(|&n| n > 0)
        .ok_or_else(|| Error::invalid("a constant has no discriminant"))?;
    let (ring, derivative, leading) = (f.base(), f.derivative(), f.coefficient(n));
    let missing = ring.pow(&leading, (n - derivative.coefficients().len()) as u64);
    let value = ring
        .divide(&ring.mul(&resultant(&derivative)?, &missing), &leading)
        .expect("lc f divides a column");
    Ok(if n / 2 % 2 == 1 { ring.neg(&value) } else { value })
}

impl<R: GcdRing> Resultant<R> for UniPoly<R> {
    fn resultant_with(
        &self,
        other: &Self,
        method: ResultantMethod,
        control: &Control,
    ) -> Result<R::Element> {
        control.run(|| {
            same_ring(self.ring(), other.ring())?;
            match method {
                _ if self.is_zero() || other.is_zero() => Ok(self.base().zero()),
                ResultantMethod::Auto if control.is_observed() => {
                    R::univariate_resultant(self, other, ResultantMethod::Sylvester, control)
                }
                _ => R::univariate_resultant(self, other, method, control),
            }
        })
    }

    fn discriminant_with(&self, method: ResultantMethod, control: &Control) -> Result<R::Element> {
        control.run(|| {
            discriminant(self, |derivative| self.resultant_with(derivative, method, control))
        })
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

impl<R: GcdRing> MainVariable for Poly<R> {
    fn split_content_in(&self, variable: usize, control: &Control) -> Result<(Self, Self)> {
        control.run(|| {
            let coefficients: Vec<_> =
                self.coefficients_in(variable).into_iter().map(|(_, c)| c).collect();
            let Some(leading) = coefficients.first().and_then(Poly::leading_coefficient).cloned()
            else {
                return Ok((self.clone(), self.clone()));
            };
            let content = multivariate::gcd_all(coefficients, &control.quiet())?
                .scale(&self.base().unit_part(&leading));
            let primitive = self.exact_quotient(&content, control)?.expect("the content divides");
            Ok((content, primitive))
        })
    }

    fn resultant_in(
        &self,
        other: &Self,
        variable: usize,
        method: ResultantMethod,
        control: &Control,
    ) -> Result<Self> {
        control.run(|| {
            same_ring(self.ring(), other.ring())?;
            if [self, other].iter().all(|f| f.variables_used().iter().all(|&used| used == variable))
            {
                let (f, g) = (
                    self.to_univariate(variable, control)?,
                    other.to_univariate(variable, control)?,
                );
                return Ok(self.ring().constant(f.resultant_with(&g, method, control)?));
            }
            by_definition(
                &self.as_univariate(variable, control)?,
                &other.as_univariate(variable, control)?,
                method,
                control,
            )
        })
    }

    fn discriminant_in(
        &self,
        variable: usize,
        method: ResultantMethod,
        control: &Control,
    ) -> Result<Self> {
        control.run(|| {
            discriminant(&self.as_univariate(variable, control)?, |_| {
                self.resultant_in(&self.derivative(variable), variable, method, control)
            })
        })
    }
}
