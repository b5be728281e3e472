//! Products of coefficient slices over any ring: the schoolbook method in O(n^2), Karatsuba's in
//! O(n^1.59), and sums of products of operands that are transformed once and used often.

use std::borrow::Cow;
use std::ops::Range;

use smallvec::SmallVec;

use super::ntt::{self, Spectrum, Transform};
use super::slices;
use crate::{Ring, budget};

/// Shorter factors use the schoolbook method (`gcd-mv-sparse-gf` modulo 3 is flat from 16 to 48).
const KARATSUBA_LENGTH: usize = 24;
/// From this length, a dot product repays reversing a factor into contiguous memory.
const REVERSAL_LENGTH: usize = 12;
/// A factor more than this many times the other is cut up, for transforms that stay in cache.
const IMBALANCE: usize = 32;

/// Coefficients, and their places in a polynomial whose others are zero.
#[derive(Clone, Copy)]
pub struct Scattered<'a, E> {
    pub places: &'a [u64],
    pub coefficients: &'a [E],
}

impl<E: Clone> Scattered<'_, E> {
    /// The length of the polynomial.
    pub fn span(&self) -> usize {
        self.places.iter().max().map_or(0, |&top| top as usize + 1)
    }

    pub fn to_dense(&self, zero: E) -> Vec<E> {
        let mut dense = vec![zero; self.span()];
        self.places.iter().zip(self.coefficients).for_each(|(&i, c)| dense[i as usize] = c.clone());
        dense
    }
}

/// The coefficients of ab, or of a^2, at some distinct places, by way of the dense product.
pub fn scattered<R: Ring>(
    ring: &R,
    a: &Scattered<R::Element>,
    b: Option<&Scattered<R::Element>>,
    wanted: &[u64],
) -> Vec<R::Element> {
    let (a, b) = (a.to_dense(ring.zero()), b.map(|b| b.to_dense(ring.zero())));
    let mut product = ring.convolve(&a, b.as_ref().unwrap_or(&a));
    wanted.iter().map(|&i| std::mem::replace(&mut product[i as usize], ring.zero())).collect()
}

/// The product of two non-empty slices, each coefficient by one dot product.
pub fn schoolbook<R: Ring>(ring: &R, a: &[R::Element], b: &[R::Element]) -> Vec<R::Element> {
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    budget::spend(a.len() * b.len());
    let spans = (1..a.len() + b.len()).map(|k| (k.saturating_sub(b.len()), k.min(a.len()), k));
    if b.len() < REVERSAL_LENGTH {
        let coefficient = |(start, end, k): (usize, usize, usize)| {
            ring.sum_of_products(a[start..end].iter().zip(b[k - end..k - start].iter().rev()))
        };
        return spans.map(coefficient).collect();
    }
    let reversed: Vec<_> = b.iter().rev().cloned().collect();
    spans
        .map(|(start, end, k)| ring.dot(&a[start..end], &reversed[b.len() + start - k..]))
        .collect()
}

/// The product of two non-empty slices, from three products of half the length.
pub fn karatsuba<R: Ring>(ring: &R, a: &[R::Element], b: &[R::Element]) -> Vec<R::Element> {
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    if b.len() < KARATSUBA_LENGTH {
        return schoolbook(ring, a, b);
    }
    let half = a.len().div_ceil(2);
    if b.len() <= half {
        return in_pieces(ring, a, b, half, |a, b| karatsuba(ring, a, b));
    }
    let ((a0, a1), (b0, b1)) = (a.split_at(half), b.split_at(half));
    let sum = |low: &[R::Element], high| {
        let mut sum = low.to_vec();
        slices::add(ring, &mut sum, high);
        sum
    };
    let (mut product, high) = (karatsuba(ring, a0, b0), karatsuba(ring, a1, b1));
    let mut middle = karatsuba(ring, &sum(a0, a1), &sum(b0, b1));
    slices::sub(ring, &mut middle, &product);
    slices::sub(ring, &mut middle, &high);
    product.push(ring.zero());
    product.extend(high);
    slices::add(ring, &mut product[half..], &middle);
    product
}

