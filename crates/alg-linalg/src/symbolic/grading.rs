//! The weights in which a formula is homogeneous. Each spares the interpolation of one variable.
//!
//! Join the exponents of each term of an input to its character. A term of an output, joined to its
//! own character, is a sum of those vectors. So in a reduced basis of their span, the exponents
//! under the pivots fix all the others, whose variables may be set to 1. The span is taken modulo a
//! prime above all degrees, and that loses nothing.

use alg_rings::{PrimeField, Ring, budget};
use borsh::{BorshDeserialize, BorshSerialize};

use super::formula::{Character, Shape};

/// 2^61 - 1.
const PRIME: u64 = (1 << 61) - 1;

/// A reduced basis, whose columns are the characters and then the variables.
#[derive(BorshSerialize, BorshDeserialize)]
pub(super) struct Grading {
    field: PrimeField,
    characters: usize,
    /// The variables, in the order of their columns.
    variables: Vec<usize>,
    /// For each column, the vector that has its pivot there.
    basis: Vec<Option<Vec<u64>>>,
}

impl Grading {
    /// From the input and the exponents of each term. Late `variables` are spared first.
    pub(super) fn new<'a>(
        shape: &dyn Shape,
        variables: Vec<usize>,
        terms: impl Iterator<Item = (usize, &'a [u64])>,
    ) -> Self {
        let characters = shape.characters();
        let basis = vec![None; characters + variables.len()];
        let field = PrimeField::of_prime(PRIME);
        let mut grading = Grading { field, characters, variables, basis };
        for (input, exponents) in terms {
            if grading.basis[characters..].iter().all(Option::is_some) {
                break;
            }
            let mut vector = grading.dense(&shape.input_character(input));
            vector.extend(grading.variables.iter().map(|&variable| exponents[variable]));
            grading.insert(vector);
        }
        grading
    }

    fn dense(&self, character: &Character) -> Vec<u64> {
        let mut vector = vec![0; self.characters];
        for &(place, value) in character {
            self.field.add_assign(&mut vector[place], &self.field.from_integer(&value.into()));
        }
        vector
    }

    fn insert(&mut self, mut vector: Vec<u64>) {
        let field = &self.field;
        budget::spend(vector.len());
        for (column, row) in self.basis.iter().enumerate() {
            if let Some(row) = row.as_ref().filter(|_| vector[column] != 0) {
                let factor = field.neg(&vector[column]);
                field.add_scaled(&mut vector, row, &factor);
            }
        }
        let Some(pivot) = vector.iter().position(|&entry| entry != 0) else { return };
        let inverse = field.inverse(&vector[pivot]).expect("a pivot is not zero");
        field.scale(&mut vector, &inverse);
        for row in self.basis.iter_mut().flatten().filter(|row| row[pivot] != 0) {
            budget::spend(row.len());
            let factor = field.neg(&row[pivot]);
            field.add_scaled(row, &vector, &factor);
        }
        self.basis[pivot] = Some(vector);
    }

    /// The variables whose exponents fix the others.
    pub(super) fn free_variables(&self) -> Vec<usize> {
        let columns = self.variables.iter().zip(&self.basis[self.characters..]);
        columns.filter(|(_, row)| row.is_some()).map(|(&variable, _)| variable).collect()
    }

    /// The exponents of [`Self::variables`] in a term of this character that has no free variable.
    pub(super) fn origin(&self, character: &Character) -> Vec<u64> {
        let mut exponents = vec![0; self.variables.len()];
        for (coordinate, row) in self.dense(character).iter().zip(&self.basis) {
            if let Some(row) = row.as_ref().filter(|_| *coordinate != 0) {
                self.field.add_scaled(&mut exponents, &row[self.characters..], coordinate);
            }
        }
        exponents
    }

    /// Fills in all exponents of a term, from its `origin` and those of the free variables.
    pub(super) fn complete(&self, origin: &[u64], free: &[u32], exponents: &mut [u64]) {
        for (column, &variable) in self.variables.iter().enumerate() {
            let column_of_basis = self.characters + column;
            let rows = self.basis[self.characters..].iter().flatten();
            let mut exponent = origin[column];
            for (row, &coordinate) in rows.zip(free).filter(|(row, _)| row[column_of_basis] != 0) {
                self.field.add_product(&mut exponent, &row[column_of_basis], &coordinate.into());
            }
            exponents[variable] = exponent;
        }
    }
}
