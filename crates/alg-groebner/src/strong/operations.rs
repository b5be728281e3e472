//! New ideals from old. A strong basis eliminates as one over a field does, and the rest follows
//! from that with one more variable.

use alg_poly::{MonomialOrder, Poly, PolyRing, same_ring};
use alg_rings::{Error, Integer, Integers, Result, Ring, ZZ};

use super::ideal::IntegerIdeal;
use crate::routes::convert_all;

/// A ring with more variables, which come first and outrank all of `ring`.
fn with_leading(ring: &PolyRing<Integers>, names: &[String]) -> Result<PolyRing<Integers>> {
    let blocks = [names.len(), ring.variable_count()].into_iter().filter(|&len| len > 0);
    let order = MonomialOrder::Block(blocks.map(|len| (len, MonomialOrder::GrevLex)).collect());
    PolyRing::with_order(ZZ, names.iter().chain(ring.names()), order)
}

impl IntegerIdeal {
    /// The members that are free of the numbered variables, as an ideal in the others. It keeps
    /// the order if that is lex, grlex or grevlex, and is otherwise in grevlex.
    pub fn eliminate(&self, variables: &[usize]) -> Result<Self> {
        let names = self.ring.names();
        if variables.iter().any(|&variable| variable >= names.len()) {
            return Err(Error::invalid(format!(
                "{} has only {} variables",
                self.ring,
                names.len()
            )));
        }
        let (dropped, kept): (Vec<_>, Vec<_>) =
            (0..names.len()).partition(|i| variables.contains(i));
        let order = match self.ring.order() {
            order @ (MonomialOrder::Lex | MonomialOrder::GrLex) => order.clone(),
            _ => MonomialOrder::GrevLex,
        };
        let smaller = PolyRing::with_order(ZZ, kept.iter().map(|&i| &names[i]), order)?;
        let larger =
            with_leading(&smaller, &Vec::from_iter(dropped.iter().map(|&i| names[i].clone())))?;
        self.like(&larger, convert_all(&self.generators, &larger)?).contracted(&smaller)
    }

    /// The part in the ring of the last variables.
    fn contracted(&self, smaller: &PolyRing<Integers>) -> Result<Self> {
        let first_kept = self.ring.variable_count() - smaller.variable_count();
        let mut basis = self.basis()?;
        basis.retain(|f| f.variables_used().iter().all(|&variable| variable >= first_kept));
        Ok(self.like(smaller, convert_all(&basis, smaller)?))
    }

    fn with_extra_variable(&self) -> Result<PolyRing<Integers>> {
        with_leading(&self.ring, &[self.ring.fresh_name("t")])
    }

    /// The members of both: tI + (1 - t)J, without t.
    pub fn intersection(&self, other: &Self) -> Result<Self> {
        self.check_same_ring(other)?;
        let larger = self.with_extra_variable()?;
        let t = larger.variable(0);
        let own = convert_all(&self.generators, &larger)?.into_iter().map(|f| &t * f);
        let others = convert_all(&other.generators, &larger)?.into_iter().map(|g| (1 - &t) * g);
        self.like(&larger, own.chain(others).collect()).contracted(&self.ring)
    }

    /// I : J, the f with fJ in I.
    pub fn quotient(&self, other: &Self) -> Result<Self> {
        self.intersection_over(other, Self::quotient_by)
    }

    /// The f with fJ^k in I for some k.
    pub fn saturation(&self, other: &Self) -> Result<Self> {
        self.intersection_over(other, |ideal, g| ideal.inverting(g)?.contracted(&ideal.ring))
    }

    /// Whether some power of f is a member.
    pub fn radical_contains(&self, f: &Poly<Integers>) -> Result<bool> {
        same_ring(f.ring(), &self.ring)?;
        let inverting = self.inverting(f)?;
        inverting.contains(&inverting.ring.one())
    }

    fn intersection_over(
        &self,
        other: &Self,
        part: fn(&Self, &Poly<Integers>) -> Result<Self>,
    ) -> Result<Self> {
        self.check_same_ring(other)?;
        let mut parts = other.generators.iter().filter(|g| !g.is_zero()).map(|g| part(self, g));
        let Some(first) = parts.next() else {
            return Ok(self.like(&self.ring, vec![self.ring.one()]));
        };
        parts.try_fold(first?, |common, part| common.intersection(&part?))
    }

    /// The intersection with (g), divided by g. That is taken over Z, where g is no zero divisor.
    fn quotient_by(&self, g: &Poly<Integers>) -> Result<Self> {
        let over_z = |generators| IntegerIdeal {
            modulus: Integer::ZERO,
            ..self.like(&self.ring, generators)
        };
        let mut quotients = Vec::new();
        for f in over_z(self.relations()).intersection(&over_z(vec![g.clone()]))?.generators {
            quotients.push(f.exact_quotient(g, &self.control)?.expect("it lies in (g)"));
        }
        Ok(self.like(&self.ring, quotients))
    }

    /// I + (1 - tg).
    fn inverting(&self, g: &Poly<Integers>) -> Result<Self> {
        let larger = self.with_extra_variable()?;
        let mut generators = convert_all(&self.generators, &larger)?;
        generators.push(1 - larger.variable(0).checked_mul(&g.convert(&larger)?, &self.control)?);
        Ok(self.like(&larger, generators))
    }
}
