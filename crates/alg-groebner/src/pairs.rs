//! The critical pairs that remain after the criteria of Gebauer and Möller (1988). Monomials are
//! packed, so that an lcm or a test for divisibility takes a few operations for each word.

use std::mem;

use alg_poly::{Layout, OrderField, Weight, fields_per_word};
use alg_rings::parallel;

/// Two members of the basis, numbered in their order of arrival.
pub(crate) struct Pair {
    pub(crate) first: usize,
    pub(crate) second: usize,
    pub(crate) lcm: Vec<u64>,
    pub(crate) degree: u64,
}

/// A [`Pair`] whose lcm is stored apart.
#[derive(Clone, Copy)]
struct Waiting {
    first: u32,
    second: u32,
    degree: u64,
}

/// The degree of a pair that has been struck out.
const STRUCK: u64 = u64::MAX;

/// A member that might pair with the new one. Divisors sort before their multiples, and of equal
/// quotients a coprime one comes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate<'a> {
    /// The lcm of both leading monomials, over the new one.
    quotient: &'a [u64],
    shares_a_variable: bool,
    member: usize,
}

/// The leading monomials so far, and the pairs that wait.
pub(crate) struct Pairs {
    variables: usize,
    layout: Layout,
    leads: Vec<u64>,
    /// The members whose leading monomial no later one divides.
    live: Vec<usize>,
    waiting: Vec<Waiting>,
    /// The lcm of each waiting pair.
    lcms: Vec<u64>,
}

/// A field for each exponent, with room for `largest`.
fn layout(variables: usize, largest: u64) -> Layout {
    let field = |variable| OrderField { weight: Weight::Exponent(variable), descending: false };
    let fields: Vec<_> = (0..variables).map(field).collect();
    Layout::new(&fields, variables, fields_per_word(variables, largest))
}

/// A field of b that is less than that of a borrows its guard bit.
#[inline(always)]
fn divides(guard: u64, a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).all(|(a, b)| ((b | guard) - a) & guard == guard)
}

impl Pairs {
    pub(crate) fn new(variables: usize) -> Self {
        Pairs {
            variables,
            layout: layout(variables, 0),
            leads: Vec::new(),
            live: Vec::new(),
            waiting: Vec::new(),
            lcms: Vec::new(),
        }
    }

    /// The members of the minimal basis so far, in their order of arrival.
    pub(crate) fn live(&self) -> &[usize] {
        &self.live
    }

    pub(crate) fn count(&self) -> usize {
        self.waiting.iter().filter(|pair| pair.degree != STRUCK).count()
    }

    pub(crate) fn least_degree(&self) -> Option<u64> {
        self.waiting.iter().map(|pair| pair.degree).min().filter(|&degree| degree != STRUCK)
    }

    /// Removes all pairs of the least degree.
    pub(crate) fn take_least(&mut self) -> Vec<Pair> {
        let least = self.least_degree();
        let waiting = mem::take(&mut self.waiting);
        let lcms = mem::take(&mut self.lcms);
        let mut taken = Vec::new();
        for (&pair, packed) in waiting.iter().zip(lcms.chunks_exact(self.layout.words)) {
            let Waiting { first, second, degree } = pair;
            if Some(degree) == least {
                let mut lcm = vec![0; self.variables];
                self.layout.unpack(packed, &mut lcm);
                taken.push(Pair { first: first as usize, second: second as usize, lcm, degree });
            } else if degree != STRUCK {
                self.waiting.push(pair);
                self.lcms.extend_from_slice(packed);
            }
        }
        taken
    }

