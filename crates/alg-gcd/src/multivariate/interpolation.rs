//! Sparse interpolation over a finite field (Ben-Or and Tiwari 1988; Hu and Monagan 2016).
//!
//! At the points start * ratio^k, a polynomial of t terms gives a sum of t geometric sequences.
//! From 2t values the recurrence gives their ratios, and a Vandermonde system their first terms.
//! Moving the start by powers of one element multiplies those by a power that spells out the
//! exponents of a few variables, which a small table of logarithms reads. So any field will do
//! that is large against t^2. The cost is O(t) evaluations for each such group of variables.

use alg_poly::Poly;
use alg_poly::dense::{self, BerlekampMassey, Dense, SubproductTree};
use alg_rings::kernels::parallel;
use alg_rings::{Control, Field, FiniteField, Integer, Random, Result, Ring};
use hashbrown::HashMap;

use crate::roots::split_roots;

/// Terms from which an evaluation is shared among threads.
const PARALLEL_TERMS: usize = 1 << 14;

/// The exponents of a polynomial, grouped into slots: the coefficients of its image.
pub struct Support {
    /// For each variable, its exponent in each term, slot after slot.
    columns: Vec<Vec<u32>>,
    /// The number in the polynomial of each term.
    origins: Vec<u32>,
    /// Where each slot ends.
    ends: Vec<usize>,
}

