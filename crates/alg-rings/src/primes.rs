//! Primes below 2^64, and the factoring of integers.

use crate::kernels::modulus::Modulus;
use crate::{Control, Error, Integer, Limit, Result};

/// Whether n is a prime, by Miller and Rabin's test on bases that leave no exception below 2^64.
pub fn is_prime(n: u64) -> bool {
    const SMALL: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    /// Jaeschke's bases, for numbers below 2^32.
    const HALF_WORD_BASES: [u64; 3] = [2, 7, 61];
    if let Some(&p) = SMALL.iter().find(|&&p| n.is_multiple_of(p)) {
        return n == p;
    } else if n < 41 * 41 {
        return n > 1;
    }
    let (m, twos) = (Modulus::new(n), (n - 1).trailing_zeros());
    let passes = |&base: &u64| {
        let odd_power = m.pow(base, (n - 1) >> twos);
        let squares = std::iter::successors(Some(odd_power), |&x| Some(m.mul(x, x)));
        odd_power == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    };
    if n >> 32 == 0 { HALF_WORD_BASES.iter().all(passes) } else { SMALL.iter().all(passes) }
}

/// The primes from `start` upwards.
pub fn ascending(start: u64) -> impl Iterator<Item = u64> {
    (start..=u64::MAX).filter(|&n| is_prime(n))
}

/// The primes below 2^bits that are 1 modulo 2^two_adicity, largest first.
#[doc(hidden)]
pub fn descending(bits: u32, two_adicity: u32) -> impl Iterator<Item = u64> {
    (1..1u64 << (bits - two_adicity))
        .rev()
        .map(move |k| k << two_adicity | 1)
        .filter(|&n| is_prime(n))
}

/// The prime factors of |n|, ascending, with their multiplicities.
///
/// Pollard's rho method takes about sqrt(p) steps to find a factor p, and gives up after
/// [`Limits::search`](crate::Limits::search) steps. By default it therefore succeeds if all
/// factors but the largest have up to about 13 digits.
pub fn factor_integer(n: &Integer, control: &Control) -> Result<Vec<(Integer, u64)>> {
    const TRIAL_BOUND: u64 = 1 << 10;
    control.run(|| {
        if n.is_zero() {
            return Err(Error::invalid("0 has no factorisation"));
        }
        let (mut rest, mut factors) = (n.abs(), Vec::new());
        let mut small = ascending(2).take_while(|&p| p < TRIAL_BOUND).map(Integer::from);
        while !rest.is_one() {
            let prime = match small.next() {
                Some(prime) => prime,
                None => prime_factor(rest.clone(), control)?,
            };
            let mut multiplicity = 0;
            while (&rest % &prime).is_zero() {
                control.check()?;
                (rest, multiplicity) = (rest.div_exact(&prime), multiplicity + 1);
            }
            factors.extend((multiplicity > 0).then_some((prime, multiplicity)));
        }
        factors.sort();
        Ok(factors)
    })
}

fn prime_factor(mut n: Integer, control: &Control) -> Result<Integer> {
    while !n.is_prime() {
        let root =
            ascending(2).take_while(|&k| k <= n.bits() / 10).find_map(|k| n.exact_root(k as u32));
        n = root.map_or_else(|| rho(&n, control), Ok)?;
    }
    Ok(n)
}

/// A proper factor of a composite, from a cycle of x -> x^2 + c (Pollard 1975, Brent 1980).
fn rho(n: &Integer, control: &Control) -> Result<Integer> {
    let (mut c, mut batch) = (1, 128);
    let (mut x, mut saved, mut product, mut age) =
        (Integer::from(2), Integer::from(2), Integer::ONE, 0u64);
    for _ in 0..control.limits().search {
        x = (&x * &x + c) % n;
        product = product * (&x - &saved) % n;
        age += 1;
        if age.is_power_of_two() {
            saved = x.clone();
        }
        if age.is_multiple_of(batch) {
            control.check()?;
            let factor = product.gcd(n);
            if factor == *n {
                // All factors came at once: look more often, on another sequence.
                (c, batch, product, age) = (c + 1, 1, Integer::ONE, 0);
            } else if !factor.is_one() {
                return Ok(factor);
            }
        }
    }
    Err(Limit::Search(control.limits().search).into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn primality_agrees_with_trial_division_and_rejects_strong_pseudoprimes() {
        for n in 0..5000u64 {
            assert_eq!(is_prime(n), n > 1 && (2..n).all(|d| n % d != 0), "{n}");
        }
        for n in
            [3_215_031_751, 4_759_123_141, 341_550_071_728_321, 3_825_123_056_546_413_051, u64::MAX]
        {
            assert!(!is_prime(n), "{n}");
        }
        assert!(is_prime(u64::MAX - 58));
    }

    #[test]
    fn integers_are_factored_up_to_the_limit() {
        let (p, q) = (Integer::from(1_000_003), (Integer::ONE << 89) - 1);
        let factors =
            factor_integer(&(p.pow(3) * q.pow(2) * -12 * 1031 * 1033), &Control::default());
        assert_eq!(
            factors,
            Ok(vec![
                (2.into(), 2),
                (3.into(), 1),
                (1031.into(), 1),
                (1033.into(), 1),
                (p, 3),
                (q.clone(), 2)
            ])
        );
        let control =
            Control::default().with_limits(crate::Limits { search: 1000, ..Default::default() });
        assert_eq!(
            factor_integer(&(q.next_prime() * q), &control),
            Err(Limit::Search(1000).into())
        );
    }
}
