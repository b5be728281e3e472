//! The ring R\[x1, ..., xn\] with a monomial order.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::fmt;
use std::sync::{Arc, OnceLock};

use alg_rings::digest::Digest;
use alg_rings::{Control, Domain, Error, Integer, Limit, Result, Ring, budget, text};
use itertools::Itertools;

use super::layout::{Layout, MOST_PER_WORD, fields_per_word};
use super::{MAX_DEGREE, Poly, ProductMethod, power, product, sum};
use crate::univariate::check_variable;
use crate::{MonomialOrder, OrderField, dense};

/// What a field can hold. Only the checked operations stop earlier, at [`MAX_DEGREE`].
const WIDEST_FIELD: u64 = u64::MAX >> 1;

/// The ring of sparse polynomials in some variables, with a monomial order.
#[derive(Clone)]
pub struct PolyRing<R>(Arc<(R, Arc<Variables>)>);

/// What rings over different coefficients share.
struct Variables {
    names: Vec<String>,
    numbers: HashMap<String, usize>,
    order: MonomialOrder,
    fields: Vec<OrderField>,
    layouts: [OnceLock<Layout>; MOST_PER_WORD],
}

impl<R: Ring> PolyRing<R> {
    /// The polynomials over `base` in the named variables, greatest first, in the order lex.
    pub fn new(base: R, names: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        Self::with_order(base, names, MonomialOrder::Lex)
    }

    /// As [`new`](Self::new), in any order.
    pub fn with_order(
        base: R,
        names: impl IntoIterator<Item = impl AsRef<str>>,
        order: MonomialOrder,
    ) -> Result<Self> {
        let names: Vec<_> = names.into_iter().map(|name| name.as_ref().to_owned()).collect();
        let mut numbers = HashMap::new();
        for (i, name) in names.iter().enumerate() {
            check_variable(&base, name)?;
            if numbers.insert(name.clone(), i).is_some() {
                return Err(Error::invalid(format!("the variable `{name}` is listed twice")));
            }
        }
        let fields = order.fields(0, names.len())?;
        let variables = Variables { names, numbers, order, fields, layouts: Default::default() };
        Ok(PolyRing(Arc::new((base, Arc::new(variables)))))
    }

    /// The same variables and order over another ring.
    pub fn over<S: Ring>(&self, base: S) -> PolyRing<S> {
        PolyRing(Arc::new((base, self.0.1.clone())))
    }

    /// The same ring in another order.
    pub fn reordered(&self, order: MonomialOrder) -> Result<Self> {
        if order == *self.order() {
            Ok(self.clone())
        } else {
            Self::with_order(self.base().clone(), self.names(), order)
        }
    }

    /// The ring of coefficients.
    pub fn base(&self) -> &R {
        &self.0.0
    }

    /// The names of the variables, greatest first.
    pub fn names(&self) -> &[String] {
        &self.0.1.names
    }

    /// The number of variables.
    pub fn variable_count(&self) -> usize {
        self.names().len()
    }

    /// The number of the named variable.
    pub fn position(&self, name: &str) -> Result<usize> {
        self.0
            .1
            .numbers
            .get(name)
            .copied()
            .ok_or_else(|| Error::invalid(format!("`{name}` is not a variable of {self}")))
    }

    /// The monomial order.
    pub fn order(&self) -> &MonomialOrder {
        &self.0.1.order
    }

    /// The variable of that number.
    pub fn variable(&self, number: usize) -> Poly<R> {
        let mut exponents = vec![0; self.variable_count()];
        exponents[number] = 1;
        self.assemble(&exponents, vec![self.base().one()])
    }

    /// A constant polynomial.
    pub fn constant(&self, c: R::Element) -> Poly<R> {
        let per_word = self.per_word(0);
        match self.base().is_zero(&c) {
            true => self.packed(per_word, Vec::new(), Vec::new()),
            false => self.packed(per_word, self.layout(per_word).one.clone(), vec![c]),
        }
    }

