//! Kronecker's substitution: exponents within a box become the digits of one exponent, so that
//! dense inputs are multiplied and divided in time almost linear in the size of the box.

use alg_rings::{Control, Result, Ring};

use super::{Poly, PolyRing};
use crate::dense;

/// The exponents up to some degrees, numbered in lexicographic order.
pub(super) struct Grid {
    pub(super) radices: Vec<u64>,
}

impl Grid {
    /// `None` if the numbers do not fit a word.
    pub(super) fn new(degrees: impl Iterator<Item = u64>) -> Option<Self> {
        let radices: Vec<_> = degrees.map(|degree| degree + 1).collect();
        radices
            .iter()
            .try_fold(2u64, |size, &radix| size.checked_mul(radix))
            .map(|_| Grid { radices })
    }

    pub(super) fn size(&self) -> u64 {
        self.radices.iter().product()
    }

    /// The number of each term of f.
    pub(super) fn indices<R: Ring>(&self, f: &Poly<R>) -> Vec<u64> {
        let mut indices = Vec::with_capacity(f.term_count());
        f.for_each_term(|exponents, _| {
            indices.push(
                exponents.iter().zip(&self.radices).fold(0, |index, (e, radix)| index * radix + e),
            )
        });
        indices
    }

    pub(super) fn write_exponents(&self, mut index: u64, exponents: &mut [u64]) {
        for (exponent, radix) in exponents.iter_mut().zip(&self.radices).rev() {
            (index, *exponent) = (index / radix, index % radix);
        }
    }

    fn substitute<R: Ring>(&self, f: &Poly<R>) -> Vec<R::Element> {
        let indices = self.indices(f);
        let mut dense =
            vec![f.base().zero(); indices.iter().max().map_or(0, |&top| top as usize + 1)];
        indices
            .iter()
            .zip(&f.coefficients)
            .for_each(|(&index, c)| dense[index as usize] = c.clone());
        dense
    }

    fn restore<R: Ring>(&self, ring: &PolyRing<R>, dense: Vec<R::Element>) -> Poly<R> {
        let (mut exponents, mut coefficients) = (Vec::new(), Vec::new());
        for (index, c) in
            dense.into_iter().enumerate().rev().filter(|(_, c)| !ring.base().is_zero(c))
        {
            let start = exponents.len();
            exponents.resize(start + self.radices.len(), 0);
            self.write_exponents(index as u64, &mut exponents[start..]);
            coefficients.push(c);
        }
        ring.assemble(&exponents, coefficients)
    }
}

/// ab, whose exponents lie in the grid.
pub(super) fn product<R: Ring>(
    a: &Poly<R>,
    b: &Poly<R>,
    grid: &Grid,
    control: &Control,
) -> Result<Poly<R>> {
    control.limits().check_terms(grid.size() as f64)?;
    control.check()?;
    let left = grid.substitute(a);
    let right = (!std::ptr::eq(a, b)).then(|| grid.substitute(b));
    Ok(grid.restore(&a.ring, a.base().convolve(&left, right.as_ref().unwrap_or(&left))))
}

/// a/b if it exists, where the grid is that of the degrees of a, which are at least those of b.
pub(super) fn quotient<R: Ring>(
    a: &Poly<R>,
    b: &Poly<R>,
    grid: &Grid,
    control: &Control,
) -> Result<Option<Poly<R>>> {
    control.limits().check_terms(grid.size() as f64)?;
    let quotient =
        dense::exact_quotient(a.base(), &grid.substitute(a), &grid.substitute(b), control)?;
    // The substitution is faithful on the product only if no digit carries.
    let fits = |q: &Poly<R>| {
        q.degrees().iter().zip(b.degrees()).zip(&grid.radices).all(|((q, b), radix)| q + b < *radix)
    };
    Ok(quotient.map(|quotient| grid.restore(&a.ring, quotient)).filter(fits))
}
