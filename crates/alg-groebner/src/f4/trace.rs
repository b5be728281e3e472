//! The record of runs of F4, for replaying them at other primes or points (Traverso 1988).
//!
//! It keeps the rows that gave something new and the reducers that they reach, so a replay has no
//! pairs, no monomials and no reductions to zero. A stage on which no output depends is dropped.

use std::mem;

use alg_rings::Result;
use borsh::{BorshDeserialize, BorshSerialize};

use super::shape::{Row, Shape, renumber};

/// One matrix, cut down to what is needed. Each of its rows gives a pivot.
#[derive(BorshSerialize, BorshDeserialize)]
pub(crate) struct Elimination {
    pub(crate) shape: Shape,
    /// The columns of each new polynomial.
    pub(crate) results: Vec<Vec<u32>>,
    /// Further rows, which must reduce to zero.
    pub(crate) vanishing: Vec<Row>,
}

#[derive(BorshSerialize, BorshDeserialize)]
enum Work {
    Elimination(Elimination),
    /// A polynomial with its terms in another order: the old place of each.
    Permutation {
        source: usize,
        places: Vec<usize>,
    },
}

#[derive(BorshSerialize, BorshDeserialize)]
struct Stage {
    work: Work,
    /// The number of its first result. The others follow.
    first: usize,
    /// The polynomials that no later stage needs.
    spent: Vec<usize>,
}

impl Stage {
    fn sources(&self) -> Vec<usize> {
        match &self.work {
            Work::Elimination(matrix) => {
                matrix.shape.all_rows().chain(&matrix.vanishing).map(|row| row.source).collect()
            }
            Work::Permutation { source, .. } => vec![*source],
        }
    }

    fn result_count(&self) -> usize {
        match &self.work {
            Work::Elimination(matrix) => matrix.results.len(),
            Work::Permutation { .. } => 1,
        }
    }
}

/// Replays one matrix on the coefficients so far; `None` if it departs from the trace.
type Eliminate<'a, C> = &'a mut dyn FnMut(&Elimination, &[Vec<C>]) -> Result<Option<Vec<Vec<C>>>>;

/// The way from some polynomials to others. The inputs are numbered from 0, and the results of the
/// stages go on from there.
#[derive(BorshSerialize, BorshDeserialize)]
pub(crate) struct Trace {
    stages: Vec<Stage>,
    polynomial_count: usize,
    /// The polynomials that a run has, as it numbers them. In the end these are the outputs.
    at_hand: Vec<usize>,
}

impl Trace {
    pub(crate) fn new(inputs: usize) -> Self {
        Trace { stages: Vec::new(), polynomial_count: inputs, at_hand: (0..inputs).collect() }
    }

    /// Adds a stage, whose results join the polynomials at hand.
    fn push(&mut self, work: Work) {
        let stage = Stage { work, first: self.polynomial_count, spent: Vec::new() };
        self.polynomial_count += stage.result_count();
        self.at_hand.extend(stage.first..self.polynomial_count);
        self.stages.push(stage);
    }

    /// Goes on with these of the polynomials at hand.
    pub(crate) fn keep(&mut self, kept: impl IntoIterator<Item = usize>) {
        self.at_hand = kept.into_iter().map(|i| self.at_hand[i]).collect();
    }

    /// Puts the terms of a polynomial at hand in another order.
    pub(crate) fn permute(&mut self, polynomial: usize, places: Vec<usize>) {
        if !places.is_sorted() {
            self.push(Work::Permutation { source: self.at_hand[polynomial], places });
            self.at_hand.swap_remove(polynomial);
        }
    }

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
            row.source = self.at_hand[row.source];
        }
        for columns in &mut results {
            renumber(columns, &numbers);
        }
        let shape = Shape { width, reducers, rows };
        self.push(Work::Elimination(Elimination { shape, results, vanishing: Vec::new() }));
    }

    /// The entries of all matrices.
    pub(crate) fn entry_count(&self) -> usize {
        let entries = |stage: &Stage| match &stage.work {
            Work::Elimination(matrix) => matrix.shape.entry_count(),
            Work::Permutation { .. } => 0,
        };
        self.stages.iter().map(entries).sum()
    }

    /// Drops the stages that the outputs do not need, and notes where each polynomial is last used.
    pub(crate) fn prune(&mut self) {
        let mut is_needed = vec![false; self.polynomial_count];
        for &output in &self.at_hand {
            is_needed[output] = true;
        }
        for mut stage in mem::take(&mut self.stages).into_iter().rev() {
            let results = stage.first..stage.first + stage.result_count();
            if !is_needed[results.clone()].contains(&true) {
                continue;
            }
            stage.spent = results.filter(|&result| !is_needed[result]).collect();
            for source in stage.sources() {
                if !mem::replace(&mut is_needed[source], true) {
                    stage.spent.push(source);
                }
            }
            self.stages.push(stage);
        }
        self.stages.reverse();
    }

    /// The coefficients of the outputs from those of the inputs, which are monic.
    pub(crate) fn replay<C: Clone>(
        &self,
        inputs: Vec<Vec<C>>,
        eliminate: Eliminate<C>,
    ) -> Result<Option<Vec<Vec<C>>>> {
        let mut polynomials = inputs;
        polynomials.resize(self.polynomial_count, Vec::new());
        for stage in &self.stages {
            let results = match &stage.work {
                Work::Elimination(matrix) => eliminate(matrix, &polynomials)?,
                Work::Permutation { source, places } => {
                    Some(vec![places.iter().map(|&i| polynomials[*source][i].clone()).collect()])
                }
            };
            let Some(results) = results else { return Ok(None) };
            for (slot, result) in polynomials[stage.first..].iter_mut().zip(results) {
                *slot = result;
            }
            for &spent in &stage.spent {
                polynomials[spent] = Vec::new();
            }
        }
        Ok(Some(self.at_hand.iter().map(|&i| mem::take(&mut polynomials[i])).collect()))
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
        let mut trace = Trace::new(5);
        trace.record(Shape { width: 7, reducers, rows }, &[1], vec![vec![5, 6]]);

        let Work::Elimination(Elimination { shape, results, .. }) = &trace.stages[0].work else {
            panic!("a matrix was recorded");
        };
        let kept: Vec<_> = shape.all_rows().map(|row| (row.source, row.columns.clone())).collect();
        assert_eq!(kept, [(2, vec![0, 1]), (0, vec![1, 2]), (4, vec![0, 3])]);
        assert_eq!(shape.width, 4);
        assert_eq!(*results, [[2, 3]]);
    }

    #[test]
    fn a_replay_runs_only_the_stages_that_its_outputs_need() {
        let mut trace = Trace::new(2);
        trace.permute(1, vec![2, 0, 1]);
        let rows = vec![Row { source: 0, columns: vec![0] }];
        trace.record(Shape { width: 1, reducers: Vec::new(), rows }, &[0], vec![vec![0]]);
        trace.keep([1, 0]);
        trace.prune();
        let outputs = trace.replay(vec![vec![1], vec![4, 5, 6]], &mut |_, _| Ok(None));
        assert_eq!(outputs, Ok(Some(vec![vec![6, 4, 5], vec![1]])));
    }
}
