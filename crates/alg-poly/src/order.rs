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
            Weight::Sum(weights) => weights
                .iter()
                .fold(0, |sum, &(i, w)| exponents[i].saturating_mul(w).saturating_add(sum)),
        }
    }
}

impl MonomialOrder {
    /// The fields for `count` variables, numbered from `first`.
    pub(crate) fn fields(&self, first: usize, count: usize) -> Result<Vec<OrderField>> {
        let misfit = || Error::invalid(format!("the order {self} does not fit {count} variables"));
        let exponent = |descending| move |i| OrderField { weight: Weight::Exponent(i), descending };
        let sum = |weights: &[u64]| OrderField {
            weight: Weight::Sum((first..).zip(weights.iter().copied()).collect()),
            descending: false,
        };
        let (lex, reverse) = (
            (first..first + count).map(exponent(false)),
            (first..first + count).rev().map(exponent(true)),
        );
        Ok(match self {
            MonomialOrder::Lex => lex.collect(),
            MonomialOrder::GrLex => [sum(&vec![1; count])].into_iter().chain(lex).collect(),
            MonomialOrder::GrevLex => [sum(&vec![1; count])].into_iter().chain(reverse).collect(),
            MonomialOrder::Weighted(weights)
                if weights.iter().any(|w| !(1..=MAX_WEIGHT).contains(w)) =>
            {
                return Err(Error::invalid(format!("weights must lie between 1 and {MAX_WEIGHT}")));
            }
            MonomialOrder::Weighted(weights) if weights.len() == count => {
                [sum(weights)].into_iter().chain(reverse).collect()
            }
            MonomialOrder::Block(blocks)
                if blocks.iter().map(|block| block.0 as u128).sum::<u128>() == count as u128 =>
            {
                let mut fields = Vec::new();
                let mut start = first;
                for (size, order) in blocks {
                    fields.extend(order.fields(start, *size)?);
                    start += size;
                }
                fields
            }
            MonomialOrder::Matrix(rows) if rows.iter().all(|row| row.len() == count) => {
                non_negative(rows, count)?.iter().map(|row| sum(row)).chain(lex).collect()
            }
            _ => return Err(misfit()),
        })
    }
}

/// Rows for the same order with no negative entry: adding earlier rows changes no comparison.
fn non_negative(rows: &[Vec<i64>], count: usize) -> Result<Vec<Vec<u64>>> {
    let mut done: Vec<Vec<u64>> = Vec::new();
    for row in rows {
        let mut row: Vec<i128> = row.iter().map(|&entry| entry.into()).collect();
        for column in 0..count {
            if row[column] < 0 {
                let earlier = done.iter().find(|earlier| earlier[column] > 0);
                let earlier = earlier.ok_or_else(|| {
                    Error::invalid(
                        "the first non-zero entry of each column of an order must be positive",
                    )
                })?;
                let multiple = row[column].unsigned_abs().div_ceil(earlier[column].into()) as i128;
                row.iter_mut()
                    .zip(earlier)
                    .for_each(|(entry, &earlier)| *entry += multiple * i128::from(earlier));
            }
        }
        let small: Option<_> = row
            .into_iter()
            .map(|entry| u64::try_from(entry).ok().filter(|&entry| entry <= MAX_WEIGHT))
            .collect();
        done.push(
            small
                .ok_or_else(|| Error::invalid("the entries of the order's matrix are too large"))?,
        );
    }
    Ok(done)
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
            MonomialOrder::Block(blocks) => write!(
                f,
                "block({})",
                blocks.iter().map(|(size, order)| format!("{size}:{order}")).format(",")
            ),
            MonomialOrder::Matrix(rows) => {
                write!(f, "matrix({})", rows.iter().map(|row| row.iter().join(",")).format(";"))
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
        read(&compact, true).ok_or_else(|| {
            Error::invalid(format!("`{text}` is not an order; try lex, grlex, grevlex, weighted(1,2), block(1,2) or matrix(1,1;0,-1)"))
        })
    }
}

fn read(text: &str, blocks_allowed: bool) -> Option<MonomialOrder> {
    fn numbers<T: FromStr>(list: &str) -> Option<Vec<T>> {
        list.split(',').map(|number| number.parse().ok()).collect()
    }
    let block = |text: &str| {
        let (size, order) = text.split_once(':').unwrap_or((text, "grevlex"));
        Some((size.parse().ok()?, read(order, false)?))
    };
    let mut depth = 0;
    let outer_comma = |c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == ',' && depth == 0
    };
    Some(match text.strip_suffix(')').and_then(|text| text.split_once('(')).unwrap_or((text, "")) {
        ("lex" | "plex" | "lp" | "lexicographic", "") => MonomialOrder::Lex,
        ("grlex" | "deglex" | "glex", "") => MonomialOrder::GrLex,
        ("grevlex" | "degrevlex" | "drl" | "tdeg", "") => MonomialOrder::GrevLex,
        ("weighted", list) => MonomialOrder::Weighted(numbers(list)?),
        ("matrix", rows) => {
            MonomialOrder::Matrix(rows.split(';').map(numbers).collect::<Option<_>>()?)
        }
        ("block", list) if blocks_allowed => {
            MonomialOrder::Block(list.split(outer_comma).map(block).collect::<Option<_>>()?)
        }
        _ => return None,
    })
}
