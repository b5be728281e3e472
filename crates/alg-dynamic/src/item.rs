//! The data of values and of steps. It is turned into text only when it is shown.

use std::any::Any;
use std::fmt::{self, Display};
use std::sync::Arc;

use alg::groebner::GroebnerField;
use alg::prelude::*;
use itertools::Itertools;

use crate::numbers;

/// What a [`Value`](crate::Value) is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Text that the operation which gets it will read.
    Text,
    /// An element of the ring of coefficients.
    Element,
    /// A polynomial.
    Polynomial,
    /// A real or complex number, as a decimal.
    Number,
    /// An integer that counts something, such as a rank or a multiplicity.
    Count,
    /// True or false.
    Truth,
    /// A name, such as that of a group.
    Word,
    /// No value, such as the solution of a system that has none.
    Nothing,
    /// A list of values.
    List,
    /// A list of rows.
    Matrix,
    /// A quotient of polynomials, or a sum of such.
    Fraction,
}

/// An expression, whose text `alg` reads back.
pub(crate) trait Math: Display + Send + Sync {
    fn kind(&self) -> Kind;

    /// A [`Poly`] or an [`Element`], which an operation over the same ring takes as it is, and the
    /// variables that occur in it.
    fn typed(&self) -> Option<(&dyn Any, Vec<String>)> {
        None
    }

    /// The [`Ideal`] in whose reduced basis it lies.
    fn ideal(&self) -> Option<&dyn Any> {
        None
    }

    /// The [`Poly`], [`UniPoly`], [`Element`] or [`IntegerRows`] that it is.
    fn data(&self) -> Option<&dyn Any> {
        None
    }

    /// The variables of a polynomial's ring, and the order of a sparse one.
    fn variables(&self) -> Option<(Vec<String>, Option<&MonomialOrder>)> {
        None
    }

    /// An element of Z, of Q, or of the integers modulo some number.
    fn number(&self) -> Option<Rational> {
        None
    }

    /// About the bytes of its [`data`](Self::data).
    fn footprint(&self) -> usize {
        0
    }
}

impl<R: Ring> Math for Poly<R> {
    fn kind(&self) -> Kind {
        Kind::Polynomial
    }

    fn typed(&self) -> Option<(&dyn Any, Vec<String>)> {
        let names = self.ring().names();
        Some((self, self.variables_used().into_iter().map(|i| names[i].clone()).collect()))
    }

    fn data(&self) -> Option<&dyn Any> {
        Some(self)
    }

    fn variables(&self) -> Option<(Vec<String>, Option<&MonomialOrder>)> {
        Some((self.ring().names().to_vec(), Some(self.ring().order())))
    }

    fn footprint(&self) -> usize {
        self.ring().footprint(self)
    }
}

impl<R: Ring> Math for UniPoly<R> {
    fn kind(&self) -> Kind {
        Kind::Polynomial
    }

    fn data(&self) -> Option<&dyn Any> {
        Some(self)
    }

    fn variables(&self) -> Option<(Vec<String>, Option<&MonomialOrder>)> {
        Some((vec![self.ring().name().to_owned()], None))
    }

    fn footprint(&self) -> usize {
        self.ring().footprint(self)
    }
}

/// A matrix with no item for each entry. Its rows are equally long, and not empty.
pub(crate) struct IntegerRows(pub(crate) Vec<Vec<Integer>>);

impl Display for IntegerRows {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = self.0.iter().map(|row| format!("[{}]", row.iter().format(", ")));
        write!(f, "[{}]", rows.format(", "))
    }
}

impl Math for IntegerRows {
    fn kind(&self) -> Kind {
        Kind::Matrix
    }

    fn data(&self) -> Option<&dyn Any> {
        Some(self)
    }

    fn footprint(&self) -> usize {
        self.0.iter().flatten().map(|n| ZZ.footprint(n)).sum()
    }
}

pub(crate) struct Element<R: Ring> {
    pub(crate) ring: R,
    pub(crate) value: R::Element,
}

impl<R: Ring> Display for Element<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.ring.write(&self.value, f)
    }
}

impl<R: Ring> Math for Element<R> {
    fn kind(&self) -> Kind {
        Kind::Element
    }

    fn typed(&self) -> Option<(&dyn Any, Vec<String>)> {
        Some((self, Vec::new()))
    }

    fn data(&self) -> Option<&dyn Any> {
        Some(self)
    }

    fn number(&self) -> Option<Rational> {
        numbers::lift(&self.ring, &self.value)
    }

    fn footprint(&self) -> usize {
        self.ring.footprint(&self.value)
    }
}

/// A polynomial of the basis that an ideal has found.
struct BasisMember<K: GroebnerField> {
    ideal: Arc<Ideal<K>>,
    index: usize,
}

impl<K: GroebnerField> BasisMember<K> {
    fn polynomial(&self) -> &Poly<K> {
        &self.ideal.basis().expect("the ideal keeps the basis that it found")[self.index]
    }
}

impl<K: GroebnerField> Display for BasisMember<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self.polynomial(), f)
    }
}

