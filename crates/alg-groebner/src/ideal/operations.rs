//! New ideals from old. Those beyond sums and products eliminate one extra variable, which costs a
//! basis in an order that is not graded.

use alg_poly::{MonomialOrder, Poly, PolyRing, same_ring};
use alg_rings::statement::written;
use alg_rings::{Error, Limit, Result, Ring, explain};

use super::{Found, Ideal};
use crate::dispatch::{GroebnerField, GroebnerMethod};
use crate::request::Wanted;
use crate::routes::convert_all;

/// The order that the variables left by an elimination get.
fn order_after_elimination(order: &MonomialOrder) -> MonomialOrder {
    match order {
        MonomialOrder::Lex | MonomialOrder::GrLex => order.clone(),
        _ => MonomialOrder::GrevLex,
    }
}

/// A ring with more variables, which come first and outrank all of `ring`.
fn elimination_ring<R: Ring>(ring: &PolyRing<R>, names: Vec<String>) -> Result<PolyRing<R>> {
    let order = match ring.order() {
        MonomialOrder::Lex => MonomialOrder::Lex,
        order => MonomialOrder::Block(vec![
            (names.len(), MonomialOrder::GrevLex),
            (ring.variable_count(), order.clone()),
        ]),
    };
    PolyRing::with_order(ring.base().clone(), names.iter().chain(ring.names()), order)
}

impl<K: GroebnerField> Ideal<K> {
    /// The ideal of the same ring with other generators, which rest on `other` too.
    fn derived(&self, other: &Self, generators: Vec<Poly<K>>) -> Result<Self> {
        same_ring(&self.ring, &other.ring)?;
        self.rely_on(other);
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
        let mut products = Vec::new();
        for f in &self.generators {
            for g in &other.generators {
                products.push(f.checked_mul(g, &self.control)?);
            }
        }
        self.derived(other, products)
    }

    /// The members that are free of the numbered variables, as an ideal in the others. It keeps
    /// the order if that is lex, grlex or grevlex, and is otherwise in grevlex.
    pub fn eliminate(&self, variables: &[usize]) -> Result<Self> {
        let count = self.ring.variable_count();
        if variables.iter().any(|&variable| variable >= count) {
            return Err(Error::invalid(format!("{} has only {count} variables", self.ring)));
        }
        let mut dropped = Vec::new();
        let mut kept = Vec::new();
        for (variable, name) in self.ring.names().iter().enumerate() {
            if variables.contains(&variable) {
                dropped.push(name.clone());
            } else {
                kept.push(name);
            }
        }
        let order = order_after_elimination(self.ring.order());
        let smaller = PolyRing::with_order(self.ring.base().clone(), kept, order)?;
        let larger = elimination_ring(&smaller, dropped)?;
        self.contracted(&smaller, &larger, convert_all(&self.generators, &larger)?)
    }

    /// The part in `smaller` of an ideal of its [`elimination_ring`]. Its basis is part of the
    /// larger one's.
    fn contracted(
        &self,
        smaller: &PolyRing<K>,
        larger: &PolyRing<K>,
        generators: Vec<Poly<K>>,
    ) -> Result<Self> {
        let first_kept = larger.variable_count() - smaller.variable_count();
        let members =
            self.control.run(|| self.auxiliary(larger, generators).free_of(first_kept))?;
        let basis = convert_all(&members, smaller)?;
        explain!(
            self.control,
            "eliminated",
            "${variables}$ outrank the other variables, so the members free of them are a basis without them: ${basis}$",
            variables = Vec::from_iter(larger.names()[..first_kept].iter().map(written)),
            basis,
        );
        let contraction = self.computed(smaller, basis.clone());
        Ok(Ideal { found: Found::basis(basis), ..contraction })
    }

