//! From residues back to integers and fractions.
//!
//! A tree of products combines k primes in O(M(k) log k) word operations (Borodin and Moenck
//! 1974). Rational reconstruction (Wang 1981) is Euclid's algorithm stopped halfway, taken a word
//! of quotients at a time (Lehmer 1938).

use crate::kernels::modulus::{Modulus, WideSum};
use crate::kernels::ntt::wide::Pieces;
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
        if count > LEAF_MODULI {
            let halves = [Node::new(&moduli[..count / 2]), Node::new(&moduli[count / 2..])];
            return Node {
                count,
                product: &halves[0].product * &halves[1].product,
                below: Below::Halves(halves.into()),
            };
        }
        let mut product = vec![0; count];
        product[0] = 1;
        moduli.iter().for_each(|m| limbs::mul_word(&mut product, m.get()));
        let product = limbs::trimmed(&product);
        let (mut columns, mut cofactor) = (vec![0; product.len() * count], vec![0; product.len()]);
        for (i, m) in moduli.iter().enumerate() {
            limbs::div_word(&mut cofactor, product, m.get());
            columns[i..]
                .iter_mut()
                .step_by(count)
                .zip(&cofactor)
                .for_each(|(out, limb)| *out = *limb);
        }
        let product = Integer::from_limbs(false, product);
        Node { count, product, below: Below::Cofactors(columns) }
    }

    /// The sum of digit * product/m.
    fn weigh(&self, digits: &[u64]) -> Integer {
        match &self.below {
            Below::Halves(halves) => {
                let ([left, right], (low, high)) = (&**halves, digits.split_at(halves[0].count));
                left.weigh(low) * &right.product + right.weigh(high) * &left.product
            }
            Below::Cofactors(columns) => {
                let mut sum = vec![0; columns.len() / self.count + 2];
                for (j, column) in columns.chunks_exact(self.count).enumerate() {
                    let WideSum { low, high } = vector::dot_words(column, digits);
                    limbs::add(&mut sum[j..], &[low as u64, (low >> 64) as u64, high]);
                }
                Integer::from_limbs(false, &sum)
            }
        }
    }

    fn reduce(&self, n: &Integer, moduli: &[Modulus], out: &mut Vec<u64>) {
        let n = n % &self.product;
        match &self.below {
            Below::Halves(halves) => {
                let (low, high) = moduli.split_at(halves[0].count);
                halves[0].reduce(&n, low, out);
                halves[1].reduce(&n, high, out);
            }
            Below::Cofactors(_) => out.extend(moduli.iter().map(|m| n.residue(*m))),
        }
    }
}

impl CrtTree {
    /// Prepares at least one modulus, each above 1 and coprime to the others.
    pub fn new(moduli: &[u64]) -> Result<Self> {
        if moduli.iter().min().is_none_or(|&least| least < 2) {
            return Err(Error::invalid("the remainder theorem needs moduli above 1"));
        }
        let moduli: Vec<_> = moduli.iter().map(|&m| Modulus::new(m)).collect();
        let root = Node::new(&moduli);
        let mut cofactors = Vec::new();
        if let Below::Halves(_) = root.below {
            // Modulo m, the sum of all cofactors is the cofactor of m.
            root.reduce(&root.weigh(&vec![1; moduli.len()]), &moduli, &mut cofactors);
        } else {
            cofactors.extend(moduli.iter().enumerate().map(|(i, m)| {
                let others = moduli[..i].iter().chain(&moduli[i + 1..]);
                others.fold(1, |product, other| m.mul(product, other.get()))
            }));
        }
        let inverses = moduli
            .iter()
            .zip(cofactors)
            .map(|(m, cofactor)| m.inverse(cofactor))
            .collect::<Option<_>>();
        let inverses =
            inverses.ok_or_else(|| Error::invalid("the moduli are not pairwise coprime"))?;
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
    #[doc(hidden)]
    pub fn fractions(
        &self,
        count: usize,
        residue: impl Fn(usize, usize) -> u64,
        guess: &Integer,
    ) -> Option<(Vec<Integer>, Integer)> {
        /// By chance, one value in 2^MARGIN looks like a fraction.
        const MARGIN: u64 = 24;
        let (modulus, room) = (self.modulus(), self.modulus().bits().checked_sub(MARGIN + 2)?);
        let scaled = |common: &Integer| {
            Vec::from_iter(
                self.moduli
                    .iter()
                    .zip(&self.inverses)
                    .map(|(m, &inverse)| m.mul(inverse, common.residue(*m))),
            )
        };
        let (mut common, mut factors, mut values) =
            (guess.clone(), scaled(guess), Vec::with_capacity(count));
        let mut digits = vec![0; factors.len()];
        for i in 0..count {
            digits
                .iter_mut()
                .zip(&self.moduli)
                .zip(&factors)
                .enumerate()
                .for_each(|(k, ((digit, m), &factor))| *digit = m.mul(factor, residue(k, i)));
            let mut value = self.root.weigh(&digits).symmetric_rem(modulus);
            if value.bits() > room {
                // What the denominator lacks is likely to be short, and then the numerator may be long.
                let within = |bottom: u64| {
                    reconstruct_within(
                        &value,
                        modulus,
                        &(Integer::ONE << (room - bottom)),
                        &(Integer::ONE << bottom),
                    )
                };
                let part =
                    [room / 16, room / 6, room / 3, room / 2].into_iter().find_map(within)?;
                values.iter_mut().for_each(|earlier| *earlier *= part.denominator());
                (value, common) = (part.numerator().clone(), common * part.denominator());
                factors = scaled(&common);
            }
            values.push(value);
        }
        Some((values, common))
    }

    pub(crate) fn combine_from(&self, residues: impl Iterator<Item = u64>) -> Integer {
        let digits = self.moduli.iter().zip(&self.inverses).zip(residues);
        let digits: Vec<_> =
            digits.map(|((m, &inverse), residue)| m.mul(inverse, residue)).collect();
        self.root.weigh(&digits) % self.modulus()
    }
}

/// Integers that are prepared for reducing modulo many primes.
#[doc(hidden)]
pub struct Reducer<'a> {
    integers: &'a [Integer],
    pieces: Option<Pieces>,
}

