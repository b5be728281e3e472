//! The ladder of ring traits.
//!
//! A ring is a cheaply cloned value and its elements are bare data, so that moduli are chosen at
//! run time and rings nest. Speed enters through the hidden methods on slices, which the word
//! primes and the integers override.

use std::fmt::{self, Debug, Display};

use crate::digest::Digest;
use crate::kernels::convolution;
use crate::kernels::matrix::{self, Block};
use crate::kernels::modulus::WideSum;
use crate::kernels::ntt::Transform;
use crate::{Control, Error, Integer, Random, Result, budget};

/// A commutative ring with 1. Equal elements are equal as data.
///
/// The operations assume elements of this very ring; [`contains`](Self::contains) checks one.
/// Those that return no `Result` have no limits of their own, and [`Control::run`] gives them some.
///
/// ```
/// use alg_rings::{PrimeField, Ring};
///
/// let field = PrimeField::new(7)?;
/// let three = field.from_integer(&10.into());
/// assert_eq!(field.mul(&three, &field.inverse(&three)?), field.one());
/// # Ok::<(), alg_rings::Error>(())
/// ```
pub trait Ring: Clone + PartialEq + Debug + Display + Send + Sync + 'static {
    /// The data of an element.
    type Element: Clone + PartialEq + Debug + Send + Sync + 'static;

    /// The image of an integer.
    fn from_integer(&self, n: &Integer) -> Self::Element;
    /// The least n > 0 whose image is zero, or 0 if there is none.
    fn characteristic(&self) -> Integer;
    /// Whether `a` is an element of this ring, in its one valid form.
    fn contains(&self, a: &Self::Element) -> bool;
    /// a + b.
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// a - b.
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// ab.
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// The inverse of a unit.
    fn inverse(&self, a: &Self::Element) -> Result<Self::Element>;
    /// Writes `a` as text that the parser reads back.
    fn write(&self, a: &Self::Element, f: &mut fmt::Formatter<'_>) -> fmt::Result;

    /// 0.
    fn zero(&self) -> Self::Element {
        self.from_integer(&Integer::ZERO)
    }

    /// 1.
    fn one(&self) -> Self::Element {
        self.from_integer(&Integer::ONE)
    }

    /// Whether a = 0.
    fn is_zero(&self, a: &Self::Element) -> bool {
        *a == self.zero()
    }

    /// Whether a = 1.
    fn is_one(&self, a: &Self::Element) -> bool {
        *a == self.one()
    }

    /// Whether `a` has an inverse.
    fn is_unit(&self, a: &Self::Element) -> bool {
        self.divide(&self.one(), a).is_some()
    }

    /// -a.
    fn neg(&self, a: &Self::Element) -> Self::Element {
        self.sub(&self.zero(), a)
    }

    /// a += b.
    fn add_assign(&self, a: &mut Self::Element, b: &Self::Element) {
        *a = self.add(a, b);
    }

    /// a -= b.
    fn sub_assign(&self, a: &mut Self::Element, b: &Self::Element) {
        *a = self.sub(a, b);
    }

    /// sum += ab.
    fn add_product(&self, sum: &mut Self::Element, a: &Self::Element, b: &Self::Element) {
        self.add_assign(sum, &self.mul(a, b));
    }

    /// The one q with qb = a, if there is exactly one.
    fn divide(&self, a: &Self::Element, b: &Self::Element) -> Option<Self::Element> {
        self.inverse(b).ok().map(|inverse| self.mul(a, &inverse))
    }

    /// a^n, whatever its size; see [`checked_pow`](Self::checked_pow).
    fn pow(&self, a: &Self::Element, n: u64) -> Self::Element {
        power(self, a, &n.into())
    }

    /// ab, or an error if that would pass the limits.
    fn checked_mul(
        &self,
        a: &Self::Element,
        b: &Self::Element,
        control: &Control,
    ) -> Result<Self::Element> {
        control.limits().check_bits((self.height(a).bits() + self.height(b).bits()) as f64)?;
        Ok(self.mul(a, b))
    }

    /// [`divide`](Self::divide), or an error if that would pass the limits.
    fn checked_divide(
        &self,
        a: &Self::Element,
        b: &Self::Element,
        control: &Control,
    ) -> Result<Option<Self::Element>> {
        control.run(|| Ok(self.divide(a, b)))
    }

    /// a^n for any integer n, or an error if that does not exist or would pass the limits.
    fn checked_pow(
        &self,
        a: &Self::Element,
        n: &Integer,
        control: &Control,
    ) -> Result<Self::Element> {
        control.run(|| {
            if n.is_negative() {
                return self.checked_pow(&self.inverse(a)?, &-n, control);
            }
            let mut result = self.one();
            for bit in (0..n.bits()).rev() {
                control.check()?;
                // The size so far foretells the final one.
                let doublings = (bit + 1).min(1000) as f64;
                control
                    .limits()
                    .check_bits((self.height(&result).bits() as f64 - 64.0) * doublings.exp2())?;
                result = self.checked_mul(&result, &result, control)?;
                if n.bit(bit) {
                    result = self.checked_mul(&result, a, control)?;
                }
            }
            Ok(result)
        })
    }

    /// The element that `name` stands for: a variable, or an adjoined root.
    fn generator(&self, _name: &str) -> Option<Self::Element> {
        None
    }

    /// The size of the largest integer that `a` is built from; 0 in a finite ring.
    fn height(&self, _a: &Self::Element) -> Integer {
        Integer::ZERO
    }

    /// `a`, ready to print.
    fn display<'a>(&'a self, a: &'a Self::Element) -> impl Display + 'a {
        fmt::from_fn(move |f| self.write(a, f))
    }

    /// The sum of many elements.
    fn sum(&self, terms: Vec<Self::Element>) -> Self::Element {
        balanced_fold(terms, |a, b| self.add(&a, &b)).unwrap_or_else(|| self.zero())
    }

    /// The product of many elements.
    fn product(&self, factors: Vec<Self::Element>) -> Self::Element {
        balanced_fold(factors, |a, b| self.mul(&a, &b)).unwrap_or_else(|| self.one())
    }

    /// About the bytes that `a` takes, on the heap too.
    #[doc(hidden)]
    #[inline]
    fn footprint(&self, _a: &Self::Element) -> usize {
        size_of::<Self::Element>()
    }

    /// An error unless there is room for so many coefficients, or entries of a matrix.
    #[doc(hidden)]
    fn check_room(&self, count: f64, control: &Control) -> Result<()> {
        control.limits().check_terms(count)?;
        Ok(control.limits().check_bytes(count * self.footprint(&self.one()) as f64)?)
    }

    /// Hashes all of `a`.
    #[doc(hidden)]
    fn digest(&self, a: &Self::Element, digest: &mut Digest) {
        digest.text(&self.display(a).to_string());
    }

    #[doc(hidden)]
    fn sum_of_products<'a>(
        &self,
        pairs: impl Iterator<Item = (&'a Self::Element, &'a Self::Element)>,
    ) -> Self::Element {
        let mut sum = self.zero();
        pairs.for_each(|(a, b)| self.add_product(&mut sum, a, b));
        sum
    }

    /// The sum of a\[i\] b\[i\], over the shorter of the two.
    #[doc(hidden)]
    fn dot(&self, a: &[Self::Element], b: &[Self::Element]) -> Self::Element {
        self.sum_of_products(a.iter().zip(b))
    }

    /// y += cx, over the shorter of the two.
    #[doc(hidden)]
    fn add_scaled(&self, y: &mut [Self::Element], x: &[Self::Element], c: &Self::Element) {
        y.iter_mut().zip(x).for_each(|(y, x)| self.add_product(y, x, c));
    }

    /// Adds to y multiples of many rows, none shorter.
    #[doc(hidden)]
    fn add_rows(&self, y: &mut [Self::Element], rows: &[(&[Self::Element], &Self::Element)]) {
        rows.iter().for_each(|(row, c)| self.add_scaled(y, row, c));
    }

    /// y += c\[0\] x\[0\] + c\[1\] x\[1\], where y is the shortest: a step of Euclid's algorithm.
    #[doc(hidden)]
    fn add_two_scaled(
        &self,
        y: &mut [Self::Element],
        x: [&[Self::Element]; 2],
        c: [&Self::Element; 2],
    ) {
        self.add_scaled(y, x[0], c[0]);
        self.add_scaled(y, x[1], c[1]);
    }

    /// y = `scale` y + the sum of c\[k\] x\[k\], for one or two x, none shorter: a step of an
    /// elimination that does not divide.
    #[doc(hidden)]
    fn scale_and_add<const K: usize>(
        &self,
        y: &mut [Self::Element],
        scale: &Self::Element,
        x: [&[Self::Element]; K],
        c: [&Self::Element; K],
    ) {
        self.scale(y, scale);
        x.into_iter().zip(c).for_each(|(x, c)| self.add_scaled(y, x, c));
    }

    /// y *= c.
    #[doc(hidden)]
    fn scale(&self, y: &mut [Self::Element], c: &Self::Element) {
        y.iter_mut().for_each(|y| *y = self.mul(y, c));
    }

    /// y\[i\] *= x\[i\]; returns the sum of the new y\[i\].
    #[doc(hidden)]
    fn mul_and_sum(&self, y: &mut [Self::Element], x: &[Self::Element]) -> Self::Element {
        let mut sum = self.zero();
        for (y, x) in y.iter_mut().zip(x) {
            *y = self.mul(y, x);
            self.add_assign(&mut sum, y);
        }
        sum
    }

    /// The coefficients of the product of two polynomials, neither of them empty.
    #[doc(hidden)]
    fn convolve(&self, a: &[Self::Element], b: &[Self::Element]) -> Vec<Self::Element> {
        convolution::karatsuba(self, a, b)
    }

    /// The coefficients at some distinct places of ab, or of a^2, neither of them empty.
    #[doc(hidden)]
    fn convolve_at(
        &self,
        a: &convolution::Scattered<Self::Element>,
        b: Option<&convolution::Scattered<Self::Element>>,
        wanted: &[u64],
    ) -> Vec<Self::Element> {
        convolution::scattered(self, a, b, wanted)
    }

    /// A transform for products of `len` coefficients, where the ring has one and it pays.
    #[doc(hidden)]
    fn transform(&self, _len: usize) -> Option<Box<dyn Transform<Self::Element>>> {
        None
    }

    /// c += ab, where the rows of c are `stride` apart.
    #[doc(hidden)]
    fn add_matrix_product(
        &self,
        c: &mut [Self::Element],
        stride: usize,
        a: Block<Self::Element>,
        b: Block<Self::Element>,
    ) {
        /// A general product is taken to cost this many word products.
        const COST: usize = 64;
        if a.columns * b.columns == 0 {
            return;
        }
        let columns = b.transposed();
        matrix::for_each_band(c, stride, a.rows, COST * a.rows * columns.len(), |rows, c| {
            for (i, c) in rows.zip(c.chunks_mut(stride)) {
                for (entry, column) in c.iter_mut().zip(columns.chunks_exact(b.rows)) {
                    self.add_assign(entry, &self.dot(a.row(i), column));
                }
            }
        });
    }

    /// Whether the methods on slices work on several elements at once.
    #[doc(hidden)]
    fn has_vectors(&self) -> bool {
        false
    }

    /// A word whose image is `a`. A ring that gives one also implements `from_word_sum`.
    #[doc(hidden)]
    fn to_word(&self, _a: &Self::Element) -> Option<i64> {
        None
    }

    /// The image of a signed sum of products of words.
    #[doc(hidden)]
    fn from_word_sum(&self, sum: WideSum) -> Self::Element {
        self.from_integer(&Integer::from_signed_sum(sum))
    }
}

