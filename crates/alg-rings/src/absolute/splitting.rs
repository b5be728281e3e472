//! Primes modulo which the defining polynomial has roots.
//!
//! At a prime that splits completely, Z\[t\] becomes k copies of the prime field, and the word
//! kernels apply. By Chebotarev's theorem, one prime in |G| does so, where G is the Galois group.
//! A test costs a power modulo the polynomial, so the search ends once it has not paid.

use std::collections::HashSet;

use super::algebra::ResidueAlgebra;
use crate::multimodular::Family;
use crate::{Integer, PrimeField, Residues, Ring, budget, slices};

/// Shifts that may fail to separate two roots. Each does with a chance of one half.
const SHIFTS: u64 = 128;
/// About the word operations that finding a prime takes.
const PRIME_COST: usize = 8000;

/// (x + shift)^n modulo f.
fn power(field: &PrimeField, shift: u64, n: u64, f: &[u64]) -> Vec<u64> {
    let algebra = ResidueAlgebra::new(*field, f);
    algebra.pow(&algebra.reduce(&[shift, 1]), n).into_vec()
}

/// The monic gcd, where `a` is not zero.
fn gcd(field: &PrimeField, mut a: Vec<u64>, mut b: Vec<u64>) -> Vec<u64> {
    let inverse = |f: &[u64]| field.modulus().inverse(*f.last()?);
    while let Some(inverse) = inverse(&b) {
        slices::divide(field, &mut a, &b, &inverse);
        std::mem::swap(&mut a, &mut b);
    }
    let scale = inverse(&a).unwrap_or(0);
    field.scale(&mut a, &scale);
    a
}

/// The product of x - r over the distinct roots of a monic f.
fn linear_part(field: &PrimeField, f: &[u64]) -> Vec<u64> {
    let frobenius = power(field, 0, field.prime(), f);
    gcd(field, f.to_vec(), slices::difference(field, &frobenius, &[0, 1]))
}

/// Up to `wanted` roots of a product of distinct linear factors, modulo an odd prime (Rabin 1980).
pub(super) fn roots(field: &PrimeField, f: Vec<u64>, wanted: usize) -> Vec<u64> {
    let mut roots = Vec::new();
    let mut pending = vec![(f, 0)];
    while roots.len() < wanted
        && let Some((mut f, shift)) = pending.pop()
    {
        if let [constant, _] = &f[..] {
            roots.push(field.neg(constant));
        } else if f.len() > 2 && shift < SHIFTS {
            let character = power(field, shift % field.prime(), field.prime() / 2, &f);
            let squares = gcd(field, f.clone(), slices::difference(field, &character, &[1]));
            let others = slices::divide(field, &mut f, &squares, &1);
            pending.extend([(squares, shift + 1), (others, shift + 1)]);
        }
    }
    roots
}

/// A root of a monic polynomial modulo an odd prime, if it has one.
pub(super) fn root(field: &PrimeField, modulus: &[Integer]) -> Option<u64> {
    roots(field, linear_part(field, &field.reduce_all(modulus)), 1).pop()
}

/// Whether a monic f has as many roots as its degree, which is above 1.
pub(super) fn splits(field: &PrimeField, f: &[u64]) -> bool {
    power(field, 0, field.prime(), f) == [0, 1]
}

/// The primes of a family, of which only those that split are taken while they are frequent.
pub(super) struct Sieve {
    family: Family,
    /// The tests that one splitting prime is worth.
    patience: usize,
    /// The primes that have been passed over or taken.
    seen: usize,
    split: HashSet<u64>,
}

impl Sieve {
    /// For a field of degree k, and images that take `cost` word operations at other primes.
    pub(super) fn new(family: Family, k: usize, cost: usize) -> Self {
        let test_cost = family.bits() as usize * (2 * k * k + 100) + PRIME_COST;
        let tests = cost / (2 * test_cost);
        // At best one prime in k splits.
        let patience = if tests >= 2 * k { tests } else { 0 };
        Sieve { family, patience, seen: 0, split: HashSet::new() }
    }

    /// The next primes.
    pub(super) fn take(&mut self, modulus: &[Integer], count: usize) -> Vec<u64> {
        let mut primes = Vec::with_capacity(count);
        while primes.len() < count && self.seen < self.patience * (self.split.len() + 1) {
            budget::spend(PRIME_COST);
            let field = PrimeField::of_prime(self.family.primes(self.seen, 1)[0]);
            self.seen += 1;
            if splits(&field, &field.reduce_all(modulus)) {
                self.split.insert(field.prime());
                primes.push(field.prime());
            }
        }
        let missing = count - primes.len();
        primes.extend(self.family.primes(self.seen, missing));
        self.seen += missing;
        primes
    }

    /// Whether to take a prime as one that splits. `None` at a worker, which has sieved none, if a
    /// test is worth its cost.
    pub(super) fn verdict(&self, prime: u64) -> Option<bool> {
        (self.seen > 0 || self.patience == 0).then(|| self.split.contains(&prime))
    }
}

/// The matrix whose row i has the first `len` powers of root i.
pub(super) fn vandermonde(field: &PrimeField, roots: &[u64], len: usize) -> Vec<u64> {
    roots.iter().flat_map(|root| slices::powers(field, root, len)).collect()
}

/// The matrix whose row i is the polynomial that is 1 at root i of f, and 0 at the others.
pub(super) fn lagrange(field: &PrimeField, roots: &[u64], f: &[u64]) -> Option<Vec<u64>> {
    let mut rows = Vec::with_capacity(roots.len() * roots.len());
    for root in roots {
        let mut row = slices::divide(field, &mut f.to_vec(), &[field.neg(root), 1], &1);
        let weight = field.modulus().inverse(slices::evaluate(field, &row, root))?;
        field.scale(&mut row, &weight);
        rows.extend(row);
    }
    Some(rows)
}