impl<'a> Reducer<'a> {
    /// Those of like size, beyond a word, are cut into pieces for the vector kernels.
    pub fn new(integers: &'a [Integer]) -> Self {
        let bits = Integer::max_bits(integers);
        let is_even =
            || bits * integers.len() as u64 <= 2 * integers.iter().map(Integer::bits).sum::<u64>();
        let pays = bits >= 64 && !matches!(Kernels::detect(), Kernels::Portable) && is_even();
        Reducer {
            integers,
            pieces: pays.then(|| Pieces::new(integers.iter().map(Integer::limbs), bits)),
        }
    }

    pub fn residues(&self, field: &PrimeField) -> Vec<u64> {
        match self.pieces.as_ref().filter(|_| field.modulus().bits() <= FLOAT_MODULUS_BITS) {
            Some(pieces) => pieces.residues(field.modulus(), self.integers.len()),
            None => field.reduce_all(self.integers),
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
    let mut remainders = [modulus.abs(), residue.rem_euclid(modulus)];
    let mut cofactors = [Integer::ZERO, Integer::ONE];
    while remainders[1] > *top {
        // A word of quotients shortens the remainders by under 64 bits, so none is overshot.
        let matrix =
            (remainders[1].bits() > top.bits() + 64).then(|| lehmer_matrix(&remainders)).flatten();
        let quotient =
            if matrix.is_none() { &remainders[0] / &remainders[1] } else { Integer::ZERO };
        for pair in [&mut remainders, &mut cofactors] {
            let [a, b] = std::mem::take(pair);
            *pair = match matrix {
                Some([[p, q], [r, s]]) => [&a * p + &b * q, a * r + b * s],
                None => [b.clone(), a - b * &quotient],
            };
        }
    }
    let ([_, a], [_, b]) = (remainders, cofactors);
    let valid = b.cmp_abs(bottom).is_le() && a.gcd(&b).is_one();
    valid.then(|| Rational::from_coprime(if b.is_negative() { -a } else { a }, b.abs()))
}

/// The product of the Euclidean steps that the leading 62 bits determine, if there are any.
fn lehmer_matrix([a, b]: &[Integer; 2]) -> Option<[[i64; 2]; 2]> {
    let shift = a.bits().saturating_sub(62) as usize;
    let [mut x, mut y] = [a, b].map(|n| limbs::window(&n.limbs(), shift) as i64);
    let [[mut p, mut q], [mut r, mut s]] = [[1, 0], [0, 1]];
    while y + r > 0 && y + s > 0 && (x + p) / (y + r) == (x + q) / (y + s) {
        let quotient = (x + p) / (y + r);
        (x, y) = (y, x - quotient * y);
        (p, q, r, s) = (r, s, p - quotient * r, q - quotient * s);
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
        fn combining_undoes_reducing(count in 1..200usize, start in prop_oneof![Just(2), Just(u64::MAX - 20_000)], seed: u64) {
            let tree = CrtTree::new(&primes::ascending(start).take(count).collect::<Vec<_>>())?;
            let n = Random::new(seed).integer(64 * count as u64 + 9);
            prop_assert_eq!(tree.combine(&tree.reduce(&n))?, n.rem_euclid(tree.modulus()));
        }

        #[test]
        fn prepared_integers_have_the_same_residues(p in word_prime(), bits in 0..3000u64, len in 0..20usize, seed: u64) {
            let (field, mut random) = (PrimeField::new(p)?, Random::new(seed));
            let integers = Vec::from_iter((0..len).map(|i| if i == 0 { (Integer::ONE << bits) - 1 } else { random.integer(bits) }));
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
}
