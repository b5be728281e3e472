//! Exact division: by the heap, by Kronecker's substitution, or by blocks.
//!
//! By blocks, the polynomials are cut where the deciding field of the order changes, and the
//! quotient is found half by half as in one variable. Nearly all the work is then in products,
//! which choose their own method and use threads.

use alg_rings::{Control, Error, Result, Ring};

use super::grid::Grid;
use super::heap_division::{self, Wanted};
use super::{Poly, ProductMethod, kronecker};
use crate::same_ring;

/// Shorter divisors use the heap (`gcd-mv-dense` is flat from 8 to 512 terms).
const BLOCK_TERMS: usize = 32;
/// So do fewer pairs of terms: in all, or to each term of the dividend.
const BLOCK_PAIRS: f64 = (1 << 14) as f64;
const BLOCK_OVERLAP: f64 = 4.0;
/// A point of the dense quotient costs about as much as this many pairs of terms in blocks.
const DENSE_COST: f64 = 400.0;

impl<R: Ring> Poly<R> {
    /// The quotient by `divisor`, or `None` if that leaves a remainder.
    pub fn exact_quotient(&self, divisor: &Self, control: &Control) -> Result<Option<Self>> {
        self.exact_quotient_with(divisor, ProductMethod::Auto, control)
    }

    /// [`exact_quotient`](Self::exact_quotient) by the counterpart of a method of multiplying.
    pub fn exact_quotient_with(
        &self,
        divisor: &Self,
        method: ProductMethod,
        control: &Control,
    ) -> Result<Option<Self>> {
        control.run(|| {
            same_ring(&self.ring, &divisor.ring)?;
            quotient(self, divisor, method, control)
        })
    }
}

fn quotient<R: Ring>(
    a: &Poly<R>,
    b: &Poly<R>,
    method: ProductMethod,
    control: &Control,
) -> Result<Option<Poly<R>>> {
    if b.is_zero() {
        return Err(Error::DivisionByZero);
    }
    if a.is_zero() || a.ring.is_one(b) {
        return Ok(Some(a.clone()));
    }
    if method == ProductMethod::Heap || (method == ProductMethod::Auto && b.term_count() == 1) {
        return by_heap(a, b, control);
    }
    let a_degrees = a.degrees();
    let b_degrees = b.degrees();
    if a_degrees.iter().zip(&b_degrees).any(|(a, b)| a < b) {
        return Ok(None);
    }
    if method == ProductMethod::Array {
        return by_blocks(a, b, 0, control);
    }
    let grid = Grid::new(&a_degrees);
    if method == ProductMethod::Dense {
        return kronecker::quotient(a, b, &grid.ok_or_else(Grid::too_large)?, control);
    }

    // The quotient is taken to fill its box as densely as the divisor does.
    let a_terms = a.term_count() as f64;
    let b_terms = b.term_count() as f64;
    let quotient_terms = (b_terms * box_ratio(&a_degrees, &b_degrees)).min(a_terms);
    let pairs = quotient_terms * b_terms;
    if let Some(grid) = grid
        && DENSE_COST * (grid.size() as f64) < pairs
        && a.base().check_room(grid.size() as f64, control).is_ok()
    {
        kronecker::quotient(a, b, &grid, control)
    } else if b.term_count() >= BLOCK_TERMS && pairs >= BLOCK_PAIRS.max(BLOCK_OVERLAP * a_terms) {
        by_blocks(a, b, 0, control)
    } else {
        by_heap(a, b, control)
    }
}

/// The size of the quotient's box of exponents, over that of the divisor's.
fn box_ratio(dividend_degrees: &[u64], divisor_degrees: &[u64]) -> f64 {
    let mut quotient_size = 1.0;
    let mut divisor_size = 1.0;
    for (&dividend, &divisor) in dividend_degrees.iter().zip(divisor_degrees) {
        quotient_size *= (dividend - divisor) as f64 + 1.0;
        divisor_size *= divisor as f64 + 1.0;
    }
    quotient_size / divisor_size
}

fn by_heap<R: Ring>(a: &Poly<R>, b: &Poly<R>, control: &Control) -> Result<Option<Poly<R>>> {
    let division = heap_division::divide(a, &[b], Wanted::Exact, control)?;
    Ok(division.and_then(|mut division| division.quotients.pop()))
}

