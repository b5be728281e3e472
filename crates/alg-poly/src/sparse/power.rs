//! Powers. A sparse polynomial is best multiplied on one factor at a time and a dense one is best
//! squared; bounds on the number of terms decide, and refuse what cannot be stored.

use alg_rings::{Control, Integer, Result, Ring};

use super::Poly;
use super::ring::check_degree;

/// A point of a dense square costs about as much as this many pairs of terms in a heap.
const DENSE_COST: f64 = 4.0;

pub(super) fn power<R: Ring>(f: &Poly<R>, n: &Integer, control: &Control) -> Result<Poly<R>> {
    let (ring, base) = (&f.ring, f.base());
    if let Some(c) = f.as_constant() {
        return Ok(ring.constant(base.checked_pow(&c, n, control)?));
    } else if n.is_negative() {
        return ring.inverse(f);
    }
    let n = n.to_u64().unwrap_or(u64::MAX);
    check_degree(f.largest_field().saturating_mul(n))?;
    let characteristic =
        base.characteristic().to_u64().filter(|&p| p <= n && alg_rings::primes::is_prime(p));
    match characteristic {
        _ if n == 0 => Ok(ring.one()),
        _ if f.term_count() == 1 => termwise(f, n, control),
        // In characteristic p, (a + b)^p = a^p + b^p.
        Some(p) => {
            let high = termwise(&power(f, &(n / p).into(), control)?, p, control)?;
            ring.checked_mul(&high, &power(f, &(n % p).into(), control)?, control)
        }
        None => {
            let growth = Growth::of(f);
            let height = ring.height(f);
            let bits = if height.is_zero() {
                0.0
            } else {
                n as f64 * (height.log2() + (f.term_count() as f64).log2())
            };
            control.limits().check_bits(bits)?;
            control.limits().check_terms(growth.terms(n) * (bits / 128.0).max(1.0))?;
            base.check_room(growth.terms(n), control)?;
            growth.power(f, n, control)
        }
    }
}

/// The sum of the nth powers of the terms.
fn termwise<R: Ring>(f: &Poly<R>, n: u64, control: &Control) -> Result<Poly<R>> {
    let per_word = f.ring.per_word(f.largest_field() * n);
    let (old, new, mut monomials) = (f.layout(), f.ring.layout(per_word), Vec::new());
    f.monomials
        .chunks_exact(old.words)
        .for_each(|monomial| new.pack(old.fields(monomial).map(|value| value * n), &mut monomials));
    let power = |c| {
        if f.base().is_one(c) {
            Ok(f.base().one())
        } else {
            f.base().checked_pow(c, &n.into(), control)
        }
    };
    Ok(f.ring
        .packed(per_word, monomials, f.coefficients.iter().map(power).collect::<Result<_>>()?)
        .without_zeros())
}

/// What bounds the number of terms of the powers of a polynomial.
struct Growth {
    terms: u64,
    /// The degrees in the variables that occur.
    degrees: Vec<u64>,
    total_degree: u64,
}

/// The binomial coefficient of a + b over b, roughly.
fn choose(a: f64, b: u64) -> f64 {
    let (many, few) = (a.max(b as f64), a.min(b as f64) as u64);
    (1..=few.min(1 << 10)).map(|i| (many + i as f64) / i as f64).product()
}

impl Growth {
    fn of<R: Ring>(f: &Poly<R>) -> Self {
        let degrees = f.degrees().into_iter().filter(|&degree| degree > 0).collect();
        Growth {
            terms: f.term_count() as u64,
            degrees,
            total_degree: f.total_degree().unwrap_or(0),
        }
    }

    fn grid(&self, n: u64) -> f64 {
        self.degrees.iter().map(|&degree| (degree * n + 1) as f64).product()
    }

    fn terms(&self, n: u64) -> f64 {
        let simplex = choose(self.total_degree as f64 * n as f64, self.degrees.len() as u64);
        choose(n as f64, self.terms - 1).min(simplex).min(self.grid(n))
    }

    fn power<R: Ring>(&self, f: &Poly<R>, n: u64, control: &Control) -> Result<Poly<R>> {
        if n == 1 {
            return Ok(f.clone());
        }
        let mut result = self.power(f, n / 2, control)?;
        let squaring = (result.term_count() as f64).powi(2).min(DENSE_COST * self.grid(n));
        let stepping = (n / 2 * self.terms) as f64 * self.terms(n - n / 4);
        let mut missing = n - n / 2;
        if squaring <= stepping {
            (result, missing) = (f.ring.checked_mul(&result, &result, control)?, n % 2);
        }
        (0..missing).try_fold(result, |result, _| {
            control.check().and_then(|()| f.ring.checked_mul(&result, f, control))
        })
    }
}
