//! Division over Z, in which each coefficient is divided with remainder by the least leading
//! coefficient that applies. By a strong basis the result is the same for a whole class.

use std::collections::BTreeMap;

use alg_poly::{MAX_DEGREE, Poly, PolyRing, Weight};
use alg_rings::{Control, Integer, Integers, Limit, Result, Ring, ZZ};

use super::history::{History, Multiple};
use crate::monomial_ideal::divides;

/// A monomial as the values of its order's linear forms, negated where the smaller wins. Keys
/// compare as their monomials do, and add when those are multiplied.
pub(super) type Key = Box<[i64]>;

pub(super) fn key(ring: &PolyRing<Integers>, exponents: &[u64]) -> Result<Key> {
    let value = |field: &alg_poly::OrderField| match field.weight.of(exponents) {
        value if value > MAX_DEGREE => Err(Limit::Degree(MAX_DEGREE).into()),
        value if field.descending => Ok(-(value as i64)),
        value => Ok(value as i64),
    };
    ring.fields().iter().map(value).collect()
}

fn exponents(ring: &PolyRing<Integers>, key: &[i64]) -> Vec<u64> {
    let mut exponents = vec![0; ring.variable_count()];
    for (field, value) in ring.fields().iter().zip(key) {
        if let Weight::Exponent(variable) = field.weight {
            exponents[variable] = value.unsigned_abs();
        }
    }
    exponents
}

/// Which remainder a coefficient leaves.
#[derive(Clone, Copy)]
pub(super) enum Remainder {
    /// The smallest in size, which keeps the numbers short.
    Symmetric,
    NonNegative,
}

impl Remainder {
    fn of(self, a: &Integer, modulus: &Integer) -> Integer {
        match self {
            Remainder::Symmetric => a.symmetric_rem(modulus),
            Remainder::NonNegative => a.rem_euclid(modulus),
        }
    }
}

#[derive(Clone, PartialEq)]
pub(super) struct Term {
    pub(super) coefficient: Integer,
    pub(super) exponents: Vec<u64>,
}

impl Term {
    pub(super) fn divides(&self, other: &Term) -> bool {
        divides(&self.exponents, &other.exponents)
            && (&other.coefficient % &self.coefficient).is_zero()
    }
}

/// A member of an ideal that is not zero, and has a positive leading coefficient.
#[derive(Clone)]
pub(super) struct Member {
    pub(super) lead: Term,
    /// In descending order.
    terms: Vec<(Key, Integer)>,
    /// Its number in the history.
    number: usize,
}

impl Member {
    pub(super) fn lead_key(&self) -> &Key {
        &self.terms[0].0
    }

    pub(super) fn polynomial(&self, ring: &PolyRing<Integers>) -> Poly<Integers> {
        polynomial(ring, &self.terms)
    }

    /// Whether a division by `other` would shorten a coefficient of its tail.
    pub(super) fn has_tail_for(&self, other: &Member, ring: &PolyRing<Integers>) -> bool {
        self.terms[1..].iter().take_while(|(key, _)| key >= other.lead_key()).any(|(key, c)| {
            c.cmp_abs(&other.lead.coefficient).is_ge()
                && divides(&other.lead.exponents, &exponents(ring, key))
        })
    }

    /// The same with its tail divided, to become a member again.
    pub(super) fn with_reduced_tail(
        &self,
        divisors: &Divisors,
        remainder: Remainder,
    ) -> Result<Sum> {
        let terms = self.terms[1..].iter().cloned().collect();
        let tail = Sum { terms, multiples: Vec::new() }.being(self.number, divisors.ring);
        let mut sum = tail.reduced(divisors, remainder)?;
        sum.terms.extend(self.terms[..1].iter().cloned());
        Ok(sum)
    }
}

fn polynomial(ring: &PolyRing<Integers>, terms: &[(Key, Integer)]) -> Poly<Integers> {
    let all = Vec::from_iter(terms.iter().flat_map(|(key, _)| exponents(ring, key)));
    ring.assemble(&all, terms.iter().map(|(_, c)| c.clone()).collect())
}

/// What a sum is divided by.
pub(super) struct Divisors<'a> {
    ring: &'a PolyRing<Integers>,
    /// By ascending leading coefficient, and then length.
    members: Vec<&'a Member>,
    control: &'a Control,
}

impl<'a> Divisors<'a> {
    pub(super) fn new(
        ring: &'a PolyRing<Integers>,
        mut members: Vec<&'a Member>,
        control: &'a Control,
    ) -> Self {
        members.sort_by_key(|&member| (&member.lead.coefficient, member.terms.len()));
        Divisors { ring, members, control }
    }
}

