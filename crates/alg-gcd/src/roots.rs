//! Splitting products of distinct irreducible factors of one degree over a finite field, by
//! random gcds (Cantor and Zassenhaus 1981). Sparse interpolation needs it for roots.

use alg_poly::dense::{self, Dense, PolyModulus};
use alg_rings::{Control, FiniteField, Limit, Random, Result};

use crate::half_gcd::gcd;

/// Random gcds that may fail in a row. Each splits with a chance of at least 1/4.
pub const SPLITTING_ATTEMPTS: u64 = 256;

/// A polynomial that vanishes at about half of the roots of the modulus, for a random `a` that
/// takes values in the field at those roots: a^((q-1)/2) - 1, or the trace if q is even.
pub fn halving<K: FiniteField>(
    modulus: &PolyModulus<K>,
    a: &[K::Element],
    control: &Control,
) -> Result<Dense<K>> {
    let field = modulus.ring();
    if field.characteristic() == 2 {
        let trace = |sum: Dense<K>, _| dense::sum(field, a, &modulus.mul(&sum, &sum));
        return Ok((1..field.absolute_degree()).fold(a.to_vec(), trace));
    }
    Ok(dense::difference(field, &modulus.pow(a, &(field.size() >> 1), control)?, &[field.one()]))
}

/// The roots of a monic polynomial that is a product of distinct linear factors. If it is not,
/// the answer is `None`.
pub fn split_roots<K: FiniteField>(
    field: &K,
    f: &[K::Element],
    random: &mut Random,
    control: &Control,
) -> Result<Option<Vec<K::Element>>> {
    /// After so many failures in a row, it is worth checking that the factor splits at all.
    const PATIENCE: u64 = 8;
    let (mut roots, mut pending) = (Vec::new(), vec![f.to_vec()]);
    'factors: while let Some(f) = pending.pop() {
        if f.len() <= 2 {
            roots.extend((f.len() == 2).then(|| field.neg(&f[0])));
            continue;
        }
        let modulus = PolyModulus::new(field, &f);
        for failures in 0..SPLITTING_ATTEMPTS {
            if failures == PATIENCE
                && modulus.pow(&modulus.variable(), &field.size(), control)? != modulus.variable()
            {
                return Ok(None);
            }
            let slope =
                if field.characteristic() == 2 { field.sample(random) } else { field.one() };
            let linear = dense::trimmed(field, vec![field.sample(random), slope]);
            let factor = gcd(field, &f, &halving(&modulus, &linear, control)?, control)?;
            if factor.len() > 1 && factor.len() < f.len() {
                pending.extend([dense::quotient(field, &f, &factor)?, factor]);
                continue 'factors;
            }
        }
        return Err(Limit::Attempts(SPLITTING_ATTEMPTS).into());
    }
    Ok(Some(roots))
}
