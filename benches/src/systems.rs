//! Polynomial systems in msolve's format, and msolve's answers.

use std::io::Write;

use alg::groebner::GroebnerField;
use alg::prelude::*;
use alg::rings::Random;
use anyhow::{Context, Result, bail};
use clap::ValueEnum;
use itertools::Itertools;

use crate::ours::DIGITS;

/// What is asked of a system.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Question {
    /// The reduced grevlex basis is computed, and its leading monomials are printed.
    Leads,
    Basis,
    RealSolutions,
}

#[derive(Clone, Debug)]
pub struct System {
    pub variables: Vec<String>,
    pub characteristic: Integer,
    pub equations: Vec<String>,
}

impl System {
    /// Equations in x0, x1 and so on, in any form that `alg` reads.
    pub fn new(
        count: usize,
        characteristic: &Integer,
        equations: impl IntoIterator<Item = String>,
    ) -> Self {
        let variables: Vec<_> = (0..count).map(|i| format!("x{i}")).collect();
        let ring =
            PolyRing::with_order(ZZ, &variables, MonomialOrder::GrevLex).expect("they are names");
        let reduce = |c: &Integer| {
            if characteristic.is_zero() { c.clone() } else { c.rem_euclid(characteristic) }
        };
        let expanded = equations.into_iter().map(|text| {
            ring.parse(&text)
                .expect("it is well formed")
                .map(&ZZ, reduce)
                .to_string()
                .replace(' ', "")
        });
        System { equations: expanded.collect(), variables, characteristic: characteristic.clone() }
    }

    pub fn read(text: &str) -> Result<Self> {
        let (variables, characteristic, body) =
            text.splitn(3, '\n').collect_tuple().context("a system has a header of two lines")?;
        let list = |text: &str| {
            text.split(',')
                .map(|part| part.split_whitespace().collect())
                .filter(|part: &String| !part.is_empty())
                .collect()
        };
        Ok(System {
            variables: list(variables),
            characteristic: characteristic.trim().parse()?,
            equations: list(body),
        })
    }

    pub fn text(&self) -> String {
        format!(
            "{}\n{}\n{}\n",
            self.variables.join(","),
            self.characteristic,
            self.equations.join(",\n")
        )
    }

    fn ideal<K: GroebnerField>(&self, field: K) -> Result<Ideal<K>> {
        let ring = PolyRing::with_order(field, &self.variables, MonomialOrder::GrevLex)?;
        Ok(Ideal::new(
            &ring,
            self.equations.iter().map(|text| ring.parse(text)).collect::<alg::Result<Vec<_>>>()?,
        )?)
    }

    /// Our answer, in the form of msolve's.
    pub fn answer(&self, question: Question, out: &mut dyn Write) -> Result<()> {
        fn write_basis<K: GroebnerField>(
            ideal: &Ideal<K>,
            question: Question,
            out: &mut dyn Write,
        ) -> Result<()> {
            let basis = ideal.basis()?.iter();
            let member =
                |f: &Poly<K>, write: &mut dyn FnMut(&dyn std::fmt::Display) -> std::fmt::Result| {
                    if question == Question::Leads {
                        write(&f.leading_monomial())
                    } else {
                        write(f)
                    }
                };
            Ok(writeln!(out, "[{}]:", basis.format_with(",\n", member))?)
        }
        match (question, self.characteristic.to_u64().context("msolve takes no such prime")?) {
            (Question::RealSolutions, _) => match solve_real(&self.ideal(QQ)?, DIGITS)? {
                SolutionSet::Finite(points) => {
                    let point = |point: &Vec<alg::solve::Number>| {
                        format!("[{}]", point.iter().map(|x| format!("[{x}, {x}]")).join(", "))
                    };
                    writeln!(out, "[0, [1,\n[{}]\n]]:", points.iter().map(point).join(", "))?;
                }
                SolutionSet::Empty => writeln!(out, "[-1]:")?,
                _ => writeln!(out, "[1, {}, -1, []]:", self.variables.len())?,
            },
            (_, 0) => write_basis(&self.ideal(QQ)?, question, out)?,
            (_, p) => write_basis(&self.ideal(PrimeField::new(p)?)?, question, out)?,
        }
        Ok(out.flush()?)
    }

    /// Whether two answers say the same.
    pub fn agree(&self, question: Question, answers: [&str; 2]) -> Result<bool> {
        let [a, b] = answers.map(compact);
        match (question, self.characteristic.to_u64()) {
            (Question::RealSolutions, _) if !a.starts_with("[0") || !b.starts_with("[0") => {
                Ok(a[..2] == b[..2])
            }
            (Question::RealSolutions, _) => {
                let (a, b) = (self.points(&a)?, self.points(&b)?);
                Ok(a.len() == b.len() && covers(&a, &b) && covers(&b, &a))
            }
            (_, Some(0)) => self.same_basis(QQ, [&a, &b]),
            (_, Some(p)) => self.same_basis(PrimeField::new(p)?, [&a, &b]),
            (_, None) => bail!("msolve takes no such prime"),
        }
    }

