//! Simple algebraic extensions K(a) = K\[x\]/(M), and so GF(p^k) and towers.
//!
//! An element is a polynomial of degree below k = deg M. A product costs O(k^2) operations in K,
//! and so does an inverse, by the extended Euclidean algorithm.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use crate::digest::Digest;
use crate::kernels::slices;
use crate::{
    Control, Domain, Error, Field, FiniteField, Integer, Limit, PrimeField, Random, Result, Ring,
    budget, text,
};

/// The way in which an [`Extension`] checks its modulus.
pub trait IrreducibilityTest<K: Field>: 'static {
    /// Whether a monic polynomial of positive degree, constant first, is irreducible.
    fn is_irreducible(base: &K, modulus: &[K::Element], control: &Control) -> Result<bool>;
}

/// Marks an extension of a finite field.
#[derive(Debug)]
pub enum Finite {}

/// Marks an extension of an infinite field, whose modulus `T` checks. That takes factoring, so
/// the test and the `NumberField` that uses it are in `alg-factor`.
#[derive(Debug)]
pub struct Tested<T>(PhantomData<T>);

/// A finite extension of a finite field; by default GF(p^k) for a word prime.
///
/// ```
/// use alg_rings::{GaloisField, PrimeField, Ring};
///
/// let field = GaloisField::of_degree(PrimeField::new(2)?, "a", 3)?;
/// assert_eq!(field.to_string(), "GF(2)[a]/(a^3 + a + 1)");
/// assert_eq!(field.pow(&field.root(), 7), field.one());
/// # Ok::<(), alg_rings::Error>(())
/// ```
pub type GaloisField<K = PrimeField> = Extension<K, Finite>;

/// The field K(a), where a is a root of an irreducible polynomial. An element is the list of its
/// coefficients on 1, a, a^2 and so on, with no zeros at the end.
pub struct Extension<K: Field, T>(Arc<Definition<K>>, PhantomData<fn() -> T>);

#[derive(PartialEq)]
struct Definition<K: Field> {
    base: K,
    name: String,
    modulus: Vec<K::Element>,
}

impl<K: Field, T: 'static> Extension<K, T> {
    /// Adjoins a root, called `name`, of the polynomial with these coefficients, constant first.
    /// A reducible polynomial is refused.
    pub fn new(base: K, name: &str, modulus: &[K::Element], control: &Control) -> Result<Self>
    where
        T: IrreducibilityTest<K>,
    {
        if !text::is_name(name) || base.generator(name).is_some() {
            return Err(Error::invalid(format!("`{name}` cannot name a new generator")));
        } else if !modulus.iter().all(|c| base.contains(c)) {
            return Err(Error::invalid(format!("a coefficient of the modulus is not in {base}")));
        }
        let mut modulus = slices::trimmed(&base, modulus.to_vec());
        let [_, .., leading] = &modulus[..] else {
            return Err(Error::invalid("the modulus of an extension cannot be constant"));
        };
        let inverse = base.inverse(leading)?;
        base.scale(&mut modulus, &inverse);
        let field = Self::unchecked(base, name, modulus);
        match control.run(|| T::is_irreducible(field.base(), field.modulus(), &control.quiet()))? {
            true => Ok(field),
            false => Err(Error::Reducible(field.display(&field.0.modulus).to_string())),
        }
    }

    /// The quotient by a monic modulus. If that is reducible, some inversions fail.
    #[doc(hidden)]
    pub fn unchecked(base: K, name: &str, modulus: Vec<K::Element>) -> Self {
        Extension(Arc::new(Definition { base, name: name.to_owned(), modulus }), PhantomData)
    }

    /// K.
    pub fn base(&self) -> &K {
        &self.0.base
    }

    /// The name of the root.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The monic minimal polynomial of the root, constant first.
    pub fn modulus(&self) -> &[K::Element] {
        &self.0.modulus
    }

    /// The degree over K.
    pub fn degree(&self) -> usize {
        self.modulus().len() - 1
    }

    /// The adjoined root.
    pub fn root(&self) -> Vec<K::Element> {
        self.reduce(vec![self.base().zero(), self.base().one()])
    }

    /// The image of an element of K.
    pub fn embed(&self, c: K::Element) -> Vec<K::Element> {
        if self.base().is_zero(&c) { Vec::new() } else { vec![c] }
    }

    /// The value at the root of a polynomial over K, constant first.
    pub fn reduce(&self, mut polynomial: Vec<K::Element>) -> Vec<K::Element> {
        slices::trim(self.base(), &mut polynomial);
        slices::divide(self.base(), &mut polynomial, self.modulus(), &self.base().one());
        polynomial
    }

    /// The monic polynomial of least degree over K that vanishes at `a`, constant first: the
    /// first linear dependence among the powers of `a`.
    pub fn minimal_polynomial(&self, a: &Vec<K::Element>) -> Result<Vec<K::Element>> {
        Control::current().run(|| {
            let (base, k) = (self.base(), self.degree());
            let mut held = 0;
            // A row is a combination of powers, followed by the coefficients of that combination.
            let mut pivots: Vec<(usize, Vec<K::Element>)> = Vec::new();
            let mut power = self.one();
            loop {
                let mut row = power.clone();
                row.resize(k + pivots.len(), base.zero());
                row.push(base.one());
                for (column, pivot) in &pivots {
                    let factor = base.neg(&row[*column]);
                    base.add_scaled(&mut row, pivot, &factor);
                }
                let Some(column) = row[..k].iter().position(|c| !base.is_zero(c)) else {
                    return Ok(row.split_off(k));
                };
                let inverse = base.inverse(&row[column])?;
                base.scale(&mut row, &inverse);
                held += slices::footprint(base, &row);
                budget::hold(held);
                budget::spend(row.len() * pivots.len());
                pivots.push((column, row));
                power = self.mul(&power, a);
            }
        })
    }
}

