//! The reduced echelon form of the rows of a matrix, modulo its reducers.
//!
//! Most rows reduce to zero. So a block of rows is replaced by random combinations of them, until
//! so many of these have added nothing that the block is almost surely spanned (Monagan and Pearce
//! 2015). If N combinations add rank r, the chance of a miss is at most 4 / q^(N - r).

use alg_linalg::Matrix;
use alg_rings::kernels::parallel;
use alg_rings::seed::Seed;
use alg_rings::{Control, Field, FiniteField, Random, Result, Ring};

use super::kernel::{Element, Kernel, Residual, Sparse};
use super::symbolic::{Row, Shape};

/// Columns between two looks at the control.
const CHECKED_COLUMNS: usize = 1 << 10;
/// The most buffers at work together; more would mostly hold combinations that add nothing.
const MOST_BUFFERS: usize = 16;
/// Entries of a matrix from which threads pay.
const PARALLEL_ENTRIES: usize = 1 << 14;
/// Blocks are sized to add about this rank (`gb-gf` is flat from 48 to 128).
const BLOCK_RANK: usize = 48;

/// Whether rows may be combined at random, and how often they have been.
pub(crate) struct Chance {
    /// The random numbers, and log2 of the field's size; `None` for exact arithmetic.
    source: Option<(Random, f64)>,
    pub(crate) blocks: usize,
}

impl Chance {
    /// Every row is reduced.
    pub(crate) fn none() -> Self {
        Chance { source: None, blocks: 0 }
    }

    /// The bound on errors holds for any input only if `seed` is its hash.
    pub(crate) fn new(field: &impl FiniteField, seed: Seed) -> Self {
        Chance { source: Some((seed.random(), field.size().log2())), blocks: 0 }
    }

    /// The idle combinations that settle the next block. Block j errs with a chance below
    /// 2^-42 / j^2, which leaves room for repeated tests and keeps the total below 2^-40.
    fn idle_needed(&self) -> Option<usize> {
        let (_, bits) = self.source.as_ref()?;
        Some(((45.0 + 2.0 * (self.blocks as f64 + 1.0).log2()) / bits).ceil() as usize)
    }
}

/// A monic row that the reduction has found.
pub(crate) struct NewRow<C> {
    pub(crate) columns: Vec<u32>,
    pub(crate) coefficients: Vec<C>,
}

#[derive(Clone, Copy)]
enum Pivot {
    None,
    Reducer(u32),
    New(u32),
}

/// What one buffer starts with.
enum Load<'a, C> {
    Rows(Vec<Sparse<'a, C>>),
    Combinations(&'a [Row], Random),
}

/// The matrix, and the pivots so far.
struct Echelon<'a, K: Kernel> {
    kernel: &'a K,
    shape: &'a Shape,
    sources: &'a [Vec<K::Coefficient>],
    pivots: Vec<Pivot>,
    found: Vec<NewRow<K::Coefficient>>,
    control: &'a Control,
}

/// The new rows by ascending first column and, if nothing was left to chance, rows that span them.
type Reduced<C> = (Vec<NewRow<C>>, Vec<usize>);