    /// Adds a member, whose leading monomial no earlier one may properly divide. `degree` ranks
    /// its pair with another member, given their lcm.
    pub(crate) fn insert(&mut self, lead: &[u64], degree: &dyn Fn(usize, &[u64]) -> u64) {
        self.reserve(lead.iter().copied().max().unwrap_or(0));
        let words = self.layout.words;
        let member = self.leads.len() / words;
        self.layout.pack(lead.iter().copied(), &mut self.leads);
        let own = self.lead(member).to_vec();

        self.strike_chains(&own);

        let mut exponents = vec![0; self.variables];
        for (partner, lcm) in self.new_pairs(&own) {
            self.layout.unpack(&lcm, &mut exponents);
            let degree = degree(partner, &exponents);
            self.waiting.push(Waiting { first: partner as u32, second: member as u32, degree });
            self.lcms.extend(lcm);
        }

        let guard = self.layout.guard;
        self.live.retain(|&other| !divides(guard, &own, &self.leads[other * words..]));
        self.live.push(member);
    }

    #[inline(always)]
    fn lead(&self, member: usize) -> &[u64] {
        &self.leads[member * self.layout.words..][..self.layout.words]
    }

    /// Makes room for exponents up to `largest`.
    fn reserve(&mut self, largest: u64) {
        if largest > self.layout.capacity() {
            let wider = layout(self.variables, largest);
            self.leads = wider.repack(&self.layout, &self.leads);
            self.lcms = wider.repack(&self.layout, &self.lcms);
            self.layout = wider;
        }
    }

    /// The chain criterion: a pair follows from those of its members with the new one, if these
    /// have smaller lcms.
    fn strike_chains(&mut self, own: &[u64]) {
        let layout = &self.layout;
        let words = layout.words;
        for (pair, lcm) in self.waiting.iter_mut().zip(self.lcms.chunks_exact(words)) {
            let has_other_lcm = |member: u32| {
                let lead = &self.leads[member as usize * words..];
                lead.iter().zip(own).zip(lcm).any(|((&a, &b), &lcm)| layout.max(a, b) != lcm)
            };
            if divides(layout.guard, own, lcm)
                && has_other_lcm(pair.first)
                && has_other_lcm(pair.second)
            {
                pair.degree = STRUCK;
            }
        }
    }

    /// The partners of the new member, each with their lcm: one for each minimal lcm, unless that
    /// is also a product of coprime monomials.
    fn new_pairs(&self, own: &[u64]) -> Vec<(usize, Vec<u64>)> {
        let layout = &self.layout;
        let mut quotients = Vec::with_capacity(self.live.len() * layout.words);
        for &member in &self.live {
            let lead = self.lead(member);
            quotients.extend(lead.iter().zip(own).map(|(&a, &b)| layout.max(a, b) - b));
        }
        let mut candidates = self.candidates(&quotients);
        candidates.sort_unstable();

        let mut minimal: Vec<&[u64]> = Vec::new();
        let mut pairs = Vec::new();
        for Candidate { quotient, shares_a_variable, member } in candidates {
            if minimal.iter().any(|other| divides(layout.guard, other, quotient)) {
                continue;
            }
            minimal.push(quotient);
            if shares_a_variable {
                let lcm = quotient.iter().zip(own).map(|(quotient, own)| quotient + own);
                pairs.push((member, lcm.collect()));
            }
        }
        pairs
    }

    /// The live members with their quotients. Most quotients are proper multiples of one that is a
    /// single variable; these are left out, and so need no sorting.
    fn candidates<'a>(&self, quotients: &'a [u64]) -> Vec<Candidate<'a>> {
        let words = self.layout.words;
        let full_field = self.layout.capacity();
        let ones = self.layout.guard >> full_field.count_ones();
        let is_variable = |quotient: &[u64]| {
            quotient.iter().all(|word| word & !ones == 0)
                && quotient.iter().map(|word| word.count_ones()).sum::<u32>() == 1
        };

        // A mask on the fields of the variables that are quotients.
        let mut covered = vec![0; words];
        for quotient in quotients.chunks_exact(words) {
            if is_variable(quotient) {
                for (mask, word) in covered.iter_mut().zip(quotient) {
                    *mask |= word * full_field;
                }
            }
        }

        let mut candidates = Vec::new();
        for (quotient, &member) in quotients.chunks_exact(words).zip(&self.live) {
            let is_uncovered = quotient.iter().zip(&covered).all(|(word, mask)| word & mask == 0);
            if is_uncovered || is_variable(quotient) {
                let shares_a_variable = quotient != self.lead(member);
                candidates.push(Candidate { quotient, shares_a_variable, member });
            }
        }
        candidates
    }
}

