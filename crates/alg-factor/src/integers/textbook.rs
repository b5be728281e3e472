//! The textbook's methods over Z. They take exponential time, and stop at the search limit.

use alg_gcd::is_square_free;
use alg_poly::{UniPoly, bounds};
use alg_rings::steps::{Bound, Dropped, Step, Value};
use alg_rings::{
    BigPrimeField, Control, Error, GcdDomain, Integer, QQ, Rational, Rationals, Residues, Result,
    Ring, ZZ, multimodular, primes,
};
use itertools::Itertools;

use super::input::{ZPoly, checked, leading};
use super::subsets;
use crate::finite::berlekamp;

/// The primitive irreducible factors of a square-free polynomial, from subsets of its factors
/// modulo one prime that is large enough to need no lifting (Zassenhaus 1969).
pub fn zassenhaus(f: &ZPoly, control: &Control) -> Result<Vec<ZPoly>> {
    control.run(|| {
        let (mut factors, f) = checked(f, control)?;
        match f.degree() {
            None | Some(0) => {}
            Some(1) => factors.push(f),
            Some(_) => factors.extend(by_big_prime(&f, control)?),
        }
        Ok(factors)
    })
}

fn by_big_prime(f: &ZPoly, control: &Control) -> Result<Vec<ZPoly>> {
    let bound = bounds::landau_mignotte(f)?;
    control.step(|| Step::Bound { kind: Bound::Divisor, value: bound.clone() });
    for prime in multimodular::big_primes(&(bound * leading(f) * 2), control) {
        let field = BigPrimeField::new(prime?)?;
        let image = f.map(&field, |c| field.from_integer(c));
        if is_square_free(&field, image.coefficients(), control)? {
            let lift = |g: &UniPoly<_>| g.coefficients().iter().map(|c| field.lift(c)).collect();
            let local = berlekamp(&image, &control.quiet())?.iter().map(lift).collect();
            return subsets::recombine(f, local, field.modulus(), control);
        }
        control.step(|| Step::PrimeDropped {
            prime: field.characteristic(),
            reason: Dropped::NotSquareFree,
        });
    }
    unreachable!("only finitely many primes divide the discriminant")
}

/// The primitive irreducible factors, each as often as it divides, by trying all polynomials
/// within the Landau-Mignotte bound, by ascending degree.
pub fn factor_by_search(f: &ZPoly, control: &Control) -> Result<Vec<ZPoly>> {
    control.run(|| {
        let mut rest = f.primitive_part();
        let mut bound = bounds::landau_mignotte(&rest)?;
        control.step(|| Step::Bound { kind: Bound::Divisor, value: bound.clone() });
        let mut factors = Vec::new();
        let mut degree = 1;
        while 2 * degree < rest.coefficients().len() {
            factors.extend(search_degree(&mut rest, degree, &bound, control)?);
            bound = bound.min(bounds::landau_mignotte(&rest)?);
            degree += 1;
        }
        if !rest.is_constant() {
            factors.push(rest);
        }
        Ok(factors)
    })
}

/// Divides out of `rest` all polynomials of one degree within a bound, and returns them.
fn search_degree(
    rest: &mut ZPoly,
    degree: usize,
    bound: &Integer,
    control: &Control,
) -> Result<Vec<ZPoly>> {
    let candidates = bound.to_f64() * (2.0 * bound.to_f64() + 1.0).powi(degree as i32);
    control.limits().check_search(candidates)?;
    let ring = rest.ring().clone();
    let most = bound.to_i64().unwrap_or(i64::MAX);
    let mut factors = Vec::new();
    for top in 1..=most {
        if ZZ.divide(leading(rest), &top.into()).is_none() {
            continue;
        }
        for tail in std::iter::repeat_n(-most..=most, degree).multi_cartesian_product() {
            control.check()?;
            let candidate = ring.from_integers(tail.into_iter().rev().chain([top]));
            while let Some(quotient) = ring.divide(rest, &candidate) {
                control.step(|| Step::Candidate { candidate: candidate.shown(), divides: true });
                factors.push(candidate.clone());
                *rest = quotient;
            }
        }
    }
    Ok(factors)
}

