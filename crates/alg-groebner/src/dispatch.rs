//! What each field does best: which kernel F4 takes, whether it may use chance, and whether it
//! works modulo primes.

use std::any::Any;

use alg_gcd::{GcdRing, RationalFunctions};
use alg_linalg::MatrixRing;
use alg_poly::{Poly, PolyRing};
use alg_rings::seed::Seed;
use alg_rings::{
    AbsoluteField, BigPrimeField, Bridge, CompactField, Control, Extension, Field, FiniteField,
    GaloisField, Integers, PrimeField, Rationals, Result, Tested,
};

use crate::basis::{Basis, Rigor};
use crate::f4::{self, Chance, Delayed, Job, Plain};
use crate::images::{numbers, parameters, rationals};
use crate::request::{Request, Wanted, map_all};
use crate::{certificate, fglm};

/// With parameters, work in the field itself is given up at so many terms (an estimate).
const TRIAL_TERMS: u64 = 64;

/// A way to find a Gröbner basis. All give the same answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum GroebnerMethod {
    /// The fastest.
    #[default]
    Auto,
    /// One pair at a time.
    Buchberger,
    /// Sparse matrices, modulo primes over Q, with a change of order where that helps.
    F4,
}

/// A field over which ideals have Gröbner bases. An empty `impl` gives one F4 in exact arithmetic.
pub trait GroebnerField: Field + MatrixRing {
    /// A run of F4.
    #[doc(hidden)]
    fn run_f4(
        polynomials: &[Poly<Self>],
        job: Job,
        _rigor: Rigor,
        control: &Control,
    ) -> Result<Basis<Self>> {
        Ok(Basis::proven(f4::exact(polynomials, job, control)?))
    }

    /// Members of the basis in another order, from that of a proper ideal of dimension zero. They
    /// are proved.
    #[doc(hidden)]
    fn change_order(
        basis: &[Poly<Self>],
        target: &PolyRing<Self>,
        wanted: Wanted,
        control: &Control,
    ) -> Result<Vec<Poly<Self>>> {
        fglm::over_field(basis, target, wanted, control)
    }

    /// An answer from images, unless it is better found in the field itself.
    #[doc(hidden)]
    fn by_images(_request: &Request<Self>, _control: &Control) -> Result<Option<Basis<Self>>> {
        Ok(None)
    }

    /// The limit on terms under which the field itself is tried before images, if it is.
    #[doc(hidden)]
    fn trial_terms(&self) -> Option<u64> {
        None
    }

    /// The generator of the members of (f, g) that are free of a variable, if a resultant gives it.
    #[doc(hidden)]
    fn eliminant(
        _pair: [&Poly<Self>; 2],
        _variable: usize,
        _control: &Control,
    ) -> Result<Option<Poly<Self>>> {
        Ok(None)
    }
}

/// The method `eliminant`, for a field that has gcds.
#[doc(hidden)]
#[macro_export]
macro_rules! eliminant_by_resultant {
    () => {
        // An inline method is compiled only in a program that calls it.
        #[inline]
        fn eliminant(
            pair: [&$crate::macro_support::Poly<Self>; 2],
            variable: usize,
            control: &$crate::macro_support::Control,
        ) -> $crate::macro_support::Result<Option<$crate::macro_support::Poly<Self>>> {
            $crate::macro_support::eliminant(pair, variable, control)
        }
    };
}

/// Some work that combines rows at random, unless the basis must be proved.
fn with_chance<K: FiniteField>(
    polynomials: &[Poly<K>],
    rigor: Rigor,
    work: impl FnOnce(&mut Chance) -> Result<Vec<Poly<K>>>,
) -> Result<Basis<K>> {
    let ring = polynomials[0].ring();
    let mut chance = match rigor {
        Rigor::Probable => Chance::new(ring.base(), Seed::of(ring, polynomials)),
        Rigor::Proved => Chance::none(),
    };
    let polynomials = work(&mut chance)?;
    Ok(Basis { polynomials, proven: !chance.was_taken() })
}

/// A run of F4 over any finite field, in that field's own arithmetic.
pub fn over_finite_field<K: FiniteField + MatrixRing>(
    polynomials: &[Poly<K>],
    job: Job,
    rigor: Rigor,
    control: &Control,
) -> Result<Basis<K>> {
    let kernel = Plain(polynomials[0].base().clone());
    with_chance(polynomials, rigor, |chance| {
        f4::run(&kernel, polynomials, job, chance, None, control)
    })
}

