//! From residues back to integers and fractions.
//!
//! A tree of products combines k primes in O(M(k) log k) word operations (Borodin and Moenck
//! 1974). Rational reconstruction (Wang 1981) is Euclid's algorithm stopped halfway, taken a word
//! of quotients at a time (Lehmer 1938).

use std::borrow::Cow;

use crate::integer::wide::Pieces;
use crate::kernels::modulus::Modulus;
use crate::kernels::simd::{FLOAT_MODULUS_BITS, Kernels};
use crate::kernels::{limbs, vector};
use crate::{Error, Integer, PrimeField, Rational, Residues, Result};

/// Up to this many moduli are combined by one dot product for each limb.
const LEAF_MODULI: usize = 64;

/// Pairwise coprime word moduli, prepared for combining many values.
///
/// ```
/// use alg_rings::crt::CrtTree;
///
/// let tree = CrtTree::new(&[2, 3, 5, 11])?;
/// assert_eq!(tree.combine(&[1, 1, 0, 3])?, 25);
/// assert_eq!(tree.reduce(&25.into()), [1, 1, 0, 3]);
/// # Ok::<(), alg_rings::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct CrtTree {
    moduli: Vec<Modulus>,
    /// The inverse of M/m modulo each m.
    inverses: Vec<u64>,
    root: Node,
}

/// `count` neighbouring moduli.
#[derive(Clone, Debug)]
struct Node {
    count: usize,
    product: Integer,
    below: Below,
}

#[derive(Clone, Debug)]
enum Below {
    /// The limbs of product/m for each m: all least limbs, then the next, and so on.
    Cofactors(Vec<u64>),
    Halves(Box<[Node; 2]>),
}

impl Node {
    fn new(moduli: &[Modulus]) -> Node {
        let count = moduli.len();
        if count <= LEAF_MODULI {
            return Node::leaf(moduli);
        }
        let left = Node::new(&moduli[..count / 2]);
        let right = Node::new(&moduli[count / 2..]);
        let product = &left.product * &right.product;
        Node { count, product, below: Below::Halves(Box::new([left, right])) }
    }

    fn leaf(moduli: &[Modulus]) -> Node {
        let count = moduli.len();
        let product = limbs::product_of_words(moduli.iter().map(|m| m.get()));
        let mut columns = vec![0; product.len() * count];
        let mut cofactor = vec![0; product.len()];
        for (i, m) in moduli.iter().enumerate() {
            limbs::div_word(&mut cofactor, &product, m.get());
            for (column, &limb) in columns.chunks_exact_mut(count).zip(&cofactor) {
                column[i] = limb;
            }
        }
        let product = Integer::from_limbs(false, &product);
        Node { count, product, below: Below::Cofactors(columns) }
    }

    /// The sum of digit * product/m.
    fn weigh(&self, digits: &[u64]) -> Integer {
        match &self.below {
            Below::Halves(halves) => {
                let [left, right] = &**halves;
                let (low, high) = digits.split_at(left.count);
                left.weigh(low) * &right.product + right.weigh(high) * &left.product
            }
            Below::Cofactors(columns) => {
                let mut sum = vec![0; columns.len() / self.count + 2];
                for (j, column) in columns.chunks_exact(self.count).enumerate() {
                    limbs::add(&mut sum[j..], &vector::dot_words(column, digits).limbs());
                }
                Integer::from_limbs(false, &sum)
            }
        }
    }

    /// Appends the residues of n.
    fn reduce(&self, n: &Integer, moduli: &[Modulus], out: &mut Vec<u64>) {
        let n = n % &self.product;
        match &self.below {
            Below::Halves(halves) => {
                let [left, right] = &**halves;
                let (low, high) = moduli.split_at(left.count);
                left.reduce(&n, low, out);
                right.reduce(&n, high, out);
            }
            Below::Cofactors(_) => out.extend(moduli.iter().map(|m| n.residue(*m))),
        }
    }

