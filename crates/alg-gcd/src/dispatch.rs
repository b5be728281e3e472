//! Which algorithm serves which ring of coefficients.

use alg_linalg::MatrixRing;
use alg_poly::{Poly, UniPoly, dense};
use alg_rings::kernels::bits::Bits;
use alg_rings::{
    BigPrimeField, Control, Error, Extension, Field, FiniteField, Fractions, GaloisField,
    GcdDomain, Integer, Integers, PrimeField, Result, Ring, Tested,
};

use crate::{
    Cofactors, euclid, gcd_big_prime, gcd_primitive, gcd_small_primes, gcd_subresultant,
    gcd_through_fractions,
};
use crate::{
    half_gcd, modular, multivariate, resultant_small_primes, resultant_subresultant,
    resultant_sylvester,
};

/// Below this degree, subresultants over Z beat the primes (`kernels` benchmark, `gcd`).
const MODULAR_DEGREE: usize = 4;
/// Up to this length, Euclid on packed bits replaces the half-gcd (longer ones could not be interrupted).
const PACKED_LENGTH: usize = 1 << 19;

/// A way to find a gcd. All give the same answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum GcdMethod {
    /// The fastest.
    #[default]
    Auto,
    /// Euclid's algorithm, over the fractions where the coefficients are no field.
    Euclid,
    /// Primitive pseudo-remainders.
    Primitive,
    /// Subresultants.
    Subresultant,
    /// Modulo one big prime, in one variable over Z and Q.
    BigPrime,
    /// Modulo word primes, over Z and Q.
    SmallPrimes,
}

/// A way to find a resultant. All give the same answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum ResultantMethod {
    /// The fastest.
    #[default]
    Auto,
    /// The determinant of the Sylvester matrix.
    Sylvester,
    /// Subresultants.
    Subresultant,
    /// Modulo word primes, in one variable over Z and Q.
    SmallPrimes,
}

/// A ring over which polynomials have gcds. An empty `impl` gives one the subresultant methods.
pub trait GcdRing: GcdDomain + MatrixRing {
    #[doc(hidden)]
    fn univariate_gcd(
        f: &UniPoly<Self>,
        g: &UniPoly<Self>,
        method: GcdMethod,
        control: &Control,
    ) -> Result<UniPoly<Self>> {
        by_remainders(f, g, method, control)
    }

    /// f/g, if g divides f.
    #[doc(hidden)]
    fn univariate_quotient(
        f: &UniPoly<Self>,
        g: &UniPoly<Self>,
        control: &Control,
    ) -> Result<Option<UniPoly<Self>>> {
        Ok(dense::exact_quotient(f.base(), f.coefficients(), g.coefficients(), control)?
            .map(|quotient| f.ring().wrap(quotient)))
    }

    #[doc(hidden)]
    fn univariate_resultant(
        f: &UniPoly<Self>,
        g: &UniPoly<Self>,
        method: ResultantMethod,
        control: &Control,
    ) -> Result<Self::Element> {
        by_definition(f, g, method, control)
    }

    /// Any associate of the gcd, with its cofactors, once the cheap exits have been tried.
    #[doc(hidden)]
    fn multivariate_gcd(
        f: &Poly<Self>,
        g: &Poly<Self>,
        control: &Control,
    ) -> Result<Cofactors<Poly<Self>>> {
        multivariate::with_cofactors(
            multivariate::recursive_gcd(f, g, GcdMethod::Subresultant, control)?,
            f,
            g,
            control,
        )
    }
}

pub(crate) fn unsupported(ring: &impl Ring) -> Error {
    Error::unsupported(format!("this method does not work in {ring}"))
}

pub(crate) fn by_remainders<R: GcdDomain>(
    f: &UniPoly<R>,
    g: &UniPoly<R>,
    method: GcdMethod,
    control: &Control,
) -> Result<UniPoly<R>> {
    match method {
        GcdMethod::Euclid => gcd_through_fractions(f, g, control),
        GcdMethod::Primitive => gcd_primitive(f, g, control),
        GcdMethod::Auto | GcdMethod::Subresultant => gcd_subresultant(f, g, control),
        GcdMethod::BigPrime | GcdMethod::SmallPrimes => Err(unsupported(f.ring())),
    }
}

