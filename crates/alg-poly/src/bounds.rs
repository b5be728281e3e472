//! Bounds for the modular methods over Z, in exact arithmetic and rounded up. Below, n and m are
//! the degrees of f and g, and |f| is the Euclidean length of the coefficients.

use alg_rings::{Control, Error, Integer, Integers, Result, Ring, ZZ, budget, primes};

use crate::UniPoly;

/// |f|^2.
pub fn norm_squared(f: &UniPoly<Integers>) -> Integer {
    ZZ.dot(f.coefficients(), f.coefficients())
}

fn degree_and_leading(f: &UniPoly<Integers>) -> Result<(u64, &Integer)> {
    let leading = f
        .leading_coefficient()
        .ok_or_else(|| Error::invalid("everything divides 0, so there is no bound"))?;
    Ok((f.coefficients().len() as u64 - 1, leading))
}

/// N_f = 2^(n-1) |f|, or |f| for a constant: no coefficient of a divisor of f is larger
/// (Landau and Mignotte).
pub fn landau_mignotte(f: &UniPoly<Integers>) -> Result<Integer> {
    let (n, _) = degree_and_leading(f)?;
    Ok((norm_squared(f) << (2 * n.saturating_sub(1))).ceil_sqrt())
}

/// N_fg = 2^min(n, m) w min(|f| / |lc f|, |g| / |lc g|), where w = gcd(lc f, lc g). No
/// coefficient of a common divisor is larger, even after scaling it to leading coefficient w.
pub fn common_divisor(f: &UniPoly<Integers>, g: &UniPoly<Integers>) -> Result<Integer> {
    let ((n, a), (m, b)) = (degree_and_leading(f)?, degree_and_leading(g)?);
    let scale = a.gcd(b).pow(2) << (2 * n.min(m));
    let bound =
        |f, leading: &Integer| ((norm_squared(f) * &scale - 1) / leading.pow(2) + 1).ceil_sqrt();
    Ok(bound(f, a).min(bound(g, b)))
}

/// |f|^m |g|^n, which bounds the resultant of f and g (Hadamard).
pub fn resultant(f: &UniPoly<Integers>, g: &UniPoly<Integers>) -> Result<Integer> {
    let ((n, _), (m, _)) = (degree_and_leading(f)?, degree_and_leading(g)?);
    root_of_product([(norm_squared(f), m), (norm_squared(g), n)])
}

/// The square root of a product of two powers, if that is within the current limits.
fn root_of_product([(a, m), (b, n)]: [(Integer, u64); 2]) -> Result<Integer> {
    Control::current().limits().check_bits((m as f64 * a.log2() + n as f64 * b.log2()) / 2.0)?;
    Ok((a.pow(m) * b.pow(n)).ceil_sqrt())
}

/// B = sqrt((n+1)^m (m+1)^n) N_f^m N_g^n, which bounds the resultant of f/d and g/d for any
/// common divisor d.
pub fn cofactor_resultant(f: &UniPoly<Integers>, g: &UniPoly<Integers>) -> Result<Integer> {
    let ((n, _), (m, _)) = (degree_and_leading(f)?, degree_and_leading(g)?);
    let square = |f, n: u64| (norm_squared(f) << (2 * n.saturating_sub(1))) * Integer::from(n + 1);
    root_of_product([(square(f, n), m), (square(g, m), n)])
}

/// The greatest k for which the product of the first k primes is at most `bound`. No number from
/// 1 to `bound` has more prime factors.
pub fn primorial(bound: &Integer) -> usize {
    /// About the operations that finding the next prime takes.
    const PRIME_WORK: usize = 1000;
    // Logarithms come within two primes of the answer, and exact products settle it.
    let (mut estimate, target) = (0.0, bound.log2() - 1.0);
    let mut primes = primes::ascending(2).peekable();
    let sure = std::iter::from_fn(|| {
        primes.next_if(|&p| {
            budget::spend(PRIME_WORK);
            estimate += (p as f64).log2();
            estimate < target
        })
    });
    let sure: Vec<_> = sure.map(Integer::from).collect();
    let (count, mut product) = (sure.len(), ZZ.product(sure));
    let more = primes.take_while(|&p| {
        product *= Integer::from(p);
        product <= *bound
    });
    count + more.count()
}

/// A k such that every complex root of f is smaller in size than 2^k (Fujiwara 1916).
pub fn root_exponent(f: &UniPoly<Integers>) -> i64 {
    let Some((leading, rest)) = f.coefficients().split_last() else { return 0 };
    let ratios = rest.iter().rev().zip(1..).filter(|(c, _)| !c.is_zero());
    ratios
        .map(|(c, gap)| (c.bits() as i64 - leading.bits() as i64 + gap).div_euclid(gap) + 1)
        .max()
        .unwrap_or(0)
}
