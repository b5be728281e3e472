//! Polynomials as dense arrays, with a cell for each monomial up to their degrees.
//!
//! The first variable runs fastest, so that evaluating and interpolating the last one adds
//! multiples of long slices. A length is a degree plus one, and `which` numbers an operand.

use std::cmp::Reverse;

use alg_poly::dense::{self, Dense};
use alg_poly::{Poly, PolyRing};
use alg_rings::{Control, Field, Random, Result, Ring, parallel};
use borsh::{BorshDeserialize, BorshSerialize};

use super::evaluation::sample_unit;
use super::exponents::variables_of;
use crate::half_gcd;

/// The shapes of the arrays of two operands.
#[derive(BorshSerialize, BorshDeserialize)]
pub(super) struct Boxes {
    /// Those in which the gcd may have the highest degree come first.
    variables: Vec<usize>,
    /// The length of each operand in each of them.
    pub(super) lengths: [Vec<usize>; 2],
}

impl Boxes {
    pub(super) fn new<R: Ring>(f: &Poly<R>, g: &Poly<R>) -> Self {
        Self::with_degrees(variables_of(f, g), [f.degrees(), g.degrees()])
    }

    fn with_degrees(mut variables: Vec<usize>, degrees: [Vec<u64>; 2]) -> Self {
        parallel::sort_by_key(&mut variables, |&i| Reverse(degrees[0][i].min(degrees[1][i])));
        let lengths =
            degrees.map(|degrees| variables.iter().map(|&i| degrees[i] as usize + 1).collect());
        Boxes { variables, lengths }
    }

    /// The cells of both arrays.
    pub(super) fn cells(&self) -> f64 {
        let volume = |lengths: &[usize]| lengths.iter().map(|&len| len as f64).product::<f64>();
        volume(&self.lengths[0]) + volume(&self.lengths[1])
    }

    pub(super) fn longest(&self) -> usize {
        self.lengths.iter().flatten().copied().max().unwrap_or(1)
    }

    /// The cycles that one image takes, roughly, if the gcd has half the degrees.
    pub(super) fn cost(&self) -> f64 {
        let [a, b] = &self.lengths;
        let least: Vec<f64> = a.iter().zip(b).map(|(a, b)| *a.min(b) as f64).collect();
        let evaluation = self.cells() * (12.0 + least[least.len() - 1]);
        let gcd_count: f64 = least[1..].iter().map(|len| len / 2.0 + 0.5).product();
        let gcd_cost = 1500.0 + least[0] * (400.0 + least[0]);
        evaluation + gcd_count * gcd_cost
    }

    /// The cell of each term of an operand.
    pub(super) fn cells_of<R: Ring>(&self, which: usize, f: &Poly<R>) -> Vec<usize> {
        let mut cells = Vec::with_capacity(f.term_count());
        f.for_each_term(|exponents, _| {
            let mut cell = 0;
            for (&i, len) in self.variables.iter().zip(&self.lengths[which]).rev() {
                cell = cell * len + exponents[i] as usize;
            }
            cells.push(cell);
        });
        cells
    }

    /// The array of an operand, from the cell and the coefficient of each term.
    pub(super) fn array<K: Field>(
        &self,
        which: usize,
        field: &K,
        cells: &[usize],
        coefficients: Dense<K>,
    ) -> Dense<K> {
        let mut array = vec![field.zero(); self.lengths[which].iter().product()];
        for (&cell, c) in cells.iter().zip(coefficients) {
            array[cell] = c;
        }
        array
    }

    /// The polynomial of an array of these lengths, if it attains all of them.
    pub(super) fn polynomial<R: Ring>(
        &self,
        ring: &PolyRing<R>,
        lengths: &[usize],
        array: Dense<R>,
    ) -> Option<Poly<R>> {
        let mut exponents = Vec::new();
        let mut coefficients = Vec::new();
        for (mut cell, c) in array.into_iter().enumerate() {
            if ring.base().is_zero(&c) {
                continue;
            }
            let start = exponents.len();
            exponents.resize(start + ring.variable_count(), 0);
            for (&i, len) in self.variables.iter().zip(lengths) {
                exponents[start + i] = (cell % len) as u64;
                cell /= len;
            }
            coefficients.push(c);
        }
        let f = ring.assemble(&exponents, coefficients);
        let degrees = f.degrees();
        let is_full =
            self.variables.iter().zip(lengths).all(|(&i, &len)| degrees[i] as usize + 1 == len);
        (is_full && !f.is_zero()).then_some(f)
    }

