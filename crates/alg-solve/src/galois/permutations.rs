//! Small permutation groups, listed in full. A derived subgroup takes all |G|^2 commutators.

use std::collections::HashSet;
use std::ops::Range;

use alg_rings::budget;
use itertools::Itertools;

/// The images of 0, 1, 2 and so on.
pub(super) type Permutation = Vec<usize>;

/// A group whose orbits are runs of consecutive points.
pub(super) struct Group {
    members: Vec<Permutation>,
    orbit_sizes: Vec<usize>,
}

/// a after b.
fn compose(a: &Permutation, b: &Permutation) -> Permutation {
    budget::spend(b.len());
    b.iter().map(|&i| a[i]).collect()
}

fn inverse(a: &Permutation) -> Permutation {
    let mut inverse = vec![0; a.len()];
    for (point, &image) in a.iter().enumerate() {
        inverse[image] = point;
    }
    inverse
}

fn is_identity(a: &Permutation) -> bool {
    a.is_sorted()
}

fn order(a: &Permutation) -> usize {
    let mut power = a.clone();
    let mut exponent = 1;
    while !is_identity(&power) {
        power = compose(&power, a);
        exponent += 1;
    }
    exponent
}

/// All products of some distinct permutations.
pub(super) fn generated_by(generators: &[Permutation]) -> Vec<Permutation> {
    let mut members = generators.to_vec();
    let mut seen: HashSet<_> = generators.iter().cloned().collect();
    let mut next = 0;
    while next < members.len() {
        for generator in generators {
            let product = compose(&members[next], generator);
            if seen.insert(product.clone()) {
                members.push(product);
            }
        }
        next += 1;
    }
    members
}

/// The group that the commutators generate.
fn derived(members: &[Permutation]) -> Vec<Permutation> {
    let commutator = |(a, b)| compose(&compose(a, b), &inverse(&compose(b, a)));
    let pairs = members.iter().cartesian_product(members);
    let commutators: Vec<_> = pairs.map(commutator).unique().collect();
    generated_by(&commutators)
}

impl Group {
    pub(super) fn new(members: Vec<Permutation>, orbit_sizes: Vec<usize>) -> Self {
        Group { members, orbit_sizes }
    }

    pub(super) fn order(&self) -> usize {
        self.members.len()
    }

    pub(super) fn orders_of_members(&self) -> Vec<usize> {
        self.members.iter().map(order).collect()
    }

    pub(super) fn is_transitive_on(&self, points: usize) -> bool {
        self.orbit_sizes == [points]
    }

    /// The orders of G, G', G'' and so on, until they stop falling.
    pub(super) fn derived_series(&self) -> Vec<usize> {
        let mut orders = vec![self.order()];
        let mut subgroup = derived(&self.members);
        while Some(&subgroup.len()) != orders.last() {
            orders.push(subgroup.len());
            subgroup = derived(&subgroup);
        }
        orders
    }

    pub(super) fn orbits(&self) -> Vec<Range<usize>> {
        let mut orbits = Vec::new();
        let mut start = 0;
        for size in &self.orbit_sizes {
            orbits.push(start..start + size);
            start += size;
        }
        orbits
    }

    /// How it acts on one orbit.
    pub(super) fn constituent(&self, orbit: &Range<usize>) -> Group {
        let restrict = |member: &Permutation| -> Permutation {
            member[orbit.clone()].iter().map(|image| image - orbit.start).collect()
        };
        Group::new(self.members.iter().map(restrict).unique().collect(), vec![orbit.len()])
    }

    /// The order of its action on some orbits, given by their points.
    pub(super) fn order_on(&self, points: &[usize]) -> usize {
        let images = |member: &Permutation| Vec::from_iter(points.iter().map(|&i| member[i]));
        self.members.iter().map(images).unique().count()
    }
}
