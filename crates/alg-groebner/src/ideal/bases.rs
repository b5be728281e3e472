//! The bases of an ideal and their leading monomials, each found when it is first asked for.
//!
//! Every route starts in a first order. That is the ring's own if it has weights, which a user
//! chooses to suit the system, or if the generators are a basis of dimension zero in it. Otherwise
//! it is grevlex.

use std::borrow::Cow;

use alg_poly::{MonomialOrder, Poly, PolyRing};
use alg_rings::{Control, Result, explain};

use super::{Ideal, InOrder};
use crate::basis::{Basis, Rigor};
use crate::buchberger::{buchberger, explain_order};
use crate::dispatch::GroebnerField;
use crate::monomial_ideal::{MonomialIdeal, leading_ideal, leading_monomials};
use crate::recognition::{self, are_coprime, unless_too_large};
use crate::reduction::{non_zero, reduced_basis};
use crate::request::{Known, Request, Wanted};
use crate::routes::convert_all;
use crate::{direct, f4, sugar};

/// An order in which an ideal keeps what it has found.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Order {
    Own,
    GrevLex,
}

impl<K: GroebnerField> Ideal<K> {
    /// The reduced Gröbner basis in the ring's order: monic, by ascending leading monomial.
    pub fn basis(&self) -> Result<&[Poly<K>]> {
        if let Some(basis) = self.found.own.basis.get() {
            return Ok(basis);
        }
        let basis = self.control.run(|| self.members(Wanted::ALL))?;
        Ok(self.found.own.basis.get_or_init(|| basis))
    }

    /// The [`basis`](Self::basis), with no copy.
    pub fn into_basis(self) -> Result<Vec<Poly<K>>> {
        self.basis()?;
        Ok(self.found.own.basis.into_inner().unwrap_or_default())
    }

    /// The reduced basis in grevlex.
    #[doc(hidden)]
    pub fn graded_basis(&self) -> Result<&[Poly<K>]> {
        if self.is_grevlex() {
            return self.basis();
        }
        if let Some(basis) = self.found.grevlex.basis.get() {
            return Ok(basis);
        }
        let basis = self.in_grevlex()?.into_basis()?;
        Ok(self.found.grevlex.basis.get_or_init(|| basis))
    }

    /// The reduced basis in a ring with the same variables, in any sequence and order. There must
    /// be a generator that is not zero.
    #[doc(hidden)]
    pub fn basis_in(&self, target: &PolyRing<K>) -> Result<Vec<Poly<K>>> {
        if *target == self.ring {
            return Ok(self.basis()?.to_vec());
        }
        if self.uses_buchberger() {
            return self.auxiliary(target, convert_all(self.graded_basis()?, target)?).into_basis();
        }
        self.control.run(|| self.by_route(self.first_order()?, target, Wanted::ALL))
    }

    /// The polynomials that every route starts from, and what they are.
    #[doc(hidden)]
    pub fn start(&self) -> Result<(Cow<'_, [Poly<K>]>, Known)> {
        self.start_in(self.first_order()?)
    }

    /// The leading monomials in the first order, which is enough for the dimension.
    #[doc(hidden)]
    pub fn first_leads(&self) -> Result<&MonomialIdeal> {
        self.control.run(|| self.leads(self.first_order()?))
    }

    /// The generators in lex, if each variable has its power lead just one of them. They are then a
    /// basis of dimension zero, though perhaps no reduced one.
    #[doc(hidden)]
    pub fn triangular_set(&self) -> Result<Option<Vec<Poly<K>>>> {
        let is_square = self.generators.len() == self.ring.variable_count();
        if !is_square || self.shows_working() || self.generators.iter().any(Poly::is_constant) {
            return Ok(None);
        }
        let set = convert_all(&self.generators, &self.ring.reordered(MonomialOrder::Lex)?)?;
        Ok(are_coprime(&leading_monomials(&set)).then_some(set))
    }

    fn is_grevlex(&self) -> bool {
        *self.ring.order() == MonomialOrder::GrevLex
    }

    /// Whether whole bases must be found, in the orders that the working speaks of.
    pub(super) fn shows_working(&self) -> bool {
        self.uses_buchberger() || self.control.is_observed()
    }

    fn in_grevlex(&self) -> Result<Self> {
        let ring = self.ring.reordered(MonomialOrder::GrevLex)?;
        Ok(self.auxiliary(&ring, convert_all(&self.generators, &ring)?))
    }

    fn found_in(&self, order: Order) -> &InOrder<K> {
        if order == Order::Own || self.is_grevlex() { &self.found.own } else { &self.found.grevlex }
    }

    /// Whether the generators are the basis, which is then known.
    fn is_evident(&self) -> Result<bool> {
        if let Some(&answer) = self.found.was_evident.get() {
            return Ok(answer);
        }
        let basis = recognition::evident(&non_zero(&self.generators)?, &self.control.quiet())?;
        let answer = basis.map(|basis| self.found.own.basis.get_or_init(|| basis)).is_some();
        Ok(*self.found.was_evident.get_or_init(|| answer))
    }

    fn first_order(&self) -> Result<Order> {
        if self.is_grevlex() || self.shows_working() {
            return Ok(Order::GrevLex);
        }
        let has_weights = f4::is_graded(&self.ring) && *self.ring.order() != MonomialOrder::GrLex;
        if has_weights || self.is_evident()? && self.leads(Order::Own)?.has_finite_complement() {
            Ok(Order::Own)
        } else {
            Ok(Order::GrevLex)
        }
    }