/// A polynomial to which multiples of members are added.
pub(super) struct Sum {
    terms: BTreeMap<Key, Integer>,
    pub(super) multiples: Vec<Multiple>,
}

impl Sum {
    pub(super) fn new(f: &Poly<Integers>) -> Result<Self> {
        let terms = f.terms().map(|(monomial, c)| Ok((key(f.ring(), &monomial)?, c.clone())));
        Ok(Sum { terms: terms.collect::<Result<_>>()?, multiples: Vec::new() })
    }

    /// Notes that it starts as the generator or member of this number.
    pub(super) fn being(self, source: usize, ring: &PolyRing<Integers>) -> Self {
        let whole =
            Multiple { factor: Integer::ONE, exponents: vec![0; ring.variable_count()], source };
        Sum { multiples: vec![whole], ..self }
    }

    pub(super) fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The sum of some members, each times a number and the monomial that makes it lead at `top`.
    pub(super) fn combination(
        top: &Key,
        parts: [(Integer, &Member); 2],
        divisors: &Divisors,
    ) -> Result<Self> {
        let mut sum = Sum { terms: BTreeMap::new(), multiples: Vec::new() };
        let mut leading = Integer::ZERO;
        for (factor, member) in parts {
            leading += &factor * &member.lead.coefficient;
            sum.add_tail(&factor, top, member, divisors)?;
        }
        sum.terms.insert(top.clone(), leading);
        Ok(sum)
    }

    /// Adds all but the leading term of the multiple of a member that leads at `top`.
    fn add_tail(
        &mut self,
        factor: &Integer,
        top: &[i64],
        member: &Member,
        divisors: &Divisors,
    ) -> Result<()> {
        let Divisors { ring, control, .. } = divisors;
        control.check()?;
        control.limits().check_terms(self.terms.len() as f64)?;
        control.limits().check_bits(factor.bits() as f64)?;
        let shift = Vec::from_iter(top.iter().zip(member.lead_key()).map(|(a, b)| a - b));
        let mut product = shift.clone();
        for (key, c) in &member.terms[1..] {
            for ((sum, a), b) in product.iter_mut().zip(&shift).zip(key) {
                *sum = a + b;
            }
            if let Some(sum) = self.terms.get_mut(&product[..]) {
                ZZ.add_product(sum, factor, c);
            } else if product.iter().any(|value| value.unsigned_abs() > MAX_DEGREE) {
                return Err(Limit::Degree(MAX_DEGREE).into());
            } else {
                self.terms.insert(product[..].into(), factor * c);
            }
        }
        self.multiples.push(Multiple {
            factor: factor.clone(),
            exponents: exponents(ring, &shift),
            source: member.number,
        });
        Ok(())
    }

    pub(super) fn reduced(mut self, divisors: &Divisors, remainder: Remainder) -> Result<Self> {
        let mut kept = Vec::new();
        while let Some((key, mut c)) = self.terms.pop_last() {
            if c.is_zero() {
                continue;
            }
            let monomial = exponents(divisors.ring, &key);
            if let Some(divisor) =
                divisors.members.iter().find(|g| divides(&g.lead.exponents, &monomial))
            {
                let rest = remainder.of(&c, &divisor.lead.coefficient);
                if rest != c {
                    let factor = (&rest - c).div_exact(&divisor.lead.coefficient);
                    self.add_tail(&factor, &key, divisor, divisors)?;
                }
                c = rest;
            }
            if !c.is_zero() {
                kept.push((key, c));
                divisors.control.limits().check_terms(kept.len() as f64)?;
            }
        }
        Ok(Sum { terms: kept.into_iter().collect(), ..self })
    }

    pub(super) fn polynomial(&self, ring: &PolyRing<Integers>) -> Poly<Integers> {
        polynomial(ring, &Vec::from_iter(self.terms.clone()))
    }

    /// A reduced sum or its negative, unless it is zero.
    pub(super) fn into_member(
        self,
        ring: &PolyRing<Integers>,
        history: &mut History,
    ) -> Option<Member> {
        let mut terms = Vec::from_iter(self.terms.into_iter().rev());
        let mut multiples = self.multiples;
        if terms.first()?.1.is_negative() {
            terms.iter_mut().for_each(|(_, c)| *c = -&*c);
            multiples.iter_mut().for_each(|multiple| multiple.factor = -&multiple.factor);
        }
        let lead =
            Term { coefficient: terms[0].1.clone(), exponents: exponents(ring, &terms[0].0) };
        Some(Member { lead, terms, number: history.record(multiples) })
    }
}
