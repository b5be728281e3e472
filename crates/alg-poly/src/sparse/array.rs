//! The array product: one addition to a cell for each pair of terms, and no comparisons.
//!
//! The last variables span a slice of cells that fits the cache, and the others number the slices.
//! Each slice of the result is summed by itself, so threads share nothing. Coefficients that are
//! words are summed in one to three words.

use std::ops::Range;

use alg_rings::kernels::modulus::WideSum;
use alg_rings::kernels::parallel;
use alg_rings::{Control, Result, Ring};

use super::heap::PARALLEL_PAIRS;
use super::kronecker::Grid;
use super::tally::Tally;
use super::{Poly, product, sum};
use crate::MonomialOrder;

/// The most cells in a slice (`mul-sparse` is flat from 2^12 to 2^18).
const SLICE_CELLS: u64 = 1 << 14;
/// With so many products to a cell, all cells are read (`gcd-mv-dense` is flat from 2 to 32).
const FULL_SLICE: usize = 32;
/// Finding and starting a pair of slices costs about this many additions.
const SLICE_PAIR_COST: f64 = 20.0;
/// The most pairs of slices, whose list is held in memory.
const MOST_SLICE_PAIRS: f64 = (1 << 24) as f64;

/// The terms of a factor in lexicographic order, cut into slices.
struct Sliced<'a, E> {
    cells: Vec<u32>,
    coefficients: Vec<&'a E>,
    words: Option<Vec<i64>>,
    /// The number of a slice and its terms.
    slices: Vec<(u64, Range<usize>)>,
}

impl<'a, E> Sliced<'a, E> {
    fn new<R: Ring<Element = E>>(f: &'a Poly<R>, grid: &Grid, cells: u64) -> Self {
        let mut terms: Vec<_> = grid.indices(f).into_iter().zip(&f.coefficients).collect();
        terms.sort_unstable_by_key(|term| std::cmp::Reverse(term.0));
        let mut end = 0;
        let slices = terms.chunk_by(|a, b| a.0 / cells == b.0 / cells).map(|run| {
            end += run.len();
            (run[0].0 / cells, end - run.len()..end)
        });
        Sliced {
            slices: slices.collect(),
            cells: terms.iter().map(|term| (term.0 % cells) as u32).collect(),
            words: terms.iter().map(|term| f.base().to_word(term.1)).collect(),
            coefficients: terms.iter().map(|term| term.1).collect(),
        }
    }
}

/// The factors of an array product.
pub(super) struct Plan<'a, R: Ring> {
    like: &'a Poly<R>,
    grid: &'a Grid,
    cells: u64,
    factors: [Sliced<'a, R::Element>; 2],
}

/// The number of a slice of the result, and the two slices that go into it.
type SlicePair = (u64, u32, u32);

impl<'a, R: Ring> Plan<'a, R> {
    pub(super) fn new(a: &'a Poly<R>, b: &'a Poly<R>, grid: &'a Grid) -> Self {
        let most = SLICE_CELLS.min((a.term_count() * b.term_count()) as u64);
        let sizes = grid.radices.iter().rev().scan(1, |size, radix| {
            *size *= radix;
            Some(*size)
        });
        let cells = sizes.take_while(|&size| size <= most).last().unwrap_or(1);
        Plan { like: a, grid, cells, factors: [a, b].map(|f| Sliced::new(f, grid, cells)) }
    }

    pub(super) fn uses_words(&self) -> bool {
        self.factors.iter().all(|factor| factor.words.is_some())
    }

    /// The cost beyond the products of coefficients, in additions.
    pub(super) fn overhead(&self) -> f64 {
        let pairs = self.factors[0].slices.len() as f64 * self.factors[1].slices.len() as f64;
        let swept = (pairs * self.cells as f64).min(self.grid.size() as f64);
        if pairs > MOST_SLICE_PAIRS {
            f64::INFINITY
        } else {
            pairs * SLICE_PAIR_COST + swept / 32.0 + 4.0 * self.cells as f64
        }
    }

    pub(super) fn run(&self, per_word: usize, control: &Control) -> Result<Poly<R>> {
        let (base, [a, b]) = (self.like.base(), &self.factors);
        control.limits().check_terms(a.slices.len() as f64 * b.slices.len() as f64)?;
        let (Some(x), Some(y)) = (&a.words, &b.words) else {
            let add =
                |sum: &mut R::Element, x: &R::Element, y: &R::Element| base.add_product(sum, x, y);
            return self.sum_slices(
                per_word,
                [&a.coefficients, &b.coefficients],
                base.zero(),
                add,
                |sum| sum,
                control,
            );
        };
        let bits = |words: &[i64]| {
            64 - words.iter().fold(0, |all, word| all | word.unsigned_abs()).leading_zeros()
        };
        let widen =
            |sum: i128| base.from_word_sum(WideSum { low: sum as u128, high: (sum >> 127) as u64 });
        match bits(x) + bits(y) + x.len().min(y.len()).ilog2() + 1 {
            ..64 => self.sum_slices(
                per_word,
                [x, y],
                0,
                |sum, x, y| *sum += x * y,
                |sum: i64| widen(sum.into()),
                control,
            ),
            64..128 => self.sum_slices(
                per_word,
                [x, y],
                0,
                |sum, x, y| *sum += i128::from(x) * i128::from(y),
                widen,
                control,
            ),
            _ => self.sum_slices(
                per_word,
                [x, y],
                WideSum::default(),
                WideSum::add_signed_product,
                |sum| base.from_word_sum(sum),
                control,
            ),
        }
    }

