//! The search for a leading monomial that divides a given one. For each variable and exponent, a
//! set of bits marks the monomials that do not exceed it; their intersection are the divisors. A
//! search takes one operation on a vector for each variable and 256 monomials.

use crate::monomial_ideal::divides;

/// Higher exponents share a set, and are compared one by one.
const LEVELS: u64 = 64;

const WORDS: usize = 4;
/// The monomials that one set has bits for.
const RUN: usize = 64 * WORDS;

type Bits = [u64; WORDS];

/// Where the sets of a variable lie: one for each exponent below `levels`.
struct VariableSets {
    first: usize,
    levels: u64,
}

pub(super) struct Divisors {
    leads: Vec<Vec<u64>>,
    variables: Vec<VariableSets>,
    /// For each run of monomials, all sets.
    runs: Vec<Vec<Bits>>,
}

fn sets_of_run(run: &[Vec<u64>], variables: &[VariableSets], set_count: usize) -> Vec<Bits> {
    let mut sets = vec![[0; WORDS]; set_count];
    for (i, lead) in run.iter().enumerate() {
        for (variable, &exponent) in variables.iter().zip(lead) {
            for level in exponent..variable.levels {
                sets[variable.first + level as usize][i / 64] |= 1 << (i % 64);
            }
        }
    }
    sets
}

impl Divisors {
    pub(super) fn new(leads: Vec<Vec<u64>>) -> Self {
        let mut variables = Vec::new();
        let mut set_count = 0;
        for variable in 0..leads.first().map_or(0, Vec::len) {
            let levels = leads.iter().map(|lead| lead[variable]).max().unwrap_or(0).min(LEVELS);
            variables.push(VariableSets { first: set_count, levels });
            set_count += levels as usize;
        }
        let runs = leads.chunks(RUN).map(|run| sets_of_run(run, &variables, set_count)).collect();
        Divisors { leads, variables, runs }
    }

    /// The position of the first divisor. `sets` is scratch space.
    pub(super) fn find(&self, exponents: &[u64], sets: &mut Vec<usize>) -> Option<usize> {
        sets.clear();
        for (variable, &exponent) in self.variables.iter().zip(exponents) {
            if exponent < variable.levels {
                sets.push(variable.first + exponent as usize);
            }
        }
        for (run_number, run) in self.runs.iter().enumerate() {
            let mut candidates = [u64::MAX; WORDS];
            for &set in sets.iter() {
                candidates = std::array::from_fn(|i| candidates[i] & run[set][i]);
            }
            for (word_number, mut word) in candidates.into_iter().enumerate() {
                let start = RUN * run_number + 64 * word_number;
                while word != 0 {
                    let position = start + word.trailing_zeros() as usize;
                    // With no set to intersect, the bits go on past the last monomial.
                    let lead = self.leads.get(position)?;
                    if divides(lead, exponents) {
                        return Some(position);
                    }
                    word &= word - 1;
                }
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use alg_rings::Random;

    use super::*;
    use crate::testing::monomial;

    #[test]
    fn the_first_divisor_is_that_of_a_plain_search() {
        let mut random = Random::new(4);
        for count in [0, 1, 63, 65, RUN, RUN + 1, 3 * RUN] {
            for bound in [3, LEVELS, LEVELS + 2, 5 * LEVELS] {
                let leads: Vec<_> = (0..count).map(|_| monomial(&mut random, 8, bound)).collect();
                let divisors = Divisors::new(leads.clone());
                let others = (0..100).map(|_| monomial(&mut random, 8, bound + 1));
                for exponents in others.chain(leads.clone()) {
                    let expected = leads.iter().position(|lead| divides(lead, &exponents));
                    assert_eq!(divisors.find(&exponents, &mut Vec::new()), expected);
                }
            }
        }
    }
}
