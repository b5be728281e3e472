//! The reduced echelon form of the rows of a matrix, modulo its reducers.
//!
//! Rows are reduced in dense buffers, one for each thread, and what is left of them joins the
//! pivots. Most rows reduce to zero. So a block of rows is replaced by random combinations of them,
//! until so many of these have added nothing that the block is almost surely spanned (Monagan and
//! Pearce 2015). The cost is then one sweep for each new row, and a few for each block.

use std::cmp::Reverse;

use alg_linalg::{Matrix, MatrixRing};
use alg_rings::{Control, Field, Random, Result, Ring, parallel};

use super::blocks::{Blocks, Treatment};
use super::chance::Chance;
use super::kernel::{Element, Kernel, Residual, Sparse};
use super::shape::{Row, Shape};

/// Columns between two looks at the control.
const CHECKED_COLUMNS: usize = 1 << 10;
/// The most buffers at work together; more would mostly hold combinations that add nothing.
const MOST_BUFFERS: usize = 16;
/// Entries of a matrix from which threads pay.
const PARALLEL_ENTRIES: usize = 1 << 14;

/// A monic row that the reduction has found.
pub(super) struct NewRow<C> {
    pub(super) columns: Vec<u32>,
    pub(super) coefficients: Vec<C>,
}

impl<C> NewRow<C> {
    #[inline(always)]
    fn entries(&self) -> Sparse<'_, C> {
        Sparse { columns: &self.columns, coefficients: &self.coefficients }
    }
}

/// What a matrix adds to its reducers.
pub(super) struct Echelon<C> {
    /// By ascending first column.
    pub(super) new_rows: Vec<NewRow<C>>,
    /// If nothing was left to chance, the positions of rows of the matrix that span them.
    pub(super) useful_rows: Vec<usize>,
}

/// The row that clears a column.
#[derive(Clone, Copy)]
enum Pivot {
    None,
    Reducer(u32),
    New(u32),
}

/// What one buffer starts with.
enum Load<'a, C> {
    /// A row in each lane.
    Rows(Vec<Sparse<'a, C>>),
    /// A random combination of all these rows in each lane.
    Combinations(&'a [Row], Random),
}

/// The cells of each column.
type Buffer<K> = Vec<<K as Kernel>::Cell>;

/// The matrix, and the pivots so far.
struct Elimination<'a, K: Kernel> {
    kernel: &'a K,
    shape: &'a Shape,
    sources: &'a [Vec<K::Coefficient>],
    pivots: Vec<Pivot>,
    found: Vec<NewRow<K::Coefficient>>,
    most_rank: usize,
    control: &'a Control,
}

/// Reduces a matrix whose rows take their coefficients from `sources`, and add at most `most_rank`.
pub(super) fn echelon<K: Kernel>(
    kernel: &K,
    shape: &Shape,
    sources: &[Vec<K::Coefficient>],
    most_rank: usize,
    chance: &mut Chance,
    control: &Control,
) -> Result<Echelon<K::Coefficient>> {
    let pivots = reducer_pivots(shape);
    let mut elimination =
        Elimination { kernel, shape, sources, pivots, found: Vec::new(), most_rank, control };
    let cells = shape.width * kernel.cells_per_column();
    let mut buffers = vec![vec![kernel.empty(); cells]; buffer_count(shape, K::LANES)];
    let mut blocks = Blocks::new(shape.rows.len(), buffers.len() * K::LANES);
    let mut useful_rows = Vec::new();

    while !elimination.is_complete()
        && let Some(block) = blocks.peek(chance)
    {
        let rows = &shape.rows[block.rows.clone()];
        let old_rank = elimination.found.len();
        match block.treatment {
            Treatment::EveryRow => {
                for position in elimination.add_rows(&mut buffers, rows)? {
                    useful_rows.push(block.rows.start + position);
                }
            }
            Treatment::Combinations { idle } => {
                elimination.add_combinations(&mut buffers, rows, idle, chance.take())?;
            }
        }
        blocks.advance(&block, elimination.found.len() - old_rank);
    }

    elimination.interreduce(&mut buffers)?;
    let mut new_rows = elimination.found;
    parallel::sort_by_key(&mut new_rows, |row| row.columns[0]);
    Ok(Echelon { new_rows, useful_rows })
}

