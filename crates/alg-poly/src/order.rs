//! Monomial orders. Each is a list of linear forms in the exponents, compared one after another.

use std::fmt;
use std::str::FromStr;

use alg_rings::{Error, Result};
use itertools::Itertools;

/// The largest weight, and entry of a matrix order.
const MAX_WEIGHT: u64 = 1 << 31;

/// A monomial order. The variables come greatest first.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "lowercase")
)]
#[non_exhaustive]
pub enum MonomialOrder {
    /// The first exponent that differs decides.
    #[default]
    Lex,
    /// The total degree decides, and then `Lex`.
    GrLex,
    /// The total degree decides, and then the last exponent that differs, the smaller one winning.
    GrevLex,
    /// As `GrevLex`, for the degree with these positive weights.
    Weighted(Vec<u64>),
    /// Runs of so many variables, each with its order; an earlier run decides.
    Block(Vec<(usize, MonomialOrder)>),
    /// The products with these rows decide in turn, and then `Lex`. The first entry of each column
    /// that is not zero must be positive.
    Matrix(Vec<Vec<i64>>),
}

/// One linear form of an order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OrderField {
    /// The form.
    pub weight: Weight,
    /// Whether the smaller value wins.
    pub descending: bool,
}

/// A linear form in the exponents with no negative coefficient.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Weight {
    /// One exponent. Each variable has exactly one such field.
    Exponent(usize),
    /// Pairs of a variable and its weight.
    Sum(Vec<(usize, u64)>),
}

impl Weight {
    /// The value at some exponents, saturating.
    #[inline]
    pub fn of(&self, exponents: &[u64]) -> u64 {
        match self {
            Weight::Exponent(variable) => exponents[*variable],
            Weight::Sum(weights) => weights.iter().fold(0, |sum, &(variable, weight)| {
                exponents[variable].saturating_mul(weight).saturating_add(sum)
            }),
        }
    }
}

impl OrderField {
    /// The degree with these weights of the variables from `first` on.
    fn degree(first: usize, weights: &[u64]) -> Self {
        let weight = Weight::Sum((first..).zip(weights.iter().copied()).collect());
        OrderField { weight, descending: false }
    }
}

impl MonomialOrder {
    /// The fields for `count` variables, numbered from `first`.
    pub(crate) fn fields(&self, first: usize, count: usize) -> Result<Vec<OrderField>> {
        self.check(count)?;
        let variables = first..first + count;
        let exponent = |i, descending| OrderField { weight: Weight::Exponent(i), descending };
        let lex = variables.clone().map(|i| exponent(i, false));
        let reverse_lex = variables.rev().map(|i| exponent(i, true));
        let mut fields = Vec::new();
        match self {
            MonomialOrder::Lex => fields.extend(lex),
            MonomialOrder::GrLex => {
                fields.push(OrderField::degree(first, &vec![1; count]));
                fields.extend(lex);
            }
            MonomialOrder::GrevLex => {
                fields.push(OrderField::degree(first, &vec![1; count]));
                fields.extend(reverse_lex);
            }
            MonomialOrder::Weighted(weights) => {
                fields.push(OrderField::degree(first, weights));
                fields.extend(reverse_lex);
            }
            MonomialOrder::Block(blocks) => {
                let mut start = first;
                for (size, order) in blocks {
                    fields.extend(order.fields(start, *size)?);
                    start += size;
                }
            }
            MonomialOrder::Matrix(rows) => {
                for row in non_negative_rows(rows)? {
                    fields.push(OrderField::degree(first, &row));
                }
                fields.extend(lex);
            }
        }
        Ok(fields)
    }

    /// An error if a weight is out of range, or the order is not for so many variables.
    fn check(&self, count: usize) -> Result<()> {
        if let MonomialOrder::Weighted(weights) = self
            && weights.iter().any(|weight| !(1..=MAX_WEIGHT).contains(weight))
        {
            return Err(Error::invalid(format!("weights must lie between 1 and {MAX_WEIGHT}")));
        }
        let fits = match self {
            MonomialOrder::Lex | MonomialOrder::GrLex | MonomialOrder::GrevLex => true,
            MonomialOrder::Weighted(weights) => weights.len() == count,
            MonomialOrder::Block(blocks) => {
                blocks.iter().map(|(size, _)| *size as u128).sum::<u128>() == count as u128
            }
            MonomialOrder::Matrix(rows) => rows.iter().all(|row| row.len() == count),
        };
        if !fits {
            return Err(Error::invalid(format!("the order {self} does not fit {count} variables")));
        }
        Ok(())
    }
}

/// Rows for the same order with no negative entry: adding earlier rows changes no comparison.
fn non_negative_rows(rows: &[Vec<i64>]) -> Result<Vec<Vec<u64>>> {
    let mut done = Vec::new();
    for row in rows {
        let mut row: Vec<i128> = row.iter().map(|&entry| entry.into()).collect();
        for column in 0..row.len() {
            if row[column] < 0 {
                raise_entry(&mut row, column, &done)?;
            }
        }
        if row.iter().any(|&entry| entry > i128::from(MAX_WEIGHT)) {
            return Err(Error::invalid("the entries of the order's matrix are too large"));
        }
        done.push(row.into_iter().map(|entry| entry as u64).collect());
    }
    Ok(done)
}

/// Adds enough of an earlier row that a negative entry is so no longer.
fn raise_entry(row: &mut [i128], column: usize, earlier_rows: &[Vec<u64>]) -> Result<()> {
    let Some(earlier) = earlier_rows.iter().find(|earlier| earlier[column] > 0) else {
        return Err(Error::invalid(
            "the first non-zero entry of each column of an order must be positive",
        ));
    };
    let multiple = row[column].unsigned_abs().div_ceil(earlier[column].into()) as i128;
    for (entry, &above) in row.iter_mut().zip(earlier) {
        *entry += multiple * i128::from(above);
    }
    Ok(())
}

