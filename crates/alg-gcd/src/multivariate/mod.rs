//! Gcds in several variables. The cheap exits here decide many real inputs; the rest goes to dense
//! or sparse interpolation. Every answer is proved by division and by a bound on its degree.

mod brown;
mod fields;
mod integers;
pub mod interpolation;
mod recursive;
mod sparse;

use alg_poly::Poly;
use alg_rings::kernels::parallel;
use alg_rings::{Control, Fractions, GcdDomain, Result, Ring};

pub use self::fields::extension_with;
pub(crate) use self::fields::{over_finite_field, over_infinite_field};
pub(crate) use self::integers::over_integers;
pub use self::integers::{RETRIES, unless_unlucky};
pub(crate) use self::recursive::recursive_gcd;
use crate::{Cofactors, Gcd, GcdMethod, GcdRing};

/// The variables that occur in either polynomial.
fn variables_of<R: Ring>(f: &Poly<R>, g: &Poly<R>) -> Vec<usize> {
    let degrees = f.degrees().into_iter().zip(g.degrees());
    degrees.enumerate().filter(|(_, degrees)| *degrees != (0, 0)).map(|(i, _)| i).collect()
}

/// The normal gcd by any method.
pub(crate) fn gcd<R: GcdRing>(
    f: &Poly<R>,
    g: &Poly<R>,
    method: GcdMethod,
    control: &Control,
) -> Result<Poly<R>> {
    match (method, &variables_of(f, g)[..]) {
        (GcdMethod::Auto, _) => Ok(gcd_cofactors(f, g, control)?.gcd),
        (_, []) => Ok(f.ring().constant(f.base().gcd(&f.content(), &g.content()))),
        (_, &[x]) => {
            let gcd = R::univariate_gcd(
                &f.to_univariate(x, control)?,
                &g.to_univariate(x, control)?,
                method,
                control,
            )?;
            Ok(f.ring().from_dense(x, gcd.coefficients()))
        }
        (GcdMethod::SmallPrimes, _) if f.base().characteristic().is_zero() => {
            Ok(gcd_cofactors(f, g, &control.quiet())?.gcd)
        }
        _ => recursive_gcd(f, g, method, control),
    }
}

/// The gcd of at least one polynomial. The shortest come first, as they shrink it fastest.
pub fn gcd_all<R: GcdRing>(mut polynomials: Vec<Poly<R>>, control: &Control) -> Result<Poly<R>> {
    parallel::sort_by_key(&mut polynomials, Poly::term_count);
    let mut gcd = polynomials[0].normalize();
    for f in &polynomials[1..] {
        if gcd.ring().is_one(&gcd) {
            break;
        } else if gcd.term_count() == 1 || f.exact_quotient(&gcd, control)?.is_none() {
            gcd = gcd_cofactors(&gcd, f, control)?.gcd;
        }
    }
    Ok(gcd)
}

/// A known common divisor with its cofactors.
pub(crate) fn with_cofactors<R: Ring>(
    gcd: Poly<R>,
    f: &Poly<R>,
    g: &Poly<R>,
    control: &Control,
) -> Result<Cofactors<Poly<R>>> {
    if gcd.is_zero() {
        return Ok(Cofactors { gcd, cofactors: [f.clone(), g.clone()] });
    }
    Ok(divide_both(gcd, f, g, control)?.expect("a gcd divides"))
}

/// A candidate with its cofactors, if it divides both.
fn divide_both<R: Ring>(
    gcd: Poly<R>,
    f: &Poly<R>,
    g: &Poly<R>,
    control: &Control,
) -> Result<Option<Cofactors<Poly<R>>>> {
    /// Terms from which the two divisions go to two threads.
    const PARALLEL_TERMS: usize = 1 << 10;
    let pays = f.term_count().min(g.term_count()) >= PARALLEL_TERMS;
    let mut quotients = parallel::try_map(pays, [f, g], |f| f.exact_quotient(&gcd, control))?;
    let (b, a) = (quotients.pop().flatten(), quotients.pop().flatten());
    Ok(a.zip(b).map(|(a, b)| Cofactors { gcd, cofactors: [a, b] }))
}

/// f times its least common denominator, and that denominator.
pub fn clear_denominators<R: GcdDomain>(f: &Poly<Fractions<R>>) -> (Poly<R>, R::Element) {
    let (numerators, common) = f.base().clear_denominators(f.coefficients());
    (f.with_coefficients(&f.ring().over(f.base().base().clone()), numerators), common)
}

