//! Small permutation groups, listed in full: their derived series and their names.

use std::collections::HashSet;

use alg_rings::{budget, primes};
use itertools::Itertools;

/// The images of 0, 1, 2 and so on.
pub(super) type Permutation = Vec<usize>;

/// A group whose orbits are runs of consecutive points.
pub(super) struct Group {
    members: Vec<Permutation>,
    orbits: Vec<usize>,
}

fn compose(a: &Permutation, b: &Permutation) -> Permutation {
    budget::spend(b.len());
    b.iter().map(|&i| a[i]).collect()
}

fn inverse(a: &Permutation) -> Permutation {
    (0..a.len()).sorted_by_key(|&i| a[i]).collect()
}

fn order(a: &Permutation) -> usize {
    1 + std::iter::successors(Some(a.clone()), |power| Some(compose(power, a)))
        .take_while(|power| !power.is_sorted())
        .count()
}

/// The group that the commutators generate.
fn derived(members: &[Permutation]) -> Vec<Permutation> {
    let commutator = |(a, b)| compose(&compose(a, b), &inverse(&compose(b, a)));
    let generators: Vec<_> =
        members.iter().cartesian_product(members).map(commutator).unique().collect();
    let (mut seen, mut list, mut next): (HashSet<_>, _, _) =
        (generators.iter().cloned().collect(), generators.clone(), 0);
    while let Some(member) = list.get(next).cloned() {
        list.extend(
            generators
                .iter()
                .map(|generator| compose(&member, generator))
                .filter(|product| seen.insert(product.clone())),
        );
        next += 1;
    }
    list
}

impl Group {
    pub(super) fn new(members: Vec<Permutation>, orbits: Vec<usize>) -> Self {
        Group { members, orbits }
    }

    pub(super) fn derived_series(&self) -> Vec<usize> {
        let smaller = |members: &Vec<Permutation>| {
            Some(derived(members)).filter(|next| next.len() < members.len())
        };
        std::iter::successors(Some(self.members.clone()), smaller)
            .map(|members| members.len())
            .collect()
    }

    /// How it acts on each orbit.
    fn constituents(&self) -> Vec<Group> {
        let restrict = |(start, len): (usize, usize)| {
            Group::new(
                self.members
                    .iter()
                    .map(|member| member[start..start + len].iter().map(|i| i - start).collect())
                    .unique()
                    .collect(),
                vec![len],
            )
        };
        self.orbits
            .iter()
            .scan(0, |start, &len| Some((std::mem::replace(start, *start + len), len)))
            .map(restrict)
            .collect()
    }

    pub(super) fn name(&self) -> String {
        let (size, orders, series) = (
            self.members.len(),
            Vec::from_iter(self.members.iter().map(order)),
            self.derived_series(),
        );
        let count = |order: usize| orders.iter().filter(|&&own| own == order).count();
        if series.get(1).is_none_or(|&commutators| commutators == 1) && series.last() == Some(&1) {
            return abelian_name(&orders);
        }
        let named = match (size, &series[1..]) {
            (6, _) => "S3",
            // Outside a cyclic subgroup of index 2, everything has order 2.
            _ if size % 2 == 0
                && count(size / 2) > 0
                && count(2) == size / 2 + usize::from(size % 4 == 0) =>
            {
                return format!("D{}", size / 2);
            }
            (8, _) => "Q8",
            (12, [4, 1]) => "A4",
            (18, [3, 1]) => "C3 x S3",
            (20, _) if count(4) == 10 && count(10) == 0 => "F20",
            (21, _) => "F21",
            (24, [12, 4, 1]) => "S4",
            (24, [4, 1]) => "C2 x A4",
            (42, [7, 1]) if count(2) == 7 && count(6) == 14 && count(21) == 0 => "F42",
            (60, []) => "A5",
            (120, [60]) if count(10) == 0 => "S5",
            (168, []) => "PSL(3,2)",
            (36, _) if self.orbits == [6] => {
                if count(4) > 0 {
                    "(C3 x C3) : C4"
                } else {
                    "S3 x S3"
                }
            }
            (48, _) if self.orbits == [6] => "C2 x S4",
            (72, _) if self.orbits == [6] => "S3 wr C2",
            (360, _) if self.orbits == [6] => "A6",
            (720, _) if self.orbits == [6] => "S6",
            _ => {
                return self.name_from_orbits().unwrap_or_else(|| format!("group of order {size}"));
            }
        };
        named.to_owned()
    }

    /// The name of a product of some constituents, if the group is one.
    fn name_from_orbits(&self) -> Option<String> {
        let (parts, mut names, mut points, mut size) =
            (self.constituents(), Vec::new(), Vec::new(), 1);
        let starts: Vec<usize> = self
            .orbits
            .iter()
            .scan(0, |start, len| Some(std::mem::replace(start, *start + len)))
            .collect();
        for (part, start) in parts
            .iter()
            .zip(starts)
            .filter(|_| parts.len() > 1)
            .sorted_by_key(|(part, _)| std::cmp::Reverse(part.members.len()))
        {
            let wider = [points.clone(), (start..start + part.orbits[0]).collect()].concat();
            if self
                .members
                .iter()
                .map(|member| wider.iter().map(|&i| member[i]).collect::<Vec<_>>())
                .unique()
                .count()
                == size * part.members.len()
            {
                (points, size) = (wider, size * part.members.len());
                let name = part.name();
                names.push(if name.contains([':', 'w']) { format!("({name})") } else { name });
            }
        }
        (size == self.members.len() && !names.iter().any(|name| name.starts_with("group")))
            .then(|| names.iter().rev().join(" x "))
    }
}

/// The invariant factors. The members of order dividing p^k are p^(factors that p^k divides)
/// times as many as those for k - 1.
fn abelian_name(orders: &[usize]) -> String {
    let (size, mut factors) = (orders.len(), vec![1]);
    let killed = |power: usize| orders.iter().filter(|&&order| power.is_multiple_of(order)).count();
    for p in (2..=size).filter(|&p| size.is_multiple_of(p) && primes::is_prime(p as u64)) {
        for power in std::iter::successors(Some(p), |power| Some(power * p))
            .take_while(|&power| size.is_multiple_of(power))
        {
            let count = (killed(power) / killed(power / p)).ilog(p) as usize;
            factors.resize(factors.len().max(count), 1);
            factors[..count].iter_mut().for_each(|factor| *factor *= p);
        }
    }
    factors.iter().rev().map(|factor| format!("C{factor}")).join(" x ")
}
