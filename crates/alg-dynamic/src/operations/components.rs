//! Radicals, and the components of an ideal.

use alg::groebner::GroebnerField;
use alg::prelude::*;
use alg::solve::{self, SolveField};

use super::ideals::{about, ideal, reduced_basis};
use crate::call::Call;
use crate::error::Result;
use crate::found::{Found, Layout};
use crate::item::Item;
use crate::settings::Setting;

/// The list of their reduced bases.
pub(super) fn bases<K: GroebnerField>(ideals: Vec<Ideal<K>>) -> alg::Result<Item> {
    ideals.into_iter().map(Item::basis).collect()
}

pub(super) fn radical<K: SolveField>(call: &Call, field: &K) -> Result<Found> {
    reduced_basis(solve::radical(&ideal(call, field, 0)?)?)
}

pub(super) fn decompose<K: SolveField>(call: &Call, field: &K) -> Result<Found> {
    let ideal = ideal(call, field, 0)?;
    let found = if call.settings.has(Setting::Primary) {
        let components = solve::primary_decomposition(&ideal)?;
        let (primaries, primes) = components.into_iter().map(|c| (c.primary, c.prime)).unzip();
        Found::new([("components", bases(primaries)?), ("primes", bases(primes)?)])
    } else {
        Found::new([("components", bases(solve::minimal_primes(&ideal)?)?)])
    };
    Ok(about(&ideal, found.laid_out(Layout::Components)))
}
