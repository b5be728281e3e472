//! Random command lines, and the scripts in which PARI and Singular judge their answers.

use alg::prelude::*;
use alg::rings::Random;
use alg_benches::generate::Source;
use alg_benches::task::Table;
use itertools::Itertools;
use serde_json::Value;

use crate::checks::{CHECKS, Check, Rings, Shape};
use crate::tasks::{pick, prime, size};
use crate::towers::{TOWERS, Tower};

/// Singular factors only modulo primes below 2^29.
const SINGULAR_PRIMES: [u64; 6] = [2, 3, 7, 251, 32_003, 536_870_909];
/// Characteristics and irreducible polynomials.
const EXTENSIONS: [(u64, &str); 15] = [
    (0, "a^2 + 1"),
    (0, "a^3 - 2"),
    (0, "3*a^4 + a + 2"),
    (0, "a^5 - 3*a^2 + a + 7"),
    (0, "a^8 + 1"),
    (2, "a^2 + a + 1"),
    (2, "a^5 + a^2 + 1"),
    (2, "a^17 + a^3 + 1"),
    (2, "a^64 + a^4 + a^3 + a + 1"),
    (2, "a^163 + a^7 + a^6 + a^3 + 1"),
    (3, "a^2 + 1"),
    (3, "a^97 + a^12 + 2"),
    (251, "a^5 - 3"),
    (32_003, "a^2 + 1"),
    (536_870_909, "a^2 - 2"),
];
const COMPOSITES: [&str; 6] = ["4", "6", "360", "2^32", "2^64 - 1", "2^64 * 15"];
const SMALL_COMPOSITES: [u64; 6] = [4, 6, 243, 360, 1024, 2275];
/// Our names and Singular's.
const ORDERS: [(&str, &str); 3] = [("grevlex", "dp"), ("grlex", "Dp"), ("lex", "lp")];