/// a/b, where the fields before `field` are constant in both.
fn by_blocks<R: Ring>(
    a: &Poly<R>,
    b: &Poly<R>,
    field: usize,
    control: &Control,
) -> Result<Option<Poly<R>>> {
    if a.is_zero() || b.term_count() < BLOCK_TERMS {
        return by_heap(a, b, control);
    }
    let lowest_level = |f: &Poly<R>| f.level(field, f.term_count() - 1);
    // The lowest level of the dividend that the divisor's top block reaches.
    let floor = lowest_level(a) - lowest_level(b) + b.level(field, 0);
    let top = a.slice(0..a.terms_down_to(field, floor));
    let Some(quotient) = top_quotient(top, b, field, floor, control)? else { return Ok(None) };
    let is_exact = quotient.checked_mul(b, control)? == *a;
    Ok(is_exact.then_some(quotient))
}

/// The quotient that cancels `a`, all of whose terms are from level `floor` up, down to there.
fn top_quotient<R: Ring>(
    a: Poly<R>,
    b: &Poly<R>,
    field: usize,
    floor: i64,
    control: &Control,
) -> Result<Option<Poly<R>>> {
    if a.is_zero() {
        return Ok(Some(a));
    }
    // Lower terms of the divisor have no products from `floor` up.
    let depth = a.level(field, 0) - floor;
    let b = b.slice(0..b.terms_down_to(field, b.level(field, 0) - depth));
    if depth == 0 {
        return by_blocks(&a, &b, field + 1, control);
    }
    let middle = floor + (depth + 1) / 2;
    let cut = a.terms_down_to(field, middle);
    let Some(upper) = top_quotient(a.slice(0..cut), &b, field, middle, control)? else {
        return Ok(None);
    };
    let spill = upper.checked_mul(&b, control)?.between_levels(field, middle, floor);
    let rest = a.slice(cut..a.term_count()) - spill;
    let lower = top_quotient(rest, &b, field, floor, control)?;
    Ok(lower.map(|lower| upper + lower))
}

/// In these methods all fields before `field` are constant, so that its levels descend.
impl<R: Ring> Poly<R> {
    /// The value of a field in term i, negated where the smaller wins.
    fn level(&self, field: usize, i: usize) -> i64 {
        let value = self.layout().fields(self.monomial(i)).nth(field).unwrap_or(0) as i64;
        if self.ring.fields()[field].descending { -value } else { value }
    }

    /// The number of terms from `level` up.
    fn terms_down_to(&self, field: usize, level: i64) -> usize {
        let mut low = 0;
        let mut high = self.term_count();
        while low < high {
            let middle = usize::midpoint(low, high);
            if self.level(field, middle) >= level {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }

    /// The terms below level `ceiling`, down to level `floor`.
    fn between_levels(&self, field: usize, ceiling: i64, floor: i64) -> Self {
        self.slice(self.terms_down_to(field, ceiling)..self.terms_down_to(field, floor))
    }
}

#[cfg(test)]
mod tests {
    use alg_rings::{PrimeField, Random};

    use super::*;
    use crate::testing::{orders, product_by_terms, random_sparse};
    use crate::{Parse, PolyRing};

    const METHODS: [ProductMethod; 4] =
        [ProductMethod::Auto, ProductMethod::Heap, ProductMethod::Array, ProductMethod::Dense];

    #[test]
    fn all_methods_divide_a_product_and_nothing_near_it() {
        let control = Control::default();
        let mut random = Random::new(2);
        let field = PrimeField::new(251).unwrap();
        for order in orders() {
            let ring = PolyRing::with_order(field, ["x", "y", "z"], order).unwrap();
            for terms in [2, BLOCK_TERMS - 1, BLOCK_TERMS, 3 * BLOCK_TERMS] {
                let f = random_sparse(&ring, 20, 4, &mut random);
                let g = random_sparse(&ring, 400, 6, &mut random).slice(0..terms);
                let product = product_by_terms(&f, &g);
                let spoilt = &product + random_sparse(&ring, 1, 8, &mut random);
                for method in METHODS {
                    let quotient = product.exact_quotient_with(&g, method, &control);
                    assert_eq!(quotient, Ok(Some(f.clone())), "{method:?} in {ring}");
                    assert_eq!(spoilt.exact_quotient_with(&g, method, &control), Ok(None));
                }
            }
        }
    }

    /// With x = y^2, the image y^2 + y of the dividend is a multiple of y + 1.
    #[test]
    fn a_carry_is_no_quotient() {
        let ring = PolyRing::new(PrimeField::new(5).unwrap(), ["x", "y"]).unwrap();
        let [a, b] = ["x + y", "y + 1"].map(|text| ring.parse(text).unwrap());
        assert_eq!(a.exact_quotient_with(&b, ProductMethod::Dense, &Control::default()), Ok(None));
    }
}
