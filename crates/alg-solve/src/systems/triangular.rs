//! Solving in any field from a lex basis: the roots of its polynomial in the last variable, put
//! into those in the last two, and so on upwards.

use alg_factor::Roots;
use alg_gcd::{Gcd, GcdMethod};
use alg_groebner::Ideal;
use alg_poly::MonomialOrder;
use alg_rings::{FiniteField, Result, Ring};

use super::SolveField;

/// The most values of the free variables that are tried.
const ENUMERATED_VALUES: f64 = 4096.0;

/// The points of an ideal of dimension zero, or of the whole ring.
pub(super) fn points<K: SolveField>(ideal: &Ideal<K>) -> Result<Vec<Vec<K::Element>>> {
    let (ring, control) = (ideal.ring().reordered(MonomialOrder::Lex)?, &ideal.control().quiet());
    let basis = ideal
        .auxiliary(
            &ring,
            ideal.graded_basis()?.iter().map(|f| f.convert(&ring)).collect::<Result<_>>()?,
        )
        .into_basis()?;
    let mut partial = vec![Vec::new()];
    for variable in (0..ring.variable_count()).rev() {
        let mut longer = Vec::new();
        for values in partial {
            let mut gcd = ring.zero();
            for f in basis
                .iter()
                .filter(|f| f.variables_used().first().is_none_or(|&first| first == variable))
            {
                gcd = gcd.gcd_with(&f.specialize(&values, control)?, GcdMethod::Auto, control)?;
            }
            let roots = gcd.to_univariate(variable, control)?.roots_with(control)?;
            longer.extend(
                roots.into_iter().map(|(root, _)| [&[(variable, root)], &values[..]].concat()),
            );
        }
        partial = longer;
    }
    Ok(partial
        .into_iter()
        .map(|values| values.into_iter().map(|(_, value)| value).collect())
        .collect())
}

/// All points over a finite field, by trying each value of a free variable; `None` if there are
/// too many values.
pub(super) fn enumerate<K: SolveField + FiniteField>(
    ideal: &Ideal<K>,
    dimension: usize,
) -> Result<Option<Vec<Vec<K::Element>>>> {
    let (ring, size) = (ideal.ring(), ideal.ring().base().size().to_f64());
    if size.powi(dimension as i32) > ENUMERATED_VALUES {
        return Ok(None);
    }
    let (mut found, mut pending) =
        (Vec::new(), vec![ideal.clone().with_control(&ideal.control().quiet())]);
    while let Some(part) = pending.pop() {
        match part.independent_variables()?.as_deref() {
            None => {}
            Some([]) => found.extend(points(&part)?),
            Some([variable, ..]) => {
                let basis = part
                    .graded_basis()?
                    .iter()
                    .map(|f| f.convert(ring))
                    .collect::<Result<Vec<_>>>()?;
                let fixing = (0..size as u64).map(|index| {
                    ring.variable(*variable) - ring.constant(ring.base().element(&index.into()))
                });
                pending.extend(
                    fixing.map(|equation| part.auxiliary(ring, [&basis[..], &[equation]].concat())),
                );
            }
        }
    }
    Ok(Some(found))
}
