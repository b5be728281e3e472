//! The determinant, and the numerators of Cramer's rule, as a [`Formula`].

use alg_poly::{Poly, PolyRing, dense};
use alg_rings::multimodular::Family;
use alg_rings::{Control, Domain, FiniteField, Integer, Result, Ring};
use borsh::{BorshDeserialize, BorshSerialize};

use super::assignment;
use super::elimination::Elimination;
use super::expansion::Expansion;
use super::formula::{Character, Exact, Formula, Named, Shape, Values, log2_length};
use super::race::Contenders;
use crate::Matrix;
use crate::blocked::{self, Factored};
use crate::echelon::free_columns;

/// From this order, the tiles of half words make up for their shorter primes (an estimate).
const TILED_ORDER: usize = 24;

/// From the rows of (A | B), det A and then the rows of adj(A) B.
///
/// If B has columns, A must be regular as a matrix of polynomials, though not at every point.
#[derive(Clone, Copy, BorshSerialize, BorshDeserialize)]
pub struct Cramer {
    /// The order of A, at least 1.
    pub order: usize,
    /// The columns of B.
    pub right_sides: usize,
}

impl Cramer {
    /// The determinant alone.
    pub fn determinant(order: usize) -> Self {
        Cramer { order, right_sides: 0 }
    }

    fn width(&self) -> usize {
        self.order + self.right_sides
    }

    fn matrix<R: Ring>(&self, ring: &R, entries: Vec<R::Element>) -> Matrix<R> {
        Matrix::unchecked(ring.clone(), self.order, self.width(), entries)
    }

    /// The exact methods, for inputs that are not kept.
    pub fn methods<'a, R: Domain>(
        &self,
        ring: &PolyRing<R>,
        inputs: Vec<Poly<R>>,
    ) -> Contenders<'a, R> {
        let a = self.matrix(ring, inputs);
        vec![Box::new(Elimination::new(&a)), Box::new(Expansion::new(&a))]
    }

    /// The outputs, if A is regular.
    fn at_regular<K: FiniteField>(
        &self,
        a: Matrix<K>,
        control: &Control,
    ) -> Result<Option<Vec<K::Element>>> {
        let field = a.ring().clone();
        let factored = Factored::new(a, control)?;
        if factored.pivots.get(self.order - 1) != Some(&(self.order - 1)) {
            return Ok(None);
        }
        let determinant = factored.determinant();
        let mut outputs = vec![field.one()];
        for row in factored.reduced(control)?.matrix.rows() {
            outputs.extend_from_slice(&row[self.order..]);
        }
        field.scale(&mut outputs, &determinant);
        Ok(Some(outputs))
    }

    /// If A has rank n - 1, a change of one entry makes it regular, and the outputs are linear in
    /// that entry. At a lower rank they vanish.
    fn at_singular<K: FiniteField>(
        &self,
        a: Matrix<K>,
        control: &Control,
    ) -> Result<Vec<K::Element>> {
        let field = a.ring();
        let all = Vec::from_iter(0..self.order);
        let factored = Factored::new(a.select(&all, &all), control)?;
        let [column] = free_columns(&factored.pivots, self.order)[..] else {
            return Ok(vec![field.zero(); self.outputs()]);
        };
        let row = factored.origins[self.order - 1];
        let moved_by = |t: &K::Element| -> Result<Vec<K::Element>> {
            let mut moved = a.clone();
            field.add_assign(&mut moved.row_mut(row)[column], t);
            Ok(self.at_regular(moved, control)?.expect("the cofactor of the entry is not zero"))
        };
        // M(0) = (t M(1) - M(t)) / (t - 1).
        let t = field.element(&2.into());
        let mut outputs = moved_by(&field.one())?;
        field.scale(&mut outputs, &t);
        dense::sub(field, &mut outputs, &moved_by(&t)?);
        field.scale(&mut outputs, &field.inverse(&field.sub(&t, &field.one()))?);
        Ok(outputs)
    }
}

impl Shape for Cramer {
    fn outputs(&self) -> usize {
        1 + self.order * self.right_sides
    }

    fn degree(&self, degrees: &[Option<u64>]) -> u64 {
        assignment::heaviest(degrees, self.width())
    }

    fn bits(&self, norms: &[Integer]) -> f64 {
        norms.chunks(self.width()).map(log2_length).sum()
    }

    /// One for each row, and then one for each column.
    fn characters(&self) -> usize {
        self.order + self.width()
    }

    fn input_character(&self, input: usize) -> Character {
        vec![(input / self.width(), 1), (self.order + input % self.width(), 1)]
    }

    fn output_character(&self, output: usize) -> Character {
        let n = self.order;
        let mut character = Vec::from_iter((0..2 * n).map(|place| (place, 1)));
        if let Some(place) = output.checked_sub(1) {
            character[n + place / self.right_sides] = (2 * n + place % self.right_sides, 1);
        }
        character
    }

    fn cost(&self) -> f64 {
        let n = self.order as f64;
        let products = n * n * (n / 3.0 + self.right_sides as f64);
        let per_product = if self.order < TILED_ORDER { 1.0 } else { 0.25 };
        let per_row = if self.right_sides == 0 { 60.0 } else { 500.0 };
        300.0 + per_row * n + 8.0 * n * self.width() as f64 + per_product * products
    }

    fn family(&self) -> Family {
        if self.order < TILED_ORDER { Family::Fourier } else { Family::Matrix }
    }

    fn determinant_order(&self) -> Option<usize> {
        (self.right_sides == 0).then_some(self.order)
    }
}

impl<K: FiniteField> Values<K> for Cramer {
    fn values(
        &self,
        field: &K,
        inputs: Vec<K::Element>,
        control: &Control,
    ) -> Result<Vec<K::Element>> {
        let a = self.matrix(field, inputs);
        if self.right_sides == 0 {
            return Ok(vec![blocked::determinant(a, control)?]);
        }
        match self.at_regular(a.clone(), control)? {
            Some(outputs) => Ok(outputs),
            None => self.at_singular(a, control),
        }
    }
}

impl<R: Domain> Exact<R> for Cramer {
    fn contenders<'a>(&self, ring: &'a PolyRing<R>, inputs: &'a [Poly<R>]) -> Contenders<'a, R> {
        self.methods(ring, inputs.to_vec())
    }
}

impl Named for Cramer {
    const NAME: &'static str = "cramer";
}

impl Formula for Cramer {}
