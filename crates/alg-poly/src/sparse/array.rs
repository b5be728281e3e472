//! The array product: one addition to a cell for each pair of terms, and no comparisons.
//!
//! The last variables span a slice of cells that fits the cache, and the others number the slices.
//! Each slice of the result is summed by itself, so threads share nothing. Coefficients that are
//! words are summed in one to three words.

use std::cmp::Reverse;
use std::mem;
use std::ops::Range;

use alg_rings::kernels::modulus::WideSum;
use alg_rings::{Control, Result, Ring, parallel};

use super::grid::Grid;
use super::heap_product::PARALLEL_PAIRS;
use super::sum::{self, Piece};
use super::tally::Tally;
use super::variables::Variables;
use super::{Poly, PolyRing, kronecker};
use crate::MonomialOrder;

/// The most cells in a slice (`mul-sparse` is flat from 2^12 to 2^18).
const SLICE_CELLS: u64 = 1 << 14;
/// With so many products to a cell, all cells are read (`gcd-mv-dense` is flat from 2 to 32).
const FULL_SLICE: usize = 32;
/// Finding and starting a pair of slices costs about this many additions.
const SLICE_PAIR_COST: f64 = 20.0;
/// Setting up a cell costs about this many additions.
const CELL_COST: f64 = 4.0;
/// The most pairs of slices, whose list is held in memory.
const MOST_SLICE_PAIRS: f64 = (1 << 24) as f64;
/// Pairs of terms from which threads pay. They are cheaper here than in the heap.
const THREADED_PAIRS: usize = 8 * PARALLEL_PAIRS;
/// Slices differ widely in work, so each thread gets many tasks.
const TASKS_PER_THREAD: usize = 16;
/// The marks of so many cells are read at once.
const MARK_BLOCK: usize = 32;

/// 1 for each cell of a block that may not be zero, and else 0.
type Marks = [u8; MARK_BLOCK];

/// The terms of a factor that agree in the first variables.
struct Slice {
    number: u64,
    terms: Range<usize>,
}

/// The monomials of a factor in descending lexicographic order, cut into slices.
struct Slicing {
    /// The position that each term has in the factor.
    origins: Vec<usize>,
    /// The cell of each term within its slice.
    cells: Vec<u32>,
    slices: Vec<Slice>,
}

impl Slicing {
    /// From the number in the grid of each term.
    fn new(indices: Vec<u64>, cell_count: u64) -> Self {
        let mut terms: Vec<(u64, usize)> = indices.into_iter().zip(0..).collect();
        terms.sort_unstable_by_key(|&(index, _)| Reverse(index));
        let mut slices = Vec::new();
        let mut start = 0;
        for run in terms.chunk_by(|a, b| a.0 / cell_count == b.0 / cell_count) {
            slices.push(Slice { number: run[0].0 / cell_count, terms: start..start + run.len() });
            start += run.len();
        }
        Slicing {
            origins: terms.iter().map(|&(_, origin)| origin).collect(),
            cells: terms.iter().map(|&(index, _)| (index % cell_count) as u32).collect(),
            slices,
        }
    }

    /// One slice, given the coefficients of all.
    #[inline]
    fn terms<'a, C>(&'a self, slice: u32, coefficients: &'a [C]) -> Terms<'a, C> {
        let terms = &self.slices[slice as usize].terms;
        Terms { cells: &self.cells[terms.clone()], coefficients: &coefficients[terms.clone()] }
    }
}

/// The terms of one slice of a factor.
struct Terms<'a, C> {
    cells: &'a [u32],
    coefficients: &'a [C],
}

/// A slice of each factor, by position, and the number of the slice that their product lies in.
struct SlicePair {
    number: u64,
    left: u32,
    right: u32,
}

/// All that a product knows without looking at a coefficient.
struct Shape<'a> {
    variables: &'a Variables,
    grid: &'a Grid,
    /// The cells in a slice.
    cell_count: u64,
    left: Slicing,
    right: Slicing,
}

impl<'a> Shape<'a> {
    /// From the numbers in the grid of the terms of both factors.
    fn new(variables: &'a Variables, grid: &'a Grid, left: Vec<u64>, right: Vec<u64>) -> Self {
        let most_cells = SLICE_CELLS.min((left.len() * right.len()) as u64);
        let mut cell_count = 1;
        for radix in grid.radices.iter().rev() {
            if cell_count * radix > most_cells {
                break;
            }
            cell_count *= radix;
        }
        let left = Slicing::new(left, cell_count);
        let right = Slicing::new(right, cell_count);
        Shape { variables, grid, cell_count, left, right }
    }