    /// For each variable x, an operand at the point with that coordinate times x. The monomials
    /// are those of f.
    fn lines<R: Ring, K: Field>(
        &self,
        which: usize,
        field: &K,
        f: &Poly<R>,
        coefficients: &[K::Element],
        point: &[K::Element],
    ) -> Vec<Dense<K>> {
        let axes = self.variables.iter().zip(&self.lengths[which]);
        let mut terms = coefficients.to_vec();
        for ((&i, &len), coordinate) in axes.clone().zip(point) {
            let powers = dense::powers(field, coordinate, len);
            for (term, exponent) in terms.iter_mut().zip(f.exponents_of(i)) {
                *term = field.mul(term, &powers[exponent as usize]);
            }
        }
        let mut lines = Vec::with_capacity(self.variables.len());
        for (&i, &len) in axes {
            let mut line = vec![field.zero(); len];
            for (term, exponent) in terms.iter().zip(f.exponents_of(i)) {
                field.add_assign(&mut line[exponent as usize], term);
            }
            lines.push(dense::trimmed(field, line));
        }
        lines
    }

    /// Proved bounds on the lengths of the gcd, from one image in each variable that keeps the
    /// degree of an operand. `coefficients` are those of the operands in the field. `None` if the
    /// point was bad.
    pub(super) fn gcd_lengths<R: Ring, K: Field>(
        &self,
        field: &K,
        operands: [&Poly<R>; 2],
        coefficients: [&[K::Element]; 2],
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Vec<usize>>> {
        let point: Vec<_> = self.variables.iter().map(|_| sample_unit(field, random)).collect();
        let f_lines = self.lines(0, field, operands[0], coefficients[0], &point);
        let g_lines = self.lines(1, field, operands[1], coefficients[1], &point);
        let mut lengths = Vec::with_capacity(self.variables.len());
        for (axis, (a, b)) in f_lines.iter().zip(&g_lines).enumerate() {
            if a.len() < self.lengths[0][axis] && b.len() < self.lengths[1][axis] {
                return Ok(None);
            }
            lengths.push(half_gcd::gcd(field, a, b, control)?.len());
        }
        Ok(Some(lengths))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{free, gf, in_xyz};

    #[test]
    fn an_array_gives_its_polynomial_back_if_it_attains_its_lengths() {
        let field = gf(101);
        let f = in_xyz(field, "x*z^3 + 2*z + 3");
        let boxes = Boxes::new(&f, &in_xyz(field, "x^2 + z^4"));
        let mut array = boxes.array(0, &field, &boxes.cells_of(0, &f), f.coefficients().to_vec());
        assert_eq!(array, [3, 2, 0, 0, 0, 0, 0, 1]);
        assert_eq!(boxes.polynomial(f.ring(), &[4, 2], array.clone()), Some(f.clone()));
        array[7] = 0;
        assert_eq!(boxes.polynomial(f.ring(), &[4, 2], array), None);
    }

    #[test]
    fn a_point_at_which_both_lose_degree_bounds_nothing() {
        // The only unit of GF(2) is 1, where the common factor is constant in x.
        let operands = ["((y + 1)*x + 1)*(x + y)", "((y + 1)*x + 1)*(x*y + x + y)"];
        let [f, g] = operands.map(|text| in_xyz(gf(2), text));
        let coefficients = [f.coefficients(), g.coefficients()];
        let random = &mut Random::new(1);
        let lengths =
            Boxes::new(&f, &g).gcd_lengths(&gf(2), [&f, &g], coefficients, random, &free());
        assert_eq!(lengths, Ok(None));
    }
}
