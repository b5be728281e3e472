//! The number-theoretic transform: convolutions in O(n log n) operations on doubles.
//!
//! A product is taken modulo as many 49-bit primes as its coefficients need, or modulo the
//! field's own prime where that has the roots of unity. `words` and `wide` carry coefficients
//! of one and of many words to these primes and back.

mod butterflies;
mod primes;
pub(crate) mod wide;
pub(crate) mod words;

use std::ops::Range;

use rayon::prelude::*;
use smallvec::SmallVec;

use self::butterflies::{Butterflies, LEAF, PARALLEL_BLOCK};
pub use self::primes::primes_for;
use self::primes::{Basis, RootTable};
use super::modulus::Modulus;
use super::simd::{FLOAT_MODULUS_BITS, Kernels, Quad, Simd, centered, padded};
use crate::kernels::parallel;
use crate::vectorize;

/// From this many points the primes go to separate threads (an estimate).
const PARALLEL_SIZE: usize = 1 << 14;
/// Coefficients that are recovered together, few enough for the first cache.
const DIGIT_BLOCK: usize = 256;

/// Coefficients that can be written modulo a prime, in doubles of size at most that prime.
pub(crate) trait Source: Sync {
    /// Fills the start of `out`, and returns the number of quads written.
    fn load(&self, kernels: Kernels, prime: Modulus, out: &mut [Quad]) -> usize;
}

/// A polynomial's values, or coefficients, modulo each prime of a plan.
#[derive(Clone)]
pub struct Spectrum(SmallVec<[Vec<Quad>; 4]>);

/// A ring's way into the transform and out of it.
pub trait Transform<E>: Send + Sync {
    /// The values of a polynomial with no more coefficients than the transform has points.
    fn forward(&self, a: &[E]) -> Spectrum;
    /// The given coefficients of a sum of at most four products.
    fn sum_of_products(&self, pairs: &[(&Spectrum, &Spectrum)], range: Range<usize>) -> Vec<E>;
}

/// The primes and the number of points for products of one length.
pub(crate) struct Plan {
    kernels: Kernels,
    tables: SmallVec<[RootTable; 4]>,
    /// `None` for a field's own prime.
    basis: Option<&'static Basis>,
    /// Quads in the whole transform, a power of two.
    quads: usize,
    /// Quads that are computed.
    wanted: usize,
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

    /// Whether a prime has the roots of unity for products of `len` coefficients.
    pub(crate) fn has_roots(prime: Modulus, len: usize) -> bool {
        prime.bits() <= FLOAT_MODULUS_BITS && (prime.get() - 1).is_multiple_of(size_for(len) as u64)
    }

    /// For products modulo a prime that [`Self::has_roots`].
    pub(crate) fn own(len: usize, prime: Modulus) -> Self {
        Self::with_tables(len, [RootTable::own(prime, size_for(len))].into_iter().collect(), None)
    }

    fn with_tables(
        len: usize,
        tables: SmallVec<[RootTable; 4]>,
        basis: Option<&'static Basis>,
    ) -> Self {
        let quads = size_for(len) / 4;
        // Finer steps than a sixteenth cost more in extra passes than they save.
        let wanted = len.div_ceil(4).next_multiple_of(LEAF.max(quads / 16));
        Plan { kernels: Kernels::detect(), tables, basis, quads, wanted }
    }

    fn is_parallel(&self) -> bool {
        4 * self.quads >= PARALLEL_SIZE && parallel::threads() > 1
    }

    fn for_each_prime(&self, work: impl Fn(usize) -> Vec<Quad> + Sync + Send) -> Spectrum {
        let primes = 0..self.tables.len();
        Spectrum(if self.is_parallel() {
            primes.into_par_iter().map(work).collect::<Vec<_>>().into()
        } else {
            primes.map(work).collect()
        })
    }

