//! Buchberger's algorithm as textbooks give it: every pair, in the order of arrival. It can take
//! doubly exponential time, and serves to show the working and to check the fast methods.

use std::collections::VecDeque;

use alg_linalg::Matrix;
use alg_poly::{Poly, PolyRing, same_ring};
use alg_rings::kernels::parallel;
use alg_rings::steps::Step;
use alg_rings::{Control, Error, Field, Result, Ring};

use crate::monomial_ideal::divides;
use crate::pairs::Pairs;

/// The terms that take the leading terms of f and g to the lcm of their monomials.
pub(crate) fn multipliers<K: Field>(f: &Poly<K>, g: &Poly<K>) -> Result<[Poly<K>; 2]> {
    same_ring(f.ring(), g.ring())?;
    let (Some(a), Some(b)) = (f.multidegree(), g.multidegree()) else {
        return Err(Error::invalid("0 has no leading term"));
    };
    let multiplier = |f: &Poly<K>, own: &[u64], other: &[u64]| {
        let exponents: Vec<_> =
            own.iter().zip(other).map(|(own, other)| other.saturating_sub(*own)).collect();
        f.ring().from_terms([(exponents, f.base().inverse(&f.coefficients()[0])?)])
    };
    Ok([multiplier(f, &a, &b)?, multiplier(g, &b, &a)?])
}

/// (L / lt f) f - (L / lt g) g, where L is the lcm of the leading monomials.
pub fn s_polynomial<K: Field>(f: &Poly<K>, g: &Poly<K>) -> Result<Poly<K>> {
    let control = Control::current();
    control.run(|| {
        let [a, b] = multipliers(f, g)?;
        Ok(a.checked_mul(f, &control)? - b.checked_mul(g, &control)?)
    })
}

fn non_zero<K: Field>(polynomials: &[Poly<K>]) -> Result<Vec<Poly<K>>> {
    polynomials.iter().try_for_each(|f| same_ring(f.ring(), polynomials[0].ring()))?;
    Ok(polynomials.iter().filter(|f| !f.is_zero()).cloned().collect())
}

fn remainder_of_pair<K: Field>(
    basis: &[Poly<K>],
    pair: (usize, usize),
    control: &Control,
) -> Result<Poly<K>> {
    control.check()?;
    let polynomial = s_polynomial(&basis[pair.0], &basis[pair.1])?;
    let remainder = polynomial.divide_with(basis, &control.quiet())?.remainder;
    control.step(|| Step::SPolynomial {
        pair,
        polynomial: polynomial.shown(),
        remainder: remainder.shown(),
    });
    Ok(remainder)
}

/// Buchberger's criterion: whether every S-polynomial leaves the remainder 0. Zeros are ignored.
pub fn is_groebner<K: Field>(polynomials: &[Poly<K>], control: &Control) -> Result<bool> {
    control.run(|| {
        let basis = non_zero(polynomials)?;
        let fails = |pair| {
            remainder_of_pair(&basis, pair, control)
                .map(|remainder| (!remainder.is_zero()).then_some(()))
                .transpose()
        };
        if control.is_observed() {
            basis.iter().enumerate().for_each(|(index, f)| {
                control.step(|| Step::BasisElement { index, polynomial: f.shown() })
            });
            return Ok((0..basis.len())
                .flat_map(|j| (0..j).map(move |i| (i, j)))
                .find_map(fails)
                .transpose()?
                .is_none());
        }
        // The other pairs follow from these.
        let (mut pairs, mut leads) = (
            Pairs::new(basis.first().map_or(0, |f| f.ring().variable_count())),
            Vec::from_iter(basis.iter().flat_map(Poly::multidegree).zip(0..)),
        );
        parallel::sort_by(&mut leads, |a, b| b.cmp(a));
        leads.iter().for_each(|(lead, _)| pairs.insert(lead, |_, _| 0));
        let holds = |pair: &crate::pairs::Pair| {
            Ok(remainder_of_pair(&basis, (leads[pair.first].1, leads[pair.second].1), control)?
                .is_zero())
        };
        for batch in pairs.take_least().chunks(8 * parallel::threads()) {
            if parallel::try_map(true, batch, holds)?.contains(&false) {
                return Ok(false);
            }
        }
        Ok(true)
    })
}

/// A Gröbner basis that starts with the generators that are not zero: add the remainder of each
/// S-polynomial until all are 0.
pub fn buchberger<K: Field>(generators: &[Poly<K>], control: &Control) -> Result<Vec<Poly<K>>> {
    control.run(|| {
        let (mut basis, mut pairs, mut paired) = (non_zero(generators)?, VecDeque::new(), 0);
        loop {
            for (index, f) in basis.iter().enumerate().skip(paired) {
                control.step(|| Step::BasisElement { index, polynomial: f.shown() });
                pairs.extend((0..index).map(|i| (i, index)));
            }
            paired = basis.len();
            let Some(pair) = pairs.pop_front() else { return Ok(basis) };
            let remainder = remainder_of_pair(&basis, pair, control)?;
            basis.extend((!remainder.is_zero()).then_some(remainder));
        }
    })
}

pub(crate) fn sort_by_leading<K: Ring>(basis: &mut [Poly<K>]) {
    parallel::sort_by(basis, |f, g| f.ring().compare(&f.exponents(0), &g.exponents(0)));
}

/// From a Gröbner basis, a minimal one: monic, and with no leading term a multiple of another. It
/// comes by ascending leading monomial.
pub fn minimal_basis<K: Field>(basis: &[Poly<K>], control: &Control) -> Result<Vec<Poly<K>>> {
    control.run(|| {
        let (mut sorted, mut minimal, mut leads) =
            (non_zero(basis)?, Vec::new(), Vec::<Vec<u64>>::new());
        sort_by_leading(&mut sorted);
        for f in sorted {
            let lead = f.exponents(0);
            if leads.iter().any(|other| divides(other, &lead)) {
                control.step(|| Step::Redundant { polynomial: f.shown() });
            } else {
                minimal.push(f.monic()?);
                leads.push(lead);
            }
        }
        Ok(minimal)
    })
}

/// From a Gröbner basis, the reduced one, which is unique: each member of a minimal basis is
/// replaced by its remainder by the others.
pub fn reduced_basis<K: Field>(basis: &[Poly<K>], control: &Control) -> Result<Vec<Poly<K>>> {
    let mut reduced = Vec::new();
    for f in minimal_basis(basis, control)? {
        // Only smaller leading terms can divide a term of f.
        let remainder = f.divide_with(&reduced, &control.quiet())?.remainder;
        if remainder != f {
            control.step(|| Step::Reduced { from: f.shown(), to: remainder.shown() });
        }
        reduced.push(remainder);
    }
    Ok(reduced)
}

/// The equations Ax = b as polynomials, with a variable for each column. Their reduced basis is
/// the reduced row echelon form.
pub fn linear_system<K: Field>(
    ring: &PolyRing<K>,
    a: &Matrix<K>,
    b: &[K::Element],
) -> Result<Vec<Poly<K>>> {
    same_ring(ring.base(), a.ring())?;
    if (a.row_count(), a.column_count()) != (b.len(), ring.variable_count()) {
        return Err(Error::invalid(
            "the matrix needs a row for each right side and a column for each variable",
        ));
    }
    let left = |row: &[K::Element]| {
        ring.sum(row.iter().enumerate().map(|(j, c)| ring.variable(j).scale(c)).collect())
    };
    Ok(a.rows().zip(b).map(|(row, b)| left(row) - ring.constant(b.clone())).collect())
}
