//! Convolutions with coefficients of several words, over Z and modulo n.
//!
//! With k primes a coefficient costs O(k^2) word operations to convert, beside k transforms.

use std::ops::Range;

use crate::kernels::limbs::{self, Limbs};
use crate::kernels::modulus::Modulus;
use crate::kernels::ntt::{Plan, Source, Spectrum, primes_for};
use crate::kernels::scattered::Scattered;
use crate::kernels::simd::{Kernels, Quad, Simd, centered};
use crate::{Integer, vectorize};

/// Coefficients are cut into pieces of this many bits, each a double below the primes.
const PIECE_BITS: usize = 48;
/// So many reduced products stay below 2^53 together.
const EXACT_TERMS: usize = 16;

/// Signed coefficients in pieces: for each four coefficients, `count` quads, least first.
pub(crate) struct Pieces {
    quads: Vec<Quad>,
    count: usize,
}

impl Pieces {
    /// Cuts up coefficients of at most `bits` bits.
    pub(crate) fn new<'a>(
        coefficients: impl ExactSizeIterator<Item = Limbs<'a>>,
        bits: u64,
    ) -> Self {
        let count = (bits as usize).div_ceil(PIECE_BITS).max(1);
        let mut quads = vec![Quad::default(); coefficients.len().div_ceil(4) * count];
        for (i, coefficient) in coefficients.enumerate() {
            let sign = if coefficient.is_negative() { -1 } else { 1 };
            for (j, quad) in quads[i / 4 * count..][..count].iter_mut().enumerate() {
                let piece = limbs::window(&coefficient, j * PIECE_BITS) & ((1 << PIECE_BITS) - 1);
                quad.0[i % 4] = (sign * piece as i64) as f64;
            }
        }
        Pieces { quads, count }
    }

    /// Cuts up integers of at most `bits` bits.
    pub(crate) fn of_integers(integers: &[Integer], bits: u64) -> Self {
        Pieces::new(integers.iter().map(Integer::limbs), bits)
    }

    /// The first `len` coefficients modulo a prime of at most 49 bits.
    pub(crate) fn residues(&self, prime: Modulus, len: usize) -> Vec<u64> {
        let mut values = vec![Quad::default(); len.div_ceil(4)];
        self.load(Kernels::detect(), prime, 0, &mut values);
        let mut residues = vec![[0; 4]; values.len()];
        vectorize!(|s| {
            let p = s.modulus(prime.get());
            for (residue, value) in residues.iter_mut().zip(&values) {
                *residue = s.word_lanes(s.canonical(s.floats(value.0), p));
            }
        });
        let mut residues = residues.into_flattened();
        residues.truncate(len);
        residues
    }
}

impl Source for Pieces {
    fn quads(&self) -> usize {
        self.quads.len() / self.count
    }

    fn load(&self, kernels: Kernels, prime: Modulus, first: usize, out: &mut [Quad]) {
        let quads = &self.quads[first * self.count..];
        let radix = prime.reduce(1 << PIECE_BITS);
        let powers = std::iter::successors(Some(radix), |&power| Some(prime.mul(power, radix)));
        let powers: Vec<f64> =
            powers.take(self.count - 1).map(|w| centered(w, prime.get())).collect();
        vectorize!(kernels, |s| {
            let p = s.modulus(prime.get());
            for (out, pieces) in out.iter_mut().zip(quads.chunks_exact(self.count)) {
                let mut sum = s.floats(pieces[0].0);
                let runs = pieces[1..].chunks(EXACT_TERMS).zip(powers.chunks(EXACT_TERMS));
                for (pieces, powers) in runs {
                    for (piece, &power) in pieces.iter().zip(powers) {
                        sum = s.add(sum, s.mul_mod(s.floats(piece.0), s.splat(power), p));
                    }
                    sum = s.reduce(sum, p);
                }
                out.0 = s.float_lanes(sum);
            }
        });
    }
}

/// Integers at scattered places, which are reduced before they are spread out.
pub(crate) struct Spread {
    pieces: Pieces,
    /// In increasing order.
    places: Vec<usize>,
}

