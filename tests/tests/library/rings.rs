use alg::Error;
use alg::gcd::RationalFunctions;
use alg::prelude::*;
use alg::rings::kernels::convolution::schoolbook;
use alg_tests::*;
use proptest::prelude::*;

use crate::free;

/// What holds in every ring.
fn axioms<R: Ring>(ring: R, bits: u64, seed: u64) {
    let mut dice = Dice::new(ring.clone(), bits, seed);
    let [a, b, c] = [(); 3].map(|()| dice.element());
    let (sum, product) = (ring.add(&a, &b), ring.mul(&a, &b));
    assert!([&a, &sum, &product, &ring.neg(&a)].iter().all(|value| ring.contains(value)));
    assert_eq!((&sum, &product), (&ring.add(&b, &a), &ring.mul(&b, &a)));
    assert_eq!(ring.add(&sum, &c), ring.add(&a, &ring.add(&b, &c)));
    assert_eq!(ring.mul(&product, &c), ring.mul(&a, &ring.mul(&b, &c)));
    assert_eq!(ring.mul(&sum, &c), ring.dot(&[a.clone(), b.clone()], &[c.clone(), c.clone()]));
    assert_eq!((ring.sub(&sum, &b), ring.mul(&a, &ring.one())), (a.clone(), a.clone()));
    assert!(
        ring.is_zero(&ring.add(&a, &ring.neg(&a)))
            && ring.is_zero(&ring.from_integer(&ring.characteristic()))
    );
    assert_eq!(ring.checked_pow(&a, &5.into(), &free()), Ok(ring.product(vec![a.clone(); 5])));
    assert!(ring.divide(&product, &b).is_none_or(|quotient| quotient == a));
    assert!(ring.inverse(&a).iter().all(|inverse| ring.is_one(&ring.mul(inverse, &a))));
    assert_eq!(ring.inverse(&ring.zero()), Err(Error::DivisionByZero));
    assert_eq!(ring.parse(&ring.display(&product).to_string()), Ok(product.clone()));
    let [f, g] = [3, 14].map(|len| dice.dense(len).into_coefficients());
    assert_eq!(ring.convolve(&f, &g), schoolbook(&ring, &f, &g));
}

fn field_axioms<K: Field>(field: K, bits: u64, seed: u64) {
    let a = Dice::new(field.clone(), bits, seed).non_zero();
    assert_eq!(field.mul(&a, &field.inverse(&a).unwrap()), field.one());
    axioms(field, bits, seed);
}

fn finite_axioms<K: FiniteField>(field: K, seed: u64) {
    let mut dice = Dice::new(field.clone(), 600, seed);
    let (a, b) = (dice.element(), dice.element());
    assert_eq!(field.checked_pow(&a, &field.size(), &free()), Ok(a.clone()));
    assert_eq!(
        field.frobenius(&field.add(&a, &b)),
        field.add(&field.frobenius(&a), &field.frobenius(&b))
    );
    assert_eq!(
        (field.pth_root(&field.frobenius(&a)), field.element(&field.index(&a))),
        (a.clone(), a)
    );
    field_axioms(field, 600, seed);
}

fn functions() -> RationalFunctions<Integers> {
    rational_functions(PolyRing::new(ZZ, ["t"]).unwrap())
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn infinite_rings_satisfy_the_axioms(bits in prop::sample::select(vec![2, 62, 64, 200]), seed: u64) {
        axioms(ZZ, bits, seed);
        field_axioms(QQ, bits, seed);
        field_axioms(cubic_field(), bits, seed);
        field_axioms(functions(), 8, seed);
        axioms(PolyRing::new(ZZ, ["a", "b"])?, bits, seed);
        axioms(UniPolyRing::new(QQ, "t")?, bits, seed);
    }

    #[test]
    fn finite_rings_satisfy_the_axioms(word in word_field(), big in big_field(), galois in galois_field(), seed: u64) {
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
        let minimal = UniPolyRing::new(*field.base(), "x")?.from_coefficients(field.minimal_polynomial(&a)?)?;
        prop_assert!(minimal.is_irreducible()? && minimal.map(&field, |c| field.embed(*c)).evaluate(&a).is_empty());
    }
}

#[test]
fn a_tower_of_number_fields_is_a_field() {
    let tower =
        number_field(&UniPolyRing::new(cubic_field(), "b").unwrap().parse("b^2 - a").unwrap())
            .unwrap();
    (0..5).for_each(|seed| field_axioms(tower.clone(), 4, seed));
    assert_eq!(tower.parse("b^6 - b^2"), tower.parse("1/2"));
}

#[test]
fn what_is_no_field_is_refused() {
    assert_eq!(PrimeField::new(3_215_031_751), Err(Error::NotPrime(3_215_031_751u64.into())));
    assert!(
        BigPrimeField::new(ZZ.parse("2^128 + 1").unwrap()).is_err() && IntegersMod::new(1).is_err()
    );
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
