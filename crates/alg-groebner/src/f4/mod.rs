//! Faugère's F4 (1999), for a graded order over any field.
//!
//! All pairs of the least degree are reduced together, as the rows of one sparse matrix that also
//! holds a multiple of the basis for every monomial that has one. The new leading monomials of its
//! echelon form join the basis. Nearly all the time goes into that linear algebra.
//!
//! Only the coefficients and the linear algebra depend on the field. All that concerns monomials
//! is the [`Skeleton`], which is compiled once.

mod blocks;
mod chance;
mod delayed;
mod divisors;
mod full_word;
mod guide;
mod half_word;
mod kernel;
mod lanes;
mod linear;
mod shape;
mod skeleton;
mod supports;
mod symbolic;
mod table;
mod trace;

use std::mem;
use std::ops::Range;

use alg_linalg::MatrixRing;
use alg_poly::{Poly, PolyRing};
use alg_rings::{Control, Field, Limit, PrimeField, Result, Ring, parallel};

pub(crate) use self::chance::Chance;
pub(crate) use self::delayed::Delayed;
use self::full_word::FullWord;
use self::guide::Guide;
pub(crate) use self::half_word::HalfWord;
pub(crate) use self::kernel::{Kernel, Plain};
pub(crate) use self::lanes::{LanePrimes, Sums};
pub(crate) use self::shape::Shape;
pub(crate) use self::skeleton::is_graded;
use self::skeleton::{Selection, Skeleton};
use self::symbolic::SymbolicMatrix;
pub(crate) use self::trace::{Elimination, Trace};
use crate::monomial_ideal::Numerator;

/// From so many terms, the members of a basis are unpacked on threads (an estimate).
const PARALLEL_TERMS: usize = 1 << 13;

/// What F4 is to make of at least one polynomial. None is zero. Its results are monic, have reduced
/// tails, and come by ascending leading monomial.
#[derive(Clone, Copy)]
pub enum Job<'a> {
    /// The reduced basis, in a graded order.
    Basis,
    /// The same of homogeneous polynomials, whose ideal has a Hilbert series with this numerator.
    Guided(&'a Numerator),
    /// From a monic basis in any order, each of these distinct monomials less its normal form. None
    /// may be standard.
    Forms(&'a [Vec<u64>]),
}

/// With a chance, rows are combined at random. A trace records the run, which must then have none.
pub(crate) fn run<K: Kernel>(
    kernel: &K,
    polynomials: &[Poly<K::Field>],
    job: Job,
    chance: &mut Chance,
    trace: Option<&mut Trace>,
    control: &Control,
) -> Result<Vec<Poly<K::Field>>> {
    let mut f4 = F4::new(kernel, polynomials, trace, control)?;
    let tails = match job {
        Job::Basis => f4.complete(chance)?,
        Job::Guided(series) => f4.complete_guided(Guide::new(series), chance)?,
        Job::Forms(leads) => f4.skeleton.select_forms(leads),
    };
    let reduced = f4.reduce(tails, usize::MAX, &mut Chance::none())?;
    Ok(f4.into_polynomials(polynomials[0].ring(), reduced))
}

/// [`run`] in the field's own arithmetic, with nothing left to chance.
pub(crate) fn exact<K: Field + MatrixRing>(
    polynomials: &[Poly<K>],
    job: Job,
    control: &Control,
) -> Result<Vec<Poly<K>>> {
    let kernel = Plain(polynomials[0].base().clone());
    run(&kernel, polynomials, job, &mut Chance::none(), None, control)
}

/// [`run`] with the kernel that suits the prime.
pub(crate) fn modulo_word(
    polynomials: &[Poly<PrimeField>],
    job: Job,
    chance: &mut Chance,
    trace: Option<&mut Trace>,
    control: &Control,
) -> Result<Vec<Poly<PrimeField>>> {
    let field = *polynomials[0].base();
    if HalfWord::takes(field.prime()) {
        run(&HalfWord(field), polynomials, job, chance, trace, control)
    } else {
        run(&FullWord(field), polynomials, job, chance, trace, control)
    }
}

/// The matrix whose reducers span its rows just if the first so many polynomials are a Gröbner
/// basis that reduces the others to zero.
pub(crate) fn criterion<R: Ring>(
    polynomials: &[Poly<R>],
    members: usize,
    control: &Control,
) -> Result<Shape> {
    let mut skeleton = skeleton_of(polynomials)?;
    Ok(skeleton.preprocess(skeleton.select_criterion(members), control)?.shape)
}

fn skeleton_of<R: Ring>(polynomials: &[Poly<R>]) -> Result<Skeleton> {
    let ring = polynomials[0].ring();
    let mut skeleton = Skeleton::new(ring.fields(), ring.variable_count());
    for f in polynomials {
        skeleton.push_generator(f)?;
    }
    Ok(skeleton)
}

/// All polynomials so far. The generators are numbered from 0, and new ones go on from there.
struct F4<'a, K: Kernel> {
    kernel: &'a K,
    skeleton: Skeleton,
    coefficients: Vec<Vec<K::Coefficient>>,
    trace: Option<&'a mut Trace>,
    control: &'a Control,
}

impl<'a, K: Kernel> F4<'a, K> {
    fn new(
        kernel: &'a K,
        generators: &[Poly<K::Field>],
        trace: Option<&'a mut Trace>,
        control: &'a Control,
    ) -> Result<Self> {
        let stored = |f: &Poly<_>| f.coefficients().iter().map(|c| kernel.store(c)).collect();
        let coefficients = generators.iter().map(stored).collect();
        Ok(F4 { kernel, skeleton: skeleton_of(generators)?, coefficients, trace, control })
    }

