//! The heap that merges rows of products in descending order (Johnson 1974). A row that meets an
//! equal monomial on its way up is chained to it, so dense inputs keep the heap small (Monagan
//! and Pearce 2007). A product of m and n terms costs O(mn log min(m, n)).

use alg_rings::kernels::parallel;
use alg_rings::{Control, Result, Ring};

use super::Poly;
use super::layout::{Layout, Monomial};
use super::tally::Tally;

/// Pairs of terms from which a product is shared among threads (`kernels` benchmark, `sparse`).
pub(super) const PARALLEL_PAIRS: usize = 1 << 13;
/// Pairs of terms between two looks at the control.
const CHECK_INTERVAL: usize = 1 << 12;

const END: u32 = u32::MAX;

/// Numbered rows, each waiting with a monomial.
pub(super) struct Heap<M> {
    /// A monomial, and the first row of its chain.
    nodes: Vec<(M, u32)>,
    next: Vec<u32>,
}

impl<M: Monomial> Heap<M> {
    pub(super) fn with_capacity(rows: usize) -> Self {
        Heap { nodes: Vec::with_capacity(rows), next: vec![END; rows] }
    }

    #[inline]
    pub(super) fn top(&self) -> Option<&M> {
        self.nodes.first().map(|node| &node.0)
    }

    #[inline(always)]
    pub(super) fn push(&mut self, monomial: M, row: usize) {
        if row >= self.next.len() {
            self.next.resize(2 * row + 1, END);
        }
        let mut place = self.nodes.len();
        // The root is tried first: in dense products that is where most rows belong.
        let mut parent = 0;
        while place > 0 {
            if self.nodes[parent].0 != monomial {
                parent = (place - 1) / 2;
            }
            if self.nodes[parent].0 == monomial {
                self.next[row] = std::mem::replace(&mut self.nodes[parent].1, row as u32);
                return;
            } else if self.nodes[parent].0 > monomial {
                break;
            }
            place = parent;
        }
        self.next[row] = END;
        let mut hole = self.nodes.len();
        self.nodes.push((monomial, row as u32));
        while hole > place {
            self.nodes.swap(hole, (hole - 1) / 2);
            hole = (hole - 1) / 2;
        }
    }

    /// Moves all rows that wait with `monomial`, which no other exceeds, to `rows`.
    #[inline(always)]
    pub(super) fn pop_all(&mut self, monomial: &M, rows: &mut Vec<usize>) {
        while self.top() == Some(monomial) {
            let mut row = self.nodes[0].1;
            while row != END {
                rows.push(row as usize);
                row = self.next[row as usize];
            }
            // The hole sinks to a leaf, where the last node most likely belongs.
            let Some(last) = self.nodes.pop().filter(|_| !self.nodes.is_empty()) else { return };
            let (nodes, mut hole) = (&mut self.nodes[..], 0);
            while 2 * hole + 1 < nodes.len() {
                let (left, right) = (2 * hole + 1, (2 * hole + 2).min(nodes.len() - 1));
                let child = left + usize::from(nodes[right].0 > nodes[left].0);
                nodes[hole] = nodes[child].clone();
                hole = child;
            }
            while hole > 0 && nodes[(hole - 1) / 2].0 < last.0 {
                nodes[hole] = nodes[(hole - 1) / 2].clone();
                hole = (hole - 1) / 2;
            }
            nodes[hole] = last;
        }
    }
}

/// The terms of a factor in the layout of the product.
struct Factor<'a, R: Ring> {
    monomials: &'a [u64],
    coefficients: &'a [R::Element],
}

/// ab, where a is the shorter and `per_word` has room for it.
pub(super) fn heap_product<M: Monomial, R: Ring>(
    a: &Poly<R>,
    b: &Poly<R>,
    per_word: usize,
    control: &Control,
) -> Result<Poly<R>> {
    let (layout, left, right) =
        (a.ring.layout(per_word), a.repacked(per_word), b.repacked(per_word));
    let factors = [
        Factor::<R> { monomials: &left, coefficients: &a.coefficients },
        Factor { monomials: &right, coefficients: &b.coefficients },
    ];
    let (rows, columns) = (a.term_count(), b.term_count());
    let tally = Tally::new(control);
    let part = |spans| rows_product::<M, R>(a.base(), layout, &factors, spans, &tally);
    if rows * columns < PARALLEL_PAIRS || parallel::threads() == 1 {
        let (monomials, coefficients) = part(vec![0..columns; rows])?;
        return Ok(a.ring.packed(per_word, monomials, coefficients));
    }
    // Threads take ranges of the result, cut at the quantiles of a grid of products.
    let monomial = |i: usize, j: usize| {
        layout.product::<M>(&left[i * layout.words..], &right[j * layout.words..])
    };
    let (parts, indices) = (4 * parallel::threads(), (0..columns).collect::<Vec<_>>());
    let grid = (0..parts * parts).map(|k| {
        monomial(
            (2 * (k / parts) + 1) * rows / (2 * parts),
            (2 * (k % parts) + 1) * columns / (2 * parts),
        )
    });
    let mut cuts: Vec<M> = grid.collect();
    parallel::sort_by(&mut cuts, |a, b| b.cmp(a));
    let boundary = |part: usize, i| match cuts.get(part * parts) {
        _ if part == 0 => 0,
        Some(cut) => indices.partition_point(|&j| monomial(i, j) > *cut),
        None => columns,
    };
    let pieces = parallel::try_map(true, 0..parts, |k| {
        part((0..rows).map(|i| boundary(k, i)..boundary(k + 1, i)).collect())
    })?;
    Ok(super::product::concatenate(&a.ring, per_word, pieces))
}

/// The sum over i of term i of a times the terms `spans[i]` of b.
fn rows_product<M: Monomial, R: Ring>(
    base: &R,
    layout: &Layout,
    [a, b]: &[Factor<R>; 2],
    mut spans: Vec<std::ops::Range<usize>>,
    tally: &Tally,
) -> Result<(Vec<u64>, Vec<R::Element>)> {
    let (mut heap, words) = (Heap::<M>::with_capacity(spans.len()), layout.words);
    let (mut monomials, mut coefficients) =
        (Vec::with_capacity(2 * b.monomials.len()), Vec::with_capacity(2 * b.coefficients.len()));
    let (mut rows, mut unchecked): (Vec<_>, _) = ((0..spans.len()).collect(), 0);
    let mut counted = 0;
    loop {
        for i in rows.drain(..).filter(|&i| !spans[i].is_empty()) {
            heap.push(
                layout.product(&a.monomials[i * words..], &b.monomials[spans[i].start * words..]),
                i,
            );
        }
        let Some(monomial) = heap.top().cloned() else { return Ok((monomials, coefficients)) };
        heap.pop_all(&monomial, &mut rows);
        let c = match rows[..] {
            [i] => base.mul(&a.coefficients[i], &b.coefficients[spans[i].start]),
            _ => base.sum_of_products(
                rows.iter().map(|&i| (&a.coefficients[i], &b.coefficients[spans[i].start])),
            ),
        };
        rows.iter().for_each(|&i| spans[i].start += 1);
        // A long coefficient brings the next look forward.
        unchecked += rows.len() + base.footprint(&c) / 64;
        if !base.is_zero(&c) {
            monomial.store(&mut monomials);
            coefficients.push(c);
        }
        if unchecked > CHECK_INTERVAL {
            unchecked = 0;
            tally.count(base, &coefficients[counted..])?;
            counted = coefficients.len();
        }
    }
}
