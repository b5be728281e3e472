//! Ideals that monomials generate. The leading monomials of a Gröbner basis carry the dimension,
//! the degree and the Hilbert series of its ideal.

use std::collections::BTreeMap;

use alg_rings::{Control, Error, Integer, Result};

#[inline]
pub(crate) fn divides(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

/// An ideal of monomials, each given by its exponents.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "Unchecked")
)]
pub struct MonomialIdeal {
    variables: usize,
    generators: Vec<Vec<u64>>,
}

#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
struct Unchecked {
    variables: usize,
    generators: Vec<Vec<u64>>,
}

#[cfg(feature = "serde")]
impl TryFrom<Unchecked> for MonomialIdeal {
    type Error = Error;

    fn try_from(stored: Unchecked) -> Result<Self> {
        Self::new(stored.variables, stored.generators)
    }
}

impl MonomialIdeal {
    /// The ideal of some monomials in so many variables.
    pub fn new(variables: usize, monomials: Vec<Vec<u64>>) -> Result<Self> {
        if monomials.iter().any(|monomial| monomial.len() != variables) {
            return Err(Error::invalid(format!("each monomial needs {variables} exponents")));
        }
        Ok(Self::minimal(variables, monomials))
    }

    fn minimal(variables: usize, mut monomials: Vec<Vec<u64>>) -> Self {
        monomials.sort();
        let mut generators: Vec<Vec<u64>> = Vec::new();
        for monomial in monomials {
            if !generators.iter().any(|other| divides(other, &monomial)) {
                generators.push(monomial);
            }
        }
        MonomialIdeal { variables, generators }
    }

    /// The minimal generators, those that no other divides (Dickson), in lexicographic order.
    pub fn generators(&self) -> &[Vec<u64>] {
        &self.generators
    }

    /// Whether a generator divides this monomial.
    pub fn contains(&self, monomial: &[u64]) -> bool {
        self.generators.iter().any(|generator| divides(generator, monomial))
    }

    /// Whether only finitely many monomials lie outside.
    pub fn has_finite_complement(&self) -> bool {
        let is_power = |generator: &Vec<u64>, variable: usize| {
            generator.iter().enumerate().all(|(i, &exponent)| i == variable || exponent == 0)
        };
        (0..self.variables)
            .all(|variable| self.generators.iter().any(|generator| is_power(generator, variable)))
    }

    /// The monomials outside, in lexicographic order; an error if there are infinitely many.
    pub fn standard_monomials(&self, control: &Control) -> Result<Vec<Vec<u64>>> {
        if !self.has_finite_complement() {
            return Err(Error::invalid("there are infinitely many standard monomials"));
        }
        let (mut monomial, mut standard) = (vec![0; self.variables], Vec::new());
        while !self.contains(&monomial) {
            control.check()?;
            control.limits().check_terms((standard.len() * self.variables.max(8)) as f64)?;
            standard.push(monomial.clone());
            let Some(_) = (0..self.variables).rev().find(|&i| {
                monomial[i] += 1;
                let outside = !self.contains(&monomial);
                monomial[i] *= u64::from(outside);
                outside
            }) else {
                break;
            };
        }
        Ok(standard)
    }

    /// A largest set of variables that holds no generator; `None` if the ideal contains 1. The
    /// last variables are preferred.
    pub fn independent_variables(&self, control: &Control) -> Result<Option<Vec<usize>>> {
        let support =
            |generator: &Vec<u64>| generator.iter().map(|&exponent| exponent.min(1)).collect();
        let radical = Self::minimal(self.variables, self.generators.iter().map(support).collect());
        let supports: Vec<Vec<usize>> = radical
            .generators
            .iter()
            .map(|generator| (0..self.variables).filter(|&i| generator[i] > 0).collect())
            .collect();
        let mut best = None;
        cover(&supports, &mut vec![None; self.variables], 0, &mut best, control)?;
        Ok(best
            .map(|(_, chosen)| (0..self.variables).filter(|&i| chosen[i] != Some(true)).collect()))
    }