/// Combines neighbours until one is left, so that the operands are of like size.
fn balanced_fold<T>(mut items: Vec<T>, op: impl Fn(T, T) -> T) -> Option<T> {
    while items.len() > 1 {
        let mut rest = items.into_iter();
        items = Vec::with_capacity(rest.len().div_ceil(2));
        while let Some(a) = rest.next() {
            items.push(match rest.next() {
                Some(b) => op(a, b),
                None => a,
            });
        }
    }
    items.pop()
}

/// a^|n| by squaring.
fn power<R: Ring>(ring: &R, a: &R::Element, n: &Integer) -> R::Element {
    if n.is_zero() {
        return ring.one();
    }
    (0..n.bits() - 1).rev().fold(a.clone(), |result, bit| {
        budget::spend(ring.footprint(&result));
        let square = ring.mul(&result, &result);
        if n.bit(bit) { ring.mul(&square, a) } else { square }
    })
}

/// A ring with no zero divisors.
pub trait Domain: Ring {
    /// a/b, which is known to lie in the ring.
    ///
    /// # Panics
    /// It may panic, or give a wrong result, if b does not divide a. [`Ring::divide`] checks.
    fn divide_exact(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.divide(a, b).expect("the division is exact")
    }
}

/// A domain with greatest common divisors, and a normal one among associates.
pub trait GcdDomain: Domain {
    /// The normal gcd; gcd(0, 0) = 0.
    fn gcd(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// The unit u for which a/u is normal: the sign, or the leading coefficient. It is 1 for 0.
    fn unit_part(&self, a: &Self::Element) -> Self::Element;

    /// [`gcd`](Self::gcd), or an error if finding it would pass the limits.
    fn checked_gcd(
        &self,
        a: &Self::Element,
        b: &Self::Element,
        control: &Control,
    ) -> Result<Self::Element> {
        control.run(|| Ok(self.gcd(a, b)))
    }

    /// The normal associate of `a`.
    fn normalize(&self, a: &Self::Element) -> Self::Element {
        self.divide_exact(a, &self.unit_part(a))
    }

    /// The normal lcm.
    fn lcm(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        if self.is_zero(a) || self.is_zero(b) {
            return self.zero();
        }
        self.normalize(&self.mul(a, &self.divide_exact(b, &self.gcd(a, b))))
    }

    /// The normal gcd of many elements.
    fn gcd_all<'a>(&self, elements: impl IntoIterator<Item = &'a Self::Element>) -> Self::Element {
        let mut gcd = self.zero();
        for element in elements {
            gcd = self.gcd(&gcd, element);
            if self.is_one(&gcd) {
                break;
            }
        }
        gcd
    }
}

