//! All roots of a square-free polynomial: the rational ones by factoring, the other real ones by
//! Descartes' rule or, if it is sparse, Rolle's theorem, and the rest by Aberth's iteration.

use std::sync::Arc;

use alg_factor::split_linear;
use alg_poly::{UniPoly, bounds};
use alg_rings::statement::product;
use alg_rings::steps::{Bound, Step};
use alg_rings::{Control, Integer, Integers, QQ, Result, explain, parallel};

use super::Root;
use super::complex::ComplexRoot;
use super::real::RealRoot;
use super::{even, sparse};
use crate::aberth;
use crate::curve::Curve;
use crate::descartes::{self, Cell, Side};

/// The bits of the first disc around a rational root.
const RATIONAL_BITS: u64 = 64;

/// Which roots are wanted.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Domain {
    Real,
    Complex,
}

/// The roots of a primitive square-free polynomial: rational, non-real, and other real.
pub(crate) fn isolate(
    f: &UniPoly<Integers>,
    domain: Domain,
    control: &Control,
) -> Result<Vec<Root>> {
    let (linear_factors, rest) = split_linear(f, control)?;
    if !linear_factors.is_empty() {
        explain!(
            control,
            "rational_roots",
            "the rational roots are exact: ${f} = {linear} * {rest}$",
            f,
            linear = product(&linear_factors),
            rest,
        );
    }
    let mut roots: Vec<_> = linear_factors.iter().map(rational_root).collect();
    if rest.is_constant() {
        return Ok(roots);
    }

    explain!(control, "isolating", "isolate the real roots of $f = {f}$", f = rest);
    let curve = Arc::new(Curve::new(rest.coefficients().to_vec()));
    let mut real = if sparse::is_sparse(f) && !control.prefers_textbook() {
        // What the linear factors leave may be dense.
        let mut real = sparse::isolate(f, control)?;
        real.retain(|root| !is_among(root, &roots));
        real
    } else if even::pays(&rest) && !control.is_observed() {
        even::isolate(&rest, &curve, control)?
    } else {
        let cells = real_cells(&rest, control)?;
        cells.into_iter().map(|cell| RealRoot::new(curve.clone(), cell)).collect()
    };

    if !real.is_empty() {
        explain!(
            control,
            "newton",
            "each interval with one sign change holds one root; Newton's step ${x} -> {x} - f({x}) / f'({x})$ from its middle proposes a shorter one, which the signs of $f$ confirm",
            x = rest.ring().variable(),
        );
    }

    if domain == Domain::Complex && real.len() < curve.degree() {
        let mut known = Vec::new();
        let quiet = control.quiet();
        for root in &mut real {
            known.push(root.approximation(if control.prefers_textbook() {
                control
            } else {
                &quiet
            })?);
        }
        let template = "the other ${count}$ roots are conjugate pairs; Aberth's iteration, a Newton's step for all at once, puts each in a disc of its own";
        explain!(control, "aberth", template, count = curve.degree() - real.len());
        for disc in aberth::isolate(&curve, known, control)? {
            let root = ComplexRoot::new(curve.clone(), disc);
            roots.push(Root::Lower(root.clone()));
            roots.push(Root::Upper(root));
        }
    }
    roots.extend(real.into_iter().map(Root::Real));
    Ok(roots)
}

fn is_among(root: &RealRoot, rational: &[Root]) -> bool {
    let [low, high] = root.ends();
    rational
        .iter()
        .any(|root| matches!(root, Root::Rational { value, .. } if low < *value && *value < high))
}

fn rational_root(linear: &UniPoly<Integers>) -> Root {
    let value = QQ.cancel(&-linear.coefficient(0), &linear.coefficient(1));
    Root::Rational { value, bits: RATIONAL_BITS }
}

/// A cell for each real root, of which none is rational: the negative ones and then the positive,
/// each by ascending size.
fn real_cells(f: &UniPoly<Integers>, control: &Control) -> Result<Vec<Cell>> {
    let bound = bounds::root_exponent(f);
    let template = "Fujiwara: a root is at most twice the largest $abs(c / lc(f))^(1/k)$, where $c$ is the coefficient $k$ places below the leading one";
    explain!(control, "fujiwara", template);
    control.step(|| Step::Bound { kind: Bound::Root, value: Integer::ONE << bound.max(0) as u64 });

    let template = "Descartes: an interval has as many roots as sign changes, or fewer by an even number; halve those with more than one";
    explain!(control, "descartes", template);
    let cells_on = |side| descartes::isolate(f.coefficients(), bound, side, control);
    let sides = if even::is_even(f) && !control.prefers_textbook() {
        vec![cells_on(Side::Positive)?; 2]
    } else {
        parallel::try_map(!control.is_observed(), [Side::Negative, Side::Positive], cells_on)?
    };
    let negative = sides[0].iter().map(Cell::negated);
    Ok(negative.chain(sides[1].iter().cloned()).collect())
}