    /// The leading monomials of the basis in an order.
    pub(super) fn leads(&self, order: Order) -> Result<&MonomialIdeal> {
        let found = self.found_in(order);
        if let Some(leads) = found.leads.get() {
            return Ok(leads);
        }
        let leads = if order == Order::GrevLex && !self.is_grevlex() && found.basis.get().is_none()
        {
            let other = self.in_grevlex()?;
            let leads = other.leads(Order::Own)?.clone();
            if let Some(basis) = other.found.own.basis.into_inner() {
                found.basis.get_or_init(|| basis);
            }
            leads
        } else if let Some(monomials) = self.leads_from_images(order)? {
            leading_ideal(&self.ring, &monomials)?
        } else {
            leading_ideal(&self.ring, self.basis_of(order)?)?
        };
        Ok(found.leads.get_or_init(|| leads))
    }

    fn leads_from_images(&self, order: Order) -> Result<Option<Vec<Poly<K>>>> {
        let is_at_hand = self.found_in(order).basis.get().is_some();
        if is_at_hand || self.shows_working() || !f4::is_graded(&self.ring) || self.is_evident()? {
            return Ok(None);
        }
        self.by_images(&self.request(Order::Own, &self.ring, Wanted::Leads)?)
    }

    fn basis_of(&self, order: Order) -> Result<&[Poly<K>]> {
        match order {
            Order::Own => self.basis(),
            Order::GrevLex => self.graded_basis(),
        }
    }

    /// The wanted members of the basis in the ring's order.
    pub(super) fn members(&self, wanted: Wanted) -> Result<Vec<Poly<K>>> {
        let control = &self.control;
        let generators = non_zero(&self.generators)?;
        // Only the textbook's algorithm has a working to show.
        let mut basis = if control.prefers_textbook() && self.uses_buchberger() {
            reduced_basis(&buchberger(&generators, control)?, control)?
        } else if self.uses_buchberger() {
            sugar::basis(&generators, &control.unobserved())?
        } else {
            let basis = if self.is_evident()? {
                self.basis()?.to_vec()
            } else {
                let first = if f4::is_graded(&self.ring) { Order::Own } else { Order::GrevLex };
                let wanted = if control.is_observed() { Wanted::ALL } else { wanted };
                self.by_route(first, &self.ring, wanted)?
            };
            explain_order(&self.ring, control);
            let template = "F4 reduces many pairs at once, and finds the reduced basis ${basis}$";
            explain!(control, "f4_basis", template, basis);
            basis
        };
        basis.retain(|f| wanted.takes(&f.exponents(0)));
        Ok(basis)
    }

    fn start_in(&self, order: Order) -> Result<(Cow<'_, [Poly<K>]>, Known)> {
        if let Some(basis) = self.found_in(order).basis.get() {
            return Ok((basis.into(), Known::Basis));
        }
        let mut generators = non_zero(&self.generators)?;
        if order == Order::GrevLex && !self.is_grevlex() {
            generators = convert_all(&generators, &self.ring.reordered(MonomialOrder::GrevLex)?)?;
        }
        Ok((generators.into(), Known::Generators))
    }

    fn request(
        &self,
        first: Order,
        target: &PolyRing<K>,
        wanted: Wanted,
    ) -> Result<Request<'_, K>> {
        let (polynomials, known) = self.start_in(first)?;
        Ok(Request { polynomials, known, target: target.clone(), wanted })
    }

    fn by_route(&self, first: Order, target: &PolyRing<K>, wanted: Wanted) -> Result<Vec<Poly<K>>> {
        let mut request = self.request(first, target, wanted)?;
        if let Some(answer) = self.by_images(&request)? {
            return Ok(answer);
        }
        if request.polynomials[0].ring() != target {
            // The first basis is kept for other questions.
            self.basis_of(first)?;
            request = self.request(first, target, wanted)?;
        }
        Ok(self.accept(direct::basis(&request, self.rigor, &self.control.unobserved())?))
    }

    /// The answer from images or from a short trial, unless it is to be found in the field itself.
    fn by_images(&self, request: &Request<K>) -> Result<Option<Vec<Poly<K>>>> {
        if self.rigor == Rigor::Proved {
            return Ok(None);
        }
        let control = &self.control.unobserved();
        let answer = match trial(request, control)? {
            Some(answer) => Some(answer),
            None => K::by_images(request, control)?,
        };
        Ok(answer.map(|answer| self.accept(answer)))
    }

    fn accept(&self, basis: Basis<K>) -> Vec<Poly<K>> {
        if !basis.proven {
            self.mark_unproven();
        }
        basis.polynomials
    }
}

/// The answer in the field itself, if that asks for a trial and nothing grows long.
fn trial<K: GroebnerField>(request: &Request<K>, control: &Control) -> Result<Option<Basis<K>>> {
    let Some(terms) = request.target.base().trial_terms() else { return Ok(None) };
    let mut limits = *control.limits();
    limits.terms = limits.terms.min(terms);
    let tight = control.clone().with_limits(limits);
    unless_too_large(tight.run(|| direct::basis(request, Rigor::Probable, &tight)))
}
