//! Exact division. By Gauss's lemma the quotient times lc g is about as short as f and all but
//! integral, so few primes give it. One remainder that is not zero refutes the division.

use alg_poly::{UniPoly, dense};
use alg_rings::absolute::{self, Combined, Local, Ratios, Task};
use alg_rings::wire::Lent;
use alg_rings::{AbsoluteField, Algebraic, Control, Error, Field, QQ, Result, Ring};
use borsh::{BorshDeserialize, BorshSerialize};

/// From this length, the products of a division or a gcd are taken to grow no more (an estimate).
const QUADRATIC_LENGTH: usize = 512;

/// About the products that Euclid's algorithm or a division takes.
pub(super) fn products(n: usize, m: usize) -> usize {
    n.max(m) * n.min(m).min(QUADRATIC_LENGTH)
}

/// f/g, if g divides f.
pub(crate) fn exact_quotient(
    f: &UniPoly<AbsoluteField>,
    g: &UniPoly<AbsoluteField>,
    control: &Control,
) -> Result<Option<UniPoly<AbsoluteField>>> {
    let field = f.base();
    if g.is_zero() {
        return Err(Error::DivisionByZero);
    }
    let (a, a_denominator) = field.clear_denominators(f.coefficients());
    let (b, b_denominator) = field.clear_denominators(g.coefficients());
    let Some(quotient) = divide(field, &a, &b, control)? else { return Ok(None) };
    let factor = field.embed(QQ.cancel(&b_denominator, &a_denominator));
    Ok(Some(f.ring().wrap(quotient.times(field, &factor)?)))
}

/// The quotient of two integral polynomials, if there is one. The divisor is not zero.
pub(super) fn divide(
    field: &AbsoluteField,
    a: &[Algebraic],
    b: &[Algebraic],
    control: &Control,
) -> Result<Option<Ratios>> {
    if a.is_empty() || b.len() == 1 {
        return Ok(Some(Ratios { numerators: a.to_vec(), denominator: b[b.len() - 1].clone() }));
    }
    if a.len() < b.len() {
        return Ok(None);
    }
    let task = Division { field: field.into(), a: a.into(), b: b.into() };
    absolute::solve(field, &[a, b].concat(), &task, control)
}

#[derive(BorshSerialize, BorshDeserialize)]
pub(super) struct Division<'a> {
    field: Lent<'a, AbsoluteField>,
    a: Lent<'a, [Algebraic]>,
    b: Lent<'a, [Algebraic]>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord, BorshSerialize, BorshDeserialize)]
pub(super) enum Remainder {
    NotZero,
    Zero,
}

impl Task for Division<'_> {
    const NAME: &'static str = "algebraic-quotient";
    type Shape = Remainder;
    type Answer = Option<Ratios>;

    fn products(&self) -> usize {
        products(self.a.len() - self.b.len() + 1, self.b.len())
    }

    fn image<K: Field>(
        &self,
        field: &K,
        mut a: Vec<K::Element>,
        _: &Control,
    ) -> Local<Remainder, K> {
        let b = a.split_off(self.a.len());
        let (mut quotient, remainder) = dense::div_rem(field, dense::trimmed(field, a), &b)?;
        if !remainder.is_empty() {
            return Ok(Some((Remainder::NotZero, Vec::new())));
        }
        quotient.resize(self.a.len() - b.len() + 1, field.zero());
        let leading = b[b.len() - 1].clone();
        Ok(Some((Remainder::Zero, absolute::with_multiples(field, quotient, leading))))
    }

    fn conclude(&self, values: &Combined<Remainder>, _: &Control) -> Result<Option<Self::Answer>> {
        if *values.shape() == Remainder::NotZero {
            return Ok(Some(None));
        }
        let Some(quotient) = values.ratios() else { return Ok(None) };
        let multiple = dense::scaled(&*self.field, self.a.to_vec(), &quotient.denominator);
        let is_proved = self.field.convolve(&quotient.numerators, &self.b) == multiple;
        Ok(is_proved.then_some(Some(quotient)))
    }
}
