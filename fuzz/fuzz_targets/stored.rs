//! Any bytes are refused, or give a value that is stored and opened unchanged.
#![no_main]

use alg::prelude::*;

fn open<T>(bytes: &[u8])
where
    T: serde::Serialize + serde::de::DeserializeOwned + PartialEq + std::fmt::Display,
{
    if let Ok(value) = serde_json::from_slice::<T>(bytes) {
        let again: T = serde_json::from_str(&serde_json::to_string(&value).unwrap()).unwrap();
        assert!(again == value && again.to_string() == value.to_string());
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    open::<Poly<Rationals>>(bytes);
    open::<Poly<Integers>>(bytes);
    open::<UniPoly<PrimeField>>(bytes);
    open::<Matrix<IntegersMod>>(bytes);
});