    /// The sum of terms, each given by its exponents and its coefficient, in any order.
    pub fn from_terms(
        &self,
        terms: impl IntoIterator<Item = (impl AsRef<[u64]>, R::Element)>,
    ) -> Result<Poly<R>> {
        let (mut exponents, mut coefficients) = (Vec::new(), Vec::new());
        for (monomial, c) in terms {
            let monomial = monomial.as_ref();
            if monomial.len() != self.variable_count() || !self.base().contains(&c) {
                return Err(Error::invalid(format!(
                    "term {} does not belong to {self}",
                    coefficients.len() + 1
                )));
            }
            check_degree(
                self.fields().iter().map(|field| field.weight.of(monomial)).max().unwrap_or(0),
            )?;
            exponents.extend_from_slice(monomial);
            coefficients.push(c);
        }
        Ok(self.assemble(&exponents, coefficients))
    }

    /// Compares two monomials, given by one exponent for each variable.
    pub fn compare(&self, a: &[u64], b: &[u64]) -> Ordering {
        let by_field = |field: &OrderField| {
            let ordering = field.weight.of(a).cmp(&field.weight.of(b));
            if field.descending { ordering.reverse() } else { ordering }
        };
        self.fields()
            .iter()
            .map(by_field)
            .find(|ordering| ordering.is_ne())
            .unwrap_or(Ordering::Equal)
    }

    /// A name that is not in use, like `wanted`.
    #[doc(hidden)]
    pub fn fresh_name(&self, wanted: &str) -> String {
        let names = (0..).map(|i| format!("{wanted}{}", "_".repeat(i)));
        names
            .into_iter()
            .find(|name| self.generator(name).is_none())
            .expect("there are finitely many names")
    }

    #[doc(hidden)]
    pub fn fields(&self) -> &[OrderField] {
        &self.0.1.fields
    }

    /// As [`Self::from_terms`], from one list of all exponents, and with no checks.
    #[doc(hidden)]
    pub fn assemble(&self, exponents: &[u64], coefficients: Vec<R::Element>) -> Poly<R> {
        let (count, fields) = (self.variable_count(), self.fields());
        let rows = || (0..coefficients.len()).map(|i| &exponents[i * count..][..count]);
        let values = |row| fields.iter().map(move |field| field.weight.of(row));
        let per_word = self.per_word(self.largest_field(exponents, coefficients.len()));
        let layout = self.layout(per_word);
        let mut monomials = Vec::with_capacity(coefficients.len() * layout.words);
        rows().for_each(|row| layout.pack(values(row), &mut monomials));
        sum::sorted(self.packed(per_word, monomials, coefficients))
    }

    /// The largest field of so many monomials, given by one list of all exponents.
    pub(super) fn largest_field(&self, exponents: &[u64], terms: usize) -> u64 {
        let count = self.variable_count();
        let rows = (0..terms).map(|i| &exponents[i * count..][..count]);
        let values = |row| self.fields().iter().map(move |field| field.weight.of(row));
        rows.flat_map(values).max().unwrap_or(0)
    }

    pub(super) fn packed(
        &self,
        per_word: usize,
        monomials: Vec<u64>,
        coefficients: Vec<R::Element>,
    ) -> Poly<R> {
        Poly { ring: self.clone(), coefficients, monomials, per_word }
    }

    /// The layout for fields up to `largest`.
    pub(super) fn per_word(&self, largest: u64) -> usize {
        if largest > WIDEST_FIELD {
            budget::stop(Limit::Degree(MAX_DEGREE));
        }
        fields_per_word(self.fields().len(), largest)
    }

    #[inline]
    pub(super) fn layout(&self, per_word: usize) -> &Layout {
        let variables = &*self.0.1;
        variables.layouts[per_word - 1]
            .get_or_init(|| Layout::new(&variables.fields, variables.names.len(), per_word))
    }
}

/// An error if a field is beyond [`MAX_DEGREE`].
pub(super) fn check_degree(largest: u64) -> Result<()> {
    if largest > MAX_DEGREE { Err(Limit::Degree(MAX_DEGREE).into()) } else { Ok(()) }
}

