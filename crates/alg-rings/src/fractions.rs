//! The field of fractions of a gcd domain, and so Q.
//!
//! Fractions are kept in lowest terms. Sums and products take gcds of the operands' parts, which
//! are smaller than those of the result (Henrici 1956).

use std::cmp::Ordering;
use std::fmt;

use crate::digest::Digest;
use crate::{
    Control, Domain, Error, Field, GcdDomain, Integer, Integers, Residues, Result, Ring, ZZ,
    budget, text,
};

/// A fraction in lowest terms, with a normal denominator.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Fraction<E> {
    numerator: E,
    denominator: E,
}

impl<E> Fraction<E> {
    /// The numerator.
    pub fn numerator(&self) -> &E {
        &self.numerator
    }

    /// The denominator.
    pub fn denominator(&self) -> &E {
        &self.denominator
    }

    /// A fraction that is known to be in lowest terms, with a normal denominator.
    #[doc(hidden)]
    pub fn from_coprime(numerator: E, denominator: E) -> Self {
        Fraction { numerator, denominator }
    }
}

/// The field of fractions of a gcd domain.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fractions<R>(R);

/// A rational number. Its arithmetic is that of [`QQ`].
pub type Rational = Fraction<Integer>;
/// The field of rational numbers; its one value is [`QQ`].
pub type Rationals = Fractions<Integers>;
/// The field of rational numbers.
pub const QQ: Rationals = Fractions(ZZ);

impl<R: GcdDomain> Fractions<R> {
    /// The fractions of `base`.
    pub fn new(base: R) -> Self {
        Fractions(base)
    }

    /// The ring of numerators.
    pub fn base(&self) -> &R {
        &self.0
    }

    /// a/1.
    pub fn embed(&self, a: R::Element) -> Fraction<R::Element> {
        Fraction { numerator: a, denominator: self.0.one() }
    }

    /// a/b in lowest terms.
    pub fn fraction(&self, a: &R::Element, b: &R::Element) -> Result<Fraction<R::Element>> {
        if self.0.is_zero(b) { Err(Error::DivisionByZero) } else { Ok(self.cancel(a, b)) }
    }

    /// The numerators over the least common denominator, and that denominator.
    pub fn clear_denominators(
        &self,
        fractions: &[Fraction<R::Element>],
    ) -> (Vec<R::Element>, R::Element) {
        let ring = &self.0;
        let mut common = ring.one();
        for Fraction { denominator, .. } in fractions {
            if !ring.is_one(denominator) && ring.divide(&common, denominator).is_none() {
                common = ring.lcm(&common, denominator);
            }
        }
        let widened = fractions.iter().filter(|a| !ring.is_zero(&a.numerator)).count();
        budget::hold(widened.saturating_mul(ring.footprint(&common)));
        let widen = |a: &Fraction<R::Element>| match a.denominator == common {
            true => a.numerator.clone(),
            false => ring.mul(&a.numerator, &ring.divide_exact(&common, &a.denominator)),
        };
        (fractions.iter().map(widen).collect(), common)
    }

    /// a/b in lowest terms, where b is not zero.
    #[doc(hidden)]
    pub fn cancel(&self, a: &R::Element, b: &R::Element) -> Fraction<R::Element> {
        let (numerator, denominator) = self.coprime_parts(a, b);
        self.normal(numerator, denominator)
    }

    fn normal(&self, numerator: R::Element, denominator: R::Element) -> Fraction<R::Element> {
        let (ring, unit) = (&self.0, self.0.unit_part(&denominator));
        if ring.is_one(&unit) {
            return Fraction { numerator, denominator };
        }
        Fraction {
            numerator: ring.divide_exact(&numerator, &unit),
            denominator: ring.divide_exact(&denominator, &unit),
        }
    }

    fn coprime_parts(&self, a: &R::Element, b: &R::Element) -> (R::Element, R::Element) {
        let ring = &self.0;
        let gcd = if ring.is_one(b) { ring.one() } else { ring.gcd(a, b) };
        if ring.is_one(&gcd) {
            (a.clone(), b.clone())
        } else {
            (ring.divide_exact(a, &gcd), ring.divide_exact(b, &gcd))
        }
    }

