//! The components of a generic fibre, by factoring minimal polynomials over K(U).
//!
//! A minimal polynomial comes from an elimination, and is factored with U among its variables. In
//! characteristic p it may be irreducible and yet inseparable, and then no element need be
//! primitive. Putting u^p for each free variable u changes no decomposition, and over a perfect
//! field makes that polynomial a pth power (after Steel 2005).

use alg_factor::Factor;
use alg_gcd::Gcd;
use alg_groebner::Ideal;
use alg_poly::{MAX_DEGREE, MonomialOrder, Poly, PolyRing};
use alg_rings::{Limit, Random, Result, Ring};

use super::fibre::Fibre;
use super::finite::{factors, no_primitive_element};
use super::forms::{self, ATTEMPTS};
use super::ideals::{converted, extended};
use super::special::{is_plainly_prime, is_plainly_reduced};
use crate::systems::SolveField;

/// A polynomial over K(U), with no denominators, that vanishes at an element of a fibre.
struct Relation<K: SolveField> {
    element: Poly<K>,
    /// In the ring of the element with one more variable, the last, which stands for it.
    polynomial: Poly<K>,
}

impl<K: SolveField> Relation<K> {
    /// The minimal polynomial modulo the contraction of a fibre.
    fn minimal(contraction: &Ideal<K>, bound: &[usize], element: Poly<K>) -> Result<Self> {
        let ring = contraction.ring();
        let names = ring.names().iter().cloned().chain([ring.fresh_name("t")]);
        let larger = PolyRing::with_order(ring.base().clone(), names, MonomialOrder::GrevLex)?;
        let mut generators = converted(contraction.basis()?, &larger)?;
        generators.push(element.convert(&larger)? - larger.variable(ring.variable_count()));
        let image = contraction.auxiliary(&larger, generators).eliminate(bound)?;
        // Only an unproven basis can lack the member.
        let polynomial = image.basis()?.first().ok_or(Limit::Attempts(1))?.convert(&larger)?;
        Ok(Relation { element, polynomial })
    }

    fn unknown(&self) -> usize {
        self.element.ring().variable_count()
    }

    fn degree_of(&self, f: &Poly<K>) -> usize {
        f.degrees()[self.unknown()] as usize
    }

    /// The value of a factor at the element.
    fn value_of(&self, f: &Poly<K>, ideal: &Ideal<K>) -> Result<Poly<K>> {
        let images = [(self.unknown(), self.element.convert(f.ring())?)];
        f.substitute(&images, ideal.control())?.convert(ideal.ring())
    }

    fn is_separable(&self) -> Result<bool> {
        Ok(self.polynomial.gcd(&self.polynomial.derivative(self.unknown()))?.is_constant())
    }
}

/// The primes of a fibre, whose contraction is given.
pub(super) fn primes<K: SolveField>(
    fibre: &Fibre<K>,
    contraction: &Ideal<K>,
) -> Result<Vec<Ideal<K>>> {
    if is_plainly_prime(fibre)? {
        return Ok(vec![contraction.clone()]);
    }
    let ring = contraction.ring();
    let mut random = forms::chance(ring, contraction.basis()?);
    let variables = fibre.bound.iter().rev().map(|&i| ring.variable(i));
    let forms = (0..ATTEMPTS).map(|attempt| random_form(fibre, ring, attempt, &mut random));
    for element in variables.chain(forms) {
        let relation = Relation::minimal(contraction, &fibre.bound, element)?;
        if let Some(primes) = split_by(&relation, fibre, contraction)? {
            return Ok(primes);
        }
    }
    Err(no_primitive_element(ring.base()))
}

/// A linear form in the bound variables. A small field has too few, so its later coefficients are
/// polynomials in a free variable.
fn random_form<K: SolveField>(
    fibre: &Fibre<K>,
    ring: &PolyRing<K>,
    attempt: u64,
    random: &mut Random,
) -> Poly<K> {
    let degree = if ring.characteristic().is_zero() { 0 } else { attempt / 2 };
    let powers = (0..=degree).map(|k| ring.pow(&ring.variable(fibre.free[0]), k));
    let terms =
        powers.flat_map(|power| fibre.bound.iter().map(move |&i| ring.variable(i) * &power));
    forms::combination(ring, terms, attempt, random)
}

