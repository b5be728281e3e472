//! Which polynomials lie in an ideal. Each question is a division by a basis.

use alg_poly::{MonomialOrder, Poly, PolyRing, same_ring};
use alg_rings::statement::{sum, times};
use alg_rings::{Result, Ring, explain};

use super::Ideal;
use crate::dispatch::GroebnerField;
use crate::routes::convert_all;
use crate::sugar;

impl<K: GroebnerField> Ideal<K> {
    /// The remainder of f by the basis, which is the same for all of f's class.
    pub fn normal_form(&self, f: &Poly<K>) -> Result<Poly<K>> {
        same_ring(f.ring(), &self.ring)?;
        Ok(f.divide_with(self.basis()?, &self.control)?.remainder)
    }

    /// Whether f is a member.
    pub fn contains(&self, f: &Poly<K>) -> Result<bool> {
        let is_member = self.reduces_to_zero(f)?;
        let template = if is_member {
            "the remainder is 0, so ${f}$ lies in the ideal"
        } else {
            "the remainder by a Groebner basis is not 0, so ${f}$ lies outside the ideal"
        };
        explain!(self.control, "membership", template, f);
        Ok(is_member)
    }

    fn reduces_to_zero(&self, f: &Poly<K>) -> Result<bool> {
        same_ring(f.ring(), &self.ring)?;
        if self.found.own.basis.get().is_some() || self.uses_buchberger() {
            return Ok(self.normal_form(f)?.is_zero());
        }
        // Any order will do, and grevlex is the cheapest.
        let basis = self.graded_basis()?;
        let f = match basis.first() {
            Some(member) => f.convert(member.ring())?,
            None => f.clone(),
        };
        Ok(f.divide_with(basis, &self.control)?.remainder.is_zero())
    }

    /// The rows c with member = sum of c\[i\] times generator i, one for each member of the basis.
    pub fn change_matrix(&self) -> Result<Vec<Vec<Poly<K>>>> {
        self.control.run(|| {
            let members = sugar::basis_with_cofactors(&self.generators, &self.control.quiet())?;
            Ok(members.into_iter().map(|member| member.cofactors).collect())
        })
    }

    /// The c with f = sum of c\[i\] times generator i, if f is a member. They prove that it is.
    pub fn cofactors(&self, f: &Poly<K>) -> Result<Option<Vec<Poly<K>>>> {
        self.control.run(|| {
            if !self.contains(f)? {
                return Ok(None);
            }
            let control = &self.control.quiet();
            let ring = self.ring.reordered(MonomialOrder::GrevLex)?;
            let generators = convert_all(&self.generators, &ring)?;
            let members = sugar::basis_with_cofactors(&generators, control)?;

            let basis: Vec<_> = members.iter().map(|member| &member.polynomial).collect();
            let division = f.convert(&ring)?.divide_by_refs(&basis, control)?;
            if !division.remainder.is_zero() {
                return Ok(None);
            }
            let mut cofactors = Vec::new();
            for i in 0..generators.len() {
                let column = members.iter().map(|member| &member.cofactors[i]);
                let cofactor = ring.sum_of_products(division.quotients.iter().zip(column));
                cofactors.push(cofactor.convert(&self.ring)?);
            }
            explain!(
                self.control,
                "cofactors",
                "tracing the basis back to the generators gives ${f} = {combination}$",
                f,
                combination = sum(cofactors.iter().zip(&self.generators).map(|(c, g)| times(c, g))),
            );
            Ok(Some(cofactors))
        })
    }

    /// Whether some power of f is a member, that is, whether f vanishes on all zeros of the ideal:
    /// then I + (1 - tf) has none (Rabinowitsch).
    pub fn radical_contains(&self, f: &Poly<K>) -> Result<bool> {
        same_ring(f.ring(), &self.ring)?;
        let names = self.ring.names().iter().cloned().chain([self.ring.fresh_name("t")]);
        let ring = PolyRing::with_order(self.ring.base().clone(), names, MonomialOrder::GrevLex)?;
        let t = ring.variable(self.ring.variable_count());
        let mut generators = convert_all(&self.generators, &ring)?;
        let inverting = 1 - t * f.convert(&ring)?;
        let template = "a power of ${f}$ lies in the ideal just if 1 does, once ${inverting}$ has joined it (Rabinowitsch)";
        explain!(self.control, "rabinowitsch", template, f, inverting);
        generators.push(inverting);
        self.auxiliary(&ring, generators).contains(&ring.one())
    }

    /// Whether it lies in `other`.
    pub fn is_subideal_of(&self, other: &Self) -> Result<bool> {
        same_ring(&self.ring, &other.ring)?;
        let template =
            "find a basis of the second ideal, and divide each generator of the first by it";
        explain!(self.control, "subideal", template);
        let is_inside = other.contains_all(&self.generators)?;
        self.rely_on(other);
        Ok(is_inside)
    }

    fn contains_all(&self, polynomials: &[Poly<K>]) -> Result<bool> {
        for f in polynomials {
            if !self.contains(f)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether both have the same members.
    pub fn equals(&self, other: &Self) -> Result<bool> {
        same_ring(&self.ring, &other.ring)?;
        let are_equal = if self.uses_buchberger() {
            self.basis()? == other.basis()?
        } else {
            self.graded_basis()? == other.graded_basis()?
        };
        let template = if are_equal {
            "the two reduced bases are the same, and so are the ideals"
        } else {
            "the two reduced bases differ, and an ideal has only one"
        };
        explain!(self.control, "bases_compared", template);
        self.rely_on(other);
        Ok(are_equal)
    }
}
