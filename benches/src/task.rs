//! Problems and answers as tables of integers, which every peer can read.
//!
//! A driver gets the number of threads and a time budget as its arguments. It reads tasks, each an
//! operation, a modulus (0 for Z) and a list of tables. For each it prints the seconds of one call,
//! the best within the budget, and a list of tables. A list is a count and its members; a table is
//! its rows, its columns and its entries. A dense polynomial is a column, constant first. A sparse
//! one has a row for each term, in descending lex order: the coefficient, then the exponents. Roots
//! are rows of a real and an imaginary part, times 2^40.

use std::fmt;
use std::io::BufRead;

use alg::prelude::*;
use anyhow::{Context, Result};
use clap::ValueEnum;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Op {
    Mul,
    Gcd,
    Resultant,
    Factor,
    Det,
    RealRoots,
    ComplexRoots,
    SparseMul,
    SparseGcd,
    SparseFactor,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Table {
    pub columns: usize,
    pub entries: Vec<Integer>,
}

#[derive(Clone, Debug)]
pub struct Task {
    pub op: Op,
    pub modulus: Integer,
    pub tables: Vec<Table>,
}

impl Table {
    pub fn dense(f: &UniPoly<Integers>) -> Self {
        Table { columns: 1, entries: f.coefficients().to_vec() }
    }

    pub fn sparse(f: &Poly<Integers>) -> Self {
        let entries = f.terms().flat_map(|(exponents, c)| {
            [c.clone()].into_iter().chain(exponents.into_iter().map(Integer::from))
        });
        Table { columns: f.ring().variable_count() + 1, entries: entries.collect() }
    }

    pub fn rows(&self) -> std::slice::Chunks<'_, Integer> {
        self.entries.chunks(self.columns.max(1))
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.rows().len(), self.columns)?;
        self.entries.iter().try_for_each(|entry| write!(f, " {entry}"))
    }
}

impl fmt::Display for Task {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "{} {} {}",
            self.op.to_possible_value().ok_or(fmt::Error)?.get_name(),
            self.modulus,
            self.tables.len()
        )?;
        self.tables.iter().try_for_each(|table| writeln!(f, "{table}"))
    }
}

impl Task {
    /// Whether two answers say the same. Factors come in any order, and roots only roughly.
    pub fn agree(&self, a: &[Table], b: &[Table]) -> bool {
        if matches!(self.op, Op::RealRoots | Op::ComplexRoots) {
            let is_near = |x: &[Integer], y: &[Integer]| {
                x.iter().zip(y).all(|(x, y)| (x - y).bits() <= 2 + x.bits().saturating_sub(100))
            };
            let covers = |a: &Table, b: &Table| a.rows().all(|x| b.rows().any(|y| is_near(x, y)));
            return a[0].entries.len() == b[0].entries.len()
                && covers(&a[0], &b[0])
                && covers(&b[0], &a[0]);
        }
        itertools::equal(itertools::sorted(a), itertools::sorted(b))
    }
}

/// The words of a stream, one at a time, so that reading takes no memory.
pub struct Words<R>(pub R);

impl<R: BufRead> Words<R> {
    pub fn word(&mut self) -> Option<String> {
        let bytes = std::io::Read::bytes(&mut self.0)
            .map_while(Result::ok)
            .skip_while(u8::is_ascii_whitespace);
        Some(
            bytes
                .take_while(|byte| !byte.is_ascii_whitespace())
                .map(char::from)
                .collect::<String>(),
        )
        .filter(|word| !word.is_empty())
    }

    pub fn parse<T: std::str::FromStr>(&mut self) -> Result<T> {
        let word = self.word().context("the text ends early")?;
        word.parse().ok().with_context(|| format!("cannot read `{word}`"))
    }

    pub fn table(&mut self) -> Result<Table> {
        let (rows, columns): (usize, usize) = (self.parse()?, self.parse()?);
        Ok(Table {
            columns,
            entries: (0..rows * columns).map(|_| self.parse()).collect::<Result<_>>()?,
        })
    }

    /// The seconds and the tables of an answer.
    pub fn answer(&mut self) -> Result<(f64, Vec<Table>)> {
        Ok((self.parse()?, (0..self.parse()?).map(|_: usize| self.table()).collect::<Result<_>>()?))
    }
}
