//! The workloads: what is computed, from which seed, and beside which peers.

use std::path::Path;

use alg::prelude::*;
use alg::rings::Random;
use clap::ValueEnum;

use crate::breadth;
use crate::generate::{
    Source, chebyshev, dense_ring, mignotte, sparse_ring, swinnerton_dyer, wilkinson,
};
use crate::jobs::{Job, Rival};
use crate::peers::Peer;
use crate::systems::{self, Question, System};
use crate::task::{Op, Task};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Suite {
    /// The workloads that the targets are stated for.
    Main,
    /// Degree 10, or three variables and ten terms.
    Small,
    /// Real and complex roots.
    Roots,
    /// Other rings, matrices of polynomials and other orders, through the command.
    Breadth,
    /// Further families and sizes.
    Extra,
    /// Gcds in 2 to 12 variables, from very sparse to dense.
    Sweep,
    /// Every system in the folder of `--systems`.
    Files,
}

/// How a run departs from the usual inputs.
#[derive(Clone)]
pub struct Variant {
    pub seed: u64,
    /// The work, as a multiple of the usual.
    pub scale: f64,
    /// In place of the prime of a workload that has one.
    pub prime: Option<Integer>,
}

pub enum Problem {
    Task(Task),
    System(System, Question),
    Job(Job, &'static [Rival]),
}

type Maker = Box<dyn Fn(&mut Source, f64) -> Problem>;

pub struct Workload {
    pub name: String,
    pub peers: &'static [Peer],
    modulus: Integer,
    bits: u64,
    make: Maker,
}

impl Workload {
    /// `None` if a peer does not take the variant's prime.
    pub fn problem(&self, variant: &Variant) -> Option<Problem> {
        let modulus = variant
            .prime
            .clone()
            .filter(|_| !self.modulus.is_zero())
            .unwrap_or(self.modulus.clone());
        let problem = (self.make)(
            &mut Source {
                random: Random::new(variant.seed),
                modulus: modulus.clone(),
                bits: self.bits,
            },
            variant.scale,
        );
        let widest = match &problem {
            Problem::System(..) => 31,
            Problem::Task(Task {
                op: Op::SparseMul | Op::SparseGcd | Op::SparseFactor, ..
            }) => 64,
            Problem::Task(_) | Problem::Job(..) => u64::MAX,
        };
        (modulus.bits() <= widest).then_some(problem)
    }
}

const FLINT: &[Peer] = &[Peer::Flint];
const WITH_NTL: &[Peer] = &[Peer::Flint, Peer::Ntl];
const WITH_PARI: &[Peer] = &[Peer::Flint, Peer::Pari];
const ALL: &[Peer] = &[Peer::Flint, Peer::Ntl, Peer::Pari];
const MSOLVE: &[Peer] = &[Peer::Msolve(2), Peer::Msolve(44)];

const P30: &str = "2^30 + 3";
const P60: &str = "2^60 - 93";
const P255: &str = "2^255 - 19";

/// The coefficients of a workload.
#[derive(Clone, Copy)]
enum Over {
    Prime(&'static str),
    Bits(u64),
}

use Over::{Bits, Prime};

fn workload(
    name: impl Into<String>,
    peers: &'static [Peer],
    over: Over,
    make: impl Fn(&mut Source, f64) -> Problem + 'static,
) -> Workload {
    let (modulus, bits) = match over {
        Prime(text) => (ZZ.parse(text).expect("it is well formed"), 0),
        Bits(bits) => (Integer::ZERO, bits),
    };
    Workload { name: name.into(), peers, modulus, bits, make: Box::new(make) }
}

fn task(
    name: impl Into<String>,
    peers: &'static [Peer],
    over: Over,
    make: impl Fn(&mut Source, f64) -> Task + 'static,
) -> Workload {
    workload(name, peers, over, move |source, scale| Problem::Task(make(source, scale)))
}

/// The size at which work that grows with this power of it is `scale` times as much.
fn size(usual: usize, scale: f64, power: f64) -> usize {
    (usual as f64 * scale.powf(1.0 / power)).round() as usize
}

/// The same for work that grows by this factor with each step.
fn steps(usual: usize, scale: f64, factor: f64) -> usize {
    (usual as f64 + scale.log(factor)).round() as usize
}

fn system(
    name: &str,
    over: Over,
    question: Question,
    family: fn(usize, &Integer) -> System,
    (usual, factor): (usize, f64),
) -> Workload {
    workload(name, MSOLVE, over, move |source, scale| {
        Problem::System(family(steps(usual, scale, factor), &source.modulus), question)
    })
}

fn file(name: &str, path: &Path, question: Question) -> Option<Workload> {
    let system = System::read(&std::fs::read_to_string(path).ok()?).ok()?;
    let fits = question != Question::RealSolutions || system.characteristic.is_zero();
    fits.then(|| {
        workload(name, MSOLVE, Bits(0), move |_, _| Problem::System(system.clone(), question))
    })
}

fn dense_pair(op: Op, source: &mut Source, degrees: [usize; 2]) -> Task {
    let operands = degrees.map(|degree| source.dense(degree));
    source.dense_task(op, &operands)
}

/// gcd(ag, bg).
fn dense_gcd(source: &mut Source, degrees: [usize; 3]) -> Task {
    let [a, b, g] = degrees.map(|degree| source.dense(degree));
    source.dense_task(Op::Gcd, &[a * &g, b * g])
}

fn dense_factor(source: &mut Source, count: usize, degree: usize) -> Task {
    let product = dense_ring().product((0..count).map(|_| source.dense(degree)).collect());
    source.dense_task(Op::Factor, &[product])
}

/// gcd(ag, bg), from the terms and the degree of the cofactors and of g.
fn sparse_gcd(
    source: &mut Source,
    variables: usize,
    cofactor: (usize, u64),
    gcd: (usize, u64),
) -> Task {
    let [a, b, g] =
        [cofactor, cofactor, gcd].map(|(terms, degree)| source.sparse(variables, terms, degree));
    source.sparse_task(Op::SparseGcd, &[a * &g, b * g])
}

fn sparse_factor(
    source: &mut Source,
    count: usize,
    variables: usize,
    terms: usize,
    degree: u64,
) -> Task {
    let product = sparse_ring(variables)
        .product((0..count).map(|_| source.sparse(variables, terms, degree)).collect());
    source.sparse_task(Op::SparseFactor, &[product])
}

fn written(source: &Source, op: Op, variables: usize, operands: &[String]) -> Task {
    source.sparse_task(
        op,
        &operands
            .iter()
            .map(|text| sparse_ring(variables).parse(text).expect("it is well formed"))
            .collect::<Vec<_>>(),
    )
}

fn dense_gcd_in_seven(source: &mut Source, power: usize) -> Task {
    let mut form = |constant: i64| {
        format!(
            "((1{})^{power} + {constant})",
            (1..=7)
                .map(|i| format!(
                    "{}{}*x{i}",
                    ["+", "-"][source.random.below(2) as usize],
                    2 * i + 1
                ))
                .collect::<String>()
        )
    };
    let [a, b, g] = [1, 2, 3].map(&mut form);
    written(source, Op::SparseGcd, 7, &[format!("{a}*{g}"), format!("{b}*{g}")])
}

fn main_suite(folder: &Path) -> Vec<Workload> {
    let fateman = |power: usize| format!("(1 + x1 + x2 + x3 + x4)^{power}");
    let pearce = |power: usize| {
        [
            format!("(1 + x1 + x2 + 2*x3^2 + 3*x4^3 + 5*x5^5)^{power}"),
            format!("(1 + x5 + x4 + 2*x3^2 + 3*x2^3 + 5*x1^5)^{power}"),
        ]
    };
    let mut all = vec![
        task("mul-gf", FLINT, Prime(P60), |s, k| {
            dense_pair(Op::Mul, s, [size(1 << 20, k, 1.0) - 1; 2])
        }),
        task("mul-dense", FLINT, Bits(0), move |s, k| {
            written(
                s,
                Op::SparseMul,
                4,
                &[fateman(size(30, k, 7.0)), fateman(size(30, k, 7.0)) + "+ 1"],
            )
        }),
        task("mul-sparse", FLINT, Bits(0), move |s, k| {
            written(s, Op::SparseMul, 5, &pearce(size(12, k, 8.0)))
        }),
        task("gcd-gf", WITH_NTL, Prime(P60), |s, k| dense_gcd(s, [size(50_000, k, 1.0); 3])),
        task("gcd-z", WITH_NTL, Bits(2000), |s, k| dense_gcd(s, [size(2000, k, 1.0); 3])),
        task("gcd-mv-sparse", FLINT, Bits(30), |s, k| {
            sparse_gcd(s, 8, (size(400, k, 2.0), 20), (size(400, k, 2.0), 20))
        }),
        task("gcd-mv-sparse-gf", FLINT, Prime(P30), |s, k| {
            sparse_gcd(s, 8, (size(400, k, 2.0), 20), (size(400, k, 2.0), 20))
        }),
        task("gcd-mv-dense", FLINT, Bits(0), |s, k| dense_gcd_in_seven(s, steps(7, k, 3.5))),
        task("resultant-z", WITH_PARI, Bits(100), |s, k| {
            dense_pair(Op::Resultant, s, [size(500, k, 3.0); 2])
        }),
        task("det-gf", FLINT, Prime(P30), |s, k| s.matrix(size(1500, k, 3.0))),
        task("det-z", FLINT, Bits(10), |s, k| s.matrix(size(600, k, 3.3))),
        task("det-z-wide", FLINT, Bits(1000), |s, k| s.matrix(size(100, k, 3.7))),
        task("factor-gf2", WITH_NTL, Prime("2"), |s, k| dense_factor(s, 1, size(20_000, k, 2.5))),
        task("factor-gf17", WITH_NTL, Prime("17"), |s, k| dense_factor(s, 1, size(5000, k, 2.0))),
        task("factor-gf60", WITH_NTL, Prime(P60), |s, k| dense_factor(s, 1, size(3000, k, 2.0))),
        task("factor-gf255", WITH_NTL, Prime(P255), |s, k| dense_factor(s, 1, size(500, k, 2.0))),
        task("factor-z-random", ALL, Bits(100), |s, k| dense_factor(s, 4, size(250, k, 2.0))),
        task("factor-z-sd8", ALL, Bits(0), |s, k| {
            s.dense_task(Op::Factor, &[swinnerton_dyer(steps(8, k, 10.0))])
        }),
        task("factor-z-sd7x8", ALL, Bits(0), |s, k| {
            s.dense_task(
                Op::Factor,
                &[swinnerton_dyer(steps(7, k, 10.0)) * swinnerton_dyer(steps(8, k, 10.0))],
            )
        }),
        task("factor-mv-sparse", FLINT, Bits(30), |s, k| {
            sparse_factor(s, 3, 6, size(40, k, 3.0), 10)
        }),
        task("factor-mv-sparse-gf", FLINT, Prime(P30), |s, k| {
            sparse_factor(s, 3, 6, size(40, k, 3.0), 10)
        }),
        task("factor-mv-dense", FLINT, Bits(0), move |s, k| {
            written(
                s,
                Op::SparseFactor,
                4,
                &[format!("({0} + 1)*({0} + 2)", fateman(size(20, k, 6.0)))],
            )
        }),
        system("gb-gf-cyclic8", Prime(P30), Question::Leads, systems::cyclic, (8, 40.0)),
        system("gb-gf-katsura11", Prime(P30), Question::Leads, systems::katsura, (11, 6.0)),
        system("gb-gf-eco13", Prime(P30), Question::Leads, systems::eco, (13, 6.0)),
        system("gb-gf-noon9", Prime(P30), Question::Leads, systems::noon, (9, 9.0)),
    ];
    all.extend(
        [("gb-gf-covid", "covid.ms"), ("gb-gf-sirs", "sirs-forced.ms")]
            .into_iter()
            .filter_map(|(name, path)| file(name, &folder.join(path), Question::Leads)),
    );
    all.extend([
        system("gb-q-cyclic7", Bits(0), Question::Basis, systems::cyclic, (7, 40.0)),
        system("gb-q-katsura9", Bits(0), Question::Basis, systems::katsura, (9, 10.0)),
        system("gb-q-eco11", Bits(0), Question::Basis, systems::eco, (11, 10.0)),
        system("solve-katsura9", Bits(0), Question::RealSolutions, systems::katsura, (9, 15.0)),
        system("solve-eco11", Bits(0), Question::RealSolutions, systems::eco, (11, 15.0)),
    ]);
    all
}

fn small_suite() -> Vec<Workload> {
    let over = |(suffix, over): (&str, Over)| {
        [
            task(format!("small-mul-{suffix}"), FLINT, over, |s, _| {
                dense_pair(Op::Mul, s, [10; 2])
            }),
            task(format!("small-gcd-{suffix}"), FLINT, over, |s, _| dense_gcd(s, [5; 3])),
            task(format!("small-resultant-{suffix}"), FLINT, over, |s, _| {
                dense_pair(Op::Resultant, s, [10; 2])
            }),
            task(format!("small-factor-{suffix}"), FLINT, over, |s, _| dense_factor(s, 2, 5)),
            task(format!("small-det-{suffix}"), FLINT, over, |s, _| s.matrix(10)),
            task(format!("small-mul-mv-{suffix}"), FLINT, over, |s, _| {
                let operands = [(); 2].map(|()| s.sparse(3, 10, 5));
                s.sparse_task(Op::SparseMul, &operands)
            }),
            task(format!("small-gcd-mv-{suffix}"), FLINT, over, |s, _| {
                sparse_gcd(s, 3, (10, 5), (10, 5))
            }),
            task(format!("small-factor-mv-{suffix}"), FLINT, over, |s, _| {
                sparse_factor(s, 2, 3, 10, 5)
            }),
        ]
    };
    [("gf", Prime(P30)), ("z", Bits(10))].into_iter().flat_map(over).collect()
}

fn roots_suite() -> Vec<Workload> {
    let of = |name: &str, op, usual: usize, family: fn(usize) -> UniPoly<Integers>| {
        task(name, WITH_PARI, Bits(0), move |s, k| s.dense_task(op, &[family(size(usual, k, 3.0))]))
    };
    let random = |name: &str, op, usual: usize| {
        task(name, WITH_PARI, Bits(100), move |s, k| {
            let f = s.dense(size(usual, k, 2.5));
            s.dense_task(op, &[f])
        })
    };
    vec![
        of("roots-real-wilkinson", Op::RealRoots, 1000, wilkinson),
        of("roots-real-chebyshev", Op::RealRoots, 1000, chebyshev),
        of("roots-real-mignotte", Op::RealRoots, 1000, mignotte),
        random("roots-real-random", Op::RealRoots, 1000),
        of("roots-complex-mignotte", Op::ComplexRoots, 200, mignotte),
        random("roots-complex-random", Op::ComplexRoots, 500),
    ]
}

fn extra_suite(folder: &Path) -> Vec<Workload> {
    let quadrics = |name: &str, over, question, usual: usize| {
        workload(name, MSOLVE, over, move |s, k| {
            Problem::System(
                systems::quadrics(
                    steps(usual, k, 7.0),
                    &s.modulus,
                    if s.bits == 0 { 30 } else { s.bits },
                    &mut s.random,
                ),
                question,
            )
        })
    };
    let mut all = vec![
        task("mul-z", FLINT, Bits(1000), |s, k| dense_pair(Op::Mul, s, [size(20_000, k, 1.0); 2])),
        task("gcd-gf-unbalanced", WITH_NTL, Prime(P60), |s, k| {
            dense_gcd(s, [size(200_000, k, 1.0), 2000, 1000])
        }),
        task("gcd-z-unbalanced", WITH_NTL, Bits(1000), |s, k| {
            dense_gcd(s, [size(8000, k, 1.0), 400, 100])
        }),
        task("gcd-mv-unbalanced", FLINT, Bits(30), |s, k| {
            sparse_gcd(s, 6, (10, 10), (size(5000, k, 1.0), 20))
        }),
        task("factor-gf-many", WITH_NTL, Prime(P30), |s, k| dense_factor(s, size(500, k, 1.5), 4)),
        task("factor-z-many", ALL, Bits(20), |s, k| dense_factor(s, size(60, k, 2.5), 6)),
        task("factor-mv-many", FLINT, Bits(10), |s, k| sparse_factor(s, steps(8, k, 3.0), 3, 5, 3)),
        task("factor-mv-bivariate", FLINT, Prime(P30), |s, k| {
            sparse_factor(s, 2, 2, size(10_000, k, 1.5), size(80, k, 3.0) as u64)
        }),
        system("gb-gf-reimer7", Prime(P30), Question::Leads, systems::reimer, (7, 30.0)),
        quadrics("gb-gf-quadrics11", Prime(P30), Question::Leads, 11),
        system("gb-q-reimer6", Bits(0), Question::Basis, systems::reimer, (6, 30.0)),
        quadrics("gb-q-quadrics7", Bits(8), Question::Basis, 7),
        quadrics("solve-quadrics7", Bits(8), Question::RealSolutions, 7),
        system("gb-gf-cyclic9", Prime(P30), Question::Leads, systems::cyclic, (9, 40.0)),
    ];
    all.extend(file("solve-henrion5", &folder.join("henrion5-qq.ms"), Question::RealSolutions));
    all
}

fn sweep_suite() -> Vec<Workload> {
    let mut all = Vec::new();
    for (variables, full) in [(2, 60), (3, 12), (4, 6), (6, 3), (8, 2), (12, 1)] {
        // The terms and the degree of each of the three parts.
        let shapes = [
            ("sparsest", (12, 8 * full + 20)),
            ("sparse", (100, 3 * full + 3)),
            ("middle", (300, full + full / 2 + 1)),
            ("dense", (1500, full)),
        ];
        for (shape, part) in shapes {
            let small = (4, 1 + part.1 / 4);
            for (gcd, cofactor, common) in [
                ("trivial", (8 * part.0, 2 * part.1), (1, 0)),
                ("small", part, small),
                ("half", part, part),
                ("large", small, part),
            ] {
                let over = |(suffix, over)| {
                    task(
                        format!("sweep-{variables}-{shape}-{gcd}-{suffix}"),
                        FLINT,
                        over,
                        move |s, _| sparse_gcd(s, variables, cofactor, common),
                    )
                };
                all.extend([("z", Bits(20)), ("gf", Prime(P30))].map(over));
            }
        }
    }
    all
}

fn breadth_suite() -> Vec<Workload> {
    let row = |&(name, rivals, job): &breadth::Row| {
        workload(name, &[], Bits(0), move |source, _| Problem::Job(job(&mut source.random), rivals))
    };
    breadth::ROWS.iter().map(row).collect()
}

fn files_suite(folder: &Path) -> Vec<Workload> {
    let paths = itertools::sorted(
        std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()),
    );
    let both = |path: std::path::PathBuf| {
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        [
            file(&format!("basis-{name}"), &path, Question::Basis),
            file(&format!("real-{name}"), &path, Question::RealSolutions),
        ]
    };
    paths.flat_map(both).flatten().collect()
}

/// `folder` holds other people's systems; those that are absent are skipped.
pub fn suite(suite: Suite, folder: &Path) -> Vec<Workload> {
    match suite {
        Suite::Main => main_suite(folder),
        Suite::Small => small_suite(),
        Suite::Roots => roots_suite(),
        Suite::Breadth => breadth_suite(),
        Suite::Extra => extra_suite(folder),
        Suite::Sweep => sweep_suite(),
        Suite::Files => files_suite(folder),
    }
}
