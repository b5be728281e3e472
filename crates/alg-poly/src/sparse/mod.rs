//! Sparse polynomials in several variables: two parallel arrays in descending order, of
//! coefficients and of packed monomials whose fields widen as needed.

mod array;
mod convert;
mod division;
mod evaluation;
mod exact;
mod heap;
mod kronecker;
#[allow(missing_docs)]
mod layout;
mod power;
mod product;
mod ring;
mod sum;
mod tally;

use std::borrow::Cow;

use alg_rings::steps::Value;
use alg_rings::{GcdDomain, Result, Ring};

pub use self::division::{Division, division_algorithm};
#[doc(hidden)]
pub use self::layout::{Layout, fields_per_word};
pub use self::product::ProductMethod;
pub use self::ring::PolyRing;

/// The largest exponent, and the largest degree that a graded or weighted order compares.
pub const MAX_DEGREE: u64 = 1 << 48;

/// A polynomial in any number of variables, stored by its terms in descending order.
///
/// Variables are numbered from 0 as in [`PolyRing::names`], and a method panics on a number that
/// is out of range, as indexing does.
///
/// ```
/// use alg_poly::{Parse, PolyRing};
/// use alg_rings::ZZ;
///
/// let ring = PolyRing::new(ZZ, ["x", "y"])?;
/// let (f, g) = (ring.parse("x + y")?, ring.parse("x - y")?);
/// assert_eq!((&f * &g + 1).to_string(), "x^2 - y^2 + 1");
/// # Ok::<(), alg_rings::Error>(())
/// ```
#[derive(Clone)]
pub struct Poly<R: Ring> {
    ring: PolyRing<R>,
    coefficients: Vec<R::Element>,
    monomials: Vec<u64>,
    per_word: usize,
}

impl<R: Ring> Poly<R> {
    /// The ring of polynomials.
    pub fn ring(&self) -> &PolyRing<R> {
        &self.ring
    }

    /// The ring of coefficients.
    pub fn base(&self) -> &R {
        self.ring.base()
    }

    /// The number of terms.
    pub fn term_count(&self) -> usize {
        self.coefficients.len()
    }

    /// Whether it is 0.
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// Whether no variable occurs.
    pub fn is_constant(&self) -> bool {
        self.is_zero() || self.monomial(0) == self.layout().one
    }

    /// Its value, if no variable occurs.
    pub fn as_constant(&self) -> Option<R::Element> {
        self.is_constant()
            .then(|| self.leading_coefficient().cloned().unwrap_or_else(|| self.base().zero()))
    }

    /// The coefficients of the terms, in descending order. None is zero.
    pub fn coefficients(&self) -> &[R::Element] {
        &self.coefficients
    }

    /// The exponents and the coefficient of each term, in descending order.
    pub fn terms(
        &self,
    ) -> impl DoubleEndedIterator<Item = (Vec<u64>, &R::Element)> + ExactSizeIterator {
        self.coefficients.iter().enumerate().map(|(i, c)| (self.exponents(i), c))
    }

    /// The coefficient of the greatest monomial; `None` for zero.
    pub fn leading_coefficient(&self) -> Option<&R::Element> {
        self.coefficients.first()
    }

    /// The exponents of the greatest monomial; `None` for zero.
    pub fn multidegree(&self) -> Option<Vec<u64>> {
        (!self.is_zero()).then(|| self.exponents(0))
    }

    /// The greatest term; zero for zero.
    pub fn leading_term(&self) -> Self {
        self.slice(0..self.term_count().min(1))
    }

    /// The greatest monomial; zero for zero.
    pub fn leading_monomial(&self) -> Self {
        self.leading_term().map_within(|_| self.base().one())
    }

    /// The degree in each variable; all 0 for zero.
    pub fn degrees(&self) -> Vec<u64> {
        let mut degrees = vec![0; self.ring.variable_count()];
        self.layout().unpack(&self.layout().maxima(&self.monomials), &mut degrees);
        degrees
    }

    /// The greatest sum of the exponents of a term; `None` for zero.
    pub fn total_degree(&self) -> Option<u64> {
        let mut degree = None;
        self.for_each_term(|exponents, _| {
            degree = degree.max(Some(exponents.iter().fold(0, |sum, e| e.saturating_add(sum))))
        });
        degree
    }

    /// The numbers of the variables that occur.
    pub fn variables_used(&self) -> Vec<usize> {
        self.degrees()
            .iter()
            .enumerate()
            .filter(|(_, degree)| **degree > 0)
            .map(|(i, _)| i)
            .collect()
    }

