//! Symbolic preprocessing: the rows and columns of a matrix, with no arithmetic. It costs one
//! look-up in a table for each entry, and one search for a divisor for each column.
//!
//! Rows are taken in waves. Threads look up the monomials of a wave and the reducers of the new
//! ones; only the few monomials that were missing are inserted by one thread.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::ops::Range;

use alg_rings::{Control, Result, budget, parallel};
use rayon::prelude::*;

use super::divisors::Divisors;
use super::shape::{Row, Shape, renumber};
use super::supports::{ColumnMonomials, Supports};
use super::table::{ABSENT, Table};

/// Entries in a wave, for each thread (`gb-gf` is flat from 2^12 to 2^15).
const WAVE_ENTRIES: usize = 1 << 15;
/// Entries in a wave, for each monomial known. Early on most monomials are missing, and would be
/// looked up twice.
const ENTRIES_PER_MONOMIAL: usize = 4;
/// Entries of a wave above which threads look them up.
const PARALLEL_ENTRIES: usize = WAVE_ENTRIES / 4;
/// Monomials whose reducers one task looks for.
const SEARCHES_PER_TASK: usize = 512;
/// Rows whose columns one task renumbers.
const ROWS_PER_TASK: usize = 256;

/// What a row is there for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// It clears its first column from the others.
    Reducer,
    /// It is reduced.
    Row,
    /// All but its leading term is reduced.
    Tail,
}

/// The multiple of a polynomial that has this leading monomial.
#[derive(PartialEq)]
pub(super) struct Multiple {
    pub(super) source: usize,
    pub(super) lead: Vec<u64>,
    pub(super) role: Role,
}

/// A [`Multiple`] whose leading monomial has its number in the matrix, and whose others have not.
#[derive(Clone, Copy)]
struct Pending {
    source: usize,
    lead: u32,
    role: Role,
}

/// The shape of a matrix, and what its columns stand for.
pub(super) struct SymbolicMatrix {
    pub(super) shape: Shape,
    pub(super) monomials: ColumnMonomials,
}

/// The matrix of the given multiples, with a reducer for every other monomial that has one: a
/// multiple of the first of `reducers` that will do. `None` if a monomial outgrows its fields.
pub(super) fn matrix(
    supports: &Supports,
    multiples: &[Multiple],
    reducers: &[usize],
    control: &Control,
) -> Result<Option<SymbolicMatrix>> {
    let mut builder = Builder::new(supports, multiples);
    let divisors = Divisors::new(reducers.iter().map(|&source| supports.lead(source)).collect());
    let mut searched = 0;
    while !builder.queue.is_empty() {
        control.check()?;
        builder.add_wave();
        if !supports.fit(&builder.table.monomials()[searched * supports.layout.words..]) {
            return Ok(None);
        }
        builder.queue_reducers(searched..builder.table.len(), reducers, &divisors);
        searched = builder.table.len();
        control.limits().check_terms(searched as f64)?;
    }
    Ok(Some(builder.finish()))
}

/// A matrix whose columns are still numbered in the order of their discovery.
struct Builder<'a> {
    supports: &'a Supports,
    /// The monomials of the columns.
    table: Table,
    /// For the first columns, whether they are to get no reducer from the search.
    is_settled: Vec<bool>,
    queue: VecDeque<Pending>,
    reducers: Vec<Row>,
    rows: Vec<Row>,
}

impl<'a> Builder<'a> {
    fn new(supports: &'a Supports, multiples: &[Multiple]) -> Self {
        let mut table = Table::new(supports.layout.words, Vec::new());
        let mut is_settled = Vec::new();
        let mut queue = VecDeque::new();
        for &Multiple { source, ref lead, role } in multiples {
            let lead = table.insert(&supports.pack(lead));
            is_settled.resize(table.len(), false);
            if role != Role::Row {
                is_settled[lead as usize] = true;
            }
            queue.push_back(Pending { source, lead, role });
        }
        Builder { supports, table, is_settled, queue, reducers: Vec::new(), rows: Vec::new() }
    }

    /// What a row adds to the packed monomials of its polynomial.
    fn offset(&self, row: &Pending) -> Vec<u64> {
        let own = self.supports.table.get(self.supports.terms(row.source)[0]);
        let lead = self.table.get(row.lead);
        lead.iter().zip(own).map(|(lead, own)| lead.wrapping_sub(*own)).collect()
    }

    /// Takes the next rows from the queue, and tells how many entries it has looked at.
    fn next_wave(&mut self, threads: usize) -> (Vec<Pending>, usize) {
        let most_entries = (threads * WAVE_ENTRIES).min(ENTRIES_PER_MONOMIAL * self.table.len());
        let mut entries = 0;
        let mut count = 0;
        for row in &self.queue {
            let is_full = entries > most_entries;
            entries += self.supports.terms(row.source).len();
            if is_full {
                break;
            }
            count += 1;
        }
        (self.queue.drain(..count).collect(), entries)
    }

