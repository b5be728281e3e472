//! Primes below 2^64, by Miller and Rabin's test on bases that leave no exception. A base costs
//! O(log n) products modulo n.

use super::modulus::Modulus;

/// The trial divisors, and the bases that decide every word.
const SMALL_PRIMES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
/// The least composite that none of [`SMALL_PRIMES`] divides.
const LEAST_UNSIEVED: u64 = 41 * 41;
/// Jaeschke's bases, for numbers below 2^32.
const HALF_WORD_BASES: [u64; 3] = [2, 7, 61];

pub(crate) fn is_prime(n: u64) -> bool {
    if let Some(&p) = SMALL_PRIMES.iter().find(|&&p| n.is_multiple_of(p)) {
        return n == p;
    }
    if n < LEAST_UNSIEVED {
        return n > 1;
    }
    let m = Modulus::new(n);
    let bases: &[u64] = if m.bits() <= 32 { &HALF_WORD_BASES } else { &SMALL_PRIMES };
    bases.iter().all(|&base| passes_strong_test(m, base))
}

/// With n - 1 = d 2^s and d odd, a prime has base^d = 1, or base^(d 2^r) = -1 for some r < s.
fn passes_strong_test(m: Modulus, base: u64) -> bool {
    let minus_one = m.get() - 1;
    let twos = minus_one.trailing_zeros();
    let mut power = m.pow(base, minus_one >> twos);
    if power == 1 {
        return true;
    }
    for _ in 0..twos {
        if power == minus_one {
            return true;
        }
        power = m.mul(power, power);
    }
    false
}

/// The primes below 2^bits that are 1 modulo 2^two_adicity, largest first.
pub fn descending(bits: u32, two_adicity: u32) -> impl Iterator<Item = u64> {
    let multiples = (1..1u64 << (bits - two_adicity)).rev();
    multiples.map(move |k| k << two_adicity | 1).filter(|&n| is_prime(n))
}
