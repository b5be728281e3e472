//! The gcd (Langemyr and McCallum 1989; Encarnación 1995).
//!
//! At a prime where a leading coefficient is a unit, the gcd has at least its true degree. The
//! images of least degree are combined into fractions, both as they are and times that coefficient.
//! A candidate of their degree that divides both operands is the gcd.

use alg_poly::{UniPoly, dense};
use alg_rings::absolute::{self, Combined, Local, Task};
use alg_rings::wire::Lent;
use alg_rings::{AbsoluteField, Algebraic, Control, Field, Integer, Result, Ring};
use borsh::{BorshDeserialize, BorshSerialize};

use super::quotient::{divide, products};
use crate::cofactors::Cofactors;
use crate::half_gcd;

type Polynomial = UniPoly<AbsoluteField>;

/// The monic gcd and its cofactors.
pub(crate) fn gcd_cofactors(
    f: &Polynomial,
    g: &Polynomial,
    control: &Control,
) -> Result<Cofactors<Polynomial>> {
    let ring = f.ring();
    if f.is_zero() || g.is_zero() || f == g {
        let gcd = if f.is_zero() { g } else { f }.monic()?;
        let leading = |f: &Polynomial| ring.wrap(Vec::from_iter(f.leading_coefficient().cloned()));
        return Ok(Cofactors { gcd, cofactors: [leading(f), leading(g)] });
    }
    let field = f.base();
    let operands = [f, g].map(|f| field.clear_denominators(f.coefficients()));
    let inputs = [&operands[0].0[..], &operands[1].0].concat();
    Ok(match absolute::solve(field, &inputs, &Search { field: field.into(), operands }, control)? {
        Some(split) => split.map(|f| ring.wrap(f)),
        None => Cofactors { gcd: ring.one(), cofactors: [f.clone(), g.clone()] },
    })
}

#[derive(BorshSerialize, BorshDeserialize)]
pub(super) struct Search<'a> {
    field: Lent<'a, AbsoluteField>,
    /// Each as integral coefficients over a denominator.
    operands: [(Vec<Algebraic>, Integer); 2],
}

impl Search<'_> {
    /// The monic associate of a candidate and its cofactors, if it divides both.
    fn trial(
        &self,
        candidate: Vec<Algebraic>,
        control: &Control,
    ) -> Result<Option<Cofactors<Vec<Algebraic>>>> {
        let field = &*self.field;
        let leading = candidate[candidate.len() - 1].numerator();
        let mut cofactors = [Vec::new(), Vec::new()];
        for (cofactor, (a, denominator)) in cofactors.iter_mut().zip(&self.operands) {
            let Some(quotient) = divide(field, a, &candidate, control)? else { return Ok(None) };
            let factor = field.fraction(leading.to_vec(), denominator.clone());
            *cofactor = quotient.times(field, &factor)?;
        }
        Ok(Some(Cofactors { gcd: dense::monic(field, candidate)?, cofactors }))
    }
}

impl Task for Search<'_> {
    const NAME: &'static str = "algebraic-gcd";
    /// The length of the gcd.
    type Shape = usize;
    /// `None` if the operands are coprime.
    type Answer = Option<Cofactors<Vec<Algebraic>>>;

    fn products(&self) -> usize {
        products(self.operands[0].0.len(), self.operands[1].0.len())
    }

    fn image<K: Field>(
        &self,
        field: &K,
        mut a: Vec<K::Element>,
        control: &Control,
    ) -> Local<usize, K> {
        let b = a.split_off(self.operands[0].0.len());
        let [a_bits, b_bits] = self.operands.each_ref().map(|(f, _)| f[f.len() - 1].bits());
        let shorter = if a_bits <= b_bits { &a } else { &b };
        let leading = shorter[shorter.len() - 1].clone();
        field.inverse(&leading)?;
        let [a, b] = [a, b].map(|f| dense::trimmed(field, f));
        let gcd = half_gcd::gcd(field, &a, &b, control)?;
        Ok(Some((gcd.len(), absolute::with_multiples(field, gcd, leading))))
    }

    fn conclude(
        &self,
        values: &Combined<usize>,
        control: &Control,
    ) -> Result<Option<Self::Answer>> {
        if *values.shape() == 1 {
            return Ok(Some(None));
        }
        let Some(candidate) = values.ratios() else { return Ok(None) };
        Ok(self.trial(candidate.numerators, control)?.map(Some))
    }
}
