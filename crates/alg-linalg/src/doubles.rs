//! Operations on rows of doubles, inlined so that they use the vectors of their caller.

use alg_rings::kernels::simd::Simd;

/// Integers must stay below this, for their multiples to be exact.
pub(crate) const LARGEST: f64 = (1u64 << 52) as f64;

pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// [`dot`] in two vectors of sums, so that the additions overlap.
#[inline(always)]
pub(crate) fn vector_dot<S: Simd>(simd: S, a: &[f64], b: &[f64]) -> f64 {
    let len = a.len().min(b.len());
    let (a, a_rest) = a[..len].as_chunks::<8>();
    let (b, b_rest) = b[..len].as_chunks::<8>();
    let mut sums = [simd.splat(0.0); 2];
    for (a, b) in a.iter().zip(b) {
        for ((sum, a), b) in sums.iter_mut().zip(a.as_chunks().0).zip(b.as_chunks().0) {
            *sum = simd.add(*sum, simd.mul(simd.floats(*a), simd.floats(*b)));
        }
    }
    let lanes = simd.float_lanes(simd.add(sums[0], sums[1]));
    lanes.iter().sum::<f64>() + dot(a_rest, b_rest)
}

/// y -= cx, over the shorter of the two.
#[inline(always)]
pub(crate) fn subtract_multiple(y: &mut [f64], x: &[f64], c: f64) {
    for (y, x) in y.iter_mut().zip(x) {
        *y -= c * x;
    }
}

/// The largest size of an entry.
pub(crate) fn largest(row: &[f64]) -> f64 {
    row.iter().fold(0.0, |most: f64, entry| most.max(entry.abs()))
}
