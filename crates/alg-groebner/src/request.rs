//! A question for the routes: where it starts, and what it wants.

use std::borrow::Cow;

use alg_poly::{Poly, PolyRing};
use alg_rings::wire::Wire;
use alg_rings::{Ring, wire_form};
use borsh::{BorshDeserialize, BorshSerialize};

/// What is known of some polynomials in their own order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, BorshSerialize, BorshDeserialize)]
pub enum Known {
    /// Nothing, and the order is graded.
    Generators,
    /// They are a reduced basis.
    Basis,
}

/// The part of a reduced basis that is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, BorshSerialize, BorshDeserialize)]
pub enum Wanted {
    /// The members that are free of the first so many variables, which outrank the others.
    Members {
        /// The number of those variables.
        dropped: usize,
    },
    /// The leading monomials. The members themselves will do too.
    Leads,
}

impl Wanted {
    pub(crate) const ALL: Wanted = Wanted::Members { dropped: 0 };

    /// Whether a member with this leading monomial is wanted.
    pub(crate) fn takes(self, lead: &[u64]) -> bool {
        match self {
            Wanted::Members { dropped } => lead[..dropped].iter().all(|&exponent| exponent == 0),
            Wanted::Leads => true,
        }
    }
}

/// A request for the reduced basis of an ideal.
#[derive(Clone)]
pub struct Request<'a, K: Ring> {
    /// At least one, and none is zero.
    pub polynomials: Cow<'a, [Poly<K>]>,
    /// What they are.
    pub known: Known,
    /// The ring of the answer. It has the same variables, perhaps in another sequence.
    pub target: PolyRing<K>,
    /// The part that is wanted.
    pub wanted: Wanted,
}

wire_form!(
    [K: Ring<Element: Wire> + Wire] Request<'_, K>,
    |request| (&*request.polynomials, request.known, &request.target, request.wanted),
    |(polynomials, known, target, wanted)| {
        Ok(Request { polynomials: Cow::Owned(polynomials), known, target, wanted })
    },
);

impl<K: Ring> Request<'_, K> {
    /// The same request about other polynomials, which have the same variables and order.
    pub fn about<L: Ring>(&self, polynomials: Vec<Poly<L>>) -> Request<'static, L> {
        let target = self.target.over(polynomials[0].base().clone());
        Request { polynomials: polynomials.into(), known: self.known, target, wanted: self.wanted }
    }

    /// The same request over the same field in another form.
    pub fn map<L: Ring>(
        &self,
        field: &L,
        map: impl Fn(&K::Element) -> L::Element,
    ) -> Request<'static, L> {
        self.about(map_all(&self.polynomials, &self.polynomials[0].ring().over(field.clone()), map))
    }
}

/// Polynomials with other coefficients, in a ring with the same variables and order.
pub(crate) fn map_all<K: Ring, L: Ring>(
    polynomials: &[Poly<K>],
    ring: &PolyRing<L>,
    map: impl Fn(&K::Element) -> L::Element,
) -> Vec<Poly<L>> {
    let image =
        |f: &Poly<K>| f.with_coefficients(ring, f.coefficients().iter().map(&map).collect());
    polynomials.iter().map(image).collect()
}
