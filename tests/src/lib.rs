//! Seeded inputs for the tests, skewed to the edges.

use alg::prelude::*;
use alg::rings::Random;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// The examples of the manual are tests.
#[cfg(doctest)]
#[doc = concat!(include_str!("../../README.md"), include_str!("../../docs/tutorial.md"), include_str!("../../docs/formats.md"), include_str!("../../docs/guarantees.md"))]
struct Manual;

/// `ALG_TEST_SEED` and `ALG_TEST_FACTOR` draw other cases, and so many times more.
pub fn config(cases: u32) -> ProptestConfig {
    let setting =
        |name| std::env::var(name).ok().and_then(|value| value.parse().ok()).unwrap_or(1u32);
    ProptestConfig {
        cases: cases * setting("ALG_TEST_FACTOR"),
        rng_seed: RngSeed::Fixed(setting("ALG_TEST_SEED").into()),
        failure_persistence: None,
        max_shrink_iters: 50,
        ..Default::default()
    }
}

/// Tiny primes, and those on both sides of 2^31, 2^32, 2^49, 2^56, 2^62 and 2^63, and the last
/// below 2^64.
pub fn word_field() -> impl Strategy<Value = PrimeField> {
    let primes = [
        2,
        2,
        3,
        5,
        17,
        251,
        65_521,
        998_244_353,
        (1 << 31) - 1,
        (1 << 31) + 11,
        (1 << 32) - 5,
        (1 << 32) + 15,
        (1 << 49) - 81,
        (1 << 49) + 69,
        (1 << 56) - 5,
        (1 << 56) + 81,
        (1 << 62) - 57,
        (1 << 62) + 135,
        (1 << 63) - 25,
        (1 << 63) + 29,
        u64::MAX - 58,
    ];
    prop::sample::select(primes.to_vec()).prop_map(|p| PrimeField::new(p).unwrap())
}

/// Primes of one, two, four and nine words.
pub fn big_field() -> impl Strategy<Value = BigPrimeField> {
    prop::sample::select(vec!["7", "2^64 + 13", "2^128 - 159", "2^255 - 19", "2^521 - 1"])
        .prop_map(|p| BigPrimeField::new(ZZ.parse(p).unwrap()).unwrap())
}

pub fn galois_field() -> impl Strategy<Value = GaloisField> {
    prop::sample::select(vec![(2, 2), (2, 5), (3, 2), (5, 3), ((1 << 31) - 1, 2)])
        .prop_map(|(p, k)| GaloisField::of_degree(PrimeField::new(p).unwrap(), "a", k).unwrap())
}

/// Q(a) with a^3 = a + 1/2.
pub fn cubic_field() -> NumberField {
    number_field(&UniPolyRing::new(QQ, "a").unwrap().parse("a^3 - a - 1/2").unwrap()).unwrap()
}

/// Random elements and polynomials of any ring.
pub struct Dice<R> {
    pub ring: R,
    pub random: Random,
    bits: u64,
}

impl<R: Ring> Dice<R> {
    pub fn new(ring: R, bits: u64, seed: u64) -> Self {
        Dice { ring, random: Random::new(seed), bits }
    }

    pub fn below(&mut self, n: usize) -> usize {
        self.random.below(n as u64) as usize
    }

    /// Often 0, 1 or -1; otherwise made of integers, the generators a, b and t, and small fractions.
    pub fn element(&mut self) -> R::Element {
        let ring = self.ring.clone();
        if let small @ ..3 = self.below(12) as i64 {
            return ring.from_integer(&(small - 1).into());
        }
        let mut value = ring.from_integer(&self.random.integer(self.bits));
        for generator in ["a", "b", "t", "a"].into_iter().filter_map(|name| ring.generator(name)) {
            value = ring.add(
                &ring.mul(&value, &generator),
                &ring.from_integer(&self.random.integer(self.bits)),
            );
        }
        let divisor = ring.from_integer(&(1 + self.below(4)).into());
        ring.divide(&value, &divisor).unwrap_or(value)
    }

    pub fn non_zero(&mut self) -> R::Element {
        let ring = self.ring.clone();
        std::iter::repeat_with(|| self.element()).find(|c| !ring.is_zero(c)).unwrap()
    }

    /// A polynomial in x with exactly so many coefficients.
    pub fn dense(&mut self, len: usize) -> UniPoly<R> {
        let coefficients =
            (1..=len).map(|i| if i == len { self.non_zero() } else { self.element() }).collect();
        UniPolyRing::new(self.ring.clone(), "x").unwrap().from_coefficients(coefficients).unwrap()
    }

    /// A polynomial that is not zero, of at most so many terms, with exponents up to `degree`.
    pub fn sparse(&mut self, ring: &PolyRing<R>, terms: usize, degree: u64) -> Poly<R> {
        let term = |_| {
            (
                Vec::from_iter((0..ring.variable_count()).map(|_| self.random.below(degree + 1))),
                self.non_zero(),
            )
        };
        Some(ring.from_terms((0..terms).map(term)).unwrap())
            .filter(|f| !f.is_zero())
            .unwrap_or_else(|| ring.one())
    }

    pub fn matrix(&mut self, rows: usize, columns: usize) -> Matrix<R> {
        Matrix::from_fn(self.ring.clone(), rows, columns, |_, _| self.element())
    }

    /// The polynomials in x1, x2 and so on, in an order of any kind.
    pub fn polynomials(&mut self, variables: usize) -> PolyRing<R> {
        let orders = [
            MonomialOrder::Lex,
            MonomialOrder::GrLex,
            MonomialOrder::GrevLex,
            MonomialOrder::Weighted((1..=variables as u64).map(|i| 1 + i % 3).collect()),
            MonomialOrder::Block(vec![
                (variables / 2, MonomialOrder::GrevLex),
                (variables - variables / 2, MonomialOrder::GrLex),
            ]),
            MonomialOrder::Matrix(vec![
                (0..variables as i64).map(|i| i % 2).collect(),
                (0..variables as i64).map(|i| 1 - 3 * (i % 2)).collect(),
            ]),
        ];
        let order = orders[self.below(orders.len())].clone();
        PolyRing::with_order(self.ring.clone(), (1..=variables).map(|i| format!("x{i}")), order)
            .unwrap()
    }
}

/// Runs some work on exactly so many threads.
pub fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

/// The product of the first primes of each kind that the modular methods pick.
pub fn unlucky_number(count: usize) -> Integer {
    use alg::rings::multimodular::Family;
    [Family::Fourier, Family::Matrix, Family::Word]
        .into_iter()
        .flat_map(|family| family.primes(0, count))
        .map(Integer::from)
        .product()
}
