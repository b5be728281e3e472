//! Vector operations modulo a word. Dot products reduce once, at the end; scalings use doubles
//! for moduli of up to 49 bits and Shoup's multiplication above.

use super::modulus::{Modulus, WideSum};
use super::simd::{FLOAT_MODULUS_BITS, FloatModulus, Kernels, Simd, centered};

/// Shorter vectors do not repay the set-up of a vector kernel (`kernels` benchmark, `gcd`).
const VECTOR_LENGTH: usize = 12;
/// The same against Montgomery's reduction (an estimate).
const SCALING_LENGTH: usize = 16;

/// Whether scalings modulo m run on the processor's vectors.
#[inline]
pub fn is_vectorized(m: Modulus) -> bool {
    has_vectors(Kernels::detect(), m)
}

/// The portable doubles are slower than scalar words.
#[inline]
fn has_vectors(kernels: Kernels, m: Modulus) -> bool {
    m.bits() <= FLOAT_MODULUS_BITS && !kernels.is_portable()
}

/// The sum of `a[i]` `b[i]`, over the shorter of the two. Entries above 32 bits need not be reduced
/// if the modulus is above 32 bits.
#[inline]
pub fn dot(m: Modulus, a: &[u64], b: &[u64]) -> u64 {
    dot_on(Kernels::detect(), m, a, b)
}

#[inline]
fn dot_on(kernels: Kernels, m: Modulus, a: &[u64], b: &[u64]) -> u64 {
    let len = a.len().min(b.len());
    let a = &a[..len];
    let b = &b[..len];
    if m.bits() <= 32 && len >= VECTOR_LENGTH {
        m.reduce_wide(vectorize!(kernels, |simd| dot_half_words(simd, a, b)))
    } else {
        m.reduce_sum(dot_words(a, b))
    }
}

/// The exact dot product of words. Two sums let the carry chains overlap.
#[inline(always)]
pub fn dot_words(a: &[u64], b: &[u64]) -> WideSum {
    let len = a.len().min(b.len());
    let (a_pairs, a_rest) = a[..len].as_chunks();
    let (b_pairs, b_rest) = b[..len].as_chunks();
    let mut even = WideSum::default();
    let mut odd = WideSum::default();
    for (&[a0, a1], &[b0, b1]) in a_pairs.iter().zip(b_pairs) {
        even.add_product(a0, b0);
        odd.add_product(a1, b1);
    }
    if let ([a], [b]) = (a_rest, b_rest) {
        even.add_product(*a, *b);
    }
    let (low, carry) = even.low.overflowing_add(odd.low);
    WideSum { low, high: even.high + odd.high + u64::from(carry) }
}

/// Sums products of half words in each lane: once modulo 2^64, and once by their high halves,
/// which together give the exact sum of fewer than 2^32 terms.
#[derive(Clone, Copy)]
pub(super) struct LaneSums<S: Simd> {
    wrapped: S::Words,
    highs: S::Words,
}

impl<S: Simd> LaneSums<S> {
    #[inline(always)]
    pub(super) fn new(simd: S) -> Self {
        LaneSums { wrapped: simd.words([0; 4]), highs: simd.words([0; 4]) }
    }

    #[inline(always)]
    pub(super) fn add(&mut self, simd: S, product: S::Words) {
        self.wrapped = simd.add_words(self.wrapped, product);
        self.highs = simd.add_words(self.highs, simd.high(product));
    }

    /// The sums of the low and of the high halves.
    #[inline(always)]
    pub(super) fn halves(self, simd: S) -> [S::Words; 2] {
        [simd.sub_words(self.wrapped, simd.raise(self.highs)), self.highs]
    }

    #[inline(always)]
    fn total(self, simd: S) -> u128 {
        let lanes = simd.word_lanes(self.wrapped).into_iter().zip(simd.word_lanes(self.highs));
        lanes.map(|(wrapped, highs)| exact_sum(wrapped, highs)).sum()
    }
}

/// A sum of words, from its value modulo 2^64 and the sum of their high halves.
#[inline(always)]
fn exact_sum(wrapped: u64, highs: u64) -> u128 {
    let lows = wrapped.wrapping_sub(highs << 32);
    (u128::from(highs) << 32) + u128::from(lows)
}

