//! Factoring over GF(2), with 64 coefficients to a word.
//!
//! Squaring is so cheap here that x^(2^d) is simply found for one d after another, with one gcd
//! for a run of degrees. That takes n/2 squarings and products modulo f.

use alg_gcd::roots::SPLITTING_ATTEMPTS;
use alg_poly::UniPoly;
use alg_rings::kernels::binary;
use alg_rings::seed::Seed;
use alg_rings::slices::bits::Bits;
use alg_rings::{Control, FiniteField, Limit, Random, Result};

use super::distinct::Extent;

/// The most degrees that share a gcd (`factor-gf2` is flat from 128 to 512).
const DEGREES_PER_GCD: usize = 128;

/// A modulus f of degree n with x^2n / f, for Barrett's reduction.
struct Barrett {
    modulus: Bits,
    reciprocal: Bits,
}

impl Barrett {
    fn new(modulus: &Bits) -> Self {
        let n = modulus.len() - 1;
        let mut power = vec![0; 2 * n / 64 + 1];
        power[2 * n / 64] = 1 << (2 * n % 64);
        Barrett { modulus: modulus.clone(), reciprocal: Bits(power).divide(modulus) }
    }

    /// The remainder of a product of two remainders.
    fn reduce(&self, product: Vec<u64>) -> Bits {
        let product = Bits::new(product);
        let n = self.modulus.len() - 1;
        let quotient = Bits::new(binary::mul(&product.above(n), &self.reciprocal.0)).above(n);
        product.plus(&Bits::new(binary::mul(&quotient, &self.modulus.0)))
    }

    fn square(&self, a: &Bits) -> Bits {
        self.reduce(binary::square(&a.0))
    }
}

/// For each degree, the product of the irreducible factors that have it.
fn distinct_degree(mut f: Bits, extent: Extent, control: &Control) -> Result<Vec<(usize, Bits)>> {
    let x = Bits(vec![0b10]);
    let mut products = Vec::new();
    let mut modulus = Barrett::new(&f);
    // All factors of at most this degree are found, and `power` is x^(2^reached).
    let mut reached = 0;
    let mut power = x.clone();
    while f.len() > 2 * reached + 2 && extent.goes_on(products.len()) {
        // The first runs are short, since small factors are the likeliest.
        let run = ((f.len() - 1) / 2 - reached).min(reached + 4).min(DEGREES_PER_GCD);
        let mut differences = Vec::new();
        let mut product = Bits(vec![1]);
        for _ in 0..run {
            control.check()?;
            power = modulus.square(&power);
            let difference = power.plus(&x);
            product = modulus.reduce(binary::mul(&product.0, &difference.0));
            differences.push(difference);
        }
        let common = f.gcd(&product);
        if common.len() > 1 {
            f = f.divide(&common);
            modulus = Barrett::new(&f);
            power = remainder(power, &f);
            sort_by_degree(common, &differences, reached, &mut products);
        }
        reached += run;
    }
    if f.len() > 1 {
        products.push((f.len() - 1, f));
    }
    Ok(products)
}

fn remainder(mut a: Bits, modulus: &Bits) -> Bits {
    a.divide(modulus);
    a
}

/// Appends the factors of f by degree. `differences` are x^(2^d) - x for the d above `reached`.
fn sort_by_degree(
    mut f: Bits,
    differences: &[Bits],
    reached: usize,
    products: &mut Vec<(usize, Bits)>,
) {
    for (difference, degree) in differences.iter().zip(reached + 1..) {
        // There is no room for two factors.
        if f.len() <= 2 * degree {
            break;
        }
        let product = f.gcd(difference);
        if product.len() > 1 {
            f = f.divide(&product);
            products.push((degree, product));
        }
    }
    if f.len() > 1 {
        products.push((f.len() - 1, f));
    }
}

/// A proper factor of a product of several irreducible factors of this degree.
fn proper_factor(f: &Bits, degree: usize, random: &mut Random, control: &Control) -> Result<Bits> {
    let modulus = Barrett::new(f);
    for _ in 0..SPLITTING_ATTEMPTS {
        // The trace of a random element is 0 modulo half of the factors.
        let a = remainder(Bits::new(f.0.iter().map(|_| random.word()).collect()), f);
        let mut trace = a.clone();
        for _ in 1..degree {
            control.check()?;
            trace = modulus.square(&trace).plus(&a);
        }
        let factor = f.gcd(&trace);
        if factor.len() > 1 && factor.len() < f.len() {
            return Ok(factor);
        }
    }
    Err(Limit::Attempts(SPLITTING_ATTEMPTS).into())
}

/// The irreducible factors of a square-free polynomial.
pub(super) fn factor<K: FiniteField>(f: &UniPoly<K>, control: &Control) -> Result<Vec<UniPoly<K>>> {
    let mut pending =
        distinct_degree(Bits::pack(f.base(), f.coefficients()), Extent::All, control)?;
    let mut random = Seed::of(f.ring(), [f]).random();
    let mut factors = Vec::new();
    while let Some((degree, mut product)) = pending.pop() {
        if product.len() == degree + 1 {
            factors.push(f.ring().from_integers((0..=degree).map(|i| product.window(i) & 1)));
        } else {
            let factor = proper_factor(&product, degree, &mut random, control)?;
            pending.push((degree, product.divide(&factor)));
            pending.push((degree, factor));
        }
    }
    Ok(factors)
}

/// Whether a square-free polynomial is irreducible.
pub(super) fn is_irreducible<K: FiniteField>(f: &UniPoly<K>, control: &Control) -> Result<bool> {
    let packed = Bits::pack(f.base(), f.coefficients());
    let (least_degree, _) = distinct_degree(packed, Extent::First, control)?[0];
    Ok(f.degree() == Some(least_degree))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn barrett_gives_the_remainder_around_the_ends_of_words() {
        let mut random = Random::new(1);
        for degree in [1, 31, 32, 63, 64, 65, 128, 200] {
            let mut words: Vec<_> = (0..=degree / 64).map(|_| random.word()).collect();
            words[degree / 64] = (words[degree / 64] | 1 << 63) >> (63 - degree % 64);
            let f = Bits(words);
            let a = remainder(Bits::new((0..4).map(|_| random.word()).collect()), &f);
            let plain = remainder(Bits::new(binary::square(&a.0)), &f);
            assert_eq!(Barrett::new(&f).square(&a).0, plain.0, "degree {degree}");
        }
    }
}