    /// product/m modulo each m.
    fn cofactor_residues(&self, moduli: &[Modulus]) -> Vec<u64> {
        let mut residues = Vec::with_capacity(moduli.len());
        match self.below {
            Below::Halves(_) => {
                // Modulo m, the sum of all cofactors is the cofactor of m.
                let sum = self.weigh(&vec![1; moduli.len()]);
                self.reduce(&sum, moduli, &mut residues);
            }
            Below::Cofactors(_) => {
                for (i, m) in moduli.iter().enumerate() {
                    let others = moduli[..i].iter().chain(&moduli[i + 1..]);
                    residues.push(others.fold(1, |product, other| m.mul(product, other.get())));
                }
            }
        }
        residues
    }
}

impl CrtTree {
    /// Prepares at least one modulus, each above 1 and coprime to the others.
    pub fn new(moduli: &[u64]) -> Result<Self> {
        if moduli.is_empty() || moduli.iter().any(|&m| m < 2) {
            return Err(Error::invalid("the remainder theorem needs moduli above 1"));
        }
        let moduli: Vec<_> = moduli.iter().map(|&m| Modulus::new(m)).collect();
        let root = Node::new(&moduli);
        let mut inverses = Vec::with_capacity(moduli.len());
        for (m, cofactor) in moduli.iter().zip(root.cofactor_residues(&moduli)) {
            let Some(inverse) = m.inverse(cofactor) else {
                return Err(Error::invalid("the moduli are not pairwise coprime"));
            };
            inverses.push(inverse);
        }
        Ok(CrtTree { moduli, inverses, root })
    }

    /// The product of the moduli.
    pub fn modulus(&self) -> &Integer {
        &self.root.product
    }

    /// The residues of `n`.
    pub fn reduce(&self, n: &Integer) -> Vec<u64> {
        let mut residues = Vec::with_capacity(self.moduli.len());
        self.root.reduce(n, &self.moduli, &mut residues);
        residues
    }

    /// The least non-negative integer with these residues, one for each modulus.
    pub fn combine(&self, residues: &[u64]) -> Result<Integer> {
        if residues.len() != self.moduli.len() {
            return Err(Error::invalid("there must be one residue for each modulus"));
        }
        Ok(self.combine_from(residues.iter().copied()))
    }

    /// So many values, of which `residue(prime, i)` gives the images, as numerators over a common
    /// denominator, if that is clearly shorter than chance would make it. A running denominator,
    /// starting from `guess`, makes most values integers at once.
    ///
    /// A few wrong images do no harm: their primes become factors of all numerators and of the
    /// denominator (Böhm, Decker, Fieker and Pfister 2015).
    #[doc(hidden)]
    pub fn fractions(
        &self,
        count: usize,
        residue: impl Fn(usize, usize) -> u64,
        guess: &Integer,
    ) -> Option<(Vec<Integer>, Integer)> {
        /// By chance, one value in 2^MARGIN looks like a fraction.
        const MARGIN: u64 = 24;
        let modulus = self.modulus();
        let room = modulus.bits().checked_sub(MARGIN + 2)?;
        let mut common = guess.clone();
        let mut factors = self.inverses_times(&common);
        let mut numerators: Vec<Integer> = Vec::with_capacity(count);
        let mut digits = vec![0; factors.len()];
        for i in 0..count {
            for (k, (m, &factor)) in self.moduli.iter().zip(&factors).enumerate() {
                digits[k] = m.mul(factor, residue(k, i));
            }
            let mut numerator = self.root.weigh(&digits).symmetric_rem(modulus);
            if numerator.bits() > room {
                let [top, bottom] = pair_in_bits(&numerator, modulus, room)?;
                for earlier in &mut numerators {
                    *earlier *= &bottom;
                }
                numerator = top;
                common *= bottom;
                factors = self.inverses_times(&common);
            }
            numerators.push(numerator);
        }
        Some((numerators, common))
    }

