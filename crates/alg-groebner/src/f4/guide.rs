//! A known Hilbert series as a guide (Traverso 1996). For homogeneous generators it tells how many
//! members each degree lacks, so F4 skips the degrees that lack none and leaves a matrix as soon as
//! it has given enough. A new leading monomial m costs the series of one small ideal, since
//! N(I + m) = N(I) - t^deg m N(I : m).

use alg_rings::{Control, Integer, Limit, Result};

use crate::monomial_ideal::{MonomialIdeal, Numerator};

/// The members that the basis lacks in the least degree that lacks any.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Gap {
    pub(super) degree: u64,
    pub(super) members: usize,
}

pub(super) struct Guide {
    leads: Vec<Vec<u64>>,
    /// The numerator of the leading monomials so far, less that of the ideal.
    excess: Numerator,
}

impl Guide {
    pub(super) fn new(series: &Numerator) -> Self {
        let mut guide = Guide { leads: Vec::new(), excess: Numerator::from([(0, Integer::ONE)]) };
        guide.subtract(0, series);
        guide
    }

    fn subtract(&mut self, shift: u64, numerator: &Numerator) {
        for (power, c) in numerator {
            *self.excess.entry(shift + power).or_default() -= c;
        }
        self.excess.retain(|_, c| !c.is_zero());
    }

    /// `None` if the basis is complete. It fails if the series is not that of the ideal.
    pub(super) fn gap(&self) -> Result<Option<Gap>> {
        let Some((&degree, count)) = self.excess.first_key_value() else { return Ok(None) };
        let members = count.to_u64().ok_or(Limit::Attempts(1))? as usize;
        Ok(Some(Gap { degree, members }))
    }

    pub(super) fn add(&mut self, lead: Vec<u64>, control: &Control) -> Result<()> {
        let numerator = self.colon(&lead)?.hilbert_numerator(control)?;
        self.subtract(lead.iter().sum(), &numerator);
        self.leads.push(lead);
        Ok(())
    }

    /// I : m. Most quotients are multiples of one that is a single variable, and are never built.
    fn colon(&self, monomial: &[u64]) -> Result<MonomialIdeal> {
        let quotient =
            |lead: usize| self.leads[lead].iter().zip(monomial).map(|(a, b)| a.saturating_sub(*b));
        let mut is_generator = vec![false; monomial.len()];
        let mut quotients = Vec::new();
        for lead in 0..self.leads.len() {
            if quotient(lead).sum::<u64>() == 1 {
                let variable = quotient(lead).position(|e| e == 1).expect("the degree is 1");
                is_generator[variable] = true;
                quotients.push(quotient(lead).collect());
            }
        }
        for lead in 0..self.leads.len() {
            if quotient(lead).zip(&is_generator).all(|(e, &is_generator)| e == 0 || !is_generator) {
                quotients.push(quotient(lead).collect());
            }
        }
        MonomialIdeal::new(monomial.len(), quotients)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::free;

    #[test]
    fn the_gaps_close_degree_by_degree() {
        let leads = vec![vec![2, 0, 0], vec![1, 1, 0], vec![0, 3, 0], vec![1, 0, 4]];
        let series = MonomialIdeal::new(3, leads.clone()).unwrap().hilbert_numerator(&free());
        let mut guide = Guide::new(&series.unwrap());
        for (lead, (degree, members)) in leads.into_iter().zip([(2, 2), (2, 1), (3, 1), (5, 1)]) {
            assert_eq!(guide.gap(), Ok(Some(Gap { degree, members })));
            guide.add(lead, &free()).unwrap();
        }
        assert_eq!(guide.gap(), Ok(None));
        guide.add(vec![0, 0, 9], &free()).unwrap();
        assert!(guide.gap().is_err());
    }
}