impl<K: GroebnerField> Math for BasisMember<K> {
    fn kind(&self) -> Kind {
        Kind::Polynomial
    }

    fn typed(&self) -> Option<(&dyn Any, Vec<String>)> {
        self.polynomial().typed()
    }

    fn ideal(&self) -> Option<&dyn Any> {
        Some(&*self.ideal)
    }

    fn data(&self) -> Option<&dyn Any> {
        self.polynomial().data()
    }

    fn variables(&self) -> Option<(Vec<String>, Option<&MonomialOrder>)> {
        Math::variables(self.polynomial())
    }

    fn footprint(&self) -> usize {
        self.polynomial().footprint()
    }
}

/// Something that is only ever written.
struct Written<T>(Kind, T);

impl<T: Display> Display for Written<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.1.fmt(f)
    }
}

impl<T: Display + Send + Sync> Math for Written<T> {
    fn kind(&self) -> Kind {
        self.0
    }
}

#[derive(Clone)]
pub(crate) enum Item {
    Math(Arc<dyn Math>),
    Word(String),
    Count(Integer),
    Truth(bool),
    Nothing,
    List(Arc<[Item]>),
    /// Each member is the list of a row.
    Matrix(Arc<[Item]>),
}

impl Item {
    pub(crate) fn written(kind: Kind, value: impl Display + Send + Sync + 'static) -> Self {
        Item::Math(Arc::new(Written(kind, value)))
    }

    pub(crate) fn polynomial<R: Ring>(f: Poly<R>) -> Self {
        Item::Math(Arc::new(f))
    }

    pub(crate) fn polynomials<R: Ring>(polynomials: Vec<Poly<R>>) -> Self {
        polynomials.into_iter().map(Item::polynomial).collect()
    }

    pub(crate) fn univariate<R: Ring>(f: UniPoly<R>) -> Self {
        Item::Math(Arc::new(f))
    }

    pub(crate) fn element<R: Ring>(ring: &R, value: R::Element) -> Self {
        Item::Math(Arc::new(Element { ring: ring.clone(), value }))
    }

    pub(crate) fn integer(n: Integer) -> Self {
        Item::element(&ZZ, n)
    }

    pub(crate) fn count(n: impl Into<Integer>) -> Self {
        Item::Count(n.into())
    }

    pub(crate) fn matrix<R: Ring>(matrix: &Matrix<R>) -> Self {
        Item::rows(matrix, |entry| Item::element(matrix.ring(), entry))
    }

    pub(crate) fn rows<R: Ring>(matrix: &Matrix<R>, item: impl Fn(R::Element) -> Item) -> Self {
        Item::Matrix(matrix.rows().map(|row| row.iter().cloned().map(&item).collect()).collect())
    }

    /// The reduced basis, which keeps its ideal.
    pub(crate) fn basis<K: GroebnerField>(ideal: Ideal<K>) -> alg::Result<Self> {
        let len = ideal.basis()?.len();
        let ideal = Arc::new(ideal.with_control(&Control::default()));
        let member = |index| Item::Math(Arc::new(BasisMember { ideal: ideal.clone(), index }));
        Ok((0..len).map(member).collect())
    }

    /// The list of [value, multiplicity].
    pub(crate) fn multiset<T>(values: Vec<(T, u64)>, item: impl Fn(T) -> Item) -> Self {
        let pair = |(value, count)| Item::from_iter([item(value), Item::count(count)]);
        values.into_iter().map(pair).collect()
    }

    pub(crate) fn kind(&self) -> Kind {
        match self {
            Item::Math(math) => math.kind(),
            Item::Word(_) => Kind::Word,
            Item::Count(_) => Kind::Count,
            Item::Truth(_) => Kind::Truth,
            Item::Nothing => Kind::Nothing,
            Item::List(_) => Kind::List,
            Item::Matrix(_) => Kind::Matrix,
        }
    }

    /// Its [data](Math::data), if that has this type.
    pub(crate) fn downcast<T: Any>(&self) -> Option<&T> {
        let Item::Math(math) = self else { return None };
        math.data()?.downcast_ref()
    }

    pub(crate) fn footprint(&self) -> usize {
        match self {
            Item::Math(math) => math.footprint(),
            _ => self.members().iter().map(Item::footprint).sum(),
        }
    }

    /// The members of a list, or the rows of a matrix. Anything else has none.
    pub(crate) fn members(&self) -> &[Item] {
        match self {
            Item::List(members) | Item::Matrix(members) => members,
            _ => &[],
        }
    }
}

impl FromIterator<Item> for Item {
    fn from_iter<I: IntoIterator<Item = Item>>(items: I) -> Self {
        Item::List(items.into_iter().collect())
    }
}

/// On one line, as `alg` reads it.
impl Display for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Item::Math(math) => math.fmt(f),
            Item::Word(word) => word.fmt(f),
            Item::Count(count) => count.fmt(f),
            Item::Truth(truth) => truth.fmt(f),
            Item::Nothing => f.write_str("none"),
            Item::List(members) | Item::Matrix(members) => {
                write!(f, "[{}]", members.iter().format(", "))
            }
        }
    }
}