    /// What turns the residues of a value into the digits of n times it.
    fn inverses_times(&self, n: &Integer) -> Vec<u64> {
        let terms = self.moduli.iter().zip(&self.inverses).zip(self.reduce(n));
        terms.map(|((m, &inverse), residue)| m.mul(inverse, residue)).collect()
    }

    pub(crate) fn combine_from(&self, residues: impl Iterator<Item = u64>) -> Integer {
        let terms = self.moduli.iter().zip(&self.inverses).zip(residues);
        let digits: Vec<_> =
            terms.map(|((m, &inverse), residue)| m.mul(inverse, residue)).collect();
        self.root.weigh(&digits) % self.modulus()
    }
}

/// A pair for `residue` whose two parts have `room` bits together. What a running denominator
/// lacks is likely to be short, so long numerators are tried first.
fn pair_in_bits(residue: &Integer, modulus: &Integer, room: u64) -> Option<[Integer; 2]> {
    [room / 16, room / 6, room / 3, room / 2].into_iter().find_map(|bottom_bits| {
        let top = Integer::ONE << (room - bottom_bits);
        let bottom = Integer::ONE << bottom_bits;
        pair_within(residue, modulus, &top, &bottom)
    })
}

/// Integers that are prepared for reducing modulo many primes.
#[doc(hidden)]
pub struct Reducer<'a> {
    integers: Cow<'a, [Integer]>,
    pieces: Option<Pieces>,
}

impl<'a> Reducer<'a> {
    /// Those of like size, beyond a word, are cut into pieces for the vector kernels.
    pub fn new(integers: &'a [Integer]) -> Self {
        Reducer::of(Cow::Borrowed(integers))
    }

    pub fn of(integers: Cow<'a, [Integer]>) -> Self {
        let bits = Integer::max_bits(&integers);
        let total_bits = || integers.iter().map(Integer::bits).sum::<u64>();
        let pays = bits >= 64
            && !Kernels::detect().is_portable()
            && bits * integers.len() as u64 <= 2 * total_bits();
        let pieces = if pays { Some(Pieces::of_integers(&integers, bits)) } else { None };
        Reducer { integers, pieces }
    }

    pub fn integers(&self) -> &[Integer] {
        &self.integers
    }

    pub fn residues(&self, field: &PrimeField) -> Vec<u64> {
        let m = field.modulus();
        match &self.pieces {
            Some(pieces) if m.bits() <= FLOAT_MODULUS_BITS => {
                pieces.residues(m, self.integers.len())
            }
            _ => field.reduce_all(&self.integers),
        }
    }
}

/// The fraction a/b that is congruent to `residue`, with |a| and b at most sqrt(modulus / 2).
/// There is at most one.
///
/// ```
/// use alg_rings::{Rational, crt::rational_reconstruction};
///
/// assert_eq!(rational_reconstruction(&67.into(), &101.into()), Rational::new(-1, 3).ok());
/// ```
pub fn rational_reconstruction(residue: &Integer, modulus: &Integer) -> Option<Rational> {
    let bound = ((modulus.abs() - 1) / 2).isqrt();
    reconstruct_within(residue, modulus, &bound, &bound)
}

/// The fraction a/b that is congruent to `residue`, with |a| <= `top` and b <= `bottom`. It is
/// unique if 2 top bottom < modulus.
pub fn reconstruct_within(
    residue: &Integer,
    modulus: &Integer,
    top: &Integer,
    bottom: &Integer,
) -> Option<Rational> {
    if modulus.is_zero() || top.is_negative() {
        return None;
    }
    let [a, b] = pair_within(residue, modulus, top, bottom)?;
    a.gcd(&b).is_one().then(|| Rational::from_coprime(a, b))
}

