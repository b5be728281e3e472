//! Buchberger's algorithm with the criteria of Gebauer and Möller and the sugar strategy (Giovini
//! and others 1991). It works in any order and degree, and can tell how each member of the basis
//! is made from the generators.
//!
//! The sugar of a polynomial is the degree that it would have if the generators were homogenised.
//! Pairs are taken by least sugar, and then by least lcm.

use alg_poly::{Poly, PolyRing};
use alg_rings::{Control, Field, Result, Ring, parallel};

use crate::buchberger::multipliers;
use crate::pairs::Pairs;

/// A member of the ideal.
pub(crate) struct Combination<K: Field> {
    pub(crate) polynomial: Poly<K>,
    /// Its cofactors on the generators, or none if they are not wanted.
    pub(crate) cofactors: Vec<Poly<K>>,
}

impl<K: Field> Combination<K> {
    fn s_polynomial(&self, other: &Self, control: &Control) -> Result<Self> {
        let [a, b] = multipliers(&self.polynomial, &other.polynomial)?;
        let combine = |f: &Poly<K>, g: &Poly<K>| -> Result<Poly<K>> {
            Ok(a.checked_mul(f, control)? - b.checked_mul(g, control)?)
        };
        let polynomial = combine(&self.polynomial, &other.polynomial)?;
        let mut cofactors = Vec::new();
        for (f, g) in self.cofactors.iter().zip(&other.cofactors) {
            cofactors.push(combine(f, g)?);
        }
        Ok(Combination { polynomial, cofactors })
    }

    /// The monic remainder; `None` if it is zero.
    fn reduced(self, divisors: &[&Self], control: &Control) -> Result<Option<Self>> {
        let polynomials: Vec<_> = divisors.iter().map(|g| &g.polynomial).collect();
        let division = self.polynomial.divide_by_refs(&polynomials, control)?;
        let Some(leading) = division.remainder.leading_coefficient() else { return Ok(None) };
        let inverse = division.remainder.base().inverse(leading)?;

        let mut cofactors = self.cofactors;
        for (quotient, divisor) in division.quotients.iter().zip(divisors) {
            if quotient.is_zero() {
                continue;
            }
            for (cofactor, other) in cofactors.iter_mut().zip(&divisor.cofactors) {
                *cofactor -= quotient.checked_mul(other, control)?;
            }
        }
        for cofactor in &mut cofactors {
            *cofactor = cofactor.scale(&inverse);
        }
        Ok(Some(Combination { polynomial: division.remainder.scale(&inverse), cofactors }))
    }
}

/// The pairs, ranked by sugar.
struct SugaredPairs {
    pairs: Pairs,
    /// For each member, by how much its sugar exceeds the degree of its leading monomial.
    excess: Vec<u64>,
}

impl SugaredPairs {
    fn insert(&mut self, lead: &[u64], sugar: u64) {
        let own = sugar.saturating_sub(lead.iter().sum());
        let sugar_of_pair =
            |other: usize, lcm: &[u64]| lcm.iter().sum::<u64>() + own.max(self.excess[other]);
        self.pairs.insert(lead, &sugar_of_pair);
        self.excess.push(own);
    }
}

/// A basis on its way to being a Gröbner basis.
struct Completion<K: Field> {
    members: Vec<Combination<K>>,
    queue: SugaredPairs,
}

impl<K: Field> Completion<K> {
    /// Adds the remainder of f, unless that is zero.
    fn add(&mut self, f: Combination<K>, sugar: u64, control: &Control) -> Result<()> {
        let divisors: Vec<_> = self.queue.pairs.live().iter().map(|&i| &self.members[i]).collect();
        if let Some(remainder) = f.reduced(&divisors, control)? {
            self.queue.insert(&remainder.polynomial.exponents(0), sugar);
            self.members.push(remainder);
        }
        Ok(())
    }

    fn into_reduced(self, ring: &PolyRing<K>, control: &Control) -> Result<Vec<Combination<K>>> {
        let mut minimal = Vec::new();
        for (i, member) in self.members.into_iter().enumerate() {
            if self.queue.pairs.live().binary_search(&i).is_ok() {
                minimal.push(member);
            }
        }
        parallel::sort_by(&mut minimal, |f, g| {
            ring.compare(&f.polynomial.exponents(0), &g.polynomial.exponents(0))
        });
        let mut reduced = Vec::new();
        for f in minimal {
            let smaller: Vec<_> = reduced.iter().collect();
            let remainder = f.reduced(&smaller, control)?;
            reduced.push(remainder.expect("no other member divides its leading term"));
        }
        Ok(reduced)
    }
}

fn complete<K: Field>(
    generators: Vec<Combination<K>>,
    control: &Control,
) -> Result<Vec<Combination<K>>> {
    let Some(first) = generators.first() else { return Ok(Vec::new()) };
    let ring = first.polynomial.ring().clone();
    let queue = SugaredPairs { pairs: Pairs::new(ring.variable_count()), excess: Vec::new() };
    let mut basis = Completion { members: Vec::new(), queue };
    for f in generators {
        control.check()?;
        let sugar = f.polynomial.total_degree().unwrap_or(0);
        basis.add(f, sugar, control)?;
    }
    loop {
        control.check()?;
        let mut selected = basis.queue.pairs.take_least();
        if selected.is_empty() {
            return basis.into_reduced(&ring, control);
        }
        parallel::sort_by(&mut selected, |a, b| ring.compare(&b.lcm, &a.lcm));
        while let Some(pair) = selected.pop() {
            control.check()?;
            let f = basis.members[pair.first].s_polynomial(&basis.members[pair.second], control)?;
            basis.add(f, pair.degree, control)?;
        }
    }
}

/// The reduced basis.
pub(crate) fn basis<K: Field>(generators: &[Poly<K>], control: &Control) -> Result<Vec<Poly<K>>> {
    let bare = |f: &Poly<K>| Combination { polynomial: f.clone(), cofactors: Vec::new() };
    let basis = complete(generators.iter().map(bare).collect(), control)?;
    Ok(basis.into_iter().map(|member| member.polynomial).collect())
}

/// Each member of the reduced basis, with its cofactors.
pub(crate) fn basis_with_cofactors<K: Field>(
    generators: &[Poly<K>],
    control: &Control,
) -> Result<Vec<Combination<K>>> {
    let mut combinations = Vec::new();
    for (i, f) in generators.iter().enumerate() {
        let mut cofactors = vec![f.ring().zero(); generators.len()];
        cofactors[i] = f.ring().one();
        combinations.push(Combination { polynomial: f.clone(), cofactors });
    }
    complete(combinations, control)
}

#[cfg(test)]
mod tests {
    use alg_poly::MonomialOrder::{GrevLex, Lex};

    use super::*;
    use crate::testing::{free, modulo};
    use crate::{buchberger, reduced_basis};

    #[test]
    fn the_basis_is_the_textbooks_and_its_cofactors_make_it() {
        for (prime, order) in [(2, GrevLex), (7, Lex), (u64::MAX - 58, GrevLex)] {
            let generators = modulo(prime, order, "3*x^2*y - z, 0, x*y^2 - x, y*z + x + 1");
            let textbook = buchberger(&generators, &free()).unwrap();
            let expected = reduced_basis(&textbook, &free()).unwrap();
            assert_eq!(basis(&generators, &free()).unwrap(), expected);

            let ring = generators[0].ring();
            let members = basis_with_cofactors(&generators, &free()).unwrap();
            let sums = members.iter().map(|member| ring.dot(&member.cofactors, &generators));
            assert_eq!(sums.collect::<Vec<_>>(), expected);
        }
    }
}
