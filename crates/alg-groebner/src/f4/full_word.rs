//! The kernel for any prime of a word. A column holds exact sums of products for a few rows, which
//! are reduced only when the sweep reaches them.

use std::mem;
use std::ops::Range;

use alg_rings::kernels::modulus::WideSum;
use alg_rings::{PrimeField, Ring};

use super::kernel::{Kernel, Residual, Sparse};

/// Rows side by side, which share the reading of each reducer (an estimate).
const LANES: usize = 4;

pub(crate) struct FullWord(pub(crate) PrimeField);

#[inline(always)]
fn add_multiples(buffer: &mut [[WideSum; LANES]], factors: [u64; LANES], row: Sparse<u64>) {
    for (&column, &c) in row.columns.iter().zip(row.coefficients) {
        for (sum, factor) in buffer[column as usize].iter_mut().zip(factors) {
            sum.add_product(factor, c);
        }
    }
}

impl Kernel for FullWord {
    type Field = PrimeField;
    type Coefficient = u64;
    type Cell = [WideSum; LANES];
    const LANES: usize = LANES;

    fn field(&self) -> &PrimeField {
        &self.0
    }

    fn store(&self, c: &u64) -> u64 {
        *c
    }

    fn load(&self, c: &u64) -> u64 {
        *c
    }

    fn empty(&self) -> Self::Cell {
        Self::Cell::default()
    }

    fn set(&self, buffer: &mut [Self::Cell], lane: usize, row: Sparse<u64>) {
        for (&column, &c) in row.columns.iter().zip(row.coefficients) {
            buffer[column as usize][lane].low = c.into();
        }
    }

    fn add(&self, buffer: &mut [Self::Cell], factors: &[u64], row: Sparse<u64>) {
        add_multiples(buffer, std::array::from_fn(|lane| factors[lane]), row);
    }

    fn sweep<'a>(
        &self,
        buffer: &mut [Self::Cell],
        columns: Range<usize>,
        pivot: impl Fn(usize) -> Option<Sparse<'a, u64>>,
        residual: &mut Residual<u64>,
    ) {
        let field = &self.0;
        for column in columns {
            if buffer[column] == self.empty() {
                continue;
            }
            let entries = mem::take(&mut buffer[column]).map(|sum| field.modulus().reduce_sum(sum));
            if entries == [0; LANES] {
                continue;
            }
            if let Some(reducer) = pivot(column) {
                add_multiples(buffer, entries.map(|entry| field.neg(&entry)), reducer.tail());
            } else {
                residual.columns.push(column as u32);
                residual.entries.extend(entries);
            }
        }
    }
}