/// An a and a positive b within the bounds such that a = b `residue`. They may share a factor of
/// the modulus.
fn pair_within(
    residue: &Integer,
    modulus: &Integer,
    top: &Integer,
    bottom: &Integer,
) -> Option<[Integer; 2]> {
    let mut euclid = Euclid::new(residue, modulus);
    while euclid.remainders[1] > *top {
        // A word of quotients shortens the remainders by under 64 bits, so none is overshot.
        let is_far = euclid.remainders[1].bits() > top.bits() + 64;
        euclid = if is_far { euclid.steps() } else { euclid.step() };
    }
    let Euclid { remainders: [_, a], cofactors: [_, b] } = euclid;
    if b.cmp_abs(bottom).is_gt() {
        return None;
    }
    Some(if b.is_negative() { [-a, -b] } else { [a, b] })
}

/// The b of a pair with a = b `residue` that is shorter than the modulus by over a word, whatever
/// the shares of a and b (Monagan 2004). Such a pair comes just before a long quotient.
pub(crate) fn short_denominator(residue: &Integer, modulus: &Integer) -> Option<Integer> {
    /// A quotient of so many bits is never one of several that are taken at once.
    const MARGIN: u64 = 72;
    let mut euclid = Euclid::new(residue, modulus);
    loop {
        let Euclid { remainders: [_, a], cofactors: [_, b] } = &euclid;
        if a.bits() + b.bits() + MARGIN <= modulus.bits() {
            return Some(b.abs());
        }
        if a.is_zero() {
            return None;
        }
        euclid = euclid.steps();
    }
}

/// Euclid's algorithm on a modulus and a residue. Each remainder is its cofactor times the residue.
struct Euclid {
    remainders: [Integer; 2],
    cofactors: [Integer; 2],
}

impl Euclid {
    fn new(residue: &Integer, modulus: &Integer) -> Self {
        let remainders = [modulus.abs(), residue.rem_euclid(modulus)];
        Euclid { remainders, cofactors: [Integer::ZERO, Integer::ONE] }
    }

    fn step(self) -> Self {
        let quotient = &self.remainders[0] / &self.remainders[1];
        Euclid {
            remainders: apply_quotient(&quotient, self.remainders),
            cofactors: apply_quotient(&quotient, self.cofactors),
        }
    }

    /// As many steps as the leading words settle, and at least one.
    fn steps(self) -> Self {
        let Some(matrix) = lehmer_matrix(&self.remainders) else { return self.step() };
        Euclid {
            remainders: apply_matrix(matrix, self.remainders),
            cofactors: apply_matrix(matrix, self.cofactors),
        }
    }
}

/// One step of Euclid's algorithm.
fn apply_quotient(quotient: &Integer, [a, b]: [Integer; 2]) -> [Integer; 2] {
    let next = a - &b * quotient;
    [b, next]
}

/// Several steps at once.
fn apply_matrix([[p, q], [r, s]]: [[i64; 2]; 2], [a, b]: [Integer; 2]) -> [Integer; 2] {
    [&a * p + &b * q, a * r + b * s]
}