pub(super) fn echelon<K: Kernel>(
    kernel: &K,
    shape: &Shape,
    sources: &[Vec<K::Coefficient>],
    chance: &mut Chance,
    control: &Control,
) -> Result<Reduced<K::Coefficient>> {
    let mut pivots = vec![Pivot::None; shape.width];
    shape
        .reducers
        .iter()
        .zip(0..)
        .for_each(|(row, i)| pivots[row.columns[0] as usize] = Pivot::Reducer(i));
    let mut echelon = Echelon { kernel, shape, sources, pivots, found: Vec::new(), control };
    let entries: usize =
        shape.reducers.iter().chain(&shape.rows).map(|row| row.columns.len()).sum();
    let threads =
        if entries < PARALLEL_ENTRIES { 1 } else { parallel::threads().min(MOST_BUFFERS) };
    let mut buffers =
        vec![vec![kernel.empty(); shape.width]; threads.min(shape.rows.len().div_ceil(K::LANES))];
    let (lanes, mut start, mut useful) = (buffers.len() * K::LANES, 0, Vec::new());
    let mut size = lanes;
    while start < shape.rows.len() {
        let (rest, before) = (&shape.rows[start..], echelon.found.len());
        let needed = chance
            .idle_needed()
            .filter(|idle| size.min(rest.len()) > (2 * idle).next_multiple_of(lanes));
        let block = &rest[..rest.len().min(if needed.is_some() { size } else { lanes })];
        if let (Some(needed), Some((random, _))) = (needed, &mut chance.source) {
            let mut tried = 0;
            while tried < echelon.found.len() - before + needed
                && echelon.found.len() - before < block.len()
            {
                let loads =
                    buffers.iter().map(|_| Load::Combinations(block, random.fork())).collect();
                echelon.adopt(echelon.reduce(&mut buffers, loads)?)?;
                tried += lanes;
            }
            chance.blocks += 1;
        } else {
            let loads = block
                .chunks(K::LANES)
                .map(|rows| Load::Rows(rows.iter().map(|row| echelon.entries(row)).collect()))
                .collect();
            useful.extend(
                echelon
                    .adopt(echelon.reduce(&mut buffers, loads)?)?
                    .into_iter()
                    .map(|lane| start + lane),
            );
        }
        let gain = echelon.found.len() - before;
        start += block.len();
        size = if 4 * gain > 3 * block.len() {
            lanes
        } else {
            (BLOCK_RANK * block.len() / gain.max(1))
                .min(8 * size.max(block.len()))
                .min(shape.rows.len())
        };
    }
    echelon.interreduce(&mut buffers)?;
    parallel::sort_by_key(&mut echelon.found, |row| row.columns[0]);
    Ok((echelon.found, useful))
}

impl<'a, K: Kernel> Echelon<'a, K> {
    fn entries(&self, row: &'a Row) -> Sparse<'a, K::Coefficient> {
        (&row.columns, &self.sources[row.source])
    }

    #[inline(always)]
    fn pivot(&self, column: usize) -> Option<Sparse<'_, K::Coefficient>> {
        match self.pivots[column] {
            Pivot::None => None,
            Pivot::Reducer(i) => Some(self.entries(&self.shape.reducers[i as usize])),
            Pivot::New(i) => {
                Some((&self.found[i as usize].columns, &self.found[i as usize].coefficients))
            }
        }
    }

    /// Reduces each load by all pivots, in a buffer of its own.
    fn reduce(
        &self,
        buffers: &mut [Vec<K::Cell>],
        loads: Vec<Load<K::Coefficient>>,
    ) -> Result<Vec<Residual<Element<K>>>> {
        let (kernel, width) = (self.kernel, self.shape.width);
        let reduce = |(buffer, load): (&mut Vec<K::Cell>, Load<K::Coefficient>)| {
            let first = match load {
                Load::Rows(rows) => {
                    rows.iter().enumerate().for_each(|(lane, row)| kernel.set(buffer, lane, *row));
                    rows.iter().filter_map(|row| row.0.first().copied()).min()
                }
                Load::Combinations(rows, mut random) => {
                    let mut factors = vec![kernel.field().zero(); K::LANES];
                    for row in rows {
                        factors.fill_with(|| kernel.field().sample(&mut random));
                        kernel.add(buffer, &factors, (&row.columns, &self.sources[row.source]));
                    }
                    rows.iter().map(|row| row.columns[0]).min()
                }
            };
            let mut rest = Residual { columns: Vec::new(), entries: Vec::new() };
            for start in
                (first.map_or(width, |first| first as usize)..width).step_by(CHECKED_COLUMNS)
            {
                self.control.check()?;
                kernel.sweep(
                    buffer,
                    start..width.min(start + CHECKED_COLUMNS),
                    |column| self.pivot(column),
                    &mut rest,
                );
            }
            Ok(rest)
        };
        parallel::try_map(true, buffers.iter_mut().zip(loads), reduce)
    }

