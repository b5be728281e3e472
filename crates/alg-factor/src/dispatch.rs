//! Which algorithm serves which ring, and the steps that all rings share.

use std::cmp::Ordering;

use alg_gcd::multivariate::{clear_denominators, monomial_content};
use alg_gcd::{GcdRing, MainVariable, PolyDomain, RationalFunctions};
use alg_poly::{Poly, UniPoly};
use alg_rings::steps::{Step, Value};
use alg_rings::{
    BigPrimeField, Control, Error, FiniteField, GaloisField, Integer, Integers, PrimeField, QQ,
    Rational, Rationals, Result, Ring, ZZ,
};

use crate::{Factor, finite, integers, multivariate, square_free};

/// A way to factor in one variable. All give the same answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum FactorMethod {
    /// The fastest.
    #[default]
    Auto,
    /// The kernel of the Frobenius matrix, over a finite field.
    Berlekamp,
    /// Distinct and equal degrees, over a finite field.
    CantorZassenhaus,
    /// Subsets of the factors modulo one big prime, over Z and Q.
    Zassenhaus,
    /// Hensel lifting and lattice reduction, over Z and Q.
    VanHoeij,
    /// Trying all divisors within the bound, over Z and Q.
    Search,
}

/// How far a polynomial is taken apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Into coprime square-free factors.
    SquareFree,
    /// Into irreducible ones.
    Irreducible(FactorMethod),
}

/// Factors with their multiplicities.
pub(crate) type Powers<R> = Vec<(Poly<R>, u64)>;

/// A ring over which polynomials can be factored. Its methods are not part of the stable
/// interface, so it is not meant to be implemented elsewhere.
pub trait FactorRing: GcdRing {
    /// The normal factors of a polynomial that is not zero, in any order.
    #[doc(hidden)]
    fn decompose(f: &Poly<Self>, goal: Goal, control: &Control) -> Result<Powers<Self>>;

    /// A total order on the elements, which fixes the order of factors and roots.
    #[doc(hidden)]
    fn compare(&self, a: &Self::Element, b: &Self::Element) -> Ordering {
        let (a, b) = (self.display(a).to_string(), self.display(b).to_string());
        (a.len(), a).cmp(&(b.len(), b))
    }

    /// The answer, where there is a quicker way than factoring.
    #[doc(hidden)]
    fn quick_irreducibility(
        _f: &Poly<Self>,
        _method: FactorMethod,
        _control: &Control,
    ) -> Result<Option<bool>> {
        Ok(None)
    }

    #[doc(hidden)]
    fn roots(f: &UniPoly<Self>, control: &Control) -> Result<Vec<(Self::Element, u64)>> {
        roots_of_linear_factors(f, control)
    }
}

fn roots_of_linear_factors<R: FactorRing>(
    f: &UniPoly<R>,
    control: &Control,
) -> Result<Vec<(R::Element, u64)>> {
    let root = |(factor, multiplicity): (UniPoly<R>, u64)| match factor.coefficients() {
        [constant, leading] => {
            Some((f.base().divide(&f.base().neg(constant), leading)?, multiplicity))
        }
        _ => None,
    };
    Ok(f.factor_with(FactorMethod::Auto, control)?.factors.into_iter().filter_map(root).collect())
}

pub(crate) fn unsupported(ring: &impl Ring) -> Error {
    Error::unsupported(format!("this method does not work over {ring}"))
}

type Split<P> = fn(&P, FactorMethod, &Control) -> Result<Vec<P>>;

/// What differs from ring to ring. The polynomials are square-free, and primitive in every variable.
pub(crate) struct Splitter<'a, R: Ring> {
    pub(crate) pth_root: &'a dyn Fn(&R::Element) -> R::Element,
    pub(crate) univariate: Split<UniPoly<R>>,
    pub(crate) multivariate: Split<Poly<R>>,
}

