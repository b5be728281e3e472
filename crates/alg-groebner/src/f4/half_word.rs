//! The kernel for a prime below 2^31.
//!
//! Sixteen rows lie side by side in each column. A reducer is then read once for all of them, and
//! every access is a whole vector. An entry is reduced modulo p only when the sweep reaches it.

use std::mem;
use std::ops::Range;

use alg_rings::kernels::simd::Simd;
use alg_rings::{PrimeField, vectorize};

use super::kernel::{Kernel, Residual, Sparse};
use super::lanes::{LanePrimes, Sums};

/// Vectors in a column of the buffer. On `gb-gf`, two are as fast and eight slower.
const VECTORS: usize = 4;

pub(crate) struct HalfWord(pub(crate) PrimeField);

impl HalfWord {
    /// The bits of the primes that the kernel takes.
    pub(crate) const PRIME_BITS: u32 = 31;

    pub(crate) fn takes(prime: u64) -> bool {
        prime >> Self::PRIME_BITS == 0
    }
}

#[inline(always)]
fn add_multiples<S: Simd>(
    simd: S,
    primes: LanePrimes<S>,
    buffer: &mut [Sums<VECTORS>],
    factors: [S::Words; VECTORS],
    row: Sparse<u32>,
) {
    for (&column, &c) in row.columns.iter().zip(row.coefficients) {
        let c = simd.splat_low(c);
        for (sum, factor) in buffer[column as usize].0.iter_mut().zip(factors) {
            primes.add_product(sum, factor, c);
        }
    }
}

impl Kernel for HalfWord {
    type Field = PrimeField;
    type Coefficient = u32;
    type Cell = Sums<VECTORS>;
    const LANES: usize = 4 * VECTORS;

    fn field(&self) -> &PrimeField {
        &self.0
    }

    fn store(&self, c: &u64) -> u32 {
        *c as u32
    }

    fn load(&self, c: &u32) -> u64 {
        u64::from(*c)
    }

    fn empty(&self) -> Self::Cell {
        Sums::ZERO
    }

    fn set(&self, buffer: &mut [Self::Cell], lane: usize, row: Sparse<u32>) {
        for (&column, &c) in row.columns.iter().zip(row.coefficients) {
            buffer[column as usize].0.as_flattened_mut()[lane] = c.into();
        }
    }

    fn add(&self, buffer: &mut [Self::Cell], factors: &[u64], row: Sparse<u32>) {
        vectorize!(|s| {
            let mut vectors = [s.words([0; 4]); VECTORS];
            for (vector, factors) in vectors.iter_mut().zip(factors.as_chunks().0) {
                *vector = s.words(*factors);
            }
            add_multiples(s, LanePrimes::new(s, [self.0.prime(); 4]), buffer, vectors, row);
        });
    }

    fn sweep<'a>(
        &self,
        buffer: &mut [Self::Cell],
        columns: Range<usize>,
        pivot: impl Fn(usize) -> Option<Sparse<'a, u32>>,
        residual: &mut Residual<u64>,
    ) {
        vectorize!(|s| {
            let primes = LanePrimes::new(s, [self.0.prime(); 4]);
            for column in columns {
                if buffer[column].is_zero() {
                    continue;
                }
                let mut entries = mem::replace(&mut buffer[column], Sums::ZERO);
                let mut factors = [s.words([0; 4]); VECTORS];
                for (entry, factor) in entries.0.iter_mut().zip(&mut factors) {
                    let [value, negative] = primes.reduce(*entry);
                    *entry = s.word_lanes(value);
                    *factor = negative;
                }
                if entries.is_zero() {
                    continue;
                }
                if let Some(reducer) = pivot(column) {
                    add_multiples(s, primes, buffer, factors, reducer.tail());
                } else {
                    residual.columns.push(column as u32);
                    residual.entries.extend_from_slice(entries.0.as_flattened());
                }
            }
        });
    }
}