    fn evaluate(&self, index: usize, source: &impl Source, data: &mut Vec<Quad>) {
        let RootTable { modulus, roots } = &self.tables[index];
        data.clear();
        data.resize(self.quads, Quad::default());
        let filled = source.load(self.kernels, *modulus, data);
        vectorize!(self.kernels, |simd| {
            Butterflies { simd, prime: modulus.get(), roots }.forward(data, 0, filled, self.wanted);
        });
    }

    fn interpolate(&self, index: usize, data: &mut [Quad]) {
        let RootTable { modulus, roots } = &self.tables[index];
        data[self.wanted..].fill(Quad::default());
        vectorize!(self.kernels, |simd| {
            Butterflies { simd, prime: modulus.get(), roots }.inverse(data, 0, self.wanted);
        });
    }

    pub(crate) fn forward(&self, source: &impl Source) -> Spectrum {
        self.for_each_prime(|index| {
            let mut data = Vec::new();
            self.evaluate(index, source, &mut data);
            data
        })
    }

    /// Replaces the values of a by the coefficients of ab, or of a^2.
    fn multiply(&self, index: usize, a: &mut [Quad], b: Option<&[Quad]>) {
        vectorize!(self.kernels, |s| {
            let p = s.modulus(self.tables[index].modulus.get());
            for (i, x) in a[..self.wanted].iter_mut().enumerate() {
                let y = s.floats(b.map_or(x.0, |b| b[i].0));
                x.0 = s.float_lanes(s.mul_mod(s.reduce(s.floats(x.0), p), y, p));
            }
        });
        self.interpolate(index, a);
    }

    /// Calls `keep` on the coefficients of ab, or of a^2, modulo each prime. It may take the buffer.
    /// Those that are left serve the next prime, since fresh pages cost as much as a transform.
    fn product_then<A: Source>(
        &self,
        a: &A,
        b: Option<&A>,
        keep: impl Fn(&mut Vec<Quad>) -> Vec<Quad> + Sync,
    ) -> Spectrum {
        let (mut buffers, mut kept) = ([Vec::new(), Vec::new()], SmallVec::new());
        let work = |[left, right]: &mut [Vec<Quad>; 2], index: usize| {
            match b {
                Some(b) if self.is_parallel() => {
                    rayon::join(
                        || self.evaluate(index, a, left),
                        || self.evaluate(index, b, right),
                    );
                }
                _ => {
                    self.evaluate(index, a, left);
                    b.into_iter().for_each(|b| self.evaluate(index, b, right));
                }
            }
            self.multiply(index, left, b.map(|_| &right[..]));
            keep(left)
        };
        if self.is_parallel() && self.quads < 8 * PARALLEL_BLOCK {
            return self.for_each_prime(|index| work(&mut Default::default(), index));
        }
        kept.extend((0..self.tables.len()).map(|index| work(&mut buffers, index)));
        Spectrum(kept)
    }

    /// The coefficients of ab, or of a^2. It holds one spectrum less than two [`Self::forward`]s.
    pub(crate) fn product<A: Source>(&self, a: &A, b: Option<&A>) -> Spectrum {
        self.product_then(a, b, std::mem::take)
    }

    /// Only those at some places, one after another.
    pub(crate) fn product_at<A: Source>(&self, a: &A, b: Option<&A>, places: &[u64]) -> Spectrum {
        self.product_then(a, b, |all| {
            let all: &[f64] = bytemuck::cast_slice(all);
            places.chunks(4).map(|places| Quad(padded(places).map(|i| all[i as usize]))).collect()
        })
    }

