//! The Baillie-PSW test (Baillie and Wagstaff 1980): a strong test to the base 2, and a strong
//! Lucas test. For n bits it takes O(n) products modulo the number.

use rug::integer::IsPrime;

use crate::kernels::primality;
use crate::{Integer, budget};

/// Up to this size GMP's test, which nothing can interrupt, takes under a tenth of a second.
const UNINTERRUPTED_BITS: u64 = 2048;
/// The thoroughness that is asked of GMP's test.
const GMP_REPETITIONS: u32 = 30;
/// Longer numbers are first divided by the primes below this.
const TRIAL_BOUND: u64 = 1 << 14;

impl Integer {
    /// Whether it is a prime. Below 2^64 the answer is proved; above, it is that of the
    /// Baillie-PSW test, which no known composite passes.
    pub fn is_prime(&self) -> bool {
        if let Some(n) = self.to_u64() {
            return primality::is_prime(n);
        }
        if self.is_negative() {
            return false;
        }
        if self.bits() <= UNINTERRUPTED_BITS {
            budget::spend((self.bits() * self.bits()) as usize);
            return self.big().is_probably_prime(GMP_REPETITIONS) != IsPrime::No;
        }
        let mut small = (2..TRIAL_BOUND).filter(|&n| primality::is_prime(n));
        small.all(|p| !(self % p as i64).is_zero())
            && passes_strong_test(self)
            && passes_lucas_test(self)
    }

    /// The least prime above it.
    pub fn next_prime(&self) -> Integer {
        if self.is_negative() || self.bits() <= UNINTERRUPTED_BITS {
            return rug::Integer::from(self.big().next_prime_ref()).into();
        }
        let mut candidate = self + 1;
        while !candidate.is_prime() {
            candidate += 1;
        }
        candidate
    }
}

/// d and s with n = d 2^s and d odd, for n > 0.
fn split_twos(n: &Integer) -> (Integer, u64) {
    let twos = (0..n.bits()).take_while(|&position| !n.bit(position)).count() as u64;
    (n >> twos, twos)
}

/// With n - 1 = d 2^s, a prime has 2^d = 1, or 2^(d 2^r) = -1 for some r < s.
fn passes_strong_test(n: &Integer) -> bool {
    let minus_one = n - 1;
    let (odd, twos) = split_twos(&minus_one);
    let mut power = Integer::ONE;
    for position in (0..odd.bits()).rev() {
        power = ((&power * &power) << u64::from(odd.bit(position))) % n;
    }
    if power.is_one() {
        return true;
    }
    for _ in 0..twos {
        if power == minus_one {
            return true;
        }
        power = &power * &power % n;
    }
    false
}

/// Selfridge's D: the first of 5, -7, 9 and so on that is no square modulo n, which must be odd
/// and no square itself.
fn discriminant(n: &Integer) -> i64 {
    let mut candidate: i64 = 5;
    while rug::Integer::from(candidate).jacobi(&n.big()) != -1 {
        candidate = -candidate - 2 * candidate.signum();
    }
    candidate
}

/// For the Lucas sequences of x^2 - x + (1 - D)/4 and n + 1 = d 2^s, a prime has U_d = 0, or
/// V_(d 2^r) = 0 for some r < s.
fn passes_lucas_test(n: &Integer) -> bool {
    if n.exact_root(2).is_some() {
        return false;
    }
    let q = (1 - discriminant(n)) / 4;
    let (odd, twos) = split_twos(&(n + 1));
    // V_k, V_(k+1) and Q^k, as k runs through the leading bits of d.
    let mut v = Integer::from(2);
    let mut next = Integer::ONE;
    let mut q_power = Integer::ONE;
    for position in (0..odd.bits()).rev() {
        let middle = (&v * &next - &q_power) % n;
        if odd.bit(position) {
            next = (&next * &next - &q_power * (2 * q)) % n;
            v = middle;
            q_power = &q_power * &q_power * q % n;
        } else {
            v = (&v * &v - &q_power * 2) % n;
            next = middle;
            q_power = &q_power * &q_power % n;
        }
    }
    // D U_k = 2 V_(k+1) - V_k.
    if ((next * 2 - &v) % n).is_zero() {
        return true;
    }
    for _ in 0..twos {
        if v.is_zero() {
            return true;
        }
        v = (&v * &v - &q_power * 2) % n;
        q_power = &q_power * &q_power % n;
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The odd composites below 20000 that a test takes for primes. It must take every prime.
    fn pseudoprimes(test: fn(&Integer) -> bool) -> Vec<u64> {
        let odd = || (3..20_000u64).step_by(2);
        assert!(odd().filter(|&n| primality::is_prime(n)).all(|n| test(&n.into())));
        odd().filter(|&n| !primality::is_prime(n) && test(&n.into())).collect()
    }

    /// Sequences A001262 and A217255 of the OEIS.
    #[test]
    fn each_half_has_its_known_pseudoprimes() {
        assert_eq!(pseudoprimes(passes_strong_test), [2047, 3277, 4033, 4681, 8321, 15841]);
        assert_eq!(pseudoprimes(passes_lucas_test), [5459, 5777, 10877, 16109, 18971]);
    }

    /// Every Mersenne number of prime exponent passes the strong test.
    #[test]
    fn long_numbers_are_told_apart() {
        let mersenne = |exponent: u64| (Integer::ONE << exponent) - 1;
        assert!(mersenne(1279).is_prime() && mersenne(2203).is_prime());
        assert!(!mersenne(2213).is_prime() && !mersenne(1279).pow(2).is_prime());
        assert_eq!((mersenne(2203) - 9).next_prime(), mersenne(2203));
    }
}
