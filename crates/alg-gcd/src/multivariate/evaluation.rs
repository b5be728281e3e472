//! The values of a sparse polynomial along the points start * ratio^k, at one product for each
//! term and point, and its coefficients from such values if its monomials are known.
//!
//! The terms are grouped into slots, which are summed apart: the coefficients of a dense image in
//! the variables that are not evaluated.

use alg_poly::Poly;
use alg_poly::dense::{self, Dense, SubproductTree};
use alg_rings::{Field, Random, Ring, parallel};
use borsh::{BorshDeserialize, BorshSerialize};

/// Terms from which an evaluation is shared among threads.
const PARALLEL_TERMS: usize = 1 << 14;

/// The exponents of a polynomial, grouped into slots: the coefficients of its image.
#[derive(BorshSerialize, BorshDeserialize)]
pub struct Support {
    /// For each variable, its exponent in each term, slot after slot; empty if it does not occur.
    columns: Vec<Vec<u32>>,
    /// The number in the polynomial of each term.
    origins: Vec<u32>,
    /// Where each slot ends.
    ends: Vec<usize>,
}

/// A counting sort: the terms by ascending slot, and where each slot ends.
fn sort_into_slots(slots: &[usize]) -> (Vec<u32>, Vec<usize>) {
    let slot_count = slots.iter().max().map_or(0, |last| last + 1);
    // The next free place of each slot starts at its beginning, and so stops at its end.
    let mut places = vec![0; slot_count + 1];
    for &slot in slots {
        places[slot + 1] += 1;
    }
    for slot in 1..places.len() {
        places[slot] += places[slot - 1];
    }
    places.pop();
    let mut terms = vec![0; slots.len()];
    for (&slot, term) in slots.iter().zip(0..) {
        terms[places[slot]] = term;
        places[slot] += 1;
    }
    (terms, places)
}

impl Support {
    /// `slots` has the slot of each term. Exponents must be below 2^32.
    pub fn new<R: Ring>(f: &Poly<R>, slots: &[usize]) -> Self {
        let (origins, ends) = sort_into_slots(slots);
        let mut columns = Vec::with_capacity(f.ring().variable_count());
        for (variable, degree) in f.degrees().into_iter().enumerate() {
            if degree == 0 {
                columns.push(Vec::new());
                continue;
            }
            let exponents: Vec<_> =
                f.exponents_of(variable).map(|exponent| exponent as u32).collect();
            columns.push(origins.iter().map(|&term| exponents[term as usize]).collect());
        }
        Support { columns, origins, ends }
    }

    /// Multiplies each of `values` by its monomial at a point.
    fn times_monomials<K: Ring>(
        &self,
        field: &K,
        mut values: Dense<K>,
        point: &[K::Element],
    ) -> Dense<K> {
        /// Terms that are gathered together, few enough for the first cache.
        const BLOCK: usize = 512;
        /// Higher powers than so many for each term are not worth a table.
        const POWERS_PER_TERM: usize = 8;
        let mut factors = Vec::with_capacity(BLOCK.min(values.len()));
        for (column, coordinate) in self.columns.iter().zip(point) {
            if column.is_empty() || field.is_one(coordinate) {
                continue;
            }
            let degree = column.iter().copied().max().unwrap_or(0) as usize;
            let powers =
                dense::powers(field, coordinate, degree.min(POWERS_PER_TERM * column.len()) + 1);
            let power = |&exponent: &u32| match powers.get(exponent as usize) {
                Some(power) => power.clone(),
                None => field.pow(coordinate, exponent.into()),
            };
            for (values, exponents) in values.chunks_mut(BLOCK).zip(column.chunks(BLOCK)) {
                factors.clear();
                factors.extend(exponents.iter().map(power));
                field.mul_and_sum(values, &factors);
            }
        }
        values
    }