/// The product of the Euclidean steps that the leading 62 bits determine, if there are any.
fn lehmer_matrix([a, b]: &[Integer; 2]) -> Option<[[i64; 2]; 2]> {
    let shift = a.bits().saturating_sub(62) as usize;
    let mut x = a.window(shift) as i64;
    let mut y = b.window(shift) as i64;
    let [[mut p, mut q], [mut r, mut s]] = [[1, 0], [0, 1]];
    // The true quotient lies between these two.
    while y + r > 0 && y + s > 0 && (x + p) / (y + r) == (x + q) / (y + s) {
        let quotient = (x + p) / (y + r);
        (x, y) = (y, x - quotient * y);
        (p, r) = (r, p - quotient * r);
        (q, s) = (s, q - quotient * s);
    }
    (q != 0).then_some([[p, q], [r, s]])
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{config, word_prime};
    use crate::{IntegersMod, Random, primes};

    proptest! {
        #![proptest_config(config(100))]

        #[test]
        fn combining_undoes_reducing(
            count in 1..200usize,
            start in prop_oneof![Just(2), Just(u64::MAX - 20_000)],
            seed: u64,
        ) {
            let tree = CrtTree::new(&primes::ascending(start).take(count).collect::<Vec<_>>())?;
            let n = Random::new(seed).integer(64 * count as u64 + 9);
            prop_assert_eq!(tree.combine(&tree.reduce(&n))?, n.rem_euclid(tree.modulus()));
        }

        #[test]
        fn prepared_integers_have_the_same_residues(
            p in word_prime(),
            bits in 0..3000u64,
            len in 0..20usize,
            seed: u64,
        ) {
            let field = PrimeField::new(p)?;
            let mut random = Random::new(seed);
            let draw = |i| if i == 0 { (Integer::ONE << bits) - 1 } else { random.integer(bits) };
            let integers: Vec<_> = (0..len).map(draw).collect();
            prop_assert_eq!(Reducer::new(&integers).residues(&field), field.reduce_all(&integers));
        }

        #[test]
        fn small_fractions_are_reconstructed(top in 0..900u64, bottom in 0..900u64, seed: u64) {
            let mut random = Random::new(seed);
            let fraction = Rational::new(random.integer(top), random.natural(bottom) * 2 + 1)?;
            let ring = IntegersMod::new(Integer::ONE << (2 * top.max(bottom + 1) + 2))?;
            let residue = ring.lift(&fraction.reduce(&ring)?);
            prop_assert_eq!(rational_reconstruction(&residue, ring.modulus()), Some(fraction));
        }
    }

    #[test]
    fn common_factors_are_refused() {
        assert!(CrtTree::new(&[6, 35, 15]).is_err());
    }

    #[test]
    fn reconstruction_finds_what_a_search_finds() {
        for modulus in [101, 128, 210i64] {
            let bound = ((modulus - 1) / 2).isqrt();
            let ring = IntegersMod::new(modulus).unwrap();
            let mut expected = vec![None; modulus as usize];
            for a in -bound..=bound {
                for b in 1..=bound {
                    let fraction = Rational::new(a, b).unwrap();
                    if let Ok(image) = fraction.reduce(&ring) {
                        expected[ring.lift(&image).window(0) as usize] = Some(fraction);
                    }
                }
            }
            for (residue, fraction) in expected.into_iter().enumerate() {
                assert_eq!(rational_reconstruction(&residue.into(), &modulus.into()), fraction);
            }
        }
    }

    #[test]
    fn a_running_denominator_rescales_earlier_values() -> Result<()> {
        let moduli: Vec<u64> = primes::ascending(1 << 40).take(3).collect();
        let values = [Rational::new(5, 2)?, Rational::new(-1, 3)?, Rational::new(7, 30)?];
        let residue =
            |k: usize, i: usize| values[i].reduce(&PrimeField::of_prime(moduli[k])).unwrap();
        let (numerators, common) = CrtTree::new(&moduli)?.fractions(3, residue, &2.into()).unwrap();
        assert_eq!(numerators, [75, -10, 7]);
        assert_eq!(common, 30);
        Ok(())
    }

    #[test]
    fn fractions_come_out_in_spite_of_a_wrong_image() {
        let primes = Vec::from_iter(crate::primes::ascending(1 << 30).take(8));
        let tree = CrtTree::new(&primes).unwrap();
        let values = [(1, 3), (0, 1), (-22, 7)].map(|(a, b)| Rational::new(a, b).unwrap());
        for wrong in 0..values.len() {
            let residue = |prime: usize, i: usize| {
                let right = values[i].reduce(&PrimeField::of_prime(primes[prime])).unwrap();
                right ^ u64::from(prime == 5 && i == wrong)
            };
            let (numerators, denominator) = tree.fractions(3, residue, &Integer::ONE).unwrap();
            assert_eq!(crate::QQ.over(numerators, &denominator), values);
        }
    }
}