/// The primes, unless the element lies in a proper subfield and so shows nothing.
fn split_by<K: SolveField>(
    relation: &Relation<K>,
    fibre: &Fibre<K>,
    contraction: &Ideal<K>,
) -> Result<Option<Vec<Ideal<K>>>> {
    let is_primitive = relation.degree_of(&relation.polynomial) == fibre.degree;
    let factors = factors(&relation.polynomial, contraction.control())?;
    if let [(_, 1)] = factors[..] {
        return if is_primitive {
            Ok(Some(vec![contraction.clone()]))
        } else if relation.is_separable()? {
            Ok(None)
        } else {
            through_roots(relation, fibre.free, contraction)
        };
    }
    let mut found = Vec::new();
    for (factor, _) in &factors {
        let part = extended(contraction, &[relation.value_of(factor, contraction)?])?;
        let smaller = Fibre::new(&part, fibre.free)?;
        if smaller.degree == relation.degree_of(factor) {
            found.push(smaller.contraction()?);
        } else {
            found.extend(primes(&smaller, &smaller.contraction()?)?);
        }
    }
    Ok(Some(found))
}

/// The primes, found with the pth roots of the free variables, if these make the relation split.
fn through_roots<K: SolveField>(
    relation: &Relation<K>,
    free: &[usize],
    contraction: &Ideal<K>,
) -> Result<Option<Vec<Ideal<K>>>> {
    let ring = contraction.ring();
    let p = ring.characteristic().to_u64().expect("it divides the degree of the relation");
    let inflated = |f: &Poly<K>| -> Result<Poly<K>> {
        if f.total_degree().unwrap_or(0).saturating_mul(p) > MAX_DEGREE {
            return Err(Limit::Degree(MAX_DEGREE).into());
        }
        Ok(f.map_exponents(f.ring(), |old, new| {
            new.copy_from_slice(old);
            free.iter().for_each(|&i| new[i] *= p);
        }))
    };
    let relation = Relation {
        element: inflated(&relation.element)?,
        polynomial: inflated(&relation.polynomial)?,
    };
    let root = square_free_part(&relation.polynomial, contraction)?;
    if relation.degree_of(&root) == relation.degree_of(&relation.polynomial) {
        return Ok(None);
    }
    let mut generators = contraction.basis()?.iter().map(inflated).collect::<Result<Vec<_>>>()?;
    generators.push(relation.value_of(&root, contraction)?);
    let cover = contraction.auxiliary(ring, generators);
    let fibre = Fibre::new(&cover, free)?;
    let primes = primes(&fibre, &fibre.contraction()?)?;
    primes.iter().map(|prime| deflated(prime, free, p)).collect::<Result<_>>().map(Some)
}

/// The polynomials that lie in an ideal once u^p is put for each free variable u.
fn deflated<K: SolveField>(ideal: &Ideal<K>, free: &[usize], p: u64) -> Result<Ideal<K>> {
    let ring = ideal.ring();
    let count = ring.variable_count();
    let roots = free.iter().map(|i| ring.fresh_name(&format!("r{i}")));
    let names = ring.names().iter().cloned().chain(roots);
    let larger = PolyRing::with_order(ring.base().clone(), names, MonomialOrder::GrevLex)?;
    let in_roots = |f: &Poly<K>| {
        f.map_exponents(&larger, |old, new| {
            new[..count].copy_from_slice(old);
            free.iter().zip(count..).for_each(|(&i, root)| new.swap(i, root));
        })
    };
    let mut generators = Vec::from_iter(ideal.basis()?.iter().map(in_roots));
    for (&i, root) in free.iter().zip(count..) {
        generators.push(larger.pow(&larger.variable(root), p) - larger.variable(i));
    }
    let roots = Vec::from_iter(count..larger.variable_count());
    ideal.auxiliary(&larger, generators).eliminate(&roots)
}

pub(super) fn square_free_part<K: SolveField>(f: &Poly<K>, like: &Ideal<K>) -> Result<Poly<K>> {
    let parts = f.square_free_with(like.control())?.factors;
    Ok(f.ring().product(parts.into_iter().map(|(part, _)| part).collect()))
}

/// Radical ideals with the zeros of the contraction of a fibre. That is radical itself once it has
/// a separable polynomial in each bound variable (Seidenberg 1974).
pub(super) fn radicals<K: SolveField>(
    fibre: &Fibre<K>,
    contraction: &Ideal<K>,
) -> Result<Vec<Ideal<K>>> {
    if is_plainly_reduced(fibre)? {
        return Ok(vec![contraction.clone()]);
    }
    for &variable in fibre.bound.iter().rev() {
        let element = contraction.ring().variable(variable);
        let relation = Relation::minimal(contraction, &fibre.bound, element)?;
        let part = square_free_part(&relation.polynomial, contraction)?;
        if relation.degree_of(&part) < relation.degree_of(&relation.polynomial) {
            let larger = extended(contraction, &[relation.value_of(&part, contraction)?])?;
            let smaller = Fibre::new(&larger, fibre.free)?;
            return radicals(&smaller, &smaller.contraction()?);
        } else if relation.degree_of(&part) == fibre.degree {
            break;
        } else if !relation.is_separable()? {
            return primes(fibre, contraction);
        }
    }
    Ok(vec![contraction.clone()])
}