    /// The walk of the polynomial with these coefficients, in its own order, along start * ratio^k.
    pub fn walk<'a, K: Ring>(
        &'a self,
        field: &'a K,
        coefficients: &[K::Element],
        points: &Points<K>,
    ) -> Walk<'a, K> {
        let coefficients =
            self.origins.iter().map(|&term| coefficients[term as usize].clone()).collect();
        let first = self.times_monomials(field, coefficients, &points.start);
        let ratios = self.times_monomials(field, vec![field.one(); first.len()], &points.ratio);
        Walk { field, support: self, terms: first.clone(), first, ratios }
    }
}

/// The points start * ratio^k for k = 1, 2 and so on. No coordinate is zero.
pub struct Points<K: Ring> {
    start: Dense<K>,
    ratio: Dense<K>,
}

/// A random element that is not zero.
pub fn sample_unit<K: Field>(field: &K, random: &mut Random) -> K::Element {
    loop {
        let c = field.sample(random);
        if !field.is_zero(&c) {
            return c;
        }
    }
}

/// The value of a monomial.
fn value_at<K: Ring>(field: &K, monomial: &[u64], point: &[K::Element]) -> K::Element {
    let mut value = field.one();
    for (coordinate, &exponent) in point.iter().zip(monomial) {
        if exponent > 0 {
            value = field.mul(&value, &field.pow(coordinate, exponent));
        }
    }
    value
}

impl<K: Field> Points<K> {
    /// Random points. The variables in `fixed` stay at 1.
    pub fn random(field: &K, count: usize, fixed: &[usize], random: &mut Random) -> Self {
        let mut point = || {
            (0..count)
                .map(|i| if fixed.contains(&i) { field.one() } else { sample_unit(field, random) })
                .collect()
        };
        Points { start: point(), ratio: point() }
    }

    /// The equations for the coefficients of known monomials; `None` if two have one ratio.
    pub fn system<'a>(&self, field: &'a K, monomials: &[Vec<u64>]) -> Option<Vandermonde<'a, K>> {
        let ratios: Dense<K> =
            monomials.iter().map(|monomial| value_at(field, monomial, &self.ratio)).collect();
        let tree = SubproductTree::new(field, &ratios);
        let mut divisors = tree.evaluate(&dense::derivative(field, tree.product()));
        for ((divisor, monomial), ratio) in divisors.iter_mut().zip(monomials).zip(&ratios) {
            let at_first_point = field.mul(&value_at(field, monomial, &self.start), ratio);
            *divisor = field.mul(&at_first_point, divisor);
        }
        let weights = dense::inverse_all(field, &divisors).ok()?;
        Some(Vandermonde { field, tree, weights })
    }
}

/// A transposed Vandermonde system.
pub struct Vandermonde<'a, K: Ring> {
    field: &'a K,
    tree: SubproductTree<'a, K>,
    weights: Dense<K>,
}

impl<K: Ring> Vandermonde<'_, K> {
    /// The coefficients from at least as many values; `None` if the further ones do not fit.
    pub fn solve(&self, values: &[K::Element]) -> Option<Dense<K>> {
        let field = self.field;
        let recurrence = self.tree.product();
        let fits = values
            .windows(recurrence.len())
            .all(|window| field.is_zero(&field.dot(window, recurrence)));
        fits.then(|| self.tree.solve_power_sums(&self.weights, values))
    }
}

/// The values of a polynomial's slots at one point after another, at one product for each term.
pub struct Walk<'a, K: Ring> {
    field: &'a K,
    support: &'a Support,
    /// The terms at the start.
    first: Dense<K>,
    /// The terms at the last point.
    terms: Dense<K>,
    /// What each is multiplied by from point to point.
    ratios: Dense<K>,
}

/// The part of a walk that belongs to one slot.
struct Run<'a, E> {
    slot: usize,
    terms: &'a mut [E],
    ratios: &'a [E],
}

