//! The monomials of all polynomials of a run. Each is packed and stored once, and a polynomial is a
//! list of their numbers. Packed monomials compare as their words do, and multiply by adding them.

use std::mem;
use std::ops::Range;

use alg_poly::{Layout, OrderField, fields_per_word};

use super::table::{ABSENT, Table};

/// The packed monomials of a matrix's columns, one after another.
pub(super) struct ColumnMonomials(pub(super) Vec<u64>);

/// The monomials of all polynomials so far.
pub(super) struct Supports {
    fields: Vec<OrderField>,
    pub(super) variables: usize,
    pub(super) layout: Layout,
    pub(super) table: Table,
    polynomials: Vec<Vec<u32>>,
}

fn layout(fields: &[OrderField], variables: usize, largest: u64) -> Layout {
    Layout::new(fields, variables, fields_per_word(fields.len(), largest))
}

impl Supports {
    pub(super) fn new(fields: &[OrderField], variables: usize) -> Self {
        let layout = layout(fields, variables, 0);
        let table = Table::new(layout.words, Vec::new());
        Supports { fields: fields.to_vec(), variables, layout, table, polynomials: Vec::new() }
    }

    /// Makes room for fields up to `largest`. Monomials keep their numbers.
    pub(super) fn reserve(&mut self, largest: u64) {
        if largest > self.layout.capacity() {
            let wider = layout(&self.fields, self.variables, largest);
            let monomials = wider.repack(&self.layout, self.table.monomials());
            self.table = Table::new(wider.words, monomials);
            self.layout = wider;
        }
    }

    /// The largest field of a monomial.
    pub(super) fn largest_field(&self, exponents: &[u64]) -> u64 {
        self.fields.iter().map(|field| field.weight.of(exponents)).max().unwrap_or(0)
    }

    /// Whether no field of some packed products has reached its spare bit.
    pub(super) fn fit(&self, products: &[u64]) -> bool {
        let Layout { one, guard, .. } = &self.layout;
        products.iter().zip(one.iter().cycle()).all(|(word, one)| (word ^ one) & guard == 0)
    }

    pub(super) fn pack(&self, exponents: &[u64]) -> Vec<u64> {
        let mut packed = Vec::new();
        self.layout.pack(self.fields.iter().map(|field| field.weight.of(exponents)), &mut packed);
        packed
    }

    /// Adds a polynomial that has no terms yet.
    pub(super) fn begin_polynomial(&mut self) {
        self.polynomials.push(Vec::new());
    }

    /// Adds a term to the last polynomial.
    pub(super) fn push_term(&mut self, exponents: &[u64]) {
        let id = self.table.insert(&self.pack(exponents));
        self.polynomials.last_mut().expect("a polynomial has been begun").push(id);
    }

    /// Adds the polynomials that have these columns of a matrix.
    pub(super) fn extend(&mut self, monomials: &ColumnMonomials, rows: &[Vec<u32>]) {
        let words = self.layout.words;
        // The number here of each column's monomial, once it has been looked up.
        let mut ids = vec![ABSENT; monomials.0.len() / words];
        for columns in rows {
            let mut terms = columns.clone();
            for term in &mut terms {
                let column = *term as usize;
                let id = &mut ids[column];
                if *id == ABSENT {
                    *id = self.table.insert(&monomials.0[column * words..][..words]);
                }
                *term = *id;
            }
            self.polynomials.push(terms);
        }
    }

    /// The numbers of a polynomial's monomials, which descend.
    #[inline]
    pub(super) fn terms(&self, polynomial: usize) -> &[u32] {
        &self.polynomials[polynomial]
    }

    /// The exponents of a polynomial's leading monomial.
    pub(super) fn lead(&self, polynomial: usize) -> Vec<u64> {
        let mut exponents = vec![0; self.variables];
        self.layout.unpack(self.table.get(self.terms(polynomial)[0]), &mut exponents);
        exponents
    }

    /// Frees some polynomials.
    pub(super) fn forget(&mut self, polynomials: Range<usize>) {
        self.polynomials[polynomials].fill(Vec::new());
    }

    /// Frees a polynomial, and returns its [`terms`](Self::terms).
    pub(super) fn take_terms(&mut self, polynomial: usize) -> Vec<u32> {
        mem::take(&mut self.polynomials[polynomial])
    }

    /// The exponents of the monomials with these numbers, one after another.
    pub(super) fn exponents(&self, ids: &[u32]) -> Vec<u64> {
        let mut exponents = vec![0; ids.len() * self.variables];
        for (&id, term) in ids.iter().zip(exponents.chunks_exact_mut(self.variables)) {
            self.layout.unpack(self.table.get(id), term);
        }
        exponents
    }
}
