//! Remainder sequences over a gcd domain, such as Z or a ring of polynomials. They take O(n^2)
//! operations on coefficients, and differ in how they keep those from swelling.

use alg_poly::{UniPoly, same_ring};
use alg_rings::steps::{Step, Value};
use alg_rings::{Control, Domain, Fractions, GcdDomain, Result, Ring};

use crate::euclid;

/// The content and primitive part, as a step of the working.
pub(crate) fn split_content<R: GcdDomain>(
    f: &UniPoly<R>,
    control: &Control,
) -> (R::Element, UniPoly<R>) {
    let (content, primitive) = f.split_content();
    if !f.base().is_one(&content) {
        control.step(|| Step::Content {
            polynomial: f.shown(),
            content: Value::new(f.base(), &content),
            primitive: primitive.shown(),
        });
    }
    (content, primitive)
}

/// The gcd of the contents times that of the primitive parts. `primitive_gcd` gets those, the one
/// of higher degree first, and returns any multiple of their gcd by a constant.
pub(crate) fn by_primitive_parts<R: GcdDomain>(
    f: &UniPoly<R>,
    g: &UniPoly<R>,
    control: &Control,
    primitive_gcd: impl FnOnce(UniPoly<R>, UniPoly<R>) -> Result<UniPoly<R>>,
) -> Result<UniPoly<R>> {
    control.run(|| {
        same_ring(f.ring(), g.ring())?;
        let ((a, f), (b, g)) = (split_content(f, control), split_content(g, control));
        let (f, g) = if f.degree() >= g.degree() { (f, g) } else { (g, f) };
        let gcd = if g.is_zero() { f } else { split_content(&primitive_gcd(f, g)?, control).1 };
        Ok(gcd.scale(&gcd.base().gcd(&a, &b)))
    })
}

/// The gcd by Euclid's algorithm over the field of fractions: over Z, through Q.
pub fn gcd_through_fractions<R: GcdDomain>(
    f: &UniPoly<R>,
    g: &UniPoly<R>,
    control: &Control,
) -> Result<UniPoly<R>> {
    let field = Fractions::new(f.base().clone());
    by_primitive_parts(f, g, control, |f, g| {
        let [a, b] = [&f, &g].map(|f| f.map(&field, |c| field.embed(c.clone())));
        let gcd = euclid(a.ring(), &a, &b, control)?;
        Ok(f.ring().wrap(field.clear_denominators(gcd.coefficients()).0))
    })
}

/// The gcd by pseudo-remainders, each replaced by its primitive part.
pub fn gcd_primitive<R: GcdDomain>(
    f: &UniPoly<R>,
    g: &UniPoly<R>,
    control: &Control,
) -> Result<UniPoly<R>> {
    by_primitive_parts(f, g, control, |mut f, mut g| {
        while !g.is_zero() {
            let (content, remainder) = f.pseudo_divide(&g, control)?.remainder.split_content();
            show_rescale(&content, &remainder, control);
            (f, g) = (g, remainder);
        }
        Ok(f)
    })
}

fn show_rescale<R: Ring>(factor: &R::Element, result: &UniPoly<R>, control: &Control) {
    if !result.is_zero() && !result.base().is_one(factor) {
        control.step(|| Step::Rescale {
            factor: Value::new(result.base(), factor),
            result: result.shown(),
        });
    }
}

/// The gcd by pseudo-remainders, each divided by a factor that is known in advance (Collins 1967,
/// Brown and Traub 1971).
pub fn gcd_subresultant<R: GcdDomain>(
    f: &UniPoly<R>,
    g: &UniPoly<R>,
    control: &Control,
) -> Result<UniPoly<R>> {
    by_primitive_parts(f, g, control, |f, g| Ok(subresultants(f, g, control)?.0))
}

/// The resultant, as the last of the subresultants.
pub fn resultant_subresultant<R: Domain>(
    f: &UniPoly<R>,
    g: &UniPoly<R>,
    control: &Control,
) -> Result<R::Element> {
    same_ring(f.ring(), g.ring())?;
    let (Some(n), Some(m)) = (f.degree(), g.degree()) else { return Ok(f.base().zero()) };
    let (high, low) = if n >= m { (f, g) } else { (g, f) };
    let resultant = control.run(|| subresultants(high.clone(), low.clone(), control))?.1;
    Ok(if n < m && n * m % 2 == 1 { f.base().neg(&resultant) } else { resultant })
}

/// The last subresultant that is not zero, and the resultant, for deg f >= deg g >= 0.
fn subresultants<R: Domain>(
    mut f: UniPoly<R>,
    mut g: UniPoly<R>,
    control: &Control,
) -> Result<(UniPoly<R>, R::Element)> {
    let ring = f.base().clone();
    let (mut leading, mut scale, mut odd) = (ring.one(), ring.one(), false);
    let power = |a: &R::Element, n: usize| ring.checked_pow(a, &n.into(), control);
    while let (Some(n), Some(m)) = (f.degree(), g.degree()) {
        let next_scale = match n - m {
            0 => scale.clone(),
            gap => ring.divide_exact(&power(&g.coefficient(m), gap)?, &power(&scale, gap - 1)?),
        };
        if m == 0 {
            return Ok((g, if odd { ring.neg(&next_scale) } else { next_scale }));
        }
        let factor = ring.mul(&leading, &power(&scale, n - m)?);
        let remainder =
            f.pseudo_divide(&g, control)?.remainder.map(&ring, |c| ring.divide_exact(c, &factor));
        show_rescale(&factor, &remainder, control);
        (leading, scale, odd) = (g.coefficient(m), next_scale, odd ^ (n * m % 2 == 1));
        (f, g) = (g, remainder);
    }
    Ok((f, ring.zero()))
}
