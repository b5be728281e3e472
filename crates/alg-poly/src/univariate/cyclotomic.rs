//! Cyclotomic polynomials, as the product of (1 - x^d)^mu(n/d) over the divisors d of n. Each
//! factor is one pass over a power series, so k prime factors cost O(2^k phi(n)) additions.

use alg_rings::{Control, Error, Result, Ring, budget, primes};

use super::{UniPoly, UniPolyRing};

/// The nth cyclotomic polynomial, whose roots are the primitive nth roots of unity.
pub fn cyclotomic<R: Ring>(ring: &UniPolyRing<R>, n: u64, control: &Control) -> Result<UniPoly<R>> {
    control.run(|| {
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
        let base = ring.base();
        base.check_room(degree as f64, control)?;
        let mut series = vec![base.zero(); degree + 1];
        series[0] = base.one();
        for subset in 0..1u32 << primes.len() {
            control.check()?;
            let d = primes
                .iter()
                .enumerate()
                .fold(n, |d, (i, p)| if subset >> i & 1 == 1 { d / p } else { d })
                as usize;
            let multiplies = subset.count_ones() % 2 == 0;
            for k in d..=degree {
                budget::spend(1);
                // The product runs down, so that it reads old coefficients, and the quotient up.
                if multiplies {
                    let i = degree + d - k;
                    series[i] = base.sub(&series[i], &series[i - d]);
                } else {
                    series[k] = base.add(&series[k], &series[k - d]);
                }
            }
        }
        Ok(ring.wrap(series))
    })
}
