//! Reducing rows in a dense buffer.
//!
//! Modulo a prime below 2^31, sixteen rows lie side by side in each column. A reducer is then read
//! once for all of them, and every access is a whole vector. An entry is reduced modulo p only
//! when the sweep reaches it. Other fields take one row at a time.

use alg_linalg::MatrixRing;
use alg_rings::kernels::simd::{FloatModulus, Simd, centered};
use alg_rings::{Field, PrimeField, vectorize};

/// A sparse row: ascending columns, and their coefficients.
pub(crate) type Sparse<'a, C> = (&'a [u32], &'a [C]);

pub(crate) type Element<K> = <<K as Kernel>::Field as alg_rings::Ring>::Element;

/// What is left of some rows: the columns where one is not zero, and for each the entries of all.
pub(crate) struct Residual<E> {
    pub(super) columns: Vec<u32>,
    pub(super) entries: Vec<E>,
}

/// The arithmetic of F4 over one field.
pub(crate) trait Kernel: Sync {
    type Field: Field + MatrixRing;
    /// How a coefficient is stored.
    type Coefficient: Clone + Send + Sync;
    /// One column of the buffer.
    type Cell: Clone + Send;
    /// Rows in the buffer.
    const LANES: usize;

    fn field(&self) -> &Self::Field;
    fn store(&self, c: &Element<Self>) -> Self::Coefficient;
    fn load(&self, c: &Self::Coefficient) -> Element<Self>;
    fn empty(&self) -> Self::Cell;
    /// Writes a row to an empty lane.
    fn set(&self, buffer: &mut [Self::Cell], lane: usize, row: Sparse<Self::Coefficient>);
    /// Adds a multiple of a row to each lane.
    fn add(
        &self,
        buffer: &mut [Self::Cell],
        factors: &[Element<Self>],
        row: Sparse<Self::Coefficient>,
    );
    /// Clears the buffer's columns in `range`, by the monic row that `pivot` gives for each, or
    /// else into `rest`.
    fn sweep<'a>(
        &self,
        buffer: &mut [Self::Cell],
        range: std::ops::Range<usize>,
        pivot: impl Fn(usize) -> Option<Sparse<'a, Self::Coefficient>>,
        rest: &mut Residual<Element<Self>>,
    ) where
        Self::Coefficient: 'a;
}

/// The kernel for any field.
pub(crate) struct Plain<K>(pub(crate) K);

impl<K: Field + MatrixRing> Kernel for Plain<K> {
    type Field = K;
    type Coefficient = K::Element;
    type Cell = K::Element;
    const LANES: usize = 1;

    fn field(&self) -> &K {
        &self.0
    }

    fn store(&self, c: &K::Element) -> K::Element {
        c.clone()
    }

    fn load(&self, c: &K::Element) -> K::Element {
        c.clone()
    }

    fn empty(&self) -> K::Element {
        self.0.zero()
    }

    fn set(
        &self,
        buffer: &mut [K::Element],
        _: usize,
        (columns, coefficients): Sparse<K::Element>,
    ) {
        columns
            .iter()
            .zip(coefficients)
            .for_each(|(&column, c)| buffer[column as usize] = c.clone());
    }

    fn add(
        &self,
        buffer: &mut [K::Element],
        factors: &[K::Element],
        (columns, coefficients): Sparse<K::Element>,
    ) {
        columns.iter().zip(coefficients).for_each(|(&column, c)| {
            self.0.add_product(&mut buffer[column as usize], &factors[0], c)
        });
    }

    fn sweep<'a>(
        &self,
        buffer: &mut [K::Element],
        range: std::ops::Range<usize>,
        pivot: impl Fn(usize) -> Option<Sparse<'a, K::Element>>,
        rest: &mut Residual<K::Element>,
    ) {
        for column in range {
            if self.0.is_zero(&buffer[column]) {
                continue;
            }
            let entry = std::mem::replace(&mut buffer[column], self.0.zero());
            match pivot(column) {
                Some((columns, coefficients)) => {
                    self.add(buffer, &[self.0.neg(&entry)], (&columns[1..], &coefficients[1..]))
                }
                None => {
                    rest.columns.push(column as u32);
                    rest.entries.push(entry);
                }
            }
        }
    }
}

/// Vectors in a column of the buffer. On `gb-gf`, two are as fast and eight slower.
const VECTORS: usize = 4;

/// Sums of products in each lane, below 2^32 p.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Sums<const N: usize>(pub(crate) [[u64; 4]; N]);

