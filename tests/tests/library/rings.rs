use alg::Error;
use alg::gcd::RationalFunctions;
use alg::prelude::*;
use alg::rings::slices::convolution::schoolbook;
use alg_tests::*;
use proptest::prelude::*;

use crate::free;

/// What holds in every ring.
fn axioms<R: Ring>(ring: R, bits: u64, seed: u64) {
    let mut dice = Dice::new(ring.clone(), bits, seed);
    let [a, b, c] = [(); 3].map(|()| dice.element());
    let sum = ring.add(&a, &b);
    let product = ring.mul(&a, &b);
    assert!([&a, &sum, &product, &ring.neg(&a)].iter().all(|value| ring.contains(value)));
    assert_eq!(sum, ring.add(&b, &a));
    assert_eq!(product, ring.mul(&b, &a));
    assert_eq!(ring.add(&sum, &c), ring.add(&a, &ring.add(&b, &c)));
    assert_eq!(ring.mul(&product, &c), ring.mul(&a, &ring.mul(&b, &c)));
    assert_eq!(ring.mul(&sum, &c), ring.dot(&[a.clone(), b.clone()], &[c.clone(), c.clone()]));
    assert_eq!(ring.mul(&sum, &c), ring.add(&ring.mul(&a, &c), &ring.mul(&b, &c)));
    assert_eq!(ring.sub(&sum, &b), a);
    assert_eq!(ring.mul(&a, &ring.one()), a);
    assert!(!ring.is_zero(&ring.one()));
    assert!(ring.is_zero(&ring.add(&a, &ring.neg(&a))));
    assert!(ring.is_zero(&ring.from_integer(&ring.characteristic())));
    assert_eq!(ring.checked_pow(&a, &5.into(), &free()), Ok(ring.product(vec![a.clone(); 5])));
    assert!(ring.divide(&product, &b).is_none_or(|quotient| quotient == a));
    assert!(ring.inverse(&a).iter().all(|inverse| ring.is_one(&ring.mul(inverse, &a))));
    assert_eq!(ring.inverse(&ring.zero()), Err(Error::DivisionByZero));
    assert_eq!(ring.parse(&ring.display(&product).to_string()), Ok(product.clone()));
    let [f, g] = [3, 14].map(|len| dice.dense(len).into_coefficients());
    assert_eq!(ring.convolve(&f, &g), schoolbook(&ring, &f, &g));
}

/// In a domain, a division that is exact may not be refused.
fn domain_axioms<R: Domain>(ring: R, bits: u64, seed: u64) {
    let mut dice = Dice::new(ring.clone(), bits, seed);
    let a = dice.element();
    let b = dice.non_zero();
    let product = ring.mul(&a, &b);
    assert_eq!(ring.divide(&product, &b).as_ref(), Some(&a));
    assert_eq!(ring.divide_exact(&product, &b), a);
    assert_eq!(ring.divide(&b, &ring.zero()), None);
    axioms(ring, bits, seed);
}

fn field_axioms<K: Field>(field: K, bits: u64, seed: u64) {
    let a = Dice::new(field.clone(), bits, seed).non_zero();
    assert_eq!(field.mul(&a, &field.inverse(&a).unwrap()), field.one());
    domain_axioms(field, bits, seed);
}

fn finite_axioms<K: FiniteField>(field: K, seed: u64) {
    let mut dice = Dice::new(field.clone(), 600, seed);
    let a = dice.element();
    let b = dice.element();
    assert_eq!(field.checked_pow(&a, &field.size(), &free()), Ok(a.clone()));
    assert_eq!(
        field.frobenius(&field.add(&a, &b)),
        field.add(&field.frobenius(&a), &field.frobenius(&b))
    );
    assert_eq!(field.checked_pow(&a, &field.characteristic(), &free()), Ok(field.frobenius(&a)));
    assert_eq!(field.pth_root(&field.frobenius(&a)), a);
    assert_eq!(field.element(&field.index(&a)), a);
    field_axioms(field, 600, seed);
}