/// A domain with division with remainder.
pub trait Euclidean: GcdDomain {
    /// q and r with a = qb + r, where r is the one small remainder of its class: in 0..|b|, or
    /// of lower degree.
    fn div_rem(
        &self,
        a: &Self::Element,
        b: &Self::Element,
    ) -> Result<(Self::Element, Self::Element)>;
}

/// A ring in which everything but zero is a unit.
pub trait Field: Domain {
    /// An element drawn from at least 2^16, or from the whole field if that is finite.
    fn sample(&self, random: &mut Random) -> Self::Element {
        self.from_integer(&random.integer(16))
    }
}

impl<K: Field> GcdDomain for K {
    fn gcd(&self, a: &K::Element, b: &K::Element) -> K::Element {
        if self.is_zero(a) && self.is_zero(b) { self.zero() } else { self.one() }
    }

    fn unit_part(&self, a: &K::Element) -> K::Element {
        if self.is_zero(a) { self.one() } else { a.clone() }
    }
}

impl<K: Field> Euclidean for K {
    fn div_rem(&self, a: &K::Element, b: &K::Element) -> Result<(K::Element, K::Element)> {
        Ok((self.divide(a, b).ok_or(Error::DivisionByZero)?, self.zero()))
    }
}

/// A field with p^k elements.
pub trait FiniteField: Field {
    /// k, the degree over the prime field.
    fn absolute_degree(&self) -> usize;
    /// The element of a position in 0..p^k; other positions wrap round. 0 and 1 come first.
    fn element(&self, index: &Integer) -> Self::Element;
    /// The position of an element.
    fn index(&self, a: &Self::Element) -> Integer;

    /// p^k.
    fn size(&self) -> Integer {
        self.characteristic().pow(self.absolute_degree() as u64)
    }

    /// a^p.
    fn frobenius(&self, a: &Self::Element) -> Self::Element {
        if self.absolute_degree() == 1 { a.clone() } else { power(self, a, &self.characteristic()) }
    }

    /// The one b with b^p = a.
    fn pth_root(&self, a: &Self::Element) -> Self::Element {
        (1..self.absolute_degree()).fold(a.clone(), |a, _| self.frobenius(&a))
    }
}

/// The integers modulo some n. [`Ring::from_integer`] reduces; these methods lift.
pub trait Residues: Ring {
    /// The representative in 0..n.
    fn lift(&self, a: &Self::Element) -> Integer;

    /// The representative in (-n/2, n/2].
    fn symmetric_lift(&self, a: &Self::Element) -> Integer {
        self.lift(a).symmetric_rem(&self.characteristic())
    }

    /// The images of many integers.
    fn reduce_all(&self, integers: &[Integer]) -> Vec<Self::Element> {
        integers.iter().map(|n| self.from_integer(n)).collect()
    }
}
