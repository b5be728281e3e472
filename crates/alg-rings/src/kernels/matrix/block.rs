//! A borrowed part of a matrix.

/// A rectangle within a row-major array.
#[derive(Debug)]
pub struct Block<'a, E> {
    pub entries: &'a [E],
    pub rows: usize,
    pub columns: usize,
    pub stride: usize,
}

impl<E> Clone for Block<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Block<'_, E> {}

impl<'a, E> Block<'a, E> {
    /// A whole array.
    pub fn new(entries: &'a [E], rows: usize, columns: usize) -> Self {
        Block { entries, rows, columns, stride: columns }
    }

    #[inline(always)]
    pub fn row(&self, i: usize) -> &'a [E] {
        &self.entries[i * self.stride..][..self.columns]
    }

    /// The block of this size from row i and column j.
    pub fn part(&self, i: usize, j: usize, rows: usize, columns: usize) -> Self {
        Block { entries: &self.entries[i * self.stride + j..], rows, columns, stride: self.stride }
    }

    /// The entries, column by column.
    pub fn transposed(&self) -> Vec<E>
    where
        E: Clone,
    {
        let mut out = Vec::with_capacity(self.rows * self.columns);
        for j in 0..self.columns {
            out.extend((0..self.rows).map(|i| self.entries[i * self.stride + j].clone()));
        }
        out
    }
}
