//! What the function of an operation returns.

use alg::factor::Factorization;
use alg::prelude::*;

use crate::item::Item;

/// How an answer is laid out for people.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Layout {
    /// One field alone, or several with their keys.
    Fields,
    /// One formula: that of [`Found::written_as`], or else the unit times the powers of the factors.
    Product,
    /// A line for each polynomial.
    Basis,
    /// A line for each ideal, with its prime if that is another.
    Components,
    /// A line for each root.
    Roots,
    /// A line for each point, with the names of the variables.
    Points,
}

pub(crate) struct Found {
    pub(crate) fields: Vec<(&'static str, Item)>,
    pub(crate) layout: Layout,
    /// Whether the computation is proved, given its operands.
    pub(crate) proven: bool,
    /// The variables of the answer, where they are not those of the operands.
    pub(crate) variables: Option<Vec<String>>,
    /// What the fields are the parts of.
    pub(crate) formula: Option<Item>,
}

impl Found {
    pub(crate) fn new(fields: impl Into<Vec<(&'static str, Item)>>) -> Self {
        Found {
            fields: fields.into(),
            layout: Layout::Fields,
            proven: true,
            variables: None,
            formula: None,
        }
    }

    pub(crate) fn result(item: Item) -> Self {
        Found::new([("result", item)])
    }

    pub(crate) fn polynomial<R: Ring>(f: Poly<R>) -> Self {
        Found::result(Item::polynomial(f))
    }

    pub(crate) fn truth(truth: bool) -> Self {
        Found::result(Item::Truth(truth))
    }

    pub(crate) fn laid_out(self, layout: Layout) -> Self {
        Found { layout, ..self }
    }

    pub(crate) fn written_as(self, formula: Item) -> Self {
        Found { layout: Layout::Product, formula: Some(formula), ..self }
    }

    pub(crate) fn get(&self, key: &str) -> Option<&Item> {
        self.fields.iter().find(|(own, _)| *own == key).map(|(_, item)| item)
    }

    /// The unit times the powers of the factors.
    pub(crate) fn product(&self) -> Factorization<Item> {
        let power = |pair: &Item| match pair.members() {
            [factor, Item::Count(exponent)] => Some((factor.clone(), exponent.to_u64()?)),
            _ => None,
        };
        let unit = self.get("unit").expect("a product has a unit").clone();
        let powers = self.members("factors").iter().map(power).collect::<Option<_>>();
        Factorization::new(unit, powers.expect("the factors are a multiset"))
    }

    /// The members of a field that is a list.
    pub(crate) fn members(&self, key: &str) -> &[Item] {
        self.get(key).map_or(&[], Item::members)
    }
}

/// What a picture of an answer shows.
pub enum Figure {
    /// Points of the complex plane.
    Roots {
        /// The polynomial, as text.
        polynomial: String,
        /// The real and imaginary parts of its roots.
        roots: Vec<[f64; 2]>,
    },
    /// Curves in the real plane.
    Curves {
        /// Polynomials in the same two variables, each with its square-free part.
        curves: Vec<[Poly<Rationals>; 2]>,
        /// Their common points, if those are finitely many over C.
        points: Option<Vec<[f64; 2]>>,
        /// Whether those are proved to be all.
        proven: bool,
    },
}