    fn slice_pair_count(&self) -> f64 {
        self.left.slices.len() as f64 * self.right.slices.len() as f64
    }

    fn overhead(&self) -> f64 {
        let pairs = self.slice_pair_count();
        if pairs > MOST_SLICE_PAIRS {
            return f64::INFINITY;
        }
        let cells = self.cell_count as f64;
        let swept = (pairs * cells).min(self.grid.size() as f64);
        pairs * SLICE_PAIR_COST + swept / MARK_BLOCK as f64 + CELL_COST * cells
    }

    /// All pairs, by descending slice of the result.
    fn slice_pairs(&self) -> Vec<SlicePair> {
        let mut pairs = Vec::with_capacity(self.left.slices.len() * self.right.slices.len());
        for (a, left) in self.left.slices.iter().zip(0..) {
            for (b, right) in self.right.slices.iter().zip(0..) {
                pairs.push(SlicePair { number: a.number + b.number, left, right });
            }
        }
        pairs.sort_unstable_by_key(|pair| Reverse(pair.number));
        pairs
    }

    #[inline]
    fn term_pair_count(&self, pair: &SlicePair) -> usize {
        let left = &self.left.slices[pair.left as usize];
        let right = &self.right.slices[pair.right as usize];
        left.terms.len() * right.terms.len()
    }

    /// Whether the products so outnumber the cells that marking these one by one is a waste.
    fn fills_slice(&self, pairs: &[SlicePair]) -> bool {
        let products: usize = pairs.iter().map(|pair| self.term_pair_count(pair)).sum();
        products >= FULL_SLICE * self.cell_count as usize
    }

    fn task_count(&self) -> usize {
        let term_pairs = self.left.cells.len() * self.right.cells.len();
        if term_pairs < THREADED_PAIRS || parallel::threads() == 1 {
            return 1;
        }
        TASKS_PER_THREAD * parallel::threads()
    }

    /// The packed monomials of some points of the grid. Those that overflow are in no product.
    fn monomials(&self, per_word: usize, indices: Range<u64>) -> Vec<u64> {
        let layout = self.variables.layout(per_word);
        let mut exponents = vec![0; self.grid.radices.len()];
        let mut monomials = Vec::new();
        for index in indices {
            self.grid.write_exponents(index, &mut exponents);
            layout.pack(self.variables.field_values(&exponents), &mut monomials);
        }
        monomials
    }
}

/// The coefficients of a factor, in the order of its [`Slicing`].
struct Coefficients<'a, E> {
    elements: Vec<&'a E>,
    /// The same as words, if all of them are.
    words: Option<Vec<i64>>,
}

impl<'a, E> Coefficients<'a, E> {
    fn new<R: Ring<Element = E>>(f: &'a Poly<R>, slicing: &Slicing) -> Self {
        let elements: Vec<&E> = slicing.origins.iter().map(|&i| &f.coefficients[i]).collect();
        let words = elements.iter().map(|c| f.base().to_word(c)).collect();
        Coefficients { elements, words }
    }
}

/// How products of coefficients are summed in a cell, and how the sum becomes a coefficient.
struct Summation<S, Add, Finish> {
    zero: S,
    add: Add,
    finish: Finish,
}

/// The factors of an array product.
pub(super) struct Plan<'a, R: Ring> {
    ring: &'a PolyRing<R>,
    shape: Shape<'a>,
    left: Coefficients<'a, R::Element>,
    right: Coefficients<'a, R::Element>,
}

impl<'a, R: Ring> Plan<'a, R> {
    pub(super) fn new(a: &'a Poly<R>, b: &'a Poly<R>, grid: &'a Grid) -> Self {
        let ring = &a.ring;
        let left_indices = kronecker::indices(a, grid);
        let right_indices = kronecker::indices(b, grid);
        let shape = Shape::new(ring.variables(), grid, left_indices, right_indices);
        let left = Coefficients::new(a, &shape.left);
        let right = Coefficients::new(b, &shape.right);
        Plan { ring, shape, left, right }
    }

    pub(super) fn uses_words(&self) -> bool {
        self.left.words.is_some() && self.right.words.is_some()
    }

