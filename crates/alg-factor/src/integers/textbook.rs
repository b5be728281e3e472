//! The textbook's methods over Z. They take exponential time, and stop at the search limit.

use alg_poly::bounds;
use alg_rings::steps::{Bound, Dropped, Step, Value};
use alg_rings::{
    BigPrimeField, Control, Error, GcdDomain, Integer, QQ, Rational, Residues, Result, Ring, ZZ,
    multimodular, primes,
};
use itertools::Itertools;

use super::{ZPoly, checked, recombine};
use crate::{berlekamp, finite};

/// The primitive irreducible factors of a square-free polynomial, from subsets of its factors
/// modulo one prime that is large enough to need no lifting (Zassenhaus 1969).
pub fn zassenhaus(f: &ZPoly, control: &Control) -> Result<Vec<ZPoly>> {
    control.run(|| {
        let (mut factors, f) = checked(f, control)?;
        let Some(degree @ 2..) = f.degree() else {
            factors.extend((!f.is_constant()).then_some(f));
            return Ok(factors);
        };
        let bound = bounds::landau_mignotte(&f)?;
        control.step(|| Step::Bound { kind: Bound::Divisor, value: bound.clone() });
        for prime in multimodular::big_primes(&(bound * f.coefficient(degree) * 2), control) {
            let field = BigPrimeField::new(prime?)?;
            let image = f.map(&field, |c| field.from_integer(c));
            if finite::is_square_free(&field, image.coefficients(), control)? {
                let local = berlekamp(&image, &control.quiet())?
                    .iter()
                    .map(|g| g.coefficients().iter().map(|c| field.lift(c)).collect())
                    .collect();
                factors.extend(recombine::by_subsets(&f, local, field.modulus(), control)?);
                break;
            }
            control.step(|| Step::PrimeDropped {
                prime: field.characteristic(),
                reason: Dropped::NotSquareFree,
            });
        }
        Ok(factors)
    })
}

/// The primitive irreducible factors, each as often as it divides, by trying all polynomials
/// within the Landau-Mignotte bound, by ascending degree.
pub fn factor_by_search(f: &ZPoly, control: &Control) -> Result<Vec<ZPoly>> {
    control.run(|| {
        let (mut rest, mut factors, mut degree) = (f.primitive_part(), Vec::new(), 1);
        let mut bound = bounds::landau_mignotte(&rest)?;
        control.step(|| Step::Bound { kind: Bound::Divisor, value: bound.clone() });
        while 2 * degree < rest.coefficients().len() {
            control
                .limits()
                .check_search(bound.to_f64() * (2.0 * bound.to_f64() + 1.0).powi(degree as i32))?;
            let most = bound.to_i64().unwrap_or(i64::MAX);
            for leading in 1..=most {
                if ZZ
                    .divide(&rest.coefficients()[rest.coefficients().len() - 1], &leading.into())
                    .is_none()
                {
                    continue;
                }
                for tail in std::iter::repeat_n(-most..=most, degree).multi_cartesian_product() {
                    control.check()?;
                    let candidate = f.ring().from_integers(tail.into_iter().rev().chain([leading]));
                    while let Some(quotient) = f.ring().divide(&rest, &candidate) {
                        control.step(|| Step::Candidate {
                            candidate: candidate.shown(),
                            divides: true,
                        });
                        factors.push(candidate.clone());
                        rest = quotient;
                    }
                }
            }
            (degree, bound) = (degree + 1, bound.min(bounds::landau_mignotte(&rest)?));
        }
        factors.extend((!rest.is_constant()).then_some(rest));
        Ok(factors)
    })
}

/// A prime that divides all coefficients but the leading one, and whose square does not divide
/// the constant term. It proves f irreducible over Q. `None` proves nothing; large primes may be
/// missed.
pub fn eisenstein(f: &ZPoly, control: &Control) -> Option<Integer> {
    const SEARCH: u64 = 1 << 12;
    let (leading, rest) = f.coefficients().split_last()?;
    let mut limits = *control.limits();
    limits.search = SEARCH;
    let common =
        primes::factor_integer(&ZZ.gcd_all(rest), &control.quiet().with_limits(limits)).ok()?;
    let prime = common
        .into_iter()
        .map(|(p, _)| p)
        .find(|p| !(leading % p).is_zero() && !(&rest[0] % (p * p)).is_zero())?;
    control.step(|| Step::Eisenstein { prime: prime.clone() });
    Some(prime)
}

fn divisors(n: &Integer, control: &Control) -> Result<Vec<Integer>> {
    let factors = primes::factor_integer(n, control)?;
    control
        .limits()
        .check_search(factors.iter().map(|(_, count)| *count as f64 + 1.0).product())?;
    let powers = factors.iter().map(|(prime, count)| (0..=*count).map(|k| prime.pow(k)));
    Ok(powers
        .multi_cartesian_product()
        .map(|powers| powers.into_iter().product())
        .sorted()
        .collect())
}

/// The rational roots with their multiplicities. In lowest terms, the numerator of one divides
/// the lowest coefficient and its denominator the leading one.
pub fn rational_roots(f: &ZPoly, control: &Control) -> Result<Vec<(Rational, u64)>> {
    control.run(|| {
        let zeros = f
            .coefficients()
            .iter()
            .position(|c| !c.is_zero())
            .ok_or_else(|| Error::invalid("every number is a root of 0"))?;
        let f = f.ring().wrap(f.coefficients()[zeros..].to_vec()).primitive_part();
        let (tops, bottoms) = (
            divisors(&f.coefficient(0), control)?,
            divisors(&f.coefficients()[f.coefficients().len() - 1], control)?,
        );
        control.limits().check_search(2.0 * tops.len() as f64 * bottoms.len() as f64)?;
        let (mut rest, mut roots) = (
            f.map(&QQ, |c| c.into()),
            Vec::from_iter((zeros > 0).then(|| (QQ.zero(), zeros as u64))),
        );
        let original = rest.clone();
        for (bottom, top) in
            bottoms.iter().cartesian_product(&tops).filter(|(bottom, top)| bottom.gcd(top).is_one())
        {
            for candidate in [Rational::new(top, bottom)?, Rational::new(-top, bottom)?] {
                control.check()?;
                if rest.is_constant() {
                    return Ok(roots);
                }
                control.step(|| Step::RootCandidate {
                    candidate: Value::new(&QQ, &candidate),
                    value: Value::new(&QQ, &original.evaluate(&candidate)),
                });
                let (linear, mut multiplicity) =
                    (rest.ring().from_roots(std::slice::from_ref(&candidate)), 0);
                while let Some(quotient) = rest.ring().divide(&rest, &linear) {
                    (rest, multiplicity) = (quotient, multiplicity + 1);
                }
                roots.extend((multiplicity > 0).then_some((candidate, multiplicity)));
            }
        }
        Ok(roots)
    })
}
