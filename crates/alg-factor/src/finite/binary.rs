//! Factoring over GF(2), with 64 coefficients to a word.
//!
//! Squaring is so cheap here that x^(2^d) is simply found for one d after another, with one gcd
//! for a run of degrees. That takes n/2 squarings and products modulo f.

use alg_gcd::roots::SPLITTING_ATTEMPTS;
use alg_poly::UniPoly;
use alg_rings::kernels::binary;
use alg_rings::kernels::bits::Bits;
use alg_rings::seed::Seed;
use alg_rings::{Control, FiniteField, Limit, Result};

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
        let (product, n) = (Bits::new(product), self.modulus.len() - 1);
        let quotient = Bits::new(binary::mul(&product.above(n), &self.reciprocal.0)).above(n);
        product.plus(&Bits::new(binary::mul(&quotient, &self.modulus.0)))
    }

    fn square(&self, a: &Bits) -> Bits {
        self.reduce(binary::square(&a.0))
    }
}

/// For each degree, the product of the irreducible factors that have it.
fn distinct_degree(mut f: Bits, extent: Extent, control: &Control) -> Result<Vec<(usize, Bits)>> {
    let (x, mut products, mut degree) = (Bits(vec![2]), Vec::new(), 0);
    let (mut modulus, mut power) = (Barrett::new(&f), x.clone());
    while f.len() > 2 * degree + 2 && (extent == Extent::All || products.is_empty()) {
        let (mut differences, mut all) = (Vec::new(), Bits(vec![1]));
        for _ in 0..((f.len() - 1) / 2 - degree).min(degree + 4).min(DEGREES_PER_GCD) {
            control.check()?;
            power = modulus.square(&power);
            differences.push(power.plus(&x));
            all = modulus.reduce(binary::mul(&all.0, &differences[differences.len() - 1].0));
        }
        let mut common = f.gcd(&all);
        if common.len() > 1 {
            f = f.divide(&common);
            modulus = Barrett::new(&f);
            power.divide(&f);
        }
        for difference in differences {
            degree += 1;
            let product =
                if common.len() <= 2 * degree { common.clone() } else { common.gcd(&difference) };
            if product.len() > 1 {
                products.push((
                    if common.len() <= 2 * degree { product.len() - 1 } else { degree },
                    product.clone(),
                ));
                common = common.divide(&product);
            }
        }
    }
    products.extend((f.len() > 1).then(|| (f.len() - 1, f)));
    Ok(products)
}

/// The irreducible factors of a square-free polynomial.
pub(super) fn factor<K: FiniteField>(f: &UniPoly<K>, control: &Control) -> Result<Vec<UniPoly<K>>> {
    let mut pending =
        distinct_degree(Bits::pack(f.base(), f.coefficients()), Extent::All, control)?;
    let mut random = Seed::of(f.ring(), [f]).random();
    let mut factors = Vec::new();
    let mut failures = 0;
    while let Some((degree, mut product)) = pending.pop() {
        if product.len() == degree + 1 {
            factors.push(f.ring().from_integers((0..=degree).map(|i| product.window(i) & 1)));
            continue;
        }
        // The trace of a random element is 0 modulo half of the factors.
        let (modulus, mut a) =
            (Barrett::new(&product), Bits::new(product.0.iter().map(|_| random.word()).collect()));
        a.divide(&product);
        let trace = (1..degree).try_fold(a.clone(), |sum, _| {
            control.check().map(|()| modulus.square(&sum).plus(&a))
        })?;
        let factor = product.gcd(&trace);
        let splits = factor.len() > 1 && factor.len() < product.len();
        failures = if splits { 0 } else { failures + 1 };
        if failures == SPLITTING_ATTEMPTS {
            return Err(Limit::Attempts(failures).into());
        }
        pending.extend(
            [product.divide(&factor), factor]
                .into_iter()
                .filter(|part| part.len() > 1)
                .map(|part| (degree, part)),
        );
    }
    Ok(factors)
}

/// Whether a square-free polynomial is irreducible.
pub(super) fn is_irreducible<K: FiniteField>(f: &UniPoly<K>, control: &Control) -> Result<bool> {
    Ok(Some(distinct_degree(Bits::pack(f.base(), f.coefficients()), Extent::First, control)?[0].0)
        == f.degree())
}
