//! Sparse interpolation over a finite field (Ben-Or and Tiwari 1988; Hu and Monagan 2016).
//!
//! At the points start * ratio^k, a polynomial of t terms gives a sum of t geometric sequences.
//! From 2t values the recurrence gives their ratios, and a Vandermonde system their first terms.
//! Moving the start by powers of one element multiplies those by a power that spells out the
//! exponents of a few variables, which a small table of logarithms reads. So any field will do
//! that is large against t^2. The cost is O(t) evaluations for each such group of variables.

use alg_poly::dense::{self, BerlekampMassey, Dense, SubproductTree};
use alg_rings::{Control, FiniteField, Integer, Random, Result, parallel};
use hashbrown::HashMap;

use super::evaluation::{Points, sample_unit};
use crate::roots::split_roots;

/// With more terms than this, the roots of the slots are found on separate threads.
const PARALLEL_ROOTS: usize = 64;

/// The exponents of the terms of each slot.
pub(super) type Monomials = Vec<Vec<Vec<u64>>>;

/// Gives the slots at so many points whose start is multiplied by a shift; `None` after bad luck.
pub(super) type ShiftedValues<'a, E> = dyn FnMut(&[E], usize) -> Result<Option<Vec<Vec<E>>>> + 'a;

/// The recurrences of the slots of an unknown polynomial.
pub(super) struct Recurrences<K: FiniteField> {
    slots: Vec<BerlekampMassey<K>>,
}

impl<K: FiniteField> Recurrences<K> {
    pub(super) fn new(field: &K, slot_count: usize) -> Self {
        Recurrences { slots: (0..slot_count).map(|_| BerlekampMassey::new(field)).collect() }
    }

    /// Takes the values of the slots at the next point.
    pub(super) fn push(&mut self, field: &K, values: Dense<K>) -> Result<()> {
        /// A recurrence that has predicted so many values is left alone.
        const SURE: usize = 4;
        for (slot, value) in self.slots.iter_mut().zip(values) {
            if slot.confirmations() < SURE {
                slot.push(field, value)?;
            }
        }
        Ok(())
    }

    /// Whether every recurrence has predicted a value, or two in a small field.
    pub(super) fn are_stable(&self, field: &K) -> bool {
        /// Up to this size, one value is too often predicted by chance.
        const SMALL_BITS: u64 = 24;
        let needed = if field.size().bits() > SMALL_BITS { 1 } else { 2 };
        self.slots.iter().all(|slot| slot.confirmations() >= needed)
    }

    /// The most terms in a slot.
    pub(super) fn longest(&self) -> usize {
        self.slots.iter().map(BerlekampMassey::order).max().unwrap_or(0)
    }

    fn term_count(&self) -> usize {
        self.slots.iter().map(BerlekampMassey::order).sum()
    }

    /// The monomials of each slot, or `None` after bad luck. `degrees` bounds the exponents; those
    /// with the bound 0 come out as 0. A point of `values` costs about `work` cycles.
    pub(super) fn monomials(
        &self,
        field: &K,
        degrees: &[u64],
        work: f64,
        values: &mut ShiftedValues<K::Element>,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Monomials>> {
        let Some(trees) = self.ratios(field, random.word(), control)? else { return Ok(None) };
        // Only quotients of solutions are needed, so the weights of the Vandermonde systems cancel.
        let ones = vec![field.one(); self.longest()];
        let mut unshifted = Vec::new();
        for (tree, slot) in trees.iter().zip(&self.slots) {
            unshifted.extend(tree.solve_power_sums(&ones, slot.sequence()));
        }
        let Ok(inverses) = dense::inverse_all(field, &unshifted) else { return Ok(None) };

        let mut monomials = vec![vec![0; degrees.len()]; self.term_count()];
        for group in groups(degrees, self.most_logarithms(field, work)) {
            let base = sample_unit(field, random);
            let mut shift = vec![field.one(); degrees.len()];
            let mut range = 1;
            for &i in &group {
                shift[i] = field.pow(&base, range);
                range *= degrees[i] + 1;
            }
            let Some(images) = values(&shift, self.longest())? else { return Ok(None) };
            let mut shifted = Vec::with_capacity(monomials.len());
            for (slot, tree) in trees.iter().enumerate() {
                let images = &images[..self.slots[slot].order()];
                let sums: Dense<K> = images.iter().map(|image| image[slot].clone()).collect();
                shifted.extend(tree.solve_power_sums(&ones, &sums));
            }
            let logarithms = Logarithms::new(field, &base, range, monomials.len())?;
            for ((monomial, shifted), inverse) in monomials.iter_mut().zip(&shifted).zip(&inverses)
            {
                let Some(number) = logarithms.of(field, field.mul(shifted, inverse)) else {
                    return Ok(None);
                };
                write_digits(number, &group, degrees, monomial);
            }
        }
        let mut monomials = monomials.into_iter();
        Ok(Some(
            self.slots.iter().map(|slot| monomials.by_ref().take(slot.order()).collect()).collect(),
        ))
    }

    /// The roots of each recurrence, which are the ratios of its terms; `None` if one has too few.
    fn ratios<'a>(
        &self,
        field: &'a K,
        seed: u64,
        control: &Control,
    ) -> Result<Option<Vec<SubproductTree<'a, K>>>> {
        let roots = parallel::try_map(self.term_count() > PARALLEL_ROOTS, &self.slots, |slot| {
            split_roots(field, slot.polynomial(), &mut Random::new(seed), control)
        })?;
        let mut trees = Vec::with_capacity(roots.len());
        for roots in roots {
            let Some(roots) = roots else { return Ok(None) };
            trees.push(SubproductTree::new(field, &roots));
        }
        Ok(Some(trees))
    }

    /// The widest range of logarithms that costs less than the points of a further group, and that
    /// the powers of a random base are likely to fill.
    fn most_logarithms(&self, field: &K, work: f64) -> f64 {
        /// The cycles of a baby or a giant step, roughly.
        const STEP_COST: f64 = 100.0;
        const MOST: f64 = 1e10;
        let steps = work * self.longest() as f64 / STEP_COST;
        let affordable = steps.powi(2) / self.term_count().max(1) as f64;
        affordable.min(field.size().to_f64() / 64.0).min(MOST)
    }

    /// The coefficients of the monomials of each slot, if they fit all values so far.
    pub(super) fn coefficients(
        &self,
        field: &K,
        points: &Points<K>,
        monomials: &Monomials,
    ) -> Option<Dense<K>> {
        let mut coefficients = Vec::new();
        for (monomials, slot) in monomials.iter().zip(&self.slots) {
            if !monomials.is_empty() {
                coefficients.extend(points.system(field, monomials)?.solve(slot.sequence())?);
            }
        }
        Some(coefficients)
    }
}

