//! Buchberger's criterion over Q, proved modulo primes.
//!
//! The S-polynomials and their reducers are the rows of one matrix. A linear map that fixes the
//! standard monomials and takes every row to zero shows that all reduce to zero. Its table, the
//! normal form of each other monomial, is found modulo primes, where it does take the rows to zero.
//! Once its fractions are short enough for no sum to reach the modulus, it does so over Q too.

use std::cmp::Reverse;

use alg_poly::Poly;
use alg_rings::crt::CrtTree;
use alg_rings::wire::Lent;
use alg_rings::{Control, Integer, Rationals, Result, parallel};
use borsh::{BorshDeserialize, BorshSerialize};
use fixedbitset::FixedBitSet;

use super::batches::{Batches, Images, Rounds, Source};
use super::replay::{Batch, Fields, Inputs, USES_OF_AN_ENTRY, eliminate};
use crate::buchberger::is_groebner;
use crate::cleared::Cleared;
use crate::f4::{self, Elimination, HalfWord, Shape};

/// Primes pay if a row takes at least so many products for each column that it passes (an estimate).
const LEAST_DENSITY: f64 = 0.25;
/// An entry of the table, with all its residues, counts as so many terms towards the limit.
const TERMS_PER_ENTRY: f64 = 8.0;

/// Whether some monic polynomials are a Gröbner basis that reduces the `others` to zero.
pub(crate) fn meets_criterion(
    basis: &[Poly<Rationals>],
    others: &[Poly<Rationals>],
    control: &Control,
) -> Result<bool> {
    let polynomials = [basis, others].concat();
    let shape = f4::criterion(&polynomials, basis.len(), control)?;
    if let Some(table) = table_of(shape, control)?
        && is_proved_by_primes(&table, &polynomials, control)?
    {
        return Ok(true);
    }
    let reduces = |f: &Poly<Rationals>| Ok(f.divide_with(basis, control)?.remainder.is_zero());
    Ok(!parallel::try_map(true, others, reduces)?.contains(&false) && is_groebner(basis, control)?)
}

/// The elimination whose results are the table, unless that is too large or too sparse.
fn table_of(shape: Shape, control: &Control) -> Result<Option<Elimination>> {
    let Shape { width, mut reducers, rows } = shape;
    reducers.sort_by_key(|reducer| Reverse(reducer.first_column()));
    let mut forms: Vec<Option<usize>> = vec![None; width];
    for (number, reducer) in reducers.iter().enumerate() {
        forms[reducer.first_column()] = Some(number);
    }
    let standard = Vec::from_iter((0..width as u32).filter(|&j| forms[j as usize].is_none()));
    let room =
        |entries: usize| control.limits().check_terms(entries as f64 * TERMS_PER_ENTRY).is_ok();
    if !room(reducers.len() * standard.len() / 64) {
        return Ok(None);
    }

    // The standard monomials that each normal form can have.
    let mut supports: Vec<(FixedBitSet, usize)> = Vec::new();
    let mut products = 0;
    for reducer in &reducers {
        control.check()?;
        let mut support = FixedBitSet::with_capacity(standard.len());
        for column in &reducer.columns[1..] {
            if let Some(form) = forms[*column as usize] {
                support.union_with(&supports[form].0);
                products += supports[form].1;
            } else {
                support.extend(standard.binary_search(column));
            }
        }
        let size = support.count_ones(..);
        supports.push((support, size));
    }
    let entries = supports.iter().map(|(_, size)| size).sum();
    if !room(entries) || (products as f64) <= LEAST_DENSITY * (reducers.len() * width) as f64 {
        return Ok(None);
    }

    let mut results = Vec::new();
    for (reducer, (support, _)) in reducers.iter().zip(&supports).rev() {
        let tail = support.ones().map(|i| standard[i]);
        results.push([reducer.columns[0]].into_iter().chain(tail).collect());
    }
    let shape = Shape { width, reducers: Vec::new(), rows: reducers };
    Ok(Some(Elimination { shape, results, vanishing: rows }))
}

