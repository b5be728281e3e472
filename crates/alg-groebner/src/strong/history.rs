//! How each member was made from earlier ones.
//!
//! Cofactors on the generators grow with every step, and most members do not enter a given answer.
//! So they are formed only at the end, backwards from the one polynomial that needs them.

use alg_poly::{Poly, PolyRing};
use alg_rings::{Control, Integer, Integers, Result, Ring, ZZ};

/// A term times the generator or member of some number. The generators come first.
pub(super) struct Multiple {
    pub(super) factor: Integer,
    pub(super) exponents: Vec<u64>,
    pub(super) source: usize,
}

pub(super) struct History {
    generators: usize,
    /// The multiples that make up each member, if they are kept.
    sums: Option<Vec<Vec<Multiple>>>,
}

impl History {
    pub(super) fn kept(generators: usize) -> Self {
        History { generators, sums: Some(Vec::new()) }
    }

    pub(super) fn dropped() -> Self {
        History { generators: 0, sums: None }
    }

    /// The number of the member that is this sum.
    pub(super) fn record(&mut self, sum: Vec<Multiple>) -> usize {
        let Some(sums) = &mut self.sums else { return 0 };
        sums.push(sum);
        self.generators + sums.len() - 1
    }

    /// The cofactors of a sum, modulo a number unless that is 0.
    pub(super) fn cofactors(
        self,
        sum: Vec<Multiple>,
        ring: &PolyRing<Integers>,
        modulus: &Integer,
        control: &Control,
    ) -> Result<Vec<Poly<Integers>>> {
        let mut sums = self.sums.unwrap_or_default();
        let mut cofactors = vec![ring.zero(); self.generators + sums.len()];
        sums.push(sum);
        cofactors.push(ring.one());
        while let Some(mut sum) = sums.pop() {
            let cofactor = cofactors.pop().expect("each sum has one");
            if cofactor.is_zero() {
                continue;
            }
            sum.sort_by_key(|multiple| multiple.source);
            for run in sum.chunk_by(|a, b| a.source == b.source) {
                let quotient =
                    ring.from_terms(run.iter().map(|m| (&m.exponents, m.factor.clone())))?;
                let earlier = &mut cofactors[run[0].source];
                *earlier += cofactor.checked_mul(&quotient, control)?;
                if !modulus.is_zero() {
                    *earlier = earlier.map(&ZZ, |c| c.rem_euclid(modulus));
                }
            }
        }
        Ok(cofactors)
    }
}