fn reducer_pivots(shape: &Shape) -> Vec<Pivot> {
    let mut pivots = vec![Pivot::None; shape.width];
    for (reducer, i) in shape.reducers.iter().zip(0..) {
        pivots[reducer.first_column()] = Pivot::Reducer(i);
    }
    pivots
}

/// One buffer for each thread that pays and has rows to fill its lanes with.
fn buffer_count(shape: &Shape, lanes: usize) -> usize {
    let threads_pay = shape.entry_count() >= PARALLEL_ENTRIES;
    let threads = if threads_pay { parallel::threads().min(MOST_BUFFERS) } else { 1 };
    threads.min(shape.rows.len().div_ceil(lanes))
}

fn has_pivot(pivots: &[Pivot], columns: &[u32]) -> bool {
    columns.iter().any(|&column| !matches!(pivots[column as usize], Pivot::None))
}

/// Sorts runs of ascending columns into one, without repeats.
fn merge(mut columns: Vec<u32>) -> Vec<u32> {
    columns.sort();
    columns.dedup();
    columns
}

impl<'a, K: Kernel> Elimination<'a, K> {
    fn is_complete(&self) -> bool {
        self.found.len() >= self.most_rank
    }

    /// Reduces as many rows as the buffers hold, and tells the first of them that span the new
    /// pivots.
    fn add_rows(&mut self, buffers: &mut [Buffer<K>], rows: &[Row]) -> Result<Vec<usize>> {
        let mut loads = Vec::new();
        for rows in rows.chunks(K::LANES) {
            loads.push(Load::Rows(rows.iter().map(|row| self.entries(row)).collect()));
        }
        let residuals = self.reduce(buffers, loads)?;
        self.adopt(residuals)
    }

    /// Reduces random combinations of some rows, until `idle` of them have added nothing or the
    /// rows have added all that they can.
    fn add_combinations(
        &mut self,
        buffers: &mut [Buffer<K>],
        rows: &[Row],
        idle: usize,
        random: &mut Random,
    ) -> Result<()> {
        let old_rank = self.found.len();
        let mut tried = 0;
        let mut gain = 0;
        while tried < gain + idle && gain < rows.len() && !self.is_complete() {
            let mut loads = Vec::new();
            for _ in 0..buffers.len() {
                loads.push(Load::Combinations(rows, random.fork()));
            }
            let residuals = self.reduce(buffers, loads)?;
            self.adopt(residuals)?;
            tried += buffers.len() * K::LANES;
            gain = self.found.len() - old_rank;
        }
        Ok(())
    }