    /// The coefficients of a sum of at most four products.
    pub(crate) fn sum_of_products(&self, pairs: &[(&Spectrum, &Spectrum)]) -> Spectrum {
        self.for_each_prime(|index| {
            let mut data = vec![Quad::default(); self.quads];
            vectorize!(self.kernels, |s| {
                let p = s.modulus(self.tables[index].modulus.get());
                for (a, b) in pairs {
                    for ((sum, a), b) in
                        data[..self.wanted].iter_mut().zip(&a.0[index]).zip(&b.0[index])
                    {
                        let product = s.mul_mod(s.reduce(s.floats(a.0), p), s.floats(b.0), p);
                        sum.0 = s.float_lanes(s.add(s.floats(sum.0), product));
                    }
                }
                if pairs.len() > 2 {
                    for sum in &mut data[..self.wanted] {
                        sum.0 = s.float_lanes(s.reduce(s.floats(sum.0), p));
                    }
                }
            });
            self.interpolate(index, &mut data);
            data
        })
    }

    /// For each prime, the factor that turns an interpolated coefficient into its y_i of [`Basis`].
    fn scales(&self) -> SmallVec<[f64; 4]> {
        let scale = |(index, table): (usize, &RootTable)| {
            let (m, p) = (table.modulus, table.modulus.get());
            let inverse_size = p - (p - 1) / (4 * self.quads as u64);
            centered(m.mul(inverse_size, self.basis.map_or(1, |basis| basis.inverses[index])), p)
        };
        self.tables.iter().enumerate().map(scale).collect()
    }

    /// Writes, for the quads from `first` on, the non-negative digits that multiply
    /// [`Basis::weights`]. `out` has one row of equal length for each weight.
    fn digits(&self, spectrum: &Spectrum, scales: &[f64], first: usize, out: &mut [[u64; 4]]) {
        let len = out.len() / (self.tables.len() + 1);
        let (rows, turns) = out.split_at_mut(len * self.tables.len());
        vectorize!(self.kernels, |s| {
            // The last row sums the fractions y_i/p_i, as doubles, before it is rounded.
            turns.fill([0; 4]);
            for (index, row) in rows.chunks_exact_mut(len).enumerate() {
                let (p, scale) =
                    (s.modulus(self.tables[index].modulus.get()), s.splat(scales[index]));
                for ((digit, turn), x) in
                    row.iter_mut().zip(&mut *turns).zip(&spectrum.0[index][first..])
                {
                    let y = s.add(s.mul_mod(s.floats(x.0), scale, p), p.value);
                    let sum = s.add(s.floats(bytemuck::cast(*turn)), s.mul(y, p.reciprocal));
                    (*digit, *turn) =
                        (s.word_lanes(s.to_words(y)), bytemuck::cast(s.float_lanes(sum)));
                }
            }
            for turn in turns {
                *turn = s.word_lanes(s.to_words(s.round(s.floats(bytemuck::cast(*turn)))));
            }
        });
    }

    /// Builds the coefficients in `range`. `build` gets a row of digits for each weight, and the
    /// length of a row, and fills a slice with the coefficient of each column.
    fn recover<E: Clone + Default + Send>(
        &self,
        spectrum: &Spectrum,
        range: Range<usize>,
        build: impl Fn(&[u64], usize, &mut [E]) + Sync,
    ) -> Vec<E> {
        let (scales, skipped) = (self.scales(), range.start % 4);
        let mut out = vec![E::default(); skipped + range.len()];
        let rows = self.tables.len() + 1;
        let widest = DIGIT_BLOCK.min(out.len()).div_ceil(4);
        let scratch = || vec![[0; 4]; rows * widest];
        let block = |digits: &mut Vec<[u64; 4]>, (index, out): (usize, &mut [E])| {
            let quads = out.len().div_ceil(4);
            let digits = &mut digits[..rows * quads];
            self.digits(spectrum, &scales, range.start / 4 + index * DIGIT_BLOCK / 4, digits);
            build(digits.as_flattened(), 4 * quads, out);
        };
        if self.is_parallel() {
            out.par_chunks_mut(DIGIT_BLOCK).enumerate().for_each_init(scratch, block);
        } else {
            let mut digits = scratch();
            out.chunks_mut(DIGIT_BLOCK).enumerate().for_each(|chunk| block(&mut digits, chunk));
        }
        out.drain(..skipped);
        out
    }
}