impl<R: Ring> PartialEq for PolyRing<R> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.base(), self.names(), self.order())
                == (other.base(), other.names(), other.order())
    }
}

impl<R: Ring> fmt::Display for PolyRing<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{}]", self.base(), self.names().join(", "))?;
        if *self.order() == MonomialOrder::Lex { Ok(()) } else { write!(f, " in {}", self.order()) }
    }
}

impl<R: Ring> fmt::Debug for PolyRing<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl<R: Ring> Ring for PolyRing<R> {
    type Element = Poly<R>;

    fn from_integer(&self, n: &Integer) -> Poly<R> {
        self.constant(self.base().from_integer(n))
    }

    fn characteristic(&self) -> Integer {
        self.base().characteristic()
    }

    fn contains(&self, a: &Poly<R>) -> bool {
        a.ring == *self
    }

    fn is_zero(&self, a: &Poly<R>) -> bool {
        a.is_zero()
    }

    fn is_one(&self, a: &Poly<R>) -> bool {
        a.term_count() == 1 && a.is_constant() && self.base().is_one(&a.coefficients[0])
    }

    fn add(&self, a: &Poly<R>, b: &Poly<R>) -> Poly<R> {
        sum::merge(a, b, R::add, |_, c| c.clone())
    }

    fn sub(&self, a: &Poly<R>, b: &Poly<R>) -> Poly<R> {
        sum::merge(a, b, R::sub, R::neg)
    }

    fn sum(&self, terms: Vec<Poly<R>>) -> Poly<R> {
        sum::all(self, terms)
    }

    fn mul(&self, a: &Poly<R>, b: &Poly<R>) -> Poly<R> {
        Control::enforce(|control| {
            product::multiply(a, b, ProductMethod::Auto, WIDEST_FIELD, control)
        })
    }

    fn checked_mul(&self, a: &Poly<R>, b: &Poly<R>, control: &Control) -> Result<Poly<R>> {
        a.mul_with(b, ProductMethod::Auto, control)
    }

    fn checked_pow(&self, a: &Poly<R>, n: &Integer, control: &Control) -> Result<Poly<R>> {
        control.run(|| power::power(a, n, control))
    }

    fn inverse(&self, a: &Poly<R>) -> Result<Poly<R>> {
        let c = a.as_constant().ok_or_else(|| Error::not_invertible(self, a))?;
        Ok(self.constant(self.base().inverse(&c)?))
    }

    fn divide(&self, a: &Poly<R>, b: &Poly<R>) -> Option<Poly<R>> {
        if b.is_zero() {
            return None;
        }
        Control::enforce(|control| a.exact_quotient(b, control))
    }

    fn write(&self, a: &Poly<R>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let term = |(exponents, c): (Vec<u64>, _)| {
            let powers = self.names().iter().zip(exponents).filter(|(_, exponent)| *exponent > 0);
            (
                self.base().display(c).to_string(),
                powers.map(|(name, exponent)| text::power(name, exponent)).join("*"),
            )
        };
        text::write_sum(f, a.terms().map(term))
    }

    fn generator(&self, name: &str) -> Option<Poly<R>> {
        match self.0.1.numbers.get(name) {
            Some(&number) => Some(self.variable(number)),
            None => self.base().generator(name).map(|c| self.constant(c)),
        }
    }

    fn height(&self, a: &Poly<R>) -> Integer {
        a.coefficients.iter().map(|c| self.base().height(c)).max().unwrap_or_default()
    }

    fn footprint(&self, a: &Poly<R>) -> usize {
        let coefficients = dense::footprint(self.base(), &a.coefficients);
        size_of::<Poly<R>>() + size_of_val(&a.monomials[..]) + coefficients
    }

    /// The monomials are hashed in the layout that they need, whichever they have.
    fn digest(&self, a: &Poly<R>, digest: &mut Digest) {
        let per_word = self.per_word(a.largest_field());
        digest.word(per_word as u64);
        digest.words(&a.repacked(per_word));
        for c in &a.coefficients {
            self.base().digest(c, digest);
        }
    }
}

impl<R: Domain> Domain for PolyRing<R> {}
