//! A product modulo each prime: evaluate, multiply point by point, and interpolate. The explicit
//! remainder theorem then turns the results into digits, from which the caller builds coefficients.

use std::ops::Range;

use rayon::prelude::*;
use smallvec::SmallVec;

use super::butterflies::{Butterflies, LEAF};
use super::primes::{Basis, RootTable};
use super::spectrum::{Source, Spectrum};
use super::strips::{Factor, Strips};
use crate::kernels::memory;
use crate::kernels::modulus::Modulus;
use crate::kernels::simd::{Kernels, Quad, Simd, centered, padded};
use crate::{budget, parallel};

/// From this many points the primes go to separate threads (`kernels` benchmark, `convolution`).
const PARALLEL_SIZE: usize = 1 << 13;
/// Coefficients that are recovered together, few enough for the first cache.
const DIGIT_BLOCK: usize = 256;

/// The primes and the number of points for products of one length.
pub(crate) struct Plan {
    pub(super) kernels: Kernels,
    pub(super) tables: SmallVec<[RootTable; 4]>,
    /// `None` for a field's own prime, and for the narrow one.
    basis: Option<&'static Basis>,
    /// Quads in the whole transform, a power of two.
    quads: usize,
    /// Quads that are computed.
    wanted: usize,
    /// The layout of a long product.
    pub(super) strips: Option<Strips>,
}

/// The number of points of the transform for `len` coefficients. Where the two are equal, the
/// product is cyclic.
pub fn size_for(len: usize) -> usize {
    len.next_power_of_two().max(4 * LEAF)
}

impl Plan {
    /// For products of `len` coefficients modulo the first `count` standard primes.
    pub(crate) fn new(len: usize, count: usize) -> Self {
        let tables = (0..count).map(|index| RootTable::standard(index, size_for(len))).collect();
        Self::with_tables(len, tables, Some(Basis::of(count)))
    }

    /// For products modulo a prime of at most 49 bits that has the roots of unity for them.
    pub(crate) fn own(len: usize, prime: Modulus) -> Self {
        let table = RootTable::own(prime, size_for(len));
        Self::with_tables(len, SmallVec::from_iter([table]), None)
    }

    /// For products of `len` coefficients that the narrow prime recovers.
    pub(crate) fn narrow(len: usize) -> Self {
        Self::with_tables(len, SmallVec::from_iter([RootTable::narrow(size_for(len))]), None)
    }

    fn with_tables(
        len: usize,
        tables: SmallVec<[RootTable; 4]>,
        basis: Option<&'static Basis>,
    ) -> Self {
        let quads = size_for(len) / 4;
        // Finer steps than a sixteenth cost more in extra passes than they save.
        let wanted = len.div_ceil(4).next_multiple_of(LEAF.max(quads / 16));
        let strips = Strips::suiting(quads, len.div_ceil(4));
        Plan { kernels: Kernels::detect(), tables, basis, quads, wanted, strips }
    }