    fn sum_slices<C: Copy + Sync, S: Clone + Sync>(
        &self,
        per_word: usize,
        [x, y]: [&[C]; 2],
        zero: S,
        add: impl Fn(&mut S, C, C) + Sync,
        finish: impl Fn(S) -> R::Element + Sync,
        control: &Control,
    ) -> Result<Poly<R>> {
        let (ring, [a, b]) = (&self.like.ring, &self.factors);
        let (layout, pairs) = (ring.layout(per_word), slice_pairs(&a.slices, &b.slices));
        let inner = self.monomials(per_word, 0..self.cells);
        let tally = Tally::new(control);
        let work = |groups: &[&[SlicePair]]| {
            let (mut sums, mut touched) = (
                vec![zero.clone(); self.cells as usize],
                vec![[0u8; 32]; self.cells.div_ceil(32) as usize],
            );
            let (mut monomials, mut coefficients) = (Vec::new(), Vec::new());
            for group in groups {
                let terms = |&(_, i, j): &SlicePair| {
                    (a.slices[i as usize].1.clone(), b.slices[j as usize].1.clone())
                };
                // Where the products outnumber the cells, marking them one by one is a waste.
                let products =
                    group.iter().map(terms).map(|(rows, columns)| rows.len() * columns.len());
                let is_full = products.sum::<usize>() >= FULL_SLICE * sums.len();
                touched.as_flattened_mut()[..if is_full { sums.len() } else { 0 }].fill(1);
                for (rows, columns) in group.iter().map(terms) {
                    if rows.len() * columns.len() >= PARALLEL_PAIRS {
                        control.check()?;
                    }
                    let (cells, y) = (&b.cells[columns.clone()], &y[columns]);
                    for (&offset, &x) in a.cells[rows.clone()].iter().zip(&x[rows]) {
                        let sums = &mut sums[offset as usize..];
                        let products = cells.iter().zip(y);
                        if is_full {
                            products.for_each(|(&cell, &y)| add(&mut sums[cell as usize], x, y));
                            continue;
                        }
                        let touched =
                            &mut touched.as_flattened_mut()[offset as usize..][..sums.len()];
                        for (&cell, &y) in products {
                            add(&mut sums[cell as usize], x, y);
                            touched[cell as usize] = 1;
                        }
                    }
                }
                let counted = coefficients.len();
                let outer = self.monomials(per_word, std::iter::once(group[0].0 * self.cells));
                drain_touched(&mut touched, |cell| {
                    let c = finish(std::mem::replace(&mut sums[cell], zero.clone()));
                    if !ring.base().is_zero(&c) {
                        let words =
                            outer.iter().zip(&inner[cell * layout.words..]).zip(&layout.one);
                        monomials.extend(
                            words.map(|((a, b), one)| a.wrapping_add(*b).wrapping_sub(*one)),
                        );
                        coefficients.push(c);
                    }
                });
                tally.count(ring.base(), &coefficients[counted..])?;
            }
            Ok((monomials, coefficients))
        };
        let groups: Vec<_> = pairs.chunk_by(|a, b| a.0 == b.0).collect();
        let threads = if x.len() * y.len() >= 8 * PARALLEL_PAIRS { parallel::threads() } else { 1 };
        let tasks = if threads > 1 { 16 * threads } else { 1 };
        let pieces =
            parallel::try_map(threads > 1, groups.chunks(groups.len().div_ceil(tasks)), work)?;
        let product = product::concatenate(ring, per_word, pieces);
        Ok(if *ring.order() == MonomialOrder::Lex { product } else { sum::sorted(product) })
    }

    /// The packed monomials of some points of the grid. Those that overflow are in no product.
    fn monomials(&self, per_word: usize, indices: impl Iterator<Item = u64>) -> Vec<u64> {
        let ring = &self.like.ring;
        let (mut exponents, mut monomials) = (vec![0; ring.variable_count()], Vec::new());
        for index in indices {
            self.grid.write_exponents(index, &mut exponents);
            ring.layout(per_word).pack(
                ring.fields().iter().map(|field| field.weight.of(&exponents)),
                &mut monomials,
            );
        }
        monomials
    }
}

/// All pairs, by descending slice of the result.
fn slice_pairs(a: &[(u64, Range<usize>)], b: &[(u64, Range<usize>)]) -> Vec<SlicePair> {
    let pairs =
        a.iter().zip(0..).flat_map(|(a, i)| b.iter().zip(0..).map(move |(b, j)| (a.0 + b.0, i, j)));
    let mut pairs: Vec<_> = pairs.collect();
    pairs.sort_unstable_by_key(|pair| std::cmp::Reverse(pair.0));
    pairs
}

/// Visits the marked cells from the last to the first, and clears the marks.
#[inline]
fn drain_touched(touched: &mut [[u8; 32]], mut visit: impl FnMut(usize)) {
    for (block, marks) in
        touched.iter_mut().enumerate().rev().filter(|(_, marks)| **marks != [0; 32])
    {
        // The product gathers the low bits of eight bytes in its top byte.
        let gather = |bytes: &[u8; 8]| {
            (u64::from_le_bytes(*bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u32
        };
        let mut bits =
            marks.as_chunks().0.iter().rev().fold(0, |bits, bytes| bits << 8 | gather(bytes));
        *marks = [0; 32];
        while let Some(bit) = bits.checked_ilog2() {
            bits ^= 1 << bit;
            visit(32 * block + bit as usize);
        }
    }
}
