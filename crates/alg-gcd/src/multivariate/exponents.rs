//! What the exponents of a polynomial tell, each in a pass or two over its terms.

use alg_poly::Poly;
use alg_rings::{Limit, Result, Ring};

/// The variables that occur in either polynomial.
pub(crate) fn variables_of<R: Ring>(f: &Poly<R>, g: &Poly<R>) -> Vec<usize> {
    let f_degrees = f.degrees();
    let g_degrees = g.degrees();
    (0..f_degrees.len()).filter(|&i| f_degrees[i] > 0 || g_degrees[i] > 0).collect()
}

/// An error unless the degrees fit into 32 bits, as weights and supports need.
pub fn check_degrees(degrees: &[u64]) -> Result<()> {
    const MOST: u64 = u32::MAX as u64;
    if degrees.iter().any(|&degree| degree > MOST) {
        return Err(Limit::Degree(MOST).into());
    }
    Ok(())
}

/// The least exponent of each variable, in a polynomial that is not zero.
pub fn monomial_content<R: Ring>(f: &Poly<R>) -> Vec<u64> {
    let mut monomial = vec![u64::MAX; f.ring().variable_count()];
    for (variable, least) in monomial.iter_mut().enumerate() {
        for exponent in f.exponents_of(variable) {
            *least = exponent.min(*least);
            // Most variables are missing from some early term.
            if *least == 0 {
                break;
            }
        }
    }
    monomial
}

/// The quotient by a monomial that divides every term.
pub fn divide_by_monomial<R: Ring>(f: &Poly<R>, monomial: &[u64]) -> Poly<R> {
    f.map_exponents(f.ring(), |old, new| {
        for (i, exponent) in monomial.iter().enumerate() {
            new[i] = old[i] - exponent;
        }
    })
}

/// The weighted degree of a monomial.
#[inline]
pub fn level(monomial: &[u64], weights: &[i64]) -> i64 {
    monomial.iter().zip(weights).map(|(&exponent, weight)| exponent as i64 * weight).sum()
}

/// The weighted degree of each term.
pub fn levels<R: Ring>(f: &Poly<R>, weights: &[i64]) -> Vec<i64> {
    let mut levels = vec![0; f.term_count()];
    for (variable, &weight) in weights.iter().enumerate() {
        if weight == 0 {
            continue;
        }
        for (level, exponent) in levels.iter_mut().zip(f.exponents_of(variable)) {
            *level += weight * exponent as i64;
        }
    }
    levels
}

/// Whether just one of the levels is the highest, after they are multiplied by a sign.
pub fn has_single_top(levels: &[i64], sign: i64) -> bool {
    let top = levels.iter().map(|level| level * sign).max().unwrap_or(0);
    levels.iter().filter(|&level| level * sign == top).count() == 1
}

#[cfg(test)]
mod tests {
    use alg_rings::ZZ;

    use super::*;
    use crate::testing::in_xyz;

    #[test]
    fn the_monomial_content_divides_out() {
        let f = in_xyz(ZZ, "x^3*y^2*z + x^2*y^5 + x^7*y^3");
        assert_eq!(monomial_content(&f), [2, 2, 0]);
        assert_eq!(divide_by_monomial(&f, &[2, 2, 0]), in_xyz(ZZ, "x*z + y^3 + x^5*y"));
    }

    #[test]
    fn a_sign_chooses_the_end() {
        let mut found = levels(&in_xyz(ZZ, "x^2 + y*z^5 + x"), &[1, 2, 0]);
        assert!(!has_single_top(&found, 1));
        assert!(has_single_top(&found, -1));
        found.sort_unstable();
        assert_eq!(found, [1, 2, 2]);
    }

    #[test]
    fn degrees_end_at_32_bits() {
        assert!(check_degrees(&[0, (1 << 32) - 1]).is_ok());
        assert!(check_degrees(&[0, 1 << 32]).is_err());
    }
}
