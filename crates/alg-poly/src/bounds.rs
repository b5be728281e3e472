//! Bounds for the modular methods over Z, in exact arithmetic and rounded up. Below, n and m are
//! the degrees of f and g, and |f| is the Euclidean length of the coefficients.

use alg_rings::{Control, Error, Integer, Integers, Result, Ring, ZZ, budget, primes};

use crate::UniPoly;

/// About the operations that finding the next prime takes.
const PRIME_WORK: usize = 1000;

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

/// The square of [`landau_mignotte`] before rounding, for f of degree n.
fn landau_mignotte_squared(f: &UniPoly<Integers>, n: u64) -> Integer {
    norm_squared(f) << (2 * n.saturating_sub(1))
}

/// N_f = 2^(n-1) |f|, or |f| for a constant: no coefficient of a divisor of f is larger
/// (Landau and Mignotte).
pub fn landau_mignotte(f: &UniPoly<Integers>) -> Result<Integer> {
    let (n, _) = degree_and_leading(f)?;
    Ok(landau_mignotte_squared(f, n).ceil_sqrt())
}

/// N_fg = 2^min(n, m) w min(|f| / |lc f|, |g| / |lc g|), where w = gcd(lc f, lc g). No
/// coefficient of a common divisor is larger, even after scaling it to leading coefficient w.
pub fn common_divisor(f: &UniPoly<Integers>, g: &UniPoly<Integers>) -> Result<Integer> {
    let (n, f_leading) = degree_and_leading(f)?;
    let (m, g_leading) = degree_and_leading(g)?;
    let scale_squared = f_leading.gcd(g_leading).pow(2) << (2 * n.min(m));
    let bound = |f, leading: &Integer| {
        let numerator = norm_squared(f) * &scale_squared;
        let rounded_up = (numerator - 1) / leading.pow(2) + 1;
        rounded_up.ceil_sqrt()
    };
    Ok(bound(f, f_leading).min(bound(g, g_leading)))
}

/// |f|^m |g|^n, which bounds the resultant of f and g (Hadamard).
pub fn resultant(f: &UniPoly<Integers>, g: &UniPoly<Integers>) -> Result<Integer> {
    let (n, _) = degree_and_leading(f)?;
    let (m, _) = degree_and_leading(g)?;
    root_of_product(&norm_squared(f), m, &norm_squared(g), n)
}

/// The square root of a^m b^n, if that is within the current limits.
fn root_of_product(a: &Integer, m: u64, b: &Integer, n: u64) -> Result<Integer> {
    let bits = (m as f64 * a.log2() + n as f64 * b.log2()) / 2.0;
    Control::current().limits().check_bits(bits)?;
    Ok((a.pow(m) * b.pow(n)).ceil_sqrt())
}

/// B = sqrt((n+1)^m (m+1)^n) N_f^m N_g^n, which bounds the resultant of f/d and g/d for any
/// common divisor d.
pub fn cofactor_resultant(f: &UniPoly<Integers>, g: &UniPoly<Integers>) -> Result<Integer> {
    let (n, _) = degree_and_leading(f)?;
    let (m, _) = degree_and_leading(g)?;
    let f_square = landau_mignotte_squared(f, n) * Integer::from(n + 1);
    let g_square = landau_mignotte_squared(g, m) * Integer::from(m + 1);
    root_of_product(&f_square, m, &g_square, n)
}

/// The greatest k for which the product of the first k primes is at most `bound`. No number from
/// 1 to `bound` has more prime factors.
pub fn primorial(bound: &Integer) -> usize {
    // Logarithms come within two primes of the answer, and exact products settle it.
    let sure_bits = bound.log2() - 1.0;
    let mut primes = primes::ascending(2).peekable();
    let mut sure = Vec::new();
    let mut bits = 0.0;
    while let Some(&p) = primes.peek() {
        budget::spend(PRIME_WORK);
        bits += (p as f64).log2();
        let is_sure = bits < sure_bits;
        if !is_sure {
            break;
        }
        sure.push(Integer::from(p));
        primes.next();
    }
    let mut count = sure.len();
    let mut product = ZZ.product(sure);
    for p in primes {
        product *= Integer::from(p);
        if product > *bound {
            break;
        }
        count += 1;
    }
    count
}

/// A k such that every complex root of f is smaller in size than 2^k (Fujiwara 1916).
pub fn root_exponent(f: &UniPoly<Integers>) -> i64 {
    let Some((leading, rest)) = f.coefficients().split_last() else { return 0 };
    // A root is at most twice the largest |c / leading|^(1/gap), where c is `gap` places down.
    let exponent = |(c, gap): (&Integer, i64)| {
        let ratio_bits = c.bits() as i64 - leading.bits() as i64;
        (ratio_bits + gap).div_euclid(gap) + 1
    };
    let terms = rest.iter().rev().zip(1..).filter(|(c, _)| !c.is_zero());
    terms.map(exponent).max().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::UniPolyRing;

    #[test]
    fn the_primorial_steps_at_each_product_of_primes() {
        let mut product = Integer::ONE;
        for (count, p) in primes::ascending(2).take(40).enumerate() {
            product *= Integer::from(p);
            assert_eq!(primorial(&(&product - 1)), count);
            assert_eq!(primorial(&product), count + 1);
        }
    }

    #[test]
    fn bounds_have_the_values_of_their_formulas() {
        let ring = UniPolyRing::new(ZZ, "x").unwrap();
        // |f| = 5 and |g| = 10.
        let f = ring.from_integers([3, 0, 0, 4]);
        let g = ring.from_integers([8, 0, 6]);
        assert_eq!(landau_mignotte(&f), Ok(20.into()));
        assert_eq!(common_divisor(&f, &g), Ok(10.into()));
        assert_eq!(resultant(&f, &g), Ok(25_000.into()));
        assert_eq!(cofactor_resultant(&f, &g), Ok(66_510_752.into()));
        assert!(landau_mignotte(&ring.zero()).is_err());
    }

    #[test]
    fn the_bound_on_roots_holds_and_is_close() {
        let ring = UniPolyRing::new(ZZ, "x").unwrap();
        for root in [1i64, 255, 256, 1 << 40] {
            let f = ring.from_roots(&[root.into(), (-root).into(), 1.into()]);
            let bound = 1 << root_exponent(&f);
            assert!(root < bound && bound <= 8 * root, "{root}");
        }
    }
}