#[inline(always)]
fn dot_half_words<S: Simd>(simd: S, a: &[u64], b: &[u64]) -> u128 {
    let (a_quads, a_rest) = a.as_chunks();
    let (b_quads, b_rest) = b.as_chunks();
    let mut sums = LaneSums::new(simd);
    for (a, b) in a_quads.iter().zip(b_quads) {
        sums.add(simd, simd.mul_low(simd.words(*a), simd.words(*b)));
    }
    sums.total(simd) + a_rest.iter().zip(b_rest).map(|(a, b)| u128::from(a * b)).sum::<u128>()
}

/// The products of the even entries of two vectors of half words, and those of the odd ones.
#[inline(always)]
fn packed_products<S: Simd>(simd: S, a: &[u32; 8], b: &[u32; 8]) -> [S::Words; 2] {
    let a = simd.words(bytemuck::cast(*a));
    let b = simd.words(bytemuck::cast(*b));
    [simd.mul_low(a, b), simd.mul_low(simd.high(a), simd.high(b))]
}

#[inline(always)]
fn dot_packed_scalar(a: &[u32], b: &[u32]) -> u128 {
    a.iter().zip(b).map(|(&a, &b)| u128::from(u64::from(a) * u64::from(b))).sum()
}

/// The exact dot product of two vectors of half words of one length.
pub fn dot_packed(a: &[u32], b: &[u32]) -> u128 {
    let (a_octs, a_rest) = a.as_chunks::<8>();
    let (b_octs, b_rest) = b.as_chunks::<8>();
    let sum = vectorize!(|simd| {
        let mut even = LaneSums::new(simd);
        let mut odd = LaneSums::new(simd);
        for (a, b) in a_octs.iter().zip(b_octs) {
            let products = packed_products(simd, a, b);
            even.add(simd, products[0]);
            odd.add(simd, products[1]);
        }
        even.total(simd) + odd.total(simd)
    });
    sum + dot_packed_scalar(a_rest, b_rest)
}

/// The dot product of two vectors of residues of one length, modulo at most 32 bits.
pub fn dot_packed_residues(m: Modulus, a: &[u32], b: &[u32]) -> u64 {
    // So many products fit a word.
    let run = 1 << (64 - 2 * m.bits()).min(16);
    let (a_octs, a_rest) = a.as_chunks::<8>();
    let (b_octs, b_rest) = b.as_chunks::<8>();
    let sum = vectorize!(|simd| {
        let mut sums = LaneSums::new(simd);
        for (a, b) in a_octs.chunks(run).zip(b_octs.chunks(run)) {
            let mut even = simd.words([0; 4]);
            let mut odd = simd.words([0; 4]);
            for (a, b) in a.iter().zip(b) {
                let products = packed_products(simd, a, b);
                even = simd.add_words(even, products[0]);
                odd = simd.add_words(odd, products[1]);
            }
            sums.add(simd, even);
            sums.add(simd, odd);
        }
        sums.total(simd)
    });
    m.reduce_wide(sum + dot_packed_scalar(a_rest, b_rest))
}

/// Adds to y multiples of rows that are at least as long. Up to 31 bits, it reduces only once.
pub fn add_rows(m: Modulus, y: &mut [u64], rows: &[(&[u64], &u64)]) {
    let (fours, rest) = if m.bits() <= 31 { rows.as_chunks::<4>() } else { (&[][..], rows) };
    for &(row, c) in rest {
        add_combination(m, y, [row], [*c]);
    }
    if !fours.is_empty() {
        add_rows_by_fours(m, y, fours);
    }
}