/// Implements `GroebnerField` for a `FiniteField` that is a `MatrixRing`. The generic parameters
/// come first, in brackets: `finite_groebner_field!([K: FiniteField] GaloisField<K>)`.
#[doc(hidden)]
#[macro_export]
macro_rules! finite_groebner_field {
    ($(#[$attribute:meta])? [$($generics:tt)*] $field:ty) => {
        impl<$($generics)*> $crate::GroebnerField for $field {
            $(#[$attribute])?
            fn run_f4(
                polynomials: &[$crate::macro_support::Poly<Self>],
                job: $crate::macro_support::Job,
                rigor: $crate::macro_support::Rigor,
                control: &$crate::macro_support::Control,
            ) -> $crate::macro_support::Result<$crate::macro_support::Basis<Self>> {
                $crate::macro_support::over_finite_field(polynomials, job, rigor, control)
            }
        }
    };
}

/// Some polynomials over the same field in compact form.
fn imported<K: FiniteField>(
    polynomials: &[Poly<K>],
    bridge: &Bridge<K>,
) -> Vec<Poly<CompactField>> {
    map_all(polynomials, &polynomials[0].ring().over(bridge.field().clone()), |c| bridge.import(c))
}

/// Implements `GroebnerField` through the compact form of a field, where it has one.
macro_rules! bridged {
    ([$($generics:tt)*] $field:ty) => {
        impl<$($generics)*> GroebnerField for $field {
            #[inline]
            fn run_f4(
                polynomials: &[Poly<Self>],
                job: Job,
                rigor: Rigor,
                control: &Control,
            ) -> Result<Basis<Self>> {
                let ring = polynomials[0].ring();
                let Some(bridge) = Bridge::of(ring.base()) else {
                    return over_finite_field(polynomials, job, rigor, control);
                };
                let basis = CompactField::run_f4(&imported(polynomials, &bridge), job, rigor, control)?;
                Ok(basis.map(ring, |c| bridge.export(c)))
            }

            #[inline]
            fn change_order(
                basis: &[Poly<Self>],
                target: &PolyRing<Self>,
                wanted: Wanted,
                control: &Control,
            ) -> Result<Vec<Poly<Self>>> {
                let Some(bridge) = Bridge::of(target.base()) else {
                    return fglm::over_field(basis, target, wanted, control);
                };
                let compact = target.over(bridge.field().clone());
                let changed = CompactField::change_order(&imported(basis, &bridge), &compact, wanted, control)?;
                Ok(map_all(&changed, target, |c| bridge.export(c)))
            }

            eliminant_by_resultant!();
        }
    };
}

bridged!([] BigPrimeField);
bridged!([K: FiniteField] GaloisField<K>);

impl GroebnerField for PrimeField {
    fn run_f4(
        polynomials: &[Poly<Self>],
        job: Job,
        rigor: Rigor,
        control: &Control,
    ) -> Result<Basis<Self>> {
        with_chance(polynomials, rigor, |chance| {
            f4::modulo_word(polynomials, job, chance, None, control)
        })
    }

    fn change_order(
        basis: &[Poly<Self>],
        target: &PolyRing<Self>,
        wanted: Wanted,
        control: &Control,
    ) -> Result<Vec<Poly<Self>>> {
        // Compiled here once, beside the images that need it too.
        fglm::over_field(basis, target, wanted, control)
    }

    eliminant_by_resultant!();
}

impl GroebnerField for CompactField {
    fn run_f4(
        polynomials: &[Poly<Self>],
        job: Job,
        rigor: Rigor,
        control: &Control,
    ) -> Result<Basis<Self>> {
        let kernel = Delayed(polynomials[0].base().clone());
        with_chance(polynomials, rigor, |chance| {
            f4::run(&kernel, polynomials, job, chance, None, control)
        })
    }

    eliminant_by_resultant!();
}

impl<K: Field, T: 'static> GroebnerField for Extension<K, Tested<T>> {
    fn by_images(request: &Request<Self>, control: &Control) -> Result<Option<Basis<Self>>> {
        let Some(field) = AbsoluteField::of(request.target.base()) else { return Ok(None) };
        let basis = numbers::basis(&request.map(&field, |c| field.import(c)), control)?;
        Ok(basis.map(|basis| basis.map(&request.target, |c| field.export(c))))
    }
}

impl GroebnerField for AbsoluteField {
    fn by_images(request: &Request<Self>, control: &Control) -> Result<Option<Basis<Self>>> {
        numbers::basis(request, control)
    }

    eliminant_by_resultant!();
}

type ByImages<K> = fn(&Request<K>, &Control) -> Result<Option<Basis<K>>>;

/// The answer of `by_images`, if the field of the request is its field L.
fn if_over<K: Field, L: Field>(
    request: &Request<K>,
    by_images: ByImages<L>,
    control: &Control,
) -> Result<Option<Basis<K>>> {
    let owned: Box<dyn Any> = Box::new(request.about(request.polynomials.to_vec()));
    let Some(request) = owned.downcast_ref() else { return Ok(None) };
    let answer: Box<dyn Any> = Box::new(by_images(request, control)?);
    Ok(*answer.downcast().expect("the fields are the same"))
}

impl<R: GcdRing> GroebnerField for RationalFunctions<R> {
    fn by_images(request: &Request<Self>, control: &Control) -> Result<Option<Basis<Self>>> {
        match if_over::<_, RationalFunctions<Integers>>(
            request,
            parameters::over_integers,
            control,
        )? {
            Some(basis) => Ok(Some(basis)),
            None => if_over(request, parameters::over_prime, control),
        }
    }

    fn trial_terms(&self) -> Option<u64> {
        Some(TRIAL_TERMS)
    }
}

impl GroebnerField for Rationals {
    fn run_f4(
        polynomials: &[Poly<Self>],
        job: Job,
        rigor: Rigor,
        control: &Control,
    ) -> Result<Basis<Self>> {
        let is_basis = !matches!(job, Job::Forms(_));
        if rigor == Rigor::Proved && is_basis {
            Ok(Basis::proven(certificate::basis(polynomials, control)?))
        } else {
            Ok(Basis::proven(f4::exact(polynomials, job, control)?))
        }
    }

    fn change_order(
        basis: &[Poly<Self>],
        target: &PolyRing<Self>,
        wanted: Wanted,
        control: &Control,
    ) -> Result<Vec<Poly<Self>>> {
        certificate::change_order(basis, target, wanted, control)
    }

    fn by_images(request: &Request<Self>, control: &Control) -> Result<Option<Basis<Self>>> {
        rationals::basis(request, control)
    }

    eliminant_by_resultant!();
}