    /// The members of the basis that are free of the first so many variables.
    fn free_of(&self, dropped: usize) -> Result<Vec<Poly<K>>> {
        if let [f, g] = &self.generators[..]
            && dropped == 1
            && self.method == GroebnerMethod::Auto
            && !self.shows_working()
            && !f.is_zero()
            && !g.is_zero()
            && let Some(eliminant) = K::eliminant([f, g], 0, &self.control.quiet())?
        {
            return Ok(vec![eliminant]);
        }
        self.members(Wanted::Members { dropped })
    }

    /// The [`elimination_ring`] for one new variable t, and that variable.
    fn with_extra_variable(&self) -> Result<(PolyRing<K>, Poly<K>)> {
        let larger = elimination_ring(&self.ring, vec![self.ring.fresh_name("t")])?;
        let t = larger.variable(0);
        Ok((larger, t))
    }

    /// The members of both: tI + (1 - t)J, without t.
    pub fn intersection(&self, other: &Self) -> Result<Self> {
        let resting_on_both = self.derived(other, Vec::new())?;
        let (larger, t) = self.with_extra_variable()?;
        let mut generators = Vec::new();
        for f in &self.generators {
            generators.push(&t * f.convert(&larger)?);
        }
        for g in &other.generators {
            generators.push((1 - &t) * g.convert(&larger)?);
        }
        explain!(
            self.control,
            "intersection",
            "to intersect the ideals of ${first}$ and ${second}$, multiply the first by ${t}$ and the second by $1 - {t}$, and eliminate ${t}$",
            first = self.generators,
            second = other.generators,
            t,
        );
        resting_on_both.contracted(&self.ring, &larger, generators)
    }

    /// I : J, the f with fJ in I.
    pub fn quotient(&self, other: &Self) -> Result<Self> {
        self.intersection_over(other, Self::quotient_by)
    }

    /// The f with fJ^k in I for some k. For one g that is I + (1 - tg), without t.
    pub fn saturation(&self, other: &Self) -> Result<Self> {
        self.intersection_over(other, Self::saturation_by)
    }

    /// The intersection of `part(self, g)` over the generators of `other` that are not zero.
    fn intersection_over(
        &self,
        other: &Self,
        part: fn(&Self, &Poly<K>) -> Result<Self>,
    ) -> Result<Self> {
        let whole_ring = self.derived(other, vec![self.ring.one()])?;
        let mut generators = other.generators.iter().filter(|g| !g.is_zero());
        let Some(first) = generators.next() else {
            let template = "the second ideal is 0, which takes every polynomial into the first";
            explain!(self.control, "by_zero", template);
            return Ok(whole_ring);
        };
        let mut intersection = part(self, first)?;
        for g in generators {
            intersection = intersection.intersection(&part(self, g)?)?;
        }
        Ok(intersection)
    }

    /// I : (g) is the intersection of I and (g), divided by g.
    fn quotient_by(&self, g: &Poly<K>) -> Result<Self> {
        let multiples = self.intersection(&self.auxiliary(&self.ring, vec![g.clone()]))?;
        let mut quotients = Vec::new();
        for f in &multiples.generators {
            // Only an unproven basis can have a member outside (g).
            quotients.push(f.exact_quotient(g, &self.control)?.ok_or(Limit::Attempts(1))?);
        }
        let template = "divide these by ${g}$ for the quotient by it: ${quotients}$";
        explain!(self.control, "ideal_quotient", template, g, quotients);
        Ok(self.computed(&self.ring, quotients))
    }

    fn saturation_by(&self, g: &Poly<K>) -> Result<Self> {
        let (larger, t) = self.with_extra_variable()?;
        let mut generators = convert_all(&self.generators, &larger)?;
        let inverting = 1 - &t * g.convert(&larger)?;
        let template = "to saturate by ${g}$, add ${inverting}$ and eliminate ${t}$";
        explain!(self.control, "saturation", template, g, inverting, t);
        generators.push(inverting);
        self.contracted(&self.ring, &larger, generators)
    }
}
