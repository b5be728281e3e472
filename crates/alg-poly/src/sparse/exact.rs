//! Exact division: by the heap, by Kronecker's substitution, or by blocks.
//!
//! By blocks, the polynomials are cut where the deciding field of the order changes, and the
//! quotient is found half by half as in one variable. Nearly all the work is then in products,
//! which choose their own method and use threads.

use alg_rings::{Control, Error, Result, Ring};

use super::division::{Wanted, by_heap};
use super::kronecker::{self, Grid};
use super::{Poly, ProductMethod};
use crate::same_ring;

/// Shorter divisors, and fewer pairs of terms, use the heap (`gcd-mv-dense` is flat from 8 to 512 terms).
const BLOCK_TERMS: usize = 32;
const BLOCK_PAIRS: f64 = (1 << 14) as f64;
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
            let (a, b) = (self, divisor);
            if b.is_zero() {
                return Err(Error::DivisionByZero);
            } else if a.is_zero() || a.ring.is_one(b) {
                return Ok(Some(a.clone()));
            } else if method == ProductMethod::Heap
                || method == ProductMethod::Auto && b.term_count() == 1
            {
                return heap_quotient(a, b, control);
            }
            let (a_degrees, b_degrees) = (a.degrees(), b.degrees());
            if a_degrees.iter().zip(&b_degrees).any(|(a, b)| a < b) {
                return Ok(None);
            }
            // The quotient is taken to fill its box as densely as the divisor does.
            let size = |degrees: &mut dyn Iterator<Item = u64>| {
                degrees.map(|degree| degree as f64 + 1.0).product::<f64>()
            };
            let ratio = size(&mut a_degrees.iter().zip(&b_degrees).map(|(a, b)| a - b))
                / size(&mut b_degrees.iter().copied());
            let pairs =
                (b.term_count() as f64 * ratio).min(a.term_count() as f64) * b.term_count() as f64;
            let overlapping = b.term_count() >= BLOCK_TERMS
                && pairs >= BLOCK_PAIRS.max(4.0 * a.term_count() as f64);
            match (method, Grid::new(a_degrees.into_iter())) {
                (ProductMethod::Dense, None) => {
                    Err(Error::unsupported("the degrees are too high for this method"))
                }
                (ProductMethod::Dense, Some(grid)) => kronecker::quotient(a, b, &grid, control),
                (ProductMethod::Array, _) => by_blocks(a, b, 0, control),
                (_, Some(grid))
                    if DENSE_COST * (grid.size() as f64) < pairs
                        && a.base().check_room(grid.size() as f64, control).is_ok() =>
                {
                    kronecker::quotient(a, b, &grid, control)
                }
                _ if overlapping => by_blocks(a, b, 0, control),
                _ => heap_quotient(a, b, control),
            }
        })
    }

    /// The value of a field in term i, negated where the smaller wins, so that it descends.
    fn level(&self, field: usize, i: usize) -> i64 {
        let value = self.layout().fields(self.monomial(i)).nth(field).unwrap_or(0) as i64;
        if self.ring.fields()[field].descending { -value } else { value }
    }

    /// The terms from `level` up, and the others. All earlier fields are constant.
    fn split_at_level(&self, field: usize, level: i64) -> (Self, Self) {
        let (mut low, mut high) = (0, self.term_count());
        while low < high {
            let middle = low.midpoint(high);
            if self.level(field, middle) >= level { low = middle + 1 } else { high = middle }
        }
        (self.slice(0..low), self.slice(low..self.term_count()))
    }
}

fn heap_quotient<R: Ring>(a: &Poly<R>, b: &Poly<R>, control: &Control) -> Result<Option<Poly<R>>> {
    Ok(by_heap(a, &[b], Wanted::Exact, control)?.and_then(|mut division| division.quotients.pop()))
}

/// a/b, where the fields before `field` are constant in both.
fn by_blocks<R: Ring>(
    a: &Poly<R>,
    b: &Poly<R>,
    field: usize,
    control: &Control,
) -> Result<Option<Poly<R>>> {
    if a.is_zero() || b.term_count() < BLOCK_TERMS {
        return heap_quotient(a, b, control);
    }
    let last = |f: &Poly<R>| f.level(field, f.term_count() - 1);
    // The lowest level of the dividend that the divisor's top block reaches.
    let floor = last(a) - last(b) + b.level(field, 0);
    let Some(quotient) = top_quotient(a.split_at_level(field, floor).0, b, field, floor, control)?
    else {
        return Ok(None);
    };
    Ok((quotient.checked_mul(b, control)? == *a).then_some(quotient))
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
    let top = a.level(field, 0);
    let b = b.split_at_level(field, b.level(field, 0) - (top - floor)).0;
    if top == floor {
        return by_blocks(&a, &b, field + 1, control);
    }
    let middle = floor + (top - floor + 1) / 2;
    let (high, low) = a.split_at_level(field, middle);
    let Some(upper) = top_quotient(high, &b, field, middle, control)? else { return Ok(None) };
    let spill = upper
        .checked_mul(&b, control)?
        .split_at_level(field, middle)
        .1
        .split_at_level(field, floor)
        .0;
    Ok(top_quotient(low - spill, &b, field, floor, control)?.map(|lower| upper + lower))
}