impl<K: Ring> Walk<'_, K> {
    /// The slots at each of the next `count` points.
    pub fn advance(&mut self, count: usize) -> Vec<Dense<K>> {
        let field = self.field;
        let pays = self.terms.len() >= PARALLEL_TERMS;
        let mut runs = Vec::with_capacity(self.support.ends.len());
        let mut rest = &mut self.terms[..];
        let mut start = 0;
        for (slot, &end) in self.support.ends.iter().enumerate() {
            let terms = rest.split_off_mut(..end - start).expect("the slots cover the terms");
            if end > start {
                runs.push(Run { slot, terms, ratios: &self.ratios[start..end] });
            }
            start = end;
        }
        // All points are taken on one slot before the next, which keeps it in cache.
        let mut images = vec![vec![field.zero(); self.support.ends.len()]; count];
        if pays {
            let sums = parallel::map(true, &mut runs, |run| {
                Vec::from_iter((0..count).map(|_| field.mul_and_sum(run.terms, run.ratios)))
            });
            for (run, sums) in runs.iter().zip(sums) {
                for (image, sum) in images.iter_mut().zip(sums) {
                    image[run.slot] = sum;
                }
            }
        } else {
            for run in runs {
                for image in &mut images {
                    image[run.slot] = field.mul_and_sum(run.terms, run.ratios);
                }
            }
        }
        images
    }

    /// Starts again, from the start times `shift`.
    pub(super) fn restart(&mut self, shift: &[K::Element]) {
        self.terms = self.support.times_monomials(self.field, self.first.clone(), shift);
    }
}

#[cfg(test)]
mod tests {
    use alg_rings::PrimeField;

    use super::*;
    use crate::testing::{PRIMES, gf, in_xyz};

    /// The slots, by powers of x, at the k-th point.
    fn plain_image(f: &Poly<PrimeField>, points: &Points<PrimeField>, k: u64) -> Vec<u64> {
        let field = f.base();
        let mut image = vec![0; f.degrees()[0] as usize + 1];
        for (monomial, c) in f.terms() {
            let first = field.mul(c, &value_at(field, &monomial, &points.start));
            let power = field.pow(&value_at(field, &monomial, &points.ratio), k);
            field.add_product(&mut image[monomial[0] as usize], &first, &power);
        }
        image
    }

    #[test]
    fn a_walk_gives_the_values_on_both_sides_of_the_parallel_threshold() {
        // The first has an empty slot, and an exponent beyond the table of powers.
        let small = PRIMES.map(|p| in_xyz(gf(p), "x^3*y^1000 - x^3*z + 5*x*y*z + z^2 - 1"));
        let large = in_xyz(gf(PRIMES[2]), "(x + 1)^25*(y + 2)^25*(z + 3)^25");
        assert!(large.term_count() >= PARALLEL_TERMS);
        for f in small.iter().chain([&large]) {
            let points = Points::random(f.base(), 3, &[0], &mut Random::new(1));
            let slots: Vec<_> = f.exponents_of(0).map(|power| power as usize).collect();
            let support = Support::new(f, &slots);
            let mut walk = support.walk(f.base(), f.coefficients(), &points);
            let images = [walk.advance(1), walk.advance(2)].concat();
            assert_eq!(images, [1, 2, 3].map(|k| plain_image(f, &points, k)));
        }
    }

    #[test]
    fn a_system_gives_the_coefficients_and_notices_a_missing_monomial() {
        let field = gf(PRIMES[3]);
        let f = in_xyz(field, "7*y^2*z + 3*z^5 + 2");
        let points = Points::random(&field, 3, &[0], &mut Random::new(1));
        let values = [1, 2, 3, 4].map(|k| plain_image(&f, &points, k)[0]);
        let monomials = [vec![0, 2, 1], vec![0, 0, 5], vec![0, 0, 0]];
        assert_eq!(points.system(&field, &monomials).unwrap().solve(&values), Some(vec![7, 3, 2]));
        assert_eq!(points.system(&field, &monomials[..2]).unwrap().solve(&values), None);
        assert!(points.system(&field, &[vec![0, 1, 0], vec![1, 1, 0]]).is_none());
    }
}
