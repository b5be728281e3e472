//! The dimension of a monomial ideal. A set of variables holds no generator exactly if the others
//! meet the support of every generator, so this looks for a least such cover, by branch and bound.
//! That takes exponential time at worst.

use alg_rings::{Control, Result};

use super::MonomialIdeal;

/// The variables of a monomial.
type Support = Vec<usize>;

/// Whether a variable is in the cover.
#[derive(Clone, Copy, PartialEq)]
enum Choice {
    Open,
    In,
    Out,
}

/// A set of variables, perhaps with some still to be chosen.
#[derive(Clone)]
struct Cover {
    choices: Vec<Choice>,
    size: usize,
}

struct Search<'a> {
    current: Cover,
    best: Option<Cover>,
    control: &'a Control,
}

impl MonomialIdeal {
    /// A largest set of variables that holds no generator; `None` if the ideal contains 1. The
    /// last variables are preferred.
    pub fn independent_variables(&self, control: &Control) -> Result<Option<Vec<usize>>> {
        let current = Cover { choices: vec![Choice::Open; self.variables], size: 0 };
        let mut search = Search { current, best: None, control };
        search.cover(&self.minimal_supports())?;
        let Some(best) = search.best else { return Ok(None) };
        Ok(Some((0..self.variables).filter(|&i| best.choices[i] != Choice::In).collect()))
    }

    /// The supports of the generators of the radical.
    fn minimal_supports(&self) -> Vec<Support> {
        let square_free = |monomial: &Vec<u64>| monomial.iter().map(|&e| e.min(1)).collect();
        let monomials = self.generators.iter().map(square_free).collect();
        let radical = Self::minimal(self.variables, monomials);
        let support =
            |monomial: &Vec<u64>| (0..self.variables).filter(|&i| monomial[i] > 0).collect();
        radical.generators.iter().map(support).collect()
    }
}

impl Search<'_> {
    /// Tries all ways to complete the current cover that might beat the best.
    fn cover(&mut self, supports: &[Support]) -> Result<()> {
        self.control.check()?;
        let unmet = self.unmet(supports);
        let lower_bound = self.current.size + count_disjoint(&unmet, self.current.choices.len());
        if self.best.as_ref().is_some_and(|best| lower_bound >= best.size) {
            return Ok(());
        }
        let Some(shortest) = unmet.first() else {
            self.best = Some(self.current.clone());
            return Ok(());
        };
        self.current.size += 1;
        for &variable in shortest {
            self.current.choices[variable] = Choice::In;
            self.cover(&unmet)?;
            self.current.choices[variable] = Choice::Out;
        }
        self.current.size -= 1;
        for &variable in shortest {
            self.current.choices[variable] = Choice::Open;
        }
        Ok(())
    }

    /// The open variables of each support that the cover does not meet yet, the fewest first.
    fn unmet(&self, supports: &[Support]) -> Vec<Support> {
        let choices = &self.current.choices;
        let mut unmet: Vec<Support> = Vec::new();
        for support in supports {
            if support.iter().all(|&i| choices[i] != Choice::In) {
                let open = support.iter().copied().filter(|&i| choices[i] == Choice::Open);
                unmet.push(open.collect());
            }
        }
        unmet.sort_by_key(Vec::len);
        unmet
    }
}

/// The number of disjoint supports that a greedy choice finds. Each needs a variable of its own.
fn count_disjoint(supports: &[Support], variables: usize) -> usize {
    let mut is_used = vec![false; variables];
    let mut count = 0;
    for support in supports {
        if support.iter().all(|&i| !is_used[i]) {
            for &i in support {
                is_used[i] = true;
            }
            count += 1;
        }
    }
    count
}

#[cfg(test)]
mod tests {
    use alg_rings::Random;

    use super::*;
    use crate::testing::{free, monomial};

    #[test]
    fn the_set_is_independent_and_as_large_as_any() {
        const VARIABLES: usize = 7;
        let mut random = Random::new(2);
        for count in (0..200).map(|k| k % 20) {
            let generators = (0..count).map(|_| monomial(&mut random, VARIABLES, 2)).collect();
            let ideal = MonomialIdeal::new(VARIABLES, generators).unwrap();
            let is_independent =
                |set: &u64| !ideal.contains(&Vec::from_iter((0..VARIABLES).map(|i| set >> i & 1)));
            let largest = (0..1 << VARIABLES).filter(is_independent).map(u64::count_ones).max();

            let found = ideal.independent_variables(&free()).unwrap();
            let found = found.map(|variables| variables.iter().map(|i| 1u64 << i).sum::<u64>());
            assert_eq!(found.map(u64::count_ones), largest);
            assert!(found.iter().all(is_independent));
        }
    }
}
