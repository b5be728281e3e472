//! Evaluation and interpolation at n points in O(M(n) log n), down and up the tree of products
//! of the x - point (Borodin and Moenck 1974).

use std::mem;

use alg_rings::slices::{product, sum, trimmed};
use alg_rings::{Result, Ring, budget};

use super::{Dense, derivative, rem};

/// Up to this many points are treated together by quadratic methods.
const LEAF_POINTS: usize = 32;

/// The product of x - point over some points, and the trees of their halves.
pub struct SubproductTree<'a, R: Ring> {
    ring: &'a R,
    points: Dense<R>,
    product: Dense<R>,
    halves: Option<Box<[Self; 2]>>,
}

impl<'a, R: Ring> SubproductTree<'a, R> {
    pub fn new(ring: &'a R, points: &[R::Element]) -> Self {
        if points.len() <= LEAF_POINTS {
            let product = product_one_by_one(ring, points);
            return SubproductTree { ring, points: points.to_vec(), product, halves: None };
        }
        let (left, right) = points.split_at(points.len() / 2);
        let left = Self::new(ring, left);
        let right = Self::new(ring, right);
        let product = product(ring, &left.product, &right.product);
        SubproductTree {
            ring,
            points: points.to_vec(),
            product,
            halves: Some(Box::new([left, right])),
        }
    }

    /// The product of all x - point.
    pub fn product(&self) -> &[R::Element] {
        &self.product
    }

    /// The values of `a` at the points.
    pub fn evaluate(&self, a: &[R::Element]) -> Dense<R> {
        let ring = self.ring;
        let a = rem(ring, trimmed(ring, a.to_vec()), &self.product).expect("the product is monic");
        if let Some([left, right]) = self.halves.as_deref() {
            let mut values = left.evaluate(&a);
            values.extend(right.evaluate(&a));
            return values;
        }
        let mut values = vec![ring.zero(); self.points.len()];
        for c in a.iter().rev() {
            self.horner_step(&mut values, c);
        }
        values
    }

    /// Horner's step at all points together, so that their products overlap in the processor.
    #[inline]
    fn horner_step(&self, values: &mut [R::Element], c: &R::Element) {
        let ring = self.ring;
        for (value, point) in values.iter_mut().zip(&self.points) {
            *value = ring.add(&ring.mul(value, point), c);
        }
    }

    /// The sum of weight * product / (x - point).
    fn combine(&self, weights: &[R::Element]) -> Dense<R> {
        let ring = self.ring;
        if let Some([left, right]) = self.halves.as_deref() {
            let (left_weights, right_weights) = weights.split_at(left.points.len());
            let from_left = product(ring, &left.combine(left_weights), &right.product);
            let from_right = product(ring, &right.combine(right_weights), &left.product);
            return sum(ring, &from_left, &from_right);
        }
        // Horner's scheme gives the coefficients of each product / (x - point), from the top.
        let mut cofactors = vec![ring.zero(); weights.len()];
        let mut total = vec![ring.zero(); weights.len()];
        for (out, c) in total.iter_mut().zip(&self.product[1..]).rev() {
            self.horner_step(&mut cofactors, c);
            *out = ring.dot(&cofactors, weights);
        }
        trimmed(ring, total)
    }

    /// The inverses of the derivative of the product at the points; an error if two coincide.
    pub fn weights(&self) -> Result<Dense<R>> {
        inverse_all(self.ring, &self.evaluate(&derivative(self.ring, &self.product)))
    }

    /// The polynomial of degree below n with these values, given [`Self::weights`].
    pub fn interpolate(&self, weights: &[R::Element], values: &[R::Element]) -> Dense<R> {
        self.combine(&weighted(self.ring, values, weights))
    }

    /// The c with sum of c_i point_i^k = `sums[k]` for k < n: a transposed Vandermonde system.
    pub fn solve_power_sums(&self, weights: &[R::Element], sums: &[R::Element]) -> Dense<R> {
        let n = self.points.len();
        let reversed: Dense<R> = sums[..n].iter().rev().cloned().collect();
        let numerator = product(self.ring, &self.product, &reversed);
        let values = self.evaluate(numerator.get(n..).unwrap_or_default());
        weighted(self.ring, &values, weights)
    }
}

/// The product of all x - point, in O(n^2).
fn product_one_by_one<R: Ring>(ring: &R, points: &[R::Element]) -> Dense<R> {
    let mut product = vec![ring.one()];
    for point in points {
        product.insert(0, ring.zero());
        for i in 1..product.len() {
            product[i - 1] = ring.sub(&product[i - 1], &ring.mul(&product[i], point));
        }
    }
    product
}

fn weighted<R: Ring>(ring: &R, values: &[R::Element], weights: &[R::Element]) -> Dense<R> {
    values.iter().zip(weights).map(|(value, weight)| ring.mul(value, weight)).collect()
}

/// All inverses for one inversion and three products each (Montgomery's trick).
pub fn inverse_all<R: Ring>(ring: &R, elements: &[R::Element]) -> Result<Dense<R>> {
    // Each place first holds the product of the elements before it.
    let mut inverses = Vec::with_capacity(elements.len());
    let mut product = ring.one();
    let mut held = 0;
    for a in elements {
        let next = ring.mul(&product, a);
        held += ring.footprint(&next);
        budget::hold(held);
        inverses.push(mem::replace(&mut product, next));
    }
    let mut product_inverse = ring.inverse(&product)?;
    for (inverse, a) in inverses.iter_mut().zip(elements).rev() {
        *inverse = ring.mul(inverse, &product_inverse);
        product_inverse = ring.mul(&product_inverse, a);
    }
    Ok(inverses)
}

#[cfg(test)]
mod tests {
    use alg_rings::{PrimeField, Random};

    use super::*;
    use crate::dense::{evaluate, powers};
    use crate::testing::random_dense;

    #[test]
    fn the_tree_evaluates_interpolates_and_solves_power_sums() {
        let field = PrimeField::new(u64::MAX - 58).unwrap();
        let mut random = Random::new(14);
        for n in [0, 1, LEAF_POINTS, LEAF_POINTS + 1, 5 * LEAF_POINTS] {
            let points: Vec<u64> = (0..n as u64).map(|i| i * i).collect();
            let tree = SubproductTree::new(&field, &points);
            let weights = tree.weights().unwrap();
            let f = random_dense(&field, n, &mut random);
            let values: Vec<u64> = points.iter().map(|x| evaluate(&field, &f, x)).collect();
            assert_eq!(tree.evaluate(&f), values);
            assert_eq!(tree.interpolate(&weights, &values), f);

            let mut sums = vec![0; n];
            for (point, c) in points.iter().zip(&f) {
                field.add_scaled(&mut sums, &powers(&field, point, n), c);
            }
            assert_eq!(tree.solve_power_sums(&weights, &sums), f);
        }
        assert!(SubproductTree::new(&field, &[4, 5, 4]).weights().is_err());
    }
}