/// Four products of 31 bits fit a word. As in [`LaneSums`], y gathers these words modulo 2^64, and
/// a second vector their high halves.
#[inline]
fn add_rows_by_fours(m: Modulus, y: &mut [u64], fours: &[[(&[u64], &u64); 4]]) {
    let mut highs = vec![0; y.len()];
    let (y_quads, y_rest) = y.as_chunks_mut();
    let (high_quads, high_rest) = highs.as_chunks_mut();
    vectorize!(|s| {
        for four in fours {
            let x = four.map(|(row, _)| &row.as_chunks().0[..y_quads.len()]);
            let c = [0, 1, 2, 3].map(|k| *four[k].1 as u32);
            for (i, (y, high)) in y_quads.iter_mut().zip(&mut *high_quads).enumerate() {
                let mut sum = s.words([0; 4]);
                for k in 0..4 {
                    sum = s.add_words(sum, s.mul_low(s.words(x[k][i]), s.splat_low(c[k])));
                }
                *y = s.word_lanes(s.add_words(s.words(*y), sum));
                *high = s.word_lanes(s.add_words(s.words(*high), s.high(sum)));
            }
            for ((y, high), i) in y_rest.iter_mut().zip(&mut *high_rest).zip(4 * y_quads.len()..) {
                let sum: u64 = four.iter().map(|&(row, c)| row[i] * c).sum();
                *y = y.wrapping_add(sum);
                *high += sum >> 32;
            }
        }
    });
    for (y, high) in y.iter_mut().zip(highs) {
        *y = m.reduce_wide(exact_sum(*y, high));
    }
}

/// `y[i]` += the sum of `c[k]` `x[k][i]`, where every `x[k]` is at least as long as y.
#[inline]
pub fn add_combination<const K: usize>(m: Modulus, y: &mut [u64], x: [&[u64]; K], c: [u64; K]) {
    add_combination_on(Kernels::detect(), m, y, x, c);
}

#[inline]
fn add_combination_on<const K: usize>(
    kernels: Kernels,
    m: Modulus,
    y: &mut [u64],
    x: [&[u64]; K],
    c: [u64; K],
) {
    let mut done = 0;
    if y.len() >= VECTOR_LENGTH && has_vectors(kernels, m) {
        add_combination_quads(kernels, m, y.as_chunks_mut().0, x, c);
        done = y.len() & !3;
    }
    let x = x.map(|x| &x[done..y.len()]);
    add_combination_scalar(m, &mut y[done..], x, c);
}

#[inline(always)]
fn add_combination_quads<const K: usize>(
    kernels: Kernels,
    m: Modulus,
    y: &mut [[u64; 4]],
    x: [&[u64]; K],
    c: [u64; K],
) {
    let x = x.map(|x| &x.as_chunks::<4>().0[..y.len()]);
    let c = c.map(|c| centered(c, m.get()));
    vectorize!(kernels, |simd| {
        let p = simd.modulus(m.get());
        for (i, y) in y.iter_mut().enumerate() {
            let start = simd.to_floats(simd.words(*y));
            *y = finish_combination(simd, p, start, &x, &c, i);
        }
    });
}

/// The residues of `sum` + the sum of `c[k]` `x[k][i]`.
#[inline(always)]
fn finish_combination<S: Simd, const K: usize>(
    simd: S,
    p: FloatModulus<S>,
    mut sum: S::Floats,
    x: &[&[[u64; 4]]; K],
    c: &[f64; K],
    i: usize,
) -> [u64; 4] {
    for k in 0..K {
        let entry = simd.to_floats(simd.words(x[k][i]));
        sum = simd.add(sum, simd.mul_mod(entry, simd.splat(c[k]), p));
    }
    simd.word_lanes(simd.canonical(sum, p))
}

/// Takes the cheapest reduction that the modulus allows and the length repays.
#[inline(always)]
fn add_combination_scalar<const K: usize>(m: Modulus, y: &mut [u64], x: [&[u64]; K], c: [u64; K]) {
    let is_long = y.len() >= VECTOR_LENGTH;
    if m.bits() == 64 {
        for (x, c) in x.into_iter().zip(c) {
            for (y, &x) in y.iter_mut().zip(x) {
                *y = m.add(*y, m.mul(c, x));
            }
        }
    } else if K == 1 && is_long {
        let c = m.multiplier(c[0]);
        for (y, &x) in y.iter_mut().zip(x[0]) {
            *y = m.add(*y, m.mul_by(x, c));
        }
    } else if is_long && m.can_lower() {
        let c = c.map(|c| u128::from(m.raise(c)));
        for (i, y) in y.iter_mut().enumerate() {
            let products = (0..K).map(|k| c[k] * u128::from(x[k][i]));
            *y = m.add(*y, m.lower(products.sum()));
        }
    } else {
        const { assert!(K <= 2, "the sum must stay below 2^64 n") };
        for (i, y) in y.iter_mut().enumerate() {
            let products = (0..K).map(|k| u128::from(c[k]) * u128::from(x[k][i]));
            *y = m.reduce_narrow(products.sum::<u128>() + u128::from(*y));
        }
    }
}