pub(crate) fn by_definition<R: MatrixRing>(
    f: &UniPoly<R>,
    g: &UniPoly<R>,
    method: ResultantMethod,
    control: &Control,
) -> Result<R::Element> {
    match method {
        ResultantMethod::Sylvester => resultant_sylvester(f, g, control),
        ResultantMethod::Auto | ResultantMethod::Subresultant => {
            resultant_subresultant(f, g, control)
        }
        ResultantMethod::SmallPrimes => Err(unsupported(f.ring())),
    }
}

fn field_gcd<K: Field>(
    f: &UniPoly<K>,
    g: &UniPoly<K>,
    method: GcdMethod,
    control: &Control,
) -> Result<UniPoly<K>> {
    let (field, len) = (f.base(), f.coefficients().len().max(g.coefficients().len()));
    let is_binary = |c: &K::Element| field.is_zero(c) || field.is_one(c);
    match method {
        GcdMethod::Auto
            if len <= PACKED_LENGTH
                && field.characteristic() == 2
                && f.coefficients().iter().chain(g.coefficients()).all(is_binary) =>
        {
            let gcd = Bits::pack(field, f.coefficients()).gcd(&Bits::pack(field, g.coefficients()));
            Ok(f.ring().from_integers((0..gcd.len()).map(|i| gcd.window(i) & 1)))
        }
        GcdMethod::Auto => {
            Ok(f.ring().wrap(half_gcd::gcd(f.base(), f.coefficients(), g.coefficients(), control)?))
        }
        GcdMethod::Euclid => euclid(f.ring(), f, g, control),
        GcdMethod::Primitive => gcd_primitive(f, g, control),
        GcdMethod::Subresultant => gcd_subresultant(f, g, control),
        _ => Err(unsupported(f.ring())),
    }
}

macro_rules! field_methods {
    ($multivariate:path) => {
        fn univariate_gcd(
            f: &UniPoly<Self>,
            g: &UniPoly<Self>,
            method: GcdMethod,
            control: &Control,
        ) -> Result<UniPoly<Self>> {
            field_gcd(f, g, method, control)
        }

        fn univariate_resultant(
            f: &UniPoly<Self>,
            g: &UniPoly<Self>,
            method: ResultantMethod,
            control: &Control,
        ) -> Result<Self::Element> {
            match method {
                ResultantMethod::Auto => {
                    half_gcd::resultant(f.base(), f.coefficients(), g.coefficients(), control)
                }
                _ => by_definition(f, g, method, control),
            }
        }

        fn multivariate_gcd(
            f: &Poly<Self>,
            g: &Poly<Self>,
            control: &Control,
        ) -> Result<Cofactors<Poly<Self>>> {
            $multivariate(f, g, control)
        }
    };
}

impl GcdRing for PrimeField {
    field_methods!(multivariate::over_finite_field);
}

impl GcdRing for BigPrimeField {
    field_methods!(multivariate::over_finite_field);
}

impl<K: FiniteField> GcdRing for GaloisField<K> {
    field_methods!(multivariate::over_finite_field);
}

impl<K: Field, T: 'static> GcdRing for Extension<K, Tested<T>> {
    field_methods!(multivariate::over_infinite_field);
}

impl GcdRing for Integers {
    fn univariate_gcd(
        f: &UniPoly<Self>,
        g: &UniPoly<Self>,
        method: GcdMethod,
        control: &Control,
    ) -> Result<UniPoly<Self>> {
        match method {
            GcdMethod::BigPrime => gcd_big_prime(f, g, control),
            GcdMethod::SmallPrimes => gcd_small_primes(f, g, control),
            GcdMethod::Auto if f.degree().max(g.degree()) >= Some(MODULAR_DEGREE) => {
                gcd_small_primes(f, g, control)
            }
            _ => by_remainders(f, g, method, control),
        }
    }