/// Pairs of positions in `leads`, from whose S-polynomials those of all others follow.
pub(crate) fn essential_pairs(leads: Vec<Vec<u64>>) -> Vec<(usize, usize)> {
    // Descending, so that no monomial comes after a proper divisor.
    let mut positions: Vec<usize> = (0..leads.len()).collect();
    parallel::sort_by(&mut positions, |&i, &j| (&leads[j], j).cmp(&(&leads[i], i)));

    let mut pairs = Pairs::new(leads.first().map_or(0, Vec::len));
    for &position in &positions {
        pairs.insert(&leads[position], &|_, _| 0);
    }
    pairs.take_least().iter().map(|pair| (positions[pair.first], positions[pair.second])).collect()
}

#[cfg(test)]
mod tests {
    use alg_rings::Random;

    use super::*;
    use crate::monomial_ideal;
    use crate::testing::monomial;

    fn lcm(a: &[u64], b: &[u64]) -> Vec<u64> {
        a.iter().zip(b).map(|(a, b)| *a.max(b)).collect()
    }

    /// Whether a chain of kept or coprime pairs, all dividing the lcm of i and j, joins these two.
    fn follows(leads: &[Vec<u64>], kept: &[(usize, usize)], i: usize, j: usize) -> bool {
        let bound = lcm(&leads[i], &leads[j]);
        let is_link = |a: usize, b: usize| {
            let are_coprime = leads[a].iter().zip(&leads[b]).all(|(a, b)| *a.min(b) == 0);
            monomial_ideal::divides(&leads[b], &bound)
                && (are_coprime || kept.contains(&(a, b)) || kept.contains(&(b, a)))
        };
        let mut reached = vec![i];
        while let Some(next) = (0..leads.len())
            .find(|b| !reached.contains(b) && reached.iter().any(|&a| is_link(a, *b)))
        {
            reached.push(next);
        }
        reached.contains(&j)
    }

    #[test]
    fn every_pair_follows_from_the_essential_ones() {
        let mut random = Random::new(1);
        for (variables, bound) in [(1, 5), (3, 3), (4, 4), (3, 1 << 40), (20, 2), (70, 300)] {
            for _ in 0..20 {
                let leads: Vec<_> =
                    (0..12).map(|_| monomial(&mut random, variables, bound)).collect();
                let kept = essential_pairs(leads.clone());
                for j in 0..leads.len() {
                    assert!((0..j).all(|i| follows(&leads, &kept, i, j)), "{leads:?}");
                }
            }
        }
    }

    #[test]
    fn coprime_pairs_and_chains_are_left_out() {
        assert_eq!(essential_pairs(vec![vec![2, 0], vec![0, 3]]), []);
        assert_eq!(essential_pairs(vec![vec![3, 1], vec![2, 2], vec![1, 3]]), [(0, 1), (1, 2)]);
    }

    #[test]
    fn pairs_come_by_degree_and_survive_wider_fields() {
        const HUGE: u64 = 1 << 50;
        let mut pairs = Pairs::new(3);
        for lead in [[2, 1, 0], [1, 2, 0], [1, 0, HUGE]] {
            pairs.insert(&lead, &|_, lcm| lcm.iter().sum());
        }
        assert_eq!(pairs.count(), 3);
        let mut take = || Vec::from_iter(pairs.take_least().into_iter().map(|pair| pair.lcm));
        assert_eq!(take(), [[2, 2, 0]]);
        let mut last = take();
        last.sort();
        assert_eq!(last, [[1, 2, HUGE], [2, 1, HUGE]]);
        assert_eq!(pairs.least_degree(), None);
    }
}
