//! Cyclotomic polynomials, as the product of (1 - x^d)^mu(n/d) over the divisors d of n. Each
//! factor is one pass over a power series, so k prime factors cost O(2^k phi(n)) additions.

use alg_rings::{Control, Error, Result, Ring, primes};

use super::{UniPoly, UniPolyRing};

/// The nth cyclotomic polynomial, whose roots are the primitive nth roots of unity.
pub fn cyclotomic<R: Ring>(ring: &UniPolyRing<R>, n: u64, control: &Control) -> Result<UniPoly<R>> {
    match n {
        0 => return Err(Error::invalid("cyclotomic polynomials are numbered from 1")),
        1 => return Ok(ring.from_integers([-1, 1])),
        _ => {}
    }
    let primes: Vec<u64> = primes::factor_integer(&n.into(), control)?
        .iter()
        .filter_map(|(p, _)| p.to_u64())
        .collect();
    let degree = primes.iter().fold(n, |phi, p| phi / p * (p - 1)) as usize;
    control.limits().check_terms(degree as f64)?;
    let base = ring.base();
    let mut series = vec![base.zero(); degree + 1];
    series[0] = base.one();
    for subset in 0..1u32 << primes.len() {
        control.check()?;
        let d = primes
            .iter()
            .enumerate()
            .fold(n, |d, (i, p)| if subset >> i & 1 == 1 { d / p } else { d })
            as usize;
        if subset.count_ones() % 2 == 0 {
            (d..=degree).rev().for_each(|i| series[i] = base.sub(&series[i], &series[i - d]));
        } else {
            (d..=degree).for_each(|i| series[i] = base.add(&series[i], &series[i - d]));
        }
    }
    Ok(ring.wrap(series))
}
