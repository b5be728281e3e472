//! The product by a heap, which has a row for each term of the shorter factor. A product of m and
//! n terms costs O(mn log min(m, n)).

use std::ops::Range;

use alg_rings::{Control, Result, Ring, parallel};

use super::Poly;
use super::heap::Heap;
use super::layout::Layout;
use super::monomial::{Monomial, with_monomial};
use super::sum::{Piece, concatenate};
use super::tally::Tally;

/// Pairs of terms from which a product is shared among threads (`kernels` benchmark, `sparse`).
pub(super) const PARALLEL_PAIRS: usize = 1 << 13;
/// The parts are only roughly equal, so each thread gets several.
const PARTS_PER_THREAD: usize = 4;
/// Pairs of terms between two looks at the control.
const CHECK_INTERVAL: usize = 1 << 12;
/// So many bytes of a new coefficient bring the next look forward by one pair.
const BYTES_PER_PAIR: usize = 64;

/// The products of all monomials of one factor, the rows, with all of the other, the columns.
/// They descend along each row and each column.
#[derive(Clone, Copy)]
struct Table<'a> {
    layout: &'a Layout,
    rows: &'a [u64],
    columns: &'a [u64],
}

impl Table<'_> {
    #[inline(always)]
    fn at<M: Monomial>(&self, i: usize, j: usize) -> M {
        let words = self.layout.words;
        self.layout.product(&self.rows[i * words..], &self.columns[j * words..])
    }
}

/// Cuts a table into parts that each give a range of the result.
struct Partition<'a, M> {
    table: Table<'a>,
    row_count: usize,
    /// 0, 1, 2 and so on, to search in.
    columns: Vec<usize>,
    parts: usize,
    /// `parts` by `parts` evenly spread entries, descending. Their quantiles are the cuts.
    samples: Vec<M>,
}

impl<'a, M: Monomial> Partition<'a, M> {
    fn new(table: Table<'a>, parts: usize) -> Self {
        let row_count = table.rows.len() / table.layout.words;
        let column_count = table.columns.len() / table.layout.words;
        let middle = |part: usize, count: usize| (2 * part + 1) * count / (2 * parts);
        let mut samples: Vec<M> = Vec::with_capacity(parts * parts);
        for i in 0..parts {
            for j in 0..parts {
                samples.push(table.at(middle(i, row_count), middle(j, column_count)));
            }
        }
        parallel::sort_by(&mut samples, |a, b| b.cmp(a));
        Partition { table, row_count, columns: (0..column_count).collect(), parts, samples }
    }

    /// The column where a part starts in a row.
    fn start(&self, part: usize, row: usize) -> usize {
        if part == 0 {
            return 0;
        }
        match self.samples.get(part * self.parts) {
            Some(cut) => self.columns.partition_point(|&j| self.table.at::<M>(row, j) > *cut),
            None => self.columns.len(),
        }
    }

    /// The columns of a part in each row.
    fn spans(&self, part: usize) -> Vec<Range<usize>> {
        (0..self.row_count).map(|row| self.start(part, row)..self.start(part + 1, row)).collect()
    }
}

/// ab, where a is the shorter and `per_word` has room for the result.
pub(super) fn product<R: Ring>(
    a: &Poly<R>,
    b: &Poly<R>,
    per_word: usize,
    control: &Control,
) -> Result<Poly<R>> {
    with_monomial!(a.ring.layout(per_word).words, product_in(a, b, per_word, control))
}

fn product_in<M: Monomial, R: Ring>(
    a: &Poly<R>,
    b: &Poly<R>,
    per_word: usize,
    control: &Control,
) -> Result<Poly<R>> {
    let rows = a.repacked(per_word);
    let columns = b.repacked(per_word);
    let table = Table { layout: a.ring.layout(per_word), rows: &rows, columns: &columns };
    let tally = Tally::new(control);
    let merge = |spans| {
        merge_rows::<M, R>(a.base(), table, &a.coefficients, &b.coefficients, spans, &tally)
    };
    if a.term_count() * b.term_count() < PARALLEL_PAIRS || parallel::threads() == 1 {
        let whole = merge(vec![0..b.term_count(); a.term_count()])?;
        return Ok(a.ring.packed(per_word, whole.monomials, whole.coefficients));
    }
    let partition = Partition::<M>::new(table, PARTS_PER_THREAD * parallel::threads());
    let pieces = parallel::try_map(true, 0..partition.parts, |part| merge(partition.spans(part)))?;
    Ok(concatenate(&a.ring, per_word, pieces))
}

/// The sum over i of term i of one factor times the terms `spans[i]` of the other. The factors
/// have the monomials of the table, and the coefficients a and b.
fn merge_rows<M: Monomial, R: Ring>(
    base: &R,
    table: Table,
    a: &[R::Element],
    b: &[R::Element],
    mut spans: Vec<Range<usize>>,
    tally: &Tally,
) -> Result<Piece<R::Element>> {
    let mut heap = Heap::<M>::with_capacity(spans.len());
    let mut monomials = Vec::with_capacity(2 * table.columns.len());
    let mut coefficients = Vec::with_capacity(2 * b.len());
    let mut popped: Vec<usize> = (0..spans.len()).collect();
    let mut unchecked_pairs = 0;
    let mut counted_terms = 0;
    loop {
        for i in popped.drain(..) {
            if !spans[i].is_empty() {
                heap.push(table.at(i, spans[i].start), i);
            }
        }
        let Some(monomial) = heap.top().cloned() else {
            return Ok(Piece { monomials, coefficients });
        };
        heap.pop_all(&monomial, &mut popped);
        let c = match popped[..] {
            [i] => base.mul(&a[i], &b[spans[i].start]),
            _ => base.sum_of_products(popped.iter().map(|&i| (&a[i], &b[spans[i].start]))),
        };
        for &i in &popped {
            spans[i].start += 1;
        }
        unchecked_pairs += popped.len() + base.footprint(&c) / BYTES_PER_PAIR;
        if !base.is_zero(&c) {
            monomial.store(&mut monomials);
            coefficients.push(c);
        }
        if unchecked_pairs > CHECK_INTERVAL {
            tally.count(base, &coefficients[counted_terms..])?;
            unchecked_pairs = 0;
            counted_terms = coefficients.len();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::MonomialOrder;

    #[test]
    fn parts_cover_the_table_and_share_no_monomial() {
        let layout = Layout::new(&MonomialOrder::Lex.fields(0, 1).unwrap(), 1, 1);
        let rows: Vec<u64> = (0..13).rev().map(|i| i * i).collect();
        let columns: Vec<u64> = (0..50).rev().collect();
        let table = Table { layout: &layout, rows: &rows, columns: &columns };
        for parts in [1, 4, 20] {
            let partition = Partition::<u64>::new(table, parts);
            let mut ends = vec![0; rows.len()];
            let mut least_so_far = u64::MAX;
            for part in 0..parts {
                let ceiling = least_so_far;
                for (i, span) in partition.spans(part).into_iter().enumerate() {
                    assert_eq!(span.start, ends[i]);
                    ends[i] = span.end;
                    for j in span {
                        assert!(rows[i] + columns[j] < ceiling);
                        least_so_far = least_so_far.min(rows[i] + columns[j]);
                    }
                }
            }
            assert_eq!(ends, [50; 13]);
        }
    }
}