    /// The cost beyond the products of coefficients, in additions.
    pub(super) fn overhead(&self) -> f64 {
        self.shape.overhead()
    }

    /// The product, summed in the narrowest cells that cannot overflow.
    pub(super) fn run(&self, per_word: usize, control: &Control) -> Result<Poly<R>> {
        let base = self.ring.base();
        control.limits().check_terms(self.shape.slice_pair_count())?;
        let (Some(x), Some(y)) = (&self.left.words, &self.right.words) else {
            let in_the_ring = Summation {
                zero: base.zero(),
                add: |sum: &mut R::Element, x: &R::Element, y: &R::Element| {
                    base.add_product(sum, x, y)
                },
                finish: |sum| sum,
            };
            let x = &self.left.elements;
            let y = &self.right.elements;
            return self.sum_slices(per_word, x, y, in_the_ring, control);
        };
        let bits = sum_bits(x, y);
        if bits < i64::BITS {
            let in_one_word = Summation {
                zero: 0,
                add: |sum: &mut i64, x: i64, y: i64| *sum += x * y,
                finish: |sum: i64| base.from_word_sum(widen(sum.into())),
            };
            self.sum_slices(per_word, x, y, in_one_word, control)
        } else if bits < i128::BITS {
            let in_two_words = Summation {
                zero: 0,
                add: |sum: &mut i128, x: i64, y: i64| *sum += i128::from(x) * i128::from(y),
                finish: |sum| base.from_word_sum(widen(sum)),
            };
            self.sum_slices(per_word, x, y, in_two_words, control)
        } else {
            let in_three_words = Summation {
                zero: WideSum::default(),
                add: WideSum::add_signed_product,
                finish: |sum| base.from_word_sum(sum),
            };
            self.sum_slices(per_word, x, y, in_three_words, control)
        }
    }

    /// The product of the factors whose coefficients are x and y.
    fn sum_slices<C: Copy + Sync, S: Clone + Sync>(
        &self,
        per_word: usize,
        x: &[C],
        y: &[C],
        summation: Summation<S, impl Fn(&mut S, C, C) + Sync, impl Fn(S) -> R::Element + Sync>,
        control: &Control,
    ) -> Result<Poly<R>> {
        let Summation { zero, add, finish } = summation;
        let Plan { ring, shape, .. } = self;
        let layout = ring.layout(per_word);
        // The monomial of a cell is that of its slice times one of these.
        let cell_monomials = shape.monomials(per_word, 0..shape.cell_count);
        let tally = Tally::new(control);

        let sum_groups = |groups: &[&[SlicePair]]| {
            let mut sums = vec![zero.clone(); shape.cell_count as usize];
            let mut marks = vec![[0; MARK_BLOCK]; sums.len().div_ceil(MARK_BLOCK)];
            let mut monomials = Vec::new();
            let mut coefficients = Vec::new();
            for group in groups {
                sum_slice(
                    shape,
                    group,
                    [x, y],
                    &mut sums,
                    marks.as_flattened_mut(),
                    &add,
                    control,
                )?;
                let first_cell = group[0].number * shape.cell_count;
                let slice_monomial = shape.monomials(per_word, first_cell..first_cell + 1);
                let counted = coefficients.len();
                drain_marks(&mut marks, |cell| {
                    let c = finish(mem::replace(&mut sums[cell], zero.clone()));
                    if !ring.base().is_zero(&c) {
                        let cell_monomial = &cell_monomials[cell * layout.words..];
                        layout.push_product(&slice_monomial, cell_monomial, &mut monomials);
                        coefficients.push(c);
                    }
                });
                tally.count(ring.base(), &coefficients[counted..])?;
            }
            Ok(Piece { monomials, coefficients })
        };

        let pairs = shape.slice_pairs();
        let groups = group_by_slice(&pairs);
        let task_count = shape.task_count();
        let tasks = groups.chunks(groups.len().div_ceil(task_count));
        let pieces = parallel::try_map(task_count > 1, tasks, sum_groups)?;
        let product = sum::concatenate(ring, per_word, pieces);
        Ok(if *ring.order() == MonomialOrder::Lex { product } else { sum::sorted(product) })
    }
}

/// The pairs that go into each slice of the result.
fn group_by_slice(pairs: &[SlicePair]) -> Vec<&[SlicePair]> {
    pairs.chunk_by(|a, b| a.number == b.number).collect()
}

