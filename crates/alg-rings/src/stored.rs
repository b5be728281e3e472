//! The serde forms of the rings and their elements. Reading validates like a constructor.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{
    Control, Extension, Field, Fractions, GcdDomain, Integer, Integers, IrreducibilityTest,
    Modular, PrimeField, Residue, Ring,
};

/// The version that stored polynomials and matrices carry.
#[derive(Clone, Copy, Debug)]
pub struct FormatVersion;

const FORMAT_VERSION: u32 = 1;

impl Serialize for FormatVersion {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        FORMAT_VERSION.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for FormatVersion {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match u32::deserialize(deserializer)? {
            FORMAT_VERSION => Ok(FormatVersion),
            other => Err(D::Error::custom(format!(
                "format version {other} is unknown; this release reads version {FORMAT_VERSION}"
            ))),
        }
    }
}

impl Serialize for Integer {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Integer {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(D::Error::custom)
    }
}

impl Serialize for Residue {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.to_integer().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Residue {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let n = Integer::deserialize(deserializer)?;
        if n.is_negative() {
            Err(D::Error::custom("a residue cannot be negative"))
        } else {
            Ok(Residue::from_limbs(&n.limbs()))
        }
    }
}

/// What the parts of a stored fraction can be. Without its ring, only some can be checked.
pub trait FractionPart: Sized {
    /// Whether the two are known not to be a fraction in lowest terms.
    fn is_spoilt(_numerator: &Self, _denominator: &Self) -> bool {
        false
    }
}

impl FractionPart for Integer {
    fn is_spoilt(numerator: &Self, denominator: &Self) -> bool {
        *denominator <= 0 || !numerator.gcd(denominator).is_one()
    }
}

impl<'de, E: Deserialize<'de> + FractionPart> Deserialize<'de> for crate::Fraction<E> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(rename = "Fraction")]
        struct Parts<E> {
            numerator: E,
            denominator: E,
        }
        let Parts { numerator, denominator } = Parts::deserialize(deserializer)?;
        if E::is_spoilt(&numerator, &denominator) {
            return Err(D::Error::custom(
                "a fraction must be in lowest terms, with a positive denominator",
            ));
        }
        Ok(Self::from_coprime(numerator, denominator))
    }
}

/// Every ring is stored under the name of its kind, so that none is read as another.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Form<R = (), E = ()> {
    Integers,
    PrimeField(Integer),
    IntegersMod(Integer),
    Fractions(R),
    Extension { base: R, generator: String, modulus: Vec<E> },
}

fn other_ring<E: serde::de::Error>() -> E {
    E::custom("the stored ring is of another kind")
}

impl Serialize for Integers {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        <Form>::Integers.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Integers {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match <Form>::deserialize(deserializer)? {
            Form::Integers => Ok(Integers),
            _ => Err(other_ring()),
        }
    }
}

impl Serialize for PrimeField {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        <Form>::PrimeField(self.characteristic()).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for PrimeField {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Form::PrimeField(p) = <Form>::deserialize(deserializer)? else {
            return Err(other_ring());
        };
        PrimeField::new(p.to_u64().ok_or_else(other_ring)?).map_err(D::Error::custom)
    }
}

impl<const PRIME: bool> Serialize for Modular<PRIME> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let n = self.characteristic();
        let form: Form = if PRIME { Form::PrimeField(n) } else { Form::IntegersMod(n) };
        form.serialize(serializer)
    }
}

impl<'de, const PRIME: bool> Deserialize<'de> for Modular<PRIME> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let n = match <Form>::deserialize(deserializer)? {
            Form::PrimeField(p) if PRIME => p,
            Form::IntegersMod(n) if !PRIME => n,
            _ => return Err(other_ring()),
        };
        Modular::new(n).map_err(D::Error::custom)
    }
}

impl<R: GcdDomain + Serialize> Serialize for Fractions<R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Form::<&R>::Fractions(self.base()).serialize(serializer)
    }
}

impl<'de, R: GcdDomain + Deserialize<'de>> Deserialize<'de> for Fractions<R> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Form::Fractions(base) = Form::<R>::deserialize(deserializer)? else {
            return Err(other_ring());
        };
        Ok(Fractions::new(base))
    }
}

impl<K: Field<Element: Serialize> + Serialize, T: 'static> Serialize for Extension<K, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let generator = self.name().to_owned();
        let modulus = self.modulus().to_vec();
        Form::Extension { base: self.base(), generator, modulus }.serialize(serializer)
    }
}

impl<'de, K, T> Deserialize<'de> for Extension<K, T>
where
    K: Field<Element: Deserialize<'de>> + Deserialize<'de>,
    T: IrreducibilityTest<K>,
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Form::<K, K::Element>::Extension { base, generator, modulus } =
            Form::deserialize(deserializer)?
        else {
            return Err(other_ring());
        };
        Extension::new(base, &generator, &modulus, &Control::current()).map_err(D::Error::custom)
    }
}