impl Spread {
    pub(crate) fn new(f: &Scattered<Integer>) -> Self {
        let mut terms = Vec::from_iter(f.places.iter().map(|&place| place as usize).zip(0..));
        terms.sort_unstable();
        let coefficients = terms.iter().map(|&(_, i): &(_, usize)| f.coefficients[i].limbs());
        let pieces = Pieces::new(coefficients, Integer::max_bits(f.coefficients));
        Spread { pieces, places: terms.into_iter().map(|(place, _)| place).collect() }
    }
}

impl Source for Spread {
    fn quads(&self) -> usize {
        self.places.last().map_or(0, |top| top / 4 + 1)
    }

    fn load(&self, kernels: Kernels, prime: Modulus, first: usize, out: &mut [Quad]) {
        out.fill(Quad::default());
        let [start, end] = [first, first + out.len()]
            .map(|quad| self.places.partition_point(|&place| place < 4 * quad));
        if start == end {
            return;
        }
        let mut residues = vec![Quad::default(); end.div_ceil(4) - start / 4];
        self.pieces.load(kernels, prime, start / 4, &mut residues);
        let residues: &[f64] = &bytemuck::cast_slice(&residues)[start % 4..];
        let out: &mut [f64] = bytemuck::cast_slice_mut(out);
        for (place, &residue) in self.places[start..end].iter().zip(residues) {
            out[place - 4 * first] = residue;
        }
    }
}

/// Products of one length whose coefficients are rebuilt from weights of several words.
pub(crate) struct WideTransform {
    pub(crate) plan: Plan,
    /// The limbs of the weights in two's complement: all least limbs, then the next, and so on.
    columns: Vec<u64>,
}

impl WideTransform {
    /// For coefficients below 2^bits in size, which come back exactly or, if a modulus is given,
    /// as something congruent and at most a word longer. `None` if they are too large.
    pub(crate) fn new(len: usize, bits: u64, modulus: Option<&Integer>) -> Option<Self> {
        let plan = Plan::new(len, primes_for(bits)?);
        let width = modulus.map_or(bits as usize / 64 + 1, |n| n.limbs().len() + 1);
        let basis = plan.basis().expect("the primes are the standard ones");
        let count = plan.digit_count();
        let mut columns = vec![0; width * count];
        for (k, weight) in basis.weights().enumerate() {
            let limbs = match modulus {
                None => weight.twos_complement(width),
                Some(n) => {
                    let weight = Integer::from_limbs(weight.is_negative(), &weight);
                    weight.rem_euclid(n).limbs().twos_complement(width)
                }
            };
            for (j, limb) in limbs.into_iter().enumerate() {
                columns[j * count + k] = limb;
            }
        }
        Some(WideTransform { plan, columns })
    }

    /// Builds each coefficient in `range` from its limbs in two's complement.
    pub(crate) fn recover<E: Clone + Default + Send>(
        &self,
        spectrum: &Spectrum,
        range: Range<usize>,
        build: impl Fn(&mut [u64]) -> E + Sync,
    ) -> Vec<E> {
        let count = self.plan.digit_count();
        let width = self.columns.len() / count;
        self.plan.recover(spectrum, range, |rows, row_len, out: &mut [E]| {
            if width == 1 {
                for (i, out) in out.iter_mut().enumerate() {
                    let mut limb = 0u64;
                    for (k, weight) in self.columns.iter().enumerate() {
                        limb = limb.wrapping_add(weight.wrapping_mul(rows[k * row_len + i]));
                    }
                    *out = build(&mut [limb]);
                }
                return;
            }
            let mut digits = vec![0; count];
            let mut limbs = vec![0; width];
            for (i, out) in out.iter_mut().enumerate() {
                for (k, digit) in digits.iter_mut().enumerate() {
                    *digit = rows[k * row_len + i];
                }
                self.weigh(&digits, &mut limbs);
                *out = build(&mut limbs);
            }
        })
    }

    /// Writes the sum of each weight times its digit.
    #[inline(always)]
    fn weigh(&self, digits: &[u64], limbs: &mut [u64]) {
        let mut sum = 0u128;
        for (limb, column) in limbs.iter_mut().zip(self.columns.chunks_exact(digits.len())) {
            let products = column.iter().zip(digits).map(|(&w, &d)| u128::from(w) * u128::from(d));
            sum += products.sum::<u128>();
            *limb = sum as u64;
            sum >>= 64;
        }
    }
}
