//! Which algorithms serve the union of the infinite fields.
//!
//! Gcds, factors and matrices look inside the elements, so those go to the member itself.

use std::cmp::Ordering;

use alg::Result;
use alg::factor::{FactorRing, Goal, roots_of_linear_factors};
use alg::gcd::{Bezout, Cofactors, GcdRing};
use alg::groebner::GroebnerField;
use alg::groebner::macro_support::{Basis, Request};
use alg::linalg::{Echelon, MatrixRing};
use alg::prelude::*;
use alg::rings::{Compact, CompactField};
use alg::solve::SolveField;

use super::constants;
use super::infinite::{Element, Infinite, OfNumbers, Side, with_field};

/// A polynomial or a matrix over the union, as one over its member.
macro_rules! peeled {
    ($value:expr, $field:expr, $side:expr) => {
        &$value.map($field, |c| $side.peel(c).clone())
    };
}

/// A polynomial or a matrix over a member, as one over the union.
macro_rules! wrapped {
    ($value:expr, $union:expr, $side:expr) => {
        $value.map($union, |c| $side.wrap(c.clone()))
    };
}

impl MatrixRing for Infinite {
    fn determinant(
        a: &Matrix<Self>,
        method: MatrixMethod,
        control: &Control,
    ) -> Result<Self::Element> {
        with_field!(a.ring(), |field, side| {
            Ok(side.wrap(MatrixRing::determinant(peeled!(a, field, side), method, control)?))
        })
    }

    fn rank(a: &Matrix<Self>, method: MatrixMethod, control: &Control) -> Result<usize> {
        with_field!(a.ring(), |field, side| MatrixRing::rank(
            peeled!(a, field, side),
            method,
            control
        ))
    }

    fn charpoly(
        a: &Matrix<Self>,
        method: MatrixMethod,
        control: &Control,
    ) -> Result<Vec<Self::Element>> {
        with_field!(a.ring(), |field, side| {
            Ok(side.wrap_all(MatrixRing::charpoly(peeled!(a, field, side), method, control)?))
        })
    }

    fn scaled_echelon(a: &Matrix<Self>, control: &Control) -> Result<Echelon<Self>> {
        with_field!(a.ring(), |field, side| {
            let echelon = MatrixRing::scaled_echelon(peeled!(a, field, side), control)?;
            Ok(Echelon::new(wrapped!(echelon.matrix, a.ring(), side), echelon.pivots))
        })
    }
}

impl GcdRing for Infinite {
    fn univariate_gcd(
        f: &UniPoly<Self>,
        g: &UniPoly<Self>,
        method: GcdMethod,
        control: &Control,
    ) -> Result<UniPoly<Self>> {
        with_field!(f.base(), |field, side| {
            let [a, b] = [peeled!(f, field, side), peeled!(g, field, side)];
            Ok(wrapped!(GcdRing::univariate_gcd(a, b, method, control)?, f.base(), side))
        })
    }

    fn univariate_cofactors(
        f: &UniPoly<Self>,
        g: &UniPoly<Self>,
        control: &Control,
    ) -> Result<Option<Cofactors<UniPoly<Self>>>> {
        let Infinite::Numbers(field) = f.base() else { return Ok(None) };
        let [a, b] = [peeled!(f, field, OfNumbers), peeled!(g, field, OfNumbers)];
        let found = GcdRing::univariate_cofactors(a, b, control)?;
        Ok(found.map(|found| found.map(|part| wrapped!(part, f.base(), OfNumbers))))
    }

    fn univariate_bezout(
        f: &UniPoly<Self>,
        g: &UniPoly<Self>,
        control: &Control,
    ) -> Result<Option<Bezout<UniPoly<Self>>>> {
        let Infinite::Numbers(field) = f.base() else { return Ok(None) };
        let [a, b] = [peeled!(f, field, OfNumbers), peeled!(g, field, OfNumbers)];
        let found = GcdRing::univariate_bezout(a, b, control)?;
        Ok(found.map(|found| found.map(|part| wrapped!(part, f.base(), OfNumbers))))
    }

    fn univariate_quotient(
        f: &UniPoly<Self>,
        g: &UniPoly<Self>,
        control: &Control,
    ) -> Result<Option<UniPoly<Self>>> {
        with_field!(f.base(), |field, side| {
            let [a, b] = [peeled!(f, field, side), peeled!(g, field, side)];
            let quotient = GcdRing::univariate_quotient(a, b, control)?;
            Ok(quotient.map(|quotient| wrapped!(quotient, f.base(), side)))
        })
    }

