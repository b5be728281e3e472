//! Random command lines, and the scripts in which PARI and Singular judge their answers.

use alg::prelude::*;
use alg::rings::Random;
use alg_benches::generate::Source;
use alg_benches::task::Table;
use itertools::Itertools;
use serde_json::Value;

use crate::checks::{CHECKS, Check, Rings, Shape};
use crate::tasks::{pick, prime, size};

/// Singular factors only modulo primes below 2^29.
const SINGULAR_PRIMES: [u64; 6] = [2, 3, 7, 251, 32_003, 536_870_909];
/// Characteristics and irreducible polynomials.
const EXTENSIONS: [(u64, &str); 6] = [
    (0, "a^2 + 1"),
    (0, "a^3 - 2"),
    (2, "a^2 + a + 1"),
    (2, "a^5 + a^2 + 1"),
    (3, "a^2 + 1"),
    (32_003, "a^2 + 1"),
];
/// Our names and Singular's.
const ORDERS: [(&str, &str); 3] = [("grevlex", "dp"), ("grlex", "Dp"), ("lex", "lp")];

#[derive(Clone, Debug)]
pub struct Problem {
    pub check: &'static Check,
    method: &'static str,
    /// `None` for Z.
    characteristic: Option<Integer>,
    extension: Option<&'static str>,
    order: (&'static str, &'static str),
    /// Polynomials in x, y, z and a, or a matrix.
    pub tables: Vec<Table>,
}

impl Shape {
    pub fn is_for_pari(self) -> bool {
        matches!(self, Shape::Univariate(_) | Shape::Matrix | Shape::System)
    }
}

fn polynomial(source: &mut Source, terms: usize, degrees: [u64; 4]) -> Poly<Integers> {
    let term = |source: &mut Source| {
        (degrees.map(|degree| source.random.below(degree + 1)).to_vec(), source.coefficient())
    };
    let count = 1 + source.random.below(terms as u64);
    let ring = PolyRing::new(ZZ, ["x", "y", "z", "a"]).expect("they are names");
    ring.from_terms((0..count).map(|_| term(source))).expect("the exponents are small")
}

fn operands(source: &mut Source, shape: Shape, generator: u64) -> Vec<Table> {
    let mut products = |count, terms, degrees| {
        let common = polynomial(source, terms, degrees);
        let operand = |_| {
            let power = source.random.below(3);
            Table::sparse(&(0..power).fold(polynomial(source, terms, degrees), |f, _| f * &common))
        };
        (0..count).map(operand).collect()
    };
    match shape {
        Shape::Univariate(count) => products(count, 6, [4, 0, 0, generator]),
        Shape::Multivariate(count) => products(count, 4, [2, 2, 1, generator]),
        Shape::Matrix | Shape::System => {
            let order = 1 + size(&mut source.random, 12);
            let columns = order + usize::from(shape == Shape::System);
            let entries = (0..order * columns).map(|_| source.coefficient()).collect();
            vec![Table { columns, entries }]
        }
        Shape::Member | Shape::Ideal | Shape::Ideals => {
            let degrees = [1 + u64::from(shape == Shape::Ideal), 2, 1, generator];
            (0..2 + source.random.below(2) + u64::from(shape == Shape::Member))
                .map(|_| Table::sparse(&polynomial(source, 4, degrees)))
                .collect()
        }
    }
}

fn written(table: &Table) -> String {
    let term = |row: &[Integer]| {
        let powers = ["x", "y", "z", "a"].iter().zip(&row[1..]).filter(|(_, e)| !e.is_zero());
        format!("({}){}", row[0], powers.map(|(name, e)| format!("*{name}^{e}")).join(""))
    };
    table.rows().map(term).chain(["0".to_owned()]).join(" + ")
}

impl Problem {
    pub fn draw(seed: u64) -> Self {
        let random = &mut Random::new(seed);
        let check = &CHECKS[random.below(CHECKS.len() as u64) as usize];
        let (p, modulus) = pick(random, &EXTENSIONS);
        let (characteristic, extension) = match (check.rings, random.below(6)) {
            (Rings::Z, _) | (Rings::All, 0) => (None, None),
            (Rings::Q, _) | (Rings::All | Rings::Fields, 0 | 1) => (Some(0.into()), None),
            (Rings::All | Rings::Fields, 2) => (Some(p.into()), Some(modulus)),
            (Rings::Finite, 2) if p > 0 => (Some(p.into()), Some(modulus)),
            _ if check.shape.is_for_pari() => (Some(prime(random)), None),
            _ => (Some(pick(random, &SINGULAR_PRIMES).into()), None),
        };
        let (method, order) = (pick(random, check.methods), pick(random, &ORDERS));
        let bits = if check.shape.is_for_pari() { pick(random, &[1, 2, 4, 33, 70]) } else { 2 };
        let source = &mut Source { random: Random::new(random.word()), modulus: 0.into(), bits };
        let tables = operands(source, check.shape, extension.is_some().into());
        Problem { check, method, characteristic, extension, order, tables }
    }