impl fmt::Display for MonomialOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            MonomialOrder::Lex => f.write_str("lex"),
            MonomialOrder::GrLex => f.write_str("grlex"),
            MonomialOrder::GrevLex => f.write_str("grevlex"),
            MonomialOrder::Weighted(weights) => {
                write!(f, "weighted({})", weights.iter().format(","))
            }
            MonomialOrder::Block(blocks) => {
                let blocks = blocks.iter().map(|(size, order)| format!("{size}:{order}"));
                write!(f, "block({})", blocks.format(","))
            }
            MonomialOrder::Matrix(rows) => {
                let rows = rows.iter().map(|row| row.iter().join(","));
                write!(f, "matrix({})", rows.format(";"))
            }
        }
    }
}

impl FromStr for MonomialOrder {
    type Err = Error;

    /// Reads `lex`, `grlex`, `grevlex`, their usual aliases, `weighted(1,2)`, `matrix(1,1;0,-1)`
    /// or `block(1:lex,2:grevlex)`, in any letter case. `block(1,2)` has `grevlex` in each run.
    fn from_str(text: &str) -> Result<Self> {
        let compact: String = text.to_lowercase().split_whitespace().collect();
        let order = match name_and_arguments(&compact) {
            ("block", blocks) => read_blocks(blocks),
            _ => read_simple(&compact),
        };
        order.ok_or_else(|| {
            let examples = "lex, grlex, grevlex, weighted(1,2), block(1,2) or matrix(1,1;0,-1)";
            Error::invalid(format!("`{text}` is not an order; try {examples}"))
        })
    }
}

/// The two parts of `name(arguments)`. Any other text is all name.
fn name_and_arguments(text: &str) -> (&str, &str) {
    text.strip_suffix(')').and_then(|text| text.split_once('(')).unwrap_or((text, ""))
}

/// Any order but one of blocks.
fn read_simple(text: &str) -> Option<MonomialOrder> {
    match name_and_arguments(text) {
        ("lex" | "plex" | "lp" | "lexicographic", "") => Some(MonomialOrder::Lex),
        ("grlex" | "deglex" | "glex", "") => Some(MonomialOrder::GrLex),
        ("grevlex" | "degrevlex" | "drl" | "tdeg", "") => Some(MonomialOrder::GrevLex),
        ("weighted", weights) => Some(MonomialOrder::Weighted(read_numbers(weights)?)),
        ("matrix", rows) => {
            let rows = rows.split(';').map(read_numbers).collect::<Option<_>>()?;
            Some(MonomialOrder::Matrix(rows))
        }
        _ => None,
    }
}

fn read_blocks(list: &str) -> Option<MonomialOrder> {
    let mut blocks = Vec::new();
    for block in split_outside_brackets(list) {
        let (size, order) = block.split_once(':').unwrap_or((block, "grevlex"));
        blocks.push((size.parse().ok()?, read_simple(order)?));
    }
    Some(MonomialOrder::Block(blocks))
}

fn read_numbers<T: FromStr>(list: &str) -> Option<Vec<T>> {
    list.split(',').map(|number| number.parse().ok()).collect()
}

/// The items between the commas that lie in no brackets.
fn split_outside_brackets(list: &str) -> Vec<&str> {
    let mut items = Vec::new();
    let mut start = 0;
    let mut depth = 0isize;
    for (position, c) in list.char_indices() {
        match c {
            '(' => depth += 1,
            ')' => depth -= 1,
            ',' if depth == 0 => {
                items.push(&list[start..position]);
                start = position + 1;
            }
            _ => {}
        }
    }
    items.push(&list[start..]);
    items
}

#[cfg(test)]
mod tests {
    use alg_rings::ZZ;

    use super::*;
    use crate::{Parse, PolyRing};

    #[test]
    fn each_order_sorts_as_its_definition_says() {
        for (order, sorted) in [
            ("lex", "x^2 + x*z^2 + y^3 + y^2*z + z^4"),
            ("grlex", "z^4 + x*z^2 + y^3 + y^2*z + x^2"),
            ("grevlex", "z^4 + y^3 + y^2*z + x*z^2 + x^2"),
            ("weighted(2,3,1)", "y^3 + y^2*z + x^2 + x*z^2 + z^4"),
            ("block(1,2)", "x^2 + x*z^2 + z^4 + y^3 + y^2*z"),
            ("matrix(1,1,1;-1,0,0)", "z^4 + y^3 + y^2*z + x*z^2 + x^2"),
        ] {
            let ring = PolyRing::with_order(ZZ, ["x", "y", "z"], order.parse().unwrap()).unwrap();
            let f = ring.parse("y^2*z + z^4 + x^2 + y^3 + x*z^2").unwrap();
            assert_eq!(f.to_string(), sorted, "{order}");
        }
    }

    #[test]
    fn orders_that_do_not_fit_say_why() {
        for (order, cause) in [
            ("weighted(0,1)", "between 1 and"),
            ("weighted(1)", "does not fit"),
            ("block(1,2)", "does not fit"),
            ("matrix(1,1;1)", "does not fit"),
            ("matrix(0,1;-1,0)", "must be positive"),
            ("matrix(1,2147483649)", "too large"),
        ] {
            let error = order.parse::<MonomialOrder>().unwrap().fields(0, 2).unwrap_err();
            assert!(error.to_string().contains(cause), "{order}: {error}");
        }
        for text in ["block(1:block(1))", "block", "weighted()", "lex(1)"] {
            assert!(text.parse::<MonomialOrder>().is_err(), "{text}");
        }
    }
}
