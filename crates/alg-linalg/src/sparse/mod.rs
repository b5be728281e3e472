//! Sparse matrices modulo a word prime and over Q.
//!
//! Pivots that cause little fill go first (`markowitz`). What they leave is made triangular but
//! for a core (`triangle`), which is eliminated as a dense matrix or, if it is too large, only
//! multiplied with (`core`). Over Q the answers are lifted from there, and then verified.

mod charpoly;
mod components;
mod coppersmith;
mod core;
mod elimination;
mod lanes;
mod markowitz;
mod matrix;
mod over_q;
mod rows;
mod span;
#[cfg(test)]
mod tests;
mod triangle;

use alg_poly::{UniPoly, UniPolyRing};
use alg_rings::{Control, Field, PrimeField, Rational, Rationals, Result, Ring};

pub(crate) use self::charpoly::kinds;
use self::elimination::{Elimination, Purpose};
pub use self::matrix::SparseMatrix;
use self::span::Span;
use crate::matrix::{check_square, right_side};

/// A rank, which is never too high.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rank {
    /// The rank.
    pub value: usize,
    /// False if it is only the rank modulo random primes of 30 and 62 bits.
    pub proven: bool,
}

/// All solutions of a sparse system: one of them plus any combination of the rows of the kernel.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SparseSolutions<K: Ring> {
    /// One solution, if there is any. Its free unknowns are 0.
    pub particular: Option<Vec<K::Element>>,
    /// A basis of the solutions of Ax = 0, in reduced row echelon form.
    pub kernel: SparseMatrix<K>,
}

/// A field over which sparse matrices are solved: GF(p) for a prime of a word, or Q.
pub trait SparseField: Field {
    #[doc(hidden)]
    fn sparse_rank(a: &SparseMatrix<Self>, control: &Control) -> Result<Rank>;

    /// With no right side, there is no particular solution.
    #[doc(hidden)]
    fn sparse_solve(
        a: &SparseMatrix<Self>,
        b: Option<&[Self::Element]>,
        control: &Control,
    ) -> Result<SparseSolutions<Self>>;

    #[doc(hidden)]
    fn sparse_charpoly(a: &SparseMatrix<Self>, control: &Control) -> Result<Vec<Self::Element>>;
}

impl<K: SparseField> SparseMatrix<K> {
    /// The rank. Modulo p it is proven; over Q, if the places of the entries or exact steps of the
    /// elimination allow no more.
    pub fn rank(&self, control: &Control) -> Result<Rank> {
        control.run(|| K::sparse_rank(self, &control.quiet()))
    }

    /// The rank, proved by a basis of the smaller kernel if nothing cheaper proves it.
    pub fn certified_rank(&self, control: &Control) -> Result<usize> {
        let Rank { value, proven } = self.rank(control)?;
        if proven {
            Ok(value)
        } else if self.row_count() < self.column_count() {
            Ok(self.row_count() - self.transpose().kernel(control)?.row_count())
        } else {
            Ok(self.column_count() - self.kernel(control)?.row_count())
        }
    }

    /// A basis of the v with Av = 0, as the rows of a matrix in reduced row echelon form. It is
    /// proven.
    pub fn kernel(&self, control: &Control) -> Result<Self> {
        control.run(|| Ok(K::sparse_solve(self, None, &control.quiet())?.kernel))
    }

    /// The solutions of Ax = b. They are proven, and so is it if there are none.
    pub fn solve(&self, b: &[K::Element], control: &Control) -> Result<SparseSolutions<K>> {
        right_side(self.ring(), self.row_count(), b)?;
        control.run(|| K::sparse_solve(self, Some(b), &control.quiet()))
    }

    /// The characteristic polynomial det(x - A), in the named variable. It is proven.
    pub fn charpoly(&self, variable: &str, control: &Control) -> Result<UniPoly<K>> {
        check_square(self.row_count(), self.column_count())?;
        let ring = UniPolyRing::new(self.ring().clone(), variable)?;
        control.run(|| Ok(ring.wrap(K::sparse_charpoly(self, &control.quiet())?)))
    }
}

impl SparseField for PrimeField {
    fn sparse_rank(a: &SparseMatrix<Self>, control: &Control) -> Result<Rank> {
        Ok(Rank {
            value: Elimination::new(&a.tall(), Purpose::Modular, control)?.rank(),
            proven: true,
        })
    }

    fn sparse_solve(
        a: &SparseMatrix<Self>,
        b: Option<&[u64]>,
        control: &Control,
    ) -> Result<SparseSolutions<Self>> {
        let elimination = Elimination::new(a, Purpose::Modular, control)?;
        let basis = elimination.kernel(control)?;
        let mut particular = None;
        if let Some(b) = b
            && let Some(x) = elimination.solve(b, control)?
        {
            particular = Some(Span::from_the_right(&basis, control)?.reduce_vector(x));
        }
        Ok(SparseSolutions { particular, kernel: Span::from_the_left(&basis, control)?.basis() })
    }

    fn sparse_charpoly(a: &SparseMatrix<Self>, control: &Control) -> Result<Vec<u64>> {
        charpoly::by_components(a, charpoly::modular, control)
    }
}

impl SparseField for Rationals {
    fn sparse_rank(a: &SparseMatrix<Self>, control: &Control) -> Result<Rank> {
        let (value, proven) = over_q::rank(a, control)?;
        Ok(Rank { value, proven })
    }

    fn sparse_solve(
        a: &SparseMatrix<Self>,
        b: Option<&[Rational]>,
        control: &Control,
    ) -> Result<SparseSolutions<Self>> {
        let (particular, kernel) = over_q::solve(a, b, control)?;
        Ok(SparseSolutions { particular, kernel })
    }

    fn sparse_charpoly(a: &SparseMatrix<Self>, control: &Control) -> Result<Vec<Rational>> {
        charpoly::by_components(a, charpoly::rational, control)
    }
}