    /// The operands, with fractions where there may be some.
    fn operands(&self) -> Vec<String> {
        let is_rational = self.characteristic.as_ref().is_some_and(Integer::is_zero);
        let scale = if is_rational { "5/6*" } else { "" };
        let list = |entries: &mut dyn Iterator<Item = &Integer>| {
            format!("[{}]", entries.map(|entry| format!("{scale}({entry})")).join(", "))
        };
        let table = &self.tables[0];
        let order = table.rows().len();
        let square =
            || format!("[{}]", table.rows().map(|row| list(&mut row[..order].iter())).join(", "));
        let all = || self.tables.iter().map(|table| format!("{scale}({})", written(table)));
        match self.check.shape {
            Shape::Matrix => vec![square()],
            Shape::System => vec![square(), list(&mut table.rows().map(|row| &row[order]))],
            Shape::Ideals => vec![all().skip(1).join(", "), all().take(1).join(", ")],
            _ => all().collect(),
        }
    }

    pub fn arguments(&self) -> Vec<String> {
        let mut words: Vec<_> = self.check.command.split(' ').map(str::to_owned).collect();
        words.extend(self.operands());
        words.push(format!("--method={}", self.method));
        if !self.check.command.contains("--ring") {
            words.push(match &self.characteristic {
                None => "--ring=Z".to_owned(),
                Some(p) if p.is_zero() => "--ring=Q".to_owned(),
                Some(p) => format!("--ring=GF({p})"),
            });
        }
        words.extend(self.extension.map(|modulus| format!("--extend={modulus}")));
        match self.check.shape {
            Shape::Matrix | Shape::System => {}
            Shape::Univariate(_) => words.push("--vars=x".to_owned()),
            _ => words.extend(["--vars=x,y,z".to_owned(), format!("--order={}", self.order.0)]),
        }
        words
    }

    fn literal(&self, value: &Value) -> String {
        let is_pari = self.check.shape.is_for_pari();
        match value {
            Value::String(text) if is_pari => format!("({text})"),
            Value::String(text) => format!("poly({text})"),
            Value::Array(members) => {
                let text = members.iter().map(|member| self.literal(member)).join(", ");
                match members.iter().all(Value::is_string) {
                    _ if is_pari => format!("[{text}]"),
                    true if self.check.command != "factor" => format!("ideal({text})"),
                    _ => format!("list({text})"),
                }
            }
            Value::Bool(truth) => u8::from(*truth).to_string(),
            Value::Null => "0".to_owned(),
            other => other.to_string(),
        }
    }

    /// A line that prints the number and 1 if the answer, or the refusal, is right.
    pub fn script(&self, number: usize, answer: Option<&Value>) -> String {
        let condition =
            answer.and_then(Value::as_object).map_or(self.check.refused.to_owned(), |answer| {
                let longest_first = answer.iter().sorted_by_key(|(key, _)| usize::MAX - key.len());
                longest_first.fold(self.check.holds.to_owned(), |text, (key, value)| {
                    text.replace(&format!("${key}"), &self.literal(value))
                })
            });
        let (operands, p) = (self.operands(), self.characteristic.clone().unwrap_or_default());
        let (first, last) = (&operands[0], &operands[operands.len() - 1]);
        if self.check.shape.is_for_pari() {
            let ring = match self.extension.map(|modulus| modulus.replace('a', "t")) {
                Some(modulus) if p.is_zero() => format!("a = Mod(t, {modulus}); one = a^0"),
                Some(modulus) => format!("a = ffgen(Mod(1, {p}) * ({modulus})); one = a^0"),
                None if p.is_zero() => "one = 1".to_owned(),
                None => format!("one = Mod(1, {p})"),
            };
            let values = match self.check.shape {
                Shape::Univariate(_) => format!("f = Pol({first}) * one; g = Pol({last}) * one"),
                _ => format!("n = #{first}; A = rows({first}); B = {last}~ * one"),
            };
            let field = u8::from(self.characteristic.is_some());
            return format!(
                "{ring}; field = {field}; {values}; print({number}, \" \", if({condition}, 1, 0))\n"
            );
        }
        let ring = match self.extension {
            Some(modulus) => format!("({p}, a), (x, y, z), {}; minpoly = {modulus}", self.order.1),
            None => format!("{p}, (x, y, z), {}", self.order.1),
        };
        let values = match self.check.shape {
            Shape::Multivariate(_) => format!("poly f = {first}; poly g = {last}"),
            Shape::Member => format!("poly f = {first}; ideal J = {}", operands[1..].join(", ")),
            Shape::Ideals => format!("ideal I = {first}; ideal J = {last}"),
            _ => format!("ideal I = {}", operands.join(", ")),
        };
        format!(
            "ring r = {ring}; {values}; string({number}) + \" \" + string({condition}); kill r;\n"
        )
    }
}
