//! Factoring over GF(2), with 64 coefficients to a word.
//!
//! Squaring is so cheap here that x^(2^d) is simply found for one d after another, with one gcd
//! for a run of degrees. That takes n/2 squarings and products modulo f. Only the squarings form a
//! chain, so other threads multiply one run while the next is squared.

use alg_gcd::roots::SPLITTING_ATTEMPTS;
use alg_poly::UniPoly;
use alg_rings::kernels::binary;
use alg_rings::seed::Seed;
use alg_rings::slices::bits::Bits;
use alg_rings::{Control, FiniteField, Limit, Random, Result, parallel};

use super::distinct::Extent;

/// The most degrees that share a gcd (`factor-gf2` is flat from 128 to 512).
const DEGREES_PER_GCD: usize = 128;
/// From this degree, the products of a run go to other threads (an estimate).
const PARALLEL_DEGREE: usize = 2048;
/// They are dealt out so many at a time.
const PRODUCTS_PER_TASK: usize = 16;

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

    fn product(&self, factors: &[Bits], control: &Control) -> Result<Bits> {
        let mut product = factors[0].clone();
        for factor in &factors[1..] {
            control.check()?;
            product = self.reduce(binary::mul(&product.0, &factor.0));
        }
        Ok(product)
    }

    /// The next so many x^(2^d) - x, after `last`.
    fn differences(&self, last: &Bits, count: usize, control: &Control) -> Result<Vec<Bits>> {
        let x = Bits(vec![0b10]);
        let mut power = last.plus(&x);
        let mut differences = Vec::new();
        for _ in 0..count {
            control.check()?;
            power = self.square(&power);
            differences.push(power.plus(&x));
        }
        Ok(differences)
    }

    /// The product of a run of differences, and so many further ones.
    fn product_and_next(
        &self,
        run: &[Bits],
        count: usize,
        control: &Control,
    ) -> Result<(Bits, Vec<Bits>)> {
        if count == 0 {
            return Ok((self.product(run, control)?, Vec::new()));
        }
        let tasks = [None].into_iter().chain(run.chunks(PRODUCTS_PER_TASK).map(Some));
        let mut results = parallel::try_map(true, tasks, |task| match task {
            None => self.differences(&run[run.len() - 1], count, control),
            Some(factors) => Ok(vec![self.product(factors, control)?]),
        })?;
        let next = results.remove(0);
        Ok((self.product(&results.concat(), control)?, next))
    }
}

/// For each degree, the product of the irreducible factors that have it.
fn distinct_degree(mut f: Bits, extent: Extent, control: &Control) -> Result<Vec<(usize, Bits)>> {
    let mut products = Vec::new();
    let mut modulus = Barrett::new(&f);
    // All factors of at most this degree are found, and `last` is x^(2^reached) - x.
    let mut reached = 0;
    let mut last = Bits(Vec::new());
    // The differences after that, if another thread has found them.
    let mut next = Vec::new();
    while f.len() > 2 * reached + 2 && extent.goes_on(products.len()) {
        let mut run = std::mem::take(&mut next);
        if run.is_empty() {
            run = modulus.differences(&last, run_length(&f, reached), control)?;
        }
        let looks_ahead = f.len() > PARALLEL_DEGREE && parallel::threads() > 1;
        let ahead = if looks_ahead { run_length(&f, reached + run.len()) } else { 0 };
        let product;
        (product, next) = modulus.product_and_next(&run, ahead, control)?;
        last = run[run.len() - 1].clone();
        let common = f.gcd(&product);
        if common.len() > 1 {
            f = f.divide(&common);
            modulus = Barrett::new(&f);
            last = remainder(last, &f);
            next.clear();
            sort_by_degree(common, &run, reached, &mut products);
        }
        reached += run.len();
    }
    if f.len() > 1 {
        products.push((f.len() - 1, f));
    }
    Ok(products)
}

/// The first runs are short, since small factors are the likeliest.
fn run_length(f: &Bits, reached: usize) -> usize {
    ((f.len() - 1) / 2).saturating_sub(reached).min(reached + 4).min(DEGREES_PER_GCD)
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

    #[test]
    fn the_threads_do_not_matter() {
        // x^(2^12) - x has all factors whose degree divides 12, and the trinomials are irreducible.
        let sparse = |exponents: &[usize]| {
            let mut words = vec![0; exponents[0] / 64 + 1];
            for exponent in exponents {
                words[exponent / 64] |= 1 << (exponent % 64);
            }
            words
        };
        let large = Bits::new(binary::mul(&sparse(&[2281, 715, 0]), &sparse(&[521, 32, 0])));
        let f = Bits::new(binary::mul(&large.0, &sparse(&[1 << 12, 1])));
        for threads in [1, 2] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let found =
                pool.install(|| distinct_degree(f.clone(), Extent::All, &Control::default()));
            let degrees =
                Vec::from_iter(found.unwrap().iter().map(|(d, part)| (*d, part.len() - 1)));
            let small = [(1, 2), (2, 2), (3, 6), (4, 12), (6, 54), (12, 4020)];
            assert_eq!(degrees, [&small[..], &[(521, 521), (2281, 2281)]].concat());
        }
    }
}