impl<R: GcdRing> Splitter<'_, R> {
    pub(crate) fn decompose(
        &self,
        f: &Poly<R>,
        goal: Goal,
        control: &Control,
    ) -> Result<Powers<R>> {
        let (ring, low) = (f.ring(), monomial_content(f));
        let mut rest = f.primitive_part();
        if rest != *f {
            control.step(|| Step::Content {
                polynomial: f.shown(),
                content: Value::new(f.base(), &f.content()),
                primitive: rest.shown(),
            });
        }
        let mut powers = Vec::new();
        if control.is_observed() {
            powers = square_free::by_layers(&rest, self.pth_root, control)?;
        } else {
            powers.extend(
                low.iter()
                    .enumerate()
                    .filter(|(_, power)| **power > 0)
                    .map(|(i, &power)| (ring.variable(i), power)),
            );
            if !powers.is_empty() {
                rest = rest.map_exponents(ring, |old, new| {
                    (0..low.len()).for_each(|i| new[i] = old[i] - low[i])
                });
            }
            powers.extend(square_free::decompose(rest, self.pth_root, control)?);
        }
        let Goal::Irreducible(method) = goal else { return Ok(powers) };
        let mut factors = Vec::new();
        while let Some((f, multiplicity)) = powers.pop() {
            let irreducible = match f.variables_used()[..] {
                [x] => (self.univariate)(&f.to_univariate(x, control)?, method, control)?
                    .iter()
                    .map(|g| ring.from_dense(x, g.coefficients()))
                    .collect(),
                ref variables => match split_off_content(&f, variables, control)? {
                    Some(parts) => {
                        powers.extend(parts.map(|part| (part.normalize(), multiplicity)));
                        continue;
                    }
                    None if f.degrees().contains(&1) => vec![f],
                    None => (self.multivariate)(&f, method, &control.quiet())?,
                },
            };
            factors.extend(irreducible.iter().map(|factor| (factor.normalize(), multiplicity)));
        }
        Ok(factors)
    }
}

/// The content in some variable and the primitive part, if f has a content.
fn split_off_content<R: GcdRing>(
    f: &Poly<R>,
    variables: &[usize],
    control: &Control,
) -> Result<Option<[Poly<R>; 2]>> {
    /// Higher powers share their counters with lower ones.
    const COUNTED_POWERS: usize = 256;
    let has_monomial_factor = monomial_content(f).iter().any(|&power| power > 0);
    for &variable in variables {
        // A coefficient that is a single term leaves only a monomial for the content.
        let mut counts = [0usize; COUNTED_POWERS];
        f.exponents_of(variable).for_each(|power| counts[power as usize % COUNTED_POWERS] += 1);
        if !has_monomial_factor && counts.contains(&1) {
            continue;
        }
        let (content, primitive) = f.split_content_in(variable, control)?;
        if !content.is_constant() {
            return Ok(Some([content, primitive]));
        }
    }
    Ok(None)
}

macro_rules! finite_field_methods {
    () => {
        fn decompose(f: &Poly<Self>, goal: Goal, control: &Control) -> Result<Powers<Self>> {
            let pth_root = &|c: &Self::Element| f.base().pth_root(c);
            Splitter {
                pth_root,
                univariate: finite::factor,
                multivariate: multivariate::over_finite_field,
            }
            .decompose(f, goal, control)
        }

        fn compare(&self, a: &Self::Element, b: &Self::Element) -> Ordering {
            self.index(a).cmp(&self.index(b))
        }

        fn quick_irreducibility(
            f: &Poly<Self>,
            method: FactorMethod,
            control: &Control,
        ) -> Result<Option<bool>> {
            match f.variables_used()[..] {
                [x] if method == FactorMethod::Auto && !control.is_observed() => {
                    finite::is_irreducible(&f.to_univariate(x, control)?, control).map(Some)
                }
                _ => Ok(None),
            }
        }

        fn roots(f: &UniPoly<Self>, control: &Control) -> Result<Vec<(Self::Element, u64)>> {
            if control.is_observed() {
                roots_of_linear_factors(f, control)
            } else {
                finite::roots(f, control)
            }
        }
    };
}

impl FactorRing for PrimeField {
    finite_field_methods!();
}