#[derive(Clone, Debug, PartialEq)]
enum Coefficients {
    Integers,
    Modulo(Integer),
    /// The prime field of this characteristic, and what `a` is over it.
    Field(Integer, Generator),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Generator {
    None,
    RootOf(&'static str),
    Parameter,
    Tower(&'static Tower),
}

impl Generator {
    /// The element of which the coefficients are polynomials.
    fn written(self) -> &'static str {
        if let Generator::Tower(_) = self { "(a + b)" } else { "a" }
    }

    fn is_transcendental(self) -> bool {
        matches!(self, Generator::Parameter | Generator::Tower(Tower { modulus: None, .. }))
    }
}

impl Coefficients {
    fn draw(check: &Check, random: &mut Random) -> Self {
        let is_for_pari = check.shape.is_for_pari();
        let (p, modulus) = pick(random, &EXTENSIONS);
        let extension = Self::Field(p.into(), Generator::RootOf(modulus));
        let tower = &TOWERS[random.below(TOWERS.len() as u64) as usize];
        let takes_tower = match (check.rings, tower.modulus) {
            (Rings::Extensions | Rings::All | Rings::Fields, Some(_)) => true,
            (Rings::Finite, Some(_)) => tower.characteristic > 0,
            (Rings::All | Rings::Fields, None) => tower.characteristic == 0 || !is_for_pari,
            _ => false,
        };
        match (check.rings, random.below(8)) {
            (_, 7) if takes_tower => {
                Self::Field(tower.characteristic.into(), Generator::Tower(tower))
            }
            (Rings::Z, _) | (Rings::All, 0) => Self::Integers,
            (Rings::Modular, _) => {
                Self::Modulo(ZZ.parse(pick(random, &COMPOSITES)).expect("it is well formed"))
            }
            (Rings::SmallModular, _) => Self::Modulo(pick(random, &SMALL_COMPOSITES).into()),
            (Rings::Q, _) | (Rings::All | Rings::Fields, 0 | 1) => {
                Self::Field(0.into(), Generator::None)
            }
            (Rings::Extensions, _) | (Rings::All | Rings::Fields, 2) => extension,
            (Rings::Finite, 2) if p > 0 => extension,
            // PARI does not factor over the rational functions of a finite field.
            (Rings::All | Rings::Fields, 3) => {
                Self::Field((if is_for_pari { 0 } else { p }).into(), Generator::Parameter)
            }
            _ if is_for_pari => Self::Field(prime(random), Generator::None),
            _ => Self::Field(pick(random, &SINGULAR_PRIMES).into(), Generator::None),
        }
    }

    fn generator(&self) -> Generator {
        if let Self::Field(_, generator) = self { *generator } else { Generator::None }
    }

    /// `--ring`, and then what adjoins `a`.
    fn options(&self) -> Vec<String> {
        let ring = match self {
            Self::Integers => "--ring=Z".to_owned(),
            Self::Modulo(n) => format!("--ring=Z/{n}"),
            Self::Field(p, _) if p.is_zero() => "--ring=Q".to_owned(),
            Self::Field(p, _) => format!("--ring=GF({p})"),
        };
        match self.generator() {
            Generator::None => vec![ring],
            Generator::RootOf(modulus) => vec![ring, format!("--extend={modulus}")],
            Generator::Parameter => vec![ring, "--params=a".to_owned()],
            Generator::Tower(tower) => {
                [&ring[..]].into_iter().chain(tower.options).map_into().collect()
            }
        }
    }

    /// Defines `one`, `a`, whether it is a `field`, and the size `q` of a finite one.
    fn for_pari(&self) -> String {
        let (p, generator) = match self {
            Self::Integers => return "field = 0; one = 1".to_owned(),
            Self::Modulo(n) => return format!("field = 0; one = Mod(1, {n})"),
            Self::Field(p, generator) => (p, generator),
        };
        let simple = |modulus: Option<&str>| match modulus {
            Some(modulus) if p.is_zero() => format!("a = Mod(t, {modulus}); one = a^0"),
            Some(modulus) => {
                format!("a = ffgen(Mod(1, {p}) * ({modulus})); one = a^0; q = a.p^a.f")
            }
            None if p.is_zero() => "a = t; one = 1".to_owned(),
            None => format!("one = Mod(1, {p}); q = {p}"),
        };
        let definitions = match generator {
            Generator::RootOf(modulus) => simple(Some(&modulus.replace('a', "t"))),
            Generator::Tower(Tower { modulus, values: [a, b], .. }) => {
                format!("{}; [a, b] = subst([{a}, {b}], t, a)", simple(*modulus))
            }
            _ => simple(None),
        };
        format!("field = 1; {definitions}")
    }

    fn for_singular(&self, order: &str) -> String {
        let (p, generator) = match self {
            Self::Integers => return format!("integer, (x, y, z), {order}"),
            Self::Modulo(n) => return format!("(integer, {n}), (x, y, z), {order}"),
            Self::Field(p, generator) => (p, generator),
        };
        match generator {
            Generator::None => format!("{p}, (x, y, z), {order}"),
            Generator::RootOf(modulus) => {
                format!("({p}, a), (x, y, z), {order}; minpoly = {modulus}")
            }
            Generator::Parameter => format!("({p}, a), (x, y, z), {order}"),
            Generator::Tower(Tower { modulus, values: [a, b], .. }) => {
                let relation = modulus.map_or(String::new(), |f| format!("minpoly = {f}; "));
                format!("({p}, t), (x, y, z), {order}; {relation}number a = {a}; number b = {b}")
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct Problem {
    pub check: &'static Check,
    method: &'static str,
    coefficients: Coefficients,
    order: (&'static str, &'static str),
    /// Polynomials in x, y, z and a, or a matrix.
    pub tables: Vec<Table>,
}

impl Shape {
    pub fn is_for_pari(self) -> bool {
        !matches!(
            self,
            Shape::Multivariate(_)
                | Shape::Member
                | Shape::Ideal
                | Shape::Reducible
                | Shape::Ideals
        )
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

fn operands(source: &mut Source, shape: Shape, generator: Generator) -> Vec<Table> {
    // Rational functions swell, so their problems are smaller.
    let (cut, generator) =
        (u64::from(generator.is_transcendental()), u64::from(generator != Generator::None));
    let mut products = |count, terms, degrees| {
        let common = polynomial(source, terms, degrees);
        let operand = |_| {
            let power = source.random.below(3);
            Table::sparse(&(0..power).fold(polynomial(source, terms, degrees), |f, _| f * &common))
        };
        (0..count).map(operand).collect()
    };
    match shape {
        Shape::Univariate(count) => products(count, 6, [4 - 2 * cut, 0, 0, generator]),
        Shape::Fraction => products(2, 6, [4 - 2 * cut, 0, 0, generator]),
        Shape::Constants(count) => products(count, 3, [0, 0, 0, 2 * generator]),
        Shape::Short => vec![Table::sparse(&polynomial(source, 6, [6, 0, 0, 0]))],
        Shape::Sparse => vec![Table::sparse(&polynomial(source, 6, [400, 0, 0, 0]))],
        Shape::Cluster => vec![Table::sparse(&polynomial(source, 4, [3, 0, 0, 0]))],
        Shape::Curve => {
            (0..2).map(|_| Table::sparse(&polynomial(source, 5, [2, 0, 0, 0]))).collect()
        }
        Shape::Reducible => {
            let product = |source: &mut Source| {
                let [f, g] =
                    [(); 2].map(|()| polynomial(source, 3 - cut as usize, [1, 1, 1, generator]));
                Table::sparse(&(0..source.random.below(3)).fold(f, |f, _| f * &g))
            };
            (0..2 + source.random.below(2)).map(|_| product(source)).collect()
        }
        Shape::Index => {
            let index = 1 + size(&mut source.random, 3000);
            vec![Table { columns: 1, entries: vec![index.into()] }]
        }
        Shape::Multivariate(count) => products(count, 4, [2, 2, 1, generator]),
        Shape::Matrix | Shape::System => {
            let order = 1 + size(&mut source.random, 12 >> cut);
            let columns = order + usize::from(shape == Shape::System);
            let entries = (0..order * columns).map(|_| source.coefficient()).collect();
            vec![Table { columns, entries }]
        }
        Shape::Lattice => {
            let order = 1 + source.random.below(24) as usize;
            let mut entries: Vec<Integer> = Vec::new();
            for i in 0..order {
                let factor = pick(&mut source.random, &[1, 1, 2, 6, 35]);
                let is_repeated = i > 0 && source.random.below(2 * order as u64) == 0;
                for j in 0..order {
                    let entry = if is_repeated { entries[j].clone() } else { source.coefficient() };
                    entries.push(entry * factor);
                }
            }
            vec![Table { columns: order, entries }]
        }
        Shape::Terms => {
            let order = 1 + size(&mut source.random, 5);
            vec![Table {
                columns: order,
                entries: (0..order * order).map(|_| source.coefficient()).collect(),
            }]
        }
        Shape::Member | Shape::Ideal | Shape::Ideals => {
            let degrees = [1 + u64::from(shape == Shape::Ideal), 2, 1, generator];
            (0..2 + source.random.below(2) + u64::from(shape == Shape::Member))
                .map(|_| Table::sparse(&polynomial(source, 4 - cut as usize, degrees)))
                .collect()
        }
    }
}

fn written(table: &Table, generator: Generator) -> String {
    let term = |row: &[Integer]| {
        let names = ["x", "y", "z", generator.written()];
        let powers = names.iter().zip(&row[1..]).filter(|(_, e)| !e.is_zero());
        format!("({}){}", row[0], powers.map(|(name, e)| format!("*{name}^{e}")).join(""))
    };
    table.rows().map(term).chain(["0".to_owned()]).join(" + ")
}

/// With a space after each exponent, since Singular reads the fraction 2/3 in a^2/3.
fn spaced(text: &str) -> String {
    let space = |(i, piece): (usize, &str)| {
        let (exponent, rest) =
            piece.split_at(piece.find(|c: char| !c.is_ascii_digit()).unwrap_or(piece.len()));
        if i == 0 { piece.to_owned() } else { format!("{exponent} {rest}") }
    };
    text.split('^').enumerate().map(space).join("^")
}

impl Problem {
    pub fn draw(seed: u64) -> Self {
        let random = &mut Random::new(seed);
        let check = &CHECKS[random.below(CHECKS.len() as u64) as usize];
        let coefficients = Coefficients::draw(check, random);
        let (method, order) = (
            pick(random, check.methods),
            pick(random, &ORDERS[..ORDERS.len() - usize::from(check.is_graded)]),
        );
        let is_wide = check.shape.is_for_pari()
            && !matches!(check.shape, Shape::Short | Shape::Cluster | Shape::Curve);
        let bits = if is_wide { pick(random, &[1, 2, 4, 33, 70]) } else { 2 };
        let source = &mut Source { random: Random::new(random.word()), modulus: 0.into(), bits };
        let tables = operands(source, check.shape, coefficients.generator());
        Problem { check, method, coefficients, order, tables }
    }

    /// The operands, with fractions where there may be some.
    fn operands(&self) -> Vec<String> {
        let is_rational = matches!(&self.coefficients, Coefficients::Field(p, _) if p.is_zero());
        let scale = if is_rational { "5/6*" } else { "" };
        let generator = self.coefficients.generator();
        let entry = |n: &Integer| match generator {
            _ if self.check.shape == Shape::Terms => {
                format!("{scale}({n})*x^{}", (n.abs() + 1) % 3)
            }
            Generator::None => format!("{scale}({n})"),
            _ => format!("{scale}({}) + ({})*{}", n / 2, n % 2, generator.written()),
        };
        let list = |entries: &mut dyn Iterator<Item = &Integer>| {
            format!("[{}]", entries.map(entry).join(", "))
        };
        let table = &self.tables[0];
        let order = table.rows().len();
        let square =
            || format!("[{}]", table.rows().map(|row| list(&mut row[..order].iter())).join(", "));
        let all =
            || self.tables.iter().map(|table| format!("{scale}({})", written(table, generator)));
        match self.check.shape {
            Shape::Index => vec![table.entries[0].to_string()],
            Shape::Matrix | Shape::Lattice | Shape::Terms => vec![square()],
            Shape::System => vec![square(), list(&mut table.rows().map(|row| &row[order]))],
            Shape::Cluster => {
                all().map(|f| format!("({f})^{} - 3/10^{}", 3 * order, 70 * order)).collect()
            }
            Shape::Ideals => vec![all().skip(1).join(", "), all().take(1).join(", ")],
            _ => all().collect(),
        }
    }

    /// The c of [`Shape::Curve`].
    fn level(&self) -> usize {
        self.tables[0].rows().len() % 3
    }

    pub fn arguments(&self) -> Vec<String> {
        let mut words: Vec<_> = self.check.command.split(' ').map(str::to_owned).collect();
        match (self.check.shape, self.operands()) {
            (Shape::Fraction, parts) => words.push(format!("({})/({})", parts[0], parts[1])),
            (Shape::Curve, parts) => {
                let [f, g] =
                    [(0, "(x + y)"), (1, "(x - y)")].map(|(i, line)| parts[i].replace('x', line));
                words.push(format!("({f})^2 + ({g})^2 - {}", self.level()));
            }
            (_, operands) => words.extend(operands),
        }
        words.extend(self.check.last.map(str::to_owned));
        words.push(format!("--method={}", self.method));
        if !self.check.command.contains("--ring") {
            words.extend(self.coefficients.options());
        }
        match self.check.shape {
            Shape::Matrix | Shape::System | Shape::Lattice => {}
            Shape::Curve => words.push("--vars=x,y".to_owned()),
            shape if shape.is_for_pari() => words.push("--vars=x".to_owned()),
            _ => words.extend(["--vars=x,y,z".to_owned(), format!("--order={}", self.order.0)]),
        }
        words
    }

    fn literal(&self, value: &Value) -> String {
        let is_pari = self.check.shape.is_for_pari();
        match value {
            Value::String(text) if is_pari => format!("({text})"),
            // A Hilbert series comes in t, which Singular's ring lacks.
            Value::String(text) => format!("poly({})", spaced(&text.replace('t', "x"))),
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
                // An answer of `solve` has only some of these.
                let absent = ["solutions", "components", "real", "point"].map(str::to_owned);
                let empty = Value::Array(Vec::new());
                let members = answer.iter().chain(absent.iter().map(|key| (key, &empty)));
                let longest_first = members.sorted_by_key(|(key, _)| usize::MAX - key.len());
                longest_first.fold(self.check.holds.to_owned(), |text, (key, value)| {
                    text.replace(&format!("${key}"), &self.literal(value)).replace(
                        &format!("$#{key}"),
                        &value.as_array().map_or(0, Vec::len).to_string(),
                    )
                })
            });
        let operands = self.operands();
        let (first, last, all) = (&operands[0], &operands[operands.len() - 1], operands.join(", "));
        if self.check.shape.is_for_pari() {
            let values = match self.check.shape {
                Shape::Index => format!("N = {first}"),
                Shape::Constants(_) => format!("V = [{all}] * one"),
                Shape::Matrix | Shape::System | Shape::Lattice | Shape::Terms => {
                    format!("n = #{first}; A = rows({first}); B = {last}~ * one")
                }
                _ => format!(
                    "V = [Pol(1) * c * one | c <- [{all}]]; f = V[1]; g = V[#V]; n = deg(f) + deg(g); c = {}",
                    self.level()
                ),
            };
            let ring = self.coefficients.for_pari();
            return format!("{ring}; {values}; print({number}, \" \", if({condition}, 1, 0))\n");
        }
        let ring = self.coefficients.for_singular(self.order.1);
        let values = match self.check.shape {
            Shape::Multivariate(_) => format!("poly f = {first}; poly g = {last}"),
            Shape::Member => format!("poly f = {first}; ideal J = {}", operands[1..].join(", ")),
            Shape::Ideals => format!("ideal I = {first}; ideal J = {last}"),
            _ => format!("ideal I = {all}"),
        };
        format!(
            "ring r = {ring}; {values}; string({number}) + \" \" + string({condition}); kill r;\n"
        )
    }
}
