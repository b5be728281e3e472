//! What a command returns. Values are turned into text only when they are rendered.

use std::fmt::{self, Display};

use alg::prelude::*;
use alg::rings::steps::Value;

/// A part of an answer or of a step.
pub(crate) enum Item {
    /// An expression that `alg` reads back.
    Math(Box<dyn Display>),
    Word(String),
    Count(Integer),
    Bool(bool),
    Nothing,
    List(Vec<Item>),
    Matrix(Vec<Vec<Item>>),
}

impl Item {
    pub(crate) fn math(value: impl Display + 'static) -> Self {
        Item::Math(Box::new(value))
    }

    pub(crate) fn element<R: Ring>(ring: &R, element: R::Element) -> Self {
        let ring = ring.clone();
        Item::math(fmt::from_fn(move |f| ring.write(&element, f)))
    }

    pub(crate) fn elements<R: Ring>(
        ring: &R,
        elements: impl IntoIterator<Item = R::Element>,
    ) -> Self {
        Item::List(elements.into_iter().map(|element| Item::element(ring, element)).collect())
    }

    pub(crate) fn list(values: impl IntoIterator<Item = impl Display + 'static>) -> Self {
        Item::List(values.into_iter().map(Item::math).collect())
    }

    pub(crate) fn count(n: impl Into<Integer>) -> Self {
        Item::Count(n.into())
    }

    pub(crate) fn matrix<R: Ring>(matrix: &Matrix<R>) -> Self {
        Item::Matrix(
            matrix
                .rows()
                .map(|row| {
                    row.iter().map(|entry| Item::element(matrix.ring(), entry.clone())).collect()
                })
                .collect(),
        )
    }

    /// The list of [value, multiplicity].
    pub(crate) fn multiset(values: impl IntoIterator<Item = (Item, u64)>) -> Self {
        Item::List(
            values
                .into_iter()
                .map(|(value, multiplicity)| Item::List(vec![value, Item::count(multiplicity)]))
                .collect(),
        )
    }
}

impl From<&Value> for Item {
    fn from(value: &Value) -> Self {
        Item::math(value.clone())
    }
}

/// How an answer is laid out for people.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Layout {
    /// One field alone, or several with their keys.
    Fields,
    /// The unit times the powers of the factors.
    Product,
    /// A line for each member of the first field, or this if it has none.
    Lines(&'static str),
    /// A line for each root.
    Roots,
    /// A line for each point, with the names of the variables.
    Points,
}

pub(crate) struct Answer {
    pub(crate) fields: Vec<(&'static str, Item)>,
    pub(crate) layout: Layout,
    pub(crate) proven: bool,
    /// The variables of the answer, where they are not those of the operands.
    pub(crate) variables: Option<Vec<String>>,
}

impl Answer {
    pub(crate) fn new(fields: impl IntoIterator<Item = (&'static str, Item)>) -> Self {
        Answer {
            fields: fields.into_iter().collect(),
            layout: Layout::Fields,
            proven: true,
            variables: None,
        }
    }

    pub(crate) fn result(item: Item) -> Self {
        Self::new([("result", item)])
    }

    pub(crate) fn laid_out(self, layout: Layout) -> Self {
        Answer { layout, ..self }
    }

    pub(crate) fn get(&self, key: &str) -> Option<&Item> {
        self.fields.iter().find(|field| field.0 == key).map(|field| &field.1)
    }
}