    /// Finds the columns of the next rows, and adds these to the matrix.
    fn add_wave(&mut self) {
        let threads = parallel::threads();
        let (wave, entries) = self.next_wave(threads);
        let look_up = |row: &Pending| {
            let terms = self.supports.terms(row.source);
            self.table.find_products(&self.supports.table, terms, &self.offset(row))
        };
        let found: Vec<_> = if threads > 1 && entries > PARALLEL_ENTRIES {
            budget::set_aside(|| wave.par_iter().map(look_up).collect())
        } else {
            wave.iter().map(look_up).collect()
        };

        let mut product = vec![0; self.supports.layout.words];
        for (pending, mut columns) in wave.iter().zip(found) {
            if columns.contains(&ABSENT) {
                self.insert_missing(pending, &mut columns, &mut product);
            }
            let row = Row { source: pending.source, columns };
            match pending.role {
                Role::Reducer => self.reducers.push(row),
                Role::Row | Role::Tail => self.rows.push(row),
            }
        }
    }

    /// Makes columns for the monomials of a row that had none. `product` is scratch space.
    fn insert_missing(&mut self, row: &Pending, columns: &mut [u32], product: &mut [u64]) {
        let supports = self.supports;
        let offset = self.offset(row);
        for (column, &id) in columns.iter_mut().zip(supports.terms(row.source)) {
            if *column != ABSENT {
                continue;
            }
            for (word, (a, b)) in product.iter_mut().zip(supports.table.get(id).iter().zip(&offset))
            {
                *word = a.wrapping_add(*b);
            }
            *column = self.table.insert(product);
        }
    }

    /// Queues a reducer for each of some columns that needs one and has one. `divisors` holds the
    /// leading monomials of `reducers`.
    fn queue_reducers(&mut self, columns: Range<usize>, reducers: &[usize], divisors: &Divisors) {
        let scratch = || (vec![0; self.supports.variables], Vec::new());
        let search = |(exponents, sets): &mut (Vec<u64>, Vec<usize>), column: usize| {
            if self.is_settled.get(column) == Some(&true) {
                return None;
            }
            let lead = column as u32;
            self.supports.layout.unpack(self.table.get(lead), exponents);
            let position = divisors.find(exponents, sets)?;
            Some(Pending { source: reducers[position], lead, role: Role::Reducer })
        };
        let columns = columns.into_par_iter().with_min_len(SEARCHES_PER_TASK);
        let found: Vec<_> = budget::set_aside(|| columns.map_init(scratch, search).collect());
        self.queue.extend(found.into_iter().flatten());
    }

    /// Numbers the columns by descending monomial, and sorts the rows to reduce: the last first
    /// columns come first, and then the shortest.
    fn finish(self) -> SymbolicMatrix {
        let Builder { table, mut reducers, mut rows, .. } = self;
        let order = descending(&table);
        let mut ranks = vec![0; order.len()];
        for (key, rank) in order.iter().zip(0..) {
            ranks[key.id as usize] = rank;
        }
        for rows in [&mut reducers, &mut rows] {
            let rows = rows.par_iter_mut().with_min_len(ROWS_PER_TASK);
            budget::set_aside(|| rows.for_each(|row| renumber(&mut row.columns, &ranks)));
        }
        rows.sort_by_key(|row| (Reverse(row.columns[0]), row.columns.len()));

        let monomials = order.iter().flat_map(|key| table.get(key.id)).copied().collect();
        let shape = Shape { width: order.len(), reducers, rows };
        SymbolicMatrix { shape, monomials: ColumnMonomials(monomials) }
    }
}

/// A monomial with its first word, which decides most comparisons without a look at the table.
struct SortKey {
    first_word: u64,
    id: u32,
}

fn descending(table: &Table) -> Vec<SortKey> {
    let key = |id| SortKey { first_word: table.get(id)[0], id };
    let mut keys: Vec<_> = (0..table.len() as u32).map(key).collect();
    let compare = |a: &SortKey, b: &SortKey| {
        b.first_word.cmp(&a.first_word).then_with(|| table.get(b.id).cmp(table.get(a.id)))
    };
    budget::set_aside(|| keys.par_sort_unstable_by(compare));
    keys
}

#[cfg(test)]
mod tests {
    use alg_poly::MonomialOrder::GrevLex;

    use super::*;
    use crate::testing::{free, modulo};

    #[test]
    fn reducers_bring_monomials_that_bring_reducers() {
        let polynomials = modulo(7, GrevLex, "x^3 + z, x + y");
        let mut supports = Supports::new(polynomials[0].ring().fields(), 3);
        supports.reserve(3);
        for f in &polynomials {
            supports.begin_polynomial();
            f.for_each_term(|exponents, _| supports.push_term(exponents));
        }
        let shape = |role| {
            let multiple = Multiple { source: 0, lead: vec![3, 0, 0], role };
            matrix(&supports, &[multiple], &[1], &free()).unwrap().unwrap().shape
        };
        let columns = |rows: &[Row]| Vec::from_iter(rows.iter().map(|row| row.columns.clone()));

        // The columns are x^3, x^2 y, x y^2, y^3 and z.
        let whole = shape(Role::Row);
        assert_eq!(columns(&whole.rows), [[0, 4]]);
        assert_eq!(columns(&whole.reducers), [[0, 1], [1, 2], [2, 3]]);

        let tail = shape(Role::Tail);
        assert_eq!(columns(&tail.rows), [[0, 1]]);
        assert!(tail.reducers.is_empty());
    }
}
