//! The serde form of an ideal: its ring and its generators. Version 2 adds whether those are
//! proven, and is written only if they are not, so that older releases refuse just these.

use std::fmt;
use std::marker::PhantomData;

use alg_poly::{Poly, PolyRing};
use serde::de::value::MapAccessDeserializer;
use serde::de::{Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Ideal;
use crate::dispatch::GroebnerField;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Form<R, G> {
    format: u32,
    ring: R,
    generators: G,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    proven: Option<bool>,
}

impl<K: GroebnerField<Element: Serialize> + Serialize> Serialize for Ideal<K> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let format = if self.doubtful { 2 } else { 1 };
        let proven = self.doubtful.then_some(false);
        Form { format, ring: self.ring(), generators: self.generators(), proven }
            .serialize(serializer)
    }
}

/// Where fields have no names, only the version tells how many there are.
struct FormVisitor<R, G>(PhantomData<(R, G)>);

impl<'de, R: Deserialize<'de>, G: Deserialize<'de>> Visitor<'de> for FormVisitor<R, G> {
    type Value = Form<R, G>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an ideal")
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Self::Value, A::Error> {
        Form::deserialize(MapAccessDeserializer::new(map))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<Self::Value, A::Error> {
        let format = fields.next_element()?.ok_or_else(|| Error::missing_field("format"))?;
        let ring = fields.next_element()?.ok_or_else(|| Error::missing_field("ring"))?;
        let generators =
            fields.next_element()?.ok_or_else(|| Error::missing_field("generators"))?;
        let proven = if format == 2 { fields.next_element()?.flatten() } else { None };
        Ok(Form { format, ring, generators, proven })
    }
}

impl<'de, K: GroebnerField<Element: Deserialize<'de>> + Deserialize<'de>> Deserialize<'de>
    for Ideal<K>
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        const FIELDS: &[&str] = &["format", "ring", "generators", "proven"];
        let form: Form<PolyRing<K>, Vec<Poly<K>>> =
            deserializer.deserialize_struct("Form", FIELDS, FormVisitor(PhantomData))?;
        let proven = match (form.format, form.proven) {
            (1, None) => true,
            (1, Some(_)) => return Err(Error::unknown_field("proven", &FIELDS[..3])),
            (2, proven) => proven.ok_or_else(|| Error::missing_field("proven"))?,
            (other, _) => {
                return Err(Error::custom(format!(
                    "format version {other} is unknown; this release reads ideals of versions 1 and 2"
                )));
            }
        };
        let ideal = Ideal::new(&form.ring, form.generators).map_err(Error::custom)?;
        Ok(if proven { ideal } else { ideal.with_unproven_generators() })
    }
}