impl<K: FiniteField> GaloisField<K> {
    /// The extension of the given degree with a reproducible modulus: the first irreducible one
    /// with small coefficients, counting from the constant term, or else a seeded random one.
    pub fn of_degree(base: K, name: &str, degree: usize) -> Result<Self> {
        Self::of_degree_with(base, name, degree, &Control::current())
    }

    /// [`of_degree`](Self::of_degree) under a control.
    pub fn of_degree_with(base: K, name: &str, degree: usize, control: &Control) -> Result<Self> {
        control.limits().check_terms((degree as f64).powi(2))?;
        let size = base.size().to_u64().unwrap_or(u64::MAX);
        let small = (2..=size.min(8)).flat_map(|radix| {
            let count = radix.saturating_pow(degree as u32).min(32 * degree as u64);
            let digits = move |n: u64| {
                std::iter::successors(Some(n), move |n| Some(n / radix)).map(move |n| n % radix)
            };
            (0..count).map(move |n| digits(n).take(degree).collect::<Vec<_>>())
        });
        let mut small =
            small.map(|digits| digits.into_iter().map(|d| base.element(&d.into())).collect());
        // The modulus is stored with the field's elements, so this seed must stay.
        let mut random = Random::new(0);
        // At most 224 k small candidates come first, and one in 2k random ones is irreducible.
        let attempts = 512 * degree.max(1) as u64;
        for _ in 0..attempts {
            let mut modulus: Vec<_> = small
                .next()
                .unwrap_or_else(|| (0..degree).map(|_| base.sample(&mut random)).collect());
            modulus.push(base.one());
            match Self::new(base.clone(), name, &modulus, control) {
                Err(Error::Reducible(_)) => {}
                result => return result,
            }
        }
        Err(Limit::Attempts(attempts).into())
    }
}

/// Ben-Or's test: M has no factor of degree i exactly if it is coprime to x^(q^i) - x.
impl<K: FiniteField> IrreducibilityTest<K> for Finite {
    fn is_irreducible(base: &K, modulus: &[K::Element], control: &Control) -> Result<bool> {
        let quotient = GaloisField::unchecked(base.clone(), "x", modulus.to_vec());
        let (x, size) = (quotient.root(), base.size());
        let mut power = x.clone();
        for _ in 0..quotient.degree() / 2 {
            power = quotient.checked_pow(&power, &size, control)?;
            if slices::inverse_mod(base, &quotient.sub(&power, &x), modulus)?.is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl<K: Field, T: IrreducibilityTest<K>> IrreducibilityTest<K> for Tested<T> {
    fn is_irreducible(base: &K, modulus: &[K::Element], control: &Control) -> Result<bool> {
        T::is_irreducible(base, modulus, control)
    }
}

impl<K: Field, T> Clone for Extension<K, T> {
    fn clone(&self) -> Self {
        Extension(self.0.clone(), PhantomData)
    }
}

impl<K: Field, T> PartialEq for Extension<K, T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0 == other.0
    }
}

impl<K: Field, T: 'static> fmt::Display for Extension<K, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{}]/({})", self.base(), self.name(), self.display(&self.0.modulus))
    }
}

impl<K: Field, T: 'static> fmt::Debug for Extension<K, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl<K: Field, T: 'static> Ring for Extension<K, T> {
    type Element = Vec<K::Element>;

