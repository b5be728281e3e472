use std::fmt::Debug;

use alg::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, from_value, json, to_value};

/// Format version 1. Entries are only ever added.
fn fixtures() -> Value {
    serde_json::from_str(include_str!("../../fixtures/format-1.json")).unwrap()
}

fn is_stored_as<T: Serialize + DeserializeOwned + PartialEq + Debug>(name: &str, value: T) {
    assert_eq!(to_value(&value).unwrap(), fixtures()[name], "{name}");
    assert_eq!(from_value::<T>(fixtures()[name].clone()).unwrap(), value);
}

fn sparse<R: Ring>(base: R, order: &str, text: &str) -> Poly<R> {
    PolyRing::with_order(base, ["x", "y"], order.parse().unwrap()).unwrap().parse(text).unwrap()
}

#[test]
fn format_version_1_opens_whole() {
    let two = PrimeField::new(2).unwrap();
    is_stored_as("integers", sparse(ZZ, "lex", "2^70*x - y^4294967296"));
    is_stored_as("rationals", sparse(QQ, "block(1:lex,1:weighted(2))", "x/2 - 3"));
    is_stored_as(
        "word_prime",
        UniPolyRing::new(PrimeField::new(7).unwrap(), "t").unwrap().parse("t^2 - 1").unwrap(),
    );
    is_stored_as(
        "big_prime",
        sparse(BigPrimeField::new(ZZ.parse("2^64 + 13").unwrap()).unwrap(), "grlex", "-x"),
    );
    is_stored_as(
        "integers_mod",
        Matrix::from_integers(IntegersMod::new(6).unwrap(), [[1, -1]]).unwrap(),
    );
    is_stored_as(
        "galois_field",
        sparse(GaloisField::of_degree(two, "a", 2).unwrap(), "grevlex", "a^2*x"),
    );
    is_stored_as(
        "number_field",
        sparse(
            number_field(&UniPolyRing::new(QQ, "i").unwrap().parse("i^2 + 1").unwrap()).unwrap(),
            "matrix(1,1)",
            "i*y",
        ),
    );
    is_stored_as(
        "rational_functions",
        sparse(rational_functions(PolyRing::new(two, ["t"]).unwrap()), "lex", "x/t"),
    );
    is_stored_as("factorization", sparse(ZZ, "lex", "-x^2").factor().unwrap());
    let ideal: Ideal<Rationals> = from_value(fixtures()["ideal"].clone()).unwrap();
    assert_eq!(
        (ideal.to_string().as_str(), to_value(&ideal).unwrap()),
        ("(x)", fixtures()["ideal"].clone())
    );
}

#[test]
fn format_version_2_keeps_the_doubt_about_an_ideal() {
    let fixtures: Value =
        serde_json::from_str(include_str!("../../fixtures/format-2.json")).unwrap();
    let stored = &fixtures["unproven_ideal"];
    let ideal: Ideal<Rationals> = from_value(stored.clone()).unwrap();
    assert_eq!((ideal.to_string().as_str(), &to_value(&ideal).unwrap()), ("(x)", stored));
    assert!(!ideal.certified().is_proven());
}

/// With no names for the fields, what follows an ideal must not be read as part of it.
#[test]
fn both_versions_of_an_ideal_open_from_a_compact_format() {
    let x = sparse(QQ, "lex", "x");
    let proven = Ideal::new(x.ring(), [x.clone()]).unwrap();
    let version_1 = postcard::to_stdvec(&((1u32, x.ring(), vec![&x]), 7u8)).unwrap();
    assert_eq!(postcard::to_stdvec(&(&proven, 7u8)).unwrap(), version_1);
    for ideal in [proven.clone(), proven.with_unproven_generators()] {
        let bytes = postcard::to_stdvec(&(&ideal, 7u8)).unwrap();
        let (read, next): (Ideal<Rationals>, u8) = postcard::from_bytes(&bytes).unwrap();
        assert_eq!(
            (read.generators(), read.is_proven(), next),
            (ideal.generators(), ideal.is_proven(), 7)
        );
    }
}

fn round_trip<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T) {
    assert_eq!(serde_json::from_str::<T>(&serde_json::to_string(&value).unwrap()).unwrap(), value);
}

#[test]
fn answers_round_trip() {
    let (control, ring) = (Control::default(), UniPolyRing::new(QQ, "x").unwrap());
    let (f, g, a) = (
        ring.parse("(x^3 - 2)*(3*x - 1)").unwrap(),
        ring.parse("x^2 + 1").unwrap(),
        Matrix::from_integers(QQ, [[1, 2], [2, 4]]).unwrap(),
    );
    let circle = ["x^2 + y^2 - 1", "x - y"].map(|text| sparse(QQ, "lex", text));
    let ideal = Ideal::new(circle[0].ring(), circle.clone()).unwrap();
    round_trip((
        f.xgcd(&g, &control).unwrap(),
        f.gcd_cofactors(&g, &control).unwrap(),
        f.pseudo_divide(&g, &control).unwrap(),
        f.horner(&2.into(), &control).unwrap(),
    ));
    round_trip((
        circle[0].divide(&circle[1..]).unwrap(),
        a.rref(&control).unwrap(),
        a.solve(&[1.into(), 2.into()], &control).unwrap(),
    ));
    round_trip((
        ideal.leading_ideal().unwrap(),
        ideal.hilbert_series().unwrap(),
        solve_real(&ideal, 9).unwrap(),
        alg::solve::rational_univariate(&ideal).unwrap(),
    ));
    round_trip((
        complex_roots(&f, 9, &control).unwrap(),
        alg::solve::isolate_real_roots(&f, &control).unwrap(),
        alg::solve::real_factors(&f, 9, &control).unwrap(),
    ));
    round_trip((
        galois_group(&f, &control).unwrap(),
        alg::gcd::Congruence { residue: Integer::ONE, modulus: 7.into() },
    ));
}

#[test]
fn reading_validates_like_a_constructor() {
    fn refuses<T: DeserializeOwned>(name: &str, place: &str, value: Value) {
        let mut spoilt = fixtures()[name].clone();
        *spoilt.pointer_mut(place).unwrap() = value;
        assert!(from_value::<T>(spoilt).is_err(), "{name}{place}");
    }
    refuses::<Poly<Integers>>("integers", "/format", json!(2));
    refuses::<Poly<Integers>>("integers", "/terms/0/0", json!([1]));
    refuses::<Poly<Integers>>("integers", "/terms/0/0", json!([u64::MAX, 0]));
    refuses::<Poly<Integers>>("integers", "/ring/variables/1", json!("x"));
    refuses::<Poly<Rationals>>("integers", "/format", json!(1));
    refuses::<Poly<Rationals>>("rationals", "/terms/0/1/denominator", json!("0"));
    refuses::<Rational>("rationals", "", json!({"numerator": "2", "denominator": "4"}));
    refuses::<UniPoly<PrimeField>>("word_prime", "/coefficients/0", json!(7));
    refuses::<UniPoly<PrimeField>>("word_prime", "/ring/coefficients/prime_field", json!("9"));
    refuses::<Matrix<IntegersMod>>("integers_mod", "/rows", json!(2));
    refuses::<Poly<GaloisField>>(
        "galois_field",
        "/ring/coefficients/extension/modulus/1",
        json!(0),
    );
    refuses::<Poly<NumberField>>(
        "number_field",
        "/ring/coefficients/extension/modulus/0/numerator",
        json!("-1"),
    );
}
