//! The characteristic polynomial as a [`Formula`]. At a point it takes O(n^3) operations, as one
//! determinant does, so its own variable is not interpolated.

use alg_poly::{Poly, PolyRing};
use alg_rings::multimodular::Family;
use alg_rings::{Control, Domain, FiniteField, Integer, Result, Ring};
use borsh::{BorshDeserialize, BorshSerialize};

use super::cramer::Cramer;
use super::formula::{Character, Exact, Formula, Named, Shape, Values};
use super::race::{Contenders, Deferred};
use crate::{Matrix, MatrixMethod, over_field};

/// A characteristic polynomial costs about so many determinants.
const DETERMINANTS: f64 = 5.0;

/// From the rows of A, the coefficients of det(x - A), constant first.
#[derive(Clone, Copy, BorshSerialize, BorshDeserialize)]
pub(super) struct Characteristic {
    pub(super) order: usize,
}

impl Characteristic {
    fn determinant(&self) -> Cramer {
        Cramer::determinant(self.order)
    }

    fn diagonal<'a, T>(
        &self,
        entries: &'a mut [T],
    ) -> impl Iterator<Item = &'a mut T> + use<'a, T> {
        entries.iter_mut().step_by(self.order + 1)
    }
}

impl Shape for Characteristic {
    fn outputs(&self) -> usize {
        self.order + 1
    }

    fn degree(&self, degrees: &[Option<u64>]) -> u64 {
        let mut degrees = degrees.to_vec();
        for degree in self.diagonal(&mut degrees) {
            degree.get_or_insert(0);
        }
        self.determinant().degree(&degrees)
    }

    fn bits(&self, norms: &[Integer]) -> f64 {
        let mut norms = norms.to_vec();
        for norm in self.diagonal(&mut norms) {
            *norm += &Integer::ONE;
        }
        self.determinant().bits(&norms)
    }

    /// Conjugation by a diagonal matrix changes nothing. The last place counts the entries.
    fn characters(&self) -> usize {
        self.order + 1
    }

    fn input_character(&self, input: usize) -> Character {
        vec![(input / self.order, 1), (input % self.order, -1), (self.order, 1)]
    }

    fn output_character(&self, output: usize) -> Character {
        vec![(self.order, (self.order - output) as i64)]
    }

    fn cost(&self) -> f64 {
        DETERMINANTS * self.determinant().cost()
    }

    fn family(&self) -> Family {
        self.determinant().family()
    }
}

impl<K: FiniteField> Values<K> for Characteristic {
    fn values(
        &self,
        field: &K,
        inputs: Vec<K::Element>,
        control: &Control,
    ) -> Result<Vec<K::Element>> {
        let a = Matrix::unchecked(field.clone(), self.order, self.order, inputs);
        over_field::charpoly(&a, MatrixMethod::Auto, control)
    }
}

impl<R: Domain> Exact<R> for Characteristic {
    fn contenders<'a>(&self, ring: &'a PolyRing<R>, inputs: &'a [Poly<R>]) -> Contenders<'a, R> {
        let formula = *self;
        let start = move |_: &Control| {
            let mut entries = Vec::from_iter(inputs.iter().map(|entry| ring.neg(entry)));
            for entry in formula.diagonal(&mut entries) {
                ring.add_assign(entry, &ring.variable(0));
            }
            Ok(formula.determinant().methods(ring, entries))
        };
        let finish = move |determinant: Vec<Poly<R>>| {
            let mut coefficients = vec![ring.zero(); formula.outputs()];
            for (power, c) in determinant[0].coefficients_in(0) {
                coefficients[power as usize] = c;
            }
            coefficients
        };
        vec![Deferred::boxed(0.0, start, finish)]
    }
}

impl Named for Characteristic {
    const NAME: &'static str = "characteristic";
}

impl Formula for Characteristic {}
