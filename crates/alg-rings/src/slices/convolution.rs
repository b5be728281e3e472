//! Products of coefficient slices over any ring: the plain methods that [`Ring`] falls back on, and
//! sums of products of operands that are transformed once and used often.

use std::borrow::Cow;
use std::ops::Range;

use smallvec::SmallVec;

use crate::kernels::limbs::longer_first;
use crate::kernels::ntt::{self, Spectrum, Transform};
pub use crate::kernels::scattered::Scattered;
use crate::ring::in_pieces;
pub use crate::ring::{karatsuba, scattered, schoolbook};
use crate::{Ring, budget, slices};

/// A factor more than this many times the other is cut up, for transforms that stay in cache.
const IMBALANCE: usize = 32;

/// Calls `multiply` on the factors, or on pieces of the longer one if it is far longer.
pub fn in_balanced_pieces<R: Ring>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
    multiply: impl Fn(&[R::Element], &[R::Element]) -> Vec<R::Element>,
) -> Vec<R::Element> {
    let (a, b) = longer_first(a, b);
    if a.len() <= IMBALANCE * b.len() {
        return multiply(a, b);
    }
    // The product of a piece just fills a transform.
    let piece = (IMBALANCE / 4 * b.len()).next_power_of_two() - b.len();
    in_pieces(ring, a, b, piece, multiply)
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
        for chunk in a.chunks(self.period).skip(1) {
            slices::add(&self.ring, wrapped.to_mut(), chunk);
        }
        wrapped
    }

    pub fn prepare(&self, a: &[R::Element]) -> Prepared<R::Element> {
        if a.is_empty() {
            return Prepared::Zero;
        }
        let wrapped = self.wrap(a);
        match &self.transform {
            Some(transform) => Prepared::Values(transform.forward(&wrapped)),
            None => Prepared::Coefficients(wrapped.into_owned()),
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
                    let wrapped = self.wrap(&product);
                    slices::add(&self.ring, sum, wrapped.get(range.start..).unwrap_or_default());
                }
                // One of them is zero.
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{plain_product, residues};
    use crate::{BigPrimeField, Integer, PrimeField};

    /// Checks ab + cd + 0 modulo x^period - 1, and tells whether a transform found it.
    fn check_cyclic_sum<R: Ring>(ring: &R, len: usize) -> bool {
        let convolver = Convolver::cyclic(ring, len);
        let period = convolver.period();
        let draw = |len, seed| -> Vec<_> {
            let words = residues(u64::MAX, len, seed);
            words.into_iter().map(|word| ring.from_integer(&-Integer::from(word))).collect()
        };
        let [a, b, c] = [draw(2 * period + 3, 2), draw(period, 3), draw(5, 4)];
        let mut expected = vec![ring.zero(); period];
        for product in [plain_product(ring, &a, &b), plain_product(ring, &b, &c)] {
            for (i, term) in product.iter().enumerate() {
                ring.add_assign(&mut expected[i % period], term);
            }
        }
        let [a, b, c, zero] = [&a[..], &b, &c, &[]].map(|f| convolver.prepare(f));
        assert_eq!(convolver.sum([[&a, &b], [&b, &c]], 3..period - 1), expected[3..period - 1]);
        assert_eq!(convolver.sum([[&a, &zero]], 0..2), [ring.zero(), ring.zero()]);
        convolver.is_fast()
    }

    #[test]
    fn sums_wrap_round_with_and_without_a_transform() {
        for p in [2, 998_244_353, u64::MAX - 58] {
            let field = PrimeField::new(p).unwrap();
            assert!(!check_cyclic_sum(&field, 10));
            assert!(check_cyclic_sum(&field, 200));
        }
        let field = BigPrimeField::new((Integer::ONE << 127) - 1).unwrap();
        assert!(!check_cyclic_sum(&field, 10));
        assert!(check_cyclic_sum(&field, 50));
    }

    #[test]
    fn a_far_longer_factor_is_cut_up() {
        let field = PrimeField::new(101).unwrap();
        let b = residues(101, 3, 2);
        for (len, longest_piece) in [(3 * IMBALANCE, 3 * IMBALANCE), (3 * IMBALANCE + 1, 29)] {
            let a = residues(101, len, 3);
            let product = in_balanced_pieces(&field, &b, &a, |piece, b| {
                assert!(piece.len() <= longest_piece);
                schoolbook(&field, piece, b)
            });
            assert_eq!(product, plain_product(&field, &a, &b));
        }
    }
}