    #[inline(always)]
    fn entries<'b>(&self, row: &'b Row) -> Sparse<'b, K::Coefficient>
    where
        'a: 'b,
    {
        Sparse { columns: &row.columns, coefficients: &self.sources[row.source] }
    }

    #[inline(always)]
    fn pivot(&self, column: usize) -> Option<Sparse<'_, K::Coefficient>> {
        match self.pivots[column] {
            Pivot::None => None,
            Pivot::Reducer(i) => Some(self.entries(&self.shape.reducers[i as usize])),
            Pivot::New(i) => Some(self.found[i as usize].entries()),
        }
    }

    /// Reduces each load by all pivots, in a buffer of its own.
    fn reduce(
        &self,
        buffers: &mut [Buffer<K>],
        loads: Vec<Load<K::Coefficient>>,
    ) -> Result<Vec<Residual<Element<K>>>> {
        parallel::try_map(true, buffers.iter_mut().zip(loads), |(buffer, load)| {
            let first_column = self.fill(buffer, load);
            self.sweep(buffer, first_column)
        })
    }

    /// Fills an empty buffer, and tells the first column that may not be zero.
    fn fill(&self, buffer: &mut [K::Cell], load: Load<K::Coefficient>) -> usize {
        let mut first_column = self.shape.width;
        match load {
            Load::Rows(rows) => {
                for (lane, row) in rows.into_iter().enumerate() {
                    if let Some(&column) = row.columns.first() {
                        first_column = first_column.min(column as usize);
                    }
                    self.kernel.set(buffer, lane, row);
                }
            }
            Load::Combinations(rows, mut random) => {
                let field = self.kernel.field();
                let mut factors = vec![field.zero(); K::LANES];
                for row in rows {
                    first_column = first_column.min(row.first_column());
                    factors.fill_with(|| field.sample(&mut random));
                    self.kernel.add(buffer, &factors, self.entries(row));
                }
            }
        }
        first_column
    }

    /// Empties a buffer, and returns what no pivot clears.
    fn sweep(&self, buffer: &mut [K::Cell], first_column: usize) -> Result<Residual<Element<K>>> {
        let width = self.shape.width;
        let mut residual = Residual { columns: Vec::new(), entries: Vec::new() };
        for start in (first_column..width).step_by(CHECKED_COLUMNS) {
            self.control.check()?;
            let columns = start..width.min(start + CHECKED_COLUMNS);
            self.kernel.sweep(buffer, columns, |column| self.pivot(column), &mut residual);
        }
        Ok(residual)
    }

    /// The row of those entries that are not zero.
    fn new_row<'b>(
        &self,
        entries: impl Iterator<Item = (u32, &'b Element<K>)>,
    ) -> NewRow<K::Coefficient> {
        let mut columns = Vec::new();
        let mut coefficients = Vec::new();
        for (column, c) in entries {
            if !self.kernel.field().is_zero(c) {
                columns.push(column);
                coefficients.push(self.kernel.store(c));
            }
        }
        columns.shrink_to_fit();
        coefficients.shrink_to_fit();
        NewRow { columns, coefficients }
    }

    /// Makes pivots of what is left of the lanes, and tells the first lanes that span them.
    fn adopt(&mut self, residuals: Vec<Residual<Element<K>>>) -> Result<Vec<usize>> {
        let mut columns = Vec::new();
        for residual in &residuals {
            columns.extend_from_slice(&residual.columns);
        }
        let columns = merge(columns);
        if columns.is_empty() {
            return Ok(Vec::new());
        }

        let quiet = self.control.quiet();
        let matrix = self.dense(residuals, &columns)?;
        let echelon = matrix.rref(&quiet)?;
        for (row, &first) in echelon.matrix.rows().zip(&echelon.pivots) {
            let entries = columns[first..].iter().copied().zip(&row[first..]);
            self.pivots[columns[first] as usize] = Pivot::New(self.found.len() as u32);
            self.found.push(self.new_row(entries));
        }
        spanning_rows(&matrix, &echelon.pivots, &quiet)
    }

    /// A row for each lane of the residuals, on the `columns` that any of them has.
    fn dense(
        &self,
        residuals: Vec<Residual<Element<K>>>,
        columns: &[u32],
    ) -> Result<Matrix<K::Field>> {
        let field = self.kernel.field();
        let height = residuals.len() * K::LANES;
        let width = columns.len();
        let mut entries = vec![field.zero(); height * width];
        for (residual, rows) in residuals.into_iter().zip(entries.chunks_mut(K::LANES * width)) {
            let mut values = residual.entries.into_iter();
            let mut j = 0;
            for column in residual.columns {
                while columns[j] != column {
                    j += 1;
                }
                for (lane, value) in (0..K::LANES).zip(&mut values) {
                    rows[lane * width + j] = value;
                }
            }
        }
        Matrix::new(field.clone(), height, width, entries)
    }

    /// Reduces the tails of the new rows by one another, the last pivots first.
    fn interreduce(&mut self, buffers: &mut [Buffer<K>]) -> Result<()> {
        let mut unreduced = Vec::new();
        for (i, row) in self.found.iter().enumerate() {
            if has_pivot(&self.pivots, &row.columns[1..]) {
                unreduced.push(i);
            }
        }
        parallel::sort_by_key(&mut unreduced, |&i| Reverse(self.found[i].columns[0]));

        let one = self.kernel.field().one();
        for batch in unreduced.chunks(buffers.len().max(1) * K::LANES) {
            let mut loads = Vec::new();
            for rows in batch.chunks(K::LANES) {
                let tails = rows.iter().map(|&i| self.found[i].entries().tail());
                loads.push(Load::Rows(tails.collect()));
            }
            let residuals = self.reduce(buffers, loads)?;
            for (rows, residual) in batch.chunks(K::LANES).zip(&residuals) {
                for (lane, &i) in rows.iter().enumerate() {
                    let lead = (self.found[i].columns[0], &one);
                    let values = residual.entries.iter().skip(lane).step_by(K::LANES);
                    let tail = residual.columns.iter().copied().zip(values);
                    self.found[i] = self.new_row(std::iter::once(lead).chain(tail));
                }
            }
        }
        Ok(())
    }
}

