//! Random tasks for FLINT, whose sizes lie on both sides of every threshold.

use alg::prelude::*;
use alg::rings::Random;
use alg_benches::generate::{Dense, Source, Sparse, dense_ring, sparse_ring};
use alg_benches::task::{Op, Task};

const PRIMES: [&str; 24] = [
    "2",
    "2",
    "3",
    "5",
    "17",
    "251",
    "1031",
    "65521",
    "998244353",
    "2^31 - 1",
    "2^31 + 11",
    "2^32 - 5",
    "2^32 + 15",
    "2^49 - 81",
    "2^50 - 27",
    "2^56 - 5",
    "2^56 + 81",
    "2^62 - 57",
    "2^62 + 135",
    "2^63 - 25",
    "2^63 + 29",
    "2^64 - 59",
    "2^64 + 13",
    "2^127 - 1",
];

pub fn pick<T: Copy>(random: &mut Random, choices: &[T]) -> T {
    choices[random.below(choices.len() as u64) as usize]
}

pub fn prime(random: &mut Random) -> Integer {
    ZZ.parse(pick(random, &PRIMES)).expect("it is well formed")
}

/// Below the bound, and mostly far below.
pub fn size(random: &mut Random, bound: usize) -> usize {
    let fraction = random.below(1 << 20) as f64 / f64::from(1 << 20);
    (bound as f64).powf(fraction.powf(1.5)) as usize - random.below(2) as usize
}

/// Random, or with gaps, or with the coefficients that strain a bound.
fn dense(source: &mut Source, bound: usize) -> Dense {
    let degree = size(&mut source.random, bound);
    let extreme = (Integer::from(1) << source.bits) - Integer::from(1);
    let monomial = || dense_ring().from_integers((0..degree + 2).map(|i| i64::from(i > degree)));
    match source.random.below(10) {
        0 => dense_ring().from_integers(vec![-1; degree + 1]),
        1 if source.modulus.is_zero() => dense_ring().from_integers(vec![extreme; degree + 1]),
        2 => monomial() - 1,
        3 => monomial() + source.dense(degree.min(1)),
        _ => source.dense(degree),
    }
}

fn sparse(source: &mut Source, variables: usize, terms: usize, degree: u64) -> Sparse {
    let terms = 1 + size(&mut source.random, terms);
    source.sparse(variables, terms, degree)
}

pub fn draw(seed: u64) -> Task {
    let mut random = Random::new(seed);
    let op = pick(
        &mut random,
        &[
            Op::Mul,
            Op::Gcd,
            Op::Resultant,
            Op::Factor,
            Op::Det,
            Op::SparseMul,
            Op::SparseGcd,
            Op::SparseFactor,
        ],
    );
    let is_sparse = matches!(op, Op::SparseMul | Op::SparseGcd | Op::SparseFactor);
    // FLINT's driver has sparse polynomials only over Z and word primes.
    let modulus = Some(prime(&mut random))
        .filter(|p| random.below(5) >= 2 && !(is_sparse && p.bits() > 64))
        .unwrap_or_default();
    let bits = pick(&mut random, &[1, 2, 2, 8, 8, 30, 31, 49, 62, 63, 64, 65, 128, 300]);
    // Most problems are small, so that there can be many.
    let reach = pick(&mut random, &[[1; 15].as_slice(), &[3, 3, 3, 3, 10, 20]].concat());
    let (variables, degree) = (1 + random.below(5) as usize, pick(&mut random, &[1, 2, 3, 5]));
    let source = &mut Source { random, modulus, bits };
    match op {
        Op::Mul => {
            let operands = [(); 2].map(|()| dense(source, 500 * reach));
            source.dense_task(op, &operands)
        }
        Op::Gcd | Op::Resultant => {
            let bound = if source.modulus.is_zero() { 8 } else { 150 } * reach;
            let [f, g, common] = [(); 3].map(|()| dense(source, bound));
            let is_planted = source.random.below(8) < if op == Op::Gcd { 6 } else { 1 };
            let operands = if is_planted { [f * &common, g * &common] } else { [f, g] };
            source.dense_task(op, &operands)
        }
        Op::Factor => {
            let f = (0..=source.random.below(4)).fold(dense_ring().one(), |f, _| {
                let factor = dense(source, 10 * reach);
                (0..pick(&mut source.random, &[1, 1, 1, 2, 3])).fold(f, |f, _| f * &factor)
            });
            source.dense_task(op, &[f])
        }
        Op::Det => {
            let order = 1 + size(&mut source.random, 14 * reach);
            let mut task = source.matrix(order);
            let entries = &mut task.tables[0].entries;
            match source.random.below(6) {
                0 => {
                    (0..order).for_each(|j| entries[j] = entries[entries.len() - order + j].clone())
                }
                1 => entries
                    .iter_mut()
                    .filter(|_| source.random.below(3) > 0)
                    .for_each(|entry| *entry = Integer::default()),
                _ => {}
            }
            task
        }
        Op::SparseMul => {
            let degree = pick(&mut source.random, &[degree, degree, 15, 127, 1 << 15, 1 << 32]);
            let operands = [(); 2].map(|()| sparse(source, variables, 40 * reach, degree));
            source.sparse_task(op, &operands)
        }
        Op::SparseGcd => {
            let [f, g, common] = [(); 3].map(|()| sparse(source, variables, 8 * reach, degree));
            source.sparse_task(op, &[f * &common, g * &common])
        }
        _ => {
            let f = (0..=source.random.below(3)).fold(sparse_ring(variables).one(), |f, _| {
                let factor = sparse(source, variables, 4 + reach.min(10), degree.min(3));
                (0..pick(&mut source.random, &[1, 1, 1, 2])).fold(f, |f, _| f * &factor)
            });
            let vanishes = f.coefficients().iter().all(|c| source.reduce(c).is_zero());
            source.sparse_task(op, &[if vanishes { f + 1 } else { f }])
        }
    }
}