/// `y[i]` = `scale` `y[i]` + the sum of `c[k]` `x[k][i]`, where no `x[k]` is shorter than y.
#[inline(always)]
pub fn scale_and_add<const K: usize>(
    m: Modulus,
    y: &mut [u64],
    scale: u64,
    x: [&[u64]; K],
    c: [u64; K],
) {
    const { assert!(K <= 3, "a reduction takes four products") };
    let mut done = 0;
    if y.len() >= SCALING_LENGTH && is_vectorized(m) {
        scale_and_add_quads(Kernels::detect(), m, y.as_chunks_mut().0, scale, x, c);
        done = y.len() & !3;
    }
    let y = &mut y[done..];
    let x = x.map(|x| &x[done..][..y.len()]);
    if m.can_lower() {
        let scale = u128::from(m.raise(scale));
        let c = c.map(|c| u128::from(m.raise(c)));
        for (i, y) in y.iter_mut().enumerate() {
            let scaled = scale * u128::from(*y);
            *y = m.lower((0..K).fold(scaled, |sum, k| sum + c[k] * u128::from(x[k][i])));
        }
    } else {
        for (i, y) in y.iter_mut().enumerate() {
            let scaled = m.mul(scale, *y);
            *y = (0..K).fold(scaled, |sum, k| m.add(sum, m.mul(c[k], x[k][i])));
        }
    }
}

fn scale_and_add_quads<const K: usize>(
    kernels: Kernels,
    m: Modulus,
    y: &mut [[u64; 4]],
    scale: u64,
    x: [&[u64]; K],
    c: [u64; K],
) {
    let x = x.map(|x| &x.as_chunks::<4>().0[..y.len()]);
    let scale = centered(scale, m.get());
    let c = c.map(|c| centered(c, m.get()));
    vectorize!(kernels, |simd| {
        let p = simd.modulus(m.get());
        for (i, y) in y.iter_mut().enumerate() {
            let scaled = simd.mul_mod(simd.to_floats(simd.words(*y)), simd.splat(scale), p);
            *y = finish_combination(simd, p, scaled, &x, &c, i);
        }
    });
}

/// `y[i]` *= c.
pub fn scale(m: Modulus, y: &mut [u64], c: u64) {
    if m.bits() == 64 || y.len() < VECTOR_LENGTH {
        for y in y {
            *y = m.mul(c, *y);
        }
    } else {
        let c = m.multiplier(c);
        for y in y {
            *y = m.mul_by(*y, c);
        }
    }
}

