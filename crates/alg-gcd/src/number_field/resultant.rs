//! The resultant, from primes up to Hadamard's bound for Sylvester's matrix.

use alg_poly::UniPoly;
use alg_rings::absolute::{self, Circle, Combined, Local, Task};
use alg_rings::wire::Lent;
use alg_rings::{AbsoluteField, Algebraic, Control, Field, Integer, Result, Ring, ZZ};
use borsh::{BorshDeserialize, BorshSerialize};

use super::quotient::products;
use crate::half_gcd;
use crate::sequences::resultant_subresultant;

/// Subresultants beat the primes while the lesser degree times that of the field is at most this
/// (an estimate). Each of their divisions costs an inversion.
const SUBRESULTANT_WEIGHT: usize = 8;

/// The resultant of two polynomials that are not zero.
pub(crate) fn resultant(
    f: &UniPoly<AbsoluteField>,
    g: &UniPoly<AbsoluteField>,
    control: &Control,
) -> Result<Algebraic> {
    let field = f.base();
    let (a, a_denominator) = field.clear_denominators(f.coefficients());
    let (b, b_denominator) = field.clear_denominators(g.coefficients());
    let [n, m] = [a.len() - 1, b.len() - 1];
    let resultant = if n.min(m) <= 1 || n.min(m) * field.degree() <= SUBRESULTANT_WEIGHT {
        resultant_subresultant(&f.ring().wrap(a), &f.ring().wrap(b), &control.quiet())?
    } else {
        let task = Sylvester { field: field.into(), a: a[..].into(), b: b[..].into() };
        absolute::solve(field, &[&a[..], &b].concat(), &task, control)?
    };
    // The matrix has deg g rows of f, and deg f rows of g.
    let a_scale = ZZ.checked_pow(&a_denominator, &m.into(), control)?;
    let b_scale = ZZ.checked_pow(&b_denominator, &n.into(), control)?;
    Ok(field.fraction(resultant.numerator().to_vec(), a_scale * b_scale))
}

#[derive(BorshSerialize, BorshDeserialize)]
pub(super) struct Sylvester<'a> {
    field: Lent<'a, AbsoluteField>,
    a: Lent<'a, [Algebraic]>,
    b: Lent<'a, [Algebraic]>,
}

impl Task for Sylvester<'_> {
    const NAME: &'static str = "algebraic-resultant";
    type Shape = ();
    type Answer = Algebraic;

    fn products(&self) -> usize {
        products(self.a.len(), self.b.len())
    }

    fn bound(&self) -> Option<Integer> {
        let circle = Circle::around(&self.field);
        let rows =
            |f: &[Algebraic], other: &[Algebraic]| circle.length(f) * (other.len() - 1) as f64;
        Some(circle.modulus_for(rows(&self.a, &self.b) + rows(&self.b, &self.a)))
    }

    fn image<K: Field>(
        &self,
        field: &K,
        mut a: Vec<K::Element>,
        control: &Control,
    ) -> Local<(), K> {
        let b = a.split_off(self.a.len());
        // Both degrees must be kept.
        field.inverse(&field.mul(&a[a.len() - 1], &b[b.len() - 1]))?;
        Ok(Some(((), vec![half_gcd::resultant(field, &a, &b, control)?])))
    }

    fn conclude(&self, values: &Combined<()>, _: &Control) -> Result<Option<Algebraic>> {
        Ok(values.integral().pop())
    }
}
