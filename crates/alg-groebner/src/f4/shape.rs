//! A sparse matrix without its entries. Every row is a monomial times a polynomial, and so has that
//! polynomial's coefficients.

use borsh::{BorshDeserialize, BorshSerialize};

/// A multiple of a polynomial. It borrows the coefficients, so it is only a list of columns.
#[derive(Clone, BorshSerialize, BorshDeserialize)]
pub(crate) struct Row {
    /// The number of the polynomial.
    pub(crate) source: usize,
    /// Ascending, as the monomials descend.
    pub(crate) columns: Vec<u32>,
}

impl Row {
    #[inline]
    pub(crate) fn first_column(&self) -> usize {
        self.columns[0] as usize
    }
}

/// The shape of a matrix.
#[derive(BorshSerialize, BorshDeserialize)]
pub(crate) struct Shape {
    pub(crate) width: usize,
    /// Monic rows with distinct first columns.
    pub(crate) reducers: Vec<Row>,
    /// The rows to reduce.
    pub(crate) rows: Vec<Row>,
}

impl Shape {
    pub(crate) fn all_rows(&self) -> impl Iterator<Item = &Row> {
        self.reducers.iter().chain(&self.rows)
    }

    pub(crate) fn entry_count(&self) -> usize {
        self.all_rows().map(|row| row.columns.len()).sum()
    }
}

/// Replaces each column by its new number.
#[inline]
pub(super) fn renumber(columns: &mut [u32], numbers: &[u32]) {
    for column in columns {
        *column = numbers[*column as usize];
    }
}
