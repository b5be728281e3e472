//! New ideals from old. Those beyond sums and products eliminate one extra variable.

use std::sync::atomic::Ordering;

use alg_poly::{MonomialOrder, Poly, PolyRing, same_ring};
use alg_rings::{Error, Limit, Result, Ring};

use super::Ideal;
use crate::GroebnerField;

impl<K: GroebnerField> Ideal<K> {
    /// The ideal of the same ring with other generators, which rest on `other` too.
    fn derived(&self, other: &Self, generators: Vec<Poly<K>>) -> Result<Self> {
        same_ring(&self.ring, &other.ring)?;
        self.unproven.fetch_or(!other.is_proven(), Ordering::Relaxed);
        let doubtful = self.doubtful || other.doubtful;
        Ok(Ideal { doubtful, ..self.auxiliary(&self.ring, generators) })
    }

    /// An ideal whose generators were computed from the answers so far, and so inherit their doubt.
    fn computed(&self, ring: &PolyRing<K>, generators: Vec<Poly<K>>) -> Self {
        Ideal { doubtful: !self.is_proven(), ..self.auxiliary(ring, generators) }
    }

    /// I + J.
    pub fn sum(&self, other: &Self) -> Result<Self> {
        self.derived(other, [self.generators(), other.generators()].concat())
    }

    /// IJ.
    pub fn product(&self, other: &Self) -> Result<Self> {
        let products = self
            .generators
            .iter()
            .flat_map(|f| other.generators.iter().map(|g| f.checked_mul(g, &self.control)));
        self.derived(other, products.collect::<Result<_>>()?)
    }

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
        let smaller =
            PolyRing::with_order(self.ring.base().clone(), kept.iter().map(|&i| &names[i]), order)?;
        let both = Self::with_block(&smaller, dropped.iter().map(|&i| names[i].clone()).collect())?;
        self.contracted(
            &smaller,
            &both,
            self.generators.iter().map(|f| f.convert(&both)).collect::<Result<_>>()?,
        )
    }

    /// A ring with more variables, which outrank all of `ring`.
    fn with_block(ring: &PolyRing<K>, names: Vec<String>) -> Result<PolyRing<K>> {
        let order = match ring.order() {
            MonomialOrder::Lex => MonomialOrder::Lex,
            order => MonomialOrder::Block(vec![
                (names.len(), MonomialOrder::GrevLex),
                (ring.variable_count(), order.clone()),
            ]),
        };
        PolyRing::with_order(ring.base().clone(), names.iter().chain(ring.names()), order)
    }

    /// The part in `smaller` of an ideal of such a ring. Its basis is part of the larger one's.
    fn contracted(
        &self,
        smaller: &PolyRing<K>,
        both: &PolyRing<K>,
        generators: Vec<Poly<K>>,
    ) -> Result<Self> {
        let extra = both.variable_count() - smaller.variable_count();
        let basis = self.auxiliary(both, generators).into_basis()?;
        let inside =
            basis.iter().filter(|f| f.variables_used().iter().all(|&variable| variable >= extra));
        let ideal =
            self.computed(smaller, inside.map(|f| f.convert(smaller)).collect::<Result<_>>()?);
        ideal.own.get_or_init(|| ideal.generators.clone());
        Ok(ideal)
    }

    /// Eliminates t from the generators that `build` makes of t and a map into the larger ring.
    fn by_extra_variable(
        &self,
        build: impl FnOnce(&Poly<K>, &dyn Fn(&Poly<K>) -> Result<Poly<K>>) -> Result<Vec<Poly<K>>>,
    ) -> Result<Self> {
        let both = Self::with_block(&self.ring, vec![self.ring.fresh_name("t")])?;
        self.contracted(&self.ring, &both, build(&both.variable(0), &|f| f.convert(&both))?)
    }

    /// The members of both: tI + (1 - t)J, without t.
    pub fn intersection(&self, other: &Self) -> Result<Self> {
        self.derived(other, Vec::new())?.by_extra_variable(|t, lift| {
            let own = self.generators.iter().map(|f| Ok(t * lift(f)?));
            own.chain(other.generators.iter().map(|g| Ok((1 - t) * lift(g)?))).collect()
        })
    }

    /// The intersection of `part(g)` over the generators of `other`.
    fn for_each_generator(
        &self,
        other: &Self,
        part: impl Fn(&Poly<K>) -> Result<Self>,
    ) -> Result<Self> {
        let whole = self.derived(other, vec![self.ring.one()])?;
        let mut parts = other.generators.iter().filter(|g| !g.is_zero()).map(part);
        let first = parts.next().unwrap_or(Ok(whole))?;
        parts.try_fold(first, |all, part| all.intersection(&part?))
    }

    /// I : J, the f with fJ in I.
    pub fn quotient(&self, other: &Self) -> Result<Self> {
        self.for_each_generator(other, |g| {
            let multiples = self.intersection(&self.auxiliary(&self.ring, vec![g.clone()]))?;
            // Only an unproven basis can have a member outside (g).
            let quotient =
                |f: &Poly<K>| f.exact_quotient(g, &self.control)?.ok_or(Limit::Attempts(1).into());
            Ok(self.computed(
                &self.ring,
                multiples.generators.iter().map(quotient).collect::<Result<_>>()?,
            ))
        })
    }

    /// The f with fJ^k in I for some k. For one g that is I + (1 - tg), without t.
    pub fn saturation(&self, other: &Self) -> Result<Self> {
        self.for_each_generator(other, |g| {
            self.by_extra_variable(|t, lift| {
                self.generators.iter().map(lift).chain([Ok(1 - t * lift(g)?)]).collect()
            })
        })
    }

    /// Whether some power of f is a member, that is, whether f vanishes on all zeros of the ideal:
    /// then I + (1 - tf) has none (Rabinowitsch).
    pub fn radical_contains(&self, f: &Poly<K>) -> Result<bool> {
        same_ring(f.ring(), &self.ring)?;
        let names = self.ring.names().iter().cloned().chain([self.ring.fresh_name("t")]);
        let ring = PolyRing::with_order(self.ring.base().clone(), names, MonomialOrder::GrevLex)?;
        let inverse = 1 - ring.variable(self.ring.variable_count()) * f.convert(&ring)?;
        self.auxiliary(
            &ring,
            self.generators
                .iter()
                .map(|g| g.convert(&ring))
                .chain([Ok(inverse)])
                .collect::<Result<_>>()?,
        )
        .contains(&ring.one())
    }
}