/// A prime that divides all coefficients but the leading one, and whose square does not divide
/// the constant term. It proves f irreducible over Q. `None` proves nothing; large primes may be
/// missed.
pub fn eisenstein(f: &ZPoly, control: &Control) -> Option<Integer> {
    /// The search limit for the primes of the common divisor.
    const SEARCH: u64 = 1 << 12;
    let (leading, rest) = f.coefficients().split_last()?;
    let mut limits = *control.limits();
    limits.search = SEARCH;
    let briefly = control.quiet().with_limits(limits);
    let candidates = primes::factor_integer(&ZZ.gcd_all(rest), &briefly).ok()?;
    let is_witness = |p: &Integer| !(leading % p).is_zero() && !(&rest[0] % (p * p)).is_zero();
    let (prime, _) = candidates.into_iter().find(|(p, _)| is_witness(p))?;
    control.step(|| Step::Eisenstein { prime: prime.clone() });
    Some(prime)
}

/// The positive divisors, ascending.
fn divisors(n: &Integer, control: &Control) -> Result<Vec<Integer>> {
    let factors = primes::factor_integer(n, control)?;
    let divisor_count = factors.iter().map(|(_, count)| *count as f64 + 1.0).product();
    control.limits().check_search(divisor_count)?;
    let powers = factors.iter().map(|(prime, count)| (0..=*count).map(|k| prime.pow(k)));
    let choices = powers.multi_cartesian_product();
    Ok(choices.map(|choice| choice.into_iter().product()).sorted().collect())
}

/// The rational roots with their multiplicities. In lowest terms, the numerator of one divides
/// the lowest coefficient and its denominator the leading one.
pub fn rational_roots(f: &ZPoly, control: &Control) -> Result<Vec<(Rational, u64)>> {
    control.run(|| {
        let Some(zeros) = f.coefficients().iter().position(|c| !c.is_zero()) else {
            return Err(Error::invalid("every number is a root of 0"));
        };
        let mut roots = Vec::new();
        if zeros > 0 {
            roots.push((QQ.zero(), zeros as u64));
        }
        let f = f.ring().wrap(f.coefficients()[zeros..].to_vec()).primitive_part();
        let numerators = divisors(&f.coefficient(0), control)?;
        let denominators = divisors(leading(&f), control)?;
        control.limits().check_search(2.0 * numerators.len() as f64 * denominators.len() as f64)?;
        let f = f.map(&QQ, |c| c.into());
        let mut rest = f.clone();
        for (denominator, numerator) in denominators.iter().cartesian_product(&numerators) {
            if !denominator.gcd(numerator).is_one() {
                continue;
            }
            for candidate in
                [Rational::new(numerator, denominator)?, Rational::new(-numerator, denominator)?]
            {
                control.check()?;
                if rest.is_constant() {
                    return Ok(roots);
                }
                control.step(|| Step::RootCandidate {
                    candidate: Value::new(&QQ, &candidate),
                    value: Value::new(&QQ, &f.evaluate(&candidate)),
                });
                let multiplicity = divide_out_root(&mut rest, &candidate);
                if multiplicity > 0 {
                    roots.push((candidate, multiplicity));
                }
            }
        }
        Ok(roots)
    })
}

/// Divides f by x - root as often as it can, and tells how often.
fn divide_out_root(f: &mut UniPoly<Rationals>, root: &Rational) -> u64 {
    let linear = f.ring().from_roots(std::slice::from_ref(root));
    let mut multiplicity = 0;
    while let Some(quotient) = f.ring().divide(f, &linear) {
        *f = quotient;
        multiplicity += 1;
    }
    multiplicity
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{free, in_x, sorted};

    #[test]
    fn the_search_finds_repeated_factors() {
        let factors = factor_by_search(&in_x(ZZ, "-2*(x + 1)^2*(2*x^2 + 1)"), &free()).unwrap();
        assert_eq!(sorted(&factors), ["2*x^2 + 1", "x + 1", "x + 1"]);
    }

    #[test]
    fn eisenstein_needs_all_three_conditions() {
        let witness = |text| eisenstein(&in_x(ZZ, text), &free());
        assert_eq!(witness("x^3 + 6*x + 12"), Some(3.into()));
        for text in ["x^2 + x + 2", "2*x^2 + 2", "x^2 + 4*x + 4", "x^2", "5", "0"] {
            assert_eq!(witness(text), None, "{text}");
        }
    }

    #[test]
    fn rational_roots_come_with_their_multiplicities() {
        let roots =
            rational_roots(&in_x(ZZ, "x^2*(2*x + 3)^3*(x - 1)*(x^2 + 1)"), &free()).unwrap();
        let texts =
            Vec::from_iter(roots.iter().map(|(root, m)| format!("{} {m}", QQ.display(root))));
        assert_eq!(texts, ["0 2", "1 1", "-3/2 3"]);
    }
}
