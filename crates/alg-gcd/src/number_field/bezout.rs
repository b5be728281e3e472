//! Bézout's coefficients. Those of the two cofactors of the gcd serve, and times the resultant of
//! the cofactors they are minors of Sylvester's matrix.

use alg_poly::{UniPoly, dense};
use alg_rings::absolute::{self, Combined, Local, Ratios, Task};
use alg_rings::wire::Lent;
use alg_rings::{AbsoluteField, Algebraic, Control, Field, Result, Ring};
use borsh::{BorshDeserialize, BorshSerialize};

use super::gcd::gcd_cofactors;
use super::quotient::products;
use crate::cofactors::Cofactors;
use crate::euclid::Bezout;
use crate::half_gcd;

type Polynomial = UniPoly<AbsoluteField>;

/// The monic gcd, and the u and v of least degree with uf + vg = gcd.
pub(crate) fn extended_gcd(
    f: &Polynomial,
    g: &Polynomial,
    control: &Control,
) -> Result<Bezout<Polynomial>> {
    let ring = f.ring();
    let field = f.base();
    let Cofactors { gcd, cofactors: [a, b] } = gcd_cofactors(f, g, control)?;
    let [u, v] = match [a.coefficients(), b.coefficients()] {
        [_, [c]] => [Vec::new(), vec![field.inverse(c)?]],
        [[c], _] => [vec![field.inverse(c)?], Vec::new()],
        [[], []] => [Vec::new(), Vec::new()],
        [a, b] => of_coprime(field, a, b, control)?,
    };
    Ok(Bezout { gcd, u: ring.wrap(u), v: ring.wrap(v) })
}

/// u and v with ua + vb = 1, where neither operand is constant.
fn of_coprime(
    field: &AbsoluteField,
    a: &[Algebraic],
    b: &[Algebraic],
    control: &Control,
) -> Result<[Vec<Algebraic>; 2]> {
    let (inputs, denominator) = field.clear_denominators(&[a, b].concat());
    let (a, b) = inputs.split_at(a.len());
    let task = Identity { field: field.into(), a: a.into(), b: b.into() };
    let both = absolute::solve(field, &inputs, &task, control)?;
    let mut u = both.times(field, &field.from_integer(&denominator))?;
    let v = u.split_off(b.len() - 1);
    Ok([u, v])
}

#[derive(BorshSerialize, BorshDeserialize)]
pub(super) struct Identity<'a> {
    field: Lent<'a, AbsoluteField>,
    a: Lent<'a, [Algebraic]>,
    b: Lent<'a, [Algebraic]>,
}

impl Task for Identity<'_> {
    const NAME: &'static str = "algebraic-bezout";
    type Shape = ();
    /// The coefficients of u, and then those of v.
    type Answer = Ratios;

    fn products(&self) -> usize {
        3 * products(self.a.len(), self.b.len())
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
        let resultant = half_gcd::resultant(field, &a, &b, control)?;
        if field.is_zero(&resultant) {
            return Ok(None);
        }
        let [_, mut u, mut v] = half_gcd::extended_gcd(field, &a, &b, control)?;
        u.resize(b.len() - 1, field.zero());
        v.resize(a.len() - 1, field.zero());
        u.extend(v);
        Ok(Some(((), absolute::with_multiples(field, u, resultant))))
    }

    fn conclude(&self, values: &Combined<()>, _: &Control) -> Result<Option<Ratios>> {
        let field = &*self.field;
        let Some(both) = values.ratios() else { return Ok(None) };
        let (u, v) = both.numerators.split_at(self.b.len() - 1);
        let sum = dense::sum(field, &field.convolve(u, &self.a), &field.convolve(v, &self.b));
        Ok((sum == std::slice::from_ref(&both.denominator)).then_some(both))
    }
}
