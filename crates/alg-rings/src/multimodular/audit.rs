//! Finding the wrong ones among many images, at the cost of one value.
//!
//! Right images are those of fractions, and so is a random combination of their values. With a few
//! primes to spare, Euclid's algorithm finds that fraction. A wrong image at p makes it come out
//! with a factor p above and below (Böhm, Decker, Fieker and Pfister 2015).

use super::images::Images;
use crate::seed::Seed;
use crate::{PrimeField, Ring, budget, crt};

/// The bits of the weights. A wrong image escapes with a chance of 2 to minus this, or of 1/p.
const WEIGHT_BITS: u32 = 40;
/// About the bits by which the modulus must pass that which gives the values: for the weights, the
/// sum, and the margin that tells a fraction from chance.
pub(super) const SPARE_BITS: u32 = 150;

/// The primes whose images contradict the others. `None` if the images do not show a fraction yet.
pub(super) fn suspects<S: Sync>(images: &Images<S>, seed: Seed) -> Option<Vec<u64>> {
    let mut random = seed.random();
    let weights = Vec::from_iter((0..images.width()).map(|_| random.below(1 << WEIGHT_BITS)));
    let combination = |(place, &prime): (usize, &u64)| {
        budget::spend(weights.len());
        let field = PrimeField::of_prime(prime);
        let weights = Vec::from_iter(weights.iter().map(|&weight| field.modulus().reduce(weight)));
        field.dot(&weights, &Vec::from_iter(images.at(place)))
    };
    let tree = images.tree();
    let combined = tree.combine_from(images.primes().iter().enumerate().map(combination));
    let denominator = crt::short_denominator(&combined, tree.modulus())?;
    let residues = images.primes().iter().zip(tree.reduce(&denominator));
    Some(residues.filter(|&(_, residue)| residue == 0).map(|(&prime, _)| prime).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::multimodular::{Family, Image};
    use crate::{Integer, Rational, ZZ};

    /// The suspects among the images of two fractions, of which some are wrong.
    fn suspects_among(count: usize, wrong: &[usize]) -> Option<Vec<usize>> {
        let values = [-3, 5].map(|n| Rational::new(Integer::from(n).pow(101), 1 << 20).unwrap());
        let primes = Family::Matrix.primes(0, count);
        let residues = |place: usize| {
            let field = PrimeField::of_prime(primes[place]);
            let [a, b] = values.each_ref().map(|x| x.reduce(&field).unwrap());
            vec![a, field.add(&b, &u64::from(wrong.contains(&place)))]
        };
        let mut images = Images::new(primes[0], Image { shape: (), residues: residues(0) });
        for (place, &prime) in primes.iter().enumerate().skip(1) {
            images.push(prime, residues(place));
        }
        let place = |prime| primes.iter().position(|&p| p == prime).unwrap();
        Some(suspects(&images, Seed::of(&ZZ, []))?.into_iter().map(place).collect())
    }

    #[test]
    fn wrong_images_are_named_once_there_are_primes_to_spare() {
        assert_eq!(suspects_among(10, &[]), None);
        assert_eq!(suspects_among(14, &[]), Some(vec![]));
        assert_eq!(suspects_among(14, &[3]), None);
        assert_eq!(suspects_among(20, &[0, 3, 19]), Some(vec![0, 3, 19]));
    }
}
