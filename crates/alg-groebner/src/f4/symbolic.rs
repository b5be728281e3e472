//! Symbolic preprocessing: the rows and columns of a matrix, with no arithmetic.
//!
//! Rows are taken in waves. Threads look up the monomials of a wave and the reducers of the new
//! ones; only the few monomials that were missing are inserted by one thread.

use std::collections::VecDeque;

use alg_poly::{Layout, OrderField, fields_per_word};
use alg_rings::kernels::parallel;
use alg_rings::{Control, Result, budget};
use rayon::prelude::*;

use super::divisors::Divisors;
use super::table::{ABSENT, Table};

/// Entries in a wave, for each thread (`gb-gf` is flat from 2^12 to 2^15).
const WAVE_ENTRIES: usize = 1 << 15;
/// Monomials whose reducers one task looks for.
const SEARCHES_PER_TASK: usize = 512;

/// A multiple of a polynomial. It borrows the coefficients, so it is only a list of columns.
#[derive(Clone)]
pub(crate) struct Row {
    pub(crate) source: usize,
    /// Ascending, as the monomials descend.
    pub(crate) columns: Vec<u32>,
}

/// The shape of a matrix.
pub(crate) struct Shape {
    pub(crate) width: usize,
    /// Monic rows with distinct first columns.
    pub(crate) reducers: Vec<Row>,
    /// The rows to reduce.
    pub(crate) rows: Vec<Row>,
}

/// What a row is there for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Reducer,
    /// It is reduced.
    Row,
    /// All but its leading term is reduced.
    Tail,
}

/// The monomials of all polynomials so far.
pub(super) struct Supports {
    fields: Vec<OrderField>,
    variables: usize,
    layout: Layout,
    table: Table,
    pub(super) polynomials: Vec<Vec<u32>>,
}

impl Supports {
    pub(super) fn new(fields: &[OrderField], variables: usize) -> Self {
        let layout = Layout::new(fields, variables, fields_per_word(fields.len(), 0));
        Supports {
            fields: fields.to_vec(),
            variables,
            table: Table::new(layout.words, Vec::new()),
            layout,
            polynomials: Vec::new(),
        }
    }

    /// Makes room for fields up to `largest`.
    pub(super) fn reserve(&mut self, largest: u64) {
        if largest > self.layout.capacity() {
            let wider = Layout::new(
                &self.fields,
                self.variables,
                fields_per_word(self.fields.len(), largest),
            );
            self.table = Table::new(wider.words, wider.repack(&self.layout, &self.table.monomials));
            self.layout = wider;
        }
    }

    fn pack(&self, exponents: &[u64]) -> Vec<u64> {
        let mut packed = Vec::new();
        self.layout.pack(self.fields.iter().map(|field| field.weight.of(exponents)), &mut packed);
        packed
    }

    pub(super) fn intern(&mut self, exponents: &[u64]) -> u32 {
        self.table.insert(&self.pack(exponents))
    }

    pub(super) fn write_exponents(&self, id: u32, exponents: &mut [u64]) {
        self.layout.unpack(self.table.get(id), exponents);
    }

    pub(super) fn lead(&self, polynomial: usize) -> Vec<u64> {
        let mut exponents = vec![0; self.variables];
        self.write_exponents(self.polynomials[polynomial][0], &mut exponents);
        exponents
    }

    /// Adds the polynomials that have these columns of a matrix.
    pub(super) fn extend<'a>(
        &mut self,
        monomials: &Columns,
        rows: impl Iterator<Item = &'a [u32]>,
    ) {
        let (words, mut ids) =
            (self.layout.words, vec![ABSENT; monomials.0.len() / self.layout.words]);
        for columns in rows {
            let id = |&column: &u32| {
                let id = &mut ids[column as usize];
                if *id == ABSENT {
                    *id = self.table.insert(&monomials.0[column as usize * words..][..words]);
                }
                *id
            };
            let polynomial = columns.iter().map(id).collect();
            self.polynomials.push(polynomial);
        }
    }

    /// The matrix of the given multiples, each named by its leading monomial, with a reducer from
    /// `reducers` for every other monomial that has one.
    pub(super) fn matrix(
        &self,
        multiples: Vec<(usize, Vec<u64>, Role)>,
        reducers: &[usize],
        control: &Control,
    ) -> Result<(Shape, Columns)> {
        let mut builder = Builder {
            supports: self,
            table: Table::new(self.layout.words, Vec::new()),
            queue: VecDeque::new(),
            reducers: Vec::new(),
            rows: Vec::new(),
        };
        let mut settled = Vec::new();
        for (source, lead, role) in multiples {
            let id = builder.table.insert(&self.pack(&lead));
            settled.resize(builder.table.len(), false);
            settled[id as usize] |= role != Role::Row;
            builder.queue.push_back((source, id, role));
        }
        let (divisors, mut searched) =
            (Divisors::new(reducers.iter().map(|&source| self.lead(source)).collect()), 0);
        while !builder.queue.is_empty() {
            control.check()?;
            builder.take_wave();
            let search = |(exponents, sets): &mut (Vec<u64>, Vec<usize>), id: usize| {
                self.layout.unpack(builder.table.get(id as u32), exponents);
                let position =
                    divisors.find(exponents, sets).filter(|_| settled.get(id) != Some(&true))?;
                Some((reducers[position], id as u32, Role::Reducer))
            };
            let (new, scratch) =
                (searched..builder.table.len(), || (vec![0; self.variables], Vec::new()));
            let searches = new.clone().into_par_iter().with_min_len(SEARCHES_PER_TASK);
            let found: Vec<_> = budget::set_aside(|| searches.map_init(scratch, search).collect());
            builder.queue.extend(found.into_iter().flatten());
            searched = new.end;
            control.limits().check_terms(searched as f64)?;
        }
        Ok(builder.finish())
    }
}