    /// The remainder theorem for its primes, if they are the standard ones.
    pub(crate) fn basis(&self) -> Option<&'static Basis> {
        self.basis
    }

    /// The digits of a coefficient: one for each prime, and one for their product.
    pub(crate) fn digit_count(&self) -> usize {
        self.tables.len() + 1
    }

    fn is_parallel(&self) -> bool {
        4 * self.quads >= PARALLEL_SIZE && parallel::threads() > 1
    }

    /// A spectrum whose rows `work` fills.
    fn for_each_prime(&self, work: impl Fn(usize, &mut [Quad]) + Sync) -> Spectrum {
        let mut spectrum = Spectrum::zero(self.tables.len(), self.quads);
        let rows = spectrum.rows_mut().enumerate();
        parallel::map(self.is_parallel(), rows, |(index, row)| work(index, row));
        spectrum
    }

    fn with_butterflies(&self, index: usize, mut work: impl FnMut(Butterflies)) {
        Butterflies::lend(self.kernels, &self.tables[index], &mut work);
    }

    fn evaluate(&self, index: usize, source: &dyn Source, data: &mut [Quad]) {
        let filled = source.quads();
        source.load(self.kernels, self.tables[index].modulus, 0, &mut data[..filled]);
        self.with_butterflies(index, |butterflies| butterflies.evaluate(data, filled, self.wanted));
    }

    pub(crate) fn forward(&self, source: &dyn Source) -> Spectrum {
        self.for_each_prime(|index, row| self.evaluate(index, source, row))
    }

    /// The quads in a row of [`Self::multiply`].
    fn product_quads(&self) -> usize {
        self.strips.map_or(self.quads, Strips::quads)
    }

    /// Leaves in `row` the coefficients of ab, or of a^2, modulo one prime. b needs a spare row.
    fn multiply(
        &self,
        index: usize,
        a: &dyn Source,
        b: Option<(&dyn Source, &mut [Quad])>,
        row: &mut [Quad],
    ) {
        let (b, mut spare) = b.unzip();
        if let Some(strips) = self.strips {
            let prime = self.tables[index].modulus;
            let factor = |source| Factor { source, kernels: self.kernels, prime };
            return self.with_butterflies(index, |butterflies| {
                strips.multiply(butterflies, factor(a), b.map(factor).zip(spare.take()), row);
            });
        }
        let operands = [Some((a, &mut *row)), b.zip(spare.as_deref_mut())];
        parallel::map(self.is_parallel(), operands.into_iter().flatten(), |(source, data)| {
            self.evaluate(index, source, data)
        });
        self.with_butterflies(index, |butterflies| {
            butterflies.passes.multiply(&mut row[..self.wanted], spare.as_deref());
            butterflies.interpolate(row, self.wanted);
        });
    }

    /// The coefficients of ab, or of a^2. It holds fewer rows than two [`Self::forward`]s.
    pub(crate) fn product<A: Source>(&self, a: &A, b: Option<&A>) -> Spectrum {
        let b = b.map(|b| b as &dyn Source);
        let count = self.tables.len();
        // Threads share the strips of a long product, and take a prime each of a short one.
        let is_prime_per_thread = self.is_parallel() && self.strips.is_none();
        let spare_count = if b.is_none() {
            0
        } else if is_prime_per_thread {
            count
        } else {
            1
        };
        let mut spectrum = Spectrum::scratch(count + spare_count, self.product_quads());
        let mut rows: SmallVec<[_; 5]> = spectrum.rows_mut().collect();
        let (own, spares) = rows.split_at_mut(count);
        if is_prime_per_thread {
            let mut spares = spares.iter_mut().map(|spare| &mut **spare);
            let tasks = own.iter_mut().enumerate().map(|task| (task, b.zip(spares.next())));
            parallel::map(true, tasks, |((index, row), b)| self.multiply(index, a, b, row));
        } else {
            for (index, row) in own.iter_mut().enumerate() {
                let spare = spares.first_mut().map(|spare| &mut **spare);
                self.multiply(index, a, b.zip(spare), row);
            }
        }
        drop(rows);
        spectrum
    }

    /// The coefficients of ab, or of a^2, at some places. One prime is held at a time.
    pub(crate) fn product_at<A: Source>(&self, a: &A, b: Option<&A>, places: &[u64]) -> Spectrum {
        let b = b.map(|b| b as &dyn Source);
        let mut work = Spectrum::scratch(1 + usize::from(b.is_some()), self.product_quads());
        let mut kept = Spectrum::zero(self.tables.len(), places.len().div_ceil(4).max(1));
        for (index, kept) in kept.rows_mut().enumerate() {
            let mut rows = work.rows_mut();
            let row = rows.next().expect("there is a row");
            self.multiply(index, a, b.zip(rows.next()), row);
            let all: &[f64] = bytemuck::cast_slice(row);
            for (kept, places) in kept.iter_mut().zip(places.chunks(4)) {
                *kept = Quad(padded(places).map(|i| all[i as usize]));
            }
        }
        kept
    }

    /// The coefficients of a sum of at most two products.
    pub(crate) fn sum_of_products(&self, pairs: &[(&Spectrum, &Spectrum)]) -> Spectrum {
        self.for_each_prime(|index, row| {
            self.with_butterflies(index, |butterflies| {
                let sums = &mut row[..self.wanted];
                for (a, b) in pairs {
                    butterflies.passes.add_product(sums, a.row(index), b.row(index));
                }
                butterflies.interpolate(row, self.wanted);
            });
        })
    }

    /// For each prime, the factor that turns an interpolated coefficient into its y_i of [`Basis`].
    pub(super) fn scales(&self) -> SmallVec<[f64; 4]> {
        let mut scales = SmallVec::new();
        for (index, table) in self.tables.iter().enumerate() {
            let p = table.modulus.get();
            let inverse_size = p - (p - 1) / (4 * self.quads as u64);
            let inverse_cofactor = self.basis.map_or(1, |basis| basis.inverses[index]);
            scales.push(centered(table.modulus.mul(inverse_size, inverse_cofactor), p));
        }
        scales
    }

    /// Writes, for the quads from `first` on, the non-negative digits that multiply
    /// [`Basis::weights`]. `out` has one row of equal length for each weight.
    fn digits(&self, spectrum: &Spectrum, scales: &[f64], first: usize, out: &mut [[u64; 4]]) {
        let len = out.len() / self.digit_count();
        let (rows, turns) = out.split_at_mut(len * self.tables.len());
        vectorize!(self.kernels, |s| {
            // The last row sums the fractions y_i/p_i, as doubles, before it is rounded.
            turns.fill([0; 4]);
            for (index, row) in rows.chunks_exact_mut(len).enumerate() {
                let p = s.modulus(self.tables[index].modulus.get());
                let scale = s.splat(scales[index]);
                let coefficients = &spectrum.row(index)[first..];
                for ((digit, turn), x) in row.iter_mut().zip(&mut *turns).zip(coefficients) {
                    let y = s.add(s.mul_mod(s.floats(x.0), scale, p), p.value);
                    let sum = s.add(s.floats(bytemuck::cast(*turn)), s.mul(y, p.reciprocal));
                    *digit = s.word_lanes(s.to_words(y));
                    *turn = bytemuck::cast(s.float_lanes(sum));
                }
            }
            for turn in turns {
                *turn = s.word_lanes(s.to_words(s.round(s.floats(bytemuck::cast(*turn)))));
            }
        });
    }

    /// Builds the coefficients in `range`. `build` gets a row of digits for each weight, and the
    /// length of a row, and fills a slice with the coefficient of each column.
    pub(crate) fn recover<E: Clone + Default + Send>(
        &self,
        spectrum: &Spectrum,
        range: Range<usize>,
        build: impl Fn(&[u64], usize, &mut [E]) + Sync,
    ) -> Vec<E> {
        let scales = self.scales();
        // Digits come in whole quads.
        let skipped = range.start % 4;
        let mut out = memory::defaults(skipped + range.len());
        let rows = self.digit_count();
        let widest = DIGIT_BLOCK.min(out.len()).div_ceil(4);
        let scratch = || vec![[0; 4]; rows * widest];
        let block = |digits: &mut Vec<[u64; 4]>, (index, out): (usize, &mut [E])| {
            let quads = out.len().div_ceil(4);
            let digits = &mut digits[..rows * quads];
            self.digits(spectrum, &scales, range.start / 4 + index * DIGIT_BLOCK / 4, digits);
            build(digits.as_flattened(), 4 * quads, out);
        };
        if self.is_parallel() {
            budget::set_aside(|| {
                out.par_chunks_mut(DIGIT_BLOCK).enumerate().for_each_init(scratch, block)
            });
        } else {
            let mut digits = scratch();
            for chunk in out.chunks_mut(DIGIT_BLOCK).enumerate() {
                block(&mut digits, chunk);
            }
        }
        out.drain(..skipped);
        out
    }
}