    /// a + b or a - b, as `op` says.
    fn combine(
        &self,
        a: &Fraction<R::Element>,
        b: &Fraction<R::Element>,
        op: impl Fn(&R, &R::Element, &R::Element) -> R::Element,
    ) -> Fraction<R::Element> {
        let ring = &self.0;
        if a.denominator == b.denominator {
            return self.cancel(&op(ring, &a.numerator, &b.numerator), &a.denominator);
        }
        let shared = ring.gcd(&a.denominator, &b.denominator);
        let (a_own, b_own) = (
            ring.divide_exact(&a.denominator, &shared),
            ring.divide_exact(&b.denominator, &shared),
        );
        let numerator = op(ring, &ring.mul(&a.numerator, &b_own), &ring.mul(&b.numerator, &a_own));
        let (numerator, shared) = self.coprime_parts(&numerator, &shared);
        self.normal(numerator, ring.mul(&ring.mul(&a_own, &b_own), &shared))
    }
}

impl<R: GcdDomain> fmt::Display for Fractions<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if (self as &dyn std::any::Any).is::<Rationals>() {
            f.write_str("Q")
        } else {
            write!(f, "Frac({})", self.0)
        }
    }
}

impl<R: GcdDomain> Ring for Fractions<R> {
    type Element = Fraction<R::Element>;

    fn from_integer(&self, n: &Integer) -> Self::Element {
        self.embed(self.0.from_integer(n))
    }

    fn characteristic(&self) -> Integer {
        self.0.characteristic()
    }

    fn contains(&self, a: &Self::Element) -> bool {
        self.0.contains(&a.numerator)
            && self.0.contains(&a.denominator)
            && self.fraction(&a.numerator, &a.denominator).is_ok_and(|lowest| lowest == *a)
    }

    fn is_zero(&self, a: &Self::Element) -> bool {
        self.0.is_zero(&a.numerator)
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.combine(a, b, R::add)
    }

    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.combine(a, b, R::sub)
    }

    fn neg(&self, a: &Self::Element) -> Self::Element {
        Fraction { numerator: self.0.neg(&a.numerator), denominator: a.denominator.clone() }
    }

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        let (a_top, b_bottom) = self.coprime_parts(&a.numerator, &b.denominator);
        let (b_top, a_bottom) = self.coprime_parts(&b.numerator, &a.denominator);
        self.normal(self.0.mul(&a_top, &b_top), self.0.mul(&a_bottom, &b_bottom))
    }

    fn inverse(&self, a: &Self::Element) -> Result<Self::Element> {
        if self.is_zero(a) {
            Err(Error::DivisionByZero)
        } else {
            Ok(self.normal(a.denominator.clone(), a.numerator.clone()))
        }
    }

    fn checked_mul(
        &self,
        a: &Self::Element,
        b: &Self::Element,
        control: &Control,
    ) -> Result<Self::Element> {
        control.run(|| {
            let (a_top, b_bottom) = self.coprime_parts(&a.numerator, &b.denominator);
            let (b_top, a_bottom) = self.coprime_parts(&b.numerator, &a.denominator);
            Ok(self.normal(
                self.0.checked_mul(&a_top, &b_top, control)?,
                self.0.checked_mul(&a_bottom, &b_bottom, control)?,
            ))
        })
    }

    fn checked_pow(
        &self,
        a: &Self::Element,
        n: &Integer,
        control: &Control,
    ) -> Result<Self::Element> {
        if n.is_negative() {
            return self.checked_pow(&self.inverse(a)?, &-n, control);
        }
        Ok(self.normal(
            self.0.checked_pow(&a.numerator, n, control)?,
            self.0.checked_pow(&a.denominator, n, control)?,
        ))
    }

    fn write(&self, a: &Self::Element, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_one(&a.denominator) {
            return self.0.write(&a.numerator, f);
        }
        let part = |part, operators: &[char]| {
            let text = self.0.display(part).to_string();
            if text::has_operator(&text, operators) { format!("({text})") } else { text }
        };
        write!(
            f,
            "{}/{}",
            part(&a.numerator, &['+', '-']),
            part(&a.denominator, &['+', '-', '*', '/'])
        )
    }

    fn generator(&self, name: &str) -> Option<Self::Element> {
        self.0.generator(name).map(|generator| self.embed(generator))
    }

    fn height(&self, a: &Self::Element) -> Integer {
        self.0.height(&a.numerator).max(self.0.height(&a.denominator))
    }

    fn footprint(&self, a: &Self::Element) -> usize {
        self.0.footprint(&a.numerator) + self.0.footprint(&a.denominator)
    }

    fn digest(&self, a: &Self::Element, digest: &mut Digest) {
        self.0.digest(&a.numerator, digest);
        self.0.digest(&a.denominator, digest);
    }

    /// Sums over a common denominator, and cancels once.
    fn sum_of_products<'a>(
        &self,
        pairs: impl Iterator<Item = (&'a Self::Element, &'a Self::Element)>,
    ) -> Self::Element {
        let ring = &self.0;
        let (mut sum, mut common) = (ring.zero(), ring.one());
        for (a, b) in pairs.filter(|(a, b)| !self.is_zero(a) && !self.is_zero(b)) {
            let denominator = ring.mul(&a.denominator, &b.denominator);
            if denominator == common {
                ring.add_product(&mut sum, &a.numerator, &b.numerator);
                continue;
            }
            let (old, new) = self.coprime_parts(&common, &denominator);
            (sum, common) = (ring.mul(&sum, &new), ring.mul(&common, &new));
            ring.add_product(&mut sum, &ring.mul(&a.numerator, &b.numerator), &old);
        }
        self.cancel(&sum, &common)
    }

    fn convolve(&self, a: &[Self::Element], b: &[Self::Element]) -> Vec<Self::Element> {
        let ((a, a_common), (b, b_common)) =
            (self.clear_denominators(a), self.clear_denominators(b));
        let common = self.0.mul(&a_common, &b_common);
        self.0.convolve(&a, &b).iter().map(|c| self.cancel(c, &common)).collect()
    }

    fn to_word(&self, a: &Self::Element) -> Option<i64> {
        self.0.to_word(&a.numerator).filter(|_| self.0.is_one(&a.denominator))
    }
}

