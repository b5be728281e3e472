//! The Chinese remainder theorem in any Euclidean ring, in O(n^2) for moduli of total size n.

use alg_rings::steps::{Step, Value};
use alg_rings::{Control, Error, Euclidean, Result};

use crate::extended_euclid;

/// x = `residue` modulo `modulus`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Congruence<E> {
    /// The residue.
    pub residue: E,
    /// The modulus.
    pub modulus: E,
}

/// The one congruence that is equivalent to all the given ones: the least residue, modulo the lcm.
/// The moduli need not be coprime; then there may be [`Error::NoSolution`].
pub fn chinese_remainder<R: Euclidean>(
    ring: &R,
    congruences: &[Congruence<R::Element>],
    control: &Control,
) -> Result<Congruence<R::Element>> {
    control.run(|| {
        if congruences.iter().any(|congruence| ring.is_zero(&congruence.modulus)) {
            return Err(Error::invalid("a modulus cannot be zero"));
        }
        let product = ring
            .normalize(&ring.product(
                congruences.iter().map(|congruence| congruence.modulus.clone()).collect(),
            ));
        let mut terms = Vec::new();
        for Congruence { residue, modulus } in congruences {
            let cofactor = ring.divide_exact(&product, modulus);
            let bezout = extended_euclid(
                ring,
                &ring.div_rem(&cofactor, modulus)?.1,
                modulus,
                &control.quiet(),
            )?;
            if !ring.is_one(&bezout.gcd) {
                return merge_in_turn(ring, congruences, control);
            }
            terms.push([
                residue.clone(),
                modulus.clone(),
                cofactor,
                ring.div_rem(&bezout.u, modulus)?.1,
            ]);
        }
        let mut sum = ring.zero();
        for term in &terms {
            control.step(|| {
                let [residue, modulus, cofactor, inverse] =
                    term.each_ref().map(|value| Value::new(ring, value));
                Step::CrtTerm { residue, modulus, cofactor, inverse }
            });
            ring.add_product(&mut sum, &ring.mul(&term[0], &term[3]), &term[2]);
        }
        control.step(|| Step::Congruence {
            residue: Value::new(ring, &sum),
            modulus: Value::new(ring, &product),
        });
        Ok(Congruence { residue: ring.div_rem(&sum, &product)?.1, modulus: product })
    })
}

/// Two congruences agree if their residues do modulo the gcd, and then merge modulo the lcm.
fn merge_in_turn<R: Euclidean>(
    ring: &R,
    congruences: &[Congruence<R::Element>],
    control: &Control,
) -> Result<Congruence<R::Element>> {
    let (mut x, mut lcm) = (ring.zero(), ring.one());
    for (i, Congruence { residue, modulus }) in congruences.iter().enumerate() {
        let bezout = extended_euclid(ring, &lcm, modulus, &control.quiet())?;
        let steps = ring.divide(&ring.sub(residue, &x), &bezout.gcd).ok_or_else(|| {
            Error::NoSolution(format!(
                "congruence {} contradicts the earlier ones modulo {}",
                i + 1,
                ring.display(&bezout.gcd)
            ))
        })?;
        ring.add_product(&mut x, &ring.mul(&steps, &bezout.u), &lcm);
        lcm = ring.normalize(&ring.mul(&lcm, &ring.divide_exact(modulus, &bezout.gcd)));
        x = ring.div_rem(&x, &lcm)?.1;
        control.step(|| Step::Congruence {
            residue: Value::new(ring, &x),
            modulus: Value::new(ring, &lcm),
        });
    }
    Ok(Congruence { residue: x, modulus: lcm })
}
