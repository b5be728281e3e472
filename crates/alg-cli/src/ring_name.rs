//! The names of rings, with their usual aliases.

use alg::prelude::*;

use crate::failure::{Failure, Outcome};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum RingName {
    Integers,
    Rationals,
    Reals,
    Complexes,
    /// A prime and an exponent.
    Finite(Integer, usize),
    Modulo(Integer),
}

impl RingName {
    /// It runs under the current control, since a size is an expression that is tested for primality.
    pub(crate) fn parse(text: &str) -> Outcome<Self> {
        let name: String = text.to_lowercase().split_whitespace().collect();
        let unknown = || {
            Failure::input(format!(
                "`{text}` is not a ring; try Z, Q, GF(7), GF(2^8), Z/12, R or C"
            ))
        };
        let size = |prefixes: &[&str]| {
            let rest = prefixes
                .iter()
                .find_map(|prefix| name.strip_prefix(prefix))?
                .trim_start_matches('_');
            Some(rest).filter(|rest| {
                rest.starts_with(|c: char| c.is_ascii_digit() || c == '(' || c == '{')
            })
        };
        let number = |text: &str| {
            ZZ.parse(text).map_err(|error| {
                if matches!(error, alg::Error::Limit(_)) { error.into() } else { unknown() }
            })
        };
        Ok(match name.as_str() {
            "z" | "zz" | "ℤ" | "integers" => RingName::Integers,
            "q" | "qq" | "ℚ" | "rationals" => RingName::Rationals,
            "r" | "rr" | "ℝ" | "reals" => RingName::Reals,
            "c" | "cc" | "ℂ" | "complexes" => RingName::Complexes,
            _ => match (
                size(&["gf", "ff", "f", "𝔽", "finitefield"]),
                size(&["zz/", "z/", "ℤ/", "zmod", "integers", "z"]),
            ) {
                (Some(size), _) => Self::field_of_size(size, number)?,
                (_, Some(size)) => Self::modulo(number(size.trim_end_matches(['z', 'ℤ']))?),
                _ => return Err(unknown()),
            },
        })
    }

    /// Modulo a prime, everything that needs a field works.
    fn modulo(n: Integer) -> Self {
        if n.is_prime() { RingName::Finite(n, 1) } else { RingName::Modulo(n) }
    }

    fn field_of_size(text: &str, number: impl Fn(&str) -> Outcome<Integer>) -> Outcome<Self> {
        // A size that is written as a power is not multiplied out, only to find its root again.
        let (base, exponent) = match written_power(text) {
            Some((base, exponent)) => (number(base)?, exponent),
            None => (number(text)?, 1),
        };
        Control::current()
            .limits()
            .check_bits(base.log2() * exponent as f64)
            .map_err(alg::Error::from)?;
        let (prime, power) = least_root(base);
        if prime.is_prime() {
            return Ok(RingName::Finite(prime, power * exponent));
        }
        let size = text
            .strip_prefix('(')
            .and_then(|inside| inside.strip_suffix(')'))
            .filter(|inside| !inside.contains('('))
            .unwrap_or(text);
        let modulus = if size.bytes().all(|byte| byte.is_ascii_digit()) { size } else { text };
        Err(Failure::input(format!(
            "{size} is not a prime or a power of one, so no field has that size; the ring Z/{modulus} may do"
        )))
    }
}

/// The digits of the base, and the exponent, of a text such as `(2^8)`.
fn written_power(text: &str) -> Option<(&str, usize)> {
    let inside = text.strip_prefix('(')?.strip_suffix(')')?;
    let (base, exponent) = inside.split_once('^').or_else(|| inside.split_once("**"))?;
    let exponent = exponent.parse().ok().filter(|&exponent| exponent > 0)?;
    base.bytes().all(|byte| byte.is_ascii_digit()).then_some((base, exponent))
}

/// The least r, and the k, with n = r^k.
fn least_root(mut n: Integer) -> (Integer, usize) {
    let mut exponent = 1;
    for k in alg::rings::primes::ascending(2) {
        if k >= n.bits() {
            break;
        }
        while let Some(root) = n.exact_root(k as u32).filter(|root| *root > 1) {
            n = root;
            exponent *= k as usize;
        }
    }
    (n, exponent)
}