impl<R: GcdDomain> Domain for Fractions<R> {}

impl<R: GcdDomain> Field for Fractions<R> {}

impl Rationals {
    /// Each numerator over one positive denominator, in lowest terms. One gcd with their product
    /// finds all that can cancel, which is usually far shorter than the denominator.
    #[doc(hidden)]
    pub fn over(&self, mut numerators: Vec<Integer>, denominator: &Integer) -> Vec<Rational> {
        let content = ZZ.gcd_all([denominator].into_iter().chain(numerators.iter().take(4)));
        let content = numerators.iter().fold(content, |gcd, n| {
            if gcd.is_one() || (n % &gcd).is_zero() { gcd } else { gcd.gcd(n) }
        });
        if !content.is_one() {
            numerators.iter_mut().for_each(|n| *n = n.div_exact(&content));
        }
        let denominator = denominator.div_exact(&content);
        let product = numerators
            .iter()
            .filter(|n| !n.is_zero())
            .fold(Integer::ONE, |product, n| product * n % &denominator);
        let shared = product.gcd(&denominator);
        let lowest =
            |n: Integer| match if n.is_zero() { denominator.clone() } else { shared.gcd(&n) } {
                gcd if gcd.is_one() => Fraction { numerator: n, denominator: denominator.clone() },
                gcd => Fraction {
                    numerator: n.div_exact(&gcd),
                    denominator: denominator.div_exact(&gcd),
                },
            };
        numerators.into_iter().map(lowest).collect()
    }
}

impl Rational {
    /// a/b in lowest terms.
    pub fn new(a: impl Into<Integer>, b: impl Into<Integer>) -> Result<Self> {
        QQ.fraction(&a.into(), &b.into())
    }

    /// The image modulo n, if the denominator is a unit there.
    pub fn reduce<R: Residues>(&self, ring: &R) -> Result<R::Element> {
        let numerator = ring.from_integer(&self.numerator);
        if self.denominator.is_one() {
            return Ok(numerator);
        }
        Ok(ring.mul(&numerator, &ring.inverse(&ring.from_integer(&self.denominator))?))
    }
}

impl<T: Into<Integer>> From<T> for Rational {
    fn from(n: T) -> Self {
        QQ.embed(n.into())
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        QQ.write(self, f)
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
