//! The kernels, and the algorithms on both sides of their thresholds. A group is named in the
//! comment of each constant that rests on it: `cargo bench -p alg-benches -- GROUP`.

use std::time::Duration;

use alg::gcd::{euclid, gcd_small_primes, gcd_subresultant};
use alg::poly::ProductMethod;
use alg::poly::dense::PolyModulus;
use alg::prelude::*;
use alg::rings::kernels::binary;
use alg::rings::slices::convolution;
use alg::rings::{Random, shift, slices};
use alg_benches::generate::Source;
use alg_benches::systems::{self, Question};
use criterion::{Criterion, Throughput, criterion_group, criterion_main};

const P30: u64 = (1 << 30) + 3;
const P60: u64 = (1 << 60) - 93;

fn field(p: u64) -> PrimeField {
    PrimeField::new(p).unwrap()
}

fn source(bits: u64) -> Source {
    Source { random: Random::new(bits), modulus: Integer::ZERO, bits }
}

fn pair<R: Ring>(ring: &R, bits: u64, lengths: [usize; 2]) -> [UniPoly<R>; 2] {
    let mut source = source(bits);
    lengths.map(|len| source.dense(len - 1).map(ring, |c| ring.from_integer(c)))
}

/// Times `work`, which handles so many elements.
fn time<T>(c: &mut Criterion, group: &str, name: String, elements: usize, work: impl Fn() -> T) {
    c.benchmark_group(group)
        .throughput(Throughput::Elements(elements as u64))
        .bench_function(name, |b| b.iter(&work));
}

fn vectors(c: &mut Criterion) {
    for (field, len) in itertools::iproduct!([P30, P60].map(field), [8, 16, 1024]) {
        let [a, b] = pair(&field, 64, [len; 2]);
        time(c, "dot", format!("{field}/{len}"), len, || {
            field.dot(a.coefficients(), b.coefficients())
        });
    }
    for len in [7, 8, 24, 48, 320] {
        let words: Vec<u64> = (0..len as u64).map(|seed| Random::new(seed).word()).collect();
        time(c, "binary", len.to_string(), len, || binary::mul(&words, &words));
    }
    for limbs in [300, 600, 1200, 2400, 40_000, 100_000] {
        let [a, b] = [1, 2].map(|seed| Random::new(seed).natural(64 * limbs as u64));
        let [x, y] = [&a, &b].map(|n| rug::Integer::from(n.clone()));
        time(c, "integer", format!("alg/{limbs}"), limbs, || &a * &b);
        time(c, "integer", format!("gmp/{limbs}"), limbs, || rug::Integer::from(&x * &y));
    }
}

fn products<R: Ring>(c: &mut Criterion, ring: R, bits: u64, lengths: &[usize]) {
    for &len in lengths {
        let [a, b] = pair(&ring, bits, [len; 2]);
        time(
            c,
            "convolution",
            format!("{:.12}/{bits} bits/auto/{len}", ring.to_string()),
            len,
            || &a * &b,
        );
        if len <= 256 {
            time(
                c,
                "convolution",
                format!("{:.12}/{bits} bits/schoolbook/{len}", ring.to_string()),
                len,
                || convolution::schoolbook(&ring, a.coefficients(), b.coefficients()),
            );
        }
    }
}

/// One forward transform, in butterflies a second.
fn transforms(c: &mut Criterion) {
    let field = field(alg::rings::multimodular::Family::Fourier.primes(0, 1)[0]);
    for levels in [10, 14, 18] {
        let ([a, _], convolver) = (
            pair(&field, 64, [1 << levels, 1]),
            convolution::Convolver::exact(&field, 1 << levels),
        );
        time(c, "transform", levels.to_string(), levels << (levels - 1), || {
            convolver.prepare(a.coefficients())
        });
    }
}