    /// The real solutions of the first answer, if those of the second are among them.
    pub fn points_if_covering(&self, answers: [&str; 2]) -> Result<Option<Vec<Vec<Rational>>>> {
        let [a, b] = answers.map(|answer| self.points(&compact(answer)));
        let a = a?;
        Ok(covers(&a, &b?).then_some(a))
    }

    fn same_basis<K: Field>(&self, field: K, answers: [&str; 2]) -> Result<bool> {
        let ring = PolyRing::with_order(field, &self.variables, MonomialOrder::GrevLex)?;
        let [a, b] = answers.map(|text| {
            Vec::from_iter(
                text.trim_matches(['[', ']', ':'])
                    .split(',')
                    .filter(|part| !["", "0"].contains(part)),
            )
        });
        let same = |(a, b): (&&str, &&str)| Ok(ring.parse(a)?.monic()? == ring.parse(b)?.monic()?);
        Ok(a.len() == b.len()
            && a.iter()
                .zip(&b)
                .map(same)
                .process_results(|mut same| same.all(|same| same))
                .map_err(|error: alg::Error| error)?)
    }

    /// The lower corner of each box.
    fn points(&self, answer: &str) -> Result<Vec<Vec<Rational>>> {
        let numbers =
            answer.split(['[', ']', ',', ':']).filter(|part| !part.is_empty()).skip(2).step_by(2);
        let numbers: Vec<_> = numbers.map(|number| QQ.parse(number)).collect::<alg::Result<_>>()?;
        Ok(numbers.chunks(self.variables.len()).map(<[Rational]>::to_vec).collect())
    }
}

/// An answer without its comments and spaces.
fn compact(answer: &str) -> String {
    answer.lines().filter(|line| !line.starts_with('#')).flat_map(str::split_whitespace).collect()
}

/// Whether each point of `b` is near one of `a`.
fn covers(a: &[Vec<Rational>], b: &[Vec<Rational>]) -> bool {
    let log2 = |x: &Rational| x.numerator().log2() - x.denominator().log2();
    let is_near = |(x, y): (&Rational, &Rational)| log2(&QQ.sub(x, y)) < log2(x).max(0.0) - 80.0;
    b.iter().all(|y| a.iter().any(|x| x.iter().zip(y).all(is_near)))
}

pub fn cyclic(n: usize, p: &Integer) -> System {
    let run = move |start: usize, len: usize| {
        (start..start + len).map(|i| format!("x{}", i % n)).join("*")
    };
    System::new(
        n,
        p,
        (1..n).map(|len| (0..n).map(|start| run(start, len)).join("+")).chain([run(0, n) + "-1"]),
    )
}

/// It has n + 1 variables.
pub fn katsura(n: usize, p: &Integer) -> System {
    let n = n as i64;
    let quadric = |m: i64| {
        (-n..=n)
            .filter(|i| (m - i).abs() <= n)
            .map(|i| format!("x{}*x{}", i.abs(), (m - i).abs()))
            .join("+")
            + &format!("-x{m}")
    };
    System::new(
        n as usize + 1,
        p,
        [(-n..=n).map(|i| format!("x{}", i.abs())).join("+") + "-1"]
            .into_iter()
            .chain((0..n).map(quadric)),
    )
}

pub fn eco(n: usize, p: &Integer) -> System {
    let equation = |k: usize| {
        format!(
            "(x{}{})*x{}-{k}",
            k - 1,
            (0..n - k - 1).map(|i| format!("+x{i}*x{}", i + k)).join(""),
            n - 1
        )
    };
    System::new(
        n,
        p,
        (1..n).map(equation).chain([(0..n - 1).map(|i| format!("x{i}")).join("+") + "+1"]),
    )
}

pub fn noon(n: usize, p: &Integer) -> System {
    System::new(
        n,
        p,
        (0..n).map(|i| {
            format!(
                "10*x{i}*({})-11*x{i}+10",
                (0..n).filter(|&j| j != i).map(|j| format!("x{j}^2")).join("+")
            )
        }),
    )
}

pub fn reimer(n: usize, p: &Integer) -> System {
    System::new(
        n,
        p,
        (2..n + 2).map(|power| {
            (0..n).map(|i| format!("{}2*x{i}^{power}", if i % 2 == 0 { '+' } else { '-' })).join("")
                + "-1"
        }),
    )
}

/// n dense quadrics in n variables, with coefficients of so many bits.
pub fn quadrics(n: usize, p: &Integer, bits: u64, random: &mut Random) -> System {
    let name = |i: usize| if i == n { "1".to_owned() } else { format!("x{i}") };
    let quadric = |_| {
        (0..=n)
            .combinations_with_replacement(2)
            .map(|pair| format!("({})*{}*{}", random.integer(bits), name(pair[0]), name(pair[1])))
            .join("+")
    };
    System::new(n, p, (0..n).map(quadric).collect::<Vec<_>>())
}