impl Support {
    /// `slots` has the slot of each term. Exponents must be below 2^32.
    pub fn new<R: Ring>(f: &Poly<R>, slots: &[usize]) -> Self {
        let mut ends = vec![0; slots.iter().max().map_or(0, |last| last + 1) + 1];
        slots.iter().for_each(|&slot| ends[slot + 1] += 1);
        (1..ends.len()).for_each(|slot| ends[slot] += ends[slot - 1]);
        let mut origins = vec![0; slots.len()];
        for (&slot, term) in slots.iter().zip(0..) {
            origins[ends[slot]] = term;
            ends[slot] += 1;
        }
        ends.pop();
        let column = |(variable, degree)| {
            if degree == 0 {
                return Vec::new();
            }
            let exponents: Vec<_> =
                f.exponents_of(variable).map(|exponent| exponent as u32).collect();
            origins.iter().map(|&term| exponents[term as usize]).collect()
        };
        Support {
            columns: f.degrees().into_iter().enumerate().map(column).collect(),
            origins,
            ends,
        }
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
        let mut factors = Vec::with_capacity(BLOCK.min(values.len()));
        for (column, coordinate) in self
            .columns
            .iter()
            .zip(point)
            .filter(|(column, coordinate)| !column.is_empty() && !field.is_one(coordinate))
        {
            let degree = column.iter().copied().max().unwrap_or(0) as usize;
            let powers = dense::powers(field, coordinate, degree.min(8 * column.len()) + 1);
            for (values, exponents) in values.chunks_mut(BLOCK).zip(column.chunks(BLOCK)) {
                factors.clear();
                factors.extend(exponents.iter().map(|&e| {
                    powers
                        .get(e as usize)
                        .cloned()
                        .unwrap_or_else(|| field.pow(coordinate, e.into()))
                }));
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

pub(super) fn sample_unit<K: Field>(field: &K, random: &mut Random) -> K::Element {
    std::iter::repeat_with(|| field.sample(random))
        .find(|c| !field.is_zero(c))
        .expect("a field has a unit")
}

impl<K: FiniteField> Points<K> {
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
        let value = |point: &[K::Element], monomial: &[u64]| {
            point
                .iter()
                .zip(monomial)
                .filter(|(_, e)| **e > 0)
                .fold(field.one(), |value, (x, &e)| field.mul(&value, &field.pow(x, e)))
        };
        let ratios: Dense<K> =
            monomials.iter().map(|monomial| value(&self.ratio, monomial)).collect();
        let tree = SubproductTree::new(field, &ratios);
        let slopes = tree.evaluate(&dense::derivative(field, tree.product()));
        let divisors =
            monomials.iter().zip(ratios).zip(slopes).map(|((monomial, ratio), slope)| {
                field.mul(&field.mul(&value(&self.start, monomial), &ratio), &slope)
            });
        Some(Vandermonde {
            field,
            weights: dense::inverse_all(field, &divisors.collect::<Vec<_>>()).ok()?,
            tree,
        })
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
        let (field, recurrence) = (self.field, self.tree.product());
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
    first: Dense<K>,
    terms: Dense<K>,
    ratios: Dense<K>,
}

impl<K: Ring> Walk<'_, K> {
    /// The slots at each of the next `count` points.
    pub fn advance(&mut self, count: usize) -> Vec<Dense<K>> {
        let (field, mut rest, mut start) = (self.field, &mut self.terms[..], 0);
        let mut slots = Vec::with_capacity(self.support.ends.len());
        for (slot, &end) in self.support.ends.iter().enumerate() {
            let terms = rest.split_off_mut(..end - start).expect("the slots cover the terms");
            slots.extend((end > start).then_some((slot, terms, &self.ratios[start..end])));
            start = end;
        }
        // All points are taken on one slot before the next, which keeps it in cache.
        let sums = |(_, terms, ratios): &mut (usize, &mut [K::Element], &[K::Element])| {
            (0..count).map(|_| field.mul_and_sum(terms, ratios)).collect::<Vec<_>>()
        };
        let mut images = vec![vec![field.zero(); self.support.ends.len()]; count];
        if start >= PARALLEL_TERMS {
            let sums = parallel::map(true, &mut slots, |slot| (slot.0, sums(slot)));
            sums.into_iter().for_each(|(slot, sums)| {
                images.iter_mut().zip(sums).for_each(|(image, sum)| image[slot] = sum)
            });
        } else {
            for (slot, terms, ratios) in slots {
                images.iter_mut().for_each(|image| image[slot] = field.mul_and_sum(terms, ratios));
            }
        }
        images
    }

    /// Starts again, from the start times `shift`.
    pub fn restart(&mut self, shift: &[K::Element]) {
        self.terms = self.support.times_monomials(self.field, self.first.clone(), shift);
    }
}

/// The recurrences of the slots of an unknown polynomial.
pub struct Recurrences<K: FiniteField>(Vec<BerlekampMassey<K>>);

/// The exponents of the terms of each slot.
pub type Monomials = Vec<Vec<Vec<u64>>>;

impl<K: FiniteField> Recurrences<K> {
    /// For so many slots.
    pub fn new(field: &K, slots: usize) -> Self {
        Recurrences((0..slots).map(|_| BerlekampMassey::new(field)).collect())
    }

    /// Takes the values of the slots at the next point.
    pub fn push(&mut self, field: &K, values: Dense<K>) -> Result<()> {
        /// A recurrence that has predicted so many values is left alone.
        const SURE: usize = 4;
        self.0
            .iter_mut()
            .zip(values)
            .filter(|(slot, _)| slot.confirmations() < SURE)
            .try_for_each(|(slot, value)| slot.push(field, value))
    }

    /// Whether every recurrence has predicted a value, or two in a small field.
    pub fn are_stable(&self, field: &K) -> bool {
        let needed = if field.size().bits() > 24 { 1 } else { 2 };
        self.0.iter().all(|slot| slot.confirmations() >= needed)
    }

    /// The most terms in a slot.
    pub fn longest(&self) -> usize {
        self.0.iter().map(BerlekampMassey::order).max().unwrap_or(0)
    }

    /// The monomials of each slot, or `None` after bad luck. `degrees` bounds the exponents; those
    /// with the bound 0 come out as 0. `values(shift, n)` gives the slots at n points whose start
    /// is shifted, at a cost of about `work` cycles each.
    pub fn monomials(
        &self,
        field: &K,
        degrees: &[u64],
        work: f64,
        mut values: impl FnMut(&[K::Element], usize) -> Result<Option<Vec<Dense<K>>>>,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Monomials>> {
        let seed = random.word();
        let roots = |slot: &BerlekampMassey<K>| {
            split_roots(field, slot.polynomial(), &mut Random::new(seed), control)
        };
        let total: usize = self.0.iter().map(BerlekampMassey::order).sum();
        let roots = parallel::try_map(total > 64, &self.0, roots)?;
        let Some(roots) = roots.into_iter().collect::<Option<Vec<_>>>() else { return Ok(None) };
        let trees: Vec<_> = roots.iter().map(|roots| SubproductTree::new(field, roots)).collect();
        // Only ratios of solutions are needed, so the weights of the Vandermonde systems cancel.
        let ones = vec![field.one(); self.longest()];
        let firsts: Dense<K> = trees
            .iter()
            .zip(&self.0)
            .flat_map(|(tree, slot)| tree.solve_power_sums(&ones, slot.sequence()))
            .collect();
        let Ok(inverses) = dense::inverse_all(field, &firsts) else { return Ok(None) };
        let mut monomials = vec![vec![0; degrees.len()]; total];
        let affordable = (work * self.longest() as f64 / 100.0).powi(2) / total.max(1) as f64;
        for group in groups(degrees, affordable.min(field.size().to_f64() / 64.0).min(1e10)) {
            let base = sample_unit(field, random);
            let (mut shift, mut range) = (vec![field.one(); degrees.len()], 1);
            for &i in &group {
                (shift[i], range) = (field.pow(&base, range), range * (degrees[i] + 1));
            }
            let Some(images) = values(&shift, self.longest())? else { return Ok(None) };
            let solve = |(slot, tree): (usize, &SubproductTree<K>)| {
                tree.solve_power_sums(
                    &ones,
                    &images
                        .iter()
                        .take(roots[slot].len())
                        .map(|image| image[slot].clone())
                        .collect::<Vec<_>>(),
                )
            };
            let logarithms = Logarithms::new(field, &base, range, total)?;
            for ((monomial, shifted), inverse) in
                monomials.iter_mut().zip(trees.iter().enumerate().flat_map(solve)).zip(&inverses)
            {
                let Some(mut digits) = logarithms.of(field, field.mul(&shifted, inverse)) else {
                    return Ok(None);
                };
                for &i in &group {
                    (monomial[i], digits) = (digits % (degrees[i] + 1), digits / (degrees[i] + 1));
                }
            }
        }
        let mut monomials = monomials.into_iter();
        Ok(Some(roots.iter().map(|roots| monomials.by_ref().take(roots.len()).collect()).collect()))
    }

    /// The coefficients of the monomials of each slot, if they fit all values so far.
    pub fn coefficients(
        &self,
        field: &K,
        points: &Points<K>,
        monomials: &[Vec<Vec<u64>>],
    ) -> Option<Dense<K>> {
        let slots = monomials.iter().zip(&self.0).filter(|(monomials, _)| !monomials.is_empty());
        let slots: Option<Vec<_>> = slots
            .map(|(monomials, slot)| points.system(field, monomials)?.solve(slot.sequence()))
            .collect();
        Some(slots?.concat())
    }
}

/// The variables of positive degree, in runs whose boxes have at most `most` points if they can.
fn groups(degrees: &[u64], most: f64) -> Vec<Vec<usize>> {
    let (mut groups, mut size) = (Vec::<Vec<usize>>::new(), f64::INFINITY);
    for (i, &degree) in degrees.iter().enumerate().filter(|(_, degree)| **degree > 0) {
        size *= (degree + 1) as f64;
        match groups.last_mut().filter(|_| size <= most) {
            Some(group) => group.push(i),
            None => {
                groups.push(vec![i]);
                size = (degree + 1) as f64;
            }
        }
    }
    groups
}

/// Discrete logarithms below a bound, by Shanks's baby and giant steps.
struct Logarithms<K: FiniteField> {
    table: HashMap<Integer, u64>,
    steps: u64,
    giant: K::Element,
    range: u64,
}

impl<K: FiniteField> Logarithms<K> {
    fn new(field: &K, base: &K::Element, range: u64, uses: usize) -> Result<Self> {
        let steps = ((range as f64 * uses as f64 / 2.0).sqrt() as u64).clamp(1, range).min(1 << 22);
        let table = dense::powers(field, base, steps as usize)
            .iter()
            .map(|power| field.index(power))
            .zip(0..steps)
            .collect();
        Ok(Logarithms { table, steps, giant: field.inverse(&field.pow(base, steps))?, range })
    }

    fn of(&self, field: &K, mut value: K::Element) -> Option<u64> {
        for start in (0..self.range).step_by(self.steps as usize) {
            if let Some(offset) = self.table.get(&field.index(&value)) {
                return Some(start + offset).filter(|&logarithm| logarithm < self.range);
            }
            value = field.mul(&value, &self.giant);
        }
        None
    }
}
