//! The serde forms of polynomials and their rings. Reading validates like a constructor.

use alg_rings::Ring;
use alg_rings::stored::{FormatVersion, FractionPart};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{MonomialOrder, Poly, PolyRing, UniPoly, UniPolyRing};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SparseRing<R> {
    coefficients: R,
    variables: Vec<String>,
    order: MonomialOrder,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct DenseRing<R> {
    coefficients: R,
    variable: String,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Sparse<P, E> {
    format: FormatVersion,
    ring: P,
    terms: Vec<(Vec<u64>, E)>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Dense<P, C> {
    format: FormatVersion,
    ring: P,
    coefficients: C,
}

impl<R: Ring + Serialize> Serialize for PolyRing<R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        SparseRing {
            coefficients: self.base(),
            variables: self.names().to_vec(),
            order: self.order().clone(),
        }
        .serialize(serializer)
    }
}

impl<'de, R: Ring + Deserialize<'de>> Deserialize<'de> for PolyRing<R> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let SparseRing { coefficients, variables, order } = SparseRing::deserialize(deserializer)?;
        PolyRing::with_order(coefficients, variables, order).map_err(D::Error::custom)
    }
}

impl<R: Ring + Serialize> Serialize for UniPolyRing<R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        DenseRing { coefficients: self.base(), variable: self.name().to_owned() }
            .serialize(serializer)
    }
}

impl<'de, R: Ring + Deserialize<'de>> Deserialize<'de> for UniPolyRing<R> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let DenseRing { coefficients, variable } = DenseRing::deserialize(deserializer)?;
        UniPolyRing::new(coefficients, &variable).map_err(D::Error::custom)
    }
}

impl<R: Ring<Element: Serialize> + Serialize> Serialize for Poly<R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Sparse { format: FormatVersion, ring: self.ring(), terms: self.terms().collect() }
            .serialize(serializer)
    }
}

impl<'de, R: Ring<Element: Deserialize<'de>> + Deserialize<'de>> Deserialize<'de> for Poly<R> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let form = Sparse::<PolyRing<R>, R::Element>::deserialize(deserializer)?;
        form.ring.from_terms(form.terms).map_err(D::Error::custom)
    }
}

impl<R: Ring<Element: Serialize> + Serialize> Serialize for UniPoly<R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Dense { format: FormatVersion, ring: self.ring(), coefficients: self.coefficients() }
            .serialize(serializer)
    }
}

impl<'de, R: Ring<Element: Deserialize<'de>> + Deserialize<'de>> Deserialize<'de> for UniPoly<R> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let form = Dense::<UniPolyRing<R>, Vec<R::Element>>::deserialize(deserializer)?;
        form.ring.from_coefficients(form.coefficients).map_err(D::Error::custom)
    }
}

impl<R: Ring> FractionPart for Poly<R> {
    fn is_spoilt(numerator: &Self, denominator: &Self) -> bool {
        denominator.is_zero() || numerator.ring() != denominator.ring()
    }
}

impl<R: Ring> FractionPart for UniPoly<R> {
    fn is_spoilt(numerator: &Self, denominator: &Self) -> bool {
        denominator.is_zero() || numerator.ring() != denominator.ring()
    }
}