/// The first rows that span a matrix: the pivots of the transpose of its pivot columns.
fn spanning_rows<F: Field + MatrixRing>(
    matrix: &Matrix<F>,
    pivot_columns: &[usize],
    control: &Control,
) -> Result<Vec<usize>> {
    let height = matrix.row_count();
    if pivot_columns.len() == height {
        return Ok((0..height).collect());
    }
    let entry = |i: usize, row: usize| matrix[(row, pivot_columns[i])].clone();
    let transpose = Matrix::from_fn(matrix.ring().clone(), pivot_columns.len(), height, entry);
    Ok(transpose.rref(control)?.pivots)
}

#[cfg(test)]
mod tests {
    use alg_rings::PrimeField;
    use alg_rings::seed::Seed;

    use super::*;
    use crate::f4::{FullWord, HalfWord, Plain};
    use crate::testing::free;

    const WIDTH: usize = 60;
    const REDUCERS: usize = 10;

    /// Reducers for the first columns, and then 500 rows whose span grows now and then.
    fn dense_rows(field: &PrimeField) -> Vec<Vec<u64>> {
        let mut random = Random::new(5);
        let mut fresh = |first: usize| {
            let mut row = vec![0; WIDTH];
            row[first] = 1;
            row[first + 1..].fill_with(|| field.sample(&mut random));
            row
        };
        let mut rows: Vec<_> = (0..REDUCERS).map(&mut fresh).collect();
        for k in 0..500 {
            let row = if k % 23 == 0 { fresh(k % 7) } else { rows[k * k % rows.len()].clone() };
            rows.push(row);
        }
        rows
    }

    /// The rows of the reduced echelon form that no reducer leads.
    fn expected(field: &PrimeField, rows: &[Vec<u64>]) -> Vec<Vec<u64>> {
        let matrix = Matrix::new(*field, rows.len(), WIDTH, rows.concat()).unwrap();
        let echelon = matrix.rref(&free()).unwrap();
        let rows = echelon.matrix.rows().take(echelon.pivots.len());
        rows.skip(REDUCERS).map(<[u64]>::to_vec).collect()
    }

    fn check<K: Kernel<Field = PrimeField>>(kernel: &K, mut chance: Chance) -> Chance {
        let dense = dense_rows(kernel.field());
        let mut reducers = Vec::new();
        let mut sources = Vec::new();
        for (source, row) in dense.iter().enumerate() {
            let columns: Vec<u32> = (0..WIDTH as u32).filter(|&j| row[j as usize] != 0).collect();
            sources.push(columns.iter().map(|&j| kernel.store(&row[j as usize])).collect());
            reducers.push(Row { source, columns });
        }
        let rows = reducers.split_off(REDUCERS);
        let shape = Shape { width: WIDTH, reducers, rows };

        let echelon = echelon(kernel, &shape, &sources, WIDTH, &mut chance, &free()).unwrap();
        let mut found = vec![vec![0; WIDTH]; echelon.new_rows.len()];
        for (dense, row) in found.iter_mut().zip(&echelon.new_rows) {
            for (&column, c) in row.columns.iter().zip(&row.coefficients) {
                dense[column as usize] = kernel.load(c);
            }
        }
        assert_eq!(found, expected(kernel.field(), &dense));

        if !chance.was_taken() {
            let mut useful = dense[..REDUCERS].to_vec();
            useful.extend(echelon.useful_rows.iter().map(|i| dense[REDUCERS + i].clone()));
            assert_eq!(useful.len(), REDUCERS + found.len());
            assert_eq!(found, expected(kernel.field(), &useful));
        }
        chance
    }

    fn check_every_way(field: PrimeField) {
        let chance = || Chance::new(&field, Seed::of(&field, []));
        assert!(!check(&Plain(field), Chance::none()).was_taken());
        assert!(!check(&HalfWord(field), Chance::none()).was_taken());
        assert!(!check(&FullWord(field), Chance::none()).was_taken());
        assert!(check(&FullWord(field), chance()).was_taken() || field.prime() <= 3);
        assert!(check(&HalfWord(field), chance()).was_taken());
        // With few lanes, blocks may stay too short for the idle combinations of a tiny field.
        assert!(check(&Plain(field), chance()).was_taken() || field.prime() <= 3);
    }

    #[test]
    fn the_new_rows_are_those_of_dense_elimination() {
        for threads in [1, 3] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            for prime in [2, 3, 65_521, (1 << 31) - 1] {
                pool.install(|| check_every_way(PrimeField::of_prime(prime)));
            }
        }
    }
}
