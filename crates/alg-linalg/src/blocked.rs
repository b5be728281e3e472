//! Elimination over a field by halves of the columns, so that nearly all of its n^3/3 products
//! are matrix products (Bunch and Hopcroft 1974; Dumas, Giorgi and Pernet 2008).

use std::ops::Range;

use alg_rings::kernels::matrix::Block;
use alg_rings::{Control, Field, Result};

use crate::{Echelon, Matrix};

/// Up to this many columns, or rows of a triangle, are eliminated one by one (best of 4 to 32 on `det-gf`).
const PANEL: usize = 8;
/// Up to this order, a determinant modulo a word avoids inversions (`kernels` benchmark, `matrix`).
pub(crate) const SCALED_ORDER: usize = 16;
/// Matrix products are cut into bands of about this much work, with a look at the control between.
const CHECKED_WORK: usize = 1 << 28;

/// A matrix in row echelon form. Below each pivot lie the multipliers that cleared its column.
pub(crate) struct Factored<K: Field> {
    matrix: Matrix<K>,
    pub(crate) pivots: Vec<usize>,
    /// Where each row came from.
    pub(crate) origins: Vec<usize>,
    odd: bool,
}

impl<K: Field> Factored<K> {
    pub(crate) fn new(matrix: Matrix<K>, control: &Control) -> Result<Self> {
        let (origins, columns) = ((0..matrix.row_count()).collect(), 0..matrix.column_count());
        let mut factored = Factored { matrix, pivots: Vec::new(), origins, odd: false };
        factored.eliminate(columns, control)?;
        Ok(factored)
    }

    fn eliminate(&mut self, columns: Range<usize>, control: &Control) -> Result<()> {
        let (field, top, rows) =
            (self.matrix.ring().clone(), self.pivots.len(), self.matrix.row_count());
        if columns.len() <= PANEL || top == rows {
            return if top == rows { Ok(()) } else { self.eliminate_panel(columns) };
        }
        let middle = columns.start + (columns.len() / 2).next_multiple_of(PANEL);
        self.eliminate(columns.start..middle, control)?;
        let (pivots, stride) = (&self.pivots[top..], self.matrix.column_count());
        let (rank, width) = (pivots.len(), columns.end - middle);
        let band = (CHECKED_WORK / (rank * width).max(1)).max(64);
        let multipliers = |matrix: &Matrix<K>, rows: Range<usize>| {
            matrix.select(&rows.collect::<Vec<_>>(), pivots)
        };
        let triangle = multipliers(&self.matrix, top..top + rank);
        substitute(
            &field,
            triangle.block(),
            &mut self.matrix.entries[top * stride + middle..],
            stride,
            width,
            control,
        )?;
        for start in (top + rank..rows).step_by(band).filter(|_| rank > 0) {
            control.check()?;
            let left = multipliers(&self.matrix, start..rows.min(start + band));
            let (above, below) = self.matrix.entries.split_at_mut(start * stride + middle);
            let solved = Block {
                entries: &above[top * stride + middle..],
                rows: rank,
                columns: width,
                stride,
            };
            field.add_matrix_product(below, stride, left.block(), solved);
        }
        self.eliminate(middle..columns.end, control)
    }

    /// Works on a transposed copy, whose long rows suit the vector kernels.
    fn eliminate_panel(&mut self, columns: Range<usize>) -> Result<()> {
        let (field, top, stride) =
            (self.matrix.ring().clone(), self.pivots.len(), self.matrix.column_count());
        let height = self.matrix.row_count() - top;
        let entries = &self.matrix.entries[top * stride + columns.start..];
        let mut panel =
            Block { entries, rows: height, columns: columns.len(), stride }.transposed();
        for j in 0..columns.len() {
            let row = self.pivots.len() - top;
            let Some(found) = (row..height).find(|&i| !field.is_zero(&panel[j * height + i]))
            else {
                continue;
            };
            if found != row {
                panel.chunks_exact_mut(height).for_each(|column| column.swap(row, found));
                self.matrix.swap_rows(top + row, top + found);
                self.origins.swap(top + row, top + found);
                self.odd = !self.odd;
            }
            let (column, rest) = panel[j * height..].split_at_mut(height);
            let factor = field.neg(&field.inverse(&column[row])?);
            field.scale(&mut column[row + 1..], &factor);
            for other in rest.chunks_exact_mut(height) {
                let (above, below) = other.split_at_mut(row + 1);
                field.add_scaled(below, &column[row + 1..], &above[row]);
            }
            self.pivots.push(columns.start + j);
        }
        for i in 0..height {
            let row = &mut self.matrix.row_mut(top + i)[columns.clone()];
            row.iter_mut()
                .enumerate()
                .for_each(|(j, entry)| std::mem::swap(entry, &mut panel[j * height + i]));
        }
        Ok(())
    }

