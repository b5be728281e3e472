//! Equal-degree factoring (Cantor and Zassenhaus 1981; von zur Gathen and Shoup 1992).
//!
//! Modulo each irreducible factor of degree d, the trace a + a^q + ... + a^(q^(d-1)) of a random
//! a is a random element of the field, so its quadratic character splits the factors in two.
//! Doubling finds the trace in O(log d) compositions.

use alg_gcd::half_gcd::gcd;
use alg_gcd::roots::{SPLITTING_ATTEMPTS, halving};
use alg_poly::UniPolyRing;
use alg_poly::dense::{self, Composer, Dense, PolyModulus};
use alg_rings::seed::Seed;
use alg_rings::steps::Step;
use alg_rings::{Control, FiniteField, Limit, Result};

fn trace<K: FiniteField>(
    modulus: &PolyModulus<K>,
    a: &[K::Element],
    degree: usize,
    frobenius: &[K::Element],
    control: &Control,
) -> Result<Dense<K>> {
    let (field, size) = (modulus.ring(), modulus.ring().size());
    if degree * size.bits() as usize <= 4 * degree.ilog2() as usize * modulus.degree().isqrt()
        || degree == 1
    {
        return (1..degree).try_fold(a.to_vec(), |sum, _| {
            Ok(dense::sum(field, a, &modulus.pow(&sum, &size, control)?))
        });
    }
    // `sum` has k terms and `power` is x^(q^k), where k runs through the leading bits of d.
    let once = Composer::new(modulus, frobenius, 2 * degree.count_ones() as usize, control)?;
    let (mut sum, mut power) = (a.to_vec(), frobenius.to_vec());
    for bit in (0..degree.ilog2()).rev() {
        let composer = Composer::new(modulus, &power, 2, control)?;
        (sum, power) = (dense::sum(field, &sum, &composer.apply(&sum)), composer.apply(&power));
        if degree >> bit & 1 == 1 {
            (sum, power) = (dense::sum(field, a, &once.apply(&sum)), once.apply(&power));
        }
    }
    Ok(sum)
}

/// The factors of f, which are distinct and all of this degree. `frobenius` is x^q modulo a
/// multiple of f.
pub(super) fn split<K: FiniteField>(
    ring: &UniPolyRing<K>,
    f: Dense<K>,
    degree: usize,
    frobenius: &[K::Element],
    control: &Control,
) -> Result<Vec<Dense<K>>> {
    if f.len() == degree + 1 {
        return Ok(vec![f]);
    }
    let field = ring.base();
    let mut random = Seed::of(field, &f).random();
    let mut factors = Vec::new();
    // A factor waits with x^q, and with a trace that may still tell its factors apart.
    let mut pending = vec![(f, frobenius.to_vec(), Vec::new())];
    'factors: while let Some((f, frobenius, old_trace)) = pending.pop() {
        if f.len() == degree + 1 {
            factors.push(f);
            continue;
        }
        let modulus = PolyModulus::new(field, &f);
        let (frobenius, mut own_trace) = (modulus.reduce(frobenius), modulus.reduce(old_trace));
        for _ in 0..SPLITTING_ATTEMPTS {
            control.check()?;
            if own_trace.len() <= 1 {
                let a = dense::trimmed(
                    field,
                    (1..f.len()).map(|_| field.sample(&mut random)).collect(),
                );
                own_trace = trace(&modulus, &a, degree, &frobenius, control)?;
            }
            let moved = dense::sum(
                field,
                &dense::scaled(field, own_trace.clone(), &field.sample(&mut random)),
                &[field.sample(&mut random)],
            );
            let by = halving(&modulus, &moved, control)?;
            let factor = gcd(field, &f, &by, control)?;
            if factor.len() > 1 && factor.len() < f.len() {
                let shown = |f: &Dense<K>| ring.wrap(f.clone()).shown();
                control.step(|| Step::Split {
                    polynomial: shown(&f),
                    by: shown(&by),
                    factor: shown(&factor),
                });
                pending.push((
                    dense::quotient(field, &f, &factor)?,
                    frobenius.clone(),
                    own_trace.clone(),
                ));
                pending.push((factor, frobenius, own_trace));
                continue 'factors;
            }
        }
        return Err(Limit::Attempts(SPLITTING_ATTEMPTS).into());
    }
    Ok(factors)
}