    /// The minimal basis, with its tails still to be reduced.
    fn complete(&mut self, chance: &mut Chance) -> Result<Selection> {
        while let Some(selection) = self.skeleton.select()? {
            let new = self.reduce(selection, usize::MAX, chance)?;
            self.skeleton.update(new, self.control)?;
        }
        Ok(self.skeleton.select_tails())
    }

    /// [`Self::complete`] in only the degrees that lack members.
    fn complete_guided(&mut self, mut guide: Guide, chance: &mut Chance) -> Result<Selection> {
        while let Some(gap) = guide.gap()? {
            self.skeleton.discard_below(gap.degree);
            let selection = self.skeleton.select()?.filter(|next| next.degree == gap.degree);
            // Only a series that rests on chance can ask for more than the pairs give.
            let new = self.reduce(selection.ok_or(Limit::Attempts(1))?, gap.members, chance)?;
            for source in new.clone() {
                guide.add(self.skeleton.supports.lead(source), self.control)?;
            }
            self.skeleton.update(new, self.control)?;
        }
        Ok(self.skeleton.select_tails())
    }

    /// Brings the matrix of a selection to echelon form, and keeps the rows with new leading
    /// monomials. It returns their numbers, by descending leading monomial.
    fn reduce(
        &mut self,
        selection: Selection,
        most_rank: usize,
        chance: &mut Chance,
    ) -> Result<Range<usize>> {
        let F4 { kernel, control, .. } = *self;
        let SymbolicMatrix { shape, monomials } = self.skeleton.preprocess(selection, control)?;
        let echelon =
            linear::echelon(kernel, &shape, &self.coefficients, most_rank, chance, control)?;

        let first = self.coefficients.len();
        let mut new_columns = Vec::with_capacity(echelon.new_rows.len());
        for row in echelon.new_rows {
            new_columns.push(row.columns);
            self.coefficients.push(row.coefficients);
        }
        self.skeleton.supports.extend(&monomials, &new_columns);
        if let Some(trace) = &mut self.trace {
            trace.record(shape, &echelon.useful_rows, new_columns);
        }
        Ok(first..self.coefficients.len())
    }

    /// The last polynomials, in reverse. The others are freed first, and each as it is converted.
    fn into_polynomials(
        mut self,
        ring: &PolyRing<K::Field>,
        last: Range<usize>,
    ) -> Vec<Poly<K::Field>> {
        if let Some(trace) = self.trace {
            trace.keep(last.clone().rev());
        }
        self.coefficients[..last.start].fill(Vec::new());
        self.skeleton.supports.forget(0..last.start);
        let mut members = Vec::with_capacity(last.len());
        for i in last.rev() {
            members
                .push((self.skeleton.supports.take_terms(i), mem::take(&mut self.coefficients[i])));
        }
        let kernel = self.kernel;
        let supports = &self.skeleton.supports;
        let pays = members.iter().map(|(terms, _)| terms.len()).sum::<usize>() >= PARALLEL_TERMS;
        parallel::map(pays, members, |(terms, stored)| {
            ring.assemble(
                &supports.exponents(&terms),
                stored.iter().map(|c| kernel.load(c)).collect(),
            )
        })
    }
}

#[cfg(test)]
mod tests {
    use alg_poly::MonomialOrder::{GrLex, GrevLex, Lex};

    use super::*;
    use crate::sugar;
    use crate::testing::{SYSTEM, free, modulo};

    #[test]
    fn all_kernels_find_buchbergers_basis() {
        let whole_ring = "x*y - 1, x^2, z^5 + x";
        let repeated = "x^2 + y, x^2 + y, x^2 + z, y*z";
        let growing_exponents = "x^2 - y, x*y^1500000 - z^1500001";
        for prime in [2, 65_521, (1 << 31) - 1, (1 << 32) + 15, u64::MAX - 58] {
            for text in [SYSTEM, whole_ring, repeated, growing_exponents] {
                for order in [GrevLex, GrLex] {
                    let generators = modulo(prime, order, text);
                    let expected = sugar::basis(&generators, &free());
                    assert_eq!(exact(&generators, Job::Basis, &free()), expected, "{text}");
                    let found =
                        modulo_word(&generators, Job::Basis, &mut Chance::none(), None, &free());
                    assert_eq!(found, expected, "{text}");
                }
            }
        }
    }

    #[test]
    fn forms_are_remainders_even_where_the_exponents_outgrow_their_fields() {
        let basis = modulo(101, Lex, "z^5000000 - 2, y - z^1500000 - 1, x - y^3");
        let ring = basis[0].ring();
        let leads = [vec![0, 2, 0], vec![1, 0, 7], vec![4, 1, 0]];
        let forms = exact(&basis, Job::Forms(&leads), &free()).unwrap();
        for (form, lead) in forms.iter().zip(&leads) {
            let monomial = ring.assemble(lead, vec![1]);
            assert_eq!(*form, &monomial - monomial.divide(&basis).unwrap().remainder);
        }
        let huge = modulo(101, Lex, "x - y^281474976710656");
        assert!(exact(&huge, Job::Forms(&[vec![40_000, 0, 0]]), &free()).is_err());
    }
}
