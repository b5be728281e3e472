//! The choice among the products of sparse polynomials.

use alg_rings::{Control, Error, Limit, Result, Ring};

use super::heap::heap_product;
use super::kronecker::{self, Grid};
use super::layout::{Monomial, Wide, with_monomial};

use super::{MAX_DEGREE, Poly, PolyRing, array};
use crate::{dense, same_ring};

/// With fewer pairs of terms, or terms in a factor, nothing repays its set-up against the heap
/// (`kernels` benchmark, `sparse`).
const HEAP_PAIRS: usize = 1 << 9;
const HEAP_TERMS: usize = 4;
/// A pair of terms in the heap costs about this many additions to an array.
const HEAP_COST: f64 = 10.0;
/// A point of the dense product costs about this many, for each 49 bits of the result.
const DENSE_COST: f64 = 16.0;

/// A way to multiply sparse polynomials.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum ProductMethod {
    /// The one of least estimated cost.
    #[default]
    Auto,
    /// Merge the products of terms through a heap.
    Heap,
    /// Add them up in an array, slice by slice.
    Array,
    /// Substitute powers of one variable, and multiply dense polynomials.
    Dense,
}

impl<R: Ring> Poly<R> {
    /// The product by a chosen method.
    pub fn mul_with(&self, other: &Self, method: ProductMethod, control: &Control) -> Result<Self> {
        same_ring(&self.ring, &other.ring)?;
        control.run(|| {
            control.limits().check_bits(height_bits(self, other))?;
            let product = multiply(self, other, method, MAX_DEGREE, control)?;
            control.limits().check_terms(product.term_count() as f64)?;
            Ok(product)
        })
    }
}

/// The bits of a product of the largest numbers in a and in b.
fn height_bits<R: Ring>(a: &Poly<R>, b: &Poly<R>) -> f64 {
    (a.ring.height(a).bits() + b.ring.height(b).bits()) as f64
}

/// ab, unless a field of its monomials would exceed `most_degree`.
pub(super) fn multiply<R: Ring>(
    a: &Poly<R>,
    b: &Poly<R>,
    method: ProductMethod,
    most_degree: u64,
    control: &Control,
) -> Result<Poly<R>> {
    let (a, b) = if a.term_count() <= b.term_count() { (a, b) } else { (b, a) };
    if a.is_zero() {
        return Ok(a.clone());
    }
    let (a_top, b_top) = (a.layout().maxima(&a.monomials), b.layout().maxima(&b.monomials));
    let largest = a
        .layout()
        .fields(&a_top)
        .zip(b.layout().fields(&b_top))
        .map(|(a, b)| a + b)
        .max()
        .unwrap_or(0);
    if largest > most_degree {
        return Err(Limit::Degree(most_degree).into());
    }
    // The multiples of one factor by a term of the other all have different monomials.
    for (f, g) in [(a, b), (b, a)] {
        if let Some(longest) = f.coefficients.iter().max_by_key(|c| f.base().footprint(c)) {
            dense::charge_scaling(g.base(), &g.coefficients, longest);
        }
    }
    let per_word = a.ring.per_word(largest);
    let pairs = a.term_count() * b.term_count();
    let by_heap =
        || with_monomial!(a.ring.layout(per_word).words, heap_product(a, b, per_word, control));
    if method == ProductMethod::Heap
        || method == ProductMethod::Auto && (pairs < HEAP_PAIRS || a.term_count() < HEAP_TERMS)
    {
        return if a.term_count() == 1 { Ok(by_term(a, b, per_word)) } else { by_heap() };
    }
    let Some(grid) = Grid::new(a.degrees().iter().zip(b.degrees()).map(|(a, b)| a + b)) else {
        return if method == ProductMethod::Auto {
            by_heap()
        } else {
            Err(Error::unsupported("the degrees are too high for this method"))
        };
    };
    let plan = array::Plan::new(a, b, &grid);
    let result_bits = height_bits(a, b).max(2.0 * a.base().characteristic().bits() as f64);
    let pair_cost = if plan.uses_words() { 1.0 } else { HEAP_COST + result_bits / 128.0 };
    let dense_cost = grid.size() as f64 * DENSE_COST * (1.0 + result_bits / 49.0);
    let (array_cost, heap_cost) =
        (plan.overhead() + pairs as f64 * pair_cost, pairs as f64 * (HEAP_COST + pair_cost));
    match method {
        ProductMethod::Dense => kronecker::product(a, b, &grid, control),
        ProductMethod::Array => plan.run(per_word, control),
        _ if dense_cost < array_cost.min(heap_cost)
            && a.base().check_room(grid.size() as f64, control).is_ok() =>
        {
            kronecker::product(a, b, &grid, control)
        }
        _ if array_cost < heap_cost => plan.run(per_word, control),
        _ => by_heap(),
    }
}

/// The product of a single term and b.
fn by_term<R: Ring>(term: &Poly<R>, b: &Poly<R>, per_word: usize) -> Poly<R> {
    let (layout, factor) = (b.ring.layout(per_word), term.repacked(per_word));
    let mut monomials = b.repacked(per_word).into_owned();
    for monomial in monomials.chunks_exact_mut(layout.words) {
        layout
            .product::<Wide>(monomial, &factor)
            .with_words(|product| monomial.copy_from_slice(product));
    }
    let coefficients =
        b.coefficients.iter().map(|c| b.base().mul(c, &term.coefficients[0])).collect();
    b.ring.packed(per_word, monomials, coefficients).without_zeros()
}

/// The polynomial whose terms are those of the pieces, one after another.
pub(super) fn concatenate<R: Ring>(
    ring: &PolyRing<R>,
    per_word: usize,
    pieces: Vec<(Vec<u64>, Vec<R::Element>)>,
) -> Poly<R> {
    let count: usize = pieces.iter().map(|piece| piece.1.len()).sum();
    let mut pieces = pieces.into_iter();
    let (mut monomials, mut coefficients) = pieces.next().unwrap_or_default();
    monomials.reserve_exact(count * ring.layout(per_word).words - monomials.len());
    coefficients.reserve_exact(count - coefficients.len());
    for piece in pieces {
        monomials.extend(piece.0);
        coefficients.extend(piece.1);
    }
    ring.packed(per_word, monomials, coefficients)
}