    /// The terms of N, where the Hilbert series of the quotient is N(t) / (1 - t)^variables. A
    /// power p of a variable splits it as N(I) = N(I + p) + t^deg p N(I : p) (Bigatti 1997).
    pub(crate) fn hilbert_numerator(&self, control: &Control) -> Result<BTreeMap<u64, Integer>> {
        let (mut total, mut pending) = (BTreeMap::<u64, Integer>::new(), vec![(0, self.clone())]);
        while let Some((shift, ideal)) = pending.pop() {
            control.check()?;
            let users = |variable: usize| {
                ideal.generators.iter().filter(move |generator| generator[variable] > 0)
            };
            if let Some(variable) = (0..self.variables)
                .filter(|&i| users(i).count() > 1)
                .max_by_key(|&i| users(i).count())
            {
                let mut exponents: Vec<_> =
                    users(variable).map(|generator| generator[variable]).collect();
                exponents.sort_unstable();
                let power = exponents[(exponents.len() - 2) / 2];
                let pivot =
                    (0..self.variables).map(|i| if i == variable { power } else { 0 }).collect();
                let sum = ideal
                    .generators
                    .iter()
                    .filter(|generator| generator[variable] < power)
                    .cloned()
                    .chain([pivot])
                    .collect();
                let mut quotient = ideal.generators;
                quotient.iter_mut().for_each(|generator| {
                    generator[variable] = generator[variable].saturating_sub(power)
                });
                pending.extend([
                    (shift, MonomialIdeal { variables: self.variables, generators: sum }),
                    (shift + power, Self::minimal(self.variables, quotient)),
                ]);
                continue;
            }
            // Coprime generators each give a factor 1 - t^degree.
            let mut product = BTreeMap::from([(shift, Integer::ONE)]);
            for degree in ideal.generators.iter().map(|generator| generator.iter().sum::<u64>()) {
                control.limits().check_terms(product.len() as f64)?;
                product
                    .clone()
                    .into_iter()
                    .for_each(|(power, c)| *product.entry(power + degree).or_default() -= c);
            }
            product.into_iter().for_each(|(power, c)| *total.entry(power).or_default() += c);
        }
        total.retain(|_, c| !c.is_zero());
        Ok(total)
    }
}

/// For each variable, whether it is in the cover, if that is decided.
type Choices = Vec<Option<bool>>;

/// Looks for the fewest variables that meet every support, by branch and bound.
fn cover(
    supports: &[Vec<usize>],
    chosen: &mut Choices,
    size: usize,
    best: &mut Option<(usize, Choices)>,
    control: &Control,
) -> Result<()> {
    control.check()?;
    let unmet = supports.iter().filter(|support| !support.iter().any(|&i| chosen[i] == Some(true)));
    let mut open: Vec<Vec<usize>> = unmet
        .map(|support| support.iter().copied().filter(|&i| chosen[i].is_none()).collect())
        .collect();
    open.sort_by_key(Vec::len);
    // Disjoint supports need a variable each.
    let mut used = vec![false; chosen.len()];
    let disjoint = open
        .iter()
        .filter(|support| {
            support
                .iter()
                .all(|&i| !used[i])
                .then(|| support.iter().for_each(|&i| used[i] = true))
                .is_some()
        })
        .count();
    if best.as_ref().is_some_and(|best| size + disjoint >= best.0) {
        return Ok(());
    }
    let Some(shortest) = open.first() else {
        *best = Some((size, chosen.clone()));
        return Ok(());
    };
    for &i in shortest {
        chosen[i] = Some(true);
        cover(&open, chosen, size + 1, best, control)?;
        chosen[i] = Some(false);
    }
    shortest.iter().for_each(|&i| chosen[i] = None);
    Ok(())
}