/// The constants of a prime below 2^31 in each lane.
#[derive(Clone, Copy)]
pub(crate) struct LanePrimes<S: Simd> {
    simd: S,
    modulus: FloatModulus<S>,
    /// 2^32 modulo p.
    radix: S::Floats,
    /// 2^32 p.
    ceiling: S::Words,
}

impl<S: Simd> LanePrimes<S> {
    #[inline(always)]
    pub(crate) fn new(simd: S, primes: [u64; 4]) -> Self {
        let radix = simd.floats(primes.map(|p| centered((1 << 32) % p, p)));
        LanePrimes {
            simd,
            modulus: simd.moduli(primes),
            radix,
            ceiling: simd.words(primes.map(|p| p << 32)),
        }
    }

    /// sum + ab, for residues a and b.
    #[inline(always)]
    pub(crate) fn add_product(self, sum: &mut [u64; 4], a: S::Words, b: S::Words) {
        let s = self.simd;
        *sum = s.word_lanes(
            s.sub_high_if_fits(s.add_words(s.words(*sum), s.mul_low(a, b)), self.ceiling),
        );
    }

    /// The residues of a sum, and of its negative.
    #[inline(always)]
    pub(crate) fn reduce(self, sum: [u64; 4]) -> [S::Words; 2] {
        let (s, sum) = (self.simd, self.simd.words(sum));
        let value = s.add(
            s.mul_mod(s.to_floats(s.high(sum)), self.radix, self.modulus),
            s.to_floats(s.low(sum)),
        );
        [s.canonical(value, self.modulus), s.canonical(s.sub(s.splat(0.0), value), self.modulus)]
    }
}

impl<const N: usize> Sums<N> {
    pub(crate) const ZERO: Self = Sums([[0; 4]; N]);

    #[inline(always)]
    pub(crate) fn is_zero(&self) -> bool {
        self.0.as_flattened().iter().fold(0, |all, sum| all | sum) == 0
    }
}

/// The kernel for a prime below 2^31.
pub(crate) struct HalfWord(pub(crate) PrimeField);

#[inline(always)]
fn add_multiples<S: Simd>(
    primes: LanePrimes<S>,
    buffer: &mut [Sums<VECTORS>],
    factors: [S::Words; VECTORS],
    (columns, coefficients): Sparse<u32>,
) {
    for (&column, &c) in columns.iter().zip(coefficients) {
        let c = primes.simd.splat_low(c);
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

    fn set(&self, buffer: &mut [Self::Cell], lane: usize, (columns, coefficients): Sparse<u32>) {
        columns.iter().zip(coefficients).for_each(|(&column, &c)| {
            buffer[column as usize].0.as_flattened_mut()[lane] = c.into()
        });
    }

    fn add(&self, buffer: &mut [Self::Cell], factors: &[u64], row: Sparse<u32>) {
        vectorize!(|s| {
            let mut lanes = [s.words([0; 4]); VECTORS];
            for (lanes, factors) in lanes.iter_mut().zip(factors.as_chunks().0) {
                *lanes = s.words(*factors);
            }
            add_multiples(LanePrimes::new(s, [self.0.prime(); 4]), buffer, lanes, row);
        });
    }

    fn sweep<'a>(
        &self,
        buffer: &mut [Self::Cell],
        range: std::ops::Range<usize>,
        pivot: impl Fn(usize) -> Option<Sparse<'a, u32>>,
        rest: &mut Residual<u64>,
    ) {
        vectorize!(|s| {
            let primes = LanePrimes::new(s, [self.0.prime(); 4]);
            for column in range {
                if buffer[column].is_zero() {
                    continue;
                }
                let (mut entries, mut factors) = (
                    std::mem::replace(&mut buffer[column], Sums::ZERO),
                    [s.words([0; 4]); VECTORS],
                );
                for (entry, factor) in entries.0.iter_mut().zip(&mut factors) {
                    let [value, negative] = primes.reduce(*entry);
                    (*entry, *factor) = (s.word_lanes(value), negative);
                }
                match pivot(column) {
                    _ if entries.is_zero() => {}
                    Some((columns, coefficients)) => {
                        add_multiples(primes, buffer, factors, (&columns[1..], &coefficients[1..]))
                    }
                    None => {
                        rest.columns.push(column as u32);
                        rest.entries.extend_from_slice(entries.0.as_flattened());
                    }
                }
            }
        });
    }
}