/// It is not if a row does not vanish or the primes are unlucky, which only exact work tells apart.
fn is_proved_by_primes(
    table: &Elimination,
    polynomials: &[Poly<Rationals>],
    control: &Control,
) -> Result<bool> {
    let cleared = Cleared::new(polynomials);
    let source = Batches(Table { matrix: table.into(), inputs: Inputs::new(&cleared) });
    let mut rounds = Rounds::new(&source, cleared.seed().primes(HalfWord::PRIME_BITS), control);
    let mut denominator = Integer::ONE;
    while let Some(tree) = rounds.grow()? {
        let sums = Sums { images: &rounds.images, tree: &tree, row_bits: cleared.norm_bits() };
        if sums.stay_below_modulus(table.results.len(), &mut denominator, control)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The normal forms.
#[derive(BorshSerialize, BorshDeserialize)]
pub(super) struct Table<'a> {
    matrix: Lent<'a, Elimination>,
    inputs: Inputs<'a>,
}

impl Source for Table<'_> {
    const NAME: &'static str = "normal-forms";

    fn cost(&self) -> usize {
        self.matrix.shape.entry_count().saturating_mul(USES_OF_AN_ENTRY)
    }

    fn batch(&self, fields: &Fields, control: &Control) -> Result<Option<Batch>> {
        eliminate(&self.matrix, fields, self.inputs.at(fields), control)
    }
}

/// The sums by which the table, with its denominators cleared, takes an integer row to zero.
struct Sums<'a> {
    images: &'a Images,
    tree: &'a CrtTree,
    /// The bits of the sum of the sizes of a row's coefficients.
    row_bits: u64,
}

impl Sums<'_> {
    /// `denominator` grows until it serves all forms.
    fn stay_below_modulus(
        &self,
        forms: usize,
        denominator: &mut Integer,
        control: &Control,
    ) -> Result<bool> {
        // No entry of the table reaches 2 to this power. Each form has its leading 1.
        let mut magnitude = 1;
        for form in 0..forms {
            control.check()?;
            let residue = |prime, value| self.images.residue(form, prime, value).into();
            let Some((numerators, common)) =
                self.tree.fractions(self.images.lengths[form], residue, denominator)
            else {
                return Ok(false);
            };
            magnitude =
                magnitude.max((Integer::max_bits(&numerators) + 1).saturating_sub(common.bits()));
            *denominator = common;
            if self.row_bits + magnitude + denominator.bits() >= self.tree.modulus().bits() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use alg_poly::MonomialOrder::GrevLex;
    use alg_rings::{QQ, Ring};

    use super::*;
    use crate::f4::Job;
    use crate::testing::{SYSTEM, free, over_q};

    fn is_proved(basis: &[Poly<Rationals>], others: &[Poly<Rationals>]) -> bool {
        let polynomials = [basis, others].concat();
        let shape = f4::criterion(&polynomials, basis.len(), &free()).unwrap();
        is_proved_by_primes(&table_of(shape, &free()).unwrap().unwrap(), &polynomials, &free())
            .unwrap()
    }

    #[test]
    fn a_basis_is_proved_and_no_altered_one_is() {
        let generators = over_q(GrevLex, SYSTEM);
        let basis = f4::exact(&generators, Job::Basis, &free()).unwrap();
        assert!(is_proved(&basis, &generators));
        assert!(!is_proved(&basis, &over_q(GrevLex, "x^4 + y")));
        for i in 0..basis.len() {
            let mut altered = basis.clone();
            altered[i] += basis[i].ring().constant(QQ.pow(&QQ.from_integer(&3.into()), 200));
            assert!(!is_proved(&altered, &[]));
            assert_eq!(meets_criterion(&altered, &[], &free()), Ok(false));
        }
    }
}