    fn sparse<'b>(
        &self,
        entries: impl Iterator<Item = (u32, &'b Element<K>)>,
    ) -> NewRow<K::Coefficient> {
        let entries = entries
            .filter(|(_, c)| !self.kernel.field().is_zero(c))
            .map(|(column, c)| (column, self.kernel.store(c)));
        let (mut columns, mut coefficients): (Vec<_>, Vec<_>) = entries.unzip();
        columns.shrink_to_fit();
        coefficients.shrink_to_fit();
        NewRow { columns, coefficients }
    }

    /// Makes pivots of what is left of the lanes, and tells the first lanes that span them.
    fn adopt(&mut self, residuals: Vec<Residual<Element<K>>>) -> Result<Vec<usize>> {
        let (field, lanes, quiet) =
            (self.kernel.field(), residuals.len() * K::LANES, self.control.quiet());
        let mut columns: Vec<u32> =
            residuals.iter().flat_map(|residual| &residual.columns).copied().collect();
        columns.sort();
        columns.dedup();
        if columns.is_empty() {
            return Ok(Vec::new());
        }
        let mut entries = vec![field.zero(); lanes * columns.len()];
        for (residual, rows) in
            residuals.into_iter().zip(entries.chunks_mut(K::LANES * columns.len()))
        {
            let (mut values, mut j) = (residual.entries.into_iter(), 0);
            for column in residual.columns {
                while columns[j] != column {
                    j += 1;
                }
                values
                    .by_ref()
                    .take(K::LANES)
                    .enumerate()
                    .for_each(|(lane, value)| rows[lane * columns.len() + j] = value);
            }
        }
        let matrix = Matrix::new(field.clone(), lanes, columns.len(), entries)?;
        let echelon = matrix.rref(&quiet)?;
        for (row, &first) in echelon.matrix.rows().zip(&echelon.pivots) {
            self.pivots[columns[first] as usize] = Pivot::New(self.found.len() as u32);
            self.found.push(self.sparse(columns.iter().copied().zip(row).skip(first)));
        }
        if echelon.pivots.len() == lanes {
            return Ok((0..lanes).collect());
        }
        Ok(Matrix::from_fn(field.clone(), echelon.pivots.len(), lanes, |i, lane| {
            matrix[(lane, echelon.pivots[i])].clone()
        })
        .rref(&quiet)?
        .pivots)
    }

    /// Reduces the tails of the new rows by one another, the last pivots first.
    fn interreduce(&mut self, buffers: &mut [Vec<K::Cell>]) -> Result<()> {
        let is_stale = |&i: &usize| {
            self.found[i].columns[1..]
                .iter()
                .any(|&column| !matches!(self.pivots[column as usize], Pivot::None))
        };
        let mut stale: Vec<usize> = (0..self.found.len()).filter(is_stale).collect();
        parallel::sort_by_key(&mut stale, |&i| std::cmp::Reverse(self.found[i].columns[0]));
        let one = self.kernel.field().one();
        for batch in stale.chunks(buffers.len().max(1) * K::LANES) {
            let tail = |&i: &usize| (&self.found[i].columns[1..], &self.found[i].coefficients[1..]);
            let residuals = self.reduce(
                buffers,
                batch
                    .chunks(K::LANES)
                    .map(|rows| Load::Rows(rows.iter().map(tail).collect()))
                    .collect(),
            )?;
            for (k, &i) in batch.iter().enumerate() {
                let Residual { columns, entries } = &residuals[k / K::LANES];
                let tail = columns
                    .iter()
                    .copied()
                    .zip(entries.iter().skip(k % K::LANES).step_by(K::LANES));
                self.found[i] =
                    self.sparse([(self.found[i].columns[0], &one)].into_iter().chain(tail));
            }
        }
        Ok(())
    }
}