    fn from_integer(&self, n: &Integer) -> Self::Element {
        self.embed(self.base().from_integer(n))
    }

    fn characteristic(&self) -> Integer {
        self.base().characteristic()
    }

    fn contains(&self, a: &Self::Element) -> bool {
        let base = self.base();
        a.len() <= self.degree()
            && a.iter().all(|c| base.contains(c))
            && !a.last().is_some_and(|c| base.is_zero(c))
    }

    fn zero(&self) -> Self::Element {
        Vec::new()
    }

    fn is_one(&self, a: &Self::Element) -> bool {
        a.len() == 1 && self.base().is_one(&a[0])
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        slices::sum(self.base(), a, b)
    }

    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        slices::difference(self.base(), a, b)
    }

    fn add_assign(&self, a: &mut Self::Element, b: &Self::Element) {
        a.resize(a.len().max(b.len()), self.base().zero());
        slices::add(self.base(), a, b);
        slices::trim(self.base(), a);
    }

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.reduce(slices::product(self.base(), a, b))
    }

    fn inverse(&self, a: &Self::Element) -> Result<Self::Element> {
        slices::inverse_mod(self.base(), a, self.modulus())?
            .ok_or_else(|| Error::not_invertible(self, a))
    }

    fn write(&self, a: &Self::Element, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        text::write_dense(f, self.base(), a, self.name())
    }

    fn generator(&self, name: &str) -> Option<Self::Element> {
        if name == self.name() {
            Some(self.root())
        } else {
            self.base().generator(name).map(|c| self.embed(c))
        }
    }

    fn height(&self, a: &Self::Element) -> Integer {
        a.iter().map(|c| self.base().height(c)).max().unwrap_or_default()
    }

    fn checked_mul(
        &self,
        a: &Self::Element,
        b: &Self::Element,
        control: &Control,
    ) -> Result<Self::Element> {
        control.limits().check_bits((self.height(a).bits() + self.height(b).bits()) as f64)?;
        control.run(|| Ok(self.mul(a, b)))
    }

    fn footprint(&self, a: &Self::Element) -> usize {
        size_of::<Self::Element>() + slices::footprint(self.base(), a)
    }

    fn digest(&self, a: &Self::Element, digest: &mut Digest) {
        digest.word(a.len() as u64);
        for c in a {
            self.base().digest(c, digest);
        }
    }

    fn sum_of_products<'a>(
        &self,
        pairs: impl Iterator<Item = (&'a Self::Element, &'a Self::Element)>,
    ) -> Self::Element {
        let base = self.base();
        let mut sum = vec![base.zero(); 2 * self.degree() - 1];
        pairs.for_each(|(a, b)| slices::add(base, &mut sum, &slices::product(base, a, b)));
        self.reduce(sum)
    }

    /// One product over K, with room between the coefficients (Kronecker's substitution).
    fn convolve(&self, a: &[Self::Element], b: &[Self::Element]) -> Vec<Self::Element> {
        let (base, width) = (self.base(), 2 * self.degree() - 1);
        budget::hold((a.len() + b.len()).saturating_mul(self.degree() * size_of::<K::Element>()));
        let pack = |f: &[Self::Element]| {
            let mut packed = vec![base.zero(); (f.len() - 1) * width + self.degree()];
            f.iter()
                .zip(packed.chunks_mut(width))
                .for_each(|(c, slot)| slot[..c.len()].clone_from_slice(c));
            packed
        };
        base.convolve(&pack(a), &pack(b))
            .chunks(width)
            .map(|slot| self.reduce(slot.to_vec()))
            .collect()
    }
}

impl<K: Field, T: 'static> Domain for Extension<K, T> {}

impl<K: Field, T: 'static> Field for Extension<K, T> {
    fn sample(&self, random: &mut Random) -> Self::Element {
        let count = if self.characteristic().is_zero() { 1 } else { self.degree() };
        slices::trimmed(self.base(), (0..count).map(|_| self.base().sample(random)).collect())
    }
}

impl<K: FiniteField> FiniteField for GaloisField<K> {
    fn absolute_degree(&self) -> usize {
        self.degree() * self.base().absolute_degree()
    }

    fn element(&self, index: &Integer) -> Self::Element {
        let radix = self.base().size();
        let quotients =
            std::iter::successors(Some(index.rem_euclid(&self.size())), |n| Some(n / &radix));
        quotients.take_while(|n| !n.is_zero()).map(|n| self.base().element(&n)).collect()
    }

    fn index(&self, a: &Self::Element) -> Integer {
        let radix = self.base().size();
        a.iter().rev().fold(Integer::ZERO, |index, c| index * &radix + self.base().index(c))
    }
}
