//! Factoring and roots over a number field Q(t), by lifting at a prime ideal (Belabas 2004).
//!
//! Modulo a power of a prime ideal of degree 1, the field's integers are plain residues, so the
//! lifting and the knapsack are those over Z. A lattice turns residues back into algebraic numbers.
//! No maximal order is needed: for the minimal polynomial T of t, any algebraic integer times T'(t)
//! lies in Z\[t\].

mod completion;
mod degrees;
mod ideals;
mod integral;
mod lattice;
mod lifting;
mod norms;
mod roots;
mod several;
mod sizes;
mod subsets;
#[cfg(test)]
mod tests;

use alg_poly::{Poly, PolyRing, UniPoly};
use alg_rings::{AbsoluteField, Algebraic, Control, Integers, Result, Ring, ZZ};

use self::degrees::Degrees;
use self::ideals::PrimeIdeals;
use self::integral::{KPoly, integral_multiple, rational_multiple, scale_of};
pub(crate) use self::several::kinds;
use crate::factor_ring::FactorRing;
use crate::method::{FactorMethod, Goal, Powers};
use crate::splitter::Splitter;
use crate::{integers, multivariate, trager};

/// Coprime square-free monic factors of a polynomial that is not zero. A variable that divides it
/// is one of them.
pub(crate) fn square_free(
    f: &Poly<AbsoluteField>,
    control: &Control,
) -> Result<Powers<AbsoluteField>> {
    let field = f.base();
    let Some(rational) = over_integers(f) else {
        return trager::decompose(f, Goal::SquareFree, control);
    };
    let parts = Integers::decompose(&rational, Goal::SquareFree, &control.quiet())?;
    Ok(parts
        .iter()
        .map(|(g, n)| (g.map(field, |c| field.from_integer(c)).normalize(), *n))
        .collect())
}

/// The monic irreducible factors of a polynomial that is not zero, in any order.
pub(crate) fn factor(f: &Poly<AbsoluteField>, control: &Control) -> Result<Powers<AbsoluteField>> {
    let scale = scale_of(f.base(), f.coefficients());
    let splitter = Splitter {
        pth_root: &Algebraic::clone,
        univariate: |g: &KPoly, _: FactorMethod, control: &Control| {
            in_one_variable(&made_integral(g, &scale), control)
        },
        multivariate: |g: &Poly<AbsoluteField>, _: FactorMethod, control: &Control| {
            let integral = integral_multiple(g.base(), g.coefficients(), &scale);
            in_several_variables(&g.with_coefficients(g.ring(), integral), control)
        },
    };
    splitter.irreducible_factors(square_free(f, control)?, FactorMethod::Auto, &control.quiet())
}

/// The roots of a polynomial that is not zero, with their multiplicities, in any order.
pub(crate) fn roots(f: &KPoly, control: &Control) -> Result<Vec<(Algebraic, u64)>> {
    let control = &control.quiet();
    let field = f.base();
    let sparse = PolyRing::new(field.clone(), [f.ring().name()])?.from_univariate(f)?;
    let scale = scale_of(field, sparse.coefficients());
    let mut found = Vec::new();
    for (part, multiplicity) in square_free(&sparse, control)? {
        let part = made_integral(&part.to_univariate(0, control)?, &scale);
        let ideals = &mut PrimeIdeals::for_lifting(&part);
        for (g, degrees) in split_over_rationals(&part, control)? {
            if degrees.allows(1) {
                let roots = roots::find(g, ideals, control)?;
                found.extend(roots.into_iter().map(|root| (root, multiplicity)));
            }
        }
    }
    Ok(found)
}

fn made_integral(monic: &KPoly, scale: &Algebraic) -> KPoly {
    monic.ring().wrap(integral_multiple(monic.base(), monic.coefficients(), scale))
}

/// The primitive multiple over Z, if all coefficients are rational.
fn over_integers(f: &Poly<AbsoluteField>) -> Option<Poly<Integers>> {
    let coefficients = rational_multiple(f.base(), f.coefficients())?;
    Some(f.with_coefficients(&f.ring().over(ZZ), coefficients))
}

/// The factors over Q of a square-free polynomial with rational coefficients, and any other as it
/// is. Each comes with what is known of the degrees of its factors.
fn split_over_rationals(f: &KPoly, control: &Control) -> Result<Vec<(KPoly, Degrees)>> {
    let field = f.base();
    let degree = |g: &[_]| g.len() - 1;
    let Some(rational) = rational_multiple(field, f.coefficients()) else {
        return Ok(vec![(f.clone(), Degrees::any(degree(f.coefficients())))]);
    };
    let rational: UniPoly<Integers> = f.ring().over(ZZ).wrap(rational);
    let mut factors = Vec::new();
    for g in integers::factor(&rational.primitive_part(), FactorMethod::Auto, control)? {
        let g = g.map(field, |c| field.from_integer(c));
        let degrees = Degrees::of_rational(degree(g.coefficients()), field.degree());
        factors.push((g, degrees));
    }
    Ok(factors)
}

/// The irreducible factors of a square-free polynomial whose coefficients are algebraic integers.
/// It is x, or its constant term is not zero.
fn in_one_variable(f: &KPoly, control: &Control) -> Result<Vec<KPoly>> {
    let ideals = &mut PrimeIdeals::for_lifting(f);
    let mut factors = Vec::new();
    for (g, mut degrees) in split_over_rationals(f, control)? {
        match degrees.best_ideal(&g, ideals, control)? {
            None => factors.push(g),
            Some(_) if norms::suit(&g) => factors.extend(norms::factor(&g, control)?),
            Some(local) => factors.extend(lifting::factor(g, local, degrees, ideals, control)?),
        }
    }
    Ok(factors)
}

/// The irreducible factors of a polynomial that is square-free and primitive in every variable, and
/// whose coefficients are algebraic integers.
fn in_several_variables(
    f: &Poly<AbsoluteField>,
    control: &Control,
) -> Result<Vec<Poly<AbsoluteField>>> {
    let field = f.base();
    let Some(rational) = over_integers(f) else {
        return several::factor(f, in_one_variable, control);
    };
    let mut factors = Vec::new();
    for g in multivariate::over_integers(&rational, FactorMethod::Auto, control)? {
        let g = g.map(field, |c| field.from_integer(c));
        factors.extend(several::factor(&g, in_one_variable, control)?);
    }
    Ok(factors)
}