    /// The product with a constant.
    pub fn scale(&self, c: &R::Element) -> Self {
        if self.base().is_one(c) {
            self.clone()
        } else {
            crate::dense::charge_scaling(self.base(), &self.coefficients, c);
            self.map_within(|a| self.base().mul(a, c))
        }
    }

    /// The associate with leading coefficient 1, or zero. That coefficient must be a unit.
    pub fn monic(&self) -> Result<Self> {
        self.leading_coefficient().map_or_else(
            || Ok(self.clone()),
            |leading| Ok(self.scale(&self.base().inverse(leading)?)),
        )
    }

    /// The exponents of term `i`.
    #[doc(hidden)]
    pub fn exponents(&self, i: usize) -> Vec<u64> {
        let mut exponents = vec![0; self.ring.variable_count()];
        self.layout().unpack(self.monomial(i), &mut exponents);
        exponents
    }

    /// The exponent of one variable in each term.
    #[doc(hidden)]
    pub fn exponents_of(&self, variable: usize) -> impl ExactSizeIterator<Item = u64> {
        let layout = self.layout();
        self.monomials
            .chunks_exact(layout.words)
            .map(move |monomial| layout.exponent(monomial, variable))
    }

    /// As [`Self::terms`], with no allocation for each.
    #[doc(hidden)]
    #[inline]
    pub fn for_each_term<'a>(&'a self, mut visit: impl FnMut(&mut [u64], &'a R::Element)) {
        let layout = self.layout();
        let mut exponents: smallvec::SmallVec<[u64; 16]> =
            smallvec::smallvec![0; self.ring.variable_count()];
        let exponents = &mut exponents[..];
        for (monomial, c) in self.monomials.chunks_exact(layout.words).zip(&self.coefficients) {
            layout.unpack(monomial, exponents);
            visit(exponents, c);
        }
    }

    /// A copy for a step of the working.
    #[doc(hidden)]
    pub fn shown(&self) -> Value {
        Value::new(&self.ring, self)
    }

    /// The sum of a run of terms.
    #[doc(hidden)]
    pub fn slice(&self, terms: std::ops::Range<usize>) -> Self {
        let words = self.layout().words;
        let monomials = self.monomials[terms.start * words..terms.end * words].to_vec();
        self.ring.packed(self.per_word, monomials, self.coefficients[terms].to_vec())
    }

    #[inline]
    fn layout(&self) -> &Layout {
        self.ring.layout(self.per_word)
    }

    #[inline]
    fn monomial(&self, i: usize) -> &[u64] {
        let words = self.layout().words;
        &self.monomials[i * words..][..words]
    }

    /// The largest value of any field.
    fn largest_field(&self) -> u64 {
        self.layout().fields(&self.layout().maxima(&self.monomials)).max().unwrap_or(0)
    }

    /// The monomials in another layout, which they fit.
    fn repacked(&self, per_word: usize) -> Cow<'_, [u64]> {
        if per_word == self.per_word {
            return Cow::Borrowed(&self.monomials);
        }
        Cow::Owned(self.ring.layout(per_word).repack(self.layout(), &self.monomials))
    }
}

impl<R: GcdDomain> Poly<R> {
    /// The gcd of the coefficients, with the sign that makes the primitive part's leading
    /// coefficient positive. Over a field it is the leading coefficient.
    pub fn content(&self) -> R::Element {
        let base = self.base();
        self.leading_coefficient().map_or_else(
            || base.zero(),
            |leading| base.mul(&base.gcd_all(&self.coefficients), &base.unit_part(leading)),
        )
    }

    /// The quotient by the [`content`](Self::content).
    pub fn primitive_part(&self) -> Self {
        self.divide_coefficients(&self.content())
    }

    /// The associate whose leading coefficient is normal: positive, or 1.
    pub fn normalize(&self) -> Self {
        self.leading_coefficient().map_or_else(
            || self.clone(),
            |leading| self.divide_coefficients(&self.base().unit_part(leading)),
        )
    }

    /// The quotient by a constant that divides every coefficient.
    #[doc(hidden)]
    pub fn divide_coefficients(&self, divisor: &R::Element) -> Self {
        match self.base().divide(&self.base().one(), divisor) {
            Some(inverse) => self.scale(&inverse),
            None => self.map_within(|c| self.base().divide_exact(c, divisor)),
        }
    }
}

impl<R: Ring> PartialEq for Poly<R> {
    fn eq(&self, other: &Self) -> bool {
        let per_word = self.per_word.min(other.per_word);
        self.ring == other.ring
            && self.coefficients == other.coefficients
            && self.repacked(per_word) == other.repacked(per_word)
    }
}