    /// The determinant of a square matrix.
    pub(crate) fn determinant(&self) -> K::Element {
        let (field, n) = (self.matrix.ring(), self.matrix.row_count());
        if self.pivots.len() < n {
            return field.zero();
        }
        let product =
            (0..n).fold(field.one(), |product, i| field.mul(&product, &self.matrix[(i, i)]));
        if self.odd { field.neg(&product) } else { product }
    }

    /// The reduced row echelon form.
    pub(crate) fn reduced(self, control: &Control) -> Result<Echelon<K>> {
        let Factored { mut matrix, pivots, .. } = self;
        let (field, rank) = (matrix.ring().clone(), pivots.len());
        for (i, &pivot) in pivots.iter().enumerate() {
            let (multipliers, row) = matrix.row_mut(i).split_at_mut(pivot);
            multipliers.fill(field.zero());
            field.scale(row, &field.inverse(&row[0])?);
        }
        // With the rows upside down, back substitution is forward substitution.
        let upward: Vec<_> = (0..rank).rev().collect();
        let triangle = Matrix::from_fn(field.clone(), rank, rank, |i, j| {
            field.neg(&matrix[(upward[i], pivots[upward[j]])])
        });
        let free = complement(&pivots, matrix.column_count());
        let mut solved = matrix.select(&upward, &free);
        substitute(&field, triangle.block(), &mut solved.entries, free.len(), free.len(), control)?;
        matrix.entries.fill(field.zero());
        for (&i, values) in upward.iter().zip(solved.rows()) {
            let row = matrix.row_mut(i);
            row[pivots[i]] = field.one();
            free.iter().zip(values).for_each(|(&j, value)| row[j] = value.clone());
        }
        Ok(Echelon { matrix, pivots })
    }
}

/// The determinant of a square matrix.
pub(crate) fn determinant<K: Field>(matrix: Matrix<K>, control: &Control) -> Result<K::Element> {
    let (n, is_word) = (matrix.row_count(), size_of::<K::Element>() <= size_of::<u64>());
    if n > SCALED_ORDER || !is_word {
        return Ok(Factored::new(matrix, control)?.determinant());
    }
    // Rows are scaled by the pivot in place of dividing by it, so that one inversion is enough.
    let (field, mut entries) = (matrix.ring().clone(), matrix.entries);
    let (mut pivots, mut scale) = (field.one(), field.one());
    for k in 0..n {
        let Some(found) = (k..n).find(|i| !field.is_zero(&entries[i * n + k])) else {
            return Ok(field.zero());
        };
        if found != k {
            (k..n).for_each(|j| entries.swap(k * n + j, found * n + j));
            scale = field.neg(&scale);
        }
        let (above, below) = entries.split_at_mut((k + 1) * n);
        let (pivot, rest) = (&above[k * n + k], &above[k * n + k + 1..]);
        for row in below.chunks_exact_mut(n) {
            let factor = field.neg(&row[k]);
            field.scale_and_add(&mut row[k + 1..], pivot, [rest], [&factor]);
        }
        (scale, pivots) = (field.mul(&scale, &pivots), field.mul(&pivots, pivot));
    }
    Ok(field.mul(&pivots, &field.inverse(&scale)?))
}

/// The numbers below `count` that are not in an ascending list.
pub(crate) fn complement(taken: &[usize], count: usize) -> Vec<usize> {
    (0..count).filter(|j| taken.binary_search(j).is_err()).collect()
}

/// Adds to each row of x, in turn, the earlier rows times the entries of `triangle` below its
/// diagonal. The rows of x are `width` long and `stride` apart.
fn substitute<K: Field>(
    field: &K,
    triangle: Block<K::Element>,
    x: &mut [K::Element],
    stride: usize,
    width: usize,
    control: &Control,
) -> Result<()> {
    let n = triangle.rows;
    if n <= PANEL || width == 0 {
        for i in 1..n {
            let (above, row) = x.split_at_mut(i * stride);
            (0..i).for_each(|j| {
                field.add_scaled(&mut row[..width], &above[j * stride..], &triangle.row(i)[j])
            });
        }
        return Ok(());
    }
    let half = (n / 2).next_multiple_of(PANEL);
    let (above, below) = x.split_at_mut(half * stride);
    substitute(field, triangle.part(0, 0, half, half), above, stride, width, control)?;
    control.check()?;
    field.add_matrix_product(
        below,
        stride,
        triangle.part(half, 0, n - half, half),
        Block { entries: above, rows: half, columns: width, stride },
    );
    substitute(field, triangle.part(half, half, n - half, n - half), below, stride, width, control)
}
