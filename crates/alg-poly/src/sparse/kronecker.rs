//! Kronecker's substitution: exponents within a box become the digits of one exponent, so that
//! dense inputs are multiplied and divided in time almost linear in the size of the box.

use alg_rings::slices::convolution::Scattered;
use alg_rings::{Control, Result, Ring};

use super::grid::Grid;
use super::{Poly, PolyRing};
use crate::dense::{self, Dense};

/// ab, whose exponents lie in the grid.
pub(super) fn product<R: Ring>(
    a: &Poly<R>,
    b: &Poly<R>,
    grid: &Grid,
    control: &Control,
) -> Result<Poly<R>> {
    a.base().check_room(grid.size() as f64, control)?;
    control.check()?;
    let left = Scattered { places: &indices(a, grid), coefficients: &a.coefficients };
    let right = Scattered { places: &indices(b, grid), coefficients: &b.coefficients };
    // In several variables, most of the box lies beyond the total degree.
    let degree = a.total_degree().unwrap_or(0) + b.total_degree().unwrap_or(0);
    let wanted = grid.up_to_degree(degree, (left.span() + right.span() - 1) as u64);
    let is_square = std::ptr::eq(a, b);
    let other = if is_square { None } else { Some(&right) };
    let product = a.base().convolve_at(&left, other, &wanted);
    Ok(restore(&a.ring, grid, wanted.into_iter().zip(product)))
}

/// a/b if it exists, where the grid is that of the degrees of a, which are at least those of b.
pub(super) fn quotient<R: Ring>(
    a: &Poly<R>,
    b: &Poly<R>,
    grid: &Grid,
    control: &Control,
) -> Result<Option<Poly<R>>> {
    let base = a.base();
    base.check_room(grid.size() as f64, control)?;
    let image = dense::exact_quotient(base, &substitute(a, grid), &substitute(b, grid), control)?;
    let Some(image) = image else { return Ok(None) };
    let terms = image.into_iter().enumerate().rev().map(|(index, c)| (index as u64, c));
    let quotient = restore(&a.ring, grid, terms);
    // The substitution is faithful on the product only if no digit carries.
    let is_faithful = grid.holds_product(&quotient.degrees(), &b.degrees());
    Ok(is_faithful.then_some(quotient))
}

/// The number in the grid of each term of f.
pub(super) fn indices<R: Ring>(f: &Poly<R>, grid: &Grid) -> Vec<u64> {
    let mut indices = Vec::with_capacity(f.term_count());
    f.for_each_term(|exponents, _| indices.push(grid.index(exponents)));
    indices
}

/// The image of f in one variable.
fn substitute<R: Ring>(f: &Poly<R>, grid: &Grid) -> Dense<R> {
    Scattered { places: &indices(f, grid), coefficients: &f.coefficients }.to_dense(f.base().zero())
}

/// The polynomial whose image has these terms.
fn restore<R: Ring>(
    ring: &PolyRing<R>,
    grid: &Grid,
    terms: impl Iterator<Item = (u64, R::Element)>,
) -> Poly<R> {
    let mut exponents = Vec::new();
    let mut coefficients = Vec::new();
    for (index, c) in terms {
        if ring.base().is_zero(&c) {
            continue;
        }
        let start = exponents.len();
        exponents.resize(start + grid.radices.len(), 0);
        grid.write_exponents(index, &mut exponents[start..]);
        coefficients.push(c);
    }
    ring.assemble(&exponents, coefficients)
}
