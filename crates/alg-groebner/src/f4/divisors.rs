//! The search for a leading monomial that divides a given one. For each variable and exponent, a
//! set of bits marks the monomials that do not exceed it; their intersection are the divisors.

/// Higher exponents share a set, and are compared one by one.
const LEVELS: u64 = 64;

type Bits = [u64; 4];

pub(super) struct Divisors {
    leads: Vec<Vec<u64>>,
    /// For each variable, its first set and the number of its sets.
    ranges: Vec<(usize, u64)>,
    /// For each run of 256 monomials, all sets.
    runs: Vec<Vec<Bits>>,
}

impl Divisors {
    pub(super) fn new(leads: Vec<Vec<u64>>) -> Self {
        let (mut ranges, mut total) = (Vec::new(), 0);
        for variable in 0..leads.first().map_or(0, Vec::len) {
            let levels = leads.iter().map(|lead| lead[variable]).max().unwrap_or(0).min(LEVELS);
            ranges.push((total, levels));
            total += levels as usize;
        }
        let run = |leads: &[Vec<u64>]| {
            let mut sets = vec![[0; 4]; total];
            for (i, lead) in leads.iter().enumerate() {
                for (&(first, levels), &exponent) in ranges.iter().zip(lead) {
                    (exponent..levels)
                        .for_each(|level| sets[first + level as usize][i / 64] |= 1 << (i % 64));
                }
            }
            sets
        };
        Divisors { runs: leads.chunks(256).map(run).collect(), ranges, leads }
    }

    /// The position of the first divisor. `sets` is scratch space.
    pub(super) fn find(&self, exponents: &[u64], sets: &mut Vec<usize>) -> Option<usize> {
        sets.clear();
        sets.extend(
            self.ranges
                .iter()
                .zip(exponents)
                .filter(|((_, levels), exponent)| *exponent < levels)
                .map(|((first, _), &exponent)| first + exponent as usize),
        );
        for (run, start) in self.runs.iter().zip((0..).step_by(256)) {
            let all = sets
                .iter()
                .fold([u64::MAX; 4], |all, &set| std::array::from_fn(|i| all[i] & run[set][i]));
            for (mut word, start) in all.into_iter().zip((start..).step_by(64)) {
                while word != 0 {
                    let position = start + word.trailing_zeros() as usize;
                    if crate::monomial_ideal::divides(self.leads.get(position)?, exponents) {
                        return Some(position);
                    }
                    word &= word - 1;
                }
            }
        }
        None
    }
}
