//! Rings that are chosen at run time.
//!
//! The algorithms are compiled for each [`Backend`]. Z, Q and the primes of a word have their own,
//! since their arithmetic is a few instructions; all other fields share two. A tower is one of
//! those too: a simple extension that is read and written in the generators of the steps.

mod backend;
mod build;
mod constants;
mod fields;
mod ground;
mod infinite;
mod name;
mod presentation;
mod primitive;
mod radicals;
mod recipe;
#[cfg(test)]
mod tests;
mod tower;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use alg::prelude::*;

pub(crate) use self::backend::{Backend, Finite, Numbers};
use self::build::Definition;
pub(crate) use self::fields::{Minimal, MinimalPolynomial};
pub(crate) use self::infinite::Infinite;
pub(crate) use self::name::RingName;
pub(crate) use self::radicals::Root;
pub(crate) use self::recipe::{Choice, Description, Recipe};
use crate::error::{Error, Result};
use crate::piece::Piece;

/// A ring of coefficients: Z, Q, Z/n, a finite field, rational functions, a tower of algebraic
/// extensions of such a field, R or C.
///
/// ```
/// let ring: alg_dynamic::AnyRing = "F_49".parse()?;
/// assert_eq!(ring.characteristic(), 7);
/// assert_eq!(ring.constants(), ["a"]);
/// # Ok::<(), alg_dynamic::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct AnyRing(Arc<Definition>);

/// A ring as text, from which [`AnyRing::from_parts`] makes an equal one.
#[derive(Clone, Debug)]
pub struct RingParts {
    /// The name of the ring below all parameters and roots.
    pub ground: String,
    /// The names of the parameters.
    pub parameters: Vec<String>,
    /// The polynomials whose roots are adjoined, in their order.
    pub moduli: Vec<String>,
    /// Such as `I` and `sqrt(2)`.
    pub roots: Vec<String>,
}

impl AnyRing {
    /// The least n > 0 that is zero in it, or 0 if there is none.
    pub fn characteristic(&self) -> Integer {
        self.backend().characteristic()
    }

    /// The names that stand for its elements: its parameters, and then its adjoined roots.
    pub fn constants(&self) -> &[String] {
        &self.0.constants
    }

    /// An error unless the name is that of a ring. No modulus is sought for it.
    #[doc(hidden)]
    pub fn check_name(name: &str, control: &Control) -> Result<()> {
        control.run(|| Ok(RingName::parse(name).map(drop)))?
    }

    #[doc(hidden)]
    pub fn parts(&self) -> RingParts {
        let Description { ground, parameters, moduli, roots, .. } = self.description();
        RingParts {
            ground: ground.clone(),
            parameters: parameters.clone(),
            moduli: moduli.iter().map(|modulus| modulus.text.clone()).collect(),
            roots: roots.iter().map(Root::to_string).collect(),
        }
    }

    #[doc(hidden)]
    pub fn from_parts(parts: &RingParts, control: &Control) -> Result<Self> {
        let root = |name: &String| {
            Root::named(name).ok_or_else(|| Error::input(format!("`{name}` is no square root")))
        };
        let recipe = Recipe {
            name: control.run(|| Ok(RingName::parse(&parts.ground)))??,
            parameters: parts.parameters.clone(),
            moduli: parts.moduli.iter().map(|text| Piece::new("the modulus", text)).collect(),
            roots: parts.roots.iter().map(root).collect::<Result<_>>()?,
        };
        Self::build(&recipe, control)
    }

    pub(crate) fn build(recipe: &Recipe, control: &Control) -> Result<Self> {
        let definition = control.run(|| Ok(Definition::build(recipe, control)))??;
        Ok(AnyRing(Arc::new(definition)))
    }

    /// A ring with no parameters and no roots.
    pub(crate) fn plain(backend: Backend) -> Self {
        AnyRing(Arc::new(Definition::plain(backend, Vec::new())))
    }

    /// Whether a square root follows from those that it has.
    pub(crate) fn holds(&self, root: &Root) -> bool {
        let name = root.to_string();
        match self.backend() {
            Backend::Infinite(field) => field.generator(&name).is_some(),
            Backend::Finite(field) => field.generator(&name).is_some(),
            _ => false,
        }
    }

    pub(crate) fn backend(&self) -> &Backend {
        &self.0.backend
    }

    pub(crate) fn description(&self) -> &Description {
        &self.0.description
    }

    /// Whether its values are written with rational numbers only, and so fit every ring.
    pub(crate) fn is_rational(&self) -> bool {
        matches!(self.backend(), Backend::Integers | Backend::Rationals | Backend::Numbers(_))
    }

    /// Whether it is Z, Q or GF(p).
    pub(crate) fn is_prime_ring(&self) -> bool {
        let is_other = matches!(self.backend(), Backend::Numbers(_) | Backend::Residues(_));
        !is_other && self.constants().is_empty()
    }
}

/// The name tells all moduli and adjoined roots.
impl PartialEq for AnyRing {
    fn eq(&self, other: &Self) -> bool {
        self.0.name == other.0.name
    }
}

/// Reads a name such as `Q`, `GF(2^8)` or `Z/12`, under the current control.
impl FromStr for AnyRing {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let control = Control::current();
        let name = control.run(|| Ok(RingName::parse(name)))??;
        Self::build(&Recipe::named(name), &control)
    }
}

impl fmt::Display for AnyRing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.name)
    }
}
