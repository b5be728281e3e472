//! Evaluation and interpolation at n points in O(M(n) log n), down and up the tree of products
//! of the x - point (Borodin and Moenck 1974).

use alg_rings::kernels::slices;
use alg_rings::{Result, Ring, budget};

use super::{Dense, derivative, product, rem, sum, trimmed};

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
            let mut product = vec![ring.one()];
            for point in points {
                product.insert(0, ring.zero());
                (1..product.len()).for_each(|i| {
                    product[i - 1] = ring.sub(&product[i - 1], &ring.mul(&product[i], point))
                });
            }
            return SubproductTree { ring, points: points.to_vec(), product, halves: None };
        }
        let (left, right) = points.split_at(points.len() / 2);
        let halves = [Self::new(ring, left), Self::new(ring, right)];
        SubproductTree {
            ring,
            points: points.to_vec(),
            product: product(ring, &halves[0].product, &halves[1].product),
            halves: Some(halves.into()),
        }
    }

    pub fn product(&self) -> &[R::Element] {
        &self.product
    }

    /// The values of `a` at the points.
    pub fn evaluate(&self, a: &[R::Element]) -> Dense<R> {
        let ring = self.ring;
        let a = rem(ring, trimmed(ring, a.to_vec()), &self.product).expect("the product is monic");
        let Some(halves) = &self.halves else {
            // All points advance together, so that their products overlap in the processor.
            let mut values = vec![ring.zero(); self.points.len()];
            for c in a.iter().rev() {
                values
                    .iter_mut()
                    .zip(&self.points)
                    .for_each(|(value, point)| *value = ring.add(&ring.mul(value, point), c));
            }
            return values;
        };
        halves.iter().flat_map(|half| half.evaluate(&a)).collect()
    }

    /// The sum of weight * product / (x - point).
    fn combine(&self, weights: &[R::Element]) -> Dense<R> {
        let ring = self.ring;
        let Some([left, right]) = self.halves.as_deref() else {
            let (mut cofactors, mut total) =
                (vec![ring.zero(); weights.len()], vec![ring.zero(); weights.len()]);
            for (out, c) in total.iter_mut().zip(&self.product[1..]).rev() {
                cofactors
                    .iter_mut()
                    .zip(&self.points)
                    .for_each(|(value, point)| *value = ring.add(&ring.mul(value, point), c));
                *out = ring.dot(&cofactors, weights);
            }
            return trimmed(ring, total);
        };
        let (low, high) = weights.split_at(left.points.len());
        sum(
            ring,
            &product(ring, &left.combine(low), &right.product),
            &product(ring, &right.combine(high), &left.product),
        )
    }

    /// The inverses of the derivative of the product at the points; an error if two coincide.
    pub fn weights(&self) -> Result<Dense<R>> {
        inverse_all(self.ring, &self.evaluate(&derivative(self.ring, &self.product)))
    }

    /// The polynomial of degree below n with these values, given [`Self::weights`].
    pub fn interpolate(&self, weights: &[R::Element], values: &[R::Element]) -> Dense<R> {
        self.combine(
            &values
                .iter()
                .zip(weights)
                .map(|(value, weight)| self.ring.mul(value, weight))
                .collect::<Vec<_>>(),
        )
    }

    /// The c with sum of c_i point_i^k = `sums[k]` for k < n: a transposed Vandermonde system.
    pub fn solve_power_sums(&self, weights: &[R::Element], sums: &[R::Element]) -> Dense<R> {
        let (ring, n) = (self.ring, self.points.len());
        let reversed: Dense<R> = sums[..n].iter().rev().cloned().collect();
        let numerator = slices::product(ring, &self.product, &reversed);
        let values = self.evaluate(numerator.get(n..).unwrap_or_default());
        values.iter().zip(weights).map(|(value, weight)| ring.mul(value, weight)).collect()
    }
}

/// All inverses for one inversion and three products each (Montgomery's trick).
pub fn inverse_all<R: Ring>(ring: &R, elements: &[R::Element]) -> Result<Dense<R>> {
    let mut running = ring.one();
    let mut held = 0;
    let mut inverses: Dense<R> = elements
        .iter()
        .map(|a| {
            let next = ring.mul(&running, a);
            held += ring.footprint(&next);
            budget::hold(held);
            std::mem::replace(&mut running, next)
        })
        .collect();
    running = ring.inverse(&running)?;
    for (inverse, a) in inverses.iter_mut().zip(elements).rev() {
        (*inverse, running) = (ring.mul(inverse, &running), ring.mul(&running, a));
    }
    Ok(inverses)
}