/// `y[i]` *= `x[i]` for vectors of one length; returns the sum of the new `y[i]`.
pub fn mul_and_sum(m: Modulus, y: &mut [u64], x: &[u64]) -> u64 {
    /// So many residues of 49 bits fit a word.
    const BLOCK: usize = 1 << 14;
    let in_quads = if y.len() >= VECTOR_LENGTH && is_vectorized(m) { y.len() & !3 } else { 0 };
    let (y_quads, y_rest) = y.split_at_mut(in_quads);
    let mut total = 0u128;
    for (y, &x) in y_rest.iter_mut().zip(&x[in_quads..]) {
        *y = m.mul(*y, x);
        total += u128::from(*y);
    }
    for (y, x) in y_quads.chunks_mut(BLOCK).zip(x.chunks(BLOCK)) {
        let lanes = vectorize!(|simd| {
            let p = simd.modulus(m.get());
            let mut sum = simd.words([0; 4]);
            for (y, x) in y.as_chunks_mut().0.iter_mut().zip(x.as_chunks().0) {
                let a = simd.to_floats(simd.words(*y));
                let b = simd.to_floats(simd.words(*x));
                let product = simd.to_words(simd.add_if_negative(simd.mul_mod(a, b, p), p.value));
                sum = simd.add_words(sum, product);
                *y = simd.word_lanes(product);
            }
            simd.word_lanes(sum)
        });
        total += u128::from(lanes.iter().sum::<u64>());
    }
    m.reduce_wide(total)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{config, plain_dot, residues, word_prime};

    fn halves(words: &[u64]) -> Vec<u32> {
        words.iter().map(|&word| word as u32).collect()
    }

    proptest! {
        #![proptest_config(config(500))]

        #[test]
        fn delayed_sums_survive_the_largest_residues(
            p in word_prime(),
            len in 0..300usize,
            count in 0..20usize,
            largest: bool,
            seed: u64,
        ) {
            let m = Modulus::new(p);
            let draw = |len, label: u64| {
                if largest { vec![p - 1; len] } else { residues(p, len, seed ^ label) }
            };
            let rows: Vec<_> = (0..count as u64).map(|k| draw(len, k)).collect();
            let factors = draw(count, 50);
            let start = draw(len, 51);
            let mut y = start.clone();
            add_rows(m, &mut y, &Vec::from_iter(rows.iter().map(Vec::as_slice).zip(&factors)));
            for i in 0..len {
                let column: Vec<_> = rows.iter().map(|row| row[i]).collect();
                prop_assert_eq!(y[i], m.add(start[i], plain_dot(m, &column, &factors)));
            }
            if m.bits() <= 32 {
                let sum = dot_packed_residues(m, &halves(&start), &halves(&y));
                prop_assert_eq!(sum, plain_dot(m, &start, &y));
                let sum = dot_packed_residues(m, &halves(&start), &halves(&start));
                prop_assert_eq!(sum, plain_dot(m, &start, &start));
            }
        }

        #[test]
        fn combinations_agree_with_scalar_arithmetic(
            p in word_prime(),
            len in 0..60usize,
            seed: u64,
        ) {
            let m = Modulus::new(p);
            let [a, b, y] = [0, 1, 2].map(|i| residues(p, len, seed ^ i));
            let c = residues(p, 3, seed ^ 3);
            let expected = |[u, v, w]: [u64; 3]| {
                Vec::from_iter((0..len).map(|i| plain_dot(m, &[y[i], a[i], b[i]], &[u, v, w])))
            };
            for kernels in [Kernels::detect(), Kernels::Portable] {
                let mut once = y.clone();
                add_combination_on(kernels, m, &mut once, [&a], [c[1]]);
                prop_assert_eq!(once, expected([1, c[1], 0]));
                let mut twice = y.clone();
                add_combination_on(kernels, m, &mut twice, [&a, &b], [c[1], c[2]]);
                prop_assert_eq!(twice, expected([1, c[1], c[2]]));
            }
            let mut combined = y.clone();
            scale_and_add(m, &mut combined, c[0], [&a, &b], [c[1], c[2]]);
            prop_assert_eq!(combined, expected([c[0], c[1], c[2]]));
            let mut scaled = y.clone();
            scale(m, &mut scaled, c[0]);
            prop_assert_eq!(scaled, expected([c[0], 0, 0]));
        }

        #[test]
        fn dot_products_agree_with_scalar_arithmetic(
            p in word_prime(),
            len in 0..60usize,
            seed: u64,
        ) {
            let m = Modulus::new(p);
            let [a, b] = [0, 1].map(|i| residues(p, len, seed ^ i));
            let sum = plain_dot(m, &a, &b);
            for kernels in [Kernels::detect(), Kernels::Portable] {
                prop_assert_eq!(dot_on(kernels, m, &a, &b), sum);
            }
            let mut products = a.clone();
            prop_assert_eq!(mul_and_sum(m, &mut products, &b), sum);
            prop_assert_eq!(products, Vec::from_iter((0..len).map(|i| m.mul(a[i], b[i]))));
            let exact = (0..len).map(|i| u128::from(a[i] as u32) * u128::from(b[i] as u32));
            prop_assert_eq!(dot_packed(&halves(&a), &halves(&b)), exact.sum::<u128>());
        }
    }
}
