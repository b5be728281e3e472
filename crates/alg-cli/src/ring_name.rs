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
                (Some(size), _) => Self::field_of_size(number(size)?)?,
                (_, Some(size)) => Self::modulo(number(size.trim_end_matches(['z', 'ℤ']))?),
                _ => return Err(unknown()),
            },
        })
    }

    /// Modulo a prime, everything that needs a field works.
    fn modulo(n: Integer) -> Self {
        if n.is_prime() { RingName::Finite(n, 1) } else { RingName::Modulo(n) }
    }

    fn field_of_size(size: Integer) -> Outcome<Self> {
        let (mut base, mut exponent) = (size.clone(), 1);
        for k in alg::rings::primes::ascending(2).take_while(|&k| k < size.bits()) {
            while let Some(root) = base.exact_root(k as u32).filter(|root| *root > 1) {
                (base, exponent) = (root, exponent * k as usize);
            }
        }
        if base.is_prime() {
            Ok(RingName::Finite(base, exponent))
        } else {
            Err(Failure::input(format!(
                "{size} is not a prime or a power of one, so no field has that size; the ring Z/{size} may do"
            )))
        }
    }
}