    fn univariate_quotient(
        f: &UniPoly<Self>,
        g: &UniPoly<Self>,
        control: &Control,
    ) -> Result<Option<UniPoly<Self>>> {
        modular::exact_quotient(f, g, control)
    }

    fn univariate_resultant(
        f: &UniPoly<Self>,
        g: &UniPoly<Self>,
        method: ResultantMethod,
        control: &Control,
    ) -> Result<Integer> {
        match method {
            ResultantMethod::SmallPrimes => resultant_small_primes(f, g, control),
            ResultantMethod::Auto if f.degree().min(g.degree()) >= Some(MODULAR_DEGREE) => {
                resultant_small_primes(f, g, control)
            }
            _ => by_definition(f, g, method, control),
        }
    }

    fn multivariate_gcd(
        f: &Poly<Self>,
        g: &Poly<Self>,
        control: &Control,
    ) -> Result<Cofactors<Poly<Self>>> {
        multivariate::over_integers(f, g, control)
    }
}

/// f times its least common denominator, and that denominator.
fn cleared<R: GcdDomain>(f: &UniPoly<Fractions<R>>) -> (UniPoly<R>, R::Element) {
    let (numerators, common) = f.base().clear_denominators(f.coefficients());
    (f.ring().over(f.base().base().clone()).wrap(numerators), common)
}

/// Over fractions, everything is done in the ring of numerators.
impl<R: GcdRing> GcdRing for Fractions<R> {
    fn univariate_gcd(
        f: &UniPoly<Self>,
        g: &UniPoly<Self>,
        method: GcdMethod,
        control: &Control,
    ) -> Result<UniPoly<Self>> {
        if method == GcdMethod::Euclid {
            return euclid(f.ring(), f, g, control);
        }
        R::univariate_gcd(&cleared(f).0, &cleared(g).0, method, control)?
            .map(f.base(), |c| f.base().embed(c.clone()))
            .monic()
    }

    fn univariate_quotient(
        f: &UniPoly<Self>,
        g: &UniPoly<Self>,
        control: &Control,
    ) -> Result<Option<UniPoly<Self>>> {
        let (field, (f, a), (g, b)) = (f.base(), cleared(f), cleared(g));
        let (content, primitive) = g.split_content();
        let scale = field.fraction(&b, &field.base().mul(&a, &content))?;
        Ok(R::univariate_quotient(&f, &primitive, control)?
            .map(|quotient| quotient.map(field, |c| field.mul(&field.embed(c.clone()), &scale))))
    }

    fn univariate_resultant(
        f: &UniPoly<Self>,
        g: &UniPoly<Self>,
        method: ResultantMethod,
        control: &Control,
    ) -> Result<Self::Element> {
        let (field, ring, (f, a), (g, b)) = (f.base(), f.base().base(), cleared(f), cleared(g));
        let power =
            |c, f: &UniPoly<R>| ring.checked_pow(c, &f.degree().unwrap_or(0).into(), control);
        field.fraction(
            &R::univariate_resultant(&f, &g, method, control)?,
            &ring.mul(&power(&a, &g)?, &power(&b, &f)?),
        )
    }

    fn multivariate_gcd(
        f: &Poly<Self>,
        g: &Poly<Self>,
        control: &Control,
    ) -> Result<Cofactors<Poly<Self>>> {
        let (field, [(a, a_common), (b, b_common)]) =
            (f.base(), [f, g].map(multivariate::clear_denominators));
        let Cofactors { gcd, cofactors: [a, b] } = R::multivariate_gcd(&a, &b, control)?;
        let over = |f: Poly<R>, common: R::Element| f.map(field, |c| field.cancel(c, &common));
        Ok(Cofactors {
            gcd: over(gcd, field.base().one()),
            cofactors: [over(a, a_common), over(b, b_common)],
        })
    }
}
