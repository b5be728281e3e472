//! The ring R\[x\].

use std::fmt;
use std::sync::Arc;

use alg_rings::digest::Digest;
use alg_rings::{Control, Domain, Error, Euclidean, Field, GcdDomain, Integer, Result, Ring, text};

use super::UniPoly;
use crate::dense;

/// The ring of dense polynomials in one variable.
#[derive(Clone, Debug)]
pub struct UniPolyRing<R>(Arc<(R, String)>);

impl<R: PartialEq> PartialEq for UniPolyRing<R> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0 == other.0
    }
}

/// An error unless `name` can be a new variable over `base`.
pub(crate) fn check_variable<R: Ring>(base: &R, name: &str) -> Result<()> {
    if !text::is_name(name) {
        Err(Error::invalid(format!("`{name}` is not a name for a variable")))
    } else if base.generator(name).is_some() {
        Err(Error::invalid(format!("`{name}` already names an element of {base}")))
    } else {
        Ok(())
    }
}

impl<R: Ring> UniPolyRing<R> {
    /// The polynomials over `base` in the named variable.
    pub fn new(base: R, variable: &str) -> Result<Self> {
        check_variable(&base, variable).map(|()| Self::unchecked(base, variable))
    }

    #[doc(hidden)]
    pub fn unchecked(base: R, variable: &str) -> Self {
        UniPolyRing(Arc::new((base, variable.to_owned())))
    }

    /// The same variable over another ring.
    pub fn over<S: Ring>(&self, base: S) -> UniPolyRing<S> {
        UniPolyRing::unchecked(base, self.name())
    }

    /// The ring of coefficients.
    pub fn base(&self) -> &R {
        &self.0.0
    }

    /// The name of the variable.
    pub fn name(&self) -> &str {
        &self.0.1
    }

    /// The variable.
    pub fn variable(&self) -> UniPoly<R> {
        self.wrap(vec![self.base().zero(), self.base().one()])
    }

    /// A constant polynomial.
    pub fn constant(&self, c: R::Element) -> UniPoly<R> {
        self.wrap(vec![c])
    }

    /// The polynomial with these coefficients, constant first.
    pub fn from_coefficients(&self, coefficients: Vec<R::Element>) -> Result<UniPoly<R>> {
        match coefficients.iter().position(|c| !self.base().contains(c)) {
            Some(i) => {
                Err(Error::invalid(format!("coefficient {i} is not an element of {}", self.base())))
            }
            None => Ok(self.wrap(coefficients)),
        }
    }

    /// The polynomial whose coefficients, constant first, are the images of integers.
    pub fn from_integers(
        &self,
        coefficients: impl IntoIterator<Item = impl Into<Integer>>,
    ) -> UniPoly<R> {
        self.wrap(coefficients.into_iter().map(|c| self.base().from_integer(&c.into())).collect())
    }

    /// The polynomial with coefficients that are known to be in the ring.
    #[doc(hidden)]
    pub fn wrap(&self, coefficients: Vec<R::Element>) -> UniPoly<R> {
        UniPoly { ring: self.clone(), coefficients: dense::trimmed(self.base(), coefficients) }
    }
}

impl<R: Ring> fmt::Display for UniPolyRing<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{}]", self.base(), self.name())
    }
}

impl<R: Ring> Ring for UniPolyRing<R> {
    type Element = UniPoly<R>;

    fn from_integer(&self, n: &Integer) -> UniPoly<R> {
        self.constant(self.base().from_integer(n))
    }

    fn characteristic(&self) -> Integer {
        self.base().characteristic()
    }

    fn contains(&self, a: &UniPoly<R>) -> bool {
        a.ring == *self
    }

