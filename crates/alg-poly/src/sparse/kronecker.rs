//! Kronecker's substitution: exponents within a box become the digits of one exponent, so that
//! dense inputs are multiplied and divided in time almost linear in the size of the box.

use alg_rings::kernels::convolution::Scattered;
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

    /// The numbers below `end` of the points of at most some total degree, descending.
    fn up_to_degree(&self, degree: u64, end: u64) -> Vec<u64> {
        fn descend(radices: &[u64], prefix: u64, degree: u64, found: &mut impl FnMut(u64)) {
            let Some((radix, rest)) = radices.split_first() else { return found(prefix) };
            for e in (0..=degree.min(radix - 1)).rev() {
                descend(rest, prefix * radix + e, degree - e, found);
            }
        }
        let radices: Vec<_> = self.radices.iter().copied().filter(|&radix| radix > 1).collect();
        let mut points = Vec::new();
        descend(&radices, 0, degree, &mut |index| points.extend((index < end).then_some(index)));
        points
    }

    fn substitute<R: Ring>(&self, f: &Poly<R>) -> Vec<R::Element> {
        Scattered { places: &self.indices(f), coefficients: &f.coefficients }
            .to_dense(f.base().zero())
    }

    fn restore<R: Ring>(
        &self,
        ring: &PolyRing<R>,
        terms: impl Iterator<Item = (u64, R::Element)>,
    ) -> Poly<R> {
        let (mut exponents, mut coefficients) = (Vec::new(), Vec::new());
        for (index, c) in terms.filter(|(_, c)| !ring.base().is_zero(c)) {
            let start = exponents.len();
            exponents.resize(start + self.radices.len(), 0);
            self.write_exponents(index, &mut exponents[start..]);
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
    a.base().check_room(grid.size() as f64, control)?;
    control.check()?;
    let places = [a, b].map(|f| grid.indices(f));
    let left = Scattered { places: &places[0], coefficients: &a.coefficients };
    let right = Scattered { places: &places[1], coefficients: &b.coefficients };
    // In several variables, most of the box lies beyond the total degree.
    let degree = a.total_degree().unwrap_or(0) + b.total_degree().unwrap_or(0);
    let wanted = grid.up_to_degree(degree, (left.span() + right.span() - 1) as u64);
    let product = a.base().convolve_at(&left, (!std::ptr::eq(a, b)).then_some(&right), &wanted);
    Ok(grid.restore(&a.ring, wanted.into_iter().zip(product)))
}

/// a/b if it exists, where the grid is that of the degrees of a, which are at least those of b.
pub(super) fn quotient<R: Ring>(
    a: &Poly<R>,
    b: &Poly<R>,
    grid: &Grid,
    control: &Control,
) -> Result<Option<Poly<R>>> {
    a.base().check_room(grid.size() as f64, control)?;
    let quotient =
        dense::exact_quotient(a.base(), &grid.substitute(a), &grid.substitute(b), control)?;
    // The substitution is faithful on the product only if no digit carries.
    let fits = |q: &Poly<R>| {
        q.degrees().iter().zip(b.degrees()).zip(&grid.radices).all(|((q, b), radix)| q + b < *radix)
    };
    let terms = |dense: Vec<_>| dense.into_iter().enumerate().rev().map(|(i, c)| (i as u64, c));
    Ok(quotient.map(|quotient| grid.restore(&a.ring, terms(quotient))).filter(fits))
}
