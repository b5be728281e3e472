//! Operands and answers, each with its ring and with whether it is proven.

use std::fmt;
use std::sync::Arc;

use alg::poly::Expression;
use alg::prelude::*;

use crate::error::Result;
use crate::item::{Element, IntegerRows, Item, Kind};
use crate::piece::Piece;
use crate::read::file;
use crate::ring::{AnyRing, Backend};

/// An operand, or a part of an answer. It prints as `alg` reads it.
///
/// Text, integers, polynomials over Z, Q and GF(p), and lists of values convert into one.
///
/// ```
/// use alg_dynamic::{Control, Kind, Operation, Settings, Value};
///
/// let row = |a: i64, b: i64| Value::from_iter([a.into(), b.into()]);
/// let matrix = Value::from_iter([row(1, 2), row(2, 4)]);
/// let rank = Operation::named("rank")?.call(&[matrix], &Settings::default(), &Control::default())?;
///
/// assert_eq!(rank.value().kind(), Kind::Count);
/// assert_eq!(rank.value().as_count(), Some(&1.into()));
/// # Ok::<(), alg_dynamic::Error>(())
/// ```
#[derive(Clone)]
pub struct Value {
    pub(crate) item: Item,
    /// The text with its places, if it is that of a file.
    pub(crate) file: Option<Piece>,
    /// Those of its parts, each once.
    pub(crate) rings: Vec<AnyRing>,
    pub(crate) proven: bool,
}

impl Value {
    #[doc(hidden)]
    pub const DOUBT: &str =
        "this answer rests on a value that is not proved; compute that again with `certify`";

    pub(crate) fn new(item: Item, ring: Option<AnyRing>, proven: bool) -> Self {
        Value { item, file: None, rings: Vec::from_iter(ring), proven }
    }

    /// The contents of a file in any of the formats that the command reads. Errors cite its `name`.
    pub fn from_file(name: &str, bytes: &[u8]) -> Result<Self> {
        Ok(Self::from_contents(name, bytes.to_vec()))
    }

    /// As [`Self::from_file`], with no copy of the bytes.
    pub fn from_contents(name: &str, bytes: Vec<u8>) -> Self {
        let file = file::decode(name, bytes);
        let item = Item::written(Kind::Text, file.clone());
        Value { file: Some(file), ..Value::new(item, None, true) }
    }

    /// The same value, with the rings and the doubt of those that it was made from.
    pub fn derived_from<'a>(mut self, sources: impl IntoIterator<Item = &'a Value>) -> Self {
        for source in sources {
            self.proven &= source.proven;
            for ring in &source.rings {
                if !self.rings.contains(ring) {
                    self.rings.push(ring.clone());
                }
            }
        }
        self
    }

    /// What it is.
    pub fn kind(&self) -> Kind {
        self.item.kind()
    }

    /// False if it rests on random choices that were checked but not proved.
    pub fn is_proven(&self) -> bool {
        self.proven
    }

    /// The ring over which it was computed. Text has none, nor has a list over several.
    pub fn ring(&self) -> Option<&AnyRing> {
        if self.rings.len() == 1 { self.rings.first() } else { None }
    }

    /// The members of a list, or the rows of a matrix. Anything else has none.
    pub fn members(&self) -> impl ExactSizeIterator<Item = Value> {
        self.item
            .members()
            .iter()
            .map(move |member| Value::new(member.clone(), None, true).derived_from([self]))
    }

    /// The number, if it is a [`Kind::Count`].
    pub fn as_count(&self) -> Option<&Integer> {
        if let Item::Count(count) = &self.item { Some(count) } else { None }
    }

    /// The truth, if it is a [`Kind::Truth`].
    pub fn as_truth(&self) -> Option<bool> {
        if let Item::Truth(truth) = self.item { Some(truth) } else { None }
    }

    fn over(backend: Backend, item: Item) -> Self {
        Value::new(item, Some(AnyRing::plain(backend)), true)
    }
}

/// What a binding to another language needs.
#[doc(hidden)]
impl Value {
    pub fn from_rational(number: Rational) -> Self {
        Value::over(Backend::Rationals, Item::element(&QQ, number))
    }

    /// A matrix, if the rows are a rectangle with some entries.
    pub fn from_integer_rows(rows: Vec<Vec<Integer>>) -> Option<Self> {
        let width = rows.first()?.len();
        let is_rectangle = width > 0 && rows.iter().all(|row| row.len() == width);
        let item = || Item::Math(Arc::new(IntegerRows(rows)));
        is_rectangle.then(item).map(|item| Value::over(Backend::Integers, item))
    }

    pub fn unproven(self) -> Self {
        Value { proven: false, ..self }
    }

    /// An element of Z or Q, or the least representative of a residue.
    pub fn as_number(&self) -> Option<Rational> {
        if let Item::Math(math) = &self.item { math.number() } else { None }
    }

    /// Whether it is held over Z, as a Hilbert series is whatever the ring of its answer.
    pub fn is_over_integers(&self) -> bool {
        self.item.downcast::<Poly<Integers>>().is_some()
            || self.item.downcast::<Element<Integers>>().is_some()
    }

    /// The variables and the order of a sparse polynomial's ring.
    pub fn sparse_ring(&self) -> Option<(Vec<String>, String)> {
        let Item::Math(math) = &self.item else { return None };
        let (names, order) = math.variables()?;
        Some((names, order?.to_string()))
    }

    /// The variables of a polynomial's ring, or else the names in its text.
    pub fn names(&self, control: &Control) -> Result<Vec<String>> {
        if let Item::Math(math) = &self.item
            && let Some((names, _)) = math.variables()
        {
            return Ok(names);
        }
        let piece = Piece::new("the text", self.to_string());
        let expression = Expression::new(piece.text(), control);
        Ok(expression.map_err(|error| piece.locate(error))?.names().to_vec())
    }

    /// About the bytes of its numbers and polynomials.
    pub fn footprint(&self) -> usize {
        self.item.footprint()
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Value::new(Item::written(Kind::Text, text), None, true)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<Integer> for Value {
    fn from(n: Integer) -> Self {
        Value::over(Backend::Integers, Item::integer(n))
    }
}

impl From<i64> for Value {
    fn from(n: i64) -> Self {
        Integer::from(n).into()
    }
}

impl From<Poly<Integers>> for Value {
    fn from(f: Poly<Integers>) -> Self {
        Value::over(Backend::Integers, Item::polynomial(f))
    }
}

impl From<Poly<Rationals>> for Value {
    fn from(f: Poly<Rationals>) -> Self {
        Value::over(Backend::Rationals, Item::polynomial(f))
    }
}

impl From<Poly<PrimeField>> for Value {
    fn from(f: Poly<PrimeField>) -> Self {
        Value::over(Backend::Prime(*f.base()), Item::polynomial(f))
    }
}

impl FromIterator<Value> for Value {
    fn from_iter<I: IntoIterator<Item = Value>>(members: I) -> Self {
        let members = Vec::from_iter(members);
        let list = members.iter().map(|member| member.item.clone()).collect();
        Value::new(list, None, true).derived_from(&members)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.item.fmt(f)
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}({self})", self.kind())
    }
}