/// A bound on the bits of any coefficient of the product, without its sign.
fn sum_bits(x: &[i64], y: &[i64]) -> u32 {
    let bits = |words: &[i64]| {
        let union = words.iter().fold(0, |union, word| union | word.unsigned_abs());
        u64::BITS - union.leading_zeros()
    };
    let most_summands = x.len().min(y.len());
    bits(x) + bits(y) + most_summands.ilog2() + 1
}

#[inline]
fn widen(sum: i128) -> WideSum {
    WideSum { low: sum as u128, high: (sum >> 127) as u64 }
}

/// Adds up all products that lie in one slice of the result, and marks their cells.
#[inline]
fn sum_slice<C: Copy, S>(
    shape: &Shape,
    pairs: &[SlicePair],
    [x, y]: [&[C]; 2],
    sums: &mut [S],
    marks: &mut [u8],
    add: &impl Fn(&mut S, C, C),
    control: &Control,
) -> Result<()> {
    let is_full = shape.fills_slice(pairs);
    if is_full {
        marks[..sums.len()].fill(1);
    }
    for pair in pairs {
        if shape.term_pair_count(pair) >= PARALLEL_PAIRS {
            control.check()?;
        }
        let left = shape.left.terms(pair.left, x);
        let right = shape.right.terms(pair.right, y);
        for (&offset, &x) in left.cells.iter().zip(left.coefficients) {
            let sums = &mut sums[offset as usize..];
            let terms = right.cells.iter().zip(right.coefficients);
            if is_full {
                for (&cell, &y) in terms {
                    add(&mut sums[cell as usize], x, y);
                }
            } else {
                // With equal lengths, one check of the bounds serves both.
                let marks = &mut marks[offset as usize..][..sums.len()];
                for (&cell, &y) in terms {
                    add(&mut sums[cell as usize], x, y);
                    marks[cell as usize] = 1;
                }
            }
        }
    }
    Ok(())
}

/// Visits the marked cells from the last to the first, and clears the marks.
#[inline]
fn drain_marks(blocks: &mut [Marks], mut visit: impl FnMut(usize)) {
    for (block, marks) in blocks.iter_mut().enumerate().rev() {
        if *marks == [0; MARK_BLOCK] {
            continue;
        }
        let mut bits = marks_as_bits(marks);
        *marks = [0; MARK_BLOCK];
        while let Some(bit) = bits.checked_ilog2() {
            bits ^= 1 << bit;
            visit(MARK_BLOCK * block + bit as usize);
        }
    }
}

#[inline]
fn marks_as_bits(marks: &Marks) -> u32 {
    /// A product with this gathers the low bits of eight bytes in its top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let mut bits = 0;
    for bytes in marks.as_chunks::<8>().0.iter().rev() {
        let gathered = u64::from_le_bytes(*bytes).wrapping_mul(GATHER) >> 56;
        bits = bits << 8 | gathered as u32;
    }
    bits
}

#[cfg(test)]
mod tests {
    use alg_rings::{Integer, ZZ};

    use super::*;
    use crate::ProductMethod;
    use crate::testing::product_by_terms;

    #[test]
    fn marks_are_visited_downwards_and_cleared() {
        let cells = [95, 64, 31, 24, 23, 8, 7, 1, 0];
        let mut blocks = [[0; MARK_BLOCK]; 3];
        for cell in cells {
            blocks.as_flattened_mut()[cell] = 1;
        }
        let mut visited = Vec::new();
        drain_marks(&mut blocks, |cell| visited.push(cell));
        assert_eq!(visited, cells);
        assert_eq!(blocks, [[0; MARK_BLOCK]; 3]);
    }

    /// Equal coefficients of all ones make the middle sum as large as the bound allows.
    #[test]
    fn the_largest_sums_fit_their_cells() {
        let ring = PolyRing::new(ZZ, ["x"]).unwrap();
        for terms in [7, 127] {
            for bits in (27..33).chain(59..66) {
                let largest = (Integer::ONE << bits) - 1;
                let f = ring.from_dense(0, &vec![largest; terms]);
                for g in [f.clone(), -&f, &f * 2] {
                    let product = f.mul_with(&g, ProductMethod::Array, &Control::default());
                    assert_eq!(product, Ok(product_by_terms(&f, &g)), "{bits} bits");
                }
            }
        }
    }
}