/// The least exponent of each variable, in a polynomial that is not zero.
pub fn monomial_content<R: Ring>(f: &Poly<R>) -> Vec<u64> {
    let least = |variable| {
        let mut least = u64::MAX;
        // Most variables are missing from some early term.
        f.exponents_of(variable).find(|&exponent| {
            least = least.min(exponent);
            least == 0
        });
        least
    };
    (0..f.ring().variable_count()).map(least).collect()
}

/// The gcd of `stride` and of how far each exponent of a variable is above `least`.
fn stride_of<R: Ring>(f: &Poly<R>, variable: usize, least: u64, mut stride: u64) -> u64 {
    for mut offset in f.exponents_of(variable).map(|exponent| exponent - least) {
        if stride == 1 {
            break;
        }
        while offset != 0 {
            (stride, offset) = (offset, stride % offset);
        }
    }
    stride
}

/// The normal gcd and its cofactors. Monomial factors and common strides of the exponents are
/// taken out first.
pub(crate) fn gcd_cofactors<R: GcdRing>(
    f: &Poly<R>,
    g: &Poly<R>,
    control: &Control,
) -> Result<Cofactors<Poly<R>>> {
    if f.is_zero() || g.is_zero() || f == g {
        return with_cofactors(if f.is_zero() { g } else { f }.normalize(), f, g, control);
    }
    let (ring, [f_low, g_low]) = (f.ring(), [f, g].map(monomial_content));
    let variables = 0..ring.variable_count();
    let strides: Vec<_> = variables
        .clone()
        .map(|i| stride_of(g, i, g_low[i], stride_of(f, i, f_low[i], 0)).max(1))
        .collect();
    let Cofactors { gcd, cofactors } =
        if variables.clone().all(|i| (f_low[i], g_low[i], strides[i]) == (0, 0, 1)) {
            gcd_of_deflated(f, g, control)?
        } else {
            let deflate = |f: &Poly<R>, low: &[u64]| {
                f.map_exponents(ring, |old, new| {
                    variables.clone().for_each(|i| new[i] = (old[i] - low[i]) / strides[i])
                })
            };
            let inflate = |f: &Poly<R>, low: &dyn Fn(usize) -> u64| {
                f.map_exponents(ring, |old, new| {
                    variables.clone().for_each(|i| new[i] = old[i] * strides[i] + low(i))
                })
            };
            let Cofactors { gcd, cofactors: [a, b] } =
                gcd_of_deflated(&deflate(f, &f_low), &deflate(g, &g_low), control)?;
            let cofactors = [
                inflate(&a, &|i| f_low[i].saturating_sub(g_low[i])),
                inflate(&b, &|i| g_low[i].saturating_sub(f_low[i])),
            ];
            Cofactors { gcd: inflate(&gcd, &|i| f_low[i].min(g_low[i])), cofactors }
        };
    let unit = f.base().unit_part(&gcd.coefficients()[0]);
    if f.base().is_one(&unit) {
        return Ok(Cofactors { gcd, cofactors });
    }
    Ok(Cofactors {
        gcd: gcd.divide_coefficients(&unit),
        cofactors: cofactors.map(|cofactor| cofactor.scale(&unit)),
    })
}

fn gcd_of_deflated<R: GcdRing>(
    f: &Poly<R>,
    g: &Poly<R>,
    control: &Control,
) -> Result<Cofactors<Poly<R>>> {
    let (ring, f_degrees, g_degrees) = (f.ring(), f.degrees(), g.degrees());
    let variables = variables_of(f, g);
    if variables.iter().all(|&i| f_degrees[i] == 0 || g_degrees[i] == 0) {
        let gcd = f.base().gcd_all(f.coefficients().iter().chain(g.coefficients()));
        return Ok(Cofactors {
            cofactors: [f, g].map(|f| f.divide_coefficients(&gcd)),
            gcd: ring.constant(gcd),
        });
    } else if let [x] = variables[..] {
        let Cofactors { gcd, cofactors } =
            f.to_univariate(x, control)?.gcd_cofactors(&g.to_univariate(x, control)?, control)?;
        return Ok(Cofactors {
            gcd: ring.from_dense(x, gcd.coefficients()),
            cofactors: cofactors.map(|f| ring.from_dense(x, f.coefficients())),
        });
    } else if let Some(&own) = variables.iter().find(|&&i| f_degrees[i] == 0 || g_degrees[i] == 0) {
        // The gcd is free of a variable that only one has, so it divides the coefficients.
        let parts = [f, g].into_iter().flat_map(|f| f.coefficients_in(own)).map(|(_, c)| c);
        return with_cofactors(gcd_all(parts.collect(), control)?, f, g, control);
    }
    R::multivariate_gcd(f, g, control)
}
