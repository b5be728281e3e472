//! Square-free decomposition, for the cost of a few gcds.
//!
//! A factor of multiplicity m occurs m - 1 times in the derivative, unless the characteristic
//! divides m or the factor's own derivative is zero. What has no derivative left is a p-th power.

use alg_gcd::{Cofactors, Gcd, GcdRing};
use alg_poly::Poly;
use alg_rings::steps::Step;
use alg_rings::{Control, Result, Ring};

use crate::dispatch::{Goal, Powers};
use crate::interface::{by_multiplicity, with_unit};
use crate::{FactorRing, Factorization};

type Root<'a, R> = &'a dyn Fn(&<R as Ring>::Element) -> <R as Ring>::Element;

/// The characteristic p and the p-th root of a polynomial all of whose derivatives are zero.
fn pth_root<R: Ring>(f: &Poly<R>, root: Root<R>) -> (u64, Poly<R>) {
    let p = f.base().characteristic().to_u64().expect("p divides an exponent");
    (
        p,
        f.map_exponents(f.ring(), |old, new| {
            new.iter_mut().zip(old).for_each(|(new, old)| *new = old / p)
        })
        .map(f.base(), root),
    )
}

/// Coprime square-free factors of a normal, primitive polynomial.
pub(crate) fn decompose<R: GcdRing>(
    mut f: Poly<R>,
    root: Root<R>,
    control: &Control,
) -> Result<Powers<R>> {
    let (mut powers, variables, p) = (Vec::new(), f.variables_used(), f.base().characteristic());
    if let [x] = variables[..]
        && (p.is_zero() || p > f.degrees()[x] as i64)
    {
        return yun(&f, x, control);
    }
    for x in variables {
        // Musser (1971): `simple` has once each factor that is still in `f` and depends on x.
        let Cofactors { gcd, cofactors: [mut simple, _], .. } =
            f.gcd_cofactors(&f.derivative(x), control)?;
        f = gcd;
        if f.is_constant() {
            powers.extend((!simple.is_constant()).then_some((simple, 1)));
            break;
        }
        for multiplicity in 1.. {
            if simple.is_constant() {
                break;
            }
            control.check()?;
            let Cofactors { gcd, cofactors: [exact, rest], .. } =
                simple.gcd_cofactors(&f, control)?;
            powers.extend((!exact.is_constant()).then_some((exact, multiplicity)));
            (simple, f) = (gcd, rest);
        }
    }
    if !f.is_constant() {
        let (p, root_of_f) = pth_root(&f, root);
        powers.extend(
            decompose(root_of_f, root, control)?
                .into_iter()
                .map(|(factor, multiplicity)| (factor, p * multiplicity)),
        );
    }
    Ok(powers)
}

/// Yun's algorithm (1976), whose gcds after the first are only as large as the square-free part.
fn yun<R: GcdRing>(f: &Poly<R>, x: usize, control: &Control) -> Result<Powers<R>> {
    let Cofactors { gcd, cofactors: [mut simple, mut derivative], .. } =
        f.gcd_cofactors(&f.derivative(x), control)?;
    if gcd.is_constant() {
        return Ok(vec![(simple, 1)]);
    }
    let mut powers = Vec::new();
    for multiplicity in 1.. {
        if simple.is_constant() {
            break;
        }
        control.check()?;
        let Cofactors { gcd, cofactors, .. } =
            simple.gcd_cofactors(&(&derivative - simple.derivative(x)), control)?;
        powers.extend((!gcd.is_constant()).then_some((gcd, multiplicity)));
        [simple, derivative] = cofactors;
    }
    Ok(powers)
}

/// The textbook's decomposition: peel off f / gcd(f, f') again and again, take a p-th root when
/// the derivative is zero, and sort the overlapping layers by gcds.
pub fn square_free_by_layers<R: FactorRing>(
    f: &Poly<R>,
    control: &Control,
) -> Result<Factorization<Poly<R>>> {
    control.run(|| {
        // The rings choose this method for an observer.
        let watched = if control.is_observed() {
            control.clone()
        } else {
            control.clone().with_observer(drop)
        };
        with_unit(
            f,
            by_multiplicity(if f.is_zero() {
                Vec::new()
            } else {
                R::decompose(f, Goal::SquareFree, &watched)?
            }),
        )
    })
}

pub(crate) fn by_layers<R: GcdRing>(
    f: &Poly<R>,
    root: Root<R>,
    control: &Control,
) -> Result<Powers<R>> {
    let (mut f, mut weight, mut powers, quiet) =
        (f.clone(), 1, Powers::<R>::new(), control.quiet());
    while !f.is_constant() {
        control.check()?;
        let Some(derivative) = f
            .variables_used()
            .into_iter()
            .map(|x| f.derivative(x))
            .find(|derivative| !derivative.is_zero())
        else {
            let (p, root_of_f) = pth_root(&f, root);
            control.step(|| Step::PthRoot { polynomial: f.shown(), root: root_of_f.shown() });
            (f, weight) = (root_of_f, weight * p);
            continue;
        };
        let Cofactors { gcd, cofactors: [mut layer, _], .. } =
            f.gcd_cofactors(&derivative, &quiet)?;
        control.step(|| Step::SquareFreeLayer {
            polynomial: f.shown(),
            derivative: derivative.shown(),
            gcd: gcd.shown(),
            radical: layer.shown(),
        });
        for (known, multiplicity) in std::mem::take(&mut powers) {
            let Cofactors { gcd: both, cofactors: [old, new], .. } =
                known.gcd_cofactors(&layer, &quiet)?;
            powers.extend([(both, multiplicity + weight), (old, multiplicity)]);
            layer = new;
        }
        powers.push((layer, weight));
        powers.retain(|(factor, _)| !factor.is_constant());
        f = gcd;
    }
    Ok(powers)
}