    fn univariate_resultant(
        f: &UniPoly<Self>,
        g: &UniPoly<Self>,
        method: ResultantMethod,
        control: &Control,
    ) -> Result<Self::Element> {
        with_field!(f.base(), |field, side| {
            let [a, b] = [peeled!(f, field, side), peeled!(g, field, side)];
            Ok(side.wrap(GcdRing::univariate_resultant(a, b, method, control)?))
        })
    }

    fn has_sparse_gcds(&self) -> bool {
        with_field!(self, |field, _| field.has_sparse_gcds()) || constants::of(self).is_some()
    }

    fn multivariate_gcd(
        f: &Poly<Self>,
        g: &Poly<Self>,
        control: &Control,
    ) -> Result<Cofactors<Poly<Self>>> {
        if let Some(constants) = constants::of(f.base()) {
            return constants.gcd(f, g, control);
        }
        with_field!(f.base(), |field, side| {
            let [a, b] = [peeled!(f, field, side), peeled!(g, field, side)];
            let found = GcdRing::multivariate_gcd(a, b, control)?;
            Ok(found.map(|part| wrapped!(part, f.base(), side)))
        })
    }
}

impl FactorRing for Infinite {
    fn decompose(f: &Poly<Self>, goal: Goal, control: &Control) -> Result<Vec<(Poly<Self>, u64)>> {
        if let Some(constants) = constants::of(f.base()) {
            return constants.decompose(f, goal, control);
        }
        with_field!(f.base(), |field, side| {
            let powers = FactorRing::decompose(peeled!(f, field, side), goal, control)?;
            Ok(powers
                .into_iter()
                .map(|(factor, k)| (wrapped!(factor, f.base(), side), k))
                .collect())
        })
    }

    fn parameter(&self) -> Option<Element> {
        with_field!(self, |field, side| field.parameter().map(|t| side.wrap(t)))
    }

    fn roots(f: &UniPoly<Self>, control: &Control) -> Result<Vec<(Element, u64)>> {
        let Infinite::Numbers(field) = f.base() else { return roots_of_linear_factors(f, control) };
        let roots = FactorRing::roots(peeled!(f, field, OfNumbers), control)?;
        Ok(roots.into_iter().map(|(root, k)| (OfNumbers.wrap(root), k)).collect())
    }

    fn compare(&self, a: &Self::Element, b: &Self::Element) -> Ordering {
        with_field!(self, |field, side| field.compare(side.peel(a), side.peel(b)))
    }
}

impl GroebnerField for Infinite {
    fn by_images(request: &Request<Self>, control: &Control) -> Result<Option<Basis<Self>>> {
        with_field!(request.target.base(), |field, side| {
            let found =
                GroebnerField::by_images(&request.map(field, |c| side.peel(c).clone()), control)?;
            Ok(found.map(|basis| basis.map(&request.target, |c| side.wrap(c.clone()))))
        })
    }

    fn trial_terms(&self) -> Option<u64> {
        with_field!(self, |field, _| field.trial_terms())
    }

    alg::groebner::eliminant_by_resultant!();
}

impl SolveField for Infinite {}

/// A minimal polynomial.
pub(crate) struct Minimal {
    pub(crate) text: String,
    pub(crate) degree: usize,
}

/// The minimal polynomial of an element over the base of its extension, if the field is one.
pub(crate) trait MinimalPolynomial: Field {
    fn minimal_polynomial(&self, a: &Self::Element) -> Option<Result<Minimal>>;
}

/// A polynomial as text, in x unless a parameter has that name.
fn in_x<K: Field>(ground: &K, coefficients: Vec<K::Element>) -> Result<Minimal> {
    let degree = coefficients.len() - 1;
    let variable = PolyRing::new(ground.clone(), [""; 0])?.fresh_name("x");
    let text = UniPolyRing::new(ground.clone(), &variable)?.wrap(coefficients).to_string();
    Ok(Minimal { text, degree })
}

impl MinimalPolynomial for CompactField {
    fn minimal_polynomial(&self, a: &Compact) -> Option<Result<Minimal>> {
        let base = self.base()?;
        Some(self.minimal_polynomial(a).and_then(|f| in_x(base, f)))
    }
}

impl MinimalPolynomial for Infinite {
    fn minimal_polynomial(&self, a: &Element) -> Option<Result<Minimal>> {
        match (self, a) {
            (Infinite::Numbers(field), Element::Numbers(a)) => {
                Some(field.minimal_polynomial(a).and_then(|f| in_x(&QQ, f)))
            }
            (Infinite::Algebraic(field), Element::Algebraic(a)) => {
                Some(field.minimal_polynomial(a).and_then(|f| in_x(field.base(), f)))
            }
            _ => None,
        }
    }
}