fn dense(c: &mut Criterion) {
    // The second has a transform of its own, so that the speed of one prime shows.
    [P30, alg::rings::multimodular::Family::Fourier.primes(0, 1)[0], P60, 17, 2]
        .into_iter()
        .for_each(|p| {
            products(c, field(p), 64, &[16, 32, 64, 128, 2048, 1 << 14, 1 << 19, 1 << 20])
        });
    [20, 50, 500].into_iter().for_each(|bits| products(c, ZZ, bits, &[16, 32, 64, 128, 1024]));
    [2000, 20_000].into_iter().for_each(|bits| products(c, ZZ, bits, &[3, 4, 7, 8]));
    products(c, BigPrimeField::new((Integer::ONE << 255) - 19).unwrap(), 255, &[8, 16, 32, 512]);
    for (field, len) in itertools::iproduct!([P30, P60].map(field), [12, 48, 96, 192, 384, 768]) {
        let [a, b] = pair(&field, 64, [2 * len - 2, len]).map(|f| f.monic().unwrap());
        let modulus = PolyModulus::new(&field, b.coefficients());
        time(c, "division", format!("{field}/auto/{len}"), len, || a.div_rem(&b));
        time(c, "division", format!("{field}/prepared/{len}"), len, || {
            modulus.reduce(a.coefficients().to_vec())
        });
        time(c, "division", format!("{field}/schoolbook/{len}"), len, || {
            slices::divide(&field, &mut a.coefficients().to_vec(), b.coefficients(), &1)
        });
        time(c, "gcd", format!("{field}/auto/{len}"), len, || a.gcd(&b));
        time(c, "gcd", format!("{field}/euclid/{len}"), len, || {
            euclid(a.ring(), &a, &b, &Control::default())
        });
        time(c, "factor", format!("{field}/{len}"), len, || b.factor());
    }
    for len in [4, 8, 16] {
        let [a, b] = pair(&ZZ, 20, [len; 2]);
        time(c, "gcd", format!("Z/primes/{len}"), len, || {
            gcd_small_primes(&a, &b, &Control::default())
        });
        time(c, "gcd", format!("Z/subresultant/{len}"), len, || {
            gcd_subresultant(&a, &b, &Control::default())
        });
    }
    for len in [64, 128, 256, 1024] {
        let [a, _] = pair(&ZZ, 1000, [len; 2]);
        time(c, "shift", len.to_string(), len, || a.taylor_shift(&Integer::ONE));
        time(c, "shift", format!("lazy/{len}"), len, || shift::shift_by_one(a.coefficients()));
    }
}

fn matrices(c: &mut Criterion) {
    for (field, n) in
        itertools::iproduct!([65_521, (1 << 28) - 57, P30, P60].map(field), [16, 17, 47, 48, 512])
    {
        let mut random = Random::new(1);
        let a = Matrix::from_fn(field, n, n, |_, _| field.sample(&mut random));
        time(c, "matrix", format!("{field}/product/{n}"), n * n * n, || &a * &a);
        time(c, "matrix", format!("{field}/determinant/{n}"), n * n * n / 3, || a.determinant());
    }
    for (n, method) in itertools::iproduct!(
        [6, 12, 30, 60],
        [MatrixMethod::Auto, MatrixMethod::Bareiss, MatrixMethod::SmallPrimes]
    ) {
        let mut source = source(10);
        let a = Matrix::from_fn(ZZ, n, n, |_, _| source.coefficient());
        time(c, "matrix", format!("Z/{method:?}/{n}"), n, || {
            a.determinant_with(method, &Control::default())
        });
    }
}

fn sparse(c: &mut Criterion) {
    for (variables, terms, degree) in [(3, 30, 5), (3, 300, 8), (2, 2000, 40), (5, 500, 10)] {
        let mut source = source(20);
        let [a, b] = [(); 2].map(|()| source.sparse(variables, terms, degree));
        let product = &a * &b;
        for method in
            [ProductMethod::Auto, ProductMethod::Heap, ProductMethod::Array, ProductMethod::Dense]
                .into_iter()
                .take(if variables < 5 { 4 } else { 3 })
        {
            let (name, pairs) = (
                format!("{variables} variables/{terms} terms/{method:?}"),
                a.term_count() * b.term_count(),
            );
            time(c, "sparse", format!("product/{name}"), pairs, || {
                a.mul_with(&b, method, &Control::default())
            });
            time(c, "sparse", format!("quotient/{name}"), pairs, || {
                product.exact_quotient_with(&b, method, &Control::default())
            });
        }
    }
    for (name, system) in [
        ("cyclic7", systems::cyclic(7, &P30.into())),
        ("katsura9", systems::katsura(9, &P30.into())),
    ] {
        time(c, "f4", name.to_owned(), 1, || system.answer(Question::Leads, &mut std::io::sink()));
    }
}

criterion_group! {
    name = kernels;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(30)).measurement_time(Duration::from_millis(120)).nresamples(1001);
    targets = vectors, transforms, dense, matrices, sparse
}
criterion_main!(kernels);