fn in_pieces<R: Ring>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
    piece: usize,
    multiply: impl Fn(&[R::Element], &[R::Element]) -> Vec<R::Element>,
) -> Vec<R::Element> {
    let mut product = vec![ring.zero(); a.len() + b.len() - 1];
    for (i, a) in a.chunks(piece).enumerate() {
        slices::add(ring, &mut product[i * piece..], &multiply(a, b));
    }
    product
}

/// Calls `multiply` on the factors, or on pieces of the longer one if it is far longer.
pub fn in_balanced_pieces<R: Ring>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
    multiply: impl Fn(&[R::Element], &[R::Element]) -> Vec<R::Element>,
) -> Vec<R::Element> {
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    if a.len() <= IMBALANCE * b.len() {
        return multiply(a, b);
    }
    in_pieces(ring, a, b, (IMBALANCE / 4 * b.len()).next_power_of_two() - b.len(), multiply)
}

/// An operand of a [`Convolver`].
pub enum Prepared<E> {
    Zero,
    Coefficients(Vec<E>),
    Values(Spectrum),
}

/// Sums of at most two products of prepared operands, by the ring's transform if it has one.
pub struct Convolver<R: Ring> {
    ring: R,
    transform: Option<Box<dyn Transform<R::Element>>>,
    /// Products are reduced modulo x^period - 1.
    period: usize,
}

impl<R: Ring> Convolver<R> {
    /// For products of at most `len` coefficients.
    pub fn exact(ring: &R, len: usize) -> Self {
        Convolver { ring: ring.clone(), transform: ring.transform(len), period: ntt::size_for(len) }
    }

    /// For products modulo x^n - 1, where n is the [`Self::period`], at least `len`.
    pub fn cyclic(ring: &R, len: usize) -> Self {
        Self::exact(ring, ntt::size_for(len))
    }

    pub fn is_fast(&self) -> bool {
        self.transform.is_some()
    }

    pub fn period(&self) -> usize {
        self.period
    }

    /// `a` modulo x^period - 1.
    pub fn wrap<'a>(&self, a: &'a [R::Element]) -> Cow<'a, [R::Element]> {
        let mut wrapped = Cow::Borrowed(&a[..a.len().min(self.period)]);
        a.chunks(self.period)
            .skip(1)
            .for_each(|chunk| slices::add(&self.ring, wrapped.to_mut(), chunk));
        wrapped
    }

    pub fn prepare(&self, a: &[R::Element]) -> Prepared<R::Element> {
        match &self.transform {
            _ if a.is_empty() => Prepared::Zero,
            Some(transform) => Prepared::Values(transform.forward(&self.wrap(a))),
            None => Prepared::Coefficients(self.wrap(a).into_owned()),
        }
    }

    /// The coefficients in `range` of a sum of products.
    pub fn sum<const N: usize>(
        &self,
        pairs: [[&Prepared<R::Element>; 2]; N],
        range: Range<usize>,
    ) -> Vec<R::Element> {
        const { assert!(N <= 2, "the transform's primes allow for two products") };
        budget::spend(self.period);
        let mut spectra = SmallVec::<[_; 2]>::new();
        let mut sum = None;
        for pair in pairs {
            match pair {
                [Prepared::Values(a), Prepared::Values(b)] => spectra.push((a, b)),
                [Prepared::Coefficients(a), Prepared::Coefficients(b)] => {
                    let product = self.ring.convolve(a, b);
                    let sum = sum.get_or_insert_with(|| vec![self.ring.zero(); range.len()]);
                    slices::add(
                        &self.ring,
                        sum,
                        self.wrap(&product).get(range.start..).unwrap_or_default(),
                    );
                }
                _ => {}
            }
        }
        match &self.transform {
            Some(transform) if !spectra.is_empty() && !range.is_empty() => {
                transform.sum_of_products(&spectra, range)
            }
            _ => sum.unwrap_or_else(|| vec![self.ring.zero(); range.len()]),
        }
    }
}