    fn is_zero(&self, a: &UniPoly<R>) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &UniPoly<R>, b: &UniPoly<R>) -> UniPoly<R> {
        self.wrap(dense::sum(self.base(), &a.coefficients, &b.coefficients))
    }

    fn sub(&self, a: &UniPoly<R>, b: &UniPoly<R>) -> UniPoly<R> {
        self.wrap(dense::difference(self.base(), &a.coefficients, &b.coefficients))
    }

    fn mul(&self, a: &UniPoly<R>, b: &UniPoly<R>) -> UniPoly<R> {
        self.wrap(dense::product(self.base(), &a.coefficients, &b.coefficients))
    }

    fn inverse(&self, a: &UniPoly<R>) -> Result<UniPoly<R>> {
        match &a.coefficients[..] {
            [c] => Ok(self.constant(self.base().inverse(c)?)),
            _ => Err(Error::not_invertible(self, a)),
        }
    }

    fn divide(&self, a: &UniPoly<R>, b: &UniPoly<R>) -> Option<UniPoly<R>> {
        if b.is_zero() {
            return None;
        }
        let quotient = Control::enforce(|control| {
            dense::exact_quotient(self.base(), &a.coefficients, &b.coefficients, control)
        });
        quotient.map(|quotient| self.wrap(quotient))
    }

    fn checked_mul(&self, a: &UniPoly<R>, b: &UniPoly<R>, control: &Control) -> Result<UniPoly<R>> {
        let bits = (self.height(a).bits() + self.height(b).bits()) as f64;
        let count = |f: &UniPoly<R>| {
            f.coefficients.iter().filter(|c| !self.base().is_zero(c)).count() as f64
        };
        let len = (a.coefficients.len() + b.coefficients.len()) as f64;
        control.limits().check_bits(bits)?;
        control.limits().check_terms(len.max(len.min(count(a) * count(b)) * bits / 64.0))?;
        self.base().check_room(len, control)?;
        control.run(|| Ok(self.mul(a, b)))
    }

    fn write(&self, a: &UniPoly<R>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        text::write_dense(f, self.base(), &a.coefficients, self.name())
    }

    fn generator(&self, name: &str) -> Option<UniPoly<R>> {
        if name == self.name() {
            Some(self.variable())
        } else {
            self.base().generator(name).map(|c| self.constant(c))
        }
    }

    fn height(&self, a: &UniPoly<R>) -> Integer {
        a.coefficients.iter().map(|c| self.base().height(c)).max().unwrap_or_default()
    }

    fn footprint(&self, a: &UniPoly<R>) -> usize {
        size_of::<UniPoly<R>>() + dense::footprint(self.base(), &a.coefficients)
    }

    fn digest(&self, a: &UniPoly<R>, digest: &mut Digest) {
        digest.word(a.coefficients.len() as u64);
        for c in &a.coefficients {
            self.base().digest(c, digest);
        }
    }
}

impl<R: Domain> Domain for UniPolyRing<R> {}

/// The gcd here is Euclid's plain one; `alg-gcd` has the fast ones.
impl<K: Field> GcdDomain for UniPolyRing<K> {
    fn gcd(&self, a: &UniPoly<K>, b: &UniPoly<K>) -> UniPoly<K> {
        let (mut a, mut b) = (self.normalize(a), self.normalize(b));
        while !b.is_zero() {
            let remainder =
                dense::rem(self.base(), a.coefficients, &b.coefficients).expect("b is monic");
            (a, b) = (b, self.normalize(&self.wrap(remainder)));
        }
        a
    }

    fn unit_part(&self, a: &UniPoly<K>) -> UniPoly<K> {
        a.leading_coefficient().map_or_else(|| self.one(), |leading| self.constant(leading.clone()))
    }

    fn normalize(&self, a: &UniPoly<K>) -> UniPoly<K> {
        a.monic().expect("a leading coefficient in a field is a unit")
    }
}

impl<K: Field> Euclidean for UniPolyRing<K> {
    fn div_rem(&self, a: &UniPoly<K>, b: &UniPoly<K>) -> Result<(UniPoly<K>, UniPoly<K>)> {
        a.div_rem(b)
    }
}
