//! The record of a run of F4, for replaying it at other primes (Traverso 1988).
//!
//! It keeps the rows that gave something new and the reducers that they reach, so a replay has no
//! pairs, no monomials and no reductions to zero.

use super::shape::{Row, Shape, renumber};

/// One matrix, cut down to what is needed.
pub(crate) struct Stage {
    pub(crate) shape: Shape,
    /// The columns of each new polynomial.
    pub(crate) results: Vec<Vec<u32>>,
}

/// The matrices of one run. The generators are numbered from 0, and the results of the stages go
/// on from there. Those of the last stage are the reduced basis.
#[derive(Default)]
pub(crate) struct Trace {
    pub(crate) stages: Vec<Stage>,
}

impl Trace {
    /// Adds a matrix, if it has results. Its `useful_rows` span them.
    pub(super) fn record(
        &mut self,
        shape: Shape,
        useful_rows: &[usize],
        mut results: Vec<Vec<u32>>,
    ) {
        if results.is_empty() {
            return;
        }
        let mut rows: Vec<_> = useful_rows.iter().map(|&i| shape.rows[i].clone()).collect();
        let mut is_reached = vec![false; shape.width];
        for row in &rows {
            reach(&mut is_reached, row);
        }
        let mut reducers = needed_reducers(shape.reducers, &mut is_reached);

        // The columns that nothing reaches are dropped.
        let mut numbers = Vec::with_capacity(is_reached.len());
        let mut width = 0;
        for is_reached in is_reached {
            numbers.push(width as u32);
            width += usize::from(is_reached);
        }
        for row in reducers.iter_mut().chain(&mut rows) {
            renumber(&mut row.columns, &numbers);
        }
        for columns in &mut results {
            renumber(columns, &numbers);
        }
        self.stages.push(Stage { shape: Shape { width, reducers, rows }, results });
    }

    /// The entries of all matrices.
    pub(crate) fn entry_count(&self) -> usize {
        self.stages.iter().map(|stage| stage.shape.entry_count()).sum()
    }

    /// For each polynomial, the last stage that has a multiple of it, or else 0.
    pub(crate) fn last_uses(&self, generator_count: usize) -> Vec<usize> {
        let result_count: usize = self.stages.iter().map(|stage| stage.results.len()).sum();
        let mut last_uses = vec![0; generator_count + result_count];
        for (number, stage) in self.stages.iter().enumerate() {
            for row in stage.shape.all_rows() {
                last_uses[row.source] = number;
            }
        }
        last_uses
    }
}

fn reach(is_reached: &mut [bool], row: &Row) {
    for &column in &row.columns {
        is_reached[column as usize] = true;
    }
}

/// The reducers of the columns that are reached, which reach their own columns in turn.
fn needed_reducers(mut reducers: Vec<Row>, is_reached: &mut [bool]) -> Vec<Row> {
    reducers.sort_by_key(Row::first_column);
    let mut needed = Vec::new();
    for reducer in reducers {
        if is_reached[reducer.first_column()] {
            reach(is_reached, &reducer);
            needed.push(reducer);
        }
    }
    needed
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_the_useful_rows_reach_is_kept() {
        let row = |source, columns: [u32; 2]| Row { source, columns: columns.to_vec() };
        let reducers = vec![row(0, [3, 5]), row(1, [0, 2]), row(2, [1, 3])];
        let rows = vec![row(3, [0, 4]), row(4, [1, 6])];
        let mut trace = Trace::default();
        trace.record(Shape { width: 7, reducers, rows }, &[1], vec![vec![5, 6]]);

        let Stage { shape, results } = &trace.stages[0];
        let kept: Vec<_> = shape.all_rows().map(|row| (row.source, row.columns.clone())).collect();
        assert_eq!(kept, [(2, vec![0, 1]), (0, vec![1, 2]), (4, vec![0, 3])]);
        assert_eq!(shape.width, 4);
        assert_eq!(*results, [[2, 3]]);
    }
}