/// The monomials of a matrix's columns.
pub(super) struct Columns(Vec<u64>);

struct Builder<'a> {
    supports: &'a Supports,
    table: Table,
    /// A polynomial, and the leading monomial of its multiple.
    queue: VecDeque<(usize, u32, Role)>,
    reducers: Vec<Row>,
    rows: Vec<Row>,
}

impl Builder<'_> {
    fn offset(&self, source: usize, lead: u32) -> Vec<u64> {
        let own = self.supports.table.get(self.supports.polynomials[source][0]);
        self.table.get(lead).iter().zip(own).map(|(lead, own)| lead.wrapping_sub(*own)).collect()
    }

    fn take_wave(&mut self) {
        let (Supports { table: basis, polynomials, .. }, threads) =
            (self.supports, parallel::threads());
        // Early on most monomials are missing, and would be looked up twice.
        let (mut entries, most) = (0, (threads * WAVE_ENTRIES).min(4 * self.table.len()));
        let fits = |row: &&(usize, u32, Role)| {
            let before = entries;
            entries += polynomials[row.0].len();
            before <= most
        };
        let count = self.queue.iter().take_while(fits).count();
        let wave: Vec<_> = self.queue.drain(..count).collect();
        let look_up = |&(source, lead, _): &(usize, u32, Role)| {
            self.table.find_products(basis, &polynomials[source], &self.offset(source, lead))
        };
        let found: Vec<_> = if threads > 1 && entries > WAVE_ENTRIES / 4 {
            budget::set_aside(|| wave.par_iter().map(look_up).collect())
        } else {
            wave.iter().map(look_up).collect()
        };
        let mut product = vec![0; basis.words];
        for ((source, lead, role), mut columns) in wave.into_iter().zip(found) {
            if columns.contains(&ABSENT) {
                let offset = self.offset(source, lead);
                for (column, &id) in columns
                    .iter_mut()
                    .zip(&polynomials[source])
                    .filter(|(column, _)| **column == ABSENT)
                {
                    product
                        .iter_mut()
                        .zip(basis.get(id).iter().zip(&offset))
                        .for_each(|(word, (a, b))| *word = a.wrapping_add(*b));
                    *column = self.table.insert(&product);
                }
            }
            if role == Role::Reducer { &mut self.reducers } else { &mut self.rows }
                .push(Row { source, columns });
        }
    }

    /// Numbers the columns by descending monomial.
    fn finish(self) -> (Shape, Columns) {
        let Builder { table, mut reducers, mut rows, .. } = self;
        let mut order: Vec<(u64, u32)> =
            (0..table.len() as u32).map(|id| (table.get(id)[0], id)).collect();
        let descending = |a: &(u64, u32), b: &(u64, u32)| {
            b.0.cmp(&a.0).then_with(|| table.get(b.1).cmp(table.get(a.1)))
        };
        budget::set_aside(|| order.par_sort_unstable_by(descending));
        let mut ranks = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&(_, id), rank)| ranks[id as usize] = rank);
        let renumber = |row: &mut Row| {
            row.columns.iter_mut().for_each(|column| *column = ranks[*column as usize])
        };
        for rows in [&mut reducers, &mut rows] {
            budget::set_aside(|| rows.par_iter_mut().with_min_len(256).for_each(renumber));
        }
        rows.sort_by_key(|row| (std::cmp::Reverse(row.columns[0]), row.columns.len()));
        let monomials = order.iter().flat_map(|&(_, id)| table.get(id)).copied().collect();
        (Shape { width: order.len(), reducers, rows }, Columns(monomials))
    }
}
