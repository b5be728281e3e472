//! Random and classical inputs over Z.

use alg::prelude::*;
use alg::rings::Random;

use crate::task::{Op, Table, Task};

pub type Dense = UniPoly<Integers>;
pub type Sparse = Poly<Integers>;

pub fn dense_ring() -> UniPolyRing<Integers> {
    UniPolyRing::new(ZZ, "x").expect("x is a name")
}

pub fn sparse_ring(variables: usize) -> PolyRing<Integers> {
    PolyRing::new(ZZ, (1..=variables).map(|i| format!("x{i}"))).expect("they are names")
}

/// Coefficients: residues modulo a prime, or integers of so many bits.
pub struct Source {
    pub random: Random,
    pub modulus: Integer,
    pub bits: u64,
}

impl Source {
    pub fn coefficient(&mut self) -> Integer {
        if self.modulus.is_zero() {
            self.random.integer(self.bits)
        } else {
            self.random.natural(self.modulus.bits() + 32) % &self.modulus
        }
    }

    pub fn non_zero(&mut self) -> Integer {
        std::iter::repeat_with(|| self.coefficient())
            .find(|c| !c.is_zero())
            .expect("not all are zero")
    }

    pub fn dense(&mut self, degree: usize) -> Dense {
        dense_ring().from_integers(
            (0..=degree).map(|i| if i == degree { self.non_zero() } else { self.coefficient() }),
        )
    }

    /// At most so many terms, with each exponent up to `degree`.
    pub fn sparse(&mut self, variables: usize, terms: usize, degree: u64) -> Sparse {
        let term = |_| {
            (Vec::from_iter((0..variables).map(|_| self.random.below(degree + 1))), self.non_zero())
        };
        sparse_ring(variables).from_terms((0..terms).map(term)).expect("the exponents are small")
    }

    pub fn matrix(&mut self, order: usize) -> Task {
        let entries = (0..order * order).map(|_| self.coefficient()).collect();
        Task {
            op: Op::Det,
            modulus: self.modulus.clone(),
            tables: vec![Table { columns: order, entries }],
        }
    }

    pub fn reduce(&self, c: &Integer) -> Integer {
        if self.modulus.is_zero() { c.clone() } else { c.rem_euclid(&self.modulus) }
    }

    pub fn dense_task(&self, op: Op, operands: &[Dense]) -> Task {
        Task {
            op,
            modulus: self.modulus.clone(),
            tables: operands
                .iter()
                .map(|f| Table::dense(&f.map(&ZZ, |c| self.reduce(c))))
                .collect(),
        }
    }

    pub fn sparse_task(&self, op: Op, operands: &[Sparse]) -> Task {
        Task {
            op,
            modulus: self.modulus.clone(),
            tables: operands
                .iter()
                .map(|f| Table::sparse(&f.map(&ZZ, |c| self.reduce(c))))
                .collect(),
        }
    }
}

/// The polynomial whose roots are all sums of ± the square roots of the first k primes.
pub fn swinnerton_dyer(k: usize) -> Dense {
    let ring = dense_ring();
    alg::rings::primes::ascending(2).take(k).fold(ring.variable(), |f, p| {
        // f(x + sqrt p) = a + b sqrt p, by Horner's scheme.
        let step = |(a, b): (Dense, Dense), c: &Integer| {
            (
                &a * ring.variable() + &b * p as i64 + ring.constant(c.clone()),
                a + b * ring.variable(),
            )
        };
        let (a, b) = f.coefficients().iter().rev().fold((ring.zero(), ring.zero()), step);
        &a * &a - &b * &b * p as i64
    })
}

pub fn chebyshev(n: usize) -> Dense {
    let ring = dense_ring();
    (0..n)
        .fold((ring.one(), ring.variable()), |(old, new), _| {
            (new.clone(), ring.variable() * new * 2 - old)
        })
        .0
}

pub fn wilkinson(n: usize) -> Dense {
    dense_ring().from_roots(&(1..=n).map(Integer::from).collect::<Vec<_>>())
}

/// x^n - 2(101x - 1)^2, two of whose roots agree to about n digits.
pub fn mignotte(n: usize) -> Dense {
    dense_ring().parse(&format!("x^{n} - 2*(101*x - 1)^2")).expect("it is well formed")
}
