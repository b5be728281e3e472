//! The serde form of an ideal: its ring and its generators.

use alg_poly::{Poly, PolyRing};
use alg_rings::stored::FormatVersion;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{GroebnerField, Ideal};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Form<R, G> {
    format: FormatVersion,
    ring: R,
    generators: G,
}

impl<K: GroebnerField<Element: Serialize> + Serialize> Serialize for Ideal<K> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Form { format: FormatVersion, ring: self.ring(), generators: self.generators() }
            .serialize(serializer)
    }
}

impl<'de, K: GroebnerField<Element: Deserialize<'de>> + Deserialize<'de>> Deserialize<'de>
    for Ideal<K>
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let form = Form::<PolyRing<K>, Vec<Poly<K>>>::deserialize(deserializer)?;
        Ideal::new(&form.ring, form.generators).map_err(serde::de::Error::custom)
    }
}
