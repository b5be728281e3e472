//! The images of one shape, and the integers or fractions that they are images of.

use std::sync::OnceLock;

use borsh::{BorshDeserialize, BorshSerialize};

use crate::Integer;
use crate::crt::CrtTree;
use crate::parallel::{self, PARALLEL_WORK};

/// A value that is this many bits shorter than the modulus is taken to have settled.
const SETTLED_BITS: u64 = 16;
/// Among more than [`FEW_VALUES`], this smaller margin is as rarely met by chance.
const SETTLED_BITS_OF_MANY: u64 = 6;
const FEW_VALUES: usize = 4;
/// The most values that are tried before all are combined.
const WITNESSES: usize = 5;

/// The answer modulo one prime.
#[derive(Clone, Debug, PartialEq, Eq, BorshSerialize, BorshDeserialize)]
pub struct Image<S> {
    /// What the residues mean, such as a degree. Lucky primes have the least.
    pub shape: S,
    /// Equally many for equal shapes.
    pub residues: Vec<u64>,
}

/// The residues of an image, in as little room as its prime allows.
enum Stored {
    Halves(Vec<u32>),
    Words(Vec<u64>),
}

impl Stored {
    fn new(prime: u64, residues: Vec<u64>) -> Self {
        if prime <= u64::from(u32::MAX) {
            Stored::Halves(residues.iter().map(|&residue| residue as u32).collect())
        } else {
            Stored::Words(residues)
        }
    }

    #[inline]
    fn get(&self, index: usize) -> u64 {
        match self {
            Stored::Halves(residues) => residues[index].into(),
            Stored::Words(residues) => residues[index],
        }
    }
}

/// The images of the luckiest shape so far.
pub struct Images<S> {
    /// Their shape.
    pub shape: S,
    width: usize,
    primes: Vec<u64>,
    /// log2 of their product.
    bits: f64,
    /// The first prime. It is often the only one, and then needs no tree.
    first: Integer,
    residues: Vec<Stored>,
    /// Built when it is first needed after a change.
    tree: OnceLock<CrtTree>,
}

impl<S: Sync> Images<S> {
    pub(super) fn new(prime: u64, image: Image<S>) -> Self {
        Images {
            shape: image.shape,
            width: image.residues.len(),
            primes: vec![prime],
            bits: (prime as f64).log2(),
            first: prime.into(),
            residues: vec![Stored::new(prime, image.residues)],
            tree: OnceLock::new(),
        }
    }

    pub(super) fn push(&mut self, prime: u64, residues: Vec<u64>) {
        self.primes.push(prime);
        self.bits += (prime as f64).log2();
        self.residues.push(Stored::new(prime, residues));
        self.tree = OnceLock::new();
    }

    /// Takes out the image at one of the primes, which is not the first.
    pub(super) fn remove(&mut self, prime: u64) -> Vec<u64> {
        let place = self.primes.iter().rposition(|&p| p == prime).expect("the prime is kept");
        let residues = self.at(place).collect();
        self.primes.remove(place);
        self.residues.remove(place);
        self.bits -= (prime as f64).log2();
        self.tree = OnceLock::new();
        residues
    }

    /// The image at the prime in some place.
    pub(super) fn at(&self, place: usize) -> impl Iterator<Item = u64> {
        (0..self.width).map(move |i| self.residues[place].get(i))
    }

    pub(super) fn primes(&self) -> &[u64] {
        &self.primes
    }

    /// About log2 of the [`Self::modulus`], which this does not compute.
    pub(super) fn bits(&self) -> f64 {
        self.bits
    }

    pub(super) fn tree(&self) -> &CrtTree {
        if let Some(tree) = self.tree.get() {
            return tree;
        }
        // Built outside `get_or_init`: a thread that builds it may steal a task that waits for it.
        let tree = CrtTree::new(&self.primes).expect("the primes are distinct");
        self.tree.get_or_init(|| tree)
    }

    /// The product of the primes.
    pub fn modulus(&self) -> &Integer {
        if self.primes.len() == 1 { &self.first } else { self.tree().modulus() }
    }

    /// The values at `positions` over a common denominator, if they have settled as fractions.
    /// `guess` is likely to share much with that denominator.
    pub fn fractions(
        &self,
        positions: Vec<usize>,
        guess: &Integer,
    ) -> Option<(Vec<Integer>, Integer)> {
        let residue = |prime: usize, i: usize| self.residues[prime].get(positions[i]);
        self.tree().fractions(positions.len(), residue, guess)
    }

    /// The number of values in an image.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The least non-negative residue of a value.
    pub fn residue(&self, index: usize) -> Integer {
        match &self.residues[..] {
            [image] => image.get(index).into(),
            images => self.tree().combine_from(images.iter().map(|image| image.get(index))),
        }
    }

    /// The residue of a value that is nearest to zero.
    pub fn integer(&self, index: usize) -> Integer {
        self.residue(index).symmetric_rem(self.modulus())
    }

    /// [`Self::integer`] of all values.
    pub fn integers(&self) -> Vec<Integer> {
        let work_per_value = (self.residues.len() + 8).pow(2);
        let chunk = PARALLEL_WORK / work_per_value + 1;
        parallel::map_range(self.width(), chunk, |i| self.integer(i))
    }

    /// [`Self::integers`], if all are clearly shorter than the modulus and so worth a check. A few
    /// witnesses are tried first.
    pub fn settled_integers(&self) -> Option<Vec<Integer>> {
        let margin = if self.width() > FEW_VALUES { SETTLED_BITS_OF_MANY } else { SETTLED_BITS };
        let is_short = |n: &Integer| n.bits() + margin <= self.modulus().bits();
        let mut witnesses = (0..self.width()).step_by(self.width().div_ceil(WITNESSES).max(1));
        if !witnesses.all(|i| is_short(&self.integer(i))) {
            return None;
        }
        let integers = self.integers();
        integers.iter().all(is_short).then_some(integers)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_settle_once_the_modulus_is_clearly_longer() {
        let values = [-(1i64 << 50), 0, 12345];
        let residues = |p: u64| values.map(|n| n.rem_euclid(p as i64) as u64).to_vec();
        // Primes on both sides of 2^32.
        let [first, second, third] = [(1 << 32) - 5, (1 << 32) + 15, 101];
        let mut images = Images::new(first, Image { shape: (), residues: residues(first) });
        assert_eq!(images.integer(2), 12345);
        images.push(second, residues(second));
        assert_eq!(images.integers(), values);
        assert_eq!(images.settled_integers(), None);
        images.push(third, residues(third));
        assert_eq!(images.settled_integers().unwrap(), values);
    }
}