fn functions() -> RationalFunctions<Integers> {
    rational_functions(PolyRing::new(ZZ, ["t"]).unwrap())
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn infinite_rings_satisfy_the_axioms(
        bits in prop::sample::select(vec![2, 62, 64, 200]),
        seed: u64,
    ) {
        domain_axioms(ZZ, bits, seed);
        field_axioms(QQ, bits, seed);
        field_axioms(cubic_field(), bits, seed);
        field_axioms(functions(), 8, seed);
        domain_axioms(PolyRing::new(ZZ, ["a", "b"])?, bits, seed);
        domain_axioms(UniPolyRing::new(QQ, "t")?, bits, seed);
    }

    #[test]
    fn finite_rings_satisfy_the_axioms(
        word in word_field(),
        big in big_field(),
        galois in galois_field(),
        seed: u64,
    ) {
        finite_axioms(word, seed);
        finite_axioms(big, seed);
        finite_axioms(galois.clone(), seed);
        finite_axioms(GaloisField::of_degree(galois, "b", 2)?, seed);
        for n in ["6", "2^64", "2^128 - 1", "3^1000"] {
            axioms(IntegersMod::new(ZZ.parse(n)?)?, 1700, seed);
        }
    }

    #[test]
    fn an_element_is_a_root_of_its_minimal_polynomial(field in galois_field(), seed: u64) {
        let a = Dice::new(field.clone(), 40, seed).element();
        let coefficients = field.minimal_polynomial(&a)?;
        prop_assert_eq!(coefficients.last(), Some(&1));
        let minimal = UniPolyRing::new(*field.base(), "x")?.from_coefficients(coefficients)?;
        prop_assert!(minimal.is_irreducible()?);
        prop_assert!(minimal.map(&field, |c| field.embed(*c)).evaluate(&a).is_empty());
    }
}

#[test]
fn a_tower_of_number_fields_is_a_field() {
    let tower =
        number_field(&UniPolyRing::new(cubic_field(), "b").unwrap().parse("b^2 - a").unwrap())
            .unwrap();
    for seed in 0..5 {
        field_axioms(tower.clone(), 4, seed);
    }
    assert_eq!(tower.parse("b^6 - b^2").unwrap(), tower.parse("1/2").unwrap());
}

#[test]
fn what_is_no_field_is_refused() {
    assert_eq!(PrimeField::new(3_215_031_751), Err(Error::NotPrime(3_215_031_751u64.into())));
    let fermat = ZZ.parse("2^128 + 1").unwrap();
    assert_eq!(BigPrimeField::new(&fermat), Err(Error::NotPrime(fermat)));
    assert!(matches!(IntegersMod::new(1), Err(Error::Invalid(_))));
    assert!(matches!(
        GaloisField::new(PrimeField::new(2).unwrap(), "a", &[1, 0, 1, 0, 1], &free()),
        Err(Error::Reducible(_))
    ));
    assert!(matches!(
        number_field(&UniPolyRing::new(QQ, "a").unwrap().parse("a^4 + 4").unwrap()),
        Err(Error::Reducible(_))
    ));
    assert!(matches!(
        number_field(&UniPolyRing::new(cubic_field(), "b").unwrap().parse("b^2 - a^2").unwrap()),
        Err(Error::Reducible(_))
    ));
}

/// Users store elements in terms of these, so they can never change.
#[test]
fn chosen_moduli_stay_the_same() {
    let modulus =
        |p, k| GaloisField::of_degree(PrimeField::new(p).unwrap(), "a", k).unwrap().to_string();
    assert_eq!(modulus(2, 8), "GF(2)[a]/(a^8 + a^4 + a^3 + a + 1)");
    assert_eq!(modulus(3, 2), "GF(3)[a]/(a^2 + 1)");
    assert_eq!(modulus(5, 3), "GF(5)[a]/(a^3 + a + 1)");
}

#[test]
fn residues_lift_both_ways() {
    let ring = IntegersMod::new(10).unwrap();
    let lifts = [5, 6, -1]
        .map(|n| ring.from_integer(&n.into()))
        .map(|a| (ring.lift(&a), ring.symmetric_lift(&a)));
    assert_eq!(lifts, [(5, 5), (6, -4), (9, -1)].map(|(a, b)| (a.into(), b.into())));
}
