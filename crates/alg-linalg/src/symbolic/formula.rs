//! What the methods must know of a function of many inputs, such as the determinant.

use std::io;

use alg_poly::{Poly, PolyRing};
use alg_rings::multimodular::Family;
use alg_rings::wire::{BorshSerialize, Wire};
use alg_rings::{CompactField, Control, FiniteField, Integer, Integers, PrimeField, Result, Ring};

use super::race::Contenders;

/// The entries of an integer vector that are not zero, each with its place.
pub type Character = Vec<(usize, i64)>;

/// What can be told of the outputs without computing them.
pub trait Shape: Sync {
    /// The number of outputs.
    fn outputs(&self) -> usize;
    /// A bound on the degree of all outputs, from the degree of each input that is not zero.
    fn degree(&self, degrees: &[Option<u64>]) -> u64;
    /// log2 of a bound on all outputs, for complex inputs of at most these sizes.
    fn bits(&self, norms: &[Integer]) -> f64;
    /// The length of a character.
    fn characters(&self) -> usize;
    /// The character of an input.
    fn input_character(&self, input: usize) -> Character;
    /// The sum of the characters of the inputs in any term of an output.
    fn output_character(&self, output: usize) -> Character;
    /// About the nanoseconds of one evaluation modulo a word.
    fn cost(&self) -> f64;

    /// The primes on which an evaluation is cheapest for each bit.
    fn family(&self) -> Family {
        Family::Fourier
    }

    /// The order of the matrix, if the one output is the determinant of the inputs.
    fn determinant_order(&self) -> Option<usize> {
        None
    }
}

/// The outputs at a point.
pub trait Values<K: FiniteField>: Sync {
    /// It serves any inputs, in any field of more than two elements.
    fn values(
        &self,
        field: &K,
        inputs: Vec<K::Element>,
        control: &Control,
    ) -> Result<Vec<K::Element>>;
}

/// The outputs by arithmetic on polynomials.
pub trait Exact<R: Ring> {
    /// The methods. The first variable of `ring` is spare: no input has it.
    fn contenders<'a>(&self, ring: &'a PolyRing<R>, inputs: &'a [Poly<R>]) -> Contenders<'a, R>;
}

/// A formula as plain data, for workers.
pub trait Named: Wire + Send + Sync {
    /// It begins the names of its problems.
    const NAME: &'static str;
}

/// [`Named`], behind a pointer.
pub trait Travelling: Send + Sync {
    /// See [`Named::NAME`].
    fn name(&self) -> &'static str;
    /// Writes its form.
    fn write(&self, writer: &mut dyn io::Write) -> io::Result<()>;
}

impl<F: Named> Travelling for F {
    fn name(&self) -> &'static str {
        F::NAME
    }

    fn write(&self, mut writer: &mut dyn io::Write) -> io::Result<()> {
        self.serialize(&mut writer)
    }
}

impl BorshSerialize for dyn Formula + '_ {
    fn serialize<W: io::Write>(&self, writer: &mut W) -> io::Result<()> {
        self.write(writer)
    }
}

/// Some polynomials over Z, the outputs, in a list of inputs.
pub trait Formula:
    Shape
    + Travelling
    + Values<PrimeField>
    + Values<CompactField>
    + Exact<Integers>
    + Exact<PrimeField>
    + Exact<CompactField>
{
}

/// Any other function of polynomials over a ground.
pub trait Operation<R: Ring> {
    /// The results. Neither they nor the operands have the first variable.
    fn apply(&self, operands: &[Poly<R>], control: &Control) -> Result<Vec<Poly<R>>>;
}

/// An operation that serves any ring with a cover.
pub trait OnEveryGround:
    Operation<Integers> + Operation<PrimeField> + Operation<CompactField>
{
}

/// log2 of the Euclidean length of a vector, and at least 0: a factor of Hadamard's bound.
pub fn log2_length(entries: &[Integer]) -> f64 {
    let square = entries.iter().fold(Integer::ZERO, |sum, entry| sum + entry * entry);
    square.max(Integer::ONE).log2() / 2.0
}