/// The variables of positive degree, in runs whose boxes have at most `most` points if they can.
fn groups(degrees: &[u64], most: f64) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let mut size = 1.0;
    for (i, &degree) in degrees.iter().enumerate() {
        if degree == 0 {
            continue;
        }
        let len = (degree + 1) as f64;
        if let Some(group) = groups.last_mut()
            && size * len <= most
        {
            group.push(i);
            size *= len;
        } else {
            groups.push(vec![i]);
            size = len;
        }
    }
    groups
}

/// Sets the exponents of a group to the digits of a number, in the mixed radix of their bounds.
fn write_digits(mut number: u64, group: &[usize], degrees: &[u64], monomial: &mut [u64]) {
    for &i in group {
        monomial[i] = number % (degrees[i] + 1);
        number /= degrees[i] + 1;
    }
}

/// Discrete logarithms below a bound, by Shanks's baby and giant steps.
struct Logarithms<K: FiniteField> {
    /// The logarithms below `steps`, by the index of the power.
    table: HashMap<Integer, u64>,
    steps: u64,
    /// base^-steps.
    giant: K::Element,
    range: u64,
}

impl<K: FiniteField> Logarithms<K> {
    /// The table balances its own cost against that of so many uses.
    fn new(field: &K, base: &K::Element, range: u64, uses: usize) -> Result<Self> {
        const MOST_STEPS: u64 = 1 << 22;
        let balanced = (range as f64 * uses as f64 / 2.0).sqrt() as u64;
        let steps = balanced.clamp(1, range).min(MOST_STEPS);
        let powers = dense::powers(field, base, steps as usize);
        let table = powers.iter().map(|power| field.index(power)).zip(0..steps).collect();
        let giant = field.inverse(&field.pow(base, steps))?;
        Ok(Logarithms { table, steps, giant, range })
    }

    fn of(&self, field: &K, mut value: K::Element) -> Option<u64> {
        for start in (0..self.range).step_by(self.steps as usize) {
            if let Some(offset) = self.table.get(&field.index(&value)) {
                let logarithm = start + offset;
                return (logarithm < self.range).then_some(logarithm);
            }
            value = field.mul(&value, &self.giant);
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use alg_rings::Ring;

    use super::*;
    use crate::multivariate::evaluation::Support;
    use crate::testing::{PRIMES, free, gf, in_xyz};

    #[test]
    fn groups_fill_up_and_skip_absent_variables() {
        assert_eq!(groups(&[1, 0, 4, 1, 99, 2], 10.0), [vec![0, 2], vec![3], vec![4], vec![5]]);
    }

    #[test]
    fn logarithms_end_with_their_range() {
        // 2 is a primitive root.
        let field = gf(101);
        for uses in [0, 3, 1000] {
            let logarithms = Logarithms::new(&field, &2, 50, uses).unwrap();
            for exponent in 0..100 {
                let expected = (exponent < 50).then_some(exponent);
                assert_eq!(logarithms.of(&field, field.pow(&2, exponent)), expected);
            }
        }
    }

    #[test]
    fn a_polynomial_comes_back_from_its_values_in_one_group_or_many() {
        let field = gf(PRIMES[4]);
        let f = in_xyz(field, "3*x^40*y - 5*y^17*z^2 + x*z^30 + 7");
        let support = Support::new(&f, &[0; 4]);
        for work in [1.0, 1e9] {
            let random = &mut Random::new(1);
            let points = Points::random(&field, 3, &[], random);
            let mut walk = support.walk(&field, f.coefficients(), &points);
            let mut recurrences = Recurrences::new(&field, 1);
            while !recurrences.are_stable(&field) {
                recurrences.push(&field, walk.advance(1).remove(0)).unwrap();
            }
            let mut shifted = |shift: &[u64], count| {
                walk.restart(shift);
                Ok(Some(walk.advance(count)))
            };
            let monomials =
                recurrences.monomials(&field, &f.degrees(), work, &mut shifted, random, &free());
            let monomials = monomials.unwrap().unwrap();
            let coefficients = recurrences.coefficients(&field, &points, &monomials).unwrap();
            assert_eq!(f.ring().assemble(&monomials[0].concat(), coefficients), f);
        }
    }
}
