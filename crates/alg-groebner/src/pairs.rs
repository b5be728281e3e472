//! The critical pairs that remain after the criteria of Gebauer and Möller (1988). Monomials are
//! packed, so that an lcm or a test for divisibility takes a few operations for each word.

use alg_poly::{Layout, OrderField, Weight, fields_per_word};

/// Two members of the basis, numbered in their order of arrival.
pub(crate) struct Pair {
    pub(crate) first: usize,
    pub(crate) second: usize,
    pub(crate) lcm: Vec<u64>,
    pub(crate) degree: u64,
}

/// The degree of a pair that has been struck out.
const STRUCK: u64 = u64::MAX;

/// The leading monomials so far, and the pairs that wait.
pub(crate) struct Pairs {
    variables: usize,
    layout: Layout,
    leads: Vec<u64>,
    /// The members whose leading monomial no later one divides.
    live: Vec<usize>,
    /// The members and the degree of each pair, beside its lcm.
    waiting: Vec<(u32, u32, u64)>,
    lcms: Vec<u64>,
}

fn layout(variables: usize, largest: u64) -> Layout {
    let fields: Vec<_> = (0..variables)
        .map(|i| OrderField { weight: Weight::Exponent(i), descending: false })
        .collect();
    Layout::new(&fields, variables, fields_per_word(variables, largest))
}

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

    pub(crate) fn live(&self) -> &[usize] {
        &self.live
    }

    pub(crate) fn count(&self) -> usize {
        self.waiting.iter().filter(|pair| pair.2 != STRUCK).count()
    }

    pub(crate) fn least_degree(&self) -> Option<u64> {
        self.waiting.iter().map(|pair| pair.2).min().filter(|&degree| degree != STRUCK)
    }

    /// Removes all pairs of the least degree.
    pub(crate) fn take_least(&mut self) -> Vec<Pair> {
        let (least, words, mut taken) = (self.least_degree(), self.layout.words, Vec::new());
        let (waiting, lcms) = (std::mem::take(&mut self.waiting), std::mem::take(&mut self.lcms));
        for (&(first, second, degree), packed) in waiting.iter().zip(lcms.chunks_exact(words)) {
            if Some(degree) == least {
                let mut lcm = vec![0; self.variables];
                self.layout.unpack(packed, &mut lcm);
                taken.push(Pair { first: first as usize, second: second as usize, lcm, degree });
            } else if degree != STRUCK {
                self.waiting.push((first, second, degree));
                self.lcms.extend_from_slice(packed);
            }
        }
        taken
    }

    /// Adds a member, whose leading monomial no earlier one may properly divide. `degree` ranks
    /// its pair with another member, given their lcm.
    pub(crate) fn insert(&mut self, lead: &[u64], degree: impl Fn(usize, &[u64]) -> u64) {
        let largest = lead.iter().copied().max().unwrap_or(0);
        if largest > self.layout.capacity() {
            let wider = layout(self.variables, largest);
            (self.leads, self.lcms) =
                (wider.repack(&self.layout, &self.leads), wider.repack(&self.layout, &self.lcms));
            self.layout = wider;
        }
        let (words, guard, index) =
            (self.layout.words, self.layout.guard, self.leads.len() / self.layout.words);
        self.layout.pack(lead.iter().copied(), &mut self.leads);
        let own = self.leads[index * words..].to_vec();
        self.strike_chains(&own);
        let mut exponents = vec![0; self.variables];
        for (other, quotient) in self.new_pairs(&own) {
            let lcm: Vec<_> =
                quotient.iter().zip(&own).map(|(quotient, own)| quotient + own).collect();
            self.layout.unpack(&lcm, &mut exponents);
            self.waiting.push((other as u32, index as u32, degree(other, &exponents)));
            self.lcms.extend(lcm);
        }
        self.live.retain(|&i| !divides(guard, &own, &self.leads[i * words..]));
        self.live.push(index);
    }

    /// A pair follows from those of its members with the new one, if these have smaller lcms.
    fn strike_chains(&mut self, own: &[u64]) {
        let (layout, words) = (&self.layout, self.layout.words);
        for (pair, lcm) in self.waiting.iter_mut().zip(self.lcms.chunks_exact(words)) {
            let is_smaller = |member: u32| {
                self.leads[member as usize * words..]
                    .iter()
                    .zip(own)
                    .zip(lcm)
                    .any(|((&a, &b), &lcm)| layout.max(a, b) != lcm)
            };
            if divides(layout.guard, own, lcm) && is_smaller(pair.0) && is_smaller(pair.1) {
                pair.2 = STRUCK;
            }
        }
    }

    /// The partners of the new member, each with lcm / own: one for each minimal lcm, unless that
    /// is also a product of coprime monomials.
    fn new_pairs(&self, own: &[u64]) -> Vec<(usize, Vec<u64>)> {
        let (layout, words) = (&self.layout, self.layout.words);
        let lead = |i: usize| &self.leads[i * words..][..words];
        let mut quotients = Vec::with_capacity(self.live.len() * words);
        self.live.iter().for_each(|&i| {
            quotients.extend(lead(i).iter().zip(own).map(|(&a, &b)| layout.max(a, b) - b))
        });
        // Most quotients are multiples of one that is a single variable, and need no sorting.
        let units = layout.guard >> layout.capacity().count_ones();
        let is_variable = |quotient: &[u64]| {
            quotient.iter().all(|word| word & !units == 0)
                && quotient.iter().map(|word| word.count_ones()).sum::<u32>() == 1
        };
        let mut covered = vec![0; words];
        for quotient in quotients.chunks_exact(words).filter(|quotient| is_variable(quotient)) {
            covered
                .iter_mut()
                .zip(quotient)
                .for_each(|(mask, word)| *mask |= word * layout.capacity());
        }
        let open = |quotient: &[u64]| {
            quotient.iter().zip(&covered).all(|(word, mask)| word & mask == 0)
                || is_variable(quotient)
        };
        let candidates =
            quotients.chunks_exact(words).zip(&self.live).filter(|(quotient, _)| open(quotient));
        let mut candidates: Vec<_> =
            candidates.map(|(quotient, &i)| (quotient, quotient != lead(i), i)).collect();
        candidates.sort_unstable();
        let (mut minimal, mut pairs) = (Vec::<&[u64]>::new(), Vec::new());
        for (quotient, overlaps, i) in candidates {
            if !minimal.iter().any(|other| divides(layout.guard, other, quotient)) {
                minimal.push(quotient);
                pairs.extend(overlaps.then(|| (i, quotient.to_vec())));
            }
        }
        pairs
    }
}