impl FactorRing for BigPrimeField {
    finite_field_methods!();
}

impl<K: FiniteField> FactorRing for GaloisField<K> {
    finite_field_methods!();
}

impl FactorRing for Integers {
    fn decompose(f: &Poly<Self>, goal: Goal, control: &Control) -> Result<Powers<Self>> {
        Splitter {
            pth_root: &Integer::clone,
            univariate: integers::factor,
            multivariate: multivariate::over_integers,
        }
        .decompose(f, goal, control)
    }

    fn compare(&self, a: &Integer, b: &Integer) -> Ordering {
        a.cmp(b)
    }

    fn quick_irreducibility(
        f: &Poly<Self>,
        method: FactorMethod,
        control: &Control,
    ) -> Result<Option<bool>> {
        match f.variables_used()[..] {
            [] => Ok(Some(f.content().abs().is_prime())),
            _ if f.content().bits() > 1 => Ok(Some(false)),
            [x] if method == FactorMethod::Auto => {
                Ok(integers::eisenstein(&f.to_univariate(x, control)?, control).map(|_| true))
            }
            _ => Ok(None),
        }
    }

    fn roots(f: &UniPoly<Self>, control: &Control) -> Result<Vec<(Integer, u64)>> {
        let roots = Rationals::roots(&f.map(&QQ, |c| c.into()), control)?.into_iter();
        Ok(roots
            .filter(|(root, _)| root.denominator().is_one())
            .map(|(root, multiplicity)| (root.numerator().clone(), multiplicity))
            .collect())
    }
}

impl FactorRing for Rationals {
    fn decompose(f: &Poly<Self>, goal: Goal, control: &Control) -> Result<Powers<Self>> {
        let factors = Integers::decompose(&clear_denominators(f).0, goal, control)?;
        Ok(factors
            .into_iter()
            .map(|(factor, multiplicity)| (factor.map(&QQ, |c| c.into()), multiplicity))
            .collect())
    }

    fn compare(&self, a: &Rational, b: &Rational) -> Ordering {
        a.cmp(b)
    }

    fn quick_irreducibility(
        f: &Poly<Self>,
        method: FactorMethod,
        control: &Control,
    ) -> Result<Option<bool>> {
        Integers::quick_irreducibility(&clear_denominators(f).0.primitive_part(), method, control)
    }

    fn roots(f: &UniPoly<Self>, control: &Control) -> Result<Vec<(Rational, u64)>> {
        /// Larger end coefficients have too many divisors to show.
        const SHOWN_BITS: u64 = 32;
        let integral = f.ring().over(ZZ).wrap(QQ.clear_denominators(f.coefficients()).0);
        if control.is_observed() && Integer::max_bits(integral.coefficients()) <= SHOWN_BITS {
            return integers::rational_roots(&integral, control);
        }
        let mut roots = Vec::new();
        for (part, multiplicity) in integral.square_free_with(&control.quiet())?.factors {
            let linear = integers::split_linear(&part, control)?.0;
            roots.extend(linear.iter().map(|factor| {
                (QQ.cancel(&-factor.coefficient(0), &factor.coefficient(1)), multiplicity)
            }));
        }
        Ok(roots)
    }
}

/// The parameters join the variables, and factors in them alone are units (Gauss's lemma).
impl<R: FactorRing> FactorRing for RationalFunctions<R> {
    fn decompose(f: &Poly<Self>, goal: Goal, control: &Control) -> Result<Powers<Self>> {
        let (field, cleared) = (f.base(), clear_denominators(f).0);
        let parameters: &PolyDomain<R> = field.base();
        let factors =
            R::decompose(&parameters.flatten(&cleared)?, goal, &control.quiet())?.into_iter();
        let nested = factors
            .map(|(factor, multiplicity)| (parameters.nest(cleared.ring(), &factor), multiplicity));
        let proper = nested.filter(|(factor, _)| !factor.is_constant());
        proper
            .map(|(factor, multiplicity)| {
                Ok((factor.map(field, |c| field.embed(c.clone())).monic()?, multiplicity))
            })
            .collect()
    }
}
